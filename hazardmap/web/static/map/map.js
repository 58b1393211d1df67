// The map itself: its view, which the address keeps, and layers that follow that view.
import { h, latest } from "../core/dom.js";
import { say, state } from "../core/state.js";

export const map = L.map("map", {
  zoomControl: false,
  minZoom: 2,
  maxZoom: 19,
  preferCanvas: true,
  maxBounds: [
    [-75, -170],
    [60, 20],
  ],
});

L.control
  .zoom({ position: "topright", zoomInTitle: say("Zoom in", "Acercar"), zoomOutTitle: say("Zoom out", "Alejar") })
  .addTo(map);
L.control.scale({ imperial: false }).addTo(map);

const OSM_COPYRIGHT = "https://www.openstreetmap.org/copyright";
export const osmCredit = () =>
  h(
    "a",
    { href: OSM_COPYRIGHT, target: "_blank", rel: "noopener" },
    say("© OpenStreetMap contributors", "© colaboradores de OpenStreetMap"),
  );
// The bundled boundaries come in part from OpenStreetMap, so its credit stands with or without the streets.
map.attributionControl.setPrefix("Leaflet").addAttribution(`${osmCredit().outerHTML}, geoBoundaries, GeoNames, GEM`);

const instructions = say(
  "Map. Move with the arrows; Enter looks up its centre.",
  "Mapa. Muévalo con las flechas; Enter consulta su centro.",
);
map.getContainer().setAttribute("aria-label", instructions);

for (const [pane, zIndex] of Object.entries({ land: 150, labels: 450, sites: 460 }))
  Object.assign(map.createPane(pane).style, { zIndex, pointerEvents: "none" });
// Options for a shape that is drawn over the labels, and lets clicks through to the map.
export const onTop = { pane: "sites", renderer: L.canvas({ pane: "sites" }), interactive: false };
new ResizeObserver(() => map.invalidateSize()).observe(map.getContainer());

function zoomForAllCountries() {
  const height = map.getSize().y;
  if (height > 760) return 4;
  return height > 400 ? 3 : 2;
}

const view = state.get("view").split(",").map(Number);
if (view.length === 3 && view.every(Number.isFinite)) map.setView(view.slice(0, 2), view[2]);
else map.setView([-20, -79], zoomForAllCountries());

map.on("moveend", () => {
  const { lat, lng } = map.getCenter();
  state.set({ view: `${lat.toFixed(5)},${lng.toFixed(5)},${map.getZoom()}` });
});

// The view with a margin, as west,south,east,north.
export function visibleBox() {
  const bounds = map.getBounds().pad(0.1);
  const edges = [bounds.getWest(), bounds.getSouth(), bounds.getEast(), bounds.getNorth()];
  return edges.map((edge) => Math.max(-180, Math.min(180, edge)).toFixed(4)).join(",");
}

export const degreesPerPixel = () => (0.8 / 2 ** map.getZoom()).toFixed(7);

// A layer that is fetched anew for each view, while it is on the map. `load` gives a list of Leaflet layers.
export function followingView(load) {
  const group = L.layerGroup();
  const refresh = latest(async (isLatest) => {
    const parts = await load().catch(() => []);
    if (!isLatest()) return;
    group.clearLayers();
    parts.forEach((part) => group.addLayer(part));
  });
  group.on("add", () => {
    map.on("moveend", refresh);
    refresh();
  });
  return group.on("remove", () => map.off("moveend", refresh));
}

// Puts an element in a corner of the map, where a click on it is no click on the map.
export function addControl(element, position) {
  L.DomEvent.disableClickPropagation(element);
  const control = L.control({ position });
  control.onAdd = () => element;
  control.addTo(map);
}
