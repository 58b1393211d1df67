"""Columns of coordinates as numbers: decimal degrees, degrees with minutes and seconds beside them, or metres."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from hazardmap.numerals import readings
from hazardmap.reading.cells import is_blank, number, text_of
from hazardmap.reading.columns import Binding, BoundColumn, Rows, filled_cells
from hazardmap.reading.coordinate_roles import LAT_NAMES, LEAST_METRES, LON_NAMES, angle_in
from hazardmap.reading.headings import LINKS, QUALIFIERS, words_of
from hazardmap.reading.roles import Role
from hazardmap.text import Text, fold
from hazardmap.values import Array, HazardWarning

Cells = Sequence[Any]
_AXES = {"lat": (LAT_NAMES, Text("latitude", "latitud")), "lon": (LON_NAMES, Text("longitude", "longitud"))}
_PARTS = {
    "degrees": (r"g|gg|gr|gra|grad|grados?|d|dd|deg|degrees?", Text("degrees", "grados")),
    "minutes": (r"m|mm|mins?|minutos?|minutes?", Text("minutes", "minutos")),
    "seconds": (r"s|ss|segs?|secs?|segundos?|seconds?", Text("seconds", "segundos")),
    "hemisphere": (r"", Text("hemisphere", "hemisferio")),
}
_NEGATIVE = {"lat": ("s", "sur", "sud", "south"), "lon": ("o", "w", "oeste", "west")}
_POSITIVE = {"lat": ("n", "norte", "north"), "lon": ("e", "este", "east")}
_HEMISPHERE_WORDS = {"sur", "sud", "south", "norte", "north", "oeste", "west", "este", "east", "o", "w", "n"}
_ROLES = {
    f"{axis}_{part}": Role(f"{axis}_{part}", Text(f"{name.en} {label.en}", f"{label.es} de {name.es}"), [])
    for axis, (_, name) in _AXES.items()
    for part, (_, label) in _PARTS.items()
}


def _axis_and_part(heading: str) -> tuple[str | None, str | None]:
    """What a heading such as `Lat (min)` names. The part is "" when it names none, "
    "and None when it says other things."""
    marked = re.sub(r"''|[\"″”]", " sec ", heading)
    marked = re.sub(r"['′’]", " min ", marked).replace("°", " deg ").replace("º", " deg ")
    marked = re.sub(r"(?i)\b(lat|long?)(gra|deg|min|se[gc]|[gdms]\b)", r"\1 \2", marked)
    words = [word for word in words_of(marked).split() if word not in LINKS and not QUALIFIERS.fullmatch(word)]
    axes = [axis for axis, (names, _) in _AXES.items() for word in words if re.fullmatch(names, word)]
    rest = [word for word in words if not re.fullmatch(f"{LAT_NAMES}|{LON_NAMES}|[0-9]", word)]
    rest = [word for word in rest if word not in _HEMISPHERE_WORDS]
    rest = [word for word in rest if word != "s"] if len(rest) > 1 and rest != ["s", "s"] else rest[:1]
    parts = [part for part, (names, _) in _PARTS.items() if re.fullmatch(names, " ".join(rest)) and rest]
    axis = axes[0] if len(set(axes)) == 1 else None
    return axis, next(iter(parts), None) if rest else ""


def _are_whole(rows: Rows, position: int) -> bool:
    numbers = [angle_in(cell, "") for cell in filled_cells(rows, position)]
    return 2 * sum(each % 1 == 0 for each in numbers) >= len(numbers)


def _are_sixtieths(rows: Rows, position: int) -> bool:
    cells = filled_cells(rows, position)
    return bool(cells) and all(0 <= number(cell) < 60 for cell in cells)


def angle_parts(header: Sequence[str], rows: Rows) -> dict[str, BoundColumn]:
    """The columns that hold minutes, seconds or a hemisphere, by roles such as `lat_minutes`.

    Where there are minutes, `lat` and `lon` give the columns of whole degrees.
    """
    named: dict[str, dict[str, list[int]]] = {"lat": {}, "lon": {}}
    axis_before, part_before = None, ""
    for position, heading in enumerate(header):
        axis, part = _axis_and_part(heading[:120])
        if not heading and axis_before and _are_sixtieths(rows, position):  # under a merged heading
            part = {"": "minutes", "degrees": "minutes", "minutes": "seconds"}.get(part_before)
        if axis is None and part in ("minutes", "seconds"):
            axis = axis_before
        letters = {fold(text_of(cell)) for cell in filled_cells(rows, position)}
        side = axis or axis_before
        may_be_hemisphere = axis or part == "" or "hemi" in fold(heading) or len(heading) < 4
        if side and may_be_hemisphere and letters and letters <= {*_NEGATIVE[side], *_POSITIVE[side]}:
            axis, part = side, "hemisphere"
        if axis and part is not None:
            named[axis].setdefault(part, []).append(position)
        axis_before, part_before = (axis, part) if part is not None else (None, "")

    found: dict[str, BoundColumn] = {}
    for axis, parts in named.items():
        positions = {"hemisphere": parts.get("hemisphere", [])}
        # "Latitud (S)" before the minutes holds degrees south, not seconds.
        unmarked = [at for at in parts.get("seconds", []) if axis == "lat" and at < min(parts.get("minutes", [0]))]
        degrees = [at for at in parts.get("degrees") or parts.get("") or unmarked if _are_whole(rows, at)]
        # "Longitud (m)" holds minutes only if the latitude has them too.
        has_decimal = any(not _are_whole(rows, at) for at in parts.get("", []))
        if degrees and not has_decimal and all(each.get("minutes") for each in named.values()):
            found[axis] = BoundColumn(degrees[0], header[degrees[0]], _ROLES[f"{axis}_degrees"])
            positions["minutes"] = sorted(
                parts["minutes"], key=lambda at: ("m" in words_of(header[at]).split(), abs(at - degrees[0] - 1))
            )
            positions["seconds"] = [at for at in parts.get("seconds", []) if at != degrees[0]]
        for part, at in positions.items():
            found |= {f"{axis}_{part}": BoundColumn(at[0], header[at[0]], _ROLES[f"{axis}_{part}"])} if at else {}
    return found


