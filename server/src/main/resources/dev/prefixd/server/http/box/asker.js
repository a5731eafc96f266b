// Sends the box's queries, and knows whether the answer on show is to the one that was asked last.

import { suggest } from './api.js';

/** @import {Access, Failure, Results} from './api.js' */
/** @import {Section} from './sections.js' */

/**
 * @typedef {{access: Access, sections: Section[]}} Question
 * @typedef {{section: Section, answer: Results | Failure}[]} Answers
 */

/** A sign of waiting that came sooner would flash at every keystroke. */
const SLOW_MILLIS = 200;
const RETRY_MILLIS = [1000, 2000, 4000, 8000, 16_000];
const PASSING_FAILURES = ['resource_exhausted', 'unavailable', 'deadline_exceeded'];

export class Asker {
  #onAnswers;
  #onSlow;

  // Questions are numbered, and an answer is shown only if it is newer than the one on show. They
  // are not aborted, since that would close the connection that the next keystroke needs.
  #asked = 0;
  #shown = 0;

  /** @type {Question | null} */
  #question = null;
  #askedJson = '';
  #shownJson = '';

  #slow = false;
  #slowTimer = 0;
  #retryTimer = 0;

  /**
   * @param {(answers: Answers, retried: boolean) => void} onAnswers
   * @param {() => void} onSlow
   */
  constructor(onAnswers, onSlow) {
    this.#onAnswers = onAnswers;
    this.#onSlow = onSlow;
  }

  /** The last question, or null since `stop`. */
  get question() {
    return this.#question;
  }

  /** Whether the answer on show, if there is one, is to another question than the last. */
  get stale() {
    return this.#shownJson !== this.#askedJson;
  }

  /** Whether it has been stale for long enough to say so. */
  get slow() {
    return this.#slow;
  }

  /** @param {Question} question */
  isNew(question) {
    return JSON.stringify(question) !== this.#askedJson;
  }

  /**
   * @param {Question} question
   * @param {number} [retries] how many times it has been asked again already
   */
  async ask(question, retries = 0) {
    const number = ++this.#asked;
    const json = JSON.stringify(question);
    this.#question = question;
    this.#askedJson = json;
    clearTimeout(this.#retryTimer);
    this.#watchTheWait();

    // All sections are shown at once, so that no row moves under the pointer.
    const answers = await Promise.all(question.sections.map(async (section) => (
      { section, answer: await suggest(question.access, section.request) })));
    if (number <= this.#shown) {
      return;
    }
    this.#shown = number;
    this.#shownJson = json;
    this.#clearSlowTimer();
    this.#watchTheWait();
    const delay = RETRY_MILLIS[retries];
    const mayPass = answers.some(({ answer }) => 'code' in answer && PASSING_FAILURES.includes(answer.code));
    if (mayPass && delay && number === this.#asked) {
      // At random, so that the visitors who were refused together do not come back together.
      this.#retryTimer = setTimeout(() => this.ask(question, retries + 1), delay * (0.5 + Math.random()));
    }
    this.#onAnswers(answers, retries > 0);
  }

  /** Drops the answers that are on their way. */
  stop() {
    this.#shown = this.#asked;
    this.#question = null;
    this.#askedJson = '';
    this.#shownJson = '';
    clearTimeout(this.#retryTimer);
    this.#watchTheWait();
  }

  #watchTheWait() {
    if (this.stale) {
      this.#slowTimer ||= setTimeout(() => {
        this.#slow = true;
        this.#onSlow();
      }, SLOW_MILLIS);
    } else {
      this.#slow = false;
      this.#clearSlowTimer();
    }
  }

  #clearSlowTimer() {
    clearTimeout(this.#slowTimer);
    this.#slowTimer = 0;
  }
}
