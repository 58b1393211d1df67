"""`hazardmap codes`: the codes, and the choices that each offers."""

from __future__ import annotations

from functools import partial

import click

from hazardmap.api import snapshot_of
from hazardmap.cli.console import Command, Console
from hazardmap.codes.base import STATUS_NAMES
from hazardmap.exports import spectrum as exports
from hazardmap.exports.descriptions import describe_code
from hazardmap.text import Text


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


def command(console: Console) -> Command:
    return Command(
        console,
        "codes",
        Text(
            "The codes, and the soils, categories and systems of each.",
            "Las normas, y los suelos, categorías y sistemas de cada una.",
        ),
        partial(codes, console),
        [click.Argument(["code"], required=False), console.json_flag()],
        ["codes ar-cirsoc103"],
    )
