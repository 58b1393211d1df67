"""Writes CSV and workbooks in which users' text stays text."""

from __future__ import annotations

import datetime
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import IO, Any

from hazardmap import limits
from hazardmap.errors import InputError
from hazardmap.text import Text, locale_name, quoted

_RISKY = ("=", "+", "-", "@", "\t", "\r")
# A signed number or a coordinate, such as -32,89; -68,84, runs nothing in a spreadsheet.
_HARMLESS = re.compile(r"[-+][-+−\d\s.,;°º'\"′″NSEWOe]*")
XML_FORBIDS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Spanish-speaking countries whose Excel takes a decimal point and a comma between columns.
_DECIMAL_POINT_LOCALES = re.compile(r"[_-](SV|MX|GT|HN|NI|PA|DO|PR|PE|US|El Salvador|Mexico)", re.IGNORECASE)
CSV_ENCODING = "utf-8-sig"  # without the mark Excel misreads accents


@dataclass(frozen=True)
class CsvStyle:
    """The separator and decimal mark of a CSV. It writes cells so that Excel runs none as a formula."""

    delimiter: str
    decimal: str

    def cell(self, item: Any) -> str:
        if isinstance(item, str):
            if item.startswith(_RISKY) and not _HARMLESS.fullmatch(item):
                item = "'" + item
            if self.delimiter in item or '"' in item or "\n" in item or "\r" in item:
                return '"' + item.replace('"', '""') + '"'
            return str(item)
        if item is None or item != item:
            return ""
        if isinstance(item, float):
            return f"{item:.15g}".replace(".", self.decimal)
        return self.cell(str(item))

    def line(self, row: Iterable[Any]) -> str:
        return self.delimiter.join(map(self.cell, row)) + "\r\n"

    def document(self, rows: Iterable[Iterable[Any]]) -> bytes:
        return "".join(map(self.line, rows)).encode(CSV_ENCODING, "replace")


CSV_STYLES = {"comma": CsvStyle(",", "."), "semicolon": CsvStyle(";", ",")}


def style_name_for(locale: str) -> str:
    """The CSV style that Excel opens with a double click in a locale such as `es-AR`, `es_SV` or `en`."""
    is_spanish = locale.lower().startswith(("es", "spanish"))
    return "semicolon" if is_spanish and not _DECIMAL_POINT_LOCALES.search(locale) else "comma"


def csv_style(name: str | None, lang: str) -> CsvStyle:
    """The style named, or else the one for `lang` in the country of this machine."""
    if name is None:
        name = style_name_for(f"{lang} {locale_name()}")
    if name not in CSV_STYLES:
        raise InputError(
            Text(
                f"No CSV style {quoted(name)}. Valid: comma, semicolon.",
                f"No hay estilo de CSV {quoted(name)}. Válido: comma, semicolon.",
            )
        )
    return CSV_STYLES[name]


class Workbook:
    """A workbook written row by row, in constant memory."""

    def __init__(self) -> None:
        import openpyxl
        from openpyxl.cell import WriteOnlyCell

        self._book = openpyxl.Workbook(write_only=True)
        self._new_cell = WriteOnlyCell
        self._sheet: Any = None
        self._rows = 0

    def start_sheet(self, title: str, header: Sequence[Any], widths: Sequence[float] = ()) -> None:
        from openpyxl.styles import Font, PatternFill
        from openpyxl.utils import get_column_letter

        self._sheet, self._rows = self._book.create_sheet(title), 0
        self._sheet.freeze_panes = "A2"
        cells = [self._text(str(name)) for name in header]
        for position, cell in enumerate(cells):
            cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="DDE6EE")
            width = widths[position] if position < len(widths) else min(max(len(cell.value) + 3, 12), 40)
            self._sheet.column_dimensions[get_column_letter(position + 1)].width = width
        self._sheet.append(cells)

    def add_rows(self, rows: Iterable[Sequence[Any]]) -> None:
        for row in rows:
            self._rows += 1
            limits.SHEET_ROWS.check(self._rows)
            self._sheet.append([self._cell(item) for item in row])

    def style_of(self, item: Any) -> int:
        """The number of the style that shows a date or a time as one."""
        return int(self._new_cell(self._sheet, item).style_id)

    def save(self, file: IO[bytes]) -> None:
        self._book.save(file)

    def to_bytes(self) -> bytes:
        buffer = io.BytesIO()
        self.save(buffer)
        return buffer.getvalue()

    def discard(self) -> None:
        for sheet in self._book.worksheets:
            if not sheet.closed:
                sheet.close()

    def _text(self, words: str) -> Any:
        cell = self._new_cell(self._sheet, XML_FORBIDS.sub(" ", words))
        cell.data_type = "s"
        return cell

    def _cell(self, item: Any) -> Any:
        if isinstance(item, str):
            # openpyxl takes "=…" for a formula and "#N/A" for an error.
            return self._text(item) if item.startswith(("=", "#")) else XML_FORBIDS.sub(" ", item) or None
        if item is None or item != item:
            return None
        if isinstance(item, int | float | datetime.date | datetime.time) and not getattr(item, "tzinfo", None):
            return item
        return self._cell(str(item))
