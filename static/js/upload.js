// Dropping files, and sending them with a progress bar.

import { all, one } from "./dom.js";

/**
 * Only XMLHttpRequest reports how far an upload has got.
 * @param {string} address
 * @param {FormData} body
 * @param {(percent: number) => void} onProgress
 * @returns {Promise<XMLHttpRequest>}
 */
export function send(address, body, onProgress) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", address);
    request.setRequestHeader("Accept", "application/json");
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) => onProgress((loaded / total) * 100);
    request.onload = () => {
      if (request.status < 400) resolve(request);
      else reject(new Error(request.response?.detail ?? request.statusText));
    };
    request.onerror = () => {
      reject(
        new Error("The upload broke off, and nothing was kept. Is the file within the limit?"),
      );
    };
    request.send(body);
  });
}

/**
 * @param {HTMLElement} zone
 * @param {(files: FileList) => void} onDrop
 */
export function acceptDrops(zone, onDrop) {
  zone.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    zone.classList.add("dragged-over");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("dragged-over"));
  zone.addEventListener("drop", (event) => {
    zone.classList.remove("dragged-over");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    onDrop(event.dataTransfer.files);
  });
}

/** @param {HTMLFormElement} form */
function start(form) {
  /** @type {HTMLInputElement} */
  const chooser = one("[type=file]", form);
  /** @type {HTMLProgressElement} */
  const progress = one("progress", form);
  const failure = one("[role=alert]", form);
  const sendIfEager = () => form.dataset.upload === "at once" && form.requestSubmit();

  chooser.addEventListener("change", sendIfEager);
  acceptDrops(one(".dropzone", form), (files) => {
    chooser.files = files;
    sendIfEager();
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (!progress.hidden) return;
    [progress.hidden, failure.hidden] = [false, true];
    try {
      const answer = await send(form.action, new FormData(form), (done) => (progress.value = done));
      location.assign(answer.responseURL);
    } catch (error) {
      failure.textContent = /** @type {Error} */ (error).message;
      [progress.hidden, failure.hidden] = [true, false];
    }
  });
}

/** @type {HTMLFormElement[]} */ (all("form[data-upload]")).forEach(start);
