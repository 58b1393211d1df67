// Tab-separated text, as spreadsheets put it on the clipboard.
const CELL = /(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r\n|\r|\n|$)/g;

export function parseTsv(text) {
  const rows = [[]];
  for (const [, quoted, bare, end] of text.replace(/[\r\n]+$/, "").matchAll(CELL)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? bare).replace(/\s+/g, " ").trim());
    if (!end) break;
    if (end !== "\t") rows.push([]);
  }
  return rows;
}

const quote = (cell) => (/["\t,;]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
export const toTsv = (rows) => rows.map((cells) => `${cells.map(quote).join("\t")}\n`).join("");
