// The view of the force on a parapet, façade, tank or machine.
import { ask } from "../core/api.js";
import { h, svg } from "../core/dom.js";
import { say, state } from "../core/state.js";
import { COLOURS, drawing, drawingWidth, INK, label, line, rule, scale, sideLabel } from "../widgets/axes.js";
import { field, fields } from "../widgets/controls.js";
import { hint } from "../widgets/messages.js";
import { figure } from "../widgets/values.js";
import { entriesNamed, furtherEntries } from "./entries.js";
import { tiles, valueTable } from "./figures.js";
import { box, categoryField, choice, codeField, optionForm, sizeBox, soilFields } from "./form.js";
import { provisions } from "./provisions.js";
import { COMPONENT_OPTIONS, given, siteRequest } from "./request.js";
import { furtherWarnings } from "./summary.js";
import { sizeFromStoreys } from "./tables.js";

const HEADLINE = ["fp_ratio", "fp", "fp_bound"];
const [HEIGHT, LEFT, BOTTOM, TOP, RIGHT] = [220, 44, 34, 14, 14];

// Fp / Wp over the building's height, with a dot for the component.
function overTheHeight({ over_height: { elevations, fp_ratio: ratios }, elevation: level }, ratio) {
  // Below the base, the force is that at the base.
  const elevation = Math.max(0, level);
  const width = drawingWidth();
  const x = scale(Math.max(...ratios, ratio) * 1.05, LEFT, width - RIGHT);
  const y = scale(Math.max(...elevations, elevation), HEIGHT - BOTTOM, TOP);
  const description = say(
    `Fp / Wp goes from ${figure(ratios[0])} at the base to ${figure(ratios.at(-1))} at the roof.`,
    `Fp / Wp va de ${figure(ratios[0])} en la base a ${figure(ratios.at(-1))} en el techo.`,
  );
  const picture = drawing(
    width,
    HEIGHT,
    description,
    { id: "component-drawing" },
    y.ticks.map((z) => [rule(LEFT, y(z), x(x.end), y(z)), label(LEFT - 5, y(z) + 4, z, "end")]),
    x.ticks.map((each) => [rule(x(each), TOP, x(each), y(0)), label(x(each), y(0) + 14, each)]),
    label(x(x.end / 2), HEIGHT - 4, "Fp / Wp"),
    sideLabel(y(y.end / 2), say("Elevation (m)", "Cota (m)")),
    line(
      elevations.map((z, index) => [x(ratios[index]), y(z)]),
      COLOURS[1],
    ),
    svg("circle", { cx: x(ratio), cy: y(elevation), r: 5, fill: INK, stroke: "#fff", "stroke-width": 1.5 }),
    label(x(ratio) - 9, y(elevation) - 5, figure(ratio), "end", { class: "strong" }),
  );
  return [picture, hint(description)];
}

export const componentView = {
  label: say("Components", "Componentes"),
  appliesTo: (code) => code.has_components,

  notApplicable: (code) =>
    say(
      `hazardmap does not know a rule for components in ${code.title}, and borrows none from another code.`,
      `hazardmap no conoce una regla para componentes en ${code.title}, y no toma la de otra norma.`,
    ),

  inputs(code, onChange) {
    const symbol = code.quantities.ap.symbol;
    const types = code.components.map(({ id, name, ap, rp, rp_is_limit: isLimit }) => [
      id,
      `${name} (${symbol} ${ap}, Rp ${isLimit ? "≤ " : ""}${rp})`,
    ]);
    const other = say(`Another: I give ${symbol} and Rp`, `Otro: indico ${symbol} y Rp`);
    const fromTable = { placeholder: say("by type", "del tipo") };
    return optionForm(
      onChange,
      fields(codeField(code), soilFields(code), categoryField(code)),
      fields(
        field(say("Type of component", "Tipo de componente"), choice("type", other, types), "whole"),
        field(symbol, box("ap", fromTable), "short"),
        field("Rp", box("rp", fromTable), "short"),
        field("Ip", box("ip"), "short"),
        field(say("Its elevation (m)", "Su cota (m)"), box("elevation"), "short"),
        field(say("Building's height (m)", "Altura del edificio (m)"), sizeBox("height"), "short"),
        field(
          say("Its weight", "Su peso"),
          box("component_weight", { placeholder: say("optional", "opcional") }),
          "short",
        ),
      ),
    );
  },

  async results(answer, code) {
    const query = given(["category", "elevation", ...COMPONENT_OPTIONS]);
    query.height = sizeFromStoreys()?.height ?? state.get("height");
    query.weight = state.get("component_weight");
    if (!(query.type || (query.ap && query.rp)) || !query.elevation || !query.height)
      return hint(
        say(
          "For the force on a parapet, façade, tank or machine, choose its type, and give its elevation and the building's height.",
          "Para la fuerza sobre un parapeto, fachada, tanque o equipo, elija su tipo e indique su cota y la altura del edificio.",
        ),
      );
    const result = await ask(await siteRequest("component", query));
    const { values } = result.codes[0];
    const further = furtherEntries(result, answer, code);
    return [
      h("h3", null, say("Force on the component", "Fuerza sobre el componente")),
      tiles(entriesNamed(further, HEADLINE)),
      furtherWarnings(result, answer),
      overTheHeight(result.component, values.fp_ratio.value),
      h("h3", null, say("Values", "Valores")),
      valueTable(further, result.warnings),
      provisions(result.provisions),
    ];
  },
};
