import datetime
from pathlib import Path

import geopandas
import numpy as np
import openpyxl
import pytest
import shapely

from hazardmap.batch import sources
from tests.support import AWKWARD, read_rows, write_geojson, write_raster, write_rows

pytestmark = pytest.mark.usefixtures("home")
CLEAN = "id,nombre,lat,lon,vs30\n007,Cañas,-32.89,-68.84,300.5\n008,Peña,9.93,-84.08,\n"
SPANISH = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def screen(cli):
    def run(text, *options, encoding="utf-8"):
        Path("in.csv").write_bytes(text.encode(encoding))
        result = cli("batch", "in.csv", "-o", "out.csv", "--csv-style", "comma", *options)
        assert (result.status, result.out) == (0, ""), result.err
        return read_rows("out.csv")

    return run


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8"),
        (CLEAN, "utf-8-sig"),
        (CLEAN.replace(",", "\t"), "utf-16"),
        (CLEAN, "utf-16-le"),
        (CLEAN.replace("\n", "\r"), "mac_roman"),
        (SPANISH, "cp1252"),
        (SPANISH, "cp850"),
        ("sep=;\n" + SPANISH.replace("\n", "\r\n"), "utf-8"),
        ("Lista de obras, por lat y lon;;;;\n;;;;\n" + SPANISH.replace("\n008", "\n;;;;\n\n008") + ";;;;\n", "utf-8"),
        (CLEAN.replace("-32.89", '"-32,89"').replace("300.5", '"300,5"'), "utf-8"),
    ],
)
def test_a_list_however_it_is_saved(screen, text, encoding):
    rows = screen(text, encoding=encoding)
    assert [[row[key] for key in ("id", "nombre", "lat", "vs30", "vs30_basis", "zone")] for row in rows] == [
        ["007", "Cañas", "-32.89", "300.5", "user", "4"],
        ["008", "Peña", "9.93", "", "screening", "III"],
    ]
    assert (rows[0]["hazardmap_vs30"], rows[0]["soil_class"]) == ("300.5", "SD")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Latitud,LONG.\n-32.89,-68.84", []),
        ("lng,Latitude (°)\n-68.84,-32.89", []),
        ("x,y\n-68.84,-32.89", []),
        ("Latitud Sur;Longitud Oeste\n32,89;68,84", []),
        ("lat;lon\n32°53'24\"S;68°50'24\"O", []),
        ("coordenadas\n-32.89, -68.84", []),
        ('obra,Coordenadas\nA,"-32,89 -68,84"', []),
        ("WKT,id\nPOINT (-68.84 -32.89),1", []),
        ("Este;Norte\n2.514.971;6.361.406", ["--crs", "EPSG:5344"]),
        ("X,Y\n6361406,2514971", ["--crs", "posgar2007"]),
        ("b,a\n-68.84,-32.89", ["--lat-column", "a", "--lon-column", "b"]),
    ],
)
def test_location_columns_are_found(screen, text, options):
    (row,) = screen(text, *options)
    assert (row["admin2"], row["zone"], row["error"]) == ("Capital", "4", "")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Este,Norte\n2514971,6361406\n", "--crs"),
        ("lat,lon\n-32,89,-68,84\n", "Commas seem to separate both columns and decimals"),
        ("a,b\n1,2\n", "--lat-column"),
        ("lat,lon\n", "no sites"),
        ("", "empty"),
        ('id,lat,lon\n"A,-32.89,-68.84\nB,-32.89,-68.84\nC,-32.89,-68.84\n', "without its pair"),
        ("PK\x03\x04 not a workbook", "cannot be read"),
    ],
)
def test_a_refused_list_leaves_the_earlier_output(cli, text, cause):
    Path("in.csv").write_text(text)
    Path("out.csv").write_text("earlier")
    result = cli("batch", "in.csv", "-o", "out.csv")
    assert (result.status, cause in result.err) == (2, True), result.err
    assert (sorted(path.name for path in Path().iterdir()), Path("out.csv").read_text()) == (
        ["in.csv", "out.csv"],
        "earlier",
    )


