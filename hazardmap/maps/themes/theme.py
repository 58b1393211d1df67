"""A theme: classes with their colours, and how a survey's points fall into them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from hazardmap.assess.origins import PointData
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import Survey, inputs_everywhere
from hazardmap.codes.base import Code, Country, Given
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.points import Points, overlap
from hazardmap.maps.colours import NO_DATA_COLOUR
from hazardmap.text import Text, verbatim
from hazardmap.values import Array, Basis, weakest

__all__ = ["NO_DATA", "NO_DATA_COLOUR", "Swatch", "Theme", "bands", "layers_in_use", "weakest_basis"]

NO_DATA = Text("No data", "Sin datos")


@dataclass(frozen=True)
class Swatch:
    """One class of a theme, as its legend shows it."""

    id: str
    label: Text
    colour: str


@dataclass(frozen=True)
class Theme:
    """What a map shows in one country. Its functions take a `Survey` and return a value for each of its points."""

    id: str
    title: Text
    subtitle: Text
    country: Country
    swatches: Sequence[Swatch]
    layers: Sequence[LayerInfo]
    basis: Basis
    # A theme has classes of its own (-1 for no data), or else numbers that `limits` cut into classes.
    categories: Callable[[Survey], Array] | None = None
    numbers: Callable[[Survey], Array] | None = None
    limits: Sequence[float] = ()
    unit: str = ""
    hatched: Callable[[Survey], Array] | None = None
    hatch_label: Text | None = None
    drawing: str = "polygons"  # or "contours" for a smooth surface, or "cells" for a rough one
    caveat: Text | None = None  # what nobody may miss: it is stamped on the map itself
    code: Code | None = None
    given: Mapping[str, Given] = field(default_factory=dict)

    def survey(self, snapshot: Snapshot, points: Points) -> Survey:
        inputs = inputs_everywhere(self.given, [self.code], len(points)) if self.code and self.given else None
        return Survey(snapshot, self.country, points, inputs)

    def classes(self, survey: Survey) -> Array:
        """Each point's index into `swatches`, or -1 for no data."""
        if self.categories is not None:
            return self.categories(survey)
        assert self.numbers is not None
        numbers = self.numbers(survey)
        found = np.isfinite(numbers).astype(np.int8) - 1
        for limit in self.limits:
            found += numbers >= limit
        return found

    def hatching(self, survey: Survey) -> Array:
        """Whether each point's class is uncertain."""
        return self.hatched(survey) if self.hatched else np.zeros(survey.size, dtype=bool)

    def colour_of(self, number: int) -> str:
        return self.swatches[number].colour if number >= 0 else NO_DATA_COLOUR

    def legend_order(self) -> list[tuple[int, Swatch]]:
        """The classes with their numbers: the highest first, and soils from stiff to soft."""
        numbered = list(enumerate(self.swatches))
        return numbered if self.id == "soil" else numbered[::-1]


def weakest_basis(layers: Sequence[LayerInfo]) -> Basis:
    return weakest(*(layer.basis for layer in layers))


def layers_in_use(
    layers: Sequence[LayerInfo], sample: Survey | None, read: Callable[[Survey], PointData]
) -> list[LayerInfo]:
    """Of a stack of layers, those that show in a sample of the mapped area. With no sample, all of them.

    An installed layer counts wherever it reaches, since a sample may miss a small one.
    """
    if sample is None:
        return list(layers)
    found, lon, lat = read(sample), sample.points.lon, sample.points.lat
    answering = [found.origins[origin].layer for origin in np.unique(found.origin)]
    bounds = (lon.min(), lat.min(), lon.max(), lat.max())
    return [layer for layer in layers if layer in answering or (layer.installed and overlap(layer.bounds, bounds))]


def bands(limits: Sequence[float], unit: str, colours: Sequence[str]) -> list[Swatch]:
    """A class below the first limit, one between each two, and one from the last limit up."""
    names = [f"< {limits[0]:g}", *(f"{low:g} – {high:g}" for low, high in pairwise(limits)), f"≥ {limits[-1]:g}"]
    return [Swatch(name, verbatim(f"{name} {unit}"), colour) for name, colour in zip(names, colours, strict=True)]
