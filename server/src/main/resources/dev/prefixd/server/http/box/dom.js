// Makes elements. Strings become text nodes, so nothing from the server can become markup.

/** @import {Highlight} from './api.js' */

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
export function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.append(...children);
  return made;
}

/**
 * @param {Element} target
 * @param {string} name
 * @param {string | null} value null removes the attribute
 */
export function assignAttribute(target, name, value) {
  if (value === null) {
    target.removeAttribute(name);
  } else if (value !== target.getAttribute(name)) {
    target.setAttribute(name, value);
  }
}

/**
 * A text with its matched parts marked.
 *
 * @param {string} text
 * @param {Highlight[]} highlights
 * @param {number} [lead] the most code points to keep before the first of them
 */
export function highlighted(text, highlights, lead = Infinity) {
  // The server counts code points, and a string's indexes count UTF-16 units.
  const points = [...text];
  const spans = highlights.filter(({ start, end }) => end > start);
  let done = Math.max(0, (spans[0]?.start ?? 0) - lead);
  /** @type {(Node | string)[]} */
  const parts = done > 0 ? ['…'] : [];
  for (const { start, end } of spans) {
    parts.push(
      points.slice(done, start).join(''),
      element('mark', { part: 'highlight' }, points.slice(start, end).join('')),
    );
    done = end;
  }
  return [...parts, points.slice(done).join('')];
}
