"""Opens a table in any of the formats that we read, finds its header, and streams its rows."""

from __future__ import annotations

import csv
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from itertools import chain, islice, zip_longest
from pathlib import Path
from typing import Any

from hazardmap import limits
from hazardmap.errors import InputError
from hazardmap.files import unreadable
from hazardmap.numerals import readings
from hazardmap.reading import workbooks
from hazardmap.reading.cells import text_of
from hazardmap.reading.columns import SAMPLE_ROWS
from hazardmap.reading.decoding import STRAY_BYTES, encoding_of
from hazardmap.reading.delimited import DelimitedText, split
from hazardmap.reading.formats import sniff
from hazardmap.reading.gpx import gpx_sheets
from hazardmap.reading.headers import HEADER_WITHIN, Header, HeaderRule, Row, first_header, header_at
from hazardmap.text import Text, fold, listed, quoted

__all__ = ["HEADER_WITHIN", "HeaderRule", "Row", "Table", "frame_table", "open_table", "raw_rows"]

FORMATS = ("text", *workbooks.FORMATS, "gpx")
_SAVE_AS_TABLE = Text("Save the table as xlsx, xls, ods or CSV.", "Guarde la tabla como xlsx, xls, ods o CSV.")


@dataclass
class Table:
    """An open table: its header, and its rows, which can be read once."""

    name: str
    header: Row
    rows: Iterator[tuple[int, Row]]  # with their line numbers; blank rows are left out
    preamble: list[Row] = field(default_factory=list)  # what stands above the header
    delimiter: str | None = None  # None where cells have their own types, as in a workbook
    progress: Callable[[], float] = lambda: 0.0
    header_line: int = 1
    sheet: str | None = None
    other_sheets: Sequence[str] = ()  # that hold such a table too
    text: DelimitedText | None = None  # for reading a large file by blocks

    def where(self, line: int, column: int | None = None) -> str:
        """A place in the file, as editors name it."""
        return f"{self.name}:{line}" + ("" if column is None else f", {quoted(text_of(self.header[column]))}")

    def sample(self, count: int = SAMPLE_ROWS) -> list[Row]:
        """The first rows, for `bind`. They stay in `rows`."""
        first = list(islice(self.rows, count))
        self.rows = chain(first, self.rows)
        return [row for _, row in first]

    def widen(self) -> None:
        """Gives blank headings to the columns beyond the header: a workbook's cells are where they were typed."""
        if self.delimiter is None:
            self.header += [None] * (max(map(len, self.sample(1000)), default=0) - len(self.header))

    def error(self, line: int, reason: Text) -> InputError:
        return InputError(Text(f"{self.where(line)}: {reason.en}", f"{self.where(line)}: {reason.es}"))

    def misfit(self, row: Row) -> Text | None:
        """Why a row's cells cannot be matched to the header, if they cannot."""
        width = len(self.header)
        if self.delimiter is None or len(row) <= width or not any(cell.strip() for cell in row[width:]):
            return None
        counts = Text(
            f"The row has {len(row)} cells under {width} headings.",
            f"La fila tiene {len(row)} celdas bajo {width} encabezados.",
        )
        if self.delimiter != ",":
            return counts
        return counts + Text(
            "Commas seem to separate both columns and decimals: save the file with semicolons, or with decimal points.",
            "Parece que las comas separan columnas y decimales: "
            "guarde el archivo con punto y coma, o con punto decimal.",
        )

    def repeats_header(self, row: Row) -> bool:
        """Whether a row is the header again, as at the top of a printed page."""
        if row[:1] != self.header[:1]:
            return False
        return all(text_of(cell) == text_of(name) for cell, name in zip_longest(row, self.header))

    def fitted_rows(
        self, limit: limits.Limit = limits.SMALL_TABLE_ROWS, *, keep_headers: bool = False
    ) -> Iterator[tuple[int, Row]]:
        """Rows as wide as the header, without its repeats. One that does not fit is an error."""
        width = len(self.header)
        for count, (line, row) in enumerate(self.rows, start=1):
            limit.check(count)
            if reason := self.misfit(row):
                raise self.error(line, reason)
            is_dashes = count == 1 and all(text_of(cell) in ("", "-") for cell in row)  # a row of no units
            if not is_dashes and (keep_headers or not self.repeats_header(row)):
                yield line, row if len(row) == width else (row + [None] * width)[:width]


def _open(path: Path, unzipped: limits.Limit, stack: ExitStack) -> DelimitedText | list[workbooks.Sheet]:
    """The content decides the format, since a CSV named .xlsx is common and the reverse happens."""
    format = sniff(path)
    if format.id == "text":
        file = stack.enter_context(path.open(encoding=encoding_of(path), errors=STRAY_BYTES, newline=""))
        return DelimitedText(path, file)
    if format.id not in FORMATS:
        raise format.refusal(path.name, _SAVE_AS_TABLE)
    return gpx_sheets(path) if format.id == "gpx" else workbooks.open_sheets(path, format.id, unzipped, stack)


@contextmanager
def open_table(path: Path, rule: HeaderRule) -> Iterator[Table]:
    """The table of a CSV, workbook or GPX file whose header `rule` knows. Raises InputError if there is none."""
    with ExitStack() as stack:
        try:
            source = _open(path, rule.unzipped, stack)
            table = (
                _text_table(path, source, rule)
                if isinstance(source, DelimitedText)
                else _sheet_table(path, source, rule)
            )
        except (OSError, UnicodeError) as error:
            raise unreadable(path, error) from error
        limits.COLUMNS.check(len(table.header))
        yield table


