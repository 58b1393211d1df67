"""A workbook whose first sheet has many rows.

openpyxl writes the workbook, with its styles and headings. It takes some 10 µs for a cell, so the long sheet's rows are
written here as XML and put into its file.
"""

from __future__ import annotations

import datetime
import io
import math
import shutil
import tempfile
import zipfile
from collections.abc import Sequence
from typing import IO, Any
from xml.sax.saxutils import escape

from hazardmap import limits
from hazardmap.exports.tables import XML_FORBIDS, Workbook

ROW_END = "</row>"
LONGEST_TEXT = 32_767  # that a cell holds
_SHEET = "xl/worksheets/sheet1.xml"
_DATES = (datetime.date, datetime.time, datetime.timedelta)


class LongSheet:
    """Add rows with `write`, then other sheets to `book`, then `save`. Always `close`."""

    def __init__(self, title: str, header: Sequence[Any]) -> None:
        self.book = Workbook()
        self.book.start_sheet(title, header)
        self._rows = 0
        self._file = tempfile.TemporaryFile()  # noqa: SIM115 - closed by `close`
        self._styles: dict[type, int] = {}

    def cell(self, item: Any) -> str:
        """A value's XML. Text stays text, whatever it starts with."""
        if isinstance(item, str):
            text = escape(XML_FORBIDS.sub(" ", item[:LONGEST_TEXT]), {"\r": "&#13;"})
            space = ' xml:space="preserve"' if text != text.strip() else ""
            return f'<c t="inlineStr"><is><t{space}>{text}</t></is></c>' if text else "<c/>"
        if isinstance(item, bool):
            return f'<c t="b"><v>{item:d}</v></c>'
        if isinstance(item, int):
            return f"<c><v>{item}</v></c>"
        if isinstance(item, float):
            return f"<c><v>{item:.16g}</v></c>" if math.isfinite(item) else "<c/>"
        if item is None or item != item:
            return "<c/>"
        if isinstance(item, _DATES) and not getattr(item, "tzinfo", None):
            from openpyxl.utils.datetime import to_excel

            if type(item) not in self._styles:
                self._styles[type(item)] = self.book.style_of(item)
            return f'<c s="{self._styles[type(item)]}"><v>{to_excel(item)}</v></c>'
        return self.cell(str(item))

    def row_starts(self, count: int) -> list[str]:
        """The XML that opens each of the next rows."""
        first, self._rows = self._rows + 2, self._rows + count
        limits.SHEET_ROWS.check(self._rows)
        return [f'<row r="{number}">' for number in range(first, first + count)]

    def write(self, rows: str) -> None:
        self._file.write(rows.encode())

    def save(self, file: IO[bytes]) -> None:
        with (
            zipfile.ZipFile(io.BytesIO(self.book.to_bytes())) as frame,
            zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as whole,
        ):
            for name in frame.namelist():
                if name != _SHEET:
                    whole.writestr(name, frame.read(name))
                    continue
                before, end, after = frame.read(name).partition(b"</sheetData>")
                with whole.open(name, "w", force_zip64=self._file.tell() > 2_000 * limits.MB) as sheet:
                    sheet.write(before)
                    self._file.seek(0)
                    shutil.copyfileobj(self._file, sheet, 1 << 20)
                    sheet.write(end + after)

    def close(self) -> None:
        self._file.close()
        self.book.discard()
