// Names the input for a screen reader. The page's labels point at the element around the input, and
// such references do not cross into a shadow tree, so their text is copied.

import { assignAttribute } from './dom.js';

export const LABEL_ATTRIBUTES = [
  'id', 'label', 'aria-label', 'aria-labelledby', 'aria-describedby', 'placeholder', 'title'];

export class Labels {
  #host;
  #internals;
  #observer = new MutationObserver(() => this.update());

  /**
   * @param {HTMLElement} host
   * @param {ElementInternals} internals
   */
  constructor(host, internals) {
    this.#host = host;
    this.#internals = internals;
    host.addEventListener('focus', () => this.update());
  }

  /** A label that follows the box has yet to be parsed or rendered when the box is connected. */
  connect() {
    this.update();
    setTimeout(() => this.update());
    if (document.readyState === 'loading') {
      document.addEventListener('DOMContentLoaded', () => this.update(), { once: true });
    }
  }

  update() {
    this.#observer.disconnect();
    const host = this.#host;
    const name = host.getAttribute('label')
      || this.#follow(this.#referenced('aria-labelledby'))
      || host.getAttribute('aria-label')
      || this.#follow([...this.#internals.labels])
      || host.title || host.getAttribute('placeholder') || 'Search';
    const description = this.#follow(this.#referenced('aria-describedby'));
    for (const part of host.shadowRoot?.querySelectorAll('input, [role=listbox]') ?? []) {
      assignAttribute(part, 'aria-label', name);
      assignAttribute(part, 'aria-description', (part.matches('input') && description) || null);
    }
  }

  /** @param {string} attribute a list of ids */
  #referenced(attribute) {
    const root = /** @type {ParentNode & Node} */ (this.#host.getRootNode());
    const ids = this.#host.getAttribute(attribute)?.match(/\S+/g) ?? [];
    return ids.flatMap((id) => root.querySelector(`#${CSS.escape(id)}`) ?? []);
  }

  /**
   * Returns the text of some elements, and watches it for changes.
   *
   * @param {Node[]} sources
   */
  #follow(sources) {
    for (const source of sources) {
      this.#observer.observe(source, { subtree: true, childList: true, characterData: true });
    }
    return sources.map((source) => source.textContent).join(' ').trim();
  }
}
