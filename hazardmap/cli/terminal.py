"""Answers and spectra as text that fits a screen."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace

import click

from hazardmap.assess.site.answer import Answer, CodeAnswer, Spectrum
from hazardmap.cli.console import Console
from hazardmap.codes.base import STATUS_NAMES, Quantity
from hazardmap.exports import wording
from hazardmap.text import Text, one_line
from hazardmap.values import BASIS_NAMES, Basis, Value

# These warnings only repeat what a line of the answer already shows.
_SHOWN_IN_PLACE = ("proposal", "near-fault", "near-fault-possible", "pga-estimate")
# The warnings that most lookups of a fresh install carry, in one line each, so that the answer fits a screen.
_IN_BRIEF = {
    ("soil-from-coarse-map",): Text(
        "The soil is a rough guess, so the worst class governs. Give --vs30, --soil or --profile.",
        "El suelo es una estimación gruesa: rige la peor clase. Indique --vs30, --soil o --profile.",
    ),
    ("sn-estimate", "fn-stand-in"): Text(
        "Sn and Fn are hazardmap's own estimates, not MARN's: for screening only. Give --sn and --fn.",
        "Sn y Fn son estimaciones de hazardmap, no del MARN: solo preliminares. Indique --sn y --fn.",
    ),
    ("unverified-coefficients", "working-stress"): Text(
        "NTDS: confirm Co and To in print. Its forces are at working-stress level, unlike MARN's.",
        "NTDS: confirme Co y To. Sus fuerzas son de esfuerzos de trabajo, no comparables con las del MARN.",
    ),
}
NAME_WIDTH, VALUE_WIDTH, BASIS_WIDTH, SOIL_WIDTH = 20, 22, 14, 7


def _messages(answer: Answer, in_brief: Mapping[tuple[str, ...], Text]) -> list[Text]:
    """The warnings to print. Those that `in_brief` lists give way to its line, if all of a group are there."""
    present = {warning.id for warning in answer.warnings}
    briefs = {id: text for ids, text in in_brief.items() if present.issuperset(ids) for id in ids}
    printed = [warning for warning in answer.warnings if warning.id not in _SHOWN_IN_PLACE]
    return list(dict.fromkeys(briefs.get(warning.id, warning.message) for warning in printed))


def _is_worth_a_line(quantity: Quantity, code: CodeAnswer, explained: Container[Text | None]) -> bool:
    """Rows of intermediate numbers are left to the JSON, and the reason for a missing value is given only once."""
    value = code.values[quantity.key]
    if isinstance(value.value, tuple):
        return not quantity.needs
    if value.value is not None or wording.is_undecided(value):
        return True
    lacks_an_input = any(code.values[need].value is None for need in quantity.needs if need in code.values)
    return not (lacks_an_input or value.note in explained)


def _is_one_number_a_soil(value: Value) -> bool:
    return not any(isinstance(each, tuple) for each in value.details["by_soil"].values())


class Terminal:
    """Turns an answer or a spectrum into lines in the console's language."""

    def __init__(self, console: Console) -> None:
        self.console, self.lang = console, console.lang

    def answer(self, answer: Answer, *, brief: bool = False) -> Iterator[str]:
        """With `brief`, the usual warnings take one line each."""
        yield (
            click.style(wording.site_name(answer.site), bold=True)
            + f"  ({wording.coordinates(answer.site, self.lang)})"
        )
        for code in answer.codes:
            yield from self._code(code, is_second=code is not answer.codes[0])
        yield from self._site(answer)
        for message in _messages(answer, _IN_BRIEF if brief else {}):
            yield click.style(self.console.wrapped(message.say(self.lang), "! "), fg="yellow")
        yield click.style(
            self.console.say("? = uncertain.", "? = incierto.") + f" {wording.PREVAIL.say(self.lang)}", dim=True
        )

    def _site(self, answer: Answer) -> Iterator[str]:
        """What belongs to no code: Vs30, PGA, faults, the borehole and the installed layers."""
        yield click.style(self.console.say("Site", "Sitio"), fg="cyan", bold=True)
        for quantity, value in wording.site_values(answer):
            if value.value is not None or quantity.key == "near_fault":
                # The user's own sources are named; for the bundled ones, the note says what they are.
                source = value.source.say(self.lang) if value.source and value.basis is Basis.USER else None
                if quantity.key == "near_fault":
                    source = None
                    if {fault.name for fault in answer.faults[:2]}.issuperset(value.details.get("caused_by", ())):
                        value = replace(value, details={})  # the next line names those faults
                yield self._line(quantity, value, source)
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
                from hazardmap.reading.columns import describe_columns

                yield self.console.wrapped(
                    describe_columns(columns).say(self.lang),
                    f"  {self.console.say('Columns read', 'Columnas leídas'):{NAME_WIDTH}}",
                )
        if installed := "; ".join(layer.credit for layer in answer.layers if layer.installed):
            yield self.console.wrapped(
                installed, f"  {self.console.say('Installed layers', 'Capas instaladas'):{NAME_WIDTH}}"
            )

    def _line(self, quantity: Quantity, value: Value, aside: str | None = None) -> str:
        uncertain = wording.is_uncertain(value)
        text = f"{'?' if uncertain else ' '} {wording.short_name(quantity, self.lang):{NAME_WIDTH - 1}} "
        if value.value is None and not wording.is_undecided(value):
            return self.console.wrapped(f"— {value.note.say(self.lang) if value.note else ''}", text)
        figure = wording.value_text(quantity, value, self.lang)
        tail = "; ".join(filter(None, (value.clause, wording.note_on(value, self.lang), aside)))
        line = f"{figure:{VALUE_WIDTH - 1}} {wording.basis_name(value, self.lang):{BASIS_WIDTH}}{tail}"
        return click.style(self.console.wrapped(line, text), fg="yellow" if uncertain else None)

    def _code(self, code: CodeAnswer, *, is_second: bool) -> Iterator[str]:
        """A country's second code lists by soil only its main values, those that a batch has too."""
        rules = wording.code_named(code.id)
        named = wording.quantities_of(rules)
        yield click.style(code.title, fg="cyan", bold=True) + f"  {code.id}, {STATUS_NAMES[code.status].say(self.lang)}"
        by_soil = []
        explained: set[Text | None] = set()
        for key, value in code.values.items():
            quantity = named[key]
            if "by_soil" in value.details:
                by_soil.append((quantity, value))
            elif _is_worth_a_line(quantity, code, explained):
                # The symbols of the design values are less well known than those of the site.
                spelt_out = quantity.symbol and quantity in (*rules.design_quantities, *rules.action_quantities)
                yield self._line(quantity, value, quantity.label.say(self.lang).lower() if spelt_out else None)
            explained.add(value.note)
        yield from self._by_soil(
            [row for row in by_soil if _is_one_number_a_soil(row[1]) and (row[0].column or not is_second)]
        )

    def _by_soil(self, rows: Sequence[tuple[Quantity, Value]]) -> Iterator[str]:
        """A column for each soil class, and a last one for their envelope where that is the value."""
        if not rows:
            return
        soils, enveloped = list(rows[0][1].details["by_soil"]), rows[0][1].value is not None
        heading = f"  {self.console.say('If the soil is', 'Si el suelo es'):{NAME_WIDTH}}"
        heading += "".join(f"{soil:{SOIL_WIDTH}}" for soil in soils)
        if enveloped:
            heading += " " * BASIS_WIDTH + self.console.say("unknown", "sin dato")
        yield click.style(heading.rstrip(), bold=True)
        for quantity, value in rows:
            basis = value.details["by_soil_basis"]
            doubtful = basis not in (Basis.CODE, Basis.USER)
            name = quantity.symbol + (f" ({value.unit})" if value.unit else "")
            line = f"{'?' if doubtful else ' '}   {name:{NAME_WIDTH - 2}}"
            line += "".join(f"{value.details['by_soil'][soil]:<{SOIL_WIDTH}.3g}" for soil in soils)
            line += f"{BASIS_NAMES[basis].say(self.lang):{BASIS_WIDTH}}" + (f"{value.value:.3g} ?" if enveloped else "")
            yield click.style(line.rstrip(), fg="yellow" if doubtful else None)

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
