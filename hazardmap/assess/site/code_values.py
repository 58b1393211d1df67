"""One code's values at one site, each with its basis, its candidates, or the reason why it is missing."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from hazardmap.assess import site_warnings as site_warnings
from hazardmap.assess.evaluator import Evaluator, Outcome, as_reported, basis_of, deciding, governing
from hazardmap.assess.survey import FROM_COARSE_MAP, FROM_MAP, LISTED, NAMED, NOWHERE, Survey
from hazardmap.codes.base import Code, NotedValue, Quantity
from hazardmap.codes.soil import members
from hazardmap.layers.points import Points, arc_km
from hazardmap.text import Text
from hazardmap.values import Basis, HazardWarning, Value, rounded, unavailable, weakest

_NO_ZONE = Text("No zone map covers the site. Give --zone.", "Ningún mapa de zonas cubre el sitio. Indique --zone.")
_NO_SOIL = Text(
    "The soil is not known. Give --vs30, --soil or --profile.",
    "No se conoce el suelo. Indique --vs30, --soil o --profile.",
)
_NAME_THE_SOIL = Text(
    "This code's soil type does not follow from Vs30. Give --soil.",
    "El tipo de suelo de esta norma no resulta del Vs30. Indique --soil.",
)
_ENVELOPE = Text(
    "The most severe of all the soil classes, since the soil is not known.",
    "El más severo de todas las clases de suelo, pues no se conoce el suelo.",
)
_LOWER_BOUND = Text("A lower bound: the map's scale ends here.", "Cota inferior: la escala del mapa termina aquí.")


def _candidates(outcome: Outcome, key: str) -> tuple[Any, ...]:
    """What one outcome adds to a value's candidates. A row of numbers lists none."""
    result, value = outcome.results[key], outcome.values[key]
    if isinstance(result, NotedValue) and result.candidates:
        return tuple(as_reported(candidate) for candidate in result.candidates)
    return () if isinstance(value, np.ndarray | tuple) and np.ndim(value) else (as_reported(value),)


