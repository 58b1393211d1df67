"""All that a report shows, calculated once: the spectrum, the storey forces, and the steps of each candidate."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from hazardmap.assess.evaluator import Outcome
from hazardmap.assess.options import check_options
from hazardmap.assess.site.actions import assess_site
from hazardmap.assess.site.answer import Answer, Spectrum
from hazardmap.assess.site.forces import STOREYS, Forces, calculate_forces, own_options
from hazardmap.assess.site.spectra import assess_design, assess_spectrum
from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.base import Code
from hazardmap.codes.profile import Profile
from hazardmap.codes.storeys import Building
from hazardmap.codes.worksheet import Step
from hazardmap.errors import InputError, MissingDataError
from hazardmap.reading.storeys import read_storeys
from hazardmap.report.request import Request, report_options
from hazardmap.text import Text
from hazardmap.values import Value


@dataclass(frozen=True)
class Candidate:
    """One zone and soil class that the site may have."""

    outcome: Outcome
    steps: list[Step]


@dataclass(frozen=True)
class Calculation:
    code: Code
    answer: Answer  # with the values and warnings of both the spectrum and the forces
    spectrum: Spectrum
    candidates: list[Candidate]
    profile: Profile | None
    building: Building | None
    forces: Forces | None
    no_forces: Text | None  # why a building has none

    @property
    def values(self) -> dict[str, Value]:
        return self.answer.codes[0].values

    @property
    def weight_unit(self) -> str:
        """As the storeys' file writes it; empty if it does not."""
        columns = self.building.columns if self.building else ()
        return next((column["unit"] or "" for column in columns if column["role"] == "weight"), "")


def calculate(snapshot: Snapshot, request: Request) -> Calculation:
    """A site with no spectrum, or a code with no rule for forces, is a result too: the report says why."""
    codes, place = list(snapshot.codes.values()), (request.location, request.lat, request.lon)
    raw = {name: item for name, item in request.options.items() if name != "storeys"}
    given = check_options(raw, report_options(codes))
    of_forces = {name: given.pop(name) for name in own_options(codes) if name in given}
    building = _building(request.options.get("storeys"), of_forces)

    forces, no_forces, size = None, None, {}
    if building:
        size = {"height": building.height, "weight": building.weight, "storey_count": float(len(building.storeys))}
        options = {name: item for name, item in (given | of_forces).items() if name != "periods"}
        try:
            forces = calculate_forces(snapshot, *place, options | {"storeys": building})
        except MissingDataError as error:
            no_forces = error.text

    shared = {name: item for name, item in given.items() if name not in size}
    site_location, assessed = assess_site(snapshot, *place, shared, size)
    code, spectrum = assessed.code, assess_spectrum(assessed.survey, site_location, assessed.code)
    answer = forces.answer if forces else spectrum.answer
    warnings = (*answer.warnings, *spectrum.answer.warnings, *(building.warnings if building else ()))
    outcomes = forces.outcomes if forces else assess_design(assessed)
    if spectrum.missing:
        outcomes = outcomes[-1:]  # forces that need no spectrum, as in Argentina's zone 0, are the same on every soil
    return Calculation(
        code,
        replace(answer, warnings=tuple(dict.fromkeys(warnings))),
        spectrum,
        [Candidate(outcome, code.steps(outcome.case, outcome.values)) for outcome in outcomes],
        assessed.survey.inputs.profile,
        building,
        forces,
        no_forces,
    )


def _building(storeys: Any, of_forces: dict[str, Any]) -> Building | None:
    if isinstance(storeys, Building):
        return storeys
    if storeys is None or (isinstance(storeys, str) and not storeys.strip()):
        for name in of_forces:
            flag = "--" + name.replace("_", "-")
            raise InputError(Text(f"{flag} needs --storeys.", f"{flag} requiere --storeys."))
        return None
    table = storeys if hasattr(storeys, "columns") else STOREYS.read(storeys)
    return read_storeys(table, columns=of_forces.get("storey_columns"), sheet=of_forces.get("storey_sheet"))
