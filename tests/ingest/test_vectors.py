import zipfile
from pathlib import Path

import geopandas
import pytest
import shapely
from pyproj import Geod

import hazardmap
from hazardmap.ingest.importers.fault_attributes import azimuth, estimate, slip_rate
from tests.support import warning_ids, write_geojson, write_rows

# In Guanacaste, where the bundled zone is III.
WEST, EAST = shapely.box(-85.2, 10.35, -85.1, 10.45), shapely.box(-85.1, 10.35, -85.0, 10.45)
PLACEMARK = (
    "<Placemark><name>{}</name><ExtendedData><Data "
    'name="zona"><value>{}</value></Data></ExtendedData><Polygon><outerBoundaryIs><LinearRing><coordinates>{}</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>'
)


def zone_at(lat, lon):
    return hazardmap.lookup(lat=lat, lon=lon).codes[0].values["zone"]


def frame():
    return geopandas.GeoDataFrame(
        {"nombre": ["Cañas", "Líbano"], "ZONA": ["Zona II", "4"]}, geometry=[WEST, EAST], crs=4326
    )


def saved(name, data=None, **options):
    (frame() if data is None else data).to_file(name, **options)
    return name


def archived(name, files):
    with zipfile.ZipFile(name, "w") as archive:
        for file in files:
            archive.write(file, f"capa/{file.name}")
        archive.writestr("__MACOSX/capa/._z.shp", "")
    return name


def kml():
    def ring(shape):
        return " ".join(f"{x},{y},9" for x, y in shape.exterior.coords)

    folders = [
        f"<Folder><name>{zone}</name>{PLACEMARK.format('x', zone, ring(shape))}</Folder>"
        for zone, shape in (("II", WEST), ("IV", EAST))
    ]
    Path("z.kml").write_text(
        '<?xml version="1.0"?><kml '
        f'xmlns="http://www.opengis.net/kml/2.2"><Document>{"".join(folders)}</Document></kml>'
    )
    return Path("z.kml")


