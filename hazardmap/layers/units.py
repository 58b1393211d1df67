"""Administrative units, and the outlines of the countries that are covered."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from hazardmap.layers.features import Feature
from hazardmap.layers.points import Points
from hazardmap.layers.polygons import PolygonIndex
from hazardmap.layers.segments import NearestIndex
from hazardmap.values import Array


@dataclass(frozen=True)
class Unit:
    country: str
    path: tuple[str, ...]  # from the province down; empty for the country itself
    layer: str
    geometry: Any = field(default=None, compare=False, repr=False)
    # The bundled unit that an installed one redraws, which may be spelt otherwise.
    redraws: tuple[str, ...] = field(default=(), compare=False)


class UnitLayer:
    def __init__(self, name: str, features: Sequence[Feature]) -> None:
        self.name = name
        self.units = [
            Unit(
                feature["country"], tuple(feature["path"]), name, feature["geometry"], tuple(feature.get("redraws", ()))
            )
            for feature in features
        ]
        self.index = PolygonIndex([unit.geometry for unit in self.units])
        self._levels: dict[int, list[Unit]] = {}

    @property
    def depth(self) -> int:
        return max(len(unit.path) for unit in self.units)

    def find_or_nearest(self, points: Points) -> tuple[Array, Array]:
        """Each point's unit, and whether the point lies outside it, as on a beach or a lake."""
        found = self.index.find(points)
        outside = found < 0
        if outside.any():
            rows = np.flatnonzero(outside)
            found[rows] = self._outlines.nearest(points.take(rows))[0]
        return found, outside

    def level(self, depth: int) -> list[Unit]:
        """The units `depth` levels below the country, joined from the smallest ones."""
        if depth not in self._levels:
            groups: dict[tuple[str, tuple[str, ...]], list[Any]] = {}
            for unit in self.units if depth >= self.depth else self.level(depth + 1):
                groups.setdefault((unit.country, unit.path[:depth]), []).append(unit.geometry)
            self._levels[depth] = [
                Unit(country, path, self.name, parts[0] if len(parts) == 1 else shapely.union_all(parts))
                for (country, path), parts in groups.items()
            ]
        return self._levels[depth]

    @cached_property
    def _outlines(self) -> NearestIndex:
        return NearestIndex([unit.geometry for unit in self.units])
