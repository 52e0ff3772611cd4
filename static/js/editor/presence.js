// Keeping up with other people: who else has the record open, and changes to pick lists.

import { closest, make, one } from "../dom.js";
import { ask } from "../server.js";
import { address, form, hiddenValue } from "./form.js";

const BEAT_MS = 10000;
const OTHER = "\u0001other";

async function beat() {
  const body = new URLSearchParams({
    _token: hiddenValue("_token"),
    since: hiddenValue("_revision"),
  });
  /** @type {{ others: string[], is_edited: boolean } | null} */
  const answer = await ask(`${address}/presence`, body).catch(() => null);
  if (!answer) return;
  const names = new Intl.ListFormat("en").format(answer.others);
  const news = [
    names && `Also open with ${names}.`,
    answer.is_edited && "Someone has saved a change since you opened it.",
  ].filter(Boolean);
  const banner = one("#presence");
  banner.hidden = !news.length;
  banner.textContent = `${news.join(" ")} Saves are merged field by field.`;
}

/**
 * Brings a pick list up to date. The term that is chosen stays, whatever has become of it.
 * @param {HTMLSelectElement} select
 */
async function refreshTerms(select) {
  if (select.options[select.length - 1].value !== OTHER)
    select.add(new Option("Another term…", OTHER));
  /** @type {import("../combobox.js").Offer[] | null} */
  const terms = await ask(select.dataset.terms ?? "").catch(() => null);
  if (!terms) return;
  const [blank, ...rest] = [...select.options];
  const [other, chosen] = [rest.pop(), select.value];
  const kept = rest.filter(
    ({ value }) => value === chosen && terms.every((term) => term.value !== value),
  );
  const wanted = [...terms.map(({ label, value }) => new Option(label, value)), ...kept];
  /** @param {HTMLOptionElement[]} options */
  const listed = (options) => options.map(({ value, text }) => `${value} ${text}`).join();
  if (listed(wanted) === listed(rest) || !other) return;
  select.replaceChildren(blank, ...wanted, other);
  select.value = chosen;
}

/**
 * Lets a term that the list lacks be typed, so that it can be proposed.
 * @param {HTMLSelectElement} select
 */
function typeInstead(select) {
  const input = make("input", { name: select.name, ariaLabel: select.ariaLabel });
  input.placeholder = "Type it, then propose it";
  input.dataset.suggest = select.dataset.terms;
  input.setAttribute("aria-describedby", select.getAttribute("aria-describedby") ?? "");
  select.replaceWith(input);
  input.focus();
}

export function watchPresence() {
  form.addEventListener("focusin", (event) => {
    /** @type {HTMLSelectElement | null} */
    const select = closest(event.target, "select[data-terms]");
    if (select) refreshTerms(select);
  });
  form.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLSelectElement && target.value === OTHER) typeInstead(target);
  });
  if (hiddenValue("_revision") === "0") return;
  beat();
  setInterval(beat, BEAT_MS);
  addEventListener("focus", beat);
  addEventListener("pagehide", () => {
    const body = new URLSearchParams({ _token: hiddenValue("_token"), leaving: "" });
    navigator.sendBeacon(`${address}/presence`, body);
  });
}
