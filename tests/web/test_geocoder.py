"""The address search, against a stand-in for Nominatim on loopback."""

import json
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise
from urllib.parse import parse_qsl, urlsplit

import pytest

import hazardmap
from hazardmap.web import create_app, geocoder

PLACE = {
    "display_name": "1200, Avenida San Martín, Mendoza, Argentina",
    "lat": "-32.8891",
    "lon": "-68.8392",
    "boundingbox": ["-32.8892", "-32.889", "-68.8393", "-68.8391"],
}


@pytest.fixture
def stand_in(home):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            address = urlsplit(self.path)
            asked = {"path": address.path, "agent": self.headers["User-Agent"], "at": time.monotonic()}
            server.asked.append(asked | dict(parse_qsl(address.query)))
            self.send_response(server.status)
            self.send_header("Retry-After", "120")
            self.end_headers()
            self.wfile.write(server.body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.status, server.body = [], 200, json.dumps([PLACE]).encode()
        server.url = f"http://127.0.0.1:{server.server_port}/"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def search(app, words="San Martín 1200", **more):
    return app.test_client().post("/address-search", json={"q": words, **more})


def test_a_search_names_us_is_credited_and_is_kept(stand_in):
    app = create_app(geocoder=stand_in.url)
    assert app.test_client().get("/").status_code == 200
    assert not stand_in.asked
    found = search(app, lang="es", bbox=[-68.9, -32.95, -68.8, -32.85]).json
    assert found["addresses"] == [
        {
            "label": PLACE["display_name"],
            "lat": -32.8891,
            "lon": -68.8392,
            "bbox": [-68.8393, -32.8892, -68.8391, -32.889],
        }
    ]
    assert found["credit"] == {
        "text": "© colaboradores de OpenStreetMap",
        "url": "https://www.openstreetmap.org/copyright",
    }
    assert search(app, " san martín  1200", lang="es", bbox=[-68.8, -32.9, -68.7, -32.8]).json == found
    (asked,) = stand_in.asked
    assert asked["agent"].startswith(f"hazardmap/{hazardmap.__version__}")
    assert (asked["path"], asked["q"], asked["viewbox"]) == ("/search", "San Martín 1200", "-69,-33,-68,-32")
    assert sorted(asked["countrycodes"].split(",")) == ["ar", "bo", "cr", "sv"]


def test_one_request_a_second_for_all_the_servers_of_one_home(stand_in):
    first, second = create_app(geocoder=stand_in.url), create_app(geocoder=stand_in.url)
    with ThreadPoolExecutor(3) as pool:
        responses = list(pool.map(search, [first, first, second], ["Calle 1", "Calle 2", "Calle 3"]))
    assert [response.status_code for response in responses] == [200] * 3
    assert min(later["at"] - earlier["at"] for earlier, later in pairwise(stand_in.asked)) >= 1


def test_a_service_that_asks_for_a_pause_gets_it(stand_in):
    app, stand_in.status = create_app(geocoder=stand_in.url), 429
    responses = [search(app, words) for words in ("Calle 1", "Calle 2")]
    assert [response.status_code for response in responses] == [503, 503]
    assert (responses[0].headers["Retry-After"], len(stand_in.asked)) == ("120", 1)


@pytest.mark.parametrize(
    ("status", "body"),
    [(500, b""), (200, b"<html>Sign in</html>"), (200, b'{"error": 1}'), (200, b'[{"lat": "nan", "lon": "1"}]')],
)
def test_a_failure_of_the_service_is_named_and_not_kept(stand_in, monkeypatch, status, body):
    monkeypatch.setattr(geocoder, "INTERVAL_S", 0)
    app, good = create_app(geocoder=stand_in.url), stand_in.body
    stand_in.status, stand_in.body = status, body
    failed = search(app)
    assert (failed.status_code, failed.json["type"]) == (502, "urn:hazardmap:service-failed")
    stand_in.status, stand_in.body = 200, good
    assert len(search(app).json["addresses"]) == 1


def test_only_the_pages_own_request_searches(stand_in):
    app = create_app(geocoder=stand_in.url, cors="*")
    client = app.test_client()
    assert client.get("/address-search?q=Calle").status_code == 405
    assert client.post("/address-search", data='{"q": "Calle"}', content_type="text/plain").status_code == 415
    assert "Access-Control-Allow-Origin" not in client.options("/address-search", headers={"Origin": "x"}).headers
    bad = [search(app, " "), search(app, "x" * 201), search(app, 5), search(app, bbox=[1, 2]), search(app, bbox=True)]
    assert [response.status_code for response in bad] == [400] * 5
    assert not stand_in.asked


@pytest.mark.parametrize(
    ("setting", "variable", "address"),
    [
        (None, None, "https://nominatim.openstreetmap.org/search"),
        (None, "off", None),
        ("off", None, None),
        (False, "http://127.0.0.1:1/", None),
        ("http://127.0.0.1:1/nominatim/", "off", "http://127.0.0.1:1/nominatim/search"),
        ("http://127.0.0.1:1/v1/search?key=k", None, "http://127.0.0.1:1/v1/search?key=k"),
    ],
)
def test_the_operator_chooses_the_service(monkeypatch, setting, variable, address):
    monkeypatch.delenv("HAZARDMAP_GEOCODER")
    if variable:
        monkeypatch.setenv("HAZARDMAP_GEOCODER", variable)
    assert geocoder.service_address(setting) == address


def test_turned_off_there_is_no_search_and_a_bad_setting_is_refused(cli):
    assert search(create_app(geocoder="off")).status_code == 404
    assert "--geocoder cannot be" in cli("serve", "--geocoder", "nominatim").said
