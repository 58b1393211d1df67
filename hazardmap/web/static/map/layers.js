// The layer card: which theme and which overlays show.
import { layers } from "../core/api.js";
import { byId, h, put } from "../core/dom.js";
import { say, settings, state } from "../core/state.js";
import { legendKey } from "../widgets/controls.js";
import { countryBounds, legend } from "./legend.js";
import { map } from "./map.js";
import {
  boundaries,
  BOUNDARY_COLOUR,
  drawLand,
  faults,
  INSTALLED_COLOUR,
  installedOutlines,
  towns,
} from "./overlays.js";
import { offerStreets, streets, streetsVisible } from "./streets.js";

const OPACITY = { alone: 0.92, overStreets: 0.45 };

const covered = Object.keys(layers.bounds)
  .map(countryBounds)
  .reduce((all, bounds) => all.extend(bounds));
const colours = L.tileLayer("", { zIndex: 2, maxZoom: 19, bounds: covered, className: "theme-tiles" });
const legendBox = h("div", { id: "legends" });

const vector = (id) => layers.vectors.find((each) => each.id === id);
const overlays = [
  { ...vector("faults"), look: { class: "fault" }, layer: faults },
  { ...vector("boundaries"), look: { class: "thin line", colour: BOUNDARY_COLOUR }, layer: boundaries },
  { id: "towns", title: say("Towns", "Localidades"), credits: ["GeoNames (CC BY 4.0)"], layer: towns },
  ...layers.vectors
    .filter(({ id }) => id.startsWith("installed-"))
    .map((each) => ({ ...each, look: { class: "line", colour: INSTALLED_COLOUR }, layer: installedOutlines(each.id) })),
  settings.streets && {
    id: "streets",
    title: say("Streets (needs a network)", "Calles (requiere conexión)"),
    credits: ["© OpenStreetMap contributors"],
    layer: streets,
  },
].filter(Boolean);
// The first theme already shows each country's zones.
const themes = layers.tiles.filter(({ id }) => id !== "zone");

const shownTheme = () => themes.find(({ id }) => id === state.get("layer")) ?? themes[0];
function shownOverlays() {
  const names = (state.has("overlays") ? state.get("overlays") : "faults,boundaries,towns").split(",");
  return overlays.filter(({ id }) => names.includes(id));
}

const drawLegend = () => put(legendBox, legend(shownTheme(), shownOverlays()));
const setOpacity = () => colours.setOpacity(streetsVisible() ? OPACITY.overStreets : OPACITY.alone);

function showChosen() {
  const shown = shownOverlays();
  colours.setUrl(shownTheme().url).addTo(map);
  for (const overlay of overlays) {
    if (shown.includes(overlay)) overlay.layer.addTo(map);
    else overlay.layer.remove();
  }
  setOpacity();
  drawLegend();
}

export function startLayers() {
  const choice = (type, name, { id, title, look }, checked) =>
    h("label", null, h("input", { type, name, value: id, checked }), title, look && legendKey(look));
  function onchange() {
    const chosen = new FormData(form);
    state.set({ layer: chosen.get("layer"), overlays: chosen.getAll("overlay").join(",") });
    showChosen();
  }
  const form = h(
    "form",
    { onchange },
    h(
      "fieldset",
      { "aria-label": say("Theme", "Tema") },
      themes.map((theme) => choice("radio", "layer", theme, theme === shownTheme())),
    ),
    h(
      "fieldset",
      { "aria-label": say("Overlays", "Capas superpuestas") },
      overlays.map((overlay) => choice("checkbox", "overlay", overlay, shownOverlays().includes(overlay))),
    ),
  );
  const card = put(byId("layers"), h("summary", null, say("Layers and legend", "Capas y leyenda")), form, legendBox);
  card.open = innerWidth > 1100;
  // The header has just taken its height; the layers should be fetched once, for the final view.
  map.invalidateSize();
  map.on("moveend", drawLegend);
  if (settings.streets) offerStreets(() => form.querySelector("[value=streets]").click(), setOpacity);
  drawLand();
  showChosen();
}
