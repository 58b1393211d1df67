"""Finds the columns that place a row, and reads a chunk of rows as sites."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from hazardmap.assess.columns import labelled
from hazardmap.assess.locate import SiteLocation, locate_position, read_location
from hazardmap.assess.options import GREATEST_VS30, LEAST_VS30
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.table.screening import Sites
from hazardmap.errors import HazardMapError, InputError
from hazardmap.location.angles import read_angle, tidy
from hazardmap.location.systems import Projection, is_projected, position_in, project
from hazardmap.numerals import readings
from hazardmap.reading.cells import (
    COORDINATE_NAMES,
    coordinate_pair,
    find_columns,
    heading,
    is_blank,
    no_column,
    number,
    text_of,
)
from hazardmap.reading.tables import Row
from hazardmap.text import Text, fold, listed, one_line, quoted
from hazardmap.values import Array, HazardWarning

NAMES = {
    **COORDINATE_NAMES,
    "location": (
        "location",
        "ubicacion",
        "coordenadas",
        "coordinates",
        "coordenada",
        "coords",
        "lat lon",
        "lat long",
        "latlon",
        "localizacion",
        "wkt",
        "geometry",
        "place",
        "lugar",
        "localidad",
        "ciudad",
        "city",
        "town",
        "municipio",
    ),
    "province": ("provincia", "province", "departamento", "department"),
    "country": ("pais", "country"),
    "vs30": ("vs30", "vs 30"),
    "soil": ("soil", "suelo", "soil class", "clase de suelo", "tipo de suelo", "site class"),
}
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


class SiteColumns:
    def __init__(self, header: Row, chosen: dict[str, str]) -> None:
        """`chosen` holds the columns that the user named, by role."""
        self.header = header
        self.at = {} if {"lat", "lon", "location"} & set(chosen) else find_columns(header, NAMES)
        self.at |= find_columns(header, {role: NAMES[role] for role in ("vs30", "soil")})
        folded = [fold(text_of(cell)) for cell in header]
        self.at |= {role: folded.index(fold(name)) for role, name in chosen.items() if fold(name) in folded}
        self.pair = coordinate_pair(self.at)
        self.found = bool(self.pair or "location" in self.at)
        self._missing = [name for name in chosen.values() if fold(name) not in folded]

    def check_named(self, file: str) -> None:
        """A usual column must not stand in silence for one that the user named."""
        if self._missing:
            raise no_column(file, self._missing[0], self.header)

    @property
    def numeric(self) -> set[int]:
        """The positions of the columns that are known to hold numbers."""
        return {self.at[role] for role in (*(self.pair or ()), "vs30") if role in self.at}

    def describe(self) -> str:
        roles = [*reversed(self.pair or ()), "location", "vs30", "soil"]
        return listed(f"{role} = {one_line(self.header[self.at[role]])}" for role in roles if role in self.at)


def _degrees(cells: Sequence[Any], axis: str) -> Array:
    """A column of numbers or angles. What is neither is NaN."""
    try:
        return np.array(cells, dtype=float)
    except (ValueError, TypeError):
        pass
    try:
        return np.array([cell.replace(",", ".") for cell in cells], dtype=float)
    except (ValueError, AttributeError):
        return np.array([_one_angle(cell, axis) for cell in cells])


def _one_angle(cell: Any, axis: str) -> float:
    try:
        return float(cell)
    except (ValueError, TypeError, OverflowError):
        if not math.isnan(plain := number(cell)):
            return plain
    try:
        angle = read_angle(tidy(text_of(cell)[:100]))
    except InputError:
        return math.nan
    return angle.degrees if angle and angle.axis in (None, axis) else math.nan


def _metres(cells: Sequence[Any]) -> Array:
    numbers = _degrees(cells, "")
    # 491.228 and 2.514.971 have thousands separators: no national grid has coordinates so small.
    for row in np.flatnonzero(~(np.abs(numbers) >= 1000)).tolist():
        numbers[row] = (readings(cells[row]) or [math.nan])[-1]
    return numbers


class SiteReader:
    def __init__(self, snapshot: Snapshot, columns: SiteColumns, crs: str | None) -> None:
        self.snapshot, self.columns, self.crs = snapshot, columns, crs
        self._projected = bool(crs and is_projected(crs))
        self._site_locations: dict[str, SiteLocation | Text] = {}
        self._first_chunk = True

    def read(self, cells: Sequence[Sequence[Any]], size: int) -> Sites:
        """`cells` holds the chunk by column."""
        at, pair = self.columns.at, self.columns.pair
        sites = Sites(np.full(size, np.nan), np.full(size, np.nan))
        if pair:
            self._read_pair(sites, cells[at[pair[0]]], cells[at[pair[1]]], pair)
        for row in np.flatnonzero(np.isnan(sites.lat) | np.isnan(sites.lon)).tolist():
            given = [cells[at[role]][row] for role in reversed(pair or ())]
            if any(not is_blank(cell) for cell in given):
                # Coordinates that cannot be read are an error, even if the row also names its town.
                shown = " ".join(quoted(text_of(cell)) for cell in given)
                sites.errors.setdefault(
                    row, Text(f"The coordinates {shown} cannot be read.", f"No se pueden leer las coordenadas {shown}.")
                )
            elif "location" in at:
                self._read_text(
                    sites,
                    row,
                    [text_of(cells[at[role]][row]) for role in ("location", "province", "country") if role in at],
                )
        self._first_chunk = False
        return self.with_soil(sites, cells)

    def with_soil(self, sites: Sites, cells: Sequence[Sequence[Any]]) -> Sites:
        at = self.columns.at
        if "vs30" in at:
            column = cells[at["vs30"]]
            distinct = {cell: _vs30(cell) for cell in set(column)}
            sites.vs30 = np.array([distinct[cell] for cell in column], dtype=float)
        if "soil" in at:
            sites.soil = labelled(None if is_blank(cell) else text_of(cell) for cell in cells[at["soil"]])
        return sites

    def _read_pair(self, sites: Sites, first: Sequence[Any], second: Sequence[Any], roles: tuple[str, str]) -> None:
        if self.crs and self._projected:
            self._read_projected(
                sites, self.crs, _metres(first), _metres(second), labelled_axes=roles == ("east", "north")
            )
            return
        sites.lon, sites.lat = _degrees(first, "lon"), _degrees(second, "lat")
        given = np.isfinite(sites.lon) & np.isfinite(sites.lat)
        large = given & (np.abs(sites.lon) > 1000) & (np.abs(sites.lat) > 1000)
        if self._first_chunk and (
            large.sum() > given.sum() / 2 or (roles[0] == "east" and (np.abs(sites.lon) > 180).any())
        ):
            raise InputError(NEEDS_CRS)
        for role, numbers in zip(roles, (sites.lon, sites.lat), strict=True):
            # "Latitud Sur" over unsigned numbers says their sign.
            if re.search(r" (sur|oeste|o|w)$", heading(self.columns.header[self.columns.at[role]])):
                numbers[:] = -np.abs(numbers)
        if self.crs:
            sites.lon, sites.lat = Projection.of(self.crs).to_degrees(sites.lon, sites.lat)

    def _read_projected(self, sites: Sites, crs: str, first: Array, second: Array, *, labelled_axes: bool) -> None:
        sites.lon, sites.lat = project(crs, first, second)
        # Argentine surveyors write X for the northing, so an X and a Y are tried both ways, as in a lookup.
        swapped = project(crs, second, first) if not labelled_axes else (np.full(len(first), np.nan),) * 2
        straight, crossed = np.isfinite(sites.lon), np.isfinite(swapped[0])
        for row in np.flatnonzero(crossed & ~straight).tolist():
            sites.lon[row], sites.lat[row], sites.warnings[row] = swapped[0][row], swapped[1][row], (_ORDER_SWAPPED,)
        for row in np.flatnonzero((crossed == straight) & np.isfinite(first + second)).tolist():
            try:
                site_location = locate_position(
                    self.snapshot, position_in(crs, first[row], second[row], east_first=True if labelled_axes else None)
                )
                sites.lon[row], sites.lat[row], sites.warnings[row] = (
                    site_location.lon,
                    site_location.lat,
                    site_location.warnings,
                )
            except HazardMapError as error:
                sites.errors[row] = error.text

    def _read_text(self, sites: Sites, row: int, parts: list[str]) -> None:
        is_name = not re.search(r"[0-9]{2}.*[0-9]{2}", parts[0])
        text = ", ".join(filter(None, parts)) if is_name and parts[0] else parts[0]
        site_location = self._site_locations.get(text)
        if site_location is None:
            try:
                site_location = read_location(self.snapshot, text, self.crs)
            except HazardMapError as error:
                site_location = Text(
                    *(" ".join(words.replace("\n  ", " | ").split())[:600] for words in (error.text.en, error.text.es))
                )
            if is_name and len(self._site_locations) < 100_000:
                self._site_locations[text] = site_location
        if isinstance(site_location, Text):
            sites.errors[row] = site_location
            return
        if site_location.lat is not None:
            sites.lat[row], sites.lon[row] = site_location.lat, site_location.lon
        if site_location.place:
            sites.places[row] = site_location.place
        if site_location.warnings:
            sites.warnings[row] = site_location.warnings


def _vs30(cell: Any) -> float:
    """NaN for a blank cell. What is no velocity is infinite, so that its row fails the range check."""
    if is_blank(cell):
        return math.nan
    numbers = readings(re.sub(r"\s*m/s$", "", cell) if isinstance(cell, str) else cell)
    return next((speed for speed in numbers if LEAST_VS30 <= speed <= GREATEST_VS30), math.inf)
