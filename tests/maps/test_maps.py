import re
import sqlite3
from contextlib import closing
from itertools import combinations
from pathlib import Path

import geopandas
import numpy as np
import openpyxl
import pytest
import rasterio
import shapely
from matplotlib.text import Text
from pypdf import PdfReader
from pyproj import Geod
from pytest import approx

import hazardmap
from hazardmap.api import snapshot_of
from hazardmap.exports.drawing import styled
from hazardmap.maps.area import find_area
from hazardmap.maps.request import MapRequest
from hazardmap.maps.sheets.sheet import Sheet
from hazardmap.maps.sub_units import sub_units
from tests.support import (
    AWKWARD,
    BOXES,
    random_points,
    read_rows,
    watched_page,
    write_fn_table,
    write_geojson,
    write_raster,
    write_rows,
    write_sn_grid,
    write_wavy_vs30,
)

pytestmark = pytest.mark.usefixtures("home")


def area(name, level=None):
    return find_area(snapshot_of(None), name, level)


def km2(geometry):
    return (
        Geod(ellps="WGS84").geometry_area_perimeter(shapely.orient_polygons(shapely.segmentize(geometry, 0.01)))[0]
        / 1e6
    )


@pytest.mark.parametrize(
    ("name", "level", "path"),
    [
        ("bolivia", None, ()),
        ("San Juan, Argentina", None, ("San Juan",)),
        ("Cochabamba", None, ("Cochabamba",)),
        ("Cochabamba", "municipio", ("Cochabamba", "Cercado", "Cochabamba")),
        ("San Jose, CR", "2", ("San José", "San José")),
        ("Municipio de Cochabamba", None, ("Cochabamba", "Cercado", "Cochabamba")),
        ("Ciudad de Cochabamba", None, ("Cochabamba", "Cercado", "Cochabamba")),
        ("Cantón de San José", None, ("San José", "San José")),
        ("Provincia de San Juan", None, ("San Juan",)),
        ("Mejicanos, San Salvador Centro", None, ("San Salvador", "Mejicanos")),
        ("San Salvador Centro", "municipio", ("San Salvador", "San Salvador Centro")),
        ("San José, CR", None, ("San José",)),
        ("sacaba", None, ("Cochabamba", "Chapare", "Sacaba")),
    ],
)
def test_of_nested_namesakes_the_largest_unless_a_level_is_given(name, level, path):
    assert area(name, level).path == path


def test_a_name_may_be_spelt_as_people_do():
    assert area("Veinticinco de Mayo, San Juan").path == area("25 de Mayo, San Juan").path
    assert area("Gral. Alvear, Mendoza").path == ("Mendoza", "General Alvear")


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["Sacava"], 2, "Sacaba, Chapare, Cochabamba, BO"),
        (["San Juan"], 2, "San Juan, AR"),
        (["-68,-33,-69,-32"], 2, "west, south, east, north"),
        (["0,0,1,1"], 3, "outside the coverage"),
        (["La Libertad, SV", "--theme", "soil", "--code", "sv-ntds"], 3, "do not follow from Vs30"),
        (["Bolivia", "--theme", "zone"], 3, "--theme pga"),
        (["Mendoza", "--theme", "design"], 2, "--period"),
        (["Misiones", "--period", "1"], 3, "Zone 0"),
        (["Mendoza", "--theme", "relief"], 2, "Valid: zone"),
        (["Mendoza", "--paper", "B5"], 2, "A4, A3"),
        (["Mendoza", "--level", "shire"], 2, "canton"),
    ],
)
def test_a_map_that_cannot_be_made_says_why(cli, arguments, status, message):
    result = cli("map", *arguments, "-o", "m.pdf")
    assert (result.status, message in result.err, list(Path().glob("*.pdf"))) == (status, True, []), result.err


