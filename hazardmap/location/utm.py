"""Projected pairs and UTM coordinates, as surveyors and GPS receivers write them."""

from __future__ import annotations

import re

from hazardmap.errors import InputError
from hazardmap.location.angles import tidy
from hazardmap.location.position import Position
from hazardmap.location.systems import crs_named, is_projected, position_in
from hazardmap.numerals import readings
from hazardmap.text import Text, quoted
from hazardmap.values import HazardWarning

_ZONE_WORD = r"(?:(?:UTM|ZONA|ZONE|HUSO|Z)[ .:=-]*)"
_BAND = r"(?P<band>SUR|SUD|SOUTH|NORTE|NORTH|[C-HJ-NP-X])"
_ZONE = rf"(?P<word>{_ZONE_WORD}*)(?P<zone>[0-9]{{1,2}})(?:[ -]?{_BAND})?"
_PAIR = r"(?P<pair>[ENXYMSTORA0-9 .,;:='/]{13,70}?)"
_ZONE_FIRST = rf"{_ZONE}[ ,;:/]+{_PAIR}"
_ZONE_LAST = rf"(?:UTM[ :]*)?{_PAIR}[ ,;/]+{_ZONE}"
_DATUM = r"\b(WGS[ -]?(?:19)?84|PSAD[ -]?56|MARGEN)\b"
_GROUPED_BY_SPACES = r"(?<![0-9.,])[0-9]{1,3}(?: [0-9]{3}){1,2}(?![0-9])"
# Zones 16 and 17 cross the covered countries only north of the equator, and 18 to 22 only south of it.
_NORTHERN_ZONES, _SOUTHERN_ZONES = range(15, 18), range(18, 23)
_DATUM_ASSUMED = HazardWarning(
    "utm-datum-assumed",
    Text(
        "The UTM coordinates were taken to be on WGS 84. On another datum, such as PSAD56, the site is some "
        "400 m away. Give --crs to name the datum.",
        "Las coordenadas UTM se tomaron en WGS 84. En otro datum, como PSAD56, el sitio queda a unos 400 m. "
        "Indique --crs para nombrar el datum.",
    ),
)


def read_metres(plain: str) -> tuple[float, float, bool | None] | None:
    """The two projected coordinates in a tidy text, and whether letters say that the easting is first.

    X and Y say nothing about the order, since usage differs.
    """
    if not re.search(r"[ ;]", plain) and plain.count(",") == 1:
        plain = plain.replace(",", " ")
    letters = re.findall(r"(?<![A-LN-Z])[ENS](?![A-Z])", plain)
    digits = re.sub(r"[ENSXYM:=/]", "  ", plain).strip(" ,;")
    for text in (digits, re.sub(_GROUPED_BY_SPACES, lambda number: number[0].replace(" ", ""), digits)):
        cells = [cell.strip(",") for cell in re.split(r"[ ;]+", text) if cell.strip(",")]
        numbers = [readings(cell) for cell in cells]
        if len(numbers) == 2 and all(numbers):
            # No national grid has coordinates of a few hundred metres, so 491.228 has a thousands separator.
            return numbers[0][-1], numbers[1][-1], letters[0] == "E" if len(letters) == 2 else None
    return None


def _is_south(zone: int, band: str | None) -> bool:
    if not 1 <= zone <= 60:
        raise InputError(Text(f"UTM zone {zone} is outside 1 to 60.", f"La zona UTM {zone} está fuera de 1 a 60."))
    if band:
        # Band S lies at 32-40° N, but in these countries the letter always means south.
        return band[0] == "S" or band[0] < "N"
    if zone not in _NORTHERN_ZONES and zone not in _SOUTHERN_ZONES:
        raise InputError(
            Text(f"Add N or S to UTM zone {zone}, as in {zone}S.", f"Agregue N o S a la zona UTM {zone}, como {zone}S.")
        )
    return zone in _SOUTHERN_ZONES


def _zone_of(crs: str) -> int | None:
    match = re.search(r"UTM zone ([0-9]+)[NS]|zone=([0-9]+)", f"{crs} {crs_named(crs).name}")
    return int(match[1] or match[2]) if match else None


