"""Which of a file's columns or bands a layer takes: by measure, period and return period."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from hazardmap.ingest.importers.job import CodeFacts, Job
from hazardmap.ingest.importers.labels import SourceBand, check_statistic, same_return_period, stated_return_period
from hazardmap.ingest.importers.measures import MEASURES
from hazardmap.reading.columns import match_columns
from hazardmap.text import fold, listed, quoted

USUAL_RETURN_PERIOD = 475
USUAL_RETURN_PERIODS = (50, 72, 100, 225, 475, 975, 2475, 5000)


@dataclass
class ChosenBands:
    """The position in the file of each band of the layer, by the band's name."""

    needed: dict[str, int]  # a point that lacks one of these has no data
    extra: dict[str, int] = field(default_factory=dict)  # a general map's other return periods and periods
    code: CodeFacts | None = None
    years: float | None = None  # the return period of a general map

    @property
    def names(self) -> list[str]:
        return [*self.needed, *self.extra]

    @property
    def positions(self) -> list[int]:
        return [*self.needed.values(), *self.extra.values()]


def choose_bands(
    job: Job, bands: Sequence[SourceBand], first_lines: str = "", rows: Sequence[Sequence[Any]] = ()
) -> ChosenBands:
    """`first_lines` is what stands above a table's header, and `rows` are the first values under it."""
    if not bands:
        raise job.refuse("it has coordinates but no values.", "tiene coordenadas pero ningún valor.")
    chooser = _Chooser(job, bands, rows)
    check_statistic(job, first_lines, one_column=len(bands) == 1 and not chooser.by_user)
    if job.kind in ("vs30", "dem"):
        return ChosenBands({"vs30": chooser.single(chooser.positions)})
    chooser.take_return_period_from(stated_return_period(job.file_names, first_lines))
    return chooser.for_code(job.one_code()) if job.settings.code or job.kind != "pga" else chooser.general()


def _rounded(years: float) -> int:
    """474.6, which is 10 % in 50 years, is known as 475."""
    return next((usual for usual in USUAL_RETURN_PERIODS if abs(years / usual - 1) < 0.005), round(years))


