"""A list of sites as chunks, from a table or from a vector file."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from hazardmap import limits
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.table.screening import Sites
from hazardmap.batch.site_reader import SiteReader
from hazardmap.errors import InputError
from hazardmap.layers.geometry import areas_of
from hazardmap.layers.points import Points
from hazardmap.location.systems import is_projected
from hazardmap.reading.blocks import blocks_of
from hazardmap.reading.cells import text_of
from hazardmap.reading.columns import SAMPLE_ROWS, Rows
from hazardmap.reading.remarks import check_rows_above
from hazardmap.reading.site_columns import SiteColumns, bind_sites, site_header_rule
from hazardmap.reading.site_roles import COLUMN_ROLES
from hazardmap.reading.tables import HEADER_WITHIN, Row, Table, likely_header, open_table, raw_rows
from hazardmap.reading.vectors import EXTENSIONS, read_vector
from hazardmap.text import Text, listed
from hazardmap.values import Array, HazardWarning

__all__ = ["COLUMN_ROLES", "Chunk", "Reading", "SiteList", "first_rows", "open_sites"]

CELLS_AT_ONCE = 1_000_000
MOST_ROWS_AT_ONCE = 250_000  # the indexes share work among near points, so smaller chunks cost more for each row
PARCELS_AT_ONCE = 5_000
_NO_GEOMETRY = Text("The feature has no usable geometry.", "La entidad no tiene una geometría utilizable.")


@dataclass(frozen=True)
class Reading:
    """How to read a list of sites."""

    crs: str | None = None
    layer: str | None = None  # or sheet
    columns: dict[str, str] = field(default_factory=dict)  # by role: a heading, "#3", or "" to leave the role unread
    rows: limits.Limit | None = None
    unzipped: limits.Limit = limits.UNZIPPED_BYTES
    chunk_rows: int | None = None  # smaller chunks give a quick preview and finer progress


@dataclass
class Chunk:
    """Some rows of a list, and the sites that they were read as."""

    cells: list[Sequence[Any]]  # by column
    sites: Sites
    geometries: Array | None = None


@dataclass
class SiteList:
    """An open list of sites. `chunks` can be read once."""

    header: list[str]
    chunks: Iterator[Chunk]
    progress: Callable[[], float]
    columns: list[dict[str, Any]]  # that are read, as `Binding.report` gives them
    warnings: list[HazardWarning]  # about the list as a whole
    numeric: set[int]  # the positions of the columns that are known to hold numbers
    delimiter: str | None = None  # None where cells have their own types
    has_degrees: bool = False  # whether its own columns already give latitude and longitude
    other_sheets: Sequence[str] = ()
    system: str | None = None  # the name of a vector file's coordinate system

    @classmethod
    def of(
        cls, header: list[str], columns: SiteColumns, chunks: Iterator[Chunk], progress: Callable[[], float]
    ) -> SiteList:
        return cls(header, chunks, progress, columns.binding.report(), list(columns.warnings), columns.numeric)


@contextmanager
def open_sites(snapshot: Snapshot, path: Path, reading: Reading) -> Iterator[SiteList]:
    """The sites of a table or a vector file. Raises InputError when its columns cannot be read in one way only."""
    if path.suffix.lower() in EXTENSIONS:
        yield _from_vector(snapshot, path, reading)
        return
    with open_table(path, site_header_rule(reading.columns, reading.layer, reading.unzipped)) as table:
        yield _from_table(snapshot, table, reading)


def first_rows(path: Path, reading: Reading, count: int) -> tuple[list[str], list[Row], list[str]]:
    """A list's header, its first rows and its other sheets, even if no column can be bound."""
    if path.suffix.lower() in EXTENSIONS:
        columns = read_vector(path, layer=reading.layer, crs=reading.crs).columns
        return list(columns), [list(row) for row in islice(zip(*columns.values(), strict=True), count)], []
    with (
        suppress(InputError),
        open_table(path, site_header_rule(reading.columns, reading.layer, reading.unzipped)) as table,
    ):
        return [text_of(cell) for cell in table.header], table.sample(count), list(table.other_sheets)
    rows, sheets = raw_rows(path, HEADER_WITHIN + count, reading.layer, reading.unzipped)
    header, *below = rows[likely_header(rows) :] or [[]]
    return (
        [text_of(cell) for cell in header],
        below[:count],
        [name for name in sheets if name != (reading.layer or sheets[0])],
    )


