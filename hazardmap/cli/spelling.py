"""Spells out the symbols that the output's code page lacks, as when Windows redirects it to a file in cp1252.

Python would print a `?` for each, and `?` is our mark for an uncertain value.
"""

from __future__ import annotations

import codecs
import io
import re
import unicodedata

_HANDLER = "hazardmap-spell"
_SYMBOLS = {
    **{"≥": ">=", "≤": "<=", "≈": "~", "≠": "!=", "±": "+/-", "√": "sqrt", "×": "x", "·": "*", "∞": "inf"},
    **{"−": "-", "–": "-", "—": "-", "→": "->", "…": "...", "°": "deg", "²": "^2", "∑": "sum"},
    **{"′": "'", "″": '"', "“": '"', "”": '"', "‘": "'", "’": "'", "«": '"', "»": '"', "¿": "", "¡": ""},
}
_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)$")


def _spelt(character: str, following: str) -> str:
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    if greek := _GREEK.match(unicodedata.name(character, "")):
        name = greek[2].lower() if greek[1] == "SMALL" else greek[2].capitalize()
        return f"{name}_" if following.isalnum() else name
    without_accents = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return without_accents or f"<U+{ord(character):04X}>"


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text, start = error.object, error.start
    return _spelt(text[start], text[start + 1 : start + 2]), start + 1


def spell_missing_symbols(stream: object) -> None:
    """Makes a text stream write `gamma_r` where it cannot write `γr`."""
    codecs.register_error(_HANDLER, _spell)
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(errors=_HANDLER)
