import io
import zipfile
from http.server import BaseHTTPRequestHandler
from pathlib import Path

import numpy as np
import pytest
import rasterio
import rasterio.shutil
import shapely

import hazardmap
from hazardmap.ingest import downloads
from tests.support import MENDOZA, local_server, write_geojson, write_raster


def zipped(name, content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(name, content)
        archive.writestr("README.txt", "about")
    return buffer.getvalue()


def world(value):
    return write_raster("world.tif", np.full((180, 360), value), -180, 90)


def usgs():
    cells = np.full((180, 360), 400.0)
    cells[124:127, 120:123] = 600  # a sea in the Pampas
    rasterio.shutil.copy(write_raster("world.tif", cells, -180, 90), "world.nc", driver="netCDF", FORMAT="NC4")
    return Path("world.nc").read_bytes()


def gem_pga():
    return zipped("v2023_1_pga_475_rock_3min.tif", Path(world(0.25)).read_bytes())


@pytest.fixture
def fetch(home, cli, monkeypatch):
    monkeypatch.setattr(downloads, "FIRST_WAIT_S", 0)
    requests = []

    def run(name, body, *mishaps, options=("--yes",)):
        """Each mishap spoils one request: a status, or a cut with or without support for ranges."""
        script = list(mishaps)

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                requests.append(self.headers["Range"])
                mishap = script.pop(0) if script else None
                if isinstance(mishap, int):
                    return self.send_error(mishap)
                start = int(self.headers["Range"][6:-1]) if self.headers["Range"] and mishap != "no ranges" else 0
                self.send_response(206 if start else 200)
                self.send_header("Content-Length", str(len(body) - start))
                self.end_headers()
                self.wfile.write(body[start : (start + len(body)) // 2 if mishap == "cut" else None])

            def log_message(self, *_):
                pass

        with local_server(Handler) as address:
            return cli("data", "fetch", name, "--url", f"{address}/file", *options)

    run.requests = requests
    return run


def test_usgs_vs30_is_clipped_and_its_water_is_no_data(fetch, home):
    result = fetch("usgs-vs30", usgs())
    assert (result.status, "Public domain" in result.err) == (0, True)
    assert (hazardmap.lookup(**MENDOZA).vs30.value, hazardmap.lookup(**MENDOZA).vs30.basis) == (400, "screening")
    assert hazardmap.lookup(lat=-35.5, lon=-58.5).vs30.value is None
    with rasterio.open(next(home.glob("layers/*/*.tif"))) as stored:
        assert np.isfinite(stored.read()).sum() < 1000


def test_gshap_is_converted_to_g(fetch):
    text = "".join(
        f"{lon / 10:8.1f} {lat / 10:7.1f} {'NaN' if lon < -695 else 2.941995}\n"
        for lat in range(-325, -335, -1)
        for lon in range(-700, -680)
    )
    assert fetch("gshap", zipped("GSHPUB.DAT", text)).status == 0
    assert hazardmap.lookup(**MENDOZA).pga.value == 0.3


def test_gem_faults_keep_only_what_is_near(fetch):
    traces = [shapely.LineString([(x, -36), (x, -36.5)]) for x in (-62, 140)]
    body = Path(
        write_geojson("f.geojson", *((trace, {"name": "F", "net_slip_rate": "(2,1,3)"}) for trace in traces))
    ).read_bytes()
    assert "1 of 2 traces" in fetch("gem-faults", body).said
    assert hazardmap.lookup(lat=-36.2, lon=-62.05).near_fault.value == "yes"


def test_non_commercial_terms_come_before_any_request(fetch, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO(""))
    result = fetch("gem-pga", gem_pga(), options=())
    assert (result.status, "NON-COMMERCIAL" in result.err, fetch.requests) == (2, True, [])
    monkeypatch.setattr("sys.stdin", io.StringIO("sí\n"))
    assert fetch("gem-pga", gem_pga(), options=()).status == 0


@pytest.mark.parametrize("mishaps", [("cut", "cut"), (503, "cut", "no ranges")])
def test_a_cut_download_goes_on(fetch, mishaps):
    assert fetch("gem-pga", gem_pga(), *mishaps).status == 0
    assert fetch.requests[-1].startswith("bytes=")
    assert hazardmap.lookup(**MENDOZA).pga.value == 0.25


@pytest.mark.parametrize(
    ("spoil", "mishaps", "cause"),
    [
        (bytes, ["cut"] * 9, "failed"),
        (bytes, [404], "HTTP 404"),
        (lambda body: body[:5000] + b"XX" + body[5002:], [], "corrupt"),
        (lambda body: b"<html>Sign in</html>", [], "corrupt"),
    ],
)
def test_a_failed_download_leaves_the_earlier_one(fetch, home, spoil, mishaps, cause):
    assert fetch("gem-pga", gem_pga()).status == 0
    result = fetch("gem-pga", spoil(gem_pga()), *mishaps)
    assert (result.status, cause in result.err) == (3, True), result.err
    assert (hazardmap.lookup(**MENDOZA).pga.value, list(home.glob("*.partial"))) == (0.25, [])
