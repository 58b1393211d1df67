"""The sections that a borehole and a table of storeys add to a report."""

from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import hazardmap
from hazardmap.codes.base import Code
from hazardmap.codes.sv_marn.clauses import Marn
from tests.report.reading import equations, faults, results, table_rows, text_of
from tests.support import SN, write_rows


def storey_rows(page):
    return [[float(cell) for cell in row] for row in table_rows(page) if len(row) == 6 and row[0].isdigit()]


def test_storey_forces_as_a_hand_calculation_gives_them(report_page):
    page = report_page("Mendoza", soil="SD", r=5, storeys="storeys.csv")
    # Zone 4, SD: C = 2.5 · 0.4 / 5, so V = 600; Σ W·h = 4800 + 7000 + 8000.
    top, middle, first = (600 * product / 19800 for product in (8000, 7000, 4800))
    assert storey_rows(page) == [
        approx([3, 10, 800, top, top, 3 * top], abs=0.005),
        approx([2, 7, 1000, middle, top + middle, 6 * top + 3 * middle], abs=0.005),
        approx([1, 4, 1200, first, 600, 10 * top + 7 * middle + 4 * first], abs=0.005),
    ]
    assert {"F3 = 600 · 800 · 10 / 19800 = 242.42 kN", "Vmin = 0.85 · V = 0.85 · 600 = 510 kN"} <= set(equations(page))
    text = text_of(page)
    assert "Columns read: elevation = elevation (m) [m]; weight = weight (kN) [kN]" in text
    assert "Candidates: 0.015; 0.025" in text
    assert "1.2 D ± E" in text


def test_marn_shows_rho_and_the_drift_limit_over_it(report_page):
    options = {"code": "sv-marn", "sn": SN, "sn_includes_site": True, "system": "S1.1", "nonstructural": "attached"}
    lines = equations(report_page("Soyapango", storeys="storeys.csv", **options))
    assert {"ρ = 1.3", "Δmax = Δa / ρ = 0.02 / 1.3 = 0.0154"} <= set(lines)


def test_zone_0_takes_its_share_of_each_weight(report_page):
    page = report_page("Buenos Aires", storeys="storeys.csv")
    assert [row[3] for row in storey_rows(page)] == [12, 15, 18]
    assert "F3 = 0.015 · 800 = 12 kN" in equations(page)


def test_each_candidate_that_governs_a_storey_is_worked_through(report_page):
    # At 1.4 s only the stiff soils are past 2 · T2, and get a force at the top, where this building is light.
    storeys = pd.DataFrame({"elevation": [15, 30, 45, 48], "weight": [5000, 5000, 5000, 50]})
    page = report_page("Mendoza", storeys=storeys, system="2", period=1.4)
    assert "Envelope of the storey shears" in page
    top_forces = results(equations(page), "F4")
    assert len(top_forces) == 2
    assert storey_rows(page)[0][3] == approx(max(top_forces), abs=0.005)
    assert faults(equations(page)) == []


def test_a_code_without_the_rule_says_so_and_still_gives_the_base_shear(files, no_pictures):
    options = {"soil": "S3", "r": 8, "storeys": "storeys.csv", "lang": "en"}
    (warning,) = hazardmap.write_report("Soyapango", "r.html", **options)
    page = Path("r.html").read_text(encoding="utf-8")
    assert "borrow no other code's rule" in warning
    assert "borrow no other code's rule" in text_of(page)
    assert (storey_rows(page), results(equations(page), "V")) == ([], [approx(0.4 * 3 / 8 * 3000)])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--storeys", "storeys.csv", "--height", "30"], "the storeys give 10"),
        (["--nonstructural", "attached"], "needs --storeys"),
        (["--storeys", "storeys.csv", "--fit", "1"], "does not apply"),
        (["--storeys", "missing.csv"], "missing.csv"),
    ],
)
def test_bad_storeys_are_refused_and_no_report_is_written(files, cli, arguments, words):
    result = cli("report", "Mendoza", *arguments, "-o", "r.html")
    assert (result.status, words in result.said, Path("r.html").exists()) == (2, True, False)


def test_the_borehole_is_averaged_and_tested_stratum_by_stratum(report_page):
    page = report_page("Mendoza", profile="log.csv", water_table=4)
    assert results(equations(page), "Vs30") == [approx(30 / (2 / 160 + 8 / 200 + 10 / 400 + 10 / 500), abs=0.005)]
    # Table 2.6, zone 4: 10 + 1.0 · zs and 20 + 1.6 · zs.
    start = next(number for number, row in enumerate(table_rows(page)) if row[-1] == "Result")
    assert table_rows(page)[start + 1 : start + 5] == [
        ["0–2", "Clay", "8", "—", "Not tested: it is neither sand nor silt."],
        ["4–10", "Sand", "24", "0.2", "10 + 1 · 4 = 14", "20 + 1.6 · 4 = 26.4", "study needed"],
        ["10–20", "Gravel", "40", "—", "Not tested: it is neither sand nor silt."],
        ["20–30", "Sand", "50", "0.5", "10 + 1 · 20 = 30", "20 + 1.6 · 20 = 52", "study needed"],
    ]
    assert "Vs = Vs (m/s) [m/s]" in text_of(page)
    assert "arcilla café" in text_of(page)


def test_a_short_log_with_no_blows_and_gaps_is_drawn(files):
    rows = [("thickness", "vs", "n", "su", "material"), (2, 90, 0, 12, "turba"), (5, "", 9, "", "<b>x</b>")]
    write_rows("short.csv", rows)
    hazardmap.write_report("Nicoya", "r.html", profile="short.csv", lang="en")
    page = Path("r.html").read_text(encoding="utf-8")
    assert "its last stratum is extended to 30 m" in page
    assert (results(equations(page), "Nm"), faults(equations(page))) == ([0], [])
    assert "<b>x</b>" not in page


def test_a_very_fine_log_is_cut_short_but_averaged_whole(report_page):
    write_rows("fine.csv", [("thickness", "vs"), *((0.1, 200 if row < 200 else 400) for row in range(300))])
    page = report_page("Mendoza", profile="fine.csv")
    assert "the first 150 of 300 strata" in text_of(page)
    assert results(equations(page), "Vs30") == [approx(30 / (20 / 200 + 10 / 400))]


def test_a_code_without_steps_lists_its_values(report_page, monkeypatch):
    monkeypatch.setattr(Marn, "steps", Code.steps)
    page = report_page("Soyapango", code="sv-marn", sn=SN, sn_includes_site=True, r=5, storeys="storeys.csv")
    rows = {row[0]: row[1:] for row in table_rows(page)}
    assert rows["Base shear"][0] == "V = Cs · W = 540"
    assert [float(cell) for cell in rows["SDn"]] == approx([2 / 3 * ordinate for ordinate in SN], abs=5e-5)
    assert storey_rows(page)[-1][4] == 540
