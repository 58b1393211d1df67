"""Reads windows of a stored GeoTIFF, and holds the file open only meanwhile, since Windows cannot delete an open file.

A plain grid in WGS 84 is read with tifffile, which loads in a quarter of GDAL's time. GDAL reads any other.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, Protocol

import numpy as np
import tifffile

from hazardmap.values import Array

Window = tuple[int, int, int, int]  # top, bottom, left and right, in cells
_RECENT_TILES = 48  # a window shares its last row and column with its neighbours


class GeoTiff(Protocol):
    height: int
    width: int
    bands: int
    transform: tuple[float, ...]  # a to f, as in rasterio's Affine
    wkt: str | None  # None for WGS 84

    def read(self, windows: Iterable[Window], bands: Sequence[int]) -> Iterator[Array]:
        """Each window's cells, shaped (rows, columns, bands). Bands count from 0."""


def open_geotiff(path: Path) -> GeoTiff:
    """Reads the file's description. Raises `OSError` or `ValueError` if it is no GeoTIFF."""
    with tifffile.TiffFile(path) as file:
        page, keys = file.pages.first, file.geotiff_metadata or {}
        is_plain = (
            (page.dtype, page.predictor, page.imagedepth) == (np.float32, tifffile.PREDICTOR.NONE, 1)
            and page.compression in (tifffile.COMPRESSION.NONE, tifffile.COMPRESSION.ADOBE_DEFLATE)
            and (keys.get("GTModelTypeGeoKey"), keys.get("GeographicTypeGeoKey")) == (2, 4326)  # geographic; WGS 84
            and keys.get("GTRasterTypeGeoKey") == 1  # a value stands for its cell's area
            and "ModelPixelScale" in keys
        )
        if is_plain:
            return _PlainGeoTiff(path, page, keys)
    return _GdalGeoTiff(path)


class _PlainGeoTiff:
    wkt: str | None = None

    def __init__(self, path: Path, page: Any, keys: dict[str, Any]) -> None:
        self.height, self.width, self.bands = page.imagelength, page.imagewidth, page.samplesperpixel
        (dx, dy, _), (column, row, _, x, y, _) = keys["ModelPixelScale"], keys["ModelTiepoint"]
        self.transform: tuple[float, ...] = (dx, 0.0, x - column * dx, 0.0, -dy, y + row * dy)
        # A strip is a tile as wide as the grid.
        self._tile_shape = (page.tilelength, page.tilewidth) if page.is_tiled else (page.rowsperstrip, self.width)
        self._by_band = page.planarconfig == tifffile.PLANARCONFIG.SEPARATE
        self._path, self._offsets, self._sizes, self._decode = path, page.dataoffsets, page.databytecounts, page.decode
        self._empty = page.nodata

    def read(self, windows: Iterable[Window], bands: Sequence[int]) -> Iterator[Array]:
        rows, columns = self._tile_shape
        across, down = -(-self.width // columns), -(-self.height // rows)
        with self._path.open("rb") as file:

            def decoded(number: int) -> Array:
                if not self._sizes[number]:
                    return np.full((rows, columns, 1 if self._by_band else self.bands), self._empty, dtype=np.float32)
                file.seek(self._offsets[number])
                return self._decode(file.read(self._sizes[number]), number)[0][0]

            @lru_cache(_RECENT_TILES)
            def tile(number: int) -> Array:
                if self._by_band:
                    return np.concatenate([decoded(band * across * down + number) for band in bands], axis=2)
                return decoded(number)[:, :, bands]

            for top, bottom, left, right in windows:
                cells = np.empty((bottom - top, right - left, len(bands)), dtype=np.float32)
                for y in range(top - top % rows, bottom, rows):
                    for x in range(left - left % columns, right, columns):
                        y0, x0 = max(y, top), max(x, left)
                        part = tile(y // rows * across + x // columns)[y0 - y : bottom - y, x0 - x : right - x]
                        cells[y0 - top :, x0 - left :][: part.shape[0], : part.shape[1]] = part
                yield cells


class _GdalGeoTiff:
    def __init__(self, path: Path) -> None:
        import rasterio

        self._path = path
        with rasterio.open(path, driver="GTiff") as dataset:
            self.height, self.width, self.bands = dataset.height, dataset.width, dataset.count
            self.transform: tuple[float, ...] = tuple(dataset.transform)[:6]
            self.wkt = None if dataset.crs.to_string() == "EPSG:4326" else dataset.crs.to_wkt()

    def read(self, windows: Iterable[Window], bands: Sequence[int]) -> Iterator[Array]:
        import rasterio

        with rasterio.open(self._path, driver="GTiff") as dataset:
            for top, bottom, left, right in windows:
                cells = dataset.read([band + 1 for band in bands], window=((top, bottom), (left, right)))
                yield np.moveaxis(cells, 0, -1)
