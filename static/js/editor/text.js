// Tools for the text in a control: placeholders, title case and special characters.

import { all, changed, make, one, takesText } from "../dom.js";
import { ask } from "../server.js";
import { announce, controlsIn, form, hiddenValue } from "./form.js";

/** @typedef {import("../dom.js").TextControl} TextControl */

const PLACEHOLDER = /\{\{\{.*?\}\}\}/gs;
const CHARACTERS =
  "áàâäãåāæçčćđéèêëēěğíìîïīıłñňóòôöõōøœřšśşßþúùûüūůýžźż" +
  "ÁÀÂÄÅÆÇČÉÈÊËÍÎŁÑÓÔÖØŒŠÚÜŽ¿¡«»“”‘’–—…§¶†©®™°′″±×÷½¼¾²³¢£€¥♭♯♮αβγδμπΩ";

/** The control that a toolbar button is meant for. @type {TextControl | null} */
let last = null;

/**
 * Replaces text as typing would, so that the browser's own undo can take it back.
 * @param {TextControl} control
 * @param {string} text
 */
function type(control, text) {
  control.focus();
  if (document.execCommand("insertText", false, text)) return;
  control.setRangeText(text, control.selectionStart ?? 0, control.selectionEnd ?? 0, "end");
  changed(control);
}

/**
 * Selects a control's first placeholder at or after a position.
 * @param {Element} control
 * @param {number} from
 * @returns {boolean} Whether there was one.
 */
export function selectPlaceholder(control, from) {
  if (!takesText(control)) return false;
  const found = [...control.value.matchAll(PLACEHOLDER)].find(({ index }) => index >= from);
  if (!found) return false;
  control.focus();
  control.setSelectionRange(found.index, found.index + found[0].length);
  return true;
}

/** Goes to the next placeholder in the form, starting again from the top after the last. */
export function nextPlaceholder() {
  const [controls, current] = [controlsIn(form), document.activeElement];
  if (takesText(current) && selectPlaceholder(current, current.selectionEnd ?? 0)) return;
  const after = controls.findIndex((control) => control === current) + 1;
  const inTurn = [...controls.slice(after), ...controls.slice(0, after)];
  if (!inTurn.some((control) => selectPlaceholder(control, 0))) announce("No placeholder is left.");
}

/** The server does it, so that it agrees with the rule about capitals. */
export async function titleCase() {
  const control = last;
  if (!control?.isConnected) return announce("Put the cursor in some text first.");
  const [before, hasSelection] = [control.value, control.selectionStart !== control.selectionEnd];
  const start = hasSelection ? (control.selectionStart ?? 0) : 0;
  const end = hasSelection ? (control.selectionEnd ?? 0) : before.length;
  const body = new URLSearchParams({
    _token: hiddenValue("_token"),
    text: before.slice(start, end),
  });
  /** @type {string | null} */
  const text = await ask("/title-case", body).catch(() => null);
  if (text === null) return announce("The server cannot be reached just now.");
  if (control.value !== before) return;
  control.setSelectionRange(start, end);
  type(control, text);
}

/** @type {HTMLDialogElement} */
const picker = one("#characters");
/** @type {[number | null, number | null]} */
let caret = [0, 0];

export function pickCharacter() {
  if (!last?.isConnected) return announce("Put the cursor where the character is to go first.");
  if (!all(".characters button", picker).length) {
    const buttons = [...CHARACTERS].map((sign) =>
      make("button", { value: sign, textContent: sign }),
    );
    one(".characters", picker).append(...buttons);
  }
  // Closing a dialog gives the focus back, but not always the caret.
  caret = [last.selectionStart, last.selectionEnd];
  picker.returnValue = "";
  picker.showModal();
}

export function startTextTools() {
  form.addEventListener("focusin", ({ target }) => {
    if (takesText(target)) last = target;
  });
  picker.addEventListener("close", () => {
    last?.setSelectionRange(...caret);
    if (last && picker.returnValue) type(last, picker.returnValue);
  });
  picker.addEventListener("keydown", ({ key, target }) => {
    const buttons = all(".characters button", picker);
    const across = buttons.filter(({ offsetTop }) => offsetTop === buttons[0].offsetTop).length;
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -across, ArrowDown: across }[key];
    if (step) buttons[buttons.findIndex((button) => button === target) + step]?.focus();
  });
}
