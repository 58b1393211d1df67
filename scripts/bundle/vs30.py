"""A coarse Vs30 grid from the slope of NASA's heights, as FlightGear's textures of the Earth hold them."""

from __future__ import annotations

import io
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from PIL import Image
from scipy import ndimage

from hazardmap.ingest.importers.slope import vs30_of_slope
from hazardmap.layers.geometry import DEGREE_KM
from hazardmap.values import Array
from scripts.bundle.grids import write_grid
from scripts.bundle.sources import files_in_deb

TEXTURE = "./usr/share/games/flightgear/Models/Astro/Textures/normalmap_earth_{}.png"
TILES = (("N1", "N2"), ("S1", "S2"))  # the western hemisphere, in squares of 90°
BORDER_PIXELS = 16
CELL_DEGREES = 90 / 2016
CELL_KM = round(CELL_DEGREES * DEGREE_KM)
# The height of one step of the alpha channel. FlightGear does not document it: it is fitted to a 30″ DEM.
STEP_M = 25.1
SMOOTHING_PASSES = 600
UNCERTAINTY_FACTOR = 1.8


def read_heights() -> Array:
    """Metres above the sea; the first cell's corner is at 90° N, 180° W."""
    files = files_in_deb("heights", {TEXTURE.format(tile) for row in TILES for tile in row})

    def alpha(tile: str) -> Array:
        pixels = np.array(Image.open(io.BytesIO(files[TEXTURE.format(tile)])))
        return pixels[BORDER_PIXELS:-BORDER_PIXELS, BORDER_PIXELS:-BORDER_PIXELS, 3]

    return (255 - np.block([[alpha(tile) for tile in row] for row in TILES])) * STEP_M


def without_terraces(heights: Array) -> Array:
    """A smooth surface that rounds to the same heights.

    Rounding turns a plain into terraces, whose edges would show as stripes of stiff soil. No height moves by more than
    half a step, so mountains keep their slopes.
    """
    smooth = heights
    for _ in range(SMOOTHING_PASSES):
        smooth = np.clip(ndimage.uniform_filter(smooth, 3), heights - STEP_M / 2, heights + STEP_M / 2)
    return smooth


def slope_of(heights: Array, lat: Array) -> Array:
    """In m/m, from the four one-sided gradients: a central difference would take a ridge one cell wide as flat."""
    rimmed = np.pad(heights, 1, mode="edge")
    cell_m = CELL_DEGREES * DEGREE_KM * 1000
    south = np.diff(rimmed[:, 1:-1], axis=0) / cell_m
    east = np.diff(rimmed[1:-1], axis=1) / (cell_m * np.cos(np.radians(lat[:, :1])))
    return np.sqrt((south[1:] ** 2 + south[:-1] ** 2 + east[:, 1:] ** 2 + east[:, :-1] ** 2) / 2)


def build_raster(path: Path, coverage: Any) -> None:
    """Write the GeoTIFF, with a value in every cell that a covered point is interpolated from."""
    west, south, east, north = coverage.buffer(1).bounds
    rows = np.arange(int((90 - north) / CELL_DEGREES), int((90 - south) / CELL_DEGREES))
    columns = np.arange(int((180 + west) / CELL_DEGREES), int((180 + east) / CELL_DEGREES))
    lon, lat = np.meshgrid((columns + 0.5) * CELL_DEGREES - 180, 90 - (rows + 0.5) * CELL_DEGREES)
    heights = without_terraces(read_heights()[np.ix_(rows, columns)])
    vs30 = np.round(vs30_of_slope(slope_of(heights, lat), "active"))
    vs30[~shapely.contains_xy(coverage.buffer(2 * CELL_DEGREES), lon, lat)] = np.nan
    corner = columns[0] * CELL_DEGREES - 180, 90 - rows[0] * CELL_DEGREES
    write_grid(path, {"Vs30 in m/s": vs30}, corner, CELL_DEGREES)
