// The form's comforts. Without them every button still works, by posting the form.

import { all, closest, one } from "../dom.js";
import { acceptDrops, send } from "../upload.js";
import { reloadViewer } from "../viewer.js";
import { watchPresence } from "./presence.js";
import { address, announce, focusRow, form, hiddenValue } from "./form.js";
import { startKeeping } from "./draft.js";
import { listKeys, startKeys } from "./keys.js";
import { startChecking, takeOffer } from "./live.js";
import { addMapButtons } from "./map.js";
import { add, followQualifier, move, pasteLines, remove, undoRemove } from "./rows.js";
import { pickCharacter, startTextTools, titleCase } from "./text.js";

const PLACE = `place ${form.dataset.record}`;

/** @type {Record<string, () => unknown>} */
const TOOLS = {
  undo: undoRemove,
  "title-case": titleCase,
  characters: pickCharacter,
  keys: listKeys,
};

/** @param {MouseEvent} event */
function pressButton(event) {
  /** @type {HTMLButtonElement | null} */
  const button = closest(event.target, "button[name=_action]");
  if (!button) return;
  const [verb] = button.value.split(" ");
  const [field, row] = [closest(button, ".field"), closest(button, ".row")];
  if (verb === "add" && field) focusRow(add(field) ?? field);
  else if (verb === "remove" && row) remove(row);
  else if ((verb === "up" || verb === "down") && row) move(row, verb === "up");
  else if (button.matches(".offer")) takeOffer(button);
  else return;
  event.preventDefault();
}

/**
 * A link to a row or a field puts the cursor there.
 * @param {MouseEvent} event
 */
function followLink(event) {
  const id = closest(event.target, "a[href^='#']")?.getAttribute("href")?.slice(1);
  const target = closest(document.getElementById(id ?? ""), ".row, .field");
  if (!target) return;
  event.preventDefault();
  closest(target, "details")?.setAttribute("open", "");
  target.scrollIntoView({ block: "center" });
  const row = target.matches(".row") ? target : target.querySelector(".row");
  if (row) focusRow(row);
  else all(".add", target)[0]?.focus();
}

/** After Save the page comes back as it was left. */
function keepPlace() {
  const kept = sessionStorage.getItem(PLACE);
  sessionStorage.removeItem(PLACE);
  const notice = document.querySelector("[data-notice]")?.textContent;
  if (kept && notice) {
    const { top, field, position } = JSON.parse(kept);
    const row = all(".row", document.getElementById(field) ?? form)[position];
    if (row) focusRow(row);
    if (top > 0) scrollTo(0, top);
  }
  if (notice) one("#save-state").textContent = notice;
  form.addEventListener("submit", () => {
    const [field, row] = [".field", ".row"].map((kind) => closest(document.activeElement, kind));
    const position = field && row ? all(".row", field).indexOf(row) : -1;
    sessionStorage.setItem(PLACE, JSON.stringify({ top: scrollY, field: field?.id, position }));
  });
}

/** @param {FileList} files */
async function attach(files) {
  if (hiddenValue("_revision") === "0")
    return announce("Save the record first, then drop its files.");
  const body = new FormData();
  body.set("_token", hiddenValue("_token"));
  [...files].forEach((file) => body.append("file", file));
  try {
    await send(`${address}/files`, body, (percent) =>
      announce(`Uploading: ${Math.round(percent)}%`),
    );
    announce("Uploaded.");
    await reloadViewer(one("[data-viewer-slot]"), `${address}/viewer`);
  } catch (error) {
    announce(/** @type {Error} */ (error).message);
  }
}

form.addEventListener("click", pressButton);
form.addEventListener("paste", pasteLines);
form.addEventListener("input", (event) => {
  const row = closest(event.target, ".qualifier") && closest(event.target, ".row");
  if (row && !(event instanceof InputEvent)) followQualifier(row);
});
document.addEventListener("click", followLink);
one(".toolbar").addEventListener("click", (event) => {
  TOOLS[closest(event.target, "[data-tool]")?.dataset.tool ?? ""]?.();
});
one(".toolbar").hidden = false;

acceptDrops(form, attach);
addMapButtons(form);
keepPlace();
watchPresence();
startChecking();
startKeeping();
startKeys();
startTextTools();