@pytest.mark.parametrize(
    ("name", "output", "soil"),
    [
        ("San Juan, AR", "m.gpkg", False),
        ("Bolivia", "m.geojson", False),
        ("Sacaba", "m.gpkg", True),
        ("Costa Rica", "m.gpkg", False),
        ("Puntarenas, Puntarenas", "m.geojson", True),
        ("El Salvador", "m.gpkg", True),
    ],
)
def test_polygons_tile_the_unit_and_agree_with_lookups(install, name, output, soil):
    unit = area(name).geometry
    if soil:
        west, south, east, north = unit.bounds
        install(
            "vs30",
            write_wavy_vs30("v.tif", (west - 0.1, max(south, north - 2) - 0.1, (west + 3 * east) / 4, north + 0.1)),
        )
    warnings = hazardmap.write_map(name, output)
    polygons = geopandas.read_file(output, layer="zoning")
    shapes = polygons.geometry.to_numpy()
    assert shapely.is_valid(shapes).all()
    assert shapely.coverage_is_valid(shapes)
    assert sum(map(km2, shapes)) == approx(km2(unit), rel=1e-4)
    assert polygons.area_km2.sum() == approx(km2(unit), rel=1e-4)

    lon, lat = random_points(unit.bounds, round(4000 * unit.envelope.area / unit.area))
    rows, holders = shapely.STRtree(shapes).query(shapely.points(lon, lat), "within")
    found, drawn = hazardmap.lookup_many(lat=lat[rows], lon=lon[rows]), polygons.iloc[holders].reset_index()
    found["soil_class"] = found.soil_class.where(found.alt_code.isna(), found.alt_soil_class)
    found["soil_candidates"] = found.soil_candidates.where(found.alt_code.isna(), found.alt_soil_candidates)
    keys = {"zone", "zone_candidates", "zone_basis", "near_fault", "aef", "as", "a"}
    if name == "Bolivia":
        assert (set(polygons.soil_basis), "--theme soil" in warnings[0]) == ({"unavailable"}, True)
    else:
        keys |= {"soil_class", "soil_candidates", "ca", "cv"}
    same = np.ones(len(rows), dtype=bool)
    for key in keys & set(drawn):
        same &= (found[key].to_numpy() == drawn[key].to_numpy()) | (found[key].isna() & drawn[key].isna()).to_numpy()
    if "s0_min" in drawn:
        same &= ((found.s0 >= drawn.s0_min) & ~(found.s0 >= drawn.s0_max)).to_numpy()
    # Curves are drawn as chords, so a point may differ only when it is all but on a polygon's edge.
    assert same.mean() >= 0.995
    assert shapely.distance(
        shapely.boundary(shapes[holders[~same]]), shapely.points(lon[rows[~same]], lat[rows[~same]])
    ).max(initial=0) < (0.002 if soil else 0.001)


def test_polygons_follow_installed_zones_and_the_bundled_ones_around_them(install):
    install(
        "zones",
        write_geojson("z.geojson", (shapely.box(-69.2, -31.0, -68.3, -30.4), {"zona": "1"})),
        "--accuracy",
        "800",
    )
    hazardmap.write_map("San Juan, AR", "m.gpkg")
    polygons = geopandas.read_file("m.gpkg", layer="zoning")
    lon, lat = random_points((-69.5, -31.3, -68.0, -30.1), 5000)
    holders, rows = shapely.STRtree(shapely.points(lon, lat)).query(polygons.geometry.to_numpy(), "contains")
    drawn = polygons.zone_candidates.to_numpy()[holders]
    assert sorted(rows) == list(range(5000))
    assert {"1", "3", "4", "1|3", "1|4", "3|4"} <= set(drawn)
    assert (hazardmap.lookup_many(lat=lat[rows], lon=lon[rows]).zone_candidates == drawn).mean() > 0.999


def test_a_design_map_marks_where_s0_is_only_a_lower_bound():
    hazardmap.write_map("Oruro", "m.gpkg", theme="design", period=0.5, soil="S2")
    polygons = geopandas.read_file("m.gpkg", layer="zoning")
    assert set(zip(polygons.s0_min >= 0.32, polygons.uncertain, strict=True)) >= {(True, True), (False, False)}
    assert polygons.uncertain[polygons.s0_min >= 0.32].all()


