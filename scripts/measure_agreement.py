"""Measure the bundled layers against reference data: `python -m scripts.measure_agreement`.

The data are in the folder that HAZARDMAP_REFERENCE names, and are for checking only: Who's On First's boundaries, the
zones and soil classes of Costa Rica's accelerograph stations, a 30″ DEM, and GEM's site model of El Salvador.
"""

from __future__ import annotations

import os
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely

import hazardmap
from hazardmap.api import snapshot_of
from hazardmap.layers.geometry import areas_of
from hazardmap.layers.places import name_key
from hazardmap.layers.points import Points
from hazardmap.layers.segments import NearestIndex
from hazardmap.layers.units import Unit
from hazardmap.reading.vectors import read_vector
from scripts.bundle.cuts import ZoneLine, read_lines
from scripts.bundle.sources import table

WELL_INSIDE_KM = 4
CODES = {"AR": "ar-cirsoc103", "CR": "cr-cscr2010"}


@dataclass
class Agreement:
    """Counts of random points in the reference's units."""

    points: int
    lower: Counter[str]  # those that we give too low a zone, by the reference's unit and ours
    unanswered: Counter[str]
    same_zones: int  # those with no candidate that the unit lacks
    same_unit: int


@dataclass
class StationAgreement:
    """Counts of stations."""

    stations: int
    zone_among_candidates: int
    soil_among_candidates: int
    same_soil: int
    too_stiff: int


def _our_path(name: str, region: str, polygon: Any, units: list[Any]) -> tuple[str, ...]:
    """Our unit of the same name and province; where the spelling differs, the one that covers most of the polygon."""
    named = [unit for unit in units if tuple(map(name_key, unit.path)) == (name_key(region), name_key(name))]
    near = named or [unit for unit in units if shapely.intersects(unit.geometry.envelope, polygon.envelope)]
    return tuple(max(near, key=lambda unit: shapely.intersection(unit.geometry, polygon).area).path) if near else ()


def _zone_by_lines(lon: float, lat: float, lines: list[ZoneLine]) -> str:
    """The zone of a point in an Argentine department that these lines cut."""
    point = shapely.Point(lon, lat)
    return max([min(line.right for line in lines), *(line.left for line in lines if line.has_on_its_left(point))])


def _nearest_district(lon: float, lat: float, canton: tuple[str, ...], districts: list[Unit]) -> str:
    """The reference has no districts, so a point that we draw outside its canton takes our nearest one in it."""
    own = [district for district in districts if district.path[:2] == canton]
    return min(own, key=lambda district: district.geometry.distance(shapely.Point(lon, lat))).path[-1]


def measure(reference: Path, country: str, count: int, inside_km: float = WELL_INSIDE_KM) -> Agreement:
    """Compare our zones at about `count` random points with those that the code gives the reference's units.

    In a split unit the right zone is that of the point's side of the line, or of its settled district.
    In any other district it is the canton's highest.
    """
    with tempfile.TemporaryDirectory() as home:
        atlas = hazardmap.Atlas(home)
    catalogue, zones = snapshot_of(atlas).catalogue, snapshot_of(atlas).codes[CODES[country]].zones
    by_unit = {
        tuple(row["path"]): row["zones"]
        for row in catalogue.features(catalogue.select("zones", country, CODES[country])[0], "by-unit")
    }
    boundaries = catalogue.units(catalogue.select("boundaries", country)[0])
    units, smallest = boundaries.level(2), boundaries.units
    counties = read_vector(reference / f"wof-{country.lower()}.gpkg", layer="county")
    polygons = [areas_of(shape) for shape in counties.geometries]
    paths = [
        _our_path(str(name), str(region), polygon, units)
        for name, region, polygon in zip(counties.columns["name"], counties.columns["region"], polygons, strict=True)
    ]

    west, south, east, north = shapely.total_bounds(polygons)
    random = np.random.default_rng(0)
    draws = int(count * (east - west) * (north - south) / shapely.area(polygons).sum())
    lon, lat = (
        random.uniform(west, east, draws),
        np.degrees(np.arcsin(random.uniform(np.sin(np.radians(south)), np.sin(np.radians(north)), draws))),
    )
    rows, county = shapely.STRtree(polygons).query(shapely.points(lon, lat), "within")
    deep = NearestIndex(polygons).nearest(Points(lon[rows], lat[rows]))[1] > inside_km
    frame = atlas.lookup_many(lat=lat[rows[deep]], lon=lon[rows[deep]])

    lines = [line.extended() for line in read_lines(list(by_unit))] if country == "AR" else []
    lines_in = {path: [line for line in lines if path in line.departments] for path in paths}
    settled = {
        (name_key(row["canton"]), name_key(row["district"])): row["zone"]
        for row in table("code-tables/cr-zones-by-district.csv")
    }

    result = Agreement(0, Counter(), Counter(), 0, 0)
    for number, ours in zip(county[deep], frame.itertuples(), strict=True):
        path, name = paths[number], f"{counties.columns['name'][number]} ({counties.columns['region'][number]})"
        result.points += 1
        if pd.isna(ours.zone) or not path:
            result.unanswered[name] += 1
            continue
        right = max(by_unit[path], key=zones.index)
        if lines_in[path]:
            right = _zone_by_lines(ours.lon, ours.lat, lines_in[path])
        elif len(by_unit[path]) > 1:
            district = ours.admin3 if ours.admin2 == path[1] else _nearest_district(ours.lon, ours.lat, path, smallest)
            right = settled.get((name_key(path[1]), name_key(str(district))), right)
        result.same_unit += (ours.admin1, ours.admin2) == path
        result.same_zones += set(ours.zone_candidates.split("|")) <= set(by_unit[path])
        if zones.index(ours.zone) < zones.index(right):
            result.lower[f"{name} taken for {ours.admin2} ({ours.admin1})"] += 1
    return result


