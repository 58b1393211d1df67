// The panel for one site: its answer, its spectrum and its downloads.
import { described, downloadButton, get } from "./api.js";
import { chart } from "./chart.js";
import { pin } from "./compare.js";
import { byId, field, h, inPageWords, latest, problem, put } from "./dom.js";
import { clearOptions, designForm, optionsFor } from "./form.js";
import { map } from "./map.js";
import { say, state } from "./state.js";
import { openTab } from "./tabs.js";
import { basisBadge, headline, siteName, valueTable } from "./values.js";

const EXPORTS = {
  csv: "CSV",
  xlsx: "Excel",
  json: "JSON",
  png: "PNG",
  svg: "SVG",
  etabs: "ETABS",
  sap2000: "SAP2000",
  robot: "Robot",
  opensees: "OpenSees",
  openseespy: "OpenSeesPy",
};
const EXAMPLES = ["Mendoza, AR", "Cochabamba, BO", "San José, CR", "San Salvador, SV"];
const marker = L.marker([0, 0], {
  icon: L.divIcon({ className: "here", iconSize: [18, 18] }),
  interactive: false,
  keyboard: false,
});
const parts = Object.fromEntries(
  ["summary", "form", "spectrum", "details"].map((name) => [name, h("div", { id: `site-${name}` })]),
);
let country = null;

const placeButtons = (labels) =>
  labels.map((label) => h("button", { type: "button", onclick: () => showSite(label) }, label));
const currentCode = () => {
  const codes = described.codes.filter((code) => code.country === country);
  return codes.find(({ id }) => id === state.get("code")) ?? codes[0];
};

export function showWelcome() {
  put(
    byId("site"),
    h("h2", null, say("Seismic hazard at your site", "La amenaza sísmica en su sitio")),
    h(
      "p",
      null,
      say(
        "Click the map, or search for a place or coordinates. You get the code's zone and values, the design spectrum and a calculation report.",
        "Haga clic en el mapa, o busque un lugar o unas coordenadas. Obtendrá la zona y los valores de la norma, el espectro de diseño y una memoria de cálculo.",
      ),
    ),
    h("h3", null, say("Try", "Pruebe")),
    h("div", { class: "row" }, placeButtons(EXAMPLES)),
    h("h3", null, say("Coordinates, as you have them", "Coordenadas, como las tenga")),
    [
      "-32.89 -68.84",
      "32°53'24\"S 68°50'24\"O",
      "19K 590716 8175565",
      "491228 1098004 crtm05",
      "2514971 6361406 EPSG:5344",
    ].map((example) => h("div", null, h("code", null, example))),
    h("h3", null, say("How far to trust a value", "Cuánto confiar en un valor")),
    Object.entries(described.bases).map(([basis, { meaning }]) =>
      h("p", null, basisBadge(basis), " ", h("small", null, meaning)),
    ),
  );
}

// A system's name may follow a projected pair in the one search box.
function whereOf(text) {
  const [, q, crs] = text.match(/^(.*\d{5}\S*)\s+(?:--crs\s+)?([a-z]{3}[\w:-]+(?: \w+)?)$/i) ?? [];
  return q && !/^(http|geo)/i.test(q) ? { q, crs } : { q: text };
}

export const showSite = latest(async (isLatest, text, { move = true, open = true } = {}) => {
  state.set({ q: text });
  if (open) openTab("site");
  try {
    const { site } = await get("lookup", whereOf(text));
    if (!isLatest()) return;
    // Another country's soil classes and systems mean something else, even under the same names.
    if (country && country !== site.country) clearOptions();
    // A hazard value given for one site does not carry over to the next.
    else if (country) clearOptions(["zone", "s0", "sn"]);
    country = site.country;
    if (site.lat === null) marker.remove();
    else marker.setLatLng([site.lat, site.lon]).addTo(map);
    if (move && site.lat !== null) map.setView(marker.getLatLng(), Math.max(map.getZoom(), 9));
    drawForm();
    await refresh();
    if (isLatest() && !parts.summary.isConnected) put(byId("site"), Object.values(parts));
  } catch (error) {
    if (!isLatest()) return;
    marker.remove();
    const choices = error.candidates?.map(({ label }) => label);
    put(
      byId("site"),
      problem(choices ? new Error(error.message.split("\n")[0]) : error),
      choices && h("div", { class: "row" }, placeButtons(choices)),
    );
  }
});

function drawForm() {
  const onChange = (name) => {
    if (name === "code") drawForm().querySelector("select").focus();
    refresh();
  };
  return put(
    parts.form,
    h("h3", null, say("Design spectrum", "Espectro de diseño")),
    designForm(currentCode(), onChange),
  );
}

