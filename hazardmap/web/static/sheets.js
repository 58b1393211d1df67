// Zoning maps to download.
import { downloadButton, layers } from "./api.js";
import { placeBox } from "./combo.js";
import { byId, field, h, put, select } from "./dom.js";
import { map } from "./map.js";
import { say } from "./state.js";

export function startSheets() {
  const area = placeBox({
    id: "area",
    label: say("Country, province or municipality", "País, provincia o municipio"),
    query: { units: true },
  });
  const named = layers.tiles
    .filter(({ id }) => id !== "hazard" && !id.startsWith("installed-"))
    .map(({ id, title }) => [id, title]);
  const theme = select("theme", [
    ["", say("The country's usual one", "El propio del país")],
    ...named,
    ["design", say("Design acceleration", "Aceleración de diseño")],
  ]);
  const paper = select(
    "paper",
    ["A4", "A3", "A2", "A1", "A0"].map((size) => [size, size]),
  );
  const period = h("input", { name: "period", value: "0.5", inputmode: "decimal" });
  const soil = h("input", { name: "soil" });
  const design = h(
    "div",
    { class: "fields", hidden: true },
    field(say("Period (s)", "Período (s)"), period, "half"),
    field(say("Soil class", "Clase de suelo"), soil, "half"),
  );
  theme.addEventListener("change", () => (design.hidden = theme.value !== "design"));

  const query = (format) => ({
    area: area.input.value,
    theme: theme.value,
    paper: paper.value,
    format,
    ...(design.hidden ? {} : { period: period.value, soil: soil.value }),
  });
  const group = (title, formats) => [
    h("h3", null, title),
    h(
      "div",
      { class: "row" },
      Object.entries(formats).map(([format, label]) =>
        downloadButton(label, () => ["map", query(format)], {
          "data-format": format,
          class: format === "pdf" && "primary",
        }),
      ),
    ),
  ];
  const useView = () =>
    (area.input.value = map
      .getBounds()
      .toBBoxString()
      .split(",")
      .map((edge) => Number(edge).toFixed(3))
      .join(", "));
  put(
    byId("sheets"),
    h("h2", null, say("Zoning map", "Mapa de zonificación")),
    h(
      "p",
      { class: "muted" },
      say(
        "A sheet to print, and the same zones for QGIS or Excel.",
        "Una lámina para imprimir, y las mismas zonas para QGIS o Excel.",
      ),
    ),
    h(
      "div",
      { class: "fields" },
      field(say("Area", "Área"), area.element, "most"),
      h("button", { type: "button", onclick: useView }, say("This view", "Esta vista")),
      field(say("Theme", "Tema"), theme, "most"),
      field(say("Paper", "Papel"), paper),
    ),
    design,
    group(say("To print or send", "Para imprimir o enviar"), {
      pdf: "PDF",
      png: "PNG",
      svg: "SVG",
      html: say("Interactive HTML", "HTML interactivo"),
    }),
    group(say("For GIS", "Para SIG"), { gpkg: "GeoPackage", geojson: "GeoJSON", tif: "GeoTIFF" }),
    group(say("Table by sub-unit", "Tabla por subunidad"), { xlsx: "Excel", csv: "CSV" }),
    h("h3", null, say("Tiles for QGIS (XYZ)", "Teselas para QGIS (XYZ)")),
    h("input", { readonly: true, "aria-label": "XYZ", value: location.origin + layers.tiles[0].url }),
  );
}
