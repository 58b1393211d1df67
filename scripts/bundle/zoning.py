"""The codes' zone tables, drawn on the units."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np
import shapely

from hazardmap.layers.features import Feature
from hazardmap.layers.geometry import areas_of
from hazardmap.layers.places import name_key
from scripts.bundle.sources import BuildError, table

UnitPath = tuple[str, ...]  # from the province down


def table_key(name: str) -> str:
    """A name without the differences of spelling that the tables have: accents, spaces, "1º" for "1"."""
    return "*" if name == "*" else re.sub(r"\b1o?\b", "1", name_key(name)).replace(" ", "")


def zones_by_unit(
    country: str, rows: Iterable[tuple[str, str, str]], units: list[Feature]
) -> dict[UnitPath, list[str]]:
    """Match rows of (province, unit, zone) to the second-level units. Every row and every unit must be matched."""
    paths = sorted({tuple(unit["path"][:2]) for unit in units})
    aliases = [row for row in table("zone-aliases.csv") if row["country"] == country]
    found: dict[UnitPath, set[str]] = {path: set() for path in paths}
    unmatched = []
    for province, name, zone in rows:
        targets = {(table_key(province), table_key(name))}
        for alias in aliases:
            table_province, _, table_name = alias["in_table"].rpartition("/")
            if (table_key(table_province or alias["level1"]), table_key(table_name)) == (
                table_key(province),
                table_key(name),
            ):
                targets.add((table_key(alias["level1"]), table_key(alias["unit"])))
        matches = [
            path for path in paths if {(table_key(path[0]), table_key(path[1])), (table_key(path[0]), "*")} & targets
        ]
        for path in matches:
            found[path].add(zone)
        if not matches:
            unmatched.append((province, name))
    unzoned = [path for path, zones in found.items() if not zones]
    if unmatched or unzoned:
        raise BuildError(f"{country}: rows with no unit: {unmatched}; units with no zone: {unzoned}")
    return {path: sorted(zones) for path, zones in found.items()}


def argentina(units: list[Feature]) -> dict[UnitPath, list[str]]:
    rows = table("code-tables/ar-zones-by-department.csv")
    return zones_by_unit("AR", ((row["province"], row["department"], row["zone"]) for row in rows), units)


def costa_rica(units: list[Feature]) -> dict[UnitPath, list[str]]:
    rows = table("code-tables/cr-zones-by-canton.csv")
    return zones_by_unit(
        "CR", ((row["province"], row["canton"], zone) for row in rows for zone in row["zones"].split("|")), units
    )


def el_salvador(coverage: shapely.Geometry) -> list[Feature]:
    """Zone 1 south of the straight line through its two known ends, zone 2 north of it."""
    west, east = (np.array([float(row["lon"]), float(row["lat"])]) for row in table("sv-zone-line.csv"))
    start, end = west - (east - west), east + (east - west)
    south = shapely.Polygon([start, end, end - (0, 5), start - (0, 5)])
    return [
        {"zones": ["1"], "geometry": areas_of(shapely.intersection(coverage, south))},
        {"zones": ["2"], "geometry": areas_of(shapely.difference(coverage, south))},
    ]
