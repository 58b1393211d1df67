"""Which of a file's columns or bands a layer takes: by measure, period and return period."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from hazardmap.ingest.importers.job import CodeFacts, Job
from hazardmap.reading.cells import heading
from hazardmap.text import fold, listed

USUAL_RETURN_PERIOD = 475
_NUMBER = r"([0-9]{1,9}(?:[.,][0-9]{0,20})?(?:e-?[0-9]{1,2})?|\.[0-9]{1,20})"
_MEASURE = rf"(?:(pga)|sa ?[(_]? ?{_NUMBER} ?s?\)?|t ?[=_]? ?{_NUMBER} ?s?|{_NUMBER} ?s?)"
_NAMES = {
    "vs30": ("vs30", "vs 30", "vs"),
    "dem": ("elevation", "elevacion", "altitud", "cota", "z"),
    "pga": ("pga", "s0", "pga 475"),
}


@dataclass(frozen=True)
class SourceBand:
    """A column or band. `period` is 0 for PGA; it and `years` are None when the file does not say."""

    name: str
    period: float | None = None
    years: float | None = None
    foreign: bool = False  # known to hold another measure, such as PGV


def _float(text: str) -> float:
    return float(text.replace(",", "."))


def return_period(probability: float, years: float) -> float | None:
    return -years / math.log1p(-probability) if 0 < probability < 1 and years > 0 else None


def period_of(name: str) -> float | None:
    """The period that `PGA`, `SA(0.2)`, `T=0.2` or `0.2 s` names."""
    match = re.fullmatch(_MEASURE, name.strip().lower())
    return None if match is None else 0.0 if match[1] else _float(next(filter(None, match.groups())))


def source_band(name: str, investigation_years: float | None = None) -> SourceBand:
    """OpenQuake writes `SA(0.2)-0.02` in maps and `0.02~SA(0.2)` in uniform hazard spectra."""
    text = name.strip().lower()
    if match := re.fullmatch(rf"(?P<measure>[a-z].*?)-{_NUMBER}", text) or re.fullmatch(
        rf"{_NUMBER}~(?P<measure>.+)", text
    ):
        probability = _float(match[2] if match.start("measure") == 0 else match[1])
        period = period_of(match["measure"])
        if probability >= 1:
            return SourceBand(name, period, probability, period is None)
        return SourceBand(name, period, return_period(probability, investigation_years or 0), period is None)
    return SourceBand(name, period_of(name))


def _fits(years: float | None, wanted: float) -> bool:
    return years is not None and abs(years / wanted - 1) < 0.03


def _offered(source_bands: Sequence[SourceBand]) -> str:
    return listed(each.name + (f" [{each.years:.0f}]" if each.years else "") for each in source_bands)


def choose_bands(job: Job, source_bands: Sequence[SourceBand]) -> tuple[dict[str, int], CodeFacts | None, float | None]:
    """The position of the offer for each band of the layer, the code that it serves, and its return period."""
    settings = job.settings
    positions = list(range(len(source_bands)))
    if not source_bands:
        raise job.refuse("it has coordinates but no values.", "tiene coordenadas pero ningún valor.")
    if settings.band or settings.column:
        positions = [
            at
            for at in positions
            if at + 1 == settings.band or fold(source_bands[at].name) == fold(settings.column or "?")
        ]
        if not positions:
            raise job.refuse(
                f"no such band or column. Valid: {_offered(source_bands)}.",
                f"no existe esa banda o columna. Válido: {_offered(source_bands)}.",
            )
    if job.kind in ("vs30", "dem"):
        return {"vs30": _single(job, source_bands, positions)}, None, None

    code = job.one_code() if settings.code or job.kind != "pga" else None
    stated = any(source_bands[at].years for at in positions)
    wanted = [settings.return_period] if settings.return_period else list(code.bands) if code else [USUAL_RETURN_PERIOD]
    if (
        code is None
        and stated
        and not settings.return_period
        and not any(_fits(source_bands[at].years, wanted[0]) for at in positions)
    ):
        wanted = [round(next(years for at in positions if (years := source_bands[at].years)))]
    bands: dict[str, int] = {}
    for years in wanted if stated else wanted[:1]:
        of_years = [at for at in positions if not stated or _fits(source_bands[at].years, years)]
        names = next((names for own, names in code.bands.items() if _fits(years, own)), None) if code else ["pga"]
        if of_years and names:
            chosen = (
                _spectrum(job, code, source_bands, of_years)
                if code and len(names) > 1
                else [_peak(job, source_bands, of_years)]
            )
            bands |= dict(zip(names, chosen, strict=True))
            _tell_return_period(job, years, known=stated or bool(settings.return_period), for_code=code is not None)
    if not bands:
        needs = listed(code.bands) if code else f"{wanted[0]:g}"
        has = listed(sorted({round(each.years) for each in source_bands if each.years})) if stated else f"{wanted[0]:g}"
        raise job.refuse(
            f"its return period is {has} years, but {code.id if code else '--return-period'} needs {needs}.",
            f"su período de retorno es {has} años, pero {code.id if code else '--return-period'} requiere {needs}.",
        )
    return bands, code, wanted[0] if code is None and (stated or settings.return_period) else None


def _tell_return_period(job: Job, years: float, *, known: bool, for_code: bool) -> None:
    if known:
        job.tell(f"Return period: {years:g} years", f"Período de retorno: {years:g} años")
    elif for_code:
        job.warn(
            f"The file does not state its return period. It is taken as {years:g} years; "
            "if it is another, remove the layer.",
            f"El archivo no indica su período de retorno. Se toma como {years:g} años; si es otro, quite la capa.",
        )
    else:
        job.tell(
            "Return period: not stated; record it with --return-period",
            "Período de retorno: no indicado; regístrelo con --return-period",
        )


def _single(job: Job, source_bands: Sequence[SourceBand], positions: Sequence[int]) -> int:
    named = [at for at in positions if heading(source_bands[at].name) in _NAMES.get(job.kind, ())]
    fitting = named or positions
    if len(fitting) != 1:
        raise job.refuse(
            f"say which values to use with --column or --band. Valid: {_offered(source_bands)}.",
            f"indique con --column o --band qué valores usar. Válido: {_offered(source_bands)}.",
        )
    return fitting[0]


def _peak(job: Job, source_bands: Sequence[SourceBand], positions: Sequence[int]) -> int:
    possible = [at for at in positions if not source_bands[at].period and not source_bands[at].foreign]
    if not possible:
        raise job.refuse(
            f"it holds no PGA, only {_offered(source_bands)}.", f"no contiene PGA, solo {_offered(source_bands)}."
        )
    return _single(job, source_bands, [at for at in possible if source_bands[at].period == 0] or possible)


def _spectrum(job: Job, code: CodeFacts, source_bands: Sequence[SourceBand], positions: Sequence[int]) -> list[int]:
    by_period = {round(period, 4): at for at in positions if (period := source_bands[at].period) is not None}
    periods = listed(f"{period:g}" for period in code.periods)
    # Columns numbered 1 to 14 are ordinates in order, not periods.
    if not by_period or sorted(by_period) == list(range(1, len(positions) + 1)):
        if len(positions) != len(code.periods):
            raise job.refuse(
                f"it has {len(positions)} values a point, but {code.id} needs {len(code.periods)}, for the periods "
                f"{periods} s.",
                f"tiene {len(positions)} valores por punto, pero {code.id} requiere {len(code.periods)}, para los "
                f"períodos {periods} s.",
            )
        job.warn(
            f"The file names no periods. Its values are taken in order for {periods} s.",
            f"El archivo no nombra períodos. Sus valores se toman en orden para {periods} s.",
        )
        return list(positions)
    if missing := listed(f"{period:g}" for period in code.periods if period not in by_period):
        raise job.refuse(
            f"it lacks the periods {missing} s, which {code.id} needs.",
            f"le faltan los períodos {missing} s, que {code.id} requiere.",
        )
    job.tell(f"Periods: {periods} s", f"Períodos: {periods} s")
    return [by_period[period] for period in code.periods]
