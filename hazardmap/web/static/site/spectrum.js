// The view of the design spectrum, with every value behind it.
import { ask } from "../core/api.js";
import { h } from "../core/dom.js";
import { say } from "../core/state.js";
import { COLOURS, INK } from "../widgets/axes.js";
import { chart } from "../widgets/chart.js";
import { table } from "../widgets/controls.js";
import { hint, notice, problem } from "../widgets/messages.js";
import { basisBadge, errorFactor } from "../widgets/values.js";
import { entriesOf } from "./entries.js";
import { valueTable } from "./figures.js";
import { spectrumExports } from "./exports.js";
import { designForm } from "./form.js";
import { designRequest } from "./request.js";
import { furtherWarnings } from "./summary.js";

const LOOKS = { elastic: { colour: INK }, design: { colour: COLOURS[1] } };
const OTHER_COLOURS = [COLOURS[0], COLOURS[2]];

function whichGoverns({ governing }) {
  const caseName = ({ zone, soil_class }) =>
    [zone && `${say("zone", "zona")} ${zone}`, soil_class].filter(Boolean).join(" ");
  const spans = governing.map(
    ({ from_s, to_s, curves }) => `${[...new Set([from_s, to_s])].join("–")} s: ${curves.map(caseName).join(", ")}`,
  );
  return `${say("Envelope of the grey curves. Governs", "Envolvente de las curvas grises. Rige")}: ${spans.join(" · ")}`;
}

function estimateNotice({ codes }) {
  const factors = Object.values(codes[0].values).find((value) => value.error_factor)?.error_factor;
  const ours = say(
    "It is hazardmap's own, not the ministry's: for screening only.",
    "Es propia de hazardmap, no del ministerio: solo para una evaluación preliminar.",
  );
  return factors && notice(basisBadge("screening"), ` ${errorFactor(factors)}. ${ours}`);
}

function plot(spectrum, code) {
  const { periods, curves, ordinates } = spectrum;
  const isEnvelope = curves.length > 1;
  const members = isEnvelope ? curves.map((curve) => ({ periods, values: curve.elastic, colour: "#a9b6c0" })) : [];
  const accelerations = Object.keys(ordinates).filter((name) => ordinates[name].unit === "g");
  const series = accelerations.map((name, index) => ({
    periods,
    values: spectrum[name],
    label: code.quantities[name].label,
    ...(LOOKS[name] ?? { colour: OTHER_COLOURS[index % 2], dashed: true }),
    // With no reduction the design spectrum would hide the elastic one.
    ...(name === "design" && String(spectrum.design) === String(spectrum.elastic) && { dashed: true }),
  }));
  return [
    estimateNotice(spectrum),
    chart([...members, ...series]),
    hint(basisBadge(ordinates.design.basis), " ", ordinates.design.clause, " ", isEnvelope && whichGoverns(spectrum)),
  ];
}

function faultsAndSources({ faults, layers }) {
  const title = say("Nearest mapped faults", "Fallas cartografiadas más cercanas");
  const rows = faults.map(({ name, distance_km }) => [name, `${distance_km.toFixed(1)} km`]);
  const source = ({ name, source, date, accuracy }) =>
    hint(h("b", null, name), ` ${source} (${date})`, accuracy && `: ${accuracy}`);
  return [
    rows.length > 0 && [
      h("h3", null, title),
      table(title, [say("Fault", "Falla"), say("Distance", "Distancia")], rows),
    ],
    h("details", { class: "more" }, h("summary", null, say("Sources", "Fuentes")), layers.map(source)),
  ];
}

// Why the code gives no spectrum with these values, if it gives none.
function whatIsLacking({ codes }, code) {
  const needed = ["sn", ...code.spectrum_needs].map((name) => codes[0].values[name]);
  return needed.find((value) => value?.value === null && !value.by_soil)?.note;
}

async function spectrumOf(answer, code) {
  const lacking = whatIsLacking(answer, code);
  if (lacking) throw new Error(`${say("No spectrum.", "Sin espectro.")} ${lacking}`);
  return ask(await designRequest("spectrum"));
}

export const spectrumView = {
  label: say("Spectrum", "Espectro"),
  inputs: designForm,

  async results(answer, code) {
    let shown;
    let fullest = answer;
    try {
      fullest = await spectrumOf(answer, code);
      shown = [plot(fullest, code), furtherWarnings(fullest, answer), spectrumExports()];
    } catch (error) {
      if (error.temporary) throw error;
      shown = problem(error);
    }
    return [
      shown,
      h("h3", null, say("Values", "Valores")),
      valueTable(entriesOf(fullest, code), fullest.warnings),
      faultsAndSources(fullest),
    ];
  },
};
