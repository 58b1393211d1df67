"""Warnings for a figure of the user's that asks for less than the code does. The figure is still used."""

from __future__ import annotations

from hazardmap.codes.base import NotedValue
from hazardmap.text import Text
from hazardmap.values import Basis, HazardWarning

GIVEN = Text("Given.", "Dado.")
ROUNDING = 0.005  # a value copied from a printed table may be this far from the computed one


def below_code(symbol: str, given: float, by_code: float) -> HazardWarning:
    """The warning for a given value that is lower than the code's."""
    return HazardWarning(
        "override-below-code",
        Text(
            f"The {symbol} given, {given:g}, is below the code's {by_code:.3g}: the forces are lower than it requires.",
            f"El valor dado de {symbol}, {given:g}, es menor que el de la norma, {by_code:.3g}: "
            "las fuerzas resultan menores que las que exige.",
        ),
    )


def at_least(symbol: str, given: float, by_code: float | None) -> NotedValue:
    """A given value that raises the forces as it grows, with a warning if it is below the code's."""
    if by_code is None or given >= by_code * (1 - ROUNDING):
        return NotedValue(given, GIVEN, Basis.USER)
    warning = below_code(symbol, given, by_code)
    return NotedValue(given, warning.message, Basis.USER, warning)


def at_most(symbol: str, given: float, by_code: float | None, warning_id: str = "override-below-code") -> NotedValue:
    """A given value that lowers the forces as it grows, such as R, with a warning if it is above the code's."""
    if by_code is None or given <= by_code:
        return NotedValue(given, GIVEN, Basis.USER)
    message = Text(
        f"The {symbol} given, {given:g}, is above the code's greatest for this case, {by_code:g}: "
        "the forces are below those that it requires.",
        f"El valor dado de {symbol}, {given:g}, supera el máximo de la norma para este caso, {by_code:g}: "
        "las fuerzas resultan menores que las que exige.",
    )
    return NotedValue(given, message, Basis.USER, HazardWarning(warning_id, message))
