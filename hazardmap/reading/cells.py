"""What a cell of a table means."""

from __future__ import annotations

import math
import re
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Any

from hazardmap.errors import InputError
from hazardmap.numerals import readings
from hazardmap.text import Text, fold, listed, quoted

COORDINATE_NAMES = {
    "lat": (
        "lat",
        "latitude",
        "latitud",
        "lat y",
        "y lat",
        "latitud sur",
        "latitud norte",
        "lat s",
        "lat n",
        "site lat",
    ),
    "lon": (
        "lon",
        "long",
        "lng",
        "longitude",
        "longitud",
        "lon x",
        "x lon",
        "longitud oeste",
        "long o",
        "long w",
        "lon w",
        "site lon",
    ),
    "east": (
        "east",
        "easting",
        "este",
        "utm e",
        "utm este",
        "coordenada este",
        "coord este",
        "x este",
        "y este",
        "este x",
        "este y",
    ),
    "north": (
        "north",
        "northing",
        "norte",
        "utm n",
        "utm norte",
        "coordenada norte",
        "coord norte",
        "x norte",
        "y norte",
        "norte x",
        "norte y",
    ),
    "x": ("x", "coord x", "coordenada x", "x coord", "point x", "utm x"),
    "y": ("y", "coord y", "coordenada y", "y coord", "point y", "utm y"),
}

_BLANKS = frozenset(
    {"", "-", "--", "–", "—", "na", "n/a", "n.a.", "nd", "n/d", "s/d", "null", "none", "nan", "#n/a", "#n/d"}
)
_BRACKETS = re.compile(r"[(\[].*")


def is_blank(cell: Any) -> bool:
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


def heading(cell: Any) -> str:
    """A column's name, folded and without its unit: `Espesor (m)` is `espesor`."""
    words = fold(_BRACKETS.sub("", text_of(cell))) or fold(text_of(cell))
    return re.sub(r"(?<=\w) (m s|ms|mps|kpa|mm|km|m|s|seg|g|deg|grados|dd|decimal|wgs ?84)$", "", words)


def no_column(file: str, name: str, header: Iterable[Any]) -> InputError:
    valid = listed(map(text_of, header))
    return InputError(
        Text(
            f"{file} has no column {quoted(name)}. Valid: {valid}.",
            f"{file} no tiene la columna {quoted(name)}. Válido: {valid}.",
        )
    )


def coordinate_pair(roles: Container[str]) -> tuple[str, str] | None:
    """The two roles that place a row, the one that grows eastward first."""
    pairs = (("lon", "lat"), ("east", "north"), ("x", "y"))
    return next(((x, y) for x, y in pairs if x in roles and y in roles), None)


def find_columns(header: Sequence[Any], names: Mapping[str, Iterable[str]]) -> dict[str, int]:
    """The position of each role whose name the header has. A role's earlier names win over its later ones."""
    headings = [heading(cell) for cell in header]
    found = {}
    for role, spellings in names.items():
        name = next((spelling for spelling in spellings if spelling in headings), None)
        if name is not None:
            found[role] = headings.index(name)
    return found
