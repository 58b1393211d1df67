"""What the codes say alike about the force Fp on a parapet, façade, tank or machine."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from hazardmap.codes import overrides
from hazardmap.codes.base import Case, Code, Given, NotedValue, Provision, Quantity, Results
from hazardmap.codes.structure import without_notes
from hazardmap.text import Text, fold
from hazardmap.values import Array, Basis, HazardWarning

AMPLIFICATION = Text("Amplification factor of the component", "Factor de amplificación del componente")
RESPONSE = Text("Response modification factor of the component", "Factor de modificación de respuesta del componente")
IMPORTANCE = Text("Importance factor of the component", "Factor de importancia del componente")
VERTICAL = Text(
    "Vertical force over the weight, if it can vibrate so", "Fuerza vertical sobre el peso, si puede vibrar así"
)
SCOPE = Text("Scope", "Alcance")
LIGHT_COMPONENTS_ONLY = Text(
    "For a component of up to 25 % of its level's seismic weight; a heavier one is analysed with the "
    "building. Its fixings resist Fp without the help of friction.",
    "Para un componente de hasta el 25 % del peso sísmico de su nivel; uno más pesado se analiza con la "
    "construcción. Sus fijaciones resisten Fp sin contar con la fricción.",
)
BOUNDS = {
    "none": Text("neither", "ninguno"),
    "minimum": Text("the minimum", "el mínimo"),
    "maximum": Text("the maximum", "el máximo"),
}
ELASTIC_RP = 1.0
NORMAL_IP, HIGH_IP = 1.0, 1.5


@dataclass(frozen=True)
class ComponentType:
    """A row of a code's table of components."""

    id: str
    spanish_id: str
    row: str  # the table and the row, such as 10.1-9a
    name: Text
    ap: float
    rp: float
    rp_is_limit: bool = False  # Rp is half the R of the component's own structure, and at most `rp`
    life_safety: bool = False  # the code names it among those of high importance
    warning: HazardWarning | None = None


class ComponentRule(ABC):
    """Fp / Wp = Ip · a · ap · (1 + slope · z / H) / Rp, held between two multiples of a · Ip."""

    types: tuple[ComponentType, ...]
    quantities: tuple[Quantity, ...]  # ap, rp, ip, those of `force_quantities`, and any other
    provisions: tuple[Provision, ...] = ()
    height_slope: float
    bounds: tuple[float, float]
    ap_symbol = "ap"

    @abstractmethod
    def acceleration(self, case: Case, site: Results) -> float:
        """The code's ground acceleration a, in g."""

    @abstractmethod
    def own_values(self, code: Code, case: Case, site: Results) -> Results:
        """`ip`, and any quantity that only this code has."""

    def type_named(self, word: str) -> ComponentType | None:
        """The type with this id, in either language, or in this row."""
        return next(
            (kind for kind in self.types if fold(word) in map(fold, (kind.id, kind.spanish_id, kind.row))), None
        )

    def chosen_type(self, given: Given) -> ComponentType | None:
        return self.type_named(given["type"]) if "type" in given else None

    def values(self, code: Code, case: Case, site: Results) -> Results:
        """Each of `quantities`. The case's `height` is the building's, and its `weight` the component's."""
        given = case.given
        results = {**self._factors(given), **self.own_values(code, case, site)}
        results |= {"z": max(given["elevation"], 0.0), "acceleration": self.acceleration(case, site)}
        known = without_notes(results)
        least, greatest = (bound * known["acceleration"] * known["ip"] for bound in self.bounds)
        unbounded = float(self._unbounded(known, known["z"] / given["height"]))
        ratio = min(max(unbounded, least), greatest)
        bound = "none"
        if round(ratio - unbounded, 9):
            bound = "minimum" if ratio > unbounded else "maximum"
        results |= {"fp_unbounded": unbounded, "fp_minimum": least, "fp_maximum": greatest, "fp_bound": bound}
        return results | {"fp_ratio": ratio} | ({"fp": ratio * given["weight"]} if "weight" in given else {})

    def ratios_at(self, values: Results, relative_heights: Array) -> Array:
        """Fp / Wp at each z / H, from the plain results of `values`."""
        return np.clip(self._unbounded(values, relative_heights), values["fp_minimum"], values["fp_maximum"])

    def bends(self, values: Results) -> list[float]:
        """The z / H at which the formula meets each bound."""
        at_base = self._unbounded(values, 0.0)
        return [float(values[key] / at_base - 1) / self.height_slope for key in ("fp_minimum", "fp_maximum")]

    def _unbounded(self, values: Results, relative_height: Array | float) -> Array | float:
        at_base = values["ip"] * values["acceleration"] * values["ap"] / values["rp"]
        return at_base * (1 + self.height_slope * relative_height)

    def _factors(self, given: Given) -> Results:
        """ap and Rp: the user's, checked against the table, or else the table's."""
        kind = self.chosen_type(given)
        if kind is None:
            greatest_rp = max(each.rp for each in self.types)
            return {"ap": given["ap"], "rp": overrides.at_most("Rp", given["rp"], greatest_rp)}
        factors = {"ap": NotedValue(kind.ap, kind.name, warning=kind.warning), "rp": NotedValue(kind.rp, kind.name)}
        if "ap" in given:
            factors["ap"] = overrides.at_least(self.ap_symbol, given["ap"], kind.ap)
        if "rp" in given:
            factors["rp"] = overrides.at_most("Rp", given["rp"], kind.rp)
        elif kind.rp_is_limit:
            note = Text(
                f"This type's Rp is half the R of its own structure, and at most {kind.rp:g}. That is not known, so "
                "Rp = 1 is used, for elastic behaviour. Give --rp.",
                f"El Rp de este tipo es la mitad del R de su propia estructura, y a lo sumo {kind.rp:g}. Como no se "
                "conoce, se usa Rp = 1, de comportamiento elástico. Indique --rp.",
            )
            warning = HazardWarning("default-rp", note)
            factors["rp"] = NotedValue(ELASTIC_RP, note, warning=warning, candidates=(ELASTIC_RP, kind.rp))
        return factors

    def two_level_importance(self, given: Given, building_is_critical: Text | None) -> NotedValue:
        """Ip in a code that has 1.0 and 1.5. `building_is_critical` says why, if the building itself requires 1.5."""
        kind, reason = self.chosen_type(given), building_is_critical
        if kind and kind.life_safety:
            reason = Text("Needed for the safety of lives.", "Necesario para la seguridad de vida.")
        if "ip" in given:
            return overrides.at_least("Ip", given["ip"], HIGH_IP if reason else NORMAL_IP)
        if reason:
            return NotedValue(HIGH_IP, reason)
        default = Text(
            "Default: normal importance, Ip = 1. It is 1.5 for a component that lives depend on, or that holds "
            "toxic or explosive substances. Set it with --ip.",
            "Por omisión: importancia normal, Ip = 1. Es 1.5 si del componente dependen vidas o si contiene "
            "sustancias tóxicas o explosivas. Cámbielo con --ip.",
        )
        return NotedValue(NORMAL_IP, default, warning=HazardWarning("default-ip", default))


