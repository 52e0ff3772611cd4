// The browser's own copy of a form, kept until the server has it.

const SENT = "sent-copy";

/**
 * Storage may be full or turned off. The server's draft is still kept then.
 * @param {string} key
 * @param {string | null} content Null forgets it.
 * @returns {boolean} Whether that worked.
 */
export function keepCopy(key, content) {
  try {
    if (content === null) localStorage.removeItem(key);
    else localStorage.setItem(key, content);
    return true;
  } catch {
    return false;
  }
}

/**
 * Notes that the form is on its way to be saved.
 * @param {string} key
 */
export function markSent(key) {
  sessionStorage.setItem(SENT, key);
}

/** If the page after a save confirms it, or holds the form itself, the copy has done its job. */
export function forgetSavedCopy() {
  const key = sessionStorage.getItem(SENT);
  if (key && document.querySelector("[data-notice], #refusal, #editor[data-unsaved]"))
    keepCopy(key, null);
  sessionStorage.removeItem(SENT);
}
