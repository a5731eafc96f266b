// The console: it keeps the search box, the options and the code samples in step with the server.

import { assignAttribute } from '../box/dom.js';
import { describe, followSelection, revealSelection, select } from './entry.js';
import * as format from './format.js';
import { form, offer, readOptions } from './options.js';
import { box, byId, find, setText } from './page.js';
import { access, findKind, findRole, listIndexes, server, startAgain, useToken } from './server.js';
import { importCommand, snippet } from './snippets.js';

/** @import {IndexInfo} from './server.js' */

const POLL_MILLIS = 2000;

const ADVICE = {
  wait: 'This token may only read. When someone loads entries, this page will show them.',
  load: 'Load a word list, CSV, JSON or Excel file, from the folder that has the prefixd script.',
};

const indexList = find('index', HTMLSelectElement);
const indexName = find('index-name', HTMLInputElement);

/** @type {IndexInfo[]} */
let indexes = [];

/** The server's state when the list was last asked for. */
let shownState = '';

/** Whether the chosen index is a relevance index. */
let relevance = false;

// For a token that may only suggest: the name that was entered, and the index that it is known to open.
let entered = new URLSearchParams(location.search).get('index') ?? '';
let opened = '';

/** @type {ReturnType<typeof findRole> | undefined} */
let role;

const chosenName = () => (server.suggestOnly ? entered || 'default' : indexList.value);
const chosenIndex = () => indexes.find(({ name }) => name === chosenName());

/** @param {'workspace' | 'sign-in' | 'offline' | 'which-index'} view */
function showView(view) {
  const opening = byId(view).hidden;
  for (const id of ['workspace', 'sign-in', 'offline', 'which-index']) {
    byId(id).hidden = id !== view;
  }
  byId('index-field').hidden = view !== 'workspace' && view !== 'which-index';
  byId('size').hidden = view !== 'workspace';
  byId('forget').hidden = view === 'sign-in' || !server.token;
  if (opening) {
    shownState = '';
    ({ workspace: box, 'sign-in': byId('token'), offline: null, 'which-index': indexName })[view]?.focus();
  }
}

function showSnippet() {
  const language = byId('languages').querySelector('input:checked')?.getAttribute('value');
  setText('snippet', snippet(language ?? 'curl', box.request(), server, chosenIndex()?.searchFields ?? []));
}

function search() {
  offer(relevance);
  const { pattern, query } = readOptions();
  box.toggleAttribute('glob', pattern);
  box.setAttribute('placeholder', pattern ? 'Type a pattern, such as p*s' : 'Type to search');
  box.setAttribute('index', chosenName());
  box.setAttribute('fields', chosenIndex()?.searchFields?.join() ?? '*');
  box.query = query;
  showSnippet();
  box.refresh();
}

/** @param {IndexInfo} index one that is empty */
async function advise(index) {
  const known = await (role ??= findRole(index.name));
  setText('advice', known === 'read' ? ADVICE.wait : ADVICE.load);
  // Only an admin may change an index, and one that is not as it was made is so on purpose.
  const untouched = index.matching === 'MATCHING_FOLDED' && index.infix === 'INFIX_NONE';
  setText('import-command', known === 'read' ? '' : importCommand(index.name, known === 'admin' && untouched, server));
}

function showListedIndex() {
  const index = chosenIndex();
  relevance = index?.matching === 'MATCHING_RELEVANCE';
  setText('size', index ? format.indexSummary(index) : '');
  byId('empty').hidden = !index || Boolean(index.entryCount);
  if (index && !index.entryCount) {
    advise(index);
  }
  search();
}

/** A token that may only suggest cannot list its indexes, nor see whether one has changed. */
async function showNamedIndex() {
  const name = chosenName();
  if (name !== opened) {
    const kind = await findKind(name);
    if (name !== chosenName()) {
      return;
    }
    if (kind === 'closed') {
      setText('which-index-error', entered ? `It cannot search an index named “${name}”.` : '');
      showView('which-index');
      return;
    }
    opened = kind ? name : '';
    relevance = kind === 'relevance';
  }
  setText('size', 'This token may only suggest');
  byId('empty').hidden = true;
  showView('workspace');
  search();
}

