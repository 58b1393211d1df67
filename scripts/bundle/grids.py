"""Writes a bundled grid."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import rasterio

from hazardmap.values import Array


def write_grid(path: Path, bands: Mapping[str, Array], north_west: tuple[float, float], cell_degrees: float) -> None:
    """A GeoTIFF in WGS 84 of `bands`, by their descriptions, with NaN for no data."""
    cells = np.array(list(bands.values()), dtype=np.float32)
    count, height, width = cells.shape
    with rasterio.open(
        path,
        "w",
        driver="GTiff",
        height=height,
        width=width,
        count=count,
        dtype="float32",
        crs="EPSG:4326",
        transform=rasterio.Affine(cell_degrees, 0, north_west[0], 0, -cell_degrees, north_west[1]),
        nodata=np.nan,
        tiled=True,
        compress="deflate",
    ) as raster:
        raster.write(cells)
        raster.descriptions = tuple(bands)
