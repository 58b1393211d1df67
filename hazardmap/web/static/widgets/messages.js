// Errors, warnings and notes, in the panel or for a moment over the page.
import { byId, h } from "../core/dom.js";
import { say } from "../core/state.js";
import { button, row } from "./controls.js";

// `retry` is offered when the cause may pass, such as a lost connection.
export function problem(error, retry) {
  const again = retry && error.temporary && row(button(say("Try again", "Reintentar"), () => retry()));
  return h("div", { class: "problem", role: "alert" }, error.message, again);
}

export const hint = (...text) => h("p", { class: "muted" }, text);
export const notice = (...children) => h("div", { class: "notice" }, children);

export function warningList(messages) {
  const items = [...new Set(messages)].filter(Boolean).map((message) => h("li", null, message));
  return items.length > 0 && h("ul", { class: "warnings" }, items);
}

let fading;
export function announce(message, seconds = 6) {
  byId("status").textContent = message;
  clearTimeout(fading);
  fading = setTimeout(() => (byId("status").textContent = ""), seconds * 1000);
}
