"""What the codes say alike about storey forces: how the base shear is spread over the height, and drift."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from hazardmap.codes.base import Case, Code, NotedValue, Provision, Quantity, Results
from hazardmap.codes.option import Option
from hazardmap.codes.storeys import Building
from hazardmap.codes.structure import GOVERNS
from hazardmap.text import Text, listed
from hazardmap.values import Array, Basis, HazardWarning

STOREY_FORCE = Text("Storey force", "Fuerza en el nivel")
MODAL_SHEAR = Text("Least base shear of a modal analysis", "Corte basal mínimo de un análisis modal")
DRIFT_LIMIT = Text("Greatest storey drift, over the storey's height", "Deriva máxima, sobre la altura del piso")
DRIFT_AMPLIFICATION = Text("Factor on the elastic drift", "Factor de la deriva elástica")
SEISMIC_WEIGHT = Text("Seismic weight", "Peso sísmico")
COMBINATIONS = Text("Load combinations", "Combinaciones de carga")
DIRECTIONS = Text("Directions", "Direcciones")
GIVE_SYSTEM = Text("It depends on the system. Give --system.", "Depende del sistema. Indique --system.")

NONSTRUCTURAL = Option(
    "nonstructural",
    Text("Whether drift can damage partitions and façades", "Si la deriva puede dañar tabiques y fachadas"),
    "text",
    design=True,
    choices={
        "attached": Text("attached", "vinculados"),
        "separated": Text("separated", "separados"),
    },
)


class ForceRule(ABC):
    """A code's static method, from the base shear on."""

    storey_force: Quantity  # its value is an array, from the bottom up
    quantities: tuple[Quantity, ...]
    provisions: tuple[Provision, ...] = ()
    options: tuple[Option, ...] = ()

    @abstractmethod
    def values(self, code: Code, case: Case, design: Results, building: Building) -> Results:
        """`storey_force` and `quantities`. `design` holds the plain site and design values."""

    def without_spectrum(self, code: Code, case: Case, building: Building) -> Results | None:
        """`base_shear` and `storey_force`, where the code prescribes them for a case that has no spectrum."""
        return None

    def warnings(self, code: Code, case: Case, building: Building) -> Iterable[HazardWarning]:
        """What the storeys themselves show, such as an irregular mass."""
        return ()


def distribute(shear: float, building: Building, exponent: float = 1.0) -> Results:
    """`storey_force` in proportion to W · h^exponent, and `moment_sum`, the sum of those products."""
    products = np.array([storey.weight * storey.elevation**exponent for storey in building.storeys])
    return {"storey_force": shear * products / products.sum(), "moment_sum": float(products.sum())}


def storey_shears(forces: Array) -> Array:
    """The shear in the storey beneath each level, from the bottom up."""
    return np.cumsum(forces[::-1])[::-1]


def overturning_moments(shears: Array, building: Building) -> Array:
    """The moment at the foot of the storey beneath each level, from the bottom up."""
    heights = np.diff([0.0, *(storey.elevation for storey in building.storeys)])
    return np.cumsum((shears * heights)[::-1])[::-1]


def distribute_by_period(design: Results, building: Building) -> Results:
    """As `distribute`, with the exponent `k`: 1 up to 0.5 s, 2 from 2.5 s, and linear between."""
    k = float(np.interp(design["period"], (0.5, 2.5), (1.0, 2.0)))
    return distribute(design["base_shear"], building, k) | {"k": k}


def exponent_quantity(clause: str) -> Quantity:
    label = Text("Exponent of the height", "Exponente de la altura")
    formula = "min(max(1 + (T − 0.5) / 2, 1), 2)"
    return Quantity("k", "k", label, clause, formula, needs=("period",), follows=GOVERNS)


def modal_shear_quantity(share: float, clause: str) -> Quantity:
    return Quantity("minimum_modal_shear", "Vmin", MODAL_SHEAR, clause, f"{share:g} · V", needs=("base_shear",))


def drift_limit_quantity(symbol: str, clause: str, formula: str = "", needs: tuple[str, ...] = ()) -> Quantity:
    return Quantity("drift_limit", symbol, DRIFT_LIMIT, clause, formula, needs=needs, least_governs=True)


def amplification_quantity(formula: str, clause: str) -> Quantity:
    return Quantity("drift_amplification", formula, DRIFT_AMPLIFICATION, clause, formula, needs=("cd", "importance"))


def drift_amplification(design: Results) -> float | NotedValue:
    """Cd over the importance factor."""
    if "cd" not in design:
        return NotedValue(
            None, Text("Cd depends on the system. Give --system.", "Cd depende del sistema. Indique --system.")
        )
    return float(design["cd"] / design["importance"])


def strictest_limit(limits: Iterable[float], open_choices: Sequence[Text], basis: Basis = Basis.CODE) -> NotedValue:
    """The least of the drift limits that may apply. `open_choices` say what the user could give to settle it."""
    candidates = tuple(sorted({round(limit, 6) for limit in limits}))
    if len(candidates) == 1:
        return NotedValue(candidates[0], Text("By the code's table.", "Según la tabla de la norma."), basis)
    note = Text(
        "The drift limit is the strictest of those that may apply.",
        "El límite de deriva es el más estricto de los que pueden aplicarse.",
    )
    for choice in open_choices:
        note += choice
    return NotedValue(candidates[0], note, basis, HazardWarning("drift-limit-assumed", note), candidates)


def irregular_mass(building: Building, ratio: float, consequence: Text, *, with_roof: bool) -> list[HazardWarning]:
    """A warning if a level weighs more than `ratio` times its neighbour."""
    storeys = building.storeys if with_roof else building.storeys[:-1]
    places = listed(
        f"{lower.elevation:g}–{upper.elevation:g} m"
        for lower, upper in pairwise(storeys)
        if max(lower.weight, upper.weight) > ratio * min(lower.weight, upper.weight)
    )
    if not places:
        return []
    found = Text(
        f"A level weighs more than {ratio:g} times its neighbour ({places}).",
        f"Un nivel pesa más de {ratio:g} veces su vecino ({places}).",
    )
    return [HazardWarning("mass-irregularity", found + consequence)]
