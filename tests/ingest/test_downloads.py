import io
import time
import zipfile
import zlib
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import rasterio
import rasterio.shutil
import shapely

import hazardmap
from hazardmap.ingest import downloads
from tests.ingest.support import geonames_line
from tests.support import MENDOZA, SAN_JOSE, local_server, write_geojson, write_raster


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
    """Runs `data fetch` against one server on loopback. `fetch.tags` names the header that tells its versions apart."""
    clock = SimpleNamespace(time=time.time, sleep=lambda seconds: run.waits.append(seconds))
    monkeypatch.setattr(downloads, "time", clock)
    state = {}

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            run.requests.append(self.headers["Range"])
            mishap = state["script"].pop(0) if state["script"] else None
            if isinstance(mishap, bytes):
                state["body"], mishap = mishap, None
            body = state["body"].get(self.path) if isinstance(state["body"], dict) else state["body"]
            if body is None or isinstance(mishap, int | tuple):
                status, wait = mishap if isinstance(mishap, tuple) else (mishap or 404, None)
                return self.answer(status, {"Retry-After": wait} if wait else {})
            number = zlib.crc32(body)
            tag = f'"{number}"' if run.tags == "ETag" else formatdate(number, usegmt=True)
            changed = run.obeys_if_range and self.headers["If-Range"] not in (None, tag)
            ranged = self.headers["Range"] and not changed and mishap not in ("no ranges", "cut, no ranges")
            start = int(self.headers["Range"][6:-1]) if ranged else 0
            if start >= len(body):
                return self.answer(416, {})
            headers = {"Content-Length": len(body) - start} | ({run.tags: tag} if run.tags else {})
            headers |= {"Content-Range": f"bytes {start}-{len(body) - 1}/{len(body)}"} if ranged else {}
            self.answer(206 if ranged else 200, headers)
            ends = {"cut": (start + len(body)) // 2, "cut, no ranges": len(body) // 2, "nothing": start}
            self.wfile.write(body[start : ends.get(mishap)])

        def answer(self, status, headers):
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, str(value))
            self.end_headers()

        def log_message(self, *_):
            pass

    def run(name, body, *mishaps, options=("--yes",), path="/file"):
        """Each mishap spoils one request: a status, one with its Retry-After, a cut, or a new version of the file."""
        state.update(body=body, script=list(mishaps))
        return cli("data", "fetch", name, "--url", address + path, *options)

    run.requests, run.waits, run.tags, run.obeys_if_range = [], [], "ETag", True
    with local_server(Handler) as address:
        yield run


def test_usgs_vs30_is_clipped_and_its_water_is_no_data(fetch, home):
    result = fetch("usgs-vs30", usgs())
    assert (result.status, "Public domain" in result.err) == (0, True)
    assert (hazardmap.lookup(**MENDOZA).vs30.value, hazardmap.lookup(**MENDOZA).vs30.basis) == (400, "screening")
    assert "USGS" not in hazardmap.lookup(lat=-35.5, lon=-58.5).vs30.source.en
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


@pytest.mark.parametrize("tags", ["ETag", None])
@pytest.mark.parametrize("mishaps", [("cut", "cut"), (503, "cut", "no ranges")])
def test_a_cut_download_goes_on(fetch, mishaps, tags):
    fetch.tags = tags
    assert fetch("gem-pga", gem_pga(), *mishaps).status == 0
    assert fetch.requests[-1].startswith("bytes=")
    assert hazardmap.lookup(**MENDOZA).pga.value == 0.25


@pytest.mark.parametrize(
    ("spoil", "mishaps", "cause"),
    [
        (bytes, ["nothing"] * 9, "failed"),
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


def test_only_fruitless_tries_count(fetch):
    assert fetch("gem-pga", gem_pga(), *["cut", 503, "nothing", 500] * 6).status == 0
    fetch.requests.clear()
    assert fetch("gem-pga", gem_pga(), *["cut, no ranges"] * 20).status == 3
    assert len(fetch.requests) == 1 + downloads.ATTEMPTS


@pytest.mark.parametrize("failure", [[503] * 4, [404]])
def test_what_has_arrived_is_kept_across_errors_and_runs(fetch, home, failure):
    body = gem_pga()
    assert "are kept" in fetch("gem-pga", body, "cut", *failure).said
    fetch.requests.clear()
    assert (fetch("gem-pga", body).status, fetch.requests) == (0, [f"bytes={len(body) // 2}-"])
    assert (hazardmap.lookup(**MENDOZA).pga.value, (home / "downloads").exists()) == (0.25, False)


@pytest.mark.parametrize("between_runs", [False, True])
@pytest.mark.parametrize(("tags", "obeys"), [("ETag", True), ("Last-Modified", True), ("ETag", False), (None, False)])
def test_a_file_that_changed_is_never_spliced(fetch, tags, obeys, between_runs):
    old, new = (Path(world(vs30)).read_bytes() for vs30 in (800, 200))
    fetch.tags, fetch.obeys_if_range = tags, obeys
    if between_runs:
        assert fetch("usgs-vs30", old, "cut", 404).status == 3
    assert fetch("usgs-vs30", old, *([] if between_runs else ["cut"]), new).status == 0
    # One site lies in each half of the file.
    assert [hazardmap.lookup(**site).vs30.value for site in (SAN_JOSE, MENDOZA)] == [200, 200]


def test_retry_after_is_honoured(fetch):
    in_a_minute = formatdate(time.time() + 60, usegmt=True)
    result = fetch("gem-pga", gem_pga(), (429, "7"), (503, in_a_minute))
    assert (result.status, fetch.waits, "wait 7 s" in result.err) == (0, [7, pytest.approx(60, abs=30)], True)
    fetch.waits.clear()
    result = fetch("gem-pga", gem_pga(), (429, "3600"))
    assert (result.status, fetch.waits, "wait 60 min" in result.said) == (3, [], True)


@pytest.mark.parametrize("path", ["/dump/", "/dump", "/dump/{country}.zip", "/dump/AR.zip"])
def test_geonames(fetch, cli, path):
    lines = {
        "AR": geonames_line("Quines", -32.233, -65.803)
        + geonames_line("Cerro Alto", -32.3, -65.8, kind="T", code="MT")
        + geonames_line("Pueblo Ido", -32.4, -65.8, code="PPLQ"),
        "BO": geonames_line("Quirusillani", -17.6, -65.9, "BO"),
    }
    files = {f"/dump/{country}.zip": zipped(f"{country}.txt", text) for country, text in lines.items()}
    result = fetch("geonames", files, path=path)
    assert (result.status, "CC BY 4.0" in result.err) == (0, True), result.err
    names = ("Quines, San Luis", "Cerro Alto, San Luis", "Pueblo Ido, San Luis", "Quirusillani")
    assert [cli("lookup", name).status for name in names] == [0, 2, 2, 2 if path.endswith("AR.zip") else 0]
