"""The modernised seismic provisions proposed by El Salvador's environment ministry, MARN."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from hazardmap.codes import structure
from hazardmap.codes.base import PROPOSAL, Case, Code, Given, Motion, NotedValue, Quantity, Results
from hazardmap.codes.el_salvador import EL_SALVADOR
from hazardmap.codes.option import Option
from hazardmap.codes.soil import SoilTable
from hazardmap.codes.sv_marn.systems import SYSTEMS
from hazardmap.errors import InputError
from hazardmap.text import Text, verbatim
from hazardmap.values import Array, Basis, HazardWarning

# 6.3.2.
PERIODS = (0.0, 0.1, 0.2, 0.3, 0.5, 0.6, 0.8, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0)
_T = np.array(PERIODS)
ONE_SECOND = PERIODS.index(1.0)

# (6.4) and (6.5): above this Vs30 SD1 looks at periods up to 2 s, otherwise up to 5 s, of which the data give 4.
STIFF_VS30 = 365.0
STIFF_CLASSES, SOFT_CLASSES = ("A", "B", "BC", "C"), ("D", "DE", "E")

# Tables 6.3, 6.4 and 8.1.
CATEGORY_LIMITS_SDS, CATEGORY_LIMITS_SD1 = (0.167, 0.33, 0.50), (0.067, 0.133, 0.20)
CATEGORY_E_S1 = 0.75
CU_AT, CU = (0.10, 0.15, 0.20, 0.30), (1.7, 1.6, 1.5, 1.4)

_NO_FN = Text(
    "MARN's site coefficients Fn are not installed, so there is no design spectrum. Install them (`hazardmap data "
    "template fn -o fn.xlsx`, then `hazardmap data add fn fn.xlsx`), give --fn, or add --sn-includes-site if your "
    "ordinates already include the site's effects.",
    "Los coeficientes de sitio Fn del MARN no están instalados: no hay espectro de diseño. Instálelos (`hazardmap data "
    "template fn -o fn.xlsx` y luego `hazardmap data add fn fn.xlsx`), indique --fn, o agregue --sn-includes-site si "
    "sus ordenadas ya incluyen los efectos de sitio.",
)
_BEYOND_FN = HazardWarning(
    "beyond-fn-table",
    Text(
        "A rock ordinate lies outside the range of the Fn table; the table's end value is used.",
        "Una ordenada en roca queda fuera del rango de la tabla de Fn; se usa el valor extremo de la tabla.",
    ),
)


def _installed_fn(case: Case) -> dict[str, Any] | None:
    return next((row for row in case.table or () if row["soil"] == case.soil), None)


def _site_coefficients(case: Case) -> NotedValue | None:
    """6.3.4: Fn by soil class and rock ordinate, linear between a table's rows."""
    if "fn" in case.given and case.given.get("sn_includes_site"):
        raise InputError(
            Text("Give --fn or --sn-includes-site, not both.", "Indique --fn o --sn-includes-site, no ambos.")
        )
    if "fn" in case.given:
        return NotedValue(np.array(case.given["fn"]), Text("Given.", "Dado."), Basis.USER)
    if case.given.get("sn_includes_site"):
        stated = Text(
            "The user states that Sn includes the site's effects.",
            "El usuario declara que Sn incluye los efectos de sitio.",
        )
        return NotedValue(np.ones(len(PERIODS)), stated, Basis.USER)
    if not case.table:
        return NotedValue(None, _NO_FN)
    if case.soil is None or case.motion is None:
        return None
    row = _installed_fn(case)
    if row is None:
        return NotedValue(
            None,
            Text(
                f"The Fn table has no class {case.soil} (MARN derived none for A or B). Give --fn, or another --soil.",
                f"La tabla de Fn no tiene la clase {case.soil} (el MARN no derivó A ni B). Indique --fn u otro --soil.",
            ),
        )
    fn = [
        np.interp(case.motion[..., n], rock, factors)
        for n, (rock, factors) in enumerate(zip(row["rock"], row["fn"], strict=True))
    ]
    return NotedValue(
        np.stack(fn, axis=-1),
        Text(f"From the installed table {row['layer']}.", f"De la tabla instalada {row['layer']}."),
        Basis.USER,
    )


