"""The estimated hazard in the page, which must never pass for an official value."""

import re

from playwright.sync_api import expect

from tests.web.pages import column, control, downloaded, enter, open_layers, open_tab, search, tile, value, value_row


def ordinates(page):
    return [float(text.lstrip("≈ ")) for text in column(page, "#ordinates", 2).all_text_contents()]


def test_the_uniform_hazard_spectrum_stands_beside_the_codes(page):
    page.goto("#q=San Salvador, SV")
    expect(tile(page, "pga")).to_contain_text(
        re.compile(r"PGA estimada · 475 años≈\s[\d.]+\sg[\d.]+–[\d.]+\sg · preliminar")
    )
    open_tab(page, "Amenaza")
    legend = page.locator("#hazard .readout")
    expect(legend).to_contain_text(re.compile("Amenaza estimada, 475 años.*Rango del error.*Norma Técnica"))
    expect(page.locator("#hazard")).to_contain_text(re.compile("preliminar.*factor de error.*10 % de probabilidad"))
    expect(page.locator("#hazard .warnings")).to_contain_text("no es un valor oficial")
    frequent = ordinates(page)

    page.get_by_role("button", name="2475 años").click()
    expect(legend).to_contain_text("2475 años")
    assert len(frequent) == 14
    assert all(rare > usual for rare, usual in zip(ordinates(page), frequent, strict=True))
    assert b"screening" in downloaded(page, page.locator("#hazard [data-format=csv]"))

    enter(page, "return_period", "10000")
    expect(page.locator("#hazard .problem")).to_contain_text("5000")


def test_what_rests_on_the_estimate_says_so_and_decides_no_category(page):
    page.goto("#q=San Salvador, SV&code=sv-marn&soil=C")
    expect(tile(page, "sds")).to_contain_text(re.compile(r"≈\s[\d.]+\sg[\d.]+–[\d.]+\sg · preliminar"))
    expect(column(page, "#by-period", 1)).to_have_count(14)
    expect(page.locator("#spectrum .notice")).to_contain_text(re.compile("factor de error.*no del ministerio"))
    expect(value(page, "design_category")).to_have_text(re.compile("^[A-F]( o [A-F])+$"))
    expect(value_row(page, "design_category")).to_contain_text("preliminar")
    control(page, "code").select_option("sv-ntds")
    expect(page.locator("#spectrum .notice")).to_have_count(0)


def test_the_pga_layer_covers_each_country_and_a_missing_hazard_is_explained(desktop):
    page = desktop
    page.goto("#show=hazard")
    open_layers(page)
    page.check("[name=layer][value=pga]")
    legends = page.locator("#legends .legend")
    for country in ("Argentina", "Bolivia"):
        expect(legends.filter(has_text=country)).to_have_count(1)
    for country in ("Costa Rica", "El Salvador"):
        expect(legends.filter(has_text=country)).to_contain_text("preliminar")
    search(page, "Mendoza")
    expect(page.locator("#hazard .notice")).to_contain_text("Ninguna capa de amenaza")
