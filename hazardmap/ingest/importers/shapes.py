"""What the importers of polygons share."""

from __future__ import annotations

from typing import Any

import shapely

from hazardmap.ingest.importers.job import Job
from hazardmap.layers.geometry import areas_of
from hazardmap.reading.vectors import Vector, read_vector


def read_polygons(job: Job) -> tuple[Vector, dict[int, Any]]:
    """The file, and its polygons by row, repaired."""
    vector = read_vector(job.path, layer=job.settings.layer, crs=job.settings.crs, shape="Polygon")
    polygons = vector.shapes(areas_of)
    if not polygons:
        raise job.refuse("it has no polygons.", "no tiene polígonos.")
    job.tell(f"System: {vector.system}", f"Sistema: {vector.system}")
    if repaired := sum(not vector.geometries[row].is_valid for row in polygons):
        job.warn(f"Invalid polygons repaired: {repaired}.", f"Polígonos no válidos reparados: {repaired}.")
    if skipped := len(vector.geometries) - len(polygons):
        job.warn(
            f"Features left out because they are no polygons: {skipped}.",
            f"Entidades omitidas por no ser polígonos: {skipped}.",
        )
    return vector, polygons


def overlaps(job: Job, shape: Any) -> dict[str, float]:
    """The area, in square degrees, that a shape shares with each country that it meets."""
    areas, index = job.catalogue.coverage()
    touched = index.touching(shape)
    if len(touched) == 1:
        return {areas[touched[0]]["country"]: shape.area}
    return {areas[number]["country"]: shapely.intersection(areas[number]["geometry"], shape).area for number in touched}
