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
from hazardmap.exports.estimates import estimate_note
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
_ASCII_SPELLINGS = str.maketrans(
    {
        "γ": "gamma ",
        "μ": "mu",
        "ρ": "rho",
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
_DESCRIBING_KEYS = ("zone", "s0", "soil_class", "importance", "r", "mu", "overstrength", "tau")

Pairs = Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Program:
    """The text file that one analysis program reads."""

    comment: str | None  # what starts a comment line; None if the program documents none
    units: str
    advice: Text
    body: Callable[[Pairs], list[str]]
    newline: str = "\r\n"


def _columns(pairs: Pairs) -> list[str]:
    return [f"{period} {value}" for period, value in pairs]


def _with_last_repeated(pairs: Pairs) -> Pairs:
    """OpenSees 3.7 ignores -useLast beside -time and gives a longer mode no force, so the last value is repeated."""
    return [*pairs, (f"{HELD_TO_S:.4f}", pairs[-1][1])]


def _tcl(pairs: Pairs) -> list[str]:
    periods, values = (" ".join(column) for column in zip(*_with_last_repeated(pairs), strict=True))
    return [f"timeSeries Path 1 -time {{{periods}}} -values {{{values}}} -useLast"]


def _python(pairs: Pairs) -> list[str]:
    periods, values = (
        ", ".join(repr(float(number)) for number in column) for column in zip(*_with_last_repeated(pairs), strict=True)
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
_ROBOT = Text(
    "Robot's file holds only the pairs of period and acceleration, so keep these notes with it.",
    "El archivo de Robot solo lleva los pares de período y aceleración: guarde estas notas con él.",
)
PROGRAMS = {
    "etabs": Program("$", "g", _SCALE, _columns),
    "sap2000": Program("$", "g", _SCALE, _columns),
    "robot": Program(None, "m/s2", _ROBOT, _columns),
    "opensees": Program("#", "m/s2", _OPENSEES, _tcl, "\n"),
    "openseespy": Program("#", "m/s2", _OPENSEES, _python, "\n"),
}


def ordinate_key(spectrum: Spectrum, ordinate: str | None) -> str:
    """The key of the ordinate that the user named; `design` if they named none."""
    key = (ordinate or "design").replace("-", "_")
    if key not in spectrum.ordinates:
        valid = listed(spectrum.ordinates)
        raise InputError(
            Text(
                f"--ordinate cannot be {quoted(ordinate)}. Valid: {valid}.",
                f"--ordinate no puede ser {quoted(ordinate)}. Válido: {valid}.",
            )
        )
    return key


def _checked_units(name: str, units: str | None) -> str:
    units = (units or PROGRAMS[name].units).lower().replace("²", "2").replace("^", "")
    if units not in UNITS:
        raise InputError(
            Text(
                f"--units cannot be {quoted(units)}. Valid: {listed(UNITS)}.",
                f"--units no puede ser {quoted(units)}. Válido: {listed(UNITS)}.",
            )
        )
    return units


def program_notes(
    spectrum: Spectrum, name: str, ordinate: str | None = None, units: str | None = None
) -> tuple[str, list[Text]]:
    """The unit of a program's file, and what its user must know besides the answer's warnings.

    Most files carry these notes as comments. Robot's cannot, so whoever hands it over shows them.
    """
    key, units = ordinate_key(spectrum, ordinate), _checked_units(name, units)
    quantity = wording.quantities_of(wording.code_named(spectrum.answer.codes[0].id))[key]
    label, basis = quantity.label, BASIS_NAMES[spectrum.ordinates[key].basis]
    notes = [
        Text(f"{label.en}: {quantity.symbol}. Basis: {basis.en}", f"{label.es}: {quantity.symbol}. Base: {basis.es}"),
        estimate_note(spectrum.answer),
        Text(f"Units: period in s, acceleration in {units}", f"Unidades: período en s, aceleración en {units}"),
        PROGRAMS[name].advice,
    ]
    return units, [note for note in notes if note]


def program_text(spectrum: Spectrum, name: str, key: str, units: str | None, lang: str) -> bytes:
    """The file for the program `name`, with the ordinate `key` in `units`."""
    program, ordinate = PROGRAMS[name], spectrum.ordinates[key]
    units, notes = program_notes(spectrum, name, key, units)
    if ordinate.unit != "g":
        raise InputError(Text(f"{name} takes accelerations, not {key}.", f"{name} recibe aceleraciones, no {key}."))
    periods, first = np.unique(spectrum.periods, return_index=True)
    pairs = [
        (f"{period:.4f}", f"{value * UNITS[units]:.6f}")
        for period, value in zip(periods, ordinate.value[first], strict=True)
    ]
    comments = _comment_lines(spectrum, notes, lang) if program.comment else []
    if name == "sap2000":
        comments.insert(0, f"Header lines to skip: {len(comments) + 1}")
    lines = [*(f"{program.comment} {line}" for line in comments), *program.body(pairs)]
    return (program.newline.join(lines) + program.newline).encode("ascii")


def _comment_lines(spectrum: Spectrum, notes: Sequence[Text], lang: str) -> list[str]:
    """The site, the notes and the warnings, in ASCII. No line is blank, since ETABS stops reading at a blank one."""
    answer = spectrum.answer
    values, named = answer.codes[0].values, wording.quantities_of(wording.code_named(answer.codes[0].id))
    paragraphs = [
        f"hazardmap: {answer.codes[0].title}",
        f"{wording.site_name(answer.site)} ({wording.coordinates(answer.site, lang)})",
        "; ".join(
            f"{wording.short_name(named[key], lang)} = {wording.value_text(named[key], values[key], lang)}"
            for key in _DESCRIBING_KEYS
            if key in values and values[key].value is not None
        ),
        *(note.say(lang) for note in notes),
        *(f"! {warning.message.say(lang)}" for warning in answer.warnings),
    ]
    return [line for paragraph in paragraphs for line in textwrap.wrap(_in_ascii(paragraph), 110)]


def _in_ascii(words: str) -> str:
    spelt = one_line(words).translate(_ASCII_SPELLINGS)
    return unicodedata.normalize("NFKD", spelt).encode("ascii", "ignore").decode()
