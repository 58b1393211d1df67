// The layer card: which theme and overlays show, with legends for the countries in view.
import { described, get, layers } from "./api.js";
import { byId, h, key, put } from "./dom.js";
import { boundaries, followingView, map, pixelDegrees, towns, visibleBox } from "./map.js";
import { say, state } from "./state.js";

const FAULT = "#8c0d25";
const corners = Object.values(layers.bounds).flatMap(([west, south, east, north]) => [
  [south, west],
  [north, east],
]);
const theme = L.tileLayer("", { zIndex: 2, bounds: L.latLngBounds(corners) });
const legends = h("div", { id: "legends" });

function outlines(vector, colour) {
  const onEachFeature = ({ properties }, shape) =>
    shape.bindTooltip(h("span", null, properties.name), { sticky: true });
  return followingView(async () => {
    const shapes = await get(`layers/${vector.id}.geojson`, { bbox: visibleBox(), tolerance: pixelDegrees() });
    return [
      L.geoJSON(shapes, { style: { color: colour, weight: map.getZoom() < 6 ? 1 : 2, fillOpacity: 0 }, onEachFeature }),
    ];
  });
}

const vector = (id) => layers.vectors.find((each) => each.id === id);
const bands = layers.tiles.find((layer) => layer.id === "faults");
const overlays = [
  { ...vector("faults"), colour: FAULT, layer: outlines(vector("faults"), FAULT) },
  { ...vector("boundaries"), colour: "#2b3640", layer: boundaries },
  { id: "towns", title: say("Towns", "Localidades"), credits: ["GeoNames (CC BY 4.0)"], layer: towns },
  ...layers.vectors
    .filter(({ id }) => id.startsWith("installed-"))
    .map((each) => ({ ...each, colour: "#5b2a86", layer: outlines(each, "#5b2a86") })),
  {
    id: "streets",
    title: say("Streets (needs a network)", "Calles (requiere conexión)"),
    credits: ["© OpenStreetMap contributors"],
    layer: L.tileLayer(document.documentElement.dataset.streets, {
      zIndex: 1,
      referrerPolicy: "strict-origin-when-cross-origin",
    }),
  },
];
// "Code hazard" already shows each country's zones.
const themes = layers.tiles.filter(({ id }) => id !== "zone");

const shownTheme = () => themes.find(({ id }) => id === state.get("layer")) ?? themes[0];
const shownOverlays = () => (state.has("overlays") ? state.get("overlays") : "faults,boundaries,towns").split(",");

function legendOf(group) {
  const [legend] = group;
  return h(
    "div",
    { class: "legend" },
    h("b", null, group.map(({ country }) => described.countries[country]).join(", ")),
    h("small", null, `${legend.subtitle} · ${described.bases[legend.basis].name}`),
    legend.classes.toReversed().map(({ colour, label }) => key({ colour }, label)),
    legend.hatched && key({ class: "hatched" }, h("small", null, legend.hatched)),
  );
}

function drawLegends() {
  const layer = shownTheme();
  const inView = layer.legends.filter(({ country }) => {
    const [west, south, east, north] = layers.bounds[country];
    return map.getBounds().intersects([
      [south, west],
      [north, east],
    ]);
  });
  const groups = new Map();
  for (const legend of inView) groups.set(legend.subtitle, [...(groups.get(legend.subtitle) ?? []), legend]);
  const credits = [...inView, ...overlays.filter(({ id }) => shownOverlays().includes(id))].flatMap(
    (each) => each.credits,
  );
  put(
    legends,
    layer.missing && h("p", { class: "warnings" }, layer.missing),
    groups.size > 1 &&
      layer !== bands &&
      h(
        "small",
        null,
        say(
          "Each code has its own scale: do not compare colours across borders.",
          "Cada norma tiene su escala: no compare colores entre países.",
        ),
      ),
    [...groups.values()].map(legendOf),
    h("div", { class: "legend" }, key({ class: "no-data" }, say("No data", "Sin datos"))),
    h(
      "details",
      null,
      h("summary", { class: "muted" }, say("Credits", "Créditos")),
      h("small", null, [...new Set(credits)].join(" · ")),
    ),
  );
}

function apply() {
  const shown = shownOverlays();
  theme
    .setUrl(shownTheme().url)
    .setOpacity(shown.includes("streets") ? 0.5 : 0.92)
    .addTo(map);
  for (const { id, layer } of overlays) shown.includes(id) ? layer.addTo(map) : layer.remove();
  drawLegends();
}

export function startLayers() {
  const choice = (type, name, { id, title, colour }, checked) =>
    h("label", null, h("input", { type, name, value: id, checked }), title, colour && key({ class: "line", colour }));
  const form = h(
    "form",
    {
      onchange() {
        const chosen = new FormData(form);
        state.set({ layer: chosen.get("layer"), overlays: chosen.getAll("overlay").join(",") });
        apply();
      },
    },
    h(
      "fieldset",
      { "aria-label": say("Theme", "Tema") },
      themes.map((each) => choice("radio", "layer", each, each === shownTheme())),
    ),
    h(
      "fieldset",
      { "aria-label": say("Overlays", "Capas superpuestas") },
      overlays.map((each) => choice("checkbox", "overlay", each, shownOverlays().includes(each.id))),
    ),
  );
  put(byId("layers"), h("summary", null, say("Layers and legend", "Capas y leyenda")), form, legends).open =
    innerWidth > 1000;
  map.on("moveend", drawLegends);
  apply();
}
