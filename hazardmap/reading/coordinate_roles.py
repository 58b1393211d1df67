"""The columns that give a position, for lists of sites and for tables of points."""

from __future__ import annotations

import math
from collections.abc import Container
from functools import partial
from typing import Any

from hazardmap.errors import InputError
from hazardmap.location.angles import read_angle, tidy
from hazardmap.numerals import readings
from hazardmap.reading.cells import number, text_of
from hazardmap.reading.roles import Role
from hazardmap.reading.units import ANGLE, LENGTH
from hazardmap.text import Text

LEAST_METRES = 1000  # no national grid has smaller coordinates
PAIRS = (("lon", "lat"), ("east", "north"), ("x", "y"))
LAT_NAMES = r"(?:gps|geo|dec|coord|site)?lat(?:itude?|itud|it)?(?:gps|dd|dec|deg|wgs)?"
LON_NAMES = r"(?:gps|geo|dec|coord|site)?(?:long?(?:itude?|it)?|lng)(?:gps|dd|dec|deg|wgs)?"
_SYSTEMS = (r"utm|gk|gauss|kruger|crtm|lambert|psad|margen|faja|zona|zone|huso|[a-z]|\d+",)
_ERRORS = ("error|precision|accuracy|delta|dif|std|sigma",)


def angle_in(cell: Any, axis: str) -> float:
    """A cell as degrees of `axis` ("lat" or "lon"), whether a number or degrees, minutes and seconds; else NaN."""
    if not math.isnan(plain := number(cell)):
        return plain
    try:
        angle = read_angle(tidy(text_of(cell)[:100]))
    except InputError:
        return math.nan
    return angle.degrees if angle and angle.axis in (None, axis) else math.nan


def _is_angle(axis: str, cell: Any) -> bool:
    """Whole numbers are more likely a length or a code than a site's degrees."""
    degrees = angle_in(cell, axis)
    has_lost_its_mark = degrees < -LEAST_METRES
    return has_lost_its_mark or (abs(degrees) <= (90 if axis == "lat" else 360) and degrees % 1 != 0)


def _is_metres(cell: Any) -> bool:
    return any(abs(reading) >= LEAST_METRES for reading in readings(cell))


def _is_coordinate(cell: Any) -> bool:
    return _is_metres(cell) or _is_angle("lon", cell) or _is_angle("lat", cell)


COORDINATE_ROLES = (
    Role(
        "lat",
        Text("latitude", "latitud"),
        [LAT_NAMES],
        against=[LON_NAMES, *_ERRORS],
        qualifiers=["sur|south|norte|north|[sny]|gms?", r"\d+"],
        units=ANGLE,
        accepts=partial(_is_angle, "lat"),
    ),
    Role(
        "lon",
        Text("longitude", "longitud"),
        [LON_NAMES],
        against=[LAT_NAMES, *_ERRORS],
        qualifiers=["oeste|west|este|east|[owex]|gms?", r"\d+"],
        units=ANGLE,
        accepts=partial(_is_angle, "lon"),
    ),
    Role(
        "east",
        Text("easting", "este"),
        ["east(?:ing)?", "este", "utm ?e", "e utm", "coord(?:enada)? e"],
        weak=["e"],
        against=[LON_NAMES, *_ERRORS],
        qualifiers=_SYSTEMS,
        units=LENGTH,
        accepts=_is_metres,
    ),
    Role(
        "north",
        Text("northing", "norte"),
        ["north(?:ing)?", "norte", "utm ?n", "n utm", "coord(?:enada)? n"],
        weak=["n"],
        against=[LAT_NAMES, *_ERRORS],
        qualifiers=_SYSTEMS,
        units=LENGTH,
        accepts=_is_metres,
    ),
    *(
        Role(
            axis,
            Text(axis, axis),
            [axis, f"{axis}(?:coord|utm|gk)", f"(?:coord|utm|point){axis}"],
            against=[other, LAT_NAMES, LON_NAMES, "este|norte|east(?:ing)?|north(?:ing)?", *_ERRORS],
            qualifiers=[*_SYSTEMS, "m|mts?|metros|meters|metres|deg|degrees|grados|dd"],
            accepts=_is_coordinate,
        )
        for axis, other in (("x", "y"), ("y", "x"))
    ),
)


def coordinate_pair(roles: Container[str]) -> tuple[str, str] | None:
    """The two roles that place a row, the one that grows eastward first."""
    return next(((x, y) for x, y in PAIRS if x in roles and y in roles), None)
