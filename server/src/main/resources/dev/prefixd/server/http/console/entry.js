// Shows an entry: a few facts in its row, and all of it when it is selected.

import { element } from '../box/dom.js';
import * as format from './format.js';
import { box, byId } from './page.js';

/** @import {Suggestion} from '../box/api.js' */

const MAX_TAGS_IN_A_ROW = 3;

/** @type {Suggestion | undefined} */
let selected;

/**
 * @param {Suggestion} suggestion
 * @param {boolean} scored whether it is from a relevance index
 */
export function describe({ entry, edits, missingWords, score }, scored) {
  const tags = entry.tags.slice(0, MAX_TAGS_IN_A_ROW);
  if (entry.tags.length > tags.length) {
    tags.push(`+${entry.tags.length - tags.length}`);
  }
  const flaws = [
    ...(edits ? [format.counted(edits, 'edit', 'edits')] : []),
    ...(missingWords ? [`${format.counted(missingWords, 'word', 'words')} missing`] : []),
  ];
  const parts = document.createDocumentFragment();
  parts.append(
    ...flaws.map((flaw) => element('span', { part: 'flaw' }, flaw)),
    ...tags.map((tag) => element('bdi', { part: 'tag' }, tag)),
    element('span', { part: 'number', title: 'Weight' }, format.number(entry.weight)),
    ...(scored ? [element('span', { part: 'number score' }, `score ${score.toFixed(2)}`)] : []),
  );
  return parts;
}

/** @param {Suggestion | undefined} suggestion undefined for none */
export function select(suggestion) {
  if (JSON.stringify(suggestion) === JSON.stringify(selected)) {
    return;
  }
  selected = suggestion;
  byId('entry').hidden = !suggestion;
  byId('entry-fields').replaceChildren(...(suggestion ? facts(suggestion) : [])
    .flatMap(([name, value]) => [element('dt', {}, name), element('dd', { dir: 'auto' }, value)]));
  box.style.setProperty('--covered', `${byId('entry').offsetHeight}px`);
}

/**
 * The details are those of a row, so they change with it, and go when it leaves the list.
 *
 * @param {Suggestion[]} suggestions
 * @param {boolean} keyed whether the id alone tells entries apart
 */
export function followSelection(suggestions, keyed) {
  const old = selected?.entry;
  select(old && suggestions.find(({ entry }) => entry.id === old.id && (keyed || entry.term === old.term)));
}

/** The details stick to the foot of the window, where they might cover their own row. */
export function revealSelection() {
  if (matchMedia('(pointer: coarse)').matches) {
    // Puts away the keyboard on the screen, which would cover them.
    box.blur();
  }
  box.shadowRoot?.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' });
}

/**
 * @param {Suggestion} suggestion
 * @returns {[string, string][]}
 */
function facts({ entry, score, missingWords, distanceKm }) {
  /** @type {[string, string][]} */
  const all = [
    ['Term', entry.term],
    ['Id', entry.id],
    ['Weight', String(entry.weight)],
    ['Score', score ? format.number(score) : ''],
    ['Missing words', missingWords ? String(missingWords) : ''],
    ['Tags', format.list(entry.tags)],
    ['Aliases', format.list(entry.aliases)],
    ['Location', entry.location ? `${entry.location.latitude}, ${entry.location.longitude}` : ''],
    ['Distance', distanceKm === undefined ? '' : `${format.number(distanceKm)} km`],
    ['Payload', format.payload(entry.payload)],
  ];
  return [...all.filter(([, value]) => value), ...Object.entries(entry.fields)];
}
