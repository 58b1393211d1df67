"""Norma Técnica para Diseño por Sismo: the steps of its calculation, for a report."""

from __future__ import annotations

from hazardmap.codes import common_steps
from hazardmap.codes.base import Case, Results
from hazardmap.codes.worksheet import Step, Worksheet


def write_steps(case: Case, values: Results) -> list[Step]:
    sheet = Worksheet(values)
    sheet.read(A="a", C_o="co", T_o="to", I="importance", R="r", T="period")
    if values.get("period", 0.0) > values["to"]:
        sheet.work("seismic_coefficient", "C_s", "A * I * C_o / R * (T_o / T) ** (2 / 3)", when="T > T_o")
    else:
        sheet.work("seismic_coefficient", "C_s", "A * I * C_o / R", when="T <= T_o" if "period" in values else "")
    common_steps.base_shear(sheet, case, "C_s")

    sheet.branch("elastic", "S_a", "A * (1 + 3 * (C_o - 1) * (T / T_o))", "T < T_o / 3")
    sheet.branch("elastic", "S_a", "A * C_o", "T_o / 3 <= T <= T_o")
    sheet.branch("elastic", "S_a", "A * C_o * (T_o / T) ** (2 / 3)", "T_o < T <= 4")
    sheet.branch("design", "S_a_d", "S_a * I / R")
    return sheet.steps
