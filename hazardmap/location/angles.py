"""Angles as people write them: decimal degrees, or degrees, minutes and seconds with a sign or a letter."""

from __future__ import annotations

import re
from dataclasses import dataclass

from hazardmap.errors import InputError
from hazardmap.text import Text, quoted

_SYMBOLS = str.maketrans(
    dict.fromkeys("−–—‐‑", "-") | dict.fromkeys("º˚", "°") | dict.fromkeys("′’‘´`", "'") | dict.fromkeys("″“”", '"')
)
_WORDS = {
    "NORTE": "N",
    "NORTH": "N",
    "SUR": "S",
    "SOUTH": "S",
    "OESTE": "W",
    "WEST": "W",
    "O": "W",
    "ESTE": "E",
    "EAST": "E",
}
_AXES = {"N": "lat", "S": "lat", "E": "lon", "W": "lon"}
_NUMBER = r"[0-9]+(?:[.,][0-9]+)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW])? ?(?P<sign>[-+])? ?(?P<degrees>{_NUMBER}|\.[0-9]+|[0-9]+\.)"
    rf"(?:(?: ?[°:] ?| )(?P<minutes>{_NUMBER})(?:(?: "
    rf"?[':] ?| )(?P<seconds>{_NUMBER}) ?\"?| ?')?| ?°)? ?(?P<after>[NSEW])?"
)


@dataclass(frozen=True)
class Angle:
    degrees: float
    axis: str | None  # "lat" or "lon", when a letter says so


def tidy(text: str) -> str:
    """One spelling for each symbol and hemisphere, in upper case."""
    text = " ".join(text.translate(_SYMBOLS).replace("''", '"').upper().split())
    return re.sub(r"[A-Z]+", lambda word: _WORDS.get(word[0], word[0]), text)


def read_angle(text: str) -> Angle | None:
    """The angle in a text that `tidy` returned; None unless the whole text is one angle."""
    match = _ANGLE.fullmatch(text)
    if match is None or (match["before"] and match["after"]):
        return None
    parts = [match[name] for name in ("degrees", "minutes", "seconds") if match[name]]
    if not all(part.isdigit() for part in parts[:-1]):
        return None
    numbers = [float(part.replace(",", ".")) for part in parts]
    letter = match["before"] or match["after"]
    marked = letter or "°" in text or ":" in text
    if any(number >= 60 for number in numbers[1:]):
        if marked:
            raise InputError(
                Text(
                    f"Minutes and seconds must be under 60 in {quoted(text)}.",
                    f"Los minutos y segundos deben ser menores que 60 en {quoted(text)}.",
                )
            )
        return None
    if match["sign"] == "-" and letter in ("N", "E"):
        raise InputError(
            Text(
                f"The minus sign contradicts the letter in {quoted(text)}.",
                f"El signo menos contradice la letra en {quoted(text)}.",
            )
        )
    degrees = sum(number / 60**place for place, number in enumerate(numbers))
    negative = match["sign"] == "-" or letter in ("S", "W")
    return Angle(-degrees if negative else degrees, _AXES.get(letter))


def _style(text: str) -> tuple[int, bool, bool, bool]:
    """How an angle is written: its count of numbers, a letter first, a letter last, and a decimal comma."""
    return len(re.findall(_NUMBER, text)), text[0].isalpha(), text[-1].isalpha(), "," in text


def read_pairs(text: str) -> list[tuple[Angle, Angle]]:
    """The ways to cut a tidy text into two angles.

    People write both angles alike, so only the cuts whose halves are most alike are returned.
    """
    cuts = [match.span() for match in re.finditer(r" ?[;/] ?| ?, ?| |(?<=[NSEW°'\"])|(?=[-NSEW])", text)]
    if ";" in text:
        cuts = [cut for cut in cuts if ";" in text[cut[0] : cut[1]]]
    scored: dict[tuple[Angle, Angle], int] = {}
    refusal = None
    for start, end in cuts:
        left, right = text[:start].strip(), text[end:].strip()
        if not (_ANGLE.fullmatch(left) and _ANGLE.fullmatch(right)):
            continue
        try:
            first, second = read_angle(left), read_angle(right)
        except InputError as error:
            refusal = (error, _style(left) == _style(right))
            if refusal[1]:
                raise
            continue
        # A bare comma between digits is a decimal mark when spaces could have separated the two.
        inside_number = text[start:end] == "," and text[start - 1].isdigit() and text[end].isdigit()
        if first and second and not (inside_number and " " in text and "." not in text):
            alike = [one == other for one, other in zip(_style(left), _style(right), strict=True)]
            if alike[0] or (first.axis and second.axis) or ("°" in left and "°" in right):
                scored[first, second] = sum(alike)
    if refusal and not scored:
        raise refusal[0]
    return [pair for pair, score in scored.items() if score == max(scored.values())]
