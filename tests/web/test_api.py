import io
import json
import mimetypes
import socket
import threading
import webbrowser
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit

import numpy as np
import openpyxl
import pytest
import requests
from PIL import Image
from werkzeug.middleware.dispatcher import DispatcherMiddleware
from werkzeug.test import Client

import hazardmap
from hazardmap.web import create_app
from tests.support import AWKWARD, BOXES, serving, write_geojson, write_wavy_vs30

SITES = "nombre;lat;lon\nCañas;-32,89;-68,84\nMar;0;0\n".encode("cp1252")


@pytest.fixture(scope="module")
def client():
    return create_app().test_client()


def upload(client, content, query="", name="sites.csv"):
    return client.post(f"/api/v1/batch?{query}", data={"file": (io.BytesIO(content), name)})


@pytest.mark.parametrize(
    ("query", "command"),
    [
        ("lookup?lat=-34.6&lon=-68.3", "lookup -34.6 -68.3 --json"),
        ("lookup?q=Cochabamba,BO&vs30=400&lang=es", "lookup Cochabamba,BO --vs30 400 --json --lang es"),
        ("lookup?q=491228+1098004&crs=crtm05", "lookup 491228 1098004 --crs crtm05 --json"),
        (
            "spectrum?q=Soyapango&soil=S3&r=7&periods=0,0.5,1",
            "spectrum Soyapango --soil S3 --r 7 --periods 0,0.5,1 --format json",
        ),
    ],
)
def test_the_api_answers_as_the_command_line_does(client, cli, query, command):
    assert client.get(f"/api/v1/{query}").json == cli(*command.split()).json


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ("lookup", 400),
        ("lookup?lat=95&lon=10", 400),
        ("lookup?lat=-32", 400),
        ("lookup?q=San+Rafael", 400),
        ("lookup?q=Mendoza&sol=SD", 400),
        ("lookup?q=Mendoza&soil=SD&soil=SE", 400),
        ("lookup?lat=0&lon=0", 404),
        ("spectrum?q=Buenos+Aires", 404),
        ("nothing", 404),
        ("tiles/hazard/3/9/0.png", 404),
        ("tiles/none/0/0/0.png", 404),
        ("layers/none.geojson", 404),
        ("spectrum?q=Mendoza&periods=" + ",".join(["1"] * 2001), 413),
    ],
    ids=lambda value: str(value)[:40],
)
def test_errors_are_problem_documents(client, query, status):
    response = client.get(f"/api/v1/{query}")
    assert (response.status_code, response.json["status"], response.mimetype) == (
        status,
        status,
        "application/problem+json",
    )
    assert {"type", "title", "detail"} <= set(response.json)


def test_no_parameter_names_a_file(client, tmp_path):
    log, boundary = tmp_path / "log.csv", write_geojson(tmp_path / "area.geojson")
    log.write_text("thickness,vs\n30,300\n")
    systems = [
        f"+init={log}:1",
        f"+proj=utm +zone=19 +south +nadgrids={log}",
        f"+proj=pipeline +step +proj=hgridshift +grids={log}",
        f'GEOGCS["x",EXTENSION["PROJ4_GRIDS","{log}"]]',
        str(log),
    ]
    for crs in systems:
        assert (
            "Over HTTP" in client.get("/api/v1/lookup", query_string={"q": "590716 8175565", "crs": crs}).json["detail"]
        )
    assert client.get("/api/v1/lookup", query_string={"q": "Mendoza", "profile": str(log)}).status_code == 400
    assert "No area is named" in client.get("/api/v1/map", query_string={"area": str(boundary)}).json["detail"]
    assert client.get("/api/v1/map", query_string={"area": "Sacaba", "sites": str(log)}).status_code == 400


def test_layers_cannot_be_changed(client):
    assert [client.open("/api/v1/layers", method=method).status_code for method in ("POST", "PUT", "DELETE")] == [
        405
    ] * 3


