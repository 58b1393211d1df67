"""A borehole log, and its averages over the top 30 m."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from hazardmap.text import Text
from hazardmap.values import HazardWarning, Value, rounded

DEPTH_M = 30.0
MEASURES = {"vs": ("Vs", "m/s"), "n": ("N", ""), "su": ("Su", "kPa")}


@dataclass(frozen=True)
class Stratum:
    """One row of a log. Depths are in m, Vs in m/s and Su in kPa; what was not logged is None."""

    top: float
    bottom: float
    vs: float | None = None
    n: float | None = None
    su: float | None = None
    material: str | None = (
        None  # sand, silt, clay, gravel, rock, fill, peat, or one of special_soils.UNSTABLE_MATERIALS
    )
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
    """A borehole log: its strata from the surface down, with no gaps."""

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
        """The metres of the top 30 in which the measure was really logged."""
        logged = [stratum for stratum in self.strata if getattr(stratum, measure) is not None]
        return sum(min(stratum.bottom, DEPTH_M) - min(stratum.top, DEPTH_M) for stratum in logged)

    def is_complete(self, measure: str) -> bool:
        """Whether every stratum of the top 30 m has the measure."""
        return all(getattr(stratum, measure) is not None for stratum in self.top_strata)

    def average(self, measure: str) -> float | None:
        """The harmonic mean, Σ thickness / Σ (thickness / value), over the strata that have the measure."""
        pairs = [(stratum.thickness, getattr(stratum, measure)) for stratum in self.top_strata]
        pairs = [(thickness, value) for thickness, value in pairs if value is not None]
        if not pairs:
            return None
        if any(value == 0 for _, value in pairs):
            return 0.0
        depth = sum(thickness for thickness, _ in pairs)
        return float(rounded(depth / sum(thickness / value for thickness, value in pairs), 2))

    def greatest_average(self, measure: str) -> float | None:
        """What the average over 30 m cannot exceed, however stiff the strata that lack the measure are."""
        average = self.average(measure)
        depth = sum(stratum.thickness for stratum in self.top_strata if getattr(stratum, measure) is not None)
        return None if average is None else average * DEPTH_M / depth

    def usable_measures(self) -> list[str]:
        """The measures logged in every stratum; failing those, N and Su when together they cover the log."""
        complete = [measure for measure in MEASURES if self.is_complete(measure)]
        if not complete and all(stratum.n is not None or stratum.su is not None for stratum in self.top_strata):
            return ["n", "su"]
        return complete

    def thickness_of(self, test: Callable[[Stratum], bool]) -> float:
        """The total thickness of the strata that pass the test, at any depth."""
        return round(sum(stratum.thickness for stratum in self.strata if test(stratum)), 6)


@dataclass
class Findings:
    """What a code's own checks find in a profile."""

    special: Text | None = None  # why the site needs a study
    warnings: list[HazardWarning] = field(default_factory=list)
    values: dict[str, Value] = field(default_factory=dict)
