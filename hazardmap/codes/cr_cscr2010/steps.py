"""Código Sísmico de Costa Rica: the steps of its calculation, for a report."""

from __future__ import annotations

from bisect import bisect_right

from hazardmap.codes import common_steps
from hazardmap.codes.base import Case, Results
from hazardmap.codes.cr_cscr2010 import tables
from hazardmap.codes.cr_cscr2010.fed import ClosedForm, InstalledCurve, fed_curve
from hazardmap.codes.cr_cscr2010.systems import FRAME_PERIOD_PER_STOREY
from hazardmap.codes.worksheet import Step, Worksheet
from hazardmap.text import Text

# The closed form of FED: each branch, and the periods at which it holds.
_RIGID = ("1", "T <= 1 / 33")
_RISING = ("p ** (ln(33 * T) / ln(33 / 8))", "1 / 33 < T < 0.125")
_FALLING = ("min(p, k_v * T_c / T, k_d * (T_c / T) ** 2)", "T >= 0.125")
_ELASTIC = Text("FED1 is FED for μ = 1.", "FED1 es el FED para μ = 1.")
_ELASTIC_CONSTANTS = "p = 2.5, kv = {:g}, kd = {:g}".format(*tables.FALLING_BRANCHES[1])
_ELASTIC_IN_CLOSED_FORM = Text(
    f"FED1 is FED for μ = 1: the formulas below with {_ELASTIC_CONSTANTS}.",
    f"FED1 es el FED para μ = 1: las fórmulas siguientes con {_ELASTIC_CONSTANTS}.",
)
_FITTED = Text(
    "Tc, kv and kd are the closed form's constants for the zone, the soil and μ.",
    "Tc, kv y kd son las constantes de la fórmula para la zona, el suelo y μ.",
)


def write_steps(case: Case, values: Results) -> list[Step]:
    sheet = Worksheet(values)
    sheet.read(a_ef="aef", I="importance", I_p="ip", μ="mu", SR="overstrength")
    if "period" in case.given:
        sheet.read(T="period")
    else:
        sheet.let(N=case.given.get("storey_count"))
        sheet.work("period", "T", f"{FRAME_PERIOD_PER_STOREY} * N")

    curve = fed_curve(case, values["mu"])
    if isinstance(curve, ClosedForm):
        constants = curve.steps
        sheet.let(p=constants["fed_plateau"], T_c=constants["tc"], k_v=constants["kv"], k_d=constants["kd"])
        plateau = Text("Plateau of the formula fitted to FED", "Meseta de la fórmula ajustada al FED")
        sheet.towards("fed", plateau, "p", "2.5 / sqrt(2 * μ - 1)", "Cap. 5", curve.plateau)
    if "fed" in case.given:
        sheet.read(FED="fed")
    elif isinstance(curve, ClosedForm):
        _closed_form(sheet)
    else:
        _installed_table(sheet, curve)
    sheet.work("seismic_coefficient", "C", "a_ef * I * FED / SR")
    common_steps.base_shear(sheet, case, "C")
    sheet.work("storey_force", "F_x", "V * W_x * h_x / sum(W_i * h_i)")

    elastic = _ELASTIC_IN_CLOSED_FORM if isinstance(curve, ClosedForm) else _ELASTIC
    sheet.branch("elastic", "S_a", "a_ef * FED_1", note=elastic)
    sheet.branch("design", "C", "a_ef * I * FED_μ / SR")
    for formula, when in (_RIGID, _RISING, _FALLING) if isinstance(curve, ClosedForm) else ():
        sheet.branch("design", "FED_μ", formula, when)
    return sheet.steps


def _closed_form(sheet: Worksheet) -> None:
    period = sheet.values.get("period")
    if period is None:
        sheet.work("fed", "FED", "max(p, 1)")
    elif period <= tables.RIGID_PERIOD:
        sheet.work("fed", "FED", "", when=_RIGID[1])
    elif period < tables.PLATEAU_START:
        sheet.work("fed", "FED", _RISING[0], when=_RISING[1])
    else:
        sheet.work("fed", "FED", _FALLING[0], when=_FALLING[1], note=_FITTED)


def _installed_table(sheet: Worksheet, curve: InstalledCurve) -> None:
    periods, fed = curve.row["periods"], curve.row["fed"]
    row = bisect_right(periods, sheet.values.get("period", -1.0))
    if row in (0, len(periods)):
        sheet.read(FED="fed")
        return
    sheet.let(T_1=periods[row - 1], T_2=periods[row], y_1=fed[row - 1], y_2=fed[row])
    rows = Text("Between the table's rows (T1, y1) and (T2, y2).", "Entre las filas (T1, y1) y (T2, y2) de la tabla.")
    if periods[row - 1] > 0:
        sheet.work("fed", "FED", "y_1 * (y_2 / y_1) ** (ln(T / T_1) / ln(T_2 / T_1))", note=rows)
    else:
        sheet.work("fed", "FED", "y_1 + (y_2 - y_1) * (T / T_2)", note=rows)
