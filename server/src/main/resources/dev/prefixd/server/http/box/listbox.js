// The list of suggestions, and the one that the arrow keys have reached. Focus stays in the input,
// whose `aria-activedescendant` points at that one.

import { assignAttribute, element } from './dom.js';
import { rowContent } from './row.js';

/** @import {Suggestion} from './api.js' */
/** @import {Answers} from './asker.js' */
/** @import {Describe} from './row.js' */

/** @typedef {{suggestion: Suggestion, option: HTMLElement}} Row */

/** @param {Suggestion} suggestion */
const identity = ({ index, entry }) => JSON.stringify([index, entry.term, entry.id]);

/**
 * A listbox may hold only options and groups, so a screen reader gets this text from those.
 *
 * @param {string} part
 * @param {string} text
 */
const heading = (part, text) => element('div', { part, 'aria-hidden': 'true' }, text);

export class Listbox {
  element = element('div', { id: 'list', role: 'listbox', hidden: '' });

  #input;
  #onClick;

  /** @type {Row[]} */
  #rows = [];
  /** @type {Row | undefined} */
  #active;

  /**
   * @param {HTMLInputElement} input
   * @param {(suggestion: Suggestion) => void} onClick
   */
  constructor(input, onClick) {
    this.#input = input;
    this.#onClick = onClick;
    input.setAttribute('role', 'combobox');
    input.setAttribute('aria-autocomplete', 'list');
    input.setAttribute('aria-controls', this.element.id);
    input.setAttribute('aria-expanded', 'false');
  }

  get size() {
    return this.#rows.length;
  }

  get active() {
    return this.#active?.suggestion;
  }

  /**
   * Replaces the rows. The active entry stays so, if it is among the new ones.
   *
   * @param {Answers} answers
   * @param {Describe | null} describe
   * @param {string} partialText
   */
  show(answers, describe, partialText) {
    const reached = this.active && identity(this.active);
    this.#rows = [];
    this.element.replaceChildren(...answers.flatMap(({ section, answer }) => {
      const suggestions = 'code' in answer ? [] : answer.suggestions;
      const nodes = suggestions.map((each) => this.#add(each, rowContent(each, section, describe), partialText));
      // The server puts complete matches first, so none follows one that lacks a word.
      const partial = suggestions.findIndex(({ missingWords }) => missingWords > 0);
      if (partial >= 0 && partialText) {
        nodes.splice(partial, 0, heading('divider', partialText));
      }
      return section.title && nodes.length
        ? element('div', { part: 'section', role: 'group', 'aria-label': section.title },
          heading('title', section.title), ...nodes)
        : nodes;
    }));
    this.element.hidden = !this.size;
    this.#input.setAttribute('aria-expanded', String(this.size > 0));
    this.activate(this.#rows.find(({ suggestion }) => identity(suggestion) === reached)?.suggestion);
  }

  /** @param {Suggestion | undefined} wanted */
  activate(wanted) {
    this.#active = this.#rows.find(({ suggestion }) => suggestion === wanted);
    for (const { suggestion, option } of this.#rows) {
      option.setAttribute('aria-selected', String(suggestion === wanted));
      option.part.toggle('active', suggestion === wanted);
    }
    assignAttribute(this.#input, 'aria-activedescendant', this.#active?.option.id ?? null);
  }

  /** @param {number} step 1 or -1 */
  move(step) {
    const from = this.#active ? this.#rows.indexOf(this.#active) : Math.min(-step, 0);
    const row = this.#rows.at((from + step) % this.size);
    this.activate(row?.suggestion);
    row?.option.scrollIntoView({ block: 'nearest' });
  }

  /**
   * @param {Suggestion} suggestion
   * @param {Node[]} content
   * @param {string} partialText
   */
  #add(suggestion, content, partialText) {
    const option = element('div', { id: `option-${this.size}`, role: 'option', part: 'option' }, ...content);
    if (suggestion.missingWords) {
      option.part.add('partial');
      option.setAttribute('aria-description', partialText);
    }
    option.addEventListener('click', () => this.#onClick(suggestion));
    this.#rows.push({ suggestion, option });
    return option;
  }
}
