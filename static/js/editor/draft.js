// Never losing what was typed: a copy in the browser at once, and a draft on the server soon after.

import { all, contentOf, one } from "../dom.js";
import { Refusal, ask } from "../server.js";
import { forgetSavedCopy, keepCopy, markSent } from "./copy.js";
import { address, form, hiddenValue, whenPaused } from "./form.js";

const PAUSE_MS = 1000;
const AT_MOST_MS = 5000;
const RETRY_MS = 5000;

const formId = hiddenValue("_form");
/** The keys of this record's copies start so. Each open form has one of its own. */
const recordKey = `copy ${form.dataset.account} ${form.dataset.record}`;
const key = `${recordKey} ${formId}`;
/** Tells the record's other tabs whose draft this one has adopted. */
const tabs = new BroadcastChannel(recordKey);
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

/**
 * This page's address, asking for one form's draft.
 * @param {string} id
 */
function addressOfDraft(id) {
  const own = new URL(location.href);
  own.searchParams.set("draft", id);
  own.hash = "";
  return own;
}

/** @param {unknown} error */
function causeOf(error) {
  const status = error instanceof Refusal ? error.status : 0;
  if (status === 401 || status === 403) return "Your session has ended; Save lets you sign in";
  if (status === 404) return "The record has been discarded or moved";
  return "The server cannot be reached";
}

async function keepOnServer() {
  if (isKept || isLeaving) return;
  const typed = content();
  const hasCopy = keepCopy(key, typed);
  try {
    const { duplicates } = await send(typed);
    one("#duplicates").innerHTML = duplicates;
    // A reload then brings back this tab's text, and not another's.
    history.replaceState(null, "", addressOfDraft(formId));
    if (typed !== content()) return;
    isKept = true;
    keepCopy(key, null);
    report("Not saved yet, but kept safe");
  } catch (error) {
    const cause = causeOf(error);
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
  const keys = Object.keys(localStorage).filter((own) => own.startsWith(recordKey));
  if (!keys.length) return;
  form.inert = true;
  try {
    for (const own of keys) {
      const copy = localStorage.getItem(own);
      if (copy) await send(copy);
      keepCopy(own, null);
    }
    location.replace(addressOfDraft(keys[0].slice(recordKey.length).trim()));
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

/** An adopted draft is dropped in time, so a form that is still open keeps its own anew. */
function guardAgainstAdoption() {
  const adopted = form.querySelector("[name=_adopted]")?.getAttribute("value");
  if (adopted) tabs.postMessage(adopted.split(" ")[0]);
  tabs.addEventListener("message", ({ data }) => {
    if (data === formId && !isLeaving) touch();
  });
}

export function startKeeping() {
  recover();
  guardAgainstAdoption();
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
