"""`hazardmap lookup`: the values of one site."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import click

from hazardmap.api import default_atlas
from hazardmap.assess.options import options_of
from hazardmap.cli.console import Command, Console, phrase
from hazardmap.cli.terminal import Terminal
from hazardmap.codes import registry
from hazardmap.exports import spectrum as exports
from hazardmap.text import Text


def lookup(console: Console, location: Sequence[str], json: bool, **options: Any) -> None:
    answer = default_atlas().lookup(phrase(location), **options)
    if json:
        click.echo(exports.json_bytes(answer.to_dict(console.lang)), nl=False)
    else:
        click.echo("\n".join(Terminal(console).answer(answer, brief=True)))


def command(console: Console) -> Command:
    options = options_of(registry.CODES).values()
    return Command(
        console,
        "lookup",
        Text(
            "Zone, ground motion, soil and faults at a site.",
            "Zona, movimiento del suelo, suelo y fallas de un sitio.",
        ),
        partial(lookup, console),
        [console.location(), console.json_flag(), *console.declared(option for option in options if not option.design)],
        ["lookup -32.89 -68.84", 'lookup "Cochabamba, BO" --vs30 400', "lookup 491228 1098004 --crs crtm05"],
    )
