"""Grids as text: x-y-z with or without a header, and OpenQuake's maps, spectra, curves and site models."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

import numpy as np
from rasterio import Affine

from hazardmap import limits
from hazardmap.files import count_lines
from hazardmap.ingest.importers.bands import USUAL_RETURN_PERIOD, SourceBand, period_of, source_band
from hazardmap.ingest.importers.grids import Grid, system_of
from hazardmap.ingest.importers.job import Job
from hazardmap.layers.points import Bounds, widened
from hazardmap.layers.raster import EDGE
from hazardmap.location.systems import Projection
from hazardmap.reading.cells import COORDINATE_NAMES, coordinate_pair, find_columns, heading, is_blank, number, text_of
from hazardmap.reading.tables import HEADER_WITHIN, HeaderRule, Row, Table, open_table
from hazardmap.text import Text, quoted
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


@dataclass
class PointTable:
    x: Array
    y: Array
    lon: Array
    lat: Array
    values: Array  # a column for each source_band
    source_bands: list[SourceBand]
    crs: Any


def _is_numeric(row: Row) -> bool:
    cells = [cell for cell in row if cell not in ("", None)]
    return (
        len(cells) >= 3
        and not math.isnan(number(cells[0]) + number(cells[1]))
        and all(is_blank(cell) or not math.isnan(number(cell)) for cell in cells)
    )


def _axes(row: Row) -> tuple[int, int] | None:
    found = find_columns(row, COORDINATE_NAMES)
    pair = coordinate_pair(found)
    return (found[pair[0]], found[pair[1]]) if pair else None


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


def read_point_table(job: Job) -> PointTable:
    wanted = HeaderRule(
        lambda row: _is_numeric(row) or (len(row) >= 3 and _axes(row) is not None),
        Text(
            "lon, lat and values (nor rows of three or more numbers)",
            "lon, lat y valores (ni filas de tres o más números)",
        ),
        job.settings.layer,
    )
    limits.GRID_POINTS.check(count_lines(job.path) - HEADER_WITHIN)
    with open_table(job.path, wanted) as table:
        axes = _axes(table.header)
        if axes is None:
            first = [cell for cell in table.header if cell not in ("", None)]
            table.rows = chain([(table.header_line, table.header)], table.rows)
            table.header = ["x", "y", *(f"column {position + 1}" for position in range(2, len(first)))]
            job.tell(
                "No header: the columns are taken as x, y, values",
                "Sin encabezado: las columnas se toman como x, y, valores",
            )
        axes = axes or (0, 1)
        others = [
            position
            for position, name in enumerate(table.header)
            if position not in axes and heading(name) not in _NOT_VALUES
        ]
        rows = (
            (line, row) for line, row in table.fitted_rows(limits.GRID_POINTS) if not str(row[0]).startswith(("#", ">"))
        )
        crs, kept, extents = None, [], []
        while chunk := list(islice(rows, max(1, ROWS_AT_ONCE * 3 // (len(others) + 2)))):
            numbers = _numbers(job, table, chunk, [*axes, *others])
            if not np.isfinite(numbers[:, :2]).all():
                line = chunk[np.flatnonzero(~np.isfinite(numbers[:, :2]).all(axis=1))[0]][0]
                raise job.refuse(f"line {line} has no coordinates.", f"la línea {line} no tiene coordenadas.")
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
    return PointTable(points[:, 2], points[:, 3], points[:, 0], points[:, 1], values, source_bands, crs)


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
        return values[:, numeric], [source_band(names[position], time) for position in numeric]
    own = [years for code in job.codes if code.id == job.settings.code for years in code.bands]
    wanted = [job.settings.return_period] if job.settings.return_period else own or [USUAL_RETURN_PERIOD]
    order = sorted(levels, key=levels.__getitem__)
    read = [
        level_at(np.array([levels[at] for at in order]), values[:, order], -math.expm1(-time / years))
        for years in wanted
    ]
    period = period_of(measure) if measure else None
    return np.column_stack(read), [
        SourceBand(measure or "poe", period, years, measure is not None and period is None) for years in wanted
    ]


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


def _steps(coordinates: Array) -> tuple[Array, float, float] | None:
    """Each coordinate's place on an evenly spaced axis, the axis's start and its step, if there is such an axis."""
    distinct, position = np.unique(coordinates, return_inverse=True)
    if len(distinct) < 2:
        return None
    gaps = np.diff(distinct)
    usual = np.median(gaps[gaps < 1.5 * gaps.min()])
    if (distinct[-1] - distinct[0]) / usual > 1e6:
        return None
    places = np.append(0, np.cumsum(np.round(gaps / usual)))
    step = (distinct[-1] - distinct[0]) / places[-1]
    even = np.abs(distinct[0] + places * step - distinct).max() <= EDGE / 2 * step
    return (places.astype(np.intp)[position], distinct[0], step) if even else None


def as_grid(table: PointTable, values: Array) -> Grid | None:
    """The points as a grid, if they are the nodes of one."""
    across, up = _steps(table.x), _steps(table.y)
    if across is None or up is None:
        return None
    (column, west, dx), (row, south, dy) = across, up
    shape = (row.max() + 1, column.max() + 1)
    if shape[0] * shape[1] > max(50 * len(row), 10_000):
        return None
    present = np.zeros(shape, dtype=bool)
    present[row, column] = True
    # Scattered points with rounded coordinates also lie on a grid, but seldom fill its cells.
    if (present[1:, 1:] & present[1:, :-1] & present[:-1, 1:] & present[:-1, :-1]).sum() < 0.5 * (
        np.sqrt(len(row)) - 1
    ) ** 2:
        return None
    cells = np.full((values.shape[1], *shape), np.nan, dtype=np.float32)
    cells[:, row, column] = values.T
    return Grid.of_array(cells, Affine(dx, 0, west - dx / 2, 0, dy, south - dy / 2), table.crs)
