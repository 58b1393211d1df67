"""A theme: classes with their colours, and how a survey's points fall into them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import Survey, inputs_everywhere
from hazardmap.codes.base import Code, Country, Given
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.points import Points
from hazardmap.text import Text, verbatim
from hazardmap.values import Array, Basis

NO_DATA = Text("No data", "Sin datos")
NO_DATA_COLOUR = "#c9ccd1"
PALENESS = 0.25  # white in every fill, so that lines and names read over it


@dataclass(frozen=True)
class Swatch:
    id: str
    label: Text
    colour: str


@dataclass(frozen=True)
class Theme:
    id: str
    title: Text
    subtitle: Text
    country: Country
    swatches: Sequence[Swatch]
    layers: Sequence[LayerInfo]
    basis: Basis
    # A theme has either classes of its own (-1 for no data), or numbers that `limits` cut into classes.
    categories: Callable[[Survey], Array] | None = None
    numbers: Callable[[Survey], Array] | None = None
    limits: Sequence[float] = ()
    unit: str = ""
    hatched: Callable[[Survey], Array] | None = None
    hatch_label: Text | None = None
    drawing: str = "polygons"  # or "contours" for a smooth surface, or "cells" for a rough one
    code: Code | None = None
    given: Mapping[str, Given] = field(default_factory=dict)

    def survey(self, snapshot: Snapshot, points: Points) -> Survey:
        known = inputs_everywhere(self.given, [self.code], len(points)) if self.code and self.given else None
        return Survey(snapshot, self.country, points, known)

    def classes(self, survey: Survey) -> Array:
        if self.numbers is None:
            assert self.categories is not None
            return self.categories(survey)
        numbers = self.numbers(survey)
        found = np.isfinite(numbers).astype(np.int8) - 1
        for limit in self.limits:
            found += numbers >= limit
        return found

    def hatching(self, survey: Survey) -> Array:
        return self.hatched(survey) if self.hatched else np.zeros(survey.size, dtype=bool)


def ramp(name: str, count: int, start: float = 0.1, end: float = 0.85) -> list[str]:
    from matplotlib import colormaps
    from matplotlib.colors import to_hex

    return [
        to_hex(PALENESS + (1 - PALENESS) * colour[:3]) for colour in colormaps[name](np.linspace(start, end, count))
    ]


def blend(stops: Sequence[str], count: int) -> list[str]:
    from matplotlib.colors import LinearSegmentedColormap, to_hex

    return [to_hex(colour) for colour in LinearSegmentedColormap.from_list("", stops)(np.linspace(0, 1, count))]


def bands(limits: Sequence[float], unit: str, colours: Sequence[str]) -> list[Swatch]:
    names = [f"< {limits[0]:g}", *(f"{low:g} – {high:g}" for low, high in pairwise(limits)), f"≥ {limits[-1]:g}"]
    return [Swatch(name, verbatim(f"{name} {unit}"), colour) for name, colour in zip(names, colours, strict=True)]
