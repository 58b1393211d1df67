"""What a reader looks for in a table, and how well one column fits it."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache
from typing import Any

from hazardmap.numerals import readings
from hazardmap.reading.headings import LINKS, QUALIFIERS, Heading, heading_readings, may_be_unit, words_of
from hazardmap.reading.units import ANGLE, Units, is_unit, tells_quantity
from hazardmap.text import Text

MOST_OTHER_WORDS = 3  # beside a name; a heading with more is about something else
_NUMBER_AND_UNIT = re.compile(r"\s*([-+−]?[\d.,' ]*\d)\s*([^\d\s.,].{0,15}?)\s*")
_LOG_NAME = re.compile(r"\d+|[a-z]|linea|line|sondeo|perfil|pozo|borehole|bh|log|profile|tendido")


@dataclass(frozen=True, eq=False)
class Role:
    """One thing that a column may hold.

    Names are folded words, or regular expressions over them, with digits apart from letters: `vs 30`.
    """

    name: str
    label: Text
    names: Sequence[str]  # count wherever they stand in a heading: "Latitud GPS"
    weak: Sequence[str] = ()  # could mean something else, so they count only alone or with qualifiers: "H", "N"
    best: Sequence[str] = ()  # beat the other names: N60 before N
    against: Sequence[str] = ()  # rule a heading out: "Velocidad (Vp)" is no Vs
    qualifiers: Sequence[str] = ()  # leave the meaning as it is, and are no unit: the "S" of "Latitud (S)"
    resembles: Sequence[str] = ()  # are not read as this role, but are worth a warning when left unused
    units: Units | None = None
    bounds: tuple[float, float] | None = None  # the plausible numbers, in the default unit
    accepts: Callable[[Any], bool] | None = None  # cells that are plausible other than by `bounds`
    option: str | None = None  # the flag that chooses this role's column
    repeats: bool = False  # whether "Vs 2" is as good as "Vs", since a file may hold several logs

    def quantities(self, cell: Any, unit: str | None) -> list[float]:
        """The numbers that a cell may mean, in the default unit. A unit in the cell beats the column's."""
        numbers = readings(cell)
        if self.units is None:
            return numbers
        if not numbers and isinstance(cell, str) and (match := _NUMBER_AND_UNIT.fullmatch(cell[:60])):
            unit = self.units.named(match[2])
            numbers = readings(match[1]) if unit else []
        return [number * self.units.factors[unit or self.units.default] for number in numbers]

    def number(self, cell: Any, unit: str | None) -> float | None:
        """The first reading of a cell that is plausible, in the default unit."""
        low, high = self.bounds or (-math.inf, math.inf)
        return next((number for number in self.quantities(cell, unit) if low <= number <= high), None)

    def is_plausible(self, cell: Any, unit: str | None) -> bool:
        if self.bounds and self.number(cell, unit) is not None:
            return True
        return self.accepts(cell) if self.accepts else self.bounds is None


class Fit(IntEnum):
    """How well a heading's words name a role."""

    WEAK_QUALIFIED = 1  # "H estrato"
    WEAK = 2  # "H"
    AMONG_OTHER_WORDS = 3  # "Latitud de la escuela"
    QUALIFIED = 4  # "Latitud GPS"
    EXACT = 5  # "Latitud"
    BEST = 6


@dataclass(frozen=True)
class NameMatch:
    fit: Fit
    length: int  # of the name, in words
    start: int  # where the name stands in the heading
    other_words: tuple[str, ...]
    unit: str | None = None
    bad_unit: str | None = None  # as written, when it is none of the role's

    @property
    def is_sure(self) -> bool:
        """Whether the heading means the role whatever stands below it."""
        return self.fit >= Fit.QUALIFIED


@lru_cache(maxsize=1024)
def _pattern(names: tuple[str, ...]) -> re.Pattern[str]:
    # Plain names are cut into words as headings are. The longest is tried first.
    spelt = [words_of(name) if name.replace(" ", "").isalnum() else name for name in names]
    return re.compile(rf"\b(?:{'|'.join(sorted(spelt, key=len, reverse=True))})\b" if names else r"(?!)")


def mentions(words: str, names: Sequence[str]) -> bool:
    """Whether folded words hold one of some names."""
    return bool(_pattern(tuple(names)).search(words))