/** @param {IndexInfo[] | null} listed null if the token may not list them */
function offerIndexes(listed) {
  indexes = listed ?? [];
  server.suggestOnly = listed === null;
  indexList.hidden = server.suggestOnly;
  indexName.hidden = !server.suggestOnly;
  const names = indexes.map(({ name }) => name);
  if (names.join() !== [...indexList.options].map(({ value }) => value).join()) {
    const wanted = indexList.value || entered;
    const chosen = indexes.find(({ name }) => name === wanted)
      ?? indexes.find(({ entryCount }) => entryCount) ?? indexes[0];
    indexList.replaceChildren(
      ...names.map((name) => new Option(name, name, false, name === chosen?.name)));
  }
}

/** @param {string} reason */
function showWaiting(reason) {
  setText('offline-reason', `${reason} This page keeps trying.`);
  showView('offline');
}

/**
 * Finds out what the server holds, and whether it accepts the token.
 *
 * @param {boolean} first whether the page has shown nothing yet
 */
async function poll(first) {
  const answer = await listIndexes();
  if (!('code' in answer)) {
    offerIndexes(answer.indexes ?? []);
    if (indexes.length) {
      showView('workspace');
      if (shownState !== JSON.stringify(answer)) {
        shownState = JSON.stringify(answer);
        showListedIndex();
      }
    } else {
      showWaiting('It has none of the indexes that this token may use.');
    }
  } else if (answer.code === 'unauthenticated') {
    if (first) {
      setText('sign-in-error', server.token ? 'The server does not know that token.' : '');
      showView('sign-in');
    } else {
      startAgain('');
    }
    return;
  } else if (answer.code === 'permission_denied' && server.token) {
    offerIndexes(null);
    await showNamedIndex();
  } else {
    showWaiting(answer.code === 'unavailable' ? 'It is not serving.' : `It says: ${answer.message}.`);
  }
  pollLater();
}

function pollLater() {
  setTimeout(() => (document.hidden ? pollLater() : poll(false)), POLL_MILLIS);
}

async function copySnippet() {
  const button = byId('copy');
  try {
    await navigator.clipboard.writeText(byId('snippet').textContent ?? '');
    button.textContent = 'Copied';
  } catch {
    // A page without TLS, unless it is on loopback, has no clipboard.
    getSelection()?.selectAllChildren(byId('snippet'));
    button.textContent = 'Selected';
  }
  setTimeout(() => { button.textContent = 'Copy'; }, 1500);
}

/** @param {Event} event */
const detailOf = (event) => /** @type {CustomEvent} */ (event).detail;

box.describe = (suggestion) => describe(suggestion, relevance);
box.addEventListener('input', () => {
  showSnippet();
  select(undefined);
});
box.addEventListener('results', (event) => {
  setText('error', '');
  setText('latency', format.resultSummary(detailOf(event)));
  followSelection(detailOf(event).suggestions, chosenIndex()?.identity === 'IDENTITY_ID');
});
box.addEventListener('error', (event) => {
  event.preventDefault();
  setText('error', detailOf(event).message);
  setText('latency', '');
  select(undefined);
  // The index may have gone, or become another kind.
  opened = '';
});
box.addEventListener('select', (event) => {
  select(detailOf(event));
  revealSelection();
});

form.addEventListener('input', search);
form.addEventListener('submit', (event) => event.preventDefault());
byId('index-field').addEventListener('change', () => {
  entered = indexName.value.trim();
  history.replaceState(null, '', `?${new URLSearchParams({ index: chosenName() })}`);
  select(undefined);
  (server.suggestOnly ? showNamedIndex : showListedIndex)();
});
byId('close').addEventListener('click', () => select(undefined));
byId('languages').addEventListener('change', showSnippet);
byId('copy').addEventListener('click', copySnippet);
byId('forget').addEventListener('click', () => useToken(''));
byId('sign-in').addEventListener('submit', (event) => {
  event.preventDefault();
  useToken(find('token', HTMLInputElement).value.trim());
});

box.setAttribute('server', access.server);
assignAttribute(box, 'token', access.token || null);
indexName.value = entered;
poll(true);
