"""Special soils and liquefaction, in every country."""

from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hazardmap
from hazardmap.codes import liquefaction
from hazardmap.codes.profile import Findings, Profile, Stratum
from tests.support import COCHABAMBA, MENDOZA, SAN_JOSE, SAN_SALVADOR, plain_values, warning_ids

LOGS = Path(__file__).with_name("logs")
EVERYWHERE = [MENDOZA, COCHABAMBA, SAN_JOSE, SAN_SALVADOR]


def lookup(name, where=MENDOZA, **options):
    return hazardmap.lookup(**where, profile=LOGS / f"{name}.csv", **options)


@pytest.mark.parametrize("where", [COCHABAMBA, SAN_JOSE, SAN_SALVADOR, MENDOZA | {"zone": 0}])
def test_liquefaction_is_a_screening_where_the_code_has_no_test(where):
    answer = lookup("loose-saturated-sand", where, water_table=1)
    for code in answer.codes:
        assert code.values["liquefaction"].basis == "screening"
        assert code.values["soil_class"].value not in ("S5", "F", "SF")
    assert warning_ids(answer) & {"liquefaction-probable", "liquefaction-study"}


def test_bolivia_is_screened_at_its_own_acceleration_and_warned_of_s5():
    value = lookup("loose-saturated-sand", COCHABAMBA, water_table=0.5, s0=0.224).codes[0].values["liquefaction"]
    assert (value.value, value.details["table_zone"]) == ("probable", "3")
    assert "S5" in value.note.en
    # Table 2.6, zone 3, at 0.5 m.
    assert [
        (row["probable_below_n"], row["improbable_above_n"], row["verdict"]) for row in value.details["strata"]
    ] == [
        (9.475, 19.25, "probable"),
        (9.475, 19.25, "improbable"),
    ]


@pytest.mark.parametrize("where", EVERYWHERE)
def test_sand_with_no_water_table_is_said_to_be_unscreened(where):
    assert "liquefaction-not-screened" in warning_ids(lookup("loose-saturated-sand", where))
    assert "liquefaction-not-screened" not in warning_ids(lookup("thick-soft-clay", where))


@pytest.mark.parametrize("name", ["organic-clay", "collapsible-soil"])
def test_unstable_soils_need_a_study(name):
    assert [plain_values(lookup(name, where))["soil_class"] for where in (MENDOZA, COCHABAMBA)] == ["SF", "S5"]
    for where in (SAN_JOSE, SAN_SALVADOR):
        assert "special-soil-suspected" in warning_ids(lookup(name, where))


def test_thick_soft_clay_is_found_by_its_blow_count():
    # 22 m is over Argentina's 15 m, and under Bolivia's 37 m.
    warned = ["special-soil-suspected" in warning_ids(lookup("thick-soft-clay", where)) for where in EVERYWHERE]
    assert warned == [True, False, True, True]


def test_lenses_of_sand_are_screened():
    assert plain_values(lookup("sand-lenses", water_table=1))["soil_class"] == "SF"


@pytest.mark.parametrize(("where", "soil"), [(MENDOZA, "SE"), (COCHABAMBA, "S4"), (SAN_JOSE, "S4")])
def test_a_partial_vs_that_proves_a_softer_class_governs(where, soil):
    # 20 m at 110 m/s hold Vs30 to 165 m/s.
    assert plain_values(lookup("partial-vs", where))["soil_class"] == soil


def test_a_sand_gives_one_answer_as_one_row_and_as_two():
    one, two = (lookup(name, water_table=0) for name in ("one-row", "two-rows"))
    assert plain_values(one) == plain_values(two)
    assert one.warnings == two.warnings
    # N = 22 passes at the bed's top, over 20, and would fail at 30 m, under 40.
    assert plain_values(one)["liquefaction"] == "improbable"
    assert "liquefaction-at-depth" in warning_ids(one)


@given(
    st.integers(0, 60), st.none() | st.integers(0, 32), st.sets(st.integers(5, 34), max_size=5), st.sampled_from("1234")
)
def test_cutting_a_stratum_changes_no_finding(n, water_table, cuts, zone):
    def found(depths):
        sand = [Stratum(top, bottom, n=n, material="sand", d50_mm=0.2) for top, bottom in pairwise(depths)]
        findings = Findings()
        liquefaction.assess(Profile("log", [Stratum(0, 4, n=9, material="clay"), *sand], water_table), zone, findings)
        return findings.values["liquefaction"].value, [warning.id for warning in findings.warnings]

    assert found([4, *sorted(cuts), 35]) == found([4, 35])


def test_a_short_log_counts_only_the_metres_logged():
    assert lookup("short-log").profile["averages"]["vs"].details["measured_m"] == 2
