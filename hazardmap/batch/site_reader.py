"""Reads a chunk of a list's rows as sites."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import product
from typing import Any

import numpy as np

from hazardmap.assess.columns import labelled
from hazardmap.assess.locate import SiteLocation, locate_position, read_location
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.table.screening import Sites
from hazardmap.errors import HazardMapError, InputError
from hazardmap.layers.place_names import level_of
from hazardmap.layers.points import Points
from hazardmap.location.systems import Projection, is_projected, position_in, project
from hazardmap.location.utm import utm_system
from hazardmap.reading.angle_columns import Cells, degrees_in, metres_in
from hazardmap.reading.cells import is_blank, text_of
from hazardmap.reading.coordinate_roles import LEAST_METRES
from hazardmap.reading.site_columns import SiteColumns
from hazardmap.reading.site_roles import LEVELS, soil_class_in
from hazardmap.text import Text, quoted
from hazardmap.values import Array, Basis, HazardWarning

MOST_NAMES_REMEMBERED = 100_000
_ZONE_IN_HEADING = re.compile(
    r"(?:utm|zona|zone|huso)[\s_-]*((?:1[5-9]|2[0-2])(?: ?[ns](?![a-z]))?)(?!\d)", re.IGNORECASE
)
_ORDER_SWAPPED = HazardWarning(
    "axis-order",
    Text(
        "The first coordinate column was read as the northing.", "La primera columna de coordenadas se leyó como norte."
    ),
)
NEEDS_CRS = Text(
    "The coordinates are projected. Give their system with --crs, such as --crs crtm05 or --crs EPSG:5344.",
    "Las coordenadas son proyectadas. Indique su sistema con --crs, como --crs crtm05 o --crs EPSG:5344.",
)


class SiteReader:
    def __init__(self, snapshot: Snapshot, columns: SiteColumns, crs: str | None) -> None:
        self.snapshot, self.columns, self.binding, self.crs = snapshot, columns, columns.binding, crs
        self._projected = bool(crs and is_projected(crs))
        self._locations: dict[tuple[str, ...], SiteLocation | Text] = {}
        self._is_first_chunk = True

    def read(self, cells: Sequence[Cells], size: int) -> Sites:
        """`cells` holds the chunk by column."""
        pair = self.columns.pair
        sites = Sites(np.full(size, np.nan), np.full(size, np.nan))
        if pair:
            self._read_pair(sites, cells, pair)
        own = [column.position for column in self.binding.used() if column.role.name.split("_")[0] in (pair or ())]
        for row in np.flatnonzero(np.isnan(sites.lat) | np.isnan(sites.lon)).tolist():
            given = [cells[position][row] for position in own]
            if not all(map(is_blank, given)):
                # Coordinates that cannot be read are an error, even if the row also names its town.
                shown = " ".join(quoted(text_of(cell)) for cell in given)
                sites.errors.setdefault(
                    row, Text(f"The coordinates {shown} cannot be read.", f"No se pueden leer las coordenadas {shown}.")
                )
            elif self.columns.has_names:
                self._read_text(sites, cells, row)
        self._is_first_chunk = False
        return self.with_soil(sites, cells)

    def with_soil(self, sites: Sites, cells: Sequence[Cells]) -> Sites:
        if column := self.binding.get("vs30"):
            own = self._own_cells("vs30", cells)
            speeds = {cell: column.role.number(cell, column.unit) for cell in set(own) if not is_blank(cell)}
            # What is no velocity is infinite, so that its row fails the range check.
            speeds = {cell: math.inf if speed is None else round(speed, 9) for cell, speed in speeds.items()}
            sites.vs30 = np.array(list(map(speeds.get, own)), dtype=float)
        if "soil" in self.binding:
            own = self._own_cells("soil", cells)
            words = {cell: soil_class_in(cell) for cell in set(own) if not is_blank(cell)}
            sites.soil = labelled(map(words.get, own))
        return sites

    def _own_cells(self, role: str, cells: Sequence[Cells]) -> Cells:
        """A column without the cells that an earlier screening marks as estimates: "
        "they must not pass for the user's."""
        own, basis = cells[self.binding[role].position], self.binding.get(f"{role}_basis")
        if basis is None:
            return own
        return [
            None if word == Basis.SCREENING else cell for cell, word in zip(own, cells[basis.position], strict=True)
        ]

    def _read_pair(self, sites: Sites, cells: Sequence[Cells], pair: tuple[str, str]) -> None:
        first, second = (self.binding[role] for role in pair)
        zones = self._zones(cells, len(sites.lat))
        if zones is None and not self._projected:
            self._read_degrees(sites, cells, pair)
            return
        east, north = metres_in(first, cells[first.position]), metres_in(second, cells[second.position])
        labels = labelled(zones or [""] * len(east))
        for number, zone in enumerate(labels.names):
            rows = np.flatnonzero((labels.numbers == number) & np.isfinite(east + north))
            try:
                system, warnings = utm_system(zone, self.crs) if zone else (self.crs, ())
                if system is None or not is_projected(system):
                    raise InputError(NEEDS_CRS)
            except InputError as error:
                sites.errors |= dict.fromkeys(rows.tolist(), error.text)
                continue
            self._read_projected(sites, rows, system, east[rows], north[rows], labelled_axes=pair[0] == "east")
            for row in rows.tolist() if warnings else ():
                sites.warnings[row] = (*warnings, *sites.warnings.get(row, ()))

    def _zones(self, cells: Sequence[Cells], size: int) -> list[str] | None:
        """Each row's UTM zone, from its own column or from the coordinates' heading."""
        if column := self.binding.get("utm_zone"):
            return ["" if is_blank(cell) else text_of(cell) for cell in cells[column.position]]
        pair = self.columns.pair
        match = _ZONE_IN_HEADING.search(self.binding[pair[0]].heading) if pair and pair[0] != "lon" else None
        return [match[1]] * size if match else None

    def _read_degrees(self, sites: Sites, cells: Sequence[Cells], pair: tuple[str, str]) -> None:
        sites.lon, sites.lat = (
            degrees_in(self.binding, role, axis, cells) for role, axis in zip(pair, ("lon", "lat"), strict=True)
        )
        self._find_lost_marks(sites)
        given = np.isfinite(sites.lon) & np.isfinite(sites.lat)
        large = given & (np.abs(sites.lon) > LEAST_METRES) & (np.abs(sites.lat) > LEAST_METRES)
        is_easting = pair[0] == "east" and (np.abs(sites.lon) > 180).any()
        if self._is_first_chunk and (large.sum() > given.sum() / 2 or is_easting):
            raise InputError(NEEDS_CRS)
        if self.crs:
            sites.lon, sites.lat = Projection.of(self.crs).to_degrees(sites.lon, sites.lat)

    def _find_lost_marks(self, sites: Sites) -> None:
        """Fails the rows such as -32.889.458, where Excel took the decimal point for a thousands mark."""
        rows = np.flatnonzero((np.abs(sites.lat) > 90) | (np.abs(sites.lon) > 360))
        rows = rows[np.isfinite(sites.lat[rows] + sites.lon[rows])]
        for lat_digits, lon_digits in product((2, 1), (2, 3, 1)):
            if not len(rows):
                return
            lat, lon = _with_mark(sites.lat[rows], lat_digits, 90), _with_mark(sites.lon[rows], lon_digits, 360)
            is_covered = self.snapshot.country_numbers(Points(lon, lat)) >= 0
            is_covered &= np.maximum(np.abs(sites.lat[rows]), np.abs(sites.lon[rows])) > LEAST_METRES / 2
            for row, y, x in zip(rows[is_covered].tolist(), lat[is_covered], lon[is_covered], strict=True):
                sites.lat[row] = sites.lon[row] = np.nan
                sites.errors[row] = Text(
                    "The coordinates seem to have lost their decimal mark, as happens in Excel. "
                    f"Did you mean {y:.10g} {x:.10g}?",
                    "Las coordenadas parecen haber perdido su separador decimal, como ocurre en Excel. "
                    f"¿Quiso decir {y:.10g} {x:.10g}?",
                )
            rows = rows[~is_covered]

    def _read_projected(
        self, sites: Sites, rows: Array, crs: str, first: Array, second: Array, *, labelled_axes: bool
    ) -> None:
        lon, lat = project(crs, first, second)
        # Argentine surveyors write X for the northing, so an X and a Y are tried both ways, as in a lookup.
        swapped = project(crs, second, first) if not labelled_axes else (np.full(len(first), np.nan),) * 2
        straight, crossed = np.isfinite(lon), np.isfinite(swapped[0])
        only_crossed = crossed & ~straight
        sites.lon[rows], sites.lat[rows] = np.where(only_crossed, swapped, (lon, lat))
        sites.warnings |= dict.fromkeys(rows[only_crossed].tolist(), (_ORDER_SWAPPED,))
        for at in np.flatnonzero(crossed == straight).tolist():
            try:
                position = position_in(crs, first[at], second[at], east_first=True if labelled_axes else None)
                _put(sites, int(rows[at]), locate_position(self.snapshot, position))
            except HazardMapError as error:
                sites.errors[int(rows[at])] = error.text

    def _read_text(self, sites: Sites, cells: Sequence[Cells], row: int) -> None:
        columns = map(self.binding.get, ("coordinates", "location", "utm_zone", *LEVELS))
        found = (cells[column.position][row] if column else None for column in columns)
        key = tuple("" if is_blank(cell) else text_of(cell) for cell in found)
        location = self._locations.get(key)
        if location is None:
            try:
                location = self._locate(*key)
            except HazardMapError as error:
                location = Text(
                    *(" ".join(words.replace("\n  ", " | ").split())[:600] for words in (error.text.en, error.text.es))
                )
            if not key[0] and len(self._locations) < MOST_NAMES_REMEMBERED:
                self._locations[key] = location
        if isinstance(location, Text):
            sites.errors[row] = location
        else:
            _put(sites, row, location)

    def _locate(self, coordinates: str, place: str, zone: str, *names: str) -> SiteLocation:
        within = {level: name for level, name in zip(LEVELS, names, strict=True) if name}
        if coordinates and zone and re.fullmatch(r"[0-9.,]{6,}[ ;,]+[0-9.,]{6,}", coordinates):
            system, warnings = utm_system(zone, self.crs)
            found = read_location(self.snapshot, coordinates, system)
            return SiteLocation(found.lat, found.lon, warnings=(*warnings, *found.warnings))
        if coordinates or place:
            level = None if coordinates else level_of(self.binding["location"].heading)
            return read_location(self.snapshot, coordinates or place, self.crs, tuple(within.items()), level)
        if "municipality" in within and "district" not in within:
            # A municipality is known by its town, which stands nearer to its buildings than its middle does.
            others = tuple(pair for pair in within.items() if pair[0] != "municipality")
            with suppress(HazardMapError):
                found = read_location(self.snapshot, within["municipality"], self.crs, others)
                if all(warning.id != "town-not-found" for warning in found.warnings):
                    return found
        return read_location(self.snapshot, "", self.crs, tuple(within.items()) if within.keys() - {"country"} else ())


def _put(sites: Sites, row: int, location: SiteLocation) -> None:
    if location.lat is not None:
        sites.lat[row], sites.lon[row] = location.lat, location.lon
    if location.place:
        sites.places[row] = location.place
    if location.warnings:
        sites.warnings[row] = location.warnings


def _with_mark(numbers: Array, digits: int, largest: float) -> Any:
    """Numbers too large to be degrees, with a decimal mark put back after their first digits."""
    places = np.floor(np.log10(np.maximum(np.abs(numbers), 1))) + 1 - digits
    return np.where(np.abs(numbers) > largest, numbers / 10.0**places, numbers)
