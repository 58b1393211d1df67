"""Installs administrative boundaries, and redraws on them the zones that codes give by unit."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from hazardmap.ingest.importers.job import Job
from hazardmap.ingest.importers.shapes import overlaps, polygons_of, read_features_of
from hazardmap.layers.features import Feature, write_features
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.place_names import name_key
from hazardmap.layers.units import Unit, UnitLayer
from hazardmap.layers.zones import dissolve_zones
from hazardmap.reading.cells import text_of
from hazardmap.text import listed, one_line

FILE = "features.json.gz"
DEFAULT_ACCURACY_M = 100
NAME_COLUMNS = (
    "name",
    "nombre",
    "nam",
    "shapename",
    "nombre mun",
    "distrito",
    "nom dist",
    "municipio",
    "nom mun",
    "canton",
    "nom cant",
    "departamento",
    "partido",
    "provincia",
    "name 3",
    "name 2",
    "name 1",
    "adm3 es",
    "adm2 es",
    "adm1 es",
    "barrio",
)
LEAST_SHARE_INSIDE = 0.25
Named = Sequence[tuple[str, Any]]


def import_layer(job: Job) -> LayerInfo:
    vector = read_features_of(job, "Polygon")
    polygons = polygons_of(job, vector)
    # The names run from the smallest unit up, since a file of districts also has a column for their canton.
    column = vector.column(job.settings.name_column or job.settings.column, NAME_COLUMNS)
    if column is None and len(vector.columns) == 1:
        column = next(iter(vector.columns))
    if column is None:
        raise vector.ask_for_column("--name-column")
    by_country: dict[str, list[tuple[str, Any]]] = {}
    for row, polygon in polygons.items():
        if country := _country_of(job, polygon):
            by_country.setdefault(country, []).append(
                (one_line(text_of(vector.columns[column][row])) or f"#{row + 1}", polygon)
            )
    if not by_country:
        raise job.outside(tuple(shapely.total_bounds(list(polygons.values()))))

    features: list[Feature] = []
    for country, named in by_country.items():
        bundled = job.catalogue.bundled_units(country)
        level = job.settings.level or (_level(named, bundled) if bundled else 1)
        features += _placed(country, named, level, bundled)
        job.tell(
            f"{len(named)} units of level {level} in {country} (--level), named by {one_line(column)}: "
            f"{listed((name for name, _ in named), most=4)}",
            f"{len(named)} unidades de nivel {level} en {country} (--level), nombradas por {one_line(column)}: "
            f"{listed((name for name, _ in named), most=4)}",
        )
    write_features(job.folder / FILE, features)
    files = {"data": FILE, **_redraw_zones(job, features)}
    accuracy_m = DEFAULT_ACCURACY_M if job.settings.accuracy is None else job.settings.accuracy
    if len(files) > 1:
        job.tell(f"Accuracy: {accuracy_m:g} m (--accuracy)", f"Exactitud: {accuracy_m:g} m (--accuracy)")
    return job.layer(
        by_country,
        shapely.total_bounds([feature["geometry"] for feature in features]),
        files,
        accuracy_km=accuracy_m / 1000,
    )


def _country_of(job: Job, polygon: Any) -> str | None:
    if job.settings.country:
        if job.settings.country.upper() not in job.catalogue.countries:
            valid = listed(job.catalogue.countries)
            raise job.refuse(
                f"--country is not covered. Valid: {valid}.", f"--country no está cubierto. Válido: {valid}."
            )
        return job.settings.country.upper()
    areas = job.areas()
    shares = overlaps(job, polygon)
    if not shares:
        return None
    country = max(shares, key=shares.__getitem__)
    # A neighbouring country's units reach into the fringe of ours.
    inside = shapely.intersection(areas[country], polygon).area
    return country if inside >= LEAST_SHARE_INSIDE * polygon.area else None


def _level(named: Named, bundled: UnitLayer) -> int:
    """The bundled level whose units these are most like in size, where they lie; one deeper if they are far smaller."""
    sample = named[:: max(1, len(named) // 60)]
    ratios = {}
    for level in range(1, bundled.depth + 1):
        units = bundled.level(level)
        tree = shapely.STRtree([unit.geometry for unit in units])
        pairs = [(name, polygon, units[tree.nearest(shapely.point_on_surface(polygon))]) for name, polygon in sample]
        same_names = np.mean([name_key(name) == name_key(unit.path[-1]) for name, _, unit in pairs])
        ratios[level] = (
            float(np.median([np.log(polygon.area / unit.geometry.area) for _, polygon, unit in pairs])),
            same_names,
        )
    level = min(ratios, key=lambda level: abs(ratios[level][0]) - ratios[level][1])
    ratio, same_names = ratios[level]
    return level + 1 if level == bundled.depth and ratio < np.log(0.4) and same_names < 0.5 else level


def _placed(country: str, named: Named, level: int, bundled: UnitLayer | None) -> list[Feature]:
    """Features with their parents, and with the bundled unit that each redraws. The parts of one unit are joined."""
    units = bundled.level(min(level, bundled.depth)) if bundled else []
    tree = shapely.STRtree([unit.geometry for unit in units])
    parts: dict[tuple[tuple[str, ...], tuple[str, ...]], list[Any]] = {}
    for name, polygon in named:
        touched = [units[index] for index in tree.query(polygon, "intersects")]
        if units and not touched:
            touched = [units[tree.nearest(polygon)]]
        shared = {unit: shapely.intersection(unit.geometry, polygon).area for unit in touched}
        twins = [
            unit for unit, area in shared.items() if len(unit.path) == level and _redraws(name, polygon, unit, area)
        ]
        host = max(twins or shared, key=shared.__getitem__) if shared else None
        path = (*(host.path[: level - 1] if host else ()), name)
        parts.setdefault((path, host.path if host and twins else ()), []).append(polygon)
    return [
        {"country": country, "path": list(path), "redraws": list(redraws), "geometry": shapely.union_all(polygons)}
        for (path, redraws), polygons in parts.items()
    ]


def _redraws(name: str, polygon: Any, unit: Unit, shared: float) -> bool:
    if name_key(name) == name_key(unit.path[-1]):
        return shared > 0.2 * min(polygon.area, unit.geometry.area)
    return shared > 0.75 * (polygon.area + unit.geometry.area - shared)


def _redraw_zones(job: Job, features: Sequence[Feature]) -> dict[str, str]:
    files = {}
    for layer in job.catalogue.layers:
        if "by-unit" in layer.files and layer.code:
            table = {tuple(row["path"]): row["zones"] for row in job.catalogue.features(layer, "by-unit")}
            depth = len(next(iter(table)))
            zoned = [
                {"zones": zones, "geometry": feature["geometry"]}
                for feature in features
                if feature["country"] in layer.countries and (zones := table.get(tuple(feature["redraws"][:depth])))
            ]
            if zoned:
                files[layer.code] = f"{layer.code}.json.gz"
                write_features(job.folder / files[layer.code], dissolve_zones(zoned))
                job.tell(
                    f"The zones of {layer.code} now follow {len(zoned)} of these units",
                    f"Las zonas de {layer.code} siguen ahora a {len(zoned)} de estas unidades",
                )
    return files
