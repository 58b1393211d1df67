"""Every formula of a report, with its printed numbers, gives its printed result."""

import html
import random
import re
from xml.etree import ElementTree

import pandas as pd
import pytest
from pypdf import PdfReader
from pytest import approx

import hazardmap
from hazardmap.codes import registry
from tests.report.reading import calculator, equations, faults, results, table_rows, worked
from tests.support import SN, plain_values, write_fn_table, write_rows

CODES = {code.id: code for code in registry.CODES}
PLACES = {
    "ar-cirsoc103": ["Mendoza", "Salta, AR", "Cipolletti", "Córdoba, AR", "San Miguel de Tucumán"],
    "bo-nbds": ["Cochabamba", "-17.5 -66", "Tarija", "-14.8 -64.9"],
    "cr-cscr2010": ["Nicoya", "9.93 -84.08", "10.9 -84.7"],
    "sv-ntds": ["Chalatenango", "Soyapango"],
    "sv-marn": ["Soyapango"],
}


def random_options(code, dice):
    def sometimes(**options):
        return {name: item for name, item in options.items() if dice.random() < 0.6}

    def between(low, high):
        return round(low * (high / low) ** dice.random(), 3)

    options = sometimes(
        soil=dice.choice(code.soils.classes[2:] if code.id == "sv-marn" else code.soils.classes),
        category=dice.choice([name for name, factor in code.categories.items() if factor]),
        period=between(0.02, 3.9),
    )
    systems = [system.id for system in code.systems if system.r or system.factors]
    options |= sometimes(system=dice.choice(systems)) if systems else sometimes(r=between(1, 12))
    if dice.random() < 0.5:
        count = dice.randint(1, 12)
        heights = [round(3.15 * level + 0.7, 2) for level in range(1, count + 1)]
        options["storeys"] = pd.DataFrame({"elevation": heights, "weight": [between(20, 9e4) for _ in heights]})
    else:
        options |= sometimes(height=between(3, 150), weight=between(5, 1e7))
    if code.id == "ar-cirsoc103":
        options |= sometimes(damping=between(1, 8), nv=between(1.2, 2))
    if code.id == "bo-nbds":
        options |= sometimes(s0=between(0.03, 0.5))
        slope = {"slope_height": between(8, 90), "slope_down": between(0.3, 1.2), "slope_up": dice.uniform(-0.2, 0.3)}
        options |= (slope | {"crest_distance": dice.uniform(-20, 35)}) if dice.random() < 0.5 else {}
    if code.id == "sv-marn" and dice.random() < 0.7:
        scale = between(0.1, 1.6)
        options["sn"] = [round(ordinate * scale * dice.uniform(0.8, 1.25), 3) for ordinate in SN]
    return options


@pytest.mark.parametrize("code", CODES)
def test_the_printed_numbers_give_the_printed_results(report_page, code):
    dice, checked = random.Random(code), 0
    for _ in range(20):
        place, options = dice.choice(PLACES[code]), {"code": code, **random_options(CODES[code], dice)}
        lines = equations(report_page(place, **options))
        assert faults(lines) == [], (place, options)
        checked += sum(worked(line) is not None for line in lines)

        # The last line that gives the coefficient is the one that governs, and it is the answer's.
        ask = hazardmap.forces if "storeys" in options and CODES[code].forces else hazardmap.spectrum
        answer = ask(
            place, **{name: item for name, item in options.items() if ask is hazardmap.forces or name != "storeys"}
        )
        printed = results(lines, "C" if code[:2] in ("ar", "cr") else "Cs")
        assert printed[-1] == max(printed) == plain_values(answer)["seismic_coefficient"], (place, options)
    assert checked > 30


def test_the_check_finds_a_wrong_line():
    wrong = ["T2 = Cv / (2.5 · Ca) = 1.08 / (2.5 · 0.4) = 1.2 s", "C = 1.3 / 7 = 0.1858", "T ≤ T2 → 0.8 ≤ 0.7"]
    assert faults([*wrong, "C = 1.3 / 7 = 0.1857", "fa = √(7 / (2 + 2)) = 1.3229"]) == wrong


def test_an_enveloped_t2_shows_each_soil_and_then_the_one_that_governs(report_page):
    page = report_page("Mendoza")
    # Table 3.1, zone 4, with Nv = 1.2.
    assert [line for line in equations(page) if line.startswith("T2 = ")] == [
        "T2 = Cv / (2.5 · Ca)",
        "T2 = 0.612 / (2.5 · 0.37) = 0.6616 s",
        "T2 = 0.708 / (2.5 · 0.4) = 0.708 s",
        "T2 = 1.08 / (2.5 · 0.36) = 1.2 s",
        "T2 = 1.2 s",
    ]
    assert ["Governs", "T2 = 1.2 s", "soil SE, which has the greatest Cv"] in table_rows(page)


