// The section for a list of sites: take a file, let the user check how it is read, then screen it.
import { byId, h, put } from "../core/dom.js";
import { say, settings } from "../core/state.js";
import { sections } from "../sections.js";
import { button, row } from "../widgets/controls.js";
import { dropZone } from "../widgets/drop.js";
import { hint, problem } from "../widgets/messages.js";
import { wasCancelled, work } from "../widgets/work.js";
import { choicesForm } from "./choices.js";
import { showDots } from "./dots.js";
import { firstRows, placed, verdict } from "./preview.js";
import { FIELDS, listResults } from "./results.js";

const PREVIEW_ROWS = 5;

const fileName = h("h3", { id: "list-name" });
const reading = h("div", { id: "preview" });
const outcome = h("div", { id: "verdict" });
const runButton = button(say("Screen the list", "Evaluar la lista"), screen, {
  id: "run",
  class: "primary",
  hidden: true,
});
const results = h("div", { id: "results" });

// The file, the user's corrections as parameters, and the workbook's sheets.
let list = null;
let running = null;

const request = (path, more) => ({ path, query: { ...list.query, ...more }, files: { file: list.file } });

// New work on the list cancels the work before it.
function workOnList(title, path, more) {
  running?.abort();
  running = new AbortController();
  return work(`${title} ${list.file.name}`, request(path, more), { controller: running });
}

function correct(name, value) {
  // Another sheet has other columns.
  if (name === "layer") list.query = { crs: list.query.crs };
  list.query[name] = value;
  preview();
}

function showPreview(read) {
  const focused = reading.contains(document.activeElement) && document.activeElement;
  list.sheets = [...new Set([...list.sheets, ...read.sheets])];
  put(
    reading,
    firstRows(read),
    hint(say("If a column was misread, correct it here.", "Si alguna columna se leyó mal, corríjala aquí.")),
    choicesForm(read, list, correct),
  );
  if (focused) reading.querySelector(`${focused.tagName}[name="${focused.name}"]`)?.focus();
  put(outcome, verdict(read));
  runButton.disabled = Boolean(read.problem);
  runButton.hidden = false;
  showDots(placed(read).map(({ lat, lon }) => [lat, lon]));
}

async function preview() {
  put(results);
  showDots([]);
  runButton.disabled = true;
  try {
    showPreview(await workOnList(say("Reading", "Leyendo"), "batch/preview", { rows: PREVIEW_ROWS }));
  } catch (error) {
    if (!wasCancelled(error)) put(outcome, problem(error, preview));
    else if (running.signal.aborted) put(outcome, row(button(say("Read it again", "Volver a leerlo"), preview)));
  }
}

async function screen() {
  put(results);
  try {
    const screened = await workOnList(say("Screening", "Evaluando"), "batch", {
      format: "json",
      fields: FIELDS.join(","),
    });
    put(
      results,
      listResults(screened, (format) => request("batch", { format })),
    );
    results.querySelector("h3").focus({ preventScroll: true });
    results.scrollIntoView({ block: "start" });
  } catch (error) {
    if (!wasCancelled(error)) put(results, problem(error, screen));
  }
}

export function openList(file) {
  list = { file, query: {}, sheets: [] };
  sections.open("list");
  put(fileName, file.name);
  put(reading);
  put(outcome);
  runButton.hidden = true;
  preview();
}

export function startList() {
  const zone = dropZone({
    id: "upload",
    accept: settings.listFormats,
    title: say("Choose a list, or drop it here", "Elija una lista, o suéltela aquí"),
    formats: "Excel, CSV, ODS, GPX, GeoJSON",
    take: openList,
  });
  put(
    byId("list"),
    h("h2", null, say("Screen a list of sites", "Evaluar una lista de sitios")),
    hint(
      say(
        "A row for each site, with its coordinates or its place's name; Vs30 or the soil class, if you have them.",
        "Una fila por sitio, con sus coordenadas o el nombre del lugar; el Vs30 o la clase de suelo, si los tiene.",
      ),
    ),
    zone,
    fileName,
    reading,
    outcome,
    row(runButton),
    results,
  );
}
