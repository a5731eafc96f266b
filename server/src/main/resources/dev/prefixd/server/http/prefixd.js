// <prefixd-box>: a search box that suggests from a prefixd server. docs/http.md is its manual.
//
// This file works as a classic script and as a module. The block keeps its names out of the page.
'use strict';

/**
 * @typedef {object} PrefixdEntry
 * @property {string} term
 * @property {string} id
 * @property {number} weight
 * @property {string} payload in Base64
 * @property {string[]} tags
 * @property {string[]} aliases
 *
 * @typedef {object} PrefixdSuggestion
 * @property {PrefixdEntry} entry
 * @property {number} edits
 * @property {string} alias the alias that matched, or empty if the term did
 * @property {{start: number, end: number}[]} highlights in code points of the text that matched
 *
 * @typedef {object} PrefixdResults the detail of a `results` event
 * @property {Record<string, unknown>} request
 * @property {PrefixdSuggestion[]} suggestions
 * @property {number} milliseconds from the request to the answer
 * @property {number | null} serverMilliseconds the part of that spent in the server
 *
 * @typedef {object} PrefixdFailure the detail of an `error` event
 * @property {string} code such as "invalid_argument"
 * @property {string} message
 *
 * @typedef {object} PrefixdBoxMembers
 * @property {string} value
 * @property {Record<string, unknown>} query
 * @property {((suggestion: PrefixdSuggestion) => Node | string) | null} describe
 * @property {() => Record<string, unknown>} request
 * @property {() => void} refresh
 */

