"""`hazardmap serve`: the web map and the HTTP API."""

from __future__ import annotations

import threading
from functools import partial
from typing import Any

import click

from hazardmap.cli.console import Command, Console
from hazardmap.errors import InputError
from hazardmap.text import Text

# To listen on every address is no address that a browser can open.
_OWN_COMPUTER = {"": "127.0.0.1", "0.0.0.0": "127.0.0.1", "::": "::1"}


def serve(
    console: Console, host: str, port: int, threads: int, prefix: str, queue: int | None, open: bool, **settings: Any
) -> None:
    from hazardmap.web.app import QUEUE, create_app
    from hazardmap.web.server import listen, run

    app = create_app(queue=max(QUEUE, threads) if queue is None else queue, **settings)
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
    click.echo(_address(host, bound_port, prefix))
    console.note(
        console.say(
            "Open that address in a browser. Stop with Ctrl+C.",
            "Abra esa dirección en un navegador. Para detener: Ctrl+C.",
        )
    )
    if open:
        # In a thread, because some browsers do not return until they are closed.
        address = _address(_OWN_COMPUTER.get(host, host), bound_port, prefix)
        threading.Thread(target=_open_browser, args=[address], daemon=True).start()
    run(server)


def _address(host: str, port: int, prefix: str) -> str:
    folder = f"{prefix.strip('/')}/" if prefix.strip("/") else ""
    return f"http://{f'[{host}]' if ':' in host else host}:{port}/{folder}"


def _open_browser(address: str) -> None:
    import webbrowser

    webbrowser.open(address)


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
            "Lookups and tiles served at once",
            "Consultas y teselas atendidas a la vez",
            default=4,
            type=click.IntRange(1, 256),
            show_default=True,
        ),
        option(
            "--workers",
            "Processes for uploads, maps, reports and plots",
            "Procesos para archivos enviados, mapas, memorias y gráficos",
            default=2,
            type=click.IntRange(0, 64),
            show_default=True,
        ),
        option(
            "--queue",
            "Such requests that may wait their turn; 8 by default, or --threads if that is more",
            "Cuántas de esas solicitudes pueden esperar turno; 8 por omisión, o --threads si es mayor",
            type=click.IntRange(0, 256),
        ),
        option("--open", "Open the page in the browser", "Abrir la página en el navegador", is_flag=True),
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
        option(
            "--geocoder",
            "Nominatim-compatible service for the search of addresses, or off; OpenStreetMap's by default",
            "Servicio compatible con Nominatim para buscar direcciones, u off; por omisión, el de OpenStreetMap",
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
