// A text box that suggests places. `choose` gets the suggestion's full label, or what was typed.
import { described, get } from "../core/api.js";
import { h, latest, put } from "../core/dom.js";

export function placeBox({ id, label, query, choose }) {
  const list = h("ul", { id: `${id}-options`, role: "listbox", "aria-label": label, hidden: true });
  const aria = {
    role: "combobox",
    "aria-autocomplete": "list",
    "aria-controls": list.id,
    "aria-expanded": "false",
    "aria-label": label,
  };
  const input = h("input", {
    id,
    type: "search",
    placeholder: label,
    autocomplete: "off",
    spellcheck: "false",
    enterkeyhint: "search",
    ...aria,
  });
  let places = [];
  let active = -1;

  function show(found, position = -1) {
    [places, active] = [found, position];
    const options = places.map((place, index) => {
      const parents = place.admin.slice(0, place.kind === "unit" ? -1 : undefined).toReversed();
      const where = [...new Set(parents), described.countries[place.country]].join(", ");
      const attributes = {
        id: `${id}-${index}`,
        role: "option",
        "aria-selected": String(index === active),
        onmousedown: () => pick(place.label),
      };
      return h("li", attributes, h("b", null, place.name), " ", h("small", null, where));
    });
    put(list, options).hidden = !places.length;
    input.setAttribute("aria-expanded", String(!list.hidden));
    if (active < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", options[active].id);
    options[active]?.scrollIntoView({ block: "nearest" });
  }

  const suggest = latest(async (isLatest, text) => {
    const found = /\p{L}{2}/u.test(text)
      ? await get("places", { q: text, limit: 8, ...query }).catch(() => null)
      : null;
    if (isLatest()) show(found?.places ?? []);
  });

  function pick(text) {
    input.value = text;
    suggest("");
    if (text.trim()) choose?.(text);
  }

  input.addEventListener("input", () => suggest(input.value));
  input.addEventListener("blur", () => suggest(""));
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const from = active < 0 && step < 0 ? 0 : active;
    if (step && places.length) show(places, (from + step + places.length) % places.length);
    else if (event.key === "Enter") pick(places[active]?.label ?? input.value);
    else if (event.key === "Escape" && places.length) suggest("");
    else return;
    event.preventDefault();
  });
  return { element: h("div", { class: "combo" }, input, list), input };
}
