"""Numbers that are given by polygon, such as the Vs30 of each microzone."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import shapely

from hazardmap.layers.features import read_features
from hazardmap.layers.points import Points
from hazardmap.layers.polygons import PolygonIndex
from hazardmap.values import Array

NODES_ACROSS = 4  # of a small polygon
MOST_NODES_ACROSS = 2_000  # of the whole layer


class PolygonSurface:
    """Nothing is interpolated. The polygons are stored the most severe first, and the first that holds a point wins."""

    def __init__(self, path: Path) -> None:
        features = read_features(path)
        polygons = [feature["geometry"] for feature in features]
        self._index = PolygonIndex(polygons)
        self._small_side = float(np.sqrt(np.percentile(shapely.area(polygons), 10)))
        values = np.array([feature["values"] for feature in features], dtype=float)
        # A point in no polygon has the index -1.
        self._values = np.vstack([values, np.full(values.shape[1], np.nan)])

    def lattice(self) -> tuple[float, float, float, float]:
        west, south, east, north = self._index.bounds
        step = max(self._small_side / NODES_ACROSS, max(east - west, north - south) / MOST_NODES_ACROSS)
        return west + step / 2, south + step / 2, step, step

    def sample(self, points: Points) -> Array:
        return self._values[self._index.find(points)]
