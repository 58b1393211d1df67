"""`hazardmap report`: the calculation report of one site."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from hazardmap.assess.options import options_of
from hazardmap.assess.site.forces import own_options
from hazardmap.cli.console import Command, Console, phrase
from hazardmap.codes import registry
from hazardmap.text import Text


def report(console: Console, location: Sequence[str], output: str, **options: Any) -> None:
    from hazardmap.api import write_report

    for warning in write_report(phrase(location), output, lang=console.lang, **options):
        console.warn(warning)
    console.wrote(output)


def command(console: Console) -> Command:
    options = (options_of(registry.CODES) | own_options(registry.CODES)).values()
    reporting = [
        console.output("A .pdf or .html file", "Un archivo .pdf o .html", required=True),
        console.option("--project", "The project's name", "Nombre del proyecto"),
    ]
    return Command(
        console,
        "report",
        Text("A calculation report to attach to the permit.", "Memoria de cálculo para adjuntar al permiso."),
        partial(report, console),
        [console.location(), *reporting, *console.declared(options)],
        [
            'report Mendoza --soil SD --r 5 --project "Escuela 12" -o memoria.pdf',
            "report Mendoza --profile sondeo.csv --storeys pisos.csv --system 2 -o memoria.pdf",
        ],
    )
