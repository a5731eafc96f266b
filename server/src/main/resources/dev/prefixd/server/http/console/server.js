// The server, as this page's token sees it.
//
// A page has one token for all its life, and another token gets a new page. So nothing that one
// token found can be left over for the next.

import { call } from '../box/api.js';

/** @import {Failure} from '../box/api.js' */

/**
 * @typedef {object} IndexInfo in protobuf's JSON, where large numbers are strings and 0 is absent
 * @property {string} name
 * @property {string} matching
 * @property {string} infix
 * @property {string} [identity]
 * @property {string[]} [searchFields]
 * @property {string} [entryCount]
 * @property {string} [sizeBytes]
 *
 * @typedef {object} Server
 * @property {string} url of the HTTP port, with a closing slash
 * @property {number} grpcPort
 * @property {boolean} tls whether the gRPC port has it
 * @property {boolean} token whether this page has one
 * @property {boolean} suggestOnly whether that token has the role "suggest"
 */

const TOKEN_KEY = 'prefixd-token';

const storedToken = () => sessionStorage.getItem(TOKEN_KEY) ?? '';

export const access = { server: new URL('.', location.href).href, token: storedToken() };

/** @type {Server} */
export const server = {
  url: access.server, grpcPort: 0, tls: false, token: access.token !== '', suggestOnly: false,
};

/** @param {string} [search] the new page's query string */
export function startAgain(search = location.search) {
  // A reload would let the browser put back what was typed.
  document.body.replaceChildren();
  location.replace(location.pathname + search);
}

/** @param {string} token empty for none */
export function useToken(token) {
  sessionStorage.setItem(TOKEN_KEY, token);
  startAgain(token ? location.search : '');
}

// The Back button can bring back a page whose token has been forgotten since.
addEventListener('pageshow', () => storedToken() !== access.token && startAgain(''));

/** @returns {Promise<{indexes?: IndexInfo[], revision?: string} | Failure>} */
export async function listIndexes() {
  if (!server.grpcPort) {
    try {
      Object.assign(server, await (await fetch('console/server.json')).json());
    } catch (error) {
      return { code: 'unavailable', message: String(error) };
    }
  }
  /** @type {{body: {indexes?: IndexInfo[], revision?: string}} | Failure} */
  const answer = await call(access, 'IndexService/ListIndexes', {});
  return 'code' in answer ? answer : answer.body;
}

/**
 * @param {string} method
 * @param {object} request
 */
async function codeOf(method, request) {
  const answer = await call(access, method, request);
  return 'code' in answer ? answer.code : 'ok';
}

/**
 * The role of a token that can list indexes. No call tells it, so this sends two requests that are
 * invalid and change nothing. The server looks at a request only if the role allows the call.
 *
 * @param {string} index
 * @returns {Promise<'read' | 'write' | 'admin'>}
 */
export async function findRole(index) {
  if (!server.token || await codeOf('IndexService/UpdateIndex', { name: index }) === 'invalid_argument') {
    return 'admin';
  }
  return await codeOf('PrefixSearchService/Put', { index, entries: [{}] }) === 'invalid_argument'
    ? 'write'
    : 'read';
}

/**
 * What a token that may only suggest can learn of an index. Only a relevance index takes `allWords`.
 *
 * @param {string} index
 * @returns {Promise<'relevance' | 'other' | 'closed' | undefined>} undefined if there was no answer
 */
export async function findKind(index) {
  /** @type {Record<string, 'relevance' | 'other' | 'closed'>} */
  const kinds = { ok: 'relevance', invalid_argument: 'other', permission_denied: 'closed', not_found: 'closed' };
  return kinds[await codeOf('PrefixSearchService/Suggest', { index, allWords: true, limit: 1 })];
}
