// A list's sites on the map.
import { byId } from "../core/dom.js";
import { map, onTop } from "../map/map.js";

const MANY = 2000;
const dots = L.featureGroup().addTo(map);

// `positions` are pairs of latitude and longitude.
export function showDots(positions) {
  const radius = positions.length > MANY ? 2 : 6;
  const look = { radius, color: "#1d2b36", weight: 1.5, fillColor: "#00d0ff", fillOpacity: 1, ...onTop };
  dots.clearLayers();
  if (!positions.length) return;
  for (const position of positions) L.circleMarker(position, look).addTo(dots);
  byId("layers").open = false;
  map.invalidateSize();
  map.fitBounds(dots.getBounds().pad(0.15), { maxZoom: 12, animate: false });
}
