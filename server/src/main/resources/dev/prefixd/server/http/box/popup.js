// The panel that holds the list. It floats in the browser's top layer, where no dialog or scrolling
// ancestor can clip it, and so has to be kept beside the input by hand.

import { assignAttribute, element } from './dom.js';

/** Pixels for the popup's margin and border, and to spare at the window's edge. */
const CLEARANCE = 12;

export class Popup {
  element = element('div', { id: 'popup', part: 'popup', hidden: '', tabindex: '-1' });

  #input;
  #floating = false;
  #frame = 0;

  /** Hides the popup while its input is scrolled out of sight. */
  #sight = new IntersectionObserver((changes) => {
    this.element.classList.toggle('unseen', !changes.at(-1)?.isIntersecting);
  });

  /** @param {HTMLInputElement} input */
  constructor(input) {
    this.#input = input;
    // Keeps the focus in the input, which would otherwise close the list under the pointer.
    this.element.addEventListener('mousedown', (event) => event.preventDefault());
  }

  /**
   * @param {boolean} visible
   * @param {boolean} inline whether it is in the flow of the page
   */
  show(visible, inline) {
    this.element.hidden = !visible;
    const floating = visible && !inline && this.element.isConnected;
    cancelAnimationFrame(this.#frame);
    if (floating !== this.#floating) {
      this.#floating = floating;
      // Removing the attribute also takes the element out of the top layer.
      assignAttribute(this.element, 'popover', floating ? 'manual' : null);
      this.element.classList.remove('unseen', 'above');
      if (floating) {
        // A browser without popovers still shows it, in its fixed position.
        this.element.showPopover?.();
        this.#sight.observe(this.#input);
      } else {
        this.#sight.disconnect();
      }
    }
    if (floating) {
      this.#place();
    }
  }

  /** Runs at each frame, since no event tells of all that can move the input. */
  #place() {
    const { top, bottom, left, width } = this.#input.getBoundingClientRect();
    const { style, classList } = this.element;
    // An ancestor's CSS zoom would scale these lengths a second time.
    const zoom = this.element.currentCSSZoom ?? 1;
    /** @type {(name: string, pixels: number) => void} */
    const set = (name, pixels) => style.setProperty(`--prefixd-own-${name}`, `${pixels / zoom}px`);
    Object.entries({ top, bottom, left, width }).forEach(([name, pixels]) => set(name, pixels));

    // A phone's keyboard covers a part of the window, which the visual viewport leaves out.
    const { offsetTop, height } = visualViewport ?? { offsetTop: 0, height: innerHeight };
    const above = top - offsetTop - CLEARANCE;
    const below = offsetTop + height - bottom - CLEARANCE;
    // It stays above once it is there, so that it does not jump as the list grows and shrinks.
    const upwards = above > below && (classList.contains('above') || this.element.scrollHeight * zoom > below);
    classList.toggle('above', upwards);
    set('room', upwards ? above : below);
    this.#frame = requestAnimationFrame(() => this.#place());
  }
}
