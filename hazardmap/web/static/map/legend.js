// The legend of a theme, for the countries in view.
import { described, layers } from "../core/api.js";
import { h } from "../core/dom.js";
import { say } from "../core/state.js";
import { legendKey } from "../widgets/controls.js";
import { notice } from "../widgets/messages.js";
import { basisBadge } from "../widgets/values.js";
import { map } from "./map.js";

export function countryBounds(country) {
  const [west, south, east, north] = layers.bounds[country];
  return L.latLngBounds([south, west], [north, east]);
}

// `alike` are the legends of countries that share one scale.
function scaleOf(alike) {
  const [legend] = alike;
  return h(
    "div",
    { class: "legend" },
    h("b", null, alike.map(({ country }) => described.countries[country]).join(", ")),
    " ",
    basisBadge(legend.basis),
    h("small", null, legend.subtitle),
    legend.caveat && notice(legend.caveat),
    legend.classes.toReversed().map(({ colour, label }) => legendKey({ colour }, label)),
    legend.hatched && legendKey({ class: "hatched" }, h("small", null, legend.hatched)),
  );
}

export function legend(theme, overlays) {
  const inView = theme.legends.filter(({ country }) => map.getBounds().intersects(countryBounds(country)));
  const scales = new Map();
  for (const each of inView) {
    const scale = JSON.stringify([each.subtitle, each.basis, each.caveat, each.classes]);
    scales.set(scale, [...(scales.get(scale) ?? []), each]);
  }
  const credits = new Set([...inView, ...overlays].flatMap((each) => each.credits));
  const ownScales = say(
    "Each country has its own source and scale: do not compare colours across borders.",
    "Cada país tiene su fuente y su escala: no compare colores entre países.",
  );
  return [
    theme.missing && notice(theme.missing),
    scales.size > 1 && theme.id !== "faults" && h("small", null, ownScales),
    [...scales.values()].map(scaleOf),
    h("div", { class: "legend" }, legendKey({ class: "no-data" }, say("No data", "Sin datos"))),
    h(
      "details",
      null,
      h("summary", { class: "muted" }, say("Credits", "Créditos")),
      h("small", null, [...credits].join(" · ")),
    ),
  ];
}
