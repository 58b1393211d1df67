// Starts the page.
import { startComparison } from "./compare.js";
import { byId, h, put } from "./core/dom.js";
import { lang, say, state } from "./core/state.js";
import { openList, startList } from "./list/list.js";
import { startLayers } from "./map/layers.js";
import { startPointing } from "./map/marker.js";
import { sections } from "./sections.js";
import { startSheets } from "./sheets.js";
import { addressButton } from "./site/address.js";
import { showSite, startSite } from "./site/panel.js";
import { placeBox } from "./widgets/combo.js";
import { startDropping } from "./widgets/drop.js";

function startSearch() {
  const label = say("Place or coordinates", "Lugar o coordenadas");
  const { element, input } = placeBox({ id: "query", label, choose: showSite });
  const submit = h("button", { id: "find" }, say("Search", "Buscar"));
  put(byId("search"), element, submit, addressButton(input, showSite)).addEventListener("submit", (event) => {
    event.preventDefault();
    if (input.value.trim()) showSite(input.value);
  });
}

function startLanguageSwitch() {
  const other = say("es", "en");
  const name = say("Español", "English");
  const button = put(byId("language"), h("span", null, name), h("abbr", { title: name }, other.toUpperCase()));
  Object.assign(button, { lang: other, ariaLabel: name });
  button.addEventListener("click", () => {
    state.set({ lang: other });
    location.reload();
  });
}

document.documentElement.lang = lang;
document.title = say("hazardmap: seismic hazard", "hazardmap: amenaza sísmica");
byId("prevail").textContent = say(
  "The official code and the engineer of record prevail.",
  "Prevalecen la norma oficial y el criterio del profesional responsable.",
);
byId("panel").prepend(sections.element);
sections.open(sections.current());

startSearch();
startLanguageSwitch();
startLayers();
startPointing(({ lat, lng }) => showSite(`${lat.toFixed(5)} ${lng.toFixed(5)}`, { move: false }));
startSite();
startComparison();
startList();
startSheets();
startDropping(openList);
