// Gives attributes their properties, which scripts and frameworks set in their place.

import { assignAttribute } from './dom.js';

/** @typedef {(attribute: string) => PropertyDescriptor & ThisType<Element>} Reflection */

/** @type {Reflection} */
export const asText = (attribute) => ({
  get() {
    return this.getAttribute(attribute) ?? '';
  },
  set(value) {
    assignAttribute(this, attribute, value === null || value === undefined ? null : String(value));
  },
});

/** @type {Reflection} */
export const asBoolean = (attribute) => ({
  get() {
    return this.hasAttribute(attribute);
  },
  set(value) {
    this.toggleAttribute(attribute, Boolean(value));
  },
});

/**
 * A boolean that the empty string also turns on, since React passes `fuzzy=""` to the property.
 *
 * @type {Reflection}
 */
export const asSwitch = (attribute) => ({
  ...asBoolean(attribute),
  set(value) {
    this.toggleAttribute(attribute, value === '' || Boolean(value));
  },
});

/**
 * Each property goes by its attribute's name too. Vue looks it up as the template spells it, and
 * would otherwise turn `:all-words="false"` into an attribute that is present.
 *
 * @param {typeof HTMLElement} type
 * @param {Reflection} reflection
 * @param {string[]} attributes such as "min-length" or "readOnly"
 */
export function reflect(type, reflection, attributes) {
  for (const attribute of attributes) {
    const camelCase = attribute.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    for (const name of new Set([camelCase, attribute.toLowerCase()])) {
      Object.defineProperty(
        type.prototype, name, { ...reflection(attribute.toLowerCase()), configurable: true });
    }
  }
}

/**
 * A page may have set properties before this script ran, and so hidden their accessors.
 *
 * @param {HTMLElement} target
 */
export function adoptEarlyProperties(target) {
  for (const [name, value] of Object.entries(target)) {
    if (name in Object.getPrototypeOf(target)) {
      Reflect.deleteProperty(target, name);
      Reflect.set(target, name, value);
    }
  }
}
