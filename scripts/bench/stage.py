"""The layers and points that both sides of the benchmark use."""

from __future__ import annotations

import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import shapely

import hazardmap
from hazardmap.api import snapshot_of
from hazardmap.ingest.importers.job import Settings
from hazardmap.ingest.install import add_layer
from hazardmap.values import Array

CELL = 1 / 120
# The most by which the synthetic Vs30 differs between a cell's centre and any point of the cell.
CELL_SPREAD = 250 * (9 + 7) * CELL / 2 + 0.1


def seconds(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


class Stage:
    """The bundled layers, and a synthetic 30″ Vs30 raster that crosses every soil limit, installed."""

    def __init__(self, folder: Path, points: int, load_seconds: float) -> None:
        self.folder, self.points, self.load_seconds = folder, points, load_seconds
        self.raster = folder / "vs30.tif"
        lon, lat = np.arange(-91 + CELL / 2, -53, CELL), np.arange(15 - CELL / 2, -56, -CELL)
        layout = {
            "driver": "GTiff",
            "tiled": True,
            "count": 1,
            "dtype": "float32",
            "width": len(lon),
            "height": len(lat),
        }
        with rasterio.open(
            self.raster, "w", crs="EPSG:4326", transform=rasterio.Affine(CELL, 0, -91, 0, -CELL, 15), **layout
        ) as raster:
            raster.write((640 + 250 * np.sin(9 * lon) + 250 * np.cos(7 * lat)[:, None]).astype("float32"), 1)
            raster.build_overviews([2, 4, 8, 16, 32])
        self.environment = {**os.environ, "HAZARDMAP_HOME": str(folder / "home")}
        self.atlas = hazardmap.Atlas(folder / "home")
        add_layer(snapshot_of(self.atlas), "vs30", self.raster, Settings())
        self.snapshot = snapshot_of(self.atlas)

    def units(self, country: str) -> list[Any]:
        return self.snapshot.catalogue.units(self.snapshot.catalogue.select("boundaries", country)[0]).units

    def sites(self, country: str, count: int, seed: int = 0) -> tuple[Array, Array]:
        """Longitudes and latitudes spread evenly over a country, in no order, to the six decimals of a file."""
        outline = shapely.union_all([unit.geometry for unit in self.units(country)])
        west, south, east, north = outline.bounds
        draws = int(1.2 * count * outline.envelope.area / outline.area) + 1000
        lon, lat = np.random.default_rng(seed).uniform((west, south), (east, north), (draws, 2)).round(6).T
        inside = np.flatnonzero(shapely.contains_xy(outline, lon, lat))[:count]
        return lon[inside], lat[inside]
