"""What the importers of vector files share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from hazardmap.ingest.importers.job import Job
from hazardmap.layers.geometry import areas_of
from hazardmap.reading.cells import is_blank, number
from hazardmap.reading.roles import Role, match_name, unit_in
from hazardmap.reading.vectors import Vector, read_vector
from hazardmap.text import fold, quoted
from hazardmap.values import Array

# Numbers that a GIS adds to every feature, or that only label it.
_BOOKKEEPING = {"id", "fid", "gid", "objectid", "ogc fid", "area", "perimeter", "perimetro", "hectares", "ha", "cat"}
_BOOKKEEPING |= {"shape area", "shape leng", "shape length", "zona", "zone", "microzona", "name", "nombre", "codigo"}


def read_features_of(job: Job, shape: str = "") -> Vector:
    """The job's vector file. `shape`, such as "Polygon", picks among the file's layers."""
    vector = read_vector(job.path, layer=job.settings.layer, crs=job.settings.crs, shape=shape)
    job.tell(f"System: {vector.system}", f"Sistema: {vector.system}")
    return vector


def polygons_of(job: Job, vector: Vector) -> dict[int, Any]:
    """A file's polygons by row, repaired."""
    polygons = vector.shapes(areas_of)
    if not polygons and vector.dimension == 1:
        raise job.refuse(
            "it has no polygons, only lines, such as contours or outlines. In QGIS, use Polygonize.",
            "no tiene polígonos, solo líneas, como curvas de nivel o contornos. En QGIS, use Poligonizar.",
        )
    if not polygons:
        raise job.refuse("it has no polygons.", "no tiene polígonos.")
    if repaired := sum(not vector.geometries[row].is_valid for row in polygons):
        job.warn(f"Invalid polygons repaired: {repaired}.", f"Polígonos no válidos reparados: {repaired}.")
    if skipped := len(vector.geometries) - len(polygons):
        job.warn(
            f"Features left out because they are no polygons: {skipped}.",
            f"Entidades omitidas por no ser polígonos: {skipped}.",
        )
    return polygons


def overlaps(job: Job, shape: Any) -> dict[str, float]:
    """The area, in square degrees, that a shape shares with each country that it meets."""
    areas, index = job.catalogue.coverage()
    touched = index.touching(shape)
    if len(touched) == 1:
        return {areas[touched[0]]["country"]: shape.area}
    return {areas[at]["country"]: shapely.intersection(areas[at]["geometry"], shape).area for at in touched}


def countries_touched(job: Job, shapes: Sequence[Any], country: str | None = None) -> set[str]:
    """The covered countries that some shapes meet, or just `country`. Raises the job's error if there is none."""
    areas, index = job.catalogue.coverage()
    touched = {areas[at]["country"] for shape in shapes for at in index.touching(shape)}
    touched = {each for each in touched if country in (None, each)}
    if not touched:
        raise job.outside(tuple(shapely.total_bounds(shapes)), country)
    return touched


def attribute_numbers(job: Job, vector: Vector, rows: Sequence[int], role: Role) -> tuple[list[str], Array]:
    """The attributes that may hold a role's values, and their numbers for some rows, in the unit of their heading."""
    headings, columns = [], []
    for heading, column in vector.columns.items():
        chosen = fold(heading) == fold(job.settings.column or "?")
        if fold(heading) in _BOOKKEEPING and not chosen:
            continue
        cells = [column[row] for row in rows]
        numbers = [_in_unit(job, role, heading, cell) for cell in cells]
        wrong = [cell for cell, value in zip(cells, numbers, strict=True) if value != value and not is_blank(cell)]
        if wrong and (chosen or (match_name(role, heading) and not job.settings.column)):
            raise job.refuse(
                f"{quoted(heading)} has {quoted(wrong[0])} where one number belongs.",
                f"{quoted(heading)} tiene {quoted(wrong[0])} donde va un solo número.",
            )
        if not wrong and not np.isnan(numbers).all():
            headings.append(heading)
            columns.append(numbers)
    if not headings:
        raise vector.ask_for_column("--column")
    return headings, np.array(columns, dtype=float).T


def _in_unit(job: Job, role: Role, heading: str, cell: Any) -> float:
    """A cell's number. One with a unit of its own, such as `250 m/s`, is put into its column's unit."""
    plain = number(cell)
    if plain == plain or role.units is None or not (own := role.quantities(cell, None)):
        return plain
    unit = role.units.named(job.settings.unit or "") or unit_in(role, heading)[0] or role.units.default
    return own[0] / role.units.factors[unit]
