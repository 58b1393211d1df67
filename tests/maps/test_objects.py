import html
import re
from pathlib import Path

import folium
import geopandas
import pytest
import shapely
from pytest import approx

import hazardmap
from hazardmap.api import snapshot_of
from hazardmap.maps import objects

pytestmark = pytest.mark.usefixtures("home")
LOT = shapely.box(-84.16, 9.90, -84.12, 9.94)


def zoning(area, **options):
    return objects.zoning(snapshot_of(None), area, options)


def folium_map(area, **options):
    return objects.folium_map(snapshot_of(None), area, options)


def test_zoning_is_the_geopackage():
    hazardmap.write_map("Sacaba", "m.gpkg")
    stored, frame = geopandas.read_file("m.gpkg", layer="zoning"), zoning("Sacaba")
    assert (list(frame), frame.crs) == (list(stored), stored.crs)
    assert frame.geom_equals(stored.geometry).all()
    assert frame.drop(columns="geometry").astype(str).equals(stored.drop(columns="geometry").astype(str))
    assert "Sources" in frame.attrs["description"]


def test_an_area_is_the_same_in_every_form_and_system():
    series = geopandas.GeoSeries([LOT], crs=4326)
    frames = [
        zoning(LOT),
        zoning(LOT.bounds),
        zoning(series.to_crs(5367)),
        zoning(series.to_crs(5456).to_frame("shape").set_geometry("shape")),
        zoning(series.to_crs(5367)[0], crs="crtm05"),
        zoning(geopandas.GeoSeries([None, shapely.force_3d(series.to_crs(32616)[0], 900)], index=[7, 7]), crs=32616),
    ]
    for frame in frames:
        assert frame.union_all().symmetric_difference(LOT).area < 1e-4 * LOT.area
        assert frame.area_km2.sum() == approx(4.386 * 4.424, rel=1e-3)  # the box's sides on the ellipsoid
        assert set(frame.zone) == {"III"}


def test_an_area_across_a_border_says_that_it_was_cut():
    assert zoning(shapely.box(-67, -24, -64, -21.8), lang="es").attrs["warnings"][0].endswith("parte en Argentina.")


@pytest.mark.parametrize(
    ("area", "options", "message"),
    [
        (shapely.Point(-84, 10), {}, "no polygons"),
        (geopandas.GeoSeries([], crs=4326), {}, "no polygons"),
        (geopandas.GeoSeries([LOT]), {}, "does not say its coordinate system"),
        (shapely.box(480_000, 1_090_000, 490_000, 1_100_000), {}, "do not fit WGS 84"),
        ({"west": 1}, {}, "not dict"),
        (LOT, {"paper": "A3"}, "does not take paper"),
        (LOT, {"them": "pga"}, "no option"),
    ],
)
def test_an_area_that_cannot_be_zoned_says_why(area, options, message):
    with pytest.raises(hazardmap.InputError, match=message):
        zoning(area, **options)


def test_the_rows_of_a_frame_are_the_sub_units_of_its_table():
    halves = [shapely.box(-84.16, 9.9, -84.14, 9.94), shapely.box(-84.14, 9.9, -84.12, 9.94)]
    hazardmap.write_map(geopandas.GeoDataFrame({"nombre": ["Oeste", None]}, geometry=halves, crs=4326), "t.csv")
    assert re.findall("^([^,]*),", Path("t.csv").read_text(encoding="utf-8-sig"), re.M) == ["name", "Oeste", "#2"]


@pytest.mark.parametrize("own_control", [False, True])
def test_layers_added_after_a_notebook_showed_the_map_draw_with_no_network(browser, own_control):
    sites = geopandas.GeoDataFrame({"name": ["School"]}, geometry=[shapely.Point(-84.13, 9.91)], crs=4326)
    drawn = folium_map("Escazú", sites=sites.to_crs(5367))
    assert isinstance(drawn, folium.Map)
    assert "Seismic zones · Escazú" in html.unescape(html.unescape(drawn._repr_html_()))
    folium.GeoJson(LOT, name="My lot").add_to(drawn)
    folium.Marker([9.92, -84.14], popup="My marker").add_to(drawn)
    if own_control:
        folium.LayerControl(collapsed=False).add_to(drawn)
    drawn.save("m.html")
    page = browser.new_context(offline=True).new_page()
    errors = []
    page.on("pageerror", errors.append)
    page.goto(Path("m.html").resolve().as_uri())
    assert page.locator(".leaflet-control-layers").count() == 1
    assert {"My lot", "Seismic zones", "Sites"} <= set(map(str.strip, page.locator("label").all_inner_texts()))
    assert page.locator(".leaflet-marker-icon").evaluate("image => image.naturalWidth") > 0
    page.click(".leaflet-marker-icon")
    page.get_by_text("My marker").wait_for()
    assert errors == []
    page.context.close()
