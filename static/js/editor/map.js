// Picking a point or a box on a map. Leaflet is fetched only when the map is first opened.

import { all, changed, make, one } from "../dom.js";

/** @type {HTMLDialogElement} */
const dialog = one("#map");
const status = one("[role=status]", dialog);
/** @type {HTMLButtonElement} */
const useButton = one("[value=use]", dialog);

/** @type {Promise<unknown> | null} */
let loading = null;

/** @param {HTMLElement} element */
function load(element) {
  return new Promise((resolve, reject) => {
    element.addEventListener("load", resolve);
    element.addEventListener("error", reject);
    document.head.append(element);
  });
}

function loadLeaflet() {
  const { script, scriptIntegrity, style, styleIntegrity } = dialog.dataset;
  const crossOrigin = "anonymous";
  loading ??= Promise.all([
    load(make("link", { rel: "stylesheet", href: style, integrity: styleIntegrity, crossOrigin })),
    load(make("script", { src: script, integrity: scriptIntegrity, crossOrigin })),
  ]);
  return loading;
}

/**
 * The corners or the point that a value names, if it is in the stored form.
 * @param {string} text
 * @returns {L.LatLng[]}
 */
function pointsIn(text) {
  /** @param {string} name */
  const number = (name) => Number(new RegExp(`\\b${name}=(-?[\\d.]+)`).exec(text)?.[1]);
  const pairs = [
    ["north", "east"],
    ["northlimit", "eastlimit"],
    ["southlimit", "westlimit"],
  ].map((names) => names.map(number));
  return pairs
    .filter((pair) => pair.every(Number.isFinite))
    .map(([north, east]) => L.latLng(north, east));
}

/** @param {L.LatLng[]} points */
function written(points) {
  const bounds = L.latLngBounds(points);
  const [north, east, south, west] = [bounds.getNorthEast(), bounds.getSouthWest()]
    .flatMap((corner) => [corner.lat, corner.wrap().lng])
    .map((degrees) => Number(degrees.toFixed(5)));
  return points.length === 1
    ? `north=${north}; east=${east};`
    : `northlimit=${north}; eastlimit=${east}; southlimit=${south}; westlimit=${west};`;
}

/**
 * @param {HTMLInputElement} input
 * @param {number} needed How many clicks it takes: one for a point, two for a box.
 */
function pick(input, needed) {
  const map = L.map(one(".map", dialog)).setView([32, -98], 4);
  const attribution = make("span", { textContent: dialog.dataset.credit }).innerHTML;
  const tiles = L.tileLayer(dialog.dataset.tiles ?? "", { attribution, maxZoom: 19 }).addTo(map);
  const marks = L.layerGroup().addTo(map);
  const prompt = needed === 1 ? "Click the place" : "Click two opposite corners";
  let points = pointsIn(input.value).slice(0, needed);

  function draw() {
    marks.clearLayers();
    points.forEach((point) => L.circleMarker(point, { radius: 6 }).addTo(marks));
    if (points.length === 2) L.rectangle(L.latLngBounds(points)).addTo(marks);
    useButton.disabled = points.length !== needed;
    status.textContent = useButton.disabled
      ? `${prompt}, or move with the arrow keys and press Enter for the center.`
      : written(points);
  }

  /** @param {L.LatLng} point */
  function mark(point) {
    points = points.length === needed ? [point] : [...points, point];
    draw();
  }

  map.on("click", ({ latlng }) => mark(latlng));
  map.on("keypress", ({ originalEvent }) => originalEvent.key === "Enter" && mark(map.getCenter()));
  tiles.once("tileerror", () => status.append(" The map's tiles cannot be loaded."));
  if (points.length) map.fitBounds(L.latLngBounds(points), { maxZoom: 12, animate: false });
  map.getContainer().focus();
  draw();

  const finish = () => {
    if (dialog.returnValue === "use") {
      input.value = written(points);
      changed(input);
    }
    map.remove();
    input.focus();
  };
  dialog.addEventListener("close", finish, { once: true });
}

/** @param {HTMLElement} control */
async function open(control) {
  dialog.returnValue = "";
  useButton.disabled = true;
  status.textContent = "Loading the map…";
  dialog.showModal();
  try {
    await loadLeaflet();
  } catch {
    loading = null;
    status.textContent =
      "The map cannot be loaded; there may be no network. You can still type coordinates, such as 33.21, -97.15.";
    return;
  }
  if (dialog.open) pick(one("input, textarea", control), control.matches(".box") ? 2 : 1);
}

/** @param {ParentNode} within */
export function addMapButtons(within) {
  for (const control of all(".control:is(.point, .box):not(:has(button))", within)) {
    const button = make("button", { type: "button", textContent: "Map" });
    button.addEventListener("click", () => open(control));
    control.append(button);
  }
}
