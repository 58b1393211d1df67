"""`hazardmap spectrum`: the design spectrum of one site."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

from hazardmap.api import default_atlas
from hazardmap.assess.options import options_of
from hazardmap.cli.console import Command, Console, phrase
from hazardmap.cli.terminal import Terminal
from hazardmap.codes import registry
from hazardmap.errors import InputError
from hazardmap.exports import spectrum as exports
from hazardmap.exports.programs import PROGRAMS, program_notes
from hazardmap.files import format_of, refuse_overwriting, write_file
from hazardmap.text import Text


def spectrum(
    console: Console, location: Sequence[str], output: str | None, format: str | None, json: bool, **options: Any
) -> None:
    export = {name: options.pop(name) for name in ("ordinate", "units", "csv_style")}
    if json:
        format = "json"
    format = format.lower() if format else None
    if output:
        refuse_overwriting(Path(output), options["profile"])
        if format is None and Path(output).suffix.lower() == ".txt":
            raise InputError(
                Text(
                    "For a .txt say which program with --format: etabs, sap2000 or robot.",
                    "Para un .txt indique el programa con --format: etabs, sap2000 o robot.",
                )
            )
        format = format or exports.BY_EXTENSION[format_of(Path(output), exports.BY_EXTENSION)]
    result = default_atlas().spectrum(phrase(location), **options)
    if format is None:
        click.echo("\n".join(Terminal(console).spectrum(result)))
        return
    if not output and format in ("png", "xlsx") and sys.stdout.isatty():
        raise InputError(
            Text(f"{format} needs a file: add -o FILE.", f"{format} requiere un archivo: agregue -o ARCHIVO.")
        )
    content = exports.export_spectrum(result, format, console.lang, **export)
    if output:
        write_file(Path(output), content)
        console.wrote(output)
    else:
        # The mark that Excel needs in a file only gets in the way of a pipe.
        click.echo(content.removeprefix(b"\xef\xbb\xbf"), nl=False)
    if format in PROGRAMS and PROGRAMS[format].comment is None:
        for note in program_notes(result, format, export["ordinate"], export["units"])[1]:
            console.note(note.say(console.lang))
    for warning in result.answer.warnings if output or format != "json" else ():
        console.warn(warning.message.say(console.lang))


def command(console: Console) -> Command:
    options = options_of(registry.CODES).values()
    exporting = [
        console.output(
            "Write a file; its extension gives the format", "Escribir un archivo; su extensión da el formato"
        ),
        console.option("--format", ", ".join(exports.FORMATS), ", ".join(exports.FORMATS)),
        console.option(
            "--ordinate",
            "What a program's file holds: design (the default), elastic…",
            "Qué lleva el archivo de un programa: design (por omisión), elastic…",
        ),
        console.option(
            "--units",
            "Units of a program's file: g, m/s2, cm/s2, mm/s2, in/s2, ft/s2",
            "Unidades del archivo de un programa: g, m/s2, cm/s2, mm/s2, in/s2, ft/s2",
        ),
        *console.declared([exports.CSV_STYLE]),
    ]
    return Command(
        console,
        "spectrum",
        Text("The design spectrum and design values at a site.", "Espectro y valores de diseño de un sitio."),
        partial(spectrum, console),
        [console.location(), *exporting, console.json_flag(), *console.declared(options)],
        [
            "spectrum Mendoza --soil SD --category A --system 2 --height 21",
            "spectrum Cochabamba --vs30 300 --r 8 --format etabs -o sa.txt",
        ],
    )
