"""Grids as text: x-y-z with or without a header, and OpenQuake's maps, spectra, curves and site models."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Any

import numpy as np
import shapely

from hazardmap import limits
from hazardmap.files import count_lines
from hazardmap.ingest.importers.bands import USUAL_RETURN_PERIOD, USUAL_RETURN_PERIODS
from hazardmap.ingest.importers.grids import system_of
from hazardmap.ingest.importers.job import Job
from hazardmap.ingest.importers.labels import SourceBand, period_of, source_band
from hazardmap.ingest.importers.measures import MEASURES
from hazardmap.ingest.importers.shapes import attribute_numbers
from hazardmap.layers.points import Bounds, widened
from hazardmap.location.systems import Projection, crs_named, is_projected
from hazardmap.reading.cells import is_blank, number, text_of
from hazardmap.reading.columns import BoundColumn, match_columns
from hazardmap.reading.coordinate_roles import COORDINATE_ROLES, coordinate_pair
from hazardmap.reading.headings import words_of
from hazardmap.reading.roles import mentions
from hazardmap.reading.tables import HEADER_WITHIN, HeaderRule, Row, Table, open_table
from hazardmap.reading.vectors import Vector
from hazardmap.text import Text, fold, quoted
from hazardmap.values import Array

MARGIN_KM = 250  # points this far outside a country still shape the surface at its border
ROWS_AT_ONCE = 100_000
_NOT_VALUES = {
    "depth",
    "custom site id",
    "site id",
    "id",
    "fid",
    "sid",
    "sids",
    "vs30measured",
    "backarc",
    "name",
    "nombre",
    "",
}
_COORDINATES = {"x", "y", "lon", "lat", "long", "latitud", "longitud", "latitude", "longitude", "este", "norte"}


@dataclass
class PointTable:
    """Points as the file has them (`x`, `y`) and in degrees, with their values."""

    x: Array
    y: Array
    lon: Array
    lat: Array
    values: Array  # a column for each of `source_bands`
    source_bands: list[SourceBand]
    crs: Any
    first_lines: str = ""  # what stands above the header


def _is_numeric(row: Row) -> bool:
    cells = [cell for cell in row if cell not in ("", None)]
    return (
        len(cells) >= 3
        and not math.isnan(number(cells[0]) + number(cells[1]))
        and all(is_blank(cell) or not math.isnan(number(cell)) for cell in cells)
    )


def has_coordinates(row: Row) -> bool:
    """Whether a row is a header with a pair of coordinate columns and something more."""
    return len(row) >= 3 and coordinate_pair(match_columns(row, COORDINATE_ROLES)) is not None


def bind_coordinates(job: Job, table: Table) -> tuple[BoundColumn, BoundColumn]:
    """A table's two coordinate columns, the one that grows eastward first."""
    binding = match_columns(table.header, COORDINATE_ROLES, table.sample(), file=table.name)
    pair = coordinate_pair(binding)
    if job.settings.crs and is_projected(job.settings.crs):
        pair = coordinate_pair(set(binding.columns) - {"lon"}) or pair
    if pair is None:
        raise job.refuse("its coordinate columns hold no coordinates.", "sus columnas de coordenadas no las contienen.")
    binding.drop(*(role.name for role in COORDINATE_ROLES if role.name not in pair), warn=False)
    axes = binding.checked()[pair[0]], binding[pair[1]]
    job.read_columns(axes)
    return axes


def signed(column: BoundColumn, degrees: Array) -> Array:
    """A heading such as `Latitud (S)` gives the sign of the numbers under it."""
    letters = {"lat": "s|sur|south", "lon": "o|w|oeste|west"}.get(column.role.name)
    return -np.abs(degrees) if letters and mentions(words_of(column.heading), [letters]) else degrees


def read_metadata(preamble: Sequence[Row]) -> tuple[float | None, str | None]:
    """The investigation time and the intensity measure in OpenQuake's comment line, old style or new."""
    text = " ".join(text_of(cell) for row in preamble for cell in row)
    time = re.search(r"investigation_time ?= ?['\"]*([0-9]{1,7}(?:\.[0-9]{1,9})?)", text)
    measure = re.search(r"imt ?= ?['\"]*(\w{1,20}(?:\([0-9.]{1,12}\))?)", text)
    return float(time[1]) if time and float(time[1]) > 0 else None, measure[1] if measure else None


