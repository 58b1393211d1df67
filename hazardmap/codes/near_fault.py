"""When a site counts as near a fault. The distances are those of El Salvador's proposed provisions, 6.3.1."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Protocol

from hazardmap.text import Text
from hazardmap.values import Basis

LEVELS = ("no", "possible", "yes")
LEVEL_NAMES = {
    "no": Text("none mapped", "ninguna cartografiada"),
    "possible": Text("possible", "posible"),
    "yes": Text("yes", "sí"),
}

NEAR_KM, NEAR_MAGNITUDE = 10.0, 6.5
FAR_KM, FAR_MAGNITUDE = 15.0, 7.0
LEAST_SLIP_MM_YR = 1.0
PROJECTED_DEPTH_KM = 10.0
MAGNITUDE_SIGMA = 0.28


class FaultFacts(Protocol):
    """What the rule needs to know of a fault. `listed` is whether the code's table names it."""

    @property
    def length_km(self) -> float: ...
    @property
    def slip_mm_yr(self) -> float | None: ...
    @property
    def magnitude(self) -> float | None: ...
    @property
    def listed(self) -> bool: ...
    @property
    def installed(self) -> bool: ...


def magnitude(fault: FaultFacts) -> float:
    """The stated magnitude, or that of a rupture of the whole length (Wells and Coppersmith 1994)."""
    return fault.magnitude or 5.16 + 1.12 * math.log10(max(fault.length_km, 0.01))


def _qualifying_km(fault: FaultFacts) -> float:
    """The distance within which a site is near this fault; 0 if the fault is too slow or too small."""
    if fault.slip_mm_yr is None or fault.slip_mm_yr < LEAST_SLIP_MM_YR:
        return 0.0
    if magnitude(fault) > FAR_MAGNITUDE:
        return FAR_KM
    # The code takes every fault of its table as capable of M 6.5.
    return NEAR_KM if fault.listed or magnitude(fault) > NEAR_MAGNITUDE else 0.0


@dataclass(frozen=True)
class FaultRule:
    """A country's rule: its own code's (`prescribed`), or El Salvador's borrowed for screening."""

    clause: str
    basis: Basis
    note: Text
    prescribed: bool

    def distances(self, fault: FaultFacts) -> tuple[float, float]:
        """How near a site must be, in km, for `yes` and for `possible`. 0 is never."""
        if not self.prescribed:
            return _qualifying_km(fault), NEAR_KM
        if fault.slip_mm_yr is not None and fault.slip_mm_yr < LEAST_SLIP_MM_YR:
            return 0.0, 0.0
        if not (fault.listed or fault.installed):
            return 0.0, NEAR_KM
        may_be_large = fault.slip_mm_yr is not None and magnitude(fault) >= FAR_MAGNITUDE - MAGNITUDE_SIGMA
        return _qualifying_km(fault), FAR_KM if may_be_large else NEAR_KM


PRESCRIBED = FaultRule(
    "MARN 6.3.1",
    Basis.CODE,
    Text(
        "By the proposed provisions, on approximate traces and estimated magnitudes. "
        "Only mapped faults that slip 1 mm a year or more count; there may be others.",
        "Según la norma propuesta, con trazas aproximadas y magnitudes estimadas. "
        "Solo cuentan las fallas cartografiadas que deslizan 1 mm al año o más; puede haber otras.",
    ),
    prescribed=True,
)
BORROWED = FaultRule(
    "MARN 6.3.1 (El Salvador)",
    Basis.SCREENING,
    Text(
        "El Salvador's distances on a sparse fault map; it changes no code value. There may be unmapped faults.",
        "Distancias de El Salvador sobre un mapa de fallas incompleto; no cambia ningún valor de la norma. "
        "Puede haber fallas sin cartografiar.",
    ),
    prescribed=False,
)
