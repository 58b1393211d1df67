import io
from pathlib import Path

import numpy as np
import pytest
import rasterio
import shapely
from PIL import Image
from pypdf import PdfReader
from pytest import approx

import hazardmap
from hazardmap.api import snapshot_of
from hazardmap.maps import tiles
from hazardmap.maps.area import find_area
from hazardmap.maps.request import MapRequest
from tests.support import random_points, read_rows, write_geojson, write_raster

pytestmark = pytest.mark.usefixtures("home")


def theme_of(name, **options):
    snapshot = snapshot_of(None)
    return MapRequest(snapshot, find_area(snapshot, name), "en", options).theme


def sheet_words(name, **options):
    hazardmap.write_map(name, "m.pdf", **options)
    return " ".join(PdfReader("m.pdf").pages[0].extract_text().split())


def drawn_and_found(polygons, count=3000):
    """The polygons' columns and a lookup's, at the same random points."""
    lon, lat = random_points(polygons.total_bounds, count)
    rows, holders = polygons.sindex.query(shapely.points(lon, lat), "within")
    return polygons.iloc[holders].reset_index(), hazardmap.lookup_many(lat=lat[rows], lon=lon[rows])


def test_argentinas_pga_is_the_codes_as_and_says_so():
    words = sheet_words("Mendoza", theme="pga")
    assert "the code's as for each zone (Tabla 3.1), not a hazard map" in words
    assert [each in words for each in ("0.35 g (zone 4)", "0.25 g (zone 3)", "0.15 g (zone 2)")] == [True] * 3
    hazardmap.write_map("La Pampa", "m.tif", theme="pga")
    with rasterio.open("m.tif") as raster:
        cells = raster.read(1)
        assert set(cells[np.isfinite(cells)].astype(float).round(3)) <= {0.08, 0.15}
        assert np.isnan(cells[raster.index(-64.29, -36.62)])  # Santa Rosa, in zone 0, for which there is no as


def test_an_installed_pga_map_wins_where_it_reaches(install):
    install("pga", write_raster("p.tif", np.full((4, 4), 0.42), -69.2, -32.6, 0.2), "--return-period", "475")
    assert theme_of("Godoy Cruz", theme="pga").subtitle.en.startswith("General map, 475 years")
    assert "the code's as" in theme_of("Jáchal", theme="pga").subtitle.en


@pytest.mark.parametrize(("name", "options"), [("Escazú", {}), ("Cabañas", {}), ("Cabañas", {"code": "sv-marn"})])
def test_the_estimate_is_never_taken_for_an_official_map(name, options):
    words = sheet_words(name, theme="pga", **options)
    for said in ("Estimated peak", "not an official map", "factor of 1.5 to 2", "Basis: screening"):
        assert said in words
    assert "Provisiones" not in words
    hazardmap.write_map(name, "m.tif", theme="pga", **options)
    with rasterio.open("m.tif") as raster:
        assert "not an official map" in raster.tags()["TIFFTAG_IMAGEDESCRIPTION"]
        assert raster.tags()["basis"] == "screening"
    hazardmap.write_map(name, "t.csv", **options)
    assert {(row["pga_basis"], "not an official" in row["pga_source"]) for row in read_rows("t.csv")} == {
        ("screening", True)
    }


def test_bands_of_the_estimate_hold_the_lookups_pga():
    drawn, found = drawn_and_found(hazardmap.zoning("Puntarenas, Puntarenas", theme="pga"), 30_000)
    limits = drawn.pga_band.str.extract(r"([\d.]+) – ([\d.]+)").astype(float)
    assert ((limits[0] <= found.pga) & (found.pga < limits[1]))[limits[0].notna()].mean() > 0.995
    assert set(drawn.pga_band_basis) == {"screening"}


def test_where_an_installed_map_ends_the_estimate_is_hatched(install):
    install("pga", write_raster("p.tif", np.full((2, 2), 0.42), -84.3, 10.1, 0.1), "--return-period", "475")
    inside, across = theme_of("-84.25,9.95,-84.15,10.05", theme="pga"), theme_of("-84.2,9.95,-84,10.05", theme="pga")
    assert (inside.basis, inside.caveat, across.basis) == ("user", None, "screening")
    polygons = hazardmap.zoning("-84.2,9.95,-84,10.05", theme="pga")
    assert polygons.area_km2[polygons.uncertain].sum() / polygons.area_km2.sum() == approx(0.5, abs=0.03)


