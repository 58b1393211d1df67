"""MARN's proposal, 6.3.10: the design category. 7.8 and 7.11: the redundancy and the method that follow from it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from hazardmap.codes import design_category, overrides
from hazardmap.codes.base import Case, Given, NotedValue, Results
from hazardmap.codes.sv_marn import site_coefficients, tables
from hazardmap.codes.sv_marn.two_period import AT_1_S, is_stiff_site, sds_and_sd1
from hazardmap.errors import InputError
from hazardmap.text import Text
from hazardmap.values import Array, Basis, HazardWarning

_UNDECIDED = HazardWarning(
    "design-category-undecided",
    Text(
        "The design category is not decided, because it rests on our estimate. Its candidates span the error, and the "
        "strictest sets the limits and ρ.",
        "La categoría de diseño no se decide, porque se basa en una estimación propia. Sus candidatas abarcan el "
        "error, y la más estricta fija los límites y ρ.",
    ),
)


def _category(case: Case, sdn: Array, sn: Array, *, essential: bool) -> str:
    """6.3.10."""
    if sn[AT_1_S] >= tables.CATEGORY_E_S1:
        return "F" if essential else "E"
    sds, sd1 = sds_and_sd1(sdn, is_stiff_site(case))
    accelerations = [(sds, tables.CATEGORY_LIMITS_SDS), (sd1, tables.CATEGORY_LIMITS_SD1)]
    return design_category.by_tables(accelerations, essential=essential)


def error_of_sn(case: Case) -> Any:
    """The factor by which Sn may be off, alone or by period; 1 if it is no estimate."""
    return 1.0 if case.motion_error is None else case.motion_error


def category_values(case: Case, sdn: Array, *, essential: bool) -> Results:
    """`design_category`, which an estimate leaves undecided, and the `strictest_category` that it may be."""
    stand_in = site_coefficients.uses_stand_in(case)
    if case.motion_error is None and not stand_in:
        letter = _category(case, sdn, case.motion, essential=essential)
        return {"design_category": letter, "strictest_category": letter}
    sn_error = error_of_sn(case)
    error = np.maximum(sn_error, site_coefficients.STAND_IN_ERROR if stand_in else 1.0)
    mildest = _category(case, sdn / error, case.motion / sn_error, essential=essential)
    strictest = _category(case, sdn * error, case.motion * sn_error, essential=essential)
    candidates = tuple(letter for letter in ("ACDF" if essential else "ABCDE") if mildest <= letter <= strictest)
    undecided = NotedValue(None, _UNDECIDED.message, Basis.SCREENING, _UNDECIDED, candidates)
    return {"design_category": undecided, "strictest_category": strictest}


def redundancy(given: Given, category: str) -> NotedValue:
    """ρ, by 7.8."""
    by_code = tables.REDUNDANCY if category in tables.HIGH_CATEGORIES else 1.0
    if given.get("redundancy", 1.0) not in (1.0, tables.REDUNDANCY):
        raise InputError(Text("--redundancy is 1 or 1.3 (7.8).", "--redundancy es 1 o 1.3 (7.8)."))
    if given.get("redundancy", by_code) < by_code:
        condition = Text(
            "In categories D to F, ρ = 1 in place of 1.3 must be shown by 7.8.2, and is not allowed with an extreme "
            "torsional irregularity.",
            "En las categorías D a F, ρ = 1 en lugar de 1.3 debe demostrarse según 7.8.2, y no se admite con "
            "irregularidad torsional extrema.",
        )
        return NotedValue(1.0, condition, Basis.USER, HazardWarning("override-below-code", condition))
    if "redundancy" in given:
        return NotedValue(given["redundancy"], overrides.GIVEN, Basis.USER)
    if by_code == 1:
        return NotedValue(by_code, Text("Categories below D (7.8.1).", "Categorías inferiores a D (7.8.1)."))
    note = Text(
        "Categories D to F, unless the structure is shown to be redundant. It multiplies the seismic effects in the "
        "load combinations, and is not in Cs or the spectrum.",
        "Categorías D a F, salvo que se demuestre la redundancia. Multiplica los efectos sísmicos en las "
        "combinaciones de carga, y no está en Cs ni en el espectro.",
    )
    return NotedValue(by_code, note)


def static_method_warnings(case: Case, values: Results) -> Iterator[HazardWarning]:
    """7.11.1 d and e, for categories D to F."""
    height = case.given.get("height")
    if height is not None and height < tables.STATIC_HEIGHT_M:
        return
    if values.get("uncapped_period", 0.0) >= tables.STATIC_PERIODS * values["ts"]:
        reason = Text(
            "From 48 m of height, a period of 3.5 · Ts or more requires a modal analysis (7.11.1).",
            "Desde 48 m de altura, un período de 3.5 · Ts o más exige un análisis modal (7.11.1).",
        )
        yield HazardWarning("static-method-not-allowed" if height else "static-method-conditions", reason)
    elif height:
        reason = Text(
            "From 48 m of height, any irregularity requires a modal analysis (7.11.1).",
            "Desde 48 m de altura, cualquier irregularidad exige un análisis modal (7.11.1).",
        )
        yield HazardWarning("static-method-conditions", reason)
