// What the panel shows before there is a site.
import { described } from "../core/api.js";
import { h } from "../core/dom.js";
import { say } from "../core/state.js";
import { button, row } from "../widgets/controls.js";
import { basisBadge } from "../widgets/values.js";

const PLACES = ["Mendoza, AR", "Cochabamba, BO", "San José, CR", "San Salvador, SV"];
const COORDINATES = [
  "-32.89 -68.84",
  "32°53'24\"S 68°50'24\"O",
  "19K 590716 8175565",
  "491228 1098004 crtm05",
  "2514971 6361406 EPSG:5344",
];
const STEPS = [
  [
    say("Find the site.", "Ubique el sitio."),
    say(
      "Tap the map, or search for a place, coordinates or a map's link.",
      "Toque el mapa, o busque un lugar, unas coordenadas o el enlace de un mapa.",
    ),
  ],
  [
    say("Add what you know.", "Agregue lo que sepa."),
    say("The soil or a borehole, and the building.", "El suelo o un sondeo, y el edificio."),
  ],
  [
    say("Take the results.", "Llévese los resultados."),
    say(
      "The design spectrum, the forces and a calculation report.",
      "El espectro de diseño, las fuerzas y la memoria de cálculo.",
    ),
  ],
];

export function welcome(choose) {
  const example = (text, attributes) => button(text, () => choose(text), attributes);
  const meaning = ([basis, about]) => [h("dt", null, basisBadge(basis)), h("dd", null, about.meaning)];
  const step = ([what, how]) => h("li", null, h("b", null, what), " ", how);
  return [
    h("h2", null, say("Seismic hazard at your site", "La amenaza sísmica en su sitio")),
    h("p", { class: "muted" }, new Intl.ListFormat(say("en", "es")).format(Object.values(described.countries))),
    h("ol", { class: "steps" }, STEPS.map(step)),
    h("h3", null, say("Try a place", "Pruebe un lugar")),
    row(PLACES.map((place) => example(place))),
    h("h3", null, say("Or coordinates, as you have them", "O coordenadas, como las tenga")),
    row(COORDINATES.map((text) => example(text, { class: "quiet" }))),
    h("h3", null, say("How far to trust a value", "Cuánto confiar en un valor")),
    h("dl", { class: "bases" }, Object.entries(described.bases).map(meaning)),
  ];
}
