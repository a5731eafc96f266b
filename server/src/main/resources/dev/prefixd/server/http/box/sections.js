// Reads from the attributes what to ask of each index, and how to show its answer.

import { adoptEarlyProperties, asSwitch, asText, reflect } from './properties.js';

/** @import {Query} from './api.js' */

/**
 * @typedef {object} Section
 * @property {Query} request
 * @property {string} title empty for none
 * @property {string[]} fields those for a suggestion's second line; "*" is all
 * @property {string} image the field that has a picture's address; empty for none
 */

// The attributes that a section takes from its box, unless it has its own.
export const SECTION_TEXTS = [
  'index', 'limit', 'tags', 'near', 'near-radius', 'near-scale', 'fields', 'image'];
export const SECTION_SWITCHES = ['fuzzy', 'distinct', 'all-words', 'glob'];

/** A child of the box that stands for one index. The box watches its attributes. */
export class PrefixdSection extends HTMLElement {
  connectedCallback() {
    adoptEarlyProperties(this);
  }
}

reflect(PrefixdSection, asText, ['label', ...SECTION_TEXTS]);
reflect(PrefixdSection, asSwitch, SECTION_SWITCHES);

/**
 * @param {Element} box
 * @param {string} text
 * @param {Query} query
 */
export function readSections(box, text, query) {
  const children = [...box.querySelectorAll('prefixd-section')];
  return (children.length ? children : [null]).map((child) => readSection(box, child, text, query));
}

/**
 * @param {Element} box
 * @param {Element | null} section null for the box's own attributes alone
 * @param {string} text
 * @param {Query} query outranks the attributes
 * @returns {Section}
 */
export function readSection(box, section, text, query) {
  /** @param {string} name */
  const read = (name) => section?.getAttribute(name) ?? box.getAttribute(name) ?? undefined;
  /** @param {string} name */
  const isOn = (name) => read(name) !== undefined || undefined;
  /** @param {string} name */
  const list = (name) => read(name)?.split(',').map((item) => item.trim()).filter(Boolean);

  // A value that is no number goes as it is, and the server's error then names it.
  const near = read('near');
  const [latitude, ...longitude] = near?.split(',').map((part) => part.trim()) ?? [];
  const request = {
    index: read('index'),
    [isOn('glob') ? 'pattern' : 'prefix']: text,
    limit: read('limit') || undefined,
    fuzzy: isOn('fuzzy'),
    distinct: isOn('distinct'),
    allWords: isOn('all-words'),
    tags: list('tags'),
    near: near
      ? {
        location: { latitude, longitude: longitude.join() },
        radiusKm: read('near-radius') || undefined,
        scaleKm: read('near-scale') || undefined,
      }
      : undefined,
    ...query,
  };
  return {
    request: Object.fromEntries(Object.entries(request).filter(([, value]) => value !== undefined)),
    title: section?.getAttribute('label') ?? '',
    fields: list('fields') ?? [],
    image: read('image') ?? '',
  };
}