@pytest.mark.parametrize("name", ["pga", "soil", "vs30"])
def test_tiles_have_data_in_all_four_countries(name):
    snapshot = snapshot_of(None)
    layer = tiles.tile_layers(snapshot)[name]
    for lon, lat in ((-68.5, -31.5), (-66.2, -17.4), (-84.1, 9.9), (-88.9, 13.7)):
        x, y = (lon + 180) / 360, (1 - np.arcsinh(np.tan(np.radians(lat))) / np.pi) / 2
        picture = Image.open(io.BytesIO(tiles.render_tile(snapshot, layer, 11, int(x * 2048), int(y * 2048))))
        assert np.asarray(picture).min() >= tiles.FIRST_CLASS
    assert {theme.country.id for theme in layer.themes if theme.caveat} == (
        {"CR", "SV"} if name == "pga" else {"AR", "BO", "CR", "SV"}
    )


def test_the_coarse_soil_looks_weak():
    words = sheet_words("Godoy Cruz", theme="soil")
    # 360 to 760 m/s, widened by 1.8, is 200 to 1368.
    for said in ("SB to SD (map: SC)", "in cells of 5 km", "factor of 1.8", "Cell of the soil map", "Uncertain"):
        assert said in words


@pytest.mark.parametrize("name", ["Godoy Cruz", "Sacaba", "Escazú"])
def test_the_coarse_soil_never_lowers_the_design_theme(name):
    def ordinates(**options):
        hazardmap.write_map(name, "m.tif", theme="design", period=1.2, **options)
        with rasterio.open("m.tif") as raster:
            return raster.read(1)

    snapshot = snapshot_of(None)
    classes = snapshot.codes_of(find_area(snapshot, name).country)[0].soils.classes
    assert np.array_equal(ordinates(), np.max([ordinates(soil=soil) for soil in classes], axis=0), equal_nan=True)


def test_installed_soil_classes_are_drawn_over_the_coarse_map(install):
    classes = [(shapely.box(-68.9, -32.95, -68.86, -32.9), {"clase": "SE"})]
    classes += [(shapely.box(-68.86, -32.95, -68.84, -32.9), {"clase": "SF"})]
    install("soil", write_geojson("s.geojson", *classes), "--column", "clase", "--accuracy", "100")
    drawn, found = drawn_and_found(hazardmap.zoning("Godoy Cruz", theme="soil"))
    assert {"SE", "SE|SF", "SF", "SB|SC|SD"} <= set(drawn.soil_candidates)
    for column in ("soil_class", "soil_candidates", "soil_basis"):
        assert (drawn[column] == found[column]).mean() > 0.995
    inside = theme_of("-68.89,-32.94,-68.845,-32.91", theme="soil")
    assert (inside.basis, "slope" in inside.caveat.en) == ("user", False)
    assert "SF: site study" in sheet_words("Godoy Cruz", theme="summary")


@pytest.mark.parametrize(
    ("name", "said"), [("Cochabamba, Cercado, Cochabamba", True), ("Godoy Cruz", False), ("Misiones", False)]
)
def test_a_sheet_says_where_faults_are_poorly_mapped(name, said):
    assert ("Faults are poorly mapped here" in sheet_words(name)) == said


def test_a_cut_department_is_secondary_and_shows_its_line():
    words = sheet_words("San Rafael, Mendoza")
    assert ("Basis: secondary" in words, "Approximate zone limit" in words) == (True, True)
    assert theme_of("Godoy Cruz").basis == "code"
    drawn, found = drawn_and_found(hazardmap.zoning("Río Negro, AR"), 20_000)
    assert {("0|1", "secondary"), ("0", "secondary"), ("0", "code")} <= set(
        zip(drawn.zone_candidates, drawn.zone_basis, strict=True)
    )
    assert ((drawn.zone_candidates == found.zone_candidates) & (drawn.zone_basis == found.zone_basis)).mean() > 0.999


def test_el_salvadors_municipalities_of_2024_are_areas_and_rows():
    assert hazardmap.write_map("El Salvador", "t.csv", by="municipio-2024") == []
    rows = {row["name"]: row for row in read_rows("t.csv")}
    assert (len(rows), rows["San Salvador Centro"]["within"]) == (44, "San Salvador, El Salvador")

    hazardmap.write_map("San Salvador Centro", "t.csv")
    districts = read_rows("t.csv")
    assert [row["name"] for row in districts] == [
        "Ayutuxtepeque",
        "Cuscatancingo",
        "Delgado",
        "Mejicanos",
        "San Salvador",
    ]
    assert {row["municipality_2024"] for row in districts} == {"San Salvador Centro"}
    total = float(rows["San Salvador Centro"]["area_km2"])
    assert sum(float(row["area_km2"]) for row in districts) == approx(total, abs=0.01)

    (warning,) = hazardmap.write_map("San Salvador, SV", "t.csv", by="municipio")
    assert (len(read_rows("t.csv")), "municipality-2024" in warning) == (19, True)
    hazardmap.write_map("San Salvador, SV", "a.pdf", by="municipality-2024", per_unit=True)
    assert len(PdfReader(Path("a.pdf")).pages) == 5