def bind_list(
    snapshot: Snapshot, header: Sequence[Any], rows: Rows, reading: Reading, file: str, *, has_geometry: bool = False
) -> SiteColumns:
    classes = [name for code in snapshot.codes.values() for name in code.soils.names]
    projected = bool(reading.crs and not has_geometry and is_projected(reading.crs))
    return bind_sites(header, rows, reading.columns, file, classes, projected=projected, has_geometry=has_geometry)


def _from_table(snapshot: Snapshot, table: Table, reading: Reading) -> SiteList:
    table.widen()
    sample = table.sample()
    columns = bind_list(snapshot, table.header, sample, reading, table.name)
    columns.binding.checked()
    columns.warnings += check_rows_above(table, columns.binding)
    reader = SiteReader(snapshot, columns, reading.crs)
    size = min(reading.chunk_rows or MOST_ROWS_AT_ONCE, CELLS_AT_ONCE // len(table.header))

    def chunks() -> Iterator[Chunk]:
        count = 0
        for block in blocks_of(table, size):
            if not count and len(block.misfits) > block.size / 2:
                raise table.error(*next(iter(block.misfits.values())))
            count += block.size
            if reading.rows:
                reading.rows.check(count)
            sites = reader.read(block.columns, block.size)
            sites.errors |= {row: reason for row, (_, reason) in block.misfits.items()}
            sites.lat[list(block.misfits)] = sites.lon[list(block.misfits)] = np.nan
            yield Chunk(list(block.columns), sites)

    if sheets := listed(table.other_sheets):
        message = Text(
            f"Only the first sheet of sites was read. Choose another with --layer: {sheets}.",
            f"Solo se leyó la primera hoja de sitios. Elija otra con --layer: {sheets}.",
        )
        columns.warnings.append(HazardWarning("other-sheets", message))
    return replace(
        SiteList.of([text_of(cell) for cell in table.header], columns, chunks(), table.progress),
        delimiter=table.delimiter,
        has_degrees=columns.gives_degrees and not reading.crs,
        other_sheets=table.other_sheets,
    )


def _from_vector(snapshot: Snapshot, path: Path, reading: Reading) -> SiteList:
    vector = read_vector(path, layer=reading.layer, crs=reading.crs)
    total, header, cells = len(vector.geometries), list(vector.columns), list(vector.columns.values())
    if reading.rows:
        reading.rows.check(total)
    sample = list(islice(zip(*cells, strict=True), SAMPLE_ROWS))
    columns = bind_list(snapshot, header, sample, reading, path.name, has_geometry=True)
    columns.binding.checked()
    done = 0

    def chunks() -> Iterator[Chunk]:
        nonlocal done
        for chunk in shape_chunks(SiteReader(snapshot, columns, None), vector.geometries, cells, reading.chunk_rows):
            done += len(chunk.sites.lat)
            yield chunk

    return replace(SiteList.of(header, columns, chunks(), lambda: done / max(total, 1)), system=vector.system)


def shape_chunks(
    reader: SiteReader, geometries: Array, cells: Sequence[Sequence[Any]], most_rows: int | None = None
) -> Iterator[Chunk]:
    """Points or parcels in WGS 84, with their attributes by column, as chunks of sites."""
    size = MOST_ROWS_AT_ONCE if (shapely.get_type_id(geometries) <= 0).all() else PARCELS_AT_ONCE
    size = min(size, most_rows or size)
    for start in range(0, len(geometries), size):
        own, shapes = [column[start : start + size] for column in cells], geometries[start : start + size]
        yield Chunk(own, reader.with_soil(_sites_of(reader.snapshot, shapes), own), shapes)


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