class _Chooser:
    def __init__(self, job: Job, bands: Sequence[SourceBand], rows: Sequence[Sequence[Any]]) -> None:
        self.job, self.bands, self.rows = job, list(bands), rows
        settings = job.settings
        self.by_user = bool(settings.band or settings.column)
        self.stated_by: str | None = None  # the name or title that gives the return period
        self.positions = list(range(len(bands)))
        if self.by_user:
            named = [at for at in self.positions if fold(bands[at].name) == fold(settings.column or "?")]
            self.positions = [at for at in self.positions if at + 1 == settings.band or at in named]
        if not self.positions:
            raise job.refuse(
                f"no such band or column. Valid: {self._offered}.",
                f"no existe esa banda o columna. Válido: {self._offered}.",
            )

    @property
    def _offered(self) -> str:
        return listed(band.name + (f" [{band.years:.0f}]" if band.years else "") for band in self.bands)

    @property
    def _return_periods(self) -> list[int]:
        return list(dict.fromkeys(_rounded(years) for at in self.positions if (years := self.bands[at].years)))

    def take_return_period_from(self, stated: tuple[float, str] | None) -> None:
        """A file's name or title speaks for headings that are silent, and must not contradict the others."""
        if stated is None:
            return
        years, words = stated
        own = [band.years for band in self.bands if band.years]
        if not own:
            self.bands, self.stated_by = [replace(band, years=years) for band in self.bands], words
        elif not any(same_return_period(other, years) for other in own):
            has = listed(dict.fromkeys(map(_rounded, own)))
            raise self.job.refuse(
                f"{quoted(words)} says {years:g} years, but its columns say {has}. Correct the one that is wrong.",
                f"{quoted(words)} dice {years:g} años, pero sus columnas dicen {has}. Corrija lo que esté mal.",
            )

    def _of_years(self, years: float) -> list[int]:
        stated = self._return_periods
        return [at for at in self.positions if not stated or same_return_period(self.bands[at].years, years)]

    def _wrong_return_period(self, wanter: str, needs: str) -> Exception:
        has = listed(sorted(self._return_periods)) or f"{self.job.settings.return_period:g}"
        en = es = ""
        if self.stated_by:
            in_name = self.stated_by in self.job.file_names
            en = f" Its {'name' if in_name else 'title'} says {has}."
            es = f" Su {'nombre' if in_name else 'título'} dice {has}."
        return self.job.refuse(
            f"its return period is {has} years, but {wanter} needs {needs}.{en}",
            f"su período de retorno es {has} años, pero {wanter} requiere {needs}.{es}",
        )

    def _tell_return_period(self, years: float) -> None:
        origin = f" ({self.stated_by[:60]})" if self.stated_by else ""
        self.job.tell(f"Return period: {years:g} years{origin}", f"Período de retorno: {years:g} años{origin}")

    def general(self) -> ChosenBands:
        """PGA at one return period, with the file's other return periods and periods beside it."""
        asked, stated = self.job.settings.return_period, self._return_periods
        years = asked or (USUAL_RETURN_PERIOD if self._of_years(USUAL_RETURN_PERIOD) else stated[0])
        if not self._of_years(years):
            raise self._wrong_return_period("--return-period", f"{years:g}")
        peak = self._peak(self._of_years(years))
        if not (asked or stated):
            self.job.tell(
                "Return period: not stated; record it with --return-period",
                "Período de retorno: no indicado; regístrelo con --return-period",
            )
            return ChosenBands({"pga": peak})
        self._tell_return_period(years)
        extra: dict[str, int] = {}
        for at in self.positions:
            band = self.bands[at]
            is_peak = band.period == 0 or (band.period is None and self.bands[peak].period is None)
            if band.foreign or (stated and not band.years) or not (is_peak or band.period):
                continue
            own = years if same_return_period(band.years or years, years) else _rounded(band.years or years)
            if band.period:
                extra.setdefault(f"{own:g} SA({band.period:g})", at)
            elif own != years:
                extra.setdefault(f"{own:g}", at)
        if extra:
            kept = listed(extra, most=16)
            self.job.tell(f"Also kept, for `hazard`: {kept}", f"También se guarda, para `hazard`: {kept}")
        return ChosenBands({"pga": peak}, extra, years=years)

    def for_code(self, code: CodeFacts) -> ChosenBands:
        """The bands that a code reads, for each of its return periods that the file has."""
        asked, stated = self.job.settings.return_period, self._return_periods
        if asked and not self._of_years(asked):
            raise self._wrong_return_period("--return-period", f"{asked:g}")
        wanted = [years for years in code.bands if not asked or same_return_period(asked, years)]
        needed: dict[str, int] = {}
        for years in wanted if stated else wanted[:1]:
            if not (positions := self._of_years(years)):
                continue
            names = code.bands[years]
            chosen = self._spectrum(code, positions) if len(names) > 1 else [self._peak(positions)]
            needed |= dict(zip(names, chosen, strict=True))
            if stated or asked:
                self._tell_return_period(years)
            else:
                self.job.assume(
                    f"The file does not state its return period. It is taken as {years:g} years; "
                    "if it is another, remove the layer.",
                    f"El archivo no indica su período de retorno. Se toma como {years:g} años; "
                    "si es otro, quite la capa.",
                )
        if not needed:
            raise self._wrong_return_period(code.id, listed(code.bands))
        return ChosenBands(needed, code=code)

    def single(self, positions: Sequence[int]) -> int:
        """The one column that the binder takes for the measure; or the only one, unless it names something else."""
        if self.by_user and len(positions) == 1:
            return positions[0]
        job, usable = self.job, [at for at in positions if not self.bands[at].foreign]
        roles = [measure.role for kind, measure in MEASURES.items() if kind != "sn" or job.kind == "sn"]
        rows = [[row[at] for at in usable] for row in self.rows]
        binding = match_columns([self.bands[at].name for at in usable], roles, rows, file=job.path.name)
        role = MEASURES[job.kind].role
        if column := binding.get(role.name):
            rivals = [at for at, suspect in binding.suspects.items() if suspect is role and at != column.position]
            if role.name in binding.problems and (rivals or not rows) and len(usable) > 1:
                raise binding.problems[role.name]
            binding.suspects = dict.fromkeys(rivals, role)
            job.warnings += [warning.message for warning in binding.warnings()]
            return usable[column.position]
        # Any grid may call its values z.
        if len(usable) == 1 and (not binding.columns or fold(self.bands[usable[0]].name) == "z"):
            return usable[0]
        raise job.refuse(
            f"say which values to use with --column or --band. Valid: {self._offered}.",
            f"indique con --column o --band qué valores usar. Válido: {self._offered}.",
        )

    def _peak(self, positions: Sequence[int]) -> int:
        possible = [at for at in positions if not self.bands[at].period and not self.bands[at].foreign]
        if not possible:
            raise self.job.refuse(f"it holds no PGA, only {self._offered}.", f"no contiene PGA, solo {self._offered}.")
        named = [at for at in possible if self.bands[at].period == 0]
        return named[0] if len(named) == 1 else self.single(named or possible)

    def _spectrum(self, code: CodeFacts, positions: Sequence[int]) -> list[int]:
        by_period: dict[float, int] = {}
        for at in positions:
            period = self.bands[at].period
            if period is not None and by_period.setdefault(round(period, 4), at) != at:
                names = listed(self.bands[each].name for each in (by_period[round(period, 4)], at))
                raise self.job.refuse(
                    f"two columns are for the period {period:g} s: {names}. Remove one.",
                    f"dos columnas son del período {period:g} s: {names}. Quite una.",
                )
        periods = listed(f"{period:g}" for period in code.periods)
        # Columns numbered 1 to 14 are ordinates in order, not periods.
        if not by_period or sorted(by_period) == list(range(1, len(positions) + 1)):
            if len(positions) != len(code.periods):
                raise self.job.refuse(
                    f"it has {len(positions)} values a point, but {code.id} needs {len(code.periods)}, "
                    f"for the periods {periods} s.",
                    f"tiene {len(positions)} valores por punto, pero {code.id} requiere {len(code.periods)}, "
                    f"para los períodos {periods} s.",
                )
            self.job.assume(
                f"The file names no periods. Its values are taken in order for {periods} s.",
                f"El archivo no nombra períodos. Sus valores se toman en orden para {periods} s.",
            )
            return list(positions)
        if missing := listed(f"{period:g}" for period in code.periods if period not in by_period):
            raise self.job.refuse(
                f"it lacks the periods {missing} s, which {code.id} needs.",
                f"le faltan los períodos {missing} s, que {code.id} requiere.",
            )
        self.job.tell(f"Periods: {periods} s", f"Períodos: {periods} s")
        return [by_period[period] for period in code.periods]
