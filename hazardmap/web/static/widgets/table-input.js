// A table that the user uploads, pastes or types, such as a borehole. The server reads it after each change.
import { ask } from "../core/api.js";
import { h, latest, put } from "../core/dom.js";
import { say, session, settings } from "../core/state.js";
import { toTsv } from "../core/tsv.js";
import { columnsRead } from "./columns.js";
import { button, field as labelled, fields, row } from "./controls.js";
import { dropZone } from "./drop.js";
import { Grid } from "./grid.js";
import { hint, problem } from "./messages.js";

const BLANK_ROWS = 3;

const tableFile = (name, rows) => new File(["\ufeff", toTsv(rows)], name, { type: "text/plain" });

export class TableInput extends EventTarget {
  file = null; // what is sent: the upload itself, until its table is edited
  reading = null; // what the server made of it; null while there is none, or it is refused
  uploaded = null; // the last file uploaded
  sheets = []; // of that file, if it is a workbook
  settled = Promise.resolve(); // ends when the last change has been read

  // `field` names both the route that reads the table and its form field. A `change` event follows each reading.
  // `choices` are the reader's options, as { name, label, placeholder }; they open when a refusal names one.
  constructor({ field, label, typedName, headings, dropTitle, choices }) {
    super();
    Object.assign(this, { field, typedName });
    this.blank = [headings, ...Array(BLANK_ROWS).fill([])];
    this.grid = new Grid(label, (replaced) => this.edited(replaced));
    this.outcome = h("div", { class: "outcome" });
    this.clearButton = button(say("Clear", "Vaciar"), () => this.clear(), { class: "quiet", hidden: true });
    this.editor = h(
      "div",
      null,
      hint(
        say(
          "Or type it, or paste it from Excel into the first cell, with its headings or without.",
          "O escríbalo, o péguelo desde Excel en la primera celda, con o sin encabezados.",
        ),
      ),
      this.grid.element,
    );
    this.adders = [
      button(say("+ Row", "+ Fila"), () => this.grid.addRow(), { class: "quiet" }),
      button(say("+ Column", "+ Columna"), () => this.grid.addColumn(), { class: "quiet" }),
    ];
    this.fileLabel = h("small", { class: "file-name" });
    const zone = dropZone({
      id: `${field}-file`,
      accept: settings.tableFormats,
      title: dropTitle,
      formats: say("Excel or CSV", "Excel o CSV"),
      take: (file) => this.upload(file),
    });
    const choice = ({ name, label, placeholder }) => labelled(label, h("input", { name, placeholder }), "half");
    this.choices = h("form", { onchange: () => this.use(this.file) }, fields(choices.map(choice)));
    const summary = h("summary", null, say("Reading options", "Opciones de lectura"));
    this.choicesBox = h("details", { class: "more", hidden: true }, summary, this.choices);
    this.choiceNames = choices.map(({ label }) => label.toLowerCase());
    const tools = row(this.adders, this.clearButton, this.fileLabel);
    this.element = h("div", { id: `${field}-input` }, zone, this.editor, tools, this.outcome, this.choicesBox);

    const kept = session.get(field);
    this.showRows(kept?.rows ?? this.blank);
    for (const [name, value] of Object.entries(kept?.query ?? {})) this.choices.elements[name].value = value;
    if (kept) this.use(tableFile(kept.name, this.grid.filled()));
  }

  // The reader's options, which go wherever the file goes.
  get query() {
    return Object.fromEntries([...new FormData(this.choices)].filter(([, value]) => value));
  }

  get isRefused() {
    return Boolean(this.file && !this.reading);
  }

  // The options that still hold once the grid stands in for a workbook, of which it shows one sheet.
  get gridQuery() {
    return Object.fromEntries(Object.entries(this.query).filter(([, value]) => !this.sheets.includes(value)));
  }

  // The server cuts a long file's cells short. Such a table is not shown, since editing it would lose the rest.
  showRows(rows, isCut = false) {
    for (const part of [this.editor, ...this.adders]) part.hidden = isCut;
    this.grid.show(isCut ? this.blank : rows);
  }

  forgetFile() {
    [this.uploaded, this.sheets] = [null, []];
    this.choices.reset();
  }

  upload(file) {
    this.forgetFile();
    this.uploaded = file;
    this.use(file);
  }

  edited(replaced) {
    if (replaced) this.forgetFile();
    const { gridQuery } = this;
    for (const input of this.choices.elements) input.value = gridQuery[input.name] ?? "";
    const stem = this.uploaded?.name.replace(/\.\w+$/, "");
    const name = stem ? `${stem} (${say("edited", "editado")}).csv` : this.typedName;
    const rows = this.grid.filled();
    this.use(rows.length ? tableFile(name, rows) : null);
  }

  clear() {
    this.forgetFile();
    this.showRows(this.blank);
    this.grid.focus(1, 0);
    this.use(null);
  }

  use(file) {
    this.settled = this.read(file);
  }

  read = latest(async (isLatest, file) => {
    let reading, failure;
    try {
      reading = file && (await ask({ path: this.field, query: this.query, files: { [this.field]: file } }));
      if (reading?.problem) failure = new Error(reading.problem.detail);
    } catch (error) {
      failure = error;
    }
    if (!isLatest()) return this.settled;
    const isUpload = file && file === this.uploaded;
    if (isUpload) {
      this.sheets = reading?.sheets ?? [];
      this.showRows(reading?.cells.length ? reading.cells : this.blank, Boolean(reading?.more));
    }
    [this.file, this.reading] = [file, failure ? null : reading];
    const isKept = file && !(isUpload && failure) && this.grid.filled().length > 0;
    session.set(this.field, isKept ? { name: file.name, rows: this.grid.rows, query: this.gridQuery } : null);
    const isChoiceAsked = this.choiceNames.some((name) => failure?.message.includes(name));
    this.choicesBox.open = isChoiceAsked || Object.keys(this.query).length > 0;
    this.choicesBox.hidden = !file;
    this.clearButton.hidden = !file;
    put(this.fileLabel, file?.name !== this.typedName && file?.name);
    put(this.outcome, failure ? problem(failure, () => this.use(file)) : columnsRead(reading?.columns));
    this.dispatchEvent(new Event("change"));
  });
}
