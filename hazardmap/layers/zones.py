"""Polygons of seismic zones. A set of zones is a bit mask: bit 0 is the code's mildest zone."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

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
# Beside the bits of its zones, a polygon's mask says whether it is part of a unit that we cut (see zone_cuts.py).
_CUT_BIT = np.uint16(1 << 15)
_ZONE_BITS = ~_CUT_BIT
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5"}


def zone_named(word: str, zones: Sequence[str]) -> str | None:
    """The one of `zones` that a user's label names, or None. "Zona 3", "3.0" and "III" name the same zone."""

    def key(name: str) -> str:
        without_decimals = fold(re.sub(r"[.,]0+$", "", name.strip()))
        numeral = re.sub(r"^(zona sismica|seismic zone|zona|zone|z)\s*", "", without_decimals)
        return _ROMAN.get(numeral, numeral)

    return None if word.strip().startswith("-") else next((zone for zone in zones if key(zone) == key(word)), None)


def dissolve_zones(features: Sequence[Feature]) -> list[Feature]:
    """Join features (`zones`, `geometry`) into one for each set of zones. An overlap gets the zones of both."""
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


class PointZones(NamedTuple):
    """What a zone layer says of each point."""

    own: Array  # the mask of the polygon that holds the point; 0 is no data
    candidates: Array  # the mask of every zone that the point may be in
    cut: Array  # whether those rest on our cut of a split unit, and not on the code's table alone


class ZoneLayer:
    """Finds the zones of points, and the zones that lie too near to rule out. Safe across threads."""

    def __init__(
        self,
        features: Sequence[Feature],
        zones: Sequence[str],
        accuracy_km: float,
        *,
        fills: bool,
        strips: Sequence[Feature] = (),
    ) -> None:
        """`features` have `zones` and a `geometry`, and `cut` if they are part of a cut unit.

        `zones` are the code's, from mild to severe. Another zone within `accuracy_km` is a candidate.
        With `fills`, a point in no polygon takes the nearest one: the layer speaks for its whole country.
        `strips` lie along the cuts, `km` to either side; their `zones` are candidates in the cut units.
        """

        def masks_of(areas: Sequence[Feature]) -> Array:
            """With a 0 at the end, which the index -1 of "in no polygon" reads."""
            masks = [sum(1 << zones.index(zone) for zone in area["zones"]) for area in areas]
            return np.array([*masks, 0], dtype=np.uint16)

        self.polygons = [feature["geometry"] for feature in features]
        self.fills = fills
        self.accuracy_km = accuracy_km
        self.index = PolygonIndex(self.polygons)
        self._masks = masks_of(features)
        self._masks[[row for row, feature in enumerate(features) if feature.get("cut")]] |= _CUT_BIT
        reach_km = max(accuracy_km, ON_THE_EDGE_KM)
        self.reaches = [
            Reach(polygon, reach_km, mask)
            for polygon, mask in zip(self.polygons, self._masks[:-1].tolist(), strict=True)
        ]
        self._nearby = ReachIndex(self.reaches)
        self.strips = [strip["geometry"] for strip in strips]
        self._strip_masks = masks_of(strips)
        self._strip_index = PolygonIndex(self.strips) if strips else None
        self._cut_accuracy_km = max([accuracy_km, *(strip["km"] for strip in strips)])
        self._other_zones: dict[int, tuple[Array, NearestIndex] | None] = {}

    def read(self, points: Points) -> PointZones:
        """Each point's own zones, its candidates, and whether they rest on a cut."""
        own = self._masks[self.index.find(points)]
        nearby = self._nearby.bits(points, own)
        if not own.all() and len(outside := np.flatnonzero((own == 0) & (self.fills | (nearby != 0)))):
            strays = points.take(outside)
            # A point on an outline may test as just outside it.
            own[outside] = self._nearest_other(strays, 0)[0] if self.fills else self._outlines.bits(strays)
        candidates: Array = own | nearby
        cut = own >= _CUT_BIT
        rows = (candidates >= _CUT_BIT).nonzero()[0]
        if len(rows):
            if self._strip_index:
                in_strip = self._strip_masks[self._strip_index.find(points.take(rows))]
                # A site just outside a cut unit may lie in it after all. The code's table rules there, so the strip
                # adds only a zone that is more severe.
                in_strip &= np.where(cut[rows], _ZONE_BITS, ~(own[rows] - 1))
                cut[rows] |= in_strip & ~candidates[rows] != 0
                candidates[rows] |= in_strip
            own &= _ZONE_BITS
            candidates &= _ZONE_BITS
        return PointZones(own, candidates, cut)

    def zones(self, points: Points) -> tuple[Array, Array]:
        """The masks of each point's own zones (0 is no data) and of its candidates."""
        return self.read(points)[:2]

    @cached_property
    def _outlines(self) -> ReachIndex:
        return ReachIndex([Reach(reach.geometry, ON_THE_EDGE_KM, reach.bits) for reach in self.reaches])

    def next_zone(self, points: Points, own: Array) -> tuple[Array, Array]:
        """The zones of the nearest polygon that differs from each point's `own` mask, and its distance in km."""
        masks, distances = self._next_polygon(points, own)
        return masks & _ZONE_BITS, distances

    def accuracy_at(self, points: Points, own: Array, cut: Array) -> Array:
        """The accuracy in km of the limit that matters to each point: a cut's, or else the layer's.

        `own` and `cut` are as `read` gives them.
        """
        accuracy = np.full(len(points), self.accuracy_km, dtype=float)
        rows = cut.nonzero()[0]
        if self._strip_index and len(rows):
            inside = points.take(rows)
            across_a_cut = self._next_polygon(inside, own[rows])[0] >= _CUT_BIT
            accuracy[rows[across_a_cut | (self._strip_index.find(inside) >= 0)]] = self._cut_accuracy_km
        return accuracy

    def _next_polygon(self, points: Points, own: Array) -> tuple[Array, Array]:
        if len(points) == 1:
            return self._nearest_other(points, own.item())
        masks, distances = np.zeros_like(own), np.empty(len(points))
        for mask in np.unique(own).tolist():
            rows = np.flatnonzero(own == mask)
            masks[rows], distances[rows] = self._nearest_other(points.take(rows), mask)
        return masks, distances

    def _nearest_other(self, points: Points, own: int) -> tuple[Array, Array]:
        """The mask of the nearest polygon whose zones are not `own`, and its distance in km."""
        if own not in self._other_zones:
            others = np.flatnonzero(self._masks[:-1] & _ZONE_BITS != own)
            self._other_zones[own] = (
                (others, NearestIndex([self.polygons[other] for other in others])) if len(others) else None
            )
        entry = self._other_zones[own]
        if entry is None:
            return np.zeros(len(points), dtype=np.uint16), np.full(len(points), np.nan)
        others, index = entry
        nearest, distances = index.nearest(points)
        return self._masks[others[nearest]], distances