def test_the_openapi_document_is_the_routes(client):
    document = client.get("/api/v1/openapi.json").json
    served = {
        (rule.rule.replace("<int:", "<").replace("<", "{").replace(">", "}"), method.lower())
        for rule in client.application.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if rule.rule.startswith("/api")
    }
    assert {(path, method) for path, methods in document["paths"].items() for method in methods} == served
    for path in ("/api/v1/lookup", "/api/v1/spectrum", "/api/v1/map"):
        accepted = client.get(f"{path}?unknown=1").json["detail"].split("Valid: ")[1].rstrip(".").split(", ")
        assert [parameter["name"] for parameter in document["paths"][path]["get"]["parameters"]] == accepted


def test_operations_have_ids_and_say_what_they_require(client):
    paths = client.get("/api/v1/openapi.json").json["paths"]
    ids = [operation["operationId"] for methods in paths.values() for operation in methods.values()]
    assert len(set(ids)) == len(ids)
    complete = {
        "map": {"area": "Sacaba", "format": "csv"},
        "component": {"q": "Mendoza", "ap": 1, "rp": 2, "elevation": 3, "height": 6},
        "spectrum/notes": {"q": "Mendoza", "format": "robot"},
    }
    required = {
        path: [each["name"] for each in paths[f"/api/v1/{path}"]["get"]["parameters"] if each["required"]]
        for path in complete
    }
    assert required == {"map": ["area"], "component": ["elevation", "height"], "spectrum/notes": ["format"]}
    for path, query in complete.items():
        assert client.get(f"/api/v1/{path}", query_string=query).status_code == 200
        for name in required[path]:
            assert client.get(f"/api/v1/{path}", query_string=query | {name: ""}).status_code == 400


def test_media_types_do_not_depend_on_the_system(monkeypatch):
    # As on a Windows whose registry is wrong about everything.
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_, **__: ("text/plain", None))
    expected = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".png": "image/png"}
    client, static = create_app().test_client(), Path(hazardmap.web.__file__).parent / "static"
    paths = [f"/static/{file.relative_to(static).as_posix()}" for file in static.rglob("*") if file.is_file()]
    for path in (*paths, "/leaflet/leaflet.js", "/leaflet/leaflet.css", "/leaflet/images/marker-icon.png"):
        with client.get(path) as response:
            assert (path, response.mimetype) == (path, expected[Path(path).suffix])


@pytest.mark.parametrize(
    ("options", "address"),
    [((), "http://127.0.0.1:8123/"), (("--host", "0.0.0.0", "--prefix", "/sismo"), "http://127.0.0.1:8123/sismo/")],
)
def test_open_shows_the_page_in_the_browser(cli, monkeypatch, options, address):
    opened, done = [], threading.Event()
    monkeypatch.setattr(webbrowser, "open", lambda address: (opened.append(address), done.set()))
    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.setattr("hazardmap.web.server.listen", lambda *_: (SimpleNamespace(run=lambda: None), 8123))
    assert cli("serve", *options).status == 0
    assert cli("serve", "--open", *options).status == 0
    assert done.wait(60)
    assert opened == [address]


def test_an_etag_holds_until_the_layers_change(install):
    client, address = create_app().test_client(), "/api/v1/lookup?q=Soyapango"
    tag = {"If-None-Match": client.get(address).headers["ETag"]}
    assert client.get(address, headers=tag).status_code == 304
    assert client.get(address, headers={**tag, "Accept-Language": "es"}).status_code == 200
    install("vs30", write_wavy_vs30("v.tif", BOXES["SV"]))
    assert client.get(address, headers=tag).json["vs30"]["source"] == "v.tif"


def test_cross_origin_reads_are_an_option(client):
    def allowed(client, origin):
        return client.get("/api/v1/health", headers={"Origin": origin}).headers.get("Access-Control-Allow-Origin")

    chosen = create_app(cors=["https://gis.example"]).test_client()
    assert [
        allowed(client, "https://gis.example"),
        allowed(chosen, "https://gis.example"),
        allowed(chosen, "https://other.example"),
    ] == [None, "https://gis.example", None]


