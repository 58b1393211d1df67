"""A spectrum as text for analysis programs."""

from __future__ import annotations

import textwrap
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from hazardmap.assess.site.answer import Spectrum
from hazardmap.assess.site.spectra import GRAVITY
from hazardmap.errors import InputError
from hazardmap.exports import wording
from hazardmap.text import Text, listed, one_line, quoted
from hazardmap.values import BASIS_NAMES

UNITS = {
    "g": 1.0,
    "m/s2": GRAVITY,
    "cm/s2": GRAVITY * 100,
    "mm/s2": GRAVITY * 1000,
    "in/s2": GRAVITY / 0.0254,
    "ft/s2": GRAVITY / 0.3048,
}
_SPELT = str.maketrans(
    {
        "γ": "gamma ",
        "μ": "mu",
        "τ": "tau",
        "·": "*",
        "≥": ">=",
        "≤": "<=",
        "–": "-",
        "±": "+-",
        "“": '"',
        "”": '"',
        "\\": "/",
    }
)

HELD_TO_S = 1000

Pairs = Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Program:
    comment: str
    units: str
    advice: Text
    body: Callable[[Pairs], list[str]]
    newline: str = "\r\n"
    comments_last: bool = False  # for a format with no documented comments: one line, after all the data


def _columns(pairs: Pairs) -> list[str]:
    return [f"{period} {value}" for period, value in pairs]


def _held(pairs: Pairs) -> Pairs:
    """OpenSees 3.7 ignores -useLast beside -time and gives a longer mode no force, so the last value is repeated."""
    return [*pairs, (f"{HELD_TO_S:.4f}", pairs[-1][1])]


def _tcl(pairs: Pairs) -> list[str]:
    periods, values = (" ".join(column) for column in zip(*_held(pairs), strict=True))
    return [f"timeSeries Path 1 -time {{{periods}}} -values {{{values}}} -useLast"]


def _python(pairs: Pairs) -> list[str]:
    periods, values = (
        ", ".join(repr(float(number)) for number in column) for column in zip(*_held(pairs), strict=True)
    )
    series = 'ops.timeSeries("Path", 1, "-time", *periods, "-values", *accelerations, "-useLast")'
    return ["import openseespy.opensees as ops", "", f"periods = [{periods}]", f"accelerations = [{values}]", series]


_SCALE = Text(
    "Function type: period vs value. For values in g, scale the load case by g in the model's units.",
    "Tipo de función: período vs valor. Con valores en g, escale el caso de carga por g en las unidades del modelo.",
)
_OPENSEES = Text(
    "The values must be in the model's units (--units): the -scale of responseSpectrumAnalysis does nothing. "
    "Series tag 1. The last point only holds the last ordinate.",
    "Los valores deben estar en las unidades del modelo (--units): el -scale de responseSpectrumAnalysis no hace nada. "
    "Serie 1. El último punto solo mantiene la última ordenada.",
)
PROGRAMS = {
    "etabs": Program("$", "g", _SCALE, _columns),
    "sap2000": Program("$", "g", _SCALE, _columns),
    "robot": Program(
        "#",
        "m/s2",
        Text("Delete this line if Robot refuses it.", "Borre esta línea si Robot la rechaza."),
        _columns,
        comments_last=True,
    ),
    "opensees": Program("#", "m/s2", _OPENSEES, _tcl, "\n"),
    "openseespy": Program("#", "m/s2", _OPENSEES, _python, "\n"),
}


def program_text(spectrum: Spectrum, name: str, key: str, units: str | None, lang: str) -> bytes:
    program, answer = PROGRAMS[name], spectrum.answer
    units = (units or program.units).lower().replace("²", "2").replace("^", "")
    if units not in UNITS:
        raise InputError(
            Text(
                f"--units cannot be {quoted(units)}. Valid: {listed(UNITS)}.",
                f"--units no puede ser {quoted(units)}. Válido: {listed(UNITS)}.",
            )
        )
    ordinate, named = spectrum.ordinates[key], wording.quantities_of(wording.code_named(answer.codes[0].id))
    if ordinate.unit != "g":
        raise InputError(Text(f"{name} takes accelerations, not {key}.", f"{name} recibe aceleraciones, no {key}."))
    periods, first = np.unique(spectrum.periods, return_index=True)
    pairs = [
        (f"{period:.4f}", f"{value * UNITS[units]:.6f}")
        for period, value in zip(periods, ordinate.value[first], strict=True)
    ]

    values = answer.codes[0].values
    facts = [
        key
        for key in ("zone", "s0", "soil_class", "importance", "r", "mu", "overstrength", "tau")
        if key in values and values[key].value is not None
    ]
    paragraphs = [
        f"hazardmap: {answer.codes[0].title}",
        f"{wording.site_name(answer.site)} ({wording.coordinates(answer.site, lang)})",
        "; ".join(
            f"{wording.short_name(named[key], lang)} = {wording.value_text(named[key], values[key], lang)}"
            for key in facts
        ),
        f"{named[key].label.say(lang)}: {named[key].symbol}. {Text('Basis', 'Base').say(lang)}: "
        f"{BASIS_NAMES[ordinate.basis].say(lang)}",
        Text(f"Units: period in s, acceleration in {units}", f"Unidades: período en s, aceleración en {units}").say(
            lang
        ),
        program.advice.say(lang),
        *(f"! {warning.message.say(lang)}" for warning in answer.warnings),
    ]
    # Plain ASCII on lines that are never blank: ETABS stops reading at a blank line.
    plain = [
        unicodedata.normalize("NFKD", one_line(text).translate(_SPELT)).encode("ascii", "ignore").decode()
        for text in paragraphs
    ]
    comments = [f"{program.comment} {line}" for text in plain for line in textwrap.wrap(text, 110)]
    if name == "sap2000":
        count = len(comments) + 1
        comments.insert(0, f"{program.comment} Header lines to skip: {count}")
    lines = (
        [*program.body(pairs), f"{program.comment} {'. '.join(text.rstrip('.') for text in plain[3:])}"]
        if program.comments_last
        else [*comments, *program.body(pairs)]
    )
    return (program.newline.join(lines) + program.newline).encode("ascii")