def force_quantities(
    formula: tuple[str, str],
    bounds: tuple[str, str, str],
    site_needs: tuple[str, ...],
    basis: Basis = Basis.CODE,
) -> tuple[Quantity, ...]:
    """The steps to Fp, from the `formula` and its clause, and the least and greatest `bounds` and their clause."""
    expression, clause = formula
    least, greatest, bounds_clause = bounds
    bound_needs = (*site_needs, "ip")

    def step(key: str, symbol: str, label: Text, clause: str, formula: str, needs: tuple[str, ...]) -> Quantity:
        return Quantity(key, symbol, label, clause, formula, needs=needs, basis=basis)

    return (
        step(
            "fp_unbounded",
            "Cp",
            Text("Coefficient before its bounds", "Coeficiente antes de sus límites"),
            clause,
            expression,
            (*bound_needs, "ap", "rp", "elevation", "height"),
        ),
        step(
            "fp_minimum", "Cp,min", Text("Least coefficient", "Coeficiente mínimo"), bounds_clause, least, bound_needs
        ),
        step(
            "fp_maximum",
            "Cp,max",
            Text("Greatest coefficient", "Coeficiente máximo"),
            bounds_clause,
            greatest,
            bound_needs,
        ),
        step(
            "fp_ratio",
            "Fp / Wp",
            Text("Horizontal force over the weight", "Fuerza horizontal sobre el peso"),
            bounds_clause,
            "min(max(Cp, Cp,min), Cp,max)",
            ("fp_unbounded",),
        ),
        Quantity(
            "fp_bound",
            "",
            Text("Governing bound", "Límite que rige"),
            bounds_clause,
            needs=("fp_ratio",),
            follows="fp_ratio",
            words=BOUNDS,
        ),
        step(
            "fp",
            "Fp",
            Text("Horizontal force, in the weight's unit", "Fuerza horizontal, en la unidad del peso"),
            clause,
            "(Fp / Wp) · Wp",
            ("fp_ratio", "weight"),
        ),
    )
