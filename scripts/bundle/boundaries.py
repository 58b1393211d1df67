"""Administrative units without slivers or overlaps, the coverage around them, and land for base maps."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from hazardmap.layers.features import Feature
from hazardmap.layers.geometry import DEGREE_KM, area_km2, areas_of, without_holes
from scripts.bundle.sources import ISO3, BuildError, outlines, table, unit_shapes

DEPTHS = {"AR": 2, "BO": 3, "CR": 3, "SV": 2}
PRECISION = 1e-6
SLIVER_KM = 1.1  # gaps narrower than this between units are drawing errors; wider ones are lakes and salt flats
FRINGE_KM = 1.0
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


def build_units() -> dict[str, list[Feature]]:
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
        whole = _close_slits([shapely.union_all(group) for group in parts.values()])
        merged = [areas_of(shapely.difference(shape, abroad)) for shape in whole]
        cleaned = shapely.coverage_clean(shapely.set_precision(merged, PRECISION), gap_width=SLIVER_KM / DEGREE_KM)
        if lost := [path for path, shape in zip(parts, cleaned, strict=True) if shape.is_empty]:
            raise BuildError(f"units lost in cleaning: {lost}")
        units[country] = [
            {"country": country, "path": list(path), "geometry": shape}
            for path, shape in sorted(zip(parts, cleaned, strict=True))
        ]
    return units


def build_coverage(units: dict[str, list[Feature]]) -> list[Feature]:
    """The units, the land and lakes that they miss, and a fringe for beaches, piers and the drawing's error."""
    fringe = FRINGE_KM / DEGREE_KM
    coverage = []
    for country, iso3 in ISO3.items():
        drawn = shapely.union_all([unit["geometry"] for unit in units[country]])
        land = shapely.intersection(outlines("coast")[iso3].buffer(fringe, quad_segs=2), outlines("borders")[iso3])
        # The coastline runs across the mouth of the Río de la Plata, which is no ground to build on.
        offshore = shapely.get_parts(shapely.difference(land, drawn.buffer(3 * fringe, quad_segs=2)))
        land = shapely.difference(land, shapely.union_all(offshore[area_km2(offshore) > ESTUARY_KM2]))
        whole = shapely.union(drawn.buffer(fringe, quad_segs=2), land)
        filled = without_holes(areas_of(whole))
        abroad = shapely.union_all([outlines("borders")[other] for other in ISO3.values() if other != iso3])
        area = areas_of(shapely.difference(shapely.simplify(filled, fringe / 5), abroad))
        coverage.append({"country": country, "geometry": shapely.set_precision(area, PRECISION)})
    return coverage


def build_land() -> list[Feature]:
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
