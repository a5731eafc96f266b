// What one suggestion looks like.

import { element, highlighted } from './dom.js';

/** @import {Suggestion} from './api.js' */
/** @import {Section} from './sections.js' */

/** @typedef {(suggestion: Suggestion) => Node | string} Describe */

/** A long field is cut off, so it starts this many code points before what matched in it. */
const FIELD_LEAD = 30;

const KILOMETRES = new Intl.NumberFormat(
  undefined, { style: 'unit', unit: 'kilometer', maximumSignificantDigits: 3 });

/**
 * @param {Suggestion} suggestion
 * @param {Section} section
 * @param {Describe | null} describe
 */
export function rowContent(suggestion, section, describe) {
  const { entry, alias, highlights, distanceKm } = suggestion;
  const fields = new Map(Object.entries(entry.fields));
  const text = element('span', { part: 'text' }, element('span', { part: 'name' },
    element('bdi', { part: 'term' }, ...highlighted(entry.term, alias ? [] : highlights)),
    ...(alias ? [element('bdi', { part: 'alias' }, ...highlighted(alias, highlights))] : [])));

  const matched = new Map(Object.entries(suggestion.fieldHighlights));
  const details = (section.fields.includes('*') ? [...fields.keys()] : section.fields)
    .filter((name) => fields.get(name))
    .map((name) => element('bdi', { part: 'field' },
      ...highlighted(fields.get(name) ?? '', matched.get(name) ?? [], FIELD_LEAD)));
  if (distanceKm !== undefined) {
    details.push(element('bdi', { part: 'distance' }, KILOMETRES.format(Math.round(distanceKm * 10) / 10)));
  }
  if (details.length) {
    text.append(element('span', { part: 'fields' },
      ...details.flatMap((detail, i) => (i ? [' · ', detail] : [detail]))));
  }

  return [
    ...(section.image ? [picture(fields.get(section.image) ?? '')] : []),
    text,
    ...(describe ? [element('span', { part: 'description' }, describe(suggestion))] : []),
  ];
}

/**
 * The frame stays when there is no picture, so that the rows line up.
 *
 * @param {string} address
 */
function picture(address) {
  const frame = element('span', { part: 'picture' });
  const src = webAddress(address);
  if (src) {
    // The page's own address may hold what was searched for, which the picture's host need not see.
    const image = element('img', { part: 'image', alt: '', loading: 'lazy', referrerpolicy: 'no-referrer', src });
    image.addEventListener('error', () => image.remove());
    frame.append(image);
  }
  return frame;
}

/**
 * @param {string} address
 * @returns {string | null} null unless it is an http or https address
 */
function webAddress(address) {
  try {
    const url = new URL(address, document.baseURI);
    return address.trim() && ['http:', 'https:'].includes(url.protocol) ? url.href : null;
  } catch {
    return null;
  }
}
