"""Polygons for maps and GIS: one theme's classes, or the overlay of hazard, soil and near-fault band."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from hazardmap.assess.columns import Column, Labels, constant, groups, labelled
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import ACCELERATION_DIGITS, VS30_DIGITS, Survey
from hazardmap.assess.table.tabulate import tabulate
from hazardmap.codes.base import Code
from hazardmap.errors import MissingDataError
from hazardmap.layers.geometry import area_km2
from hazardmap.layers.points import Points
from hazardmap.maps.area import Area
from hazardmap.maps.gis import linework
from hazardmap.maps.gis.soil_lines import soil_lines
from hazardmap.maps.progress import Progress
from hazardmap.maps.themes.soil import soil_theme
from hazardmap.maps.themes.theme import Theme
from hazardmap.text import Text
from hazardmap.values import Array, rounded

LARGEST_KM2_WITH_COARSE_SOIL = 400_000  # holds any province; a larger area gets that soil only on request
_COARSE_SOIL_LEFT_OUT = Text(
    "The rough soil classes are left out of so large an area. Give --theme soil to have them.",
    "En un área tan grande se omiten las clases de suelo aproximadas. Indique --theme soil para incluirlas.",
)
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
    if theme.id == "soil" and theme.code:
        return linework.soil_class_lines(snapshot, area, theme.code)
    lines = linework.zone_lines(snapshot, area, theme.code) if theme.code else []
    if theme.numbers and theme.drawing != "polygons":
        lon, lat, _ = linework.lattice_over(snapshot, area, theme.layers, linework.MOST_NODES, finest=4)
        # A value is rounded before it is classed, so its class changes half a last digit below the limit.
        slack = 0.5 * 10.0 ** -(VS30_DIGITS if theme.unit == "m/s" else ACCELERATION_DIGITS)
        numbers = theme.numbers(theme.survey(snapshot, Points(*np.meshgrid(lon, lat)))).reshape(len(lat), len(lon))
        lines += linework.contour_lines(lon, lat, numbers, [limit - slack for limit in theme.limits])
    return lines


def theme_patches(snapshot: Snapshot, area: Area, theme: Theme) -> list[Patch]:
    """The area cut into one patch for each class of a theme, and another for where that class is uncertain."""
    if theme.code and theme.id != "soil" and theme.drawing == "polygons":
        faces, points = linework.zone_faces(snapshot, area, theme.code)
    else:
        faces, points = linework.faces_of(area, _theme_lines(snapshot, area, theme))
    survey = theme.survey(snapshot, points)
    classes, hatched = theme.classes(survey), theme.hatching(survey)
    return [
        Patch(linework.dissolved(faces, rows), int(classes[rows[0]]), bool(hatched[rows[0]]))
        for rows in groups(classes, hatched)
    ]


@dataclass(frozen=True)
class Overlay:
    """Polygons that tile an area, and their attributes."""

    polygons: Array
    columns: dict[str, Array]
    swatches: Array  # the shown theme's class of each polygon
    hatched: Array
    themes: Sequence[Theme]  # those that the columns come from, for their credits
    warnings: Sequence[Text]


def _soil(
    snapshot: Snapshot, area: Area, codes: Sequence[Code], shown: Theme
) -> tuple[Theme | None, list[Any], list[Text]]:
    """The soil's theme and lines; or no theme, with the warning that says why."""
    try:
        theme = soil_theme(snapshot, area.country, codes, Survey(snapshot, area.country, area.sample(5000)))
    except MissingDataError:
        return None, [], []
    assert theme.code is not None
    is_asked_for = shown.id in ("soil", "vs30") or any(layer.installed for layer in theme.layers)
    if not is_asked_for and area_km2(area.geometry) > LARGEST_KM2_WITH_COARSE_SOIL:
        return None, [], [_COARSE_SOIL_LEFT_OUT]
    lines = soil_lines(snapshot, area, theme.code.soils, theme.layers) if theme.drawing == "cells" else []
    if lines is None:
        return None, [], [_TOO_LARGE_FOR_SOIL]
    return theme, [*lines, *_theme_lines(snapshot, area, theme)], []


def overlay(
    snapshot: Snapshot, area: Area, codes: Sequence[Code], hazard: Theme, shown: Theme, progress: Progress
) -> Overlay:
    """`hazard` is the zone or PGA theme; `shown` is the one that styles the file."""
    themes = {theme.id: theme for theme in (hazard, shown) if theme.id not in ("soil", "faults")}
    lines = [line for theme in themes.values() for line in _theme_lines(snapshot, area, theme)]
    lines += linework.fault_lines(snapshot, area)
    progress(1, 4)
    soil, limits_of_soils, warnings = _soil(snapshot, area, codes, shown)
    progress(2, 4)
    faces, points = linework.faces_of(area, [*lines, *limits_of_soils])
    progress(3, 4)
    columns = _attributes(Survey(snapshot, area.country, points), codes, hazard, soil.code if soil else None)
    survey = shown.survey(snapshot, points)
    swatches, hatched = shown.classes(survey), shown.hatching(survey)
    if shown.id in ("vs30", "design", "pga") and shown.id != hazard.id:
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
    attributes["area_km2"] = rounded(area_km2(polygons), 6)
    return Overlay(polygons, attributes, swatches[rows], hatched[rows], [hazard, *filter(None, [soil])], warnings)


def _attributes(survey: Survey, codes: Sequence[Code], hazard: Theme, soil_code: Code | None) -> dict[str, Column]:
    """The batch columns that are the same all over a face."""
    code = codes[0]
    table, _ = tabulate(survey, [code])
    columns: dict[str, Column] = {
        name: table[name] for name in ("code", "zone", "zone_candidates", "zone_basis") if name in table
    }
    if hazard.numbers:
        key = code.motion.main.key if code.motion and len(code.motion.periods) == 1 else "pga"
        bands = hazard.classes(survey)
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
        keys = [
            quantity.key
            for quantity in code.site_quantities
            if quantity.column and (code is soil_code or "soil_class" not in quantity.needs)
        ]
        columns |= {key: table[key] for key in keys}
        if keys:
            # Without the soil, the values that are left rest on the zone alone.
            soil_left_out = code is not soil_code and survey.soil(code).candidates.any()
            columns["values_basis"] = table["zone_basis" if soil_left_out else "values_basis"]
    return columns | {name: table[name] for name in ("near_fault", "near_fault_basis")}
