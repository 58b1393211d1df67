"""Installs `pga`, `sn`, `vs30` and `dem` layers, from rasters or from lists of points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from hazardmap import limits
from hazardmap.files import unzip
from hazardmap.ingest.importers import grids
from hazardmap.ingest.importers.bands import choose_bands, source_band
from hazardmap.ingest.importers.job import CodeFacts, Job
from hazardmap.ingest.importers.measures import Converter
from hazardmap.ingest.importers.point_tables import PointTable, as_grid, read_point_table
from hazardmap.ingest.importers.slope import slope_vs30
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.points import Points
from hazardmap.layers.scatter import Scatter
from hazardmap.text import listed
from hazardmap.values import Array, Basis

POINTS_FILE = "points.npy"
USGS_WATER = 600
_ZIPPED = (".tif", ".tiff", ".grd", ".nc", ".asc", ".xyz", ".dat", ".csv")
_SLOPE_ACCURACY = {
    "en": "Estimated from topographic slope, not measured. A real site can differ by a soil class or more.",
    "es": "Estimado por la pendiente del terreno, no medido. Un sitio real puede diferir en una clase de suelo o más.",
}


def import_layer(job: Job) -> LayerInfo:
    if job.path.suffix.lower() == ".zip":
        _unpack(job)
    converter = Converter(job)
    driver = grids.driver_of(job.path)
    if driver:
        with grids.open_grid(job, driver) as grid:
            bands, code, years = choose_bands(job, [source_band(name) for name in grid.names])
            converted = replace(grid, read=lambda window, chosen: converter.convert(grid.read(window, chosen)))
            layer = _store_grid(
                job, converted, list(bands.values()), code, converter, "nearest" if job.settings.nearest else "bilinear"
            )
    else:
        table = read_point_table(job)
        _check_reach(job, table)
        bands, code, years = choose_bands(job, table.source_bands)
        layer = _store_points(job, table, converter.convert(table.values[:, list(bands.values())]), code, converter)
    converter.check()
    details = {"bands": list(bands), **({"return_period": years} if years else {})}
    if job.basis is Basis.SCREENING:
        details["accuracy"] = _SLOPE_ACCURACY
    if job.kind == "pga" and code is None:
        job.tell(
            "Shown beside the code's value; it replaces none. For a code's own map add --code",
            "Se muestra junto al valor de la norma sin reemplazarlo. Para el mapa de una norma agregue --code",
        )
    return replace(layer, code=code.id if code else None, details=layer.details | details)


def _unpack(job: Job) -> None:
    (job.folder / "unzipped").mkdir()
    members = {file.name: file for file in unzip(job.path, job.folder / "unzipped") if file.suffix.lower() in _ZIPPED}
    chosen = [
        file
        for name, file in members.items()
        if len(members) == 1 or name.lower() == (job.settings.layer or "").lower()
    ]
    if len(chosen) != 1:
        valid = listed(members) or "-"
        raise job.refuse(
            f"say which file in it to use with --layer. Valid: {valid}.",
            f"indique con --layer qué archivo usar. Válido: {valid}.",
        )
    job.settings = replace(job.settings, layer=None, source=job.settings.source or job.path.name)
    job.path = chosen[0]


def _store_grid(
    job: Job, grid: grids.Grid, bands: Sequence[int], code: CodeFacts | None, converter: Converter, sampling: str
) -> LayerInfo:
    watch: Any = converter.note
    if job.kind == "dem":
        job.basis = Basis.SCREENING
        grid, sampling, watch = slope_vs30(job, grid, converter.note), "bilinear", lambda cells: None
    countries, bounds = grids.store_grid(job, grid, bands, code.country if code else None, watch)
    size = f"{abs(grid.transform.a):.4g} × {abs(grid.transform.e):.4g}" + ("°" if grid.crs.is_geographic else " m")
    job.tell(f"Grid: cells of {size}", f"Grilla: celdas de {size}")
    return job.layer(countries, bounds, {"data": grids.FILE}, details={"sampling": sampling})


def _touched(job: Job, table: PointTable, country: str | None = None) -> list[str]:
    hull = shapely.convex_hull(shapely.multipoints(np.column_stack([table.lon, table.lat])))
    return [name for name, area in job.areas(country).items() if shapely.intersects(area, hull)]


def _check_reach(job: Job, table: PointTable) -> None:
    """A file from elsewhere is told so, before any complaint about its measures."""
    if not _touched(job, table):
        raise job.outside(Points(table.lon, table.lat).bounds)


def _store_points(
    job: Job, table: PointTable, values: Array, code: CodeFacts | None, converter: Converter
) -> LayerInfo:
    values[np.isnan(values).any(axis=1)] = np.nan
    _, first, same = np.unique(np.column_stack([table.x, table.y]), axis=0, return_index=True, return_inverse=True)
    clashing = np.flatnonzero(~np.isclose(values, values[first[same.ravel()]], rtol=1e-3, equal_nan=True).all(axis=1))
    if len(clashing):
        where = f"{table.x[clashing[0]]:g}, {table.y[clashing[0]]:g}"
        raise job.refuse(
            f"the point {where} appears twice with different values.",
            f"el punto {where} aparece dos veces con valores distintos.",
        )
    valid = first[~np.isnan(values[first, 0])]
    if len(valid) < 3:
        raise job.refuse(
            "fewer than three of its points near the countries have a usable value.",
            "menos de tres de sus puntos cercanos a los países tienen un valor utilizable.",
        )
    if job.kind == "vs30" and (water := int((values[valid] == USGS_WATER).sum())) > max(0.01 * len(valid), 10):
        job.warn(
            f"{water} points are exactly {USGS_WATER}, which is how USGS maps mark water. "
            f"If they are water, add the file again with --nodata {USGS_WATER}.",
            f"{water} puntos valen exactamente {USGS_WATER}, la marca de agua de los mapas del USGS. "
            f"Si son agua, agregue el archivo de nuevo con --nodata {USGS_WATER}.",
        )
    if grid := as_grid(table, values):
        return _store_grid(
            job, grid, range(values.shape[1]), code, converter, "nearest" if job.settings.nearest else "nodes"
        )
    if job.kind == "dem" or job.settings.nearest:
        raise job.refuse(
            "its points are no regular grid, which this kind of layer needs.",
            "sus puntos no forman la grilla regular que esta capa requiere.",
        )

    limits.SCATTERED_POINTS.check(len(valid))
    # Points with no data stay, so that nothing is interpolated over them.
    rows = first if len(first) <= limits.SCATTERED_POINTS.most else valid
    np.save(job.folder / POINTS_FILE, np.column_stack([table.lon[rows], table.lat[rows], values[rows]]))
    Scatter(job.folder / POINTS_FILE)  # so that points which cannot be triangulated fail now, not at a lookup
    bounds, countries = (
        Points(table.lon[valid], table.lat[valid]).bounds,
        _touched(job, table, code.country if code else None),
    )
    if not countries:
        raise job.outside(bounds, code.country if code else None)
    converter.note(values[valid])
    job.tell(
        f"{len(valid)} scattered points, interpolated between neighbours only",
        f"{len(valid)} puntos dispersos, interpolados solo entre vecinos",
    )
    return job.layer(countries, bounds, {"data": POINTS_FILE}, details={"sampling": "triangles"})