def test_the_input_is_never_overwritten(cli):
    Path("in.csv").write_text(CLEAN)
    assert (cli("batch", "in.csv", "-o", Path("in.csv").resolve()).status, Path("in.csv").read_text()) == (2, CLEAN)


def test_rows_keep_their_order_across_chunks_and_fail_alone(screen, monkeypatch):
    monkeypatch.setattr(sources, "MOST_ROWS_AT_ONCE", 3)
    rows = screen(
        "lugar,provincia,lat,lon,suelo,zone\nCochabamba,,,,S3,a\nSan Rafael,Mendoza,,,,b\nSan Rafael,,,,,c\n"
        "Catachilla,Cochabamba,,,,d\n"
        "Salta,,x,-65,,e\nSalta,,,,S9,f\n,,-32,89,-68,84,,g\n,,13.69,-89.19,CD,h\n,,0,0,,i\n"
    )
    assert [row["zone"][-1] for row in rows] == list("abcdefghi")
    answered = [(row["s0"], row["hazardmap_zone"]) for row in rows if not row["error"]]
    assert answered == [("0.224", ""), ("", "3"), ("0.2322", ""), ("", "1")]
    assert (rows[0]["soil_class"], rows[7]["alt_soil_class"]) == ("S3", "CD")
    causes = ["names 13 places", "cannot be read", "SA, SB", "semicolons", "outside"]
    assert [
        cause in row["error"] for cause, row in zip(causes, (row for row in rows if row["error"]), strict=True)
    ] == [True] * 5


def test_a_stray_windows_byte_does_not_spoil_a_utf8_file(cli):
    Path("in.csv").write_bytes("lugar\nPotosí\nTucumán\n".encode() + "Córdoba\n".encode("cp1252"))
    assert "3 answered" in cli("batch", "in.csv", "-o", "out.csv").err


def test_a_rows_own_soil_beats_the_option(screen):
    assert [
        row["soil_class"] for row in screen("lat,lon,vs30\n-32.89,-68.84,800\n-32.89,-68.84,\n", "--soil", "SE")
    ] == ["SB", "SE"]


def test_text_stays_text(cli):
    write_rows(
        "in.csv",
        [
            ("id", "=name", "lat", "lon", "pisos"),
            ("007", "=1+1", -32.89, -68.84, 3),
            ("1.10", AWKWARD + "\x07", -32.89, -68.84, 12),
        ],
    )
    assert cli("batch", "in.csv", "-o", "out.xlsx").status == cli("batch", "in.csv", "-o", "out.csv").status == 0
    sheet = openpyxl.load_workbook("out.xlsx").worksheets[0]
    assert [(cell.value, cell.data_type) for cell in sheet[2][:5]] == [
        ("007", "s"),
        ("=1+1", "s"),
        (-32.89, "n"),
        (-68.84, "n"),
        (3, "n"),
    ]
    assert (sheet["B1"].data_type, sheet["A3"].value, sheet["B3"].value.strip()) == ("s", "1.10", AWKWARD)
    assert [read_rows("out.csv")[0][key] for key in ("id", "'=name", "lat")] == ["007", "'=1+1", "-32.89"]


