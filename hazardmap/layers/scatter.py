"""Scattered points, interpolated on their triangles but never across a gap or beyond their edge."""

from __future__ import annotations

import threading
from pathlib import Path

import numpy as np

from hazardmap.layers.points import Points
from hazardmap.values import Array

GAP_FACTOR = 2.5  # an edge this many times longer than the spacing around its ends spans a gap
NEIGHBOUR = 3  # the spacing at a point is the distance to its third nearest neighbour
NO_WEIGHT = 1e-4


class Scatter:
    """The stored form is a NumPy array with a row a point: longitude, latitude, then the bands."""

    def __init__(self, path: Path) -> None:
        from scipy.spatial import Delaunay, KDTree

        table = np.load(path, allow_pickle=False)
        self._origin = table[:, :2].mean(axis=0)
        self._scale = np.array([np.cos(np.radians(self._origin[1])), 1.0])
        plane = (table[:, :2] - self._origin) * self._scale
        spacing = KDTree(plane).query(plane, k=min(NEIGHBOUR + 1, len(plane)))[0][:, -1]
        self._spacing = float(np.median(spacing))
        # A lone point far from the rest must not make its own gap look like ordinary spacing.
        spacing = np.minimum(spacing, np.percentile(spacing, 90))

        # Four far corners with no data spare the search the flat triangles along a straight edge.
        self._extent = np.abs(plane).max() * 1.001
        frame = 10 * self._extent * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
        self._mesh = Delaunay(np.vstack([plane, frame]))
        self._values = np.vstack([table[:, 2:], np.zeros((4, table.shape[1] - 2))])
        corners, following = self._mesh.simplices, np.roll(self._mesh.simplices, -1, axis=1)
        spacing = np.append(spacing, np.zeros(4))
        lengths = np.linalg.norm(self._mesh.points[corners] - self._mesh.points[following], axis=2)
        self._spans_gap = lengths > GAP_FACTOR * np.maximum(spacing[corners], spacing[following])
        self._lock = threading.Lock()

    def lattice(self) -> tuple[float, float, float, float]:
        step = self._spacing / 2
        return self._origin[0], self._origin[1], step / self._scale[0], step

    def sample(self, points: Points) -> Array:
        plane = (np.column_stack([points.lon, points.lat]) - self._origin) * self._scale
        rows = np.flatnonzero(np.abs(plane).max(axis=1) <= self._extent)
        # The search walks from the last point's triangle, so neighbours go together.
        rows = rows[np.argsort(np.floor(plane[rows, 1] / self._spacing) * 4 * self._extent + plane[rows, 0])]
        with self._lock:
            triangle = self._mesh.find_simplex(plane[rows])
            transform = self._mesh.transform[triangle]
        first_two = np.einsum("nij,nj->ni", transform[:, :2], plane[rows] - transform[:, 2])
        weights = np.column_stack([first_two, 1 - first_two.sum(axis=1)])
        corners = self._mesh.simplices[triangle]
        # The far corners lie so far off that a tiny weight on one is already a long way out.
        counts = weights > np.where(corners >= len(self._values) - 4, NO_WEIGHT**2, NO_WEIGHT)
        sound = (triangle >= 0) & ~(self._spans_gap[triangle] & counts & np.roll(counts, -1, axis=1)).any(axis=1)
        values = np.full((len(points), self._values.shape[1]), np.nan)
        # A corner with no data spoils only the points that lean on it.
        at_corners = np.where(counts[sound, :, None], self._values[corners[sound]], 0.0)
        shares = (weights * counts)[sound]
        values[rows[sound]] = np.einsum("ni,nib->nb", shares / shares.sum(axis=1, keepdims=True), at_corners)
        return values
