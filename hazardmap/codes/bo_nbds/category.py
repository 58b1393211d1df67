"""Norma Boliviana de Diseño Sísmico, chapter 4: the seismic design category."""

from __future__ import annotations

from hazardmap.codes import design_category, structure
from hazardmap.codes.base import Case, Code, NotedValue, Results
from hazardmap.codes.bo_nbds import tables
from hazardmap.text import Text
from hazardmap.values import Basis


def is_lower_bound(case: Case) -> bool:
    """Whether S0 is the map's last contour, so that the true value may be any higher one."""
    return "s0" not in case.given and case.motion == tables.MAP_CEILING


def category(code: Code, case: Case, site: Results) -> str | NotedValue:
    """Tables 5-4-1 and 5-4-2, and E or F where S0 is high."""
    s0, essential = case.motion, structure.category_of(code, case) == "IV"
    highest = "F" if essential else "E"
    if s0 >= tables.DRAFT_CATEGORY_E_S0:
        return highest
    if s0 >= tables.CATEGORY_E_S0:
        note = Text(
            "The published norm is reported to start E and F at 0.33; the draft has 0.40.",
            "La norma publicada iniciaría E y F en 0.33; el proyecto dice 0.40.",
        )
        return NotedValue(highest, note, Basis.SECONDARY)
    accelerations = [(site["fa"] * s0, tables.CATEGORY_LIMITS_FA), (site["fv"] * s0, tables.CATEGORY_LIMITS_FV)]
    letter = design_category.by_tables(accelerations, essential=essential)
    if is_lower_bound(case):
        note = Text(
            f"S0 is 0.32 or above, and {highest} starts at 0.33: the stricter governs. Give --s0.",
            f"S0 es 0.32 o más, y {highest} empieza en 0.33: rige la más estricta. Indique --s0.",
        )
        return NotedValue(highest, note, Basis.SECONDARY, candidates=(letter, highest))
    return letter
