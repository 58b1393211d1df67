"""Values at points, with where each came from; and the stacks of layers that they are read from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hazardmap.layers.catalogue import Catalogue
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.points import Points
from hazardmap.text import Text
from hazardmap.values import Array, Basis, round_in_place

# Origins other than a layer. They index the end of a list of origins.
NOWHERE, GIVEN, LISTED = -1, -2, -3
# The origins of a soil class. The coarse map is the bundled one: it informs, and no design value rests on it.
# Each installed layer of soil classes has an origin of its own, from FROM_SOIL_LAYER on.
NAMED, FROM_OWN_VS30, FROM_MAP, FROM_COARSE_MAP, FROM_SOIL_LAYER = range(5)


@dataclass(frozen=True)
class Origin:
    """Where a value came from."""

    basis: Basis
    source: Text | None = None
    layer: LayerInfo | None = None
    note: Text | None = None

    @classmethod
    def of(cls, layer: LayerInfo) -> Origin:
        return cls(layer.basis, layer.credit_text, layer)

    @cached_property
    def is_estimate(self) -> bool:
        """Whether it is hazardmap's own hazard model."""
        return self.layer is not None and self.layer.kind == "hazard"


BY_THE_USER = Origin(Basis.USER, Text("given by the user", "dado por el usuario"))
NO_ORIGIN = Origin(Basis.UNAVAILABLE)
NO_MASKS = np.empty(0)


class Origins(tuple[Origin, ...]):
    """The origins that a quantity may have. Each property is an array to index with the points' origins."""

    @classmethod
    def ending(cls, *origins: Origin, listed: Origin = NO_ORIGIN) -> Origins:
        """These origins, then those that LISTED, GIVEN and NOWHERE point to."""
        return cls((*origins, listed, BY_THE_USER, NO_ORIGIN))

    @cached_property
    def are_estimates(self) -> Array:
        return np.array([origin.is_estimate for origin in self])

    @cached_property
    def ceilings(self) -> Array:
        """The value from which each layer says only "or above"."""
        return np.array([origin.layer.details.get("ceiling", np.inf) if origin.layer else np.inf for origin in self])

    @cached_property
    def vs30_factors(self) -> Array:
        return np.array([origin.layer.vs30_factor if origin.layer else 1.0 for origin in self])

    @cached_property
    def of_soil(self) -> Array:
        """For the origins of a Vs30, that of the soil class which follows from it."""

        def of_soil(origin: Origin) -> int:
            if origin.layer is not None:
                return FROM_MAP if origin.layer.installed else FROM_COARSE_MAP
            return FROM_OWN_VS30 if origin is BY_THE_USER else NOWHERE

        return np.array([of_soil(origin) for origin in self], dtype=np.int8)


NO_LAYERS = Origins.ending()


@dataclass(slots=True)
class PointData:
    """A quantity at each point, and where it came from."""

    values: Array
    origin: Array  # indices into `origins`
    origins: Origins
    candidates: Array = field(default_factory=lambda: NO_MASKS)  # masks, for zones and soil classes
    uncertainty: Array | None = None

    def estimated(self) -> Array:
        """Which points have their value from hazardmap's own hazard model."""
        return self.origins.are_estimates[self.origin]


class LayerStack:
    """Layers of one quantity, in the order in which they answer."""

    def __init__(
        self,
        catalogue: Catalogue,
        layers: Sequence[LayerInfo],
        bands: Sequence[str],
        digits: int,
        listed: Origin = NO_ORIGIN,
    ) -> None:
        """`listed` is the origin of values that a code's table of towns gives."""
        self._catalogue, self.layers, self._bands, self._digits = catalogue, layers, tuple(bands), digits
        self.origins = Origins.ending(*map(Origin.of, layers), listed=listed)

    def sample(self, points: Points) -> tuple[Array, Array]:
        """The rounded bands at each point, shaped (points, bands), and each point's index into `origins`."""
        values, origin = self._catalogue.sample(self.layers, points, self._bands)
        return round_in_place(values, self._digits) if self.layers else values, origin
