"""Seismic design categories and the limits on a system's height, as Bolivia's code and MARN's proposal have them."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence

from hazardmap.codes.base import Case, Code
from hazardmap.codes.structure import system_of
from hazardmap.text import Text
from hazardmap.values import HazardWarning


def by_tables(tables: Sequence[tuple[float, Sequence[float]]], *, essential: bool) -> str:
    """The worst category, A to D. Each table is an acceleration and the three limits between its rows."""
    row = max(bisect_right(limits, round(acceleration, 9)) for acceleration, limits in tables)
    return ("ACDD" if essential else "ABCD")[row]


def height_warnings(code: Code, case: Case, category: str, clause: str) -> Iterator[HazardWarning]:
    """Whether the system is permitted in this design category, and to what height."""
    system = system_of(code, case)
    limit = system.height_limits.get(category, system.height_limits.get("*")) if system else None
    if limit is None:
        return
    if limit == 0:
        yield HazardWarning(
            "system-not-permitted",
            Text(
                f"This structural system is not permitted in design category {category} ({clause}).",
                f"Este sistema estructural no está permitido en la categoría de diseño {category} ({clause}).",
            ),
        )
    else:
        yield from limit_warnings(Text(f"{limit:g} m", f"{limit:g} m"), limit, case.given.get("height"), clause)


def limit_warnings(words: Text, limit: float, actual: float | None, clause: str) -> Iterator[HazardWarning]:
    """That the building passes the system's limit, in metres or in storeys; or the limit, if `actual` is not known."""
    rule = Text(
        f"This structural system is limited to {words.en} here ({clause}).",
        f"Este sistema estructural se limita aquí a {words.es} ({clause}).",
    )
    if actual is None:
        yield HazardWarning("system-height-limit", rule)
    elif actual > limit:
        yield HazardWarning("system-too-tall", rule + Text("The building is taller.", "El edificio es más alto."))
