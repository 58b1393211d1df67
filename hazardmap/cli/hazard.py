"""`hazardmap hazard`: the uniform hazard spectrum of one site."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

from hazardmap.api import default_atlas
from hazardmap.assess.options import options_of
from hazardmap.assess.site.answer import Hazard
from hazardmap.assess.site.hazard import RETURN_PERIOD
from hazardmap.cli.console import Command, Console, phrase
from hazardmap.cli.terminal import Terminal
from hazardmap.codes import registry
from hazardmap.exports import wording
from hazardmap.exports.hazard import FORMATS, code_ordinates, export_hazard
from hazardmap.exports.spectrum import CSV_STYLE
from hazardmap.files import format_of, refuse_overwriting, write_file
from hazardmap.text import Text
from hazardmap.values import BASIS_NAMES


def hazard(
    console: Console, location: Sequence[str], json: bool, output: str | None, csv_style: str | None, **options: Any
) -> None:
    if output:
        format = format_of(Path(output), FORMATS)
        refuse_overwriting(Path(output), options["profile"])
    result = default_atlas().hazard(phrase(location), **options)
    if output:
        write_file(Path(output), export_hazard(result, format, console.lang, csv_style))
        console.wrote(output)
        for warning in result.answer.warnings:
            console.warn(warning.message.say(console.lang))
    if json:
        click.echo(export_hazard(result, "json", console.lang), nl=False)
    elif not output:
        click.echo("\n".join([*Terminal(console).answer(result.answer), "", *_table(console, result)]))


def _table(console: Console, hazard: Hazard) -> Iterator[str]:
    lang, code = console.lang, hazard.code_spectrum
    yield click.style(wording.hazard_title(hazard).say(lang), fg="cyan", bold=True)
    yield console.wrapped(f"{BASIS_NAMES[hazard.basis].say(lang)}: {hazard.source.say(lang) if hazard.source else ''}")
    if code:
        basis, name = BASIS_NAMES[code.ordinates["elastic"].basis].say(lang), code.answer.codes[0].id
        yield console.say(
            f"Beside it, the elastic spectrum of {name} on soil {code.curves[0].soil_class} ({basis}).",
            f"A su lado, el espectro elástico de {name} en suelo {code.curves[0].soil_class} ({basis}).",
        )
    headings = (console.say("hazard (g)", "amenaza (g)"), console.say("likely range (g)", "rango probable (g)"))
    yield click.style(
        f"{'T (s)':>8}{headings[0]:>14}{headings[1]:>21}{console.say('code (g)', 'norma (g)'):>12}", bold=True
    )
    for row, in_code in enumerate(code_ordinates(hazard)):
        ordinate, span = hazard.ordinates[row], "—"
        if hazard.error_factors is not None:
            span = f"{ordinate / hazard.error_factors[row]:.2f}–{ordinate * hazard.error_factors[row]:.2f}"
        yield f"{hazard.periods[row]:8.2f}{ordinate:14.3f}{span:>21}{'—' if in_code is None else f'{in_code:.3f}':>12}"


def command(console: Console) -> Command:
    site_options = [option for option in options_of(registry.CODES).values() if not option.design]
    return Command(
        console,
        "hazard",
        Text(
            "The uniform hazard spectrum on rock, beside the code's.",
            "Espectro de amenaza uniforme en roca, junto al de la norma.",
        ),
        partial(hazard, console),
        [
            console.location(),
            *console.declared([RETURN_PERIOD]),
            console.json_flag(),
            console.output("A .png, .svg, .csv or .json file", "Un archivo .png, .svg, .csv o .json"),
            *console.declared([CSV_STYLE, *site_options]),
        ],
        ['hazard "San Salvador" --return-period 2475 -o amenaza.png'],
    )
