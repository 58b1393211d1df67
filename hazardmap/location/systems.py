"""Coordinate systems by EPSG code, plain name, PROJ string or WKT."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

import numpy as np

from hazardmap.errors import InputError, OutsideCoverageError
from hazardmap.location.position import Position, checked_position
from hazardmap.text import Text, fold, quoted
from hazardmap.values import Array, HazardWarning

NAMED = {
    "wgs84": 4326,
    "crtm05": 5367,
    "crsirgas": 8908,
    "lambertnorte": 5456,
    "lambertsur": 5457,
    "lambertsv": 5460,
    "lambertelsalvador": 5460,
    "svlambert": 5460,
    "utm16n": 32616,
    "utm17n": 32617,
    **{f"utm{zone}s": 32700 + zone for zone in range(18, 22)},
    "margen19": 5356,
    "margen20": 5355,
    "margen21": 5357,
    **{f"psad56{zone}": 24860 + zone for zone in (19, 20, 21)},
}
# Gauss-Krüger families, by the EPSG code of belt 1. An easting's millions give its belt.
BELTED = {"posgar2007": 5343, "posgar07": 5343, "posgar94": 22181, "inchauspe": 22191, "campoinchauspe": 22191}
NAMED |= {f"{family}{belt}": first + belt - 1 for family, first in BELTED.items() for belt in range(1, 8)}
NAMES_HELP = (
    "EPSG:5344, crtm05, cr-sirgas, lambert-norte, lambert-sur, lambert-sv, posgar2007, posgar94, inchauspe, "
    "posgar2007-2, utm19s, margen-20, psad56-19"
)
AREA_MARGIN_DEGREES = 1.5  # provinces use one belt well past its nominal edge

# Any other PROJ parameter, and any WKT, may name a grid file or a URL.
_SELF_CONTAINED = re.compile(
    r"(\s*\+(no_defs|south|type=crs|units=m|datum=(WGS84|NAD83)|(proj|ellps)=\w{1,12}"
    r"|(lat_(0|1|2|ts)|lon_0|k|k_0|x_0|y_0|a|b|rf|zone|towgs84)=[-+\d.,]{1,120}))+\s*"
)


def _key(name: str) -> str:
    return re.sub(r" |faja|belt|zona|zone", "", fold(name))


def _epsg(name: str) -> int | None:
    key = _key(name)
    code = re.fullmatch(r"(?:epsg)?([0-9]{4,6})", key)
    return int(code[1]) if code else NAMED.get(key)


def names_no_file(name: str) -> bool:
    """Whether a system is safe to accept over HTTP, because it cannot make PROJ open a file or a URL.

    That holds for a code, a plain name, and a PROJ string of numbers only.
    """
    return len(name) < 500 and bool(_epsg(name) or _key(name) in BELTED or _SELF_CONTAINED.fullmatch(name))


@lru_cache(maxsize=64)
def crs_named(name: str) -> Any:
    """The pyproj CRS for an EPSG code, a plain name, a PROJ string or WKT. Raises `InputError` for anything else."""
    from pyproj import CRS
    from pyproj.exceptions import ProjError

    code = _epsg(name)
    try:
        # PROJ would match any other word loosely against its names, and pick some system in silence.
        if code or name.lstrip().startswith(("+", "urn:", "ESRI:", "OGC:")) or "[" in name:
            crs = CRS.from_epsg(code) if code else CRS.from_user_input(name.strip())
            if crs.is_projected or crs.is_geographic:
                return crs
    except (ProjError, ValueError):
        pass
    raise InputError(
        Text(
            f"{quoted(name)} is no coordinate system that we know. Valid: "
            f"a PROJ string, WKT, or a name such as {NAMES_HELP}.",
            f"{quoted(name)} no es un sistema de coordenadas conocido. Válido: "
            f"una cadena PROJ, WKT o un nombre como {NAMES_HELP}.",
        )
    )


def is_projected(name: str) -> bool:
    """Whether the system's coordinates are lengths rather than degrees."""
    return _key(name) in BELTED or bool(crs_named(name).is_projected)


