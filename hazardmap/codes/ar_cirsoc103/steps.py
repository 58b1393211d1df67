"""INPRES-CIRSOC 103: the steps of its calculation, for a report."""

from __future__ import annotations

from hazardmap.codes import common_steps
from hazardmap.codes.ar_cirsoc103 import tables
from hazardmap.codes.ar_cirsoc103.forces import IN_ZONE_0, MODAL_SHARE, TOP_SHARE
from hazardmap.codes.base import Case, Results
from hazardmap.codes.common_steps import Minimum
from hazardmap.codes.worksheet import Step, Worksheet
from hazardmap.text import Text

_UNCAPPED = Text("Td is the period before its cap (6.2.4.1).", "Td es el período sin limitar (6.2.4.1).")
_AT_THE_TOP = Text("The top level also takes Ft.", "El último nivel recibe además Ft.")


def write_steps(case: Case, values: Results) -> list[Step]:
    sheet = Worksheet(values)
    if case.zone == "0":
        sheet.work("seismic_coefficient", "C", "", note=IN_ZONE_0)
        common_steps.base_shear(sheet, case, "C")
        sheet.work("storey_force", "F_x", "C * W_x")
        return sheet.steps
    _site(sheet)
    _coefficient(sheet, case)
    _spectra(sheet)
    if "storey_force" in values:
        _forces(sheet)
    return sheet.steps


def _site(sheet: Worksheet) -> None:
    sheet.read(a_s="as", N_a="na", N_v="nv", T_3="t3")
    sheet.let(C_a_tab=sheet.values["ca_table"], C_v_tab=sheet.values["cv_table"])
    sheet.work("ca", "C_a", "C_a_tab * N_a")
    sheet.work("cv", "C_v", "C_v_tab * N_v")
    sheet.work("t2", "T_2", "C_v / (2.5 * C_a)")
    sheet.work("t1", "T_1", "0.2 * T_2")


def _damped(sheet: Worksheet) -> str:
    """The damping factor as it leads a product, where one was asked for."""
    return "f_a * " if "damping_factor" in sheet.values else ""


def _coefficient(sheet: Worksheet, case: Case) -> None:
    values, fa = sheet.values, _damped(sheet)
    sheet.read(γ_r="importance", R="r", C_d="cd", Ω_0="omega0", C_u="cu")
    sheet.let(ξ=case.given.get("damping"), C_n=values["cn"])
    if case.given.get("damping", 0) <= 5:
        sheet.work("damping_factor", "f_a", "sqrt(7 / (2 + ξ))")
    else:
        sheet.work("damping_factor", "f_a", "", when="ξ > 5")
    common_steps.approximate_period(sheet, case)
    common_steps.capped_period(sheet, case)

    if "period" not in values:
        formula, when, clause = f"2.5 * {fa}C_a", "", "[6.3], [6.4]"
    elif values["period"] <= values["t2"]:
        formula, when, clause = "2.5 * C_a", "T <= T_2", "[6.3]"
    elif values["period"] <= values["t3"]:
        formula, when, clause = f"{fa}C_v / T", "T_2 < T <= T_3", "[6.4]"
    else:
        formula, when, clause = f"{fa}C_v * T_3 / T ** 2", "T > T_3", "[6.4]"
    label = common_steps.STATIC_ORDINATE
    sheet.towards("seismic_coefficient", label, "S_a", formula, clause, values["sa"], when=when, unit="g")
    if case.zone in tables.HIGH_ZONES:
        minimum = Minimum("0.8 * a_s * N_v / R", "[6.5]")
    else:
        minimum = Minimum("0.11 * C_a * γ_r", "[6.6]")
    common_steps.bounded_coefficient(sheet, "C", "S_a * γ_r / R", "6.2.2", [minimum])
    common_steps.base_shear(sheet, case, "C")
    sheet.work("simplified_coefficient", "C_simpl", "C_n * γ_r")
    sheet.work("vertical_coefficient", "E_v / D", "C_a * γ_r / 2")


def _spectra(sheet: Worksheet) -> None:
    fa = _damped(sheet)
    rise = "(2.5 * f_a - 1)" if fa else "1.5"
    sheet.branch("elastic", "S_a", f"C_a * (1 + {rise} * (T / T_1))", "T <= T_1")
    sheet.branch("elastic", "S_a", f"2.5 * {fa}C_a", "T_1 < T <= T_2")
    sheet.branch("elastic", "S_a", f"{fa}C_v / T", "T_2 < T <= T_3")
    sheet.branch("elastic", "S_a", f"{fa}C_v * T_3 / T ** 2", "T > T_3")
    sheet.branch("design", "S_a_d", "S_a * γ_r / R")


def _forces(sheet: Worksheet) -> None:
    values = sheet.values
    sheet.let(T_d=values["uncapped_period"])
    if values["top_force"]:
        sheet.work("top_force", "F_t", f"{TOP_SHARE} * V", when="T_d > 2 * T_2", note=_UNCAPPED)
        sheet.work("storey_force", "F_x", "(V - F_t) * W_x * h_x / sum(W_i * h_i)", note=_AT_THE_TOP)
    else:
        sheet.work("top_force", "F_t", "", when="T_d <= 2 * T_2", note=_UNCAPPED)
        sheet.work("storey_force", "F_x", "V * W_x * h_x / sum(W_i * h_i)")
    sheet.work("minimum_modal_shear", "V_min", f"{MODAL_SHARE} * V")
    sheet.read(θ_sk_max="drift_limit")
    sheet.work("drift_amplification", "d_u / d_e", "C_d / γ_r")
