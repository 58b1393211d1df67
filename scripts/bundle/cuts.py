"""Where each zone lies in the units that a code's table splits: Argentina's lines and Costa Rica's districts.

hazardmap/layers/zone_cuts.py describes the features that are made here, and applies them.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np
import shapely
from shapely.ops import split

from hazardmap.layers.features import Feature
from hazardmap.layers.geometry import areas_of, lines_of, outline_at_km
from hazardmap.layers.zone_cuts import cut_zones
from hazardmap.layers.zones import dissolve_zones
from scripts.bundle.boundaries import PRECISION
from scripts.bundle.sources import BuildError, table
from scripts.bundle.zoning import UnitPath, table_key

LINE_ACCURACY_KM = 20.0
# How far a part reaches past its unit, to fit finer boundaries too, and how far a line goes on to cross that margin.
DEPARTMENT_MARGIN_KM, DISTRICT_MARGIN_KM = 10.0, 3.0
LINE_EXTENSION_DEGREES = 0.3
SLIVER_DEGREES = 0.025  # just under a pixel of the map that the lines were read from

Zones = Mapping[UnitPath, list[str]]
Shapes = Mapping[UnitPath, Any]


@dataclass(frozen=True)
class ZoneLine:
    geometry: shapely.LineString
    left: str  # the higher zone
    right: str
    departments: tuple[UnitPath, ...]  # the only ones that it cuts

    def has_on_its_left(self, point: shapely.Point) -> bool:
        along = self.geometry.project(point)
        before, after = (np.array(self.geometry.interpolate(max(along + step, 0)).coords[0]) for step in (-1e-4, 1e-4))
        (ahead_x, ahead_y), (x, y) = after - before, np.array(point.coords[0]) - before
        return bool(ahead_x * y - ahead_y * x > 0)

    def extended(self) -> ZoneLine:
        """The line carried straight on at both ends."""
        vertices = shapely.get_coordinates(self.geometry)
        outward = vertices[[0, -1]] - vertices[[1, -2]]
        start, end = vertices[[0, -1]] + LINE_EXTENSION_DEGREES * outward / np.linalg.norm(outward, axis=1)[:, None]
        return ZoneLine(shapely.LineString([start, *vertices, end]), self.left, self.right, self.departments)


def _unit_named(names: Sequence[str], paths: Sequence[UnitPath]) -> UnitPath:
    matches = [path for path in paths if list(map(table_key, path)) == list(map(table_key, names))]
    if len(matches) != 1:
        raise BuildError(f"{len(matches)} units are named {'/'.join(names)}")
    return matches[0]


def read_lines(departments: Sequence[UnitPath]) -> list[ZoneLine]:
    lines = []
    for _, group in groupby(table("code-tables/ar-zone-lines.csv"), key=lambda row: row["line"]):
        rows = list(group)
        named = tuple(_unit_named(name.split("/"), departments) for name in rows[0]["departments"].split("; "))
        geometry = shapely.LineString([(float(row["lon"]), float(row["lat"])) for row in rows])
        lines.append(ZoneLine(geometry, rows[0]["zone_left"], rows[0]["zone_right"], named))
    return lines


def _widened(shape: Any, km: float) -> Any:
    """All the ground within `km` of a line or a polygon."""
    # The outline has many vertices, and the bundle keeps them: thin them, to within 10 m.
    return areas_of(shapely.simplify(shapely.build_area(outline_at_km(shape, km)), 1e-4))


def cut_department(path: UnitPath, shape: Any, zones: Sequence[str], lines: Sequence[ZoneLine]) -> list[Feature]:
    """A department's pieces, each with its one zone. Fails unless they have exactly its `zones` of Annex A."""
    faces = list(shapely.get_parts(shape))
    for line in lines:
        faces = [piece for face in faces for piece in split(face, line.geometry).geoms]
    pieces = []
    for face in faces:
        possible = {zone for line in lines for zone in (line.left, line.right)}
        for line in lines:
            if line.has_on_its_left(face.point_on_surface()):
                possible = {zone for zone in possible if zone >= line.left}
            else:
                possible = {zone for zone in possible if zone <= line.right}
        pieces.append({"zones": sorted(possible), "geometry": face})
    found = sorted({"|".join(piece["zones"]) for piece in pieces})
    if found != sorted(zones):
        raise BuildError(f"{'/'.join(path)} cuts into the zones {found}, but Annex A gives it {sorted(zones)}")
    return pieces


def _with_margin(path: UnitPath, shapes: Shapes, zones: Zones, km: float) -> Any:
    """A unit and the ground around it, except other units that are split between the same zones."""
    around = _widened(shapely.simplify(shapes[path], 0.001), km)
    alike = [shape for other, shape in shapes.items() if other != path and zones[other] == zones[path]]
    return areas_of(
        shapely.difference(around, shapely.union_all([shape for shape in alike if shape.intersects(around)]))
    )


def _slivers(drawn: Sequence[Feature], lines: Sequence[ZoneLine]) -> list[Feature]:
    """The narrow notches that a line leaves in its higher zone where it runs beside a department's edge."""
    slivers = []
    for line in lines:
        frame = line.geometry.buffer(0.3)
        shapes = [area["geometry"] for area in drawn if area["zones"] == [line.left]]
        higher = shapely.union_all(shapely.intersection(shapes, frame))
        closed = higher.buffer(SLIVER_DEGREES / 2, join_style="mitre").buffer(-SLIVER_DEGREES / 2, join_style="mitre")
        for notch in shapely.get_parts(areas_of(shapely.difference(closed, higher.buffer(PRECISION)))):
            if notch.area > 1e-6 and shapely.dwithin(notch, line.geometry, 10 * PRECISION):
                slivers.append({"zones": [line.left], "geometry": notch.buffer(10 * PRECISION, join_style="mitre")})
    return slivers


