import { placeBox } from "./combo.js";
import { drawComparison } from "./compare.js";
import { byId, h, put } from "./dom.js";
import { startLayers } from "./layers.js";
import { startList } from "./list.js";
import { map } from "./map.js";
import { startSheets } from "./sheets.js";
import { showSite, showWelcome } from "./site.js";
import { lang, say, state } from "./state.js";
import { startTabs } from "./tabs.js";

document.documentElement.lang = lang;
byId("prevail").textContent = say(
  "The official code and the engineer of record prevail.",
  "Prevalecen la norma oficial y el criterio del profesional responsable.",
);
put(byId("language"), say("Español", "English")).addEventListener("click", () => {
  state.set({ lang: say("es", "en") });
  location.reload();
});

const search = placeBox({ id: "query", label: say("Place or coordinates", "Lugar o coordenadas"), choose: showSite });
put(byId("search"), search.element, h("button", null, say("Search", "Buscar"))).addEventListener("submit", (event) => {
  event.preventDefault();
  if (search.input.value.trim()) showSite(search.input.value);
});

function lookUp({ lat, lng }) {
  search.input.value = `${lat.toFixed(5)} ${lng.toFixed(5)}`;
  showSite(search.input.value, { move: false });
}
map.on("click", ({ latlng }) => lookUp(latlng));
map
  .getContainer()
  .addEventListener(
    "keydown",
    (event) => event.key === "Enter" && event.target === map.getContainer() && lookUp(map.getCenter()),
  );

startTabs();
startLayers();
startList();
startSheets();
drawComparison();
search.input.value = state.get("q");
if (state.get("q")) showSite(state.get("q"), { move: !state.has("view"), open: false });
else showWelcome();
