"""Boreholes, storeys and lists sent over HTTP."""

import io
import json
import re
import zipfile

import openpyxl
import pytest

from hazardmap.web import create_app
from hazardmap.web.uploads import safe_name

# 30 m over 10/200 + 20/400 seconds is 300 m/s.
LOG = "espesor;vs\n10;200\n20;400\n"
STOREYS = "cota;peso\n3;100\n6;80\n"
SITES = "nombre;lat;lon\nCañas;-32,89;-68,84\nMar;0;0\nNada;;\n"
GPX = '<?xml version="1.0"?><gpx version="1.1"><wpt lat="-32.89" lon="-68.84"><name>A</name></wpt></gpx>'
FLAG_OR_COMMAND = re.compile(r"(?<![\w-])--[a-z]|`?hazardmap (data|codes|batch|map|lookup|spectrum)")


@pytest.fixture(scope="module")
def client():
    return create_app().test_client()


def post(client, path, headers=None, **fields):
    """A field that is a pair is a file's name and content."""

    def part(field):
        if isinstance(field, str):
            return field
        name, content = field
        return io.BytesIO(content.encode() if isinstance(content, str) else content), name

    data = {name: part(field) for name, field in fields.items()}
    return client.post(f"/api/v1/{path}", data=data, content_type="multipart/form-data", headers=headers)


def workbook(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("query", "command"),
    [
        ("lookup?q=Mendoza&water_table=2", "lookup Mendoza --water-table 2"),
        ("spectrum?q=Nicoya", "spectrum Nicoya"),
        ("forces?q=Mendoza&r=7", "forces Mendoza --r 7 --storeys pisos.csv"),
        (
            "component?q=Sucre&ap=1&rp=2.5&elevation=3&height=6&weight=4",
            "component Sucre --ap 1 --rp 2.5 --elevation 3 --height 6 --weight 4",
        ),
        ("hazard?q=Soyapango&return_period=975", "hazard Soyapango --return-period 975"),
    ],
)
def test_a_posted_borehole_answers_as_the_command_line_does(client, cli, tmp_path, monkeypatch, query, command):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sondeo ñ.csv").write_text(LOG)
    (tmp_path / "pisos.csv").write_text(STOREYS)
    files = {"storeys": ("pisos.csv", STOREYS)} if "forces" in query else {}
    answer = post(client, query, profile=("obra/sondeo ñ.csv", LOG), **files).json
    assert answer == cli(*command.split(), "--profile", "sondeo ñ.csv", "--json").json
    assert (answer["vs30"]["value"], answer["vs30"]["source"]) == (300, "sondeo ñ.csv")


@pytest.mark.parametrize("content_type", ["text/csv", "application/x-www-form-urlencoded", None])
def test_a_bare_body_is_the_borehole_and_for_forces_the_storeys(client, content_type):
    assert client.post("/api/v1/lookup?q=Mendoza", data=LOG, content_type=content_type).json["vs30"]["value"] == 300
    forces = client.post("/api/v1/forces?q=Mendoza", data=STOREYS, content_type=content_type).json
    assert [storey["weight"] for storey in forces["storeys"]] == [100, 80]


def test_a_forms_text_fields_are_parameters_or_a_pasted_table(client):
    answer = post(client, "lookup", q="Mendoza", water_table="2", profile=LOG.replace(";", "\t")).json
    assert (answer["vs30"]["value"], answer["profile"]["water_table_m"]) == (300, 2)
    assert "profile" not in post(client, "lookup?q=Mendoza", profile=("", b"")).json


def test_a_large_borehole_goes_to_a_worker_and_reads_the_same(client):
    padded = "espesor;vs;nota\n" + "".join(f"0,1;300;{'x' * 1000}\n" for _ in range(300))
    assert post(client, "lookup?q=Mendoza", profile=("largo.csv", padded)).json["vs30"]["value"] == 300


