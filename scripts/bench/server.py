"""The HTTP server under load: its rate of lookups, lookups beside maps, and its memory with large uploads.

Each part starts a server of its own on loopback. Memory is read from /proc, so that part needs Linux.
"""

from __future__ import annotations

import json
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from statistics import median
from urllib.parse import urlsplit

import numpy as np

from hazardmap import limits
from scripts.bench.stage import Stage, seconds

SERVE = [sys.executable, "-m", "hazardmap", "serve", "--port", "0", "--geocoder", "off"]
EMPTY_APP = """
import flask
from hazardmap.web.server import listen
app = flask.Flask("empty")
app.config["MAX_CONTENT_LENGTH"] = 1000
app.add_url_rule("/api/v1/lookup", "empty", lambda: "")
server, port = listen(app, "127.0.0.1", 0, 4)
print(f"http://127.0.0.1:{port}/", flush=True)
server.run()
"""
CLIENTS, ROUNDS = 16, 5
MAP, MAPS = "/api/v1/map?area=Sacaba&format=pdf", 6
UPLOADS, UPLOAD_ROWS = 4, 199_000
TIMEOUT_S = 600


@dataclass(frozen=True)
class Server:
    port: int | None
    pid: int

    def fetch(self, path: str, upload: Path | None = None) -> None:
        """Make one request and read its whole answer, which must be a success."""
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=TIMEOUT_S)) as connection:
            connection.request("POST" if upload else "GET", path, upload.read_bytes() if upload else None)
            response = connection.getresponse()
            if response.status != 200:
                raise SystemExit(f"{path}: {response.status} {response.read(500)!r}")
            while response.read(1 << 20):
                pass


