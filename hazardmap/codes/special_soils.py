"""The soils that codes send to a site study: INPRES-CIRSOC 103, 2.3.2, and Bolivia's class S5."""

from __future__ import annotations

from hazardmap.codes.profile import Findings, Profile, Stratum
from hazardmap.text import Text
from hazardmap.values import HazardWarning

UNSTABLE_MATERIALS = {
    "special": Text("a special soil", "un suelo especial"),
    "collapsible": Text("a collapsible soil", "un suelo colapsable"),
    "sensitive": Text("a sensitive clay", "una arcilla sensitiva"),
    "liquefiable": Text("a liquefiable soil", "un suelo licuable"),
}
PEAT_M = 3.0
PLASTIC_INDEX = 75
# The codes name "soft or medium clay" without a strength. These are the limits of their softest class.
SOFT_SU_KPA, SOFT_N, SOFT_VS = 50, 15, 180
# For a code whose criteria we lack: the stricter of Argentina's and Bolivia's.
BORROWED_PLASTIC_CLAY_M, BORROWED_SOFT_CLAY_M = 7.6, 15.0


def own_findings(profile: Profile, plastic_clay_m: float, soft_clay_m: float, clause: str) -> Findings:
    """By a code's own criteria: the greatest thicknesses that it allows of very plastic clay and of soft clay."""
    findings = Findings(special=_unstable_soil(profile, plastic_clay_m))
    if soft := _thick_soft_clay(profile, soft_clay_m):
        rule = Text(
            f"More than {soft_clay_m:g} m of soft or medium clay needs a site study ({clause}); "
            "the geotechnical engineer decides.",
            f"Más de {soft_clay_m:g} m de arcilla blanda o media exige un estudio de sitio ({clause}); "
            "lo decide el especialista en geotecnia.",
        )
        findings.warnings.append(HazardWarning("special-soil-suspected", soft + rule))
    return findings


def borrowed_findings(profile: Profile, *, has_special_class: bool) -> Findings:
    """For a code whose criteria we lack: only warnings, unless the log itself names the code's special class."""
    unstable = _unstable_soil(profile, BORROWED_PLASTIC_CLAY_M)
    if has_special_class and any(stratum.material == "special" for stratum in profile.strata):
        return Findings(special=unstable)
    advice = Text(
        "Other codes require a site study for such soil; check whether this one does.",
        "Otras normas exigen un estudio de sitio para ese suelo; verifique si esta lo exige.",
    )
    reasons = filter(None, (unstable, _thick_soft_clay(profile, BORROWED_SOFT_CLAY_M)))
    return Findings(warnings=[HazardWarning("special-soil-suspected", reason + advice) for reason in reasons])


def _unstable_soil(profile: Profile, plastic_clay_m: float) -> Text | None:
    """Why the log needs a site study, if it does."""
    for material, name in UNSTABLE_MATERIALS.items():
        if any(stratum.material == material for stratum in profile.strata):
            return Text(f"The log names {name.en}.", f"El perfil nombra {name.es}.")
    peat = profile.thickness_of(lambda stratum: stratum.material == "peat")
    if peat > PEAT_M:
        return Text(
            f"The log has {peat:g} m of peat or organic clay.",
            f"El perfil tiene {peat:g} m de turba o arcilla orgánica.",
        )
    plastic = profile.thickness_of(lambda stratum: (stratum.plasticity_index or 0) > PLASTIC_INDEX)
    if plastic > plastic_clay_m:
        return Text(
            f"The log has {plastic:g} m of clay with a plasticity index above {PLASTIC_INDEX}.",
            f"El perfil tiene {plastic:g} m de arcilla con índice plástico mayor que {PLASTIC_INDEX}.",
        )
    return None


def _is_soft_clay(stratum: Stratum) -> bool:
    if stratum.su is not None:
        return stratum.su < SOFT_SU_KPA
    is_soft = (stratum.n is not None and stratum.n < SOFT_N) or (stratum.vs is not None and stratum.vs < SOFT_VS)
    return is_soft and stratum.material in ("clay", "peat")


def _thick_soft_clay(profile: Profile, allowed_m: float) -> Text | None:
    soft = profile.thickness_of(_is_soft_clay)
    if soft <= allowed_m:
        return None
    limits = f"Su < {SOFT_SU_KPA} kPa, N < {SOFT_N}"
    return Text(
        f"The log has {soft:g} m of soft clay ({limits} or Vs < {SOFT_VS} m/s).",
        f"El perfil tiene {soft:g} m de arcilla blanda ({limits} o Vs < {SOFT_VS} m/s).",
    )
