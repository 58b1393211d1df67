"""Installs towns by name: from a table, a vector file, or GeoNames' export."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from hazardmap import limits
from hazardmap.ingest.importers import containers
from hazardmap.ingest.importers.grids import system_of
from hazardmap.ingest.importers.job import Job
from hazardmap.ingest.importers.point_tables import bind_coordinates, has_coordinates, signed
from hazardmap.ingest.importers.shapes import read_features_of
from hazardmap.layers.features import Feature, write_features
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.place_names import name_key
from hazardmap.layers.place_table import place_columns
from hazardmap.layers.points import Points
from hazardmap.location.systems import Projection, is_projected, project
from hazardmap.numerals import readings
from hazardmap.reading.cells import is_blank, text_of
from hazardmap.reading.columns import Binding, match_columns
from hazardmap.reading.coordinate_roles import COORDINATE_ROLES, angle_in
from hazardmap.reading.decoding import encoding_of
from hazardmap.reading.roles import Role
from hazardmap.reading.tables import HeaderRule, open_table
from hazardmap.text import Text, listed, one_line
from hazardmap.values import Array

FILE = "places.json.gz"
GEONAMES_COLUMNS = 19
_GONE = ("PPLH", "PPLQ", "PPLW", "PPLCH")  # GeoNames' codes for places that are no more
SAME_RECORD_DEGREES = 0.02
_NOT_THE_TOWN = [
    "id|cod\\w*|code|tipo|type|categoria|prov\\w*|dep\\w*|dpto|partido|pais|country|canton|distrito|municipio|censal"
]
NAME = Role(
    "name",
    Text("name", "nombre"),
    ["localidad", "poblado", "pueblo", "comunidad", "paraje", "caserio", "barrio", "ciudad", "lugar", "town", "place"],
    best=["^(?:nombre|name|toponimo)$"],
    weak=["nombre", "name", "nam", "fna", "nom", "city", "village", "locality"],
    against=_NOT_THE_TOWN,
    accepts=lambda cell: not readings(cell),
    option="--name-column",
)
POPULATION = Role(
    "population",
    Text("population", "población"),
    ["poblacion", "population", "habitantes"],
    ["pop", "pob"],
    bounds=(0, 5e7),
)


@dataclass
class _Towns:
    names: list[str]
    lon: Array  # NaN where a row has no position
    lat: Array
    populations: list[int]
    minor: bool = False


def import_layer(job: Job) -> LayerInfo:
    containers.unpack(job)
    if containers.is_vector(job):
        towns = _from_features(job)
    else:
        containers.check_is_table(job)
        towns = _from_geonames(job) or _from_table(job)
    named = np.array([bool(name_key(name)) for name in towns.names], dtype=bool)
    usable = np.flatnonzero(named & (np.abs(towns.lat) <= 90) & (np.abs(towns.lon) <= 180))
    if not len(usable):
        raise job.refuse("no row has a name and coordinates.", "ninguna fila tiene nombre y coordenadas.")
    features = _without_repeats(list(_placed(job, towns, usable)))
    points = Points(towns.lon[usable], towns.lat[usable])
    if not features:
        raise job.outside(points.bounds)
    outside = usable[job.catalogue.coverage()[1].find(points) < 0]
    for rows, en, es in (
        (np.setdiff1d(np.arange(len(named)), usable), "no name or no coordinates", "sin nombre o sin coordenadas"),
        (outside, "outside the coverage", "fuera de la cobertura"),
    ):
        if len(rows):
            names = listed((towns.names[row] or "?" for row in rows[:6].tolist()), most=5)
            job.warn(
                f"Places left out ({en}): {len(rows)}: {names}.", f"Lugares omitidos ({es}): {len(rows)}: {names}."
            )
    write_features(job.folder / FILE, [place_columns(features, minor=towns.minor)])
    job.tell(
        f"{len(features)} places, each in the unit that its position lies in. They add to the bundled places",
        f"{len(features)} lugares, cada uno en la unidad donde cae su posición. Se suman a los lugares incluidos",
    )
    bounds = Points([row["lon"] for row in features], [row["lat"] for row in features]).bounds
    return job.layer({row["country"] for row in features}, bounds, {"data": FILE})


def _placed(job: Job, towns: _Towns, rows: Array) -> Iterator[Feature]:
    areas, index = job.catalogue.coverage()
    area_numbers = index.find(Points(towns.lon[rows], towns.lat[rows]))
    for number, area in enumerate(areas):
        inside = rows[area_numbers == number]
        if not len(inside):
            continue
        layer = job.catalogue.bundled_units(area["country"])
        found = layer.find_or_nearest(Points(towns.lon[inside], towns.lat[inside]))[0] if layer else inside
        for row, position in zip(inside.tolist(), found.tolist(), strict=True):
            unit = layer.units[position] if layer else None
            yield {
                "key": name_key(towns.names[row]),
                "name": towns.names[row],
                "country": area["country"],
                "admin": unit.path if unit else (),
                "municipality": (unit and unit.municipality) or "",
                "lat": round(float(towns.lat[row]), 6),
                "lon": round(float(towns.lon[row]), 6),
                "population": towns.populations[row],
            }


def _without_repeats(features: list[Feature]) -> list[Feature]:
    """Gazetteers list many a town twice, a few hundred metres apart. The record with more people stays."""
    kept: dict[tuple[str, tuple[str, ...]], list[Feature]] = {}
    for town in sorted(features, key=lambda town: -town["population"]):
        namesakes = kept.setdefault((town["key"], town["admin"][:1]), [])
        apart = (max(abs(town["lat"] - other["lat"]), abs(town["lon"] - other["lon"])) for other in namesakes)
        if all(degrees >= SAME_RECORD_DEGREES for degrees in apart):
            namesakes.append(town)
    return [town for namesakes in kept.values() for town in namesakes]


def _name(cell: Any) -> str:
    return "" if is_blank(cell) else " ".join(one_line(text_of(cell)).split())[:120]


def _population(cell: Any) -> int:
    """0 where it is not known. People come in whole numbers, so 1.500 has a thousands mark."""
    return int(next((count for count in reversed(readings(cell)) if 0 <= count <= 5e7), 0))


def _from_geonames(job: Job) -> _Towns | None:
    """The populated places of a GeoNames export; None for any other file."""
    with job.path.open(encoding=encoding_of(job.path), errors="replace") as file:
        first = file.readline(limits.LINE_LENGTH.most).lstrip("\ufeff").split("\t")
        if len(first) != GEONAMES_COLUMNS or not first[0].isdecimal():
            return None
        file.seek(0)
        rows = []
        for number, line in enumerate(iter(lambda: file.readline(limits.LINE_LENGTH.most), ""), start=1):
            cells = line.split("\t")
            if len(cells) != GEONAMES_COLUMNS and line.strip():
                raise job.refuse(
                    f"line {number} has {len(cells)} of GeoNames' {GEONAMES_COLUMNS} columns.",
                    f"la línea {number} tiene {len(cells)} de las {GEONAMES_COLUMNS} columnas de GeoNames.",
                )
            if line.strip() and cells[6] == "P" and cells[7] not in _GONE and cells[8] in job.catalogue.countries:
                rows.append((_name(cells[1]), angle_in(cells[5], "lon"), angle_in(cells[4], "lat"), cells[14]))
                limits.FEATURES.check(len(rows))
    job.tell("GeoNames: only its populated places are read", "GeoNames: solo se leen sus lugares poblados")
    lon, lat = (np.array([row[axis] for row in rows], dtype=float) for axis in (1, 2))
    return _Towns([row[0] for row in rows], lon, lat, [_population(row[3]) for row in rows], minor=True)


def _bind_names(job: Job, header: Sequence[Any], rows: Sequence[Sequence[Any]], taken: Sequence[int] = ()) -> Binding:
    chosen = job.settings.name_column or job.settings.column
    binding = match_columns(
        header, [NAME, POPULATION], rows, chosen={"name": chosen} if chosen else {}, skipped=taken, file=job.path.name
    )
    if "population" in binding.problems:
        binding.drop("population", warn=False)
    if "name" not in binding.checked():
        valid = listed(map(text_of, header))
        raise job.refuse(
            f"say which column has the places' names with --name-column. Valid: {valid}.",
            f"indique con --name-column qué columna tiene los nombres de los lugares. Válido: {valid}.",
        )
    job.read_columns(binding.used())
    return binding


def _from_features(job: Job) -> _Towns:
    vector = read_features_of(job, "Point")
    rows = list(zip(*vector.columns.values(), strict=True))
    binding = _bind_names(job, list(vector.columns), vector.sample())
    points = shapely.point_on_surface(shapely.make_valid(vector.geometries))
    return _Towns(
        [_name(binding.cell(row, "name")) for row in rows],
        shapely.get_x(points),
        shapely.get_y(points),
        [_population(binding.cell(row, "population")) for row in rows],
    )


def _from_table(job: Job) -> _Towns:
    description = Text("a name, a latitude and a longitude", "un nombre, una latitud y una longitud")
    rule = HeaderRule(has_coordinates, description, job.settings.layer, roles=(*COORDINATE_ROLES, NAME))
    with open_table(job.path, rule) as table:
        axes = bind_coordinates(job, table)
        binding = _bind_names(job, table.header, table.sample(), [axis.position for axis in axes])
        positions = [axes[0].position, axes[1].position, binding["name"].position]
        rows = [
            (*(row[at] for at in positions), binding.cell(row, "population"))
            for _, row in table.fitted_rows(limits.FEATURES)
        ]
    crs = job.settings.crs
    if crs and is_projected(crs):
        x, y = (np.array([(readings(row[at]) or [math.nan])[-1] * axes[at].factor for row in rows]) for at in (0, 1))
        lon, lat = project(crs, x, y)
        if np.isnan(lon).all() and axes[0].role.name == "x":  # Argentine surveyors write X for the northing
            lon, lat = project(crs, y, x)
        job.tell(f"System: {one_line(crs)}", f"Sistema: {one_line(crs)}")
    else:
        x, y = (
            signed(axes[at], np.array([angle_in(row[at], axis) for row in rows], dtype=float))
            for at, axis in enumerate(("lon", "lat"))
        )
        known = np.isfinite(x + y)
        lon, lat = x, y
        if known.any():
            system = system_of(job, None, np.median(x[known], keepdims=True), np.median(y[known], keepdims=True))
            lon, lat = Projection.of(system.to_wkt()).to_degrees(x, y)
    return _Towns([_name(row[2]) for row in rows], lon, lat, [_population(row[3]) for row in rows])
