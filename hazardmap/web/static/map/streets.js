// The street map. It comes from another server, so it is offered, and loads only once it is asked for.
import { h, put } from "../core/dom.js";
import { say, settings } from "../core/state.js";
import { button } from "../widgets/controls.js";
import { icon } from "../widgets/icons.js";
import { addControl, map } from "./map.js";

const OFFERED_FROM_ZOOM = 12;

export const streets = L.tileLayer(settings.streets, {
  zIndex: 1,
  maxZoom: 19,
  referrerPolicy: "strict-origin-when-cross-origin",
});
let unreachable = false;

// Whether streets really show, so that the colours must let them through.
export const streetsVisible = () => map.hasLayer(streets) && !unreachable;

// `toggle` switches the streets on or off; `onChange` is called when they fail or come back.
export function offerStreets(toggle, onChange) {
  const offer = button("", toggle, { id: "streets" });
  const failure = h("p", { role: "status" });
  addControl(h("div", { class: "street-offer" }, failure, offer), "bottomright");

  function draw() {
    const on = map.hasLayer(streets);
    offer.hidden = !on && map.getZoom() < OFFERED_FROM_ZOOM;
    put(offer, icon("streets"), on ? say("Hide streets", "Ocultar calles") : say("Show streets", "Ver calles"));
    const failed = say(
      "The street map could not be loaded. Everything else works without it.",
      "No se pudo cargar el mapa de calles. Todo lo demás funciona sin él.",
    );
    put(failure, on && unreachable && failed);
  }

  let arrived = 0;
  let lost = 0;
  streets.on("loading", () => (arrived = lost = 0));
  streets.on("tileload", () => arrived++);
  streets.on("tileerror", () => lost++);
  streets.on("load", () => {
    if (arrived + lost > 0) unreachable = arrived === 0;
    draw();
    onChange();
  });
  map.on("zoomend", draw);
  map.on("layeradd layerremove", ({ layer }) => layer === streets && draw());
  draw();
}
