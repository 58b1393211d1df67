"""Cuts the units that a code's table splits between zones, on whichever boundaries they are drawn.

A table such as Argentina's Annex A gives some units several zones. A bundled zone layer's `cuts` file says where in
those units each zone lies. Its features are of two kinds:

- a part gives its one zone to the ground that the table leaves between the zones `among`. It reaches well past the
  bundled unit, so that it also fits finer boundaries. A part that is a district has its `country` and `path`.
- a strip runs along the cuts, `km` to either side, and keeps its `zones` candidates there.

Installed boundaries store the table's zones uncut, and are cut as they open.
"""

from __future__ import annotations

from collections.abc import Sequence

import shapely

from hazardmap.layers.features import Feature
from hazardmap.layers.geometry import areas_of
from hazardmap.layers.units import Unit

ROUNDING_AREA = 1e-10  # square degrees, about a square metre: what two operations on one edge leave between them


def strips_of(cuts: Sequence[Feature]) -> list[Feature]:
    return [feature for feature in cuts if "km" in feature]


def cut_zones(features: Sequence[Feature], cuts: Sequence[Feature]) -> list[Feature]:
    """Zone features with their split units cut. The pieces are marked `cut`; ground in no part stays split."""
    result = []
    for feature in features:
        parts = [part for part in cuts if set(part.get("among", ())) == set(feature["zones"])]
        rest = feature["geometry"]
        for zone in sorted({part["zones"][0] for part in parts}):
            area = shapely.union_all([part["geometry"] for part in parts if part["zones"] == [zone]])
            piece = _without_crumbs(shapely.intersection(rest, area))
            if not piece.is_empty:
                result.append({"zones": [zone], "cut": True, "geometry": piece})
                rest = _without_crumbs(shapely.difference(rest, area))
        if not rest.is_empty:
            result.append(feature | {"geometry": rest})
    return result


def cuts_on(units: Sequence[Unit], cuts: Sequence[Feature]) -> list[Feature]:
    """The cuts to use on installed `units`. If these are districts, their own shapes become the parts."""
    parts = {tuple(part["path"]): part for part in cuts if "path" in part}
    depths = {len(path) for path in parts}
    countries = {part["country"] for part in parts.values()}
    redrawn = [unit for unit in units if unit.country in countries and len(unit.redraws) in depths]
    if not redrawn:
        return list(cuts)
    return [parts[unit.redraws] | {"geometry": unit.geometry} for unit in redrawn if unit.redraws in parts]


def _without_crumbs(geometry: shapely.Geometry) -> shapely.Geometry:
    pieces = shapely.get_parts(areas_of(geometry))
    return shapely.MultiPolygon(list(pieces[shapely.area(pieces) > ROUNDING_AREA]))
