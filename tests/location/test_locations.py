import pytest
from pyproj import Transformer

import hazardmap
from hazardmap.location.systems import names_no_file


def position(text, **options):
    site = hazardmap.lookup(text, **options).site
    return site.lat, site.lon


@pytest.mark.parametrize(
    "text",
    [
        "-32.89 -68.84",
        "-32.89,-68.84",
        "-32,89; -68,84",
        "-32,89 -68,84",
        "-32,89, -68,84",
        "(−32.89, −68.84)",
        "-32.89\t-68.84\n",
        "32°53'24\"S 68°50'24\"W",
        "32°53'24\"S 68°50'24\"O",
        "32º53′24″S, 68º50′24″O",
        "32°53'24''S 68°50'24''W",
        "32°53'24\"S68°50'24\"W",
        "32°53.4'S 68°50.4'W",
        "32° 53,4' S 68° 50,4' O",
        "S32°53'24\" W68°50'24\"",
        "S 32 53 24 O 68 50 24",
        "-32°53'24\"S -68°50'24\"W",
        "-32°53'24\" -68°50'24\"",
        "68°50'24\"W 32°53'24\"S",
        "32.89S 68.84W",
        "32.89 sur, 68.84 oeste",
        "Lat: -32.89, Lon: -68.84",
        "lng=-68.84 lat=-32.89",
        "geo:-32.89,-68.84",
        "geo:-32.89,-68.84;u=35",
        "geo:0,0?q=-32.89,-68.84(Obra)",
        "POINT (-68.84 -32.89)",
        "https://www.google.com/maps/@-32.89,-68.84,15z",
        "https://maps.google.com/?q=-32.89%2C-68.84",
        "https://www.google.com/maps/place/X/@-33,-69,9z/data=!3m1!8m2!3d-32.89!4d-68.84",
        "https://www.openstreetmap.org/#map=15/-32.89/-68.84",
        "https://www.openstreetmap.org/?mlat=-32.89&mlon=-68.84#map=9/-33/-69",
    ],
)
def test_spellings_of_one_site(text):
    assert position(text) == pytest.approx((-32.89, -68.84), abs=1e-7)


@pytest.mark.parametrize(
    "text", ["19S 590716 8175565", "19K 590716 8175565", "19 k 590716mE 8175565mN", "UTM 19S 8175565, 590716"]
)
def test_utm_s_means_south(text):
    assert position(text) == pytest.approx((-16.5, -68.15), abs=1e-5)


@pytest.mark.parametrize("crs", ["EPSG:5344", "5344", "posgar2007", "POSGAR 2007 faja 2"])
@pytest.mark.parametrize(
    "text", ["2514971 6361406", "6361406 2514971", "X=6361406 Y=2514971", "2.514.971,0; 6.361.406,0"]
)
def test_gauss_kruger_in_either_order(text, crs):
    answer = hazardmap.lookup(text, crs=crs)
    assert (answer.site.lat, answer.site.lon) == pytest.approx((-32.89, -68.84), abs=1e-5)
    assert "easting 2514971, northing 6361406" in answer.warnings[0].message.en


@pytest.mark.parametrize("crs", ["EPSG:5367", "EPSG:8908", "crtm05"])
def test_crtm05_whatever_its_axis_order(crs):
    assert position("491228 1098004", crs=crs) == pytest.approx((9.93, -84.08), abs=1e-5)


@pytest.mark.parametrize(
    ("name", "epsg", "lat", "lon"),
    [
        ("posgar94", 22182, -32.89, -68.84),
        ("inchauspe", 22194, -31.4, -64.2),
        ("lambert-norte", 5456, 9.93, -84.08),
        ("lambert-sur", 5457, 8.8, -83),
        ("lambert-sv", 5460, 13.69, -89.19),
        ("utm20s", 32720, -17.8, -63.2),
        ("margen-19", 5356, -16.5, -68.15),
        ("margen-20", 5355, -17.8, -63.2),
        ("psad56-19", 24879, -16.5, -68.15),
    ],
)
def test_national_grids_by_name(name, epsg, lat, lon):
    east, north = Transformer.from_crs(4326, epsg, always_xy=True).transform(lon, lat)
    assert position(f"E {east:.2f} N {north:.2f}", crs=name) == pytest.approx((lat, lon), abs=2e-6)


def test_a_system_with_no_code():
    lambert = (
        "+proj=lcc +lat_0=13.783333333333 +lon_0=-89 +lat_1=13.316666666667 +lat_2=14.25 +x_0=500000 +y_0=295809.184 "
        "+ellps=GRS80"
    )
    assert position("E 500000 N 295809.184", crs=lambert) == pytest.approx((13.783333, -89), abs=1e-6)
    assert names_no_file(lambert)


def test_a_pair_that_fits_the_area_of_use_both_ways_is_settled_by_the_coverage():
    assert position("290000 480000", crs="lambert-sv") == position("480000 290000", crs="lambert-sv")


@pytest.mark.parametrize(
    ("text", "admin"),
    [
        ("cochabamba", "Cochabamba"),
        ("POTOSI, bolivia", "Potosí"),
        ("San Jose, CR", "San José"),
        ("tucuman", "Tucumán"),
        ("San Rafael (Mendoza)", "Mendoza"),
        ("san vicente el salvador", "San Vicente"),
        ("25 de Mayo, San Juan", "San Juan"),
    ],
)
def test_places_whatever_the_accents_and_case(text, admin):
    assert hazardmap.lookup(text).site.admin[0] == admin


def test_an_ambiguous_place_lists_its_candidates(cli):
    result = cli("lookup", "San", "Rafael")
    assert (result.status, result.out) == (2, "")
    assert "Mendoza, AR" in result.err
    assert "Heredia, CR" in result.err
    with pytest.raises(hazardmap.AmbiguousPlaceError) as caught:
        hazardmap.lookup("San Rafael")
    for candidate in caught.value.candidates:
        assert hazardmap.lookup(candidate["label"]).site.lat == candidate["lat"]


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["-68.84", "-32.89"], 3, "swapped. Did you mean -32.89 -68.84"),
        (["32.89", "68.84"], 3, "negative. Did you mean -32.89 -68.84"),
        (["-33.45", "-70.66"], 3, "Argentina, Bolivia, Costa Rica, El Salvador"),
        (["Santiago de Chile"], 3, "Argentina, Bolivia, Costa Rica, El Salvador"),
        (["-40", "-50"], 3, "outside the coverage"),
        (["nan", "nan"], 2, "not finite"),
        (["95", "10"], 2, "latitude 95 is outside"),
        ([""], 2, "empty"),
        (["-32.89"], 2, "pair of coordinates"),
        (["32°61'S 68°50'W"], 2, "under 60"),
        (["-32.89N 68.84W"], 2, "contradicts"),
        (["32S 68S"], 2, "pair of coordinates"),
        (["2514971", "6361406"], 2, "--crs"),
        (["2514971", "6361406", "--crs", "argentina"], 2, "crtm05"),
        (["1", "2", "--crs", "crtm05"], 3, "area of use"),
        (["19S 590716 8175565", "--crs", "utm20s"], 2, "zone 19"),
        (["https://maps.app.goo.gl/abc"], 2, "holds no coordinates"),
        (["Cochabanba"], 2, "Nearest names: Cochabamba"),
        (["Bolivia"], 2, "whole country"),
    ],
)
def test_bad_locations(cli, words, status, message):
    result = cli("lookup", *words)
    assert (result.status, result.out) == (status, "")
    assert message in result.err
