"""Norma Técnica para Diseño por Sismo 1994/97: El Salvador. We have no text of it, only secondary sources."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from hazardmap.codes import overrides, structure
from hazardmap.codes.base import Case, Code, Given, NotedValue, Quantity, Results
from hazardmap.codes.el_salvador import EL_SALVADOR
from hazardmap.codes.option import Option
from hazardmap.codes.soil import SoilTable
from hazardmap.codes.sv_ntds.steps import write_steps
from hazardmap.codes.worksheet import Step
from hazardmap.text import Text
from hazardmap.values import Array, Basis, HazardWarning

A = {"1": 0.40, "2": 0.30}
CO_TO = {"S1": (2.5, 0.3), "S2": (2.75, 0.5), "S3": (3.0, 0.6), "S4": (3.0, 0.9)}
LONGEST_PERIOD = 4.0
CLAUSE = "NTDS"

_UNVERIFIED = HazardWarning(
    "unverified-coefficients",
    Text(
        "Co and To of the NTDS were checked against no text. Confirm them in the printed norm, or give --co and --to.",
        "Co y To de la NTDS no se cotejaron con ningún texto. Confírmelos en la norma impresa o indique --co y --to.",
    ),
)
_WORKING_STRESS = HazardWarning(
    "working-stress",
    Text(
        "The NTDS's forces are at working-stress level, and cannot be compared with MARN's.",
        "Las fuerzas de la NTDS son de esfuerzos de trabajo: no son comparables con las del MARN.",
    ),
)


def _secondary(*quantities: Quantity) -> tuple[Quantity, ...]:
    return tuple(replace(quantity, basis=Basis.SECONDARY) for quantity in quantities)


def _shape(co: float, to: float, periods: Array) -> Array:
    """The spectrum over A."""
    rising = 1 + 3 * (co - 1) * periods / to
    return np.where(periods < to / 3, rising, co * (to / np.maximum(periods, to)) ** (2 / 3))


class Ntds(Code):
    id = "sv-ntds"
    title = "Norma Técnica para Diseño por Sismo 1994/97"
    country = EL_SALVADOR
    source = Text("NTDS, by secondary sources", "NTDS, según fuentes secundarias")

    zones = ("2", "1")
    zone_clause = CLAUSE
    zone_names = {"1": Text("A = 0.40", "A = 0.40"), "2": Text("A = 0.30", "A = 0.30")}
    soils = SoilTable(("S1", "S2", "S3", "S4"), CLAUSE, basis=Basis.SECONDARY)
    categories = {"essential": 1.5, "special": 1.2, "normal": 1.0}
    category_names = {
        "essential": Text("essential", "esencial"),
        "special": Text("special", "especial"),
        "normal": Text("normal", "normal"),
    }
    ordinary_category = "normal"
    category_aliases = {"esencial": "essential", "especial": "special"}
    options = (
        Option("co", Text("Site coefficient Co", "Coeficiente de sitio Co"), low=1, high=5),
        Option("to", Text("Site period To", "Período del sitio To"), low=0.05, high=3, unit="s"),
    )

    site_quantities = (
        *_secondary(
            Quantity("a", "A", Text("Zone factor", "Factor de zonificación"), CLAUSE, "", "g", ("zone",), column=True)
        ),
        Quantity(
            "co",
            "Co",
            Text("Site coefficient", "Coeficiente de sitio"),
            CLAUSE,
            needs=("soil_class",),
            basis=Basis.UNVERIFIED,
        ),
        Quantity("to", "To", structure.PLATEAU_END, CLAUSE, "", "s", ("soil_class",), Basis.UNVERIFIED),
    )
    design_quantities = _secondary(
        Quantity("importance", "I", structure.IMPORTANCE, CLAUSE),
        Quantity("r", "R", structure.REDUCTION, CLAUSE),
        Quantity("period", "T", structure.PERIOD, CLAUSE, unit="s"),
        Quantity(
            "seismic_coefficient",
            "Cs",
            structure.COEFFICIENT,
            CLAUSE,
            "(A · I / R) · Co · (To / max(T, To))^(2/3)",
            needs=("a", "co", "to", "importance", "r", "period"),
        ),
        structure.shear_quantity("Cs", CLAUSE),
        Quantity("vertical_coefficient", "", structure.VERTICAL, ""),
    )
    ordinates = _secondary(
        Quantity(
            "elastic",
            "Sa",
            structure.ELASTIC,
            CLAUSE,
            "A · (1 + 3 · (Co − 1) · T / To) (T < To / 3); A · Co (T ≤ To); A · Co · (To / T)^(2/3) (T ≤ 4 s)",
            "g",
            ("a", "co", "to"),
        ),
        Quantity("design", "Sa · I / R", structure.DESIGN, CLAUSE, "Sa · I / R", "g", ("elastic", "importance", "r")),
    )

    def needs_soil(self, given: Given) -> bool:
        return not ("co" in given and "to" in given)

    def site_values(self, case: Case) -> Results:
        values: Results = {"a": A[case.zone]} if case.zone else {}
        if case.soil:
            values["co"], values["to"] = CO_TO[case.soil]
        for key in {"co", "to"}.intersection(case.given):
            by_code = values.get(key) if "soil" in case.given else None
            values[key] = overrides.at_least(key.capitalize(), case.given[key], by_code)
        return values

    def site_warnings(self, case: Case) -> Iterable[tuple[HazardWarning, bool]]:
        return [(_UNVERIFIED, self.needs_soil(case.given)), (_WORKING_STRESS, True)]

    def design_values(self, case: Case, site: Results) -> Results:
        values: Results = {
            "importance": structure.importance(self, case),
            "r": structure.reduction(self, case),
            "vertical_coefficient": NotedValue(None, structure.NOT_IN_SOURCES),
            **structure.given_period(self, case),
        }
        known = structure.without_notes(values)
        shape = float(_shape(site["co"], site["to"], np.array(max(known.get("period", 0.0), site["to"]))))
        coefficient = site["a"] * known["importance"] / known["r"] * shape
        return values | structure.static_values(case, coefficient, {}, has_period="period" in known)

    def spectra(self, case: Case, values: Results, periods: Array) -> Results:
        elastic = values["a"] * _shape(values["co"], values["to"], periods)
        return {"elastic": elastic, "design": elastic * values["importance"] / values["r"]}

    def steps(self, case: Case, values: Results) -> list[Step]:
        return write_steps(case, values)

    def corner_periods(self, case: Case, values: Results) -> Iterable[float]:
        return values["to"] / 3, values["to"]

    def longest_period(self, case: Case) -> float:
        return LONGEST_PERIOD

    def rock_acceleration(self, zone: str | None, motion: Any) -> float | None:
        return A.get(str(zone))
