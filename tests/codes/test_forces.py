"""Storey forces: the thesis's example, and one for each other code worked separately from its text."""

from itertools import accumulate

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import hazardmap
from hazardmap.codes.storeys import Building, Storey
from tests.support import (
    COCHABAMBA,
    MENDOZA,
    SAN_JOSE,
    SAN_SALVADOR,
    SN,
    plain_values,
    read_rows,
    warning_ids,
    write_rows,
)

AR = {**MENDOZA, "soil": "SC", "system": 2}
BO = {**COCHABAMBA, "s0": 0.2, "soil": "S1", "system": 18}
CR = {**SAN_JOSE, "zone": "III", "soil": "S3", "system": "marco"}
MARN = {**SAN_SALVADOR, "code": "sv-marn", "sn": SN, "fn": [1] * 14, "vs30": 500, "system": "S1.4"}


def building(elevations, weights):
    return Building("storeys", [Storey(*level) for level in zip(elevations, weights, strict=True)])


LOW = building([4, 7, 10], [1200, 1000, 800])
TALL = building([10, 20, 30], [1000] * 3)
FIVE = building([3, 6, 9, 12, 15], [100] * 5)
THESIS = building([4.5, 8, 11.5, 15, 18.5], [142_632, 139_932, 139_932, 139_932, 100_602])


def forces(site, storeys, **options):
    return hazardmap.forces(**site | options, storeys=storeys)


def column(result, name):
    return [getattr(storey, name) for storey in result.storeys]


def test_the_thesis_example():
    result = forces(CR, THESIS, fed=0.6)
    assert column(result, "force") == approx([6269.67, 10935.09, 15719.19, 20503.29, 18179.99], abs=0.006)
    values = plain_values(result)
    assert (values["period"], values["base_shear"]) == approx((0.5, 71607.24))
    assert (values["minimum_modal_shear"], values["drift_limit"]) == (None, None)
    assert result.answer.codes[0].values["storey_force"].basis == "secondary"


def test_argentina():
    # C = 2.5 · 0.37 / 7, V = 396.43, and Σ W h = 19,800.
    result = forces(AR, LOW)
    assert column(result, "force") == approx([96.104, 140.152, 160.173], abs=0.001)
    assert column(result, "shear") == approx([396.429, 300.325, 160.173], abs=0.001)
    assert column(result, "overturning") == approx([2967.21, 1381.49, 480.52], abs=0.01)
    values = plain_values(result)
    assert (values["minimum_modal_shear"], values["drift_amplification"]) == approx((336.964, 5.5), abs=0.001)


def test_argentina_tests_the_uncapped_period_for_the_top_force():
    # 1.5 s is over 2 T2 = 1.32 s, though the cap cuts it to 0.52 s.
    assert column(forces(AR, LOW, period=1.5), "force") == approx([86.494, 126.136, 183.799], abs=0.001)


def test_zone_0_takes_one_and_a_half_percent_of_each_weight():
    result = forces(AR, LOW, zone=0, soil=None)
    assert (column(result, "force"), plain_values(result)["base_shear"]) == ([18, 15, 12], 45)
    assert result.answer.codes[0].values["base_shear"].clause == "2.5.2"
    with pytest.raises(hazardmap.MissingDataError, match="Group Ao follows the whole code"):
        forces(AR, LOW, zone=0, category="Ao")


def test_bolivia():
    # Ta = 0.0724 · 30^0.8 = 1.100, k = 1.300, Cs = 1.25 · 0.8 · 0.2 / (1.100 · 8), V = 68.175.
    result = forces(BO, TALL, fit=0.8)
    assert column(result, "force") == approx([8.931, 21.991, 37.253], abs=0.002)
    values = plain_values(result)
    assert (values["k"], values["minimum_modal_shear"]) == approx((1.3, 44.314), abs=0.001)
    assert values["drift_limit"] == 0.008


def test_marn():
    # Ta = 0.0466 · 30^0.9 = 0.995, k = 1.247, Cs = 0.432 · 1.25 / (0.995 · 8), V = 203.53.
    result = forces(MARN, TALL, category="III", nonstructural="attached")
    assert column(result, "force") == approx([27.84, 66.09, 109.60], abs=0.01)
    values = plain_values(result)
    assert values["minimum_modal_shear"] == values["base_shear"]
    assert (values["redundancy"], values["drift_limit"], values["drift_amplification"]) == (1.3, 0.0115, 4.4)


