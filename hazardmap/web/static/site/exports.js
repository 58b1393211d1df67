// A spectrum's files: tables, pictures, and the input of analysis programs with what to know about it.
import { ask } from "../core/api.js";
import { h, latest, put } from "../core/dom.js";
import { say } from "../core/state.js";
import { field, fields, select } from "../widgets/controls.js";
import { downloadRow } from "../widgets/download.js";
import { problem, warningList } from "../widgets/messages.js";
import { designRequest } from "./request.js";

const FILES = { xlsx: "Excel", csv: "CSV", json: "JSON", png: "PNG", svg: "SVG" };
const PROGRAMS = { etabs: "ETABS", sap2000: "SAP2000", robot: "Robot", opensees: "OpenSees", openseespy: "OpenSeesPy" };

const UNITS = ["g", "m/s2", "cm/s2", "mm/s2", "in/s2", "ft/s2"];

const squared = (unit) => unit.replace("s2", "s²");
const ordinate = select("ordinate", [
  ["", say("Design", "De diseño")],
  ["elastic", say("Elastic", "Elástico")],
]);
const units = select("units", [
  ["", say("The program's usual", "Las habituales del programa")],
  ...UNITS.map((unit) => [unit, squared(unit)]),
]);
const forProgram = (path, format) => designRequest(path, { format, ordinate: ordinate.value, units: units.value });

const notes = h("div", { id: "program-notes", "aria-live": "polite" });

// Some programs' files have no place for units and warnings, so the page shows them.
const explain = latest(async (isLatest, format) => {
  let shown;
  try {
    const about = format && (await ask(await forProgram("spectrum/notes", format)));
    const unit = about && squared(about.units);
    shown = about && [
      h("h4", null, say(`${PROGRAMS[format]}'s file: Sa in ${unit}`, `Archivo de ${PROGRAMS[format]}: Sa en ${unit}`)),
      about.notes.map((note) => h("p", { class: "muted" }, note)),
      warningList(about.warnings.map(({ message }) => message)),
    ];
  } catch (error) {
    shown = problem(error);
  }
  if (!isLatest()) return;
  put(notes, shown);
  if (format) notes.scrollIntoView({ block: "nearest" });
});

const request = (format) => designRequest("spectrum", { format });
function programRequest(format) {
  explain(format);
  return forProgram("spectrum", format);
}

const element = h(
  "div",
  { id: "exports" },
  h("h3", null, say("Download the spectrum", "Descargar el espectro")),
  downloadRow(FILES, request),
  h("h4", null, say("For an analysis program", "Para un programa de análisis")),
  fields(field(say("Spectrum", "Espectro"), ordinate, "half"), field(say("Units", "Unidades"), units, "half")),
  downloadRow(PROGRAMS, programRequest),
  notes,
);

// The buttons, without the notes on an earlier spectrum.
export function spectrumExports() {
  explain(null);
  return element;
}
