"""Published examples, and others worked separately from the codes' formulas."""

import math

import pytest
from pytest import approx

import hazardmap
from tests.support import COCHABAMBA, MENDOZA, SAN_JOSE, SAN_SALVADOR, SN, code_table, plain_values, warning_ids


def marn(**options):
    return hazardmap.spectrum(**SAN_SALVADOR, **{"code": "sv-marn", "sn": SN, "fn": [1] * 14, **options})


@pytest.mark.parametrize(
    ("options", "published"),
    [
        (
            {"zone": 4, "soil": "SC", "category": "B", "period": 0.21},
            {"ca": "0.37", "cv": "0.61", "t2": "0.66", "seismic_coefficient": "0.31", "minimum_coefficient": "0.11"},
        ),
        ({"zone": 1, "soil": "SC", "category": "B", "period": 0.21}, {"seismic_coefficient": "0.075"}),
        (
            {"zone": 1, "soil": "SD", "category": "A", "period": 0.225},
            {"t2": "0.6", "seismic_coefficient": "0.13", "minimum_coefficient": "0.017"},
        ),
    ],
)
def test_argentina_published(options, published):
    values = plain_values(hazardmap.spectrum(**MENDOZA, r=3, **options))
    assert {key: f"{values[key]:.{len(text) - 2}f}" for key, text in published.items()} == published


def test_argentina_each_branch():
    # Zone 2, SD: Ca 0.22, Cv 0.32, T2 0.5818, T1 0.1164, T3 5.
    spectrum = hazardmap.spectrum(**MENDOZA, zone=2, soil="SD", category="Ao", r=5, periods=[0, 0.05, 0.3, 2, 8])
    elastic = [0.22, 0.22 * (1 + 1.5 * 0.05 / 0.116364), 0.55, 0.16, 0.32 * 5 / 64]
    assert spectrum.elastic == approx(elastic, abs=2e-6)
    assert spectrum.design == approx([value * 1.5 / 5 for value in elastic], abs=2e-6)
    assert spectrum.ordinates["displacement"].value[3] == approx(0.16 * 9.80665 / math.pi**2, abs=1e-6)
    assert plain_values(spectrum)["vertical_coefficient"] == approx(0.22 * 1.5 / 2)


@pytest.mark.parametrize(("damping", "factor"), [(2, 1.75**0.5), (5, 1), (10, 1)])
def test_argentina_damping_only_raises(damping, factor):
    assert hazardmap.spectrum(**MENDOZA, soil="SD", damping=damping, periods=[0, 0.5]).elastic == approx(
        [0.4, factor], abs=1e-6
    )


def test_argentina_minimum_governs_a_tall_building():
    spectrum = hazardmap.spectrum(**MENDOZA, soil="SB", system=2, height=100, weight=1000)
    values = plain_values(spectrum)
    assert values["period"] == approx(0.0466 * 100**0.9, abs=1e-4)
    assert (values["seismic_coefficient"], values["base_shear"], values["minimum_governs"]) == (
        approx(0.8 * 0.35 * 1.2 / 7),
        approx(48),
        True,
    )
    assert {"minimum-governs", "static-method-not-allowed"} <= warning_ids(spectrum)


def test_a_computed_period_is_cut_to_its_limit():
    spectrum = hazardmap.spectrum(**MENDOZA, soil="SD", height=16, period=2)
    assert plain_values(spectrum)["period"] == approx(1.4 * 0.0488 * 8, abs=1e-4)
    assert "period-capped" in warning_ids(spectrum)


def test_nv_may_be_raised_in_the_high_zones_only():
    assert plain_values(hazardmap.lookup(**MENDOZA, soil="SD", nv=1.5))["cv"] == approx(0.59 * 1.5)
    assert plain_values(hazardmap.lookup(**MENDOZA, zone=2, soil="SD", nv=1.5))["cv"] == 0.32


def test_zone_0_has_no_spectrum():
    with pytest.raises(hazardmap.MissingDataError, match=r"2\.5\.2.*1\.5 %"):
        hazardmap.spectrum("Buenos Aires", soil="SD")


def test_bolivia_each_branch():
    # S0 0.2 on S3: Fa 1.2, Fv between 2.0 at 0.16 and 1.9 at 0.213.
    fv = 2.0 - 0.1 * 0.04 / 0.053
    t0, tl = 0.15 * fv / 1.2, 4 * fv / 1.2
    spectrum = hazardmap.spectrum(**COCHABAMBA, s0=0.2, soil="S3", category="III", r=5, periods=[0, 0.1, 0.5, 2, 9])
    elastic = [0.24, 0.24 * (1 + 0.15 / t0), 0.6, 0.25 * fv / 2, 0.25 * fv * tl / 81]
    assert spectrum.elastic == approx(elastic, abs=1e-6)
    assert spectrum.design == approx([value * 1.3 / 5 for value in elastic], abs=1e-6)
    assert spectrum.ordinates["vertical"].value == approx(0.2 * spectrum.design, abs=1e-6)
    assert plain_values(spectrum)["sd1"] == approx(1.25 * fv * 0.2, abs=1e-4)


@pytest.mark.parametrize(
    ("s0", "soil", "category", "letter"),
    [
        (0.03, "S1", "II", "A"),
        (0.08, "S1", "II", "B"),
        (0.08, "S1", "IV", "C"),
        (0.03, "S4", "II", "B"),
        (0.16, "S1", "II", "C"),
        (0.224, "S3", "II", "D"),
        (0.33, "S1", "II", "E"),
        (0.33, "S1", "IV", "F"),
    ],
)
def test_bolivia_design_category(s0, soil, category, letter):
    value = (
        hazardmap.spectrum(**COCHABAMBA, s0=s0, soil=soil, category=category).answer.codes[0].values["design_category"]
    )
    assert (value.value, value.basis) == (letter, "secondary" if s0 == 0.33 else "user")


