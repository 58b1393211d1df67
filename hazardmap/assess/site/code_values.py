"""One code's values at one site, each with its basis, its candidates, or the reason why it is missing."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from hazardmap.assess import site_warnings
from hazardmap.assess.evaluator import Evaluator, Outcome, as_reported, basis_of, deciding, governing
from hazardmap.assess.site.mapped_values import NO_SOIL, motion_value, soil_value, zone_value
from hazardmap.assess.survey import Survey
from hazardmap.codes.base import Code, NotedValue, Quantity
from hazardmap.text import Text
from hazardmap.values import Basis, HazardWarning, Value, rounded, unavailable, weakest

_ENVELOPE = Text(
    "The most severe of all the soil classes, since the soil is not known.",
    "El más severo de todas las clases de suelo, pues no se conoce el suelo.",
)


def _reported(values: list[Any]) -> list[Any]:
    """The outcomes' values as they are reported; a row of numbers becomes a tuple."""
    if isinstance(values[0], np.ndarray) and values[0].ndim:
        return list(map(tuple, rounded(np.array(values)).tolist()))
    return list(map(as_reported, values))


def _most_severe(quantity: Quantity, having: Sequence[Outcome], reported: Sequence[Any]) -> Any:
    if len(reported) == 1:
        return reported[0]
    if isinstance(reported[0], tuple):
        return tuple(map(max, *reported))
    if quantity.follows or isinstance(reported[0], str):
        return as_reported(governing(quantity, having))
    return min(reported) if quantity.least_governs else max(reported)


