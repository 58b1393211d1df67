"""The steps by which a code gets its values for one zone and soil, written down for a report."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from hazardmap.codes.formula import Numbers, evaluate
from hazardmap.text import Text


@dataclass(frozen=True)
class Step:
    """One line of a calculation. Its formulas are those of `codes.formula`."""

    key: str  # of the quantity that it gives, or that it leads to
    symbol: str
    result: Any  # a number; an array by period; or None for a branch of a spectrum, whose T stays a symbol
    formula: str = ""  # none for a value that is read from a table, or given
    numbers: Numbers = field(default_factory=dict)
    when: str = ""  # the comparison that selects this formula
    note: Text | None = None
    # A step that only leads to the quantity has a label, a clause and a unit of its own.
    label: Text | None = None
    clause: str = ""
    unit: str = ""


class Worksheet:
    """Collects steps. Each result is the code's own value, and later formulas use it by its symbol.

    A step whose key is not among the values is left out, so one list of steps serves every request.
    """

    def __init__(self, values: Mapping[str, Any]) -> None:
        self.values = values
        self.numbers: dict[str, Any] = {}
        self.steps: list[Step] = []

    def let(self, **numbers: Any) -> None:
        """Give numbers to symbols that have no step of their own."""
        self.numbers |= numbers

    def read(self, **keys: str) -> None:
        """Values that come from a table or from the user, as `symbol="key"`."""
        for symbol, key in keys.items():
            self.work(key, symbol, "")

    def work(self, key: str, symbol: str, formula: str, *, when: str = "", note: Text | None = None) -> None:
        """The step that gives the quantity `key`."""
        if key in self.values:
            self._add(Step(key, symbol, self.values[key], formula, dict(self.numbers), when, note))

    def towards(
        self, key: str, label: Text, symbol: str, formula: str, clause: str, result: float | None = None, **more: Any
    ) -> None:
        """A step on the way to `key`. `result` is the code's own value, where it keeps one; `more` goes to `Step`."""
        result = evaluate(formula, self.numbers) if result is None else result
        self._add(Step(key, symbol, result, formula, dict(self.numbers), label=label, clause=clause, **more))

    def interpolate(self, key: str, symbol: str, at: str, xs: Sequence[float], ys: Sequence[float]) -> None:
        """A value read at the formula `at` in a table that is linear between its columns and constant beyond them."""
        if key not in self.values:
            return
        column = bisect_right(xs, evaluate(at, self.numbers))
        if column == 0:
            self.work(key, symbol, "", when=f"{at} <= {xs[0]}")
        elif column == len(xs):
            self.work(key, symbol, "", when=f"{at} >= {xs[-1]}")
        elif ys[column - 1] == ys[column]:
            self.work(key, symbol, "")
        else:
            self.let(x_1=xs[column - 1], x_2=xs[column], y_1=ys[column - 1], y_2=ys[column])
            note = Text(
                "Between the table's columns (x1, y1) and (x2, y2).",
                "Entre las columnas (x1, y1) y (x2, y2) de la tabla.",
            )
            self.work(key, symbol, f"y_1 + (y_2 - y_1) * (({at} - x_1) / (x_2 - x_1))", note=note)

    def branch(self, key: str, symbol: str, formula: str, when: str = "", *, note: Text | None = None) -> None:
        """A branch of the spectrum `key`, as a function of T."""
        numbers = {name: number for name, number in self.numbers.items() if name != "T" and name not in self._spectra}
        self.steps.append(Step(key, symbol, None, formula, numbers, when, note))

    @property
    def _spectra(self) -> set[str]:
        """The symbols that stand for whole spectra, and so have no one number."""
        return {step.symbol for step in self.steps if step.result is None}

    def _add(self, step: Step) -> None:
        self.steps.append(step)
        self.numbers[step.symbol] = step.result
