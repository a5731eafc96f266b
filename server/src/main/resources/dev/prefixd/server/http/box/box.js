// <prefixd-box>: a search box that suggests from a prefixd server.
// docs/reference/search-box.md is its manual.
//
// It is an editable combobox with a list popup, as the WAI-ARIA Authoring Practices describe it.
// The server joins the modules of this folder into one script, so their top-level names must differ.

import { Asker } from './asker.js';
import { element } from './dom.js';
import { Listbox } from './listbox.js';
import { Popup } from './popup.js';
import { asSwitch, asText, reflect } from './properties.js';
import { PrefixdSection, SECTION_SWITCHES, SECTION_TEXTS, readSection, readSections } from './sections.js';
import { STYLE } from './style.js';
import { COMMIT, EDIT, INPUT, ON_SET, SUBMIT, TextControl } from './text-control.js';

/** @import {Failure, Query, Suggestion} from './api.js' */
/** @import {Answers, Question} from './asker.js' */
/** @import {Describe} from './row.js' */

// A module has no current script, and then the server defaults to the page's own.
const DEFAULT_SERVER = document.currentScript instanceof HTMLScriptElement && document.currentScript.src
  ? new URL('.', document.currentScript.src).href
  : '/';

/** All that the box says, by the attribute that replaces it. */
const WORDING = {
  'empty-text': 'No matches',
  'count-text': 'Suggestions: #',
  'partial-text': 'Partial matches',
  'waiting-text': 'Searching…',
  'busy-text': 'Search is busy',
  'error-text': 'Search is unavailable',
  'retry-text': 'Try again',
};

const BOX_TEXTS = ['server', 'token', 'min-length', ...Object.keys(WORDING), ...SECTION_TEXTS];
const BOX_SWITCHES = ['inline', 'keep-text', ...SECTION_SWITCHES];

/** Scripts whose input methods pass through texts that nobody means, such as "とうk" for "とうきょう". */
const SYLLABLES = /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}\p{sc=Bopo}ａ-ｚ]/u;

/** The events with which a user turns to something else. */
const ELSEWHERE = ['pointerdown', 'focusin', 'keydown'];

export class PrefixdBox extends TextControl {
  #input = this[INPUT];
  #asker = new Asker((answers, retried) => this.#show(answers, retried), () => this.#render());
  #list = new Listbox(this.#input, (suggestion) => this.#choose(suggestion));
  #popup = new Popup(this.#input);
  #message = element('span', { id: 'message', part: 'message' });
  #retry = element('button', { part: 'retry', type: 'button', tabindex: '-1' });
  #footer = element('div', { id: 'footer' }, this.#message, this.#retry);
  #status = element('div', { id: 'status', role: 'status' });

  /** @type {'empty-text' | 'busy-text' | 'error-text' | null} What to say of the answer on show. */
  #remark = null;

  /** The step of an arrow key that was pressed while the list was stale, or 0. */
  #earlyStep = 0;

  #composing = false;
  #heldBack = false;

  /** @type {Query} */
  #query = {};
  /** @type {Describe | null} */
  #describe = null;

