import { say } from "./state.js";

const FIELD_NAMES = {
  zone: say("Zone", "Zona"),
  soil: say("Soil", "Suelo"),
  vs30: "Vs30",
  category: say("Category", "Categoría"),
  system: say("Structural system", "Sistema estructural"),
  height: say("Height", "Altura"),
  period: say("Period", "Período"),
  weight: say("Weight", "Peso"),
  code: say("Code", "Norma"),
  crs: say("Coordinate system", "Sistema de coordenadas"),
  r: "R",
  mu: "μ",
  s0: "S0",
  sn: "Sn",
  fn: "Fn",
  co: "Co",
  to: "To",
};

// Messages name options as the command line does; here they are fields.
export const inPageWords = (message) =>
  message.replace(/--(\w+)\b(?!-)/g, (flag, name) => (FIELD_NAMES[name] ? `«${FIELD_NAMES[name]}»` : flag));

// Children are appended as nodes or as text, never as markup, so names from layers and uploads stay text.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(node.style, value);
    else if (value !== false && value !== null && value !== undefined)
      node.setAttribute(name, value === true ? "" : value);
  }
  return put(node, children);
}

export function put(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

export const h = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
export const byId = (id) => document.getElementById(id);
export const problem = (error) => h("p", { class: "problem", role: "alert" }, inPageWords(error.message));
export const key = (look, label) =>
  h("div", { class: "key" }, h("i", { class: look.class, style: { backgroundColor: look.colour ?? "" } }), label);

export const field = (label, control, width) => h("label", { class: width }, h("span", null, label), control);

export function select(name, choices, chosen) {
  const options = choices.map(([value, label]) => h("option", { value, selected: value === chosen }, label));
  return h("select", { name }, options);
}

let fading;
export function announce(message, seconds = 5) {
  byId("status").textContent = message;
  clearTimeout(fading);
  if (seconds) fading = setTimeout(() => announce("", 0), seconds * 1000);
}

// Wraps an asynchronous task so that it can tell when a newer run has overtaken it.
export function latest(task) {
  let runs = 0;
  return (...args) => {
    const run = ++runs;
    return task(() => run === runs, ...args);
  };
}