def test_a_report_takes_both_files_and_shows_no_folder_of_the_server(client):
    files = {"profile": ("sondeo-7.csv", LOG), "storeys": ("torre-b.csv", STOREYS)}
    text = post(client, "report?q=Mendoza&format=html", **files).text
    assert ("sondeo-7.csv" in text, "torre-b.csv" in text) == (True, True)
    assert not re.search(r"(profile|storeys)-\d", text)


@pytest.mark.parametrize(
    ("path", "fields", "said"),
    [
        ("lookup?q=Mendoza", {"profile": ("mi sondeo.csv", "espesor;vs\n-1;200\n")}, "mi sondeo.csv:2"),
        ("lookup?q=Mendoza", {"profile": ("vacío.csv", "")}, "vacío.csv is empty"),
        ("lookup?q=Mendoza", {"file": ("a.csv", LOG)}, "Valid: profile"),
        ("lookup?q=Mendoza", {"profile": ("a.csv", LOG), "sol": "SD"}, "no parameter “sol”"),
        ("lookup?q=Mendoza&soil=SD", {"soil": "SE"}, "more than once"),
        ("lookup?q=Mendoza", {"crs": "+init=a:1"}, "Over HTTP"),
        ("forces?q=Mendoza", {"profile": ("a.csv", LOG)}, "form field storeys"),
        ("forces?q=Mendoza", {"storeys": ("torre.csv", "cota;peso\n3;-5\n")}, "torre.csv:2"),
        ("batch", {"file": ("escuelas 2024.csv", "a,b\n1,2\n")}, "escuelas 2024.csv has no header"),
        ("batch", {"file": ("plano.csv", "%PDF-1.7")}, "plano.csv cannot be read here: its format is PDF"),
        ("batch", {"file": ("a.gpkg", "SQLite format 3\0")}, "GeoPackage"),
        ("batch", {"file": ("cortado.xlsx", workbook(a=[["lat", "lon"]])[:900])}, "cortado.xlsx"),
    ],
)
def test_errors_name_the_users_file_and_no_folder(client, path, fields, said):
    response = post(client, path, **fields)
    assert (response.status_code, said in response.json["detail"]) == (400, True), response.json
    assert "hazardmap-" not in response.json["detail"]


def test_no_field_or_parameter_names_a_file_on_the_server(client, tmp_path):
    (table := tmp_path / "private.csv").write_text(STOREYS)
    for response in (
        post(client, f"forces?q=Mendoza&storeys={table}"),
        post(client, "forces?q=Mendoza", storeys=str(table)),
        client.get(f"/api/v1/report?q=Mendoza&storeys={table}"),
    ):
        assert (response.status_code, "peso" in response.text) == (400, False)


@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("Sondeo nº 1 (final).xlsx", "Sondeo nº 1 (final).xlsx"),
        ("../../a.csv", "a.csv"),
        ("..", ""),
        ("C:a?.csv. ", "C_a_.csv"),
        ("NUL.csv", "_NUL.csv"),
        ("a\0\n.csv", "a  .csv"),
        ("ñ" * 300 + ".csv", "ñ" * 50 + "…" + "ñ" * 6 + ".csv"),
    ],
    ids=range(7),
)
def test_a_files_name_is_kept_as_far_as_every_system_allows(name, kept):
    assert safe_name(name) == kept


def test_a_borehole_that_swells_when_unzipped_is_refused(client):
    swollen = io.BytesIO()
    with zipfile.ZipFile(swollen, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 50_000_001)
    assert post(client, "lookup?q=Mendoza", profile=("a.xlsx", swollen.getvalue())).status_code == 413


def test_a_table_alone_gives_its_cells_even_when_it_is_refused(client):
    read = post(client, "profile?water_table=1.5", profile=("s.csv", LOG)).json
    assert [(each["top"], each["bottom"], each["vs"]) for each in read["strata"]] == [(0, 10, 200), (10, 30, 400)]
    assert (read["water_table_m"], read["problem"], read["more"]) == (1.5, None, False)
    sheets = workbook(A=[["cota", "peso"], [3, 10]], B=[["cota", "peso"], [4, -1]])
    refused = post(client, "storeys?storey_sheet=B", storeys=("p.xlsx", sheets)).json
    assert (refused["storeys"], refused["cells"], refused["sheets"]) == (
        None,
        [["cota", "peso"], ["4", "-1"]],
        ["A", "B"],
    )
    assert "p.xlsx" in refused["problem"]["detail"]
    assert post(client, "profile", profile=("s.csv", "espesor;vs\n" + "0,1;300\n" * 300)).json["more"]


