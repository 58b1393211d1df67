"""Opens a CSV file or workbook, finds its header under any title, and streams its rows."""

from __future__ import annotations

import csv
import os
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any

from hazardmap import limits
from hazardmap.errors import HazardMapError, InputError
from hazardmap.files import opened_zip, unreadable
from hazardmap.reading.decoding import STRAY_BYTES, encoding_of
from hazardmap.reading.roles import Role
from hazardmap.text import Text, listed, quoted

Row = list[Any]
HEADER_WITHIN = 60  # lines
DELIMITERS = (";", "\t", ",", "|", " ")
_UNIT = re.compile(r"|-|[(\[]\D{0,12}[)\]]|m|m/s|kPa|g|s|°|deg|mm")
_SEPARATOR_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)


@dataclass(frozen=True)
class HeaderRule:
    """How to tell a table's header, and what to say when there is none."""

    is_header: Callable[[Row], bool]
    description: Text
    sheet: str | None = None
    unzipped: limits.Limit = limits.UNZIPPED_BYTES
    roles: Sequence[Role] = ()  # with them, a header of two rows is joined


@dataclass
class Table:
    name: str
    header: Row
    rows: Iterator[tuple[int, Row]]  # with their line numbers; blank rows are left out
    preamble: list[Row] = field(default_factory=list)
    delimiter: str | None = None  # None for a workbook
    progress: Callable[[], float] = lambda: 0.0
    header_line: int = 1
    other_sheets: Sequence[str] = ()  # that hold such a table too

    def where(self, line: int, column: int | None = None) -> str:
        """A place in the file, as editors name it."""
        return f"{self.name}:{line}" + ("" if column is None else f", {quoted(self.header[column])}")

    def sample(self, count: int = 300) -> list[Row]:
        """The first rows, for `bind`. They stay in `rows`."""
        first = list(islice(self.rows, count))
        self.rows = chain(first, self.rows)
        return [row for _, row in first]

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

    def fitted_rows(self, limit: limits.Limit = limits.SMALL_TABLE_ROWS) -> Iterator[tuple[int, Row]]:
        """Rows as wide as the header. One that does not fit is an error."""
        for count, (line, row) in enumerate(self.rows, start=1):
            limit.check(count)
            if reason := self.misfit(row):
                raise self.error(line, reason)
            is_units_row = count == 1 and all(_UNIT.fullmatch(str(cell or "").strip()) for cell in row)
            if row[: len(self.header)] != self.header and not is_units_row:
                yield line, (row + [None] * len(self.header))[: len(self.header)]


@contextmanager
def open_table(path: Path, wanted: HeaderRule) -> Iterator[Table]:
    """The content decides the format, since a CSV named .xlsx is common and the reverse happens."""
    with ExitStack() as stack:
        try:
            with path.open("rb") as file:
                magic = file.read(4)
            if magic == b"\xd0\xcf\x11\xe0":
                raise InputError(
                    Text(
                        f"{path.name} is an old or protected Excel file. Save it as .xlsx or CSV, with no password.",
                        f"{path.name} es un archivo de Excel antiguo o protegido. "
                        "Guárdelo como .xlsx o CSV, sin contraseña.",
                    )
                )
            table = _workbook(path, wanted, stack) if magic == b"PK\x03\x04" else _delimited(path, wanted, stack)
        except (OSError, UnicodeError) as error:
            raise unreadable(path, error) from error
        limits.COLUMNS.check(len(table.header))
        yield table


def _no_header(path: Path, wanted: HeaderRule, first_row: Iterable[Any]) -> InputError:
    found = listed((cell for cell in first_row if cell not in (None, "")), most=12)
    return InputError(
        Text(
            f"{path.name} has no header with {wanted.description.en}. It begins: {found}",
            f"{path.name} no tiene un encabezado con {wanted.description.es}. Empieza con: {found}",
        )
    )


def _lines(file: IO[str]) -> Iterator[str]:
    most = limits.LINE_LENGTH.most
    while line := file.readline(most + 1):
        if len(line) > most:
            raise limits.LINE_LENGTH.error()
        yield line


def _split(lines: Iterable[str], delimiter: str) -> Any:
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=False)


def _find_header(lines: list[str], delimiters: Sequence[str], wanted: HeaderRule) -> tuple[int, str] | None:
    """The first line that is a header, with the delimiter that cuts it into the most cells."""
    for start in range(len(lines)):
        widths = {}
        for delimiter in delimiters:
            try:
                cells: Row = next(_split(lines[start : start + 4], delimiter), [])
                following = next(_split(filter(str.strip, lines[start + 1 :]), delimiter), cells)
            except csv.Error:
                continue
            # Words of a title may look like headings; spaces count only over a row with as many cells.
            spaced_title = delimiter == " " and len(following) != len(cells)
            if not spaced_title and len(cells) <= 50 * limits.COLUMNS.most and wanted.is_header(cells):
                # A lone heading is a one-column table, whose cells may hold commas: "-32.89, -68.84".
                widths[delimiter] = 1.5 if delimiter == " " and len(cells) > 1 else len(cells)
        if widths:
            return start, max(widths, key=widths.__getitem__)
    return None