@pytest.mark.parametrize(
    ("site", "storeys", "options", "limits"),
    [
        (AR, LOW, {}, (0.015, 0.025)),
        (AR, LOW, {"nonstructural": "separados"}, (0.025,)),
        (AR, LOW, {"category": "A", "nonstructural": "attached"}, (0.01,)),
        (AR, LOW, {"category": "C"}, (None,)),
        (BO, LOW, {}, (0.005, 0.01)),
        (BO, LOW, {"system": None, "fit": 1}, (0.004, 0.012)),
        (MARN, FIVE, {}, (0.0154,)),
        (MARN, FIVE, {"redundancy": 1}, (0.02,)),
        (MARN, FIVE, {"system": "S2.1", "category": "IV"}, (0.01,)),
        (MARN, LOW, {"system": "S2.1"}, (0.02, 0.025)),
        (MARN, LOW, {"system": "S2.3"}, (0.007, 0.01)),
        (MARN, LOW, {"system": "S2.3", "masonry_walls": "cantilever"}, (0.01,)),
        (MARN, FIVE, {"system": None}, (0.007, 0.01, 0.02)),
    ],
)
def test_the_strictest_drift_limit_governs(site, storeys, options, limits):
    result = forces(site, storeys, **options)
    value = result.answer.codes[0].values["drift_limit"]
    assert (value.value, value.candidates or (value.value,)) == (limits[0], limits)
    assert ("drift-limit-assumed" in warning_ids(result)) == (len(limits) > 1)


@given(
    st.sampled_from([AR, AR | {"soil": None}, AR | {"zone": 0}, BO | {"soil": None}, CR | {"soil": None}, MARN]),
    st.lists(st.tuples(st.floats(2, 6), st.floats(10, 5000)), min_size=1, max_size=25),
    st.none() | st.floats(0.1, 4),
)
def test_forces_add_up_to_the_base_shear(site, levels, period):
    heights, weights = zip(*levels, strict=True)
    result = forces(site, building(list(accumulate(heights)), weights), period=period)
    assert sum(column(result, "force")) == approx(plain_values(result)["base_shear"], abs=0.002)
    assert min(column(result, "force")) >= 0
    moment = sum(storey.force * storey.elevation for storey in result.storeys)
    assert result.storeys[0].overturning == approx(moment, abs=0.2)


def test_no_candidate_soil_has_a_greater_shear_in_any_storey():
    # On SC the period is past 2 T2, so its top storey takes more than SD's, whose base shear is the greater.
    storeys = building(range(3, 33, 3), [100] * 10)
    envelope = forces(AR, storeys, soil=None, period=1.5, system=9, height=30)
    for soil in ("SC", "SD", "SE"):
        alone = forces(AR, storeys, soil=soil, period=1.5, system=9)
        assert all(
            ours >= theirs for ours, theirs in zip(column(envelope, "shear"), column(alone, "shear"), strict=True)
        )
    assert "forces-enveloped" in warning_ids(envelope)


@pytest.mark.parametrize("site", [AR, BO, MARN])
def test_an_irregular_mass_is_pointed_out(site):
    assert "mass-irregularity" in warning_ids(forces(site, building([3, 6, 9, 12], [100, 160, 100, 100])))
    assert "mass-irregularity" not in warning_ids(forces(site, FIVE))


@pytest.mark.parametrize(
    ("site", "options", "error", "cause"),
    [
        (SAN_SALVADOR, {}, hazardmap.MissingDataError, "borrow no other.*sv-marn"),
        (AR, {"soil": "SF"}, hazardmap.MissingDataError, "Site study"),
        (AR, {"height": 12}, hazardmap.InputError, "--height is 12, but the storeys give 10"),
        (AR, {"weight": 10}, hazardmap.InputError, "storeys give 3000"),
        (AR, {"fit": 1}, hazardmap.InputError, "--fit does not apply"),
        (AR, {"nonstructural": "maybe"}, hazardmap.InputError, "attached, separated"),
    ],
)
def test_refusals(site, options, error, cause):
    with pytest.raises(error, match=cause):
        forces(site, LOW, **options)


def test_the_command_writes_each_format(home, cli):
    write_rows("pisos.csv", [["cota", "peso (kN)"], [10, 800], [7, 1000], [4, 1200]])
    command = ("forces", "Mendoza", "--soil", "SC", "--system", 2, "--storeys", "pisos.csv")
    document = cli(*command, "--json").json
    assert document["storeys"][-1] == approx(
        {"elevation": 10, "weight": 800, "force": 160.173, "shear": 160.173, "overturning": 480.52}, abs=0.001
    )
    assert {column["role"] for column in document["columns"]} == {"elevation", "weight"}
    assert "Overturning (kN·m)" in cli(*command).out
    assert "0.9 D ± E" in cli(*command, "--lang", "es").said

    assert [cli(*command, "-o", name).status for name in ("f.csv", "f.xlsx", "f.pdf", "pisos.csv")] == [0, 0, 2, 2]
    shears = [storey["shear"] for storey in document["storeys"]]
    assert [float(row["shear"]) for row in read_rows("f.csv")] == shears
    book = openpyxl.load_workbook("f.xlsx")
    assert book.sheetnames == ["Storeys", "Values", "Warnings", "Provisions"]
    assert [row[4] for row in book["Storeys"].iter_rows(min_row=2, values_only=True)] == shears
    assert "Give --storeys" in cli("forces", "Mendoza").said
