"""`hazardmap component`: the force on a parapet, façade, tank or machine."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import click

from hazardmap.api import default_atlas
from hazardmap.assess.site.component import Component, component_options
from hazardmap.cli.actions import decimals_for, provision_lines, table_lines
from hazardmap.cli.console import Command, Console, phrase
from hazardmap.cli.terminal import Terminal
from hazardmap.codes import registry
from hazardmap.exports.spectrum import json_bytes
from hazardmap.text import Text


def _lines(console: Console, result: Component) -> Iterator[str]:
    yield from Terminal(console).answer(result.answer)
    title = console.say("Fp over the building's height", "Fp en la altura del edificio")
    if result.type:
        title += f": {result.type.name.say(console.lang)}"
    header = [console.say("Elevation (m)", "Cota (m)"), "Fp / Wp"]
    rows = [[f"{z:.2f}", f"{ratio:.4f}"] for z, ratio in zip(result.elevations, result.ratios, strict=True)]
    if result.weight:
        decimals = decimals_for(result.weight * result.ratios[-1])
        header.append("Fp")
        for row, ratio in zip(rows, result.ratios, strict=True):
            row.append(f"{result.weight * ratio:.{decimals}f}")
    yield from table_lines(title, header, rows[::-1])
    yield from provision_lines(console, result.provisions)


def component(console: Console, location: Sequence[str], json: bool, **options: Any) -> None:
    result = default_atlas().component(phrase(location), **options)
    if json:
        click.echo(json_bytes(result.to_dict(console.lang)), nl=False)
    else:
        click.echo("\n".join(_lines(console, result)))


def command(console: Console) -> Command:
    return Command(
        console,
        "component",
        Text(
            "The force on a parapet, façade, tank or machine.", "Fuerza sobre un parapeto, fachada, tanque o máquina."
        ),
        partial(component, console),
        [console.location(), console.json_flag(), *console.declared(component_options(registry.CODES).values())],
        [
            "component Mendoza --soil SD --type exterior-wall --elevation 9 --height 12 --weight 20",
            "component 9.93 -84.08 --soil S3 --ap 2.5 --rp 3 --elevation 16.75 --height 18.5",
        ],
    )
