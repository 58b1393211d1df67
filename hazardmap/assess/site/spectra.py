"""One code's design values and spectra at one site, enveloped over its candidate zones and soils."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np

from hazardmap.assess import site_warnings as site_warnings
from hazardmap.assess.evaluator import Evaluator, Outcome, alike_rows, basis_of, governing
from hazardmap.assess.locate import SiteLocation
from hazardmap.assess.site.answer import Curve, Spectrum
from hazardmap.assess.site.code_values import CodeValues
from hazardmap.assess.site.describe import describe
from hazardmap.assess.survey import Survey
from hazardmap.codes.base import Code, NotedValue, Quantity
from hazardmap.codes.structure import check_period, without_notes
from hazardmap.text import Text
from hazardmap.values import Array, HazardWarning, Value, rounded

GRAVITY = 9.80665
ORDINATE_DIGITS = 6
USUAL_LONGEST_PERIOD = 5.0
# Fine enough that the straight lines which analysis programs draw between ordinates stay within 1 % of the curve.
_GRID = np.unique(
    np.concatenate(
        [
            np.arange(0, 0.1, 0.02),
            np.arange(0.1, 1, 0.05),
            np.arange(1, 3, 0.1),
            np.arange(3, 6, 0.25),
            np.arange(6, 30, 0.5),
        ]
    ).round(4)
)

DISPLACEMENT = Quantity(
    "displacement", "Sd", Text("Elastic displacement", "Desplazamiento elástico"), "", "Sa · g · T² / (4π²)", "m"
)
UNKNOWN_SOIL = HazardWarning(
    "soil-unknown",
    Text(
        "The soil is not known, so this is the envelope of the code's soil classes, for screening. "
        "It does not cover soils that need a site study.",
        "No se conoce el suelo: esta es la envolvente de las clases de suelo de la norma, de uso preliminar. "
        "No cubre los suelos que requieren estudio de sitio.",
    ),
)
_REDUCED_ENVELOPE = Text("Left out for want of data:", "Se omiten por falta de datos:")


def assess_spectrum(survey: Survey, site_location: SiteLocation, code: Code) -> Spectrum:
    """The spectrum; or, where there is none, the site's answer with the reason in `missing`."""
    assessed = CodeValues(survey, code, envelope=True)
    usable = assess_design(assessed)
    if not usable:
        reason = why_no_spectrum(assessed)
        return Spectrum(describe(survey, site_location, [assessed]), np.empty(0), {}, (), (), missing=reason)

    periods = _periods(code, usable)
    for outcome in usable:
        outcome.add(code.spectra(outcome.case, outcome.values, periods))
        outcome.add({"displacement": outcome.values["elastic"] * GRAVITY * (periods / (2 * np.pi)) ** 2})
        assessed.warnings += [
            result.warning
            for key in ("elastic", "design")
            if isinstance(result := outcome.results[key], NotedValue) and result.warning
        ]

    quantities = (*code.ordinates, DISPLACEMENT)
    curves = tuple(
        Curve(
            outcome.case.zone,
            outcome.case.soil,
            {quantity.key: rounded(outcome.values[quantity.key], ORDINATE_DIGITS) for quantity in quantities},
        )
        for outcome in usable
    )
    ordinates = {quantity.key: _envelope(assessed, quantity, usable) for quantity in quantities}
    return Spectrum(
        describe(survey, site_location, [assessed]), periods, ordinates, curves, _governing(periods, curves)
    )


def assess_design(assessed: CodeValues) -> list[Outcome]:
    """Adds the design values and their warnings to a site's values. Returns the outcomes that have a spectrum."""
    code, evaluator = assessed.code, assessed.evaluator
    usable = [] if evaluator.needs_study else _with_spectrum(code, assessed.outcomes)
    if not usable:
        return []
    for outcome in usable:
        outcome.add(code.design_values(outcome.case, outcome.values))
    assessed.add(code.design_quantities, usable)
    assessed.warnings += [warning for each in usable for warning in code.design_warnings(each.case, each.values)]
    if "minimum_governs" in assessed.values and not assessed.values["minimum_governs"].value:
        # The minimum may govern a milder candidate without governing the coefficient that is reported.
        assessed.warnings = [warning for warning in assessed.warnings if warning.id != "minimum-governs"]

    if evaluator.soil_is_open:
        assessed.leading_warnings.append(UNKNOWN_SOIL)
    soils = evaluator.soils or code.soils.classes
    if left_out := ", ".join(soil for soil in soils if all(each.case.soil not in (soil, None) for each in usable)):
        message = _REDUCED_ENVELOPE + Text(f"soil {left_out}.", f"suelo {left_out}.")
        assessed.leading_warnings.append(HazardWarning("soil-left-out", message))
    return usable