def _numbers(job: Job, table: Table, rows: list[tuple[int, Row]], columns: Sequence[int]) -> Array:
    cells = [[row[column] for column in columns] for _, row in rows]
    try:
        return np.array(cells, dtype=float)
    except (ValueError, TypeError):
        numbers = np.array([[number(cell) for cell in row] for row in cells])
    # A column with no number at all is a label; a word among numbers is a mistake.
    for row, column in np.argwhere(np.isnan(numbers) & ~np.isnan(numbers).all(axis=0)).tolist():
        if not is_blank(cells[row][column]):
            line, cell = rows[row][0], quoted(cells[row][column])
            raise job.refuse(
                f"line {line} has {cell} where a number belongs.", f"la línea {line} tiene {cell} donde va un número."
            )
    return numbers


def _is_value(heading: Any) -> bool:
    """False for ids, depths and a second pair of coordinates."""
    name = fold(re.sub(r"(?<=.)[(\[].*", "", text_of(heading)))
    return name not in _NOT_VALUES and name not in _COORDINATES


def _is_remark(row: Row) -> bool:
    return str(row[0]).startswith(("#", ">")) or (is_blank(row[0]) and all(map(is_blank, row)))


def _headerless(job: Job, table: Table) -> tuple[BoundColumn, BoundColumn]:
    width = sum(cell not in ("", None) for cell in table.header)
    table.rows = chain([(table.header_line, table.header)], table.rows)
    table.header = ["x", "y", *(f"column {position + 1}" for position in range(2, width))]
    job.tell(
        "No header: the columns are taken as x, y, values", "Sin encabezado: las columnas se toman como x, y, valores"
    )
    binding = match_columns(table.header[:2], COORDINATE_ROLES)
    return binding["x"], binding["y"]


