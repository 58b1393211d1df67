"""The commands about many sites: batch, map and serve."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

from hazardmap.assess.options import options_of
from hazardmap.atlas import engine_of
from hazardmap.cli.console import Command, Console, phrase
from hazardmap.codes import registry
from hazardmap.errors import InputError
from hazardmap.render.exports import CSV_STYLE
from hazardmap.render.map_options import LEVEL, map_options
from hazardmap.text import Text

_ROLES = ("lat", "lon", "location", "vs30", "soil")
_FOR_EVERY_ROW = ("code", "vs30", "soil", "sn_includes_site")


def batch(
    console: Console, input: str, output: str, csv_style: str | None, crs: str | None, layer: str | None, **options: Any
) -> None:
    from hazardmap.batch.run import Batch
    from hazardmap.batch.sources import Reading

    columns = {role: name for role in _ROLES if (name := options.pop(f"{role}_column"))}
    job = Batch(engine_of(None), Reading(crs, layer, columns), options, console.lang)
    with console.progress(console.say("Screening", "Evaluando")) as show:
        summary = job.run(Path(input), Path(output), csv_style, lambda rows, fraction: show(fraction, f"({rows})"))

    def tally(name: str) -> str:
        return ", ".join(f"{label} {count}" for label, count in summary.counts[name].most_common()) or "-"

    answered = summary.rows - summary.failed
    console.note(
        console.say(
            f"{summary.rows} rows: {answered} answered, {summary.failed} failed.",
            f"{summary.rows} filas: {answered} respondidas, {summary.failed} con error.",
        )
    )
    console.note(
        f"  {console.say('Read', 'Leído')}: {summary.understood}\n  {console.say('Countries', 'Países')}: "
        f"{tally('country')}\n  near_fault: {tally('near_fault')}"
    )
    for notice_id, count in summary.counts["warnings"].most_common():
        console.warn(f"{notice_id} ({count}): {summary.legend[notice_id].message.say(console.lang)}")
    for message, count in summary.counts["error"].most_common(5):
        console.warn(f"error ({count}): {message}")
    for remark in summary.remarks:
        console.warn(remark.say(console.lang))
    console.wrote(output)


def zoning_map(console: Console, area: Sequence[str], output: str, **options: Any) -> None:
    from hazardmap.render.maps import write_map

    with console.progress(console.say("Drawing", "Dibujando")) as show:
        remarks = write_map(
            phrase(area),
            output,
            lang=console.lang,
            progress=lambda done, total: show(done / total, f"({done}/{total})"),
            **options,
        )
    for remark in remarks:
        console.warn(remark)
    console.wrote(output)


def serve(console: Console, host: str, port: int, threads: int, prefix: str, **settings: Any) -> None:
    from hazardmap.web import create_app
    from hazardmap.web.server import listen

    app = create_app(**settings)
    try:
        server, bound_port = listen(app, host, port, threads, prefix)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(
            Text(
                f"Cannot listen on {host}:{port}: {reason}. Try another --port.",
                f"No se puede escuchar en {host}:{port}: {reason}. Pruebe otro --port.",
            )
        ) from error
    folder = f"{prefix.strip('/')}/" if prefix.strip("/") else ""
    click.echo(f"http://{f'[{host}]' if ':' in host else host}:{bound_port}/{folder}")
    console.note(
        console.say(
            "Open that address in a browser. Stop with Ctrl+C.",
            "Abra esa dirección en un navegador. Para detener: Ctrl+C.",
        )
    )
    server.run()


def commands(console: Console) -> list[Command]:
    known, option = options_of(registry.CODES), console.option
    output = partial(option, "-o --output", required=True, metavar=console.say("FILE", "ARCHIVO"))
    layer = option("--layer", "Layer or sheet to read", "Capa u hoja que leer")
    screening = [
        click.Argument(["input"], metavar=console.say("INPUT", "ENTRADA")),
        output(".csv, .xlsx, .geojson, .gpkg", ".csv, .xlsx, .geojson, .gpkg"),
        *console.declared(known[name] for name in ("crs", *_FOR_EVERY_ROW) if name in known),
        layer,
        *(
            option(
                f"--{role}-column",
                f"The column of {role}, if its name is unusual",
                f"La columna de {role}, si su nombre no es habitual",
            )
            for role in _ROLES
        ),
        *console.declared([CSV_STYLE]),
    ]
    mapping = [
        click.Argument(["area"], nargs=-1, required=True, metavar=console.say("AREA", "ÁREA")),
        output(
            ".pdf, .png, .svg, .html, .gpkg, .geojson, .tif, .csv, .xlsx",
            ".pdf, .png, .svg, .html, .gpkg, .geojson, .tif, .csv, .xlsx",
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
        layer,
    ]
    serving = [
        option(
            "--host", "Address to listen on", "Dirección en la que escuchar", default="127.0.0.1", show_default=True
        ),
        option(
            "--port",
            "Port; 0 takes a free one",
            "Puerto; con 0 toma uno libre",
            default=8000,
            type=click.IntRange(0, 65535),
            show_default=True,
        ),
        option(
            "--threads",
            "Requests served at once",
            "Solicitudes atendidas a la vez",
            default=4,
            type=click.IntRange(1, 256),
            show_default=True,
        ),
        option("--prefix", "Serve below a path, such as /sismo", "Servir bajo una ruta, como /sismo", default=""),
        option(
            "--cors",
            "An origin that may read the API, or *; may be repeated",
            "Un origen que puede leer la API, o *; puede repetirse",
            multiple=True,
            metavar="ORIGIN",
        ),
        option(
            "--street-tiles",
            "XYZ address of the optional street background; OpenStreetMap's by default",
            "Dirección XYZ del fondo opcional de calles; por omisión, la de OpenStreetMap",
            metavar="URL",
        ),
    ]
    return [
        Command(
            console,
            "batch",
            Text("Screen a file of sites or parcels.", "Evaluar un archivo de sitios o parcelas."),
            partial(batch, console),
            screening,
            ["batch escuelas.xlsx -o resultado.xlsx"],
        ),
        Command(
            console,
            "map",
            Text(
                "A zoning map of a country, unit, box or boundary file.",
                "Mapa de un país, unidad, recuadro o archivo de límites.",
            ),
            partial(zoning_map, console),
            mapping,
            [
                'map "San Juan, AR" -o san-juan.pdf',
                "map Bolivia --paper A1 -o bolivia.pdf",
                "map -69,-33.2,-68.5,-32.7 -o zonas.gpkg",
            ],
        ),
        Command(
            console,
            "serve",
            Text("Start the web map and the HTTP API.", "Iniciar el mapa web y la API HTTP."),
            partial(serve, console),
            serving,
        ),
    ]
