"""INPRES-CIRSOC 103, Part I: Argentina."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from hazardmap.codes import liquefaction, special_soils, structure
from hazardmap.codes.ar_cirsoc103 import quantities, tables
from hazardmap.codes.ar_cirsoc103.components import Components
from hazardmap.codes.ar_cirsoc103.forces import Forces
from hazardmap.codes.ar_cirsoc103.steps import write_steps
from hazardmap.codes.ar_cirsoc103.systems import CANTILEVERS, SYSTEMS, WALLS
from hazardmap.codes.base import Case, Code, Country, NotedValue, Results
from hazardmap.codes.option import Option
from hazardmap.codes.profile import Findings, Profile
from hazardmap.codes.worksheet import Step
from hazardmap.text import Text, verbatim
from hazardmap.values import Array, HazardWarning

ARGENTINA = Country(
    "AR",
    "Argentina",
    (Text("province", "provincia"), Text("department", "departamento")),
    # POSGAR 2007, belts 1 to 7, each 3° wide.
    projections=tuple((5343 + belt, -70.5 + 3 * belt) for belt in range(7)),
    whole_projection="EPSG:5346",
)

ZONE_0 = Text(
    "Zone 0 has no Ca or Cv, so no spectrum. By 2.5.2, buildings up to 3 storeys or 12 m are exempt, as are taller "
    "ones whose wind design reaches 1.5 % of the weight; the rest are checked for 1.5 % of their weight. "
    "Group Ao follows the whole code.",
    "La zona 0 no tiene Ca ni Cv, y por tanto no tiene espectro. Según 2.5.2 se eximen las construcciones de hasta "
    "3 pisos o 12 m, y las más altas cuyo diseño por viento alcance el 1.5 % del peso; las demás se verifican con el "
    "1.5 % de su peso. El grupo Ao cumple todo el reglamento.",
)
_NONE_IN_ZONE_0 = NotedValue(None, Text("Zone 0 has none (2.5.2).", "La zona 0 no lo tiene (2.5.2)."))
_NOT_APPLIED = Text("Table 3.1 applies it in zones 3 and 4 only.", "La Tabla 3.1 lo aplica solo en las zonas 3 y 4.")
_UNDAMPED_PLATEAU = HazardWarning(
    "damping-not-in-coefficient",
    Text(
        "Up to T2 the static coefficient, [6.3], has no damping factor, so it is below the design spectrum.",
        "Hasta T2 el coeficiente estático, [6.3], no lleva factor de amortiguamiento: queda bajo el espectro.",
    ),
)
_INVERTED_PENDULUM = HazardWarning(
    "inverted-pendulum",
    Text(
        "In an inverted pendulum the rotation of the mass must also be considered (6.6).",
        "En un péndulo invertido debe considerarse también la rotación de la masa (6.6).",
    ),
)


def _elastic(values: Results, periods: Array, fa: float) -> Array:
    """[3.5] to [3.8], which are [3.1] to [3.4] when fa is 1."""
    ca, cv, t1, t2, t3 = (values[key] for key in ("ca", "cv", "t1", "t2", "t3"))
    long = np.maximum(periods, t2)
    return np.select(
        [periods <= t1, periods <= t2, periods <= t3],
        [ca * (1 + (2.5 * fa - 1) * periods / t1), 2.5 * fa * ca, fa * cv / long],
        fa * cv * t3 / long**2,
    )


def _damping_factor(case: Case) -> Results:
    """[3.9], for damping below 5 % only."""
    if "damping" not in case.given:
        return {}
    if case.given["damping"] <= 5:
        return {"damping_factor": (7 / (2 + case.given["damping"])) ** 0.5}
    reason = Text(
        "The code gives no reduction for damping above 5 %.",
        "El reglamento no reduce el espectro con más del 5 % de amortiguamiento.",
    )
    return {"damping_factor": NotedValue(1.0, reason, warning=HazardWarning("damping-not-applied", reason))}


class Cirsoc103(Code):
    id = "ar-cirsoc103"
    title = "INPRES-CIRSOC 103, Parte I"
    country = ARGENTINA
    source = verbatim(title)

    zones = ("0", "1", "2", "3", "4")
    zone_clause = "Anexo A"
    zone_names = {
        "0": Text("very low", "muy reducida"),
        "1": Text("low", "reducida"),
        "2": Text("moderate", "moderada"),
        "3": Text("high", "elevada"),
        "4": Text("very high", "muy elevada"),
    }
    soils = tables.SOILS
    categories = tables.RISK_FACTORS
    category_names = {
        "Ao": Text("essential: hospitals, fire stations", "esencial: hospitales, bomberos"),
        "A": Text("crowds: schools, theatres", "aglomeración: escuelas, teatros"),
        "B": Text("ordinary: homes, offices", "ordinaria: viviendas, oficinas"),
        "C": Text("isolated, under ten people", "aislada, menos de diez personas"),
    }
    ordinary_category = "B"
    category_aliases = {"a0": "Ao"}
    systems = SYSTEMS
    options = (
        Option("na", Text("Na, to raise it above 1", "Na, para elevarlo sobre 1"), low=tables.NA, high=2),
        Option("nv", Text("Nv, to raise it above 1.2", "Nv, para elevarlo sobre 1.2"), low=tables.NV, high=2.5),
        Option("damping", Text("Damping ratio", "Amortiguamiento"), low=0.5, high=30, unit="%", design=True),
        structure.STOREY_COUNT,
    )

    site_quantities, design_quantities, ordinates = quantities.SITE, quantities.DESIGN, quantities.ORDINATES
    forces, components = Forces(), Components()

    def site_values(self, case: Case) -> Results:
        """3.5.1.1."""
        if case.zone is None:
            return {}
        if case.zone == "0":
            return {quantity.key: _NONE_IN_ZONE_0 for quantity in self.site_quantities}
        values: Results = {"as": tables.AS[case.zone], "t3": tables.T3[case.zone]}
        if case.zone in tables.HIGH_ZONES:
            na, nv = case.given.get("na", tables.NA), case.given.get("nv", tables.NV)
            values |= {"na": na, "nv": nv}
        else:
            na = nv = 1.0
            values |= {"na": NotedValue(na, _NOT_APPLIED), "nv": NotedValue(nv, _NOT_APPLIED)}
        if case.soil is not None:
            ca, cv = tables.CA_CV[case.zone][tables.SPECTRAL_TYPE[case.soil]]
            t2 = cv * nv / (2.5 * ca * na)
            values |= {"ca_table": ca, "cv_table": cv, "ca": ca * na, "cv": cv * nv, "t1": 0.2 * t2, "t2": t2}
        return values

    def site_warnings(self, case: Case) -> Iterable[tuple[HazardWarning, bool]]:
        return [(HazardWarning("zone-0", ZONE_0), case.zone == "0")]

    def no_spectrum(self, case: Case) -> Text | None:
        return ZONE_0 if case.zone == "0" else None

    def design_values(self, case: Case, site: Results) -> Results:
        zone = str(case.zone)
        values = structure.structure_values(self, case, tables.CU[zone]) | _damping_factor(case)
        known = structure.without_notes(values)
        gamma, r, fa = known["importance"], known["r"], known.get("damping_factor", 1.0)

        # 6.2.2. Without a period Sa is the largest, which [6.4] gives just past T2.
        period = known.get("period")
        if period is not None and period <= site["t2"]:
            sa = 2.5 * site["ca"]  # [6.3]
        else:
            sa = float(_elastic(site, np.array(period or site["t2"]), fa))  # [6.4]
        if zone in tables.HIGH_ZONES:
            minima = {"0.8 · as · Nv / R": 0.8 * site["as"] * site["nv"] / r}  # [6.5]
        else:
            minima = {"0.11 · Ca · γr": 0.11 * site["ca"] * gamma}  # [6.6]
        values |= structure.static_values(case, sa * gamma / r, minima, has_period=period is not None)
        return values | {
            "sa": sa,
            "cn": tables.CN[zone],
            "simplified_coefficient": self._simplified_coefficient(case, tables.CN[zone] * gamma),
            "vertical_coefficient": site["ca"] * gamma / 2,  # [3.10]
        }

    def _simplified_coefficient(self, case: Case, coefficient: float) -> NotedValue:
        """[4.1], unless something that is known of the building rules the method out."""
        scope = Text(
            "Only for wall buildings of groups B and C, of up to two storeys and 7 m (2.7.1, 4.1).",
            "Solo para edificios de muros de los grupos B y C, de hasta dos pisos y 7 m (2.7.1, 4.1).",
        )
        applies = (
            structure.category_of(self, case) in tables.SIMPLIFIED_GROUPS
            and case.given.get("system") in (None, *WALLS)
            and case.given.get("height", 0) <= tables.SIMPLIFIED_HEIGHT_M
            and case.given.get("storey_count", 0) <= tables.SIMPLIFIED_STOREYS
        )
        if applies and case.soil == "SE":
            return NotedValue(None, Text("Not for soil SE (4.2.1).", "No se aplica en suelo SE (4.2.1)."))
        return NotedValue(coefficient if applies else None, scope)

    def spectra(self, case: Case, values: Results, periods: Array) -> Results:
        elastic = _elastic(values, periods, values.get("damping_factor", 1.0))
        return {"elastic": elastic, "design": elastic * values["importance"] / values["r"]}

    def steps(self, case: Case, values: Results) -> list[Step]:
        return write_steps(case, values)

    def corner_periods(self, case: Case, values: Results) -> Iterable[float]:
        return values["t1"], values["t2"], values["t3"]

    def design_warnings(self, case: Case, values: Results) -> Iterator[HazardWarning]:
        # Table 2.5 has no column for group C, so it is held to group B's heights.
        limits = tables.STATIC_HEIGHT.get(structure.category_of(self, case), tables.STATIC_HEIGHT["B"])
        limit = limits[0] if case.zone in tables.HIGH_ZONES else limits[1]
        is_low = case.given.get("storey_count", np.inf) <= tables.STATIC_LEVELS
        if case.given.get("height", 0) > limit and not is_low:
            reason = Text(
                f"Above {limit} m the static method is not allowed here (Table 2.5): use a dynamic one.",
                f"Con más de {limit} m no se admite aquí el método estático (Tabla 2.5): use uno dinámico.",
            )
            yield HazardWarning("static-method-not-allowed", reason)
        elif values.get("uncapped_period", 0) > 3 * values["t2"]:
            reason = Text(
                "With a period above 3 · T2 a dynamic method, such as modal analysis, is required (2.7.3).",
                "Con un período mayor que 3 · T2 se exige un método dinámico, como el modal (2.7.3).",
            )
            yield HazardWarning("static-method-not-allowed", reason)
        if values.get("damping_factor", 1.0) > 1 and values.get("period", np.inf) <= values["t2"]:
            yield _UNDAMPED_PLATEAU
        if case.given.get("system") in CANTILEVERS:
            yield _INVERTED_PENDULUM

    def rock_acceleration(self, zone: str | None, motion: Any) -> float | None:
        return tables.AS["1"] if zone == "0" else tables.AS.get(str(zone))

    def check_profile(self, profile: Profile, zone: str | None, motion: Any = None) -> Findings:
        """2.3.2 and Annex B, whose table has no row for zone 0: there it is only a screening."""
        findings = special_soils.own_findings(profile, tables.PLASTIC_CLAY_M, tables.SOFT_CLAY_M, "SF, 2.3.2")
        if zone is not None and zone in liquefaction.FACTORS:
            liquefaction.assess(profile, zone, findings)
        else:
            liquefaction.screen(profile, self.rock_acceleration(zone, motion), self.soils.special, findings)
        return findings
