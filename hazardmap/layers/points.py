"""Arrays of WGS 84 points, with what several layers need to know about them worked out once."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from hazardmap.values import Array

EQUATORIAL_RADIUS_KM = 6378.137
ECCENTRICITY_SQUARED = 0.00669437999014
MEAN_RADIUS_KM = 6371.0088
LONGEST_DEGREE_KM = 111.7
POINTS_PER_CELL = 24
DEEPEST_LEVEL = 9

Bounds = tuple[float, float, float, float]


def cartesian(lon: Array, lat: Array) -> Array:
    """Earth-centred coordinates in km, shaped (3, n). Distances in them need no map projection."""
    lam, sin_phi = np.radians(lon), np.sin(np.radians(lat))
    sin_squared = sin_phi * sin_phi
    normal = EQUATORIAL_RADIUS_KM / np.sqrt(1 - ECCENTRICITY_SQUARED * sin_squared)
    from_axis = normal * np.sqrt(1 - sin_squared)
    return np.array([from_axis * np.cos(lam), from_axis * np.sin(lam), normal * (1 - ECCENTRICITY_SQUARED) * sin_phi])


def arc_km(chord: Any) -> Any:
    """The distance along the ground for a straight chord, by the series of the arcsine."""
    ratio = chord * chord / (4 * MEAN_RADIUS_KM**2)
    return chord * (1 + ratio * (1 / 6 + ratio * 3 / 40))


def widened(bounds: Bounds, km: float) -> Bounds:
    """The bounds, moved outward by at least so many km."""
    west, south, east, north = bounds
    dy = km * 1.02 / LONGEST_DEGREE_KM
    dx = dy / max(float(np.cos(np.radians(max(abs(south), abs(north)) + dy))), 0.05)
    return west - dx, south - dy, east + dx, north + dy


def overlap(first: Bounds, second: Bounds) -> bool:
    """Whether two bounds touch or overlap."""
    return first[0] <= second[2] and second[0] <= first[2] and first[1] <= second[3] and second[1] <= first[3]


@dataclass(frozen=True)
class Level:
    """The occupied cells of one level of a quadtree."""

    centre: Array  # (3, cells), km
    radius: Array  # no point of a cell is farther than this from its centre, km
    parent: Array
    of_parent: Array  # (cells of the level above, 4): their children here, or -1


@dataclass(frozen=True)
class Quadtree:
    levels: list[Level]
    leaf: Array  # each point's cell in the last level


class Points:
    """Finite longitudes and latitudes. Made per query, so nothing here is shared between threads."""

    def __init__(self, lon: Any, lat: Any) -> None:
        self.lon: Array = np.asarray(lon, dtype=float).ravel()
        self.lat: Array = np.asarray(lat, dtype=float).ravel()
        self._xyz: Array | None = None
        self._bounds: Bounds | None = None
        self._quadtree: Quadtree | None = None

    def __len__(self) -> int:
        return len(self.lon)

    def take(self, rows: Array) -> Points:
        """The points at ascending `rows`."""
        return self if len(rows) == len(self) else Points(self.lon[rows], self.lat[rows])

    @property
    def xyz(self) -> Array:
        if self._xyz is None:
            # For one point numpy's own scalars are quicker than arrays, and give the same digits.
            one = len(self.lon) == 1
            self._xyz = cartesian(self.lon[0], self.lat[0])[:, None] if one else cartesian(self.lon, self.lat)
        return self._xyz

    @property
    def bounds(self) -> Bounds:
        if self._bounds is None:
            if len(self) == 1:
                self._bounds = (self.lon.item(), self.lat.item(), self.lon.item(), self.lat.item())
            else:
                self._bounds = (self.lon.min(), self.lat.min(), self.lon.max(), self.lat.max())
        return self._bounds

    @property
    def quadtree(self) -> Quadtree:
        if self._quadtree is None:
            self._quadtree = self._grow_quadtree()
        return self._quadtree

    def _grow_quadtree(self) -> Quadtree:
        west, south, east, north = self.bounds
        width, height = max(east - west, 1e-9) * (1 + 1e-9), max(north - south, 1e-9) * (1 + 1e-9)
        depth = int(np.clip(round(np.log2(len(self) / POINTS_PER_CELL) / 2), 2, DEEPEST_LEVEL))
        side = 1 << depth
        cell = ((self.lat - south) * (side / height)).astype(np.intp) * side
        cell += ((self.lon - west) * (side / width)).astype(np.intp)
        occupied = np.zeros(side * side, dtype=bool)
        occupied[cell] = True
        grids = [occupied.reshape(side, side)]
        for _ in range(depth):
            half = len(grids[0]) // 2
            grids.insert(0, np.asarray(grids[0].reshape(half, 2, half, 2).any(axis=(1, 3))))

        levels: list[Level] = []
        numbers = np.zeros((1, 1), dtype=np.intp)
        for grid in grids:
            rows, columns = np.nonzero(grid)
            dx, dy = width / len(grid), height / len(grid)
            lat = south + (rows + 0.5) * dy
            widest = np.cos(np.radians(np.clip(np.abs(lat) - dy / 2, 0, 90)))
            parent = numbers[rows // 2, columns // 2]
            of_parent = np.full((parent.max() + 1, 4), -1)
            of_parent[parent, rows % 2 * 2 + columns % 2] = np.arange(len(rows))
            radius = LONGEST_DEGREE_KM / 2 * np.hypot(dx * widest, dy)
            levels.append(Level(cartesian(west + (columns + 0.5) * dx, lat), radius, parent, of_parent))
            numbers = (np.cumsum(grid) - 1).reshape(grid.shape)
        return Quadtree(levels, numbers.ravel()[cell])
