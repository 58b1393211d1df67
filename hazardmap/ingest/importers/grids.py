"""A grid in any format, read by windows; and its storing, clipped to the countries."""

from __future__ import annotations

import math
import shutil
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import shapely
from rasterio import Affine
from rasterio.features import rasterize
from rasterio.windows import Window
from scipy.ndimage import maximum_filter

from hazardmap import limits
from hazardmap.files import unreadable
from hazardmap.ingest.importers.job import Job
from hazardmap.layers.geometry import areas_of
from hazardmap.layers.points import Bounds
from hazardmap.layers.raster import BLOCK
from hazardmap.location.systems import Projection, crs_named
from hazardmap.reading.decoding import encoding_of
from hazardmap.text import listed
from hazardmap.values import Array

WINDOW = 2 * BLOCK
FILE = "grid.tif"
GDAL_CACHE_MB = 128


@dataclass(frozen=True)
class Grid:
    """Cells that are read a window at a time, whatever holds them."""

    transform: Any
    crs: Any  # pyproj's
    height: int
    width: int
    read: Callable[[Any, Sequence[int]], Array]  # a window and band positions -> floats, NaN for no data
    names: Sequence[str] = ()  # of the bands
    units: Sequence[str | None] = ()
    is_picture: bool = False

    @staticmethod
    def of_array(cells: Array, transform: Any, crs: Any) -> Grid:
        return Grid(
            transform,
            crs,
            cells.shape[1],
            cells.shape[2],
            lambda window, bands: cells[(list(bands), *window.toslices())].astype(float),
        )

    @property
    def projection(self) -> Projection:
        return Projection.of(self.crs.to_wkt())

    @property
    def bounds(self) -> Bounds:
        """In degrees, even where the corners of a world projection are off the Earth."""
        return self.bounds_of(Window(0, 0, self.width, self.height))

    def bounds_of(self, window: Any) -> Bounds:
        steps = np.linspace(0, 1, 41)
        columns, rows = np.meshgrid(window.col_off + window.width * steps, window.row_off + window.height * steps)
        lon, lat = self.projection.to_degrees(*apply(self.transform, columns, rows))
        real = np.isfinite(lon) & np.isfinite(lat)
        return (lon[real].min(), lat[real].min(), lon[real].max(), lat[real].max()) if real.any() else (0, 0, 0, 0)


def apply(transform: Any, x: Any, y: Any) -> tuple[Any, Any]:
    """An affine transform of arrays."""
    return transform.a * x + transform.b * y + transform.c, transform.d * x + transform.e * y + transform.f


def shifted(transform: Any, column: float, row: float) -> Any:
    """The transform of a window that starts at a column and a row."""
    x, y = apply(transform, column, row)
    return Affine(transform.a, transform.b, x, transform.d, transform.e, y)


def system_of(job: Job, declared: str | None, x: Array, y: Array) -> Any:
    """The system named by the user or the file. Coordinates that can only be degrees are taken as WGS 84."""
    in_degrees = np.abs(x).max() <= 361 and np.abs(y).max() <= 91
    named = job.settings.crs or declared
    crs = crs_named(named or "EPSG:4326")
    if crs.is_geographic and not in_degrees:
        raise job.refuse(
            "its coordinates are not degrees. Give their system with --crs.",
            "sus coordenadas no son grados. Indique su sistema con --crs.",
        )
    job.tell(
        f"System: {crs.name}" + ("" if named else ", assumed"), f"Sistema: {crs.name}" + ("" if named else ", supuesto")
    )
    return crs


def _old_gmt_grid(path: Path) -> tuple[Array, Any] | None:
    """GMT's first netCDF layout, a flat list of values, which this GDAL does not read."""
    from scipy.io import netcdf_file

    with path.open("rb") as file:
        if not (start := file.read(4096)).startswith(b"CDF") or b"x_range" not in start:
            return None
    with netcdf_file(path, mmap=False, maskandscale=True) as grid:
        z, (width, height), (dx, dy) = grid.variables["z"], grid.variables["dimension"][:], grid.variables["spacing"][:]
        half = 0 if getattr(z, "node_offset", 0) else 0.5
        west, north = grid.variables["x_range"][0] - half * dx, grid.variables["y_range"][1] + half * dy
        return np.ma.filled(z[:].astype(float), np.nan).reshape(1, height, width), Affine(dx, 0, west, 0, -dy, north)


