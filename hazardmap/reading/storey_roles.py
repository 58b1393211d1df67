"""The columns of a table of storeys, and what the levels' names say of their order."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

from hazardmap.reading.cells import number, text_of
from hazardmap.reading.columns import with_option
from hazardmap.reading.headings import words_of
from hazardmap.reading.roles import Role, mentions
from hazardmap.reading.units import FORCE, LENGTH
from hazardmap.text import Text

OPTION = "--storey-columns"
TALLEST_M = 1000
BASE, GROUND_FLOOR, ROOF = -0.5, 0, 1e6  # ranks among numbered levels
_STOREY = r"(?:entrepisos?|pisos?|plantas?|store?ys?|storie|floors?|inter ?store?y)"
_HEIGHT = r"(?:alturas?|alto|heights?|h|hi)"
_WEIGHT = r"(?:pesos?|weights?|w|wi|wx|wk)"
_NAMED_LEVELS = {
    r"base|fundacion|cimentacion": BASE,
    r"pb|planta baja|ground": GROUND_FLOOR,
    r"azotea|cubierta|techo|roof|terraza": ROOF,
}
_ORDINALS = ("primer|first", "segund|second", "tercer|third", "cuart|fourth", "quint|fifth", "sext|sixth")


def _length_role(name: str, label: Text, names: Sequence[str], weak: Sequence[str] = ()) -> Role:
    return Role(
        name,
        label,
        names,
        weak,
        against=[_WEIGHT, "libre|clear|viga|losa|beam|slab|k"],
        qualifiers=[_STOREY, "nivel|level|base|suelo|terreno|ground|sobre|desde|above|from|[hz][ixk]?"],
        units=LENGTH,
        bounds=(-TALLEST_M, TALLEST_M),
    )


ROLES = with_option(
    [
        Role(
            "weight",
            Text("weight", "peso"),
            ["pesos?", "weights?", "masa", "mass"],
            weak=["w", "wi", "wx", "wk", "p", "pi", "carga", "load"],
            best=["peso (?:sismico|total)", "(?:seismic|total) weight", "carga sismica"],
            against=[r"acum\w*|cumulative|unitario|especifico|unit|pct", _HEIGHT],
            qualifiers=[_STOREY, "nivel|level|total|sismic[oa]|seismic|por|per"],
            resembles=["cargas?|sobrecargas?|loads?|cm|cv"],
            units=FORCE,
            bounds=(-1e15, 1e15),
        ),
        _length_role(
            "elevation",
            Text("elevation", "cota"),
            [
                "elev(?:ation|acion)?|cotas?|npt",
                rf"{_HEIGHT} (?:acum\w*|total|absoluta|(?:sobre|desde|above|from) \w+(?: base)?)",
                rf"(?:cumulative|total) {_HEIGHT}",
            ],
            ["z", "zi", "hx", "hk"],
        ),
        _length_role(
            "storey_height",
            Text("storey height", "altura de piso"),
            [rf"{_HEIGHT} (?:(?:de|del|of|entre) )*(?:{_STOREY}|propia|parcial)", rf"{_STOREY} {_HEIGHT}"],
            ["entrepiso", "hs", "hsx", "he", "hp", "dh", "δh"],
        ),
        _length_role("height", Text("height", "altura"), ["alturas?", "heights?"], ["h", "hi", "alto"]),
        Role("level", Text("level", "nivel"), [], weak=[_STOREY, "nivel(?:es)?|levels?", "nro|n|nombre|name"]),
    ],
    OPTION,
)
ROLE = {role.name: role for role in ROLES}
LENGTHS = ("elevation", "storey_height", "height")
NEEDED = Text(
    f"a weight and an elevation or a storey height (name others with {OPTION})",
    f"un peso y una cota o una altura de piso (nombre otras con {OPTION})",
)


def level_rank(cell: Any) -> float | None:
    """How high a level's name puts it: "PB", "Piso 2", "Azotea"."""
    if not math.isnan(number(cell)):
        return number(cell)
    words = words_of(text_of(cell))
    if digits := re.search(r"[0-9]{1,3}", words):
        return -int(digits[0]) if mentions(words, ["subsuelo|sotano|basement"]) else int(digits[0])
    ranks = [rank for pattern, rank in _NAMED_LEVELS.items() if mentions(words, [pattern])]
    ranks += [rank for rank, start in enumerate(_ORDINALS, start=1) if re.search(rf"\b(?:{start})", words)]
    return ranks[0] if ranks else None
