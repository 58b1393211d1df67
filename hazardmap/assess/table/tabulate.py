"""The columns for one country's sites: what `describe` says of one site, for all of them at once."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from hazardmap.assess.columns import Column, Labels, combinations, constant
from hazardmap.assess.evaluator import Evaluator, Outcome, alike_rows, as_reported, basis_of, governing
from hazardmap.assess.origins import PointData
from hazardmap.assess.site.describe import KM_DIGITS
from hazardmap.assess.site_warnings import survey_warnings
from hazardmap.assess.survey import Survey
from hazardmap.codes.base import Code, Quantity
from hazardmap.codes.near_fault import LEVELS
from hazardmap.codes.soil import members
from hazardmap.codes.structure import without_notes
from hazardmap.values import BASES, RANK, Array, HazardWarning, rounded

SEPARATOR = "|"
ADMIN_LEVELS = 3
Flags = list[tuple[HazardWarning, Any]]


def _mapped_quantities(code: Code) -> list[tuple[int, Quantity]]:
    return (
        [(years, quantity) for years, quantity in code.motion.quantities.items() if quantity.column]
        if code.motion
        else []
    )


def column_layout(codes: Iterable[Code]) -> dict[str, bool]:
    """Every column in order, and whether it holds text. The columns do not depend on the sites."""
    codes = list(codes)
    layout = dict.fromkeys(
        [
            "country",
            *(f"admin{level + 1}" for level in range(ADMIN_LEVELS)),
            "code",
            "zone",
            "zone_candidates",
            "zone_basis",
        ],
        True,
    )
    for code in codes:
        for _, quantity in _mapped_quantities(code):
            layout |= {quantity.key: False, f"{quantity.key}_uncertainty": False, f"{quantity.key}_basis": True}
    layout |= {"vs30": False, "vs30_basis": True, "soil_class": True, "soil_candidates": True, "soil_basis": True}
    layout |= {"alt_code": True, "alt_soil_class": True}
    layout |= {quantity.key: False for code in codes for quantity in code.site_quantities if quantity.column}
    layout |= {"values_basis": True, "pga": False, "microzone": True, "near_fault": True, "near_fault_basis": True}
    layout |= {"fault_name": True, "fault_km": False, "sources": True, "warnings": True, "error": True}
    # These come last, so that a workbook which counts columns finds the others in their places.
    return layout | dict.fromkeys(["pga_basis", "alt_soil_candidates", "alt_soil_basis", "municipality_2024"], True)


def _basis(found: PointData) -> Labels:
    return Labels(found.origin % len(found.origins), [str(origin.basis) for origin in found.origins])


def _sets(
    masks: Array, names: tuple[str, ...], order: Callable[[Iterable[str]], Iterable[str]] = tuple
) -> tuple[Labels, Labels]:
    """For masks, the most severe name and all the names."""
    sets = [members(mask, names) for mask in range(int(masks.max()) + 1)]
    return Labels(masks, [each[-1] if each else None for each in sets]), Labels(
        masks, [SEPARATOR.join(order(each)) or None for each in sets]
    )


def tabulate(survey: Survey, codes: Sequence[Code]) -> tuple[dict[str, Column], Flags]:
    """The columns, and the warnings with the rows to which each applies. The first code gives zone and soil."""
    code, size = codes[0], survey.size
    numbers, units, _ = survey.units()
    columns: dict[str, Column] = {"country": constant(survey.country.id, size), "code": constant(code.id, size)}
    for level in range(ADMIN_LEVELS):
        columns[f"admin{level + 1}"] = Labels(
            numbers, [unit.path[level] if level < len(unit.path) else None for unit in units]
        )
    if any(unit.municipality for unit in units):
        columns["municipality_2024"] = Labels(numbers, [unit.municipality or None for unit in units])
    if code.zones:
        columns["zone"], columns["zone_candidates"] = _sets(survey.zones(code).candidates, code.zones, sorted)
        columns["zone_basis"] = _basis(survey.zones(code))

    soil = survey.soil(code)
    columns |= {
        "vs30": survey.vs30().values,
        "vs30_basis": _basis(survey.vs30()),
        "soil_class": Labels(soil.values, code.soils.names),
    }
    columns |= {"soil_candidates": _sets(soil.candidates, code.soils.names)[1], "soil_basis": _basis(soil)}
    for other in codes[1:2]:
        columns |= {
            "alt_code": constant(other.id, size),
            "alt_soil_class": Labels(survey.soil(other).values, other.soils.names),
            "alt_soil_candidates": _sets(survey.soil(other).candidates, other.soils.names)[1],
            "alt_soil_basis": _basis(survey.soil(other)),
        }

    flags: Flags = list(survey_warnings(survey, codes))
    weakest = np.full(size, -1, dtype=np.int8)
    for each in reversed(codes):
        columns |= _code_columns(survey, each, weakest, flags)
    columns["values_basis"] = Labels(weakest, [str(basis) for basis in BASES])
    return columns | _fault_columns(survey) | _layer_columns(survey, codes), flags


def _code_columns(survey: Survey, code: Code, weakest: Array, flags: Flags) -> dict[str, Column]:
    """A code's numbers. Adds to `flags`, and raises `weakest` to the rank of their bases."""
    columns: dict[str, Any] = {}
    for years, quantity in _mapped_quantities(code):
        found = survey.motion(code, years)
        columns |= {
            quantity.key: found.values,
            f"{quantity.key}_uncertainty": found.uncertainty,
            f"{quantity.key}_basis": _basis(found),
        }
    columns |= {quantity.key: np.full(survey.size, np.nan) for quantity in code.site_quantities if quantity.column}

    applying: dict[HazardWarning, Array] = {}
    for rows in alike_rows(survey, code):
        evaluator = Evaluator(survey, code, rows)
        cases, bases, rank = evaluator.cases(), dict(evaluator.bases), -1
        envelope = code.enveloped_columns(cases)
        outcomes = [Outcome(cases[-1], envelope, without_notes(envelope))] if envelope else evaluator.outcomes()
        for quantity in code.site_quantities:
            having = [outcome for outcome in outcomes if quantity.key in outcome.values]
            # An envelope leaves out the steps between, which still hand their basis on.
            if having or envelope:
                bases[quantity.key] = basis_of(quantity, having, bases, evaluator.given)
            if having and quantity.column:
                columns[quantity.key][rows] = as_reported(governing(quantity, having))
                rank = max(rank, RANK[bases[quantity.key]])
        if rank >= 0:
            weakest[rows] = np.maximum(weakest[rows], rank)
        for warning, applies in evaluator.warnings(cases):
            if np.any(applies):
                if warning not in applying:
                    applying[warning] = np.zeros(survey.size, dtype=bool)
                applying[warning][rows] |= applies
    flags += applying.items()
    return columns


