// The part of the box that behaves as an <input> does, in a form and under a framework.

import { assignAttribute, element } from './dom.js';
import { LABEL_ATTRIBUTES, Labels } from './labels.js';
import { adoptEarlyProperties, asBoolean, asText, reflect } from './properties.js';

// The methods that a subclass shares with this class, and that a page should not see.
export const INPUT = Symbol('input');
export const EDIT = Symbol('edit');
export const COMMIT = Symbol('commit');
export const SUBMIT = Symbol('submit');
export const ON_SET = Symbol('onSet');

/** The attributes that the inner input takes over, and its values when they are absent. */
const FORWARDED = {
  placeholder: null,
  required: null,
  readonly: null,
  maxlength: null,
  pattern: null,
  inputmode: null,
  'aria-invalid': null,
  autocapitalize: 'none',
  spellcheck: 'false',
  enterkeyhint: 'search',
};

/** In a form without a submit button, Enter submits only if one field is of these types. */
const TEXT_TYPES = ['text', 'search', 'tel', 'url', 'email', 'password', 'date', 'month', 'week',
  'time', 'datetime-local', 'number'];

export class TextControl extends HTMLElement {
  static formAssociated = true;
  static observedAttributes = [
    'value', 'entry-id', 'name', 'id-name', 'dir', ...Object.keys(FORWARDED), ...LABEL_ATTRIBUTES];

  #internals = this.attachInternals();
  #labels = new Labels(this, this.#internals);
  #input = element('input', { part: 'input', type: 'text', autocomplete: 'off' });
  #entryId = '';

  /** The state at the last `change` event, or as a script last set it. */
  #committed = '';

