"""INPRES-CIRSOC 103, Part I: Argentina."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from hazardmap.codes import structure
from hazardmap.codes.ar_cirsoc103.liquefaction import screen_liquefaction
from hazardmap.codes.ar_cirsoc103.systems import SYSTEMS
from hazardmap.codes.base import Case, Code, Country, NotedValue, Quantity, Results
from hazardmap.codes.option import Option
from hazardmap.codes.profile import Findings, Profile, special_soil_findings
from hazardmap.codes.soil import SoilTable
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

# Table 3.1: as, and (Ca, Cv) by spectral type. Table 3.2: T3. Table 4.1: Cn. Table 6.1: Cu.
AS = {"4": 0.35, "3": 0.25, "2": 0.15, "1": 0.08}
SPECTRAL_TYPE = {"SA": 0, "SB": 0, "SC": 0, "SD": 1, "SE": 2}
CA_CV = {
    "4": ((0.37, 0.51), (0.40, 0.59), (0.36, 0.90)),
    "3": ((0.29, 0.39), (0.32, 0.47), (0.35, 0.74)),
    "2": ((0.18, 0.25), (0.22, 0.32), (0.30, 0.50)),
    "1": ((0.09, 0.13), (0.12, 0.18), (0.19, 0.26)),
}
T3 = {"4": 13.0, "3": 8.0, "2": 5.0, "1": 3.0}
CN = {"4": 0.50, "3": 0.44, "2": 0.38, "1": 0.23}
CU = {"4": 1.40, "3": 1.45, "2": 1.60, "1": 1.70}

# [3.11] and [3.12]; Table 3.1 applies them in these zones only.
NA, NV = 1.0, 1.2
HIGH_ZONES = ("3", "4")

# Table 2.5: the static method's greatest height in m, in the high zones and in the others.
STATIC_HEIGHT = {"Ao": (12, 16), "A": (30, 45), "B": (45, 60)}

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


def _elastic(values: Results, periods: Array, fa: float) -> Array:
    """[3.5] to [3.8], which are [3.1] to [3.4] when fa is 1."""
    ca, cv, t1, t2, t3 = (values[key] for key in ("ca", "cv", "t1", "t2", "t3"))
    long = np.maximum(periods, t2)
    return np.select(
        [periods <= t1, periods <= t2, periods <= t3],
        [ca * (1 + (2.5 * fa - 1) * periods / t1), 2.5 * fa * ca, fa * cv / long],
        fa * cv * t3 / long**2,
    )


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
    soils = SoilTable(
        ("SA", "SB", "SC", "SD", "SE"),
        "Tabla 2.2",
        {"vs": (1500, 760, 360, 180), "n": (50, 15), "su": (100, 50)},
        special="SF",
    )
    categories = {"Ao": 1.5, "A": 1.3, "B": 1.0, "C": 0.8}
    ordinary_category = "B"
    category_aliases = {"a0": "Ao"}
    systems = SYSTEMS
    options = (
        Option("na", Text("Na, to raise it above 1", "Na, para elevarlo sobre 1"), low=NA, high=2),
        Option("nv", Text("Nv, to raise it above 1.2", "Nv, para elevarlo sobre 1.2"), low=NV, high=2.5),
        Option("damping", Text("Damping ratio", "Amortiguamiento"), low=0.5, high=30, unit="%", design=True),
    )

    site_quantities = (
        Quantity(
            "as",
            "as",
            Text("Effective acceleration", "Aceleración efectiva"),
            "Tabla 3.1",
            "",
            "g",
            ("zone",),
            column=True,
        ),
        Quantity("na", "Na", Text("Factor on Ca", "Factor de Ca"), "[3.11]", needs=("zone",)),
        Quantity("nv", "Nv", Text("Factor on Cv", "Factor de Cv"), "[3.12]", needs=("zone",)),
        Quantity(
            "ca",
            "Ca",
            Text("Acceleration parameter", "Parámetro de aceleración"),
            "Tabla 3.1",
            "Ca(tabla) · Na",
            "g",
            ("zone", "soil_class", "na"),
            column=True,
        ),
        Quantity(
            "cv",
            "Cv",
            Text("Velocity parameter", "Parámetro de velocidad"),
            "Tabla 3.1",
            "Cv(tabla) · Nv",
            "g",
            ("zone", "soil_class", "nv"),
            column=True,
        ),
        Quantity("t1", "T1", structure.PLATEAU_START, "[3.14]", "0.2 · T2", "s", ("ca", "cv"), follows="cv"),
        Quantity("t2", "T2", structure.PLATEAU_END, "[3.13]", "Cv / (2.5 · Ca)", "s", ("ca", "cv"), follows="cv"),
        Quantity("t3", "T3", structure.LONG_PERIOD, "Tabla 3.2", "", "s", ("zone",)),
    )
    design_quantities = (
        Quantity("importance", "γr", Text("Risk factor", "Factor de riesgo"), "2.4"),
        Quantity("r", "R", structure.REDUCTION, "Tabla 5.1"),
        *structure.system_factors("Tabla 5.1"),
        Quantity(
            "damping_factor",
            "fa",
            Text("Damping factor", "Factor de amortiguamiento"),
            "[3.9]",
            "√(7 / (2 + ξ))",
            needs=("damping",),
        ),
        *structure.period_quantities("[6.8], Tabla 6.2", "[6.7], Tabla 6.1", ("zone",)),
        Quantity(
            "minimum_coefficient",
            "Cmin",
            structure.MINIMUM,
            "[6.5], [6.6]",
            "0.8 · as · Nv / R (zonas 3, 4); 0.11 · Ca · γr (zonas 1, 2)",
            needs=("ca", "nv", "importance", "r"),
        ),
        Quantity(
            "seismic_coefficient",
            "C",
            structure.COEFFICIENT,
            "[6.3], [6.4]",
            "2.5 · Ca · γr / R (T ≤ T2); Sa · γr / R",
            needs=("ca", "cv", "importance", "r", "period"),
        ),
        structure.minimum_flag("6.2.2"),
        structure.shear_quantity("C", "[6.1]"),
        Quantity(
            "simplified_coefficient",
            "",
            Text("Coefficient of the simplified method", "Coeficiente del método simplificado"),
            "[4.1], Tabla 4.1",
            "Cn · γr",
            needs=("zone", "soil_class", "importance"),
        ),
        Quantity(
            "vertical_coefficient", "Ev / D", structure.VERTICAL, "[3.10]", "Ca · γr / 2", needs=("ca", "importance")
        ),
    )
    ordinates = (
        Quantity(
            "elastic",
            "Sa",
            structure.ELASTIC,
            "[3.1]–[3.8]",
            "Ca · (1 + (2.5 · fa − 1) · T / T1) (T ≤ T1); 2.5 · fa · Ca (T ≤ T2); fa · Cv / T (T ≤ T3); "
            "fa · Cv · T3 / T²",
            "g",
            ("ca", "cv", "damping"),
        ),
        Quantity(
            "design", "Sa · γr / R", structure.DESIGN, "[7.1]", "Sa · γr / R", "g", ("elastic", "importance", "r")
        ),
    )
    profile_quantities = (
        Quantity(
            "liquefaction",
            "",
            Text("Liquefaction", "Licuación"),
            "Anexo B, Tabla 2.6",
            "N > B1 + B2 · zs; N < A1 + A2 · zs",
            words={
                "improbable": Text("improbable", "improbable"),
                "study": Text("study needed", "requiere estudio"),
                "probable": Text("probable", "probable"),
            },
        ),
    )

    def site_values(self, case: Case) -> Results:
        if case.zone is None:
            return {}
        if case.zone == "0":
            return {quantity.key: _NONE_IN_ZONE_0 for quantity in self.site_quantities}
        high = case.zone in HIGH_ZONES
        na, nv = (case.given.get("na", NA), case.given.get("nv", NV)) if high else (1.0, 1.0)
        values: Results = {"as": AS[case.zone], "t3": T3[case.zone]}
        values |= (
            {"na": na, "nv": nv} if high else {"na": NotedValue(na, _NOT_APPLIED), "nv": NotedValue(nv, _NOT_APPLIED)}
        )
        if case.soil is not None:
            ca, cv = CA_CV[case.zone][SPECTRAL_TYPE[case.soil]]
            t2 = cv * nv / (2.5 * ca * na)
            values |= {"ca": ca * na, "cv": cv * nv, "t1": 0.2 * t2, "t2": t2}
        return values

    def site_warnings(self, case: Case) -> Iterable[tuple[HazardWarning, bool]]:
        return [(HazardWarning("zone-0", ZONE_0), case.zone == "0")]

    def no_spectrum(self, case: Case) -> Text | None:
        return ZONE_0 if case.zone == "0" else None

    def design_values(self, case: Case, site: Results) -> Results:
        zone = str(case.zone)
        values = structure.structure_values(self, case, CU[zone])
        known = structure.without_notes(values)
        gamma, r = known["importance"], known["r"]
        if "damping" in case.given:
            values["damping_factor"] = (7 / (2 + case.given["damping"])) ** 0.5
            if case.given["damping"] > 5:
                reason = Text(
                    "The code gives no reduction for damping above 5 %.",
                    "El reglamento no reduce el espectro con más del 5 % de amortiguamiento.",
                )
                values["damping_factor"] = NotedValue(1.0, reason, warning=HazardWarning("damping-not-applied", reason))

        sa = float(_elastic(site, np.array(max(known.get("period", 0.0), site["t2"])), fa=1.0))
        minimum = 0.8 * site["as"] * site["nv"] / r if zone in HIGH_ZONES else 0.11 * site["ca"] * gamma
        values |= structure.static_values(case, sa * gamma / r, minimum, has_period="period" in known)
        on_soft_soil = NotedValue(None, Text("Not for soil SE (4.1).", "No se aplica en suelo SE (4.1)."))
        values["simplified_coefficient"] = on_soft_soil if case.soil == "SE" else CN[zone] * gamma
        values["vertical_coefficient"] = site["ca"] * gamma / 2
        return values

    def spectra(self, case: Case, values: Results, periods: Array) -> Results:
        elastic = _elastic(values, periods, values.get("damping_factor", 1.0))
        return {"elastic": elastic, "design": elastic * values["importance"] / values["r"]}

    def corner_periods(self, case: Case, values: Results) -> Iterable[float]:
        return values["t1"], values["t2"], values["t3"]

    def design_warnings(self, case: Case, values: Results) -> Iterator[HazardWarning]:
        # Table 2.5 has no column for group C, so it is held to group B's heights.
        limit = STATIC_HEIGHT.get(structure.category_of(self, case), STATIC_HEIGHT["B"])[case.zone not in HIGH_ZONES]
        if case.given.get("height", 0) > limit:
            reason = Text(
                f"Above {limit} m the static method is not allowed here (Table 2.5): use a dynamic one.",
                f"Con más de {limit} m no se admite aquí el método estático (Tabla 2.5): use uno dinámico.",
            )
            yield HazardWarning("static-method-not-allowed", reason)
        elif values.get("period", 0) > 3 * values["t2"]:
            reason = Text(
                "With a period above 3 · T2 a dynamic method is required (2.7.3).",
                "Con un período mayor que 3 · T2 se exige un método dinámico (2.7.3).",
            )
            yield HazardWarning("static-method-not-allowed", reason)

    def check_profile(self, profile: Profile, zone: str | None) -> Findings:
        findings = special_soil_findings(profile, plastic_clay_m=8, soft_clay_m=15, clause="2.3.2")
        screen_liquefaction(profile, zone, findings)
        return findings
