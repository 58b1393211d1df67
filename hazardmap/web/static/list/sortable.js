// A long table, shown a page at a time, that sorts by the column whose heading is pressed.
import { h, put } from "../core/dom.js";
import { lang, say } from "../core/state.js";
import { button, row } from "../widgets/controls.js";

const PAGE = 50;
const collator = new Intl.Collator(lang, { numeric: true });

const numberIn = (cell) => (/^-?\d+([.,]\d+)?$/.test(cell) ? Number(String(cell).replace(",", ".")) : NaN);

// Empty cells come last, whichever way the column is sorted.
function compare(one, other, sign) {
  if (one === null || other === null) return (one === null) - (other === null);
  const difference = numberIn(one) - numberIn(other);
  return sign * (Number.isNaN(difference) ? collator.compare(one, other) : difference);
}

// Each column has a `label` and the `index` of the cell that it sorts by. `drawRow` gives a row's <tr>.
export function sortableTable(label, columns, rows, drawRow) {
  const body = h("tbody");
  const range = h("span", { class: "muted", role: "status" });
  let start = 0;

  function turnTo(first) {
    if (first >= 0 && first < rows.length) start = first;
    put(body, rows.slice(start, start + PAGE).map(drawRow));
    range.textContent = `${start + 1}–${Math.min(start + PAGE, rows.length)} / ${rows.length}`;
  }

  function sort(heading, index) {
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    headings.forEach((other) => (other.ariaSort = null));
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
    rows.sort((one, other) => compare(one[index], other[index], sign));
    turnTo(0);
  }

  const headings = columns.map((column, place) => {
    const sorter = button(column.label, () => sort(headings[place], column.index), { class: "link" });
    return h("th", { scope: "col" }, sorter);
  });
  const step = (by, sign, name) => button(sign, () => turnTo(start + by), { "aria-label": name });
  const table = h("table", { id: "sites", class: "sites" }, h("thead", null, h("tr", null, headings)), body);
  turnTo(0);
  return [
    h("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": label }, table),
    rows.length > PAGE &&
      row(step(-PAGE, "‹", say("Previous", "Anterior")), range, step(PAGE, "›", say("Next", "Siguiente"))),
  ];
}