FORMS = {
    "shapefile": lambda: saved("z.shp"),
    "zipped": lambda: saved("z.shp") and archived("z.zip", list(Path().glob("z.*"))),
    "projected": lambda: saved("z.gpkg", frame().to_crs(5367)),
    "projected-geojson": lambda: saved("z.geojson", frame().to_crs(5367)),
    "3d-multipart": lambda: saved(
        "z.gpkg", frame().set_geometry([shapely.force_3d(shapely.MultiPolygon([shape]), 7) for shape in (WEST, EAST)])
    ),
    "kml": kml,
    "kmz": lambda: archived("z.kmz", [kml()]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_zones(install, form):
    install("zones", FORMS[form]())
    found = [zone_at(10.4, -85.15), zone_at(10.4, -85.05), zone_at(10.5, -85.15)]
    assert [(zone.value, zone.basis) for zone in found] == [("II", "user"), ("IV", "user"), ("III", "secondary")]
    assert found[0].details["next_zone"] == {"zones": ["IV"], "distance_km": 5.5}


def test_a_site_on_a_shared_edge_has_both_zones(install):
    install("zones", saved("z.gpkg"))
    assert (zone_at(10.4, -85.1).value, zone_at(10.4, -85.1).candidates) == ("IV", ("II", "IV"))
    assert zone_at(10.4, -85.1001).candidates == ("II",)


def test_accuracy_widens_the_edge_and_never_lowers_the_zone_outside(install):
    install("zones", saved("z.gpkg"), "--accuracy", "500")
    assert zone_at(10.4, -85.104).candidates == ("II", "IV")
    assert (zone_at(10.4, -85.203).value, zone_at(10.4, -85.203).candidates) == ("III", ("II", "III"))


def test_a_bow_tie_keeps_both_halves_and_an_overlap_both_zones(install):
    bow_tie = shapely.Polygon([(-85.2, 10.35), (-85, 10.45), (-85, 10.35), (-85.2, 10.45)])
    assert (
        "repaired: 1"
        in install(
            "zones",
            write_geojson(
                "z.geojson", (bow_tie, {"zone": "IV"}), (shapely.box(-85.02, 10.3, -84.9, 10.5), {"zone": "II"})
            ),
        ).said
    )
    assert [zone_at(10.4, lon).candidates for lon in (-85.18, -85.05, -85.01)] == [("IV",), ("IV",), ("II", "IV")]


@pytest.mark.parametrize(("encoding", "declared"), [("utf-8", None), ("ISO-8859-1", None), ("ISO-8859-1", "UTF-8")])
def test_accents_survive_a_missing_or_wrong_cpg(install, encoding, declared):
    saved("b.shp", encoding=encoding)
    Path("b.cpg").write_text(declared) if declared else Path("b.cpg").unlink()
    install("boundaries", "b.shp", "--level", "4")
    assert hazardmap.lookup(lat=10.4, lon=-85.15).site.admin[3] == "Cañas"


def test_a_missing_prj_asks_for_the_system(install, cli):
    saved("z.shp", frame().to_crs(5367))
    Path("z.prj").unlink()
    refused = cli("data", "add", "zones", "z.shp")
    assert (refused.status, "--crs" in refused.err) == (2, True)
    install("zones", "z.shp", "--crs", "crtm05")
    assert zone_at(10.4, -85.15).value == "II"


def test_a_choice_of_layer_or_column_is_asked_for_by_name(install, cli):
    for layer in ("old", "new"):
        saved("z.gpkg", frame().rename(columns={"ZONA": "cscr", "nombre": "sitio"}), layer=layer)
    assert "--layer. Valid: old, new" in cli("data", "add", "zones", "z.gpkg").err
    assert "--column. Valid: sitio, cscr" in cli("data", "add", "zones", "z.gpkg", "--layer", "new").err
    assert "Valid: II, III, IV" in cli("data", "add", "zones", "z.gpkg", "--layer", "new", "--column", "sitio").err
    install("zones", "z.gpkg", "--layer", "new", "--column", "cscr")
    assert zone_at(10.4, -85.05).value == "IV"


def test_microzones_stand_beside_the_codes_zone(install):
    install("zones", saved("z.gpkg"), "--microzones", "--column", "nombre")
    answer = hazardmap.lookup(lat=10.4, lon=-85.15)
    assert (answer.microzone.value, answer.codes[0].values["zone"].value) == ("Cañas", "III")
    assert hazardmap.lookup_many(lat=[10.4, 10.5], lon=[-85.05, -85.05]).microzone.tolist() == ["Líbano", None]


def test_a_file_that_points_at_another_is_not_followed(home, cli):
    Path("z.gpkg").write_text(
        "<OGRVRTDataSource><OGRVRTLayer "
        f'name="z"><SrcDataSource>{saved("z.shp")}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>'
    )
    assert cli("data", "add", "zones", "z.gpkg").status == 2


def test_zones_by_district_settle_a_split_canton(install):
    assert hazardmap.lookup("Florencia, San Carlos").codes[0].values["zone"].candidates == ("II", "III")
    rows = "Tabla 2.1\nProvincia;Cantón;Distrito;Zona\nALAJUELA;San Carlos;Todos;II\n;;FLORENCIA;III\n"
    Path("d.csv").write_bytes(rows.encode("cp1252"))
    install("zones", "d.csv")
    assert [
        hazardmap.lookup(name).codes[0].values["zone"].candidates
        for name in ("Florencia, San Carlos", "Pocosol, San Carlos")
    ] == [("III",), ("II",)]
    assert "split-unit" not in warning_ids(hazardmap.lookup("Florencia, San Carlos"))


def test_rows_that_name_no_unit_or_several_are_listed(install, cli):
    table = write_rows("d.csv", [("distrito", "zona"), ("Quesada", "III"), ("Quezada", "III"), ("San Rafael", "II")])
    refused = cli("data", "add", "zones", table)
    assert (refused.status, "3: Quezada (quesada?)" in refused.err, "4: San Rafael" in refused.err) == (2, True, True)
    assert "1 units" in install("zones", table, "--skip-unmatched").out


def test_zones_follow_official_boundaries(install):
    from hazardmap.api import snapshot_of

    nicoya = next(unit for unit in snapshot_of(None).catalogue.bundled_units("CR").level(2) if unit.path[1] == "Nicoya")
    install("boundaries", write_geojson("official.geojson", (nicoya.geometry.union(WEST), {"canton": "NICOYA"})))
    answer = hazardmap.lookup(lat=10.4, lon=-85.15)
    assert (answer.site.admin, zone_at(10.4, -85.15).value) == (("Guanacaste", "NICOYA"), "IV")
    assert "official.geojson" in zone_at(10.4, -85.15).source.en
    assert hazardmap.lookup("Nicoya").site.admin == ("Guanacaste", "NICOYA", "Nicoya")


@pytest.mark.parametrize(
    ("length_km", "slip", "flags"),
    # At 9, 14 and 16 km. A length of 10 km gives M 6.3, 30 km M 6.8, and 60 km M 7.2.
    [
        (60, "2", "yes yes no"),
        (30, "(1.0,0.5,2)", "yes no no"),
        (10, "2", "possible no no"),
        (60, "0,5", "possible no no"),
        (60, None, "possible no no"),
    ],
)
def test_a_users_fault_draws_its_bands(install, length_km, slip, flags):
    geod = Geod(ellps="WGS84")
    trace = shapely.LineString([geod.fwd(-62, -36, bearing, length_km * 500)[:2] for bearing in (0, 180)])
    install(
        "faults",
        write_geojson("f.geojson", (trace, {"rotulo": "Pampa", "mm": slip})),
        "--name-column",
        "rotulo",
        "--slip-column",
        "mm",
    )
    answers = [
        hazardmap.lookup(lon=lon, lat=lat) for km in (9, 14, 16) for lon, lat, _ in [geod.fwd(-62, -36, 90, km * 1000)]
    ]
    assert [answer.near_fault.value for answer in answers] == flags.split()
    assert [(answer.faults[0].name, answer.faults[0].distance_km) for answer in answers] == [
        ("Pampa", 9),
        ("Pampa", 14),
        ("Pampa", 16),
    ]
    assert hazardmap.lookup("Mendoza").near_fault.value == "yes"


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("(0.5,0.1,1)", 0.5),
        ("(72.0,,)", 72),
        ("50,70,40)", 50),
        ("(,1,3)", 2),
        ("(-21.3,,)", 21.3),
        ("(0.1.,0.,0.5)", 0.1),
        ("0.1-1", 0.55),
        ("0,5", 0.5),
        (">60", 60),
        (3, 3),
        ("None", None),
        ("", None),
        (None, None),
    ],
)
def test_fault_attributes(cell, number):
    assert estimate(cell) == pytest.approx(number)


def test_fault_directions_and_components():
    assert [azimuth(cell) for cell in ("W", "SO", "noreste", "135", "?", None)] == [270, 225, 45, 135, None, None]
    assert slip_rate({"strike_slip_rate": "(-3,,)", "shortening_rate": "(4,,)"}) == 5


def test_the_reference_vectors_install_and_answer(install, reference):
    install("faults", reference / "sara-faults.geojson")
    install("boundaries", reference / "wof-sv.gpkg", "--layer", "county")
    assert any(fault.source == "sara-faults.geojson" for fault in hazardmap.lookup("San Juan, AR").faults)
    assert "wof-sv" in [layer.name for layer in hazardmap.lookup("Santa Tecla").layers]
