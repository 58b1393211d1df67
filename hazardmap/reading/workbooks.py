"""The sheets of xlsx, xls, xlsb and ods workbooks, as rows."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from hazardmap import limits
from hazardmap.errors import HazardMapError
from hazardmap.files import opened_zip, unreadable
from hazardmap.reading.headers import Row

FORMATS = ("xlsx", "xls", "xlsb", "ods")


@dataclass
class Sheet:
    title: str
    is_visible: bool
    rows: Iterator[tuple[int, Row]]  # those that are not blank, with their numbers
    height: Callable[[], int]  # roughly, for progress; 0 when it is not known


def _numbered(path: Path, read: Callable[[], Iterable[Sequence[Any]]]) -> Iterator[tuple[int, Row]]:
    try:
        for line, cells in enumerate(read(), start=1):
            limits.SHEET_ROWS.check(line - 1)
            row = list(cells)
            while row and (row[-1] is None or (isinstance(row[-1], str) and not row[-1].strip())):
                row.pop()
            if row:
                limits.COLUMNS.check(len(row))
                yield line, row
    except (HazardMapError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException as error:  # the libraries let out whatever their parsers raise, Rust's panics too
        raise unreadable(path, error) from error


def _check_archive(path: Path, unzipped: limits.Limit) -> None:
    with opened_zip(path, unzipped) as archive:
        for member in archive.infolist():
            # No sheet has a document type; its entities are how a small file is made to fill the memory.
            if member.filename.endswith((".xml", ".rels")) and member.filename != "META-INF/manifest.xml":
                with archive.open(member) as part:
                    if b"<!DOCTYPE" in part.read(1 << 16).replace(b"\0", b""):
                        raise unreadable(path, ValueError("DOCTYPE"))


def _xlsx_sheets(path: Path, stack: ExitStack) -> list[Sheet]:
    import openpyxl

    stack.enter_context(warnings.catch_warnings(action="ignore", category=UserWarning))
    file = stack.enter_context(path.open("rb"))
    sheets = []
    for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False).worksheets:
        height = partial(int, sheet.max_row or 0)
        # Some programs declare a wrong size for the sheet, which would cut it short.
        sheet.reset_dimensions()
        rows = _numbered(path, partial(sheet.iter_rows, values_only=True))
        sheets.append(Sheet(sheet.title, sheet.sheet_state == "visible", rows, height))
    return sheets


def _as_in_xlsx(cell: Any) -> Any:
    if isinstance(cell, str):
        return cell.strip("\n") or None
    return int(cell) if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15 else cell


def _other_sheets(path: Path, stack: ExitStack) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(stack.enter_context(path.open("rb")))
    heights = dict.fromkeys(book.sheet_names, 0)

    def read(title: str) -> Iterator[Row]:
        sheet = book.get_sheet_by_name(title)
        last_row, last_column = sheet.end or (0, 0)
        limits.CELLS.check((last_row + 1) * (last_column + 1))
        heights[title] = last_row + 1
        return (list(map(_as_in_xlsx, row)) for row in sheet.to_python(skip_empty_area=False))

    return [
        Sheet(
            sheet.name,
            sheet.visible == SheetVisibleEnum.Visible,
            _numbered(path, partial(read, sheet.name)),
            partial(heights.__getitem__, sheet.name),
        )
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def open_sheets(path: Path, format: str, unzipped: limits.Limit, stack: ExitStack) -> list[Sheet]:
    """A workbook's sheets, the visible ones first. They can be read until `stack` closes."""
    if format == "xls":
        unzipped.check(path.stat().st_size)
    else:
        _check_archive(path, unzipped)
    try:
        sheets = _xlsx_sheets(path, stack) if format == "xlsx" else _other_sheets(path, stack)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # as above
        raise unreadable(path, error) from error
    return sorted(sheets, key=lambda sheet: not sheet.is_visible)
