// Pinned sites, each with the options that it had when it was pinned.
import { get } from "./api.js";
import { chart, COLOURS } from "./chart.js";
import { announce, byId, field, h, key, latest, problem, put, select } from "./dom.js";
import { map, overSites } from "./map.js";
import { say, state } from "./state.js";
import { openTab } from "./tabs.js";
import { basisBadge, siteName } from "./values.js";

const markers = L.layerGroup().addTo(map);
const pins = () => state.get("pins").split("|").filter(Boolean).slice(0, COLOURS.length);

function keep(list) {
  state.set({ pins: list.join("|") || null });
  drawComparison();
}

export function pin(query) {
  const list = [...new Set([...pins(), new URLSearchParams(query).toString()])];
  if (list.length > COLOURS.length)
    announce(
      say(`At most ${COLOURS.length} sites can be pinned.`, `Se pueden fijar ${COLOURS.length} sitios como máximo.`),
    );
  else keep(list);
  openTab("compare");
}

function row(entry, index, ordinate) {
  const unpin = h(
    "button",
    { type: "button", onclick: () => keep(pins().toSpliced(index, 1)) },
    say("Remove", "Quitar"),
  );
  if (entry.status === "rejected")
    return h("tr", null, h("td", { colspan: 2 }, problem(entry.reason)), h("td", null, unpin));
  const spectrum = entry.value;
  const { title, values } = spectrum.codes[0];
  const facts = [
    [say("zone", "zona"), values.zone],
    ["S0", values.s0],
    [say("soil", "suelo"), values.soil_class],
    ["R", values.r],
    ["μ", values.mu],
  ];
  const given = facts.filter(([, value]) => value).map(([name, { value }]) => `${name} ${value ?? "?"}`);
  const name = key({ class: "line", colour: COLOURS[index] }, h("b", null, siteName(spectrum)));
  return h(
    "tr",
    null,
    h("td", null, name, h("small", null, [title, ...given].join(" · "))),
    h("td", null, basisBadge(spectrum.ordinates[ordinate].basis)),
    h("td", null, unpin),
  );
}

export const drawComparison = latest(async (isLatest) => {
  const entries = await Promise.allSettled(
    pins().map((query) => get("spectrum", Object.fromEntries(new URLSearchParams(query)))),
  );
  if (!isLatest()) return;
  const ordinate = state.get("ordinate") === "design" ? "design" : "elastic";
  const found = entries.flatMap(({ value }, index) => (value ? [{ spectrum: value, colour: COLOURS[index] }] : []));
  markers.clearLayers();
  for (const {
    spectrum: { site },
    colour,
  } of found) {
    if (site.lat !== null)
      L.circleMarker([site.lat, site.lon], {
        radius: 8,
        color: "#fff",
        weight: 2,
        fillColor: colour,
        fillOpacity: 1,
        ...overSites,
      }).addTo(markers);
  }
  const chooser = select(
    "ordinate",
    [
      ["elastic", say("Elastic", "Elástico")],
      ["design", say("Design", "De diseño")],
    ],
    ordinate,
  );
  chooser.addEventListener("change", async () => {
    state.set({ ordinate: chooser.value });
    await drawComparison();
    byId("compare").querySelector("select").focus();
  });
  const mixed = new Set(found.map(({ spectrum }) => spectrum.codes[0].id)).size > 1;
  put(
    byId("compare"),
    h("h2", null, say("Compare spectra", "Comparar espectros")),
    entries.length < 2 &&
      h("p", null, say("Look up a site and pin it; then another.", "Consulte un sitio y fíjelo; luego otro.")),
    mixed &&
      h(
        "ul",
        { class: "warnings" },
        h(
          "li",
          null,
          say(
            "These spectra come from different codes, which define the design earthquake and its reduction differently.",
            "Estos espectros son de normas distintas, que definen de otro modo el sismo de diseño y su reducción.",
          ),
        ),
      ),
    found.length > 0 && [
      h("div", { class: "fields" }, field(say("Spectrum", "Espectro"), chooser, "half")),
      chart(
        found.map(({ spectrum, colour }) => ({
          periods: spectrum.periods,
          values: spectrum[ordinate],
          label: siteName(spectrum),
          colour,
        })),
      ),
    ],
    h(
      "table",
      { id: "pins" },
      h(
        "tbody",
        null,
        entries.map((entry, index) => row(entry, index, ordinate)),
      ),
    ),
  );
});
