"""The units that each quantity is written in, and what each is worth in ours."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

from hazardmap.text import fold

# Each word of a unit has one spelling, so "pies por segundo" and "ft/sec" need no entries of their own.
_SPELLINGS = {
    "m": "metro metros meter meters metre metres mt mts mbns mbgl mbnt msnm",
    "cm": "centimetro centimetros centimeter centimeters centimetre centimetres cms",
    "mm": "milimetro milimetros millimeter millimeters millimetre millimetres",
    "km": "kilometro kilometros kilometer kilometers kilometre kilometres kms",
    "um": "μm micra micras micron microns micrones",
    "ft": "feet foot pie pies",
    "in": "inch inches pulg plg pulgada pulgadas",
    "yd": "yard yards yarda yardas yds",
    "s": "sec secs seg segs sg second seconds segundo segundos",
    "s2": "sec2 seg2",
    "yr": "a y year years ano anos anio anual",
    "kyr": "ka ky",
    "deg": "degree degrees grado grados dd",
    "pct": "percent porcentaje",
    "kgf": "kg kgs kp kilos",
    "tf": "t tn ton tons tonf tnf tonelada toneladas tonne tonnes",
    "lbf": "lb lbs libras",
    "kip": "kips",
    "gal": "gals",
    "blows": "blow golpe golpes glp",
    "": "por per en cada decimal decimales",
}
_WORDS = {word: usual for usual, words in _SPELLINGS.items() for word in words.split()}
FOOT, GRAVITY = 0.3048, 9.80665


@lru_cache(maxsize=4096)
def unit_key(written: str) -> str:
    """One spelling for a unit: `m/seg`, `m s-1` and `metros por segundo` are all `m s`."""
    text = unicodedata.normalize("NFKC", written.replace("º", "°")).replace("%", " pct ").replace("°", " deg ")
    text = re.sub(r"(?<=[a-z])\^?[-−]1\b|\^(?=2)|(?<=s)\^?[-−](?=2)", "", re.sub(r"/s/s\b", "/s2", text.lower()))
    text = re.sub(r"(?<=\d)(?=[a-z])", " ", re.sub(r"\bm\.s\.n\.m\b", "m", text))
    return " ".join(filter(None, (_WORDS.get(word, word) for word in fold(text).split())))


class Units:
    """The units of one quantity. `factors` gives each one's worth in the first, which is ours.

    `aliases` names further spellings of them.
    """

    def __init__(self, factors: Mapping[str, float], aliases: Mapping[str, str] | None = None) -> None:
        self.factors = dict(factors)
        self.default = next(iter(factors))
        spellings = {unit: unit for unit in factors} | dict(aliases or {})
        self._by_key = {unit_key(spelling): unit for spelling, unit in spellings.items()}

    def named(self, written: str) -> str | None:
        """The unit that a text spells, as a key of `factors`; None if it is none of this quantity's."""
        return self._by_key.get(unit_key(written)) if unit_key(written) else None


LENGTH = Units({"m": 1, "cm": 0.01, "mm": 0.001, "km": 1000, "ft": FOOT, "in": 0.0254, "yd": 3 * FOOT})
DISTANCE = Units({"km": 1, "m": 0.001, "mi": 1.609344})
GRAIN_SIZE = Units({"mm": 1, "cm": 10, "m": 1000, "µm": 0.001, "in": 25.4})
VELOCITY = Units(
    {"m/s": 1, "km/s": 1000, "cm/s": 0.01, "ft/s": FOOT, "km/h": 1 / 3.6},
    {"mps": "m/s", "ms": "m/s", "msec": "m/s", "mseg": "m/s", "fps": "ft/s", "fts": "ft/s", "kmps": "km/s"},
)
STRESS = Units(
    {
        "kPa": 1,
        "Pa": 0.001,
        "MPa": 1000,
        "bar": 100,
        "kgf/cm²": 10 * GRAVITY,
        "kgf/m²": GRAVITY / 1000,
        "tf/m²": GRAVITY,
        "psf": 0.04788,
        "ksf": 47.88,
        "tsf": 95.76,
        "psi": 6.89476,
    },
    {"kN/m2": "kPa", "MN/m2": "MPa", "N/mm2": "MPa", "N/m2": "Pa", "daN/cm2": "bar", "lb/ft2": "psf"},
)
# A foot and 30 cm are the same test.
_TEST_LENGTHS = ("30 cm", "300 mm", "0.3 m", "0.30 m", "ft", "12 in")
BLOWS = Units(
    {"blows/30 cm": 1},
    dict.fromkeys(["blows", "bpf", *_TEST_LENGTHS, *(f"blows/{length}" for length in _TEST_LENGTHS)], "blows/30 cm"),
)
PERCENT = Units({"%": 1})
ACCELERATION = Units(
    {"g": 1, "%g": 0.01, "m/s²": 1 / GRAVITY, "cm/s²": 0.01 / GRAVITY, "ft/s²": FOOT / GRAVITY},
    {"gal": "cm/s²", "ms2": "m/s²", "mps2": "m/s²", "cms2": "cm/s²"},
)
SLIP_RATE = Units(
    {"mm/yr": 1, "cm/yr": 10, "m/yr": 1000, "m/kyr": 1, "mm/kyr": 0.001, "in/yr": 25.4},
    {"mmyr": "mm/yr", "mma": "mm/yr", "mmpy": "mm/yr", "cmyr": "cm/yr"},
)
ANGLE = Units({"°": 1})
PERIOD = Units({"s": 1, "ms": 0.001})
FORCE = Units(
    {
        "kN": 1,
        "N": 0.001,
        "daN": 0.01,
        "MN": 1000,
        "kgf": GRAVITY / 1000,
        "tf": GRAVITY,
        "kip": 4.4482216,
        "lbf": 0.0044482216,
    }
)
_QUANTITIES = (
    LENGTH,
    DISTANCE,
    GRAIN_SIZE,
    VELOCITY,
    STRESS,
    BLOWS,
    PERCENT,
    ACCELERATION,
    SLIP_RATE,
    ANGLE,
    PERIOD,
    FORCE,
)
# Units that we do not convert. Knowing them keeps "Espesor varas" from being read in metres.
_UNCONVERTED = re.compile(r"varas?|brazas?|fathoms?|dm|knots?|nudos?|mph|kph|atm")
_OF_OTHER_QUANTITIES = re.compile(r"hz|rad|radian(es|s)?|gon|m[23]|ha|(kgf|tf|kn|g|gr|lbf) (c?m[23]|ft[23])|pcf")


def tells_quantity(written: str) -> bool:
    """Whether a text is a unit whose quantity we know: `%` shows that `H (%)` is no thickness."""
    return any(units.named(written) for units in _QUANTITIES) or bool(_OF_OTHER_QUANTITIES.fullmatch(unit_key(written)))


def is_unit(written: str) -> bool:
    """Whether a text is a unit of any quantity."""
    return tells_quantity(written) or bool(_UNCONVERTED.fullmatch(unit_key(written)))
