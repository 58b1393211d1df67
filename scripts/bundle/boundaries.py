"""Administrative units without slivers or overlaps, the coverage around them, and land for base maps."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from hazardmap.layers.features import Feature
from hazardmap.layers.geometry import DEGREE_KM, area_km2, areas_of, outline_at_km, without_holes
from hazardmap.layers.places import name_key
from scripts.bundle.sources import ISO3, BuildError, outlines, table, unit_shapes

DEPTHS = {"AR": 2, "BO": 3, "CR": 3, "SV": 2}
PRECISION = 1e-6
SLIVER_KM = 1.1  # gaps narrower than this between units are drawing errors; wider ones are lakes and salt flats
BORDER_FRINGE_KM = 1.0  # for the drawing's error
SEA_FRINGE_KM = 2.0  # also for piers, reclaimed land and the islets that the coastline leaves out
SMALL_HOLE_KM2 = 20
# The source draws Sonzacate, which it calls Sonsonate, west of the town: the district is stretched to hold its seat.
STRAY_SEATS = {("Sonsonate", "Sonzacate"): (-89.7147, 13.7342)}
ESTUARY_KM2 = 12_000


def _path(row: dict[str, str]) -> tuple[str, ...]:
    return tuple(name for name in (row["level1"], row["level2"], row["name"]) if name)


def _missing_unit(row: dict[str, str], drawn: Any) -> Any:
    """The land around a seed point that no unit covers, cut off from the slivers that lead away from it."""
    seed = shapely.Point(float(row["lon"]), float(row["lat"]))
    gap = shapely.difference(shapely.intersection(outlines("coast")[ISO3[row["country"]]], seed.buffer(0.6)), drawn)
    whole_canton = "whole canton" in row["note"]
    neck = (0.4 if whole_canton else 0.05) / DEGREE_KM
    cores = shapely.get_parts(gap.buffer(-neck))
    core = cores[shapely.distance(cores, seed).argmin()]
    if core.distance(seed) > 0.005:
        raise BuildError(f"no gap at the seed of {_path(row)}")
    pieces = shapely.get_parts(areas_of(shapely.intersection(core.buffer(2 * neck, join_style="mitre"), gap)))
    return max(pieces, key=lambda piece: piece.area)


def _close_slits(shapes: list[Any]) -> list[Any]:
    """Give each sliver that opens onto the border or the coast to the unit that it runs along."""
    drawn, width = shapely.union_all(shapes), SLIVER_KM / DEGREE_KM
    closed = drawn.buffer(width / 2, join_style="mitre").buffer(-width / 2, join_style="mitre")
    tree, shapes = shapely.STRtree(shapes), list(shapes)
    for slit in shapely.get_parts(areas_of(shapely.difference(closed, drawn))):
        beside = tree.query(slit.buffer(PRECISION), "intersects")
        if slit.length > 3 * width and slit.area > 1e-9 and len(beside) > 1:
            shared = shapely.area(shapely.intersection(tree.geometries[beside], slit.buffer(20 * PRECISION)))
            shapes[beside[shared.argmax()]] = areas_of(shapely.union(shapes[beside[shared.argmax()]], slit))
    return shapes


def _take_in_seats(shapes: dict[tuple[str, ...], Any]) -> dict[tuple[str, ...], Any]:
    for path, seat in STRAY_SEATS.items():
        if path in shapes:
            town = shapely.Point(seat).buffer(0.6 / DEGREE_KM, quad_segs=2)
            bridge = shapely.union(town, shapely.intersection(shapes[path], town.buffer(1.5 / DEGREE_KM))).convex_hull
            shapes = {
                other: shapely.union(shape, bridge) if other == path else areas_of(shapely.difference(shape, bridge))
                for other, shape in shapes.items()
            }
    return shapes


def _add_municipalities(districts: list[Feature]) -> None:
    """Give El Salvador's former municipalities the municipality of 2024 that they are districts of."""
    rows = table("code-tables/sv-districts-2024.csv")
    names = {(name_key(row["department"]), name_key(row["district"])): row["municipality_2024"] for row in rows}
    keys = [(name_key(unit["path"][0]), name_key(unit["path"][1])) for unit in districts]
    if unmatched := set(keys) ^ set(names):
        raise BuildError(f"districts with no municipality, or rows with no district: {sorted(unmatched)}")
    for unit, key in zip(districts, keys, strict=True):
        unit["municipality"] = names[key]


