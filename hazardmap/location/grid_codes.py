"""Locations written as the code of a grid cell: plus codes and MGRS."""

from __future__ import annotations

import re
import warnings
from dataclasses import dataclass, replace

from hazardmap.errors import InputError
from hazardmap.location.position import Position, checked_position
from hazardmap.location.utm import utm_position
from hazardmap.text import Text, quoted
from hazardmap.values import HazardWarning

_DIGIT = "[2-9CFGHJMPQRVWX]"
_PLUS_CODE = rf"(?i)(?<![^\s,;])(?:{_DIGIT}|0){{4,8}}\+{_DIGIT}{{0,7}}(?![^\s,;])"
_MGRS = r"(?:MGRS:? ?)?([0-9]{1,2}) ?([C-HJ-NP-X]) ?([A-HJ-NP-Z]{2}) ?([0-9]{1,5}) ?([0-9]{1,5})"
COARSE_M = 500  # a cell wider than this is an area rather than a site
_METRES_A_DEGREE = 111_000


def _invalid(code: str, kind: str) -> InputError:
    return InputError(Text(f"{quoted(code)} is no valid {kind}.", f"{quoted(code)} no es un {kind} válido."))


def _cell_centre(position: Position, width_m: float) -> Position:
    if width_m <= COARSE_M:
        return position
    message = Text(
        f"The code names a square {width_m / 1000:.3g} km wide, and the answer is for its centre.",
        f"El código nombra un cuadrado de {width_m / 1000:.3g} km de lado, y la respuesta vale para su centro.",
    )
    return replace(position, warnings=(*position.warnings, HazardWarning("coarse-position", message)))


def _decoded(code: str) -> Position:
    from openlocationcode import openlocationcode

    cell = openlocationcode.decode(code)
    position = checked_position(round(cell.latitudeCenter, 9), round(cell.longitudeCenter, 9))
    return _cell_centre(position, (cell.latitudeHi - cell.latitudeLo) * _METRES_A_DEGREE)


@dataclass(frozen=True)
class ShortPlusCode:
    """A plus code without its first characters, and the town that stands for them: `4566+22 Mendoza`."""

    code: str
    town: str

    def near(self, lat: float, lon: float) -> Position:
        """The cell of this code that is nearest to a point."""
        from openlocationcode import openlocationcode

        return _decoded(openlocationcode.recoverNearest(self.code, lat, lon))


def read_plus_code(text: str) -> Position | ShortPlusCode | None:
    """The plus code in a text; None if it has none."""
    match = re.search(_PLUS_CODE, text) if "+" in text else None
    if match is None:
        return None
    from openlocationcode import openlocationcode

    code, town = match[0].upper(), f"{text[: match.start()]} {text[match.end() :]}".strip(" ,;")
    if openlocationcode.isFull(code):
        return _decoded(code)
    if not openlocationcode.isShort(code):
        raise _invalid(code, "plus code")
    return ShortPlusCode(code, town)


def read_mgrs(text: str, crs: str | None) -> Position | None:
    """The centre of the square that an MGRS reference names; None for any other text."""
    match = re.fullmatch(_MGRS, " ".join(text.upper().split()))
    if match is None:
        return None
    from mgrs import MGRS
    from mgrs.core import MGRSError

    zone, band, square, *halves = match.groups()
    digits = "".join(halves)
    if len(digits) % 2 or (f"{halves[0]} {halves[1]}" in match[0] and len(halves[0]) != len(halves[1])):
        raise _invalid(text, "MGRS")
    try:
        # The library only warns of a square that is not in the latitude band, which is a typing error.
        with warnings.catch_warnings(action="error"):
            reference = f"{int(zone):02}{band}{square}{digits}"
            MGRS().toLatLon(reference)
            _, hemisphere, east, north = MGRS().MGRSToUTM(reference)
    except (MGRSError, RuntimeWarning) as error:
        raise _invalid(text, "MGRS") from error
    width_m = 10 ** (5 - len(digits) // 2)
    position = utm_position(int(zone), hemisphere == "S", east + width_m / 2, north + width_m / 2, crs)
    return _cell_centre(position, width_m)