  constructor() {
    super();
    const root = /** @type {ShadowRoot} */ (this.shadowRoot);
    root.adoptedStyleSheets = [STYLE];
    this.#popup.element.append(this.#list.element, this.#footer);
    root.append(this.#popup.element, this.#status);

    const input = this.#input;
    // Queries go on while an input method composes, since phones compose every word.
    input.addEventListener('input', (event) => {
      this.#composing = event instanceof InputEvent && event.isComposing;
      this.#askIfNew();
    });
    input.addEventListener('compositionend', () => {
      this.#composing = false;
      if (this.#heldBack) {
        this.refresh();
      }
    });
    input.addEventListener('keydown', (event) => this.#onKey(event));
    // An input submits at this event too, so a page can prevent that by cancelling the keydown.
    input.addEventListener('keypress', (event) => event.key === 'Enter' && this.#search());
    input.addEventListener('click', () => this.#popup.element.hidden && this.refresh());
    input.addEventListener('blur', () => this.#dismiss());
    this.#retry.addEventListener('click', () => this.refresh());

    new MutationObserver(() => this.#follow()).observe(this, {
      subtree: true,
      childList: true,
      attributeFilter: ['label', 'readonly', ...BOX_TEXTS, ...BOX_SWITCHES],
    });
  }

  connectedCallback() {
    super.connectedCallback();
    ELSEWHERE.forEach((type) => document.addEventListener(type, this.#onElsewhere, true));
    this.#render();
  }

  disconnectedCallback() {
    ELSEWHERE.forEach((type) => document.removeEventListener(type, this.#onElsewhere, true));
    // A box that is only being moved is connected again by now.
    if (!this.isConnected || !this.#inline) {
      this.#close();
    }
  }

  /** @param {boolean} disabled */
  formDisabledCallback(disabled) {
    super.formDisabledCallback(disabled);
    this.#follow();
  }

  /** More fields for each SuggestRequest. They outrank the attributes. */
  get query() {
    return this.#query;
  }

  set query(fields) {
    this.#query = fields ?? {};
    // Later, as for the attributes, so that several changes make one request.
    queueMicrotask(() => this.#follow());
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
    return readSection(this, null, this.value, this.#query).request;
  }

  /** Asks again, and shows the answer. */
  refresh() {
    if (!this.#mayAsk) {
      this.#close();
      return;
    }
    const question = this.#question();
    // What one token found is not left on show under another.
    if (JSON.stringify(question.access) !== JSON.stringify(this.#asker.question?.access)) {
      this.#close();
    }
    if (this.#asker.isNew(question)) {
      this.#deactivate();
      this.#popup.element.scrollTop = 0;
    }
    this.#asker.ask(question);
    this.#render();
  }

  /** A script that tidies the text as it is typed must not cost the user the suggestions. */
  [ON_SET]() {
    if (this.#asker.question && (this.#inline || this.#asker.stale)) {
      this.refresh();
    } else {
      this.#close();
    }
  }

  get #inline() {
    return this.hasAttribute('inline');
  }

  get #mayAsk() {
    return !this.#input.disabled && !this.#input.readOnly
      && !([...this.value.trim()].length < Number(this.getAttribute('min-length') ?? 1));
  }

  /** @returns {Question} */
  #question() {
    return {
      access: { server: this.getAttribute('server') ?? DEFAULT_SERVER, token: this.getAttribute('token') },
      sections: readSections(this, this.value, this.#query),
    };
  }

  #askIfNew() {
    if (!this.#mayAsk || this.#asker.isNew(this.#question())) {
      this.refresh();
    }
  }

  /** Keeps an open list in step with the settings. */
  #follow() {
    if (this.#asker.question) {
      this.#askIfNew();
      this.#render();
    }
  }

  /** @param {keyof typeof WORDING} name */
  #wording(name) {
    return this.getAttribute(name) ?? WORDING[name];
  }

  /**
   * @param {Answers} answers
   * @param {boolean} retried whether the page has been told of these failures before
   */
  #show(answers, retried) {
    const failures = answers.flatMap(({ answer }) => ('code' in answer ? [answer] : []));
    const results = answers.flatMap(({ answer }) => ('code' in answer ? [] : [answer]));
    const empty = !failures.length && results.every(({ suggestions }) => !suggestions.length);
    this.#heldBack = empty && this.#composing && (!this.#list.size || SYLLABLES.test(this.value));
    if (this.#heldBack) {
      this.#render();
      return;
    }

    this.#list.show(answers, this.#describe, this.#wording('partial-text'));
    if (failures.length) {
      this.#remark = failures.every(({ code }) => code === 'resource_exhausted') ? 'busy-text' : 'error-text';
    } else {
      this.#remark = empty ? 'empty-text' : null;
    }
    this.#render();
    if (this.#earlyStep && !this.#asker.stale) {
      this.#list.move(this.#earlyStep);
      this.#earlyStep = 0;
    }
    results.forEach((detail) => this.dispatchEvent(new CustomEvent('results', { detail })));
    if (!retried) {
      failures.forEach((failure) => this.#report(failure));
    }
  }

  /** @param {Failure} failure */
  #report(failure) {
    if (this.dispatchEvent(new CustomEvent('error', { detail: failure, cancelable: true }))) {
      console.error(`prefixd-box: ${failure.code}: ${failure.message}`);
    }
  }

  /** Shows all but the rows. */
  #render() {
    const { slow } = this.#asker;
    const { size } = this.#list;
    const remark = slow ? 'waiting-text' : this.#remark;
    const message = remark ? this.#wording(remark) : '';
    this.#list.element.setAttribute('aria-busy', String(slow));
    this.#message.textContent = message;
    this.#retry.textContent = this.#wording('retry-text');
    this.#retry.hidden = remark !== 'busy-text' && remark !== 'error-text';
    this.#footer.hidden = !message;
    this.#popup.show(size > 0 || message !== '', this.#inline);

    // A screen reader would say even the same text again.
    const status = message || (size ? this.#wording('count-text').replace('#', `${size}`) : '');
    if (status !== this.#status.textContent) {
      this.#status.textContent = status;
    }
  }

  #deactivate() {
    this.#list.activate(undefined);
    this.#earlyStep = 0;
  }

  #close() {
    this.#asker.stop();
    this.#list.show([], null, '');
    this.#deactivate();
    this.#remark = null;
    this.#heldBack = false;
    this.#render();
  }

  #dismiss() {
    if (!this.#inline) {
      this.#close();
    }
  }

  /**
   * A list that `refresh` opened without the focus has no blur to close it.
   *
   * @param {Event} event
   */
  #onElsewhere = (event) => {
    const leaves = event instanceof KeyboardEvent ? event.key === 'Escape' : !event.composedPath().includes(this);
    if (leaves && this.#asker.question && !this.shadowRoot?.activeElement) {
      this.#dismiss();
    }
  };

  /** @param {Suggestion} suggestion */
  #choose(suggestion) {
    if (this.#asker.stale) {
      return;
    }
    this.#list.activate(suggestion);
    this.#dismiss();
    if (!this.hasAttribute('keep-text')) {
      this[EDIT](suggestion.entry.term, suggestion.entry.id);
      this[COMMIT]();
    }
    this.dispatchEvent(new CustomEvent('select', { detail: suggestion, bubbles: true, composed: true }));
  }

