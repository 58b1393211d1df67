// How a file's columns were read.
import { h } from "../core/dom.js";
import { say } from "../core/state.js";

export function readAs({ label, unit, unit_assumed }) {
  const unitName = unit?.replace("blows", say("blows", "golpes"));
  const measure = [unitName, unit_assumed && say("assumed", "supuesto")].filter(Boolean).join(", ");
  return `${label}${measure && ` (${measure})`}`;
}

export function columnsRead(columns) {
  const entry = (column) => h("li", null, h("b", null, column.heading), " → ", readAs(column));
  return (
    columns?.length > 0 && [
      h("h4", null, say("How the columns were read", "Cómo se leyeron las columnas")),
      h("ul", { class: "columns" }, columns.map(entry)),
    ]
  );
}
