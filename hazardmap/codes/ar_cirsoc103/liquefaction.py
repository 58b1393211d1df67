"""INPRES-CIRSOC 103, Annex B: whether saturated sand or silt may liquefy."""

from __future__ import annotations

from hazardmap.codes.profile import DEPTH_M, Findings, Profile, Stratum
from hazardmap.text import Text
from hazardmap.values import Basis, HazardWarning, Value, unavailable

CLAUSE = "Anexo B, Tabla 2.6"
# Table 2.6: A1, A2, B1, B2.
FACTORS = {"4": (10, 1.0, 20, 1.6), "3": (9, 0.95, 18.5, 1.5), "2": (6, 0.60, 12, 1.2), "1": (3.5, 0.35, 7, 0.7)}
POSSIBLE_D50_MM = (0.01, 3.5)
PROBABLE_D50_MM = (0.07, 1.2)
VERDICTS = ("improbable", "study", "probable")


def _verdict(stratum: Stratum, depth: float, zone: str) -> str:
    a1, a2, b1, b2 = FACTORS[zone]
    d50, n = stratum.d50_mm, stratum.n
    if d50 is not None and not POSSIBLE_D50_MM[0] <= d50 <= POSSIBLE_D50_MM[1]:
        return "improbable"  # B.1 b
    if n is not None and n > round(b1 + b2 * depth, 6):
        return "improbable"  # B.1 c
    if (
        n is not None
        and d50 is not None
        and PROBABLE_D50_MM[0] <= d50 <= PROBABLE_D50_MM[1]
        and n < round(a1 + a2 * depth, 6)
    ):
        return "probable"  # B.2
    return "study"  # B.3


def _saturated_from(stratum: Stratum, water_table_m: float | None) -> float | None:
    """zs: the depth of the top of the stratum's saturated part."""
    if stratum.saturated is not None:
        return stratum.top if stratum.saturated else None
    if water_table_m is None or water_table_m >= stratum.bottom:
        return None
    return max(stratum.top, water_table_m)


def screen_liquefaction(profile: Profile, zone: str | None, findings: Findings) -> None:
    if zone is None or zone not in FACTORS:
        return
    # A stratum of unnamed material may be sand or silt, unless an undrained strength marks it as clay.
    granular = [
        stratum
        for stratum in profile.strata
        if stratum.top < DEPTH_M
        and (
            stratum.material in ("sand", "silt")
            or (stratum.material is None and (stratum.su is None or stratum.d50_mm))
        )
    ]
    if profile.water_table_m is None and any(stratum.saturated is None for stratum in granular):
        known = [stratum for stratum in granular if stratum.saturated]
        if all(_verdict(stratum, stratum.top, zone) == "improbable" for stratum in known):
            lacking = Text(
                "Not screened: give --water-table, and N, material and D50 for each stratum.",
                "No evaluada: indique --water-table, y N, material y D50 de cada estrato.",
            )
            findings.values["liquefaction"] = unavailable(lacking, clause=CLAUSE)
            return

    strata = []
    for stratum in granular:
        depth = _saturated_from(stratum, profile.water_table_m)
        if depth is not None and depth < DEPTH_M:
            strata.append(
                {"top_m": depth, "bottom_m": stratum.bottom, "n": stratum.n, "verdict": _verdict(stratum, depth, zone)}
            )
    verdict = max((str(row["verdict"]) for row in strata), key=VERDICTS.index, default="improbable")
    depths = ", ".join(f"{row['top_m']:g}–{row['bottom_m']:g} m" for row in strata if row["verdict"] == verdict)
    note = None
    if verdict == "probable":
        note = Text(f"Liquefaction is probable at {depths} (B.2).", f"La licuación es probable a {depths} (B.2).")
        findings.special = findings.special or note
        findings.warnings.append(HazardWarning("liquefaction-probable", note))
    elif verdict == "study":
        note = Text(
            f"Liquefaction at {depths} cannot be ruled out and needs a study (B.3). "
            "If the soil can liquefy, the site is SF.",
            f"La licuación a {depths} no se descarta y requiere un estudio (B.3). "
            "Si el suelo es licuable, el sitio es SF.",
        )
        findings.warnings.append(HazardWarning("liquefaction-study", note))
    findings.values["liquefaction"] = Value(verdict, Basis.USER, clause=CLAUSE, note=note, details={"strata": strata})