def _unmarked(job: Job) -> Path:
    """The file; or, for an ASCII grid that Notepad gave a byte-order mark, a copy that GDAL can read."""
    with job.path.open("rb") as file:
        if not file.read(2).startswith((b"\xef\xbb", b"\xff\xfe", b"\xfe\xff")):
            return job.path
    copy = job.folder / "unmarked.asc"
    with (
        job.path.open(encoding=encoding_of(job.path), errors="replace") as source,
        copy.open("w", encoding="utf-8") as target,
    ):
        shutil.copyfileobj(source, target)
    if job.path.with_suffix(".prj").exists():
        shutil.copy(job.path.with_suffix(".prj"), copy.with_suffix(".prj"))
    return copy


def _variable(job: Job, names: Sequence[str]) -> str:
    by_name = {name.rsplit(":", 1)[-1].strip("/"): name for name in names if not name.endswith(("bnds", "bounds"))}
    chosen = job.settings.layer or (next(iter(by_name)) if len(by_name) == 1 else None)
    if chosen not in by_name:
        valid = listed(by_name)
        raise job.refuse(
            f"say which variable to use with --layer. Valid: {valid}.",
            f"indique con --layer qué variable usar. Válido: {valid}.",
        )
    return by_name[chosen]


@contextmanager
def open_grid(job: Job, driver: str) -> Iterator[Grid]:
    with ExitStack() as stack:
        stack.enter_context(warnings.catch_warnings(action="ignore"))
        # GMT names its axes plain x and y, which GDAL does not otherwise take for coordinates.
        stack.enter_context(
            rasterio.Env(GDAL_CACHEMAX=GDAL_CACHE_MB * limits.MB, GDAL_NETCDF_IGNORE_XY_AXIS_NAME_CHECKS=True)
        )
        try:
            if old := _old_gmt_grid(job.path):
                grid, declared = Grid.of_array(*old, None), None
                grid = replace(grid, names=["z"])
            else:
                path = _unmarked(job) if driver in ("AAIGrid", "GSAG") else job.path
                dataset = stack.enter_context(rasterio.open(path, driver=driver))
                if dataset.subdatasets and not dataset.count:
                    dataset = stack.enter_context(rasterio.open(_variable(job, dataset.subdatasets)))
                grid, declared = _dataset_grid(job, dataset), dataset.crs.to_wkt() if dataset.crs else None
        except (rasterio.errors.RasterioError, KeyError, IndexError) as error:
            raise unreadable(job.path, error) from error
        if grid.transform.is_identity or grid.transform.is_degenerate:
            raise job.refuse("it is not georeferenced.", "no está georreferenciado.")
        x, y = apply(grid.transform, np.array([0.5, grid.width - 0.5]), np.array([0.5, grid.height - 0.5]))
        grid = replace(grid, crs=system_of(job, declared, x, y))
        if grid.crs.is_geographic and x.max() > 181:
            # Longitudes from 0 to 360: the Americas are in the upper half.
            grid = replace(grid, transform=Affine(*grid.transform[:2], grid.transform.c - 360, *grid.transform[3:6]))
        yield grid


def _dataset_grid(job: Job, dataset: Any) -> Grid:
    def read(window: Any, bands: Sequence[int]) -> Array:
        try:
            cells = dataset.read([band + 1 for band in bands], window=window, masked=True).astype(float).filled(np.nan)
        except rasterio.errors.RasterioError as error:
            raise unreadable(job.path, error.__cause__ or error) from error
        scales, offsets = (np.array(numbers)[list(bands), None, None] for numbers in (dataset.scales, dataset.offsets))
        return cells * scales + offsets

    names = [name or f"band {number}" for number, name in enumerate(dataset.descriptions, start=1)]
    units = [
        unit or dataset.tags(number).get("units") or dataset.tags().get("units")
        for number, unit in enumerate(dataset.units, start=1)
    ]
    is_picture = dataset.dtypes[0] == "uint8" and dataset.colorinterp[0].name == "red"
    return Grid(dataset.transform, None, dataset.height, dataset.width, read, names, units, is_picture)