def _delimited(path: Path, wanted: HeaderRule, stack: ExitStack) -> Table:
    file = stack.enter_context(path.open(encoding=encoding_of(path), errors=STRAY_BYTES, newline=""))
    lines = _lines(file)
    head = [line.lstrip("\ufeff") for line in islice(lines, HEADER_WITHIN)]
    hint = _SEPARATOR_HINT.fullmatch(head[0]) if head else None
    found = _find_header(head, [hint[1]] if hint and hint[1] in DELIMITERS else DELIMITERS, wanted)
    if found is None:
        raise _no_header(path, wanted, [line.strip() for line in head if line.strip()][:1])
    start, delimiter = found
    reader = _split(chain(head[start:], lines), delimiter)
    header = [cell.strip() for cell in next(reader)]

    def rows() -> Iterator[tuple[int, Row]]:
        line = reader.line_num
        try:
            for row in reader:
                if reader.line_num - line > 1 and _swallows_rows(row, len(header), delimiter):
                    raise csv.Error(f'" without its pair, line {start + line + 1}')
                line = reader.line_num
                if (row and row[0].strip(" \x1a")) or "".join(row).strip().strip("\x1a"):
                    yield start + line, row
        except (csv.Error, OSError, UnicodeError) as error:
            raise unreadable(path, error) from error

    size, descriptor = path.stat().st_size, file.fileno()
    preamble = [[line.strip()] for line in head[:start] if line.strip()]
    return Table(
        path.name, header, rows(), preamble, delimiter, lambda: os.lseek(descriptor, 0, os.SEEK_CUR) / size, start + 1
    )


def _swallows_rows(row: Row, width: int, delimiter: str) -> bool:
    """Whether a cell of several lines is really a stray quote that has taken in the rows below it."""
    for cell in row:
        later = cell.splitlines()[1:]
        if width > 1 and later and all(line.count(delimiter) >= width - 1 for line in later[:3]):
            return True
    return False


def _sheet_rows(path: Path, sheet: Any) -> Iterator[tuple[int, Row]]:
    # Some programs declare a wrong size for the sheet, which would cut it short.
    sheet.reset_dimensions()
    try:
        for line, cells in enumerate(sheet.iter_rows(values_only=True), start=1):
            limits.SHEET_ROWS.check(line - 1)
            row = list(cells)
            while row and (row[-1] is None or (isinstance(row[-1], str) and not row[-1].strip())):
                row.pop()
            if row:
                limits.COLUMNS.check(len(row))
                yield line, row
    except HazardMapError:
        raise
    except Exception as error:  # openpyxl lets out whatever its zip and XML parsers raise
        raise unreadable(path, error) from error


def _workbook(path: Path, wanted: HeaderRule, stack: ExitStack) -> Table:
    import openpyxl

    with opened_zip(path, wanted.unzipped) as archive:
        for member in archive.infolist():
            with archive.open(member) as part:
                # No workbook has a document type; its entities are how a small file is made to fill the memory.
                if b"<!DOCTYPE" in part.read(1 << 16).replace(b"\0", b"") and member.filename.endswith(
                    (".xml", ".rels")
                ):
                    raise unreadable(path, ValueError("DOCTYPE"))
    stack.enter_context(warnings.catch_warnings(action="ignore", category=UserWarning))
    try:
        book = openpyxl.load_workbook(
            stack.enter_context(path.open("rb")), read_only=True, data_only=True, keep_links=False
        )
    except Exception as error:  # as above
        raise unreadable(path, error) from error
    sheets = [sheet for sheet in book.worksheets if wanted.sheet in (None, sheet.title)]
    if not sheets:
        names = listed(book.sheetnames)
        raise InputError(
            Text(f"{path.name} has no such sheet. Valid: {names}.", f"{path.name} no tiene esa hoja. Válido: {names}.")
        )
    tables: dict[str, Table] = {}
    first_row: Row = []
    for sheet in sorted(sheets, key=lambda sheet: sheet.sheet_state != "visible"):
        rows = _sheet_rows(path, sheet)
        preamble: list[Row] = []
        for line, row in islice(rows, HEADER_WITHIN):
            if wanted.is_header(row):
                tables[sheet.title] = Table(path.name, row, rows, preamble, header_line=line)
                break
            preamble.append(row)
            first_row = first_row or row
    if not tables:
        raise _no_header(path, wanted, first_row)
    table = next(iter(tables.values()))
    table.other_sheets = list(tables)[1:]
    return table
