"""Each limit is refused, in a process that could not hold the input."""

import json
import struct
import subprocess
import sys
import zipfile
from http.server import BaseHTTPRequestHandler
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import rasterio

from hazardmap import limits
from tests.support import local_server, vs30_at, write_geojson, write_rows

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")
CAP_MB = 700
CAPPED = (
    "import os, resource; os.environ['OPENBLAS_NUM_THREADS'] = '1'; "
    f"resource.setrlimit(resource.RLIMIT_DATA, ({CAP_MB} << 20,) * 2); from hazardmap.cli import main; main()"
)


def capped(*arguments):
    return subprocess.run([sys.executable, "-c", CAPPED, *map(str, arguments)], capture_output=True, text=True)


def hollow(name, start, size):
    with Path(name).open("wb") as file:
        file.write(start)
        file.truncate(size)
    return name


def swollen_zip(name):
    """An archive whose directory declares 3 GB."""
    with zipfile.ZipFile(name, "w") as archive:
        archive.writestr("xl/a.shp", "x")
    content = bytearray(Path(name).read_bytes())
    struct.pack_into("<I", content, content.index(b"PK\x01\x02") + 24, 3_000_000_000)
    Path(name).write_bytes(content)
    return name


def empty_raster(name, width, height, transform, **profile):
    with rasterio.open(
        name,
        "w",
        driver="GTiff",
        width=width,
        height=height,
        count=1,
        dtype="float32",
        crs="EPSG:4326",
        transform=transform,
        tiled=True,
        blockxsize=1024,
        blockysize=1024,
        sparse_ok=True,
        bigtiff="yes",
        **profile,
    ):
        return name


def many_vertices():
    Path("v.geojson").write_text('{"type":"LineString","coordinates":[' + "[0,0]," * limits.VERTICES.most + "[0,0]]}")
    return "v.geojson"


def many_features():
    Path("f.geojson").write_text(
        '{"type":"FeatureCollection","features":['
        + ",".join([json.dumps({"properties": {}, "geometry": {}})] * (limits.FEATURES.most + 1))
        + "]}"
    )
    return "f.geojson"


def text(name, content):
    Path(name).write_text(content)
    return name


def far_down_a_sheet():
    book = openpyxl.Workbook()
    book.active.append(["lat", "lon"])
    book.active["A1048576"] = 1
    book.save("tall.xlsx")
    with zipfile.ZipFile("tall.xlsx") as source, zipfile.ZipFile("a.xlsx", "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"1048576", b"900000000"))
    return "a.xlsx"


def scattered_points():
    points = np.random.default_rng(0).uniform((-69, -33, 200), (-60, -25, 900), (limits.SCATTERED_POINTS.most + 1, 3))
    np.savetxt("a.csv", points, "%.6f", ",")
    return "a.csv"


def sparse_attributes():
    return write_geojson("a.geojson", *((None, {f"c{row % 1999}": 1}) for row in range(16_000)))


CASES = {
    "SHEET_ROWS": lambda: ["batch", text("a.csv", "lat,lon\n" + "1,2\n" * 1_100_000), "-o", "b.xlsx"],
    "SHEET_ROWS read": lambda: ["batch", far_down_a_sheet(), "-o", "b.csv"],
    "GRID_POINTS": lambda: ["data", "add", "pga", text("a.csv", "1 2 3\n" * 20_001_000)],
    "SCATTERED_POINTS": lambda: ["data", "add", "vs30", scattered_points()],
    "CELLS": lambda: ["batch", sparse_attributes(), "-o", "b.csv"],
    "LOCATION_LENGTH": lambda: ["lookup", "1" * 3000],
    "PERIODS": lambda: ["spectrum", "Salta", "--periods", ",".join(["1"] * 2001)],
    "LINE_LENGTH": lambda: ["batch", hollow("a.csv", b"lat,lon\n" + b"1" * 500, 900_000_000), "-o", "b.csv"],
    "COLUMNS": lambda: ["batch", write_rows("a.csv", [["lat", "lon", *range(2000)]]), "-o", "b.csv"],
    "SMALL_TABLE_ROWS": lambda: [
        "lookup",
        "Salta",
        "--profile",
        write_rows("a.csv", [("h", "vs"), *[(1, 300)] * 20_001]),
    ],
    "UNZIPPED_BYTES": lambda: ["data", "add", "zones", swollen_zip("a.zip")],
    "UNZIPPED_BYTES workbook": lambda: ["batch", swollen_zip("a.xlsx"), "-o", "b.csv"],
    "VECTOR_BYTES": lambda: ["data", "add", "zones", hollow("a.gpkg", b"SQLite format 3", 2_000_000_000)],
    "GEOJSON_BYTES": lambda: ["data", "add", "faults", hollow("a.geojson", b"{", 2_000_000_000)],
    "VERTICES": lambda: ["data", "add", "faults", many_vertices()],
    "FEATURES": lambda: ["batch", many_features(), "-o", "b.csv"],
    "RASTER_CELLS": lambda: [
        "data",
        "add",
        "vs30",
        empty_raster("a.tif", 100_000, 100_000, rasterio.Affine(1e-5, 0, -66, 0, -1e-5, -30)),
    ],
    "ZONE_RASTER_CELLS": lambda: [
        "data",
        "add",
        "zones",
        empty_raster("a.tif", 50_000, 50_000, rasterio.Affine(1e-5, 0, -66, 0, -1e-5, -30)),
    ],
}


@pytest.mark.parametrize("case", CASES)
def test_a_limit_is_refused_under_a_memory_cap(home, case):
    result = capped(*CASES[case]())
    assert (result.returncode, result.stderr.splitlines()[-1]) == (
        2,
        f"Error: {getattr(limits, case.split()[0]).error()}",
    )


def test_an_endless_download_is_refused_on_its_header(home):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Length", str(10**12))
            self.end_headers()

    with local_server(Handler) as address:
        assert str(limits.DOWNLOAD_BYTES.error()) in capped("data", "fetch", "gshap", "--url", address).stderr


def test_a_global_raster_larger_than_memory_is_read_by_windows(home):
    # 43,200 × 21,600 cells of 4 bytes: 3.7 GB.
    with rasterio.open(
        empty_raster("world.tif", 43_200, 21_600, rasterio.Affine(1 / 120, 0, -180, 0, -1 / 120, 90), nodata=-1), "r+"
    ) as raster:
        raster.write(
            np.full((240, 240), 420, dtype="float32"), 1, window=((122 * 120, 124 * 120), (110 * 120, 112 * 120))
        )
    result = capped("data", "add", "vs30", "world.tif")
    assert result.returncode == 0, result.stderr
    assert (vs30_at(-32.89, -68.84), vs30_at(-24.8, -65.4)) == (420, None)
