"""MARN's proposal on our estimate of Sn and our stand-in for Fn."""

import numpy as np
import pytest
from pytest import approx

import hazardmap
from hazardmap.codes.base import Case
from hazardmap.codes.structure import without_notes
from hazardmap.codes.sv_marn.clauses import Marn
from hazardmap.values import Basis
from tests.support import SAN_SALVADOR, SN, plain_values, warning_ids, write_fn_table

MARN = Marn()


def table_row(soil, basis, weak, strong):
    """Fn falls from `weak` at 0.1 g to `strong` at 1.1 g."""
    return {"soil": soil, "rock": [[0.1, 1.1]] * 14, "fn": [[weak, strong]] * 14, "layer": "fn", "basis": basis}


def design(scale, **case):
    case = Case(soil="C", motion=scale * np.array(SN), **{"given": {"fn": [1] * 14}, **case})
    return MARN.design_values(case, without_notes(MARN.site_values(case)))


def test_one_site_and_many_get_the_same_values():
    table, motions = [table_row("CD", Basis.SCREENING, 2, 1)], np.outer([0.05, 0.7, 1, 3], SN)
    vs30 = np.array([310, 400, np.nan, 366])
    many = without_notes(MARN.site_values(Case(soil="CD", motion=motions, vs30=vs30, table=table)))
    assert many["fn"] == approx(np.clip(2.1 - motions, 1, 2))
    for row, motion in enumerate(motions):
        one = without_notes(MARN.site_values(Case(soil="CD", motion=motion, vs30=vs30[row], table=table)))
        assert all(many[key][row] == approx(value) for key, value in one.items())


# At scale 1, SDS is 0.9, SD1 0.432 and S1 0.6.
@pytest.mark.parametrize(
    ("scale", "category", "candidates"),
    [(1, "II", ("D", "E")), (1, "IV", ("D", "F")), (0.4, "II", ("B", "C", "D")), (0.8, "II", ("D",))],
)
def test_an_estimate_decides_no_category(scale, category, candidates):
    values = design(scale, motion_error=1.5, given={"fn": [1] * 14, "category": category})
    assert (values["design_category"].value, values["design_category"].candidates) == (None, candidates)
    assert values["design_category"].warning.id == "design-category-undecided"
    assert values["redundancy"].value == 1.3


def test_the_stand_in_alone_leaves_s1_as_given():
    values = design(1, given={}, table=[table_row("C", Basis.SCREENING, 1, 1)])
    assert (values["design_category"].value, values["design_category"].candidates) == (None, ("D",))


def test_an_estimate_waives_no_minimum():
    # S1 is 0.48: under the 0.6 of (8.5), but not by its error.
    assert design(0.8)["minimum_coefficient"] == approx(0.044 * 0.72)
    assert design(0.8, motion_error=1.5)["minimum_coefficient"] == approx(0.5 * 0.48)


def test_a_fresh_install_gives_a_spectrum_for_screening():
    spectrum = hazardmap.spectrum(**SAN_SALVADOR, code="sv-marn", soil="D", system="S1.5")
    values = spectrum.answer.codes[0].values
    assert {values[key].basis for key in ("fn", "sds", "sd1", "seismic_coefficient", "redundancy")} == {"screening"}
    assert values["design_category"].value is None
    assert "D" in values["design_category"].candidates
    assert {"fn-stand-in", "system-not-permitted"} <= warning_ids(spectrum)


def test_the_users_figures_win():
    spectrum = hazardmap.spectrum(**SAN_SALVADOR, code="sv-marn", soil="D", sn=SN, fn=[1] * 14)
    assert (plain_values(spectrum)["design_category"], spectrum.ordinates["design"].basis) == ("D", "user")
    assert "fn-stand-in" not in warning_ids(spectrum)


def test_an_installed_table_is_never_mixed_with_the_stand_in(install):
    install("fn", write_fn_table("fn.csv"))
    options = {**SAN_SALVADOR, "code": "sv-marn", "sn": SN}
    assert warning_ids(hazardmap.spectrum(**options)) & {"fn-stand-in", "soil-left-out"} == {"soil-left-out"}
    with pytest.raises(hazardmap.MissingDataError, match="no class A"):
        hazardmap.spectrum(**options, soil="A")


@pytest.mark.parametrize(("least", "greatest"), [(0.01, 3), (0.3, 0.45), (0.2, 0.2), (2, 3), (0.01, 0.05)])
def test_many_sites_get_fn_as_numpy_interpolates_it(least, greatest):
    rock, fn = [0.1, 0.2, 0.5, 0.8, 1.5], [2.4, 2.0, 2.0, 1.3, 1.1]
    table = [{"soil": "D", "rock": [rock] * 14, "fn": [fn] * 14, "layer": "fn", "basis": Basis.USER}]
    motions = np.random.default_rng(0).uniform(least, greatest, (20_000, 14))
    found = MARN.site_values(Case(soil="D", motion=motions, table=table))["fn"].value
    assert np.abs(found - np.interp(motions, rock, fn)).max() < 1e-12