def test_a_preview_shows_rows_columns_and_sites(client):
    preview = post(client, "batch/preview?rows=2", file=("escuelas.csv", SITES)).json
    assert (preview["header"], preview["rows"]) == (
        ["nombre", "lat", "lon"],
        [["Cañas", "-32,89", "-68,84"], ["Mar", "0", "0"]],
    )
    assert [(column["heading"], column["role"]) for column in preview["columns"]] == [("lat", "lat"), ("lon", "lon")]
    assert [(site["lat"], bool(site["error"])) for site in preview["sites"]] == [
        (-32.89, False),
        (0, True),
        (None, True),
    ]
    assert (preview["problem"], preview["more"]) == (None, False)
    for rows, more in ((500, False), (501, True), (3000, True)):
        long = post(client, "batch/preview", file=("a.csv", "lat,lon\n" + "-32.89,-68.84\n" * rows)).json
        assert (len(long["sites"]), len(long["rows"]), long["more"]) == (500, 10, more)


def test_columns_and_system_can_be_corrected_before_the_run(client):
    # San José in CRTM05.
    file = ("lotes.csv", "lote,c1,c2,suelo\nA,491228,1098004,arcilla\n")
    unbound = post(client, "batch/preview", file=file).json
    assert (unbound["rows"], unbound["sites"]) == ([["A", "491228", "1098004", "arcilla"]], [])
    assert "lotes.csv" in unbound["problem"]["detail"]
    choices = "lon_column=c1&lat_column=%233&soil_column=-"
    assert post(client, f"batch/preview?{choices}", file=file).json["needs_crs"]
    (site,) = post(client, f"batch/preview?{choices}&crs=crtm05", file=file).json["sites"]
    assert (site["lat"], site["lon"]) == pytest.approx((9.93, -84.08), abs=0.002)
    screened = post(client, f"batch?{choices}&crs=crtm05&format=json&fields=zone,error", file=file).json
    assert screened["rows"][0][4:] == ["III", None]
    assert [column["heading"] for column in screened["columns"]] == ["c1", "c2"]


def test_projected_geojson_is_previewed_until_it_has_a_system(client):
    point = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [491228, 1098004]}, "properties": {"n": 1}}
    preview = post(client, "batch/preview", file=("a.geojson", json.dumps(point))).json
    assert (preview["rows"], preview["needs_crs"]) == ([[1]], True)


@pytest.mark.parametrize("name", ["a.gpx", "a.kml", "a.json", "a"])
def test_content_decides_a_lists_format(client, name):
    for content in (GPX, workbook(a=[["lat", "lon"], [-32.89, -68.84]])):
        assert post(client, "batch?format=json&fields=zone", file=(name, content)).json["rows"][0][-1] == "4"


def test_cells_that_json_has_no_type_for_are_kept(client):
    point = {"type": "Point", "coordinates": [-68.84, -32.89]}
    feature = {"type": "Feature", "geometry": point, "properties": {"parcel": 10**25, "name": "\ud83d"}}
    assert post(client, "batch?format=json&fields=zone", file=("a", json.dumps(feature))).json["rows"] == [
        [10**25, "\ud83d", "4"]
    ]


