// The console: it keeps the search box, the options and the code samples in step with each other.

import * as format from './format.js';
import { importCommand, snippet } from './snippets.js';

const POLL_MILLIS = 2000;
const TOKEN_KEY = 'prefixd-token';
const MAX_TAGS_IN_A_ROW = 4;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`the page has no ${type.name} #${id}`);
  }
  return found;
}

const byId = (/** @type {string} */ id) => find(id, HTMLElement);
const box = /** @type {HTMLElement & PrefixdBoxMembers} */ (byId('box'));
const options = find('options', HTMLFormElement);
const indexList = find('index', HTMLSelectElement);
const indexName = find('index-name', HTMLInputElement);

/** @type {import('./snippets.js').Server} */
const server = { url: new URL('.', location.href).href, grpcPort: 0, tls: false, token: false };

/** @type {format.IndexInfo[]} */
let indexes = [];

/** Changes whenever the chosen index may answer differently. */
let shownVersion = '';

/** Counts the calls of poll, so that an answer for an earlier token is dropped. */
let polls = 0;

/**
 * @param {string} tag
 * @param {string} text
 * @param {string} [part]
 */
function textElement(tag, text, part = '') {
  const made = document.createElement(tag);
  made.textContent = text;
  made.part.value = part;
  return made;
}

/** @param {'workspace' | 'sign-in' | 'offline'} view */
function showView(view) {
  const opening = byId(view).hidden;
  for (const id of ['workspace', 'sign-in', 'offline']) {
    byId(id).hidden = id !== view;
  }
  byId('index-field').hidden = view !== 'workspace';
  byId('size').hidden = view !== 'workspace';
  byId('forget').hidden = view !== 'workspace' || !server.token;
  if (opening) {
    shownVersion = '';
    (view === 'sign-in' ? byId('token') : box).focus();
  }
}

function chosenIndex() {
  return indexList.hidden ? indexName.value.trim() : indexList.value;
}

/** The options' form as the fields of a SuggestRequest. */
function readOptions() {
  const form = new FormData(options);
  const text = (/** @type {string} */ name) => String(form.get(name) ?? '');
  const list = (/** @type {string} */ name) => (
    text(name).split(',').map((item) => item.trim()).filter(Boolean));
  const fields = {
    index: chosenIndex(),
    pattern: form.has('pattern') && box.value,
    fuzzy: form.has('fuzzy'),
    whole: form.has('whole'),
    distinct: form.has('distinct'),
    ranking: text('ranking'),
    limit: Number(text('limit')),
    offset: Number(text('offset')),
    tags: list('tags'),
    anyTags: list('anyTags'),
    notTags: list('notTags'),
    // A tag whose factor is yet to be typed lifts nothing.
    boosts: list('boosts').map((boost) => {
      const [, tag, factor] = /^(.*?)(?:=\s*([\d.]*))?$/.exec(boost) ?? [];
      return { tag: tag?.trim(), factor: Number(factor) || 1 };
    }),
  };
  const set = Object.entries(fields).filter(([, it]) => (Array.isArray(it) ? it.length : it));
  return { ...(form.has('pattern') ? { prefix: undefined } : {}), ...Object.fromEntries(set) };
}

function applyOptions() {
  const pattern = new FormData(options).has('pattern');
  for (const input of options.querySelectorAll('input')) {
    input.disabled = pattern && ['fuzzy', 'whole'].includes(input.name);
  }
  box.setAttribute('placeholder', pattern ? 'Type a pattern, such as p*s' : 'Type to search');
  box.query = readOptions();
}

function showSnippet() {
  const language = byId('languages').querySelector('input:checked')?.getAttribute('value');
  byId('snippet').textContent = snippet(language ?? 'curl', box.request(), server);
}

function search() {
  applyOptions();
  showSnippet();
  box.refresh();
}

/** Shows the chosen index, and asks again if its answers may have changed. */
function showIndex() {
  const index = indexes.find(({ name }) => name === chosenIndex());
  byId('size').textContent = index ? format.indexSummary(index) : 'This token may only suggest';
  const empty = index !== undefined && !index.entryCount;
  byId('empty').hidden = !empty;
  const version = JSON.stringify(index ?? chosenIndex());
  if (version !== shownVersion) {
    shownVersion = version;
    byId('import-command').textContent = importCommand(chosenIndex(), server);
    search();
  }
}