def _name_in(role: Role, words: str) -> NameMatch | None:
    matches = []
    own = (*role.best, *role.names, *role.weak, *role.qualifiers)
    for names, alone, qualified in (
        (role.best, Fit.BEST, Fit.BEST),
        (role.names, Fit.EXACT, Fit.QUALIFIED),
        (role.weak, Fit.WEAK, Fit.WEAK_QUALIFIED),
    ):
        if not (found := _pattern(tuple(names)).search(words)):
            continue
        rest = f"{words[: found.start()]} {words[found.end() :]}"
        others = [word for word in rest.split() if word not in LINKS]
        meaningful = [word for word in others if not (role.repeats and _LOG_NAME.fullmatch(word))]
        unknown = [
            word
            for word in _pattern(own).sub(" ", rest).split()
            if word in meaningful and not QUALIFIERS.fullmatch(word)
        ]
        if unknown and (alone == Fit.WEAK or len(unknown) > MOST_OTHER_WORDS):
            continue
        fit = qualified if meaningful else alone
        fit = Fit.AMONG_OTHER_WORDS if unknown else fit
        matches.append(NameMatch(fit, len(found[0].split()), found.start(), tuple(others)))
    return max(matches, key=lambda match: match.fit, default=None)


def _bad_unit(role: Role, heading: Heading, other_words: Sequence[str]) -> str | None:
    """What a heading has in a unit's place, when that is no unit of the role."""
    if heading.unit:
        return None
    own = (*role.best, *role.names, *role.weak, *role.qualifiers)
    for aside in heading.asides:
        # Angles have no units but those that we know, so any other word beside one is a remark.
        if (is_unit(aside) if role.units is ANGLE else may_be_unit(aside)) and _pattern(own).sub(
            "", words_of(aside)
        ).strip():
            return aside
    tail = re.sub(r" (?=[23]\b)", "", _pattern(own).sub("", " ".join(other_words)).strip())
    written = (each for each in (tail, tail.rpartition(" ")[2]) if len(each) > 1 or tail == "m")
    return next(filter(is_unit, written), None) if role.units else None


def _unit_among(role: Role, words: Sequence[str]) -> str | None:
    """A unit that stands in the middle of a heading: "Vs ft/s línea 1". A lone letter is too likely something else."""
    for length in (3, 2, 1):
        for start in range(len(words) - length + 1):
            written = re.sub(r" (?=[23]\b)", "", " ".join(words[start : start + length]))
            if role.units and len(written) > 1 and (unit := role.units.named(written)):
                return unit
    return None


def unit_in(role: Role, heading: str) -> tuple[str | None, str | None]:
    """For a column that the user chose: its unit, and what stands in a unit's place and is surely none of these."""
    if match := match_name(role, heading):
        return match.unit, match.bad_unit
    first = next(iter(heading_readings(heading, role.units)), None) if role.units else None
    if first is None or first.unit:
        return first.unit if first else None, None
    return None, _bad_unit(role, replace(first, asides=tuple(a for a in first.asides if is_unit(a) or "/" in a)), ())


@lru_cache(maxsize=65536)
def match_name(role: Role, heading: str) -> NameMatch | None:
    """How a heading names a role, if it does."""
    if not mentions(words_of(heading), (*role.best, *role.names, *role.weak)):
        return None
    matches = []
    for reading in heading_readings(heading, role.units):
        if mentions(reading.words, role.against):
            return None
        if match := _name_in(role, reading.words):
            if not reading.unit and not any("/" in aside for aside in reading.asides):
                reading = replace(reading, unit=_unit_among(role, match.other_words))
            matches.append(replace(match, unit=reading.unit, bad_unit=_bad_unit(role, reading, match.other_words)))
        elif aside := _bad_unit(role, reading, reading.words.split()[-1:]):
            # "H (varas)" is still a thickness, to be refused by its unit; "H (%)" is something else.
            match = _name_in(role, reading.words.replace(words_of(aside), " ").strip())
            matches += [replace(match, bad_unit=aside)] if match and not tells_quantity(aside) else []
    best = max(matches, key=lambda match: (match.unit is not None, match.fit), default=None)
    if best and best.bad_unit:
        without = _name_in(role, words_of(heading).replace(words_of(best.bad_unit), " ").strip())
        return replace(best, fit=max(best.fit, without.fit) if without else best.fit)
    return best
