// Values as the page shows them: never without their basis, and never surer than they are.
import { described } from "../core/api.js";
import { h } from "../core/dom.js";
import { say } from "../core/state.js";

const OR = say(" or ", " o ");
const rounded = (number, digits) => String(Number(number.toPrecision(digits)));

// Four significant digits; from a thousand up, one decimal.
export function figure(value) {
  if (Array.isArray(value)) return value.map(figure).join("  ");
  if (typeof value !== "number") return value;
  return Math.abs(value) < 1000 ? rounded(value, 4) : String(Number(value.toFixed(1)));
}

export const isWeak = (basis) => !["code", "user", "unavailable"].includes(basis);
const hasCandidates = (value) => value.value !== null && value.candidates?.length > 1;
const basisOf = (value) => value.candidates_basis ?? value.basis;
const isUncertain = (value) => isWeak(basisOf(value)) || hasCandidates(value) || value.range;
// One class from a map of Vs30 would look surer than the map is.
const isClassRange = (value) => value.from_map && hasCandidates(value);

export const siteName = ({ site }) => site.place ?? site.admin.at(-1) ?? described.countries[site.country];

export function basisBadge(basis) {
  const { name, meaning } = described.bases[basis];
  return h("span", { class: isWeak(basis) ? "basis uncertain" : "basis", title: meaning }, name);
}

const wordFor = (quantity, value) => quantity.words?.[String(value).toLowerCase()] ?? figure(value);

function number({ value, lower_bound, uncertainty, range }) {
  if (lower_bound) return `≥ ${value.toFixed(2)}`;
  if (range) return `≈\u00a0${rounded(value, 2)}`;
  return uncertainty ? value.toFixed(3) : figure(value);
}

export function valueText(quantity, value) {
  const { candidates } = value;
  // An estimate decides no design category: there are only candidates.
  if (value.candidates_basis) return candidates.map((each) => wordFor(quantity, each)).join(OR);
  if (value.value === null) return "—";
  if (isClassRange(value)) return [candidates[0], candidates.at(-1)].join(say(" to ", " a "));
  return quantity.words?.[String(value.value).toLowerCase()] ?? `${number(value)}\u00a0${value.unit}`.trim();
}

// What else the value may be.
function doubt(quantity, value) {
  if (value.range) return `${value.range.map(figure).join("–")}\u00a0${value.unit}`;
  if (value.uncertainty && !value.lower_bound)
    return `± ${(Math.ceil(value.uncertainty * 1000 - 1e-6) / 1000).toFixed(3)}`;
  if (!hasCandidates(value) || isClassRange(value)) return "";
  const each = value.candidates.map((candidate) => wordFor(quantity, candidate));
  return typeof value.value === "number" ? `${each[0]}–${each.at(-1)}` : each.join(OR);
}

export const years = (count) => `${count} ${say("years", "años")}`;

export function errorFactor(factors) {
  const all = [factors].flat();
  const span = [...new Set([Math.min(...all), Math.max(...all)])].map((factor) => rounded(factor, 2)).join("–");
  return say(`Estimate, with an error factor of ${span}`, `Estimación, con un factor de error de ${span}`);
}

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
    value.note,
  ].filter(Boolean);
}

// Entries of { name, quantity, value }: the code's values, and then the site's own.
export function entriesOf(answer, code) {
  const ofSite = ["vs30", "pga", "microzone", "near_fault"].map((name) => [name, answer[name]]);
  return [...Object.entries(answer.codes[0].values), ...ofSite]
    .filter(([, value]) => value)
    .map(([name, value]) => ({ name, value, quantity: code.quantities[name] ?? { label: name } }));
}

// The entries with these names, in their order.
export const entriesNamed = (entries, names) => names.flatMap((name) => entries.filter((entry) => entry.name === name));

// The entries of a calculation that the site's own answer does not have.
export const furtherEntries = (result, answer, code) =>
  entriesOf(result, code).filter(({ name }) => !(name in answer.codes[0].values || name in answer));

export function tiles(entries) {
  function tile({ name, quantity, value }) {
    const text = valueText(quantity, value);
    const period = value.return_period && ` · ${years(value.return_period)}`;
    return h(
      "div",
      { class: isUncertain(value) && "uncertain", "data-key": name },
      h("small", { title: quantity.label }, quantity.title ?? (quantity.symbol || quantity.label), period),
      h("b", { class: text.length > 9 && "long" }, text),
      h("small", null, [doubt(quantity, value), described.bases[basisOf(value)].name].filter(Boolean).join(" · ")),
    );
  }
  return entries.length > 0 && h("div", { class: "figures" }, entries.map(tile));
}

// A note is given once, and not at all if one of `warnings` says it.
export function valueTable(entries, warnings) {
  const said = new Set(warnings.map(({ message }) => message));
  const isNew = (note) => !said.has(note) && said.add(note);
  function line({ name, quantity, value }) {
    const notes = remarks(value).filter(isNew);
    const figures = h(
      "tr",
      null,
      h("th", { scope: "row" }, h("b", null, quantity.symbol), " ", quantity.label),
      h("td", null, h("b", null, valueText(quantity, value)), h("small", null, doubt(quantity, value))),
      h("td", { title: value.source }, basisBadge(basisOf(value)), h("small", null, value.clause || value.source)),
    );
    const below =
      notes.length > 0 &&
      h(
        "tr",
        null,
        h(
          "td",
          { colspan: 3 },
          notes.map((note) => h("small", null, note)),
        ),
      );
    return h("tbody", { "data-key": name }, figures, below);
  }
  const headings = [say("Quantity", "Magnitud"), say("Value", "Valor"), say("Basis and clause", "Base y cláusula")];
  const head = headings.map((heading) => h("th", { scope: "col" }, heading));
  return h("table", { class: "values" }, h("thead", null, h("tr", null, head)), entries.map(line));
}
