"""The table of an area by sub-unit."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import Survey
from hazardmap.assess.table.tabulate import SEPARATOR
from hazardmap.codes.base import Code
from hazardmap.codes.soil import members
from hazardmap.errors import MissingDataError
from hazardmap.layers.geometry import area_km2
from hazardmap.layers.points import Points
from hazardmap.maps.area import Area
from hazardmap.maps.themes.standard import pga_theme
from hazardmap.maps.themes.theme import Theme
from hazardmap.values import Array, Basis, rounded, weakest

SAMPLES = 10_000  # to a unit, which puts a share within about half a percentage point


def unit_rows(
    snapshot: Snapshot, units: Sequence[Area], codes: Sequence[Code], samples: int = SAMPLES
) -> list[dict[str, Any]]:
    country = units[0].country
    try:
        pga: Theme | None = pga_theme(snapshot, country, codes)
    except MissingDataError:
        pga = None
    zoned = next((code for code in codes if code.zones), None)
    soiled = next((code for code in codes if "vs" in code.soils.limits), None)
    rows = []
    for unit in units:
        survey = Survey(snapshot, country, unit.sample(samples))
        weights = np.cos(np.radians(survey.points.lat))
        weights /= weights.sum()
        row = {
            "name": unit.name,
            "within": unit.context or None,
            "area_km2": rounded(float(area_km2(unit.geometry)), 3),
        }
        row |= _zones(survey, zoned) | _accelerations(snapshot, unit, survey, weights, pga)
        if soiled:
            classes, mapped = survey.soil(soiled).values, bool(snapshot.catalogue.vs30_layers(country.id))
            shares = {
                f"soil_{name}_pct": _percent(weights, classes == index) if mapped else None
                for index, name in enumerate(soiled.soils.classes)
            }
            row |= {
                "soil_code": soiled.id,
                **shares,
                "soil_unknown_pct": _percent(weights, classes < 0),
                "soil_basis": str(Basis.SCREENING if mapped else Basis.UNAVAILABLE),
            }
        levels = survey.fault_level()
        near = {
            "near_fault_pct": _percent(weights, levels == 2),
            "near_fault_possible_pct": _percent(weights, levels == 1),
        }
        rows.append(row | near | {"near_fault_basis": str(snapshot.near_fault_basis(country))})
    return rows


def _percent(weights: Array, holds: Array) -> float:
    return float(rounded(100 * float(weights[holds].sum()), 1))


def _zones(survey: Survey, code: Code | None) -> dict[str, Any]:
    if code is None:
        return {"zones": None, "zone_candidates": None, "zone_basis": str(Basis.UNAVAILABLE)}
    found = survey.zones(code)
    own, candidates = (
        SEPARATOR.join(sorted(members(int(np.bitwise_or.reduce(masks)), code.zones))) or None
        for masks in (found.values, found.candidates)
    )
    return {
        "zones": own,
        "zone_candidates": candidates,
        "zone_basis": str(weakest(*(found.origins[origin].basis for origin in np.unique(found.origin)))),
    }


def _accelerations(
    snapshot: Snapshot, unit: Area, survey: Survey, weights: Array, theme: Theme | None
) -> dict[str, Any]:
    inside = theme.numbers(survey) if theme and theme.numbers else np.full(survey.size, np.nan)
    known = np.isfinite(inside)
    if theme is None or theme.numbers is None or not known.any():
        return {
            "pga_min_g": None,
            "pga_mean_g": None,
            "pga_max_g": None,
            "pga_unknown_pct": 100.0,
            "pga_basis": str(Basis.UNAVAILABLE),
            "pga_source": None,
        }
    # On a slope the extremes lie on the outline, which a grid just misses.
    outline = Points(*shapely.get_coordinates(shapely.segmentize(unit.geometry, unit.geometry.length / 500)).T)
    every = np.append(inside, theme.numbers(theme.survey(snapshot, outline)))
    numbers = {
        "pga_min_g": np.nanmin(every),
        "pga_mean_g": np.average(inside[known], weights=weights[known]),
        "pga_max_g": np.nanmax(every),
    }
    lower_bound = "; the maximum is a lower bound" if theme.hatching(survey).any() else ""
    about = {
        "pga_unknown_pct": _percent(weights, ~known),
        "pga_basis": str(theme.basis),
        "pga_source": theme.subtitle.en + lower_bound,
    }
    return {key: rounded(float(value), 3) for key, value in numbers.items()} | about
