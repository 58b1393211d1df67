"""Administrative units, and the outlines of the countries that are covered."""

from __future__ import annotations

from collections.abc import Callable, Sequence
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
    """An administrative unit: a province, a department, a canton, a district."""

    country: str
    path: tuple[str, ...]  # from the province down; empty for the country itself
    layer: str  # the name of the layer that draws it
    geometry: Any = field(default=None, compare=False, repr=False)
    # The bundled unit that an installed one redraws, which may be spelt otherwise.
    redraws: tuple[str, ...] = field(default=(), compare=False)
    # El Salvador's municipality of 2024 that the unit is a district of. It is no level of `path`.
    municipality: str = field(default="", compare=False)


class UnitLayer:
    """The smallest units of a layer of boundaries, from features with `country`, `path` and `geometry`."""

    def __init__(self, name: str, features: Sequence[Feature]) -> None:
        self.name = name
        self.units = [
            Unit(
                feature["country"],
                tuple(feature["path"]),
                name,
                feature["geometry"],
                tuple(feature.get("redraws", ())),
                feature.get("municipality", ""),
            )
            for feature in features
        ]
        self.index = PolygonIndex([unit.geometry for unit in self.units])
        self._levels: dict[int, list[Unit]] = {}

    @property
    def depth(self) -> int:
        """How many levels below the country the smallest units are."""
        return max(len(unit.path) for unit in self.units)

    def find_or_nearest(self, points: Points) -> tuple[Array, Array]:
        """Each point's unit as an index of `units`, and whether the point lies outside it, as on a beach or a lake."""
        found = self.index.find(points)
        outside = found < 0
        if np.count_nonzero(outside):
            rows = np.flatnonzero(outside)
            found[rows] = self._outlines.nearest(points.take(rows))[0]
        return found, outside

    def level(self, depth: int) -> list[Unit]:
        """The units `depth` levels below the country, joined from the smallest ones."""
        if depth not in self._levels:
            smaller = self.units if depth >= self.depth else self.level(depth + 1)
            self._levels[depth] = self._joined(smaller, lambda unit: unit.path[:depth])
        return self._levels[depth]

    @cached_property
    def municipalities(self) -> list[Unit]:
        """El Salvador's municipalities of 2024, each with the path (department, name). Empty in any other layer."""
        districts = [unit for unit in self.units if unit.municipality]
        return self._joined(districts, lambda unit: (unit.path[0], unit.municipality))

    def municipality_of(self, path: Sequence[str]) -> str:
        """The municipality of 2024 of the district with this path, or ""."""
        return self._municipality_by_path.get(tuple(path), "")

    @cached_property
    def _municipality_by_path(self) -> dict[tuple[str, ...], str]:
        return {unit.path: unit.municipality for unit in self.units}

    def _joined(self, units: Sequence[Unit], path_of: Callable[[Unit], tuple[str, ...]]) -> list[Unit]:
        """One unit for each path, which keeps the municipality if all its members share one."""
        groups: dict[tuple[str, tuple[str, ...]], list[Unit]] = {}
        for unit in units:
            groups.setdefault((unit.country, path_of(unit)), []).append(unit)
        joined = []
        for (country, path), members in groups.items():
            shapes = [member.geometry for member in members]
            geometry = shapes[0] if len(shapes) == 1 else shapely.union_all(shapes)
            shared = len({member.municipality for member in members}) == 1
            joined.append(Unit(country, path, self.name, geometry, (), members[0].municipality if shared else ""))
        return joined

    @cached_property
    def _outlines(self) -> NearestIndex:
        return NearestIndex([unit.geometry for unit in self.units])
