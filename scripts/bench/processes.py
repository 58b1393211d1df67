"""Whole processes: start-up, batch and the HTTP server."""

from __future__ import annotations

import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http.client import HTTPConnection, HTTPException
from statistics import median
from urllib.parse import urlsplit

import numpy as np

from scripts.bench.stage import Stage, seconds

HAZARDMAP = [sys.executable, "-m", "hazardmap"]
CLIENTS = 16
# A child's peak memory starts from its parent's, so a small launcher stands between.
LAUNCHER = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)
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


def start(stage: Stage) -> Iterator[str]:
    bare = {**stage.environment, "HAZARDMAP_HOME": str(stage.folder / "empty")}
    commands = {"import geopandas, rasterio": ([sys.executable, "-c", "import geopandas, rasterio"], bare)}
    for location in ("-32.89 -68.84", "-17.5 -66", "9.93 -84.08", "San Salvador"):
        commands[f"lookup {location}"] = ([*HAZARDMAP, "lookup", location], bare)
        commands[f"lookup {location}, with Vs30 installed"] = ([*HAZARDMAP, "lookup", location], stage.environment)
    times: dict[str, list[float]] = {name: [] for name in commands}
    for _ in range(9):
        for name, (command, environment) in commands.items():
            times[name].append(
                seconds(partial(subprocess.run, command, env=environment, check=True, capture_output=True))[0]
            )
    yield from (f"{name}: {median(each):.2f} s" for name, each in times.items())


def batch(stage: Stage) -> Iterator[str]:
    source, output, first = stage.folder / "sites.csv", stage.folder / "screened.csv", 0.0
    sites = np.hstack(
        [stage.sites(country, stage.points // len(stage.snapshot.countries)) for country in stage.snapshot.countries]
    ).T
    for repeats in (1, 10):
        with source.open("w") as file:
            file.write("id,lat,lon\n")
            for repeat in range(repeats):
                shuffled = np.random.default_rng(repeat).permutation(sites) + repeat * 1e-5
                file.writelines(
                    f"site {repeat}-{row},{lat:.6f},{lon:.6f}\n" for row, (lon, lat) in enumerate(shuffled.tolist())
                )
        command = [sys.executable, "-c", LAUNCHER, *HAZARDMAP, "batch", str(source), "-o", str(output)]
        elapsed, peak = seconds(partial(subprocess.check_output, command, env=stage.environment))
        with output.open("rb") as written:
            rows = sum(1 for _ in written) - 1
        if rows != repeats * len(sites):
            raise SystemExit(f"batch wrote {rows} rows")
        first = first or elapsed
        yield (
            f"{rows} rows: {elapsed:.1f} s ({elapsed / first:.1f}× the first), peak memory "
            f"{int(peak) * 1024 / 1e6:.0f} MB"
        )


def _client(port: int | None, paths: Sequence[str], until: float) -> tuple[list[float], int]:
    connection, latencies, errors = HTTPConnection("127.0.0.1", port), list[float](), 0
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


def http(stage: Stage) -> Iterator[str]:
    paths = [
        f"/api/v1/lookup?lat={lat}&lon={lon}"
        for country in stage.snapshot.countries
        for lon, lat in zip(*stage.sites(country, 500), strict=True)
    ]
    np.random.default_rng(0).shuffle(paths)
    for name, command in {
        "an empty Flask route": [sys.executable, "-c", EMPTY_APP],
        "lookup": [*HAZARDMAP, "serve", "--port", "0"],
    }.items():
        with subprocess.Popen(
            command, env=stage.environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        ) as server:
            assert server.stdout is not None
            port = urlsplit(server.stdout.readline().strip()).port
            _client(port, paths, time.perf_counter() + 3)
            with ThreadPoolExecutor(CLIENTS) as pool:
                work = partial(_client, port, until=time.perf_counter() + stage.load_seconds)
                results = list(pool.map(work, [paths[client::CLIENTS] for client in range(CLIENTS)]))
            server.terminate()
        latencies = np.concatenate([each for each, _ in results])
        rate, p99 = len(latencies) / stage.load_seconds, 1000 * np.percentile(latencies, 99)
        yield f"{name}: {rate:.0f} requests a second, p99 {p99:.0f} ms, {sum(errors for _, errors in results)} errors"