def build_units() -> dict[str, list[Feature]]:
    """Each country's smallest units, as features that fit together exactly."""
    rows = table("units.csv")
    shapes = unit_shapes({row["shape_id"][:9] for row in rows})
    if orphans := set(shapes) ^ {row["shape_id"] for row in rows}:
        raise BuildError(f"units without a parent, or rows without a unit: {sorted(orphans)}")
    units = {}
    for country, depth in DEPTHS.items():
        parts: dict[tuple[str, ...], list[Any]] = {}
        for row in rows:
            if row["country"] == country:
                if len(_path(row)) != depth:
                    raise BuildError(f"a unit lacks a parent or a name: {row}")
                parts.setdefault(_path(row), []).append(shapes[row["shape_id"]])
        drawn = shapely.union_all([shape for group in parts.values() for shape in group])
        for row in table("missing-units.csv"):
            if row["country"] == country:
                parts[_path(row)] = [_missing_unit(row, drawn)]
        # Where two covered countries meet, OpenStreetMap's finer border decides which code applies.
        abroad = shapely.union_all([outlines("borders")[iso3] for other, iso3 in ISO3.items() if other != country])
        joined = _take_in_seats({path: shapely.union_all(group) for path, group in parts.items()})
        whole = _close_slits(list(joined.values()))
        merged = [areas_of(shapely.difference(shape, abroad)) for shape in whole]
        cleaned = shapely.coverage_clean(shapely.set_precision(merged, PRECISION), gap_width=SLIVER_KM / DEGREE_KM)
        if lost := [path for path, shape in zip(parts, cleaned, strict=True) if shape.is_empty]:
            raise BuildError(f"units lost in cleaning: {lost}")
        # A shape keeps the precision that it was set to, and would round whatever is later cut from it.
        cleaned = shapely.from_wkb(shapely.to_wkb(cleaned))
        units[country] = [
            {"country": country, "path": list(path), "geometry": shape}
            for path, shape in sorted(zip(parts, cleaned, strict=True))
        ]
    _add_municipalities(units["SV"])
    return units


def _inshore_waters(country: str, ground: Any) -> Any:
    """The country's own waters next to its ground, and around the small islands that the coastline leaves out."""
    islands = [
        shapely.build_area(outline_at_km(shapely.Point(float(row["lon"]), float(row["lat"])), float(row["radius_km"])))
        for row in table("islands.csv")
        if row["country"] == country
    ]
    # A degree of longitude is shorter than one of latitude, by half in Tierra del Fuego.
    fringe = SEA_FRINGE_KM / DEGREE_KM
    middle = ground.centroid.x
    flat = shapely.transform(
        shapely.segmentize(ground, 0.05), lambda x, y: ((x - middle) * np.cos(np.radians(y)), y), interleaved=False
    )
    near = shapely.transform(
        flat.buffer(fringe, quad_segs=3), lambda x, y: (x / np.cos(np.radians(y)) + middle, y), interleaved=False
    )
    return shapely.intersection(shapely.union_all([areas_of(near), *islands]), outlines("borders")[ISO3[country]])


def _without_small_holes(area: Any) -> Any:
    parts = [
        shapely.Polygon(part.exterior, [h for h in part.interiors if area_km2(shapely.Polygon(h)) > SMALL_HOLE_KM2])
        for part in shapely.get_parts(areas_of(area))
    ]
    return shapely.union_all(parts)


def build_coverage(units: dict[str, list[Feature]]) -> list[Feature]:
    """The units, the land and lakes that they miss, and a fringe for beaches, piers and the drawing's error."""
    fringe = BORDER_FRINGE_KM / DEGREE_KM
    coverage = []
    for country, iso3 in ISO3.items():
        drawn = shapely.union_all([unit["geometry"] for unit in units[country]])
        land = shapely.intersection(outlines("coast")[iso3].buffer(fringe, quad_segs=2), outlines("borders")[iso3])
        # The coastline runs across the mouth of the Río de la Plata, which is no ground to build on.
        offshore = shapely.get_parts(shapely.difference(land, drawn.buffer(3 * fringe, quad_segs=2)))
        land = shapely.difference(land, shapely.union_all(offshore[area_km2(offshore) > ESTUARY_KM2]))
        whole = shapely.union(drawn.buffer(fringe, quad_segs=2), land)
        ground = shapely.union(drawn, shapely.intersection(outlines("coast")[iso3], land))
        waters = _inshore_waters(country, shapely.simplify(areas_of(ground), fringe / 10))
        filled = _without_small_holes(shapely.union(without_holes(areas_of(whole)), waters))
        abroad = shapely.union_all([outlines("borders")[other] for other in ISO3.values() if other != iso3])
        area = areas_of(shapely.difference(shapely.simplify(filled, fringe / 5), abroad))
        coverage.append({"country": country, "geometry": shapely.set_precision(area, PRECISION)})
    return coverage


def build_land() -> list[Feature]:
    """The countries and their neighbours, simplified for the background of maps."""
    names = {row["iso3"]: row for row in table("neighbours.csv")}
    features = []
    for iso3, land in sorted(outlines("land").items()):
        land = areas_of(shapely.intersection(land, shapely.box(-100, -57, -33, 22)))
        small_scale = land.centroid.x > -77
        tolerance = 0.008 if small_scale else 0.002
        parts = shapely.get_parts(land)
        least = 60 * tolerance**2
        parts = [
            shapely.Polygon(part.exterior, [lake for lake in part.interiors if shapely.Polygon(lake).area > 5 * least])
            for part in parts[shapely.area(parts) > least]
        ]
        parts = shapely.simplify(parts, tolerance)
        row = names.get(iso3, {})
        geometry = shapely.set_precision(areas_of(shapely.multipolygons(np.array(parts))), 1e-4)
        features.append({"en": row.get("en", ""), "es": row.get("es", ""), "covered": not row, "geometry": geometry})
    return features
