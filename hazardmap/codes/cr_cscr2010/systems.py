"""Código Sísmico de Costa Rica, 4.2: the structural systems, and the ductility, overstrength and period of each.

The names are the 2010 edition's. The figures are those of worked examples of the 2002 edition, which have no dual
system and no "other".
"""

from __future__ import annotations

from dataclasses import replace

from hazardmap.codes import overrides
from hazardmap.codes.base import Given, NotedValue, System
from hazardmap.codes.cr_cscr2010.tables import DUCTILITIES
from hazardmap.errors import InputError
from hazardmap.text import Text, listed
from hazardmap.values import Basis, HazardWarning

# μ is the greatest: that of a regular structure of optimal local ductility.
SYSTEMS = (
    System("marco", Text("Frame", "Marco"), None, factors={"mu": 6.0, "overstrength": 2.0}),
    System("dual", Text("Dual", "Dual"), None),
    System("muro", Text("Wall", "Muro"), None, factors={"mu": 3.0, "overstrength": 2.0}),
    System("voladizo", Text("Cantilever", "Voladizo"), None, factors={"mu": 1.5, "overstrength": 1.2}),
    System("otros", Text("Other", "Otros"), None),
)
GREATEST_OVERSTRENGTH = 2.0
FRAME_PERIOD_PER_STOREY = 0.10

_OF_2002 = Text("As in worked examples of the 2002 edition.", "Según ejemplos resueltos de la edición de 2002.")
_R_AS_MU = Text(
    "This code has no R: --r is read as the ductility μ.", "Este código no tiene R: --r se lee como la ductilidad μ."
)


def ductility(given: Given, system: System | None) -> tuple[NotedValue, list[HazardWarning]]:
    """μ, which is always a tabulated one, and its warnings."""
    greatest = system.factors.get("mu") if system else None
    if "mu" in given and "r" in given:
        raise InputError(Text("Give --mu or --r, not both.", "Indique --mu o --r, no ambos."))
    asked = given.get("mu", given.get("r"))
    if asked is None:
        return _default_ductility(greatest, system), []
    if asked > DUCTILITIES[-1]:
        valid = listed(DUCTILITIES)
        raise InputError(_R_AS_MU + Text(f"Valid: {valid}.", f"Válido: {valid}."))
    warnings = [HazardWarning("r-read-as-ductility", _R_AS_MU)] if "r" in given else []
    mu = float(max(each for each in DUCTILITIES if each <= asked))
    if mu != asked:
        lowered = Text(
            f"The code tabulates no μ = {asked:g}, so the one below it is used: {mu:g}.",
            f"El código no tabula μ = {asked:g}: se usa el inmediato inferior, {mu:g}.",
        )
        warnings.append(HazardWarning("ductility-not-tabulated", lowered))
    checked = overrides.at_most("μ", mu, greatest)
    if warnings:
        checked = replace(checked, note=warnings[-1].message)
    return checked, warnings


def _default_ductility(greatest: float | None, system: System | None) -> NotedValue:
    if greatest:
        note = Text(
            f"μ = {greatest:g} is this system's greatest: that of a regular structure of optimal local ductility, in "
            "the 2002 edition. Any other has less (Table 4.3). Set it with --mu.",
            f"μ = {greatest:g} es la máxima de este sistema: la de una estructura regular de ductilidad local óptima, "
            "en la edición de 2002. Cualquier otra tiene menos (tabla 4.3). Cámbiela con --mu.",
        )
        return NotedValue(greatest, note, Basis.SECONDARY, HazardWarning("ductility-assumed", note))
    default = Text(
        "Default: μ = 1, no reduction. Set it with --mu.", "Por omisión: μ = 1, sin reducción. Cámbiela con --mu."
    )
    if system:
        default = (
            Text("This system's μ is not in our sources.", "La μ de este sistema no figura en nuestras fuentes.")
            + default
        )
    return NotedValue(1.0, default, warning=HazardWarning("default-r", default))


def overstrength(given: Given, system: System | None) -> NotedValue:
    """SR: the user's, or the system's, or else 1."""
    known = system.factors.get("overstrength") if system else None
    if "overstrength" in given:
        return overrides.at_most("SR", given["overstrength"], known or GREATEST_OVERSTRENGTH)
    if known:
        return NotedValue(known, _OF_2002, Basis.SECONDARY)
    default = Text(
        "Default: SR = 1, no reduction. Set it with --system or --overstrength.",
        "Por omisión: SR = 1, sin reducción. Cámbiela con --system u --overstrength.",
    )
    if system:
        default = Text(
            "This system's SR is not in our sources, so SR = 1, no reduction. Set it with --overstrength.",
            "La SR de este sistema no figura en nuestras fuentes: SR = 1, sin reducción. Cámbiela con --overstrength.",
        )
    return NotedValue(1.0, default, warning=HazardWarning("default-overstrength", default))


def approximate_period(given: Given) -> NotedValue | None:
    """T = 0.10 N, which we know for concrete frames only. None if nothing was said of the building's size."""
    if given.get("system") == "marco" and "storey_count" in given:
        storeys = given["storey_count"]
        note = Text(f"A concrete frame of N = {storeys:g} storeys.", f"Marco de concreto de N = {storeys:g} pisos.")
        return NotedValue(FRAME_PERIOD_PER_STOREY * storeys, note + _OF_2002, Basis.SECONDARY)
    if "height" not in given and "storey_count" not in given:
        return None
    reason = Text(
        "Of this code's formulas for the period we know only T = 0.10 · N, for a concrete frame (system marco) of N "
        "storeys. Give --period" + ("." if "storey_count" in given else " or --storey-count."),
        "De las fórmulas del período de este código solo se conoce T = 0.10 · N, para un marco de concreto (sistema "
        "marco) de N pisos. Indique --period" + ("." if "storey_count" in given else " o --storey-count."),
    )
    return NotedValue(None, reason, warning=HazardWarning("no-period-formula", reason))
