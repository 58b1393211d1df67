"""Storey forces and components in the page."""

import io
import re

import openpyxl
from playwright.sync_api import expect

from tests.web.pages import cell, column, control, downloaded, enter, headline, open_tab, paste, upload

# In Mendoza, on soil SD with R = 7, a low building has C = 2.5 × 0.40 / 7 = 1/7.
A_FRAME = "#q=Mendoza&system=2"
# V = 2100 / 7 = 300. W·h is 4200 at both levels, so each takes half.
STOREYS = [("Cota (m)", "Peso (kN)"), (3, 1400), ("6,0", 700)]


def figures(cells):
    return [round(float(text)) for text in cells.all_inner_texts()]


def test_pasted_storeys_and_a_borehole_give_forces_a_diagram_files_and_a_report(page):
    page.goto(f"{A_FRAME}&show=soil")
    paste(cell(page, "profile", 0, 0), [(30, 250)])
    expect(headline(page, "soil_class")).to_have_text("SD")
    open_tab(page, "Fuerzas")
    paste(cell(page, "storeys", 0, 0), STOREYS)
    expect(headline(page, "base_shear", "#forces")).to_have_text(re.compile(r"^300(\.\d)?\skN"))
    # From the roof down.
    assert [figures(column(page, "#storey-forces", number)) for number in (3, 4, 5)] == [
        [150, 150],
        [150, 300],
        [450, 1350],
    ]
    expect(page.locator("#storey-forces thead")).to_contain_text("kN·m")
    expect(page.locator("#forces-drawing .force")).to_have_count(2)

    book = openpyxl.load_workbook(io.BytesIO(downloaded(page, page.locator("#forces [data-format=xlsx]"))))
    assert 1350 in [round(each) for row in book.worksheets[0].values for each in row if isinstance(each, int | float)]
    assert re.search(r"\b1350\b", downloaded(page, page.locator("#report [data-format=html]")).decode())


def test_storeys_are_typed_and_a_bad_row_is_refused_by_its_number(page):
    page.goto(f"{A_FRAME}&soil=SD&show=forces")
    cell(page, "storeys", 1, 0).fill("3")
    cell(page, "storeys", 1, 1).fill("-700")
    page.keyboard.press("Enter")
    expect(page.locator("#storeys-input .problem")).to_contain_text(re.compile(r"pisos\.csv\D+2\b.*-700"))
    expect(page.locator("#report")).to_contain_text("Los pisos tienen un error")
    cell(page, "storeys", 1, 1).fill("700")
    page.keyboard.press("Enter")
    expect(column(page, "#storey-forces", 3)).to_have_text([re.compile(r"^100(\.\d)?$")])


def test_a_file_of_storeys_gives_the_height_to_the_spectrum_and_a_pdf(desktop):
    desktop.goto(f"{A_FRAME}&soil=SD&show=forces")
    upload(desktop, "#storeys-file", "edificio.csv", "cota;peso\n6;700\n3;1400\n")
    expect(column(desktop, "#storey-forces", 1)).to_have_text(["6", "3"])
    open_tab(desktop, "Espectro")
    expect(desktop.locator("#spectrum [name=height]")).to_have_value("6")
    assert downloaded(desktop, desktop.locator("#report [data-format=pdf]")).startswith(b"%PDF")


def test_a_component_by_its_type_or_its_factors(page):
    page.goto("#q=Escazú&soil=S3&show=component")
    control(page, "type").select_option("parapet")
    for name, text in {"ip": "1", "elevation": "16,75", "height": "18.5", "component_weight": "200"}.items():
        enter(page, name, text)
    # 2.5 × 0.36 × (1 + 3 × 16.75 / 18.5) / 3 = 1.115.
    expect(headline(page, "fp", "#component")).to_have_text("223")
    expect(headline(page, "fp_ratio", "#component")).to_have_text("1.115")
    expect(headline(page, "fp_bound", "#component")).to_have_text("ninguno")
    expect(page.locator("#component-drawing")).to_have_accessible_name(re.compile("0.3 en la base a 1.2 en el techo"))

    control(page, "type").select_option("")
    for name, text in {"ap": "1", "rp": "3", "elevation": "4.5"}.items():
        enter(page, name, text)
    # The formula gives 0.208, under the minimum of 0.7 × 0.36.
    expect(headline(page, "fp_ratio", "#component")).to_have_text("0.252")
    expect(headline(page, "fp_bound", "#component")).to_have_text("el mínimo")


def test_a_code_without_the_rule_says_so(page):
    page.goto("#q=Soyapango&show=forces")
    expect(page.locator("#forces .notice")).to_contain_text("no toma la de otra norma")
    expect(page.locator("#storeys-input")).to_be_hidden()
    control(page, "code").select_option("sv-marn")
    expect(page.locator("#storeys-input")).to_be_visible()
    open_tab(page, "Componentes")
    expect(page.locator("#component .notice")).to_contain_text("no toma la de otra norma")
