// Ways to point at a site on the map: a click, the keyboard, dragging the marker, and the device's own position.
import { svg } from "../core/dom.js";
import { say } from "../core/state.js";
import { button } from "../widgets/controls.js";
import { icon } from "../widgets/icons.js";
import { announce } from "../widgets/messages.js";
import { addControl, map, onTop } from "./map.js";

export const LOT_ZOOM = 16;

const pin = svg(
  "svg",
  { viewBox: "0 0 30 40", "aria-hidden": "true" },
  svg("path", { d: "M15 38.5C9 29 2.5 23 2.5 14.5a12.5 12.5 0 0 1 25 0C27.5 23 21 29 15 38.5z" }),
  svg("circle", { cx: 15, cy: 14.5, r: 4.5 }),
);
export const marker = L.marker([0, 0], {
  icon: L.divIcon({ className: "here", html: pin, iconSize: [30, 40], iconAnchor: [15, 39] }),
  title: say("Drag to move the site", "Arrastre para mover el sitio"),
  draggable: true,
  autoPan: true,
  keyboard: false,
});
const accuracyCircle = L.circle([0, 0], { radius: 0, color: "#0b5a8a", weight: 1, fillOpacity: 0.1, ...onTop });

// Puts the marker at a site, or takes it away where the site has no position.
export function markSite(site) {
  if (typeof site?.lat !== "number") marker.remove();
  else marker.setLatLng([site.lat, site.lon]).addTo(map);
  const isOwnPosition = map.hasLayer(marker) && marker.getLatLng().distanceTo(accuracyCircle.getLatLng()) < 2;
  if (!isOwnPosition) accuracyCircle.remove();
}

function locateButton(choose) {
  function found({ coords: { latitude, longitude, accuracy } }) {
    const position = L.latLng(latitude, longitude);
    accuracyCircle.setLatLng(position).setRadius(accuracy).addTo(map);
    map.fitBounds(position.toBounds(2 * accuracy), { maxZoom: LOT_ZOOM, animate: false });
    const metres = Math.round(accuracy);
    announce(
      say(
        `Your position, to within ${metres} m. Drag the marker to adjust it.`,
        `Su ubicación, con un margen de ${metres} m. Arrastre el marcador para ajustarla.`,
      ),
    );
    choose(position);
  }
  function failed(error) {
    const reason =
      error.code === error.PERMISSION_DENIED
        ? say("The browser does not allow this page your location.", "El navegador no permite usar su ubicación.")
        : say("Your location could not be found.", "No se pudo obtener su ubicación.");
    announce(`${reason} ${say("Point at the site on the map.", "Señale el sitio en el mapa.")}`, 10);
  }
  function locate() {
    announce(say("Finding your location…", "Buscando su ubicación…"), 20);
    navigator.geolocation.getCurrentPosition(found, failed, { enableHighAccuracy: true, timeout: 20000 });
  }
  const label = say("My location", "Mi ubicación");
  return button(icon("locate"), locate, { id: "locate", title: label, "aria-label": label });
}

// `choose` is called with the position that the user pointed at.
export function startPointing(choose) {
  map.on("click", ({ latlng }) => choose(latlng));
  marker.on("dragend", () => choose(marker.getLatLng()));
  map.getContainer().addEventListener("keydown", ({ key, target }) => {
    if (key === "Enter" && target === map.getContainer()) choose(map.getCenter());
  });
  // Browsers give a position only to pages on https or on the user's own computer.
  if (navigator.geolocation && isSecureContext) addControl(locateButton(choose), "topright");
}
