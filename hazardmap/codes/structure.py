"""What the codes say alike about the structure: importance, reduction, period, minima and base shear."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from hazardmap.codes.base import Case, Code, NotedValue, Quantity, Results, System
from hazardmap.errors import InputError, MissingDataError
from hazardmap.text import Text
from hazardmap.values import Basis, HazardWarning

# Ct and x of Ta = Ct H^x, by family of system. The three codes that have the formula print the same numbers.
PERIOD_COEFFICIENTS = {
    "steel-frame": (0.0724, 0.80),
    "concrete-frame": (0.0466, 0.90),
    "steel-braced": (0.0731, 0.75),
    "other": (0.0488, 0.75),
}

GOVERNS = "seismic_coefficient"  # the case with the largest is the one whose steps are reported

IMPORTANCE = Text("Importance factor", "Factor de importancia")
REDUCTION = Text("Response reduction factor", "Factor de reducción de respuesta")
COEFFICIENT = Text("Static seismic coefficient", "Coeficiente sísmico estático")
MINIMUM = Text("Least seismic coefficient", "Coeficiente sísmico mínimo")
DESIGN_CATEGORY = Text("Seismic design category", "Categoría de diseño sísmico")
VERTICAL = Text("Vertical coefficient", "Coeficiente vertical")
PERIOD = Text("Period used", "Período adoptado")
PLATEAU_START = Text("Start of the plateau", "Inicio de la meseta")
PLATEAU_END = Text("End of the plateau", "Fin de la meseta")
LONG_PERIOD = Text("Start of the long-period branch", "Inicio de la rama de períodos largos")
ELASTIC = Text("Elastic spectrum", "Espectro elástico")
DESIGN = Text("Design spectrum", "Espectro de diseño")

NOT_IN_SOURCES = Text(
    "Not in the sources that we have; see the printed code.",
    "No figura en las fuentes disponibles; consulte la norma impresa.",
)
NO_PERIOD = Text(
    "No period was given, so this is the largest value, that of the plateau.",
    "No se dio un período: es el valor máximo, el de la meseta.",
)
MINIMUM_GOVERNS = HazardWarning(
    "minimum-governs",
    Text(
        "The code's minimum governs the static seismic coefficient.",
        "El mínimo de la norma rige el coeficiente sísmico estático.",
    ),
)


def period_quantities(formula_clause: str, limit_clause: str, cu_needs: tuple[str, ...]) -> tuple[Quantity, ...]:
    return (
        Quantity(
            "ta", "Ta", Text("Approximate period", "Período aproximado"), formula_clause, "Ct · H^x", "s", ("height",)
        ),
        Quantity(
            "cu", "Cu", Text("Limit on the period", "Límite del período"), limit_clause, needs=cu_needs, follows=GOVERNS
        ),
        Quantity("period", "T", PERIOD, limit_clause, "Ta; min(T, Cu · Ta)", "s", ("ta", "cu"), follows=GOVERNS),
    )


def shear_quantity(symbol: str, clause: str) -> Quantity:
    label = Text("Base shear, in the weight's unit", "Corte basal, en la unidad del peso")
    return Quantity("base_shear", "V", label, clause, f"{symbol} · W", needs=("seismic_coefficient", "weight"))


def minimum_flag(clause: str) -> Quantity:
    return Quantity(
        "minimum_governs",
        "",
        Text("The minimum governs", "Rige el mínimo"),
        clause,
        needs=("seismic_coefficient",),
        follows=GOVERNS,
        words={True: Text("yes", "sí"), False: Text("no", "no")},
    )


def system_factors(clause: str) -> tuple[Quantity, ...]:
    return (
        Quantity("cd", "Cd", Text("Deflection amplification", "Amplificación de deformaciones"), clause),
        Quantity("omega0", "Ω0", Text("Overstrength factor", "Factor de sobrerresistencia"), clause),
    )


def system_of(code: Code, case: Case) -> System | None:
    return next((system for system in code.systems if system.id == case.given.get("system")), None)


def category_of(code: Code, case: Case) -> str:
    return str(case.given.get("category", code.ordinary_category))


def importance(code: Code, case: Case) -> NotedValue:
    category = category_of(code, case)
    if "importance" in case.given:
        return NotedValue(case.given["importance"], Text("Given.", "Dado."), Basis.USER)
    if code.categories[category] is None:
        raise InputError(
            Text(
                f"{code.title} leaves the factor of category {category} to the designer: add --importance.",
                f"{code.title} deja el factor de la categoría {category} a criterio del proyectista: "
                "agregue --importance.",
            )
        )
    if "category" in case.given:
        return NotedValue(code.categories[category], Text(f"Category {category}.", f"Categoría {category}."))
    default = Text(
        f"Default: ordinary importance, category {category}. Set it with --category.",
        f"Por omisión: importancia ordinaria, categoría {category}. Cámbiela con --category.",
    )
    return NotedValue(code.categories[category], default, warning=HazardWarning("default-importance", default))


def reduction(code: Code, case: Case) -> NotedValue:
    system = system_of(code, case)
    if "r" in case.given:
        if system and system.r is not None and case.given["r"] > system.r:
            message = Text(
                f"The R given is above the {system.r:g} that the code's table allows this system.",
                f"El R dado supera el {system.r:g} que la tabla de la norma admite para este sistema.",
            )
            return NotedValue(case.given["r"], message, Basis.USER, HazardWarning("r-above-table", message))
        return NotedValue(case.given["r"], Text("Given.", "Dado."), Basis.USER)
    if system and system.r is not None:
        return NotedValue(system.r, system.name)
    if system and system.note:
        raise InputError(system.note)
    default = Text(
        "Default: R = 1, no reduction. Set it with --r" + (" or --system." if code.systems else "."),
        "Por omisión: R = 1, sin reducción. Cámbielo con --r" + (" o --system." if code.systems else "."),
    )
    return NotedValue(1.0, default, warning=HazardWarning("default-r", default))


def structure_values(code: Code, case: Case, cu: float) -> Results:
    """Importance, reduction and period, for a code whose period may not exceed Cu Ta."""
    system = system_of(code, case)
    values: Results = {
        "importance": importance(code, case),
        "r": reduction(code, case),
        **(system.factors if system else {}),
    }
    period = case.given.get("period")
    if "height" in case.given:
        ct, x = PERIOD_COEFFICIENTS[system.family if system else "other"]
        ta = ct * case.given["height"] ** x
        assumed = Text("No --system: “other systems”.", "Sin --system: “otros sistemas”.")
        used = Text(f"Ct = {ct}, x = {x}.", f"Ct = {ct}, x = {x}.")
        values |= {"ta": NotedValue(ta, used if system else used + assumed), "cu": cu, "period": period or ta}
        if period and period > cu * ta:
            capped = Text(
                f"The period given, {period:g} s, is cut to Cu · Ta.",
                f"El período dado, {period:g} s, se limita a Cu · Ta.",
            )
            values["period"] = NotedValue(cu * ta, capped, warning=HazardWarning("period-capped", capped))
    elif period:
        unchecked = Text(
            "Given; add --height to check it against Cu · Ta.", "Dado; agregue --height para cotejarlo con Cu · Ta."
        )
        values["period"] = NotedValue(period, unchecked)
    return values


def check_period(code: Code, case: Case, period: float) -> None:
    longest = code.longest_period(case)
    if longest is not None and period > longest:
        raise MissingDataError(
            Text(
                f"What is known of this spectrum ends at {longest:g} s; there is no value at {period:g} s.",
                f"Lo que se conoce de este espectro termina en {longest:g} s; no hay valor en {period:g} s.",
            )
        )


def given_period(code: Code, case: Case) -> Results:
    """The period for a code whose formula for it is not known."""
    if "period" in case.given:
        check_period(code, case, case.given["period"])
        return {"period": case.given["period"]}
    if "height" in case.given:
        reason = Text(
            "This code's formula for the period is not in our sources, so --height is not used. Give --period.",
            "La fórmula del período de esta norma no figura en nuestras fuentes; no se usa --height. Indique --period.",
        )
        return {"period": NotedValue(None, reason, warning=HazardWarning("no-period-formula", reason))}
    return {}


def without_notes(values: Results) -> Results:
    """The values without their warnings, and without those that are missing."""
    unwrapped = {key: item.value if isinstance(item, NotedValue) else item for key, item in values.items()}
    return {key: item for key, item in unwrapped.items() if item is not None}


def static_values(case: Case, coefficient: float, minimum: float | None, *, has_period: bool) -> Results:
    """The seismic coefficient held to its minimum, and the base shear."""
    values: Results = {"seismic_coefficient": coefficient if has_period else NotedValue(coefficient, NO_PERIOD)}
    if minimum is not None:
        values |= {"minimum_coefficient": minimum, "minimum_governs": bool(minimum > coefficient)}
        if minimum > coefficient:
            values["seismic_coefficient"] = NotedValue(minimum, MINIMUM_GOVERNS.message, warning=MINIMUM_GOVERNS)
    if "weight" in case.given:
        values["base_shear"] = max(coefficient, minimum or 0.0) * case.given["weight"]
    return values


def design_category(severities: Sequence[tuple[float, Sequence[float]]], *, essential: bool) -> str:
    """The worst category among tables whose rows rise at three limits."""
    row = max(int(np.searchsorted(limits, round(value, 9), side="right")) for value, limits in severities)
    return ("ACDD" if essential else "ABCD")[row]


def height_warnings(code: Code, case: Case, category: str, clause: str) -> Iterator[HazardWarning]:
    system = system_of(code, case)
    limit = system.height_limits.get(category, system.height_limits.get("*")) if system else None
    if limit == 0:
        yield HazardWarning(
            "system-not-permitted",
            Text(
                f"This structural system is not permitted in design category {category} ({clause}).",
                f"Este sistema estructural no está permitido en la categoría de diseño {category} ({clause}).",
            ),
        )
    elif limit is not None and case.given.get("height", np.inf) > limit:
        known = "height" in case.given
        message = Text(
            f"This structural system is limited to {limit:g} m here ({clause})"
            + (": the building is taller." if known else "."),
            f"Este sistema estructural se limita aquí a {limit:g} m ({clause})"
            + (": el edificio es más alto." if known else "."),
        )
        yield HazardWarning("system-too-tall" if known else "system-height-limit", message)


def prefixed(prefix: Text, systems: Sequence[System]) -> tuple[System, ...]:
    """Systems under one heading of a code's table."""
    return tuple(
        replace(system, name=Text(f"{prefix.en}: {system.name.en}", f"{prefix.es}: {system.name.es}"))
        for system in systems
    )
