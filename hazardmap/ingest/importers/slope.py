"""Vs30 from topographic slope (Wald and Allen 2007; Allen and Wald 2009)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from rasterio import Affine
from rasterio.warp import Resampling, reproject
from rasterio.windows import Window

from hazardmap.ingest.importers.grids import Grid, apply, shifted
from hazardmap.ingest.importers.job import Job
from hazardmap.layers.geometry import DEGREE_KM
from hazardmap.location.systems import crs_named
from hazardmap.text import listed
from hazardmap.values import Array

CELL_DEGREES = 30 / 3600
VS30 = np.array([180, 240, 300, 360, 490, 620, 760])
SLOPES = {
    "active": np.array([3e-4, 3.5e-3, 0.01, 0.018, 0.05, 0.10, 0.14]),
    "craton": np.array([2e-5, 2e-3, 4e-3, 7.2e-3, 0.013, 0.018, 0.025]),
}
LEAST, GREATEST = 180, 900
SOURCE_CELLS_AT_ONCE = 2048  # a side


def vs30_of_slope(slope: Array, setting: str) -> Array:
    """Log-log between the table's rows; past its last row the last step goes on, up to the cap."""
    x, y = np.log(SLOPES[setting]), np.log(VS30)
    at = np.log(np.maximum(slope, 1e-9))
    beyond = np.maximum(at - x[-1], 0) * (y[-1] - y[-2]) / (x[-1] - x[-2])
    return np.clip(np.exp(np.interp(at, x, y) + beyond), LEAST, GREATEST)


def _gradient(heights: Array, axis: int) -> Array:
    """Central differences over an array with a rim of one cell; one-sided beside a cell with no data."""
    steps = np.diff(np.moveaxis(heights, axis, 0), axis=0)[:, 1:-1]
    before, after = steps[:-1], steps[1:]
    return np.moveaxis(
        np.where(np.isnan(before), after, np.where(np.isnan(after), before, (before + after) / 2)), 0, axis
    )


def _padded(grid: Grid, window: Any, bands: Sequence[int]) -> Array:
    """A window that may reach past the grid's edge."""
    cells = np.full((len(bands), window.height, window.width), np.nan)
    left, top = max(window.col_off, 0), max(window.row_off, 0)
    right, bottom = min(window.col_off + window.width, grid.width), min(window.row_off + window.height, grid.height)
    if left < right and top < bottom:
        inner = grid.read(Window(left, top, right - left, bottom - top), bands)
        cells[:, top - window.row_off : bottom - window.row_off, left - window.col_off : right - window.col_off] = inner
    return cells


def _averaged(dem: Grid, fineness: float) -> Grid:
    """A DEM averaged onto 30″ cells, a piece at a time."""
    west, south, east, north = dem.bounds
    west, north = np.floor(west / CELL_DEGREES) * CELL_DEGREES, np.ceil(north / CELL_DEGREES) * CELL_DEGREES
    transform, crs = Affine(CELL_DEGREES, 0, west, 0, -CELL_DEGREES, north), crs_named("EPSG:4326")
    step = max(1, int(SOURCE_CELLS_AT_ONCE / fineness))

    def read(window: Any, bands: Sequence[int]) -> Array:
        cells = np.full((len(bands), window.height, window.width), np.nan)
        for row in range(0, window.height, step):
            for column in range(0, window.width, step):
                piece = cells[:, row : row + step, column : column + step].copy()
                placed = shifted(transform, window.col_off + column, window.row_off + row)
                corners = apply(
                    placed, *np.meshgrid(np.linspace(0, piece.shape[2], 9), np.linspace(0, piece.shape[1], 9))
                )
                x, y = apply(~dem.transform, *dem.projection.from_degrees(*corners))
                source = Window(int(x.min()) - 2, int(y.min()) - 2, int(np.ptp(x)) + 5, int(np.ptp(y)) + 5)
                origin = {
                    "src_transform": shifted(dem.transform, source.col_off, source.row_off),
                    "src_crs": dem.crs.to_wkt(),
                    "src_nodata": np.nan,
                }
                reproject(
                    _padded(dem, source, bands),
                    piece,
                    **origin,
                    dst_transform=placed,
                    dst_crs="EPSG:4326",
                    dst_nodata=np.nan,
                    resampling=Resampling.average,
                )
                cells[:, row : row + step, column : column + step] = piece
        return cells

    return Grid(
        transform, crs, int(np.ceil((north - south) / CELL_DEGREES)), int(np.ceil((east - west) / CELL_DEGREES)), read
    )


def slope_vs30(job: Job, dem: Grid, watch: Callable[[Array], None]) -> Grid:
    """A grid of Vs30 over a DEM in metres. `watch` sees the heights."""
    setting = job.settings.setting or "active"
    if setting not in SLOPES:
        raise job.refuse(
            f"--setting is not known. Valid: {listed(SLOPES)}.", f"--setting no es conocido. Válido: {listed(SLOPES)}."
        )
    west, south, east, north = dem.bounds_of(Window(dem.width // 2, dem.height // 2, 1, 1))
    fineness = CELL_DEGREES / np.sqrt((east - west) * (north - south))
    if fineness < 0.66:
        raise job.refuse(
            f"its cells are {30 / fineness:.0f}″ wide, but the slope table holds for 30″. Use a DEM of 30″ or finer.",
            f"sus celdas miden {30 / fineness:.0f}″, pero la tabla de pendientes vale para 30″. "
            "Use un DEM de 30″ o más fino.",
        )
    if abs(fineness - 1) > 0.02 or dem.crs.is_projected or dem.transform.b or dem.transform.d:
        dem = _averaged(dem, fineness)
        job.tell("Resampled to 30″ before taking slopes", "Remuestreado a 30″ antes de calcular pendientes")
    advice = (
        ("", "")
        if job.settings.setting
        else (
            "; most of eastern Argentina and Bolivia needs --setting craton",
            "; el este de Argentina y Bolivia suele requerir --setting craton",
        )
    )
    job.tell(
        f"Vs30 from slope, {LEAST} to {GREATEST} m/s, table: {setting}{advice[0]}",
        f"Vs30 según la pendiente, de {LEAST} a {GREATEST} m/s, tabla: {setting}{advice[1]}",
    )

    def read(window: Any, bands: Sequence[int]) -> Array:
        heights = _padded(
            dem, Window(window.col_off - 1, window.row_off - 1, window.width + 2, window.height + 2), bands
        )[0]
        watch(heights)
        lat = apply(dem.transform, 0, window.row_off + np.arange(window.height) + 0.5)[1][:, None]
        east_west = _gradient(heights, 1) / (dem.transform.a * DEGREE_KM * 1000 * np.cos(np.radians(lat)))
        return vs30_of_slope(
            np.hypot(east_west, _gradient(heights, 0) / (dem.transform.e * DEGREE_KM * 1000)), setting
        )[None]

    return replace(dem, read=read)
