"""A list of sites in the page: checked, corrected, screened and downloaded."""

import io

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.support import AWKWARD
from tests.web.pages import BACKGROUND, SIZES, column, control, downloaded, headline, opened_page, upload

SITES = f'nombre,lat,lon\n"{AWKWARD}",-32.89,-68.84\nCórdoba,-31.4,-64.19\nMar,0,0\n'
POINT = '{"type": "Feature", "properties": {"id": "a"}, "geometry": {"type": "Point", "coordinates": [-68.84, -32.89]}}'


def drop(page, name, text):
    page.wait_for_selector("#upload", state="attached")
    page.evaluate(
        """([name, text]) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([text], name));
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
        }""",
        [name, text],
    )


def test_a_dropped_list_is_previewed_screened_sorted_and_downloaded(page):
    page.goto("")
    drop(page, "escuelas.csv", SITES)
    expect(column(page, "#first-rows", 1)).to_have_text([AWKWARD, "Córdoba", "Mar"])
    expect(page.locator("#first-rows th")).to_contain_text(["solo se copia", "latitud", "longitud"])
    expect(page.locator("#placed")).to_have_text("Filas en el mapa: 2 de 3.")
    # The map has moved to between Mendoza and Córdoba.
    page.wait_for_url(lambda url: "view=-32.1" in url)

    page.click("#run")
    names = column(page, "#sites", 1)
    expect(names).to_have_text([AWKWARD, "Córdoba", "Mar"])
    page.locator("#sites").get_by_role("button", name="Zona").click()
    expect(names).to_have_text(["Córdoba", AWKWARD, "Mar"])
    content = downloaded(page, page.locator("#results [data-format=xlsx]"))
    header, first, *_ = openpyxl.load_workbook(io.BytesIO(content)).worksheets[0].values
    assert (first[0], first[header.index("zone")]) == (AWKWARD, "4")
    names.first.get_by_role("button").click()
    expect(headline(page, "zone")).to_have_text("1")


def test_columns_and_the_coordinate_system_are_corrected_before_running(page):
    page.goto("#tab=list")
    upload(page, "#upload", "clínicas 2026.csv", "clínica;uno;dos\nCentral;491228;1098004\n")
    expect(page.locator("#verdict .problem")).to_contain_text("clínicas 2026.csv")
    expect(page.locator("#run")).to_be_disabled()
    for name, heading in (("lon_column", "uno"), ("lat_column", "dos")):
        control(page, name).select_option(heading)
        expect(page.locator(f"[name={name}] [selected]")).to_have_text(heading)
    expect(page.locator("#verdict .problem")).to_contain_text("sistema de coordenadas")
    page.select_option("select[name=crs]", "EPSG:5367")
    expect(page.locator("#placed")).to_have_text("Filas en el mapa: 1 de 1.")
    page.click("#run")
    expect(page.locator("#sites tbody")).to_contain_text("CRIII")
    assert b"III" in downloaded(page, page.locator("#results [data-format=csv]"))


def test_a_sheet_and_a_system_that_is_not_listed_can_be_chosen(desktop):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for sheet, rows in (
        (book.active, [("lat", "lon"), (-32.89, -68.84)]),
        (book.create_sheet("Mercator"), [("x", "y"), (-7586423, -1862699), (-7586000, -1862000)]),
    ):
        for row in rows:
            sheet.append(row)
    book.save(content)
    desktop.goto("#tab=list")
    upload(desktop, "#upload", "dos hojas.xlsx", content.getvalue())
    control(desktop, "layer").select_option("Mercator")
    expect(desktop.locator("#verdict .problem")).to_be_visible()
    desktop.select_option("select[name=crs]", "other")
    desktop.fill("#epsg", "EPSG:3857")
    desktop.press("#epsg", "Tab")
    desktop.click("#run")
    expect(desktop.locator("#sites tbody tr")).to_contain_text(["BO", "BO"])


def test_a_file_that_is_no_list_is_refused_by_its_name(desktop):
    desktop.goto("#tab=list")
    upload(desktop, "#upload", "plano ${1+1} ñ.pdf", b"%PDF-1.7\n\x00\x01\x02")
    expect(desktop.locator("#verdict .problem")).to_contain_text("plano ${1+1} ñ.pdf")
    expect(desktop.locator("#run")).to_be_hidden()


@pytest.mark.parametrize(("locale", "zone"), [("es-AR", b";4;"), ("es-SV", b",4,"), ("en-US", b",4,")])
def test_a_csv_follows_the_browsers_language(browser, page_server, locale, zone):
    with opened_page(browser, page_server, locale=locale, **SIZES["desktop"]) as page:
        page.route(BACKGROUND, lambda route: route.abort())
        page.goto("#tab=list")
        upload(page, "#upload", "sitios.geojson", '{"type": "FeatureCollection", "features": [' + POINT + "]}")
        page.click("#run")
        assert zone in downloaded(page, page.locator("#results [data-format=csv]"))