def frame_table(frame: Any, name: str = "DataFrame") -> Table:
    """A small DataFrame as a table. Its rows are numbered from 1, and a named index is a column too."""
    if any(frame.index.names) and not set(frame.index.names) & set(frame.columns):
        frame = frame.reset_index()
    header = [" ".join(map(str, column)) if isinstance(column, tuple) else str(column) for column in frame.columns]
    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return Table(name, header, enumerate(rows, start=1), header_line=0)


def raw_rows(
    path: Path, count: int, sheet: str | None = None, unzipped: limits.Limit = limits.UNZIPPED_BYTES
) -> tuple[list[Row], list[str]]:
    """A table's first rows as they stand, titles and headings included, and the names of its sheets."""
    with ExitStack() as stack:
        try:
            source = _open(path, unzipped, stack)
        except (OSError, UnicodeError) as error:
            raise unreadable(path, error) from error
        if isinstance(source, DelimitedText):
            delimiter = max(source.delimiters(), key=lambda each: _evenness(source.head, each))
            return [row for _, row in islice(source.start(0, delimiter, 0), count)], []
        sheets = ([row for _, row in islice(each.rows, count)] for each in _chosen_sheets(path, source, sheet))
        return next(filter(None, sheets), []), [each.title for each in source]


def _evenness(lines: Sequence[str], delimiter: str) -> float:
    """How many lines a delimiter cuts into the same number of cells. Spaces are the last resort."""
    try:
        widths = [len(row) for row in split(lines, delimiter) if len(row) > 1]
    except csv.Error:
        return 0
    lines_alike = max(map(widths.count, widths), default=0)
    if delimiter == " ":
        return 0.5 if lines_alike > 1 and any(all(map(readings, line.split() or [""])) for line in lines) else -1
    return lines_alike


def likely_header(rows: Sequence[Row]) -> int:
    """Among raw rows, the position of the first that is nearly as full as any, for want of known headings."""
    filled = [sum(bool(text_of(cell)) for cell in row) for row in rows[:HEADER_WITHIN]]
    return next((position for position, count in enumerate(filled) if count >= 0.75 * max(filled)), 0)


def _no_header(path: Path, rule: HeaderRule, first_row: Iterable[Any]) -> InputError:
    found = listed((cell for cell in first_row if cell not in (None, "")), most=12)
    return InputError(
        Text(
            f"{path.name} has no header with {rule.description.en}. It begins: {found}",
            f"{path.name} no tiene un encabezado con {rule.description.es}. Empieza con: {found}",
        )
    )


def _text_table(path: Path, text: DelimitedText, rule: HeaderRule) -> Table:
    found = text.find_header(rule)
    if found is None or found.delimiter is None:
        raise _no_header(path, rule, [line.strip() for line in text.head if line.strip()][:1])
    rows = text.start(found.start, found.delimiter, len(found.cells))
    for _ in range(found.depth):
        next(rows)
    return Table(
        path.name,
        [cell.strip() for cell in found.cells],
        rows,
        [[line.strip()] for line in text.head[: found.start] if line.strip()],
        found.delimiter,
        text.progress,
        found.start + 1,
        text=text,
    )


def _chosen_sheets(path: Path, sheets: list[workbooks.Sheet], title: str | None) -> list[workbooks.Sheet]:
    if title is None:
        return sheets
    chosen = [sheet for sheet in sheets if sheet.title == title]
    chosen = chosen or [sheet for sheet in sheets if fold(sheet.title) == fold(title)]
    if not chosen:
        names = listed(sheet.title for sheet in sheets)
        raise InputError(
            Text(f"{path.name} has no such sheet. Valid: {names}.", f"{path.name} no tiene esa hoja. Válido: {names}.")
        )
    return chosen


def _sheet_header(rows: list[Row], rule: HeaderRule) -> Header | None:
    return first_header(
        min(len(rows), HEADER_WITHIN),
        lambda start: list(filter(None, [header_at(start, rows[start : start + 7], rule)])),
        lambda at: sum(bool(readings(cell)) for cell in rows[at]) >= 2,
    )


def _table_of(name: str, sheet: workbooks.Sheet, head: list[tuple[int, Row]], header: Header) -> Table:
    reached = 0

    def rows() -> Iterator[tuple[int, Row]]:
        nonlocal reached
        for line, row in chain(head[header.start + header.depth :], sheet.rows):
            reached = line
            yield line, row

    return Table(
        name,
        list(header.cells),
        rows(),
        [row for _, row in head[: header.start]],
        progress=lambda: min(1.0, reached / sheet.height()) if sheet.height() else 0.0,
        header_line=head[header.start][0],
        sheet=sheet.title,
    )


def _sheet_table(path: Path, sheets: list[workbooks.Sheet], rule: HeaderRule) -> Table:
    tables: list[Table] = []
    first_row: Row = []
    for sheet in _chosen_sheets(path, sheets, rule.sheet):
        head = list(islice(sheet.rows, HEADER_WITHIN + 8))
        if header := _sheet_header([row for _, row in head], rule):
            tables.append(_table_of(path.name, sheet, head, header))
        first_row = first_row or (head[0][1] if head else [])
    if not tables:
        raise _no_header(path, rule, first_row)
    tables[0].other_sheets = [str(table.sheet) for table in tables[1:]]
    return tables[0]
