// The panel's four sections.
import { byId } from "./core/dom.js";
import { say } from "./core/state.js";
import { tabStrip } from "./widgets/tabs.js";

export const sections = tabStrip({
  key: "tab",
  label: say("Sections", "Secciones"),
  labels: {
    site: say("Site", "Sitio"),
    compare: say("Compare", "Comparar"),
    list: say("List", "Lista"),
    sheets: say("Maps", "Mapas"),
  },
  onOpen: (name) => byId("panel").classList.toggle("wide", name === "list"),
});
