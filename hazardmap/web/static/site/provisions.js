// The rules that a code states in words, such as its load combinations.
import { h } from "../core/dom.js";

export const provisions = (rules) =>
  (rules ?? []).map(({ title, clause, text }) =>
    h(
      "details",
      { class: "more" },
      h("summary", null, title, clause && ` (${clause})`),
      h("p", { class: "rule" }, text),
    ),
  );
