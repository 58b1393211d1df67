"""Installs `pga`, `sn`, `vs30` and `dem` layers, from rasters, lists of points or polygons."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from hazardmap import limits
from hazardmap.ingest.importers import containers, grids, soil_classes
from hazardmap.ingest.importers.bands import ChosenBands, choose_bands
from hazardmap.ingest.importers.job import Job
from hazardmap.ingest.importers.labels import source_band
from hazardmap.ingest.importers.measures import MEASURES, Converter
from hazardmap.ingest.importers.point_grids import as_grid
from hazardmap.ingest.importers.point_tables import PointTable, points_of_features, read_point_table
from hazardmap.ingest.importers.shapes import attribute_numbers, countries_touched, polygons_of, read_features_of
from hazardmap.ingest.importers.slope import slope_vs30
from hazardmap.ingest.importers.water import WaterWatch
from hazardmap.layers.features import write_features
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.points import Points
from hazardmap.layers.scatter import Scatter
from hazardmap.reading.vectors import Vector
from hazardmap.values import Array, Basis

POINTS_FILE = "points.npy"
POLYGONS_FILE = "features.json.gz"
SAMPLE_ROWS = 50
_SLOPE_ACCURACY = {
    "en": "Estimated from topographic slope, not measured. A real site can differ by a soil class or more.",
    "es": "Estimado por la pendiente del terreno, no medido. Un sitio real puede diferir en una clase de suelo o más.",
}


def import_layer(job: Job) -> LayerInfo:
    containers.unpack(job)
    if driver := containers.driver_of(job):
        return _from_raster(job, driver)
    if not containers.is_vector(job):
        containers.check_is_table(job)
        return _from_points(job, read_point_table(job))
    vector = read_features_of(job)
    if vector.dimension == 0:
        return _from_points(job, points_of_features(job, vector))
    if vector.dimension == 1:
        raise job.refuse(
            "it holds contour lines, which give no value between them. In QGIS, interpolate them to a GeoTIFF "
            "(TIN interpolation), or make polygons with one value each.",
            "contiene curvas de nivel (isolíneas), que no dan valores entre ellas. En QGIS, interpólelas a un GeoTIFF "
            "(interpolación TIN), o haga polígonos con un valor cada uno.",
        )
    if job.kind == "dem":
        raise job.refuse("it holds polygons, but a DEM is a grid.", "contiene polígonos, pero un DEM es una grilla.")
    if job.kind == "vs30" and soil_classes.gives_classes(job, vector):
        return soil_classes.store_classes(job, vector)
    return _from_polygons(job, vector)


def _converter(job: Job, bands: list[Any], chosen: ChosenBands) -> Converter:
    for name in ("code", "accuracy") if job.kind == "vs30" else ():
        if getattr(job.settings, name) is not None:
            raise job.refuse(
                f"--{name} does not apply to Vs30 values, only to polygons of soil classes.",
                f"--{name} no se aplica a valores de Vs30, solo a polígonos de clases de suelo.",
            )
    return Converter(job, [bands[at] for at in chosen.positions])


def _described(job: Job, layer: LayerInfo, chosen: ChosenBands, converter: Converter) -> LayerInfo:
    converter.check()
    details: dict[str, Any] = {"bands": chosen.names}
    if chosen.years:
        details["return_period"] = chosen.years
    if job.basis is Basis.SCREENING:
        details["accuracy"] = _SLOPE_ACCURACY
    if factor := job.settings.uncertainty:
        details["uncertainty_factor"] = factor
        job.tell(f"Uncertainty: a factor of {factor:g} either way", f"Incertidumbre: un factor de {factor:g}")
    elif job.kind in ("vs30", "dem"):
        job.tell(
            "Uncertainty: a factor of 1.8 either way, which sets the candidate classes. "
            "Change it with --uncertainty" + (", or with --measured" if job.kind == "vs30" else ""),
            "Incertidumbre: un factor de 1.8 hacia cada lado, que fija las clases candidatas. "
            "Cámbiela con --uncertainty" + (" o con --measured" if job.kind == "vs30" else ""),
        )
    if job.kind == "pga" and chosen.code is None:
        job.tell(
            "Shown beside the code's value; it replaces none. For a code's own map add --code",
            "Se muestra junto al valor de la norma sin reemplazarlo. Para el mapa de una norma agregue --code",
        )
    return replace(layer, code=chosen.code.id if chosen.code else None, details=layer.details | details)


def _from_raster(job: Job, driver: str) -> LayerInfo:
    with grids.open_grid(job, driver) as grid:
        if grid.is_picture and not job.settings.band:
            raise job.refuse(
                "it is a colour picture (RGB) of a map, not a grid of values. Ask for the grid itself.",
                "es una imagen en colores (RGB) de un mapa, no una grilla de valores. Solicite la grilla misma.",
            )
        units = grid.units or [None] * len(grid.names)
        bands = [source_band(name, unit=unit) for name, unit in zip(grid.names, units, strict=True)]
        chosen = choose_bands(job, bands)
        converter = _converter(job, bands, chosen)
        sampling = "nearest" if job.settings.nearest else "bilinear"
        layer = _store_grid(job, grid, chosen.positions, chosen, converter, sampling)
    return _described(job, layer, chosen, converter)


def _store_grid(
    job: Job, raw: grids.Grid, positions: list[int], chosen: ChosenBands, converter: Converter, sampling: str
) -> LayerInfo:
    grid = replace(raw, read=lambda window, bands: converter.convert(raw.read(window, bands)))
    water, needed = WaterWatch(), len(chosen.needed)

    def watch(cells: Array) -> None:
        if job.kind != "dem":
            converter.note(cells[:needed])
        if job.kind == "vs30" and converter.factor == 1:
            water.note(cells[0])

    if job.kind == "dem":
        job.basis = Basis.SCREENING
        grid, sampling = slope_vs30(job, grid, converter.note), "bilinear"
    country = chosen.code.country if chosen.code else None
    countries, bounds = grids.store_grid(job, grid, positions, needed, country, watch)
    if codes := water.in_grid(job):
        converter.nodata += codes
        converter.low, converter.high = np.inf, -np.inf
        countries, bounds = grids.store_grid(job, grid, positions, needed, country, watch)
    if job.kind == "dem" and not job.settings.setting and countries & {"AR", "BO"}:
        job.assume(
            "The slope table for active regions is used. In the stable east it gives too soft a soil.",
            "Se usa la tabla de pendientes de regiones activas. En el este estable da un suelo demasiado blando.",
            warn=False,
        )
    size = f"{abs(grid.transform.a):.4g} × {abs(grid.transform.e):.4g}" + ("°" if grid.crs.is_geographic else " m")
    job.tell(f"Grid: cells of {size}", f"Grilla: celdas de {size}")
    return job.layer(countries, bounds, {"data": grids.FILE}, details={"sampling": sampling})


def _touched(job: Job, table: PointTable, country: str | None = None) -> list[str]:
    hull = shapely.convex_hull(shapely.multipoints(np.column_stack([table.lon, table.lat])))
    return [name for name, area in job.areas(country).items() if shapely.intersects(area, hull)]


def _converted(converter: Converter, raw: Array, chosen: ChosenBands) -> Array:
    """A row for each feature. One that lacks a needed band has no data."""
    values = converter.convert(raw)
    values[np.isnan(values[:, : len(chosen.needed)]).any(axis=1)] = np.nan
    return values


def _from_points(job: Job, table: PointTable) -> LayerInfo:
    # A file from elsewhere is told so, before any complaint about its measures.
    if not _touched(job, table):
        raise job.outside(Points(table.lon, table.lat).bounds)
    chosen = choose_bands(job, table.source_bands, table.first_lines, table.values[:SAMPLE_ROWS].tolist())
    converter = _converter(job, table.source_bands, chosen)
    raw = table.values[:, chosen.positions]
    values = _converted(converter, raw, chosen)
    distinct = _distinct_points(job, table, values)
    valid = distinct[~np.isnan(values[distinct, 0])]
    if len(valid) < 3:
        raise job.refuse(
            "fewer than three of its points near the countries have a usable value.",
            "menos de tres de sus puntos cercanos a los países tienen un valor utilizable.",
        )
    if grid := as_grid(table, np.where(np.isnan(values), np.nan, raw)):
        sampling = "nearest" if job.settings.nearest else "nodes"
        layer = _store_grid(job, grid, list(range(raw.shape[1])), chosen, converter, sampling)
        return _described(job, layer, chosen, converter)
    if job.kind == "dem" or job.settings.nearest:
        raise job.refuse(
            "its points are no regular grid, which this kind of layer needs.",
            "sus puntos no forman la grilla regular que esta capa requiere.",
        )

    limits.SCATTERED_POINTS.check(len(valid))
    # Points with no data stay, so that nothing is interpolated over them.
    rows = distinct if len(distinct) <= limits.SCATTERED_POINTS.most else valid
    np.save(job.folder / POINTS_FILE, np.column_stack([table.lon[rows], table.lat[rows], values[rows]]))
    Scatter(job.folder / POINTS_FILE)  # so that points which cannot be triangulated fail now, not at a lookup
    country = chosen.code.country if chosen.code else None
    bounds, countries = Points(table.lon[valid], table.lat[valid]).bounds, _touched(job, table, country)
    if not countries:
        raise job.outside(bounds, country)
    converter.note(values[valid, : len(chosen.needed)])
    if job.kind == "vs30":
        water = WaterWatch()
        water.note(values[valid, 0])
        water.in_points(job)
    job.tell(
        f"{len(valid)} scattered points, interpolated between neighbours only",
        f"{len(valid)} puntos dispersos, interpolados solo entre vecinos",
    )
    layer = job.layer(countries, bounds, {"data": POINTS_FILE}, details={"sampling": "triangles"})
    return _described(job, layer, chosen, converter)


def _distinct_points(job: Job, table: PointTable, values: Array) -> Array:
    """The first row of each position. Rows that repeat a position must repeat its values."""
    _, first, same = np.unique(np.column_stack([table.x, table.y]), axis=0, return_index=True, return_inverse=True)
    clashing = np.flatnonzero(~np.isclose(values, values[first[same.ravel()]], rtol=1e-3, equal_nan=True).all(axis=1))
    if len(clashing):
        where = f"{table.x[clashing[0]]:g}, {table.y[clashing[0]]:g}"
        raise job.refuse(
            f"the point {where} appears twice with different values.",
            f"el punto {where} aparece dos veces con valores distintos.",
        )
    return first


def _from_polygons(job: Job, vector: Vector) -> LayerInfo:
    polygons = polygons_of(job, vector)
    rows, shapes = list(polygons), list(polygons.values())
    headings, numbers = attribute_numbers(job, vector, rows, MEASURES[job.kind].role)
    bands = [source_band(heading) for heading in headings]
    chosen = choose_bands(job, bands, rows=numbers[:SAMPLE_ROWS].tolist())
    converter = _converter(job, bands, chosen)
    values = _converted(converter, numbers[:, chosen.positions], chosen)
    valid = np.flatnonzero(~np.isnan(values[:, 0]))
    if not len(valid):
        raise job.refuse("no polygon has a usable value.", "ningún polígono tiene un valor utilizable.")
    if blank := len(rows) - len(valid):
        job.warn(f"Polygons left out for lack of a value: {blank}.", f"Polígonos omitidos por falta de valor: {blank}.")
    # Where polygons meet or overlap, the softer soil or the stronger motion answers.
    order = valid[np.argsort(values[valid, 0] * (1 if job.kind == "vs30" else -1), kind="stable")].tolist()
    kept = [shapes[at] for at in order]
    countries = countries_touched(job, kept, chosen.code.country if chosen.code else None)
    stored = np.where(np.isnan(values), None, values)  # type: ignore[call-overload]
    write_features(
        job.folder / POLYGONS_FILE, [{"values": stored[at].tolist(), "geometry": shapes[at]} for at in order]
    )
    converter.note(values[valid, : len(chosen.needed)])
    job.tell(f"{len(kept)} polygons, each with its own value", f"{len(kept)} polígonos, cada uno con su valor")
    layer = job.layer(countries, shapely.total_bounds(kept), {"data": POLYGONS_FILE}, details={"sampling": "polygons"})
    return _described(job, layer, chosen, converter)