def _on_datum(crs: str | None, zone: int, south: bool) -> str:
    """The name of a UTM zone on the datum of `crs`, or on WGS 84."""
    datum = crs_named(crs).geodetic_crs if crs else None
    if datum is None or datum.name == "WGS 84":
        return f"EPSG:{(32700 if south else 32600) + zone}"
    from pyproj.crs import ProjectedCRS
    from pyproj.crs.coordinate_operation import UTMConversion

    side = "S" if south else "N"
    system = ProjectedCRS(UTMConversion(str(zone), side), f"{datum.name} / UTM zone {zone}{side}", geodetic_crs=datum)
    code = system.to_epsg()
    return f"EPSG:{code}" if code else str(system.to_wkt())


def utm_system(zone_cell: str, crs: str | None) -> tuple[str, tuple[HazardWarning, ...]]:
    """The system for a row whose UTM zone is in a cell, such as `19`, `19K` or `Zona 20 Sur`, and warnings on it.

    The row's zone wins over that of `crs`, which still gives the datum.
    """
    match = re.fullmatch(_ZONE, re.sub(r"[.,]0$", "", " ".join(zone_cell.upper().split())))
    if match is None:
        raise InputError(
            Text(
                f"{quoted(zone_cell)} is no UTM zone. Write it as 19, 19S or 19K.",
                f"{quoted(zone_cell)} no es una zona UTM. Escríbala como 19, 19S o 19K.",
            )
        )
    zone = int(match["zone"])
    if crs and is_projected(crs):
        own = _utm_zone_or_refuse(crs, zone)
        if own == zone:
            return crs, ()
        message = Text(
            "The row's own UTM zone was used, not the zone of --crs.",
            "Se usó la zona UTM de la fila, no la zona de --crs.",
        )
        return _on_datum(crs, zone, _is_south(zone, match["band"])), (HazardWarning("utm-zone-from-row", message),)
    return _on_datum(crs, zone, _is_south(zone, match["band"])), () if crs else (_DATUM_ASSUMED,)


def _not_that_zone(zone: int) -> InputError:
    return InputError(Text(f"--crs is not UTM zone {zone}.", f"--crs no es la zona UTM {zone}."))


def _utm_zone_or_refuse(crs: str, zone: int) -> int:
    try:
        own = _zone_of(crs)
    except InputError:  # a family of Gauss-Krüger belts is no single system
        own = None
    if own is None:
        raise _not_that_zone(zone)
    return own


def utm_position(zone: int, south: bool, east: float, north: float, crs: str | None) -> Position:
    """A point of a UTM zone. `crs` may name another datum for the same zone, such as PSAD56."""
    if crs and is_projected(crs):
        if _utm_zone_or_refuse(crs, zone) != zone:
            raise _not_that_zone(zone)
        return position_in(crs, east, north, east_first=True)
    return position_in(_on_datum(crs, zone, south), east, north, east_first=True)


def _is_bare_zone(match: re.Match[str]) -> bool:
    """Whether a number with no letter is one of our zones, and not the decimals after a comma."""
    start, zone = match.start("zone"), int(match["zone"])
    return (zone in _NORTHERN_ZONES or zone in _SOUTHERN_ZONES) and match.string[start - 1 : start] != ","


def read_utm(text: str, crs: str | None) -> Position | None:
    """The position in a text that has a UTM zone before or after its two numbers; None for any other text."""
    if not re.search(r"[0-9]{3}[ .,']?[0-9]{3}.*[0-9]{3}[ .,']?[0-9]{3}", text):
        return None
    upper = re.sub(r"[()\[\]]", " ", text.upper())
    datum = re.search(_DATUM, upper)
    upper = " ".join(re.sub(_DATUM, " ", upper).split()).strip(" ,;/")
    for pattern in (_ZONE_FIRST, _ZONE_LAST):
        match = re.fullmatch(pattern, upper)
        if match and not (match["word"] or match["band"] or _is_bare_zone(match)):
            continue
        pair = read_metres(tidy(match["pair"])) if match else None
        if match and pair and min(pair[:2]) >= 100_000 and max(pair[:2]) <= 10_000_000:
            first, second, east_first = pair
            in_order = first < second if east_first is None else east_first
            east, north = (first, second) if in_order else (second, first)
            zone = int(match["zone"])
            if datum and not crs and not datum[0].startswith("WGS"):
                crs = f"{datum[0]}-{zone}"
            return utm_position(zone, _is_south(zone, match["band"]), east, north, crs)
    return None
