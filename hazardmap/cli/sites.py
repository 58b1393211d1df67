"""The commands about one site, and the list of codes."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

from hazardmap.assess.options import options_of
from hazardmap.atlas import default_atlas, engine_of
from hazardmap.cli.console import Command, Console, phrase
from hazardmap.cli.terminal import Terminal
from hazardmap.codes import registry
from hazardmap.codes.base import STATUS_NAMES
from hazardmap.errors import InputError
from hazardmap.files import format_of, refuse_overwriting, write_file
from hazardmap.render import exports
from hazardmap.render.descriptions import describe_code
from hazardmap.text import Text


def lookup(console: Console, location: Sequence[str], json: bool, **options: Any) -> None:
    answer = default_atlas().lookup(phrase(location), **options)
    if json:
        click.echo(exports.json_bytes(answer.to_dict(console.lang)), nl=False)
    else:
        click.echo("\n".join(Terminal(console).answer(answer)))


def spectrum(
    console: Console, location: Sequence[str], output: str | None, format: str | None, json: bool, **options: Any
) -> None:
    export = {name: options.pop(name) for name in ("ordinate", "units", "csv_style")}
    format = "json" if json else format.lower() if format else None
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
    for notice in result.answer.warnings if output or format != "json" else ():
        console.warn(notice.message.say(console.lang))


def report(console: Console, location: Sequence[str], output: str, **options: Any) -> None:
    from hazardmap.render.report import write_report

    for remark in write_report(phrase(location), output, lang=console.lang, **options):
        console.warn(remark)
    console.wrote(output)


def codes(console: Console, code: str | None, json: bool) -> None:
    engine, lang = engine_of(None), console.lang
    chosen = [engine.code(code)] if code else list(engine.codes.values())
    if json:
        click.echo(exports.json_bytes({"codes": [describe_code(each, lang) for each in chosen]}), nl=False)
        return
    for each in chosen:
        click.echo(
            f"{click.style(f'{each.id:14}', bold=True)}{each.country.name:13}{each.title} "
            f"({STATUS_NAMES[each.status].say(lang)})"
        )
    if code is None:
        click.echo(
            console.say(
                "\n`hazardmap codes CODE` lists its zones, soils, categories and structural systems.",
                "\n`hazardmap codes NORMA` lista sus zonas, suelos, categorías y sistemas estructurales.",
            )
        )
        return
    described = describe_code(chosen[0], lang)
    lists = {
        "--zone": described["zones"],
        "--soil": [f"{soil['id']} ({soil['vs30']})" if soil["vs30"] else soil["id"] for soil in described["soils"]],
        "--category": [
            f"{category['id']} ({category['factor'] or '--importance'})" for category in described["categories"]
        ],
        console.say("options", "opciones"): [option.flag for option in chosen[0].options],
    }
    for name, items in lists.items():
        if items:
            click.echo(console.wrapped(", ".join(items), f"{name:12}"))
    for number, system in enumerate(described["systems"]):
        factors = ", ".join(
            f"{key} {value:g}" for key, value in ({"R": system["r"]} | system["factors"]).items() if value
        )
        click.echo(f"{'' if number else '--system':12}{system['id']:9}{system['name']} ({factors})")


def commands(console: Console) -> list[Command]:
    options = options_of(registry.CODES).values()
    location = click.Argument(["location"], nargs=-1, required=True, metavar=console.say("LOCATION", "UBICACIÓN"))
    as_json = console.option("--json", "Print the JSON document", "Mostrar el documento JSON", is_flag=True)
    output = partial(console.option, "-o --output", metavar=console.say("FILE", "ARCHIVO"))
    exporting = [
        output("Write a file; its extension gives the format", "Escribir un archivo; su extensión da el formato"),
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
    reporting = [
        output("A .pdf or .html file", "Un archivo .pdf o .html", required=True),
        console.option("--project", "The project's name", "Nombre del proyecto"),
    ]
    return [
        Command(
            console,
            "lookup",
            Text(
                "Zone, ground motion, soil and faults at a site.",
                "Zona, movimiento del suelo, suelo y fallas de un sitio.",
            ),
            partial(lookup, console),
            [location, as_json, *console.declared(option for option in options if not option.design)],
            ["lookup -32.89 -68.84", 'lookup "Cochabamba, BO" --vs30 400', "lookup 491228 1098004 --crs crtm05"],
        ),
        Command(
            console,
            "spectrum",
            Text("The design spectrum and design values at a site.", "Espectro y valores de diseño de un sitio."),
            partial(spectrum, console),
            [location, *exporting, as_json, *console.declared(options)],
            [
                "spectrum Mendoza --soil SD --category A --system 2 --height 21",
                "spectrum Cochabamba --vs30 300 --r 8 --format etabs -o sa.txt",
            ],
        ),
        Command(
            console,
            "report",
            Text("A calculation report to attach to the permit.", "Memoria de cálculo para adjuntar al permiso."),
            partial(report, console),
            [location, *reporting, *console.declared(options)],
            ['report Mendoza --soil SD --r 5 --project "Escuela 12" -o memoria.pdf'],
        ),
        Command(
            console,
            "codes",
            Text(
                "The codes, and the soils, categories and systems of each.",
                "Las normas, y los suelos, categorías y sistemas de cada una.",
            ),
            partial(codes, console),
            [click.Argument(["code"], required=False), as_json],
            ["codes ar-cirsoc103"],
        ),
    ]