@pytest.mark.parametrize(
    ("text", "lang", "locale", "delimiter"),
    [
        (SPANISH, "en", "C", ";"),
        (CLEAN, "es", "es_AR.UTF-8", ";"),
        (CLEAN, "es", "es_SV.UTF-8", ","),
        (CLEAN, "en", "C", ","),
    ],
)
def test_csv_opens_in_the_users_excel(cli, monkeypatch, text, lang, locale, delimiter):
    monkeypatch.setenv("LC_ALL", locale)
    Path("in.csv").write_text(text, encoding="utf-8")
    assert cli("batch", "in.csv", "-o", "out.csv", "--lang", lang).status == 0
    assert Path("out.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    row = read_rows("out.csv", delimiter)[0]
    assert (row["lat"], row["as"]) == (("-32,89", "0,35") if delimiter == ";" else ("-32.89", "0.35"))


def test_a_workbook_keeps_its_types_and_names_its_other_sheets(cli):
    book = openpyxl.Workbook()
    book.active.append(["Notas"])
    for title in ("Obras", "Puentes"):
        sheet = book.create_sheet(title)
        for row in (
            ["Obras 2026"],
            [],
            ["Fecha", "Latitud", "Longitud"],
            [datetime.datetime(2026, 3, 1), -32.89, "-68,84", "sin encabezado"],
        ):
            sheet.append(row)
    book.save("in.xlsx")
    assert "Puentes" in cli("batch", "in.xlsx", "-o", "out.xlsx").err
    header, row = openpyxl.load_workbook("out.xlsx").worksheets[0].values
    assert (row[:4], row[header.index("zone")]) == (
        (datetime.datetime(2026, 3, 1), -32.89, -68.84, "sin encabezado"),
        "4",
    )


@pytest.mark.parametrize("source", ["in.geojson", "in.gpkg", "in.shp", "in.kml"])
@pytest.mark.parametrize("output", ["out.geojson", "out.gpkg", "out.csv"])
def test_vector_files_in_and_out(cli, source, output):
    points = geopandas.GeoDataFrame(
        {"Name": ["Cañas", "Mar"], "vs30": [300, 500]}, geometry=shapely.points([(-68.84, -32.89), (0, 0)]), crs=4326
    )
    (points if source != "in.shp" else points.to_crs(3857)).to_file(
        source, driver="LIBKML" if source == "in.kml" else None
    )
    assert "2 rows: 1 answered, 1 failed" in cli("batch", source, "-o", output).err
    rows = read_rows(output) if output == "out.csv" else geopandas.read_file(output).to_dict("records")
    assert (
        rows[0]["Name"],
        rows[0]["zone"],
        rows[0]["soil_class"],
        float(rows[0]["site_lat"]),
        "outside" in rows[1]["error"],
    ) == ("Cañas", "4", "SD", -32.89, True)


def test_a_parcel_gets_the_worst_case_that_it_touches(install, cli):
    cells = np.full((9, 9), 800.0)
    cells[2, 6] = 150  # one soft cell, away from the parcel's middle and from its outline
    install("vs30", write_raster("v.tif", cells, -62.045, -35.955, 0.01))
    install("zones", write_geojson("z.geojson", (shapely.box(-62.031, -36.031, -62.03, -36.03), {"zone": "3"})))
    install(
        "faults",
        write_geojson(
            "f.geojson", (shapely.LineString([(-61.851, -35.7), (-61.851, -36.3)]), {"name": "F", "slip_rate": 2})
        ),
    )
    write_geojson(
        "in.geojson", (shapely.box(-62.04, -36.04, -61.96, -35.96), {}), (shapely.Point(-62.04, -36), {}), (None, {})
    )
    assert cli("batch", "in.geojson", "-o", "out.csv").status == 0
    parcel, point, empty = read_rows("out.csv")
    assert [parcel[key] for key in ("zone", "zone_candidates", "vs30", "soil_class", "near_fault", "ca")] == [
        "3",
        "0|3",
        "150",
        "SE",
        "yes",
        "0.35",
    ]
    assert float(parcel["fault_km"]) == pytest.approx(0.109 * 90.2, abs=0.02)
    assert ([point[key] for key in ("zone", "soil_class", "near_fault")], "geometry" in empty["error"]) == (
        ["0", "SB", "no"],
        True,
    )


def test_a_misspelt_column_is_not_replaced_by_the_usual_one(cli):
    Path("a.csv").write_text("lat,lon,vs30,Vs30 medido\n-32.89,-68.84,800,200\n")
    result = cli("batch", "a.csv", "--vs30-column", "Vs30 medida", "-o", "b.csv")
    assert (result.status, Path("b.csv").exists()) == (2, False)
    assert "has no column “Vs30 medida”. Valid: lat, lon, vs30, Vs30 medido" in result.err
