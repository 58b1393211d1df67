"""The soil class that a code gives a borehole log."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from hazardmap.codes.base import Code
from hazardmap.codes.profile import MEASURES, Findings, Profile
from hazardmap.codes.soil import SoilTable
from hazardmap.text import Text
from hazardmap.values import HazardWarning


@dataclass(frozen=True)
class ProfileClass:
    """The class that one code gives a log, with the class by each measure and the reason."""

    index: int | None  # into the code's soil names
    mask: int  # the candidate classes
    by_measure: dict[str, str]
    findings: Findings
    note: Text


def classify_profile(code: Code, profile: Profile, zone: str | None, motion: Any = None) -> ProfileClass:
    """The log's class at a site with this zone or mapped motion. Vs governs; without it, the softer of N and Su."""
    soils, findings = code.soils, code.check_profile(profile, zone, motion)
    measures = [measure for measure in profile.usable_measures() if measure in soils.limits]
    indices = {measure: _class_of(soils, measure, profile.average(measure)) for measure in measures}
    by_measure = {measure: soils.classes[index] for measure, index in indices.items()}
    summary = ", ".join(f"{MEASURES[measure][0]} → {name}" for measure, name in by_measure.items())

    if findings.special and soils.special:
        return ProfileClass(len(soils.classes), 1 << len(soils.classes), by_measure, findings, findings.special)
    index = indices.get("vs", max(indices.values(), default=None))
    if "vs" not in indices and (softer := _softer_by_partial_measure(soils, profile, index)):
        index, note = softer
        findings.warnings.append(HazardWarning("partial-measure", note))
        return ProfileClass(index, 1 << index, by_measure, findings, note)
    if index is None:
        needed = Text(
            "This code's class needs Vs in every stratum. Give --soil.",
            "La clase de esta norma requiere Vs en todos los estratos. Indique --soil.",
        )
        return ProfileClass(None, 0, {}, findings, needed)

    # N and Su cannot tell stiff soil from rock, so their stiffest class agrees with any stiffer one.
    if any(found != max(index, _stiffest_class(soils, measure)) for measure, found in indices.items()):
        rule = (
            Text("Vs governs.", "Rige Vs.") if "vs" in indices else Text("The softer governs.", "Rige la más blanda.")
        )
        disagree = Text(
            f"The measures disagree under {code.id}: {summary}.", f"Las medidas no concuerdan en {code.id}: {summary}."
        )
        findings.warnings.append(HazardWarning("measures-disagree", disagree + rule))
    if names := ", ".join(MEASURES[measure][0] for measure in _partial_measures(profile)):
        message = Text(
            f"{names} is logged in some strata only; its average covers those strata. The class rests on: {summary}.",
            f"{names} figura solo en algunos estratos; su promedio abarca esos estratos. La clase se basa en: "
            f"{summary}.",
        )
        findings.warnings.append(HazardWarning("partial-measure", message))
    mask = int(soils.classes_within(np.array([profile.average("vs")]), 1.0).item()) if "vs" in indices else 1 << index
    return ProfileClass(index, mask, by_measure, findings, Text(f"From the log: {summary}.", f"Del perfil: {summary}."))


def _class_of(soils: SoilTable, measure: str, average: float | None) -> int:
    return int(soils.classify(measure, np.array([average])).item())


def _stiffest_class(soils: SoilTable, measure: str) -> int:
    """The stiffest class that a measure can show."""
    return len(soils.classes) - len(soils.limits[measure]) - 1


def _partial_measures(profile: Profile) -> list[str]:
    return [measure for measure in MEASURES if profile.measured_m(measure) and not profile.is_complete(measure)]


def _softer_by_partial_measure(soils: SoilTable, profile: Profile, index: int | None) -> tuple[int, Text] | None:
    """A class softer than `index` that some strata prove by themselves, and the reason.

    Where no measure gives a class, only the softest is proved: any other might be softer still.
    """
    softer = None
    to_beat = len(soils.classes) - 2 if index is None else index
    for measure in _partial_measures(profile):
        greatest = profile.greatest_average(measure)
        if measure in soils.limits and (found := _class_of(soils, measure, greatest)) > to_beat:
            (name, unit), soil = MEASURES[measure], soils.classes[found]
            at_most = f"{greatest:.3g} {unit}".strip()
            reason = Text(
                f"{name} is logged in some strata only, but those alone hold its average over 30 m to {at_most} at "
                f"most: the class is {soil}.",
                f"{name} figura solo en algunos estratos, pero estos bastan para que su promedio en 30 m no pase de "
                f"{at_most}: la clase es {soil}.",
            )
            softer, to_beat = (found, reason), found
    return softer
