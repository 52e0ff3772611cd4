// Suggestions for any input with data-suggest, as the ARIA combobox pattern has them.
// One list serves the whole page, so a form with a thousand rows pays nothing for it.

import { all, changed, closest, make, one } from "./dom.js";
import { ask } from "./server.js";

/**
 * @typedef {object} Offer
 * @property {string} value What the record stores.
 * @property {string} label
 * @property {string} hint
 * @property {string | null} kind For a name, its agent type.
 * @property {number} narrower How many terms are below it in a tree.
 */

const PAUSE_MS = 90;
const LEVEL = " - ";
/** The inputs whose value is meant to be one of the offers. */
const FROM_A_LIST = ".lookup, [data-offers-labels]";

const list = make("ul", { id: "suggestions", className: "listbox", hidden: true, tabIndex: -1 });
list.setAttribute("role", "listbox");
list.setAttribute("aria-label", "Suggestions");
one("main").append(list);

/** @type {HTMLInputElement | null} */
let input = null;
/** @type {Offer[]} */
let offers = [];
let active = -1;
/** Rises with every keystroke and every closing, so that a late answer is known as such. */
let generation = 0;

function close() {
  generation += 1;
  list.hidden = true;
  input?.setAttribute("aria-expanded", "false");
  input?.removeAttribute("aria-activedescendant");
}

/** @param {number} index */
function activate(index) {
  active = index;
  all("li", list).forEach((option, at) => option.setAttribute("aria-selected", `${at === index}`));
  const option = list.children[index];
  if (option) input?.setAttribute("aria-activedescendant", option.id);
  else input?.removeAttribute("aria-activedescendant");
  option?.scrollIntoView({ block: "nearest" });
}

/**
 * @param {Offer} offer
 * @param {number} index
 */
function optionFor(offer, index) {
  const option = make("li", { id: `suggestion-${index}` });
  const hint = make("small", {
    textContent: offer.narrower ? `${offer.narrower} below ›` : offer.hint,
  });
  hint.toggleAttribute("data-descends", offer.narrower > 0);
  option.setAttribute("role", "option");
  option.append(make("span", { textContent: offer.label }), hint);
  return option;
}

/**
 * @param {HTMLInputElement} control
 * @param {string} typed
 */
async function suggest(control, typed) {
  const mine = ++generation;
  await new Promise((resolve) => setTimeout(resolve, typed ? PAUSE_MS : 0));
  if (mine !== generation) return;
  const tree = closest(control, ".tree") ? "&tree" : "";
  const address = `${control.dataset.suggest}${tree}&q=${encodeURIComponent(typed.slice(0, 200))}`;
  /** @type {Offer[]} */
  const found = await ask(address).catch(() => []);
  if (mine !== generation || document.activeElement !== control) return;
  if (!found.length) return close();

  offers = found;
  list.replaceChildren(...offers.map(optionFor));
  const box = control.getBoundingClientRect();
  list.style.top = `${box.bottom + scrollY}px`;
  list.style.minWidth = `${box.width}px`;
  list.hidden = false;
  list.style.left = `${Math.max(0, Math.min(box.left, innerWidth - list.offsetWidth - 20))}px`;
  list.scrollTop = 0;
  control.setAttribute("aria-expanded", "true");
  // Free text is never replaced unasked. In a list of terms, the best match is ready to take.
  activate(control.matches(FROM_A_LIST) && typed && (!tree || typed.endsWith(LEVEL)) ? 0 : -1);
}

/**
 * @param {HTMLInputElement} control
 * @param {Offer} offer
 */
function choose(control, offer) {
  control.value = control.matches("[data-offers-labels]") ? offer.label : offer.value;
  if (control.matches(".lookup")) {
    /** @type {HTMLInputElement[]} */
    const [code, shown] = all("[type=hidden]", control.parentElement ?? control);
    code.value = offer.value;
    shown.value = control.value = offer.label;
  }
  /** @type {HTMLSelectElement | null | undefined} */
  const type = closest(control, ".row")?.querySelector(".agent-type select");
  if (type && offer.kind) type.value = offer.kind;
  changed(control);
  close();
}

/**
 * @param {HTMLInputElement} control
 * @param {Offer} offer
 */
function descend(control, offer) {
  choose(control, offer);
  suggest(control, offer.label + LEVEL);
}

/**
 * A term that is already chosen does not narrow the list.
 * @param {HTMLInputElement} control
 */
function open(control) {
  const shown = control.previousElementSibling;
  const isChosen = shown instanceof HTMLInputElement && shown.value === control.value;
  suggest(control, isChosen ? "" : control.value);
}

/**
 * @param {HTMLInputElement} control
 * @param {string} key
 * @returns {boolean} Whether the key was used up.
 */
function press(control, key) {
  const offer = list.hidden ? undefined : offers[active];
  if (key === "ArrowDown" && list.hidden) open(control);
  else if (list.hidden) return false;
  else if (key === "ArrowDown") activate((active + 1) % offers.length);
  else if (key === "ArrowUp") activate((active <= 0 ? offers.length : active) - 1);
  else if (key === "Escape") close();
  else if (key === "ArrowRight" && offer?.narrower) descend(control, offer);
  else {
    if (offer && (key === "Enter" || key === "Tab")) choose(control, offer);
    return key === "Enter" && offer !== undefined;
  }
  return true;
}

document.addEventListener("focusin", (event) => {
  close();
  input = closest(event.target, "input[data-suggest]");
  input?.setAttribute("role", "combobox");
  input?.setAttribute("aria-autocomplete", "list");
  input?.setAttribute("aria-controls", list.id);
  input?.setAttribute("aria-expanded", "false");
});
document.addEventListener("focusout", close);
// A phone's keyboard changes only the height, and must not close the list.
matchMedia("(width < 60rem)").addEventListener("change", close);
document.addEventListener("input", (event) => {
  if (input && event.target === input && event instanceof InputEvent) {
    // The highlighted term was for what was typed before, so Enter must not take it now.
    activate(-1);
    suggest(input, input.value);
  }
});
document.addEventListener("click", (event) => {
  if (input?.matches(FROM_A_LIST) && event.target === input && list.hidden) open(input);
});
document.addEventListener(
  "keydown",
  (event) => {
    const isPlain = !(event.altKey || event.ctrlKey || event.metaKey || event.isComposing);
    if (input && event.target === input && isPlain && press(input, event.key)) {
      event.preventDefault();
      event.stopPropagation();
    }
  },
  { capture: true },
);
// The input keeps the focus.
list.addEventListener("mousedown", (event) => event.preventDefault());
list.addEventListener("click", (event) => {
  const offer =
    offers[all("li", list).findIndex((option) => option === closest(event.target, "li"))];
  if (input && offer) (closest(event.target, "[data-descends]") ? descend : choose)(input, offer);
});
