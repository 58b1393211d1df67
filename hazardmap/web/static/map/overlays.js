// What is drawn from the server's own vectors: land, boundaries, towns, faults and installed layers.
import { get } from "../core/api.js";
import { h, latest } from "../core/dom.js";
import { degreesPerPixel, followingView, map, visibleBox } from "./map.js";

export const BOUNDARY_COLOUR = "#4a535c";
export const INSTALLED_COLOUR = "#5b2a86";
const COAST_FROM_ZOOM = 6;
const ROUGH_COAST_DEGREES = 0.05;
const BOUNDARY_LEVELS = [
  { level: 0, weight: 1.1, fromZoom: 0 },
  { level: 1, weight: 0.9, fromZoom: 5 },
  { level: 2, weight: 0.5, fromZoom: 7 },
  { level: 3, weight: 0.35, fromZoom: 10 },
  { level: 4, weight: 0.35, fromZoom: 12 },
];

const inView = (name, query) =>
  get(`layers/${name}.geojson`, { ...query, bbox: visibleBox(), tolerance: degreesPerPixel() });
const showName = ({ properties }, shape) => shape.bindTooltip(h("span", null, properties.name), { sticky: true });

const landStyle = ({ properties }) => ({
  fillColor: properties.covered ? "#f7f6f2" : "#ecebe7",
  fillOpacity: 1,
  color: "#aab6be",
  weight: 0.6,
});

// The whole coast weighs over a megabyte, so it is fetched only once the map is near enough to show it.
export function drawLand() {
  const renderer = L.canvas({ pane: "land", padding: 0.4 });
  const land = L.geoJSON(null, { style: landStyle, interactive: false, pane: "land", renderer }).addTo(map);
  const load = latest(async (isLatest, tolerance) => {
    const shapes = await get("layers/land.geojson", { tolerance }).catch(() => null);
    if (shapes && isLatest()) land.clearLayers().addData(shapes);
  });
  function loadIfNear() {
    if (map.getZoom() < COAST_FROM_ZOOM) return;
    map.off("zoomend", loadIfNear);
    load();
  }
  if (map.getZoom() < COAST_FROM_ZOOM) load(ROUGH_COAST_DEGREES);
  map.on("zoomend", loadIfNear);
  loadIfNear();
}

// Boundaries have a canvas of their own, so that they never cover a fault.
map.createPane("boundaries").style.zIndex = 390;
const belowFaults = L.canvas({ pane: "boundaries" });

export const boundaries = followingView(() => {
  async function draw({ level, weight }) {
    const style = { color: BOUNDARY_COLOUR, opacity: 0.85, weight, fill: false };
    return L.geoJSON(await inView("boundaries", { level }), { interactive: false, renderer: belowFaults, style });
  }
  return Promise.all(BOUNDARY_LEVELS.filter(({ fromZoom }) => map.getZoom() >= fromZoom).map(draw));
});

// Black on a white casing can be read on any fill, by colour-blind readers too.
export const faults = followingView(async () => {
  const traces = await inView("faults");
  const scale = map.getZoom() < 7 ? 0.5 : 1;
  return [
    L.geoJSON(traces, { style: { color: "#ffffff", weight: 4.5 * scale }, interactive: false }),
    L.geoJSON(traces, { style: { color: "#111111", weight: 2 * scale }, onEachFeature: showName }),
  ];
});

export const installedOutlines = (name) =>
  followingView(async () => {
    const style = { color: INSTALLED_COLOUR, weight: map.getZoom() < 6 ? 1 : 2, fillOpacity: 0 };
    return [L.geoJSON(await inView(name), { style, onEachFeature: showName })];
  });

// The largest towns come first, and a label that would overlap an earlier one is left out.
export const towns = followingView(async () => {
  const { places } = await get("places", { bbox: visibleBox(), limit: map.getZoom() < 5 ? 25 : 90 });
  const taken = [];
  return places.flatMap((place) => {
    const { x, y } = map.latLngToContainerPoint([place.lat, place.lon]);
    const room = L.bounds([x - 12, y - 14], [x + 18 + 7.5 * place.name.length, y + 14]);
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
