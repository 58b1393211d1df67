"""What the columns of a borehole log may hold, and how each is named."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from hazardmap.codes.option import NO, YES
from hazardmap.numerals import readings
from hazardmap.reading.blow_counts import MOST_BLOWS, read_blows
from hazardmap.reading.cells import number, text_of
from hazardmap.reading.roles import Role
from hazardmap.reading.units import BLOWS, GRAIN_SIZE, LENGTH, PERCENT, STRESS, VELOCITY
from hazardmap.text import Text, fold

LOG_OPTION, COLUMNS_OPTION = "--borehole", "--profile-columns"
DEEPEST_M = 500
WET, DRY = (*YES, "verdadero", "saturado", "saturada", "saturated"), (*NO, "falso", "seco", "seca", "dry")
DEPTH_RANGE = re.compile(r"(?:de |from )?([-−]?\d[\d.,]* ?[a-z']*?) ?(?:[-–—/]|\ba\b|\bto\b|\bhasta\b) ?([-−]?\d.*)")
HALF_SPACE = re.compile(
    r"inf\w*\.?|[-+]?∞|semi ?-?(?:espacio|infinito)|half ?-?space|hs|[>+] ?\d.*|\d+ ?\+|9{3,}(?:[.,]\d+)?"
)
_DEPTH = r"(?:profundidad(?:es)?|prof|depths?|z)"
_WATER = r"freatic[oa]|nf|napa|water|agua|gwl|gwt"
_OF_ROWS = r"muestreo|intervalo|interval|rango|range|tramo"


def _is_depth(cell: Any) -> bool:
    text = text_of(cell).lower()
    return bool(DEPTH_RANGE.fullmatch(text) or HALF_SPACE.fullmatch(text)) or -DEEPEST_M <= number(cell) <= 0


def _depth_role(name: str, label: Text, names: Sequence[str], weak: Sequence[str]) -> Role:
    return Role(
        name,
        label,
        names,
        weak,
        against=[_WATER, "cota|elev(?:ation|acion)?|fecha|date|hora|time|total"],
        qualifiers=[_DEPTH, _OF_ROWS],
        units=LENGTH,
        bounds=(0, DEEPEST_M),
        accepts=_is_depth,
    )


def _of_depth(words: str) -> list[str]:
    return [rf"{_DEPTH} (?:(?:de|del|al|a|la|to|of) )*(?:{words})", rf"(?:{words}) {_DEPTH}"]


_MEASURE_ROLES = (
    Role(
        "vs",
        Text("Vs", "Vs"),
        [
            "vsi?",
            "v s",
            r"(?:shear|s) (?:wave )?velocity",
            r"vel(?:ocidad)? (?:de )?(?:las? )?(?:ondas? )?(?:de )?(?:s|corte|cizalla|transversal(?:es)?)",
        ],
        weak=["vel(?:ocidad|ocity)?", "ondas? s", "s wave"],
        against=["vp|v p|p wave|ondas? p|compresion(?:al)?|vs 30|v s 30|rayleigh|fase|phase|std|sigma|error|ratio"],
        qualifiers=["ondas?|wave|corte|shear"],
        resembles=["vs 30", "velocidad|velocity"],
        units=VELOCITY,
        bounds=(20, 5000),
    ),
    Role(
        "n",
        Text("N", "N"),
        [
            "n ?spt",
            "spt ?n",
            "n (?:de )?(?:campo|field|value|valor|medido|30|corr(?:egido|ected)?)",
            "golpes",
            "resistencia a la penetracion",
            "blows?",
            "blow ?counts?",
            "spt",
        ],
        weak=["n", "n 1 60"],
        best=["n (?:spt )?60"],
        against=[
            "casagrande|liquido|dpsh|dpl|dcp|cono|cone|cpt|qc|n 10|n 20|muestra nro|nro (?:de )?muestra|" + _DEPTH
        ],
        resembles=["golpes|blows?|dpsh|dpl|qc|n 10|n 20"],
        units=BLOWS,
        bounds=(0, MOST_BLOWS),
        accepts=lambda cell: read_blows(cell) is not None,
    ),
    Role(
        "su",
        Text("Su", "Su"),
        ["su", "s u", r"undrained (?:shear )?strength", r"(?:resistencia|cohesion) (?:al corte )?no drenada"],
        weak=["cu", "c u"],
        against=["uniformi(?:dad|ty)|remoldead[ao]|remou?lded|residual"],
        resembles=["qu|cohesion|compresion simple|unconfined"],
        units=STRESS,
        bounds=(2, 5000),
    ),
)
_OTHER_ROLES = (
    _depth_role(
        "thickness",
        Text("thickness", "espesor"),
        ["thick(?:ness)?", "espesor(?:es)?", "potencia"],
        ["h", "hi", "di", "ti", "e", "dz", "esp", "thk", "altura"],
    ),
    _depth_role(
        "top",
        Text("top", "techo"),
        [
            "top",
            "from",
            "desde",
            "techo",
            "tope",
            "inicio",
            *_of_depth("top|from|desde|inicial|inicio|ini|sup(?:erior)?|techo|tope"),
            rf"{_DEPTH} de$",
        ],
        ["^de$", "^de(?= (?:m|ft|cm)$)", "inicial", "superior", "zi"],
    ),
    _depth_role(
        "bottom",
        Text("bottom", "base"),
        [
            "bottom",
            "hasta",
            "base",
            *_of_depth("bottom|hasta|final|fin|inf(?:erior)?|base|fondo"),
            rf"{_DEPTH} (?:a|to)$",
        ],
        ["to", "a", "fin", "final", "inferior", "fondo", "zf"],
    ),
    _depth_role("depth", Text("depth", "profundidad"), ["profundidad(?:es)?", "prof", "depths?"], ["z", _OF_ROWS]),
    Role(
        "material",
        Text("material", "material"),
        [
            "materiale?s?",
            "soils?",
            "suelos?",
            "uscs",
            "sucs",
            "descrip(?:tion|cion)",
            "litologia",
            "lithology",
            "clasificacion",
            "classification",
        ],
        weak=["type", "tipo"],
        accepts=lambda cell: not readings(cell),
    ),
    Role(
        "plasticity_index",
        Text("plasticity index", "índice plástico"),
        ["plasticity index", "indice (?:de )?plastic(?:o|idad)"],
        weak=["pi", "ip", "i p", "p i"],
        units=PERCENT,
        bounds=(0, 900),
        accepts=lambda cell: fold(text_of(cell)) in ("np", "n p"),
    ),
    Role("d50_mm", Text("D50", "D50"), ["d 50"], units=GRAIN_SIZE, bounds=(0.00001, 500)),
    Role(
        "saturated",
        Text("saturated", "saturado"),
        ["saturated", "saturad[oa]"],
        against=["peso|weight|densidad|density|gamma"],
        qualifiers=["si|no|yes|[sny]"],
        accepts=lambda cell: text_of(cell).lower() in (*WET, *DRY),
    ),
)
BOREHOLE = Role(
    "borehole",
    Text("borehole", "sondeo"),
    [],
    weak=["borehole|boring|sondeo|sondaje|pozo|perforacion|calicata|bh|hole|perfil|linea|line"],
    qualifiers=["id|codigo|no|n"],
    against=[r"\d+"],
    option=COLUMNS_OPTION,
)
# Never read, since one depth serves the whole log, but a user would expect it to be.
WATER_TABLE = Role("water_table", Text("water table", "nivel freático"), [], resembles=[_WATER], option="--water-table")
ROLES = (
    *(replace(role, option=LOG_OPTION, repeats=True) for role in _MEASURE_ROLES),
    *(replace(role, option=COLUMNS_OPTION, repeats=True) for role in _OTHER_ROLES),
    BOREHOLE,
)
ROLE = {role.name: role for role in ROLES}
COUNTS = tuple(
    Role(f"blows_{count}", Text(f"blows, count {count}", f"golpes, tramo {count}"), []) for count in (1, 2, 3)
)
DEPTH_ROLES = ("thickness", "top", "bottom", "depth")
