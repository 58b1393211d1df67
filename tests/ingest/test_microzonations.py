"""Polygons of Vs30 or of soil classes."""

import geopandas
import pytest
import shapely

import hazardmap
from tests.support import COCHABAMBA, MENDOZA, SAN_JOSE, SAN_SALVADOR, warning_ids, write_geojson


def halves(site, west, east, name="m.geojson"):
    """Two squares that meet at the site."""
    x, y = site["lon"], site["lat"]
    boxes = shapely.box(x - 0.1, y - 0.05, x, y + 0.05), shapely.box(x, y - 0.05, x + 0.1, y + 0.05)
    return write_geojson(name, *zip(boxes, (west, east), strict=True))


def at(site, east, **options):
    return hazardmap.lookup(lat=site["lat"], lon=site["lon"] + east, **options)


def classes(site, east, code=0, **options):
    return at(site, east, **options).codes[code].values["soil_class"].candidates


@pytest.mark.parametrize(
    ("west", "east"),
    [
        ({"id": 1, "Vs30": 500}, {"id": 2, "Vs30": 250}),
        ({"zona": 1, "VS30_ms": "500 m/s", "clase": "SC"}, {"zona": 2, "VS30_ms": "250,0", "clase": "SD"}),
        ({"v (km/s)": 0.5}, {"v (km/s)": 0.25}),
    ],
)
def test_polygons_of_vs30_are_not_interpolated(install, west, east):
    install("vs30", halves(MENDOZA, west, east))
    assert [at(MENDOZA, east).vs30.value for east in (-0.001, 0, 0.001)] == [500, 250, 250]
    assert at(MENDOZA, 0.11).vs30.source.en != "m.geojson"
    assert hazardmap.lookup_many(lat=[-32.89] * 2, lon=[-68.85, -68.83]).vs30.tolist() == [500, 250]


@pytest.mark.parametrize("kind", ["vs30", "soil"])
@pytest.mark.parametrize(
    ("site", "heading", "west", "east", "expected"),
    [
        (MENDOZA, "clase", "SC", "SE", [("SC",), ("SE",)]),
        (MENDOZA, "Tipo de suelo", "Suelo SC/SD", "sf", [("SC", "SD"), ("SF",)]),
        (MENDOZA, "NEHRP", "C", "D (firme)", [("SC",), ("SD",)]),
        (MENDOZA, "Vs30", "360-760", "< 180 m/s", [("SC",), ("SE",)]),
        (SAN_JOSE, "TIPO_SITIO", "S2", "S-4", [("S2",), ("S4",)]),
        (SAN_JOSE, "cat", "S2", "S3", [("S2",), ("S3",)]),
        (COCHABAMBA, "rango", "360 a 760", "180 < Vs30 < 360", [("S2", "S3"), ("S3",)]),
        (SAN_SALVADOR, "suelo", "S1", "S3", [("S1",), ("S3",)]),
    ],
)
def test_a_class_polygon_gives_its_class_and_no_vs30(install, kind, site, heading, west, east, expected):
    before = at(site, 0.01).vs30
    install(kind, halves(site, {heading: west}, {heading: east}))
    assert [classes(site, east) for east in (-0.01, 0.01)] == expected
    assert at(site, 0.01).vs30 == before


def test_the_ends_of_a_range_in_two_columns(install):
    install("vs30", halves(MENDOZA, {"vs30_min": 760, "vs30_max": None}, {"vs30_min": 200, "vs30_max": 400}))
    assert [classes(MENDOZA, east) for east in (-0.01, 0.01)] == [("SA", "SB"), ("SC", "SD")]


def test_an_edge_has_both_classes_and_the_users_own_figure_wins(install):
    install("soil", halves(MENDOZA, {"clase": "SC"}, {"clase": "SD"}), "--accuracy", "100")
    assert [classes(MENDOZA, east) for east in (-0.0005, -0.002)] == [("SC", "SD"), ("SC",)]
    assert classes(MENDOZA, 0.01, vs30=1000) == ("SB",)
    assert "m" in [layer.name for layer in at(MENDOZA, 0.01).layers]


def test_letters_are_the_ministrys_own_in_el_salvador_and_an_assumption_elsewhere(install):
    assert "no class of sv-ntds" in install("soil", halves(SAN_SALVADOR, {"clase": "CD"}, {"clase": "DE"})).said
    assert [classes(SAN_SALVADOR, east, code=1) for east in (-0.01, 0.01)] == [("CD",), ("DE",)]
    assert "layer-assumption" not in warning_ids(at(SAN_SALVADOR, 0.01))
    install("soil", halves(SAN_JOSE, {"clase": "C"}, {"clase": "agua"}))
    assert (classes(SAN_JOSE, -0.01), "layer-assumption" in warning_ids(at(SAN_JOSE, -0.01))) == (("S2",), True)


@pytest.mark.parametrize(
    ("west", "east", "cause"),
    [
        ({"clase": "S2"}, {"clase": "S3"}, "Valid: ar-cirsoc103: SA"),
        ({"clase": "SC"}, {"clase": "arcilla"}, "“arcilla” is no soil class"),
        ({"letra": "A"}, {"letra": "B"}, "--column"),
        ({"zona": "A"}, {"zona": "B"}, "--column"),
        ({"Vs30": 300}, {"Vs30": "alto"}, "“alto” where one number belongs"),
    ],
)
def test_what_is_no_class_is_refused(home, cli, west, east, cause):
    result = cli("data", "add", "vs30", halves(MENDOZA, west, east))
    assert (result.status, cause in result.said) == (2, True), result.said


def test_a_shapefile_of_measured_points(install):
    points = [shapely.Point(-68.84 + x, -32.89 + y) for x, y in ((-0.01, -0.01), (0.01, -0.01), (0, 0.02))]
    geopandas.GeoDataFrame({"Vs30": [200, 300, 400]}, geometry=points, crs=4326).to_crs(5344).to_file("p.shp")
    install("vs30", "p.shp")
    assert at(MENDOZA, 0).vs30.value == 300


def test_polygons_of_pga_give_the_stronger_on_their_edge(install):
    install("pga", halves(MENDOZA, {"pga (%g)": 20}, {"pga (%g)": 30}))
    assert [at(MENDOZA, east).pga.value for east in (-0.01, 0)] == [0.2, 0.3]
