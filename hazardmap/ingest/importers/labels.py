"""What a hazard file's name, first lines and headings say about its numbers."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from hazardmap.ingest.importers.job import Job
from hazardmap.text import fold, quoted

_NUMBER = r"([0-9]{1,9}(?:[.,][0-9]{0,20})?(?:e-?[0-9]{1,2})?|\.[0-9]{1,20})"
_MEASURE = rf"(?:(pga)|sa ?[(_]? ?(?:t ?= ?)?{_NUMBER} ?s?\)?|t ?[=_]? ?{_NUMBER} ?s?|{_NUMBER} ?s?)"
_OTHER_MEASURES = re.compile(r"\b(pgv|pgd|mmi|cav|arias|avgsa|vp|slope|pendiente)\b")
_SPREAD = re.compile(r"\b(std|stdv|stdev|stddev|sigma|desviacion|desvio|standard deviation)\b")
_YEARS = r"(?:y|yrs?|years?|a[nñ]os)"
_CHANCE_IN_YEARS = re.compile(
    rf"(?<![0-9.])([0-9]{{1,2}})(?:[ _]?(?:%|pct?|percent|p)[ _-]?(?:(?:in|en)[ _-]?)?|[ _-]?(?:in|en)[ _-]?)"
    rf"(50|100)(?![0-9])[ _]?{_YEARS}?"
)
_RETURN_PERIOD = re.compile(
    rf"(?:(?<![a-z])(?:tr|rp|retorno|return[ _]period)(?: de| of)?[ _=:-]{{0,3}}([0-9]{{2,5}})(?![0-9])(?: ?{_YEARS})?)"
    rf"|(?<![0-9.,])((?!50[^0-9])[0-9]{{2,5}})[ _]?{_YEARS}(?![a-z])"
)
# These numbers are return periods wherever they stand, unless as the number of one of OpenQuake's calculations.
_USUAL_PERIOD = re.compile(r"(?<![0-9.,])(475|975|2475|4975)(?![0-9]|[.,][0-9])")
_OPENQUAKE_NAME = re.compile(r"(?:hazard|quantile)_(?:map|uhs|curve)")


@dataclass(frozen=True)
class SourceBand:
    """A column or band. `period` is 0 for PGA; it and `years` are None when the file does not say."""

    name: str
    period: float | None = None
    years: float | None = None
    foreign: bool = False  # known to hold another measure, such as PGV or a standard deviation
    unit: str | None = None  # that a raster's tags or the file's format give


def _float(text: str) -> float:
    return float(text.replace(",", "."))


def return_period(probability: float, years: float) -> float | None:
    """The return period of a probability of exceedance in some years."""
    return -years / math.log1p(-probability) if 0 < probability < 1 and years > 0 else None


def same_return_period(years: float | None, wanted: float) -> bool:
    return years is not None and abs(years / wanted - 1) < 0.03


def period_of(name: str) -> float | None:
    """The period that `PGA`, `SA(0.2)`, `T=0.2` or `0.2 s` names."""
    match = re.fullmatch(_MEASURE, name.strip().lower())
    if match is None:
        return None
    return 0.0 if match[1] else _float(next(filter(None, match.groups())))


def _take_return_period(text: str, *, bare_numbers: bool = True) -> tuple[float | None, str]:
    """The one return period that a text states, as `475y`, `Tr=475` or `10% in 50`; and the text without it."""
    found = {return_period(int(chance) / 100, int(years)) for chance, years in _CHANCE_IN_YEARS.findall(text)}
    text = _CHANCE_IN_YEARS.sub(" ", text)
    for pattern in (_RETURN_PERIOD, _USUAL_PERIOD) if bare_numbers else (_RETURN_PERIOD,):
        found |= {float(next(filter(None, match.groups()))) for match in pattern.finditer(text)}
        text = pattern.sub(" ", text)
    periods = {round(years) for years in found if years}
    return (periods.pop() if len(periods) == 1 else None), text


def source_band(name: str, investigation_years: float | None = None, unit: str | None = None) -> SourceBand:
    """What a heading says. OpenQuake writes `SA(0.2)-0.02` in maps and `0.02~SA(0.2)` in uniform hazard spectra."""
    # A unit in brackets is read by the converter, from the whole name.
    text = re.sub(r"[(\[](?!t ?=)[a-z%][^()\[\]]{0,12}[)\]]$", "", name.strip().lower()[:200]).strip()
    foreign = bool(_OTHER_MEASURES.search(fold(name)) or _SPREAD.search(fold(name)))
    in_map = re.fullmatch(rf"(?P<measure>[a-z].*?)-{_NUMBER}", text)
    if match := in_map or re.fullmatch(rf"{_NUMBER}~(?P<measure>.+)", text):
        chance, period = _float(match[2] if in_map else match[1]), period_of(match["measure"])
        years = chance if chance >= 1 else return_period(chance, investigation_years or 0)
        return SourceBand(name, period, years, period is None, unit)
    years = _take_return_period(name.lower()[:200])[0]
    rest = re.sub(r"\( *\)", "", _take_return_period(text)[1]).strip(" _,-")
    period = period_of(re.sub(r"[ _](g|gal|%g|c?m/s[2²])$", "", rest))
    # "Sa corto" or "S1" is some spectral ordinate, whatever its period.
    foreign |= period is None and bool(re.match(r"(sa|ss|s1)\b", fold(rest)))
    return SourceBand(name, period, years, foreign, unit)


def stated_return_period(names: Sequence[str], first_lines: str) -> tuple[float, str] | None:
    """The return period that a file's first lines or one of its names state, and the words that state it."""
    title = re.sub(r"generated_by=.*", "", first_lines.lower())
    if years := _take_return_period(title, bare_numbers=False)[0]:
        return years, first_lines
    for name in names:
        text = name.lower().rsplit(".", 1)[0]
        if _OPENQUAKE_NAME.search(text):
            match = re.search(r"-([0-9]{1,6})y(?![a-z])", text)
            years = int(match[1]) if match else None
        else:
            years = _take_return_period(text)[0]
        if years:
            return years, name
    return None


def check_statistic(job: Job, first_lines: str, *, one_column: bool) -> None:
    """Refuse a map of standard deviations, and record that one of a quantile or a single branch is no mean."""
    tagged = re.search(r"kind ?= ?['\"]*([\w.-]{1,40})|^\W*(mean|std|quantile-[0-9.]+|rlz-[0-9]+)\b", first_lines)
    kind = (tagged[1] or tagged[2]).lower() if tagged else ""
    name = job.path.name.lower()
    from_openquake = bool(_OPENQUAKE_NAME.search(name))
    by_name = _SPREAD.search(fold(name)) and (from_openquake or (one_column and not kind))
    if kind == "std" or by_name:
        where = ("first line", "primera línea") if kind == "std" else ("name", "nombre")
        raise job.refuse(
            f"its {where[0]} says that it is a standard deviation (std), which is no map of values. Use the mean.",
            f"su {where[1]} dice que es una desviación estándar (std), no un mapa de valores. Use el de la media.",
        )
    other = re.search(r"quantile[a-z_]*-0?\.[0-9]+|rlz-[0-9]+", kind or name)
    if other:
        label = quoted(other[0])
        job.assume(
            f"The file is the hazard model's {label}, not its mean; it is used as if it were the mean.",
            f"El archivo es {label} del modelo de amenaza, no su media; se usa como si fuera la media.",
        )