{
  const SUGGEST = 'prefixd.v1.PrefixSearchService/Suggest';
  const TIMEOUT_MILLIS = 10_000;

  // A module has no current script, and then the server defaults to the page's own.
  const script = document.currentScript;
  const DEFAULT_SERVER = script instanceof HTMLScriptElement && script.src
    ? new URL('.', script.src).href
    : '/';

  // A constructed sheet, unlike a <style> element, needs no exception in a page's security policy.
  const STYLE = new CSSStyleSheet();
  STYLE.replaceSync(`
    :host {
      --prefixd-own-accent: var(--prefixd-accent, #3b6cf0);
      --prefixd-own-border: var(--prefixd-border, color-mix(in srgb, currentColor 28%, transparent));
      --prefixd-own-radius: var(--prefixd-radius, 8px);
      display: block;
      position: relative;
      color: var(--prefixd-color, CanvasText);
      font: var(--prefixd-font, inherit);
    }
    :host([hidden]), [hidden] { display: none !important; }
    input, #popup {
      box-sizing: border-box;
      width: 100%;
      border: 1px solid var(--prefixd-own-border);
      border-radius: var(--prefixd-own-radius);
      background: var(--prefixd-background, Canvas);
    }
    input { padding: .6em .8em; color: inherit; font: inherit; }
    input:focus { outline: 2px solid var(--prefixd-own-accent); outline-offset: -1px; }
    #popup {
      position: absolute;
      z-index: 1000;
      max-height: var(--prefixd-max-height, 60vh);
      margin-top: 4px;
      padding: 4px;
      overflow-y: auto;
      box-shadow: var(--prefixd-shadow, 0 8px 24px rgb(0 0 0 / .16));
    }
    :host([inline]) #popup { position: static; max-height: none; box-shadow: none; }
    [role=option], #message { padding: .45em calc(.8em - 4px); overflow-wrap: anywhere; }
    [role=option] {
      display: flex;
      gap: .25em 1em;
      align-items: baseline;
      justify-content: space-between;
      border-radius: calc(var(--prefixd-own-radius) - 3px);
      cursor: pointer;
    }
    [role=option]:hover, [aria-selected=true] {
      background: var(--prefixd-active, color-mix(in srgb, var(--prefixd-own-accent) 14%, transparent));
    }
    [aria-selected=true] { outline: 1px solid var(--prefixd-own-accent); outline-offset: -1px; }
    mark { background: none; color: var(--prefixd-highlight, inherit); font-weight: 700; }
    [part=alias], [part=description], #message {
      color: var(--prefixd-muted, color-mix(in srgb, currentColor 68%, transparent));
    }
    [part=alias], [part=description] { font-size: .875em; }
    [part=alias] { margin-inline: .6em; }
    #status { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
  `);

  /**
   * Makes an element. Strings become text nodes, so nothing from the server can become markup.
   *
   * @template {keyof HTMLElementTagNameMap} K
   * @param {K} tag
   * @param {Record<string, string>} attributes
   * @param {(Node | string)[]} children
   */
  const element = (tag, attributes, ...children) => {
    const made = document.createElement(tag);
    Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
    made.append(...children);
    return made;
  };

  /**
   * @param {string} text
   * @param {PrefixdSuggestion['highlights']} highlights
   */
  const highlighted = (text, highlights) => {
    // The server counts code points, and a string's indexes count UTF-16 units.
    const points = [...text];
    /** @type {(Node | string)[]} */
    const parts = [];
    let done = 0;
    for (const { start, end } of highlights.filter((span) => span.end > span.start)) {
      parts.push(
        points.slice(done, start).join(''),
        element('mark', { part: 'highlight' }, points.slice(start, end).join('')),
      );
      done = end;
    }
    return [...parts, points.slice(done).join('')];
  };

  /**
   * Puts back the fields that protobuf's JSON leaves out when they are zero or empty.
   *
   * @param {{entry: Partial<PrefixdEntry>, edits?: number, alias?: string, matchStart?: number,
   *     matchEnd?: number, highlights?: {start?: number, end?: number}[]}} json
   * @returns {PrefixdSuggestion}
   */
  const withDefaults = (json) => ({
    entry: { term: '', id: '', weight: 0, payload: '', tags: [], aliases: [], ...json.entry },
    edits: json.edits ?? 0,
    alias: json.alias ?? '',
    highlights: (json.highlights ?? [{ start: json.matchStart, end: json.matchEnd }])
      .map(({ start = 0, end = 0 }) => ({ start, end })),
  });

  /**
   * Asks the server. It posts to one fixed URL, because a browser asks another site's permission
   * once for each URL.
   *
   * @param {string} server
   * @param {string | null} token
   * @param {Record<string, unknown>} request
   * @returns {Promise<PrefixdResults | PrefixdFailure>}
   */
  const suggest = async (server, token, request) => {
    const started = performance.now();
    try {
      const response = await fetch(`${server.replace(/\/$/, '')}/${SUGGEST}`, {
        method: 'POST',
        headers: {
          'content-type': 'application/json',
          ...(token ? { authorization: `Bearer ${token}` } : {}),
        },
        // Half of a surrogate pair, which deleting can leave behind, is no text to search for.
        body: JSON.stringify(request, (_, value) => (
          typeof value === 'string' ? value.replace(/\p{Surrogate}/gu, '') : value)),
        signal: AbortSignal.timeout(TIMEOUT_MILLIS),
      });
      const body = await response.json();
      if (!response.ok) {
        return { code: body.code ?? 'unknown', message: body.message ?? response.statusText };
      }
      const timing = /dur=([\d.]+)/.exec(response.headers.get('server-timing') ?? '');
      return {
        request,
        suggestions: (body.suggestions ?? []).map(withDefaults),
        milliseconds: performance.now() - started,
        serverMilliseconds: timing ? Number(timing[1]) : null,
      };
    } catch (error) {
      return {
        code: 'unavailable',
        message: `no answer from ${new URL(server, location.href)} (${error}).`
          + ` Is it running, and does its --http-origins list ${location.origin}?`,
      };
    }
  };

  /**
   * An editable combobox with a list popup, as the WAI-ARIA Authoring Practices describe it. Focus
   * stays in the input, and `aria-activedescendant` points at the option that the arrows reached.
   *
   * @implements {PrefixdBoxMembers}
   */
  class PrefixdBox extends HTMLElement {
    static formAssociated = true;
    static observedAttributes = ['label', 'placeholder', 'value'];

    #internals = this.attachInternals();
    #input = element('input', {
      part: 'input',
      type: 'text',
      role: 'combobox',
      dir: 'auto',
      autocomplete: 'off',
      autocapitalize: 'none',
      spellcheck: 'false',
      enterkeyhint: 'search',
      'aria-autocomplete': 'list',
      'aria-controls': 'list',
      'aria-expanded': 'false',
    });
    #list = element('div', { id: 'list', role: 'listbox' });
    #message = element('div', { id: 'message', part: 'message' });
    #popup = element('div', { id: 'popup', part: 'popup', hidden: '', tabindex: '-1' });
    #status = element('div', { id: 'status', role: 'status' });

    /** @type {PrefixdSuggestion[]} */
    #suggestions = [];
    #active = -1;

    // Requests are numbered, and an answer is shown only if it is newer than the one on show. They
    // are not aborted, since that would close the connection that the next keystroke needs.
    #asked = 0;
    #shown = 0;

    /** @type {Record<string, unknown>} */
    #query = {};
    /** @type {PrefixdBoxMembers['describe']} */
    #describe = null;

    constructor() {
      super();
      const root = this.attachShadow({ mode: 'open', delegatesFocus: true });
      root.adoptedStyleSheets = [STYLE];
      this.#popup.append(this.#list, this.#message);
      root.append(this.#input, this.#popup, this.#status);

      // Queries go on while an input method composes, since phones compose every word.
      this.#input.addEventListener('input', () => {
        this.#internals.setFormValue(this.value);
        this.refresh();
      });
      this.#input.addEventListener('keydown', (event) => this.#onKey(event));
      this.#input.addEventListener('click', () => this.#popup.hidden && this.refresh());
      this.#input.addEventListener('blur', () => this.#inline || this.#close());
      // An input has a `select` event of its own, for selected text.
      this.#input.addEventListener('select', (event) => event.stopPropagation());
      // Keeps the focus in the input, which would otherwise close the list under the pointer.
      this.#popup.addEventListener('mousedown', (event) => event.preventDefault());
    }

    connectedCallback() {
      // A page may have set these before this script ran, and so hidden the accessors.
      for (const name of ['value', 'query', 'describe']) {
        if (Object.hasOwn(this, name)) {
          const value = Reflect.get(this, name);
          Reflect.deleteProperty(this, name);
          Reflect.set(this, name, value);
        }
      }
      this.#internals.setFormValue(this.value);
      this.#applyLabel();
    }

    /**
     * @param {string} name
     * @param {string | null} _old
     * @param {string | null} value
     */
    attributeChangedCallback(name, _old, value) {
      if (name === 'value') {
        this.value = value ?? '';
      }
      this.#applyLabel();
    }

    formResetCallback() {
      this.value = this.getAttribute('value') ?? '';
    }

    /** @param {boolean} disabled */
    formDisabledCallback(disabled) {
      this.#input.disabled = disabled;
    }

    /** The text in the box. Setting it asks for nothing. */
    get value() {
      return this.#input.value;
    }

    set value(text) {
      this.#input.value = text;
      this.#internals.setFormValue(text);
      this.#close();
    }

    /** More fields for each SuggestRequest. They outrank the attributes. */
    get query() {
      return this.#query;
    }

    set query(fields) {
      this.#query = fields;
    }

    /** Gives what to show beside a suggestion. */
    get describe() {
      return this.#describe;
    }

    set describe(describe) {
      this.#describe = describe;
    }

    /** The SuggestRequest for the text as it stands. */
    request() {
      /** @type {Record<string, unknown>} */
      const fields = {
        index: this.getAttribute('index') ?? undefined,
        prefix: this.value,
        limit: this.getAttribute('limit') ?? undefined,
        fuzzy: this.hasAttribute('fuzzy') || undefined,
        distinct: this.hasAttribute('distinct') || undefined,
        tags: this.getAttribute('tags')?.split(',').map((tag) => tag.trim()).filter(Boolean),
        ...this.#query,
      };
      return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
    }

    /** Asks again, and shows the answer. */
    refresh() {
      this.#activate(-1);
      if ([...this.value.trim()].length < Number(this.getAttribute('min-length') ?? 1)) {
        this.#close();
        return;
      }
      const number = ++this.#asked;
      const server = this.getAttribute('server') ?? DEFAULT_SERVER;
      suggest(server, this.getAttribute('token'), this.request()).then((answer) => {
        if (number > this.#shown) {
          this.#shown = number;
          this.#show(answer);
        }
      });
    }

    get #inline() {
      return this.hasAttribute('inline');
    }

    #applyLabel() {
      const placeholder = this.getAttribute('placeholder') ?? '';
      const label = this.getAttribute('label')
        || this.#internals.labels[0]?.textContent?.trim() || placeholder || 'Search';
      this.#input.placeholder = placeholder;
      this.#input.setAttribute('aria-label', label);
      this.#list.setAttribute('aria-label', label);
    }

    /** @param {PrefixdResults | PrefixdFailure} answer */
    #show(answer) {
      if ('code' in answer) {
        this.#render([], '');
        if (this.dispatchEvent(new CustomEvent('error', { detail: answer, cancelable: true }))) {
          console.error(`prefixd-box: ${answer.code}: ${answer.message}`);
        }
        return;
      }
      const { suggestions } = answer;
      const none = this.getAttribute('empty-text') ?? 'No matches';
      this.#render(suggestions, suggestions.length ? '' : none);
      this.dispatchEvent(new CustomEvent('results', { detail: answer }));
    }

    /**
     * @param {PrefixdSuggestion[]} suggestions
     * @param {string} message
     */
    #render(suggestions, message) {
      // The arrows may have reached an option while this answer was on its way.
      const reached = this.#suggestions[this.#active]?.entry;
      this.#suggestions = suggestions;
      this.#list.replaceChildren(...suggestions.map((each, i) => this.#option(each, i)));
      this.#activate(suggestions.findIndex(
        ({ entry }) => entry.term === reached?.term && entry.id === reached.id));
      this.#message.textContent = message;
      this.#message.hidden = !message;
      this.#list.hidden = !suggestions.length;
      this.#popup.hidden = !suggestions.length && !message;
      this.#input.setAttribute('aria-expanded', String(suggestions.length > 0));
      this.#status.textContent = suggestions.length
        ? (this.getAttribute('count-text') ?? 'Suggestions: #').replace('#', `${suggestions.length}`)
        : message;
    }

    /**
     * @param {PrefixdSuggestion} suggestion
     * @param {number} position
     */
    #option(suggestion, position) {
      const { entry, alias, highlights } = suggestion;
      const text = element('span', { part: 'text' }, element(
        'bdi', { part: 'term' }, ...(alias ? [entry.term] : highlighted(entry.term, highlights))));
      if (alias) {
        text.append(element('bdi', { part: 'alias' }, ...highlighted(alias, highlights)));
      }
      const option = element('div', { id: `option-${position}`, role: 'option' }, text);
      if (this.#describe) {
        option.append(element('span', { part: 'description' }, this.#describe(suggestion)));
      }
      option.addEventListener('click', () => this.#choose(position));
      return option;
    }

    /** @param {number} position -1 for none */
    #activate(position) {
      this.#active = position;
      [...this.#list.children].forEach((option, i) => {
        option.setAttribute('aria-selected', String(i === position));
        option.setAttribute('part', i === position ? 'option active' : 'option');
      });
      const option = this.#list.children[position];
      if (option) {
        this.#input.setAttribute('aria-activedescendant', option.id);
        option.scrollIntoView({ block: 'nearest' });
      } else {
        this.#input.removeAttribute('aria-activedescendant');
      }
    }

    /** Also drops the answers that are on their way, which would open the list again. */
    #close() {
      this.#shown = this.#asked;
      this.#render([], '');
    }

    /** @param {number} position */
    #choose(position) {
      const suggestion = this.#suggestions[position];
      if (!suggestion) {
        return;
      }
      if (this.#inline) {
        this.#activate(position);
      } else {
        this.value = suggestion.entry.term;
      }
      this.dispatchEvent(
        new CustomEvent('select', { detail: suggestion, bubbles: true, composed: true }));
    }

    /** @param {KeyboardEvent} event */
    #onKey(event) {
      // These keys belong to the input method. Safari marks its closing Enter by the code alone.
      if (event.isComposing || event.keyCode === 229 || event.ctrlKey || event.metaKey) {
        return;
      }
      if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
        event.preventDefault();
        this.#move(event.key === 'ArrowDown' ? 1 : -1);
      } else if (event.key === 'Enter') {
        event.preventDefault();
        this.#enter();
      } else if (event.key === 'Escape') {
        this.#escape(event);
      } else if (['ArrowLeft', 'ArrowRight', 'Home', 'End'].includes(event.key)) {
        this.#activate(-1);
      }
    }

    /** @param {1 | -1} step */
    #move(step) {
      const count = this.#suggestions.length;
      if (count === 0) {
        this.refresh();
      } else if (this.#active < 0) {
        this.#activate(step > 0 ? 0 : count - 1);
      } else {
        this.#activate((this.#active + step + count) % count);
      }
    }

    #enter() {
      if (this.#active >= 0) {
        this.#choose(this.#active);
        return;
      }
      if (!this.#inline) {
        this.#close();
      }
      this.dispatchEvent(
        new CustomEvent('search', { detail: { text: this.value }, bubbles: true, composed: true }));
      this.#internals.form?.requestSubmit();
    }

    /**
     * Closes the list, or else clears the text, or else is left to a dialog around the box.
     *
     * @param {KeyboardEvent} event
     */
    #escape(event) {
      if (!this.#inline && (!this.#popup.hidden || this.#shown < this.#asked)) {
        this.#close();
      } else if (this.value) {
        this.#input.value = '';
        this.#input.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
      } else {
        return;
      }
      event.preventDefault();
      event.stopPropagation();
    }
  }

  if (!customElements.get('prefixd-box')) {
    customElements.define('prefixd-box', PrefixdBox);
  }
}
