// A list before it is screened: its first rows, how each column was read, and how many rows have a place.
import { h } from "../core/dom.js";
import { say } from "../core/state.js";
import { readAs } from "../widgets/columns.js";
import { table } from "../widgets/controls.js";
import { problem, warningList } from "../widgets/messages.js";

const ERRORS_SHOWN = 3;
const NEEDS_SYSTEM = say(
  "The coordinates are in metres, not degrees. Choose their coordinate system.",
  "Las coordenadas están en metros, no en grados. Elija su sistema de coordenadas.",
);

export const placed = ({ sites }) => sites.filter(({ lat, error }) => lat !== null && !error);

export function firstRows({ header, rows, columns }) {
  function heading(text, position) {
    const column = columns.find((each) => each.position === position);
    const read = column
      ? h("small", { class: "read-as" }, readAs(column))
      : h("small", { class: "unread" }, say("only copied", "solo se copia"));
    return [text, read];
  }
  const cells = rows.map((row) => row.map((cell) => String(cell ?? "")));
  return table(say("First rows", "Primeras filas"), header.map(heading), cells, { id: "first-rows", class: "sites" });
}

export function verdict(preview) {
  const warnings = warningList(preview.warnings.map(({ message }) => message));
  if (preview.needs_crs) return [problem(new Error(NEEDS_SYSTEM)), warnings];
  if (preview.problem) return [problem(new Error(preview.problem.detail)), warnings];
  const [found, seen] = [placed(preview).length, preview.sites.length];
  const count = preview.more
    ? say(`On the map: ${found} of the first ${seen} rows.`, `En el mapa: ${found} de las primeras ${seen} filas.`)
    : say(`Rows on the map: ${found} of ${seen}.`, `Filas en el mapa: ${found} de ${seen}.`);
  const errors = preview.sites
    .map(({ error }, index) => error && `${say("Site", "Sitio")} ${index + 1}: ${error}`)
    .filter(Boolean);
  return [
    h("p", { id: "placed", role: "status" }, count),
    errors.length > 0 && problem(new Error(errors.slice(0, ERRORS_SHOWN).join("\n"))),
    warnings,
  ];
}