def _is_stiff(case: Case) -> Any:
    """Class CD straddles the limit, so without a Vs30 it takes the longer range, which is never less severe."""
    if case.soil in STIFF_CLASSES or case.soil in SOFT_CLASSES:
        return case.soil in STIFF_CLASSES
    return case.vs30 is not None and case.vs30 > STIFF_VS30


def _two_period(values: Results, periods: Array) -> Array:
    """(6.6) and (6.7)."""
    sds, sd1, t0, ts = (values[key] for key in ("sds", "sd1", "t0", "ts"))
    return np.where(periods < t0, sds * (0.4 + 0.6 * periods / t0), sd1 / np.maximum(periods, ts))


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
            "MARN holds the Sn grid. Install it with `hazardmap data add sn FILE`, or give the 14 ordinates with --sn.",
            "El MARN tiene la grilla de Sn. "
            "Instálela con `hazardmap data add sn ARCHIVO` o indique las 14 ordenadas con --sn.",
        ),
        periods=PERIODS,
        limits=(0.4, 0.5, 0.6, 0.7, 0.8, 1.0, 1.2, 1.4),
    )
    soils = SoilTable(
        ("A", "B", "BC", "C", "CD", "D", "DE", "E"),
        "Tabla 6.2",
        {"vs": (1500, 910, 640, 440, 300, 210, 150)},
        special="F",
    )
    table_kind = "fn"
    categories = {"IV": 1.5, "III": 1.25, "II": 1.0, "I": 1.0}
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
    )

    site_quantities = (
        Quantity("fn", "Fn", Text("Site coefficients", "Coeficientes de sitio"), "6.3.4", needs=("sn", "soil_class")),
        Quantity(
            "sdn",
            "SDn",
            Text("Design ordinates", "Ordenadas de diseño"),
            "(6.1), (6.2)",
            "2/3 · Fn · Sn",
            "g",
            ("sn", "fn"),
        ),
        Quantity(
            "sds",
            "SDS",
            Text("Short-period acceleration", "Aceleración de período corto"),
            "(6.3)",
            "0.9 · max Sa(T ≥ 0.2 s)",
            "g",
            ("sdn",),
            column=True,
        ),
        Quantity(
            "sd1",
            "SD1",
            Text("One-second acceleration", "Aceleración a un segundo"),
            "(6.4), (6.5)",
            "max(Sa(1 s), 0.9 · max T · Sa(T))",
            "g",
            ("sdn",),
            column=True,
        ),
        Quantity("t0", "T0", structure.PLATEAU_START, "6.3.8", "0.2 · SD1 / SDS", "s", ("sds", "sd1"), follows="sd1"),
        Quantity("ts", "Ts", structure.PLATEAU_END, "6.3.8", "SD1 / SDS", "s", ("sds", "sd1"), follows="sd1"),
    )
    design_quantities = (
        Quantity("importance", "Ie", structure.IMPORTANCE, "Tabla 2.2"),
        Quantity("r", "R", structure.REDUCTION, "Tabla 7.1"),
        *structure.system_factors("Tabla 7.1"),
        Quantity("design_category", "CDS", structure.DESIGN_CATEGORY, "6.3.10", needs=("sds", "sd1")),
        *structure.period_quantities("(8.7), Tabla 8.2", "(8.6), Tabla 8.1", ("sd1",)),
        Quantity(
            "minimum_coefficient",
            "Cs,min",
            structure.MINIMUM,
            "(8.4), (8.5)",
            "0.044 · SDS · Ie ≥ 0.01; 0.5 · S1 · Ie / R (S1 ≥ 0.6)",
            needs=("sds", "importance", "r"),
        ),
        Quantity(
            "seismic_coefficient",
            "Cs",
            structure.COEFFICIENT,
            "(8.2), (8.3)",
            "min(SDS, SD1 / T) · Ie / R",
            needs=("sds", "sd1", "importance", "r", "period"),
        ),
        structure.minimum_flag("8.1.2"),
        structure.shear_quantity("Cs", "(8.1)"),
        Quantity("vertical_coefficient", "SDV", structure.VERTICAL, "6.4", "0.2 · SDS", needs=("sds",)),
    )
    ordinates = (
        Quantity(
            "elastic",
            "SDn",
            Text("Multi-period spectrum", "Espectro multi-período"),
            "6.3.6",
            "2/3 · Fn · Sn",
            "g",
            ("sdn",),
        ),
        Quantity(
            "design",
            "SDn · Ie / R",
            structure.DESIGN,
            "6.3.6, 8.1",
            "SDn · Ie / R",
            "g",
            ("elastic", "importance", "r"),
        ),
        Quantity(
            "extreme", "SMn", Text("Extreme earthquake", "Sismo extremo"), "6.3.7", "1.5 · SDn", "g", ("elastic",)
        ),
        Quantity(
            "two_period",
            "Sa",
            Text("Two-period spectrum", "Espectro de dos períodos"),
            "6.3.8",
            "SDS · (0.4 + 0.6 · T / T0) (T < T0); SDS (T ≤ Ts); SD1 / T",
            "g",
            ("sds", "sd1"),
        ),
    )

    def needs_soil(self, given: Given) -> bool:
        return not ("fn" in given or given.get("sn_includes_site"))

    def site_values(self, case: Case) -> Results:
        fn = _site_coefficients(case)
        if fn is None or fn.value is None or case.motion is None:
            return {"fn": fn} if fn else {}
        sdn = 2 / 3 * fn.value * case.motion
        sds = 0.9 * sdn[..., _T >= 0.2].max(axis=-1)
        moments = (_T * sdn)[..., ONE_SECOND:]
        longest = np.where(_is_stiff(case), moments[..., _T[ONE_SECOND:] <= 2].max(axis=-1), moments.max(axis=-1))
        sd1 = np.maximum(sdn[..., ONE_SECOND], 0.9 * longest)
        return {"fn": fn, "sdn": sdn, "sds": sds, "sd1": sd1, "t0": 0.2 * sd1 / sds, "ts": sd1 / sds}

    def site_warnings(self, case: Case) -> Iterator[tuple[HazardWarning, Any]]:
        row = _installed_fn(case) if case.motion is not None and self.needs_soil(case.given) else None
        if row:
            # A table with one row for a period gives the same factor at every level of shaking.
            low, high = np.array([(rock[0], rock[-1]) if len(rock) > 1 else (0, np.inf) for rock in row["rock"]]).T
            yield _BEYOND_FN, ((case.motion < low) | (case.motion > high)).any(axis=-1)

    def design_values(self, case: Case, site: Results) -> Results:
        sds, sd1, s1 = site["sds"], site["sd1"], case.motion[ONE_SECOND]
        values = structure.structure_values(self, case, float(np.interp(sd1, CU_AT, CU)))
        known = structure.without_notes(values)
        ie, r, essential = known["importance"], known["r"], structure.category_of(self, case) == "IV"

        by_tables = structure.design_category(
            [(sds, CATEGORY_LIMITS_SDS), (sd1, CATEGORY_LIMITS_SD1)], essential=essential
        )
        values["design_category"] = by_tables if s1 < CATEGORY_E_S1 else "F" if essential else "E"
        sa = sd1 / max(known.get("period", 0.0), site["ts"])
        minimum = max(0.044 * sds * ie, 0.01, 0.5 * s1 / (r / ie) if s1 >= 0.6 else 0.0)
        values |= structure.static_values(case, sa * ie / r, minimum, has_period="period" in known)
        return values | {"vertical_coefficient": 0.2 * sds}

    def spectra(self, case: Case, values: Results, periods: Array) -> Results:
        weights = np.array([np.interp(periods, _T, one) for one in np.eye(len(PERIODS))])
        elastic = (values["sdn"] @ weights).ravel()
        design = elastic * values["importance"] / values["r"]
        return {
            "elastic": elastic,
            "design": design,
            "extreme": 1.5 * elastic,
            "two_period": _two_period(values, periods),
        }

    def corner_periods(self, case: Case, values: Results) -> Iterable[float]:
        return (*PERIODS, values["t0"], values["ts"])

    def longest_period(self, case: Case) -> float:
        return PERIODS[-1]

    def design_warnings(self, case: Case, values: Results) -> Iterable[HazardWarning]:
        return structure.height_warnings(self, case, values["design_category"], "Tabla 7.1")
