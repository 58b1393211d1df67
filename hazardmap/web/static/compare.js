// Pinned sites, each with the options and the borehole that it had when it was pinned.
import { ask } from "./core/api.js";
import { byId, h, latest, put } from "./core/dom.js";
import { say, session, state } from "./core/state.js";
import { map, onTop } from "./map/map.js";
import { sections } from "./sections.js";
import { COLOURS } from "./widgets/axes.js";
import { chart } from "./widgets/chart.js";
import { button, field, fields, legendKey, select } from "./widgets/controls.js";
import { announce, hint, problem, warningList } from "./widgets/messages.js";
import { basisBadge, errorFactor, siteName, valueText } from "./widgets/values.js";

const ORDINATES = [
  ["elastic", say("Elastic", "Elástico")],
  ["design", say("Design", "De diseño")],
];

const markers = L.layerGroup().addTo(map);
const chooser = select("ordinate", ORDINATES, state.get("ordinate"));
const chooserField = fields(field(say("Spectrum", "Espectro"), chooser, "half"));
const results = h("div");
const pins = () => state.get("pins").split("|").filter(Boolean).slice(0, COLOURS.length);

function keep(list) {
  state.set({ pins: list.join("|") || null });
  draw();
}

// A borehole is too long for the address, which holds only the key under which the browser's tab keeps it.
async function keepBorehole(file) {
  const bytes = [...new Uint8Array(await file.arrayBuffer())];
  const key = bytes.reduce((hash, byte) => (Math.imul(hash, 31) + byte) >>> 0, bytes.length).toString(36);
  session.set(`log-${key}`, { name: file.name, bytes });
  return key;
}

async function spectrumOf(pinned) {
  const { log, ...query } = Object.fromEntries(new URLSearchParams(pinned));
  const kept = log && session.get(`log-${log}`);
  if (log && !kept) {
    const lost = say(
      "was pinned with a borehole, which a link does not hold.",
      "se fijó con un sondeo, que el enlace no lleva.",
    );
    throw new Error(`${query.q}: ${lost}`);
  }
  return ask({
    path: "spectrum",
    query,
    files: { profile: kept && new File([Uint8Array.from(kept.bytes)], kept.name) },
  });
}

export async function pin({ query, files }) {
  const log = files.profile && (await keepBorehole(files.profile));
  const given = Object.entries({ ...query, log }).filter(([, value]) => value);
  const list = [...new Set([...pins(), new URLSearchParams(given).toString()])];
  const most = COLOURS.length;
  if (list.length <= most) keep(list);
  else announce(say(`At most ${most} sites can be pinned.`, `Se pueden fijar ${most} sitios como máximo.`));
  sections.open("compare");
}

function pinRow({ value: spectrum, reason }, index) {
  const unpin = h(
    "td",
    null,
    button(say("Remove", "Quitar"), () => keep(pins().toSpliced(index, 1))),
  );
  if (!spectrum) return h("tr", null, h("td", { colspan: 2 }, problem(reason, draw)), unpin);
  const { title, values } = spectrum.codes[0];
  const names = { zone: say("zone", "zona"), s0: "S0", soil_class: say("soil", "suelo"), r: "R", mu: "μ" };
  const facts = Object.entries(names)
    .filter(([key]) => values[key])
    .map(([key, name]) => `${name} ${valueText({}, values[key])}`);
  const isEnvelope = new Set(spectrum.curves.map((curve) => curve.soil_class)).size > 1;
  const about = [title, ...facts, isEnvelope && say("envelope of soils", "envolvente de suelos")];
  if (values.sn?.error_factor) about.push(errorFactor(values.sn.error_factor));
  const name = legendKey({ class: "line", colour: COLOURS[index] }, h("b", null, siteName(spectrum)));
  return h(
    "tr",
    null,
    h("td", null, name, h("small", null, about.filter(Boolean).join(" · "))),
    h("td", null, basisBadge(spectrum.ordinates[chooser.value].basis)),
    unpin,
  );
}

function mark(found) {
  markers.clearLayers();
  for (const { spectrum, colour } of found) {
    const { lat, lon } = spectrum.site;
    const look = { radius: 8, color: "#fff", weight: 2, fillColor: colour, fillOpacity: 1, ...onTop };
    if (lat !== null) L.circleMarker([lat, lon], look).addTo(markers);
  }
}

const draw = latest(async (isLatest) => {
  const entries = await Promise.allSettled(pins().map(spectrumOf));
  if (!isLatest()) return;
  const found = entries.flatMap(({ value }, index) => (value ? [{ spectrum: value, colour: COLOURS[index] }] : []));
  const series = found.map(({ spectrum, colour }) => ({
    periods: spectrum.periods,
    values: spectrum[chooser.value],
    label: siteName(spectrum),
    colour,
  }));
  const mixesCodes = new Set(found.map(({ spectrum }) => spectrum.codes[0].id)).size > 1;
  const mixed = say(
    "These spectra come from different codes, which define the design earthquake and its reduction differently.",
    "Estos espectros son de normas distintas, que definen de otro modo el sismo de diseño y su reducción.",
  );
  const how = say(
    "Look up a site and press «+ Compare» beside its name; then another, or the same with other data.",
    "Consulte un sitio y pulse «+ Comparar» junto a su nombre; luego otro, o el mismo con otros datos.",
  );
  mark(found);
  chooserField.hidden = !found.length;
  put(
    results,
    entries.length < 2 && hint(how),
    warningList([mixesCodes && mixed]),
    found.length > 0 && chart(series),
    h("table", { id: "pins" }, h("tbody", null, entries.map(pinRow))),
  );
});

export function startComparison() {
  chooser.addEventListener("change", () => {
    state.set({ ordinate: chooser.value });
    draw();
  });
  put(byId("compare"), h("h2", null, say("Compare spectra", "Comparar espectros")), chooserField, results);
  draw();
}
