"""Polygons of seismic zones. A set of zones is a bit mask: bit 0 is the code's mildest zone."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from hazardmap.layers.features import Feature
from hazardmap.layers.geometry import areas_of
from hazardmap.layers.points import Points
from hazardmap.layers.polygons import PolygonIndex
from hazardmap.layers.segments import NearestIndex, Reach, ReachIndex
from hazardmap.text import fold
from hazardmap.values import Array

ON_THE_EDGE_KM = 0.003
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5"}


def zone_named(word: str, zones: Sequence[str]) -> str | None:
    """The code's zone that a label means: "Zona 3", "3.0" and "III" are one."""

    def key(name: str) -> str:
        bare = re.sub(r"^(zona sismica|seismic zone|zona|zone|z)\s*", "", fold(re.sub(r"[.,]0+$", "", name.strip())))
        return _ROMAN.get(bare, bare)

    return None if word.strip().startswith("-") else next((zone for zone in zones if key(zone) == key(word)), None)


def dissolve_zones(features: Sequence[Feature]) -> list[Feature]:
    """One feature for each set of zones. Where polygons overlap, the zones of both are candidates."""
    groups: dict[frozenset[str], list[Any]] = {}
    for feature in features:
        groups.setdefault(frozenset(feature["zones"]), []).append(feature["geometry"])
    pieces: list[tuple[frozenset[str], Any]] = []
    for zones, polygons in groups.items():
        rest = shapely.union_all(polygons)
        for position, (other_zones, other) in enumerate(pieces[:]):
            shared = areas_of(shapely.intersection(other, rest))
            if not shared.is_empty:
                pieces[position] = (other_zones, areas_of(shapely.difference(other, rest)))
                pieces.append((zones | other_zones, shared))
                rest = areas_of(shapely.difference(rest, other))
        pieces.append((zones, rest))
    merged: dict[tuple[str, ...], list[Any]] = {}
    for zones, polygon in pieces:
        if not polygon.is_empty:
            merged.setdefault(tuple(sorted(zones)), []).append(polygon)
    return [{"zones": list(zones), "geometry": shapely.union_all(parts)} for zones, parts in sorted(merged.items())]


class ZoneLayer:
    def __init__(self, features: Sequence[Feature], zones: Sequence[str], accuracy_km: float, *, fills: bool) -> None:
        """With `fills`, a point in no polygon takes the nearest one: the layer speaks for its whole country."""
        self.polygons = [feature["geometry"] for feature in features]
        masks = [sum(1 << zones.index(zone) for zone in feature["zones"]) for feature in features]
        self._masks = np.array([*masks, 0], dtype=np.uint16)
        self.fills = fills
        self.index = PolygonIndex(self.polygons)
        reach_km = max(accuracy_km, ON_THE_EDGE_KM)
        self.reaches = [Reach(polygon, reach_km, mask) for polygon, mask in zip(self.polygons, masks, strict=True)]
        self._nearby = ReachIndex(self.reaches)
        self._others: dict[int, tuple[Array, NearestIndex] | None] = {}

    def zones(self, points: Points) -> tuple[Array, Array]:
        """Each point's own zones, and those with the zones that lie within the layer's accuracy.

        An own 0 is no data.
        """
        own = self._masks[self.index.find(points)]
        nearby = self._nearby.bits(points, own)
        if not own.all() and len(outside := np.flatnonzero((own == 0) & (self.fills | (nearby != 0)))):
            strays = points.take(outside)
            # A point on an outline may test as just outside it.
            own[outside] = self._nearest_other(strays, 0)[0] if self.fills else self._outlines.bits(strays)
        return own, own | nearby

    @cached_property
    def _outlines(self) -> ReachIndex:
        return ReachIndex([Reach(reach.geometry, ON_THE_EDGE_KM, reach.bits) for reach in self.reaches])

    def next_zone(self, points: Points, own: Array) -> tuple[Array, Array]:
        """The zones of the nearest polygon that differs from each point's own, and its distance in km."""
        if len(points) == 1:
            return self._nearest_other(points, own.item())
        masks, distances = np.zeros_like(own), np.empty(len(points))
        for mask in np.unique(own).tolist():
            rows = np.flatnonzero(own == mask)
            masks[rows], distances[rows] = self._nearest_other(points.take(rows), mask)
        return masks, distances

    def _nearest_other(self, points: Points, own: int) -> tuple[Array, Array]:
        if own not in self._others:
            others = np.flatnonzero(self._masks[:-1] != own)
            self._others[own] = (
                (others, NearestIndex([self.polygons[other] for other in others])) if len(others) else None
            )
        entry = self._others[own]
        if entry is None:
            return np.zeros(len(points), dtype=np.uint16), np.full(len(points), np.nan)
        nearest, distances = entry[1].nearest(points)
        return self._masks[entry[0][nearest]], distances
