import gzip
import json
import zipfile
from pathlib import Path

import pytest
from pytest import approx

from hazardmap.batch.sources import Reading, first_rows
from hazardmap.reading import delimited
from tests.support import read_rows

pytestmark = pytest.mark.usefixtures("home")
FILES = Path(__file__).parent / "files"


@pytest.fixture
def batch(cli):
    def run(source, *options):
        """The rows and the terminal's words, for a file of ours or for some text."""
        path = FILES / source if "\n" not in source else Path("in.csv")
        if "\n" in source:
            path.write_text(source, encoding="utf-8", newline="")
        result = cli("batch", path, "-o", "out.csv", "--csv-style", "comma", *options)
        return read_rows("out.csv") if result.status == 0 else None, result.said

    return run


def column(rows, name):
    return [row.get(f"hazardmap_{name}", row[name]) for row in rows]


def positions(rows):
    return [approx((float(row["site_lat"]), float(row["site_lon"])), abs=1e-4) for row in rows]


@pytest.mark.parametrize(
    ("file", "expected", "words"),
    [
        ("vs30-in-feet.csv", {"vs30": ["274.32"], "soil_class": ["SD"]}, "Vs30 (ft/s) [ft/s]"),
        ("vs30-measured.csv", {"soil_class": ["SE"]}, "Vs30 = Vs30 medido [m/s, assumed]"),
        ("bridge-length.csv", {"zone": ["4"]}, "longitude = Longitud ["),
        ("waypoints.gpx", {"name": ["001"], "zone": ["4"]}, ""),
        ("sites.ods", {"nombre": ["A"], "zone": ["4"]}, ""),
        ("sites.xls", {"Código": ["007"], "Nombre": ["Cañas"], "soil_class": ["SE"]}, ""),
        ("two-row-header.xlsx", {"Obra": ["A"], "zone": ["4"], "soil_class": ["SE"]}, ""),
        ("centroid.csv", {"zone": ["4"]}, ""),
        ("units-only.csv", {"admin3": ["Pozos"], "zone": ["III"]}, "unit-centre"),
        ("hemisphere-in-heading.csv", {"zone": ["4"]}, ""),
        ("soil-description.csv", {"zone": ["4"]}, "“Suelo” holds no soil classes"),
        ("words-of-a-header.csv", {"obra": ["Aula 1", "Aula 2", "Aula 3"], "zone": ["4"] * 3}, ""),
        ("town-in-department.csv", {"admin2": ["Pellegrini"]}, "town-not-found"),
        ("spellings.csv", {"admin2": ["Murillo", "Murillo", "Cercado", "San José", "Capital"]}, ""),
    ],
)
def test_lists_as_people_keep_them(batch, file, expected, words):
    rows, said = batch(file)
    assert {name: column(rows, name) for name in expected} == expected
    assert (words in said, set(column(rows, "error"))) == (True, {""})


def test_minutes_and_seconds_in_their_own_columns(batch):
    rows, _ = batch("dms-columns.csv")
    assert (positions(rows), rows[0]["zone"]) == ([(-31.41667, -64.8), (-17.78611, -63.18111)], "2")


@pytest.mark.parametrize(
    ("options", "warning"), [(["--crs", "utm20s"], "utm-zone-from-row"), ([], "utm-datum-assumed")]
)
def test_a_rows_own_utm_zone(batch, options, warning):
    rows, _ = batch("utm-zone-column.csv", *options)
    assert (positions(rows)[0], warning in rows[0]["warnings"]) == ((-17.3905, -66.1578), True)


def test_the_province_narrows_a_chosen_column(batch):
    rows, _ = batch("canton-as-location.csv", "--location-column", "canton")
    assert [(row["country"], row["admin2"]) for row in rows] == [("CR", "Buenos Aires"), ("CR", "Santa Cruz")]


def test_coordinates_beat_the_town(batch):
    assert positions(batch("gps-and-town.csv")[0]) == [(-17.2, -66), (-16.1, -68)]


def test_everyday_names(batch):
    rows, _ = batch("everyday-names.csv")
    assert [rows[4]["admin2"], rows[4]["admin3"], rows[5]["admin2"]] == ["Escazú", "San Rafael", "Godoy Cruz"]
    assert ([row["country"] for row in rows[::3]], "not found in Jujuy" in rows[1]["error"]) == (["AR", "SV"], True)


