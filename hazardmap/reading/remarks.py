"""The rows of a table that are no data: its title, totals and remarks."""

from __future__ import annotations

import re
from collections.abc import Sequence

from hazardmap.errors import InputError
from hazardmap.reading.cells import is_blank, text_of
from hazardmap.reading.columns import Binding
from hazardmap.reading.delimited import split
from hazardmap.reading.tables import Row, Table
from hazardmap.text import Text, fold, listed, quoted
from hazardmap.values import HazardWarning

Line = tuple[int, Row]
_TOTAL = re.compile(r"(total(es)?|suma?|sumatoria|σ|promedio|average|vs ?30|peso total)\b")
_REMARK = re.compile(r"(nivel freatico|napa|nf|n f|water table|fin del?|end of|notas?|notes?|observaciones)\b")
_TITLE_UNIT = re.compile(r"\b(?:en|in|unidad(?:es)?|units?)\b[\s:=;,]+([^\s;,]+)|[(\[]([^()\[\]]+)[)\]]", re.IGNORECASE)


def _filled(row: Row) -> list[str]:
    return [text_of(cell) for cell in row if not is_blank(cell)]


def is_total(row: Row) -> bool:
    """Whether a row is empty, or sums up those above it."""
    cells = _filled(row)
    return not cells or bool(_TOTAL.match(fold(cells[0])))


def is_remark(row: Row) -> bool:
    """Whether a row is a few words alone, or a labelled figure such as the water table."""
    cells = _filled(row)
    if not cells or is_total(row):
        return False
    is_words = len(cells) == 1 and bool(re.search(r"[^\W\d]{3}", cells[0]))
    return is_words or (len(cells) <= 3 and bool(_REMARK.match(fold(cells[0]))))


def skipped_rows(lines: Sequence[Line]) -> list[HazardWarning]:
    """A warning that names the rows which were left out, if any were."""
    if not lines:
        return []
    rows = listed((f"{line} {quoted(' '.join(_filled(row)))}" for line, row in lines), most=6)
    message = Text(f"Rows taken as remarks, and not read: {rows}.", f"Filas tomadas como notas, y no leídas: {rows}.")
    return [HazardWarning("rows-skipped", message)]


def check_title_units(table: Table, binding: Binding) -> None:
    """Refuses a table whose title names a unit other than the one that a column would be assumed to have."""
    title = " ".join(text_of(cell) for row in table.preamble for cell in row)
    for written in (match[1] or match[2] for match in _TITLE_UNIT.finditer(title)):
        for column in binding.used():
            units = column.role.units
            unit = units.named(written) if units and column.unit is None else None
            if units and unit and unit != units.default and unit in ("ft", "ft/s", "km/s"):
                raise InputError(
                    Text(
                        f"{table.name}: the title speaks of {unit}, but {quoted(column.heading)} gives no unit. "
                        f"Write the unit in the heading, as in “{column.heading} ({unit})”.",
                        f"{table.name}: el título habla de {unit}, pero {quoted(column.heading)} no indica unidad. "
                        f"Escriba la unidad en el encabezado, como en “{column.heading} ({unit})”.",
                    )
                )


def check_rows_above(table: Table, binding: Binding) -> list[HazardWarning]:
    """Guards against a row of data that was taken for the header, which would lose the rows above it.

    A row above that is as full as the header is refused if the header names just one column. Else it gets a warning.
    """
    width = len(_filled(table.header))
    above = [next(split(row, table.delimiter), []) if table.delimiter else row for row in table.preamble]
    full = [row for row in above if len(_filled(row)) >= width and not any(cell.endswith(":") for cell in _filled(row))]
    if not full or (width == 1 and len(full) < 3):
        return []
    first, taken = quoted(" ".join(_filled(full[0]))), quoted(" ".join(_filled(table.header)))
    if full[-1] is above[-1] and len(binding.used()) < 2:
        raise InputError(
            Text(
                f"{table.where(table.header_line)}: {taken} looks like the header, but rows stand above it, "
                f"from {first}. "
                "Remove them, or name the columns with --lat-column and --lon-column, or --location-column.",
                f"{table.where(table.header_line)}: {taken} parece el encabezado, pero hay filas encima, "
                f"desde {first}. "
                "Quítelas, o nombre las columnas con --lat-column y --lon-column, o --location-column.",
            )
        )
    message = Text(
        f"The header is on line {table.header_line}. What stands above it was taken as a title: {first}.",
        f"El encabezado está en la línea {table.header_line}. Lo que está encima se tomó como título: {first}.",
    )
    return [HazardWarning("rows-skipped", message)]
