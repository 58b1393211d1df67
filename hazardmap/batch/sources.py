"""A list of sites as chunks, from a table or from a vector file."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from hazardmap import limits
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.table.screening import Sites
from hazardmap.batch.site_columns import SiteColumns, SiteReader
from hazardmap.layers.geometry import areas_of
from hazardmap.layers.points import Points
from hazardmap.reading.cells import text_of
from hazardmap.reading.tables import HeaderRule, Row, Table, open_table
from hazardmap.reading.vectors import EXTENSIONS, read_vector
from hazardmap.text import Text, listed
from hazardmap.values import Array

CELLS_AT_ONCE = 600_000
MOST_ROWS_AT_ONCE = 100_000
ROWS_TURNED_AT_ONCE = 200  # rows that live longer keep the garbage collector busy
PARCELS_AT_ONCE = 5_000
_NO_GEOMETRY = Text("The feature has no usable geometry.", "La entidad no tiene una geometría utilizable.")
_LOCATION_COLUMNS = Text(
    "the sites' location: lat and lon, x and y, Este and Norte, or one column of coordinates or places (name others "
    "with --lat-column and --lon-column, or --location-column)",
    "la ubicación de los sitios: lat y lon, x e y, Este y Norte, o una columna de coordenadas o lugares (nombre otras "
    "con --lat-column y --lon-column, o --location-column)",
)


@dataclass(frozen=True)
class Reading:
    """How to read a list of sites."""

    crs: str | None = None
    layer: str | None = None
    columns: dict[str, str] = field(default_factory=dict)  # named by the user, by role
    rows: limits.Limit | None = None
    unzipped: limits.Limit = limits.UNZIPPED_BYTES


@dataclass
class Chunk:
    cells: list[Sequence[Any]]  # by column
    sites: Sites
    geometries: Array | None = None


@dataclass
class SiteList:
    header: list[str]
    chunks: Iterator[Chunk]
    progress: Callable[[], float]
    understood: str
    numeric: set[int] = field(default_factory=set)
    delimiter: str | None = None  # None where cells have their own types
    has_degrees: bool = False  # whether its own columns already give latitude and longitude
    other_sheets: Sequence[str] = ()


@contextmanager
def open_sites(snapshot: Snapshot, path: Path, reading: Reading) -> Iterator[SiteList]:
    if path.suffix.lower() in EXTENSIONS:
        yield _from_vector(snapshot, path, reading)
        return
    wanted = HeaderRule(
        lambda row: SiteColumns(row, reading.columns).found, _LOCATION_COLUMNS, reading.layer, reading.unzipped
    )
    with open_table(path, wanted) as table:
        yield _from_table(snapshot, table, reading)


def _from_table(snapshot: Snapshot, table: Table, reading: Reading) -> SiteList:
    size = min(MOST_ROWS_AT_ONCE, CELLS_AT_ONCE // len(table.header))
    if table.delimiter is None:
        # A workbook's cells are where they were typed, so a column with no heading is still a column.
        head = list(islice(table.rows, 1000))
        table.header += [""] * (max((len(row) for _, row in head), default=0) - len(table.header))
        table.rows = chain(head, table.rows)
    columns = SiteColumns(table.header, reading.columns)
    columns.check_named(table.name)
    reader = SiteReader(snapshot, columns, reading.crs)

    def chunks() -> Iterator[Chunk]:
        count = 0
        while True:
            lines, cells, misfits = _next_columns(table, size)
            if not lines:
                return
            count += len(lines)
            if reading.rows:
                reading.rows.check(count)
            if count == len(lines) and len(misfits) > len(lines) / 2:
                row, reason = next(iter(misfits.items()))
                raise table.error(lines[row], reason)
            sites = reader.read(cells, len(lines))
            sites.errors |= misfits
            sites.lat[list(misfits)] = sites.lon[list(misfits)] = np.nan
            yield Chunk(cells, sites)

    has_degrees = columns.pair == ("lon", "lat") and not reading.crs and "location" not in columns.at
    header = [text_of(cell) for cell in table.header]
    return SiteList(
        header,
        chunks(),
        table.progress,
        columns.describe(),
        columns.numeric,
        table.delimiter,
        has_degrees,
        table.other_sheets,
    )


def _next_columns(table: Table, size: int) -> tuple[list[int], list[Sequence[Any]], dict[int, Text]]:
    """Up to `size` rows: their line numbers, their cells by column, and the rows that have too many cells."""
    lines: list[int] = []
    columns: list[list[Any]] = [[] for _ in table.header]
    misfits: dict[int, Text] = {}
    while few := list(islice(table.rows, min(ROWS_TURNED_AT_ONCE, size - len(lines)))):
        rows = [row for _, row in few]
        misfits |= {len(lines) + row: reason for row, reason in _fit(table, rows, len(columns)).items()}
        lines += [line for line, _ in few]
        for column, cells in zip(columns, zip(*rows, strict=True), strict=True):
            column += cells
    return lines, list(columns), misfits


def _fit(table: Table, rows: list[Row], width: int) -> dict[int, Text]:
    """Make every row as wide as the header, and say which had too many cells.

    Those are kept, joined in the last column.
    """
    misfits = {}
    if set(map(len, rows)) != {width}:
        for number, row in enumerate(rows):
            if reason := table.misfit(row):
                misfits[number] = reason
            if extra := [text_of(cell) for cell in row[width:] if text_of(cell)]:
                row[width - 1] = (table.delimiter or " ").join([text_of(row[width - 1]), *extra])
            rows[number] = row[:width] + [None] * (width - len(row))
    return misfits


def _from_vector(snapshot: Snapshot, path: Path, reading: Reading) -> SiteList:
    vector = read_vector(path, layer=reading.layer, crs=reading.crs)
    total, header = len(vector.geometries), list(vector.columns)
    if reading.rows:
        reading.rows.check(total)
    columns = SiteColumns(list(header), reading.columns)
    columns.check_named(path.name)
    columns.at, columns.pair = {role: at for role, at in columns.at.items() if role in ("vs30", "soil")}, None
    reader = SiteReader(snapshot, columns, None)
    size = MOST_ROWS_AT_ONCE if (shapely.get_type_id(vector.geometries) <= 0).all() else PARCELS_AT_ONCE
    done = 0

    def chunks() -> Iterator[Chunk]:
        nonlocal done
        for start in range(0, total, size):
            cells: list[Sequence[Any]] = [column[start : start + size] for column in vector.columns.values()]
            geometries = vector.geometries[start : start + size]
            done = start + len(geometries)
            yield Chunk(cells, reader.with_soil(_sites_of(snapshot, geometries), cells), geometries)

    return SiteList(
        header, chunks(), lambda: done / max(total, 1), listed(filter(None, [vector.system, columns.describe()]))
    )


def _sites_of(snapshot: Snapshot, geometries: Array) -> Sites:
    is_point = shapely.get_type_id(geometries) == shapely.GeometryType.POINT
    points = geometries.copy()
    points[~is_point] = None
    sites = Sites(shapely.get_y(points), shapely.get_x(points))
    areas, index = snapshot.catalogue.coverage()
    for row in np.flatnonzero(~is_point).tolist():
        shape = geometries[row]
        if shape is not None and shapely.get_dimensions(shape) == 2:
            shape = areas_of(shape)
        if shape is None or shape.is_empty:
            sites.errors[row] = _NO_GEOMETRY
            continue
        point = shapely.point_on_surface(shape)
        if index.find(Points(point.x, point.y)).item() < 0 and len(touched := index.touching(shape)):
            # A parcel on the coast or the border counts by its part that is covered.
            shape = shapely.intersection(shape, areas[touched[0]]["geometry"])
            point = shapely.point_on_surface(shape)
        sites.lon[row], sites.lat[row], sites.parcels[row] = point.x, point.y, shape
    return sites
