"""Takes a column's heading apart into its words and its unit. Nothing in it is thrown away."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from hazardmap.reading.units import Units, is_unit, unit_key
from hazardmap.text import fold

LONGEST = 120  # characters; a longer cell is a sentence
# Words that join others and mean nothing alone.
LINKS = frozenset(["de", "del", "la", "el", "los", "las", "of", "the", "en", "in", "at"])
# Words that say how a value was obtained or what it belongs to, and leave it the same quantity.
QUALIFIERS = re.compile(
    r"(medid|estimad|calculad|adoptad|corregid|asumid|observad|acumulad|registrad|aproximad|geografic|medi)[oa]s?"
    r"|measured|estimated|calculated|adopted|corrected|uncorrected|assumed|observed|cumulative|approx|aprox|raw"
    r"|promedio|prom|average|avg|mean|valor|value|val|dato|campo|field|lab|laboratorio|situ|diseno|design|final|nro"
    r"|gps|gnss|wgs|84|posgar|sirgas|epsg|4326|decimal(es)?|dec|gms|dms|sexagesimal(es)?|geo|coord\w*|centro\w*"
    r"|masw|remi|spac|down|cross|hole|downhole|crosshole|refraccion|refraction|scpt|cptu?|spt|ensayo|test|astm"
    r"|opcional|optional|requerido|required|obligatorio|inferid[oa]|inferred|proxy|mapa|map|pendiente|slope|real"
    r"|sitio|site|punto|point|estratos?|capas?|layers?|stratum|muestra|sample|nombre|name|nom|i"
)
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]?")
_NUMBER_SIGN = re.compile(r"\bn\.? ?[°º]\.?|\b(?:nro|n[uú]m|no)\.|\bn[uú]m(?:ero|ber)?\b|#", re.IGNORECASE)
_WORD_ENDS = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[^\W\d])(?=\d)|(?<=\d)(?=[^\W\d])")
_TAIL_STARTS = re.compile(r"(?<=[\s_.,/:-])(?=\S)|(?=[%°])")


@dataclass(frozen=True)
class Heading:
    words: str  # folded, without the unit
    unit: str | None = None  # one of the quantity's own
    asides: tuple[str, ...] = ()  # what else stands where a unit would, such as in brackets


@lru_cache(maxsize=8192)
def words_of(heading: str) -> str:
    """A heading folded, with its words apart: `Vs30_medido` is `vs 30 medido`, and `N°` is `nro`."""
    return fold(_WORD_ENDS.sub(" ", _NUMBER_SIGN.sub(" nro ", heading).replace("%", " pct ")))


def _tails(text: str) -> Iterator[tuple[str, str]]:
    """Each way to cut a text into a start and a tail that may be a unit, the longest tail first."""
    for cut in _TAIL_STARTS.finditer(text):
        if text[: cut.start()].strip(" _"):
            yield text[: cut.start()], text[cut.start() :]


def _without_unit(text: str, units: Units) -> tuple[str, str | None]:
    for start, tail in _tails(text):
        if unit := units.named(tail):
            return start, unit
        if is_unit(tail) and " " in unit_key(tail):  # the "s" of "m/s" is no period
            break
    return text, None


@lru_cache(maxsize=8192)
def heading_readings(heading: str, units: Units | None) -> tuple[Heading, ...]:
    """The ways to read a heading as a quantity with these units. `N° de golpes` may end in a unit or in a name."""
    whole = Heading(words_of(heading))
    if len(heading) > LONGEST or not whole.words:
        return ()
    main, brackets = _BRACKETS.sub(" ", heading).strip(), [part.strip() for part in _BRACKETS.findall(heading)]
    if units is None:
        return (Heading(whole.words, asides=tuple(part for part in brackets if len(part) > 1 and is_unit(part))),)
    unit, asides = None, []
    for part in brackets:
        rest, own = ("", units.named(part)) if units.named(part) else _without_unit(part, units)
        if own is None or is_unit(rest) or rest.endswith("/"):
            asides += [part] if fold(part) or unit_key(part) else []
        else:
            unit = unit or own
            asides += [rest] if fold(rest) else []
    readings = []
    start, trailing = _without_unit(main, units)
    # The tail of "furlong/s" is not a unit by itself, but that of "Golpes/30 cm" is.
    if trailing and not (start.endswith("/") and " " in start):
        readings.append(Heading(words_of(" ".join([start, *asides])), unit or trailing, tuple(asides)))
    words = words_of(" ".join([main, *asides]))
    if tail := re.search(r"(?<=\S)(?:\s(?:en|in)\s+(\w+)|[\s_]([^\s_]+/[^\s_]+))$", main):
        asides.append(tail[1] or tail[2])
    elif not unit and (middle := re.search(r"(?<=\S)[\s_]([^\s_]+/[^\s_]+)[\s_]", main)):
        unit = units.named(middle[1])
        asides += [] if unit else [middle[1]]
    readings.append(Heading(words, unit, tuple(asides)))
    return tuple(replace(each, asides=_without_acronyms(each.asides, heading)) for each in readings)


def _without_acronyms(asides: tuple[str, ...], heading: str) -> tuple[str, ...]:
    """The USGS of "Vs30 (USGS)" is a source, not a unit. In a heading that is all capitals, nothing tells."""
    return tuple(
        aside for aside in asides if heading.isupper() or is_unit(aside) or not re.fullmatch("[A-Z]{3,}", aside)
    )


def may_be_unit(aside: str) -> bool:
    """Whether something in brackets is written like a unit, rather than like a remark or a name."""
    if is_unit(aside) or re.fullmatch(r"[^/]{1,12}/[^/]{1,12}", aside):
        return True
    words = words_of(aside).split()
    return len(words) == 1 and words[0].isalpha() and len(words[0]) > 1 and not QUALIFIERS.fullmatch(words[0])
