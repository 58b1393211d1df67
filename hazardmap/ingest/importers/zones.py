"""Installs zones from polygons, a raster of classes or a table by unit; and microzones under their own names."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from hazardmap import limits
from hazardmap.ingest.importers import containers
from hazardmap.ingest.importers.job import CodeFacts, Job
from hazardmap.ingest.importers.shapes import overlaps, polygons_of, read_features_of
from hazardmap.ingest.importers.unit_table import read_unit_table
from hazardmap.layers.features import Feature, write_features
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.zones import dissolve_zones, zone_named
from hazardmap.reading.cells import text_of
from hazardmap.reading.columns import BoundColumn, bind
from hazardmap.reading.roles import Role
from hazardmap.text import Text, listed, one_line, quoted

FILE = "features.json.gz"
ZONE = Role(
    "zone",
    Text("zone", "zona"),
    ["zonas?", "zones?"],
    weak=["microzonas?", "microzones?"],
    best=["zona sism\\w*", "seismic zone"],
    against=["utm|huso|id|area"],
    option="--column",
)
Labelled = list[tuple[str, Any]]


def import_layer(job: Job) -> LayerInfo:
    containers.unpack(job)
    accuracy_km = (job.settings.accuracy or 0) / 1000
    if containers.is_vector(job):
        labelled = _from_polygons(job)
    elif driver := containers.driver_of(job):
        labelled = _from_raster(job, driver)
    else:
        containers.check_is_table(job)
        labelled, drawn_km = read_unit_table(job)
        accuracy_km = drawn_km if job.settings.accuracy is None else accuracy_km
    bounds = tuple(shapely.total_bounds([polygon for _, polygon in labelled]))
    shares: dict[str, float] = {}
    for _, polygon in labelled:
        for country, area in overlaps(job, polygon).items():
            shares[country] = shares.get(country, 0) + area
    if not shares:
        raise job.outside(bounds)
    if job.settings.microzones:
        write_features(job.folder / FILE, [{"label": label, "geometry": polygon} for label, polygon in labelled])
        names = listed(sorted({label for label, _ in labelled}), most=12)
        job.tell(
            f"Microzones, shown beside the code's zone: {names}",
            f"Microzonas, mostradas junto a la zona de la norma: {names}",
        )
        return job.layer(shares, bounds, {"data": FILE}, kind="microzones")

    code = _code_for(job, shares, bounds)
    features: list[Feature] = [{"zones": _zones(job, code, label), "geometry": polygon} for label, polygon in labelled]
    features = dissolve_zones(features)
    write_features(job.folder / FILE, features)
    names = listed("|".join(feature["zones"]) for feature in features)
    job.tell(f"Zones of {code.id}: {names}", f"Zonas de {code.id}: {names}")
    job.tell(
        f"Accuracy: {accuracy_km * 1000:g} m; nearer to a limit, both zones are candidates (--accuracy)",
        f"Exactitud: {accuracy_km * 1000:g} m; más cerca de un límite, ambas zonas son candidatas (--accuracy)",
    )
    return job.layer([code.country], bounds, {"data": FILE}, code=code.id, accuracy_km=accuracy_km)


def _code_for(job: Job, shares: dict[str, float], bounds: Any) -> CodeFacts:
    codes = job.possible_codes()
    if job.settings.code and codes[0].country not in shares:
        raise job.outside(bounds, codes[0].country)
    country = codes[0].country if job.settings.code else max(shares, key=shares.__getitem__)
    code = next((code for code in codes if code.country == country), None)
    if code is None:
        name = job.catalogue.countries[country]
        raise job.refuse(
            f"the code of {name} has no zones. To show these under their own names, add --microzones.",
            f"la norma de {name} no tiene zonas. Para mostrarlas con sus propios nombres, agregue --microzones.",
        )
    return code


def _split_label(label: str, zones: Sequence[str]) -> list[str | None]:
    return [
        zone_named(part, zones) for part in re.split(r"\s*(?:[|/;+]|,(?!0)|(?<=\w)\s*-| y | o | or | and )\s*", label)
    ]


def _zones(job: Job, code: CodeFacts, label: str) -> list[str | None]:
    zones = _split_label(label, code.zones)
    if None in zones:
        raise job.refuse(
            f"{quoted(label)} is no zone of {code.id}. Valid: {listed(code.zones)}. "
            "Choose another --column, or add --microzones if these are a municipality's own zones.",
            f"{quoted(label)} no es una zona de {code.id}. Válido: {listed(code.zones)}. "
            "Elija otra --column, o agregue --microzones si son zonas propias de un municipio.",
        )
    return zones


def _from_polygons(job: Job) -> Labelled:
    vector = read_features_of(job, "Polygon")
    polygons = polygons_of(job, vector)
    chosen = {"zone": job.settings.column} if job.settings.column else {}
    binding = bind(list(vector.columns), [ZONE], vector.sample(), chosen=chosen, file=vector.name)
    job.warnings += [warning.message for warning in binding.warnings()]
    column = list(vector.columns)[binding["zone"].position] if "zone" in binding else None
    if column is None:
        # A column of ids can pass for zones by chance, so only a lone column or a feature's name is taken unasked.
        column = next(iter(vector.columns)) if len(vector.columns) == 1 else vector.column(None, ("name", "nombre"))
    if column is None:
        raise vector.ask_for_column("--column")
    job.read_columns([BoundColumn(list(vector.columns).index(column), column, ZONE)])
    labelled = [(one_line(text_of(vector.columns[column][row])), polygon) for row, polygon in polygons.items()]
    if blank := sum(not label for label, _ in labelled):
        if blank == len(labelled):
            raise vector.ask_for_column("--column")
        job.warn(
            f"Polygons left out because they name no zone: {blank}.",
            f"Polígonos omitidos por no indicar zona: {blank}.",
        )
    return [(label, polygon) for label, polygon in labelled if label]


def _from_raster(job: Job, driver: str) -> Labelled:
    """Cells become polygons, so a site takes the class of the cell that it is in."""
    from rasterio.features import shapes
    from rasterio.windows import Window

    from hazardmap.ingest.importers.grids import open_grid

    with open_grid(job, driver) as grid:
        limits.ZONE_RASTER_CELLS.check(grid.width * grid.height)
        cells = grid.read(Window(0, 0, grid.width, grid.height), [min(job.settings.band or 1, len(grid.names)) - 1])[0]
    valid = (cells > -9000) & ~np.isin(cells, job.settings.nodata)
    if not valid.any() or (cells[valid] % 1).any():
        raise job.refuse(
            "a raster of zones must hold whole numbers.", "un ráster de zonas debe contener números enteros."
        )
    labelled = []
    for outline, value in shapes(np.where(valid, cells, 0).astype(np.int32), valid, transform=grid.transform):
        polygon = shapely.segmentize(shapely.geometry.shape(outline), 1000 if grid.crs.is_projected else np.inf)
        labelled.append((text_of(value), shapely.transform(polygon, grid.projection.to_degrees, interleaved=False)))
        limits.FEATURES.check(len(labelled))
    return labelled
