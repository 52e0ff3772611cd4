// Small typed wrappers around the DOM.

/**
 * The first match, which must exist.
 * @template {Element} [T=HTMLElement]
 * @param {string} selector
 * @param {ParentNode} [within]
 * @returns {T}
 */
export function one(selector, within = document) {
  const found = within.querySelector(selector);
  if (!found) throw new Error(`The page has no ${selector}`);
  return /** @type {T} */ (found);
}

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} selector
 * @param {ParentNode} [within]
 * @returns {T[]}
 */
export function all(selector, within = document) {
  return /** @type {T[]} */ ([...within.querySelectorAll(selector)]);
}

/**
 * @template {Element} [T=HTMLElement]
 * @param {EventTarget | null} from
 * @param {string} selector
 * @returns {T | null}
 */
export function closest(from, selector) {
  return from instanceof Element ? /** @type {T | null} */ (from.closest(selector)) : null;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}) {
  return Object.assign(document.createElement(tag), properties);
}

/** @typedef {HTMLInputElement | HTMLTextAreaElement} TextControl */

/**
 * @param {EventTarget | null} element
 * @returns {element is TextControl}
 */
export function takesText(element) {
  return (
    element instanceof HTMLTextAreaElement ||
    (element instanceof HTMLInputElement && ["text", "search"].includes(element.type))
  );
}

/**
 * Tells listeners that a script has changed a control.
 * @param {Element} control
 */
export function changed(control) {
  control.dispatchEvent(new Event("input", { bubbles: true }));
}

/**
 * What a form would send.
 * @param {HTMLFormElement} form
 * @returns {URLSearchParams}
 */
export function contentOf(form) {
  const pairs = [...new FormData(form)].map(([name, value]) => [name, String(value)]);
  return new URLSearchParams(pairs);
}
