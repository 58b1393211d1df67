"""Measure the bundled zones against finer boundaries: `python -m scripts.measure_agreement`.

The boundaries are Who's On First's, in the folder that HAZARDMAP_REFERENCE names. They are for checking only.
"""

from __future__ import annotations

import os
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely

import hazardmap
from hazardmap.api import snapshot_of
from hazardmap.layers.geometry import areas_of
from hazardmap.layers.places import name_key
from hazardmap.layers.points import Points
from hazardmap.layers.segments import NearestIndex
from hazardmap.reading.vectors import read_vector

WELL_INSIDE_KM = 4
CODES = {"AR": "ar-cirsoc103", "CR": "cr-cscr2010"}


@dataclass
class Agreement:
    points: int
    lower: Counter[str]  # by the reference's unit and ours
    unanswered: Counter[str]
    same_zones: int
    same_unit: int


def _our_path(name: str, region: str, polygon: Any, units: list[Any]) -> tuple[str, ...]:
    """Our unit of the same name and province; where the spelling differs, the one that covers most of the polygon."""
    named = [unit for unit in units if tuple(map(name_key, unit.path)) == (name_key(region), name_key(name))]
    near = named or [unit for unit in units if shapely.intersects(unit.geometry.envelope, polygon.envelope)]
    return tuple(max(near, key=lambda unit: shapely.intersection(unit.geometry, polygon).area).path) if near else ()


def measure(reference: Path, country: str, count: int, inside_km: float = WELL_INSIDE_KM) -> Agreement:
    with tempfile.TemporaryDirectory() as home:
        atlas = hazardmap.Atlas(home)
    catalogue, zones = snapshot_of(atlas).catalogue, snapshot_of(atlas).codes[CODES[country]].zones
    table = {
        tuple(row["path"]): row["zones"]
        for row in catalogue.features(catalogue.select("zones", country, CODES[country])[0], "by-unit")
    }
    units = catalogue.units(catalogue.select("boundaries", country)[0]).level(2)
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

    result = Agreement(0, Counter(), Counter(), 0, 0)
    for number, zone, candidates, province, unit in zip(
        county[deep], frame.zone, frame.zone_candidates, frame.admin1, frame.admin2, strict=True
    ):
        path, name = paths[number], f"{counties.columns['name'][number]} ({counties.columns['region'][number]})"
        result.points += 1
        if zone is None or not path:
            result.unanswered[name] += 1
            continue
        result.same_unit += (province, unit) == path
        result.same_zones += set(candidates.split("|")) == set(table[path])
        if zones.index(zone) < max(map(zones.index, table[path])):
            result.lower[f"{name} taken for {unit} ({province})"] += 1
    return result


def main() -> None:
    for country in CODES:
        for inside_km in (WELL_INSIDE_KM, 0):
            found = measure(Path(os.environ["HAZARDMAP_REFERENCE"]), country, 300_000, inside_km)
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
