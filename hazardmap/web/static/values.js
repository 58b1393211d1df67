// An answer's values as the page shows them: never without their basis.
import { described } from "./api.js";
import { h, inPageWords } from "./dom.js";
import { say } from "./state.js";

const figure = (value) =>
  Array.isArray(value)
    ? value.map(figure).join("  ")
    : typeof value === "number"
      ? String(Number(value.toPrecision(value < 1000 ? 4 : 8)))
      : value;
const isWeak = (basis) => !["code", "user", "unavailable"].includes(basis);
const isUncertain = (value) => value.value !== null && (isWeak(value.basis) || value.candidates?.length > 1);

export const siteName = ({ site }) => site.place ?? site.admin.at(-1) ?? described.countries[site.country];

export function basisBadge(basis) {
  const { name, meaning } = described.bases[basis];
  return h("span", { class: isWeak(basis) ? "basis uncertain" : "basis", title: meaning }, name);
}

function text(quantity, value) {
  if (value.value === null) return "—";
  const word = quantity.words[String(value.value)];
  const number = value.lower_bound
    ? `≥ ${value.value.toFixed(2)}`
    : value.uncertainty
      ? value.value.toFixed(3)
      : figure(value.value);
  return word ?? `${number} ${value.unit}`.trim();
}

function doubt(value) {
  if (value.uncertainty && !value.lower_bound)
    return `± ${(Math.ceil(value.uncertainty * 1000 - 1e-6) / 1000).toFixed(3)}`;
  if (value.value === null || !(value.candidates?.length > 1)) return "";
  const each = value.candidates.map(figure);
  return typeof value.value === "number" ? `${each[0]}–${each.at(-1)}` : each.join(say(" or ", " o "));
}

function remarks(value) {
  const { next_zone: zone, nearest_town: town } = value;
  return [
    zone && `${say("Next zone", "Zona vecina")} (${zone.zones.join("/")}): ${zone.distance_km} km`,
    town && `${say("Listed town", "Localidad listada")} ${town.name}, ${town.distance_km} km: ${town.value} g`,
    value.caused_by?.join(", "),
    value.note,
  ].filter(Boolean);
}

function entries(answer, code) {
  const site = ["vs30", "pga", "microzone", "near_fault"]
    .filter((name) => answer[name])
    .map((name) => [name, answer[name]]);
  return [...Object.entries(answer.codes[0].values), ...site].map(([name, value]) => [
    name,
    code.quantities[name],
    value,
  ]);
}

export function headline(answer, code) {
  const shown = entries(answer, code).filter(([name]) =>
    ["zone", "s0", "sds", "soil_class", "near_fault"].includes(name),
  );
  const tiles = shown
    .filter(([name]) => name !== "sds" || !answer.codes[0].values.s0)
    .map(([name, quantity, value]) =>
      h(
        "div",
        { class: isUncertain(value) && "uncertain", "data-key": name },
        h("small", null, quantity.symbol || quantity.label),
        h("b", null, text(quantity, value)),
        h("small", null, [doubt(value), described.bases[value.basis].name].filter(Boolean).join(" · ")),
      ),
    );
  return h("div", { class: "figures" }, tiles);
}

export function valueTable(answer, code) {
  const said = new Set(answer.warnings.map(({ message }) => message));
  const rows = entries(answer, code).map(([name, quantity, value]) => {
    const notes = remarks(value).filter((note) => !said.has(note));
    notes.forEach((note) => said.add(note));
    return h(
      "tr",
      { "data-key": name },
      h(
        "th",
        { scope: "row" },
        h("b", null, quantity.symbol),
        " ",
        quantity.label,
        notes.map((note) => h("small", null, inPageWords(note))),
      ),
      h("td", null, h("b", null, text(quantity, value).replace(/ (?=\D)/g, "\u00a0")), h("small", null, doubt(value))),
      h("td", { title: value.source }, basisBadge(value.basis), h("small", null, value.clause || value.source)),
    );
  });
  const headings = ["", say("Value", "Valor"), say("Basis and clause", "Base y cláusula")];
  return h(
    "table",
    { id: "values" },
    h(
      "thead",
      null,
      h(
        "tr",
        null,
        headings.map((name) => h("th", null, name)),
      ),
    ),
    h("tbody", null, rows),
  );
}
