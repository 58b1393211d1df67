"""The commands that manage layers."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from hazardmap.api import snapshot_of
from hazardmap.cli.console import Command, Console, Group
from hazardmap.cli.data_add import AddCommand, add_options
from hazardmap.errors import InputError
from hazardmap.exports import tables as writer
from hazardmap.exports.spectrum import json_bytes
from hazardmap.files import format_of, write_file
from hazardmap.layers.store import Store, default_home
from hazardmap.text import Text, listed, quoted

if TYPE_CHECKING:
    from hazardmap.ingest.install import Installed


def _tell(console: Console, installed: Installed) -> None:
    layer = installed.layer
    click.echo(console.say(f"Installed {layer.name} ({layer.kind})", f"Se instaló {layer.name} ({layer.kind})"))
    for line in installed.understood:
        click.echo(console.wrapped(line.say(console.lang), "  ", "    "))
    for warning in installed.warnings:
        console.warn(warning.say(console.lang))


def list_layers(console: Console, json: bool) -> None:
    catalogue = snapshot_of(None).catalogue
    Store(catalogue.home).sweep()
    if json:
        click.echo(
            json_bytes(
                {"home": str(catalogue.home), "layers": [layer.to_dict(console.lang) for layer in catalogue.layers]}
            ),
            nl=False,
        )
        return
    headings = {
        True: console.say(
            f"Installed, newest first ({catalogue.home})", f"Instaladas, la más nueva primero ({catalogue.home})"
        ),
        False: console.say("Bundled", "Incluidas"),
    }
    for installed, heading in headings.items():
        click.secho(heading, bold=True)
        layers = [layer for layer in catalogue.layers if layer.installed == installed]
        for layer in layers:
            click.echo(
                f"  {layer.name:20} {layer.kind:11}{','.join(layer.countries):12} {layer.date}  "
                f"{layer.source_text.say(console.lang)}" + (f" [{layer.licence}]" if layer.licence else "")
            )
        if not layers:
            click.echo(
                console.say("  none; see `hazardmap data add --help`", "  ninguna; vea `hazardmap data add --help`")
            )


def add(console: Console, kind: str, file: str, **options: Any) -> None:
    from hazardmap.ingest.install import add_layer
    from hazardmap.ingest.options import settings_for

    settings = settings_for(kind.lower(), options)
    with console.progress(console.say("Reading", "Leyendo")) as show:
        installed = add_layer(snapshot_of(None), kind.lower(), file, settings, lambda fraction: show(fraction, ""))
    _tell(console, installed)


def fetch(console: Console, name: str, url: str | None, yes: bool) -> None:
    from hazardmap.ingest.fetch import fetch_layer
    from hazardmap.ingest.public_sets import public_set

    public = public_set(name)
    console.note(console.wrapped(public.terms.say(console.lang)))
    if public.needs_consent and not yes:
        console.note(console.say("Do you accept these terms? [y/N]", "¿Acepta estos términos? [s/N]"))
        if sys.stdin.readline().strip().lower() not in ("y", "yes", "s", "si", "sí"):
            raise InputError(
                Text(
                    "The terms were not accepted. To accept them without being asked, add --yes.",
                    "No se aceptaron los términos. Para aceptarlos sin preguntar, agregue --yes.",
                )
            )
    with console.progress(console.say("Downloading", "Descargando")) as show:
        installed = fetch_layer(
            snapshot_of(None),
            name,
            url,
            lambda done, total: show(done / total if total else 0, f"({done / 1e6:.0f} MB)"),
            lambda message: console.note(message.say(console.lang)),
        )
    _tell(console, installed)


def remove(console: Console, name: str) -> None:
    layer = Store(default_home()).remove(name)
    click.echo(console.say(f"Removed {layer.name}", f"Se quitó {layer.name}"))


def check(console: Console) -> int:
    from hazardmap.ingest.install import check_layers

    status = 0
    for layer, problem in check_layers(snapshot_of(None)):
        click.echo(f"{layer.name:22}" + (console.say("DAMAGED", "DAÑADA") if problem else console.say("ok", "bien")))
        if problem:
            console.error(problem.text.say(console.lang))
            status = problem.exit_status
    return status


def template(console: Console, kind: str, output: str | None) -> None:
    from hazardmap.ingest.importers import coefficients
    from hazardmap.ingest.install import code_facts

    codes = {code.table_kind: code for code in snapshot_of(None).codes.values() if code.table_kind}
    if kind not in codes:
        raise InputError(
            Text(
                f"There is no template {quoted(kind)}. Valid: {listed(codes)}.",
                f"No existe la plantilla {quoted(kind)}. Válido: {listed(codes)}.",
            )
        )
    header, *rows = coefficients.template(kind, code_facts(codes[kind]))
    content = writer.csv_style(None, console.lang).document(
        [header, *(row + [None] * (len(header) - len(row)) for row in rows)]
    )
    if output is None:
        click.echo(content, nl=False)
        return
    path = Path(output)
    if path.exists():
        raise InputError(
            Text(
                f"{path} exists, and may be a table that you filled in. Choose another name.",
                f"{path} ya existe y puede ser una tabla que usted llenó. Elija otro nombre.",
            )
        )
    if format_of(path, ("csv", "xlsx")) == "xlsx":
        book = writer.Workbook()
        book.start_sheet(kind, header)
        book.add_rows(rows)
        content = book.to_bytes()
    write_file(path, content)
    console.wrote(output)


def command(console: Console) -> Group:
    option, name = console.option, click.Argument(["name"])
    fetching = [
        click.Argument(["name"], metavar="usgs-vs30|gshap|gem-pga|gem-faults|geonames"),
        option("--url", "Another address for the same file", "Otra dirección del mismo archivo"),
        option("-y --yes", "Accept the terms", "Aceptar los términos", is_flag=True),
    ]
    templating = [
        click.Argument(["kind"], metavar="fn|fed"),
        option("-o --output", "A .csv or .xlsx file", "Un archivo .csv o .xlsx"),
    ]
    examples = [
        "data add vs30 vs30.tif",
        "data add pga mapa.asc --unit %g --code bo-nbds",
        "data add soil microzonas.shp --column clase",
        "data add zones distritos.xlsx",
        "data add places localidades.csv",
    ]
    commands: list[tuple[str, Text, Callable[..., Any], list[Any], list[str]]] = [
        (
            "list",
            Text("List the layers in use.", "Listar las capas en uso."),
            list_layers,
            [option("--json", "Print JSON", "Mostrar JSON", is_flag=True)],
            [],
        ),
        (
            "add",
            Text("Install a layer of your own.", "Instalar una capa propia."),
            add,
            add_options(console),
            examples,
        ),
        (
            "fetch",
            Text("Download and install a public data set.", "Descargar e instalar un conjunto de datos público."),
            fetch,
            fetching,
            [],
        ),
        ("remove", Text("Remove an installed layer.", "Quitar una capa instalada."), remove, [name], []),
        (
            "check",
            Text(
                "Check that every layer's files are whole.", "Verificar que los archivos de cada capa estén íntegros."
            ),
            check,
            [],
            [],
        ),
        (
            "template",
            Text("Write a blank Fn or FED table to fill in.", "Escribir una tabla de Fn o FED en blanco para llenar."),
            template,
            templating,
            [],
        ),
    ]
    about = Text("Install, download, list and check layers.", "Instalar, descargar, listar y verificar capas.")
    return Group(
        console,
        "data",
        about,
        [
            (AddCommand if action is add else Command)(console, title, text, partial(action, console), params, shown)
            for title, text, action, params, shown in commands
        ],
    )