def _parts(pieces: Sequence[Feature], among: Sequence[str], slivers: Sequence[Feature]) -> list[Feature]:
    """One part for each zone. Where margins of different zones overlap there is none, and the ground stays split."""
    areas = {part["zones"][0]: part["geometry"] for part in dissolve_zones(pieces) if len(part["zones"]) == 1}
    for sliver in slivers:
        higher = sliver["zones"][0]
        lower = str(int(higher) - 1)
        if {higher, lower} <= set(areas) and sliver["geometry"].intersects(areas[lower]):
            areas[higher] = shapely.union(areas[higher], sliver["geometry"])
            areas[lower] = areas_of(shapely.difference(areas[lower], sliver["geometry"]))
    return [{"zones": [zone], "among": list(among), "geometry": area} for zone, area in areas.items()]


def draw_zones(units: Sequence[Feature], zones: Zones, cuts: Sequence[Feature]) -> list[Feature]:
    """The table's `zones` on the units, cut, in polygons that share their edges exactly."""
    uncut = dissolve_zones([{"zones": zones[tuple(unit["path"][:2])], "geometry": unit["geometry"]} for unit in units])
    features = cut_zones(uncut, cuts)
    shapes = shapely.set_precision([feature["geometry"] for feature in features], PRECISION)
    shapes = shapely.coverage_clean(shapes, snapping_distance=3 * PRECISION, gap_width=10 * PRECISION)
    return [feature | {"geometry": shape} for feature, shape in zip(features, shapes, strict=True)]


def argentina(shapes: Shapes, zones: Zones, edge_km: float) -> list[Feature]:
    """The cuts of the departments with these `shapes` and `zones`, whose edges are known to `edge_km`."""
    lines = read_lines(list(shapes))
    split_departments = [path for path in shapes if len(zones[path]) > 1]
    drawn = [{"zones": zones[path], "geometry": shapes[path]} for path in shapes if path not in split_departments]
    pieces: dict[tuple[str, ...], list[Feature]] = {}
    for path in sorted({*split_departments, *(path for line in lines for path in line.departments)}):
        own_lines = [line for line in lines if path in line.departments]
        inside = cut_department(path, shapes[path], zones[path], own_lines)
        widened = _with_margin(path, shapes, zones, DEPARTMENT_MARGIN_KM)
        around = cut_department(path, widened, zones[path], [line.extended() for line in own_lines])
        for piece in inside:
            same_zone = shapely.union_all([other["geometry"] for other in around if other["zones"] == piece["zones"]])
            if shapely.difference(piece["geometry"], same_zone).area > 1e-8:
                raise BuildError(f"the lines of {'/'.join(path)} cut it otherwise when they are extended")
        drawn += inside
        pieces.setdefault(tuple(zones[path]), []).extend(around)
    slivers = _slivers(drawn, lines)
    parts = [part for among, group in sorted(pieces.items()) for part in _parts(group, among, slivers)]
    strips = dissolve_zones([_strip(line, shapes, split_departments, edge_km) for line in lines])
    return [*parts, *(strip | {"km": LINE_ACCURACY_KM} for strip in strips)]


def _strip(line: ZoneLine, shapes: Shapes, split_departments: Sequence[UnitPath], edge_km: float) -> Feature:
    """The ground near a line, except in and beside the split departments that it does not cut."""
    near = _widened(line.geometry, LINE_ACCURACY_KM)
    own = shapely.union_all([shapes[path] for path in line.departments])
    others = [shapes[path] for path in split_departments if path not in line.departments]
    for other in others:
        if shapely.dwithin(other, near, 0.1):
            foreign = shapely.difference(_widened(other, 2 * edge_km), _widened(own, edge_km))
            near = areas_of(shapely.difference(near, foreign))
    return {"zones": [line.right, line.left], "geometry": near}


def costa_rica(shapes: Shapes, canton_zones: Zones, edge_km: float) -> list[Feature]:
    """The settled districts among those with these `shapes`, whose edges are known to `edge_km`."""
    zones = {path: canton_zones[path[:2]] for path in shapes}
    parts, settled = [], {}
    for row in table("code-tables/cr-zones-by-district.csv"):
        path = _unit_named([row["province"], row["canton"], row["district"]], list(shapes))
        if len(zones[path]) == 1 or row["zone"] not in zones[path]:
            raise BuildError(f"{'/'.join(path)} is in zone {row['zone']}, but its canton has {zones[path]}")
        settled[path] = [row["zone"]]
    for path, own in settled.items():
        area = _with_margin(path, shapes, zones, DISTRICT_MARGIN_KM)
        for other in settled:
            if zones[other] == zones[path] and settled[other] != own and shapely.dwithin(area, shapes[other], 0.1):
                contested = shapely.difference(_widened(shapes[other], DISTRICT_MARGIN_KM), shapes[path])
                area = areas_of(shapely.difference(area, contested))
        parts.append({"zones": own, "among": zones[path], "country": "CR", "path": list(path), "geometry": area})

    # Installed cantons may be finer than the bundled districts that cut them, so these cuts keep their own accuracy.
    strips = []
    for path, own in settled.items():
        for other, shape in shapes.items():
            if zones[other] == zones[path] and settled.get(other) != own and shape.intersects(shapes[path]):
                edge = shapely.line_merge(lines_of(shapely.intersection(shape, shapes[path])))
                if not edge.is_empty:
                    strips.append({"zones": zones[path], "geometry": _widened(edge, edge_km)})
    return [*parts, *(strip | {"km": edge_km} for strip in dissolve_zones(strips))]
