// A strip of tabs. Each shows the element whose id is its name, and the address keeps the choice.
import { byId, h } from "../core/dom.js";
import { state } from "../core/state.js";

// `labels` gives each tab's label by name, `key` its place in the address, and `onOpen` is told the name opened.
export function tabStrip({ key, labels, label, onOpen }) {
  const names = Object.keys(labels);
  const current = () => (names.includes(state.get(key)) ? state.get(key) : names[0]);

  function open(chosen) {
    names.forEach((name, index) => {
      byId(name).hidden = name !== chosen;
      buttons[index].setAttribute("aria-selected", String(name === chosen));
      buttons[index].tabIndex = name === chosen ? 0 : -1;
    });
    state.set({ [key]: chosen === names[0] ? null : chosen });
    onOpen?.(chosen);
  }

  const buttons = names.map((name, index) => {
    function onkeydown(event) {
      const next = { ArrowRight: index + 1, ArrowLeft: index - 1, Home: 0, End: -1 }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      open(names.at(next % names.length));
      buttons.at(next % names.length).focus();
    }
    const attributes = { id: `tab-${name}`, type: "button", role: "tab", "aria-controls": name };
    return h("button", { ...attributes, onclick: () => open(name), onkeydown }, labels[name]);
  });
  return { element: h("div", { class: "tabs", role: "tablist", "aria-label": label }, buttons), open, current };
}
