"""The ways to cut a text into a place's name and the units that it lies in."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from hazardmap.layers.place_names import UnitName, name_key, split_kind, written_out

_PARTS = re.compile(r"[,;()/|]| [-–] ")


@dataclass(frozen=True)
class Reading:
    """One way to cut a text into a place's name and the units that it lies in."""

    key: str
    units: tuple[UnitName, ...] = ()
    level: str = ""  # from a word such as "provincia"


def parts_of(text: str) -> list[str]:
    """The text cut at its commas. A part that is only a level's word, as in `Salta (provincia)`, joins the name."""
    parts: list[str] = []
    for part in filter(name_key, _PARTS.split(text)):
        kind = split_kind(f"x {name_key(part)}")
        if parts and kind and kind[1] == "x":
            parts[-1] += f" {part}"
        else:
            parts.append(part.strip())
    return parts or [""]


def readings_of(text: str) -> Iterator[Reading]:
    """The whole text first; then cut at its commas, without a level's word, at `de`, and before its last words."""
    yield Reading(name_key(text))
    first, *rest = parts_of(text)
    key, units = name_key(first), tuple(map(UnitName, rest))
    before_comma, *after = text.split(",")
    yield Reading(name_key(before_comma), tuple(UnitName(part) for part in after if name_key(part)))
    yield Reading(key, units)
    level, bare = split_kind(key) or ("", key)
    yield Reading(bare, units, level)
    for full in dict.fromkeys([*written_out(key), *written_out(bare)]):
        yield Reading(full, units, level)
    yield from _cuts(key, units, "")
    yield from _cuts(bare, units, level)


def _cuts(key: str, units: tuple[UnitName, ...], level: str) -> Iterator[Reading]:
    words = key.split()[:12]
    for cut in range(len(words) - 1, 0, -1):
        last = words[cut + 1 :] if words[cut] == "en" else words[cut:]
        if last and words[cut - 1] not in ("de", "del", "en"):
            yield Reading(" ".join(words[:cut]), (UnitName(re.sub("^del? ", "", " ".join(last))), *units), level)