@pytest.mark.parametrize(("s0", "r", "least"), [(0.2, 8, 0.11 * 0.9 * 0.2), (0.04, 8, 0.01), (0.36, 4, 15 * 0.36 / 64)])
def test_bolivia_minima(s0, r, least):
    values = plain_values(hazardmap.spectrum(**COCHABAMBA, s0=s0, soil="S1", r=r, period=3))
    assert (values["seismic_coefficient"], values["minimum_governs"]) == (approx(least, abs=1e-4), True)


@pytest.mark.parametrize(
    ("height", "down", "up", "distance", "tau"),
    # H = 30: a = 10, b = 10, c = 7.5.
    [
        (30, 0.7, 0.1, 0, 1.16),
        (30, 0.7, 0.1, 10, 1.16),
        (30, 0.7, 0.1, 13.75, 1.08),
        (30, 0.7, 0.1, -5, 1.08),
        (30, 0.7, 0.1, 20, 1),
        (30, 1.5, 0, 0, 1.4),
        (30, 0.39, 0, 0, 1),
        (9, 1, 0, 0, 1),
        (30, 1.5, 0.4, 0, 1),
    ],
)
def test_bolivia_topography(height, down, up, distance, tau):
    slope = {"slope_height": height, "slope_down": down, "slope_up": up, "crest_distance": distance}
    spectrum = hazardmap.spectrum(**COCHABAMBA, s0=0.2, soil="S1", periods=[0], **slope)
    assert (spectrum.elastic[0], spectrum.design[0]) == approx((0.18, 0.18 * tau))


@pytest.mark.parametrize("row", code_table("cr-worked-examples.csv"), ids=lambda row: f"{row['system']}-{row['C']}")
def test_costa_rica_published(row):
    options = {
        "zone": row["zone"],
        "soil": row["site"],
        "system": row["system"],
        "importance": row["I"],
        "mu": row["mu"],
        "period": row["T_s"],
    }
    values = plain_values(hazardmap.spectrum(**SAN_JOSE, fed=row["FED"], **options))
    assert (values["aef"], values["overstrength"]) == (float(row["aef"]), float(row["SR"]))
    assert values["seismic_coefficient"] == approx(float(row["C"]), abs=0.00051)


def test_ntds_published():
    rows = code_table("sv-ntds-worked-example.csv")
    spectrum = hazardmap.spectrum(**SAN_SALVADOR, soil="S3", r=7, periods=[row["T_s"] for row in rows])
    assert spectrum.design == approx([float(row["Sa_g"]) for row in rows], abs=0.00051)
    assert spectrum.ordinates["design"].basis == "unverified"


def test_ntds_coefficients_may_be_overridden():
    spectrum = hazardmap.spectrum(**SAN_SALVADOR, co=2, to=0.5, category="esencial", r=6, period=4, periods=[0.3])
    assert (spectrum.elastic[0], spectrum.ordinates["elastic"].basis) == (0.8, "secondary")
    assert plain_values(spectrum)["seismic_coefficient"] == approx(0.4 * 1.5 / 6 * 2 / 4)


@pytest.mark.parametrize("options", [{"periods": [4.5]}, {"period": 4.5}])
def test_nothing_is_given_past_the_end_of_knowledge(options):
    with pytest.raises(hazardmap.MissingDataError, match="ends at 4 s"):
        hazardmap.spectrum(**SAN_SALVADOR, soil="S3", **options)


def test_marn_spectra():
    # SDn is 0.4, 0.8, 1.0 at 0, 0.1, 0.2 s; 0.4 at 1 s; T Sa is 0.48 at 2 s and 0.54 at 3 s.
    spectrum = marn(vs30=500, category="III", r=5, periods=[0, 0.15, 1, 2])
    assert spectrum.elastic == approx([0.4, 0.9, 0.4, 0.24])
    assert spectrum.design == approx([0.1, 0.225, 0.1, 0.06])
    assert spectrum.ordinates["extreme"].value == approx([0.6, 1.35, 0.6, 0.36])
    assert spectrum.ordinates["two_period"].value == approx([0.36, 0.9, 0.432, 0.216])
    assert [plain_values(spectrum)[key] for key in ("sds", "sd1", "ts", "vertical_coefficient")] == approx(
        [0.9, 0.432, 0.48, 0.18]
    )


@pytest.mark.parametrize(
    ("site", "sd1"),
    [({"vs30": 366}, 0.432), ({"vs30": 365}, 0.486), ({"soil": "CD"}, 0.486), ({"soil": "C"}, 0.432), ({}, 0.486)],
)
def test_marn_sd1_looks_further_on_soft_or_unknown_ground(site, sd1):
    assert plain_values(marn(**site))["sd1"] == approx(sd1)


def test_marn_category_minimum_and_height_limits():
    values = plain_values(marn(vs30=500, r=8, period=3))
    assert (values["design_category"], values["seismic_coefficient"]) == ("D", approx(0.044 * 0.9))
    strong = marn(sn=[1.25 * each for each in SN], vs30=500, category="IV", system="S2.1", height=40)
    assert plain_values(strong)["design_category"] == "F"
    assert plain_values(strong)["minimum_coefficient"] == approx(0.5 * 0.75 * 1.5 / 5)
    assert "system-too-tall" in warning_ids(strong)
    assert "system-not-permitted" in warning_ids(marn(system="S1.5"))


def test_marn_ordinates_that_include_the_site():
    assert marn(fn=None, sn_includes_site=True, periods=[0.2]).elastic == approx([1.0])
