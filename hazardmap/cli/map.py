"""`hazardmap map`: the zoning map of an area."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import click

from hazardmap.assess.options import options_of
from hazardmap.cli.console import Command, Console, phrase
from hazardmap.codes import registry
from hazardmap.maps.options import LEVEL, map_options
from hazardmap.text import Text


def zoning_map(console: Console, area: Sequence[str], output: str, **options: Any) -> None:
    from hazardmap.api import write_map

    with console.progress(console.say("Drawing", "Dibujando")) as show:
        warnings = write_map(
            phrase(area),
            output,
            lang=console.lang,
            progress=lambda done, total: show(done / total, f"({done}/{total})"),
            **options,
        )
    for warning in warnings:
        console.warn(warning)
    console.wrote(output)


def command(console: Console) -> Command:
    known, option = options_of(registry.CODES), console.option
    mapping = [
        click.Argument(["area"], nargs=-1, required=True, metavar=console.say("AREA", "ÁREA")),
        console.output(
            ".pdf, .png, .svg, .html, .gpkg, .geojson, .tif, .csv, .xlsx",
            ".pdf, .png, .svg, .html, .gpkg, .geojson, .tif, .csv, .xlsx",
            required=True,
        ),
        *console.declared([LEVEL, *(each for name, each in map_options(known).items() if name != "per_unit")]),
        click.Option(["--atlas", "per_unit"], is_flag=True, help=map_options(known)["per_unit"].help.say(console.lang)),
        option(
            "--sites",
            "A list of sites to draw",
            "Una lista de sitios que dibujar",
            metavar=console.say("FILE", "ARCHIVO"),
        ),
        option(
            "--crs",
            "System of the boundary file, or else of the sites",
            "Sistema del archivo de límites o, si no, de los sitios",
        ),
        console.layer(),
    ]
    return Command(
        console,
        "map",
        Text(
            "A zoning map of a country, unit, box or boundary file.",
            "Mapa de un país, unidad, recuadro o archivo de límites.",
        ),
        partial(zoning_map, console),
        mapping,
        [
            "map Escazú --theme summary -o escazu.pdf",
            'map "San Juan, AR" -o san-juan.pdf',
            "map Bolivia --paper A1 -o bolivia.pdf",
            "map -69,-33.2,-68.5,-32.7 -o zonas.gpkg",
        ],
    )
