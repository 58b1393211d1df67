"""Distances from points to lines, in true kilometres.

Lines are cut into short chords in Earth-centred space. A few points are each tested against runs of chords; many
points first walk a quadtree that leaves each cell only the chords that can matter in it. Both ways end in the same
arithmetic, so the number of points never changes an answer.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Any

import numpy as np
import shapely

from hazardmap.layers.points import Level, Points, arc_km, cartesian
from hazardmap.values import Array

LONGEST_CHORD_DEGREES = 0.05  # such a chord strays from its line by about a metre
RUN = 16
FEW_POINTS = 24
PAIRS_AT_ONCE = 32_768  # stays in the processor's cache
SLACK_KM = 1e-6


def _chords(geometries: Sequence[Any]) -> tuple[Array, Array, Array]:
    """The start, the end and the owner of every chord. A point is a chord of no length."""
    shapes = np.array(geometries, dtype=object)
    areal = shapely.get_dimensions(shapes) == 2
    shapes[areal] = shapely.boundary(shapes[areal])
    parts, owner = shapely.get_parts(shapes, return_index=True)
    long = shapely.length(parts) > LONGEST_CHORD_DEGREES
    parts[long] = shapely.segmentize(parts[long], LONGEST_CHORD_DEGREES)
    coordinates, part = shapely.get_coordinates(parts, return_index=True)
    continues = np.append(part[1:] == part[:-1], False)
    first = np.flatnonzero(continues | (np.bincount(part)[part] == 1))
    xyz = cartesian(coordinates[:, 0], coordinates[:, 1])
    return xyz[:, first], xyz[:, first + continues[first]], owner[part[first]]


def _offsets(x: Any, y: Any, z: Any, chords: Array) -> tuple[Array, Array, Array]:
    """The vector to each point from the nearest spot of its chord."""
    ax, ay, az, ux, uy, uz, inverse_square = chords
    dx, dy, dz = x - ax, y - ay, z - az
    along = (dx * ux + dy * uy + dz * uz) * inverse_square
    along = np.minimum(np.maximum(along, 0.0), 1.0)
    return dx - along * ux, dy - along * uy, dz - along * uz


def _distances(x: Any, y: Any, z: Any, chords: Array) -> Array:
    dx, dy, dz = _offsets(x, y, z, chords)
    return np.sqrt(dx * dx + dy * dy + dz * dz)


def _descend(level: Level, cell: Array, chord: Array) -> tuple[Array, Array]:
    """Hand each cell's chords to its occupied children."""
    children = level.of_parent.take(cell, axis=0).ravel()
    present = np.flatnonzero(children >= 0)
    return children.take(present), chord.take(present >> 2)


