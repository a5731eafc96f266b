// Reads the options' form as the fields of a SuggestRequest. What cannot be read is said, and never
// guessed at.

import { assignAttribute, element } from '../box/dom.js';
import { byId, find } from './page.js';

/** @import {Query} from '../box/api.js' */

export const form = find('options', HTMLFormElement);

const controls = [...form.querySelectorAll(/** @type {'input'} */ ('input, select'))];

/** One item of a list and its comma. An item may start with a quoted part, in which "" is a quote. */
const ITEM = /\s*(?:"((?:[^"]|"")*)")?([^,]*)(?:,|$)/g;

/** @param {string} text */
function items(text) {
  return [...text.matchAll(ITEM)]
    .map(([, quoted, rest = '']) => {
      if (rest.startsWith('"')) {
        throw new Error('a quote is not closed');
      }
      return { quoted: quoted?.replaceAll('""', '"'), rest: rest.trim() };
    })
    .filter(({ quoted, rest }) => quoted || rest);
}

/** @param {string} text */
function tags(text) {
  return items(text).map(({ quoted, rest }) => {
    if (quoted !== undefined && rest) {
      throw new Error(`a comma is missing before “${rest}”`);
    }
    return quoted ?? rest;
  });
}

/** @param {string} text */
function boosts(text) {
  return items(text).map(({ quoted, rest }) => {
    const [, before, factor] = /^(.*)=([^=]+)$/.exec(rest) ?? [];
    // The tag is either in quotes or before the last equals sign.
    if (!factor || Boolean(quoted) === Boolean(before)) {
      throw new Error('write each as tag=1000, with no comma in the number');
    }
    return { tag: quoted ?? before?.trim(), factor: number(factor) };
  });
}

/** @param {string} text */
function number(text) {
  if (!/^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) || !Number.isFinite(Number(text))) {
    throw new Error(`“${text.trim()}” is not a number`);
  }
  return Number(text);
}

/** @param {string} text */
function place(text) {
  const parts = text.split(',');
  if (parts.length !== 2) {
    throw new Error('write a latitude and a longitude, as in 48.85, 2.35');
  }
  const [latitude, longitude] = parts.map(number);
  return { latitude, longitude };
}

/** @type {Record<string, (text: string) => unknown>} How to read each field that is not a switch. */
const READERS = {
  ranking: String,
  maxEdits: number,
  limit: number,
  offset: number,
  tags,
  anyTags: tags,
  notTags: tags,
  boosts,
  location: place,
  radiusKm: number,
  scaleKm: number,
};

/**
 * Offers only the options that the index takes, and that go with the others.
 *
 * @param {boolean} relevance whether it is a relevance index
 */
export function offer(relevance) {
  const pattern = find('pattern', HTMLInputElement).checked;
  const near = find('near', HTMLInputElement).value.trim() !== '';
  for (const control of controls) {
    const label = /** @type {HTMLElement} */ (control.closest('label'));
    const { kind, needs } = label.dataset;
    label.hidden = kind !== undefined && (kind === 'relevance') !== relevance;
    control.disabled = label.hidden || (needs === 'prefix' && pattern) || (needs === 'near' && !near);
  }
}

/**
 * Leaves out each option that cannot be read, and says so under the form.
 *
 * @returns {{pattern: boolean, query: Query}}
 */
export function readOptions() {
  /** @type {Query} */
  const fields = {};
  /** @type {string[]} */
  const problems = [];
  for (const control of controls) {
    const { name, value, disabled, checked } = control;
    const read = READERS[name];
    let invalid = false;
    try {
      if (!disabled && (read ? value.trim() : checked)) {
        fields[name] = read ? read(value) : true;
      }
    } catch (error) {
      invalid = true;
      const label = control.closest('label')?.textContent?.trim();
      problems.push(`${label} is left out: ${/** @type {Error} */ (error).message}.`);
    }
    assignAttribute(control, 'aria-invalid', invalid ? 'true' : null);
  }
  if (problems.join('') !== byId('problems').textContent) {
    byId('problems').replaceChildren(...problems.map((problem) => element('p', { class: 'error' }, problem)));
  }

  const { pattern, location, radiusKm, scaleKm, ...query } = fields;
  return {
    pattern: Boolean(pattern),
    query: location ? { ...query, near: { location, radiusKm, scaleKm } } : query,
  };
}
