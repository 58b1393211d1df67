"""`hazardmap codes`: the codes, and the choices that each offers."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import click

from hazardmap.api import snapshot_of
from hazardmap.cli.console import Command, Console
from hazardmap.codes.base import STATUS_NAMES, Code
from hazardmap.exports import spectrum as exports
from hazardmap.exports.descriptions import describe_code
from hazardmap.text import Text

LABEL_WIDTH = 12


def codes(console: Console, code: str | None, json: bool) -> None:
    snapshot, lang = snapshot_of(None), console.lang
    chosen = [snapshot.code(code)] if code else list(snapshot.codes.values())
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
                "\n`hazardmap codes CODE` lists its zones, soils, categories, structural systems and components.",
                "\n`hazardmap codes NORMA` lista sus zonas, suelos, categorías, sistemas estructurales y componentes.",
            )
        )
        return
    click.echo("\n".join(_choice_lines(console, chosen[0])))


def _choice_lines(console: Console, code: Code) -> Iterator[str]:
    """What each of the code's options may be."""
    lang = console.lang
    soils = [(name, code.soils.range_of(name)) for name in code.soils.names]
    lists = {
        "--zone": code.zones,
        "--soil": [f"{name} ({vs30.say(lang)})" if vs30 else name for name, vs30 in soils],
        "--category": [f"{name} ({factor or '--importance'})" for name, factor in code.categories.items()],
        "--mu": [f"{mu:g}" for mu in code.ductilities],
        console.say("options", "opciones"): [option.flag for option in code.options],
        "forces": [option.flag for option in code.forces.options] if code.forces else [],
    }
    for name, items in lists.items():
        if items:
            yield console.wrapped(", ".join(items), f"{name:{LABEL_WIDTH}}")

    for number, system in enumerate(code.systems):
        factors = {"r": system.r, **system.factors}
        figures = ", ".join(f"{code.symbol_of(key)} {factor:g}" for key, factor in factors.items() if factor)
        label = f"{'' if number else '--system':{LABEL_WIDTH}}{system.id:9}"
        yield console.wrapped(system.name.say(lang) + (f" ({figures})" if figures else ""), label)

    if rule := code.components:
        for number, kind in enumerate(rule.types):
            figures = f"{rule.ap_symbol} {kind.ap:g}, Rp {'≤ ' if kind.rp_is_limit else ''}{kind.rp:g}"
            label = f"{'' if number else '--type':{LABEL_WIDTH}}{console.say(kind.id, kind.spanish_id):23}"
            yield console.wrapped(f"{kind.name.say(lang)} ({figures}; {kind.row})", label)


def command(console: Console) -> Command:
    return Command(
        console,
        "codes",
        Text(
            "The codes, and the soils, categories, systems and components of each.",
            "Las normas, y los suelos, categorías, sistemas y componentes de cada una.",
        ),
        partial(codes, console),
        [click.Argument(["code"], required=False), console.json_flag()],
        ["codes ar-cirsoc103"],
    )