def test_the_page_has_a_policy_and_no_inline_script(client):
    response = client.get("/")
    assert "default-src 'self'" in response.headers["Content-Security-Policy"]
    assert "unsafe" not in response.headers["Content-Security-Policy"]
    assert response.text.count("<script") == response.text.count("<script src=")
    assert response.headers["Permissions-Policy"] == "geolocation=(self)"
    assert "Set-Cookie" not in response.headers


def test_below_a_prefix():
    client = Client(DispatcherMiddleware(None, {"/sismo": create_app()}))
    assert 'src="/sismo/static/main.js"' in client.get("/sismo/").text
    assert client.get("/sismo/api/v1/layers").json["tiles"][0]["url"].startswith("/sismo/api/v1/tiles/")


def test_a_projects_name_does_not_reach_a_header(client):
    response = client.get(
        "/api/v1/report", query_string={"q": "Mendoza", "project": AWKWARD + '"\r\nX-Other: 1', "format": "html"}
    )
    assert response.headers["Content-Disposition"] == 'attachment; filename="report-b-p-b-1-1-7-7-x-x-other-1.html"'


def test_places_and_features(client):
    assert client.get("/api/v1/places?q=cocha").json["places"][0]["name"] == "Cochabamba"
    features = client.get("/api/v1/layers/boundaries.geojson?level=1&bbox=-90.1,13.7,-90,13.8").json["features"]
    assert [feature["properties"]["name"] for feature in features] == ["Ahuachapán"]
    assert "El Triunfo" in {
        feature["properties"]["name"] for feature in client.get("/api/v1/layers/faults.geojson").json["features"]
    }


def test_batch_takes_a_form_or_a_body(client):
    document = upload(client, SITES, "format=json&fields=zone,error").json
    assert (document["rows"][0], document["failed"]) == (["Cañas", "-32,89", "-68,84", "4", None], 1)
    assert "Cañas;-32,89;-68,84;AR" in client.post("/api/v1/batch", data=SITES, content_type="text/csv").text
    workbook = upload(client, SITES, "format=xlsx").data
    assert openpyxl.load_workbook(io.BytesIO(workbook)).worksheets[0]["A2"].value == "Cañas"
    assert (
        upload(client, workbook, "format=geojson", name="no extension").json["features"][0]["properties"][
            "hazardmap_zone"
        ]
        == "4"
    )


def test_an_upload_is_never_handed_to_a_driver_that_follows_references(client, tmp_path):
    (tmp_path / "private.csv").write_text("lat,lon,secret\n-32.89,-68.84,s3cret\n")
    reference = (
        "<OGRVRTDataSource><OGRVRTLayer "
        f'name="private"><SrcDataSource>{tmp_path}/private.csv</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>'
    )
    for name in ("a.vrt", "a.geojson", "a.gpkg", "a.csv", "a.xlsx"):
        response = upload(client, reference.encode(), name=name)
        assert (response.status_code, b"s3cret" in response.data) == (400, False)


def test_uploads_over_a_limit_get_413(client):
    swollen = io.BytesIO()
    with zipfile.ZipFile(swollen, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 50_000_001)
    for content, limit in (
        (b"lat,lon\n" + b"1,2\n" * 200_200, "200 000 rows"),
        (swollen.getvalue(), "after unzipping"),
        (b" " * 50_100_000, "bytes in an upload"),
    ):
        response = upload(client, content)
        assert (response.status_code, limit in response.json["detail"]) == (413, True)


