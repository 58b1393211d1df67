"""MARN's proposal: the steps of its calculation, for a report."""

from __future__ import annotations

from hazardmap.codes import common_steps
from hazardmap.codes.base import Case, Results
from hazardmap.codes.common_steps import Minimum
from hazardmap.codes.sv_marn import tables
from hazardmap.codes.sv_marn.forces import MODAL_SHARE
from hazardmap.codes.worksheet import Step, Worksheet
from hazardmap.text import Text

_JOINED = Text("Straight lines join the 14 ordinates.", "Las 14 ordenadas se unen con rectas.")
_HIGH_S1 = Text(
    "S1 is Sn at 1 s. Minimum 3 applies where it reaches 0.6 g, or an estimate of it may within its error.",
    "S1 es Sn a 1 s. El mínimo 3 rige donde alcanza 0.6 g, o donde su estimación puede alcanzarlo dentro del error.",
)
_MINIMA = (
    Minimum("0.044 * S_DS * I_e", "(8.4)"),
    Minimum("0.01", "(8.4)"),
    Minimum("0.5 * S_1 * I_e / R", "(8.5)", _HIGH_S1),
)


def write_steps(case: Case, values: Results) -> list[Step]:
    sheet = Worksheet(values)
    _site(sheet, case)
    _coefficient(sheet, case)

    sheet.branch("elastic", "S_Dn", "(2 / 3) * F_n * S_n", note=_JOINED)
    sheet.branch("design", "S_a_d", "S_Dn * I_e / R")
    sheet.branch("extreme", "S_Mn", "1.5 * S_Dn")
    sheet.branch("two_period", "S_a", "S_DS * (0.4 + 0.6 * (T / T_0))", "T < T_0")
    sheet.branch("two_period", "S_a", "S_DS", "T_0 <= T <= T_s")
    sheet.branch("two_period", "S_a", "S_D1 / T", "T > T_s")

    if "storey_force" in values:
        common_steps.forces_by_period(sheet, MODAL_SHARE)
        sheet.let(Δ_a=values["table_drift"])
        sheet.work("drift_limit", "Δ_max", "Δ_a" if values["drift_divisor"] == 1 else "Δ_a / ρ")
        sheet.work("drift_amplification", "δ / δ_e", "C_d / I_e")
    return sheet.steps


def _site(sheet: Worksheet, case: Case) -> None:
    """6.3.4 to 6.3.8."""
    values = sheet.values
    sheet.let(S_n=case.motion, F_n=values["fn"])
    sheet.work("sdn", "S_Dn", "(2 / 3) * F_n * S_n")
    ordinates = dict(zip(tables.PERIODS, values["sdn"].tolist(), strict=True))

    sheet.let(S_Dn_max=max(ordinate for period, ordinate in ordinates.items() if period >= 0.2))
    greatest = Text("SDn,max is the greatest ordinate from 0.2 s on.", "SDn,max es la mayor ordenada desde 0.2 s.")
    sheet.work("sds", "S_DS", "0.9 * S_Dn_max", note=greatest)

    longest = values["sd1_longest_period"]
    peak = max((period for period in ordinates if 1 <= period <= longest), key=lambda each: each * ordinates[each])
    sheet.let(S_Dn_1s=ordinates[1.0], T_m=peak, S_Dn_m=ordinates[peak])
    where = Text(
        f"Tm is the period, from 1 to {longest:g} s, at which T · SDn is greatest.",
        f"Tm es el período, de 1 a {longest:g} s, en el que T · SDn es máximo.",
    )
    sheet.work("sd1", "S_D1", "max(S_Dn_1s, 0.9 * T_m * S_Dn_m)", note=where)
    sheet.work("t0", "T_0", "0.2 * S_D1 / S_DS")
    sheet.work("ts", "T_s", "S_D1 / S_DS")


def _coefficient(sheet: Worksheet, case: Case) -> None:
    """8.1 and 8.2."""
    values = sheet.values
    sheet.read(I_e="importance", R="r", C_d="cd", Ω_0="omega0", ρ="redundancy")
    sheet.let(S_1=values["s1"])
    if values.get("design_category") in ("E", "F"):
        label, when = Text("Rock ordinate at 1 s", "Ordenada en roca a 1 s"), f"S_1 >= {tables.CATEGORY_E_S1}"
        sheet.towards("design_category", label, "S_1", "S_1", "6.3.10", when=when, unit="g")
    elif "design_category" in values:
        common_steps.category_entry(sheet, "S_DS", tables.CATEGORY_LIMITS_SDS, "Tabla 6.3")
        common_steps.category_entry(sheet, "S_D1", tables.CATEGORY_LIMITS_SD1, "Tabla 6.4")
    common_steps.approximate_period(sheet, case)
    sheet.interpolate("cu", "C_u", "S_D1", tables.CU_AT, tables.CU)
    common_steps.capped_period(sheet, case)
    formula = "min(S_DS, S_D1 / T)" if "period" in values else "S_DS"
    label = common_steps.STATIC_ORDINATE
    sheet.towards("seismic_coefficient", label, "S_a", formula, "(8.2), (8.3)", values["sa"], unit="g")
    common_steps.bounded_coefficient(sheet, "C_s", "S_a * I_e / R", "(8.2), (8.3)", _MINIMA)
    common_steps.base_shear(sheet, case, "C_s")
    sheet.work("vertical_coefficient", "S_DV", "0.2 * S_DS")