def _in_cells(grid: Grid, area: Any) -> Any:
    """An area in degrees, in the grid's columns and rows."""
    west, south, east, north = grid.bounds
    margin = 0.05 * max(east - west, north - south)
    near = areas_of(
        shapely.intersection(area, shapely.box(west - margin, south - margin, east + margin, north + margin))
    )
    inverse, projection = ~grid.transform, grid.projection
    moved = shapely.transform(
        shapely.segmentize(near, 0.1), lambda x, y: apply(inverse, *projection.from_degrees(x, y)), interleaved=False
    )
    return areas_of(
        shapely.intersection(shapely.make_valid(moved), shapely.box(-2, -2, grid.width + 2, grid.height + 2))
    )


def store_grid(
    job: Job, grid: Grid, bands: Sequence[int], needed: int, country: str | None, watch: Callable[[Array], None]
) -> tuple[set[str], Bounds]:
    """Write the cells in and beside the countries, a window at a time.

    A cell that lacks one of the first `needed` bands has no data. Returns the countries with data, and the extent.
    """
    areas = {name: cells for name, area in job.areas(country).items() if not (cells := _in_cells(grid, area)).is_empty}
    if not areas:
        raise job.outside(grid.bounds, country)
    limits.RASTER_CELLS.check(sum(area.area for area in areas.values()) * len(bands))
    left, top, right, bottom = shapely.total_bounds(list(areas.values()))
    left, top = max(math.floor(left) - 2, 0), max(math.floor(top) - 2, 0)
    width, height = min(math.ceil(right) + 2, grid.width) - left, min(math.ceil(bottom) + 2, grid.height) - top
    layout = {
        "driver": "GTiff",
        "tiled": True,
        "blockxsize": BLOCK,
        "blockysize": BLOCK,
        "compress": "deflate",
        "sparse_ok": True,
        "bigtiff": "if_safer",
    }
    placed = {
        "crs": grid.crs.to_wkt(),
        "transform": shifted(grid.transform, left, top),
        "width": width,
        "height": height,
    }
    countries: set[str] = set()
    written = []
    with rasterio.open(
        job.folder / FILE, "w", count=len(bands), dtype="float32", nodata=np.nan, **layout, **placed
    ) as output:
        for row in range(0, height, WINDOW):
            for column in range(0, width, WINDOW):
                target = Window(column, row, min(WINDOW, width - column), min(WINDOW, height - row))
                source = Window(left + column, top + row, target.width, target.height)
                masks = _country_masks(areas, source)
                if masks:
                    cells = np.where(np.any(list(masks.values()), axis=0), grid.read(source, bands), np.nan)
                    cells[:, np.isnan(cells[:needed]).any(axis=0)] = np.nan
                    countries |= {name for name, mask in masks.items() if not np.isnan(cells[0][mask]).all()}
                    watch(cells)
                    output.write(cells.astype(np.float32), window=target)
                    written.append((target, float(np.nansum(cells.astype(np.float32), dtype=float))))
            job.progress(min((row + WINDOW) / height, 1.0))
    _verify(job.folder / FILE, written)
    if not countries:
        raise job.outside(grid.bounds, country)
    return countries, grid.bounds_of(Window(left, top, width, height))


def _country_masks(areas: dict[str, Any], window: Any) -> dict[str, Array]:
    """The cells that a country touches, and their neighbours, which interpolation needs."""
    frame = shapely.box(
        window.col_off - 1, window.row_off - 1, window.col_off + window.width + 1, window.row_off + window.height + 1
    )
    placing = Affine(1, 0, window.col_off - 1, 0, 1, window.row_off - 1)
    masks = {}
    for name, area in areas.items():
        part = areas_of(shapely.intersection(area, frame))
        if not part.is_empty:
            with warnings.catch_warnings(action="ignore"):
                touched = rasterize(
                    [part], (window.height + 2, window.width + 2), transform=placing, all_touched=True, dtype="uint8"
                )
            masks[name] = maximum_filter(touched, size=3)[1:-1, 1:-1] > 0
    return masks


def _verify(path: Path, written: Sequence[tuple[Any, float]]) -> None:
    """GDAL does not report a block that it failed to flush on closing, as on a full disk; reading back does."""
    with rasterio.open(path) as stored:
        for window, total in written:
            if not math.isclose(np.nansum(stored.read(window=window), dtype=float), total, rel_tol=1e-9):
                raise OSError(f"{path.name} was not written whole; the disk may be full")