class Projection:
    """Between one system, easting first, and WGS 84. pyproj keeps a native handle for each thread."""

    def __init__(self, name: str) -> None:
        from pyproj import Transformer
        from pyproj.exceptions import ProjError

        self.crs = crs_named(name)
        try:
            self._transformer = Transformer.from_crs(self.crs, 4326, always_xy=True)
        except ProjError as error:
            raise InputError(
                Text(
                    f"{quoted(name)} cannot be converted to WGS 84.", f"{quoted(name)} no se puede convertir a WGS 84."
                )
            ) from error

    @staticmethod
    @lru_cache(maxsize=64)
    def of(name: str) -> Projection:
        return Projection(name)

    def to_degrees(self, x: Any, y: Any) -> tuple[Array, Array]:
        return self._transform(x, y, "FORWARD")

    def from_degrees(self, lon: Any, lat: Any) -> tuple[Array, Array]:
        return self._transform(lon, lat, "INVERSE")

    def _transform(self, x: Any, y: Any, direction: Any) -> tuple[Array, Array]:
        x, y = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
        # pyproj would take an array of one for a scalar.
        pair = (x.item(), y.item()) if x.size == 1 else (x, y)
        first, second = self._transformer.transform(*pair, direction=direction)
        return np.reshape(first, x.shape), np.reshape(second, y.shape)

    def usable(self, lon: Array, lat: Array) -> Array:
        """Whether points lie in or near the system's area of use."""
        area = self.crs.area_of_use
        west, south, east, north = area.bounds if area and area.west < area.east else (-180, -90, 180, 90)
        margin = AREA_MARGIN_DEGREES
        return (lon >= west - margin) & (lon <= east + margin) & (lat >= south - margin) & (lat <= north + margin)


def project(name: str, east: Array, north: Array) -> tuple[Array, Array]:
    """Longitudes and latitudes; NaN for a point outside the system's area of use."""
    first_belt = BELTED.get(_key(name))
    groups = [(name, np.ones(len(east), dtype=bool))]
    if first_belt:
        groups = [(str(first_belt + belt - 1), np.floor(east / 1e6) == belt) for belt in range(1, 8)]
    lon, lat = np.full(len(east), np.nan), np.full(len(east), np.nan)
    for system, rows in groups:
        if rows.any():
            projection = Projection.of(system)
            x, y = projection.to_degrees(east[rows], north[rows])
            usable = projection.usable(x, y)
            lon[rows], lat[rows] = np.where(usable, x, np.nan), np.where(usable, y, np.nan)
    return lon, lat


def position_in(name: str, first: float, second: float, *, east_first: bool | None = None) -> Position:
    """The position of two numbers in the system `name`.

    Unless the order is known, a geographic pair is latitude first and a projected one is tried both ways.
    """
    if not is_projected(name):
        given = checked_position(second, first) if east_first else checked_position(first, second)
        x, y = Projection.of(name).to_degrees(given.lon, given.lat)
        return checked_position(float(y), float(x))
    pairs = [(first, second), (second, first)]
    if east_first is not None:
        pairs = pairs[:1] if east_first else pairs[1:]
    lon, lat = project(name, *np.array(pairs, dtype=float).T)
    title = name if _key(name) in BELTED else crs_named(name).name
    position = None
    for (east, north), x, y in reversed(list(zip(pairs, lon.tolist(), lat.tolist(), strict=True))):
        if not np.isnan(x):
            order = Text(
                f"Read as easting {east:.10g}, northing {north:.10g} in {title}.",
                f"Leído como este {east:.10g}, norte {north:.10g} en {title}.",
            )
            position = Position(
                y, x, (HazardWarning("axis-order", order),), alternative=position if first != second else None
            )
    if position is None:
        raise OutsideCoverageError(
            Text(
                f"{first:.10g} {second:.10g} lies outside the area of use of {title}. "
                "Check the system and the numbers.",
                f"{first:.10g} {second:.10g} queda fuera del área de uso de {title}. Revise el sistema y los números.",
            )
        )
    return position