class CodeValues:
    """One code's `values` and `warnings` at the one site of a survey."""

    def __init__(self, survey: Survey, code: Code, *, envelope: bool = False) -> None:
        """With `envelope`, unknown soil gives the most severe class's values; without, each class's are listed."""
        self.survey, self.code, self.evaluator = survey, code, Evaluator(survey, code, 0)
        self.bases = dict(self.evaluator.bases)
        self.values: dict[str, Value] = {}
        self.warnings: list[HazardWarning] = []
        self.leading_warnings: list[HazardWarning] = []  # they change what the result is, and so come first
        self._waits_for_soil = {"soil_class"} if self.evaluator.soil_is_open and not envelope else set()
        if self._waits_for_soil:
            # Each class's own value does not rest on knowing the class.
            self.bases["soil_class"] = Basis.UNAVAILABLE

        if code.zones:
            self.values["zone"] = zone_value(survey, code)
        for years, quantity in code.motion.quantities.items() if code.motion else ():
            self.values[quantity.key] = motion_value(survey, code, years)
        self.values["soil_class"] = soil_value(survey, code)
        if logged := survey.profile_class(code):
            self.values |= logged.findings.values
            self.warnings += logged.findings.warnings

        if self.evaluator.soil_is_open and envelope:
            self.bases["soil_class"] = Basis.SCREENING
        if code.motion or envelope or logged or self.evaluator.given:
            self._add_site_values()
        else:
            self._add_tabulated_site_values()

    @cached_property
    def outcomes(self) -> list[Outcome]:
        """One for each candidate zone and soil; for every soil class, where the soil is not known."""
        return self.evaluator.outcomes(self.code.soils.classes if self.evaluator.soil_is_open else None)

    def _add_site_values(self) -> None:
        # While the values wait for a soil, so do the warnings about single classes.
        waiting = bool(self._waits_for_soil) and not self.evaluator.soil_is_coarse
        cases = self.evaluator.cases() if waiting else [outcome.case for outcome in self.outcomes]
        self.warnings += [warning for warning, applies in self.evaluator.warnings(cases) if applies]
        self.add(self.code.site_quantities, self.outcomes, keep_missing=True)

    def _add_tabulated_site_values(self) -> None:
        """Without options, a code of zones has the same values wherever the candidates are the same."""

        def work_out() -> tuple[dict[str, Value], list[HazardWarning], dict[str, Basis]]:
            self._add_site_values()
            return {each.key: self.values[each.key] for each in self.code.site_quantities}, self.warnings, self.bases

        evaluator = self.evaluator
        key = (self.code.id, evaluator.zones, evaluator.soils, evaluator.soil_is_coarse, *evaluator.bases.values())
        values, warnings, bases = self.survey.catalogue.once(key, work_out)
        self.values |= {name: value.copy() for name, value in values.items()}
        self.warnings, self.bases = list(warnings), dict(bases)

    def add(self, quantities: Iterable[Quantity], outcomes: Sequence[Outcome], *, keep_missing: bool = False) -> None:
        """Adds the value of each quantity that the outcomes hold, and with `keep_missing` the reason for any other."""
        for quantity in quantities:
            key = quantity.key
            having = [outcome for outcome in outcomes if key in outcome.values]
            noted = [result for outcome in outcomes if type(result := outcome.results.get(key)) is NotedValue]
            if noted:
                self.warnings += [result.warning for result in noted if result.warning]
            if having:
                self.values[key] = self._value(quantity, having, noted)
            elif noted or keep_missing:
                self.values[key] = self._missing(quantity, noted)

    def _value(self, quantity: Quantity, having: Sequence[Outcome], noted: Sequence[NotedValue]) -> Value:
        key, given = quantity.key, self.evaluator.given
        basis = self.bases[key] = basis_of(quantity, having if noted else (), self.bases, given)
        reported = _reported([outcome.values[key] for outcome in having])
        value = Value(None, basis, quantity.unit, quantity.clause, self.code.source)
        if key not in given and not self._waits_for_soil.isdisjoint(quantity.needs):
            self._waits_for_soil.add(key)
            value.details = {"by_soil": self._by_soil(quantity, having, reported), "by_soil_basis": basis}
            if not self.evaluator.soil_is_coarse:
                value.basis, value.note = Basis.UNAVAILABLE, self.values["soil_class"].note
                return value
            value.basis, value.note = weakest(basis, Basis.SCREENING), _ENVELOPE

        value.value = _most_severe(quantity, having, reported)
        candidates = set() if isinstance(value.value, tuple) else set(reported)
        if noted:
            candidates.update(as_reported(candidate) for result in noted for candidate in result.candidates)
            if isinstance(result := deciding(quantity, having).results[key], NotedValue):
                value.note = value.note + result.note if value.note else result.note
        if len(candidates) > 1:
            value.candidates = tuple(sorted(candidates))
        return value

    def _by_soil(self, quantity: Quantity, having: Sequence[Outcome], reported: Sequence[Any]) -> dict[Any, Any]:
        """Each soil class's value in the zone that is most severe for it."""
        soils = [outcome.case.soil for outcome in having]
        if len(self.evaluator.zones) < 2:
            return dict(zip(soils, reported, strict=True))
        by_soil = {}
        for soil in dict.fromkeys(soils):
            rows = [row for row, each in enumerate(soils) if each == soil]
            by_soil[soil] = _most_severe(quantity, [having[row] for row in rows], [reported[row] for row in rows])
        return by_soil

    def _missing(self, quantity: Quantity, results: Sequence[NotedValue]) -> Value:
        """No value; but the candidates, where the inputs are too weak to decide among them."""
        value = unavailable(self._why_missing(quantity, results), quantity.unit, quantity.clause)
        if candidates := {candidate for result in results for candidate in result.candidates}:
            value.candidates = tuple(sorted(candidates))
            value.details = {"candidates_basis": weakest(*(result.basis for result in results))}
        return value

    def _why_missing(self, quantity: Quantity, results: Sequence[NotedValue]) -> Text:
        if results:
            return results[-1].note
        if self.evaluator.needs_study:
            return site_warnings.SITE_STUDY.message
        needs = [
            self.values[need] for need in quantity.needs if need in self.values and need not in self._waits_for_soil
        ]
        reasons = [need.note for need in needs if need.value is None and need.note]
        return reasons[0] if reasons else NO_SOIL
