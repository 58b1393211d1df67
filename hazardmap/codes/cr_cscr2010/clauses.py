"""Código Sísmico de Costa Rica 2010, revision 2014.

The spectral factor FED is tabulated in an annex that we lack, and its falling branch follows no formula that we know.
Without an installed table only its plateau is used, as an upper bound.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from hazardmap.codes import structure
from hazardmap.codes.base import Case, Code, Country, Given, NotedValue, Quantity, Results, System
from hazardmap.codes.option import Option
from hazardmap.codes.soil import SoilTable
from hazardmap.errors import InputError, MissingDataError
from hazardmap.text import Text, listed, verbatim
from hazardmap.values import Array, Basis, HazardWarning

COSTA_RICA = Country(
    "CR",
    "Costa Rica",
    (Text("province", "provincia"), Text("canton", "cantón"), Text("district", "distrito")),
    projections=((5367, 180.0),),
    whole_projection="EPSG:5367",
)

# Table 2.3.
AEF = {
    "S1": {"II": 0.20, "III": 0.30, "IV": 0.40},
    "S2": {"II": 0.24, "III": 0.33, "IV": 0.40},
    "S3": {"II": 0.28, "III": 0.36, "IV": 0.44},
    "S4": {"II": 0.34, "III": 0.36, "IV": 0.36},
}
# Table 4.1, for parts that are not structural.
IP = {"A": 1.50, "B": 1.50, "C": 1.25, "D": 1.25, "E": 1.00}

UPPER_BOUND = HazardWarning(
    "no-fed-table",
    Text(
        "This is no code spectrum: without the code's FED table it is a flat upper bound, the plateau at every period. "
        "Write a blank table with `hazardmap data template fed -o fed.xlsx`, fill it in from the printed code, and "
        "install it with `hazardmap data add fed fed.xlsx`.",
        "Este no es un espectro del código: sin su tabla de FED es una cota superior plana, la meseta en todo período. "
        "Genere una tabla en blanco con `hazardmap data template fed -o fed.xlsx`, llénela con el código impreso e "
        "instálela con `hazardmap data add fed fed.xlsx`.",
    ),
)
_BOUND_NOTE = Text("Flat upper bound, for want of the FED table.", "Cota superior plana, a falta de la tabla de FED.")
_ANY_SITE = HazardWarning(
    "fed-not-specific",
    Text(
        "The installed FED table names no zone or no soil. Check that it is the one for this site.",
        "La tabla de FED instalada no indica zona o sitio. Verifique que corresponda a este lugar.",
    ),
)
_MU = Option("mu", Text("Assigned global ductility μ", "Ductilidad global asignada μ"), low=1, high=6, design=True)


def _curve(case: Case, mu: float) -> Mapping[str, Any] | None:
    """The newest installed curve for the case's zone and soil."""
    fitting = [row for row in case.table or () if row["zone"] in (None, case.zone) and row["soil"] in (None, case.soil)]
    curve = next((row for row in fitting if row["mu"] == mu), None)
    if fitting and curve is None:
        known = listed(sorted({f"{row['mu']:g}" for row in fitting}))
        raise MissingDataError(
            Text(
                f"The FED table has no column for μ = {mu:g}. Valid: {known}.",
                f"La tabla de FED no tiene columna para μ = {mu:g}. Válido: {known}.",
            )
        )
    return curve


def _fed(case: Case, mu: float, periods: Array) -> NotedValue:
    curve = _curve(case, mu)
    if curve is None:
        return NotedValue(
            np.full(periods.shape, max(1.0, 2.5 / (2 * mu - 1) ** 0.5)), _BOUND_NOTE, Basis.SCREENING, UPPER_BOUND
        )
    at, fed = np.array(curve["periods"]), np.array(curve["fed"])
    start = at[at > 0][0]
    log_log = np.exp(np.interp(np.log(np.maximum(periods, start)), np.log(at[at > 0]), np.log(fed[at > 0])))
    # A period of 0 has no logarithm, so the first step is straight; with no row at 0 the first value is held.
    values = np.where(periods < start, np.interp(periods, at, fed), log_log)
    note = Text(f"FED from the installed table {curve['layer']}.", f"FED de la tabla instalada {curve['layer']}.")
    return NotedValue(values, note, Basis.USER, _ANY_SITE if None in (curve["zone"], curve["soil"]) else None)


def _ductility(given: Given) -> NotedValue:
    if "mu" in given and "r" in given:
        raise InputError(Text("Give --mu or --r, not both.", "Indique --mu o --r, no ambos."))
    if "mu" in given:
        return NotedValue(given["mu"], Text("Given.", "Dado."), Basis.USER)
    if "r" in given:
        read_as = Text(
            "This code has no R: --r is read as the ductility μ.",
            "Este código no tiene R: --r se lee como la ductilidad μ.",
        )
        if given["r"] > _MU.high:
            raise InputError(read_as + Text("Valid: 1, 1.5, 2, 3, 4, 6.", "Válido: 1, 1.5, 2, 3, 4, 6."))
        return NotedValue(given["r"], read_as, Basis.USER, HazardWarning("r-read-as-ductility", read_as))
    default = Text(
        "Default: μ = 1, no reduction. Set it with --mu.", "Por omisión: μ = 1, sin reducción. Cámbiela con --mu."
    )
    return NotedValue(1.0, default, warning=HazardWarning("default-r", default))


