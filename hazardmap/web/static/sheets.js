// Maps of an area to download.
import { described, layers } from "./core/api.js";
import { byId, h, put } from "./core/dom.js";
import { say } from "./core/state.js";
import { map } from "./map/map.js";
import { placeBox } from "./widgets/combo.js";
import { button, field, fields, select } from "./widgets/controls.js";
import { downloadRow } from "./widgets/download.js";
import { hint } from "./widgets/messages.js";

const PAPERS = ["A4", "A3", "A2", "A1", "A0"];
const TABLES = { xlsx: "Excel", csv: "CSV" };
const THEMES = [
  ["summary", say("Summary sheet", "Lámina resumen")],
  ["", say("The code's zoning", "Zonificación de la norma")],
  ...layers.tiles
    .filter(({ id }) => !["hazard", "zone"].includes(id) && !id.startsWith("installed-"))
    .map(({ id, title }) => [id, title]),
  ["design", say("Design acceleration", "Aceleración de diseño")],
];

const area = placeBox({
  id: "area",
  label: say("Country, province or municipality", "País, provincia o municipio"),
  query: { units: true },
});
const theme = select("theme", THEMES);
const paper = select(
  "paper",
  PAPERS.map((size) => [size, size]),
);
const proposals = described.codes.filter(({ status }) => status !== "in force");
const code = select("code", [
  ["", say("The one in force", "La vigente")],
  ...proposals.map(({ id, title, country }) => [id, `${described.countries[country]}: ${title}`]),
]);
const title = h("input", { name: "title", placeholder: say("optional", "opcional") });
const subUnits = select("by", [
  ["", say("The next level down", "El nivel siguiente")],
  ["1", say("First level, such as provinces", "Primer nivel, como provincias")],
  ["2", say("Second level, such as cantons", "Segundo nivel, como cantones")],
  ["3", say("Third level", "Tercer nivel")],
  ["municipio-2024", say("El Salvador: municipalities of 2024", "El Salvador: municipios de 2024")],
]);
const period = h("input", { name: "period", value: "0.5", inputmode: "decimal" });
const soil = h("input", { name: "soil", placeholder: say("all: the most severe", "todas: la más severa") });
const designFields = fields(
  field(say("Period (s)", "Período (s)"), period, "half"),
  field(say("Soil class", "Clase de suelo"), soil, "half"),
);
const aboutSummary = hint(
  say(
    "One sheet for a planning office: zone, peak acceleration, soil and faults, the code's values and spectra, and what is uncertain. The files for GIS and the tables hold the code's zoning.",
    "Una lámina para la oficina de planificación: zona, aceleración pico, suelo y fallas, los valores y espectros de la norma, y lo que es incierto. Los archivos para SIG y las tablas llevan la zonificación de la norma.",
  ),
);

function request(format) {
  if (!area.input.value.trim()) {
    area.input.focus();
    throw new Error(
      say("Name the area first, or press «This view».", "Indique primero el área, o pulse «Esta vista»."),
    );
  }
  const design = theme.value === "design" && { period: period.value, soil: soil.value };
  const query = {
    area: area.input.value,
    theme: theme.value,
    code: code.value,
    title: title.value,
    paper: paper.value,
  };
  // A raster holds one theme, and a summary has several.
  if (format === "tif" && query.theme === "summary") query.theme = "";
  if (format in TABLES) query.by = subUnits.value;
  return { path: "map", query: { ...query, ...design, format } };
}

function useView() {
  const edges = map.getBounds().toBBoxString().split(",");
  area.input.value = edges.map((edge) => Number(edge).toFixed(4)).join(", ");
}

function showThemeFields() {
  designFields.hidden = theme.value !== "design";
  aboutSummary.hidden = theme.value !== "summary";
}

export function startSheets() {
  const group = (title, formats) => [h("h3", null, title), downloadRow(formats, request, "pdf")];
  const html = say("Interactive HTML", "HTML interactivo");
  const tilesTitle = say("Tiles for QGIS (XYZ)", "Teselas para QGIS (XYZ)");
  theme.addEventListener("change", showThemeFields);
  showThemeFields();
  put(
    byId("sheets"),
    h("h2", null, say("Maps of an area", "Mapas de un área")),
    hint(
      say(
        "A sheet to print, and its data for QGIS or Excel.",
        "Una lámina para imprimir, y sus datos para QGIS o Excel.",
      ),
    ),
    fields(
      field(say("Area", "Área"), area.element, "most"),
      button(say("This view", "Esta vista"), useView),
      field(say("Theme", "Tema"), theme, "most"),
      field(say("Paper", "Papel"), paper),
      field(say("Code", "Norma"), code, "half"),
      field(say("Title", "Título"), title, "half"),
    ),
    aboutSummary,
    designFields,
    group(say("To print or send", "Para imprimir o enviar"), { pdf: "PDF", png: "PNG", svg: "SVG", html }),
    group(say("For GIS", "Para SIG"), { gpkg: "GeoPackage", geojson: "GeoJSON", tif: "GeoTIFF" }),
    group(say("Table by sub-unit", "Tabla por subunidad"), TABLES),
    fields(field(say("Sub-units", "Subunidades"), subUnits, "most")),
    h("h3", null, tilesTitle),
    h("input", { readonly: true, "aria-label": tilesTitle, value: location.origin + layers.tiles[0].url }),
  );
}