def test_a_lost_decimal_mark_is_named_and_never_mended_in_silence(batch):
    rows, said = batch("lost-decimal.csv")
    assert ("lost their decimal mark" in said, "-32.889458 -68.845838" in said, rows[0]["zone"]) == (True, True, "")
    assert "9.934739 -84.087502" in batch("lat,lon\n9934739,-84087502\n")[0][0]["error"]


@pytest.mark.parametrize(
    "text",
    [
        "Lat G;Lat M;Lat S;Lon G;Lon M;Lon S\n-32;53;24;-68;50;24",
        "lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec\n-32,53,24,-68,50,24",
        "Latitud Sur;;;Longitud Oeste;;\nGrados;Minutos;Segundos;Grados;Minutos;Segundos\n32;53;24;68;50;24",
        "Obra;Latitud;;;Longitud;;\n;°;';\";°;';\"\nA;-32;53;24;-68;50;24".replace('"', "''"),
        "Obra;Latitud;;;Longitud;;\n;G;M;S;G;M;S\nA;-32;53;24;-68;50;24",
        "Latitud;;;Longitud;;\n-32;53;24;-68;50;24",
        "Latitud;Min;Seg;Hem;Longitud;Min;Seg;Hem\n32;53;24;S;68;50;24;O",
        "Grados latitud;Minutos latitud;Grados longitud;Minutos longitud\n-32;53,4;-68;50,4",
        "Latitud;N/S;Longitud;E/O\n32,89;S;68,84;W",
        "Lat. (°S);Long. (°W)\n32,89;68,84",
        "Latitud (Google);Longitud (Google);Vs30 (opcional)\n-32,89;-68,84;",
        "Longitud;Latitud;Long.\n45;-32,89;-68,84",
        "Puente,longitud_km,LATITUD_DD,LONGITUD_DD\nA,1.5,-32.89,-68.84",
        "id,gpsLatitude,gpsLongitude,gpsAltitude,gpsAccuracy\n1,-32.89,-68.84,750,4.5",
        "Obra,_ubicacion_latitude,_ubicacion_longitude,_ubicacion_precision\nA,-32.89,-68.84,4",
        "Ubicación;Localidad;Coordenadas GPS\nUrbano;Salta;-32.89, -68.84",
        "Nombre;Ubicación\nA;-32.89 -68.84",
        "N;E;Coord X;Coord Y\n1;2;-68,84;-32,89",
        "Ubicación:;Salta\nProvincia;Salta\n\nObra;Latitud;Longitud\nA;-32,89;-68,84",
        "Obra;Latitud;Longitud\n;(grados);(grados)\nA;-32,89;-68,84",
        "Obra;Este UTM 19S;Norte UTM 19S\nA;514965;6360895",
        "Obra;Zona;Este (m);Norte (m)\nA;19H;514.965;6.360.895",
        "Obra;Latitud;Longitud;Huso;X;Y\nA;;;19;514965;6360895",
        "Obra\tLatitud\tLongitud\r\nA, B\t-32,89\t-68,84\r",
    ],
)
def test_layouts_of_one_site(cli, text):
    Path("in.csv").write_text(text + "\n", encoding="utf-8", newline="")
    result = cli("batch", "in.csv", "-o", "out.geojson")
    assert "1 rows: 1 answered" in result.said, result.said
    (feature,) = json.loads(Path("out.geojson").read_text(encoding="utf-8"))["features"]
    assert feature["geometry"]["coordinates"] == approx([-68.84, -32.89], abs=2e-4)


@pytest.mark.parametrize(
    ("text", "admin"),
    [
        ("Departamento;Provincia;Municipio\nCochabamba;Chapare;Sacaba\n", "Chapare"),
        ("Jurisdicción;Cód. localidad;Localidad;Ámbito\nMendoza;5010;San Rafael;Urbano\n", "San Rafael"),
        ("Obra;Ubicación;;\n;Provincia;Cantón;Distrito\nA;San José;Escazú;San Rafael\n", "Escazú"),
        ("provincia_id,provincia_nombre,departamento_nombre\n70,San Juan,Rawson\n", "Rawson"),
        ("Ubicación;Ciudad;País\nAv. Heroínas 123;Cochabamba;Bolivia\n", "Cercado"),
    ],
)
def test_every_administrative_column_counts(batch, text, admin):
    rows, said = batch(text)
    assert column(rows, "admin2") == [admin], said


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "Lat inicio;Lon inicio;Lat fin;Lon fin\n-32,8;-68,8;-31,5;-68,5\n",
            "“Lat inicio”, “Lat fin”. Choose one with --lat-column",
        ),
        ("lat;lon;Vs30 medido;Vs30 estimado\n-32,8;-68,8;170;400\n", "Choose one with --vs30-column"),
        ("lat;lon;Vs30 (knots)\n-32,8;-68,8;400\n", "no unit that we know"),
        ("obra,nota,a,b\nAula 1,lugar,-32.89,-68.84\nAula 2,patio,-31.53,-68.52\n", "no header"),
        ("obra;nota\nAula 1;nueva\nAula 2;lugar\nAula 3;Salta\n", "rows stand above it"),
    ],
)
def test_a_doubtful_list_is_refused(batch, text, cause):
    rows, said = batch(text)
    assert (rows, cause in said) == (None, True), said


