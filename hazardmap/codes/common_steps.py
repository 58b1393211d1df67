"""The steps that several codes share: the period, the minima, the base shear and the storey forces."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from hazardmap.codes.base import Case
from hazardmap.codes.formula import evaluate
from hazardmap.codes.worksheet import Worksheet
from hazardmap.text import Text

STATIC_ORDINATE = Text("Ordinate for the static method", "Ordenada para el método estático")
_BEFORE_MINIMUM = Text("Coefficient from the spectrum", "Coeficiente según el espectro")
_PERIOD_CAP = Text("Greatest period allowed", "Período máximo admitido")


class Minimum(NamedTuple):
    """A least value of the seismic coefficient."""

    formula: str
    clause: str
    note: Text | None = None  # when it applies, if not always


def category_entry(sheet: Worksheet, acceleration: str, limits: Sequence[float], clause: str) -> None:
    """The row of a table of design categories in which the formula `acceleration` falls."""
    row = bisect_right(limits, evaluate(acceleration, sheet.numbers))
    lower = f"{limits[row - 1]} <= " if row else ""
    upper = f" < {limits[row]}" if row < len(limits) else ""
    label = Text("Row of the table of categories", "Fila de la tabla de categorías")
    sheet.towards(
        "design_category", label, acceleration, acceleration, clause, when=lower + acceleration + upper, unit="g"
    )


def approximate_period(sheet: Worksheet, case: Case) -> None:
    """Ta, where the height is known."""
    if "ta" in sheet.values:
        sheet.let(C_t=sheet.values["ct"], x=sheet.values["x"], H=case.given["height"])
        sheet.work("ta", "T_a", "C_t * H ** x")


def capped_period(sheet: Worksheet, case: Case) -> None:
    """The period used: Ta, or the one given, held to Cu · Ta."""
    if "ta" not in sheet.values:
        sheet.read(T="period")
    elif "period" not in case.given:
        sheet.work("period", "T", "T_a")
    else:
        sheet.let(T_d=case.given["period"])
        sheet.towards("period", _PERIOD_CAP, "T_max", "C_u * T_a", "", unit="s")
        given = Text("Td is the period given for the structure.", "Td es el período dado para la estructura.")
        sheet.work("period", "T", "min(T_d, T_max)", note=given)


def bounded_coefficient(sheet: Worksheet, symbol: str, formula: str, clause: str, minima: Sequence[Minimum]) -> None:
    """The seismic coefficient by `formula`, each minimum that applies, and the greatest of them all.

    `minima` are in the order of the code's own `minima`, which may lack the last ones.
    """
    values, subscripted = sheet.values, f"{symbol}_"
    applying = list(zip(minima, values["minima"].values(), strict=False))
    if len(applying) == 1:
        sheet.work("minimum_coefficient", f"{subscripted}min", minima[0].formula)
    else:
        names = [f"{subscripted}min{number}" for number in range(1, len(applying) + 1)]
        for number, (minimum, result) in enumerate(applying, start=1):
            label = Text(f"Minimum {number}", f"Mínimo {number}")
            sheet.towards(
                "minimum_coefficient",
                label,
                names[number - 1],
                minimum.formula,
                minimum.clause,
                result,
                note=minimum.note,
            )
        sheet.work("minimum_coefficient", f"{subscripted}min", f"max({', '.join(names)})")
    before = values["coefficient_before_minimum"]
    sheet.towards("seismic_coefficient", _BEFORE_MINIMUM, f"{subscripted}e", formula, clause, before)
    sheet.work("seismic_coefficient", symbol, f"max({subscripted}e, {subscripted}min)")


def base_shear(sheet: Worksheet, case: Case, coefficient: str) -> None:
    sheet.let(W=case.given.get("weight"))
    sheet.work("base_shear", "V", f"{coefficient} * W")


def forces_by_period(sheet: Worksheet, modal_share: float) -> None:
    """Forces in proportion to W · h^k, and the least modal shear."""
    sheet.work("k", "k", "min(max(1 + (T - 0.5) / 2, 1), 2)")
    sheet.work("storey_force", "F_x", "V * W_x * h_x ** k / sum(W_i * h_i ** k)")
    sheet.work("minimum_modal_shear", "V_min", f"{modal_share} * V")
