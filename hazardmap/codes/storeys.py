"""A building as the static method sees it: a weight at each level."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from hazardmap.values import HazardWarning


@dataclass(frozen=True)
class Storey:
    """One level of a building, where a weight is lumped."""

    elevation: float  # in m above the base; more than 0
    weight: float  # seismic weight, in any unit; forces come out in the same one


@dataclass(frozen=True)
class Building:
    """The levels of a building, and what was read from their file."""

    name: str  # of the file that it was read from
    storeys: Sequence[Storey]  # from the bottom up, at least one
    columns: Sequence[Mapping[str, Any]] = ()  # the file's columns that were read: heading, role and unit
    warnings: Sequence[HazardWarning] = ()

    @property
    def height(self) -> float:
        return self.storeys[-1].elevation

    @property
    def weight(self) -> float:
        return sum(storey.weight for storey in self.storeys)