class Cscr2010(Code):
    id = "cr-cscr2010"
    title = "Código Sísmico de Costa Rica 2010 (rev. 2014)"
    country = COSTA_RICA
    source = verbatim("CSCR 2010")

    zones = ("II", "III", "IV")
    zone_clause = "Tabla 2.1"
    # SEAOC's limits for SB to SE, to which S1 to S4 correspond.
    soils = SoilTable(
        ("S1", "S2", "S3", "S4"), "2.2", {"vs": (760, 360, 180)}, basis=Basis.SECONDARY, doubtful_vs=(350, 360)
    )
    table_kind = "fed"
    ductilities = (1, 1.5, 2, 3, 4, 6)
    categories = {"A": 1.25, "B": 1.25, "C": 1.00, "D": 1.00, "E": 0.75}
    ordinary_category = "D"
    # SR as in worked examples of the 2002 edition. The table of ductilities by system is not in our text.
    systems = (
        System("marco", Text("Frame", "Marco"), None, factors={"overstrength": 2.0}),
        System("muro", Text("Wall", "Muro"), None, factors={"overstrength": 2.0}),
        System("voladizo", Text("Cantilever", "Voladizo"), None, factors={"overstrength": 1.2}),
    )
    options = (
        _MU,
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
    )

    site_quantities = (
        Quantity(
            "aef",
            "aef",
            Text("Effective peak acceleration", "Aceleración pico efectiva"),
            "Tabla 2.3",
            "",
            "g",
            ("zone", "soil_class"),
            column=True,
        ),
    )
    design_quantities = (
        Quantity("importance", "I", structure.IMPORTANCE, "Tabla 4.1"),
        Quantity(
            "ip",
            "Ip",
            Text("Importance of non-structural parts", "Importancia de componentes no estructurales"),
            "Tabla 4.1",
        ),
        Quantity("mu", "μ", Text("Assigned global ductility", "Ductilidad global asignada"), "Cap. 4"),
        Quantity("overstrength", "SR", Text("Overstrength", "Sobrerresistencia"), "3.3, Cap. 5"),
        Quantity("period", "T", structure.PERIOD, "Cap. 7", unit="s"),
        Quantity(
            "fed",
            "FED",
            Text("Spectral factor", "Factor espectral dinámico"),
            "Cap. 5",
            "FED(T, μ) ≤ max(1, 2.5 / √(2μ − 1))",
            needs=("mu", "period"),
            follows=structure.GOVERNS,
        ),
        Quantity(
            "seismic_coefficient",
            "C",
            structure.COEFFICIENT,
            "[5-1]",
            "aef · I · FED / SR",
            needs=("aef", "importance", "fed", "overstrength"),
        ),
        structure.shear_quantity("C", "Cap. 7"),
        Quantity("vertical_coefficient", "", structure.VERTICAL, ""),
    )
    ordinates = (
        Quantity("elastic", "aef · FED", structure.ELASTIC, "Cap. 5", "aef · FED(T, 1)", "g", ("aef",)),
        Quantity(
            "design",
            "C",
            structure.DESIGN,
            "[5-1]",
            "aef · I · FED(T, μ) / SR",
            "g",
            ("aef", "importance", "mu", "overstrength"),
        ),
    )

    def site_values(self, case: Case) -> Results:
        return {"aef": AEF[case.soil][case.zone]} if case.soil and case.zone else {}

    def design_values(self, case: Case, site: Results) -> Results:
        values: Results = {
            "importance": structure.importance(self, case),
            "ip": IP[structure.category_of(self, case)],
            "mu": _ductility(case.given),
            "overstrength": self._overstrength(case),
            "vertical_coefficient": NotedValue(None, structure.NOT_IN_SOURCES),
            **structure.given_period(self, case),
        }
        known = structure.without_notes(values)
        if "fed" in case.given:
            values["fed"] = case.given["fed"]
        else:
            curve = _curve(case, known["mu"])
            periods = [known["period"]] if "period" in known else curve["periods"] if curve else [0.0]
            fed = _fed(case, known["mu"], np.array(periods))
            values["fed"] = NotedValue(float(fed.value.max()), fed.note, fed.basis, fed.warning)
        coefficient = site["aef"] * known["importance"] * structure.without_notes(values)["fed"] / known["overstrength"]
        return values | structure.static_values(
            case, coefficient, None, has_period="period" in known or "fed" in case.given
        )

    def _overstrength(self, case: Case) -> NotedValue:
        system = structure.system_of(self, case)
        if "overstrength" in case.given:
            return NotedValue(case.given["overstrength"], Text("Given.", "Dado."))
        if system:
            note = Text("As in worked examples of the 2002 edition.", "Según ejemplos resueltos de la edición de 2002.")
            return NotedValue(system.factors["overstrength"], note, Basis.SECONDARY)
        default = Text(
            "Default: SR = 1, no reduction. Set it with --system or --overstrength.",
            "Por omisión: SR = 1, sin reducción. Cámbiela con --system u --overstrength.",
        )
        return NotedValue(1.0, default, warning=HazardWarning("default-overstrength", default))

    def spectra(self, case: Case, values: Results, periods: Array) -> Results:
        scales = {"elastic": values["aef"], "design": values["aef"] * values["importance"] / values["overstrength"]}
        feds = {"elastic": _fed(case, 1.0, periods), "design": _fed(case, values["mu"], periods)}
        return {key: NotedValue(fed.value * scales[key], fed.note, fed.basis, fed.warning) for key, fed in feds.items()}

    def corner_periods(self, case: Case, values: Results) -> Iterable[float]:
        curve = _curve(case, values["mu"])
        return curve["periods"] if curve else ()

    def longest_period(self, case: Case) -> float | None:
        curves = [_curve(case, mu) for mu in (1.0, _ductility(case.given).value)]
        return min((curve["periods"][-1] for curve in curves if curve), default=None)