def test_a_design_map_takes_the_weakest_basis_of_any_part(install):
    install("pga", write_raster("s0.tif", [[0.5]], -66.05, -17.35, 0.05), "--code", "bo-nbds")
    hazardmap.write_map("Sacaba", "m.tif", theme="design", period=0.5, soil="S2")
    with rasterio.open("m.tif") as raster:
        assert raster.tags()["basis"] == "interpolated"


def test_fault_bands_have_the_basis_of_a_lookup(install):
    install("faults", write_geojson("f.geojson", (shapely.LineString([(-89.3, 13.6), (-89, 13.6)]), {"name": "Own"})))
    hazardmap.write_map("San Salvador, SV", "m.geojson", theme="faults")
    assert hazardmap.lookup("13.69 -89.19").near_fault.basis == "screening"
    assert "Basis: screening" in Path("m.geojson").read_text(encoding="utf-8")


def test_a_geopackage_carries_its_style():
    hazardmap.write_map("San Juan, AR", "m.gpkg", lang="es")
    with closing(sqlite3.connect("m.gpkg")) as database:
        ((table, default, style),) = database.execute("select f_table_name, useAsDefault, styleQML from layer_styles")
    assert (table, default, "Zona 4: muy elevada" in style, "b_diagonal" in style) == ("zoning", 1, True, True)


def test_a_raster_theme_is_a_cloud_optimized_geotiff():
    hazardmap.write_map("Cochabamba", "m.tif")
    with rasterio.open("m.tif") as raster:
        assert (raster.tags(ns="IMAGE_STRUCTURE")["LAYOUT"], raster.tags()["basis"]) == ("COG", "interpolated")
        cells = np.argwhere(np.isfinite(raster.read(1)))[::50]
        lon, lat = raster.xy(*cells.T)
        assert raster.read(1)[tuple(cells.T)] == approx(
            hazardmap.lookup_many(lat=lat, lon=lon).s0.to_numpy(), abs=1.1e-4
        )


