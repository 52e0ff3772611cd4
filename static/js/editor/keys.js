// The keyboard. templates/editor/keys.html lists what each key does.

import { all, closest, one, takesText } from "../dom.js";
import { announce, controlsIn, focusRow, form } from "./form.js";
import { add, move, remove, undoRemove } from "./rows.js";
import { nextPlaceholder, pickCharacter, selectPlaceholder, titleCase } from "./text.js";

/** @param {string} action */
function submit(action) {
  const [button] = all(`.panel [name=_action][value=${action}]`);
  form.requestSubmit(button ?? one(".panel [value=save]"));
}

export function listKeys() {
  /** @type {HTMLDialogElement} */ (one("#keys")).showModal();
}

/**
 * Goes to the next or previous entry. A field with none is a stop too, at its Add button.
 * @param {number} step
 */
function jump(step) {
  const stops = all(".row, .field:not(:has(.row)) .add", form).filter((stop) =>
    stop.checkVisibility(),
  );
  const here = closest(document.activeElement, ".row, .field");
  const at = stops.findLastIndex((stop) => here?.contains(stop));
  const stop = stops[at < 0 ? 0 : at + step];
  if (stop?.matches(".row")) focusRow(stop);
  else stop?.focus();
}

function addBelow() {
  const field = closest(document.activeElement, ".field");
  const row = field && add(field, closest(document.activeElement, ".row") ?? undefined);
  if (row) focusRow(row);
  else if (field) announce("This field takes one entry only.");
}

function toggleHelp() {
  const help = closest(document.activeElement, ".field")?.querySelector("details");
  if (!help) return listKeys();
  help.open = !help.open;
  announce(help.open ? "The field's help is open above it." : "");
}

/** @param {(row: HTMLElement) => void} action */
function inRow(action) {
  return () => {
    const row = closest(document.activeElement, ".row");
    if (row) action(row);
  };
}

/** @type {Record<string, (() => unknown) | undefined>} */
const KEYS = {
  "Ctrl+S": () => submit("save"),
  "Ctrl+Enter": () => submit("next"),
  "Ctrl+ArrowDown": () => jump(1),
  "Ctrl+ArrowUp": () => jump(-1),
  "Ctrl+/": listKeys,
  "Alt+Enter": addBelow,
  "Alt+Delete": inRow(remove),
  "Alt+Z": undoRemove,
  "Alt+T": titleCase,
  "Alt+C": pickCharacter,
  "Alt+Shift+ArrowUp": inRow((row) => move(row, true)),
  "Alt+Shift+ArrowDown": inRow((row) => move(row, false)),
  F1: toggleHelp,
  F2: nextPlaceholder,
};

/** @param {KeyboardEvent} event */
function nameOf({ ctrlKey, metaKey, altKey, shiftKey, key }) {
  const held = [(ctrlKey || metaKey) && "Ctrl", altKey && "Alt", shiftKey && "Shift"];
  return [...held, key.length === 1 ? key.toUpperCase() : key].filter(Boolean).join("+");
}

/**
 * The keys that depend on where they are pressed.
 * @param {KeyboardEvent} event
 * @returns {boolean} Whether the key was used up.
 */
function pressInPlace(event) {
  const [name, control] = [nameOf(event), event.target];
  if (event.key === "?" && !takesText(control)) {
    listKeys();
    return true;
  }
  if (name === "Tab" && takesText(control)) {
    const isAllSelected =
      control.selectionStart === 0 && control.selectionEnd === control.value.length;
    const isOnePlaceholder = /^\{\{\{[^}]*\}\}\}$/.test(control.value);
    const from = isAllSelected && !isOnePlaceholder ? 0 : (control.selectionEnd ?? 0);
    return selectPlaceholder(control, from);
  }
  if (name !== "Enter" || !(control instanceof HTMLInputElement)) return false;
  if (control.name === "_template") {
    form.requestSubmit(one("[value=template]", form));
    return true;
  }
  const controls = controlsIn(form);
  if (controls.includes(control)) controls[controls.indexOf(control) + 1]?.focus();
  return controls.includes(control);
}

export function startKeys() {
  document.addEventListener("keydown", (event) => {
    if (event.isComposing || !event.key || document.querySelector("dialog[open]")) return;
    const action = KEYS[nameOf(event)];
    if (action || pressInPlace(event)) event.preventDefault();
    action?.();
  });
}
