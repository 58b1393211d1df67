"""A value with all that says how far to trust it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hazardmap.text import Text

Array = NDArray[Any]


class Basis(StrEnum):
    """What a value rests on, from strong to weak."""

    CODE = "code"
    USER = "user"
    INTERPOLATED = "interpolated"
    SECONDARY = "secondary"
    SCREENING = "screening"
    UNVERIFIED = "unverified"
    UNAVAILABLE = "unavailable"


BASES = tuple(Basis)
RANK = {basis: rank for rank, basis in enumerate(BASES)}
BASIS_NAMES = {
    Basis.CODE: Text("code", "norma"),
    Basis.USER: Text("user", "usuario"),
    Basis.INTERPOLATED: Text("interpolated", "interpolado"),
    Basis.SECONDARY: Text("secondary", "secundario"),
    Basis.SCREENING: Text("screening", "preliminar"),
    Basis.UNVERIFIED: Text("unverified", "sin verificar"),
    Basis.UNAVAILABLE: Text("unavailable", "sin dato"),
}
BASIS_MEANINGS = {
    Basis.CODE: Text(
        "tabulated by the code, or computed by its formulas", "tabulado por la norma o calculado con sus fórmulas"
    ),
    Basis.USER: Text(
        "given by the user, or read from an installed layer", "dado por el usuario o leído de una capa instalada"
    ),
    Basis.INTERPOLATED: Text("estimated between published values", "estimado entre valores publicados"),
    Basis.SECONDARY: Text(
        "the code's value by a source other than its text", "valor de la norma según una fuente que no es su texto"
    ),
    Basis.SCREENING: Text("a proxy that the code does not prescribe", "aproximación que la norma no prescribe"),
    Basis.UNVERIFIED: Text("not checked against any text: confirm it", "no cotejado con ningún texto: confírmelo"),
    Basis.UNAVAILABLE: Text("no value", "no hay valor"),
}


def weakest(*bases: Basis) -> Basis:
    """The basis of a value that rests on all of these."""
    return max(bases, key=RANK.__getitem__)


@dataclass(slots=True, repr=False)
class Value:
    """A number or class, or `None` with the reason in `note`.

    When the answer is one of several, `candidates` lists them all and `value` is the one that governs.
    """

    value: Any
    basis: Basis
    unit: str = ""
    clause: str = ""
    source: Text | None = None
    note: Text | None = None
    candidates: tuple[Any, ...] = ()
    uncertainty: float | None = None
    details: Mapping[str, Any] = field(default_factory=dict)

    def copy(self) -> Value:
        """A value that can be changed without changing this one."""
        details = {key: dict(item) if isinstance(item, dict) else item for key, item in self.details.items()}
        return Value(
            self.value,
            self.basis,
            self.unit,
            self.clause,
            self.source,
            self.note,
            self.candidates,
            self.uncertainty,
            details,
        )

    def __repr__(self) -> str:
        value = f"{len(self.value)} numbers" if isinstance(self.value, np.ndarray) else repr(self.value)
        others = f", candidates {list(self.candidates)}" if len(self.candidates) > 1 else ""
        return f"<Value {f'{value} {self.unit}'.strip()} ({self.basis}){others}>"

    def to_dict(self, lang: str | None = None) -> dict[str, Any]:
        document = {
            "value": plain(self.value, lang),
            "unit": self.unit,
            "basis": str(self.basis),
            "clause": self.clause,
            "source": plain(self.source, lang),
        }
        optional = {
            "candidates": self.candidates or None,
            "uncertainty": self.uncertainty,
            "note": self.note,
            **self.details,
        }
        return document | {key: plain(item, lang) for key, item in optional.items() if item is not None}


def unavailable(note: Text, unit: str = "", clause: str = "") -> Value:
    """A missing value, with the reason in `note`."""
    return Value(None, Basis.UNAVAILABLE, unit, clause, note=note)


@dataclass(frozen=True, slots=True, repr=False)
class HazardWarning:
    """A warning. The `id` is stable; the wording is not."""

    id: str
    message: Text

    def __repr__(self) -> str:
        return f"<HazardWarning {self.id}: {self.message}>"

    def to_dict(self, lang: str | None = None) -> dict[str, Any]:
        return {"id": self.id, "message": self.message.say(lang)}


_ALREADY_PLAIN = frozenset({str, float, int, bool, type(None)})


def plain(item: Any, lang: str | None) -> Any:
    """`item` in the types of JSON, with its texts in one language."""
    if type(item) in _ALREADY_PLAIN:
        return item
    if isinstance(item, Value):
        return item.to_dict(lang)
    if isinstance(item, str):
        return str(item)
    if isinstance(item, Text):
        return item.say(lang)
    if isinstance(item, Mapping):
        return {key: plain(part, lang) for key, part in item.items()}
    if isinstance(item, list | tuple):
        return [plain(part, lang) for part in item]
    if isinstance(item, np.ndarray | np.generic):
        return item.tolist()
    return item.to_dict(lang)


def typed_number(given: Any) -> float:
    """A number, or its text with either decimal mark; NaN for anything else."""
    try:
        return float(given.replace(",", ".").replace("−", "-") if isinstance(given, str) else given)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def rounded(number: Any, digits: int = 4) -> Any:
    """Round half up, alike for one number and for an array, so that batch and lookup agree."""
    scale = 10.0**digits
    if isinstance(number, np.ndarray):
        return np.floor(number * scale + 0.5000001) / scale
    return math.floor(number * scale + 0.5000001) / scale if math.isfinite(number) else math.nan


def round_in_place(numbers: Array, digits: int = 4) -> Array:
    """As `rounded`, without the copies that cost a large array more than the arithmetic does."""
    scale = 10.0**digits
    if numbers.size == 1:
        numbers.fill(rounded(numbers.item(), digits))
        return numbers
    numbers *= scale
    numbers += 0.5000001
    np.floor(numbers, out=numbers)
    numbers /= scale
    return numbers
