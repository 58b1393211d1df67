"""A stored GeoTIFF, sampled bilinearly between cell centres."""

from __future__ import annotations

import math
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from hazardmap.layers.geotiff import open_geotiff
from hazardmap.layers.points import Points
from hazardmap.values import Array

BLOCK_BITS = 8
BLOCK = 1 << BLOCK_BITS
SIDE = BLOCK + 1  # one more row and column, so that a point's four cells are always in one block
_CORNERS = np.array([[0], [1], [SIDE], [SIDE + 1]])
CACHE_BYTES = 192_000_000
VALUES_AT_ONCE = 32_768  # stays in the processor's cache
EDGE = 4e-3  # cells: coordinates printed to a few decimals still hit a grid's outermost nodes


class Surface(Protocol):
    """Numbers that vary over the ground."""

    def sample(self, points: Points) -> Array:
        """Shaped (points, bands); NaN where there is no data."""

    def lattice(self) -> tuple[float, float, float, float]:
        """The longitude and latitude of one node, and the spacing of the nodes in degrees."""


def _bilinear(corners: Any, across: Any, down: Any) -> Any:
    """Between the upper left, upper right, lower left and lower right corners."""
    upper, lower = corners[1] - corners[0], corners[3] - corners[2]
    upper *= across
    upper += corners[0]
    lower *= across
    lower += corners[2]
    lower -= upper
    lower *= down
    lower += upper
    return lower


def _inverse(transform: Sequence[float]) -> tuple[float, ...]:
    a, b, c, d, e, f = transform
    scale = 1 / (a * e - b * d)
    a, b, d, e = e * scale, -b * scale, -d * scale, a * scale
    return a, b, -c * a - f * b, d, e, -c * d - f * e


