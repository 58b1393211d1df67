// A screened list: on the map, in a table, and as files to download.
import { described } from "../core/api.js";
import { h } from "../core/dom.js";
import { lang, say } from "../core/state.js";
import { showSite } from "../site/panel.js";
import { button } from "../widgets/controls.js";
import { downloadRow } from "../widgets/download.js";
import { hint, warningList } from "../widgets/messages.js";
import { isWeak } from "../widgets/values.js";
import { showDots } from "./dots.js";
import { sortableTable } from "./sortable.js";

const OWN_COLUMNS = 2;
const FORMATS = {
  xlsx: say("Download for Excel", "Descargar para Excel"),
  csv: "CSV",
  gpkg: "GeoPackage",
  geojson: "GeoJSON",
};

const alternatives = (names) => names.split("|").join(say(" or ", " o "));
function classRange(names) {
  const each = names.split("|");
  return each.length > 2 ? [each[0], each.at(-1)].join(say(" to ", " a ")) : alternatives(names);
}

// The result columns that the table shows, each with the column that holds its basis.
const SHOWN = [
  { name: "country", label: say("Country", "País") },
  { name: "municipality_2024", label: say("Municipality", "Municipio") },
  { name: "zone_candidates", label: say("Zone", "Zona"), basis: "zone_basis", text: alternatives },
  { name: "s0", label: "S0 (g)", basis: "s0_basis" },
  { name: "pga", label: "PGA (g)", basis: "pga_basis", text: (pga) => Number(pga.toPrecision(2)) },
  { name: "soil_candidates", label: say("Soil", "Suelo"), basis: "soil_basis", text: classRange },
  {
    name: "alt_soil_candidates",
    label: say("Soil (2nd code)", "Suelo (2.ª norma)"),
    basis: "alt_soil_basis",
    text: classRange,
  },
  {
    name: "near_fault",
    label: say("Near a fault", "Falla cercana"),
    basis: "near_fault_basis",
    text: (level) => described.codes[0].quantities.near_fault.words[level],
  },
  { name: "fault_km", label: say("Fault (km)", "Falla (km)") },
  { name: "error", label: "Error", class: "message" },
  { name: "warnings", label: say("Warnings", "Advertencias") },
];
export const FIELDS = ["site_lat", "site_lon", ...SHOWN.flatMap(({ name, basis }) => [name, basis ?? []].flat())];

function siteTable({ input_columns: own, result_columns: added, rows }) {
  const indexOf = (name) => (added.includes(name) ? own.length + added.indexOf(name) : -1);
  const [lat, lon, error] = ["site_lat", "site_lon", "error"].map(indexOf);
  const position = (row) => (row[error] || row[lat] === null ? null : [row[lat], row[lon]]);
  const results = SHOWN.map((column) => ({ ...column, index: indexOf(column.name), basis: indexOf(column.basis) }));
  const columns = [
    ...own.slice(0, OWN_COLUMNS).map((label, index) => ({ label, index })),
    ...results.filter(({ index }) => index >= 0 && rows.some((row) => row[index] !== null)),
  ];

  function cell(row, column) {
    const [value, basis] = [row[column.index], row[column.basis]];
    const text = value === null ? "" : String(column.text?.(value) ?? value);
    if (column.index === 0 && position(row))
      return h(
        "td",
        { title: text },
        button(text || "→", () => showSite(position(row).join(" ")), { class: "link" }),
      );
    const basisName = text && basis && h("small", null, described.bases[basis].name);
    return h(
      "td",
      { title: text, class: column.class ?? (basisName && isWeak(basis) && "uncertain") },
      text,
      basisName,
    );
  }

  const drawRow = (row) =>
    h(
      "tr",
      { class: row[error] && "failed" },
      columns.map((column) => cell(row, column)),
    );
  showDots(rows.map(position).filter(Boolean));
  return sortableTable(say("Results", "Resultados"), columns, rows, drawRow);
}

// `request` gives the request for the same list in a format.
export function listResults(screened, request) {
  const [count, failed] = [screened.rows.length, screened.failed].map((number) => number.toLocaleString(lang));
  const meanings = Object.entries(screened.warnings).map(([id, message]) => [
    message,
    " ",
    h("small", null, `[${id}]`),
  ]);
  return [
    h("h3", { tabindex: -1 }, say("Results", "Resultados")),
    h("p", null, say(`Rows: ${count}. With an error: ${failed}.`, `Filas: ${count}. Con error: ${failed}.`)),
    downloadRow(FORMATS, request, "xlsx"),
    hint(
      say(
        "The downloaded file has every value with its basis.",
        "El archivo descargado tiene todos los valores con su base.",
      ),
    ),
    siteTable(screened),
    warningList([...screened.remarks, ...meanings]),
  ];
}
