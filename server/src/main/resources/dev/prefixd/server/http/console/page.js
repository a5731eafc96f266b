// Finds the elements of index.html.

import { PrefixdBox } from '../box/box.js';

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`the page has no ${type.name} #${id}`);
  }
  return found;
}

export const byId = (/** @type {string} */ id) => find(id, HTMLElement);

export const box = find('box', PrefixdBox);

/**
 * Leaves the same text alone, so that a selection in it survives and a screen reader stays quiet.
 *
 * @param {string} id
 * @param {string} text
 */
export function setText(id, text) {
  if (byId(id).textContent !== text) {
    byId(id).textContent = text;
  }
}
