"""The modernised seismic provisions proposed by El Salvador's environment ministry, MARN."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from hazardmap.codes import design_category, structure
from hazardmap.codes.base import PROPOSAL, Case, Code, Given, Motion, NotedValue, Quantity, Results, StandIn
from hazardmap.codes.el_salvador import EL_SALVADOR
from hazardmap.codes.option import Option
from hazardmap.codes.sv_marn import envelope, quantities, site_coefficients, tables
from hazardmap.codes.sv_marn.category import category_values, error_of_sn, redundancy, static_method_warnings
from hazardmap.codes.sv_marn.forces import Forces
from hazardmap.codes.sv_marn.steps import write_steps
from hazardmap.codes.sv_marn.systems import SYSTEMS
from hazardmap.codes.sv_marn.tables import PERIODS
from hazardmap.codes.sv_marn.two_period import AT_1_S, PERIOD_ARRAY, is_stiff_site, sds_and_sd1, two_period
from hazardmap.codes.worksheet import Step
from hazardmap.text import Text, verbatim
from hazardmap.values import Array, HazardWarning

_STATIC_ONLY = Text("For the static method only (6.3.8).", "Solo para el método estático (6.3.8).")


class Marn(Code):
    id = "sv-marn"
    title = "Provisiones modernizadas de diseño sísmico (MARN)"
    country = EL_SALVADOR
    status = PROPOSAL
    source = verbatim("MARN")

    motion = Motion(
        "sn",
        {
            2475: Quantity(
                "sn", "Sn", Text("Rock ordinates, 2,475 years", "Ordenadas en roca, 2475 años"), "6.3.2", unit="g"
            )
        },
        missing=Text(
            "No installed grid of Sn covers the site, and our estimate on rock does not apply. Give --sn. "
            "To install MARN's grid: `hazardmap data add sn FILE`.",
            "Ninguna grilla de Sn instalada cubre el sitio, y la estimación propia en roca no se aplica. Indique --sn. "
            "Para instalar la grilla del MARN: `hazardmap data add sn ARCHIVO`.",
        ),
        periods=PERIODS,
        limits=(0.4, 0.5, 0.6, 0.7, 0.8, 1.0, 1.2, 1.4),
    )
    soils = tables.SOILS
    table_kind = "fn"
    stand_in = StandIn("Fn", site_coefficients.STAND_IN.id, site_coefficients.STAND_IN_ERROR)
    categories = tables.IMPORTANCE_FACTORS
    category_names = {
        "IV": Text("essential: hospitals, fire stations", "esencial: hospitales, bomberos"),
        "III": Text("many people, or public utilities", "muchas personas o servicios públicos"),
        "II": Text("ordinary: homes, offices", "ordinaria: viviendas, oficinas"),
        "I": Text("usually unoccupied", "normalmente desocupada"),
    }
    ordinary_category = "II"
    systems = SYSTEMS
    options = (
        Option(
            "sn",
            Text("The 14 rock ordinates Sn", "Las 14 ordenadas en roca Sn"),
            "numbers",
            0.001,
            8,
            "g",
            len(PERIODS),
        ),
        Option(
            "fn",
            Text("The 14 site coefficients Fn", "Los 14 coeficientes de sitio Fn"),
            "numbers",
            0.1,
            10,
            count=len(PERIODS),
        ),
        Option(
            "sn_includes_site",
            Text("Sn already includes the site's effects", "Sn ya incluye los efectos de sitio"),
            "switch",
        ),
        Option(
            "redundancy",
            Text(
                "Redundancy factor ρ: 1.3, or 1 where 7.8.2 allows",
                "Factor de redundancia ρ: 1.3, o 1 si 7.8.2 lo admite",
            ),
            low=1,
            high=tables.REDUNDANCY,
            design=True,
        ),
    )

    site_quantities, design_quantities, ordinates = quantities.SITE, quantities.DESIGN, quantities.ORDINATES
    forces = Forces()

    def needs_soil(self, given: Given) -> bool:
        return site_coefficients.needs_table(given)

    def site_values(self, case: Case) -> Results:
        """6.3.4 to 6.3.8."""
        fn = site_coefficients.site_coefficients(case)
        if fn is None or fn.value is None or case.motion is None:
            return {"fn": fn} if fn else {}
        sdn = fn.value * case.motion
        sdn *= 2 / 3
        sds, sd1 = sds_and_sd1(sdn, is_stiff_site(case))
        return {"fn": fn, "sdn": sdn, "sds": sds, "sd1": sd1, "t0": 0.2 * sd1 / sds, "ts": sd1 / sds}

    def enveloped_columns(self, cases: Sequence[Case]) -> Results | None:
        return envelope.enveloped_columns(cases)

    def site_warnings(self, case: Case) -> Iterator[tuple[HazardWarning, Any]]:
        if case.motion is None or not self.needs_soil(case.given):
            return
        if site_coefficients.uses_stand_in(case):
            yield site_coefficients.STAND_IN, True
        elif table := site_coefficients.table_of(case):
            yield site_coefficients.BEYOND_TABLE, table.is_exceeded(case.motion)

    def design_values(self, case: Case, site: Results) -> Results:
        sds, sd1, s1 = site["sds"], site["sd1"], float(case.motion[AT_1_S])
        values = structure.structure_values(self, case, float(np.interp(sd1, tables.CU_AT, tables.CU)))
        values |= category_values(case, site["sdn"], essential=structure.category_of(self, case) == "IV")
        values["redundancy"] = redundancy(case.given, values["strictest_category"])
        known = structure.without_notes(values)
        ie, r = known["importance"], known["r"]

        sa = sd1 / max(known.get("period", 0.0), site["ts"])  # (8.2), (8.3)
        minima = {"0.044 · SDS · Ie": 0.044 * sds * ie, "0.01": 0.01}  # (8.4)
        # (8.5). An estimate of S1 cannot waive a minimum that would apply within its error.
        if (case.motion * error_of_sn(case))[AT_1_S] >= tables.HIGH_MINIMUM_S1:
            minima["0.5 · S1 · Ie / R"] = 0.5 * s1 * ie / r
        values |= structure.static_values(case, sa * ie / r, minima, has_period="period" in known)
        sd1_to = 2.0 if is_stiff_site(case) else PERIODS[-1]
        return values | {"sa": sa, "s1": s1, "sd1_longest_period": sd1_to, "vertical_coefficient": 0.2 * sds}

    def spectra(self, case: Case, values: Results, periods: Array) -> Results:
        # 6.3.6 joins the ordinates with straight lines. As weights, that serves one site and many alike.
        weights = np.array([np.interp(periods, PERIOD_ARRAY, one) for one in np.eye(len(PERIODS))])
        elastic = (values["sdn"] @ weights).ravel()
        return {
            "elastic": elastic,
            "design": elastic * values["importance"] / values["r"],
            "extreme": 1.5 * elastic,
            "two_period": NotedValue(two_period(values, periods), _STATIC_ONLY),
        }

    def steps(self, case: Case, values: Results) -> list[Step]:
        return write_steps(case, values)

    def corner_periods(self, case: Case, values: Results) -> Iterable[float]:
        return (*PERIODS, values["t0"], values["ts"])

    def longest_period(self, case: Case) -> float:
        return PERIODS[-1]

    def design_warnings(self, case: Case, values: Results) -> Iterator[HazardWarning]:
        yield from design_category.height_warnings(self, case, values["strictest_category"], "Tabla 7.1")
        if values["strictest_category"] in tables.HIGH_CATEGORIES:
            yield from static_method_warnings(case, values)
