// The choices that shape a spectrum. Their values live in the address.
import { described } from "./api.js";
import { field, h, select } from "./dom.js";
import { say, state } from "./state.js";

const SITE_OPTIONS = ["zone", "soil", "vs30"];
const DESIGN_OPTIONS = ["category", "system", "r", "height", "period", "weight"];
const OWN_OPTIONS = described.codes.flatMap((code) => code.options.map(({ name }) => name));
export const OPTIONS = ["code", ...SITE_OPTIONS, ...DESIGN_OPTIONS, ...OWN_OPTIONS];

export const clearOptions = (names = OPTIONS) => state.set(Object.fromEntries(names.map((name) => [name, null])));

// The options in the address that a code takes; with `siteOnly`, those that a lookup takes.
export function optionsFor(code, siteOnly) {
  const own = code.options.filter(({ design }) => !(siteOnly && design)).map(({ name }) => name);
  const names = [...SITE_OPTIONS, ...(siteOnly ? [] : DESIGN_OPTIONS), ...own].filter(state.get);
  return { code: code.id, ...Object.fromEntries(names.map((name) => [name, state.get(name)])) };
}

export function designForm(code, onChange) {
  const box = (name, inputmode = "decimal") =>
    h("input", { name, inputmode, value: state.get(name), autocomplete: "off" });
  const choice = (name, blank, choices) => select(name, [["", blank], ...choices], state.get(name));
  const siblings = described.codes.filter(({ country }) => country === code.country);
  const soils = code.soils.map(({ id, vs30, needs_study }) => [
    id,
    needs_study ? `${id} (${say("site study", "estudio de sitio")})` : vs30 ? `${id} (${vs30})` : id,
  ]);
  const ordinary = code.categories.find((category) => category.default);
  const categories = code.categories.filter(({ factor }) => factor).map(({ id, factor }) => [id, `${id} (${factor})`]);
  const systems = code.systems.map(({ id, name, r }) => [id, r ? `${name} (R ${r})` : name]);
  const takesDuctility = code.options.some(({ name }) => name === "mu");
  const own = code.options
    .filter(({ name }) => name !== "mu")
    .map(({ name, kind, unit, help }) => {
      const control =
        kind === "switch"
          ? choice(name, "no", [["true", say("yes", "sí")]])
          : box(name, kind === "number" && !name.includes("_") ? "decimal" : "text");
      return field(unit ? `${help} (${unit})` : help, control, kind === "numbers" ? "whole" : "half");
    });
  const more = [
    code.zones.length > 0 &&
      field(
        say("Zone", "Zona"),
        choice(
          "zone",
          say("from the map", "según el mapa"),
          code.zones.map((zone) => [zone, zone]),
        ),
        "half",
      ),
    field(say("Height (m)", "Altura (m)"), box("height"), "half"),
    field(say("Period (s)", "Período (s)"), box("period"), "half"),
    field(say("Weight", "Peso"), box("weight"), "half"),
    own,
  ];
  const hasMore = ["zone", "height", "period", "weight", ...OWN_OPTIONS].some(state.get);
  return h(
    "form",
    {
      id: "design",
      onsubmit: (event) => event.preventDefault(),
      onchange({ target }) {
        if (target.name === "code")
          clearOptions(OPTIONS.filter((name) => !["vs30", "height", "period", "weight"].includes(name)));
        state.set({ [target.name]: target.value || null });
        onChange(target.name);
      },
    },
    h(
      "div",
      { class: "fields" },
      field(
        say("Code", "Norma"),
        select(
          "code",
          siblings.map(({ id, title, status }) => [id, `${title} (${described.statuses[status]})`]),
          code.id,
        ),
        "whole",
      ),
      field(say("Soil", "Suelo"), choice("soil", say("not known", "sin definir"), soils)),
      field("Vs30 (m/s)", box("vs30")),
      field(
        say("Category", "Categoría"),
        choice("category", `${ordinary.id} (${say("default", "por omisión")})`, categories),
      ),
      systems.length > 0 &&
        field(say("Structural system", "Sistema estructural"), choice("system", "—", systems), "most"),
      takesDuctility ? field(say("Ductility μ", "Ductilidad μ"), box("mu")) : field("R", box("r")),
    ),
    h(
      "details",
      { open: hasMore },
      h("summary", { class: "muted" }, say("More data", "Más datos")),
      h("div", { class: "fields" }, more),
    ),
  );
}
