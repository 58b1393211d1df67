"""Norma Boliviana de Diseño Sísmico 2023, from the text of its draft."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from hazardmap.codes import structure
from hazardmap.codes.base import Case, Code, Country, Given, Motion, NotedValue, Quantity, Results
from hazardmap.codes.bo_nbds.systems import SYSTEMS
from hazardmap.codes.option import Option
from hazardmap.codes.profile import Findings, Profile, special_soil_findings
from hazardmap.codes.soil import SoilTable
from hazardmap.errors import InputError
from hazardmap.text import Text
from hazardmap.values import Array, Basis, HazardWarning

BOLIVIA = Country(
    "BO",
    "Bolivia",
    (Text("department", "departamento"), Text("province", "provincia"), Text("municipality", "municipio")),
    projections=((32719, -66.0), (32720, -60.0), (32721, -54.0)),
    whole_projection="EPSG:32720",
)

# Tables IV-3 and IV-4: linear between the columns, constant beyond them.
FA_AT = np.array([0.067, 0.133, 0.2, 0.267, 0.333, 0.4])
FA = {
    "S0": np.array([0.8, 0.8, 0.8, 0.8, 0.8, 0.8]),
    "S1": np.array([0.9, 0.9, 0.9, 0.9, 0.9, 0.9]),
    "S2": np.array([1.3, 1.3, 1.2, 1.1, 1.1, 1.1]),
    "S3": np.array([1.6, 1.4, 1.2, 1.1, 1.1, 1.1]),
    "S4": np.array([2.4, 1.7, 1.3, 1.2, 1.2, 1.2]),
}
FV_AT = np.array([0.053, 0.107, 0.160, 0.213, 0.267, 0.320])
FV = {
    "S0": np.array([0.64, 0.7, 0.8, 0.8, 0.8, 0.8]),
    "S1": np.array([0.64, 0.7, 0.8, 0.8, 0.8, 0.8]),
    "S2": np.array([1.2, 1.3, 1.5, 1.5, 1.5, 1.4]),
    "S3": np.array([2.0, 2.0, 2.0, 1.9, 1.8, 1.7]),
    "S4": np.array([3.5, 3.0, 2.8, 2.4, 2.4, 2.4]),
}

# Tables 5-4-1 (on Fa S0) and 5-4-2 (on Fv S0).
CATEGORY_LIMITS_FA, CATEGORY_LIMITS_FV = (0.067, 0.133, 0.200), (0.054, 0.106, 0.160)
# The draft starts categories E and F at 0.40; two implementations of the published norm start them at 0.33.
CATEGORY_E_S0, DRAFT_CATEGORY_E_S0 = 0.33, 0.40
CU_AT, CU = (0.08, 0.12, 0.16, 0.24), (1.7, 1.6, 1.5, 1.4)

# Table 12-5.
GRADE_LIMITS = np.array([0.08, 0.24, 0.41])
GRADES = {
    "low": Text("low", "bajo"),
    "moderate": Text("moderate", "moderado"),
    "high": Text("high", "alto"),
    "very high": Text("very high", "muy alto"),
}
_GRADE_IDS = np.array(list(GRADES), dtype=object)

_SLOPE_OPTIONS = ("slope_height", "slope_down", "slope_up", "crest_distance")


def topographic_factor(given: Given) -> NotedValue:
    """Article 5. The crest C has slope I below it and i above it; the site is `crest_distance` m behind it."""
    if "tau" in given:
        return NotedValue(given["tau"], Text("Given.", "Dado."))
    if not any(name in given for name in _SLOPE_OPTIONS):
        return NotedValue(1.0, Text("Default: level ground.", "Por omisión: terreno llano."))
    if "slope_height" not in given or "slope_down" not in given:
        raise InputError(
            Text("τ needs both --slope-height and --slope-down.", "τ requiere --slope-height y --slope-down.")
        )
    height, down, up = given["slope_height"], given["slope_down"], given.get("slope_up", 0.0)
    if height < 10 or up > 1 / 3:
        outside = Text(
            "Article 5 applies only where H ≥ 10 m and i ≤ 1/3, so τ = 1.",
            "El artículo 5 rige solo con H ≥ 10 m e i ≤ 1/3; τ = 1.",
        )
        return NotedValue(1.0, outside, Basis.USER, HazardWarning("topography-not-applied", outside))
    peak = 1 + 0.8 * min(max(down - up - 0.40, 0.0), 0.5)
    a, b, c = height / 3, min(20 * down, (height + 10) / 4), height / 4
    tau = float(np.interp(given.get("crest_distance", 0.0), [-a, 0, b, b + c], [1, peak, peak, 1]))
    lengths = f"a = {a:.1f} m, b = {b:.1f} m, c = {c:.1f} m."
    return NotedValue(
        tau, Text(f"At the crest {peak:.3g}; {lengths}", f"En la cresta {peak:.3g}; {lengths}"), Basis.USER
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
    soils = SoilTable(
        ("S0", "S1", "S2", "S3", "S4"),
        "Tabla 3-2-2",
        {"vs": (1500, 760, 370, 180), "n": (50, 15), "su": (100, 50)},
        special="S5",
    )
    categories = {"IV": 1.5, "III": 1.3, "II": 1.0, "I": None}
    ordinary_category = "II"
    systems = SYSTEMS
    options = (
        Option("s0", Text("S0, if you know it", "S0, si lo conoce"), low=0.001, high=1.5, unit="g"),
        Option("tau", Text("Topographic factor τ", "Factor topográfico τ"), low=1, high=2, design=True),
        Option(
            "slope_height",
            Text("Height H of the slope", "Altura H de la ladera"),
            low=0.1,
            high=5000,
            unit="m",
            design=True,
        ),
        Option(
            "slope_down",
            Text("Gradient I below the crest", "Pendiente I bajo la cresta"),
            low=0.001,
            high=10,
            unit="m/m",
            design=True,
        ),
        Option(
            "slope_up",
            Text("Gradient i behind the crest", "Pendiente i tras la cresta"),
            low=-1,
            high=5,
            unit="m/m",
            design=True,
        ),
        Option(
            "crest_distance",
            Text(
                "Distance behind the crest; negative down the slope", "Distancia tras la cresta; negativa ladera abajo"
            ),
            low=-10_000,
            high=10_000,
            unit="m",
            design=True,
        ),
    )

    site_quantities = (
        Quantity(
            "hazard_grade", "", Text("Hazard grade", "Grado de amenaza"), "Tabla 12-5", needs=("s0",), words=GRADES
        ),
        Quantity(
            "fa",
            "Fa",
            Text("Short-period site coefficient", "Coeficiente de sitio, período corto"),
            "Tabla IV-3",
            needs=("s0", "soil_class"),
            column=True,
        ),
        Quantity(
            "fv",
            "Fv",
            Text("Long-period site coefficient", "Coeficiente de sitio, período largo"),
            "Tabla IV-4",
            needs=("s0", "soil_class"),
            column=True,
        ),
        Quantity("t0", "T0", structure.PLATEAU_START, "Tabla 7-2", "0.15 · Fv / Fa", "s", ("fa", "fv"), follows="fv"),
        Quantity("ts", "Ts", structure.PLATEAU_END, "Tabla 7-2", "0.5 · Fv / Fa", "s", ("fa", "fv"), follows="fv"),
        Quantity("tl", "TL", structure.LONG_PERIOD, "Tabla 7-2", "4 · Fv / Fa", "s", ("fa", "fv"), follows="fv"),
    )
    design_quantities = (
        Quantity(
            "sds",
            "SDS",
            Text("Short-period acceleration", "Aceleración de período corto"),
            "Art. 19",
            "2.5 · Fa · S0",
            "g",
            ("fa",),
        ),
        Quantity(
            "sd1",
            "SD1",
            Text("One-second acceleration", "Aceleración a un segundo"),
            "Art. 19",
            "1.25 · Fv · S0",
            "g",
            ("fv",),
        ),
        Quantity("importance", "Ie", structure.IMPORTANCE, "Tabla 4-3-1"),
        Quantity("r", "R", structure.REDUCTION, "Tabla 6-5-1"),
        *structure.system_factors("Tabla 6-5-1"),
        Quantity(
            "tau", "τ", Text("Topographic factor", "Factor topográfico"), "Art. 5", "1 + 0.8 · (I − i − 0.4) ≤ 1.4"
        ),
        Quantity("design_category", "CDS", structure.DESIGN_CATEGORY, "Tablas 5-4-1, 5-4-2", needs=("fa", "fv")),
        *structure.period_quantities("Art. 21 P III", "Art. 21 P II", ("fv",)),
        Quantity(
            "minimum_coefficient",
            "Cs,min",
            structure.MINIMUM,
            "Art. 21",
            "0.11 · Fa · S0 · Ie ≥ 0.01; 15 · S0 · Ie / (16 · R) (S0 > 0.32)",
            needs=("fa", "importance", "r"),
        ),
        Quantity(
            "seismic_coefficient",
            "Cs",
            structure.COEFFICIENT,
            "Art. 21, Art. 5",
            "Sae(max(T, Ts)) · Ie · τ / R",
            needs=("fa", "fv", "importance", "r", "tau", "period"),
        ),
        structure.minimum_flag("Art. 21"),
        structure.shear_quantity("Cs", "Art. 21"),
        Quantity("vertical_coefficient", "", structure.VERTICAL, "Art. 12", "0.2 · Cs", needs=("seismic_coefficient",)),
    )
    ordinates = (
        Quantity(
            "elastic",
            "Sae",
            structure.ELASTIC,
            "Art. 18, Tabla 7-1",
            "Fa · S0 · (1 + 1.5 · T / T0) (T < T0); 2.5 · Fa · S0 (T ≤ Ts); 1.25 · Fv · S0 / T (T ≤ TL); "
            "1.25 · Fv · S0 · TL / T²",
            "g",
            ("fa", "fv"),
        ),
        Quantity(
            "design",
            "Sa",
            structure.DESIGN,
            "Art. 17 (7-1)",
            "Ie · Sae · τ / R",
            "g",
            ("elastic", "importance", "r", "tau"),
        ),
        Quantity(
            "vertical",
            "Sav",
            Text("Least vertical spectrum", "Espectro vertical mínimo"),
            "Art. 12",
            "0.2 · Sa",
            "g",
            ("design",),
        ),
    )

    def site_values(self, case: Case) -> Results:
        if case.motion is None:
            return {}
        values: Results = {"hazard_grade": _GRADE_IDS[GRADE_LIMITS.searchsorted(case.motion, side="right")]}
        if case.soil is not None:
            fa, fv = np.interp(case.motion, FA_AT, FA[case.soil]), np.interp(case.motion, FV_AT, FV[case.soil])
            values |= {"fa": fa, "fv": fv, "t0": 0.15 * fv / fa, "ts": 0.5 * fv / fa, "tl": 4 * fv / fa}
        return values

    def design_values(self, case: Case, site: Results) -> Results:
        s0, fa, fv = case.motion, site["fa"], site["fv"]
        values = structure.structure_values(self, case, float(np.interp(fv * s0, CU_AT, CU)))
        # Article 19 prints 1.5 for SD1; the spectrum and the annex have 1.25.
        values |= {"sds": 2.5 * fa * s0, "sd1": 1.25 * fv * s0, "tau": topographic_factor(case.given)}
        values["design_category"] = self._design_category(case, fa, fv)
        known = structure.without_notes(values)
        ie, r = known["importance"], known["r"]

        sae = float(_elastic(case, site, np.array(max(known.get("period", 0.0), site["ts"]))))
        minimum = max(0.11 * fa * s0 * ie, 0.01, 15 * s0 / (16 * r / ie) if s0 > 0.32 else 0.0)
        values |= structure.static_values(case, sae * ie * known["tau"] / r, minimum, has_period="period" in known)
        values["vertical_coefficient"] = 0.2 * structure.without_notes(values)["seismic_coefficient"]
        return values

    def _design_category(self, case: Case, fa: float, fv: float) -> str | NotedValue:
        s0, essential = case.motion, structure.category_of(self, case) == "IV"
        if s0 < CATEGORY_E_S0:
            return structure.design_category(
                [(fa * s0, CATEGORY_LIMITS_FA), (fv * s0, CATEGORY_LIMITS_FV)], essential=essential
            )
        letter = "F" if essential else "E"
        if s0 >= DRAFT_CATEGORY_E_S0:
            return letter
        note = Text(
            "The published norm is reported to start E and F at 0.33; the draft has 0.40.",
            "La norma publicada iniciaría E y F en 0.33; el proyecto dice 0.40.",
        )
        return NotedValue(letter, note, Basis.SECONDARY)

    def spectra(self, case: Case, values: Results, periods: Array) -> Results:
        elastic = _elastic(case, values, periods)
        design = values["importance"] * elastic * values["tau"] / values["r"]
        return {"elastic": elastic, "design": design, "vertical": 0.2 * design}

    def corner_periods(self, case: Case, values: Results) -> Iterable[float]:
        return values["t0"], values["ts"], values["tl"]

    def design_warnings(self, case: Case, values: Results) -> Iterator[HazardWarning]:
        yield from structure.height_warnings(self, case, values["design_category"], "Tabla 6-5-1")
        if case.motion > 0.10 and case.given.get("height", 0) > 30:
            reason = Text(
                "With S0 above 0.10 the static method is allowed only for regular buildings up to 30 m (article 21).",
                "Con S0 mayor que 0.10 el método estático solo se admite en edificios regulares de hasta 30 m "
                "(artículo 21).",
            )
            yield HazardWarning("static-method-not-allowed", reason)

    def check_profile(self, profile: Profile, zone: str | None) -> Findings:
        return special_soil_findings(profile, plastic_clay_m=7.6, soft_clay_m=37, clause="S5")