  #search() {
    this.#deactivate();
    this.#dismiss();
    this[COMMIT]();
    this.dispatchEvent(
      new CustomEvent('search', { detail: { text: this.value }, bubbles: true, composed: true }));
    this[SUBMIT]();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    // These keys belong to the input method. Safari marks its closing Enter by the code alone.
    if (event.isComposing || event.keyCode === 229 || event.ctrlKey || event.metaKey || this.#input.readOnly) {
      return;
    }
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      event.preventDefault();
      this.#move(event.key === 'ArrowDown' ? 1 : -1);
    } else if (event.key === 'Enter' && this.#list.active) {
      event.preventDefault();
      this.#choose(this.#list.active);
    } else if (event.key === 'Escape') {
      this.#escape(event);
    } else if (['ArrowLeft', 'ArrowRight', 'Home', 'End'].includes(event.key)) {
      this.#deactivate();
    }
  }

  /** @param {1 | -1} step */
  #move(step) {
    if (this.#asker.stale) {
      this.#earlyStep = step;
    } else if (this.#list.size) {
      this.#list.move(step);
    } else {
      this.refresh();
    }
  }

  /**
   * Closes the list, or else clears the text, or else is left to a dialog around the box.
   *
   * @param {KeyboardEvent} event
   */
  #escape(event) {
    if (!this.#inline && (!this.#popup.element.hidden || this.#asker.stale)) {
      this.#close();
    } else if (this.value) {
      this[EDIT]('', '');
      this.refresh();
    } else {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }
}

reflect(PrefixdBox, asText, BOX_TEXTS);
reflect(PrefixdBox, asSwitch, BOX_SWITCHES);

if (!customElements.get('prefixd-box')) {
  customElements.define('prefixd-section', PrefixdSection);
  customElements.define('prefixd-box', PrefixdBox);
}
