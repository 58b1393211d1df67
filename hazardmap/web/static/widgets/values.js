// A value in words: never without its basis, and never surer than it is.
import { described } from "../core/api.js";
import { h } from "../core/dom.js";
import { say } from "../core/state.js";

const OR = say(" or ", " o ");
export const rounded = (number, digits) => String(Number(number.toPrecision(digits)));

// Four significant digits; from a thousand up, one decimal.
export function figure(value) {
  if (typeof value !== "number") return value;
  return Math.abs(value) < 1000 ? rounded(value, 4) : String(Number(value.toFixed(1)));
}

export const isWeak = (basis) => !["code", "user", "unavailable"].includes(basis);
const hasCandidates = (value) => value.value !== null && value.candidates?.length > 1;
export const basisOf = (value) => value.candidates_basis ?? value.basis;
export const isUncertain = (value) => isWeak(basisOf(value)) || hasCandidates(value) || value.range;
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
export function doubt(quantity, value) {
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
