// Never losing what was typed: a copy in the browser at once, and a draft on the server soon after.

import { all, contentOf, one } from "../dom.js";
import { Refusal, ask } from "../server.js";
import { forgetSavedCopy, keepCopy, markSent } from "./copy.js";
import { address, form, hiddenValue, whenPaused } from "./desk.js";

const PAUSE_MS = 1000;
const AT_MOST_MS = 5000;
const RETRY_MS = 5000;

const key = `copy ${form.dataset.account} ${form.dataset.record}`;
let isKept = true;
let isLeaving = false;
/** Drafts are sent one after another, so that an older one never lands last. */
let queue = Promise.resolve();

/** @param {string} message */
function report(message) {
  one("#save-state").textContent = message;
}

function content() {
  const typed = contentOf(form);
  typed.delete("_token");
  return typed.toString();
}

/**
 * @param {string} typed
 * @returns {Promise<{ duplicates: string }>}
 */
function send(typed) {
  return ask(`${address}/draft`, new URLSearchParams(`_token=${hiddenValue("_token")}&${typed}`));
}

async function keepOnServer() {
  if (isKept || isLeaving) return;
  const typed = content();
  const hasCopy = keepCopy(key, typed);
  try {
    const { duplicates } = await send(typed);
    one("#duplicates").innerHTML = duplicates;
    if (typed !== content()) return;
    isKept = true;
    keepCopy(key, null);
    report("Not saved yet, but kept safe");
  } catch (error) {
    const hasEnded = error instanceof Refusal && [401, 403].includes(error.status);
    const cause = hasEnded
      ? "Your session has ended; Save lets you sign in"
      : "The server cannot be reached";
    report(
      hasCopy ? `${cause}. Your work is kept in this browser.` : `${cause}. Keep this page open.`,
    );
    setTimeout(keepSoon, RETRY_MS);
  }
}
const keepSoon = whenPaused(() => (queue = queue.then(keepOnServer)), PAUSE_MS, AT_MOST_MS);
const copySoon = whenPaused(() => isKept || isLeaving || keepCopy(key, content()), 150, 1000);

/** A copy that is still here never reached the server. It becomes the draft, which the page shows. */
async function recover() {
  forgetSavedCopy();
  const copy = localStorage.getItem(key);
  if (!copy) return;
  form.inert = true;
  try {
    await send(copy);
    keepCopy(key, null);
    location.replace(location.href.split("#")[0]);
  } catch {
    form.inert = false;
    report("This browser has unsaved work on this record. Reload to get it back.");
  }
}

function touch() {
  isKept = false;
  report("Not saved yet");
  copySoon();
  keepSoon();
}

export function startKeeping() {
  recover();
  if (form.hasAttribute("data-unsaved") && !document.querySelector("[data-discards-draft]"))
    touch();
  form.addEventListener("input", touch);
  form.addEventListener("submit", () => {
    if (!isKept) keepCopy(key, content());
    isLeaving = true;
    markSent(key);
  });
  for (const discarding of all("[data-discards-draft]")) {
    discarding.addEventListener("submit", () => {
      isLeaving = true;
      keepCopy(key, null);
    });
  }
  addEventListener("beforeunload", (event) => {
    if (!isKept && !isLeaving && !keepCopy(key, content())) event.preventDefault();
  });
  // The page is still here after Back, or after a save that never left.
  form.addEventListener("input", () => (isLeaving = false));
  addEventListener("online", keepSoon);
}
