// Findings while typing. An answer is used only if nothing has been typed since it was asked for.

import { all, changed, closest, contentOf, one } from "../dom.js";
import { Refusal, ask } from "../server.js";
import { address, announce, focusRow, form, steadily, whenPaused } from "./form.js";
import { addMapButtons } from "./map.js";

/**
 * @typedef {object} Findings
 * @property {Record<string, string>} notes HTML, by the id of a row or a field.
 * @property {string} progress
 * @property {Record<string, string>} fields HTML of the fields that an action changed.
 * @property {string | null} notice
 */

const PAUSE_MS = 350;
/** What each place shows, so that unchanged notes are left alone. @type {WeakMap<Element, string>} */
const shown = new WeakMap();
let edits = 0;
let isPointerDown = false;

/**
 * @param {Element} place
 * @param {string} html
 * @returns {boolean} Whether that changed anything.
 */
function fill(place, html) {
  if ((shown.get(place) ?? place.innerHTML) === html) return false;
  const wanted = Object.assign(document.createElement("div"), { innerHTML: html });
  shown.set(place, html);
  if (wanted.innerHTML.trim() === place.innerHTML.trim()) return false;
  place.replaceChildren(...wanted.childNodes);
  return true;
}

/**
 * Lifts a row's notes out of the flow, keeping the room that they had.
 * @param {HTMLElement} notes
 */
function float(notes) {
  if (notes.matches(".floating")) return;
  notes.parentElement?.style.setProperty("--reserved", `${notes.offsetHeight}px`);
  notes.classList.add("floating");
}

/** Lets notes take their room again, once the cataloger has gone on to another row. */
function settle() {
  if (isPointerDown) return;
  const left = all(".notes.floating").filter(
    (notes) => !notes.parentElement?.matches(":focus-within"),
  );
  steadily(() => left.forEach((notes) => notes.classList.remove("floating")));
}

/** @param {Findings} findings */
function show({ notes, progress }) {
  const current = closest(document.activeElement, ".row");
  for (const place of all(".sheet .notes")) {
    const row = closest(place, ".row");
    if (row && row === current) float(place);
    if (!fill(place, notes[place.id.replace("notes-", "")] ?? "") || !row) continue;
    const faulty = all(".error", place).map(({ dataset }) => dataset.control ?? "");
    for (const control of all(".values [aria-describedby]", row)) {
      const [name] = (control.getAttribute("name") ?? "").split(":");
      const hasError = faulty.some((ending) => name.endsWith(ending));
      control.setAttribute("aria-invalid", `${hasError}`);
    }
    if (row === current || row === announcedRow) announceFinding(row, place);
  }
  fill(one("#progress"), progress);
}

/**
 * The row whose finding the toolbar shows, so that it does not outlast the finding.
 * @type {Element | null}
 */
let announcedRow = null;
let announcedText = "";

/**
 * @param {Element} row
 * @param {Element} notes
 */
function announceFinding(row, notes) {
  const finding = notes.querySelector(".error, .warning")?.textContent ?? "";
  const isStale = row === announcedRow && one("#announcer").textContent === announcedText;
  if (!row.contains(document.activeElement) && !isStale) return;
  announcedRow = row;
  announcedText = finding.replace(/\s*Why\?\s*$/, "");
  announce(announcedText);
}

export async function check() {
  const asked = edits;
  try {
    /** @type {Findings} */
    const findings = await ask(`${address}/check`, contentOf(form));
    // Redrawing under a pressed button would lose the click.
    if (asked === edits && isPointerDown) checkSoon();
    else if (asked === edits) steadily(() => show(findings));
  } catch (error) {
    if (error instanceof Refusal && error.status === 413) announce(error.message);
  }
}
const checkSoon = whenPaused(check, PAUSE_MS);

/**
 * Has the server apply a fix, or take up another offer, and draws the fields that it changed.
 * @param {HTMLButtonElement} button
 */
export async function takeOffer(button) {
  const [asked, body] = [edits, contentOf(form)];
  const [field, row] = [closest(button, ".field"), closest(button, ".row")];
  const position = field && row ? all(".row", field).indexOf(row) : 0;
  body.set("_action", button.value);
  try {
    /** @type {Findings} */
    const findings = await ask(`${address}/check`, body);
    if (asked !== edits)
      return announce(findings.notice ?? "You typed on, so the fix was not applied.");
    for (const [id, html] of Object.entries(findings.fields)) {
      const old = document.getElementById(id);
      if (old) old.outerHTML = html;
    }
    show(findings);
    addMapButtons(form);
    const rows = all(".row", document.getElementById(field?.id ?? "") ?? form);
    if (field && rows.length) focusRow(rows[Math.min(position, rows.length - 1)]);
    else one(".panel .primary").focus();
    announce(findings.notice ?? "Fixed. Save to keep it.");
    changed(form);
  } catch (error) {
    announce(error instanceof Refusal ? error.message : "The server cannot be reached just now.");
    check();
  }
}

export function startChecking() {
  form.addEventListener("input", () => {
    edits += 1;
    checkSoon();
  });
  form.addEventListener("focusin", settle);
  addEventListener("pointerdown", () => (isPointerDown = true));
  for (const end of ["pointerup", "pointercancel", "change"]) {
    addEventListener(end, () => {
      isPointerDown = false;
      setTimeout(settle);
    });
  }
}
