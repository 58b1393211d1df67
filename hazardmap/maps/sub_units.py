"""The units into which an area divides: the rows of its table, the pages of its atlas, the lines on its sheet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import shapely

from hazardmap.assess.snapshot import Snapshot
from hazardmap.layers.geometry import areas_of
from hazardmap.layers.places import name_key
from hazardmap.layers.units import Unit
from hazardmap.maps.area import Area, area_of
from hazardmap.maps.levels import Level, bad_level, deepest_level, level_named, municipality_of, units_at, units_of

MOST_SUB_UNITS_OF_A_BOX = 60


def sub_units(snapshot: Snapshot, area: Area, by: str | None = None) -> list[Area]:
    """The area's units at the next level down, unless `by` names another level; or else the area alone."""
    deepest = deepest_level(snapshot, area.country)
    level = level_named(area.country, by) if by else None
    depth_of_area = len(area.path or ()) - area.of_2024
    if by and (level is None or not depth_of_area < level.depth <= deepest):
        raise bad_level("--by", by, [area.country])
    if area.features and not by:
        return [piece for _, piece in _clipped(area, area.features, least_share=0.0)]
    if area.path is not None:
        children = _children(snapshot, area, level or Level(depth_of_area + 1))
        return sorted(children, key=lambda child: name_key(child.name)) or [area]
    for each in [level] if level else map(Level, range(deepest, 0, -1)):
        pieces = _clipped(area, units_of(snapshot, area.country, each), least_share=0.002)
        if level or len(pieces) <= MOST_SUB_UNITS_OF_A_BOX:
            named = [replace(piece, municipality=municipality_of(snapshot, unit)) for unit, piece in pieces]
            return named if len(named) > 1 else [area]
    return [area]


def _children(snapshot: Snapshot, area: Area, level: Level) -> list[Area]:
    assert area.path is not None
    units = [area_of(snapshot, unit, level.of_2024) for unit in units_of(snapshot, area.country, level)]
    if area.of_2024:
        return [unit for unit in units if unit.municipality == area.name]
    depth = len(area.path)
    redrawn = [unit.redraws for unit in units_at(snapshot, area.country, depth) if unit.path == area.path]
    parents = {area.path, *filter(None, redrawn)}
    return [unit for unit in units if unit.path is not None and unit.path[:depth] in parents]


def _clipped(area: Area, units: Sequence[Unit], least_share: float) -> list[tuple[Unit, Area]]:
    """The units that an area overlaps, each with its part inside the area."""
    touched = shapely.STRtree([unit.geometry for unit in units]).query(area.geometry.envelope)
    pieces = [
        (units[index], areas_of(shapely.intersection(units[index].geometry, area.geometry)))
        for index in sorted(touched)
    ]
    return [
        (unit, Area(unit.path[-1], area.country, piece, part_of=area.name))
        for unit, piece in pieces
        if piece.area > least_share * min(area.geometry.area, unit.geometry.area)
    ]