@pytest.mark.parametrize(
    ("layer", "zoom", "lon", "lat"),
    [
        ("hazard", 6, -68.8, -32.9),
        ("hazard", 5, -66, -20),
        ("hazard", 8, -84.5, 10.3),
        ("faults", 8, -88.9, 13.7),
        ("soil", 8, -88.9, 13.7),
    ],
)
def test_tile_colours_agree_with_lookups(install, layer, zoom, lon, lat):
    install("vs30", write_wavy_vs30("v.tif", (-90, 13, -89, 14.5)))
    client = create_app().test_client()
    described = client.get("/api/v1/layers").json
    legends = {
        legend["country"]: legend["classes"]
        for tiles in described["tiles"]
        if tiles["id"] == layer
        for legend in tiles["legends"]
    }
    x, y = int((lon + 180) / 360 * 2**zoom), int((1 - np.arcsinh(np.tan(np.radians(lat))) / np.pi) / 2 * 2**zoom)
    pixels = np.asarray(
        Image.open(io.BytesIO(client.get(f"/api/v1/tiles/{layer}/{zoom}/{x}/{y}.png").data)).convert("RGBA")
    )
    seen = set()
    for row, column in np.random.default_rng(0).integers(0, 256, (500, 2)).tolist():
        site = {
            "lon": (x + (column + 0.5) / 256) / 2**zoom * 360 - 180,
            "lat": np.degrees(np.arctan(np.sinh(np.pi * (1 - 2 * (y + (row + 0.5) / 256) / 2**zoom)))),
        }
        colour = "#" + bytes(pixels[row, column, :3]).hex()
        try:
            answer = hazardmap.lookup(**site)
        except hazardmap.OutsideCoverageError:
            assert pixels[row, column, 3] == 0
            continue
        values, classes = answer.codes[-1 if layer == "soil" else 0].values, legends.get(answer.site.country, [])
        value = (
            {"faults": answer.near_fault, "soil": values["soil_class"]}.get(layer) or values.get("zone") or values["s0"]
        )
        if value.value is None:
            assert colour not in [each["colour"] for each in classes]
            continue
        expected = (
            classes[int(value.value / 0.04 + 1e-9)]
            if value.unit == "g"
            else next(each for each in classes if each["id"] == value.value)
        )
        is_uncertain = layer != "faults" and (len(value.candidates) > 1 or value.value == 0.32)
        hatched = is_uncertain and (row + column) % 8 == 0
        assert colour == expected["hatch_colour" if hatched else "colour"]
        seen.add(expected["id"])
    assert len(seen) >= 3


def test_sixteen_clients_on_mixed_routes(install):
    install("vs30", write_wavy_vs30("v.tif", BOXES["SV"]))
    paths = [
        "lookup?q=Mendoza",
        "lookup?lat=-17.5&lon=-66",
        "lookup?lat=13.7&lon=-89",
        "spectrum?q=Nicoya",
        "spectrum?q=Sucre&format=png",
        "report?q=Soyapango",
        "tiles/hazard/5/9/18.png",
        "tiles/soil/8/64/118.png",
        "tiles/faults/7/34/60.png",
        "places?q=san",
        "layers/boundaries.geojson?tolerance=0.1",
        "map?area=Sacaba&format=geojson",
    ]
    with serving("--threads", "16") as address:

        def visit(number):
            order = np.random.default_rng(number).permutation(paths).tolist()
            wanted = [path for path in order if number < 3 or not path.startswith(("report", "map"))]
            responses = {path: requests.get(f"{address}api/v1/{path}", timeout=300) for path in wanted}
            return responses | {"batch": requests.post(f"{address}api/v1/batch", files={"file": SITES}, timeout=300)}

        with ThreadPoolExecutor(16) as pool:
            visits = list(pool.map(visit, range(16)))
    for responses in visits:
        assert {path: (response.status_code, response.content) for path, response in responses.items()} == {
            path: (200, visits[0][path].content) for path in responses
        }


def test_the_server_refuses_a_large_body_on_its_header():
    with serving() as address:
        assert urlsplit(address).hostname == "127.0.0.1"
        with socket.create_connection(("127.0.0.1", urlsplit(address).port), timeout=30) as connection:
            connection.sendall(b"POST /api/v1/batch HTTP/1.1\r\nHost: x\r\nContent-Length: 60000000\r\n\r\n")
            assert json.loads(connection.makefile("rb").read().split(b"\r\n\r\n")[1])["status"] == 413
        assert requests.post(f"{address}api/v1/batch", data=b" " * 60_000_000, timeout=30).status_code == 413
