// Paging, zooming, panning and rotating a record's files.

import { all, closest, one } from "./dom.js";
import { ask } from "./server.js";

const ZOOM_STEP = 1.5;
const PAN_STEP = 40;
const PREVIEW_WAIT_MS = 1500;
const UNMOVED = { zoom: 1, turns: 0, x: 0, y: 0 };
/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/**
 * Fetches the viewer again, as when files have been added.
 * @param {HTMLElement} slot
 * @param {string} source
 */
export async function reloadViewer(slot, source) {
  /** @type {string | null} */
  const html = await ask(source).catch(() => null);
  if (html === null) return;
  slot.innerHTML = html;
  startViewer(slot);
}

/** @param {HTMLElement} slot */
export function startViewer(slot) {
  const [viewer] = all(".viewer", slot);
  if (!viewer) return;
  const figures = all("figure", viewer);
  let [position, view] = [0, { ...UNMOVED }];

  function draw() {
    figures.forEach((figure, at) => (figure.hidden = at !== position));
    for (const label of all("[data-position]", viewer)) {
      label.textContent = `${position + 1} of ${figures.length}`;
    }
    const image = figures[position].querySelector("img");
    all("[data-do=in], [data-do=out], [data-do=rotate]", viewer).forEach(
      (tool) => (tool.hidden = !image),
    );
    if (!image) return;
    const { zoom, turns, x, y } = view;
    image.style.transform = `translate(${x}px, ${y}px) rotate(${turns * 90}deg) scale(${zoom * fit(image, turns)})`;
  }

  /** @param {number} step */
  function turnPage(step) {
    position = (position + step + figures.length) % figures.length;
    view = { ...UNMOVED };
  }

  /** @param {number} factor */
  function zoomBy(factor) {
    const zoom = Math.min(Math.max(view.zoom * factor, 1), 16);
    const kept = zoom === 1 ? 0 : zoom / view.zoom;
    view = { ...view, zoom, x: view.x * kept, y: view.y * kept };
  }

  /** @type {Record<string, (button: HTMLElement) => void>} */
  const tools = {
    previous: () => turnPage(-1),
    next: () => turnPage(1),
    in: () => zoomBy(ZOOM_STEP),
    out: () => zoomBy(1 / ZOOM_STEP),
    rotate: () => (view.turns += 1),
    widen: (button) => button.setAttribute("aria-pressed", `${viewer.classList.toggle("wide")}`),
  };
  viewer.addEventListener("click", (event) => {
    const button = closest(event.target, "[data-do]");
    if (button) tools[button.dataset.do ?? ""](button);
    draw();
  });
  viewer.addEventListener("pointermove", (event) => {
    if (event.buttons !== 1 || !closest(event.target, ".stage")) return;
    [view.x, view.y] = [view.x + event.movementX, view.y + event.movementY];
    draw();
  });
  viewer.addEventListener("keydown", (event) => {
    const arrow = closest(event.target, ".stage") && ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    [view.x, view.y] = [view.x + arrow[0] * PAN_STEP, view.y + arrow[1] * PAN_STEP];
    draw();
  });

  one(".viewer-tools", viewer).hidden = false;
  draw();
  if (viewer.hasAttribute("data-waiting")) {
    setTimeout(() => reloadViewer(slot, viewer.dataset.source ?? ""), PREVIEW_WAIT_MS);
  }
}

/**
 * The scale at which an image that lies on its side still fits its frame.
 * @param {HTMLImageElement} image
 * @param {number} turns
 */
function fit({ naturalWidth, naturalHeight, clientWidth, clientHeight }, turns) {
  if (turns % 2 === 0 || !naturalWidth) return 1;
  const upright = Math.min(clientWidth / naturalWidth, clientHeight / naturalHeight);
  return Math.min(clientWidth / naturalHeight, clientHeight / naturalWidth) / upright;
}
