// Buttons, fields and small tables.
import { h } from "../core/dom.js";

export const button = (label, onclick, attributes) => h("button", { type: "button", onclick, ...attributes }, label);
export const row = (...children) => h("div", { class: "row" }, children);
export const fields = (...children) => h("div", { class: "fields" }, children);

// `width` is short, half, most or whole. By default it is a third of the line, or half on a phone.
export const field = (label, control, width) => h("label", { class: width }, h("span", null, label), control);

// `choices` are pairs of value and label.
export function select(name, choices, chosen) {
  const options = choices.map(([value, label]) => h("option", { value, selected: value === chosen }, label));
  return h("select", { name }, options);
}

// One line of a legend: a swatch with a `colour` or a `class`, and its label.
export const legendKey = (look, label) =>
  h("div", { class: "key" }, h("i", { class: look.class, style: { backgroundColor: look.colour ?? "" } }), label);

// A table of plain cells. A wide one scrolls sideways, also by keyboard.
export function table(label, headings, rows, attributes) {
  const head = headings.map((heading) => h("th", { scope: "col" }, heading));
  const cells = (values) => values.map((value) => h("td", null, value));
  const body = rows.map((values) => h("tr", null, cells(values)));
  return h(
    "div",
    { class: "scroll", tabindex: 0, role: "group", "aria-label": label },
    h("table", attributes, h("thead", null, h("tr", null, head)), h("tbody", null, body)),
  );
}