def test_a_column_is_chosen_by_its_number_and_the_other_is_named(batch):
    rows, said = batch("lat;lon;Vs30;Vs30\n-32,89;-68,84;800;170\n", "--vs30-column", "#4")
    assert (column(rows, "soil_class"), "not used: “Vs30” #3" in said) == (["SE"], True)


@pytest.mark.parametrize(
    ("text", "unused"),
    [
        ("Localidad;c1;c2\nSalta;-32,8912;-68,8412\n", "“c1”"),
        ("lat;lon;Vs (m/s)\n-32,89;-68,84;170\n", "“Vs (m/s)”"),
        ("lat;lon;Categoría\n-32,89;-68,84;SE\n", "“Categoría”"),
        ("lat;lon;Suelo\n-32,89;-68,84;SC\n-32,89;-68,84;CL\n", "“Suelo” holds no soil classes"),
        ("lat;a;lon;b\n-32;53;-68;50\n", "whole degrees"),
    ],
)
def test_a_suspicious_column_that_was_not_used_is_named(batch, text, unused):
    rows, said = batch(text)
    assert (unused in said, rows[0]["soil_basis"]) == (True, "screening"), said


def test_our_estimate_does_not_become_the_users_by_screening_twice(batch):
    batch("lat,lon\n-32.89,-68.84\n")
    rows, _ = batch(Path("out.csv").read_text(encoding="utf-8-sig"))
    assert (column(rows, "vs30_basis"), column(rows, "soil_basis")) == (["screening"], ["screening"])


def word_file():
    with zipfile.ZipFile("a.zip", "w") as archive:
        archive.writestr("word/document.xml", "<a/>")
    return Path("a.zip").read_bytes()


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (lambda: b"<html><body><table><tr><td>lat</td><td>lon</td></tr></table>", "HTML"),
        (lambda: b"  0\r\nSECTION\r\n  2\r\nHEADER\r\n", "DXF"),
        (lambda: b"AC1027\x00\x00\x00\x00\x00", "DWG"),
        (lambda: b"%PDF-1.7\n%\xe2\xe3", "PDF"),
        (lambda: gzip.compress(b"lat,lon"), "gzip"),
        (word_file, "Word"),
        (lambda: bytes(range(256)) * 4, "binary data"),
    ],
)
def test_other_formats_are_refused_by_name(cli, content, name):
    Path("in.xls").write_bytes(content())
    result = cli("batch", "in.xls", "-o", "out.csv")
    assert (result.status, name in result.said, result.said.isascii() and result.said.isprintable()) == (2, True, True)


def test_blocks_read_a_long_file_as_rows_do(batch, monkeypatch):
    odd = {400: '"a, b",-32.89,-68.84', 600: "", 601: ",,", 800: "c,-32,89,-68,84", 801: "d", 900: '"e\nf",9.93,-84.08'}
    text = "id,lat,lon\r\n" + "".join(odd.get(row, f"s{row},-32.{row},-68.84") + "\r\n" for row in range(1200))
    monkeypatch.setattr(delimited, "BLOCK_CHARACTERS", 500)
    by_blocks, _ = batch(text)
    monkeypatch.setattr(delimited, "_cut", lambda *_: None)
    assert (len(by_blocks), by_blocks[-1]["id"], by_blocks) == (1198, "s1199", batch(text)[0])


def test_a_preview_needs_no_known_heading():
    Path("in.csv").write_text("Obras\nuno;dos;tres\nA;-32,89;-68,84\nB;-31,5;-68,5\n")
    assert first_rows(Path("in.csv"), Reading(), 1) == (["uno", "dos", "tres"], [["A", "-32,89", "-68,84"]], [])
