"""A position in WGS 84, checked."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from hazardmap.errors import InputError
from hazardmap.text import Text, quoted
from hazardmap.values import HazardWarning, typed_number


@dataclass(frozen=True)
class Position:
    """Degrees on WGS 84, with warnings on how they were read."""

    lat: float
    lon: float
    warnings: tuple[HazardWarning, ...] = ()
    # The other way to read a projected pair, when the system's area of use allows both.
    alternative: Position | None = None


def _degrees(given: Any, most: int, name: Text) -> float:
    number = typed_number(given)
    if not math.isfinite(number):
        raise InputError(
            Text(
                f"The {name.en} {quoted(given)} is not a finite number.",
                f"La {name.es} {quoted(given)} no es un número finito.",
            )
        )
    if abs(number) > most:
        message = Text(
            f"The {name.en} {number:.10g} is outside -{most} to {most}.",
            f"La {name.es} {number:.10g} está fuera de -{most} a {most}.",
        )
        if abs(number) > 1000:
            message += Text(
                "Projected coordinates need their system: add --crs, such as --crs crtm05 or --crs EPSG:5344.",
                "Las coordenadas proyectadas requieren su sistema: agregue --crs, como --crs crtm05 o --crs EPSG:5344.",
            )
        raise InputError(message)
    return number


def checked_position(lat: Any, lon: Any) -> Position:
    """A position from two numbers or their texts. Raises `InputError` unless they are degrees on the Earth."""
    return Position(_degrees(lat, 90, Text("latitude", "latitud")), _degrees(lon, 180, Text("longitude", "longitud")))
