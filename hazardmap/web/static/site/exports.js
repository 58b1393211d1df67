// A spectrum's files: tables, pictures, and the input of analysis programs with what to know about it.
import { ask } from "../core/api.js";
import { h, latest, put } from "../core/dom.js";
import { say } from "../core/state.js";
import { downloadRow } from "../widgets/download.js";
import { problem, warningList } from "../widgets/messages.js";
import { designRequest } from "./request.js";

const FILES = { xlsx: "Excel", csv: "CSV", json: "JSON", png: "PNG", svg: "SVG" };
const PROGRAMS = { etabs: "ETABS", sap2000: "SAP2000", robot: "Robot", opensees: "OpenSees", openseespy: "OpenSeesPy" };

const notes = h("div", { id: "program-notes", "aria-live": "polite" });

// Some programs' files have no place for units and warnings, so the page shows them.
const explain = latest(async (isLatest, format) => {
  let shown;
  try {
    const about = format && (await ask(await designRequest("spectrum/notes", { format })));
    const units = about?.units.replace("s2", "s²");
    shown = about && [
      h(
        "h4",
        null,
        say(`${PROGRAMS[format]}'s file: Sa in ${units}`, `Archivo de ${PROGRAMS[format]}: Sa en ${units}`),
      ),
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
  return request(format);
}

const element = h(
  "div",
  { id: "exports" },
  h("h3", null, say("Download the spectrum", "Descargar el espectro")),
  downloadRow(FILES, request),
  downloadRow(PROGRAMS, programRequest),
  notes,
);

// The buttons, without the notes on an earlier spectrum.
export function spectrumExports() {
  explain(null);
  return element;
}
