"""Looking a site up in the page, and its spectrum."""

import re

import pytest
import shapely
from playwright.sync_api import expect

from tests.support import AWKWARD, serving, write_geojson, write_raster
from tests.web.pages import (
    BACKGROUND,
    SIZES,
    column,
    control,
    downloaded,
    enter,
    headline,
    open_layers,
    open_tab,
    opened_page,
    search,
    tile,
    value,
    value_row,
)


def test_a_click_shows_the_answer_with_its_basis(page):
    # San Rafael's department is cut by a line of the published map; its city is in zone 3.
    page.unroute(BACKGROUND)
    page.goto("#view=-34.61,-68.33,9")
    expect(page.locator("#legends")).to_contain_text("Zona 4: muy elevada")
    page.click("#map")
    expect(headline(page, "zone")).to_have_text("3")
    expect(tile(page, "zone")).to_contain_text("secundario")
    expect(page.locator("#site-head")).to_contain_text(re.compile("modelo.*mapa publicado|mapa publicado.*modelo"))
    expect(page.locator(".theme-tiles .leaflet-tile-loaded").first).to_be_attached()


def test_search_map_and_tabs_work_by_keyboard(desktop):
    page = desktop
    page.goto("")
    page.locator("#query").press_sequentially("cochab")
    expect(page.get_by_role("option").first).to_contain_text("Cochabamba")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(headline(page, "s0")).to_have_text("0.224 g")
    expect(page.locator("#site-head")).to_contain_text("fallas están poco cartografiadas")
    expect(headline(page, "near_fault")).to_have_text("ninguna cartografiada")

    page.press("#tab-spectrum", "ArrowRight")
    expect(page.get_by_role("tab", name="Suelo", selected=True)).to_be_focused()
    page.keyboard.press("Home")
    search(page, "491228 1098004 crtm05")
    expect(headline(page, "zone")).to_have_text("III")
    search(page, "34°36'S 58°27'O")
    expect(page.locator("#spectrum .problem")).to_contain_text(re.compile("zona 0", re.IGNORECASE))
    page.press("#map", "Enter")
    expect(page.locator("#query")).to_have_value("-34.60000 -58.45000")


def test_choices_redraw_the_spectrum_and_a_link_reproduces_it(page):
    page.goto("#q=Mendoza")
    control(page, "soil").select_option("SD")
    control(page, "category").select_option("A")
    control(page, "system").select_option("2")
    # On the plateau: 2.5 × 0.40 × 1.3 / 7.
    expect(value(page, "seismic_coefficient")).to_have_text("0.1857")
    page.click("#spectrum .chart svg", position={"x": 80, "y": 80})
    expect(page.locator("#spectrum .readout")).to_contain_text("Espectro elástico1.000 gEspectro de diseño0.186 g")
    open_layers(page)
    page.check("[name=layer][value=faults]")

    link = page.url
    page.goto("about:blank")
    page.goto(link)
    expect(value(page, "seismic_coefficient")).to_have_text("0.1857")
    expect(page.locator("[name=layer][value=faults]")).to_be_checked()
    assert b"0.5000 0.185714" in downloaded(page, page.get_by_role("button", name="ETABS"))


def test_robots_units_and_warnings_are_shown_since_its_file_cannot_hold_them(page):
    page.goto("#q=Mendoza")
    lines = downloaded(page, page.get_by_role("button", name="Robot")).decode().splitlines()
    assert {len(line.split()) for line in lines} == {2}
    expect(page.locator("#program-notes")).to_contain_text("Sa en m/s²")
    expect(page.locator("#program-notes .warnings")).to_contain_text("R = 1")
    control(page, "units").select_option("g")
    # The plateau of the envelope is 2.5 × 0.40 g.
    assert b"0.5000 1.0000" in downloaded(page, page.get_by_role("button", name="Robot"))
    expect(page.locator("#program-notes")).to_contain_text("Sa en g")


def test_another_code_and_another_country_drop_choices_that_no_longer_apply(desktop):
    page = desktop
    page.goto("#q=Soyapango&soil=S3")
    expect(value(page, "to")).to_have_text("0.6 s")
    expect(page.locator("#municipality")).to_contain_text("San Salvador Este")
    control(page, "code").select_option("sv-marn")
    expect(control(page, "soil")).to_have_value("")
    control(page, "code").select_option("sv-ntds")
    control(page, "soil").select_option("S3")
    expect(headline(page, "soil_class")).to_have_text("S3")
    # Bolivia has a class S3 too, which means something else.
    search(page, "Sucre")
    expect(headline(page, "s0")).to_have_text("0.2094 g")
    expect(control(page, "soil")).to_have_value("")
    expect(tile(page, "soil_class")).to_contain_text("preliminar")


