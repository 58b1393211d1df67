import { byId, h, put } from "./dom.js";
import { say, state } from "./state.js";

const TABS = {
  site: say("Site", "Sitio"),
  compare: say("Compare", "Comparar"),
  list: say("List", "Lista"),
  sheets: say("Maps", "Mapas"),
};
const names = Object.keys(TABS);

export function openTab(chosen) {
  for (const name of names) {
    byId(name).hidden = name !== chosen;
    byId(`tab-${name}`).setAttribute("aria-selected", String(name === chosen));
    byId(`tab-${name}`).tabIndex = name === chosen ? 0 : -1;
  }
  document.querySelector("aside").classList.toggle("wide", chosen === "list");
  state.set({ tab: chosen === "site" ? null : chosen });
}

export function startTabs() {
  const buttons = names.map((name, index) => {
    function onkeydown({ key }) {
      const next = { ArrowRight: 1, ArrowLeft: names.length - 1 }[key];
      if (!next) return;
      openTab(names[(index + next) % names.length]);
      buttons[(index + next) % names.length].focus();
    }
    return h(
      "button",
      { id: `tab-${name}`, role: "tab", "aria-controls": name, onclick: () => openTab(name), onkeydown },
      TABS[name],
    );
  });
  put(byId("tabs"), buttons);
  openTab(names.includes(state.get("tab")) ? state.get("tab") : "site");
}
