/* global allot, document, DOMPoint */
const LAYERS = /** @type {const} */ (["streets", "parcels"]);
const map = /** @type {SVGGElement} */ (document.querySelector("svg > g"));
const message = /** @type {HTMLOutputElement} */ (document.querySelector("output"));
const undo = /** @type {HTMLButtonElement} */ (document.querySelector("button"));

// Streets are GeoJSON in metres. The city joins them where they cross.
const lines = [
  "0,0 0,90 0,180 10,270",
  "170,0 180,90 175,180 190,270",
  "360,0 350,90 365,180 355,270",
  "540,0 540,90 530,180 540,270",
  "0,0 540,0",
  "0,90 540,90",
  "0,180 530,180",
  "10,270 540,270",
];
const coordinates = lines.map((line) => line.split(" ").map((at) => at.split(",").map(Number)));
const city = new allot.City(
  { type: "MultiLineString", coordinates },
  { style: "skeleton", area_max: 1200 },
);

/** @param {"streets" | "parcels"} layer @param {number} id */
function draw(layer, id) {
  let path = /** @type {Element | null} */ (document.getElementById(`${layer}-${id}`));
  if (!path) {
    path = document.createElementNS("http://www.w3.org/2000/svg", "path");
    path.id = `${layer}-${id}`;
    document.getElementById(layer)?.append(path);
  }
  if (layer === "streets") {
    const { geometry, properties } = city.get(layer, id);
    path.setAttribute("d", `M${geometry.coordinates.join(" ")}`);
    path.setAttribute("stroke-width", String(properties.width));
    path.setAttribute("tabindex", "0");
  } else {
    const { geometry, properties } = city.get(layer, id);
    path.setAttribute("d", geometry.coordinates.map((ring) => `M${ring.join(" ")}Z`).join(""));
    path.setAttribute("fill", `hsl(${25 + (properties.seed % 90)} 48% 80%)`);
  }
}

/** Makes an edit, and redraws only what it changed. @param {() => void} work */
function edit(work) {
  try {
    const before = city.revision;
    work();
    for (const layer of city.revision === before ? [] : LAYERS) {
      const { made, changed, retired } = city.changes(layer);
      for (const id of retired) document.getElementById(`${layer}-${id}`)?.remove();
      for (const id of [...made, ...changed]) draw(layer, id);
    }
    message.value = `${city.ids("parcels").length} parcels`;
  } catch (error) {
    if (!(error instanceof allot.AllotError)) throw error;
    message.value = error.message; // The city is as it was.
  }
  undo.disabled = city.undoCount === 0;
}

/** @param {PointerEvent} event */
const placeOf = (event) =>
  new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM()?.inverse());
/** @param {Event} event */
const streetOf = ({ target }) => Number(/** @type {Element} */ (target).id.split("-")[1]);

/** @type {{ streets: number, start: DOMPoint, move: (work: () => void) => void } | undefined} */
let drag;
map.addEventListener("pointerdown", (event) => {
  drag = { streets: streetOf(event), start: placeOf(event), move: city.drag() };
  map.setPointerCapture(event.pointerId);
});
map.addEventListener("pointermove", (event) => {
  if (!drag) return;
  const [{ streets, start, move }, { x, y }] = [drag, placeOf(event)];
  edit(() => move(() => city.transform({ shift: [x - start.x, y - start.y] }, { streets })));
});
map.addEventListener("lostpointercapture", () => (drag = undefined));

map.addEventListener("keydown", (event) => {
  const steps = { ArrowLeft: [-5, 0], ArrowRight: [5, 0], ArrowUp: [0, 5], ArrowDown: [0, -5] };
  const shift = new Map(Object.entries(steps)).get(event.key);
  if (shift) edit(() => city.transform({ shift }, { streets: streetOf(event) }));
});
undo.addEventListener("click", () => edit(() => city.undo()));

edit(() => LAYERS.forEach((layer) => city.ids(layer).forEach((id) => draw(layer, id))));
