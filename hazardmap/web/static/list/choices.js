// The fields that correct how a list is read: its sheet, its columns and its coordinate system.
import { described } from "../core/api.js";
import { h } from "../core/dom.js";
import { say } from "../core/state.js";
import { field, fields, select } from "../widgets/controls.js";

const OTHER = "other";
const NO_COLUMN = "-";
const MAIN_ROLES = ["lat", "lon", "location", "vs30", "soil"];
// The column of latitudes also takes northings, and that of longitudes eastings.
const READ_AS = { lat: ["lat", "north", "y"], lon: ["lon", "east", "x"], location: ["coordinates", "location"] };
const LABELS = {
  lat: say("Latitude or northing", "Latitud o norte"),
  lon: say("Longitude or easting", "Longitud o este"),
  location: say("Place or coordinates", "Lugar o coordenadas"),
  vs30: "Vs30",
  soil: say("Soil class", "Clase de suelo"),
  utm_zone: say("UTM zone", "Huso UTM"),
  country: say("Country", "País"),
  province: say("Province", "Provincia"),
  department: say("Department", "Departamento"),
  canton: say("Canton", "Cantón"),
  municipality: say("Municipality", "Municipio"),
  district: say("District", "Distrito"),
};

// A column is named by its heading, or by its number where the heading does not tell it from another.
function columnChoices(header) {
  return header.map((heading, position) => {
    const isPlain = /^[^#-]/.test(heading) && header.indexOf(heading) === header.lastIndexOf(heading);
    return isPlain ? [heading, heading] : [`#${position + 1}`, `${heading} #${position + 1}`];
  });
}

function roleField(role, preview, query) {
  const name = `${role}_column`;
  const read = !query[name] && preview.columns.find((column) => (READ_AS[role] ?? [role]).includes(column.role));
  const automatic = read ? `${read.heading} (${say("detected", "detectada")})` : "—";
  const choices = [
    ["", automatic],
    ...columnChoices(preview.header),
    [NO_COLUMN, say("(use none)", "(no usar ninguna)")],
  ];
  return field(LABELS[role] ?? role, select(name, choices, query[name]), "half");
}

function systemFields({ crs = "" }) {
  const named = described.systems_of_coordinates.map(({ id, name }) => [id, name]);
  const isOther = crs !== "" && !named.some(([id]) => id === crs);
  const choices = [
    ["", say("Degrees, or as the file says", "Grados, o lo que diga el archivo")],
    ...named,
    [OTHER, say("Another, by its EPSG code…", "Otro, por su código EPSG…")],
  ];
  const menu = select("crs", choices, isOther ? OTHER : crs);
  const code = h("input", { name: "crs", id: "epsg", placeholder: "EPSG:5344", value: isOther && crs });
  const codeField = field(say("EPSG code", "Código EPSG"), code, "half");
  codeField.hidden = !isOther;
  menu.addEventListener("change", (event) => {
    if (menu.value !== OTHER) return;
    event.stopPropagation();
    codeField.hidden = false;
    code.focus();
  });
  return [field(say("Coordinate system", "Sistema de coordenadas"), menu, "half"), codeField];
}

function sheetField(sheets, { layer }) {
  const choices = [["", say("The first with sites", "La primera con sitios")], ...sheets.map((name) => [name, name])];
  return sheets.length > 0 && field(say("Sheet", "Hoja"), select("layer", choices, layer), "half");
}

// `query` holds the choices so far; `onChange` is called with the name and the value of the one that changed.
export function choicesForm(preview, { query, sheets }, onChange) {
  const fieldsFor = (roles) => roles.map((role) => roleField(role, preview, query));
  const rare = preview.roles.filter((role) => !MAIN_ROLES.includes(role));
  return h(
    "form",
    {
      id: "choices",
      onsubmit: (event) => event.preventDefault(),
      onchange: ({ target }) => onChange(target.name, target.value.trim()),
    },
    fields(fieldsFor(MAIN_ROLES), systemFields(query), sheetField(sheets, query)),
    rare.length > 0 &&
      h(
        "details",
        { class: "more", open: rare.some((role) => query[`${role}_column`]) },
        h("summary", null, say("More columns", "Más columnas")),
        fields(fieldsFor(rare)),
      ),
  );
}
