"""Coordinates as links, field apps and grid codes give them."""

import pytest
from pyproj import Transformer
from pytest import approx

import hazardmap
from hazardmap.location.utm import utm_system
from tests.support import warning_ids

MENDOZA, LA_PAZ = (-32.89, -68.84), (-16.5, -68.15)
GOOGLE = "https://www.google.com/maps"


def read(text, **options):
    answer = hazardmap.lookup(text, **options)
    return (answer.site.lat, answer.site.lon), warning_ids(answer)


@pytest.mark.parametrize(
    "link",
    [
        f"{GOOGLE}/dir/-34.6,-58.4/-32.89,-68.84/@-33.7,-63.6,7z",
        f"{GOOGLE}/dir//-32.89,-68.84/@-33.7,-63.6,7z",
        f"{GOOGLE}/dir/Salta/'-32.89,-68.84'/@-33.7,-63.6,7z/data=!4m8!1m5!2m2!1d-65.4!2d-24.8!1m0",
        f"{GOOGLE}/dir/Salta/Obra/@-33,-63,7z/data=!4m13!2m2!1d-65.4!2d-24.8!1m5!2m2!1d-68.84!2d-32.89",
        f"{GOOGLE}/dir/?api=1&origin=-34.6,-58.4&destination=-32.89%2C-68.84",
        f"{GOOGLE}/place/x/@-32.8,-68.7,10z/data=!4m14!1m7!3m6!1s0x0:0x0!2sLavalle!3b1!8m2!3d-32.72!4d-68.59"
        "!3m5!1s0x0:0x0!7e2!8m2!3d-32.89!4d-68.84",
        f"{GOOGLE}/place/32%C2%B053'24.0%22S+68%C2%B050'24.0%22W/@-33,-69,9z",
        "https://consent.google.com/m?continue=https://www.google.com/maps?q%3D-32.89%252C-68.84",
        "https://www.openstreetmap.org/directions?engine=x&route=-34.6%2C-58.4%3B-32.89%2C-68.84#map=6/-33/-63",
        "https://www.waze.com/es/live-map/directions?to=ll.-32.89%2C-68.84&from=ll.-34.6%2C-58.4",
        "https://waze.com/ul?ll=-32.89,-68.84&navigate=yes",
        "https://maps.apple.com/?ll=-32.89,-68.84&q=Obra",
        "https://www.bing.com/maps?cp=-33~-69&sp=point.-32.89_-68.84_Obra",
        "Ubicación: https://maps.google.com/?q=-32.89,-68.84",
    ],
)
def test_a_link_gives_its_pin_or_destination(link):
    position, warnings = read(link)
    assert (position, "view-centre" in warnings) == (approx(MENDOZA), False)


@pytest.mark.parametrize(
    "link",
    [f"{GOOGLE}/@-32.89,-68.84,15z", f"{GOOGLE}/search/obra/@-32.89,-68.84,9z", "https://osm.org/#map=9/-32.89/-68.84"],
)
def test_a_link_with_only_a_view_warns(link):
    position, warnings = read(link)
    assert (position, "view-centre" in warnings) == (approx(MENDOZA), True)


@pytest.mark.parametrize(
    "text",
    [
        "590716 8175565 19K",
        "19K 590.716 8.175.565",
        "19K 590,716.0 8,175,565.0",
        "590 716 8 175 565 19S",
        "Zona 19 Sur, E 590716, N 8175565",
        "590716 E 8175565 N (zona 19, WGS 84)",
        "UTM 19S X=590716 Y=8175565",
        "19 590716 8175565",
        "-16.5 -68.15 3640.0 4.8",
        "-16.5,-68.15,3640",
        "SRID=32719;POINT(590716 8175565)",
        "19KEB9071675565",
        "19k eb 90716 75565",
    ],
)
def test_spellings_of_la_paz(text):
    assert read(text)[0] == approx(LA_PAZ, abs=2e-5)


def test_a_datum_beside_the_zone_is_used():
    lon, lat = Transformer.from_crs(24879, 4326, always_xy=True).transform(590716, 8175565)
    assert read("19K 590716 8175565 PSAD56")[0] == approx((lat, lon), abs=1e-5)


@pytest.mark.parametrize("text", ["47VH4566+22", "4566+22 Mendoza", "4566+22 Godoy Cruz, Mendoza Province, Argentina"])
def test_plus_codes(text):
    # By the format's definition the cell starts at -32.89 -68.84, and is 1/8000 of a degree wide.
    assert read(text)[0] == approx((-32.89 + 1 / 16000, -68.84 + 1 / 16000), abs=1e-5)


@pytest.mark.parametrize("text", ["19K EB 90 75", "47VH4500+"])
def test_a_coarse_code_warns(text):
    assert "coarse-position" in read(text)[1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("4566+22", "nearby town"),
        ("4566+22 Provincia de Mendoza", "nearby town"),
        ("19K ZZ 907 755", "no valid MGRS"),
        ("19C EB 907 755", "no valid MGRS"),
        ("19K EB 9071 755", "no valid MGRS"),
        (f"{GOOGLE}/dir/-34.6,-58.4/Mendoza/@-33.7,-63.6,7z", "its destination"),
        (f"{GOOGLE}/dir/Salta/Obra/@-33,-63,7z/data=!4m13!2m2!1d-65.4!2d-24.8", "its destination"),
    ],
)
def test_what_names_no_point_is_refused(cli, text, cause):
    result = cli("lookup", text)
    assert (result.status, cause in result.said) == (2, True), result.said


@pytest.mark.parametrize(
    ("cell", "crs", "system", "warning"),
    [
        ("19", None, "EPSG:32719", "utm-datum-assumed"),
        ("16.0", None, "EPSG:32616", "utm-datum-assumed"),
        ("Zona 20 Sur", "utm20s", "utm20s", None),
        ("19K", "utm20s", "EPSG:32719", "utm-zone-from-row"),
        ("19S", "psad56-20", "EPSG:24879", "utm-zone-from-row"),
        ("21", "margen-19", "EPSG:5357", "utm-zone-from-row"),
    ],
)
def test_a_rows_zone_keeps_the_datum_of_the_option(cell, crs, system, warning):
    found, warnings = utm_system(cell, crs)
    assert (found, [each.id for each in warnings]) == (system, [warning] if warning else [])
