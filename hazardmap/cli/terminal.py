"""Answers and spectra as text that fits a screen."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import click

from hazardmap.assess.site.answer import Answer, CodeAnswer, Spectrum
from hazardmap.cli.console import Console
from hazardmap.codes.base import STATUS_NAMES, Quantity
from hazardmap.exports import wording
from hazardmap.reading.columns import describe_columns
from hazardmap.text import one_line
from hazardmap.values import BASIS_NAMES, Basis, Value

# These warnings only repeat what a line of the answer already shows.
_SHOWN_IN_PLACE = ("proposal", "near-fault", "near-fault-possible", "pga-estimate")
NAME_WIDTH, VALUE_WIDTH, BASIS_WIDTH = 20, 22, 14


class Terminal:
    def __init__(self, console: Console) -> None:
        self.console, self.lang = console, console.lang

    def answer(self, answer: Answer) -> Iterator[str]:
        yield (
            click.style(wording.site_name(answer.site), bold=True)
            + f"  ({wording.coordinates(answer.site, self.lang)})"
        )
        for code in answer.codes:
            yield from self._code(code)
        yield click.style(self.console.say("Site", "Sitio"), fg="cyan", bold=True)
        for quantity, value in wording.site_values(answer):
            if value.value is not None or quantity.key == "near_fault":
                yield self._line(
                    quantity,
                    value,
                    value.source.say(self.lang) if value.source and quantity.key != "near_fault" else None,
                )
        if answer.faults:
            faults = "; ".join(f"{one_line(fault.name)} {fault.distance_km:.1f} km" for fault in answer.faults[:2])
            yield self.console.wrapped(
                faults, f"  {self.console.say('Nearest faults', 'Fallas cercanas'):{NAME_WIDTH}}"
            )
        if answer.profile:
            averages = ", ".join(
                f"{measure.capitalize()} {wording.figure(value.value)} {value.unit}".strip()
                for measure, value in answer.profile["averages"].items()
            )
            yield f"  {self.console.say('Log, top 30 m', 'Perfil, 30 m'):{NAME_WIDTH}}{averages}"
            if columns := answer.profile["columns"]:
                yield self.console.wrapped(
                    describe_columns(columns).say(self.lang),
                    f"  {self.console.say('Columns read', 'Columnas leídas'):{NAME_WIDTH}}",
                )
        if installed := "; ".join(layer.credit for layer in answer.layers if layer.installed):
            yield self.console.wrapped(
                installed, f"  {self.console.say('Installed layers', 'Capas instaladas'):{NAME_WIDTH}}"
            )
        for warning in answer.warnings:
            if warning.id not in _SHOWN_IN_PLACE:
                yield click.style(self.console.wrapped(warning.message.say(self.lang), "! "), fg="yellow")
        yield click.style(
            self.console.say("? = uncertain.", "? = incierto.") + f" {wording.PREVAIL.say(self.lang)}", dim=True
        )

    def _line(self, quantity: Quantity, value: Value, aside: str | None = None) -> str:
        uncertain = wording.is_uncertain(value)
        text = f"{'?' if uncertain else ' '} {wording.short_name(quantity, self.lang):{NAME_WIDTH - 1}} "
        if value.value is None and not wording.is_undecided(value):
            return self.console.wrapped(f"— {value.note.say(self.lang) if value.note else ''}", text)
        shown = wording.value_text(quantity, value, self.lang)
        tail = "; ".join(filter(None, (value.clause, wording.note_on(value, self.lang), aside)))
        line = f"{shown:{VALUE_WIDTH - 1}} {wording.basis_name(value, self.lang):{BASIS_WIDTH}}{tail}"
        return click.style(self.console.wrapped(line, text), fg="yellow" if uncertain else None)

    def _code(self, code: CodeAnswer) -> Iterator[str]:
        named = wording.quantities_of(wording.code_named(code.id))
        yield click.style(code.title, fg="cyan", bold=True) + f"  {code.id}, {STATUS_NAMES[code.status].say(self.lang)}"
        by_soil = {key: value for key, value in code.values.items() if "by_soil" in value.details}
        explained = set()
        for key, value in code.values.items():
            is_step = isinstance(value.value, tuple) and named[key].needs
            # One reason is given once, and not at all for what merely follows from a missing value.
            follows = any(code.values[need].value is None for need in named[key].needs if need in code.values)
            if (
                (key not in by_soil or value.value is not None)
                and not is_step
                and (value.value is not None or wording.is_undecided(value) or not (value.note in explained or follows))
            ):
                is_design = named[key] in wording.code_named(code.id).design_quantities
                yield self._line(
                    named[key],
                    value,
                    named[key].label.say(self.lang).lower() if is_design and named[key].symbol else None,
                )
            explained.add(value.note)
        yield from self._by_soil(
            [
                (named[key], value)
                for key, value in by_soil.items()
                if not isinstance(next(iter(value.details["by_soil"].values())), tuple)
            ]
        )

    def _by_soil(self, rows: Sequence[tuple[Quantity, Value]]) -> Iterator[str]:
        if rows:
            soils = list(rows[0][1].details["by_soil"])
            yield click.style(
                f"  {self.console.say('If the soil is', 'Si el suelo es'):{NAME_WIDTH}}"
                + "".join(f"{soil:7}" for soil in soils),
                bold=True,
            )
        for quantity, value in rows:
            basis = value.details["by_soil_basis"]
            doubtful = basis not in (Basis.CODE, Basis.USER)
            name = quantity.symbol + (f" ({value.unit})" if value.unit else "")
            numbers = "".join(f"{value.details['by_soil'][soil]:<7.3g}" for soil in soils)
            yield click.style(
                f"{'?' if doubtful else ' '}   {name:{NAME_WIDTH - 2}}{numbers}{BASIS_NAMES[basis].say(self.lang)}",
                fg="yellow" if doubtful else None,
            )

    def spectrum(self, spectrum: Spectrum) -> Iterator[str]:
        yield from self.answer(spectrum.answer)
        yield ""
        named = wording.quantities_of(wording.code_named(spectrum.answer.codes[0].id))
        for key, ordinate in spectrum.ordinates.items():
            yield (
                f"{key:13}{named[key].label.say(self.lang)}, {named[key].symbol} "
                f"({BASIS_NAMES[ordinate.basis].say(self.lang)})"
            )
        if governs := wording.governing_text(spectrum, self.lang):
            yield self.console.wrapped(f"{wording.ENVELOPE.say(self.lang)}. {governs}")
        yield click.style(
            f"{'T (s)':>8}"
            + "".join(f"{f'{key} ({ordinate.unit})':>18}" for key, ordinate in spectrum.ordinates.items()),
            bold=True,
        )
        for row, period in enumerate(spectrum.periods):
            yield f"{period:8.3f}" + "".join(f"{ordinate.value[row]:18.4f}" for ordinate in spectrum.ordinates.values())