def measure_stations(reference: Path, atlas: hazardmap.Atlas) -> StationAgreement:
    """Compare lookups with the zones and soil classes of Costa Rica's accelerograph stations."""
    result = StationAgreement(0, 0, 0, 0, 0)
    for station in pd.read_csv(reference / "cr-stations.csv").itertuples():
        site = {"lat": station.lat, "lon": station.lon}
        answer = atlas.lookup(**site)
        values = answer.codes[0].values
        result.stations += 1
        result.zone_among_candidates += station.zone in values["zone"].candidates
        result.soil_among_candidates += station.soil in values["soil_class"].candidates
        # The class of the mapped Vs30 itself, without its range.
        central = atlas.lookup(**site, vs30=answer.vs30.value).codes[0].values["soil_class"].value
        result.same_soil += central == station.soil
        result.too_stiff += central < station.soil
    return result


def measure_site_model(reference: Path, atlas: hazardmap.Atlas) -> tuple[float, float, float]:
    """Our ln Vs30 against that of GEM's site model of El Salvador: the correlation, the mean error and its sigma."""
    model = pd.read_csv(reference / "sv-vs30-site-model.csv")
    ours = atlas.lookup_many(lat=model.lat.to_numpy(), lon=model.lon.to_numpy()).vs30.to_numpy(float)
    covered = np.isfinite(ours)
    ln_ours, ln_theirs = np.log(ours[covered]), np.log(model.vs30.to_numpy()[covered])
    return np.corrcoef(ln_ours, ln_theirs)[0, 1], np.mean(ln_ours - ln_theirs), np.std(ln_ours - ln_theirs)


def _print_soil(title: str, reference: Path, atlas: hazardmap.Atlas) -> None:
    correlation, mean, sigma = measure_site_model(reference, atlas)
    print(f"{title}: {measure_stations(reference, atlas)}")
    print(f"  against the site model: correlation {correlation:.2f}, mean {mean:.2f}, sigma {sigma:.2f} in ln Vs30")


def main() -> None:
    reference = Path(os.environ["HAZARDMAP_REFERENCE"])
    with tempfile.TemporaryDirectory() as home:
        _print_soil("Bundled Vs30", reference, hazardmap.Atlas(home))
        hazardmap.Atlas(home).add_layer("dem", reference / "central-america-dem.tif")
        _print_soil("30″ DEM", reference, hazardmap.Atlas(home))
    for country in CODES:
        for inside_km in (WELL_INSIDE_KM, 0):
            found = measure(reference, country, 300_000, inside_km)
            print(
                f"{country}, more than {inside_km} km inside: {found.points} points; "
                f"lower zone {1000 * found.lower.total() / found.points:.2f} in 1,000; "
                f"same zones {found.same_zones / found.points:.2%}; same unit {found.same_unit / found.points:.2%}; "
                f"no answer {found.unanswered.total()}"
            )
            if inside_km:
                print(*(f"  {count:5} {name}" for name, count in found.lower.most_common()), sep="\n")
                print(*(f"  {count:5} no answer in {name}" for name, count in found.unanswered.most_common()), sep="\n")


if __name__ == "__main__":
    main()
