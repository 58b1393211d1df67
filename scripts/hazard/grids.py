"""The `grids` step: the hazard at every cell of each country, written as the bundled GeoTIFFs."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import rasterio
import shapely
from rasterio.transform import Affine

from hazardmap.layers.features import read_features
from scripts.hazard.curves import accelerations, hazard_curves
from scripts.hazard.environment import ROOT
from scripts.hazard.model import BANDS, BUNDLED, RETURN_PERIODS, SETTINGS, Floats

PARTS = ROOT / ".cache" / "hazard-parts"
COUNTRIES = ("SV", "CR")
CELL_DEG = 0.05
MARGIN_CELLS = 3
# Leaves out Isla del Coco, which is on the Cocos plate and far from the model's sources.
MAINLAND = shapely.box(-91, 7, -82, 15)
KEPT_BITS = 11


@dataclass
class Grid:
    """Cell centres from north to south and west to east, and which of them are computed."""

    lon: Floats
    lat: Floats
    computed: Floats


def grid_of(country: str) -> Grid:
    areas = {area["country"]: area["geometry"] for area in read_features(BUNDLED / "coverage.json.gz")}
    reach = areas[country].intersection(MAINLAND).simplify(0.002).buffer(MARGIN_CELLS * CELL_DEG)
    west, south, east, north = np.round(np.array(reach.bounds) / CELL_DEG)
    lon, lat = np.meshgrid(np.arange(west + 0.5, east), np.arange(north - 0.5, south, -1))
    lon, lat = (lon * CELL_DEG).round(3), (lat * CELL_DEG).round(3)
    return Grid(lon, lat, shapely.contains_xy(reach, lon, lat))


def _write(path: Path, grid: Grid, values: Floats) -> None:
    """Each band is one plain deflated strip, which a lookup can read alone and without GDAL."""
    mantissa, exponent = np.frexp(values.reshape(len(values), -1).T)
    bands = np.full((len(BANDS), *grid.lon.shape), np.nan, dtype=np.float32)
    # Digits beyond 0.05 % mean nothing, and do not compress.
    bands[:, grid.computed] = np.ldexp(np.round(mantissa * 2**KEPT_BITS), exponent - KEPT_BITS)
    west, north = round(grid.lon[0, 0] - CELL_DEG / 2, 3), round(grid.lat[0, 0] + CELL_DEG / 2, 3)
    height, width = grid.lon.shape
    place = {"crs": "EPSG:4326", "transform": Affine(CELL_DEG, 0, west, 0, -CELL_DEG, north), "nodata": np.nan}
    layout = {"compress": "deflate", "interleave": "band", "blockysize": height}
    with rasterio.open(path, "w", "GTiff", width, height, len(BANDS), dtype="float32", **place, **layout) as file:
        file.descriptions = BANDS
        file.write(bands)


def write_grids(jobs: int) -> None:
    for country in COUNTRIES:
        print(country)
        grid = grid_of(country)
        lon, lat = grid.lon[grid.computed], grid.lat[grid.computed]
        rates = np.sum([hazard_curves(setting, lon, lat, PARTS, jobs) for setting in SETTINGS], axis=0)
        _write(BUNDLED / f"{country.lower()}-hazard.tif", grid, accelerations(rates, RETURN_PERIODS))
