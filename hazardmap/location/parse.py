"""Reads a location in any of its spellings. What is no coordinate is a place's name."""

from __future__ import annotations

import re
from urllib.parse import unquote

from hazardmap import limits
from hazardmap.errors import InputError
from hazardmap.location.angles import Angle, read_pairs, tidy
from hazardmap.location.position import Position, checked_position
from hazardmap.location.systems import crs_named, is_projected, position_in
from hazardmap.numerals import readings
from hazardmap.text import Text, quoted

_DECIMAL = r"([-+]?[0-9]{1,3}(?:\.[0-9]+)?)"
# A pin comes before the centre of the view, which may be far from it.
_IN_ADDRESS = [
    re.compile(pattern.replace("#D", _DECIMAL))
    for pattern in (
        r"!8m2!3d#D!4d#D",
        r"!3d#D!4d#D",
        r"[?&]mlat=#D&mlon=#D",
        r"[?&](?:q|query|destination|daddr)=(?:loc:)?#D,[ +]*#D",
        r"/(?:place|search)/#D,[ +]*#D",
        r"[?&](?:ll|center)=#D,[ +]*#D",
        r"/@#D,#D",
        r"map=[0-9.]+/#D/#D",
        r"[?&#]lat=#D&lon=#D",
        r"^geo:#D, ?#D",
    )
]
_UTM = re.compile(r"(?:UTM ?)?([0-9]{1,2}) ?([C-HJ-NP-X])[ ,;]+(.*[0-9]{6}.*)")
_LABEL = re.compile(r"\b(LAT(?:ITUDE?)?|LON(?:G(?:ITUDE?)?)?|LNG)\b\.? ?[:=]? ?")
_NOT_A_NUMBER = re.compile(r"(?<![A-Z])(NAN|INF(INITY)?|NONE|NULL)(?![A-Z])")


def parse_location(text: str, crs: str | None = None) -> Position | str:
    """A position, or the text itself when it is a name for the gazetteer."""
    limits.LOCATION_LENGTH.check(len(text))
    text = text.strip().strip("\ufeff\u200b\u200e\u200f\u202a\u202c")
    if not text.strip("()[]\"' ,;"):
        raise InputError(
            Text(
                "The location is empty. Give coordinates or a place's name.",
                "La ubicación está vacía. Indique coordenadas o el nombre de un lugar.",
            )
        )
    if re.match(r"(https?://|geo:|www\.|maps\.|(google|openstreetmap|osm)\.)", text, re.IGNORECASE):
        return _from_address(text)
    if wkt := re.fullmatch(r"POINT ?Z? ?\( ?(\S+) (\S+)(?: \S+)? ?\)", tidy(text)):
        east, north = (next(iter(readings(part)), float("nan")) for part in wkt.groups())
        return position_in(crs, east, north, east_first=True) if crs else checked_position(north, east)
    plain = tidy(text).strip("()[] ")
    utm = _UTM.fullmatch(" ".join(text.upper().split()))
    if utm:
        return _from_utm(int(utm[1]), utm[2], utm[3], crs)
    if _NOT_A_NUMBER.search(plain) and not re.search("[A-Z]", _NOT_A_NUMBER.sub("", plain)):
        raise InputError(
            Text(
                f"The coordinates {quoted(text)} are not finite numbers.",
                f"Las coordenadas {quoted(text)} no son números finitos.",
            )
        )
    if not re.search(r"[0-9]", plain) or re.search(r"[^\W\d_]{3}", _LABEL.sub("", plain)):
        return text
    if crs and is_projected(crs):
        first, second, east_first = _metres(plain)
        return position_in(crs, first, second, east_first=east_first)
    lat, lon = _degrees(plain, text)
    return position_in(crs, lat, lon) if crs else checked_position(lat, lon)


def _from_address(address: str) -> Position:
    decoded = unquote(address)
    for pattern in _IN_ADDRESS:
        if match := pattern.search(decoded.lower()):
            return checked_position(match[1], match[2])
    raise InputError(
        Text(
            "The address holds no coordinates. "
            "Open it in a browser, and copy the point's coordinates or the full address.",
            "La dirección no contiene coordenadas. "
            "Ábrala en un navegador y copie las coordenadas del punto o la dirección completa.",
        )
    )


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
    labels = [label[:2] for label in _LABEL.findall(plain)]
    plain = _LABEL.sub("", plain).strip()
    if len(plain) > 120:
        raise _unreadable(text)
    pairs = read_pairs(plain)
    if not pairs and re.search(r"[0-9]{4}|[0-9]\.[0-9]{3}\.", plain):
        # Likely metres; the range check says that they need a system.
        return _metres(plain)[:2]
    if len(pairs) != 1:
        raise _unreadable(text)
    first, second = pairs[0]
    if labels and labels[0] != "LA":
        first = Angle(first.degrees, first.axis or "lon")
    if first.axis and first.axis == second.axis:
        raise _unreadable(text)
    swapped = first.axis == "lon" or second.axis == "lat"
    return (second.degrees, first.degrees) if swapped else (first.degrees, second.degrees)


def _metres(plain: str) -> tuple[float, float, bool | None]:
    """Two projected coordinates, and whether letters say that the easting is first.

    X and Y say nothing: usage differs.
    """
    if not re.search(r"[ ;]", plain) and plain.count(",") == 1:
        plain = plain.replace(",", " ")
    letters = re.findall(r"(?<![A-LN-Z])[ENS](?![A-Z])", plain)
    cells = re.split(r"[ ;]+|(?<=\d), +", re.sub(r"[ENSXYM:=]", " ", plain).strip(" ,;"))
    numbers = [readings(cell.strip(",")) for cell in cells if cell.strip(",")]
    if len(numbers) != 2 or not all(numbers):
        raise _unreadable(plain)
    # No national grid has coordinates of a few hundred metres, so 491.228 has a thousands separator.
    return numbers[0][-1], numbers[1][-1], letters[0] == "E" if len(letters) == 2 else None


def _from_utm(zone: int, band: str, rest: str, crs: str | None) -> Position:
    first, second, east_first = _metres(tidy(rest))
    if not 1 <= zone <= 60:
        raise InputError(Text(f"UTM zone {zone} is outside 1 to 60.", f"La zona UTM {zone} está fuera de 1 a 60."))
    # Band S lies at 32-40° N, but in these countries the letter always means south.
    south = band == "S" or band < "N"
    system = f"EPSG:{(32700 if south else 32600) + zone}"
    if crs and is_projected(crs):
        # The option may name another datum for the same zone, such as PSAD56.
        if not re.search(rf"UTM zone {zone}[NS]|zone={zone}\b", f"{crs} {crs_named(crs).name}"):
            raise InputError(Text(f"--crs is not UTM zone {zone}.", f"--crs no es la zona UTM {zone}."))
        system = crs
    return position_in(system, first, second, east_first=first < second if east_first is None else east_first)
