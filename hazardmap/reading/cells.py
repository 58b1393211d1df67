"""What a cell of a table means."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

from hazardmap.errors import InputError
from hazardmap.numerals import readings
from hazardmap.text import Text, fold, listed, quoted

_BLANKS = frozenset(
    {"", "-", "--", "–", "—", "na", "n/a", "n.a.", "nd", "n/d", "s/d", "null", "none", "nan", "#n/a", "#n/d"}
)
_BRACKETS = re.compile(r"[(\[].*")


def is_blank(cell: Any) -> bool:
    """Whether a cell is empty, or says that there is no value: `-`, `s/d`, `n/a`."""
    if isinstance(cell, str):
        return cell.strip().lower() in _BLANKS
    return cell is None or cell != cell


def number(cell: Any) -> float:
    """The number in a cell, with either decimal mark; NaN when there is none."""
    return next(iter(readings(cell)), math.nan)


def number_within(cell: Any, low: float, high: float, what: str, unit: str = "") -> float:
    """The reading of a cell that is possible for its quantity. `what` says where the cell is, for the message."""
    for reading in readings(cell.strip().removesuffix(unit) if isinstance(cell, str) else cell):
        if low <= reading <= high:
            return reading
    raise out_of_bounds(cell, low, high, what, unit)


def out_of_bounds(cell: Any, low: float, high: float, what: str, unit: str = "") -> InputError:
    limits = f"{low:g}", f"{high:g} {unit}".strip()
    return InputError(
        Text(
            f"{what} cannot be {quoted('' if cell is None else cell)}. Valid: "
            f"a number from {limits[0]} to {limits[1]}.",
            f"{what} no puede ser {quoted('' if cell is None else cell)}. Válido: "
            f"un número de {limits[0]} a {limits[1]}.",
        )
    )


def text_of(cell: Any) -> str:
    """A label as text: Excel's 3.0 is "3"."""
    if cell is None or cell != cell:
        return ""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell).strip()


def no_column(file: str, name: str, header: Iterable[Any]) -> InputError:
    valid = listed(map(text_of, header))
    return InputError(
        Text(
            f"{file} has no column {quoted(name)}. Valid: {valid}.",
            f"{file} no tiene la columna {quoted(name)}. Válido: {valid}.",
        )
    )


def label_column(header: Sequence[Any], names: Iterable[str]) -> int | None:
    """The position of the first of some folded names that a header has. For labels only: data goes through `bind`."""
    headings = [fold(_BRACKETS.sub("", text_of(cell))) for cell in header]
    return next((headings.index(name) for name in names if name in headings), None)
