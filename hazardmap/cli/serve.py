"""`hazardmap serve`: the web map and the HTTP API."""

from __future__ import annotations

from functools import partial
from typing import Any

import click

from hazardmap.cli.console import Command, Console
from hazardmap.errors import InputError
from hazardmap.text import Text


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


def command(console: Console) -> Command:
    option = console.option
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
    return Command(
        console,
        "serve",
        Text("Start the web map and the HTTP API.", "Iniciar el mapa web y la API HTTP."),
        partial(serve, console),
        serving,
    )