class _Chords:
    """The chords of some geometries, grouped in runs that share an owner. Never changed, so safe across threads."""

    def __init__(self, geometries: Sequence[Any]) -> None:
        start, end, self._owner = _chords(geometries)
        direction = end - start
        square = (direction * direction).sum(axis=0)
        # In row order: `take` copies a whole array that is in any other.
        self._chords = np.ascontiguousarray(np.vstack([start, direction, 1 / np.maximum(square, 1e-18)]))

        owner_start = np.searchsorted(self._owner, self._owner)
        first = np.flatnonzero((np.arange(len(self._owner)) - owner_start) % RUN == 0)
        last = np.append(first[1:], len(self._owner)) - 1
        members = np.minimum(first[:, None] + np.arange(RUN), last[:, None])
        self._run_owner = self._owner[first]
        self._runs = self._chords.take(members, axis=1)
        self._run_vertex = self._chords[:3].take((first + last) // 2, axis=1)
        ends = np.concatenate([start[:, members], end[:, members]], axis=2) - self._run_vertex[:, :, None]
        self._run_radius = np.sqrt((ends * ends).sum(axis=0)).max(axis=1) + 0.005
        # The square of the distance to each run's vertex is one product with these rows.
        self._run_terms = np.vstack([self._run_vertex, np.square(self._run_vertex).sum(axis=0), np.ones(len(first))])

    def _to_runs(self, xyz: Array) -> Array:
        """The distance to a vertex of each run, good to a few metres, which the runs' radii allow for."""
        x, y, z = xyz.tolist()
        return np.sqrt(np.dot((-2 * x, -2 * y, -2 * z, 1.0, x * x + y * y + z * z + 1e-6), self._run_terms))

    def _within_runs(self, xyz: Array, runs: Array) -> Array:
        """The distance to each run. It is the arithmetic of `_distances`, in half as many calls to numpy."""
        chords = self._runs.take(runs, axis=1)
        offsets, directions = xyz[:, None, None] - chords[:3], chords[3:6]
        along = np.add.reduce(offsets * directions) * chords[6]
        offsets -= np.minimum(np.maximum(along, 0.0), 1.0) * directions
        return np.sqrt(np.minimum.reduce(np.add.reduce(offsets * offsets), axis=1))

    def _pairs(self, points: Points, cell: Array, chord: Array) -> Iterator[tuple[Array, Array, Array, Array]]:
        """Measure points against their leaf's chords: rows, where each row's pairs begin, chords, distances."""
        tree = points.quadtree
        chord = chord[np.argsort(cell, kind="stable")]
        per_cell = np.bincount(cell, minlength=len(tree.levels[-1].radius))
        cell_start = np.cumsum(per_cell) - per_cell
        counts = per_cell.take(tree.leaf)
        active = np.flatnonzero(counts)
        total = np.cumsum(counts.take(active))
        cuts = np.searchsorted(total, np.arange(PAIRS_AT_ONCE, total[-1] if len(total) else 0, PAIRS_AT_ONCE))
        for rows in np.split(active, cuts):
            if len(rows):
                count = counts.take(rows)
                begins = np.cumsum(count) - count
                row = np.repeat(rows, count)
                paired = chord.take(
                    np.repeat(cell_start.take(tree.leaf.take(rows)) - begins, count) + np.arange(len(row))
                )
                x, y, z = points.xyz.take(row, axis=1)
                yield rows, begins, paired, _distances(x, y, z, self._chords.take(paired, axis=1))


class NearestIndex(_Chords):
    """Which of some geometries is nearest, and how far. A polygon counts by its outline."""

    def __init__(self, geometries: Sequence[Any]) -> None:
        super().__init__(geometries)
        self._first_runs = np.flatnonzero(np.diff(self._run_owner, prepend=-1))

    def ranked(self, xyz: Array, count: int) -> list[tuple[int, float]]:
        """The `count` geometries nearest to one point, with their distances in km."""
        to_runs = self._to_runs(xyz)
        bounds = np.minimum.reduceat(to_runs, self._first_runs)
        bounds.sort()
        enough = bounds[:count][-1]
        runs = (to_runs - self._run_radius <= enough).nonzero()[0]
        nearest: dict[int, float] = {}
        for distance, owner in sorted(
            zip(self._within_runs(xyz, runs).tolist(), self._run_owner[runs].tolist(), strict=True)
        ):
            nearest.setdefault(owner, distance)
            if len(nearest) == count:
                break
        return [(owner, arc_km(distance)) for owner, distance in nearest.items()]

    def nearest(self, points: Points) -> tuple[Array, Array]:
        """For each point the nearest geometry (the first of equals) and its distance in km."""
        owners, distances = np.empty(len(points), dtype=np.intp), np.empty(len(points))
        if len(points) <= FEW_POINTS:
            for row in range(len(points)):
                owners[row], distances[row] = self.ranked(points.xyz[:, row], 1)[0]
            return owners, distances
        for rows, begins, chord, distance in self._pairs(points, *self._contenders(points)):
            least = np.minimum.reduceat(distance, begins)
            losing = distance > np.repeat(least, np.diff(begins, append=len(distance)))
            owners[rows] = self._owner.take(np.minimum.reduceat(np.where(losing, len(self._owner), chord), begins))
            distances[rows] = arc_km(least)
        return owners, distances

    def _contenders(self, points: Points) -> tuple[Array, Array]:
        """The pairs of leaf and chord in which the chord may be the nearest to some point of the leaf."""
        chord = np.arange(len(self._owner))
        cell = np.zeros_like(chord)
        for level in points.quadtree.levels:
            cell, chord = _descend(level, cell, chord)
            x, y, z = level.centre.take(cell, axis=1)
            offset = np.array(_offsets(x, y, z, self._chords.take(chord, axis=1)))
            distance = np.maximum(np.sqrt(np.einsum("ij,ij->j", offset, offset)), 1e-9)
            least = np.full(len(level.radius), np.inf)
            np.minimum.at(least, cell, distance)
            least, radius = least.take(cell), level.radius.take(cell)
            winners = np.flatnonzero(distance == least)
            winner = np.empty(len(level.radius), dtype=np.intp)
            winner[cell[winners]] = winners
            # Distance to a chord is convex, so across a cell it falls no faster than its slope at the centre,
            # while the winner's rises by its own slope and at most radius² / (2 least) more.
            offset /= distance
            turn = offset - offset.take(winner.take(cell), axis=1)
            lead = radius * np.minimum(2, np.sqrt(np.einsum("ij,ij->j", turn, turn)) + radius / (2 * least))
            kept = np.flatnonzero(distance - least <= lead + SLACK_KM)
            cell, chord = cell.take(kept), chord.take(kept)
        return cell, chord


@dataclass(frozen=True)
class Reach:
    """Points within `km` of the geometry (of its outline, for a polygon) get these `bits`."""

    geometry: Any
    km: float
    bits: int


class ReachIndex(_Chords):
    """The union of the bits of every reach that a point lies in."""

    def __init__(self, reaches: Sequence[Reach]) -> None:
        super().__init__([reach.geometry for reach in reaches])
        km = np.array([reach.km for reach in reaches])
        chord_km = km * km / np.maximum(arc_km(km), 1e-12)
        self._reach_bits = [reach.bits for reach in reaches]
        self._km, self._bits = chord_km[self._owner], np.array(self._reach_bits, dtype=np.uint16)[self._owner]
        self._run_km, self._run_bits = chord_km[self._run_owner], np.array(self._reach_bits)[self._run_owner]
        self._run_reach = self._run_km + self._run_radius

    def bits(self, points: Points, known: Array | None = None) -> Array:
        """With `known`, the bits that each point has already: they are kept, and spare the search some work."""
        known = np.zeros(len(points), dtype=np.uint16) if known is None else known
        if len(points) <= FEW_POINTS:
            unions = [
                reduce(or_, (self._reach_bits[reach] for reach in self.reaching(points.xyz[:, row], own)), own)
                for row, own in enumerate(known.tolist())
            ]
            return np.array(unions, dtype=np.uint16)
        chord = np.arange(len(self._owner))
        cell = np.zeros_like(chord)
        certain = np.zeros(1, dtype=np.uint16)
        for level in points.quadtree.levels:
            cell, chord = _descend(level, cell, chord)
            x, y, z = level.centre.take(cell, axis=1)
            beyond = _distances(x, y, z, self._chords.take(chord, axis=1)) - self._km.take(chord)
            radius, bits = level.radius.take(cell) + SLACK_KM, self._bits.take(chord)
            certain = certain[level.parent]
            covering = np.flatnonzero(beyond < -radius)
            np.bitwise_or.at(certain, cell[covering], bits[covering])
            kept = np.flatnonzero((beyond <= radius) & (bits & ~certain.take(cell) != 0))
            cell, chord = cell.take(kept), chord.take(kept)
        found = certain.take(points.quadtree.leaf) | known
        for rows, begins, paired, distance in self._pairs(points, cell, chord):
            found[rows] |= np.bitwise_or.reduceat(self._bits.take(paired) * (distance <= self._km.take(paired)), begins)
        return found

    def reaching(self, xyz: Array, known: int = 0) -> list[int]:
        """The positions of the reaches that one point lies in, leaving out those that add no bit to `known`."""
        runs = (self._to_runs(xyz) <= self._run_reach).nonzero()[0]
        if known and len(runs):
            runs = runs[self._run_bits[runs] | known != known]
        if not len(runs):
            return []
        return sorted(set(self._run_owner[runs[self._within_runs(xyz, runs) <= self._run_km[runs]]].tolist()))
