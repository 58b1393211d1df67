"""An option of a request. One declaration serves Python, the command line and HTTP."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from hazardmap.errors import InputError
from hazardmap.limits import Limit
from hazardmap.text import Text, fold, listed, quoted
from hazardmap.values import typed_number

YES, NO = ("1", "true", "yes", "si", "sí", "on"), ("0", "false", "no", "off")


@dataclass(frozen=True)
class Option:
    """An option's name, help and limits. `read` checks a value against them."""

    name: str
    help: Text
    kind: Literal["number", "numbers", "text", "switch", "file"] = "number"
    low: float = -math.inf
    high: float = math.inf
    unit: str = ""
    count: int | None = None
    limit: Limit | None = None
    design: bool = False  # describes the structure rather than the site
    whole: bool = False  # of a number: takes no fraction
    choices: Mapping[str, Text] = field(default_factory=dict, hash=False)  # of a text: each id, and its names

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    def read(self, given: Any) -> Any:
        """The checked value, from a Python object or from the text that a user typed."""
        if self.kind == "number":
            return self._number(given)
        if self.kind == "numbers":
            return self._numbers(given)
        if self.kind == "switch":
            if str(given).lower() not in YES + NO:
                raise self.refusal(given, Text("true or false", "true o false"))
            return str(given).lower() in YES
        if self.choices:
            return self._choice(given)
        if self.kind == "file" and not isinstance(given, str | os.PathLike):
            raise self.refusal(given, Text("the name of a file", "el nombre de un archivo"))
        return os.fspath(given) if isinstance(given, os.PathLike) else str(given).strip()

    def refusal(self, given: object, valid: Text) -> InputError:
        return InputError(
            Text(
                f"{self.flag} cannot be {quoted(given)}. Valid: {valid.en}.",
                f"{self.flag} no puede ser {quoted(given)}. Válido: {valid.es}.",
            )
        )

    def _choice(self, given: Any) -> str:
        for choice, name in self.choices.items():
            if fold(str(given)) in (choice, fold(name.en), fold(name.es)):
                return choice
        raise self.refusal(given, Text(listed(self.choices), listed(name.es for name in self.choices.values())))

    def _number(self, given: Any) -> float:
        number = typed_number(given)
        if not (self.low <= number <= self.high and math.isfinite(number)) or isinstance(given, bool):
            low, high = f"{self.low:g}", f"{self.high:g} {self.unit}".strip()
            raise self.refusal(given, Text(f"a number from {low} to {high}", f"un número de {low} a {high}"))
        if self.whole and not number.is_integer():
            raise self.refusal(given, Text("a whole number", "un número entero"))
        return number

    def _numbers(self, given: Any) -> tuple[float, ...]:
        if isinstance(given, str):
            # With semicolons or spaces between the numbers, a comma may be the decimal mark.
            spaced = ";" in given or re.search(r"\d\s+[\d.]", given)
            given = re.split(r"[;\s]+" if spaced else r"\s*,\s*", given.strip(" ;,"))
        parts = list(given) if hasattr(given, "__iter__") else [given]
        if self.limit:
            self.limit.check(len(parts))
        if not parts or len(parts) != (self.count or len(parts)):
            wanted = f"{self.count} " if self.count else ""
            raise self.refusal(
                listed(parts),
                Text(
                    f"{wanted}numbers separated by commas, not {len(parts)}",
                    f"{wanted}números separados por comas, no {len(parts)}",
                ),
            )
        return tuple(self._number(part) for part in parts)
