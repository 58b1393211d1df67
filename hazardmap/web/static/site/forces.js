// The view of storey forces by the code's static method.
import { ask } from "../core/api.js";
import { h } from "../core/dom.js";
import { say } from "../core/state.js";
import { table } from "../widgets/controls.js";
import { downloadRow } from "../widgets/download.js";
import { hint } from "../widgets/messages.js";
import { basisBadge, figure } from "../widgets/values.js";
import { entriesNamed, furtherEntries } from "./entries.js";
import { tiles, valueTable } from "./figures.js";
import { forcesDrawing } from "./forces-drawing.js";
import { designForm } from "./form.js";
import { provisions } from "./provisions.js";
import { storeysRequest } from "./request.js";
import { furtherWarnings } from "./summary.js";
import { storeys } from "./tables.js";

const HEADLINE = {
  seismic_coefficient: say("Coefficient", "Coeficiente"),
  base_shear: say("Base shear", "Corte basal"),
  drift_limit: say("Drift limit", "Deriva máxima"),
};
const downloads = downloadRow({ xlsx: "Excel", csv: "CSV", json: "JSON" }, (format) =>
  storeysRequest("forces", { format }),
);

function headline(entries, weightUnit) {
  const titled = entriesNamed(entries, Object.keys(HEADLINE)).map(({ name, quantity, value }) => ({
    name,
    quantity: { ...quantity, title: HEADLINE[name] },
    value: name === "base_shear" && weightUnit ? { ...value, unit: weightUnit } : value,
  }));
  return tiles(titled);
}

// One column's figures, all with the decimals that give its greatest four significant digits.
function aligned(numbers) {
  const decimals = Math.max(0, Math.min(6, 3 - Math.floor(Math.log10(Math.max(...numbers) || 1))));
  return numbers.map((number) => number.toFixed(decimals));
}

function storeyTable({ storeys: levels, building: { weight_unit: unit } }, { basis, clause }) {
  const heading = (name, measure) => [name, measure && h("small", null, measure)];
  const headings = [
    heading(say("Elevation", "Cota"), "m"),
    heading(say("Weight", "Peso"), unit),
    heading(say("Force", "Fuerza"), unit),
    heading(say("Shear", "Corte"), unit),
    heading(say("Overturning", "Vuelco"), unit && `${unit}·m`),
  ];
  const results = ["force", "shear", "overturning"].map((key) => aligned(levels.map((level) => level[key])));
  const rows = levels
    .map(({ elevation, weight }, index) => [figure(elevation), figure(weight), ...results.map((each) => each[index])])
    .toReversed();
  return [
    table(say("Storey forces", "Fuerzas por piso"), headings, rows, { id: "storey-forces", class: "numbers" }),
    hint(
      basisBadge(basis),
      ` ${clause} · `,
      say("Shear and overturning are at the foot of each storey.", "El corte y el vuelco son al pie de cada piso."),
      !unit && say(" Forces are in the weights' unit.", " Las fuerzas están en la unidad de los pesos."),
    ),
  ];
}

export const forcesView = {
  label: say("Forces", "Fuerzas"),
  table: h("div", null, h("h3", null, say("Storeys", "Pisos")), storeys.element),
  appliesTo: (code) => code.has_forces,
  inputs: (code, onChange) => designForm(code, onChange, code.force_options),

  notApplicable: (code) =>
    say(
      `hazardmap does not know a rule for storey forces in ${code.title}, and borrows none from another code.`,
      `hazardmap no conoce una regla de fuerzas por piso en ${code.title}, y no toma la de otra norma.`,
    ),

  async results(answer, code) {
    if (!storeys.reading)
      return hint(
        say(
          "Give a row for each level: its elevation above the base, and its weight.",
          "Indique una fila por nivel: su cota sobre la base y su peso.",
        ),
      );
    const result = await ask(await storeysRequest("forces", { format: "json" }));
    const further = furtherEntries(result, answer, code).filter(({ name }) => name !== "storey_force");
    return [
      h("h3", null, say("Storey forces", "Fuerzas por piso")),
      headline(further, result.building.weight_unit),
      furtherWarnings(result, answer),
      forcesDrawing(result.storeys),
      storeyTable(result, result.codes[0].values.storey_force),
      downloads,
      h("h3", null, say("Values", "Valores")),
      valueTable(further, result.warnings),
      provisions(result.provisions),
    ];
  },
};
