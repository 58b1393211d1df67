"""The table of an area by sub-unit."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from hazardmap.assess.site_warnings import at_ceiling, poorly_mapped_faults
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import Survey
from hazardmap.assess.table.tabulate import SEPARATOR
from hazardmap.codes.base import Code
from hazardmap.codes.soil import members
from hazardmap.errors import MissingDataError
from hazardmap.layers.geometry import area_km2
from hazardmap.maps.area import Area, area_weights
from hazardmap.maps.progress import Progress, counted, unwatched
from hazardmap.maps.themes.acceleration import pga_theme
from hazardmap.maps.themes.soil import class_layers, soil_basis, soil_code, soil_theme
from hazardmap.maps.themes.theme import Theme
from hazardmap.maps.themes.zones import zone_basis
from hazardmap.values import Array, Basis, rounded

SAMPLES = 10_000  # to a unit, which puts a share within about half a percentage point


def table_themes(sample: Survey, codes: Sequence[Code]) -> list[Theme]:
    """The themes of PGA and of soil, as far as the sampled area has them."""
    themes = []
    for make in (pga_theme, soil_theme):
        with suppress(MissingDataError):
            themes.append(make(sample.snapshot, sample.country, codes, sample))
    return themes


def unit_rows(
    snapshot: Snapshot,
    units: Sequence[Area],
    codes: Sequence[Code],
    samples: int = SAMPLES,
    progress: Progress = unwatched,
) -> list[dict[str, Any]]:
    """A row for each unit. Every row has the same columns, and new ones go last."""
    country, zoned = units[0].country, next((code for code in codes if code.zones), None)
    soiled = soil_code(snapshot, codes)
    has_municipalities = any(unit.municipality for unit in units)
    rows = []
    for unit in counted(units, progress):
        survey = Survey(snapshot, country, unit.sample(samples))
        weights, levels = area_weights(survey.points), survey.fault_level()
        row = {
            "name": unit.name,
            "within": unit.context or None,
            "area_km2": rounded(float(area_km2(unit.geometry)), 3),
            **_zones(survey, zoned),
            **_accelerations(unit, survey, weights, codes),
            **(_soil_shares(survey, weights, soiled) if soiled else {}),
            "near_fault_pct": _percent(weights, levels == 2),
            "near_fault_possible_pct": _percent(weights, levels == 1),
            "near_fault_basis": str(snapshot.near_fault_basis(country)),
            "faults_poorly_mapped_pct": _percent(weights, poorly_mapped_faults(survey)),
        }
        if soiled:
            row["soil_candidates"] = _names(survey.soil(soiled).candidates, soiled.soils.names)
        if has_municipalities:
            row["municipality_2024"] = unit.municipality or None
        rows.append(row)
    return rows


def _percent(weights: Array, holds: Array) -> float:
    return float(rounded(100 * float(weights[holds].sum()), 1))


def _names(masks: Array, names: tuple[str, ...]) -> str | None:
    return SEPARATOR.join(members(int(np.bitwise_or.reduce(masks)), names)) or None


def _zones(survey: Survey, code: Code | None) -> dict[str, Any]:
    if code is None or not survey.zones(code).candidates.any():
        return {"zones": None, "zone_candidates": None, "zone_basis": str(Basis.UNAVAILABLE)}
    found = survey.zones(code)
    own, candidates = (
        SEPARATOR.join(sorted(members(int(np.bitwise_or.reduce(masks)), code.zones)))
        for masks in (found.values, found.candidates)
    )
    return {"zones": own, "zone_candidates": candidates, "zone_basis": str(zone_basis(survey.snapshot, code, survey))}


def _soil_shares(survey: Survey, weights: Array, code: Code) -> dict[str, Any]:
    soil, basis = survey.soil(code), soil_basis(survey, code)
    names = code.soils.names if class_layers(survey.snapshot, code) else code.soils.classes
    shares = {
        f"soil_{name}_pct": _percent(weights, soil.values == index) if soil.candidates.any() else None
        for index, name in enumerate(names)
    }
    return {
        "soil_code": code.id,
        **shares,
        "soil_unknown_pct": _percent(weights, soil.values < 0),
        "soil_basis": str(basis),
    }


def acceleration_range(theme: Theme, area: Area, sample: Survey) -> tuple[float, float]:
    """The least and the greatest of a theme's numbers over an area that has some."""
    assert theme.numbers is not None
    numbers = theme.numbers(sample)
    if theme.drawing != "polygons":
        # On a slope the extremes lie on the outline, which a grid just misses.
        numbers = np.append(numbers, theme.numbers(theme.survey(sample.snapshot, area.outline_points(500))))
    return float(np.nanmin(numbers)), float(np.nanmax(numbers))


def is_lower_bound(theme: Theme, sample: Survey) -> bool:
    """Whether the code's map says only "or above" somewhere in the sample."""
    motion = sample.design_motion(theme.code) if theme.code else None
    return motion is not None and bool(at_ceiling(motion).any())


def _accelerations(unit: Area, survey: Survey, weights: Array, codes: Sequence[Code]) -> dict[str, Any]:
    theme, numbers = None, np.full(survey.size, np.nan)
    with suppress(MissingDataError):
        theme = pga_theme(survey.snapshot, survey.country, codes, survey)
        assert theme.numbers is not None
        numbers = theme.numbers(survey)
    known = np.isfinite(numbers)
    if theme is None or not known.any():
        nothing = dict.fromkeys(("pga_min_g", "pga_mean_g", "pga_max_g"))
        return nothing | {"pga_unknown_pct": 100.0, "pga_basis": str(Basis.UNAVAILABLE), "pga_source": None}
    low, high = acceleration_range(theme, unit, survey)
    source = theme.subtitle.en + ("; the maximum is a lower bound" if is_lower_bound(theme, survey) else "")
    return {
        "pga_min_g": rounded(low, 3),
        "pga_mean_g": rounded(float(np.average(numbers[known], weights=weights[known])), 3),
        "pga_max_g": rounded(high, 3),
        "pga_unknown_pct": _percent(weights, ~known),
        "pga_basis": str(theme.basis),
        "pga_source": f"{source}. {theme.caveat.en}" if theme.caveat else source,
    }
