"""Small geometric operations in longitude and latitude, measured on the ground."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from hazardmap.layers.points import MEAN_RADIUS_KM, arc_km, cartesian

DEGREE_KM = 111.2


def _parts(geometry: Any, dimension: int) -> Any:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return parts[(shapely.get_dimensions(parts) == dimension) & ~shapely.is_empty(parts)]


def areas_of(geometry: Any) -> Any:
    """The valid polygonal part of a geometry. Both halves of a bow-tie are kept."""
    if geometry.geom_type in ("Polygon", "MultiPolygon") and geometry.is_valid:
        return geometry
    # Repair each part alone: overlapping parts repaired together would cancel out.
    pieces = [piece for part in _parts(geometry, 2) for piece in _parts(shapely.make_valid(part), 2)]
    return shapely.union_all(pieces) if pieces else shapely.Polygon()


def without_holes(area: Any) -> Any:
    """The polygons of a geometry, with their holes filled."""
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(area))))


def lines_of(geometry: Any) -> Any:
    """Only the lines of a geometry."""
    parts = _parts(geometry, 1)
    return parts[0] if len(parts) == 1 else shapely.MultiLineString(list(parts))


def length_km(line: Any) -> float:
    """The length on the ground of lines in WGS 84."""
    coordinates, part = shapely.get_coordinates(shapely.get_parts(line), return_index=True)
    steps = np.diff(cartesian(coordinates[:, 0], coordinates[:, 1]), axis=1)[:, part[1:] == part[:-1]]
    return float(arc_km(np.linalg.norm(steps, axis=0)).sum())


def area_km2(geometry: Any) -> Any:
    """Area on the ellipsoid, of one geometry or an array of them."""

    def equal_area(coordinates: Any) -> Any:
        sine = np.sin(np.radians(coordinates[:, 1]))
        # The authalic latitude of WGS 84, to the first order in the eccentricity squared.
        northing = MEAN_RADIUS_KM * sine * (1 - 0.004476 * (1 - sine * sine))
        return np.column_stack([MEAN_RADIUS_KM * np.radians(coordinates[:, 0]), northing])

    return shapely.area(shapely.transform(shapely.segmentize(geometry, 0.02), equal_area))


def _local_plane(geometry: Any) -> tuple[Any, Any]:
    """Functions to and from a plane in metres that is true around a geometry."""
    from pyproj import Proj

    west, south, east, north = geometry.bounds
    plane = Proj(proj="aeqd", lon_0=(west + east) / 2, lat_0=(south + north) / 2, ellps="WGS84")
    return (
        lambda shape: shapely.transform(shapely.segmentize(shape, 0.02), plane, interleaved=False),
        lambda shape: shapely.transform(
            shapely.segmentize(shape, 2000), lambda x, y: plane(x, y, inverse=True), interleaved=False
        ),
    )


def outline_at_km(geometry: Any, km: float) -> Any:
    """The line around a geometry that keeps `km` from it."""
    to_plane, from_plane = _local_plane(geometry)
    # A narrow strip's arcs are within a metre with few chords.
    chords = min(32, int(np.ceil(np.sqrt(310 * km))))
    return from_plane(shapely.buffer(to_plane(geometry), km * 1000, quad_segs=chords).boundary)


def swept(trace: Any, azimuth: float, km: float) -> Any:
    """The ground that a trace passes over when it moves `km` square to its strike, toward the side of `azimuth`."""
    to_plane, from_plane = _local_plane(trace)
    toward = np.array([np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))])
    pieces = []
    for line in shapely.get_parts(to_plane(trace)):
        vertices = shapely.get_coordinates(line)
        strike = vertices[-1] - vertices[0]
        square = np.array([strike[1], -strike[0]]) / np.hypot(*strike) if strike.any() else toward
        moved = vertices + square * np.copysign(km * 1000, square @ toward)
        corners = np.stack([vertices[:-1], vertices[1:], moved[1:], moved[:-1]], axis=1)
        pieces.extend(shapely.buffer(shapely.convex_hull(shapely.multipoints(corners)), 0.5, quad_segs=1))
    return areas_of(from_plane(shapely.simplify(shapely.union_all(pieces), 1)))
