// The view of the hazard on rock for a return period, beside the code's spectrum.
import { ask } from "../core/api.js";
import { h } from "../core/dom.js";
import { say, state } from "../core/state.js";
import { COLOURS, INK } from "../widgets/axes.js";
import { chart } from "../widgets/chart.js";
import { button, field, fields, row, table } from "../widgets/controls.js";
import { downloadRow } from "../widgets/download.js";
import { hint, notice } from "../widgets/messages.js";
import { basisBadge, errorFactor, figure, years } from "../widgets/values.js";
import { box, codeField, optionForm } from "./form.js";
import { given, siteRequest } from "./request.js";
import { furtherWarnings } from "./summary.js";

const USUAL_PERIODS = [72, 225, 475, 975, 2475];
const DEFAULT_PERIOD = "475";
const LIFE_YEARS = 50;
const NOT_FOUND = 404;

const request = (format) => siteRequest("hazard", { ...given(["return_period"]), format });
const downloads = downloadRow({ csv: "CSV", png: "PNG", svg: "SVG" }, request);
const twoDigits = (number) => Number(number.toPrecision(2));

function seriesOf({ periods, ordinates, error_factor: factors, code_spectrum: ofCode, return_period }, code) {
  const band = factors && {
    low: ordinates.map((ordinate, index) => ordinate / factors[index]),
    high: ordinates.map((ordinate, index) => ordinate * factors[index]),
    label: say("Range of the error", "Rango del error"),
  };
  const name = factors ? say("Estimated hazard", "Amenaza estimada") : say("Hazard", "Amenaza");
  const onRock = ofCode && `${code.title}: ${say("elastic, soil", "elástico, suelo")} ${ofCode.soil_class}`;
  return [
    { periods, values: ordinates, colour: COLOURS[0], label: `${name}, ${years(return_period)}`, band, dots: true },
    ofCode && { periods: ofCode.periods, values: ofCode.elastic, colour: INK, label: onRock },
  ].filter(Boolean);
}

function ordinatesTable({ periods, ordinates, error_factor: factors }) {
  const title = say("Ordinates", "Ordenadas");
  const rows = ordinates.map((ordinate, index) => {
    if (!factors) return [periods[index], figure(ordinate)];
    const range = [ordinate / factors[index], ordinate * factors[index]].map(twoDigits).join("–");
    return [periods[index], `≈ ${twoDigits(ordinate)}`, range];
  });
  const headings = ["T (s)", "Sa (g)", ...(factors ? [say("Range (g)", "Rango (g)")] : [])];
  const ordinatesOf = table(title, headings, rows, { id: "ordinates", class: "numbers" });
  return h("details", { class: "more" }, h("summary", null, title), ordinatesOf);
}

function chanceIn(returnPeriod) {
  const percent = twoDigits(100 * (1 - Math.exp(-LIFE_YEARS / returnPeriod)));
  return say(
    `On rock; a chance of ${percent} % of being exceeded in ${LIFE_YEARS} years.`,
    `En roca; ${percent} % de probabilidad de ser superada en ${LIFE_YEARS} años.`,
  );
}

export const hazardView = {
  label: say("Hazard", "Amenaza"),

  inputs(code, onChange) {
    const period = box("return_period", { inputmode: "numeric", value: state.get("return_period") || DEFAULT_PERIOD });
    function choose(count) {
      period.value = count;
      period.dispatchEvent(new Event("change", { bubbles: true }));
    }
    const usual = USUAL_PERIODS.map((count) =>
      button(count, () => choose(count), { class: "quiet", "aria-label": years(count) }),
    );
    const label = say("Return period (50 to 5000 years)", "Período de retorno (50 a 5000 años)");
    return optionForm(onChange, fields(codeField(code), field(label, period, "whole")), row(usual));
  },

  async results(answer, code) {
    let result;
    try {
      result = await ask(await request("json"));
    } catch (error) {
      if (error.status !== NOT_FOUND) throw error;
      return notice(error.message);
    }
    const { hazard } = result;
    const ofCode = hazard.code_spectrum;
    return [
      h("h3", null, say("Uniform hazard spectrum", "Espectro de amenaza uniforme")),
      chart(seriesOf(hazard, code)),
      hint(
        basisBadge(hazard.basis),
        " ",
        hazard.error_factor && `${errorFactor(hazard.error_factor)}. `,
        chanceIn(hazard.return_period),
      ),
      ofCode &&
        hint(
          basisBadge(ofCode.basis),
          " ",
          say("The code's spectrum, on rock too.", "El espectro de la norma, también en roca."),
        ),
      furtherWarnings(result, answer),
      ordinatesTable(hazard),
      hint(say("Source", "Fuente"), `: ${hazard.source}`),
      downloads,
    ];
  },
};
