"""A code's soil classes. A set of classes is a bit mask: bit 0 is the stiffest."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property

import numpy as np

from hazardmap.text import Text
from hazardmap.values import Array, Basis


@dataclass(frozen=True)
class SoilTable:
    """A code's soil classes, and the limits of Vs, N and Su between them."""

    classes: tuple[str, ...]  # from stiff to soft
    clause: str
    # Falling limits by measure (vs, n, su). They separate the softest classes; a measure cannot tell the rest apart.
    limits: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    special: str | None = None  # the class that needs a site study
    basis: Basis = Basis.CODE
    doubtful_vs: tuple[float, float] | None = None  # sources disagree on a limit within this range

    @cached_property
    def names(self) -> tuple[str, ...]:
        return (*self.classes, self.special) if self.special else self.classes

    @cached_property
    def _rising_limits(self) -> dict[str, Array]:
        return {
            measure: np.array([np.nextafter(limits[-1], 0), *limits[-2::-1]]) for measure, limits in self.limits.items()
        }

    def classify(self, measure: str, values: Array) -> Array:
        """The index in `classes` of each value of a measure: vs, n or su.

        A value on a limit takes the softer class, except on the last: the tables say “< 180” for the softest class.
        """
        return len(self.classes) - 1 - self._rising_limits[measure].searchsorted(values).astype(np.int8)

    def classes_within(self, vs30: Array, factor: Array | float) -> Array:
        """The mask of the classes from each Vs30 / factor to Vs30 · factor. A factor of 1 is an exact Vs30."""
        low, high = vs30 / factor, vs30 * factor
        if self.doubtful_vs:
            start, end = self.doubtful_vs
            high = np.where((high >= start) & (high <= end), end + 0.01, high)
        softest, stiffest = self.classify("vs", low).astype(np.uint16), self.classify("vs", high).astype(np.uint16)
        return (2 << softest) - (1 << stiffest)

    def class_and_candidates(self, vs30: float, factor: float) -> tuple[int, int]:
        """`classify` and `classes_within` for one Vs30, on plain numbers, which is ten times as quick."""
        limits, high = self._rising_limits["vs"].tolist(), vs30 * factor
        if self.doubtful_vs and self.doubtful_vs[0] <= high <= self.doubtful_vs[1]:
            high = self.doubtful_vs[1] + 0.01
        own, softest, stiffest = (
            len(self.classes) - 1 - bisect_left(limits, each) for each in (vs30, vs30 / factor, high)
        )
        return own, (2 << softest) - (1 << stiffest)

    def range_of(self, name: str) -> Text | None:
        """The Vs30 range of a class, for legends and lists."""
        if "vs" not in self.limits or name not in self.classes:
            return None
        position, limits = self.classes.index(name), self.limits["vs"]
        if position == 0:
            words = f"> {limits[0]:g}"
        elif position == len(limits):
            words = f"< {limits[-1]:g}"
        else:
            words = f"{limits[position]:g}–{limits[position - 1]:g}"
        return Text(f"{words} m/s", f"{words} m/s")


def several(masks: Array) -> Array:
    """Whether each mask holds more than one class or zone."""
    return masks & (masks - 1) != 0


@cache
def members(mask: int, names: tuple[str, ...]) -> tuple[str, ...]:
    """The names whose bits are set in the mask."""
    return tuple(name for bit, name in enumerate(names) if mask >> bit & 1)