  constructor() {
    super();
    this.attachShadow({ mode: 'open', delegatesFocus: true }).append(this.#input);
    this.#input.addEventListener('input', () => this.#store(this.value, ''));
    this.#input.addEventListener('blur', () => this[COMMIT]());
    // An input has a `select` event of its own, for selected text.
    this.#input.addEventListener('select', (event) => event.stopPropagation());
  }

  connectedCallback() {
    adoptEarlyProperties(this);
    this.#publish();
    this.#labels.connect();
  }

  /**
   * @param {string} name
   * @param {string | null} _old
   * @param {string | null} value
   */
  attributeChangedCallback(name, _old, value) {
    if (name === 'value' && this.value !== (value ?? '')) {
      this.formResetCallback();
    } else if (name === 'entry-id') {
      this.entryId = value ?? '';
    } else if (LABEL_ATTRIBUTES.includes(name)) {
      this.#labels.update();
    }
    this.#publish();
  }

  formResetCallback() {
    this.#set(this.defaultValue, this.getAttribute('entry-id') ?? '');
  }

  /** @param {boolean} disabled */
  formDisabledCallback(disabled) {
    this.#input.disabled = disabled;
    this.#publish();
  }

  /** @param {string} state */
  formStateRestoreCallback(state) {
    const [text = '', ...id] = state.split('\n');
    this.#set(text, id.join('\n'));
  }

  /** @returns {string} */
  get value() {
    return this.#input.value;
  }

  /**
   * A framework sets the text that it has just read, which must disturb nothing.
   *
   * @param {unknown} value
   */
  set value(value) {
    const text = String(value ?? '');
    if (text !== this.value) {
      this.#set(text, '');
    }
  }

  /** @returns {string} the id of the chosen entry, until the text changes */
  get entryId() {
    return this.#entryId;
  }

  /** @param {unknown} id */
  set entryId(id) {
    if (String(id ?? '') !== this.#entryId) {
      this.#store(this.value, String(id ?? ''));
      this.#committed = this.#state;
    }
  }

  get defaultValue() { return this.getAttribute('value') ?? ''; }
  set defaultValue(text) { this.setAttribute('value', text ?? ''); }

  /** @returns {HTMLFormElement | null} */
  get form() { return this.#internals.form; }

  /** @param {string | null | undefined} id React passes the attribute to the property. */
  set form(id) { assignAttribute(this, 'form', id ?? null); }

  get labels() { return this.#internals.labels; }
  get validity() { return this.#internals.validity; }
  get validationMessage() { return this.#internals.validationMessage; }
  get willValidate() { return this.#internals.willValidate; }
  get selectionStart() { return this.#input.selectionStart; }
  set selectionStart(position) { this.#input.selectionStart = position; }
  get selectionEnd() { return this.#input.selectionEnd; }
  set selectionEnd(position) { this.#input.selectionEnd = position; }

  checkValidity() { return this.#internals.checkValidity(); }
  reportValidity() { return this.#internals.reportValidity(); }
  select() { this.#input.select(); }

  /** @param {Parameters<HTMLInputElement['setSelectionRange']>} range */
  setSelectionRange(...range) { this.#input.setSelectionRange(...range); }

  /** @param {string} message */
  setCustomValidity(message) {
    this.#input.setCustomValidity(message);
    this.#publish();
  }

  get [INPUT]() {
    return this.#input;
  }

  /** Called when a script or the browser, and not the user, has replaced the text. */
  [ON_SET]() {}

  /**
   * Replaces the text on the user's behalf.
   *
   * @param {string} text
   * @param {string} entryId
   */
  [EDIT](text, entryId) {
    this.#store(text, entryId);
    this.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
  }

  /** Ends an edit. */
  [COMMIT]() {
    if (this.#committed !== this.#state) {
      this.#committed = this.#state;
      this.dispatchEvent(new Event('change', { bubbles: true }));
    }
  }

  /** Does what Enter does in an input, which HTML calls implicit submission. */
  [SUBMIT]() {
    const { form } = this;
    if (!form) {
      return;
    }
    // The form's own list of elements leaves out image buttons.
    const root = /** @type {ParentNode & Node} */ (form.getRootNode());
    const controls = [...root.querySelectorAll(/** @type {'input'} */ (`button, input, ${this.localName}`))]
      .filter((control) => control.form === form);
    const button = controls.find(({ type }) => type === 'submit' || type === 'image');
    const fields = controls.filter((each) => each instanceof TextControl || TEXT_TYPES.includes(each.type));
    if (button) {
      button.click();
    } else if (fields.length === 1) {
      form.requestSubmit();
    }
  }

  /** What the browser keeps for the Back button. An input's text has no line break. */
  get #state() {
    return this.#entryId ? `${this.value}\n${this.#entryId}` : this.value;
  }

  /**
   * @param {string} text
   * @param {string} entryId
   */
  #set(text, entryId) {
    this.#store(text, entryId);
    this.#committed = this.#state;
    this[ON_SET]();
  }

  /**
   * @param {string} text
   * @param {string} entryId
   */
  #store(text, entryId) {
    // Even the same text would end an input method's composition.
    if (text !== this.value) {
      this.#input.value = text;
    }
    this.#entryId = entryId;
    this.#publish();
  }

  /** Brings the inner input, and what the form sees, up to date. */
  #publish() {
    const input = this.#input;
    for (const [name, absent] of Object.entries(FORWARDED)) {
      assignAttribute(input, name, this.getAttribute(name) ?? absent);
    }
    // Without a letter to go by, "auto" would mean left to right, whatever the page's direction.
    assignAttribute(input, 'dir', !/^(ltr|rtl)$/.test(this.dir) && /\p{L}/u.test(this.value) ? 'auto' : null);
    this.#internals.setFormValue(this.#formValue(), this.#state);
    this.#internals.setValidity(input.willValidate ? input.validity : {}, input.validationMessage, input);
  }

  #formValue() {
    const name = this.getAttribute('name');
    const idName = this.getAttribute('id-name');
    if (!idName) {
      return this.value;
    }
    const values = new FormData();
    if (name) {
      values.append(name, this.value);
    }
    values.append(idName, this.#entryId);
    return values;
  }
}

reflect(TextControl, asText, ['name', 'id-name', 'label', 'placeholder', 'pattern', 'maxLength']);
reflect(TextControl, asBoolean, ['disabled', 'readOnly', 'required']);
