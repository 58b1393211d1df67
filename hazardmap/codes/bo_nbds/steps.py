"""Norma Boliviana de Diseño Sísmico: the steps of its calculation, for a report."""

from __future__ import annotations

from hazardmap.codes import common_steps
from hazardmap.codes.base import Case, Results
from hazardmap.codes.bo_nbds import tables
from hazardmap.codes.bo_nbds.forces import MODAL_SHARE
from hazardmap.codes.common_steps import Minimum
from hazardmap.codes.worksheet import Step, Worksheet
from hazardmap.text import Text

_HIGH_S0 = Text(
    "Minimum 3 applies where S0 is above 0.32, or may be.", "El mínimo 3 rige donde S0 supera 0.32, o puede superarlo."
)
_MINIMA = (
    Minimum("0.11 * F_a * S_0 * I_e", "Art. 21"),
    Minimum("0.01", "Art. 21"),
    Minimum("15 * S_0 * I_e / (16 * R)", "Art. 21", _HIGH_S0),
)
_PLATEAU, _FALLING, _LONG = "2.5 * F_a * S_0", "1.25 * F_v * S_0 / T", "1.25 * F_v * S_0 * T_L / T ** 2"


def write_steps(case: Case, values: Results) -> list[Step]:
    sheet = Worksheet(values)
    _site(sheet, case)
    sheet.read(I_e="importance", R="r", C_d="cd", Ω_0="omega0")
    _topography(sheet, case)
    _coefficient(sheet, case)

    sheet.branch("elastic", "S_ae", "F_a * S_0 * (1 + 1.5 * (T / T_0))", "T < T_0")
    sheet.branch("elastic", "S_ae", _PLATEAU, "T_0 <= T <= T_s")
    sheet.branch("elastic", "S_ae", _FALLING, "T_s < T <= T_L")
    sheet.branch("elastic", "S_ae", _LONG, "T > T_L")
    sheet.branch("design", "S_a", "I_e * S_ae * τ / R")
    sheet.branch("vertical", "S_av", "0.2 * S_a")

    if "storey_force" in values:
        common_steps.forces_by_period(sheet, MODAL_SHARE)
        sheet.let(Δ_tab=values["table_drift"], FIT=values["fit"])
        sheet.work("drift_limit", "Δ_max", "Δ_tab * FIT")
        sheet.work("drift_amplification", "δ / δ_e", "C_d / I_e")
    return sheet.steps


def _site(sheet: Worksheet, case: Case) -> None:
    sheet.let(S_0=case.motion)
    sheet.interpolate("fa", "F_a", "S_0", tables.FA_AT.tolist(), tables.FA[str(case.soil)].tolist())
    sheet.interpolate("fv", "F_v", "S_0", tables.FV_AT.tolist(), tables.FV[str(case.soil)].tolist())
    sheet.work("t0", "T_0", "0.15 * F_v / F_a")
    sheet.work("ts", "T_s", "0.5 * F_v / F_a")
    sheet.work("tl", "T_L", "4 * F_v / F_a")
    sheet.work("sds", "S_DS", _PLATEAU)
    sheet.work("sd1", "S_D1", "1.25 * F_v * S_0")
    common_steps.category_entry(sheet, "F_a * S_0", tables.CATEGORY_LIMITS_FA, "Tabla 5-4-1")
    common_steps.category_entry(sheet, "F_v * S_0", tables.CATEGORY_LIMITS_FV, "Tabla 5-4-2")


def _topography(sheet: Worksheet, case: Case) -> None:
    """Article 5."""
    values, given = sheet.values, case.given
    if "tau_crest" not in values:
        sheet.read(τ="tau")
        return
    distance = given.get("crest_distance", 0.0)
    sheet.let(H_l=given["slope_height"], I=given["slope_down"], i=given.get("slope_up", 0.0), d=distance)
    crest = Text("Factor at the crest", "Factor en la cresta")
    sheet.towards("tau", crest, "τ_c", "1 + 0.8 * min(max(I - i - 0.4, 0), 0.5)", "Art. 5", values["tau_crest"])
    for symbol, formula, label in (
        ("a", "H_l / 3", Text("Length of its fading down the slope", "Longitud de transición ladera abajo")),
        ("b", "min(20 * I, (H_l + 10) / 4)", Text("Length behind the crest", "Longitud tras la cresta")),
        ("c", "H_l / 4", Text("Length of its fading behind that", "Longitud de transición posterior")),
    ):
        sheet.towards("tau", label, symbol, formula, "Art. 5", values[f"tau_{symbol}"], unit="m")
    if distance < 0:
        formula, when = "1 + (τ_c - 1) * max(1 + d / a, 0)", "d < 0"
    elif distance <= values["tau_b"]:
        formula, when = "τ_c", "0 <= d <= b"
    else:
        formula, when = "1 + (τ_c - 1) * max(1 - (d - b) / c, 0)", "d > b"
    symbols = Text(
        "Hl is the slope's height, and d the distance behind its crest.",
        "Hl es la altura de la ladera, y d la distancia tras su cresta.",
    )
    sheet.work("tau", "τ", formula, when=when, note=symbols)


def _coefficient(sheet: Worksheet, case: Case) -> None:
    """Article 21."""
    values = sheet.values
    common_steps.approximate_period(sheet, case)
    sheet.interpolate("cu", "C_u", "F_v * S_0", tables.CU_AT, tables.CU)
    common_steps.capped_period(sheet, case)
    if values.get("period", 0.0) <= values["ts"]:
        formula, when = _PLATEAU, "T <= T_s" if "period" in values else ""
    elif values["period"] <= values["tl"]:
        formula, when = _FALLING, "T_s < T <= T_L"
    else:
        formula, when = _LONG, "T > T_L"
    label = common_steps.STATIC_ORDINATE
    sheet.towards("seismic_coefficient", label, "S_ae", formula, "Tabla 7-1", values["sa"], when=when, unit="g")
    common_steps.bounded_coefficient(sheet, "C_s", "S_ae * I_e * τ / R", "Art. 21 P I", _MINIMA)
    common_steps.base_shear(sheet, case, "C_s")
    sheet.work("vertical_coefficient", "C_vert", "0.2 * C_s")