@contextmanager
def _serving(stage: Stage, command: Sequence[str]) -> Iterator[Server]:
    with subprocess.Popen(
        command, env=stage.environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        assert process.stdout is not None
        try:
            yield Server(urlsplit(process.stdout.readline().strip()).port, process.pid)
        finally:
            process.terminate()


def _lookups(stage: Stage, count: int) -> list[str]:
    """Lookups of distinct sites, as many in each country, in no order."""
    countries = stage.snapshot.countries
    paths = [
        f"/api/v1/lookup?lat={lat}&lon={lon}"
        for country in countries
        for lon, lat in zip(*stage.sites(country, count // len(countries)), strict=True)
    ]
    np.random.default_rng(0).shuffle(paths)
    return paths


def _client(server: Server, paths: Sequence[str], until: float) -> tuple[list[float], int]:
    """Ask without a pause until the time is up. Returns each request's seconds, and how many failed."""
    latencies, errors = list[float](), 0
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=TIMEOUT_S)) as connection:
        while (began := time.perf_counter()) < until:
            try:
                connection.request("GET", paths[len(latencies) % len(paths)])
                response = connection.getresponse()
                response.read()
                errors += response.status != 200
            except (OSError, HTTPException):
                connection.close()
                errors += 1
            latencies.append(time.perf_counter() - began)
    return latencies, errors


def _load(server: Server, paths: Sequence[str], duration: float) -> tuple[float, list[float], int]:
    """Requests a second from all the clients, each request's seconds, and how many failed."""
    began = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as pool:
        work = partial(_client, server, until=began + duration)
        results = list(pool.map(work, [paths[client::CLIENTS] for client in range(CLIENTS)]))
    latencies = [latency for each, _ in results for latency in each]
    return len(latencies) / (time.perf_counter() - began), latencies, sum(errors for _, errors in results)


def http(stage: Stage) -> Iterator[str]:
    """Lookups a second beside an empty Flask route under the same server, in alternate rounds."""
    paths, duration = _lookups(stage, 2000), stage.load_seconds / ROUNDS
    with _serving(stage, [sys.executable, "-c", EMPTY_APP]) as empty, _serving(stage, SERVE) as ours:
        servers = {"an empty Flask route": empty, "lookup": ours}
        for server in servers.values():
            _load(server, paths, 3)
        rounds = [[_load(server, paths, duration) for server in servers.values()] for _ in range(ROUNDS)]
    for name, results in zip(servers, zip(*rounds, strict=True), strict=True):
        rates, latencies, errors = zip(*results, strict=True)
        p99 = 1000 * np.percentile(np.concatenate(latencies), 99)
        yield f"{name}: {median(rates):.0f} requests a second, p99 {p99:.0f} ms, {sum(errors)} errors"
    ratios = [of_empty[0] / of_lookup[0] for of_empty, of_lookup in rounds]
    yield f"lookups to the empty route: 1/{median(ratios):.1f} (rounds from 1/{max(ratios):.1f} to 1/{min(ratios):.1f})"


def beside_maps(stage: Stage) -> Iterator[str]:
    """The slowest lookup while six maps are asked for at once, to the time of one map on an idle, warm server."""
    paths = _lookups(stage, 400)
    with _serving(stage, SERVE) as server, ThreadPoolExecutor(MAPS) as pool:
        for path in (*paths[200:], MAP):
            server.fetch(path)
        one_map = median(seconds(partial(server.fetch, MAP))[0] for _ in range(3))
        maps, waits = [pool.submit(server.fetch, MAP) for _ in range(MAPS)], list[float]()
        while not all(each.done() for each in maps):
            waits.append(seconds(partial(server.fetch, paths[len(waits) % len(paths)]))[0])
            time.sleep(0.05)
        for each in maps:
            each.result()
    yield (
        f"one map: {one_map:.2f} s; {len(waits)} lookups beside {MAPS} maps: median {1000 * median(waits):.0f} ms, "
        f"slowest {1000 * max(waits):.0f} ms ({max(waits) / one_map:.3f} of one map)"
    )


def _resident_bytes(pid: int) -> int:
    """Of a process and all its descendants. Pages that they share count once for each."""
    total = 0
    with suppress(OSError):
        total += int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4096
    for status in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            if int(status.read_text().rpartition(")")[2].split()[1]) == pid:
                total += _resident_bytes(int(status.parent.name))
    return total


def _write_uploads(stage: Stage) -> dict[str, Path]:
    """A CSV and a GeoJSON file, each just under both limits of an upload: its bytes and its rows."""
    countries = stage.snapshot.countries
    sites = np.hstack([stage.sites(country, UPLOAD_ROWS // len(countries)) for country in countries]).T.tolist()
    row_bytes = limits.UPLOAD_BYTES.most // len(sites)
    table, features = stage.folder / "upload.csv", stage.folder / "upload.geojson"
    with table.open("w", newline="") as file:
        file.write("id,lat,lon," + ",".join(f"note {number}" for number in range(20)) + "\n")
        for row, (lon, lat) in enumerate(sites):
            notes = ",".join(f"{letter}{row:06}" for letter in "abcdefghijklmnopqrst")
            file.write(f"{row},{lat},{lon},{notes}".ljust(row_bytes - 1, "x") + "\n")
    with features.open("w", newline="") as file:
        file.write('{"type":"FeatureCollection","features":[')
        for row, position in enumerate(sites):
            notes = ",".join(f'"{letter}":"{letter}{row:06}"' for letter in "abcdefgh")
            point = f'{{"type":"Point","coordinates":{json.dumps(position)}}}'
            start = f'{"," if row else ""}{{"type":"Feature","geometry":{point},"properties":{{{notes},"z":"'
            file.write(start.ljust(row_bytes - 3, "x") + '"}}')
        file.write("]}")
    return {"CSV": table, "GeoJSON": features}


def uploads(stage: Stage) -> Iterator[str]:
    """The most memory that the server and its workers hold together while four uploads of 50 MB are screened."""
    for name, file in _write_uploads(stage).items():
        with _serving(stage, SERVE) as server, ThreadPoolExecutor(UPLOADS) as pool:
            began, peak, slowest = time.perf_counter(), 0, 0.0
            server.fetch(lookup := _lookups(stage, 4)[0])
            formats = ("csv", "json", "geojson", "gpkg")
            running = [pool.submit(server.fetch, f"/api/v1/batch?format={format}", file) for format in formats]
            while not all(each.done() for each in running):
                peak = max(peak, _resident_bytes(server.pid))
                slowest = max(slowest, seconds(partial(server.fetch, lookup))[0])
                time.sleep(0.05)
            for each in running:
                each.result()
        yield (
            f"{UPLOADS} uploads of {file.stat().st_size / limits.MB:.0f} MB of {name}, to {', '.join(formats)}: "
            f"peak memory {peak / limits.MB:.0f} MB in all, {time.perf_counter() - began:.0f} s, "
            f"slowest lookup {1000 * slowest:.0f} ms"
        )
