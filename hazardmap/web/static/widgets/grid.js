// A small spreadsheet of text. Its first row holds the headings, and can be edited as any other.
// It reads no numbers and no units: the server does, as it does a file's.
import { h, put } from "../core/dom.js";
import { say } from "../core/state.js";
import { parseTsv } from "../core/tsv.js";
import { button } from "./controls.js";

const isNumber = (cell) => /^[-+−]?\d[\d.,\s]*$/.test(cell);
const startsWithHeadings = (block) => block.some((cells) => cells.length > 1) && !block[0].some(isNumber);

export class Grid {
  // `onEdit` is called after each change by the user, with true if a paste replaced the whole table.
  constructor(label, onEdit) {
    this.onEdit = onEdit;
    this.table = h("table", {
      class: "grid",
      "aria-label": label,
      oninput: ({ target }) => this.store(target),
      onchange: () => onEdit(false),
      onpaste: (event) => this.paste(event),
      onkeydown: (event) => this.move(event),
    });
    this.element = h("div", { class: "scroll" }, this.table);
  }

  show(rows) {
    const width = Math.max(...rows.map((cells) => cells.length));
    this.rows = rows.map((cells) => Array.from({ length: width }, (_, column) => String(cells[column] ?? "")));
    const [headings, ...body] = this.rows.map((_, row) => this.drawRow(row));
    put(this.table, h("thead", null, headings), h("tbody", null, body));
  }

  drawRow(row) {
    const cell = (value, column) => {
      const label = row
        ? `${this.rows[0][column]}, ${say("row", "fila")} ${row + 1}`
        : `${say("Heading of column", "Encabezado de la columna")} ${column + 1}`;
      const longest = Math.max(...this.rows.map((cells) => cells[column].length));
      const place = { "data-row": row, "data-column": column, size: Math.max(2, Math.min(longest, 18) - 3) };
      return h(row ? "td" : "th", null, h("input", { value, "aria-label": label, autocomplete: "off", ...place }));
    };
    const label = `${say("Remove row", "Quitar la fila")} ${row + 1}`;
    const remove = row > 0 && button("×", () => this.removeRow(row), { "aria-label": label, title: label });
    // Rows are numbered as the server's messages number them.
    return h("tr", null, h("th", { scope: "row" }, row + 1), this.rows[row].map(cell), h("td", null, remove));
  }

  placeOf = (input) => [Number(input.dataset.row), Number(input.dataset.column)];
  focus = (row, column) => this.table.querySelector(`[data-row="${row}"][data-column="${column}"]`)?.focus();

  store(input) {
    const [row, column] = this.placeOf(input);
    this.rows[row][column] = input.value.trim();
  }

  addRow(column = 0) {
    this.rows.push(this.rows[0].map(() => ""));
    this.table.tBodies[0].append(this.drawRow(this.rows.length - 1));
    this.focus(this.rows.length - 1, column);
  }

  addColumn() {
    this.show(this.rows.map((cells) => [...cells, ""]));
    this.focus(0, this.rows[0].length - 1);
  }

  removeRow(row) {
    this.show(this.rows.toSpliced(row, 1));
    this.focus(Math.min(row, this.rows.length - 1), 0);
    this.onEdit(false);
  }

  move(event) {
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[event.key];
    if (!step || !event.target.matches("input")) return;
    event.preventDefault();
    const [row, column] = this.placeOf(event.target);
    if (event.key === "Enter" && row === this.rows.length - 1) this.addRow(column);
    else this.focus(row + step, column);
  }

  // A block with its own headings replaces the table. Any other is laid from the cell that has the focus.
  paste(event) {
    const block = parseTsv(event.clipboardData.getData("text/plain"));
    if (!event.target.matches("input") || block.flat().length < 2) return;
    event.preventDefault();
    const [row, column] = this.placeOf(event.target);
    const replaces = column === 0 && startsWithHeadings(block);
    const firstRow = row === 0 && block[0].some(isNumber) ? 1 : row;
    this.show(replaces ? block : this.withBlock(block, firstRow, column));
    this.focus(Math.min(firstRow, this.rows.length - 1), column);
    this.onEdit(replaces);
  }

  withBlock(block, firstRow, firstColumn) {
    const rows = this.rows.map((cells) => [...cells]);
    block.forEach((cells, down) => {
      rows[firstRow + down] ??= [];
      cells.forEach((cell, across) => (rows[firstRow + down][firstColumn + across] = cell));
    });
    return rows;
  }

  // The table without the columns that hold nothing under their heading. Empty when no column holds anything.
  filled() {
    const used = this.rows[0].map((_, column) => this.rows.slice(1).some((cells) => cells[column]));
    return used.includes(true) ? this.rows.map((cells) => cells.filter((_, column) => used[column])) : [];
  }
}