def design_acceleration(survey: Survey, code: Code, period: float) -> Array:
    """The design envelope at one period, at every point of a survey. NaN where the code gives none."""
    found = np.full(survey.size, np.nan)
    for rows in alike_rows(survey, code):
        evaluator, one = Evaluator(survey, code, rows), Evaluator(survey, code, int(rows[0]))
        soils = code.soils.classes if evaluator.soil_is_open else None
        for outcome, first in zip(
            _with_spectrum(code, evaluator.outcomes(soils)), _with_spectrum(code, one.outcomes(soils)), strict=True
        ):
            check_period(code, first.case, period)
            # Importance and reduction do not vary over the ground, so one site's serve for all.
            values = without_notes(code.design_values(first.case, first.values)) | outcome.values
            found[rows] = np.fmax(
                found[rows], without_notes(code.spectra(outcome.case, values, np.array([period])))["design"]
            )
    return rounded(found, ORDINATE_DIGITS)


def _with_spectrum(code: Code, outcomes: Sequence[Outcome]) -> list[Outcome]:
    return [outcome for outcome in outcomes if all(quantity.key in outcome.values for quantity in code.spectrum_inputs)]


def why_no_spectrum(assessed: CodeValues) -> Text:
    """The reason for which `assess_design` found no outcome."""
    if assessed.evaluator.needs_study:
        return assessed.values["soil_class"].note or site_warnings.SITE_STUDY.message
    inputs = [key for key in assessed.evaluator.bases if key in assessed.values and key != "soil_class"]
    reasons = [
        value.note
        for key in (*inputs, *(quantity.key for quantity in assessed.code.spectrum_inputs))
        if (value := assessed.values[key]).value is None and value.note
    ]
    return assessed.code.no_spectrum(assessed.outcomes[-1].case) or reasons[0]


def _periods(code: Code, outcomes: Sequence[Outcome]) -> Array:
    given = outcomes[0].case.given
    if "periods" in given:
        for outcome in outcomes:
            check_period(code, outcome.case, max(given["periods"]))
        return np.array(given["periods"])
    corners = [float(period) for outcome in outcomes for period in code.corner_periods(outcome.case, outcome.values)]
    corners += [outcome.values["period"] for outcome in outcomes if "period" in outcome.values]
    ends = [end for outcome in outcomes if (end := code.longest_period(outcome.case)) is not None]
    longest = min(ends) if ends else max(USUAL_LONGEST_PERIOD, np.ceil(max(corners, default=0) + 0.5))
    periods = np.unique(rounded(np.array([*_GRID, *corners, longest])))
    return periods[periods <= longest]


def _envelope(assessed: CodeValues, quantity: Quantity, outcomes: Sequence[Outcome]) -> Value:
    basis = (
        assessed.bases["elastic"]
        if quantity is DISPLACEMENT
        else basis_of(quantity, outcomes, assessed.bases, assessed.evaluator.given)
    )
    assessed.bases[quantity.key] = basis
    notes = [result for outcome in outcomes if isinstance(result := outcome.results[quantity.key], NotedValue)]
    note = next((noted.note for noted in notes if noted.basis is basis), notes[0].note if notes else None)
    envelope = rounded(governing(quantity, outcomes), ORDINATE_DIGITS)
    return Value(envelope, basis, quantity.unit, quantity.clause, assessed.code.source, note)


def _governing(periods: Array, curves: Sequence[Curve]) -> tuple[dict[str, Any], ...]:
    design = np.array([curve.ordinates["design"] for curve in curves])
    leading = design == design.max(axis=0)
    # Where curves tie, the one that leads at the next period keeps the lead, so that ranges are as long as they can be.
    leader, current = {}, int(leading.sum(axis=1).argmax())
    for column in np.argsort(periods)[::-1].tolist():
        leader[column] = current = current if leading[current, column] else int(leading[:, column].argmax())
    ranges = []
    for number, columns in groupby(np.argsort(periods).tolist(), key=lambda column: leader[column]):
        span = list(columns)
        equals = [curve for curve, leads in zip(curves, leading[:, span].all(axis=1), strict=True) if leads] or [
            curves[number]
        ]
        cases = [{"zone": curve.zone, "soil_class": curve.soil_class} for curve in equals]
        ranges.append({"from_s": float(periods[span[0]]), "to_s": float(periods[span[-1]]), "curves": cases})
    return tuple(ranges)
