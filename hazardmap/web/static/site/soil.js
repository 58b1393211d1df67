// The view of the ground: its class, the borehole behind it, and the code's values for each class.
import { h } from "../core/dom.js";
import { say } from "../core/state.js";
import { field, fields, table } from "../widgets/controls.js";
import { hint } from "../widgets/messages.js";
import { basisBadge, figure } from "../widgets/values.js";
import { entriesNamed, entriesOf } from "./entries.js";
import { valueTable } from "./figures.js";
import { box, optionForm, soilFields } from "./form.js";
import { profileDrawing } from "./profile-drawing.js";
import { borehole } from "./tables.js";

const OF_THE_GROUND = ["soil_class", "vs30", "liquefaction", "microzone"];
const AVERAGES = { n: "N", su: "Su" };

function averages(profile) {
  const label = say("Average of the top 30 m", "Promedio de los primeros 30 m");
  return Object.entries(AVERAGES)
    .filter(([name]) => profile?.averages[name])
    .map(([name, symbol]) => ({ name, quantity: { symbol, label }, value: profile.averages[name] }));
}

// While the class is not known, what the code gives for each.
function bySoil(entries) {
  const varying = entries.filter(({ value }) => value.by_soil && !Object.values(value.by_soil).some(Array.isArray));
  if (!varying.length) return null;
  const classes = [...new Set(varying.flatMap(({ value }) => Object.keys(value.by_soil)))];
  const heading = ({ quantity, value }) => [
    `${quantity.symbol || quantity.label}${value.unit && ` (${value.unit})`}`,
    h("small", null, basisBadge(value.by_soil_basis)),
  ];
  const cell = (soil, { quantity, value }) => {
    const result = value.by_soil[soil] ?? "—";
    return quantity.words?.[String(result).toLowerCase()] ?? figure(result);
  };
  const rows = classes.map((soil) => [h("b", null, soil), ...varying.map((entry) => cell(soil, entry))]);
  const title = say("Values by soil class", "Valores según la clase de suelo");
  return [
    h("h3", null, title),
    table(title, [say("Class", "Clase"), ...varying.map(heading)], rows, { id: "by-soil", class: "numbers" }),
  ];
}

export const soilView = {
  label: say("Soil", "Suelo"),
  table: borehole.element,

  inputs: (code, onChange) =>
    optionForm(
      onChange,
      hint(say("Give the soil's class, its Vs30 or a borehole.", "Indique la clase de suelo, su Vs30 o un sondeo.")),
      fields(soilFields(code), field(say("Water table (m)", "Nivel freático (m)"), box("water_table"))),
    ),

  results(answer, code) {
    const entries = entriesOf(answer, code);
    const ground = entriesNamed(entries, OF_THE_GROUND);
    return [
      answer.profile && [h("h3", null, say("Soil profile", "Perfil de suelo")), profileDrawing(answer.profile)],
      h("h3", null, say("The ground at the site", "El suelo del sitio")),
      valueTable([...ground, ...averages(answer.profile)], answer.warnings),
      bySoil(entries),
    ];
  },
};
