// A dropped list of sites: on the map, in a sortable table, and back as a screened file.
import { described, downloadButton, get } from "./api.js";
import { byId, field, h, inPageWords, latest, problem, put } from "./dom.js";
import { map, overSites } from "./map.js";
import { showSite } from "./site.js";
import { lang, say } from "./state.js";
import { openTab } from "./tabs.js";

const PAGE = 50;
const OWN_COLUMNS = 2;
const SHOWN = {
  country: say("Country", "País"),
  zone_candidates: say("Zone", "Zona"),
  s0: "S0 (g)",
  soil_class: say("Soil", "Suelo"),
  alt_soil_class: say("Soil (2nd code)", "Suelo (2.ª norma)"),
  near_fault: say("Near fault", "Falla cercana"),
  fault_km: "km",
  error: "Error",
  warnings: say("Warnings", "Advertencias"),
};
const FLAGS = described.codes[0].quantities.near_fault.words;
const dots = L.featureGroup().addTo(map);
const crs = h("input", { name: "crs", placeholder: "crtm05, EPSG:5344…", onchange: () => current && screen(current) });
const results = h("div", { id: "results" });
const collator = new Intl.Collator(lang, { numeric: true });
let current = null;

const screen = latest(async (isLatest, file) => {
  current = file;
  openTab("list");
  dots.clearLayers();
  put(results, h("p", { role: "status" }, say(`Screening ${file.name}…`, `Evaluando ${file.name}…`)));
  try {
    const limit = Number(document.documentElement.dataset.uploadLimit);
    if (file.size > limit)
      throw new Error(say(`The file is over ${limit / 1e6} MB.`, `El archivo supera los ${limit / 1e6} MB.`));
    const screened = await get(
      "batch",
      { format: "json", crs: crs.value, fields: ["site_lat", "site_lon", ...Object.keys(SHOWN)].join(",") },
      file,
    );
    if (isLatest()) show(screened, file);
  } catch (error) {
    if (isLatest()) put(results, problem(error));
  }
});

function show({ input_columns: own, result_columns: added, rows, failed, warnings, remarks }, file) {
  const at = (name) => own.length + added.indexOf(name);
  const position = (row) =>
    row[at("error")] || row[at("site_lat")] === null ? null : [row[at("site_lat")], row[at("site_lon")]];
  const look = {
    radius: rows.length > 2000 ? 2 : 6,
    color: "#1d2b36",
    weight: 1.5,
    fillColor: "#00d0ff",
    fillOpacity: 1,
    ...overSites,
  };
  for (const spot of rows.map(position).filter(Boolean)) L.circleMarker(spot, look).addTo(dots);
  byId("layers").open = false;
  map.invalidateSize();
  if (dots.getLayers().length) map.fitBounds(dots.getBounds().pad(0.15), { maxZoom: 12, animate: false });

  const filled = Object.entries(SHOWN).filter(([name]) => rows.some((row) => row[at(name)] !== null));
  const columns = [
    ...own.slice(0, OWN_COLUMNS).map((label, index) => ({ label, index })),
    ...filled.map(([name, label]) => ({ label, name, index: at(name) })),
  ];
  const save = (format, label, attributes) =>
    downloadButton(label, () => ["batch", { format, crs: crs.value }, file], { "data-format": format, ...attributes });
  put(
    results,
    h(
      "p",
      null,
      h("b", null, file.name),
      say(`: ${rows.length} rows, ${failed} with an error.`, `: ${rows.length} filas, ${failed} con error.`),
      remarks.map((remark) => ` ${remark}`),
    ),
    h(
      "div",
      { class: "row" },
      save("xlsx", say("Download for Excel", "Descargar para Excel"), { class: "primary" }),
      save("csv", "CSV"),
      save("gpkg", "GeoPackage"),
      save("geojson", "GeoJSON"),
    ),
    sortableTable(columns, rows, position, at("error")),
    h(
      "p",
      { class: "muted" },
      say(
        "The downloaded file has every value with its basis.",
        "El archivo descargado tiene todos los valores con su base.",
      ),
    ),
    h(
      "ul",
      { class: "warnings" },
      Object.entries(warnings).map(([id, message]) => h("li", null, h("b", null, id), ` ${inPageWords(message)}`)),
    ),
  );
}

function sortableTable(columns, rows, position, errorColumn) {
  const body = h("tbody");
  const range = h("span", { class: "muted" });
  let start = 0;

  function cell(row, { name, index }, place) {
    const text = String((name === "near_fault" ? FLAGS[row[index]] : row[index]) ?? "");
    const opens =
      place === 0 &&
      position(row) &&
      h("button", { class: "link", onclick: () => showSite(position(row).join(" ")) }, text || "→");
    return h("td", { title: text }, opens || text);
  }

  function turn(by) {
    if (start + by >= 0 && start + by < rows.length) start += by;
    put(
      body,
      rows.slice(start, start + PAGE).map((row) =>
        h(
          "tr",
          { class: row[errorColumn] && "failed" },
          columns.map((column, place) => cell(row, column, place)),
        ),
      ),
    );
    range.textContent = `${start + 1}–${Math.min(start + PAGE, rows.length)} / ${rows.length}`;
  }

  function sort(heading, index) {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    headings.forEach((other) => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const number = (value) =>
      typeof value === "number" ? value : /^-?\d+([.,]\d+)?$/.test(value) ? Number(value.replace(",", ".")) : NaN;
    rows.sort(({ [index]: a }, { [index]: b }) => {
      if (a === null || b === null) return (a === null) - (b === null);
      const difference = number(a) - number(b);
      return sign * (Number.isNaN(difference) ? collator.compare(a, b) : difference);
    });
    turn(-start);
  }

  const headings = columns.map(({ label, index }, place) =>
    h("th", { scope: "col" }, h("button", { type: "button", onclick: () => sort(headings[place], index) }, label)),
  );
  const step = (by, sign, label) => h("button", { type: "button", "aria-label": label, onclick: () => turn(by) }, sign);
  turn(0);
  return [
    h("div", { class: "scroll" }, h("table", { id: "sites" }, h("thead", null, h("tr", null, headings)), body)),
    rows.length > PAGE &&
      h(
        "div",
        { class: "row" },
        step(-PAGE, "‹", say("Previous", "Anterior")),
        range,
        step(PAGE, "›", say("Next", "Siguiente")),
      ),
  ];
}

export function startList() {
  const chooser = h("input", {
    id: "upload",
    type: "file",
    accept: ".csv,.txt,.xlsx,.geojson",
    onchange: () => chooser.files[0] && screen(chooser.files[0]),
    onclick: () => (chooser.value = ""),
  });
  put(
    byId("list"),
    h("h2", null, say("Screen a list of sites", "Evaluar una lista de sitios")),
    h(
      "p",
      { class: "muted" },
      say(
        "Columns lat and lon, x and y, or one of coordinates or place names; vs30 or soil if you have them.",
        "Columnas lat y lon, x e y, o una de coordenadas o lugares; vs30 o suelo, si los tiene.",
      ),
    ),
    h(
      "label",
      { class: "drop" },
      chooser,
      say(
        "Drop a CSV or xlsx file here, or click to choose one",
        "Suelte aquí un archivo CSV o xlsx, o haga clic para elegirlo",
      ),
    ),
    h(
      "div",
      { class: "fields" },
      field(say("Coordinate system, if projected", "Sistema de coordenadas, si son proyectadas"), crs, "half"),
    ),
    results,
  );
  for (const name of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(name, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", name === "dragover");
      if (name === "drop" && event.dataTransfer.files[0]) screen(event.dataTransfer.files[0]);
    });
  }
}
