"""Tells whether a list of points is a regular grid."""

from __future__ import annotations

import numpy as np
from rasterio import Affine

from hazardmap.ingest.importers.grids import Grid
from hazardmap.ingest.importers.point_tables import PointTable
from hazardmap.layers.raster import EDGE
from hazardmap.values import Array


def _steps(coordinates: Array) -> tuple[Array, float, float] | None:
    """Each coordinate's place on an evenly spaced axis, the axis's start and its step, if there is such an axis."""
    distinct, position = np.unique(coordinates, return_inverse=True)
    if len(distinct) < 2:
        return None
    gaps = np.diff(distinct)
    usual = np.median(gaps[gaps < 1.5 * gaps.min()])
    if (distinct[-1] - distinct[0]) / usual > 1e6:
        return None
    places = np.append(0, np.cumsum(np.round(gaps / usual)))
    step = (distinct[-1] - distinct[0]) / places[-1]
    even = np.abs(distinct[0] + places * step - distinct).max() <= EDGE / 2 * step
    return (places.astype(np.intp)[position], distinct[0], step) if even else None


def as_grid(table: PointTable, values: Array) -> Grid | None:
    """The points as a grid, if they are the nodes of one."""
    across, up = _steps(table.x), _steps(table.y)
    if across is None or up is None:
        return None
    (column, west, dx), (row, south, dy) = across, up
    shape = (row.max() + 1, column.max() + 1)
    if shape[0] * shape[1] > max(50 * len(row), 10_000):
        return None
    present = np.zeros(shape, dtype=bool)
    present[row, column] = True
    # Scattered points with rounded coordinates also lie on a grid, but seldom fill its cells.
    filled = (present[1:, 1:] & present[1:, :-1] & present[:-1, 1:] & present[:-1, :-1]).sum()
    if filled < 0.5 * (np.sqrt(len(row)) - 1) ** 2:
        return None
    cells = np.full((values.shape[1], *shape), np.nan, dtype=np.float32)
    cells[:, row, column] = values.T
    return Grid.of_array(cells, Affine(dx, 0, west - dx / 2, 0, dy, south - dy / 2), table.crs)