def _listable(value: Any) -> Any:
    return tuple(value.tolist()) if isinstance(value, np.ndarray) else value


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
            self.values["zone"] = self._zone()
        for years, quantity in code.motion.quantities.items() if code.motion else ():
            self.values[quantity.key] = self._motion(years, quantity)
        self.values["soil_class"] = self._soil()
        if logged := survey.profile_class(code):
            self.values |= logged.findings.values
            self.warnings += logged.findings.warnings

        self.outcomes = self.evaluator.outcomes()
        if self.evaluator.soil_is_open and envelope:
            self.bases["soil_class"] = Basis.SCREENING
            self.outcomes = self.evaluator.outcomes(code.soils.classes)
        self.warnings += [warning for warning, applies in self.evaluator.warnings(self.outcomes) if applies]
        if self._waits_for_soil and not self.evaluator.soil_is_coarse:
            self.outcomes = self.evaluator.outcomes(code.soils.classes)
        self.add(code.site_quantities, self.outcomes, keep_missing=True)

    def add(self, quantities: Iterable[Quantity], outcomes: Sequence[Outcome], *, keep_missing: bool = False) -> None:
        for quantity in quantities:
            key = quantity.key
            having = [outcome for outcome in outcomes if key in outcome.values]
            results = [outcome.results[key] for outcome in outcomes if key in outcome.results]
            self.warnings += [result.warning for result in results if isinstance(result, NotedValue) and result.warning]
            if not having:
                if results or keep_missing:
                    self.values[key] = self._missing(quantity, results)
            elif self._waits_for_soil.intersection(quantity.needs) and key not in self.evaluator.given:
                self._waits_for_soil.add(key)
                self.values[key] = self._by_soil(quantity, having)
            else:
                self.values[key] = self._governing(quantity, having)

    def _missing(self, quantity: Quantity, results: Sequence[NotedValue]) -> Value:
        """No value; but the candidates, where the inputs are too weak to decide among them."""
        value = unavailable(self._why_missing(quantity, results), quantity.unit, quantity.clause)
        if candidates := {candidate for result in results for candidate in result.candidates}:
            value.candidates = tuple(sorted(candidates))
            value.details = {"candidates_basis": weakest(*(result.basis for result in results))}
        return value

    def _why_missing(self, quantity: Quantity, results: Sequence[NotedValue]) -> Text:
        if self.evaluator.needs_study and not results:
            return site_warnings.SITE_STUDY.message
        needs = [
            self.values[need] for need in quantity.needs if need in self.values and need not in self._waits_for_soil
        ]
        reasons = [need.note for need in needs if need.value is None and need.note]
        return reasons[0] if reasons and not results else results[-1].note if results else _NO_SOIL

    def _governing(self, quantity: Quantity, having: Sequence[Outcome]) -> Value:
        key = quantity.key
        self.bases[key] = basis_of(quantity, having, self.bases, self.evaluator.given)
        result = deciding(quantity, having).results[key]
        value = _listable(as_reported(governing(quantity, having)))
        each = {candidate for outcome in having for candidate in _candidates(outcome, key)}
        note = result.note if isinstance(result, NotedValue) else None
        candidates = tuple(sorted(each)) if len(each) > 1 else ()
        return Value(value, self.bases[key], quantity.unit, quantity.clause, self.code.source, note, candidates)

    def _by_soil(self, quantity: Quantity, having: Sequence[Outcome]) -> Value:
        groups: dict[Any, list[Outcome]] = {}
        for outcome in having:
            groups.setdefault(outcome.case.soil, []).append(outcome)
        self.bases[quantity.key] = basis_of(quantity, having, self.bases, self.evaluator.given)
        details = {
            "by_soil": {soil: _listable(as_reported(governing(quantity, group))) for soil, group in groups.items()},
            "by_soil_basis": self.bases[quantity.key],
        }
        if self.evaluator.soil_is_coarse:
            envelope = self._governing(quantity, having)
            envelope.basis, envelope.details = weakest(envelope.basis, Basis.SCREENING), details
            envelope.note = _ENVELOPE + envelope.note if envelope.note else _ENVELOPE
            return envelope
        note = self.values["soil_class"].note
        return Value(None, Basis.UNAVAILABLE, quantity.unit, quantity.clause, self.code.source, note, details=details)

    def _zone(self) -> Value:
        code, found = self.code, self.survey.zones(self.code)
        position = found.origin.item()
        if position == NOWHERE:
            return unavailable(_NO_ZONE, clause=code.zone_clause)
        details = {}
        if position >= 0:
            layers = self.survey.catalogue.zone_layers(code.id, code.zones)
            is_cut, number = divmod(position, len(layers))
            info, layer = layers[number]
            masks, km = layer.next_zone(self.survey.points, found.values)
            if masks.item():
                details["next_zone"] = {
                    "zones": sorted(members(masks.item(), code.zones)),
                    "distance_km": rounded(km.item(), 1),
                }
            details["accuracy_km"] = info.accuracy_km
            if is_cut:
                details["accuracy_km"] = layer.accuracy_at(self.survey.points, found.values, np.array([True])).item()
        origin, zones = found.origins[position], self.evaluator.zones
        return Value(
            zones[-1],
            origin.basis,
            "",
            code.zone_clause,
            origin.source,
            origin.note,
            candidates=tuple(sorted(zones)),
            details=details,
        )

    def _motion(self, years: int, quantity: Quantity) -> Value:
        assert self.code.motion is not None
        found = self.survey.motion(self.code, years)
        origin = found.origins[found.origin.item()]
        if found.origin.item() == NOWHERE:
            return unavailable(self.code.motion.missing, quantity.unit, quantity.clause)
        value = Value(
            _listable(found.values[0]) if found.values.ndim > 1 else found.values.item(),
            origin.basis,
            quantity.unit,
            quantity.clause,
            origin.source,
        )
        if found.origin.item() == LISTED and quantity is self.code.motion.main:
            value.clause = self.code.motion.listed_clause or value.clause
        if len(self.code.motion.periods) > 1:
            value.details = {"periods": self.code.motion.periods}
        if origin.layer and origin.is_estimate:
            factors = self.survey.error_factors(origin.layer, self.code.motion.periods)
            value.note, value.details = origin.layer.accuracy, {**value.details, "error_factor": _listable(factors)}
        if origin.basis is Basis.INTERPOLATED and found.uncertainty is not None:
            value.uncertainty = found.uncertainty.item()
            value.details = self._nearest_listed_town(quantity.key)
            main = self.survey.design_motion(self.code)
            if main is not None and main.origin.item() != LISTED and site_warnings.at_ceiling(main).item():
                value.note, value.details = _LOWER_BOUND, {**value.details, "lower_bound": True}
        return value

    def _nearest_listed_town(self, key: str) -> dict[str, Any]:
        def gather() -> tuple[list[Any], Any]:
            towns = [
                place
                for place in self.survey.catalogue.places()
                if self.code.id in place.listed and place.lat is not None
            ]
            return towns, Points([town.lon for town in towns], [town.lat for town in towns]).xyz

        towns, xyz = self.survey.catalogue.once(("listed towns", self.code.id), gather)
        if not towns:
            return {}
        squares = np.square(xyz - self.survey.points.xyz).sum(axis=0)
        town = towns[squares.argmin()]
        km = rounded(arc_km(float(squares.min()) ** 0.5), 1)
        return {"nearest_town": {"name": town.name, "distance_km": km, "value": town.listed[self.code.id][key]}}

    def _soil(self) -> Value:
        soils, found, logged = self.code.soils, self.survey.soil(self.code), self.survey.profile_class(self.code)
        position = found.origin.item()
        if position == NOWHERE:
            note = logged.note if logged else _NO_SOIL
            return Value(
                None,
                Basis.UNAVAILABLE,
                "",
                soils.clause,
                note=note if soils.limits else _NAME_THE_SOIL,
                candidates=soils.classes,
            )
        origin, candidates = found.origins[position], members(found.candidates.item(), soils.names)
        value = Value(
            soils.names[found.values.item()], origin.basis, "", soils.clause, origin.source, candidates=candidates
        )
        if position == FROM_MAP:
            value.note, value.details = site_warnings.SOIL_SCREENING.message, {"from_map": True}
        if position == FROM_COARSE_MAP:
            value.note, value.details = site_warnings.SOIL_COARSE.message, {"from_map": True}
            if logged and logged.note:
                value.note = logged.note + value.note
        if logged and logged.index is not None:
            value.details = {"by_measure": logged.by_measure}
            value.note = logged.note if position != NAMED else None
        if self.evaluator.needs_study:
            value.note = (
                value.note + site_warnings.SITE_STUDY.message if value.note else site_warnings.SITE_STUDY.message
            )
        return value