@pytest.mark.parametrize("server_locale", ["es_AR.UTF-8", "es_SV.UTF-8", "en_US.UTF-8"])
def test_a_csv_follows_the_browser_and_not_the_server(client, monkeypatch, server_locale):
    monkeypatch.setenv("LC_ALL", server_locale)
    browsers = {"es-AR,es;q=0.9": ";", "es-SV,es;q=0.9": ",", "es-419,es;q=0.9,es-SV;q=0.8": ",", "es,en-US;q=0.5": ";"}
    tags = set()
    for languages, delimiter in (browsers | {"en-US,es-AR;q=0.5": ","}).items():
        headers = {"Accept-Language": languages}
        responses = [
            client.get("/api/v1/spectrum?q=Mendoza&format=csv&lang=es", headers=headers),
            client.get("/api/v1/map?area=Sacaba&format=csv&lang=es", headers=headers),
            post(client, "forces?q=Mendoza&format=csv&lang=es", headers, storeys=STOREYS),
            post(client, "batch?lang=es", headers, file=("a.csv", "lat,lon\n-32.89,-68.84\n")),
        ]
        assert [re.search("[,;]", response.text)[0] for response in responses] == [delimiter] * 4
        tags.add(responses[0].headers["ETag"])
    assert len(tags) == 2


def _text_of(response):
    if not zipfile.is_zipfile(io.BytesIO(response.data)):
        return response.text
    book = openpyxl.load_workbook(io.BytesIO(response.data))
    return " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)


@pytest.mark.parametrize("lang", ["es", "en"])
@pytest.mark.parametrize(
    ("path", "fields"),
    [
        ("lookup?q=Soyapango", {}),
        ("lookup?q=Mendoza&soil=ZZ", {}),
        ("spectrum?q=Nicoya&format=xlsx", {}),
        ("spectrum?q=Mendoza&format=etabs", {}),
        ("spectrum/notes?q=Mendoza&format=robot", {}),
        ("hazard?q=Mendoza", {}),
        ("component?q=Mendoza", {}),
        ("forces?q=Sucre&format=xlsx", {"storeys": STOREYS}),
        ("map?area=Sacaba&period=1&theme=zone", {}),
        ("batch?format=xlsx", {"file": ("a.csv", SITES)}),
        ("batch?format=geojson", {"file": ("a.csv", SITES)}),
        ("batch", {"file": ("a.gpkg", "SQLite format 3\0")}),
        ("batch/preview", {"file": ("a.csv", "a,b\n1,2\n")}),
    ],
)
def test_the_page_is_told_of_no_flag_or_command_and_other_clients_are(client, path, fields, lang):
    def said(more):
        address, headers = f"{path}{'&' if '?' in path else '?'}{more}", {"Accept-Language": lang}
        if fields:
            return _text_of(post(client, address, headers, **fields))
        return _text_of(client.get(f"/api/v1/{address}", headers=headers))

    assert not FLAG_OR_COMMAND.search(said("audience=page"))
    assert FLAG_OR_COMMAND.search(said(""))


@pytest.mark.parametrize(
    ("path", "name", "start"),
    [
        ("hazard?q=Soyapango&format=csv", "hazard-soyapango.csv", "\ufeffperiod_s".encode()),
        ("hazard?q=Soyapango&format=png&lang=es", "amenaza-soyapango.png", b"\x89PNG"),
        ("forces?q=Mendoza&format=xlsx&lang=es", "fuerzas-mendoza.xlsx", b"PK"),
    ],
)
def test_hazard_and_forces_as_files(client, path, name, start):
    response = post(client, path, **({"storeys": STOREYS} if "forces" in path else {}))
    assert response.headers["Content-Disposition"] == f'attachment; filename="{name}"'
    assert response.data.startswith(start)


def test_robots_units_and_warnings_come_beside_its_file(client):
    query = "q=Mendoza&format=robot&units=cm/s2"
    notes = client.get(f"/api/v1/spectrum/notes?{query}").json
    assert (notes["units"], "cm/s2" in " ".join(notes["notes"])) == ("cm/s2", True)
    assert notes["warnings"] == client.get("/api/v1/spectrum?q=Mendoza").json["warnings"]
    assert [client.get(f"/api/v1/spectrum/notes?q=Mendoza{more}").status_code for more in ("", "&format=png")] == [
        400
    ] * 2