def whole_degrees_warning(binding: Binding, rows: Rows) -> list[HazardWarning]:
    """Whole degrees beside numbers under 60 are likely to have lost their minutes."""
    if filled_cells(rows, binding["lat"].position) == filled_cells(rows, binding["lon"].position):
        return []  # placeholders, such as the rows that Dask makes up
    for axis in _AXES:
        position = binding[axis].position
        if (
            f"{axis}_minutes" in binding
            or not rows
            or not _are_whole(rows, position)
            or not _are_sixtieths(rows, position + 1)
        ):
            return []
    message = Text(
        "The coordinates are whole degrees, which may be 100 km off. If other columns hold their minutes and seconds, "
        "head them “Lat (min)”, “Lat (sec)”, “Lon (min)” and “Lon (sec)”.",
        "Las coordenadas son grados enteros y pueden errar en 100 km. Si otras columnas tienen los minutos y segundos, "
        "titúlelas “Lat (min)”, “Lat (seg)”, “Lon (min)” y “Lon (seg)”.",
    )
    return [HazardWarning("whole-degrees", message)]


def numbers_in(cells: Cells, axis: str = "") -> Array:
    """A column of numbers or angles. What is neither is NaN."""
    with suppress(ValueError, TypeError, OverflowError):
        return np.array(cells, dtype=float)
    with suppress(ValueError, AttributeError):
        return np.array([cell.replace(",", ".") or "nan" for cell in cells], dtype=float)
    return np.array([_one_number(cell, axis) for cell in cells], dtype=float)


def _one_number(cell: Any, axis: str) -> float:
    try:
        return float(cell)
    except (ValueError, TypeError, OverflowError):
        return angle_in(cell, axis)


def metres_in(column: BoundColumn, cells: Cells) -> Array:
    """A column of projected coordinates in m. What cannot be read is NaN."""
    numbers = numbers_in(cells) * column.factor
    # 491.228 and 2.514.971 have thousands separators.
    for row in np.flatnonzero(~(np.abs(numbers) >= LEAST_METRES)).tolist():
        written = re.sub(r"\s*m?\s*[ENS]?$", "", cells[row]) if isinstance(cells[row], str) else cells[row]
        numbers[row] = (readings(written) or [np.nan])[-1] * column.factor
    return numbers


def _sixtieths(cells: Cells, blank: float) -> Array:
    numbers = np.abs(numbers_in([cell.strip("'\"′″’” ") if isinstance(cell, str) else cell for cell in cells]))
    numbers[numbers > 60] = np.nan
    numbers[np.array([is_blank(cell) for cell in cells], dtype=bool)] = blank
    return numbers


def degrees_in(binding: Binding, role: str, axis: str, cells: Sequence[Cells]) -> Array:
    """One axis of a chunk of rows, given by column, in signed decimal degrees. What cannot be read is NaN."""
    own = cells[binding[role].position]
    degrees = numbers_in(own, axis)
    if minutes := binding.get(f"{axis}_minutes"):
        seconds = binding.get(f"{axis}_seconds")
        fraction = _sixtieths(cells[minutes.position], np.nan) / 60
        fraction += _sixtieths(cells[seconds.position], 0) / 3600 if seconds else 0
        # A row may have decimal degrees in place of the three parts.
        is_decimal = (degrees % 1 != 0) & np.array([is_blank(cell) for cell in cells[minutes.position]], dtype=bool)
        whole = np.where(degrees % 1 == 0, np.copysign(np.abs(degrees) + fraction, degrees), np.nan)
        degrees = np.where(is_decimal, degrees, whole)
    words = set(words_of(binding[role].heading).split())
    if letters := binding.get(f"{axis}_hemisphere"):
        is_negative = np.array([fold(text_of(cell)) in _NEGATIVE[axis] for cell in cells[letters.position]], dtype=bool)
        return np.where(is_negative, -np.abs(degrees), degrees)
    if words & set(_NEGATIVE[axis]) and not words & set(_POSITIVE[axis]):
        return -np.abs(degrees)  # "Latitud Sur" over unsigned numbers says their sign
    return degrees