def read_point_table(job: Job) -> PointTable:
    """The points of a text file or a workbook that lie in or near the countries."""
    rule = HeaderRule(
        lambda row: _is_numeric(row) or has_coordinates(row),
        Text(
            "lon, lat and values (nor rows of three or more numbers)",
            "lon, lat y valores (ni filas de tres o más números)",
        ),
        job.settings.layer,
        roles=(*COORDINATE_ROLES, MEASURES[job.kind].role),
    )
    limits.GRID_POINTS.check(count_lines(job.path) - HEADER_WITHIN)
    with open_table(job.path, rule) as table:
        columns = _headerless(job, table) if _is_numeric(table.header) else bind_coordinates(job, table)
        axes = [column.position for column in columns]
        others = [
            position
            for position, heading in enumerate(table.header)
            if position not in axes and (_is_value(heading) or text_of(heading) == job.settings.column)
        ]
        rows = ((line, row) for line, row in table.fitted_rows(limits.GRID_POINTS) if not _is_remark(row))
        crs, kept, extents = None, [], []
        while chunk := list(islice(rows, max(1, ROWS_AT_ONCE * 3 // (len(others) + 2)))):
            numbers = _numbers(job, table, chunk, [*axes, *others])
            if not np.isfinite(numbers[:, :2]).all():
                line = chunk[np.flatnonzero(~np.isfinite(numbers[:, :2]).all(axis=1))[0]][0]
                raise job.refuse(f"line {line} has no coordinates.", f"la línea {line} no tiene coordenadas.")
            for axis, column in enumerate(columns):
                numbers[:, axis] = signed(column, numbers[:, axis]) * column.factor
            crs = crs or system_of(job, None, numbers[:, 0], numbers[:, 1])
            if crs.is_geographic:
                numbers[:, 0] -= 360 * (numbers[:, 0] > 180)
            lon, lat = Projection.of(crs.to_wkt()).to_degrees(numbers[:, 0], numbers[:, 1])
            extents.append((lon.min(), lat.min(), lon.max(), lat.max()))
            kept.append(np.column_stack([lon, lat, numbers])[_near_countries(job, lon, lat)])
            limits.CELLS.check(sum(part.size for part in kept) / 4)
            job.progress(table.progress())
    if not extents:
        raise job.refuse("it has a header but no points.", "tiene encabezado pero ningún punto.")
    points, extent = np.vstack(kept), np.array(extents)
    if not len(points):
        raise job.outside((*extent[:, :2].min(axis=0), *extent[:, 2:].max(axis=0)))
    values, source_bands = _measures(
        job, table, [text_of(table.header[position]) for position in others], points[:, 4:]
    )
    first_lines = " ".join(text_of(cell) for row in table.preamble for cell in row).strip()
    if job.kind in ("pga", "sn") and re.search("OpenQuake|investigation_time", first_lines):
        source_bands = [replace(band, unit="g") for band in source_bands]  # OpenQuake's only unit of acceleration
    return PointTable(points[:, 2], points[:, 3], points[:, 0], points[:, 1], values, source_bands, crs, first_lines)


def points_of_features(job: Job, vector: Vector) -> PointTable:
    """The points of a vector file, with their numeric attributes."""
    is_point = shapely.get_num_coordinates(vector.geometries) == 1
    if skipped := int((~is_point).sum()):
        job.warn(
            f"Features left out because they are no single points: {skipped}.",
            f"Entidades omitidas por no ser puntos simples: {skipped}.",
        )
    rows = np.flatnonzero(is_point)
    if not len(rows):
        raise job.refuse("it has no points or polygons.", "no tiene puntos ni polígonos.")
    headings, values = attribute_numbers(job, vector, rows.tolist(), MEASURES[job.kind].role)
    kept = [at for at, heading in enumerate(headings) if _is_value(heading) or heading == job.settings.column]
    lon, lat = shapely.get_coordinates(vector.geometries[rows]).T
    bands = [source_band(headings[at]) for at in kept]
    return PointTable(lon, lat, lon, lat, values[:, kept], bands, crs_named("EPSG:4326"))


def _near_countries(job: Job, lon: Array, lat: Array) -> Array:
    boxes: list[Bounds] = [widened(area.bounds, MARGIN_KM) for area in job.areas().values()]
    return np.any(
        [(lon >= west) & (lon <= east) & (lat >= south) & (lat <= north) for west, south, east, north in boxes], axis=0
    )


def _measures(job: Job, table: Table, names: list[str], values: Array) -> tuple[Array, list[SourceBand]]:
    time, measure = read_metadata(table.preamble)
    levels = {
        position: level
        for position, name in enumerate(names)
        if name.lower().startswith("poe-") and (level := number(name[4:])) > 0
    }
    coded = levels or any(re.search(r"-0?\.\d|\d~", name) for name in names)
    if coded and time is None and (levels or not job.settings.return_period):
        raise job.refuse(
            "its columns give probabilities, but no first line gives the investigation_time. "
            "Restore OpenQuake's first line.",
            "sus columnas dan probabilidades, pero ninguna primera línea da el investigation_time. "
            "Restaure la primera línea de OpenQuake.",
        )
    if not levels or time is None:
        numeric = [position for position in range(len(names)) if not np.isnan(values[:, position]).all()]
        bands = [source_band(names[position], time) for position in numeric]
        if measure and len(bands) == 1 and bands[0].period is None:
            bands = [replace(bands[0], period=period_of(measure), foreign=period_of(measure) is None)]
        return values[:, numeric], bands
    own: list[float] = [years for code in job.codes if code.id == job.settings.code for years in code.bands]
    asked = [job.settings.return_period] if job.settings.return_period else []
    wanted = (asked or own) if own else list(dict.fromkeys([*asked, *USUAL_RETURN_PERIODS]))
    order = sorted(levels, key=levels.__getitem__)
    read = [
        level_at(np.array([levels[at] for at in order]), values[:, order], -math.expm1(-time / years))
        for years in wanted
    ]
    reached = [at for at, found in enumerate(read) if not np.isnan(found).all()]
    first = asked[0] if asked else (own or [USUAL_RETURN_PERIOD])[0]
    if wanted.index(first) not in reached:
        raise job.refuse(
            f"its hazard curves do not reach a return period of {first:g} years. Choose one with --return-period.",
            f"sus curvas no alcanzan un período de retorno de {first:g} años. Elija uno con --return-period.",
        )
    period = period_of(measure) if measure else None
    foreign = measure is not None and period is None
    bands = [SourceBand(measure or "poe", period, wanted[at], foreign) for at in reached]
    return np.column_stack([read[at] for at in reached]), bands


def level_at(levels: Array, probabilities: Array, target: float) -> Array:
    """Where each hazard curve has a probability, log-log. NaN where the curve does not reach it."""
    below = probabilities < target
    after = np.maximum(below.argmax(axis=1), 1) if len(levels) > 1 else np.zeros(len(below), dtype=int)
    rows = np.arange(len(below))
    high, low = probabilities[rows, after - 1], probabilities[rows, after]
    with np.errstate(all="ignore"):
        share = np.log(high / target) / np.log(high / low)
        found = levels[after - 1] * (levels[after] / levels[after - 1]) ** share
    return np.where((high >= target) & (low <= target) & (low > 0) & (high > low), found, np.nan)
