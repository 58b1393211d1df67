"""What the codes say alike about the structure: importance, reduction, period, minima and base shear."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from hazardmap.codes import overrides
from hazardmap.codes.base import Case, Code, NotedValue, Quantity, Results, System
from hazardmap.codes.option import Option
from hazardmap.errors import InputError, MissingDataError
from hazardmap.text import Text, verbatim
from hazardmap.values import HazardWarning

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
    "No period was given, so this is the largest value at any period.",
    "No se dio un período: es el valor máximo en cualquier período.",
)
MINIMUM_GOVERNS = HazardWarning(
    "minimum-governs",
    Text(
        "The code's minimum governs the static seismic coefficient.",
        "El mínimo de la norma rige el coeficiente sísmico estático.",
    ),
)
_CAP_NOT_APPLIED = HazardWarning(
    "period-cap-not-applied",
    Text(
        "The code does not allow a period above Cu · Ta. Without the building's height that cap was not applied, so "
        "the seismic coefficient may be too low. Give --height.",
        "La norma no admite un período mayor que Cu · Ta. Sin la altura del edificio no se aplicó ese límite, y el "
        "coeficiente sísmico puede ser demasiado bajo. Indique --height.",
    ),
)

STOREY_COUNT = Option(
    "storey_count",
    Text("Number of storeys above the base", "Número de pisos sobre la base"),
    low=1,
    high=300,
    design=True,
    whole=True,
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


def minimum_governs_quantity(clause: str) -> Quantity:
    return Quantity(
        "minimum_governs",
        "",
        Text("The minimum governs", "Rige el mínimo"),
        clause,
        needs=("seismic_coefficient",),
        follows=GOVERNS,
        words={True: Text("yes", "sí"), False: Text("no", "no")},
    )


def system_quantities(clause: str) -> tuple[Quantity, ...]:
    return (
        Quantity("cd", "Cd", Text("Deflection amplification", "Amplificación de deformaciones"), clause),
        Quantity("omega0", "Ω0", Text("Overstrength factor", "Factor de sobrerresistencia"), clause),
    )


def system_of(code: Code, case: Case) -> System | None:
    return next((system for system in code.systems if system.id == case.given.get("system")), None)


def category_of(code: Code, case: Case) -> str:
    """The importance category: the one named, or the one that a raised factor belongs to, or the ordinary one."""
    if "category" in case.given:
        return str(case.given["category"])
    factors = {name: factor for name, factor in code.categories.items() if factor is not None}
    given = case.given.get("importance", 0.0)
    if given <= factors[code.ordinary_category]:
        return code.ordinary_category
    reaching = [name for name, factor in factors.items() if factor >= min(given, max(factors.values()))]
    return min(reaching, key=factors.__getitem__)


def importance(code: Code, case: Case) -> NotedValue:
    category = category_of(code, case)
    if "importance" in case.given:
        given = overrides.at_least(code.symbol_of("importance"), case.given["importance"], code.categories[category])
        if "category" in case.given:
            return given
        taken_as = Text(f"Taken as category {category}.", f"Se toma como categoría {category}.")
        return replace(given, note=given.note + taken_as)
    if code.categories[category] is None:
        raise InputError(
            Text(
                f"{code.title} leaves the factor of category {category} to the designer. Give --importance.",
                f"{code.title} deja el factor de la categoría {category} a criterio del proyectista. "
                "Indique --importance.",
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
    """R: the user's, checked against the code's table, or the system's, or else 1."""
    system = system_of(code, case)
    if "r" in case.given:
        greatest = max((each.r for each in code.systems if each.r), default=None)
        return overrides.at_most("R", case.given["r"], (system and system.r) or greatest, "r-above-table")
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
    """Importance, reduction, the system's factors and the period, for a code whose period may not exceed Cu · Ta."""
    system = system_of(code, case)
    factors = system.factors if system else {}
    return {"importance": importance(code, case), "r": reduction(code, case), **factors, **_period(case, system, cu)}


def _period(case: Case, system: System | None, cu: float) -> Results:
    """`period`, and the numbers behind it: `uncapped_period` and, with a height, `ct`, `x`, `ta` and `cu`."""
    given = case.given.get("period")
    if "height" not in case.given:
        if given is None:
            return {}
        return {
            "period": NotedValue(given, _CAP_NOT_APPLIED.message, warning=_CAP_NOT_APPLIED),
            "uncapped_period": given,
        }
    ct, x = PERIOD_COEFFICIENTS[system.family if system else "other"]
    ta = ct * case.given["height"] ** x
    note = verbatim(f"Ct = {ct}, x = {x}.")
    if system is None:
        note += Text("No system was given: “other systems”.", "No se indicó el sistema: “otros sistemas”.")
    period = given or ta
    values: Results = {"ct": ct, "x": x, "ta": NotedValue(ta, note), "cu": cu, "uncapped_period": period}
    if period <= cu * ta:
        return values | {"period": period}
    capped = Text(
        f"The period given, {period:g} s, is cut to Cu · Ta.", f"El período dado, {period:g} s, se limita a Cu · Ta."
    )
    return values | {"period": NotedValue(cu * ta, capped, warning=HazardWarning("period-capped", capped))}


def check_period(code: Code, case: Case, period: float) -> None:
    """Raise MissingDataError if the period lies past the end of what is known of the spectrum."""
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
    """The plain values: no notes or warnings, and none of those that are missing."""
    unwrapped = {key: item.value if isinstance(item, NotedValue) else item for key, item in values.items()}
    return {key: item for key, item in unwrapped.items() if item is not None}


def static_values(case: Case, coefficient: float, minima: Mapping[str, float], *, has_period: bool) -> Results:
    """The seismic coefficient held to the code's `minima`, by their formulas, and the base shear.

    The results also keep `minima` and `coefficient_before_minimum`, for a report that shows each step.
    """
    values: Results = {
        "seismic_coefficient": coefficient if has_period else NotedValue(coefficient, NO_PERIOD),
        "coefficient_before_minimum": coefficient,
        "minima": dict(minima),
    }
    minimum = max(minima.values(), default=0.0)
    if minima:
        values |= {"minimum_coefficient": minimum, "minimum_governs": bool(minimum > coefficient)}
    if minimum > coefficient:
        values["seismic_coefficient"] = NotedValue(minimum, MINIMUM_GOVERNS.message, warning=MINIMUM_GOVERNS)
    if "weight" in case.given:
        values["base_shear"] = max(coefficient, minimum) * case.given["weight"]
    return values


def prefixed(prefix: Text, systems: Sequence[System]) -> tuple[System, ...]:
    """Systems under one heading of a code's table."""
    return tuple(
        replace(system, name=Text(f"{prefix.en}: {system.name.en}", f"{prefix.es}: {system.name.es}"))
        for system in systems
    )
