"""Reads a location in any of its spellings. What is no coordinate is a place's name."""

from __future__ import annotations

import re

from hazardmap import limits
from hazardmap.errors import InputError
from hazardmap.location.angles import Angle, read_pairs, tidy
from hazardmap.location.grid_codes import ShortPlusCode, read_mgrs, read_plus_code
from hazardmap.location.links import read_link
from hazardmap.location.position import Position, checked_position
from hazardmap.location.systems import is_projected, position_in
from hazardmap.location.utm import read_metres, read_utm
from hazardmap.numerals import readings
from hazardmap.text import Text, quoted

_LABEL = r"\b(LAT(?:ITUDE?)?|LON(?:G(?:ITUDE?)?)?|LNG)\b\.? ?[:=]? ?"
_WKT_POINT = r"(?:SRID=(?P<srid>[0-9]{4,6}); ?)?POINT ?Z?M? ?\( ?(?P<x>\S+) (?P<y>[^\s)]+)(?: \S+){0,2} ?\)"
# ODK and KoboToolbox write latitude, longitude, altitude and accuracy. The decimals tell it from degrees and minutes.
_GPS_FIX = (
    r"(?P<pair>-?[0-9]{1,2}\.[0-9]+(?P<mark>,? |,|; ?)-?[0-9]{1,3}\.[0-9]+)"
    r"(?P=mark)-?[0-9]{1,4}(?:\.[0-9]+)?(?:(?P=mark)[0-9]{1,5}(?:\.[0-9]+)?)?;?"
)
_NOT_A_NUMBER = r"(?<![A-Z])(NAN|INF(INITY)?|NONE|NULL)(?![A-Z])"


def parse_location(text: str, crs: str | None = None) -> Position | ShortPlusCode | str:
    """A position; a short plus code, which needs its town's position; or the text itself when it is a name.

    `crs` is the system of plain coordinates. Raises `InputError` for coordinates that cannot be read in one way only.
    """
    limits.LOCATION_LENGTH.check(len(text))
    text = text.strip().strip("\ufeff\u200b\u200e\u200f\u202a\u202c")
    if not text.strip("()[]\"' ,;"):
        raise InputError(
            Text(
                "The location is empty. Give coordinates or a place's name.",
                "La ubicación está vacía. Indique coordenadas o el nombre de un lugar.",
            )
        )
    if link := read_link(text):
        return parse_location(link, None) if isinstance(link, str) else link
    if not re.search(r"[0-9]|\+|\b(nan|inf|infinity|none|null)\b", text, re.IGNORECASE):
        return text
    if wkt := re.fullmatch(_WKT_POINT, tidy(text)):
        east, north = (next(iter(readings(wkt[axis])), float("nan")) for axis in ("x", "y"))
        system = crs or (f"EPSG:{wkt['srid']}" if wkt["srid"] else None)
        return position_in(system, east, north, east_first=True) if system else checked_position(north, east)
    if coded := read_plus_code(text) or read_utm(text, crs) or read_mgrs(text, crs):
        return coded
    plain = tidy(text).strip("()[] ")
    if fix := re.fullmatch(_GPS_FIX, plain):
        plain = fix["pair"]
    if re.search(_NOT_A_NUMBER, plain) and not re.search("[A-Z]", re.sub(_NOT_A_NUMBER, "", plain)):
        raise InputError(
            Text(
                f"The coordinates {quoted(text)} are not finite numbers.",
                f"Las coordenadas {quoted(text)} no son números finitos.",
            )
        )
    if not re.search(r"[0-9]", plain) or re.search(r"[^\W\d_]{3}", re.sub(_LABEL, "", plain)):
        return text
    if crs and is_projected(crs):
        first, second, east_first = _projected(plain, text)
        return position_in(crs, first, second, east_first=east_first)
    lat, lon = _degrees(plain, text)
    return position_in(crs, lat, lon) if crs else checked_position(lat, lon)


def _unreadable(text: str) -> InputError:
    return InputError(
        Text(
            f"{quoted(text)} cannot be read as one pair of coordinates. "
            "Write latitude and longitude, as in -32.89 -68.84.",
            f"{quoted(text)} no se puede leer como un par de coordenadas. "
            "Escriba latitud y longitud, como -32.89 -68.84.",
        )
    )


def _degrees(plain: str, text: str) -> tuple[float, float]:
    labels = [label[:2] for label in re.findall(_LABEL, plain)]
    plain = re.sub(_LABEL, "", plain).strip()
    if len(plain) > 120:
        raise _unreadable(text)
    pairs = read_pairs(plain)
    if not pairs and re.search(r"[0-9]{4}|[0-9]\.[0-9]{3}\.", plain):
        # Likely metres; the range check says that they need a system.
        return _projected(plain, text)[:2]
    if len(pairs) != 1:
        raise _unreadable(text)
    first, second = pairs[0]
    if labels and labels[0] != "LA":
        first = Angle(first.degrees, first.axis or "lon")
    if first.axis and first.axis == second.axis:
        raise _unreadable(text)
    swapped = first.axis == "lon" or second.axis == "lat"
    return (second.degrees, first.degrees) if swapped else (first.degrees, second.degrees)


def _projected(plain: str, text: str) -> tuple[float, float, bool | None]:
    pair = read_metres(plain)
    if pair is None:
        raise _unreadable(text)
    return pair
