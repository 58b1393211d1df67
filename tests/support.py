"""Synthetic layers, and servers on loopback."""

import csv
import json
import subprocess
import sys
import threading
from contextlib import contextmanager
from http.server import ThreadingHTTPServer
from pathlib import Path

import numpy as np
import rasterio
import shapely

import hazardmap

ROOT = Path(__file__).parent.parent
AWKWARD = "<b>P</b> ${1+1} ` {{7*7}} $x$"
PERIODS = [0, 0.1, 0.2, 0.3, 0.5, 0.6, 0.8, 1, 1.5, 2, 2.5, 3, 3.5, 4]
SN = [0.6, 1.2, 1.5, 1.35, 1.05, 0.9, 0.75, 0.6, 0.45, 0.36, 0.3, 0.27, 0.18, 0.12]
MENDOZA = {"lat": -32.89, "lon": -68.84}
COCHABAMBA = {"lat": -17.39, "lon": -66.16}
SAN_JOSE = {"lat": 9.93, "lon": -84.08}
SAN_SALVADOR = {"lat": 13.69, "lon": -89.19}
BOXES = {
    "AR": (-70, -36, -63, -24),
    "BO": (-69, -22, -60, -13),
    "CR": (-85.9, 8.4, -82.6, 11.1),
    "SV": (-90.1, 13.1, -87.7, 14.4),
}


def code_table(name):
    with (ROOT / "data" / "code-tables" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def plain_values(answer, position=0):
    answer = getattr(answer, "answer", answer)
    return {key: value.value for key, value in answer.codes[position].values.items()}


def warning_ids(answer):
    return {warning.id for warning in getattr(answer, "answer", answer).warnings}


def vs30_at(lat, lon):
    """The Vs30 of the installed layers; None where only the bundled map answers."""
    answer = hazardmap.lookup(lat=lat, lon=lon)
    return None if "vs30-coarse" in [layer.name for layer in answer.layers] else answer.vs30.value


def write_raster(
    path, cells, west=-70, north=-30, size=1, *, crs="EPSG:4326", driver="GTiff", transform=None, **profile
):
    cells = np.array(cells, dtype=profile.pop("dtype", "float32"), ndmin=3)
    transform = transform or rasterio.Affine(size, 0, west, 0, -size, north)
    shape = dict(zip(("count", "height", "width"), cells.shape, strict=True))
    with rasterio.open(
        path, "w", driver=driver, dtype=cells.dtype, crs=crs, transform=transform, **shape, **profile
    ) as raster:
        raster.write(cells)
    return path


def write_wavy_vs30(path, box, size=0.02):
    """From 130 to 1,030 m/s, so that most soil limits are crossed."""
    lon, lat = np.meshgrid(np.arange(box[0], box[2], size), np.arange(box[3], box[1], -size))
    return write_raster(path, 580 + 225 * np.sin(9 * lon) + 225 * np.cos(7 * lat), box[0], box[3], size)


def write_sn_grid(path):
    """SN exactly, south of 13.75° N; stronger to the north."""
    return write_raster(
        path, np.array(SN)[:, None, None] * np.array([1.2, 1, 1, 1])[:, None] * np.ones(8), -91, 14.5, 0.5
    )


def write_fn_table(path):
    """Fn falls from 1.0 + 0.2 k at 0.1 g to 1.0 + 0.1 k at 2.1 g, for the k-th class."""
    rows = [
        [period, rock, *(round(1 + step * k, 2) for k in range(6))]
        for period in PERIODS
        for rock, step in ((0.1, 0.2), (2.1, 0.1))
    ]
    return write_rows(path, [["period_s", "rock_g", "BC", "C", "CD", "D", "DE", "E"], *rows])


def write_rows(path, rows):
    with Path(path).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def read_rows(path, delimiter=","):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def write_geojson(path, *features):
    members = [
        {"type": "Feature", "geometry": shape and shapely.geometry.mapping(shape), "properties": properties}
        for shape, properties in features
    ]
    Path(path).write_text(json.dumps({"type": "FeatureCollection", "features": members}), encoding="utf-8")
    return path


def random_points(box, count, seed=0):
    lon, lat = np.random.default_rng(seed).uniform(box[:2], box[2:], (count, 2)).T
    return lon, lat


@contextmanager
def local_server(handler):
    server = ThreadingHTTPServer(("127.0.0.1", 0), handler)
    threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.02}, daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.server_port}"
    finally:
        server.shutdown()
        server.server_close()


@contextmanager
def serving(*options):
    """`hazardmap serve` in a process of its own; yields the address that it prints."""
    with subprocess.Popen(
        [sys.executable, "-m", "hazardmap", "serve", "--port", "0", *options], stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            yield process.stdout.readline().strip()
        finally:
            process.kill()


@contextmanager
def watched_page(browser, *allowed, **context):
    """A page that fails the test on a console error, or on a request for anything but the allowed addresses."""
    session, problems = browser.new_context(**context), []
    page = session.new_page()
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("pageerror", lambda error: problems.append(str(error)))

    def foreign(route):
        problems.append(route.request.url)
        route.abort()

    session.route(lambda url: not url.startswith((*allowed, "data:", "blob:")), foreign)
    try:
        yield page
    finally:
        session.close()
    assert problems == []
