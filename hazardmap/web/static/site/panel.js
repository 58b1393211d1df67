// The panel for one site: its head, the tabs with its views, and its report.
import { pin } from "../compare.js";
import { ask, get } from "../core/api.js";
import { byId, h, latest, put } from "../core/dom.js";
import { say, state } from "../core/state.js";
import { map } from "../map/map.js";
import { markSite } from "../map/marker.js";
import { sections } from "../sections.js";
import { button, fields, row } from "../widgets/controls.js";
import { notice, problem } from "../widgets/messages.js";
import { tabStrip } from "../widgets/tabs.js";
import { componentView } from "./component.js";
import { forcesView } from "./forces.js";
import { codeField, optionForm } from "./form.js";
import { hazardView } from "./hazard.js";
import { notFound } from "./not-found.js";
import { reportBox } from "./report.js";
import { clearOptions, current, currentCode, designRequest, moveTo, siteRequest, whereOf } from "./request.js";
import { soilView } from "./soil.js";
import { spectrumView } from "./spectrum.js";
import { showBody, showInstead, siteBody, standIn } from "./stage.js";
import { headline, siteWarnings, title } from "./summary.js";
import { borehole, isBoreholeElsewhere, placeBorehole, storeys, tablesRead } from "./tables.js";
import { welcome } from "./welcome.js";

const TOWN_ZOOM = 9;
// A view has a `label`, `inputs(code, onChange)` that gives its form, and `results(answer, code)`, which may be
// asynchronous. Its `table`, if any, stands between the two, and is kept from one site to the next.
// A view that needs a rule which some codes lack has `appliesTo(code)`, and `notApplicable(code)` to say so.
const VIEWS = {
  spectrum: spectrumView,
  soil: soilView,
  forces: forcesView,
  component: componentView,
  hazard: hazardView,
};

const views = tabStrip({
  key: "show",
  label: say("About the site", "Sobre el sitio"),
  labels: Object.fromEntries(Object.entries(VIEWS).map(([name, { label }]) => [name, label])),
  onOpen: () => current.site && redraw(),
});
const head = h("div", { id: "site-head" });
const spoken = h("p", { class: "spoken", "aria-live": "polite" });
const pinButton = button(say("+ Compare", "+ Comparar"), async () => pin(await designRequest("spectrum")), {
  id: "pin",
  title: say("Pin this spectrum, to compare it with others", "Fijar este espectro para compararlo con otros"),
});
const applies = (view, code) => !view.appliesTo || view.appliesTo(code);
const partOf = (view, part) => byId(view).querySelector(`.${part}`);

// `move` centres the map on the site, and `open` brings its section to the front.
export const showSite = latest(async (isLatest, text, { move = true, open = true } = {}) => {
  state.set({ q: text });
  byId("query").value = text;
  if (open && sections.current() !== "site") {
    sections.open("site");
    scrollTo(0, 0);
  }
  try {
    const where = whereOf(text);
    const { site } = await get("lookup", where);
    await tablesRead();
    if (!isLatest()) return;
    moveTo(site, where);
    markSite(site);
    if (move && site.lat !== null) map.setView([site.lat, site.lon], Math.max(map.getZoom(), TOWN_ZOOM));
    await redraw();
    if (isLatest()) showBody();
  } catch (error) {
    if (!isLatest()) return;
    markSite(null);
    showInstead(notFound(error, text, showSite));
  }
});

// Says why a borehole that the user gave is not behind the results.
function unusedBorehole() {
  if (borehole.isRefused) {
    const mend = views.current() !== "soil" && row(button(say("Mend it", "Corregirlo"), () => views.open("soil")));
    return notice(say("The borehole has an error, and is not used.", "El sondeo tiene un error y no se usa."), mend);
  }
  if (!isBoreholeElsewhere(current.site)) return null;
  return notice(
    say("The borehole was given for another site, and is not used.", "El sondeo se dio para otro sitio y no se usa."),
    row(button(say("Use it here", "Usarlo aquí"), useBoreholeHere, { id: "use-borehole" })),
  );
}

function useBoreholeHere() {
  placeBorehole(current.site);
  // A class that was typed earlier would win over the borehole's.
  if (borehole.reading) clearOptions(["soil", "vs30"]);
  redraw();
}

function redraw() {
  const name = views.current();
  const inputs = partOf(name, "inputs");
  const focused = inputs.contains(document.activeElement) && document.activeElement;
  // Leaving a field stores what was being typed in it.
  if (focused) focused.blur();
  const onChange = (field) => (field === "code" ? redraw() : recalculate());
  const [view, code] = [VIEWS[name], currentCode()];
  put(inputs, applies(view, code) ? view.inputs(code, onChange) : optionForm(onChange, fields(codeField(code))));
  if (view.table) view.table.hidden = !applies(view, code);
  if (focused) inputs.querySelector(`[name="${focused.name}"]`)?.focus();
  return recalculate();
}

// A screen reader hears the site's main values when they change.
function speakHeadline() {
  const text = [...head.querySelectorAll("h2, .figures small, .figures b")].map((part) => part.textContent).join(", ");
  if (spoken.textContent !== text) spoken.textContent = text;
}

const recalculate = latest(async (isLatest) => {
  const [name, code] = [views.current(), currentCode()];
  const [view, results] = [VIEWS[name], partOf(name, "results")];
  let answer, shown;
  results.ariaBusy = "true";
  try {
    answer = await ask(await siteRequest("lookup"));
    shown = applies(view, code) ? await view.results(answer, code) : notice(view.notApplicable(code));
  } catch (error) {
    shown = problem(error, recalculate);
  }
  if (!isLatest()) return;
  const figures = answer && [headline(answer, code), siteWarnings(answer)];
  put(head, title(current.site, answer && pinButton), figures, unusedBorehole());
  put(results, shown).ariaBusy = "false";
  reportBox.update(code);
  speakHeadline();
});

export function startSite() {
  const panels = Object.entries(VIEWS).map(([name, { table }]) =>
    h(
      "div",
      { id: name, role: "tabpanel", "aria-labelledby": `tab-${name}` },
      h("div", { class: "inputs" }),
      table,
      h("div", { class: "results" }),
    ),
  );
  put(byId("site"), spoken, standIn, put(siteBody, head, views.element, panels, reportBox.element));
  views.open(views.current());
  borehole.addEventListener("change", () => current.site && useBoreholeHere());
  storeys.addEventListener("change", () => current.site && redraw());
  if (state.get("q")) showSite(state.get("q"), { move: !state.has("view"), open: false });
  else showInstead(welcome(showSite));
}
