"""The page in real Chromium, against `hazardmap serve` below a path prefix."""

import io
from http.server import BaseHTTPRequestHandler
from pathlib import Path

import openpyxl
import pytest
import shapely
from PIL import Image
from playwright.sync_api import expect

from tests.support import AWKWARD, local_server, serving, watched_page, write_geojson, write_raster, write_rows

expect.set_options(timeout=30_000)
REFERRERS = []


class Streets(BaseHTTPRequestHandler):
    def do_GET(self):
        REFERRERS.append(self.headers["Referer"])
        picture = io.BytesIO()
        Image.new("RGB", (256, 256), "white").save(picture, "png")
        self.send_response(200)
        self.end_headers()
        self.wfile.write(picture.getvalue())

    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def streets():
    with local_server(Streets) as address:
        yield address


@pytest.fixture(scope="module")
def address(browser, streets):
    with serving("--prefix", "/sismo", "--street-tiles", streets + "/{z}/{x}/{y}.png") as address:
        yield address


@pytest.fixture
def page(browser, address):
    with watched_page(browser, address, locale="en-US", viewport={"width": 1400, "height": 900}) as page:
        yield page


def headline(page, key):
    return page.locator(f".figures [data-key={key}] b")


def value(page, key):
    return page.locator(f"#values [data-key={key}] td").first


def search(page, text):
    page.fill("#query", text)
    page.press("#query", "Enter")


def downloaded(page, button):
    with page.expect_download(timeout=120_000) as download:
        button.click()
    return Path(download.value.path()).read_bytes()


def test_a_click_shows_the_answer_with_its_basis_and_warnings(page, address):
    page.goto(f"{address}#view=-34.6,-68.3,9")
    expect(page.locator("#legends")).to_contain_text("Zone 4: very high")
    page.click("#map")
    expect(headline(page, "zone")).to_have_text("3")
    expect(page.locator("#values [data-key=zone]")).to_contain_text("2 or 3codeAnexo A")
    expect(page.locator("#site .warnings")).to_contain_text("split between zones")
    expect(page.locator(".leaflet-tile-loaded").first).to_be_visible()


def test_search_and_map_work_by_keyboard(page, address):
    page.goto(address)
    page.locator("#query").press_sequentially("cochab")
    expect(page.get_by_role("option").first).to_contain_text("Cochabamba")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(headline(page, "s0")).to_have_text("0.224 g")
    search(page, "491228 1098004 crtm05")
    expect(headline(page, "zone")).to_have_text("III")
    search(page, "34°36'S 58°27'O")
    expect(page.locator("#site .problem")).to_contain_text("Zone 0")
    page.press("#map", "Enter")
    expect(page.locator("#query")).to_have_value("-34.60000 -58.45000")


def test_choices_redraw_the_spectrum_and_a_link_reproduces_it(page, address):
    page.goto(f"{address}#q=Mendoza")
    page.select_option("#design [name=soil]", "SD")
    page.select_option("[name=category]", "A")
    page.select_option("[name=system]", "2")
    # On the plateau: 2.5 × 0.40 × 1.3 / 7.
    expect(value(page, "seismic_coefficient")).to_have_text("0.1857")
    page.hover("#site .chart svg", position={"x": 80, "y": 80})
    expect(page.locator("#site .readout")).to_contain_text("Elastic spectrum1.000 gDesign spectrum0.186 g")
    page.check("[name=layer][value=faults]")

    link = page.url
    page.goto("about:blank")
    page.goto(link)
    expect(value(page, "seismic_coefficient")).to_have_text("0.1857")
    expect(page.locator("[name=layer][value=faults]")).to_be_checked()
    assert b"0.5000 0.185714" in downloaded(page, page.get_by_role("button", name="ETABS"))
    assert downloaded(page, page.locator("#report")).startswith(b"%PDF")