/** @param {format.IndexInfo[] | null} listed null if the token may not list them */
function showIndexes(listed) {
  indexes = listed ?? [];
  indexList.hidden = listed === null;
  indexName.hidden = listed !== null;
  const names = indexes.map(({ name }) => name);
  if (names.join() !== [...indexList.options].map(({ value }) => value).join()) {
    const wanted = indexList.value || new URLSearchParams(location.search).get('index');
    const chosen = indexes.find(({ name }) => name === wanted)
      ?? indexes.find(({ entryCount }) => entryCount) ?? indexes[0];
    indexList.replaceChildren(
      ...names.map((name) => new Option(name, name, false, name === chosen?.name)));
  }
  showView('workspace');
  showIndex();
}

/** @returns {Promise<{indexes?: format.IndexInfo[], code?: string, message?: string}>} */
async function listIndexes() {
  const token = sessionStorage.getItem(TOKEN_KEY);
  try {
    if (!server.grpcPort) {
      Object.assign(server, await (await fetch('console/server.json')).json());
    }
    const response = await fetch('prefixd.v1.IndexService/ListIndexes', {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        ...(token ? { authorization: `Bearer ${token}` } : {}),
      },
      body: '{}',
    });
    return await response.json();
  } catch {
    return { code: 'unavailable', message: 'It does not answer. This page keeps trying.' };
  }
}

/** Finds out what the server holds, and whether it accepts the token. */
async function poll() {
  const number = ++polls;
  const answer = await listIndexes();
  if (number !== polls) {
    return;
  }
  if (answer.code === 'unauthenticated') {
    byId('sign-in-error').textContent = server.token ? 'The server does not know that token.' : '';
    showView('sign-in');
    return;
  }
  if (answer.code === 'permission_denied' && server.token) {
    showIndexes(null);
  } else if (answer.code) {
    byId('offline-reason').textContent = answer.message ?? answer.code;
    showView('offline');
  } else {
    showIndexes(answer.indexes ?? []);
  }
  pollLater(number);
}

/** @param {number} number */
function pollLater(number) {
  setTimeout(() => number === polls && (document.hidden ? pollLater(number) : poll()), POLL_MILLIS);
}

/** @param {string} token empty for none */
function useToken(token) {
  sessionStorage.setItem(TOKEN_KEY, token);
  box.setAttribute('token', token);
  server.token = token !== '';
  poll();
}

/** @param {PrefixdEntry} entry */
function showEntry(entry) {
  const fields = {
    Term: entry.term,
    Id: entry.id,
    Weight: String(entry.weight),
    Tags: entry.tags.join(', '),
    Aliases: entry.aliases.join(', '),
    Payload: format.payload(entry.payload),
  };
  byId('entry-fields').replaceChildren(...Object.entries(fields)
    .filter(([, value]) => value)
    .flatMap(([name, value]) => [textElement('dt', name), textElement('dd', value)]));
  byId('entry').hidden = false;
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

box.describe = ({ entry, edits }) => {
  const tags = entry.tags.slice(0, MAX_TAGS_IN_A_ROW);
  if (entry.tags.length > tags.length) {
    tags.push(`+${entry.tags.length - tags.length}`);
  }
  const parts = document.createDocumentFragment();
  parts.append(
    ...(edits ? [textElement('span', format.counted(edits, 'edit', 'edits'), 'edits')] : []),
    ...tags.map((tag) => textElement('bdi', tag, 'tag')),
    textElement('span', format.number(entry.weight), 'weight'),
  );
  return parts;
};

// In the capturing phase, so that a pattern is in the query before the box sends it.
box.addEventListener('input', () => {
  applyOptions();
  showSnippet();
  byId('entry').hidden = true;
}, { capture: true });
box.addEventListener('results', (event) => {
  byId('error').textContent = '';
  byId('latency').textContent = format.resultSummary(detailOf(event));
});
box.addEventListener('error', (event) => {
  event.preventDefault();
  byId('error').textContent = detailOf(event).message;
  byId('latency').textContent = '';
});
box.addEventListener('select', (event) => showEntry(detailOf(event).entry));

options.addEventListener('input', search);
options.addEventListener('submit', (event) => event.preventDefault());
byId('index-field').addEventListener('change', () => {
  history.replaceState(null, '', `?${new URLSearchParams({ index: chosenIndex() })}`);
  byId('entry').hidden = true;
  showIndex();
});
byId('languages').addEventListener('change', showSnippet);
byId('copy').addEventListener('click', copySnippet);
byId('forget').addEventListener('click', () => useToken(''));
byId('sign-in').addEventListener('submit', (event) => {
  event.preventDefault();
  const field = find('token', HTMLInputElement);
  useToken(field.value.trim());
  field.value = '';
});

box.setAttribute('server', server.url);
indexName.value = new URLSearchParams(location.search).get('index') ?? indexName.value;
useToken(sessionStorage.getItem(TOKEN_KEY) ?? '');
