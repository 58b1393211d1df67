"""Applies a code to every candidate zone and soil of a site, and finds the value that governs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from hazardmap.assess.columns import groups
from hazardmap.assess.origins import FROM_COARSE_MAP, FROM_MAP, GIVEN, NOWHERE
from hazardmap.assess.survey import Survey
from hazardmap.codes.base import Case, Code, NotedValue, Quantity, Results
from hazardmap.codes.soil import members
from hazardmap.codes.structure import without_notes
from hazardmap.values import RANK, Array, Basis, HazardWarning, rounded


@dataclass(slots=True)
class Outcome:
    """What a code gives for one zone and one soil class."""

    case: Case
    results: Results  # with their notes
    values: Results  # without

    def add(self, results: Results) -> None:
        self.results |= results
        self.values |= without_notes(results)


class Evaluator:
    """Applies a code to one site, or to several sites that share their candidates and origins."""

    def __init__(self, survey: Survey, code: Code, rows: Any) -> None:
        """`rows` is one row's number, or an array of them."""
        first = rows if isinstance(rows, int) else rows[0]
        self.code, self.given = code, survey.given(code)
        self._table = survey.catalogue.table(code.table_kind, code.id)
        zones, soil = survey.zones(code), survey.soil(code)
        soil_origin = int(soil.origin[first])
        self.zones = members(int(zones.candidates[first]), code.zones)
        self.bases = {"zone": zones.origins[zones.origin[first]].basis}
        # The coarse map rules out no class: the values are the envelope of them all, as if there were no map.
        self.soil_is_coarse = soil_origin == FROM_COARSE_MAP
        self.soils = () if self.soil_is_coarse else members(int(soil.candidates[first]), code.soils.names)
        self.needs_study = code.soils.special in self.soils
        if code.needs_soil(self.given):
            self.bases["soil_class"] = soil.origins[soil_origin].basis
        # Values that do not take the soil's basis must not lean on a soil that is only mapped.
        ignores_soil = "soil_class" not in self.bases and soil_origin >= FROM_MAP
        self._case_soils = code.soils.classes if self.soil_is_coarse else self.soils
        if ignores_soil or self.needs_study:
            self._case_soils = ()
        self._motion: Any = None
        self._vs30: Any = None
        self._motion_error: Any = None
        if code.motion:
            self._take_motion(survey, rows, first, by_map=soil_origin == FROM_MAP and not ignores_soil)

    def _take_motion(self, survey: Survey, rows: Any, first: int, *, by_map: bool) -> None:
        motion, vs30 = survey.design_motion(self.code), survey.vs30()
        assert self.code.motion is not None and motion is not None
        origin = motion.origins[motion.origin[first]]
        self.bases[self.code.motion.main.key] = origin.basis
        if motion.origin[first] == NOWHERE:
            return
        if isinstance(rows, int):
            self._motion = motion.values[rows]
        else:
            self._motion = motion.values.T.take(rows, axis=-1).T  # keeps each period's ordinates together in memory
        if by_map:
            self._vs30 = vs30.values[rows] / survey.vs30_factor()[rows]  # the soft end of the map's range
        elif survey.inputs.vs30 is not None:
            self._vs30 = np.where(vs30.origin[rows] == GIVEN, vs30.values[rows], np.nan)
        if origin.layer and origin.is_estimate:
            self._motion_error = np.array(survey.error_factors(origin.layer, self.code.motion.periods, first))

    @property
    def soil_is_open(self) -> bool:
        """Whether the values depend on a soil class that nobody has given, measured or installed."""
        return not self.soils and "soil_class" in self.bases

    def cases(self, soils: Sequence[str] | None = None) -> list[Case]:
        """Each zone with each soil, from mild to severe. A soil that needs a study counts as no soil."""
        soils = self._case_soils if soils is None else soils
        return [
            Case(zone, soil, self._motion, self._vs30, self.given, self._table, self._motion_error)
            for zone in self.zones or (None,)
            for soil in soils or (None,)
        ]

    def outcomes(self, soils: Sequence[str] | None = None) -> list[Outcome]:
        """The code's site values for each case."""
        outcomes = []
        for case in self.cases(soils):
            results = self.code.site_values(case)
            outcomes.append(Outcome(case, results, without_notes(results)))
        return outcomes

    def warnings(self, cases: Sequence[Case]) -> Iterator[tuple[HazardWarning, Any]]:
        """The code's own warnings for the zone that governs, each with whether it applies."""
        for case in cases:
            if case.zone == cases[-1].zone:
                yield from self.code.site_warnings(case)


def alike_rows(survey: Survey, code: Code) -> Iterator[Array]:
    """The groups of rows that have the same cases."""
    zones, soil, motion = survey.zones(code), survey.soil(code), survey.design_motion(code)
    return groups(zones.candidates, zones.origin, soil.candidates, soil.origin, *([motion.origin] if motion else []))


def as_reported(value: Any) -> Any:
    """A computed value as it is reported."""
    if isinstance(value, float):
        return rounded(float(value))
    return rounded(value) if isinstance(value, np.ndarray) else value


def deciding(quantity: Quantity, outcomes: Sequence[Outcome]) -> Outcome:
    """The outcome whose value governs, among those that have one. Of equals, the later is the more severe."""
    if len(outcomes) == 1:
        return outcomes[0]
    key = quantity.follows or quantity.key
    if isinstance(outcomes[0].values[key], np.ndarray):
        return outcomes[-1]
    most_severe = min if quantity.least_governs else max
    return most_severe(reversed(outcomes), key=lambda outcome: outcome.values[key])


def governing(quantity: Quantity, outcomes: Sequence[Outcome]) -> Any:
    """The most severe value; of arrays, element by element."""
    if isinstance(outcomes[0].values[quantity.key], np.ndarray):
        return reduce(np.maximum, [outcome.values[quantity.key] for outcome in outcomes])
    return deciding(quantity, outcomes).values[quantity.key]


def basis_of(
    quantity: Quantity, outcomes: Iterable[Outcome], bases: Mapping[str, Basis], given: Mapping[str, Any]
) -> Basis:
    """The weakest of the quantity's own basis and those of the inputs that it used."""
    stated = quantity.key in given
    weakest = Basis.USER if stated else quantity.basis
    for need in () if stated and quantity.key != "period" else quantity.needs:
        basis = bases.get(need) or (Basis.USER if need in given else Basis.CODE)
        if RANK[basis] > RANK[weakest] and basis is not Basis.UNAVAILABLE:
            weakest = basis
    for outcome in outcomes:
        result = outcome.results[quantity.key]
        if isinstance(result, NotedValue) and RANK[result.basis] > RANK[weakest]:
            weakest = result.basis
    return weakest