def test_another_code_and_another_country_drop_choices_that_no_longer_apply(page, address):
    page.goto(f"{address}#q=Soyapango&soil=S3")
    expect(value(page, "to")).to_have_text("0.6\u00a0s")
    page.select_option("[name=code]", "sv-marn")
    expect(page.locator("#site .problem")).to_contain_text("Sn grid")
    page.select_option("[name=code]", "sv-ntds")
    page.select_option("#design [name=soil]", "S3")
    search(page, "Sucre")
    expect(headline(page, "s0")).to_have_text("0.2094 g")
    expect(headline(page, "soil_class")).to_have_text("—")


def test_pinned_sites_are_compared(page, address):
    page.goto(address)
    for place in ("Mendoza", "Sucre"):
        search(page, place)
        expect(page.locator("#site h2")).to_have_text(place)
        page.click("#pin")
    page.reload()
    expect(page.locator("#compare polyline")).to_have_count(2)
    expect(page.locator("#compare")).to_contain_text("different codes")


def test_an_upload_is_listed_sorted_and_downloaded(page, address, tmp_path):
    page.goto(f"{address}#tab=list")
    page.set_input_files(
        "#upload",
        write_rows(
            tmp_path / "s.csv",
            [("name", "lat", "lon"), (AWKWARD, -32.89, -68.84), ("Córdoba", -31.4, -64.19), ("Sea", 0, 0)],
        ),
    )
    names = page.locator("#sites tbody td:first-child")
    expect(names).to_have_text([AWKWARD, "Córdoba", "Sea"])
    page.locator("#sites").get_by_role("button", name="Zone").click()
    expect(names).to_have_text(["Córdoba", AWKWARD, "Sea"])
    header, first, *_ = (
        openpyxl.load_workbook(io.BytesIO(downloaded(page, page.locator("#results [data-format=xlsx]"))))
        .worksheets[0]
        .values
    )
    assert (first[0], first[header.index("zone")]) == (AWKWARD, "4")
    names.first.get_by_role("button").click()
    expect(headline(page, "zone")).to_have_text("1")


def test_a_zoning_map_is_downloaded(page, address):
    page.goto(f"{address}#tab=sheets")
    page.fill("#area", "Sacaba")
    page.press("#area", "Tab")
    assert downloaded(page, page.locator("#sheets [data-format=pdf]")).startswith(b"%PDF")


def test_streets_load_only_when_switched_on_and_with_a_referrer(browser, address, streets):
    with watched_page(browser, address, streets, viewport={"width": 1400, "height": 900}) as page:
        page.goto(address, wait_until="networkidle")
        assert REFERRERS == []
        with page.expect_response(f"{streets}/**"):
            page.check("[value=streets]")
    assert address.startswith(REFERRERS[0])


def test_a_layers_name_stays_text(browser, install):
    install("vs30", write_raster("v.tif", [[300]], -69, -32), "--name", AWKWARD)
    install(
        "faults", write_geojson("f.geojson", (shapely.LineString([(-68.84, -32.8), (-68.84, -33)]), {"name": AWKWARD}))
    )
    with serving() as address, watched_page(browser, address, viewport={"width": 1400, "height": 900}) as page:
        page.goto(f"{address}#q=-32.89,-68.84")
        with page.expect_response("**/tiles/installed-*/**") as tile:
            page.get_by_label(AWKWARD).check()
        assert tile.value.status == 200
        expect(page.get_by_role("cell", name=AWKWARD, exact=True)).to_be_visible()


def test_a_phone_in_spanish(browser, address):
    with watched_page(
        browser, address, locale="es-CR", viewport={"width": 375, "height": 740}, is_mobile=True, has_touch=True
    ) as page:
        page.goto(f"{address}#q=Nicoya")
        expect(page.locator(".figures")).to_contain_text("Zona sísmica")
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
        page.tap("#language")
        expect(page.locator(".figures")).to_contain_text("Seismic zone")
