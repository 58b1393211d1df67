"""Código Sísmico de Costa Rica 2010, revision 2014."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from hazardmap.codes import overrides, structure
from hazardmap.codes.base import Case, Code, Country, NotedValue, Results
from hazardmap.codes.cr_cscr2010 import quantities, tables
from hazardmap.codes.cr_cscr2010.components import Components
from hazardmap.codes.cr_cscr2010.fed import fed_curve
from hazardmap.codes.cr_cscr2010.forces import Forces
from hazardmap.codes.cr_cscr2010.steps import write_steps
from hazardmap.codes.cr_cscr2010.systems import SYSTEMS, approximate_period, ductility, overstrength
from hazardmap.codes.option import Option
from hazardmap.codes.worksheet import Step
from hazardmap.text import Text, verbatim
from hazardmap.values import Array, HazardWarning

COSTA_RICA = Country(
    "CR",
    "Costa Rica",
    (Text("province", "provincia"), Text("canton", "cantón"), Text("district", "distrito")),
    projections=((5367, 180.0),),
    whole_projection="EPSG:5367",
)


class Cscr2010(Code):
    id = "cr-cscr2010"
    title = "Código Sísmico de Costa Rica 2010 (rev. 2014)"
    country = COSTA_RICA
    source = verbatim("CSCR 2010")

    zones = ("II", "III", "IV")
    zone_clause = "Tabla 2.1"
    soils = tables.SOILS
    table_kind = "fed"
    ductilities = tables.DUCTILITIES
    categories = tables.IMPORTANCE_FACTORS
    category_names = {
        "A": Text("essential: hospitals, fire stations", "esencial: hospitales, bomberos"),
        "B": Text("hazardous: toxic or explosive contents", "riesgosa: tóxicos o explosivos"),
        "C": Text("special: large schools, health centres", "especial: escuelas grandes, centros de salud"),
        "D": Text("ordinary: homes, offices", "ordinaria: viviendas, oficinas"),
        "E": Text("miscellaneous: sheds, boundary walls", "miscelánea: galpones, tapias"),
    }
    ordinary_category = "D"
    systems = SYSTEMS
    options = (
        Option("mu", Text("Assigned global ductility μ", "Ductilidad global asignada μ"), low=1, high=6, design=True),
        Option("overstrength", Text("Overstrength SR", "Sobrerresistencia SR"), low=1, high=3, design=True),
        Option(
            "fed",
            Text(
                "FED at the structure's period, read from the code",
                "FED en el período de la estructura, leído del código",
            ),
            low=0.001,
            high=3,
            design=True,
        ),
        structure.STOREY_COUNT,
    )
    site_quantities, design_quantities, ordinates = quantities.SITE, quantities.DESIGN, quantities.ORDINATES
    forces, components = Forces(), Components()

    def site_values(self, case: Case) -> Results:
        return {"aef": tables.AEF[case.soil][case.zone]} if case.soil and case.zone else {}

    def design_values(self, case: Case, site: Results) -> Results:
        system = structure.system_of(self, case)
        values: Results = {
            "importance": structure.importance(self, case),
            "ip": tables.IP[structure.category_of(self, case)],
            "mu": ductility(case.given, system)[0],
            "overstrength": overstrength(case.given, system),
            "vertical_coefficient": NotedValue(None, structure.NOT_IN_SOURCES),
        }
        if "period" in case.given:
            values["period"] = case.given["period"]
        elif approximate := approximate_period(case.given):
            values["period"] = approximate
        known = structure.without_notes(values)
        values |= self._fed(case, known["mu"], known.get("period"))
        coefficient = site["aef"] * known["importance"] * values["fed"].value / known["overstrength"]  # [5-1]
        has_period = "period" in known or "fed" in case.given
        return values | structure.static_values(case, coefficient, {}, has_period=has_period)

    def _fed(self, case: Case, mu: float, period: float | None) -> Results:
        """`fed` at the structure's period, or the curve's largest if there is no period; and the curve's `steps`."""
        if period is not None:
            structure.check_period(self, case, period)
        curve = fed_curve(case, mu)
        found = curve.at(np.array(curve.corners if period is None else [period]))
        fed = float(found.value.max())
        if "fed" in case.given:
            return {"fed": overrides.at_least("FED", case.given["fed"], None if period is None else fed)}
        return {"fed": replace(found, value=fed), **curve.steps}

    def spectra(self, case: Case, values: Results, periods: Array) -> Results:
        elastic, design = fed_curve(case, 1.0).at(periods), fed_curve(case, values["mu"]).at(periods)
        scale = values["aef"] * values["importance"] / values["overstrength"]
        return {
            "elastic": replace(elastic, value=values["aef"] * elastic.value),
            "design": replace(design, value=scale * design.value),
        }

    def steps(self, case: Case, values: Results) -> list[Step]:
        return write_steps(case, values)

    def corner_periods(self, case: Case, values: Results) -> Iterable[float]:
        return [*fed_curve(case, 1.0).corners, *fed_curve(case, values["mu"]).corners]

    def longest_period(self, case: Case) -> float:
        mu, _ = ductility(case.given, structure.system_of(self, case))
        return min(fed_curve(case, each).longest_period for each in (1.0, mu.value))

    def design_warnings(self, case: Case, values: Results) -> Iterable[HazardWarning]:
        return ductility(case.given, structure.system_of(self, case))[1]

    def rock_acceleration(self, zone: str | None, motion: Any) -> float | None:
        return tables.AEF["S1"].get(str(zone))
