"""Norma Boliviana de Diseño Sísmico 2023, from the text of its draft."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from hazardmap.codes import design_category, liquefaction, special_soils, structure
from hazardmap.codes.base import Case, Code, Country, Motion, Quantity, Results
from hazardmap.codes.bo_nbds import quantities, tables, topography
from hazardmap.codes.bo_nbds.category import category, is_lower_bound
from hazardmap.codes.bo_nbds.components import Components
from hazardmap.codes.bo_nbds.forces import Forces
from hazardmap.codes.bo_nbds.steps import write_steps
from hazardmap.codes.bo_nbds.systems import STOREY_LIMITS, SYSTEMS
from hazardmap.codes.option import Option
from hazardmap.codes.profile import Findings, Profile
from hazardmap.codes.worksheet import Step
from hazardmap.text import Text
from hazardmap.values import Array, HazardWarning

BOLIVIA = Country(
    "BO",
    "Bolivia",
    (Text("department", "departamento"), Text("province", "provincia"), Text("municipality", "municipio")),
    projections=((32719, -66.0), (32720, -60.0), (32721, -54.0)),
    whole_projection="EPSG:32720",
)

_GRADE_IDS = np.array(list(tables.GRADES), dtype=object)
_INVERTED_PENDULUM = HazardWarning(
    "inverted-pendulum",
    Text(
        "R does not apply to an inverted pendulum, such as an elevated tank (article 10).",
        "R no se aplica a un péndulo invertido, como un tanque elevado (artículo 10).",
    ),
)


def _elastic(case: Case, values: Results, periods: Array) -> Array:
    """Table 7-1. Its third branch starts at Ts, though the draft prints T0."""
    fa, fv, t0, ts, tl = (values[key] for key in ("fa", "fv", "t0", "ts", "tl"))
    s0, long = case.motion, np.maximum(periods, ts)
    return np.select(
        [periods < t0, periods <= ts, periods <= tl],
        [fa * s0 * (1 + 1.5 * periods / t0), 2.5 * fa * s0, 1.25 * fv * s0 / long],
        1.25 * fv * s0 * tl / long**2,
    )


class Nbds(Code):
    id = "bo-nbds"
    title = "Norma Boliviana de Diseño Sísmico 2023"
    country = BOLIVIA
    source = Text("NBDS 2023, draft text", "NBDS 2023, texto del proyecto")

    motion = Motion(
        "pga",
        {
            475: Quantity(
                "s0",
                "S0",
                Text("PGA on rock, 475 years", "PGA en roca, 475 años"),
                "Art. 20, Figura II-3",
                unit="g",
                column=True,
            ),
            2475: Quantity(
                "pga_2475",
                "PGA 2475",
                Text("PGA on rock, 2,475 years", "PGA en roca, 2475 años"),
                "Figura 12-14",
                unit="g",
                column=True,
            ),
        },
        missing=Text("No map covers the site. Give --s0.", "Ningún mapa cubre el sitio. Indique --s0."),
        limits=(0.04, 0.08, 0.12, 0.16, 0.20, 0.24, 0.28, 0.32),
        listed_clause="Anexo A1, Tabla 6",
    )
    soils = tables.SOILS
    categories = tables.IMPORTANCE_FACTORS
    category_names = {
        "IV": Text("essential: hospitals, fire stations", "esencial: hospitales, bomberos"),
        "III": Text("crowds: schools, theatres", "aglomeración: escuelas, teatros"),
        "II": Text("ordinary: homes, offices", "ordinaria: viviendas, oficinas"),
        "I": Text("temporary, not lived in", "provisoria, no habitada"),
    }
    ordinary_category = "II"
    systems = SYSTEMS
    options = (
        Option("s0", Text("S0, if you know it", "S0, si lo conoce"), low=0.001, high=1.5, unit="g"),
        *topography.OPTIONS,
        structure.STOREY_COUNT,
    )

    site_quantities, design_quantities, ordinates = quantities.SITE, quantities.DESIGN, quantities.ORDINATES
    forces, components = Forces(), Components()

    def site_values(self, case: Case) -> Results:
        """Article 20, and the corner periods of Table 7-2."""
        if case.motion is None:
            return {}
        values: Results = {"hazard_grade": _GRADE_IDS[tables.GRADE_LIMITS.searchsorted(case.motion, side="right")]}
        if case.soil is not None:
            fa = np.interp(case.motion, tables.FA_AT, tables.FA[case.soil])
            fv = np.interp(case.motion, tables.FV_AT, tables.FV[case.soil])
            values |= {"fa": fa, "fv": fv, "t0": 0.15 * fv / fa, "ts": 0.5 * fv / fa, "tl": 4 * fv / fa}
        return values

    def design_values(self, case: Case, site: Results) -> Results:
        s0, fa, fv = case.motion, site["fa"], site["fv"]
        values = structure.structure_values(self, case, float(np.interp(fv * s0, tables.CU_AT, tables.CU)))
        values |= topography.topographic_values(case.given)
        # Article 19 prints 1.5 for SD1; the spectrum and the annex have 1.25.
        values |= {"sds": 2.5 * fa * s0, "sd1": 1.25 * fv * s0, "design_category": category(self, case, site)}
        known = structure.without_notes(values)
        ie, r = known["importance"], known["r"]

        # Article 21 P I.
        sae = float(_elastic(case, site, np.array(max(known.get("period", 0.0), site["ts"]))))
        minima = {"0.11 · Fa · S0 · Ie": 0.11 * fa * s0 * ie, "0.01": 0.01}
        if s0 > tables.HIGH_MINIMUM_S0 or is_lower_bound(case):
            minima["15 · S0 · Ie / (16 · R)"] = 15 * s0 * ie / (16 * r)
        values |= structure.static_values(case, sae * ie * known["tau"] / r, minima, has_period="period" in known)
        values["vertical_coefficient"] = 0.2 * structure.without_notes(values)["seismic_coefficient"]
        return values | {"sa": sae}

    def spectra(self, case: Case, values: Results, periods: Array) -> Results:
        elastic = _elastic(case, values, periods)
        design = values["importance"] * elastic * values["tau"] / values["r"]
        return {"elastic": elastic, "design": design, "vertical": 0.2 * design}

    def steps(self, case: Case, values: Results) -> list[Step]:
        return write_steps(case, values)

    def corner_periods(self, case: Case, values: Results) -> Iterable[float]:
        return values["t0"], values["ts"], values["tl"]

    def design_warnings(self, case: Case, values: Results) -> Iterator[HazardWarning]:
        yield from design_category.height_warnings(self, case, values["design_category"], "Tabla 6-5-1")
        if storeys := STOREY_LIMITS.get(case.given.get("system", "")):
            limit = Text(f"{storeys} storeys", f"{storeys} pisos")
            yield from design_category.limit_warnings(limit, storeys, case.given.get("storey_count"), "Art. 9")
        if values["r"] > 1:
            yield _INVERTED_PENDULUM
        if case.motion > tables.STATIC_S0 and case.given.get("height", 0) > tables.STATIC_HEIGHT_M:
            reason = Text(
                "With S0 above 0.10 the static method is allowed only for regular buildings up to 30 m (article 21).",
                "Con S0 mayor que 0.10 el método estático solo se admite en edificios regulares de hasta 30 m "
                "(artículo 21).",
            )
            yield HazardWarning("static-method-not-allowed", reason)

    def rock_acceleration(self, zone: str | None, motion: Any) -> float | None:
        return None if motion is None else float(np.max(motion))

    def check_profile(self, profile: Profile, zone: str | None, motion: Any = None) -> Findings:
        """Class S5. It takes in soils that may liquefy, but the norm has no test for them."""
        findings = special_soils.own_findings(profile, tables.PLASTIC_CLAY_M, tables.SOFT_CLAY_M, "S5")
        liquefaction.screen(profile, self.rock_acceleration(zone, motion), self.soils.special, findings)
        return findings
