"""A borehole log, and its averages over the top 30 m."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from hazardmap.text import Text
from hazardmap.values import HazardWarning, Value, rounded

DEPTH_M = 30.0
MEASURES = {"vs": ("Vs", "m/s"), "n": ("N", ""), "su": ("Su", "kPa")}
PEAT_M = 3.0
PLASTIC_INDEX = 75
SOFT_CLAY_KPA = 50


@dataclass(frozen=True)
class Stratum:
    top: float
    bottom: float
    vs: float | None = None
    n: float | None = None
    su: float | None = None
    material: str | None = None  # sand, silt, clay, gravel, rock, fill, peat, or one of UNSTABLE_MATERIALS
    plasticity_index: float | None = None
    d50_mm: float | None = None
    saturated: bool | None = None
    description: str | None = None  # the log's own words
    sand_lenses: bool | None = None  # holds lenses or thin beds of sand or silt

    @property
    def thickness(self) -> float:
        return self.bottom - self.top


@dataclass(frozen=True)
class Profile:
    name: str
    strata: Sequence[Stratum]
    water_table_m: float | None = None
    warnings: Sequence[HazardWarning] = ()
    columns: Sequence[Mapping[str, Any]] = ()  # the file's columns that were read: heading, role and unit

    @property
    def depth(self) -> float:
        return self.strata[-1].bottom

    @property
    def top_strata(self) -> list[Stratum]:
        """The strata cut at 30 m, the last one extended to that depth if the log is shorter."""
        strata = [stratum for stratum in self.strata if stratum.top < DEPTH_M - 1e-9]
        return [*strata[:-1], replace(strata[-1], bottom=DEPTH_M)]

    def measured_m(self, measure: str) -> float:
        return sum(stratum.thickness for stratum in self.top_strata if getattr(stratum, measure) is not None)

    def is_complete(self, measure: str) -> bool:
        return self.measured_m(measure) > DEPTH_M - 1e-6

    def average(self, measure: str) -> float | None:
        """The harmonic mean, Σ thickness / Σ (thickness / value), over the strata that have the measure."""
        pairs = [(stratum.thickness, getattr(stratum, measure)) for stratum in self.top_strata]
        pairs = [(thickness, value) for thickness, value in pairs if value is not None]
        if not pairs:
            return None
        if any(value == 0 for _, value in pairs):
            return 0.0
        return float(rounded(self.measured_m(measure) / sum(thickness / value for thickness, value in pairs), 2))

    def usable_measures(self) -> list[str]:
        """The measures logged in every stratum; failing those, N and Su when together they cover the log."""
        complete = [measure for measure in MEASURES if self.is_complete(measure)]
        if not complete and all(stratum.n is not None or stratum.su is not None for stratum in self.top_strata):
            return ["n", "su"]
        return complete

    def thickness_of(self, test: Callable[[Stratum], bool]) -> float:
        return round(sum(stratum.thickness for stratum in self.strata if test(stratum)), 6)


@dataclass
class Findings:
    """What a code's own checks find in a profile."""

    special: Text | None = None  # why the site needs a study
    warnings: list[HazardWarning] = field(default_factory=list)
    values: dict[str, Value] = field(default_factory=dict)


def unstable_soil(profile: Profile, plastic_clay_m: float) -> Text | None:
    """The reason, if any, why a log shows one of the soils that codes send to a site study."""
    if any(stratum.material == "special" for stratum in profile.strata):
        return Text("The log names a special soil.", "El perfil nombra un suelo especial.")
    peat = profile.thickness_of(lambda stratum: stratum.material == "peat")
    if peat > PEAT_M:
        return Text(
            f"The log has {peat:g} m of peat or organic clay.",
            f"El perfil tiene {peat:g} m de turba o arcilla orgánica.",
        )
    plastic = profile.thickness_of(lambda stratum: (stratum.plasticity_index or 0) > PLASTIC_INDEX)
    if plastic > plastic_clay_m:
        return Text(
            f"The log has {plastic:g} m of clay with a plasticity index above {PLASTIC_INDEX}.",
            f"El perfil tiene {plastic:g} m de arcilla con índice plástico mayor que {PLASTIC_INDEX}.",
        )
    return None


def special_soil_findings(profile: Profile, plastic_clay_m: float, soft_clay_m: float, clause: str) -> Findings:
    findings = Findings(special=unstable_soil(profile, plastic_clay_m))
    soft = profile.thickness_of(lambda stratum: stratum.su is not None and stratum.su < SOFT_CLAY_KPA)
    if soft > soft_clay_m:
        # The codes name "soft or medium clay" without a strength, so this cannot settle the class.
        message = Text(
            f"The log has {soft:g} m with Su under {SOFT_CLAY_KPA} kPa. More than {soft_clay_m:g} m of soft or "
            f"medium clay needs a site study ({clause}); the geotechnical engineer decides.",
            f"El perfil tiene {soft:g} m con Su menor que {SOFT_CLAY_KPA} kPa. Más de {soft_clay_m:g} m de arcilla "
            f"blanda o media exige un estudio de sitio ({clause}); lo decide el especialista en geotecnia.",
        )
        findings.warnings.append(HazardWarning("special-soil-suspected", message))
    return findings
