"""Whether saturated sand or silt may liquefy: INPRES-CIRSOC 103, Annex B.

It is Argentina's own test, and the screening for the codes that have none.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from hazardmap.codes.profile import DEPTH_M, Findings, Profile, Stratum
from hazardmap.text import Text
from hazardmap.values import Basis, HazardWarning, Value, unavailable

CLAUSE = "Anexo B, Tabla 2.6"
BORROWED_CLAUSE = f"INPRES-CIRSOC 103, {CLAUSE}"
# Table 2.6: A1, A2, B1, B2 by zone. Table 3.1: the zone's acceleration on rock.
FACTORS = {"4": (10, 1.0, 20, 1.6), "3": (9, 0.95, 18.5, 1.5), "2": (6, 0.60, 12, 1.2), "1": (3.5, 0.35, 7, 0.7)}
ZONE_ACCELERATIONS = {"1": 0.08, "2": 0.15, "3": 0.25, "4": 0.35}
POSSIBLE_D50_MM = (0.01, 3.5)
PROBABLE_D50_MM = (0.07, 1.2)
ROCK_VS = 760
VERDICTS = {
    "improbable": Text("improbable", "improbable"),
    "study": Text("study needed", "requiere estudio"),
    "probable": Text("probable", "probable"),
}
_NOT_SCREENED = HazardWarning(
    "liquefaction-not-screened",
    Text(
        "Liquefaction was not screened: the log has soil that may liquefy if it is saturated. Give --water-table.",
        "No se evaluó la licuación: el perfil tiene suelo que puede licuarse si está saturado. Indique --water-table.",
    ),
)

Row = dict[str, Any]  # one stratum's test


def assess(profile: Profile, zone: str, findings: Findings) -> None:
    """Add the annex's result in Argentina's zones 1 to 4, where probable liquefaction makes the site SF."""
    value = _test(profile, zone, "SF", findings, Basis.USER, CLAUSE)
    if value.value == "probable":
        findings.special = findings.special or value.note


def screen(profile: Profile, rock_acceleration: float | None, special_class: str | None, findings: Findings) -> None:
    """Add the annex's result as `screening`, by the first zone whose acceleration reaches the site's, in g."""
    reaching = (zone for zone, limit in ZONE_ACCELERATIONS.items() if rock_acceleration and rock_acceleration <= limit)
    zone = next(reaching, "4")
    value = _test(profile, zone, special_class, findings, Basis.SCREENING, BORROWED_CLAUSE)
    if value.value is not None:
        acceleration = ZONE_ACCELERATIONS[zone]
        method = Text(
            f"Screened with Argentina's test for {acceleration} g on rock; it changes no code value.",
            f"Evaluación preliminar con el criterio argentino para {acceleration} g en roca; "
            "no cambia ningún valor de la norma.",
        )
        if rock_acceleration is None or rock_acceleration > acceleration:
            method += Text("The shaking here may be stronger.", "Aquí la sacudida puede ser mayor.")
        value.note = value.note + method if value.note else method


def _test(
    profile: Profile, zone: str, special_class: str | None, findings: Findings, basis: Basis, clause: str
) -> Value:
    """Add the value `liquefaction` and its warnings to the findings, and return the value."""
    susceptible = [stratum for stratum in profile.strata if stratum.top < DEPTH_M and is_susceptible(stratum)]
    rows = list(_saturated_rows(susceptible, profile.water_table_m, zone))
    verdict = max((row["verdict"] for row in rows), key=list(VERDICTS).index, default="improbable")

    # Without a water table, a stratum is cleared only if it passes with the water at any depth within it.
    unscreened = profile.water_table_m is None and any(
        stratum.saturated is None and _verdict(stratum, min(stratum.bottom, DEPTH_M), zone) != "improbable"
        for stratum in susceptible
    )
    if unscreened:
        findings.warnings.append(_NOT_SCREENED)
    if unscreened and verdict == "improbable":
        findings.values["liquefaction"] = unavailable(_NOT_SCREENED.message, clause=clause)
        return findings.values["liquefaction"]

    warning = _warning(verdict, rows, special_class)
    note = warning.message if warning else None
    findings.warnings += [warning] if warning else []
    if verdict == "improbable" and profile.depth < DEPTH_M:
        logged = Text(f"Only to the log's {profile.depth:g} m.", f"Solo hasta los {profile.depth:g} m del perfil.")
        note = note + logged if note else logged
    factors = dict(zip(("a1", "a2", "b1", "b2"), FACTORS[zone], strict=True))
    details = {"strata": rows, "table_zone": zone, "factors": factors}
    findings.values["liquefaction"] = Value(verdict, basis, clause=clause, note=note, details=details)
    return findings.values["liquefaction"]


def is_susceptible(stratum: Stratum) -> bool:
    """B.1 a: a bed or lens of sand or silt. An unnamed soil may be one, unless its measures show clay or rock."""
    if stratum.sand_lenses or stratum.material in ("sand", "silt", "liquefiable", "collapsible"):
        return True
    if stratum.material in (None, "fill"):
        return stratum.d50_mm is not None or (stratum.su is None and (stratum.vs or 0) <= ROCK_VS)
    return stratum.material == "gravel" and stratum.d50_mm is not None


def _saturated_from(stratum: Stratum, water_table_m: float | None) -> float | None:
    """The depth at which the stratum's saturated part starts, if it has one."""
    if stratum.saturated is not None:
        return stratum.top if stratum.saturated else None
    if water_table_m is None or water_table_m >= stratum.bottom:
        return None
    return max(stratum.top, water_table_m)


