"""The standard penetration test as laboratories write it: N, refusals, and the counts for each 15 cm."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hazardmap.numerals import readings
from hazardmap.reading.cells import is_blank, text_of
from hazardmap.reading.headings import words_of

REFUSAL_BLOWS = 50
MOST_BLOWS = 500
TEST_CM = 30
INCH_CM = 2.5  # so that 12 inches are the whole test
_REFUSAL = re.compile(
    r"r|r ?\(.*|rch|rech\.?|rechazo\b.*|refusal\b.*|ref\.?|rebote|[>≥+] ?=? ?(?:[5-9]\d|\d{3})|(?:[5-9]\d|"
    r"\d{3}) ?(?:\+|r|"
    r"\(r\))"
)
_SANK = re.compile(r"wo[hr]|w/[hr]|pm|pp|ph|peso (?:propio|(?:del? )?(?:martillo|barras?))")
_PENETRATION = re.compile(r"(\d{1,3}) ?(?:/|en|for|in) ?(\d{1,3}(?:[.,]\d+)?) ?(cm|mm|in|pulg|\"|''|″)?\.?")
_CM_PER = {"cm": 1.0, "mm": 0.1}
_COUNT_WORDS = re.compile(
    r"\b(?:n|nro|spt|golpes?|blows?|counts?|de|del|a|to|cada|por|per|c|cm|mm|in|inch|pulg|tramo|incremento|increment"
    r"|penetracion|ensayo|er[oa]?|d[oa]|r[oa]|o|st|nd|rd|th)\b"
)
_ORDINALS = {"primer[oa]?s?|first": "1", "segund[oa]s?|second": "2", "tercer[oa]?s?|third": "3"}


@dataclass(frozen=True)
class Blows:
    n: float
    is_refusal: bool = False


_REFUSED = Blows(REFUSAL_BLOWS, is_refusal=True)


def read_blows(cell: Any, *, in_inches: bool = False) -> Blows | None:
    """N from a cell such as `12`, `R`, `50/8 cm` or `4-5-7`; None if it is none of these."""
    if numbers := readings(cell):
        return Blows(numbers[0]) if 0 <= numbers[0] <= MOST_BLOWS else None
    text = text_of(cell).lower()[:60]
    if _REFUSAL.fullmatch(text):
        return _REFUSED
    if _SANK.fullmatch(text):
        return Blows(0)
    if (match := _PENETRATION.fullmatch(text)) and (blows := int(match[1])) <= MOST_BLOWS:
        length = readings(match[2])[0]
        metric = "mm" if length > 60 else "cm"
        unit = match[3] or ("in" if in_inches else metric)
        cm = length * _CM_PER.get(unit, INCH_CM)
        if cm >= TEST_CM:
            return Blows(blows * TEST_CM / cm)
        # A test that stopped short is a refusal only if its rate would have got there.
        return _REFUSED if blows * TEST_CM >= REFUSAL_BLOWS * cm else Blows(blows)
    if re.fullmatch(r"50 ?/ ?\d*\D*", text):
        return _REFUSED
    counts = re.split(r" ?[-–+;,] ?| ", text)
    counts = counts if len(counts) > 1 else text.split("/")
    if len(counts) in (3, 4) or (len(counts) == 2 and read_blows(counts[1]) == _REFUSED):
        return from_counts(counts, in_inches=in_inches)
    return None


def from_counts(cells: Sequence[Any], *, in_inches: bool = False) -> Blows | None:
    """N from the counts for each 15 cm: the second plus the third, since the first only seats the sampler."""
    counts: list[float] = []
    for cell in cells[:3]:
        count = None if is_blank(cell) else read_blows(cell, in_inches=in_inches)
        if count and count.is_refusal:
            return _REFUSED
        if count is None:
            return _REFUSED if is_blank(cell) and counts and counts[-1] >= REFUSAL_BLOWS else None
        counts.append(count.n)
    return Blows(counts[1] + counts[2]) if len(counts) == 3 else None


def _numbers_in(heading: str) -> tuple[int, ...] | None:
    """The numbers of a heading that has only the words of a count."""
    words = words_of(heading)
    for pattern, digit in _ORDINALS.items():
        words = re.sub(rf"\b(?:{pattern})\b", digit, words)
    rest = _COUNT_WORDS.sub(" ", words).split()
    return tuple(map(int, rest)) if all(word.isascii() and word.isdigit() for word in rest) else None


def _are_counts(headings: Sequence[str]) -> bool:
    numbers = [_numbers_in(heading) for heading in headings]
    if numbers == [(1,), (2,), (3,)]:
        return not re.fullmatch(r"spt (nro )?1", words_of(headings[0]))  # that is a borehole's name
    for step in (15, 150, 6):
        ends = [step * count for count in (1, 2, 3)]
        for spelling in ([(end,) for end in ends], [(end - step, end) for end in ends], [(1,), (2,), (3,)]):
            # The group above them may say "cada 15 cm" too.
            if numbers in (spelling, [(step, *each) for each in spelling], [(*each, step) for each in spelling]):
                return True
        if numbers == [(step,)] * 3:
            return True
    return False


def _share_a_heading(header: Sequence[str], start: int, rows: Sequence[Sequence[Any]]) -> bool:
    """Whether one merged heading such as "Golpes" stands over three columns of counts."""
    if any(header[start + 1 : start + 3]) or not re.search(r"golpes|blows|spt", words_of(header[start])):
        return False
    columns = ([row[at] for row in rows if not is_blank(row[at])] for at in range(start, start + 3))
    return all(cells and all(read_blows(cell) for cell in cells) for cells in columns)


def count_columns(header: Sequence[str], rows: Sequence[Sequence[Any]] = ()) -> list[tuple[int, ...]]:
    """The positions of each three columns in a row that hold the counts: `N1 N2 N3`, `0-15 15-30 30-45`."""
    found: list[tuple[int, ...]] = []
    for start in range(len(header) - 2):
        is_free = not (found and start in found[-1])
        if is_free and (_are_counts(header[start : start + 3]) or _share_a_heading(header, start, rows)):
            found.append((start, start + 1, start + 2))
    return found
