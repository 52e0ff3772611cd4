// What the editor's modules share.

import { all, one } from "../dom.js";

/** @type {HTMLFormElement} */
export const form = one("#editor");
export const address = `/records/${form.dataset.record}`;

const CONTROLS = ":is(input:not([type=hidden]), select, textarea)";

/** @param {string} name */
export function hiddenValue(name) {
  return /** @type {HTMLInputElement} */ (one(`[name=${name}]`, form)).value;
}

/**
 * Says something in the toolbar, and to screen readers.
 * @param {string} message
 */
export function announce(message) {
  one("#announcer").textContent = message;
}

/**
 * The controls in a row, a field or the whole sheet that can take the focus.
 * @param {ParentNode} within
 */
export function controlsIn(within) {
  const controls = all(`.control ${CONTROLS}`, within);
  return controls.filter((control) => !control.matches("[type=radio]:not(:checked)"));
}

/**
 * Focuses a row's value, or its qualifier if that is still to be chosen.
 * @param {Element} row
 */
export function focusRow(row) {
  const controls = /** @type {HTMLInputElement[]} */ (controlsIn(row));
  controls.find((control) => !control.closest(".qualifier") || !control.value)?.focus();
}

/**
 * Changes the page without the control that is being worked in moving on the screen.
 * @param {() => void} change
 */
export function steadily(change) {
  const anchor = document.activeElement?.closest(".sheet *");
  const before = anchor?.getBoundingClientRect().top ?? 0;
  change();
  if (anchor?.isConnected) scrollBy(0, anchor.getBoundingClientRect().top - before);
}

/**
 * Runs `task` once the calls have paused, or after `atMost` if they go on.
 * @param {() => void} task
 * @param {number} pause
 * @param {number} [atMost]
 */
export function whenPaused(task, pause, atMost = Infinity) {
  let [timer, since] = [0, 0];
  return () => {
    since ||= Date.now();
    clearTimeout(timer);
    const run = () => {
      since = 0;
      task();
    };
    timer = window.setTimeout(run, Math.min(pause, since + atMost - Date.now()));
  };
}
