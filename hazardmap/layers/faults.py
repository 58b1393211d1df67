"""Active faults: the nearest ones, and the bands around them."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from hazardmap.layers.features import Feature
from hazardmap.layers.geometry import swept
from hazardmap.layers.points import Points
from hazardmap.layers.polygons import PolygonIndex
from hazardmap.layers.segments import NearestIndex, Reach, ReachIndex
from hazardmap.values import Array

POSSIBLE, CERTAIN = 1, 3  # bit masks, so that their union is the stronger one


@dataclass(frozen=True)
class Fault:
    """An active fault, with its geometries in WGS 84."""

    name: str
    layer: str
    length_km: float
    trace: Any = None  # None when the fault is known only by the place that it is named for
    projection: Any = None  # the ground above the plane, where its dip is known
    slip_mm_yr: float | None = None
    magnitude: float | None = None
    listed: bool = False  # named by a code's own table
    installed: bool = False
    # Where else the fault may lie: within so many km of a geometry.
    doubts: Sequence[tuple[Any, float]] = ()

    @property
    def footprint(self) -> Any:
        return self.trace if self.projection is None else self.projection


def plane_features(trace: Any, dip: float | None, dip_azimuth: float | None, depth_km: float) -> Feature:
    """The stored fields for the surface projection of a fault's plane down to a depth."""
    if dip is None or dip >= 90:
        return {}
    width_km = depth_km / math.tan(math.radians(dip))
    if dip_azimuth is None:
        return {"doubts": [[trace, round(width_km, 3)]]}
    return {"projection": swept(trace, dip_azimuth, width_km)}


class _Projections:
    """Surface projections, inside which the distance to the fault is nil."""

    def __init__(self, polygons: Sequence[Any], labels: Sequence[int]) -> None:
        self._index = PolygonIndex(polygons) if len(polygons) else None
        self._labels = np.array([*labels, -1])

    def labels(self, points: Points) -> Array:
        return self._labels[self._index.find(points)] if self._index else np.full(len(points), -1)


class FaultLayer:
    def __init__(self, faults: Sequence[Fault]) -> None:
        self.faults = list(faults)
        self.mapped = [fault for fault in faults if fault.trace is not None]
        self._nearest = NearestIndex([fault.footprint for fault in self.mapped])
        planes = [number for number, fault in enumerate(self.mapped) if fault.projection is not None]
        self._projections = _Projections([self.mapped[number].projection for number in planes], planes)

    def nearest(self, points: Points) -> tuple[Array, Array]:
        """Each point's nearest fault, as an index into `mapped`, and its distance in km."""
        nearest, distances = self._nearest.nearest(points)
        above = self._projections.labels(points)
        inside = above >= 0
        nearest[inside], distances[inside] = above[inside], 0.0
        return nearest, distances

    def ranked(self, point: Points, count: int) -> list[tuple[int, float]]:
        """The faults nearest to one point, the first being what `nearest` gives."""
        ranking = self._nearest.ranked(point.xyz[:, 0], count)
        above = self._projections.labels(point).item()
        if above >= 0:
            ranking = [(above, 0.0), *(entry for entry in ranking if entry[0] != above)]
        return ranking[:count]


class FaultBands:
    """The bands that a rule draws around faults. The rule gives a fault's `yes` and `possible` distances in km."""

    def __init__(self, faults: Sequence[Fault], rule: Callable[[Fault], tuple[float, float]]) -> None:
        self.reaches: list[Reach] = []
        self._names: list[str] = []
        for fault in faults:
            certain_km, possible_km = rule(fault)
            if fault.trace is not None and certain_km:
                self.reaches.append(Reach(fault.footprint, certain_km, CERTAIN))
            if fault.trace is not None and possible_km > certain_km:
                self.reaches.append(Reach(fault.footprint, possible_km, POSSIBLE))
            if certain_km or possible_km:
                reach_km = certain_km or possible_km
                self.reaches.extend(Reach(where, km + reach_km, POSSIBLE) for where, km in fault.doubts)
            self._names += [fault.name] * (len(self.reaches) - len(self._names))
        self._index = ReachIndex(self.reaches)
        areas = [reach for reach in self.reaches if shapely.get_dimensions(reach.geometry) == 2]
        areas.sort(key=lambda reach: -reach.bits)
        self._projections = _Projections([area.geometry for area in areas], [area.bits for area in areas])

    def levels(self, points: Points) -> Array:
        """0 outside every band, 1 in a `possible` band, 2 in a `yes` band."""
        bits = np.maximum(self._index.bits(points), self._projections.labels(points))
        return ((bits + 1) >> 1).astype(np.int8)

    def level_and_causes(self, point: Points) -> tuple[int, list[str]]:
        """The level of one point, and the faults whose strongest band holds it."""
        reached = self._index.reaching(point.xyz[:, 0])
        strongest = max([self.reaches[reach].bits for reach in reached], default=0)
        causes = [self._names[reach] for reach in reached if self.reaches[reach].bits == strongest]
        if strongest != CERTAIN:
            strongest = max(strongest, self._projections.labels(point).item())
        return (strongest + 1) >> 1, list(dict.fromkeys(causes))
