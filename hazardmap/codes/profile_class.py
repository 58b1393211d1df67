"""The soil class that a code gives a borehole log."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from hazardmap.codes.base import Code
from hazardmap.codes.profile import MEASURES, Findings, Profile
from hazardmap.text import Text
from hazardmap.values import HazardWarning


@dataclass(frozen=True)
class ProfileClass:
    index: int | None  # into the code's soil names
    mask: int
    by_measure: dict[str, str]
    findings: Findings
    note: Text


def classify_profile(code: Code, profile: Profile, zone: str | None, motion: Any = None) -> ProfileClass:
    """Vs governs; without it, the softer of N and Su."""
    soils, findings = code.soils, code.check_profile(profile, zone)
    measures = [measure for measure in profile.usable_measures() if measure in soils.limits]
    averages = {measure: np.array([profile.average(measure)]) for measure in measures}
    indices = {measure: int(soils.classify(measure, average).item()) for measure, average in averages.items()}
    by_measure = {measure: soils.classes[index] for measure, index in indices.items()}
    summary = ", ".join(f"{MEASURES[measure][0]} → {name}" for measure, name in by_measure.items())

    if findings.special and soils.special:
        return ProfileClass(len(soils.classes), 1 << len(soils.classes), by_measure, findings, findings.special)
    if not measures:
        needed = Text(
            "This code's class needs Vs in every stratum. Give --soil.",
            "La clase de esta norma requiere Vs en todos los estratos. Indique --soil.",
        )
        return ProfileClass(None, 0, {}, findings, needed)

    index = indices["vs"] if "vs" in indices else max(indices.values())
    # N and Su cannot tell stiff soil from rock, so their stiffest class agrees with any stiffer one.
    if any(
        found != max(index, len(soils.classes) - len(soils.limits[measure]) - 1) for measure, found in indices.items()
    ):
        rule = (
            Text("Vs governs.", "Rige Vs.") if "vs" in indices else Text("The softer governs.", "Rige la más blanda.")
        )
        disagree = Text(
            f"The measures disagree under {code.id}: {summary}.", f"Las medidas no concuerdan en {code.id}: {summary}."
        )
        findings.warnings.append(HazardWarning("measures-disagree", disagree + rule))
    partial = [
        MEASURES[measure][0] for measure in MEASURES if profile.measured_m(measure) and not profile.is_complete(measure)
    ]
    if partial:
        names = ", ".join(partial)
        message = Text(
            f"{names} is logged in some strata only; its average covers those strata. The class rests on: {summary}.",
            f"{names} figura solo en algunos estratos; su promedio abarca esos estratos. La clase se basa en: "
            f"{summary}.",
        )
        findings.warnings.append(HazardWarning("partial-measure", message))
    mask = int(soils.classes_within(averages["vs"], 1.0).item()) if "vs" in indices else 1 << index
    return ProfileClass(index, mask, by_measure, findings, Text(f"From the log: {summary}.", f"Del perfil: {summary}."))