const refresh = latest(async (isLatest) => {
  const code = currentCode();
  const where = whereOf(state.get("q"));
  const query = { ...where, ...optionsFor(code) };
  let answer, spectrum, failure;
  try {
    answer = await get("lookup", { ...where, ...optionsFor(code, true) });
    const values = answer.codes[0].values;
    const lacking = code.spectrum_needs
      .map((name) => values[name])
      .find((value) => value.value === null && !value.by_soil);
    if (lacking)
      failure = new Error(
        `${say("No spectrum.", "Sin espectro.")} ${values.sn?.value === null ? values.sn.note : lacking.note}`,
      );
    else answer = spectrum = await get("spectrum", query);
  } catch (error) {
    failure = error;
  }
  if (!isLatest()) return;
  put(parts.summary, answer && summary(answer, code, spectrum && query));
  put(
    parts.spectrum,
    spectrum ? spectrumView(spectrum, code) : problem(failure),
    answer && downloads(query, Boolean(spectrum)),
  );
  put(parts.details, answer && details(answer, code));
});

function summary(answer, code, query) {
  const { site } = answer;
  const position =
    site.lat === null
      ? say("position unknown", "posición desconocida")
      : `${site.lat.toFixed(5)}, ${site.lon.toFixed(5)}`;
  const within = [...new Set([siteName(answer), ...site.admin.toReversed(), described.countries[site.country]])]
    .slice(1)
    .join(", ");
  const warnings = answer.warnings.filter(({ id }) => !id.startsWith("default-") && !id.startsWith("near-fault"));
  return [
    h(
      "div",
      { class: "title" },
      h("div", null, h("h2", null, siteName(answer)), h("small", null, `${within} · ${position}`)),
      query &&
        h(
          "button",
          { id: "pin", type: "button", onclick: () => pin(query) },
          say("Pin to compare", "Fijar y comparar"),
        ),
    ),
    headline(answer, code),
    h(
      "ul",
      { class: "warnings" },
      warnings.map(({ message }) => h("li", null, inPageWords(message))),
    ),
  ];
}

function spectrumView(spectrum, code) {
  const { periods, curves, ordinates } = spectrum;
  const members =
    curves.length > 1 ? curves.map((curve) => ({ periods, values: curve.elastic, colour: "#a9b6c0" })) : [];
  const looks = { elastic: { colour: "#1d2b36" }, design: { colour: "#D55E00" } };
  const shown = Object.keys(ordinates).filter((name) => ordinates[name].unit === "g");
  const series = shown.map((name, index) => ({
    periods,
    values: spectrum[name],
    label: code.quantities[name].label,
    ...(looks[name] ?? { colour: ["#0072B2", "#009E73"][index % 2], dashed: true }),
  }));
  const governs = spectrum.governing.map(({ from_s, to_s, curves: cases }) => {
    const names = cases.map(({ zone, soil_class }) =>
      [zone && `${say("zone", "zona")} ${zone}`, soil_class].filter(Boolean).join(" "),
    );
    return `${from_s}–${to_s} s: ${names.join(", ")}`;
  });
  const defaults = spectrum.warnings
    .filter(({ id }) => id.startsWith("default-"))
    .map(({ message }) => `${message.split(". ")[0]}.`);
  return [
    chart([...members, ...series]),
    h(
      "p",
      null,
      basisBadge(ordinates.design.basis),
      " ",
      h("small", null, [ordinates.design.clause, ...defaults].join(" · ")),
    ),
    members.length > 0 &&
      h(
        "p",
        { class: "muted" },
        `${say("Envelope of the grey curves. Governs", "Envolvente de las curvas grises. Rige")}: ${governs.join(" · ")}`,
      ),
  ];
}

function downloads(query, hasSpectrum) {
  const project = h("input", {
    name: "project",
    value: state.get("project"),
    onchange: () => state.set({ project: project.value || null }),
  });
  const report = (format) => () => ["report", { ...query, format, project: project.value }];
  return [
    h("h3", null, say("Downloads", "Descargas")),
    h(
      "div",
      { class: "fields" },
      field(say("Project's name", "Nombre del proyecto"), project, "half"),
      h(
        "div",
        { class: "row half" },
        downloadButton(say("PDF report", "Memoria PDF"), report("pdf"), { class: "primary", id: "report" }),
        downloadButton("HTML", report("html")),
      ),
    ),
    hasSpectrum &&
      h(
        "div",
        { class: "row", id: "exports" },
        Object.entries(EXPORTS).map(([format, label]) =>
          downloadButton(label, () => ["spectrum", { ...query, format }]),
        ),
      ),
  ];
}

function details(answer, code) {
  const faults = answer.faults.map(({ name, distance_km }) =>
    h("tr", null, h("td", null, name), h("td", null, `${distance_km.toFixed(1)} km`)),
  );
  return [
    h("h3", null, say("Values", "Valores")),
    valueTable(answer, code),
    faults.length > 0 && [
      h("h3", null, say("Nearest mapped faults", "Fallas cartografiadas más cercanas")),
      h("table", null, h("tbody", null, faults)),
    ],
    h("h3", null, say("Sources", "Fuentes")),
    answer.layers.map(({ name, source, date, accuracy }) =>
      h("p", { class: "muted" }, h("b", null, name), ` ${source} (${date})${accuracy ? `: ${accuracy}` : ""}`),
    ),
  ];
}
