"""Polygons for maps and GIS: one theme's classes, or the overlay of hazard, soil and near-fault band."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from hazardmap.assess.columns import Column, Labels, constant, groups, labelled
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import ACCELERATION_DIGITS, MAP_VS30_MARGIN, VS30_DIGITS, Survey
from hazardmap.assess.table.tabulate import tabulate
from hazardmap.codes.base import Code
from hazardmap.layers.geometry import area_km2
from hazardmap.maps.area import Area
from hazardmap.maps.gis import linework
from hazardmap.maps.themes.theme import Theme
from hazardmap.text import Text
from hazardmap.values import Array, rounded

MOST_SOIL_NODES = 3_000_000
LEAST_NODES_TO_A_CELL = 3  # with fewer, the drawn limits of soil classes would stray from the lookup's
_TOO_LARGE_FOR_SOIL = Text(
    "The area is too large to draw the Vs30 map's soil classes as polygons, so they are left out. "
    "Map a smaller area, or write a .tif.",
    "El área es demasiado grande para dibujar como polígonos las clases de suelo del mapa de Vs30; se omiten. "
    "Elija un área menor o escriba un .tif.",
)


@dataclass(frozen=True)
class Patch:
    """All the ground of one class. A class of -1 is no data."""

    geometry: Any
    swatch: int
    hatched: bool


def _theme_lines(snapshot: Snapshot, area: Area, theme: Theme) -> list[Any]:
    if theme.id == "faults":
        return linework.fault_lines(snapshot, area)
    lines = linework.zone_lines(snapshot, area, theme.code) if theme.code and theme.id != "soil" else []
    if theme.numbers and theme.drawing != "polygons":
        lon, lat, _ = linework.lattice_over(snapshot, area, theme.layers, linework.MOST_NODES, finest=4)
        # A value is rounded before it is classed, so its class changes half a last digit below the limit.
        slack = 0.5 * 10.0 ** -(VS30_DIGITS if theme.unit == "m/s" else ACCELERATION_DIGITS)
        numbers = theme.numbers
        lines += linework.contour_lines(
            lon, lat, lambda points: numbers(theme.survey(snapshot, points)), [limit - slack for limit in theme.limits]
        )
    return lines


def theme_patches(snapshot: Snapshot, area: Area, theme: Theme) -> list[Patch]:
    faces, points = linework.faces_of(area, _theme_lines(snapshot, area, theme))
    survey = theme.survey(snapshot, points)
    classes, hatched = theme.classes(survey), theme.hatching(survey)
    return [
        Patch(linework.dissolved(faces, rows), int(classes[rows[0]]), bool(hatched[rows[0]]))
        for rows in groups(classes, hatched)
    ]


def _soil_levels(code: Code) -> list[float]:
    """Every Vs30 at which the class or its candidates change."""
    limits = [*code.soils.limits["vs"]]
    doubtful = [code.soils.doubtful_vs[0] / (1 + MAP_VS30_MARGIN)] if code.soils.doubtful_vs else []
    levels = [limit / factor for limit in limits for factor in (1 - MAP_VS30_MARGIN, 1, 1 + MAP_VS30_MARGIN)] + doubtful
    step = 10.0**-VS30_DIGITS
    return [np.floor(level / step + 1e-6) * step + step / 2 - (step if level == limits[-1] else 0) for level in levels]


def _soil_lines(snapshot: Snapshot, area: Area, code: Code) -> list[Any] | None:
    """None when the area is too large. A distant island is drawn apart, so that the sea between costs nothing."""
    lines = []
    clusters = shapely.union_all(
        shapely.buffer(shapely.envelope(shapely.get_parts(area.geometry)), 0.02, join_style="mitre")
    )
    for cluster in shapely.get_parts(clusters):
        part = replace(area, geometry=shapely.intersection(cluster, area.geometry))
        lon, lat, nodes = linework.lattice_over(
            snapshot, part, snapshot.catalogue.vs30_layers(area.country.id), MOST_SOIL_NODES, finest=6
        )
        if nodes < LEAST_NODES_TO_A_CELL:
            return None
        lines += linework.contour_lines(
            lon, lat, lambda points: Survey(snapshot, area.country, points).vs30().values, _soil_levels(code)
        )
    return lines


@dataclass(frozen=True)
class Overlay:
    polygons: Array
    columns: dict[str, Array]
    swatches: Array  # the shown theme's class of each polygon
    hatched: Array
    warnings: Sequence[Text]


def overlay(snapshot: Snapshot, area: Area, codes: Sequence[Code], hazard: Theme, shown: Theme) -> Overlay:
    """`hazard` is the zone or PGA theme; `shown` is the one that styles the file."""
    lines = [
        line
        for theme in {theme.id: theme for theme in (hazard, shown)}.values()
        if theme.id not in ("soil", "faults")
        for line in _theme_lines(snapshot, area, theme)
    ]
    lines += linework.fault_lines(snapshot, area)
    soil_code = (
        next((code for code in codes if "vs" in code.soils.limits), None)
        if snapshot.catalogue.vs30_layers(area.country.id)
        else None
    )
    warnings = []
    if soil_code:
        soil_lines = _soil_lines(snapshot, area, soil_code)
        lines += soil_lines or []
        if soil_lines is None:
            soil_code, warnings = None, [_TOO_LARGE_FOR_SOIL]
    faces, points = linework.faces_of(area, lines)
    columns = _attributes(Survey(snapshot, area.country, points), codes, hazard, soil_code)
    survey = shown.survey(snapshot, points)
    swatches, hatched = shown.classes(survey), shown.hatching(survey)
    if shown.id in ("vs30", "design"):
        columns[f"{shown.id}_band"] = Labels(swatches, [swatch.label.en for swatch in shown.swatches])
        columns[f"{shown.id}_band_basis"] = constant(str(shown.basis), len(points))

    keys = [
        column.numbers if isinstance(column, Labels) else np.unique(column, return_inverse=True)[1]
        for column in columns.values()
    ]
    pieces = [
        (polygon, rows[0])
        for rows in groups(swatches, hatched, *keys)
        for polygon in shapely.get_parts(linework.dissolved(faces, rows))
    ]
    polygons, rows = np.array([polygon for polygon, _ in pieces]), np.array([row for _, row in pieces])
    attributes = {
        name: (column.objects() if isinstance(column, Labels) else column)[rows] for name, column in columns.items()
    }
    return Overlay(
        polygons, attributes | {"area_km2": rounded(area_km2(polygons), 6)}, swatches[rows], hatched[rows], warnings
    )


def _attributes(survey: Survey, codes: Sequence[Code], hazard: Theme, soil_code: Code | None) -> dict[str, Column]:
    """The batch columns that are the same all over a face."""
    code = codes[0]
    table, _ = tabulate(survey, [code])
    columns: dict[str, Column] = {
        name: table[name] for name in ("code", "zone", "zone_candidates", "zone_basis") if name in table
    }
    if hazard.numbers:
        key, bands = (
            code.motion.main.key if code.motion and len(code.motion.periods) == 1 else "pga",
            hazard.classes(survey),
        )
        edges = np.array([0, *hazard.limits, np.nan, np.nan])
        columns |= {
            f"{key}_min": np.where(bands < 0, np.nan, edges[bands]),
            f"{key}_max": np.where(bands < 0, np.nan, edges[bands + 1]),
        }
        columns[f"{key}_basis"] = table.get(f"{key}_basis") or labelled(
            str(hazard.basis) if band >= 0 else "unavailable" for band in bands
        )
    soil = tabulate(survey, [soil_code])[0] if soil_code else {}
    columns |= {"soil_code": soil.get("code", constant(None, survey.size))}
    columns |= {name: soil.get(name, constant(None, survey.size)) for name in ("soil_class", "soil_candidates")}
    columns["soil_basis"] = soil.get("soil_basis", constant("unavailable", survey.size))
    if not code.motion:
        by_zone = [
            quantity.key
            for quantity in code.site_quantities
            if quantity.column and (code is soil_code or "soil_class" not in quantity.needs)
        ]
        columns |= {key: table[key] for key in by_zone}
        columns |= (
            {
                "values_basis": table[
                    "values_basis" if code is soil_code or not survey.soil(code).candidates.any() else "zone_basis"
                ]
            }
            if by_zone
            else {}
        )
    return columns | {name: table[name] for name in ("near_fault", "near_fault_basis")}