class Raster:
    """Reads only the blocks that points fall in, and keeps a bounded number of them. Safe across threads.

    `sampling` is `bilinear`; `nearest`, for classes; or `nodes`, bilinear but never past the outermost node or
    over a missing one, for grids that came as lists of points. `bands` are the positions of those to read; all by
    default.
    """

    def __init__(self, path: Path, sampling: str = "bilinear", bands: Sequence[int] | None = None) -> None:
        self._file, self._sampling = open_geotiff(path), sampling
        self._height, self._width = self._file.height, self._file.width
        self._positions = list(bands or range(self._file.bands))
        self._bands = len(self._positions)
        self._at_once = max(VALUES_AT_ONCE // self._bands, 1)
        self._to_cell = _inverse(self._file.transform)
        self._projection = None
        if self._file.wkt:
            from hazardmap.location.systems import Projection

            self._projection = Projection.of(self._file.wkt)
        self._across = -(-self._width // BLOCK)
        self._slots = np.full(self._across * -(-self._height // BLOCK), -1, dtype=np.intp)
        capacity = max(1, min(len(self._slots), CACHE_BYTES // (SIDE * SIDE * self._bands * 4)))
        self._cache = np.empty((capacity, SIDE, SIDE, self._bands), dtype=np.float32)
        self._used = 0
        self._lock = threading.Lock()

    def lattice(self) -> tuple[float, float, float, float]:
        a, b, c, d, e, f = self._file.transform
        steps = np.array([[0.5, 1.5, 0.5], [0.5, 0.5, 1.5]]) + np.array([[self._width // 2], [self._height // 2]])
        x = a * steps[0] + b * steps[1] + c
        y = d * steps[0] + e * steps[1] + f
        lon, lat = self._projection.to_degrees(x, y) if self._projection else (x, y)
        return lon[0], lat[0], float(np.ptp(lon)), float(np.ptp(lat))

    def sample(self, points: Points) -> Array:
        x: Any
        y: Any
        x, y = self._projection.from_degrees(points.lon, points.lat) if self._projection else (points.lon, points.lat)
        is_one = len(x) == 1
        if is_one:
            x, y = x.item(), y.item()
        a, b, c, d, e, f = self._to_cell
        column, row = a * x + (c - 0.5), e * y + (f - 0.5)
        if b or d:
            column, row = column + b * y, row + d * x
        margin = EDGE if self._sampling == "nodes" else 0.5
        inside = (column >= -margin) & (column <= self._width - 1 + margin)
        inside &= (row >= -margin) & (row <= self._height - 1 + margin)
        if is_one:
            return self._sample_one(column, row) if inside else np.full((1, self._bands), np.nan)
        if inside.all():
            return self._sample_inside(column, row)
        values = np.full((len(points), self._bands), np.nan)
        values[inside] = self._sample_inside(column[inside], row[inside])
        return values

    def _sample_one(self, column: float, row: float) -> Array:
        """The arithmetic of `_interpolate` on plain floats, which for one point is five times as quick."""
        left, top = int(column), int(row)
        block = (top >> BLOCK_BITS) * self._across + (left >> BLOCK_BITS)
        if self._sampling != "nearest" and 0 <= column <= self._width - 1 and 0 <= row <= self._height - 1:
            x, y = left & (BLOCK - 1), top & (BLOCK - 1)
            with self._lock:
                slot = self._slots[block]
                rows = self._cache[slot, y : y + 2, x : x + 2].tolist() if slot >= 0 else None
            if rows:
                across, down = column - left, row - top
                values = [
                    (upper := a + across * (b - a)) + down * (c + across * (d - c) - upper)
                    for a, b, c, d in zip(*rows[0], *rows[1], strict=True)
                ]
                if not math.isnan(sum(values)):
                    return np.array([values])
        return self._sample_inside(np.array([column]), np.array([row]))

    def _sample_inside(self, column: Array, row: Array) -> Array:
        column = np.minimum(np.maximum(column, 0.0), self._width - 1)
        row = np.minimum(np.maximum(row, 0.0), self._height - 1)
        if self._sampling == "nearest":
            column, row = np.floor(column + 0.5), np.floor(row + 0.5)
        if len(column) <= self._at_once and len(self._slots) <= len(self._cache):
            return self._interpolate(column, row)
        values = np.empty((len(column), self._bands), order="F")
        for rows in self._batches(column, row):
            values[rows] = self._interpolate(column[rows], row[rows])
        return values

    def _batches(self, column: Array, row: Array) -> list[Array | slice]:
        """Split the points so that each batch's blocks fit the cache, and no block is read twice."""
        if len(self._slots) <= len(self._cache):
            return [slice(start, start + self._at_once) for start in range(0, len(column), self._at_once)]
        block = (row.astype(np.intp) >> BLOCK_BITS) * self._across + (column.astype(np.intp) >> BLOCK_BITS)
        batch = ((np.cumsum(np.bincount(block) > 0) - 1) // len(self._cache))[block]
        groups = [np.flatnonzero(batch == number) for number in range(batch.max(initial=-1) + 1)]
        return [rows[start : start + self._at_once] for rows in groups for start in range(0, len(rows), self._at_once)]

    def _interpolate(self, column: Array, row: Array) -> Array:
        left, top = column.astype(np.intp), row.astype(np.intp)
        block = (top >> BLOCK_BITS) * self._across + (left >> BLOCK_BITS)
        within = (top & (BLOCK - 1)) * SIDE + (left & (BLOCK - 1))
        with self._lock:
            slot = self._slots.take(block)
            if slot.min(initial=0) < 0:
                self._load(np.unique(block))
                slot = self._slots.take(block)
            cell = slot * (SIDE * SIDE) + within
            corners = self._cache.reshape(-1, self._bands).take(cell + _CORNERS, axis=0)
        # With the points on the last axis, numpy's inner loops are long, however few the bands.
        corners = corners.transpose(0, 2, 1).astype(float, order="C")
        across, down = column - left, row - top
        values = _bilinear(corners, across, down)
        if np.isnan(values.sum()):
            gaps = np.flatnonzero(np.isnan(values).any(axis=0))
            values[:, gaps] = self._from_valid(corners[:, :, gaps], across[None, gaps], down[None, gaps])
        return values.T

    def _from_valid(self, corners: Array, across: Array, down: Array) -> Array:
        """Interpolate among the cells that have data, but not deep into one that has none."""
        weights = np.array([(1 - across) * (1 - down), across * (1 - down), (1 - across) * down, across * down])
        weights = np.where(np.isnan(corners), 0.0, weights)
        total = weights.sum(axis=0)
        enough = total >= (1 - 2 * EDGE if self._sampling == "nodes" else 0.2499)
        return np.where(enough, np.nansum(weights * corners, axis=0) / np.maximum(total, EDGE), np.nan)

    def _load(self, blocks: Array) -> None:
        if self._used + np.count_nonzero(self._slots[blocks] < 0) > len(self._cache):
            self._slots[:] = -1
            self._used = 0
        missing = blocks[self._slots[blocks] < 0].tolist()
        corners = [(block // self._across * BLOCK, block % self._across * BLOCK) for block in missing]
        windows = [(top, min(top + SIDE, self._height), left, min(left + SIDE, self._width)) for top, left in corners]
        for block, cells in zip(missing, self._file.read(windows, self._positions), strict=True):
            # The raster's last row and column are repeated once, for the points that lie exactly on them.
            cells = np.pad(cells, ((0, 1), (0, 1), (0, 0)), mode="edge")[:SIDE, :SIDE]
            self._cache[self._used, : cells.shape[0], : cells.shape[1]] = cells
            self._slots[block] = self._used
            self._used += 1