def test_costa_rica_has_its_spectrum_and_a_weak_soil_class(page):
    page.goto("#q=Escazú&show=soil")
    expect(headline(page, "soil_class")).to_have_text(re.compile(r"S\d a S\d"))
    expect(value_row(page, "vs30")).to_contain_text(re.compile(r"preliminar.*celdas de [\d.]+ km"))
    # Table 2.3, zone III.
    expect(column(page, "#by-soil", 2)).to_have_text(["0.3", "0.33", "0.36", "0.36"])

    control(page, "soil").select_option("S3")
    open_tab(page, "Espectro")
    expect(control(page, "mu").locator("option")).to_have_text(["—", "1", "1.5", "2", "3", "4", "6"])
    control(page, "system").select_option("marco")
    control(page, "mu").select_option("6")
    page.locator("#spectrum").get_by_text("Más datos").click()
    enter(page, "period", "0,3")
    # On the plateau FED is 2.5 / √(2μ − 1), and C = 0.36 × FED / 2.
    expect(value(page, "seismic_coefficient")).to_have_text(re.compile(r"^0\.135[67]$"))


def test_a_bad_figure_or_place_is_explained_and_can_be_mended(page):
    page.goto("#q=San Rafael")
    page.locator("#site").get_by_role("button", name="Mendoza").first.click()
    enter(page, "vs30", "-5")
    expect(page.locator("#spectrum .problem")).to_contain_text("Vs30")
    enter(page, "vs30", "250,5")
    expect(headline(page, "soil_class")).to_have_text("SD")
    search(page, "491228 1098004")
    expect(page.locator("#site-intro .problem")).to_contain_text("sistema de coordenadas")
    control(page, "crs").select_option("EPSG:5367")
    expect(headline(page, "zone")).to_have_text("III")


def test_pinned_sites_are_compared(page):
    page.goto("")
    for place in ("Mendoza", "Sucre"):
        search(page, place)
        expect(page.locator("#site-head h2")).to_have_text(place)
        page.click("#pin")
        expect(page.locator("#pins")).to_contain_text(place)
    page.reload()
    expect(page.locator("#compare polyline")).to_have_count(2)
    expect(page.locator("#compare")).to_contain_text("normas distintas")


def test_the_language_can_be_switched(page):
    page.goto("#q=Nicoya")
    expect(tile(page, "zone")).to_contain_text("Zona sísmica")
    page.click("#language")
    expect(tile(page, "zone")).to_contain_text("Seismic zone")


def test_the_watch_over_every_flow_catches_a_flag(browser, page_server):
    def as_for_a_terminal(route):
        route.continue_(url=route.request.url.replace("&audience=page", ""))

    with pytest.raises(AssertionError, match="Not for the page's users"), opened_page(browser, page_server) as page:
        page.route(BACKGROUND, lambda route: route.abort())
        page.route("**/api/v1/lookup?*", as_for_a_terminal)
        page.goto("#q=Mendoza")
        expect(page.locator("#site-head")).to_contain_text("--vs30")


def test_installed_names_stay_text_and_address_search_can_be_turned_off(browser, install):
    install("vs30", write_raster("v.tif", [[300]], -69, -32), "--name", AWKWARD)
    trace = shapely.LineString([(-68.84, -32.8), (-68.84, -33)])
    install("faults", write_geojson("f.geojson", (trace, {"name": AWKWARD})))
    with serving("--geocoder", "off") as address, opened_page(browser, address, **SIZES["desktop"]) as page:
        page.goto("#q=-32.89,-68.84")
        with page.expect_response("**/tiles/installed-*/**") as response:
            page.get_by_label(AWKWARD).check()
        assert response.value.status == 200
        expect(page.get_by_role("cell", name=AWKWARD, exact=True)).to_be_visible()

        search(page, "Calle Inexistente 1200")
        expect(page.locator("#site-intro .problem")).to_be_visible()
        expect(page.get_by_role("button", name="dirección")).to_have_count(0)
