// Words and numbers for the console's reader.

/** @import {Results} from '../box/api.js' */
/** @import {IndexInfo} from './server.js' */

const BYTE_UNITS = ['bytes', 'KiB', 'MiB', 'GiB', 'TiB'];

/** @param {number} value */
export function number(value) {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e15)
    ? value.toExponential(2)
    : value.toLocaleString('en', { maximumFractionDigits: 3 });
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} several
 */
export function counted(count, one, several) {
  return `${number(count)} ${count === 1 ? one : several}`;
}

/**
 * A list as the options take it: an item that could be misread is in quotes.
 *
 * @param {string[]} items
 */
export function list(items) {
  return items.map((item) => (/,|^["\s]|\s$/.test(item) ? `"${item.replaceAll('"', '""')}"` : item)).join(', ');
}

/** @param {IndexInfo} index */
export function indexSummary(index) {
  const bytes = Number(index.sizeBytes ?? 0);
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), BYTE_UNITS.length - 1);
  const word = (/** @type {string} */ name) => name.replace(/^[A-Z]+_/, '').toLowerCase();
  return [
    counted(Number(index.entryCount ?? 0), 'entry', 'entries'),
    `${(bytes / 1024 ** power).toFixed(power ? 1 : 0)} ${BYTE_UNITS[power]}`,
    `matching: ${word(index.matching)}`,
    ...(index.infix === 'INFIX_NONE' ? [] : [`infix: ${word(index.infix)}`]),
    ...(index.searchFields ? [`also searches: ${index.searchFields.join(', ')}`] : []),
  ].join(' · ');
}

/** @param {Results} results */
export function resultSummary({ suggestions, milliseconds, serverMilliseconds }) {
  return [
    counted(suggestions.length, 'suggestion', 'suggestions'),
    ...(serverMilliseconds === null ? [] : [`${serverMilliseconds.toFixed(2)} ms in the server`]),
    `${milliseconds.toFixed(1)} ms round trip`,
  ].join(' · ');
}

/**
 * A payload as text if it is UTF-8, and otherwise as it came.
 *
 * @param {string} base64
 */
export function payload(base64) {
  const bytes = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return `${base64} (Base64)`;
  }
}