def test_marns_minima_and_its_period_cap_are_each_shown(report_page):
    options = {"code": "sv-marn", "sn": SN, "sn_includes_site": True, "r": 8, "height": 100, "period": 3.5}
    lines = equations(report_page("Soyapango", **options))
    cap = 1.4 * 0.0488 * 100**0.75
    sd1 = 0.9 * 3 * 0.27 * 2 / 3
    expected = {"Tmax": cap, "T": cap, "Cs,e": sd1 / cap / 8, "Cs,min1": 0.044 * 0.9, "Cs,min2": 0.01}
    expected |= {"Cs,min3": 0.5 * 0.6 / 8, "Cs": 0.044 * 0.9}
    assert {symbol: results(lines, symbol)[-1] for symbol in expected} == approx(expected, abs=5e-5)
    assert "Cs = max(Cs,e, Cs,min) = max(0.0281, 0.0396) = 0.0396" in lines


def test_marns_ordinates_follow_from_the_rows_above_them(report_page, install):
    install("fn", write_fn_table("fn.csv"))
    rows = [row for row in table_rows(report_page("Soyapango", code="sv-marn", sn=SN)) if len(row) == 15]
    fn, sn, sdn = (
        [float(cell) for row in rows if row[0] == name for cell in row[1:]] for name in ("Fn", "Sn", "SDn (g)")
    )
    assert len(sdn) == 6 * 14
    assert [2 / 3 * factor * rock for factor, rock in zip(fn, sn, strict=True)] == approx(sdn, abs=0.5001e-4)


@pytest.mark.parametrize("period", [0.05, 0.4, 1.3])
def test_an_installed_fed_table_is_interpolated_in_view(report_page, install, period):
    install("fed", write_rows("fed.csv", [("period_s", "mu=1"), (0, 1), (0.1, 2.5), (0.6, 2.4), (3, 0.5)]))
    lines = equations(report_page("Nicoya", soil="S2", period=period))
    assert faults(lines) == []
    assert [line for line in lines if line.startswith("FED = y1") and worked(line)]


@pytest.mark.parametrize(
    ("place", "options", "symbol"),
    [
        ("Mendoza", {"soil": "SD", "damping": 2}, "Sa"),
        ("Salta, AR", {"soil": "SE"}, "Sa"),
        ("Cochabamba", {"soil": "S3"}, "Sae"),
        ("Soyapango", {"soil": "S3"}, "Sa"),
    ],
)
def test_the_printed_branches_give_the_spectrum(report_page, place, options, symbol):
    page = report_page(place, **options)
    corners = {
        name: found[-1]
        for name in ["T0", "T1", "T2", "T3", "Ts", "TL", "To"]
        if (found := results(equations(page), name))
    }
    branches = [row for row in table_rows(page) if len(row) == 4 and row[1].startswith(f"{symbol} = ") and row[2]]
    spectrum = hazardmap.spectrum(place, **options)
    for period, ordinate in zip(spectrum.periods.tolist(), spectrum.elastic, strict=True):
        (formula,) = [row[1].split(" = ")[-1] for row in branches if calculator(row[2], T=period, **corners)]
        assert calculator(formula, T=period) == approx(ordinate, rel=1e-3)


def as_arithmetic(element):
    """MathML read by its shape alone."""
    parts = [as_arithmetic(child) for child in element]
    shapes = {"mfrac": "(({}) / ({}))", "msup": "({})^({})", "msqrt": "√(" + "{}" * len(parts) + ")"}
    return shapes[element.tag].format(*parts) if element.tag in shapes else element.text or "".join(parts)


@pytest.mark.parametrize(
    ("place", "options"),
    [
        ("Mendoza", {"damping": 2, "r": 4, "period": 1.9, "profile": "log.csv", "storeys": "storeys.csv"}),
        ("Cochabamba", {"soil": "S3", "slope_height": 30, "slope_down": 0.7, "slope_up": -0.1, "crest_distance": -4}),
        ("Nicoya", {"period": 0.07, "mu": 3}),
        ("Soyapango", {"period": 1.1}),
    ],
)
def test_the_typeset_formulas_and_the_pdfs_text_say_the_same(report_page, place, options):
    page, compared = report_page(place, **options), 0
    for line, markup in re.findall(r'class="equation"[^>]*aria-label="([^"]*)">(.*?)</div>', page):
        if step := worked(html.unescape(line)):
            typeset = as_arithmetic(ElementTree.fromstring(re.findall("<math.*?</math>", markup)[-2]))
            assert calculator(typeset.removeprefix("=")) == approx(calculator(step[0]))
            compared += 1
    assert compared >= 3
    hazardmap.write_report(place, "report.pdf", lang="en", **options)
    text = " ".join(" ".join(each.extract_text() for each in PdfReader("report.pdf").pages).split())
    assert [line for line in equations(page) if line not in text] == []
