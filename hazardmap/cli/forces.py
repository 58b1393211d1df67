"""`hazardmap forces`: a building's storey forces, shears and overturning moments."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

from hazardmap.api import default_atlas
from hazardmap.assess.site.forces import Forces, force_options
from hazardmap.cli.actions import decimals_for, provision_lines, table_lines
from hazardmap.cli.console import Command, Console, phrase
from hazardmap.cli.terminal import Terminal
from hazardmap.codes import registry
from hazardmap.errors import InputError
from hazardmap.exports import forces as exports
from hazardmap.exports import wording
from hazardmap.exports.spectrum import CSV_STYLE
from hazardmap.files import format_of, refuse_overwriting, write_file
from hazardmap.reading.columns import describe_columns
from hazardmap.text import Text, one_line


def _lines(console: Console, result: Forces) -> Iterator[str]:
    lang, units = console.lang, exports.column_units(result)
    yield from Terminal(console).answer(result.answer)

    value = result.answer.codes[0].values["storey_force"]
    title = console.say("Storey forces", "Fuerzas por nivel") + f" ({wording.basis_name(value, lang)}; {value.clause})"
    header = [name.say(lang) + (f" ({units[key]})" if units[key] else "") for key, name in exports.HEADINGS.items()]
    decimals = decimals_for(result.base_shear)
    rows = [
        [str(level), f"{elevation:.2f}", *(f"{figure:.{decimals}f}" for figure in figures)]
        for level, storey in enumerate(result.storeys, start=1)
        for elevation, *figures in [storey.to_dict().values()]
    ]
    yield from table_lines(title, [console.say("Level", "Nivel"), *header], rows[::-1])
    yield console.wrapped(
        console.say(
            "Forces are in the weight's unit. The shear and the moment are those at the foot of the storey beneath.",
            "Las fuerzas van en la unidad del peso. El corte y el momento son los del pie del piso inferior.",
        )
    )
    if result.building.columns:
        yield console.wrapped(
            f"{one_line(result.building.name)}: {describe_columns(result.building.columns).say(lang)}"
        )
    yield from provision_lines(console, result.provisions)


def forces(
    console: Console,
    location: Sequence[str],
    output: str | None,
    format: str | None,
    json: bool,
    csv_style: str | None,
    **options: Any,
) -> None:
    format = "json" if json else format and format.lower()
    if output:
        refuse_overwriting(Path(output), options["storeys"], options["profile"])
        format = format or format_of(Path(output), exports.FORMATS)
    elif format == "xlsx" and sys.stdout.isatty():
        raise InputError(Text("xlsx needs a file: add -o FILE.", "xlsx requiere un archivo: agregue -o ARCHIVO."))
    result = default_atlas().forces(phrase(location), **options)
    if not format:
        click.echo("\n".join(_lines(console, result)))
        return
    content = exports.export_forces(result, format, console.lang, csv_style=csv_style)
    if output:
        write_file(Path(output), content)
        console.wrote(output)
    else:
        # The mark that Excel needs in a file only gets in the way of a pipe.
        click.echo(content.removeprefix(b"\xef\xbb\xbf"), nl=False)
    if output or format != "json":
        if result.building.columns:
            console.note(console.wrapped(describe_columns(result.building.columns).say(console.lang)))
        for warning in result.answer.warnings:
            console.warn(warning.message.say(console.lang))


def command(console: Console) -> Command:
    formats = ", ".join(exports.FORMATS)
    return Command(
        console,
        "forces",
        Text(
            "A building's storey forces, shears and drift limit.",
            "Fuerzas por nivel, cortes y deriva límite de un edificio.",
        ),
        partial(forces, console),
        [
            console.location(),
            console.output("Write a .csv, .xlsx or .json", "Escribir un .csv, .xlsx o .json"),
            console.option("--format", formats, formats),
            console.json_flag(),
            *console.declared([CSV_STYLE, *force_options(registry.CODES).values()]),
        ],
        [
            "forces Mendoza --soil SD --system 2 --storeys pisos.csv",
            "forces Cochabamba --vs30 300 --system 1 --fit 1 --storeys pisos.xlsx -o fuerzas.xlsx",
        ],
    )
