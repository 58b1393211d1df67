// The choices that shape a design. Their values live in the address.
import { described } from "../core/api.js";
import { h } from "../core/dom.js";
import { say, state } from "../core/state.js";
import { field, fields, select } from "../widgets/controls.js";
import { clearCodeOptions, CODES_OWN_OPTIONS, current } from "./request.js";
import { sizeFromStoreys, usesBorehole } from "./tables.js";

// What messages call the options whose help does not name them.
const NAMES = {
  nonstructural: say("Non-structural parts", "Elementos no estructurales"),
  masonry_walls: say("Masonry walls", "Muros de mampostería"),
};

export const box = (name, attributes) =>
  h("input", { name, inputmode: "decimal", value: state.get(name), autocomplete: "off", ...attributes });
export const choice = (name, blank, choices) => select(name, [["", blank], ...choices], state.get(name));

// A form that writes each change to the address, and then calls `onChange` with the field's name.
export function optionForm(onChange, ...children) {
  function onchange({ target }) {
    if (target.name === "code") clearCodeOptions();
    state.set({ [target.name]: target.value.trim() || null });
    onChange(target.name);
  }
  return h("form", { onsubmit: (event) => event.preventDefault(), onchange }, children);
}

export function codeField(code) {
  const siblings = described.codes.filter(({ country }) => country === code.country);
  const names = siblings.map(({ id, title, status }) => [id, `${title} (${described.statuses[status]})`]);
  return field(say("Code", "Norma"), select("code", names, code.id), "whole");
}

function soilName({ id, vs30, needs_study }) {
  const about = needs_study ? say("site study", "estudio de sitio") : vs30;
  return about ? `${id} (${about})` : id;
}

export function soilFields(code, width) {
  const logged = usesBorehole(current.site);
  const blank = logged ? say("from the borehole", "del sondeo") : say("not known", "sin definir");
  const soils = code.soils.map((soil) => [soil.id, soilName(soil)]);
  return [
    field(say("Soil class", "Clase de suelo"), choice("soil", blank, soils), width),
    field("Vs30 (m/s)", box("vs30", logged && { disabled: true, value: "", placeholder: blank }), width),
  ];
}

// An id such as B or IV is the code's own name for the category; a whole word is only ours.
const categoryName = ({ id, name }) => (id.length <= 3 ? `${id}, ${name}` : name);

export function categoryField(code) {
  const ordinary = code.categories.find((category) => category.default);
  const categories = code.categories
    .filter(({ factor }) => factor)
    .map((category) => [category.id, `${categoryName(category)} (${category.factor})`]);
  const blank = `${categoryName(ordinary)} (${say("default", "por omisión")})`;
  return field(say("Importance", "Importancia"), choice("category", blank, categories));
}

// The height, weight or count of storeys, which cannot be typed while it follows from the storeys.
export function sizeBox(name) {
  const value = sizeFromStoreys()?.[name];
  return box(name, value && { value, disabled: true, title: say("From the storeys", "Según los pisos") });
}

function reductionField(code) {
  if (!code.ductilities.length) return field("R", box("r"));
  const ductilities = code.ductilities.map((mu) => [String(mu), mu]);
  return field(say("Ductility μ", "Ductilidad μ"), choice("mu", "—", ductilities));
}

function systemName({ name, r, factors }) {
  if (r) return `${name} (R ${r})`;
  return factors.mu ? `${name} (μ ≤ ${factors.mu})` : name;
}

function systemField(code) {
  const systems = code.systems.map((system) => [system.id, systemName(system)]);
  const label = say("Structural system", "Sistema estructural");
  return systems.length > 0 && field(label, choice("system", "—", systems), "most");
}

// A field for an option as the server describes it.
function optionField({ name, kind, unit, help, choices }) {
  const label = [NAMES[name] && `${NAMES[name]}: `, help, unit && ` (${unit})`];
  if (kind === "switch") return field(label, choice(name, "no", [["true", say("yes", "sí")]]), "half");
  if (choices?.length)
    return field(
      label,
      choice(
        name,
        "—",
        choices.map(({ id, name }) => [id, name]),
      ),
      "whole",
    );
  if (name === "storey_count") return field(label, sizeBox(name), "half");
  // A phone's keypad for decimals has neither a minus sign nor a space.
  const inputmode = kind === "number" && name !== "crest_distance" ? "decimal" : "text";
  return field(label, box(name, { inputmode }), kind === "numbers" ? "whole" : "half");
}

function moreFields(code) {
  const zones = code.zones.map((zone) => [zone, zone]);
  return h(
    "details",
    {
      class: "more",
      open: ["zone", "height", "period", "weight", "importance", ...CODES_OWN_OPTIONS].some(isRarelyGiven),
    },
    h("summary", null, say("More data", "Más datos")),
    fields(
      zones.length > 0 &&
        field(say("Zone", "Zona"), choice("zone", say("from the map", "según el mapa"), zones), "half"),
      field(say("Height (m)", "Altura (m)"), sizeBox("height"), "half"),
      field(say("Period (s)", "Período (s)"), box("period"), "half"),
      field(say("Weight", "Peso"), sizeBox("weight"), "half"),
      field(say("Importance factor", "Factor de importancia"), box("importance"), "half"),
      code.options.filter(({ name }) => name !== "mu").map(optionField),
    ),
  );
}

const isRarelyGiven = (name) => name !== "mu" && state.get(name);

// `more` are options that only this form's calculation takes.
export const designForm = (code, onChange, more = []) =>
  optionForm(
    onChange,
    fields(
      codeField(code),
      soilFields(code),
      categoryField(code),
      systemField(code),
      reductionField(code),
      more.map(optionField),
    ),
    moreFields(code),
  );