@pytest.mark.parametrize(
    ("name", "options"), [("Tarija", {"soil": "S3"}), ("San Juan, AR", {}), ("Cabañas", {"code": "sv-marn"})]
)
def test_the_design_theme_is_the_spectrums_ordinate(install, name, options):
    if "code" in options:
        install("sn", write_sn_grid("sn.tif"))
        install("fn", write_fn_table("fn.csv"))
        install("vs30", write_raster("v.tif", [[250, 700], [500, 350]], -89.2, 14.3, 0.45))
    hazardmap.write_map(name, "m.tif", theme="design", period=0.7, r=2, **options)
    with rasterio.open("m.tif") as raster:
        cells = np.argwhere(np.isfinite(raster.read(1)))
        for cell in cells[:: len(cells) // 12]:
            lon, lat = raster.xy(*cell)
            assert raster.read(1)[tuple(cell)] == approx(
                hazardmap.spectrum(lat=lat, lon=lon, r=2, periods=[0.7], **options).design[0], rel=1e-3
            )


def test_the_table_by_sub_unit(install):
    install("vs30", write_raster("v.tif", [[250, 800]], -69, -31, 1), "--nearest")
    install("pga", write_raster("p.tif", [[0.1, 0.3]], -69, -31, 1))
    halves = [
        (shapely.box(-68.5, -31.9, -67.5, -31.8), {"name": AWKWARD}),
        (shapely.box(-68.9, -31.7, -68.6, -31.6), {"name": "=1+1"}),
    ]
    hazardmap.write_map(write_geojson("a.geojson", *halves), "t.csv")
    first = read_rows("t.csv")[0]
    assert (first["name"], first["soil_basis"]) == (AWKWARD, "screening")
    assert [float(first[key]) for key in ("pga_min_g", "pga_mean_g", "pga_max_g")] == approx([0.1, 0.2, 0.3], abs=0.001)
    assert [float(first[key]) for key in ("soil_SD_pct", "soil_SB_pct", "soil_SE_pct")] == approx([50, 50, 0], abs=0.5)

    hazardmap.write_map("San Juan, AR", "t.xlsx")
    header, *rows = openpyxl.load_workbook("t.xlsx").worksheets[0].values
    zones = {row[0]: row[header.index("zones")] for row in rows}
    assert (len(zones), zones["Caucete"], zones["Jáchal"]) == (19, "3|4", "3")
    assert sum(row[header.index("area_km2")] for row in rows) == approx(km2(area("San Juan, AR").geometry), rel=1e-4)


def test_an_atlas_has_a_page_for_each_sub_unit(cli):
    assert "(2/3)" in cli("map", "Escazú", "--atlas", "--paper", "A3", "-o", "a.pdf").err
    pages = PdfReader("a.pdf").pages
    assert [re.search("Seismic zones · (.*)", page.extract_text())[1].strip() for page in pages] == [
        "Escazú",
        "San Antonio",
        "San Rafael",
    ]
    assert sorted(round(float(side) / 72 * 25.4) for side in pages[0].mediabox[2:]) == [297, 420]


@pytest.mark.parametrize(
    ("name", "theme"),
    [("San Juan, AR", None), ("Bolivia", None), ("Sacaba", None), ("Costa Rica", "faults"), ("El Salvador", "soil")],
)
def test_a_sheet_has_its_furniture_and_no_labels_collide(install, name, theme):
    install("vs30", write_wavy_vs30("v.tif", BOXES["SV"]))
    snapshot = snapshot_of(None)
    order = MapRequest(snapshot, area(name), "en", {"theme": theme})
    with styled():
        figure = Sheet(snapshot, order.theme, "A4", "en").draw(order.area, sub_units(snapshot, order.area))
        figure.canvas.draw()
        everything = " ".join(text.get_text() for text in figure.findobj(Text))
        boxes = []
        for text in figure.axes[0].texts:
            angle = text.get_rotation()
            text.set_rotation(0)
            boxes.append(shapely.affinity.rotate(shapely.box(*text.get_window_extent().extents), angle))
    assert [
        words
        for words in ("Legend", "Sources", "Accuracy", "EPSG", "1:", " km", " N ", "OpenStreetMap", order.area.name)
        if words not in everything
    ] == []
    assert len(boxes) > 12
    assert not any(first.intersects(second) for first, second in combinations(boxes, 2))


def test_names_on_a_sheet_stay_literal():
    hazardmap.write_map((-69, -33.2, -68.5, -32.7), "m.svg", title=AWKWARD)
    assert AWKWARD.replace("<", "&lt;").replace(">", "&gt;") in Path("m.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("theme", ["zone", "soil"])
def test_the_html_map_draws_with_no_network_and_shows_names_literally(browser, install, theme):
    install("vs30", write_wavy_vs30("v.tif", (-69.1, -33.3, -68.4, -32.6)))
    write_geojson("a.geojson", (shapely.box(-69, -33.2, -68.5, -32.7), {"name": AWKWARD}))
    write_rows("s.csv", [("nombre", "lat", "lon"), (AWKWARD + "</script>", -32.75, -68.55)])
    hazardmap.write_map("a.geojson", "m.html", sites="s.csv", theme=theme)
    address = Path("m.html").resolve().as_uri()
    with watched_page(browser, address, offline=True) as page:
        page.goto(address)
        assert AWKWARD in page.inner_text(".card h1")
        assert AWKWARD in page.title()
        assert page.locator(f".leaflet-theme-{theme}-pane").locator("path, img").count() >= 1
        assert page.locator(".leaflet-control-layers-overlays label").count() >= 5
        assert not page.is_visible(".card .key-faults")
        page.get_by_label("Near-fault bands").check()
        assert page.is_visible(".card .key-faults")
        page.mouse.click(800, 450)
        assert AWKWARD in page.inner_text(".leaflet-popup-content")
        page.locator("path[fill='#00d0ff']").click()
        page.get_by_text(AWKWARD + "</script>", exact=True).wait_for()
