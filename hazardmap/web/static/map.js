// The map, and a base drawn from our own land, boundaries and place names.
import { get } from "./api.js";
import { h, latest } from "./dom.js";
import { say, state } from "./state.js";

export const map = L.map("map", {
  zoomControl: false,
  minZoom: 2,
  maxZoom: 17,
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
map.attributionControl.setPrefix("Leaflet").addAttribution("© OpenStreetMap, geoBoundaries, GeoNames, GEM");
map
  .getContainer()
  .setAttribute(
    "aria-label",
    say(
      "Map. Move with the arrows; Enter looks up its centre.",
      "Mapa. Muévalo con las flechas; Enter consulta su centro.",
    ),
  );
for (const [pane, zIndex] of [
  ["land", 150],
  ["labels", 450],
  ["sites", 460],
])
  Object.assign(map.createPane(pane).style, { zIndex, pointerEvents: "none" });
export const overSites = { pane: "sites", renderer: L.canvas({ pane: "sites" }), interactive: false };
new ResizeObserver(() => map.invalidateSize()).observe(map.getContainer());

const view = state.get("view").split(",").map(Number);
if (view.length === 3 && view.every(Number.isFinite)) map.setView(view.slice(0, 2), view[2]);
else map.setView([-20, -79], map.getSize().y > 760 ? 4 : map.getSize().y > 400 ? 3 : 2);

map.on("moveend", () => {
  const { lat, lng } = map.getCenter();
  state.set({ view: `${lat.toFixed(4)},${lng.toFixed(4)},${map.getZoom()}` });
});

export function visibleBox() {
  const bounds = map.getBounds().pad(0.1);
  const edges = [bounds.getWest(), bounds.getSouth(), bounds.getEast(), bounds.getNorth()];
  return edges.map((edge) => Math.max(-180, Math.min(180, edge)).toFixed(3)).join(",");
}

// A layer that is fetched anew for each view, while it is on the map.
export function followingView(load) {
  const group = L.layerGroup();
  const refresh = latest(async (isLatest) => {
    const parts = await load().catch(() => []);
    if (!isLatest()) return;
    group.clearLayers();
    parts.forEach((part) => group.addLayer(part));
  });
  group.on("add", () => map.on("moveend", refresh) && refresh());
  return group.on("remove", () => map.off("moveend", refresh));
}

export const pixelDegrees = () => (0.8 / 2 ** map.getZoom()).toFixed(7);

export const boundaries = followingView(() => {
  const levels = [
    [0, 1.1, 0],
    [1, 0.8, 5],
    [2, 0.45, 7],
    [3, 0.3, 10],
    [4, 0.3, 12],
  ].filter(([, , zoom]) => map.getZoom() >= zoom);
  return Promise.all(
    levels.map(async ([level, weight]) => {
      const shapes = await get("layers/boundaries.geojson", { level, bbox: visibleBox(), tolerance: pixelDegrees() });
      return L.geoJSON(shapes, { interactive: false, style: { color: "#2b3640", opacity: 0.75, weight, fill: false } });
    }),
  );
});

export const towns = followingView(async () => {
  const { places } = await get("places", { bbox: visibleBox(), limit: map.getZoom() < 5 ? 25 : 90 });
  const taken = [];
  return places.flatMap((place) => {
    const spot = map.latLngToContainerPoint([place.lat, place.lon]);
    const room = L.bounds([spot.x - 12, spot.y - 14], [spot.x + 18 + 7.5 * place.name.length, spot.y + 14]);
    if (taken.some((other) => other.intersects(room))) return [];
    taken.push(room);
    const icon = L.divIcon({
      className: place.population > 100000 ? "place city" : "place",
      iconSize: [6, 6],
      html: h("span", null, place.name),
    });
    return [L.marker([place.lat, place.lon], { icon, pane: "labels", interactive: false, keyboard: false })];
  });
});

get("layers/land.geojson").then((land) => {
  const style = ({ properties }) => ({
    fillColor: properties.covered ? "#f7f6f2" : "#ecebe7",
    fillOpacity: 1,
    color: "#aab6be",
    weight: 0.6,
  });
  L.geoJSON(land, {
    style,
    interactive: false,
    pane: "land",
    renderer: L.canvas({ pane: "land", padding: 0.4 }),
  }).addTo(map);
});
