"""A borehole in the page: uploaded, pasted or typed, and what follows from it."""

import io

import openpyxl
from playwright.sync_api import expect

from tests.support import AWKWARD
from tests.web.pages import (
    cell,
    column,
    control,
    downloaded,
    enter,
    headline,
    open_tab,
    paste,
    search,
    upload,
    value,
)

IN_MENDOZA = "#q=Mendoza&show=soil"
# Vs30 = 30 / (10 / 150 + 20 / 300) = 225 m/s, which is class SD.
LOG = [("Espesor (m)", "Vs (m/s)", "Descripción"), ("10,0", 150, "arcilla"), (20, 300, "grava")]


def test_a_pasted_log_is_drawn_and_flows_into_the_spectrum_and_the_report(page):
    page.goto(f"{IN_MENDOZA}&soil=SA")
    expect(headline(page, "soil_class")).to_have_text("SA")
    paste(cell(page, "profile", 1, 0), LOG)
    expect(headline(page, "soil_class")).to_have_text("SD")
    expect(value(page, "vs30")).to_have_text("225 m/s")
    expect(page.locator("#profile-input .columns li")).to_contain_text(["Espesor (m) →", "Vs (m/s) →", "Descripción →"])
    expect(page.locator("#profile-drawing .stratum")).to_have_count(2)
    expect(page.locator("#profile-drawing")).to_contain_text("arcillagrava")

    # 30 / (10 / 100 + 20 / 300) = 180 m/s would be on the limit; with 90 m/s it is 168.75, class SE.
    cell(page, "profile", 1, 1).fill("90")
    cell(page, "profile", 1, 1).press("Enter")
    expect(headline(page, "soil_class")).to_have_text("SE")
    open_tab(page, "Espectro")
    # Table 3.1, zone 4, spectral type 3: Cv = 0.90 × 1.2.
    expect(value(page, "cv")).to_have_text("1.08 g")
    expect(page.locator("#report")).to_contain_text("el sondeo")
    enter(page, "project", AWKWARD)
    report = downloaded(page, page.locator("#report [data-format=html]")).decode()
    assert "sondeo.csv" in report
    assert "&lt;b&gt;P&lt;/b&gt;" in report


def test_an_uploaded_workbook_fills_the_table_and_outlives_a_reload(page):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in [("Sondeo S-1",), ("Espesor (m)", "Vs (ft/s)", "Notas"), (30, 1000, AWKWARD)]:
        book.active.append(row)
    book.save(content)
    page.goto(IN_MENDOZA)
    upload(page, "#profile-file", "S-1.xlsx", content.getvalue())
    expect(value(page, "vs30")).to_have_text("304.8 m/s")
    expect(page.locator("#profile-input .columns")).to_contain_text("(ft/s)")
    expect(cell(page, "profile", 2, 2)).to_have_value(AWKWARD)
    page.reload()
    expect(value(page, "vs30")).to_have_text("304.8 m/s")
    page.get_by_role("button", name="Vaciar").click()
    expect(value(page, "vs30")).to_contain_text("≈")


def test_the_water_table_brings_the_check_of_liquefaction(page):
    page.goto(IN_MENDOZA)
    # With no headings, cells go under those of the table: thickness, Vs, N, Su, material, PI, D50.
    paste(cell(page, "profile", 0, 0), [(10, "", 4, "", "arena", "", "0,2"), (20, "", 25, "", "arena", "", "0,3")])
    expect(headline(page, "soil_class")).to_have_text("SE")
    enter(page, "water_table", "0,5")
    expect(headline(page, "soil_class")).to_have_text("SF")
    expect(page.locator("#profile-drawing .water")).to_be_attached()
    expect(column(page, "#strata", 3)).to_have_text(["4", "25"])
    open_tab(page, "Espectro")
    expect(page.locator("#spectrum .problem")).to_contain_text("estudio de sitio")


def test_a_refused_file_is_named_left_unused_and_mended_in_the_table(page):
    page.goto(IN_MENDOZA)
    upload(page, "#profile-file", "pozo ñ.csv", "espesor;vs\n10;150\n-20;300\n")
    expect(page.locator("#profile-input .problem")).to_contain_text("pozo ñ.csv")
    expect(page.locator("#site-head")).to_contain_text("El sondeo tiene un error y no se usa")
    cell(page, "profile", 2, 0).fill("20")
    cell(page, "profile", 2, 0).press("Tab")
    expect(value(page, "vs30")).to_have_text("225 m/s")


def test_one_of_several_logs_can_be_chosen(desktop):
    desktop.goto(IN_MENDOZA)
    upload(desktop, "#profile-file", "dos.csv", "sondeo,espesor,vs\nS1,30,200\nS2,30,400\n")
    expect(desktop.locator("#profile-input .problem")).to_contain_text("S2")
    enter(desktop, "borehole", "S2")
    expect(value(desktop, "vs30")).to_have_text("400 m/s")


def test_a_borehole_stays_with_its_site_and_with_its_pin(desktop):
    page = desktop
    page.goto(IN_MENDOZA)
    paste(cell(page, "profile", 0, 0), LOG)
    expect(control(page, "vs30")).to_be_disabled()
    page.click("#pin")
    expect(page.locator("#pins")).to_contain_text("suelo SD")

    search(page, "San Juan, San Juan")
    expect(page.locator("#site-head")).to_contain_text("se dio para otro sitio")
    expect(value(page, "vs30")).to_contain_text("≈")
    page.reload()
    page.click("#use-borehole")
    expect(value(page, "vs30")).to_have_text("225 m/s")
    expect(page.locator("#pins")).to_contain_text("suelo SD")

    elsewhere = page.context.new_page()
    elsewhere.goto(page.url)
    expect(elsewhere.locator("#pins")).to_contain_text("que el enlace no lleva")
