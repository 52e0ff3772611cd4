// Adding, removing and moving entries without a trip to the server.

import { all, changed, closest, make, one, takesText } from "../dom.js";
import { announce, controlsIn, focusRow, form } from "./form.js";
import { addMapButtons } from "./map.js";

/** @type {{ row: HTMLElement, field: string, position: number }[]} */
const removed = [];
const undoButton = one("[data-tool=undo]");
let keys = Date.now();

/**
 * A stencil's content, with a row's key in its names and ids.
 * @param {HTMLTemplateElement} stencil
 * @param {string} key
 */
function stamp(stencil, key) {
  const copy = /** @type {DocumentFragment} */ (stencil.content.cloneNode(true));
  for (const element of all("*", copy)) {
    for (const attribute of element.attributes) {
      attribute.value = attribute.value.replace(/\.KEY\b/, `.${key}`);
    }
  }
  return copy;
}

/**
 * @param {Element} row
 * @returns {HTMLInputElement | HTMLSelectElement | undefined} What holds the qualifier's code.
 */
function qualifierOf(row) {
  return /** @type {HTMLInputElement[]} */ (all("[name$='.qualifier']", row))[0];
}

/**
 * Gives a row the value control that its qualifier calls for, keeping what it says.
 * @param {HTMLElement} row
 */
export function followQualifier(row) {
  /** @type {HTMLTemplateElement[]} */
  const variants = all("template[data-qualifier]", closest(row, ".field") ?? row);
  const named = (code = "") => variants.find(({ dataset }) => dataset.qualifier === code);
  const variant = named(qualifierOf(row)?.value) ?? named();
  const [old] = all(".values .control", row);
  if (!variant || all(".values .control:not(.tag)", row).length !== 1) return;

  const [before] = /** @type {HTMLInputElement[]} */ (controlsIn(old.parentElement ?? old));
  const fresh = one(".control", stamp(variant, row.id.split(".")[1]));
  /** @type {HTMLInputElement | HTMLSelectElement} */
  let control = one("select, textarea, input:not([type=hidden])", fresh);
  const text =
    before instanceof HTMLSelectElement && before.value
      ? before.selectedOptions[0].text
      : before.value;
  if (control instanceof HTMLSelectElement && text) {
    const options = [...control.options];
    const match = options.find((option) => option.value === text || option.text === text);
    if (!match) control.add(new Option(text, text));
    control.value = match?.value ?? text;
  } else {
    if (text.includes("\n") && control instanceof HTMLInputElement) control = asLines(control);
    control.value = text;
  }
  control.setAttribute("aria-describedby", `notes-${row.id}`);
  old.replaceWith(fresh);
  addMapButtons(row);
}

/**
 * A one-line control would drop line breaks.
 * @param {HTMLInputElement} input
 */
function asLines(input) {
  const lines = make("textarea", { name: input.name, ariaLabel: input.ariaLabel });
  input.replaceWith(lines);
  return /** @type {HTMLInputElement} */ (/** @type {unknown} */ (lines));
}

/**
 * Adds a row at the end of a field, or below a row, whose qualifier it takes if that may repeat.
 * @param {Element} field
 * @param {Element} [above]
 * @returns {HTMLElement | null} Null, if the field takes only one entry.
 */
export function add(field, above) {
  /** @type {HTMLTemplateElement | null} */
  const stencil = field.querySelector("template[data-row]");
  if (!stencil) return null;
  const row = one(".row", stamp(stencil, `${++keys}`));
  if (above) above.after(row);
  else one(".rows", field).append(row);
  if (above && stencil.dataset.row !== "new qualifier") {
    const [from, to] = [above, row].map((own) => all(".qualifier [name]", own));
    to.forEach((control, at) => {
      if (from.length === to.length)
        Object.assign(control, { value: Reflect.get(from[at], "value") });
    });
    followQualifier(row);
  }
  return row;
}

/** @param {HTMLElement} row */
export function remove(row) {
  const field = closest(row, ".field");
  if (!field || !row.querySelector(".row-actions")) return;
  const neighbour = row.nextElementSibling ?? row.previousElementSibling;
  removed.push({ row, field: field.id, position: all(".row", field).indexOf(row) });
  row.remove();
  if (neighbour) focusRow(neighbour);
  else all(".add", field)[0]?.focus();
  undoButton.hidden = false;
  announce("The entry was removed. Alt+Z brings it back.");
  changed(form);
}

export function undoRemove() {
  const last = removed.pop();
  const field = last && document.getElementById(last.field);
  if (!last || !field) return;
  // A fix may have drawn the field again since, and given this row's key to another.
  const [oldId, newId] = [last.row.id, `${last.row.id.split(".")[0]}.${++keys}`];
  for (const element of [last.row, ...all("*", last.row)]) {
    for (const name of ["id", "name", "aria-describedby"].filter((name) =>
      element.hasAttribute(name),
    )) {
      element.setAttribute(name, element.getAttribute(name)?.replace(oldId, newId) ?? "");
    }
  }
  const rows = one(".rows", field);
  rows.insertBefore(last.row, rows.children[last.position] ?? null);
  focusRow(last.row);
  undoButton.hidden = !removed.length;
  announce("The entry is back.");
  changed(form);
}

/**
 * The neighbour is what moves, so that the row keeps its focus and its caret.
 * @param {HTMLElement} row
 * @param {boolean} isUpward
 */
export function move(row, isUpward) {
  const neighbour = isUpward ? row.previousElementSibling : row.nextElementSibling;
  if (!neighbour) return;
  if (isUpward) row.after(neighbour);
  else row.before(neighbour);
  // At either end the button that was pressed is hidden.
  const isAtEnd = !(isUpward ? row.previousElementSibling : row.nextElementSibling);
  if (isAtEnd && closest(document.activeElement, ".row-actions")) focusRow(row);
  announce(`Moved to position ${all(".row", row.parentElement ?? row).indexOf(row) + 1}.`);
  changed(form);
}

/**
 * Several lines pasted into a one-line control become several entries.
 * @param {ClipboardEvent} event
 */
export function pasteLines(event) {
  const [control, field] = [event.target, closest(event.target, ".field")];
  const pasted = event.clipboardData?.getData("text/plain") ?? "";
  const lines = pasted
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean);
  let row = closest(control, ".row");
  const isOneLine = control instanceof HTMLInputElement && closest(control, ".values");
  if (!isOneLine || !row || !field?.querySelector("template[data-row]") || lines.length < 2) return;

  event.preventDefault();
  const position = controlsIn(row).indexOf(control);
  control.setRangeText(lines[0], control.selectionStart ?? 0, control.selectionEnd ?? 0, "end");
  for (const line of lines.slice(1)) {
    row = add(field, row) ?? row;
    const twin = controlsIn(row)[position];
    if (takesText(twin)) twin.value = line;
  }
  const last = controlsIn(row)[position];
  last.focus();
  if (takesText(last)) last.setSelectionRange(last.value.length, last.value.length);
  announce(`${lines.length} entries were pasted.`);
  changed(form);
}
