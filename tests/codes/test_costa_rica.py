"""Costa Rica's spectrum, from the closed form of FED."""

import csv

import numpy as np
import pytest
from pytest import approx

import hazardmap
from hazardmap.codes.cr_cscr2010 import tables
from hazardmap.codes.cr_cscr2010.fed import ClosedForm
from tests.support import SAN_JOSE, code_table, plain_values, warning_ids


def spectrum(**options):
    return hazardmap.spectrum(**SAN_JOSE, **{"zone": "III", "soil": "S3", **options})


def test_fed_is_the_transcribed_tables_but_for_one_typo(reference):
    with (reference / "cr-fed.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    compared, off = 0, []
    for zone, soil in {(row["zone"], row["site"]) for row in rows}:
        own = [row for row in rows if (row["zone"], row["site"]) == (zone, soil)]
        periods = [float(row["T_s"]) for row in own]
        for mu in tables.DUCTILITIES:
            fed = spectrum(zone=zone, soil=soil, mu=mu, periods=periods).design / tables.AEF[soil][zone]
            misses = np.abs(fed - [float(row[f"mu_{mu:g}"]) for row in own]) > 0.002
            off += [(zone, soil, mu, round(periods[at], 3)) for at in np.flatnonzero(misses)]
            compared += len(own)
    assert (compared, off) == (3564, [("III", "S4", 2, 0.771)])


def test_the_closed_form_has_the_figures_of_the_data_folder():
    assert {(row["zone"], row["soil"]): float(row["tc_s"]) for row in code_table("cr-fed-corner-periods.csv")} == {
        (zone, soil): tc for soil, by_zone in tables.CORNER_PERIODS.items() for zone, tc in by_zone.items()
    }
    branches = {float(row["mu"]): (float(row["kv"]), float(row["kd"])) for row in code_table("cr-fed-branches.csv")}
    assert branches == tables.FALLING_BRANCHES


@pytest.mark.parametrize("row", code_table("cr-worked-examples.csv"), ids=lambda row: f"{row['system']}-{row['C']}")
def test_the_thesis_examples_need_no_fed(row):
    values = plain_values(spectrum(system=row["system"], importance=row["I"], mu=row["mu"], period=row["T_s"]))
    # The thesis rounds FED before it multiplies: 0.582 to 0.6, and 1.118 to 1.12.
    assert round(values["fed"], len(row["FED"]) - 2) == float(row["FED"])
    assert values["seismic_coefficient"] * float(row["FED"]) / values["fed"] == approx(float(row["C"]), abs=0.0006)


def test_each_branch():
    result = spectrum(periods=[0, 0.03, 0.125, 0.6, 2, 8])
    assert result.elastic / 0.36 == approx([1, 1, 2.5, 2.5, 2.5 * 0.6 / 2, 16.277 * (0.6 / 8) ** 2], abs=1e-5)
    assert result.ordinates["design"].basis == "secondary"
    assert "inferred" in spectrum(mu=3).ordinates["design"].note.en
    with pytest.raises(hazardmap.MissingDataError, match="ends at 10 s"):
        spectrum(periods=[11])


@pytest.mark.parametrize("mu", tables.DUCTILITIES)
def test_straight_lines_between_the_default_periods_follow_the_curve(mu):
    result, fine = spectrum(mu=mu), np.linspace(0, 10, 4001)
    assert np.interp(fine, result.periods, result.design) == approx(0.36 * ClosedForm(mu, 0.6).at(fine).value, rel=0.01)


@pytest.mark.parametrize(
    ("system", "mu", "sr"), [("marco", 6, 2), ("muro", 3, 2), ("voladizo", 1.5, 1.2), ("dual", 1, 1)]
)
def test_a_system_gives_its_ductility_and_says_what_it_assumes(system, mu, sr):
    result = spectrum(system=system)
    assert (plain_values(result)["mu"], plain_values(result)["overstrength"]) == (mu, sr)
    assert ("default-r" if system == "dual" else "ductility-assumed") in warning_ids(result)


def test_another_ductility_takes_the_tabulated_one_below():
    result = spectrum(mu=5)
    assert plain_values(result)["mu"] == 4
    assert "ductility-not-tabulated" in warning_ids(result)


def test_only_a_frame_has_a_period_formula():
    assert plain_values(spectrum(system="marco", storey_count=5))["period"] == 0.5
    for options in ({"system": "muro", "storey_count": 5}, {"system": "marco", "height": 18}):
        assert "no-period-formula" in warning_ids(spectrum(**options))
    with pytest.raises(hazardmap.InputError, match="whole number"):
        spectrum(storey_count=2.5)
