// Entries as a row of large figures, or as a table with their clauses and notes.
import { described } from "../core/api.js";
import { h } from "../core/dom.js";
import { say } from "../core/state.js";
import { table } from "../widgets/controls.js";
import {
  basisBadge,
  basisOf,
  doubt,
  errorFactor,
  figure,
  isUncertain,
  rounded,
  valueText,
  years,
} from "../widgets/values.js";

const isByPeriod = ({ value }) => Array.isArray(value.value);
const asSentence = (note) => note.replace(/^\p{Ll}{4}/u, (start) => start[0].toUpperCase() + start.slice(1));

function remarks(value) {
  const { next_zone: zone, nearest_town: town, by_return_period: others } = value;
  const byYears = Object.entries(others ?? {}).map(([count, pga]) => `${years(count)}: ≈ ${rounded(pga, 2)} g`);
  return [
    zone && `${say("Next zone", "Zona vecina")} (${zone.zones.join("/")}): ${zone.distance_km} km`,
    town && `${say("Listed town", "Localidad listada")} ${town.name}, ${town.distance_km} km: ${town.value} g`,
    byYears.join(" · ") || (value.return_period && years(value.return_period)),
    value.error_factor && errorFactor(value.error_factor),
    value.cell_km &&
      say(`From slope, in cells of ${value.cell_km} km`, `Por pendiente, en celdas de ${value.cell_km} km`),
    value.caused_by?.join(", "),
    value.note && asSentence(value.note),
    !value.clause && value.source && `${say("Source", "Fuente")}: ${value.source}`,
  ].filter(Boolean);
}

function tile({ name, quantity, value }) {
  const text = valueText(quantity, value);
  const estimated = value.error_factor && say(", estimated", " estimada");
  const period = value.return_period && ` · ${years(value.return_period)}`;
  return h(
    "div",
    { class: isUncertain(value) && "uncertain", "data-key": name },
    h("small", { title: quantity.label }, quantity.title ?? (quantity.symbol || quantity.label), estimated, period),
    h("b", { class: text.length > 9 && "long" }, text),
    h("small", null, [doubt(quantity, value), described.bases[basisOf(value)].name].filter(Boolean).join(" · ")),
  );
}

export const tiles = (entries) => entries.length > 0 && h("div", { class: "figures" }, entries.map(tile));

function valueRows(entry, notes) {
  const { name, quantity, value } = entry;
  const shown = isByPeriod(entry)
    ? h("small", null, say("by period, below", "por período, abajo"))
    : [h("b", null, valueText(quantity, value)), h("small", null, doubt(quantity, value))];
  const figures = [
    h("th", { scope: "row" }, h("b", null, quantity.symbol), " ", quantity.label),
    h("td", null, shown),
    h("td", { title: value.source }, basisBadge(basisOf(value)), h("small", null, value.clause)),
  ];
  const lines = notes.map((note) => h("small", null, note));
  const below = lines.length > 0 && h("tr", null, h("td", { colspan: 3 }, lines));
  return h("tbody", { "data-key": name }, h("tr", null, figures), below);
}

// The values that are a number for each period, side by side.
function byPeriod(entries) {
  const periods = entries.find(({ value }) => value.periods)?.value.periods;
  if (!entries.length) return null;
  const title = say("Values by period", "Valores por período");
  const headings = entries.map(({ quantity, value }) => [
    `${quantity.symbol}${value.unit && ` (${value.unit})`}`,
    h("small", null, basisBadge(value.basis)),
  ]);
  const rows = entries[0].value.value.map((_, at) => [
    periods?.[at] ?? `#${at + 1}`,
    ...entries.map(({ value }) => figure(value.value[at])),
  ]);
  return [h("h3", null, title), table(title, ["T (s)", ...headings], rows, { id: "by-period", class: "numbers" })];
}

// A note is given once, and not at all if one of `warnings` says it.
export function valueTable(entries, warnings) {
  const said = new Set(warnings.map(({ message }) => message));
  const isNew = (note) => !said.has(note) && said.add(note);
  const rows = entries.map((entry) => valueRows(entry, remarks(entry.value).filter(isNew)));
  const headings = [say("Quantity", "Magnitud"), say("Value", "Valor"), say("Basis and clause", "Base y cláusula")];
  const head = headings.map((heading) => h("th", { scope: "col" }, heading));
  return [
    h("table", { class: "values" }, h("thead", null, h("tr", null, head)), rows),
    byPeriod(entries.filter(isByPeriod)),
  ];
}
