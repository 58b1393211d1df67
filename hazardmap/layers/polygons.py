"""Which polygon holds a point."""

from __future__ import annotations

import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from hazardmap.layers.points import Points, overlap
from hazardmap.values import Array

NONE = -1
CROSSED = -2
GRID_CELLS = 4_000_000
MANY_POINTS = 2_000
STRIPS = 64


@dataclass(frozen=True)
class _Grid:
    """Cells that no outline crosses answer without a geometry test. The outermost cells are empty."""

    west: float
    south: float
    per_degree: float
    cells: Array

    def read(self, points: Points) -> Array:
        height, width = self.cells.shape
        cell = np.clip((points.lat - self.south) * self.per_degree, 0, height - 1).astype(np.intp)
        cell *= width
        cell += np.clip((points.lon - self.west) * self.per_degree, 0, width - 1).astype(np.intp)
        return self.cells.ravel().take(cell).astype(np.intp)


class PolygonIndex:
    """Finds the first polygon that holds each point; an outline belongs to its polygon. Safe across threads."""

    def __init__(self, polygons: Sequence[Any]) -> None:
        # GEOS builds a prepared polygon's index on first use, and two threads doing so crash the process.
        # So these copies are ours alone, and are only touched under the lock.
        self._polygons = shapely.force_2d(np.array(polygons, dtype=object))
        shapely.prepare(self._polygons)
        self._lock = threading.RLock()
        self._west, self._south, self._east, self._north = np.ascontiguousarray(shapely.bounds(self._polygons).T)
        self._edges = np.array([-self._west, -self._south, self._east, self._north])
        self.bounds = tuple(shapely.total_bounds(self._polygons).tolist())
        self._grid: _Grid | None = None
        self._strips: list[list[tuple[int, list[float]]]] | None = None

    def find(self, points: Points) -> Array:
        """The index of each point's polygon, or -1."""
        if len(points) == 1:
            bounds = points.bounds
            return np.array([self._find_one(bounds[0], bounds[1]) if overlap(bounds, self.bounds) else NONE])
        if not len(points) or not overlap(points.bounds, self.bounds):
            return np.full(len(points), NONE)
        if len(points) < MANY_POINTS:
            return self._test(points.lon, points.lat)
        west, south, east, north = points.bounds
        frame = shapely.box(west - 1e-9, south - 1e-9, east + 1e-9, north + 1e-9)
        touched = self.touching(frame)
        with self._lock:
            if not len(touched) or shapely.covers(self._polygons[touched[0]], frame):
                return np.full(len(points), touched[0] if len(touched) else NONE)
            if self._grid is None:
                self._grid = self._build_grid()
        found = self._grid.read(points)
        doubtful = np.flatnonzero(found == CROSSED)
        if len(doubtful):
            found[doubtful] = self._test(points.lon[doubtful], points.lat[doubtful])
        return found

    def touching(self, geometry: Any) -> Array:
        """The indices of the polygons that meet a geometry."""
        near = self._near(*geometry.bounds)
        with self._lock:
            return near[shapely.intersects(self._polygons[near], geometry)]

    def _near(self, west: float, south: float, east: float, north: float) -> Array:
        return np.logical_and.reduce(self._edges >= np.array([[-east], [-north], [west], [south]])).nonzero()[0]

    def _find_one(self, lon: float, lat: float) -> int:
        with self._lock:
            strips = self._strips = self._strips or self._build_strips()
            for index, (west, south, east, north) in strips[self._strip_of(lat)]:
                in_box = west <= lon <= east and south <= lat <= north
                if in_box and shapely.intersects_xy(self._polygons[index], lon, lat):
                    return index
        return NONE

    def _strip_of(self, lat: float) -> int:
        south, north = self.bounds[1::2]
        return min(int((lat - south) / (north - south or 1) * STRIPS), STRIPS - 1)

    def _build_strips(self) -> list[list[tuple[int, list[float]]]]:
        """For each strip of latitude, the polygons that reach it, with their bounds."""
        strips: list[list[tuple[int, list[float]]]] = [[] for _ in range(STRIPS)]
        for index, bounds in enumerate(shapely.bounds(self._polygons).tolist()):
            if not math.isnan(bounds[0]):
                for strip in strips[self._strip_of(bounds[1]) : self._strip_of(bounds[3]) + 1]:
                    strip.append((index, bounds))
        return strips

    def _test(self, lon: Array, lat: Array) -> Array:
        order = np.argsort(lon)
        lon, lat = lon[order], lat[order]
        found = np.full(len(lon), NONE)
        near = self._near(lon[0], lat.min(), lon[-1], lat.max())
        starts, ends = np.searchsorted(lon, self._west[near]), np.searchsorted(lon, self._east[near], side="right")
        for index, start, end in zip(near.tolist(), starts.tolist(), ends.tolist(), strict=True):
            if start < end:
                strip = lat[start:end]
                boxed = (strip >= self._south[index]) & (strip <= self._north[index]) & (found[start:end] == NONE)
                rows = start + boxed.nonzero()[0]
                if len(rows):
                    with self._lock:
                        found[rows[shapely.intersects_xy(self._polygons[index], lon[rows], lat[rows])]] = index
        unsorted = np.empty_like(found)
        unsorted[order] = found
        return unsorted

    def _build_grid(self) -> _Grid:
        west, south, east, north = self.bounds
        size = max(
            np.sqrt((east - west) * (north - south) / GRID_CELLS), max(east - west, north - south) / 20_000, 1e-7
        )
        west, south = west - 2.5 * size, south - 2.5 * size
        shape = (int((north - south) / size) + 4, int((east - west) / size) + 4)

        # An edge shorter than a cell lies within the cells of its bounding box's corners.
        rings = shapely.segmentize(shapely.get_parts(shapely.boundary(self._polygons)), 0.9 * size)
        coordinates, ring = shapely.get_coordinates(rings, return_index=True)
        vertices = (coordinates - (west, south)) / size
        edges = np.flatnonzero(ring[1:] == ring[:-1])
        low = (np.minimum(vertices[edges], vertices[edges + 1]) - 1e-4).astype(np.intp)
        high = (np.maximum(vertices[edges], vertices[edges + 1]) + 1e-4).astype(np.intp)
        crossed = np.zeros(shape, dtype=bool)
        for rows in (low[:, 1], high[:, 1]):
            for columns in (low[:, 0], high[:, 0]):
                crossed[rows, columns] = True

        # Along a row the polygon changes only at a crossed cell, so one test answers for a whole run.
        begins = np.ones(shape, dtype=bool)
        begins[:, 1:] = crossed[:, 1:] != crossed[:, :-1]
        first = np.flatnonzero(begins)
        answers = np.full(len(first), CROSSED, dtype=np.int16 if len(self._polygons) < 2**15 else np.int32)
        clear = ~crossed.ravel()[first]
        rows, columns = np.divmod(first[clear], shape[1])
        answers[clear] = self._test(west + (columns + 0.5) * size, south + (rows + 0.5) * size)
        return _Grid(west, south, 1 / size, np.repeat(answers, np.diff(first, append=crossed.size)).reshape(shape))
