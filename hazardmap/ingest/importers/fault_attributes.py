"""The numbers of fault databases, which come as `(0.5,0.1,1)`, `(72.0,,)`, `50,70,40)`, `0.1-1`, `>60` or `None`."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import Any

from hazardmap.reading.cells import is_blank
from hazardmap.text import fold

_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]{1,2})?"
_COMPASS = ("n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw")
_COMPASS_WORDS = {
    "north": "n",
    "norte": "n",
    "nor": "n",
    "south": "s",
    "sud": "s",
    "sur": "s",
    "east": "e",
    "oeste": "w",
    "este": "e",
    "west": "w",
}
_COMPONENTS = ("strike_slip_rate", "shortening_rate", "vert_sep_rate", "dip_slip_rate")


def estimate(cell: Any) -> float | None:
    """A cell as one positive number: the first of (preferred, least, greatest), the middle of a range, or a bound."""
    if is_blank(cell):
        return None
    text = str(cell).strip().lower()[:200]
    if re.fullmatch(r"[^,(\[]*[0-9],[0-9][^,)\]]*(,[0-9][^,)\]]*)?", text) and not re.fullmatch(
        r"[0-9.]+,[0-9.]+,[0-9.]+", text
    ):
        text = text.replace(",", ".")
    preferred, *bounds = [[float(number) for number in re.findall(_NUMBER, part)] for part in text.split(",")]
    numbers = preferred or [number for bound in bounds for number in bound]
    if not numbers or not all(map(math.isfinite, numbers)):
        return None
    # "<1" must stay below a limit of 1, and says no more than that.
    return sum(numbers[:2]) / len(numbers[:2]) * (0.999 if text.startswith("<") else 1)


def slip_rate(properties: Mapping[str, Any]) -> float | None:
    """GEM's net rate, or else the length of the components that it gives."""
    net = estimate(properties.get("net_slip_rate"))
    parts = [part for name in _COMPONENTS if (part := estimate(properties.get(name))) is not None]
    if net is None and parts:
        return round(math.hypot(*parts), 3)
    return net


def azimuth(cell: Any) -> float | None:
    """A direction in degrees from north, given as a number or a point of the compass in English or Spanish."""
    word = fold(str(cell)).replace(" ", "")
    for name, letter in _COMPASS_WORDS.items():
        word = word.replace(name, letter)
    if word.replace("o", "w") in _COMPASS:
        return 22.5 * _COMPASS.index(word.replace("o", "w"))
    degrees = estimate(cell) if re.fullmatch(r"[0-9.,° ]+", str(cell)) else None
    return degrees if degrees is not None and degrees <= 360 else None
