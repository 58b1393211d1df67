"""Cuts an area into faces within which a lookup's classes do not change."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from contourpy import contour_generator
from scipy.ndimage import distance_transform_edt

from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.base import Code
from hazardmap.layers.geometry import areas_of, outline_at_km
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.points import Points, overlap, widened
from hazardmap.layers.segments import Reach
from hazardmap.layers.zones import ON_THE_EDGE_KM, ZoneLayer
from hazardmap.maps.area import Area
from hazardmap.values import Array

PRECISION = 1e-7  # degrees, about a centimetre
SLIVER = 1e-5  # degrees, about a metre
MOST_NODES = 1_500_000
FINEST_SUBDIVISION = 8


def _reach_outlines(area: Area, reaches: Sequence[Reach]) -> list[Any]:
    lines = []
    for reach in reaches:
        bounds = widened(area.geometry.bounds, reach.km + 1)
        if reach.km > ON_THE_EDGE_KM and overlap(bounds, reach.geometry.bounds):
            near = shapely.intersection(reach.geometry, shapely.box(*bounds))
            lines += [] if near.is_empty else [outline_at_km(near, reach.km)]
    return lines


def zone_lines(snapshot: Snapshot, area: Area, code: Code) -> list[Any]:
    return _stack_lines(area, snapshot.catalogue.zone_layers(code.id, code.zones)) if code.zones else []


def soil_class_lines(snapshot: Snapshot, area: Area, code: Code) -> list[Any]:
    return _stack_lines(area, snapshot.catalogue.soil_layers(area.country.id, code.id, code.soils.names))


def _stack_lines(area: Area, layers: Sequence[tuple[LayerInfo, ZoneLayer]]) -> list[Any]:
    """The limits of a stack of polygons, and the strips along them in which the next class is a candidate."""
    lines: list[Any] = []
    above: list[Any] = []
    frame = shapely.box(*widened(area.geometry.bounds, 1))
    for _, layer in layers:
        polygons = [areas_of(shape) for shape in shapely.intersection(layer.polygons, frame) if shape.area]
        own = [*(polygon.boundary for polygon in polygons), *_reach_outlines(area, layer.reaches)]
        own += [shape.boundary for strip in layer.strips if (shape := areas_of(strip & frame)).area]
        lines += _uncovered(own, above) if above and own else own
        above += polygons
    return lines


def _uncovered(lines: Sequence[Any], covers: Sequence[Any]) -> list[Any]:
    """Lines without the edges that lie under a newer layer, where they would only cut slivers."""
    cover = shapely.union_all(covers)
    shapely.prepare(cover)
    vertices, line = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
    first = np.flatnonzero(line[1:] == line[:-1])
    edges = shapely.linestrings(np.stack([vertices[first], vertices[first + 1]], axis=1))
    return [shapely.line_merge(shapely.multilinestrings(edges[~shapely.contains_properly(cover, edges)]))]


def fault_lines(snapshot: Snapshot, area: Area) -> list[Any]:
    return _reach_outlines(area, snapshot.fault_bands(area.country).reaches)


def lattice_over(
    snapshot: Snapshot, area: Area, layers: Sequence[LayerInfo], most_nodes: float, finest: int = FINEST_SUBDIVISION
) -> tuple[Array, Array, float]:
    """Longitudes and latitudes that subdivide the finest layer's cells, and the nodes to a cell's side."""
    west, south, east, north = area.geometry.bounds
    surfaces = [layer for layer in layers if "bands" in layer.details and overlap(layer.bounds, area.geometry.bounds)]
    x0, y0, dx, dy = min(
        (snapshot.catalogue.surface(layer).lattice() for layer in surfaces),
        key=lambda lattice: lattice[2] * lattice[3],
        default=(0, 0, 0.01, 0.01),
    )
    cells = (east - west + 2 * dx) / dx * (north - south + 2 * dy) / dy
    nodes = np.sqrt(most_nodes / cells)
    # A small area has room for more nodes than usual, and needs them.
    nodes = min(np.floor(nodes), max(finest, np.floor(np.sqrt(40_000 / cells)))) if nodes >= 1 else nodes
    dx, dy = dx / nodes, dy / nodes
    lon = x0 + dx * np.arange(np.floor((west - x0) / dx) - 1, np.ceil((east - x0) / dx) + 2)
    return lon, y0 + dy * np.arange(np.floor((south - y0) / dy) - 1, np.ceil((north - y0) / dy) + 2), float(nodes)


def gaps_filled(values: Array) -> Array:
    """A grid with each gap taking its nearest value, so that contours run right up to the edge of the data."""
    gaps = np.isnan(values)
    return (
        values[tuple(distance_transform_edt(gaps, return_distances=False, return_indices=True))]
        if gaps.any() and not gaps.all()
        else values
    )


def contour_lines(lon: Array, lat: Array, values: Array, levels: Sequence[float]) -> list[Any]:
    """Where a grid of values, with a row for each latitude, crosses each level, and where its data end."""
    if np.isnan(values).all():
        return []
    surface = contour_generator(lon, lat, gaps_filled(values), line_type="Separate")
    paths = [
        *contour_generator(lon, lat, np.isnan(values).astype(float), line_type="Separate").lines(0.5),
        *(path for level in levels for path in surface.lines(level)),
    ]
    lines = [shapely.LineString(path) for path in paths if len(path) > 1]
    return list(shapely.simplify(lines, (lon[1] - lon[0]) / 40, preserve_topology=False))


def faces_of(area: Area, lines: Sequence[Any]) -> tuple[Array, Points]:
    """The faces into which lines cut the area, and a point well inside each."""
    west, south, east, north = widened(area.geometry.bounds, 0.1)
    near = shapely.clip_by_rect(np.array([area.geometry.boundary, *lines], dtype=object), west, south, east, north)
    noded = shapely.union_all(shapely.geometrycollections(near[~shapely.is_empty(near)]), grid_size=PRECISION)
    faces = shapely.get_parts(shapely.polygonize([noded]))
    centres = shapely.point_on_surface(faces)
    # The middle of the largest circle keeps clear of the edges, where a drawn curve and the true one may differ.
    # A sliver between two sources' boundaries has no such room, and would take long to search.
    around = shapely.length(faces)
    half_width = shapely.area(faces) / around
    roomy = half_width > SLIVER
    tolerance = np.maximum(half_width / 2, around / 500)[roomy]
    centres[roomy] = shapely.get_point(shapely.maximum_inscribed_circle(faces[roomy], tolerance), 0)
    coordinates = shapely.get_coordinates(centres)
    inside = shapely.contains_xy(shapely.force_2d(area.geometry), coordinates)
    return faces[inside], Points(*coordinates[inside].T)


def zone_faces(snapshot: Snapshot, area: Area, code: Code) -> tuple[Array, Points]:
    """The faces within which the candidate zones do not change."""
    if code.id not in area.zone_faces:
        area.zone_faces[code.id] = faces_of(area, zone_lines(snapshot, area, code))
    faces, points = area.zone_faces[code.id]
    return faces, points


def points_in_every_zone(snapshot: Snapshot, area: Area, code: Code, count: int) -> Points:
    """An even sample of an area, and a point in each part of each zone, however small."""
    grid, (_, zoned) = area.sample(count), zone_faces(snapshot, area, code)
    return Points(np.append(grid.lon, zoned.lon), np.append(grid.lat, zoned.lat))


def dissolved(faces: Array, rows: Array) -> Any:
    """Faces of one partition joined, their outer vertices untouched so that neighbours still fit."""
    joined = shapely.coverage_union_all(faces[rows])
    return joined if joined.is_valid else areas_of(shapely.union_all(faces[rows]))
