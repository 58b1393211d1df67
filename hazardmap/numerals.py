"""Numbers as people write them, with either decimal mark and with thousands marks."""

from __future__ import annotations

import math
import re
from typing import Any

_SPACES = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?")
_PLAIN = re.compile(r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d{1,3})?", re.ASCII)


def readings(cell: Any) -> list[float]:
    """The numbers that a cell may mean. `1.500` has two: the decimal reading comes first."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return [float(cell)] if abs(cell) < 1e300 else []
    text = _SPACES.sub("", str(cell).strip().lstrip("'")).replace("−", "-").replace("–", "-")
    numbers = [float(text.replace(",", "."))] if _PLAIN.fullmatch(text) else []
    if grouped := _GROUPED.fullmatch(text):
        numbers.append(float(text.replace(grouped[1], "").replace(",", ".")))
    return [number for number in numbers if math.isfinite(number)]