def _saturated_rows(strata: Sequence[Stratum], water_table_m: float | None, zone: str) -> Iterator[Row]:
    """The test of each saturated stratum.

    zs is the top of the saturated bed (B.0). Adjoining rows of one material are one bed, however the log cuts it.
    """
    above: Stratum | None = None
    zs = 0.0
    for stratum in strata:
        top = _saturated_from(stratum, water_table_m)
        if top is None or top >= DEPTH_M:
            continue
        if above is None or abs(above.bottom - top) > 1e-6 or above.material != stratum.material:
            zs = top
        above = stratum
        probable_below, improbable_above = _blow_limits(zs, zone)
        yield {
            "top_m": top,
            "bottom_m": stratum.bottom,
            "material": stratum.material,
            "n": stratum.n,
            "d50_mm": stratum.d50_mm,
            "zs_m": zs,
            "probable_below_n": probable_below,
            "improbable_above_n": improbable_above,
            "verdict": _verdict(stratum, zs, zone),
            "verdict_at_bottom": _verdict(stratum, min(stratum.bottom, DEPTH_M), zone),
        }


def _blow_limits(zs: float, zone: str) -> tuple[float, float]:
    """A1 + A2 · zs, of [B.2], and B1 + B2 · zs, of [B.1]."""
    a1, a2, b1, b2 = FACTORS[zone]
    return round(a1 + a2 * zs, 6), round(b1 + b2 * zs, 6)


def _verdict(stratum: Stratum, zs: float, zone: str) -> str:
    probable_below, improbable_above = _blow_limits(zs, zone)
    d50, n = stratum.d50_mm, stratum.n
    if d50 is not None and not POSSIBLE_D50_MM[0] <= d50 <= POSSIBLE_D50_MM[1]:
        return "improbable"  # B.1 b
    if n is not None and n > improbable_above:
        return "improbable"  # B.1 c
    if n is not None and n < probable_below and d50 is not None and PROBABLE_D50_MM[0] <= d50 <= PROBABLE_D50_MM[1]:
        return "probable"  # B.2
    return "study"  # B.3


def _depths(rows: Sequence[Row]) -> str:
    """The rows' depths, with those that adjoin run together."""
    spans: list[list[float]] = []
    for row in rows:
        if spans and abs(spans[-1][1] - row["top_m"]) < 1e-6:
            spans[-1][1] = row["bottom_m"]
        else:
            spans.append([row["top_m"], row["bottom_m"]])
    return ", ".join(f"{top:g}–{bottom:g} m" for top, bottom in spans)


def _warning(verdict: str, rows: Sequence[Row], special_class: str | None) -> HazardWarning | None:
    if special_class:
        consequence = Text(
            f"A soil that can liquefy is class {special_class}, and needs a site study.",
            f"Un suelo licuable es de clase {special_class} y requiere un estudio de sitio.",
        )
    else:
        consequence = Text(
            "The code's spectrum does not allow for liquefaction.", "El espectro de la norma no contempla la licuación."
        )
    depths = _depths([row for row in rows if row["verdict"] == verdict])
    if verdict == "probable":
        found = Text(f"Liquefaction is probable at {depths}.", f"La licuación es probable a {depths}.")
        return HazardWarning("liquefaction-probable", found + consequence)
    if verdict == "study":
        found = Text(
            f"Liquefaction at {depths} cannot be ruled out without a study.",
            f"La licuación a {depths} no puede descartarse sin un estudio.",
        )
        return HazardWarning("liquefaction-study", found + consequence)
    loose = [row for row in rows if row["verdict_at_bottom"] == "probable"]
    if not loose:
        return None
    deepest = min(loose[-1]["bottom_m"], DEPTH_M)
    found = Text(
        f"The test takes each saturated bed at its top, and there it passes. Taken at {deepest:g} m, the same blow "
        "count would make liquefaction probable: have it checked.",
        f"El criterio evalúa cada manto saturado en su techo, y allí se cumple. A {deepest:g} m, el mismo número de "
        "golpes haría probable la licuación: hágalo verificar.",
    )
    return HazardWarning("liquefaction-at-depth", found + consequence)
