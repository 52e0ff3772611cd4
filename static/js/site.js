// Comforts that any page may have. Every page works without them.

import "./combobox.js";
import "./upload.js";
import { all, closest, contentOf, one, takesText } from "./dom.js";
import { forgetSavedCopy } from "./editor/copy.js";
import { startViewer } from "./viewer.js";

const REFRESH_MS = 1000;

document.addEventListener("submit", (event) => {
  const question = closest(event.target, "[data-confirm]")?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

// A choice that decides what else a form offers fetches the form again.
document.addEventListener("change", (event) => {
  /** @type {HTMLSelectElement | null} */
  const select = closest(event.target, "[data-reloads]");
  if (!select?.form) return;
  const asked = contentOf(select.form);
  const stale = all(`[data-follows="${select.name}"]`).map((other) => other.getAttribute("name"));
  for (const name of ["_token", "_back", ...stale]) asked.delete(name ?? "");
  sessionStorage.setItem("focus", select.name);
  location.assign(`${location.pathname}?${asked}`);
});

function restoreFocus() {
  const name = sessionStorage.getItem("focus");
  sessionStorage.removeItem("focus");
  if (name) document.getElementsByName(name)[0]?.focus();
}

/** Draws the page again for as long as it shows work under way. */
async function refreshWhileBusy() {
  while (document.querySelector("[data-refreshes]")) {
    await new Promise((resolve) => setTimeout(resolve, REFRESH_MS));
    const response = await fetch(location.href).catch(() => null);
    if (!response?.ok) continue;
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
    const progress = fresh.querySelector("#job[data-refreshes]");
    if (progress) {
      // The buttons stay, so that Cancel does not slip from under the pointer.
      for (const part of ["h2", "progress", ".figures"]) {
        one(`#job ${part}`).replaceWith(one(part, progress));
      }
      if (all("#job button").length !== all("button", progress).length) {
        one("#job form").replaceWith(one("form", progress));
      }
    } else if (!fresh.querySelector("[data-refreshes]") && !takesText(document.activeElement)) {
      location.reload();
      return;
    }
  }
}

/** @param {HTMLElement} form */
function startSelection(form) {
  /** @type {HTMLInputElement} */
  const everything = one("[data-ticks-all]", form);
  /** @type {HTMLInputElement[]} */
  const boxes = all("[name=id]", form);
  const summary = one("[data-selected]", form);
  const withoutTicks = summary.textContent;
  closest(everything, "label")?.removeAttribute("hidden");
  form.addEventListener("change", (event) => {
    if (event.target === everything) boxes.forEach((box) => (box.checked = everything.checked));
    const ticked = boxes.filter((box) => box.checked).length;
    summary.textContent = ticked ? `With the ${ticked} ticked:` : withoutTicks;
  });
}

/** @param {HTMLElement} element */
function startOneKeyShortcuts(element) {
  const toggle = /** @type {HTMLInputElement} */ (element);
  toggle.checked = localStorage.getItem("one-key") !== "off";
  toggle.addEventListener("change", () => {
    localStorage.setItem("one-key", toggle.checked ? "on" : "off");
  });
  document.addEventListener("keydown", (event) => {
    const typedIn = closest(event.target, "textarea, select, input:not([type=checkbox])");
    const hasControl = event.ctrlKey || event.metaKey;
    if (typedIn && hasControl && event.key === "Enter") {
      all(`[data-needs="${typedIn.getAttribute("name")}"]`)[0]?.click();
    }
    if (typedIn || hasControl || event.altKey || event.repeat || !toggle.checked) return;
    const button = all("[data-key]").find(({ dataset }) => dataset.key === event.key.toLowerCase());
    if (!button) return;
    event.preventDefault();
    const needed = document.getElementsByName(button.dataset.needs ?? "")[0];
    if (takesText(needed) && !needed.value.trim()) needed.focus();
    else button.click();
  });
}

restoreFocus();
forgetSavedCopy();
refreshWhileBusy();
all("[data-selection]").forEach(startSelection);
all("[data-keys-switch]").forEach(startOneKeyShortcuts);
all("[data-viewer-slot]").forEach(startViewer);
if (matchMedia("(width < 60rem)").matches) {
  all("[data-folds-when-narrow]").forEach((details) => details.removeAttribute("open"));
}