def _fault_columns(survey: Survey) -> dict[str, Column]:
    nearest, km = survey.nearest_fault()
    return {
        "near_fault": Labels(survey.fault_level(), LEVELS),
        "near_fault_basis": constant(
            str(survey.snapshot.near_fault_basis(survey.country)) if survey.inputs.located else "unavailable",
            survey.size,
        ),
        "fault_name": Labels(nearest, [fault.name for fault in survey.catalogue.faults().mapped]),
        "fault_km": rounded(km, KM_DIGITS),
    }


def _layer_columns(survey: Survey, codes: Sequence[Code]) -> dict[str, Column]:
    catalogue = survey.catalogue
    columns: dict[str, Column] = {}
    if catalogue.pga_layers(survey.country.id):
        columns |= {"pga": survey.pga().values, "pga_basis": _basis(survey.pga())}
    if catalogue.select("microzones", survey.country.id):
        found = survey.microzones()
        key, examples = combinations(found.origin, found.values)
        layers = [found.origins[found.origin[row]].layer for row in examples]
        columns["microzone"] = Labels(
            key,
            [
                layer and catalogue.features(layer)[found.values[row]]["label"]
                for layer, row in zip(layers, examples, strict=True)
            ],
        )

    numbers, units, _ = survey.units()
    names = [layer.name for layer in catalogue.layers]
    fault_layers = np.array([*(names.index(fault.layer) for fault in catalogue.faults().mapped), -1], dtype=np.int16)
    unit_layers = np.array([names.index(unit.layer) for unit in units], dtype=np.int16)
    positions = [unit_layers.take(numbers), fault_layers.take(survey.nearest_fault()[0])]
    for found in survey.findings(codes):
        positions.append(
            np.array(
                [names.index(origin.layer.name) if origin.layer else -1 for origin in found.origins], dtype=np.int16
            ).take(found.origin)
        )
    tables = survey.table_layers(codes)
    key, examples = combinations(*positions)
    used = [[*(names[each[row]] for each in positions if each[row] >= 0), *tables] for row in examples]
    return columns | {"sources": Labels(key, [SEPARATOR.join(dict.fromkeys(each)) for each in used])}


def warning_column(flags: Flags, size: int, legend: dict[str, HazardWarning]) -> Labels:
    """The ids of each row's warnings. `legend` gathers one warning for each id."""
    raised = [(warning, applies) for warning, applies in flags if np.any(applies)]
    varying = [applies for _, applies in raised if isinstance(applies, np.ndarray)]
    key, examples = combinations(*varying) if varying else (np.zeros(size, dtype=np.int8), np.zeros(1, dtype=np.intp))
    for warning, _ in raised:
        known = legend.setdefault(warning.id, warning)
        if warning.id == "layer-assumption" and warning.message.en not in known.message.en:
            legend[warning.id] = HazardWarning(warning.id, known.message + warning.message)
    ids = [
        [warning.id for warning, applies in raised if not isinstance(applies, np.ndarray) or applies[row]]
        for row in examples
    ]
    return Labels(key, [SEPARATOR.join(dict.fromkeys(each)) or None for each in ids])
