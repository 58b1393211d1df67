"""The clauses around the formulas: limits on a method, and figures of the user's that ask for less than the code."""

import pytest
from pytest import approx

import hazardmap
from tests.support import COCHABAMBA, MENDOZA, SAN_JOSE, SAN_SALVADOR, SN, plain_values, warning_ids

AR = {**MENDOZA, "soil": "SD"}
BO = {**COCHABAMBA, "soil": "S3"}
CR = {**SAN_JOSE, "soil": "S3"}
NTDS = {**SAN_SALVADOR, "soil": "S3"}
MARN = {**SAN_SALVADOR, "code": "sv-marn", "sn": SN, "fn": [1] * 14, "vs30": 500}  # SDS 0.9, SD1 0.432, Ts 0.48


def spectrum(site, **options):
    return hazardmap.spectrum(**site | options)


def test_past_t2_the_static_coefficient_is_damped():
    options = {"system": 18, "height": 21, "damping": 2, "category": "A"}
    assert plain_values(spectrum(AR, **options, period=1))["seismic_coefficient"] == approx(0.174, abs=0.0005)
    on_plateau = spectrum(AR, **options, period=0.5)
    assert plain_values(on_plateau)["seismic_coefficient"] == approx(1.3 / 7, abs=1e-4)
    assert "damping-not-in-coefficient" in warning_ids(on_plateau)


def test_the_cap_on_the_period_raises_the_coefficient():
    assert plain_values(spectrum(AR, system=2, period=2, height=12))["seismic_coefficient"] == 0.1429


@pytest.mark.parametrize(
    ("site", "warned", "unwarned", "warning"),
    [
        *((site, {"period": 2}, {"period": 2, "height": 12}, "period-cap-not-applied") for site in (AR, BO, MARN)),
        # 3 T2 is 1.98 s on SC, and the cap cuts both periods to 1.80 s.
        (AR | {"soil": "SC", "system": 2, "height": 40}, {"period": 2.5}, {"period": 1.9}, "static-method-not-allowed"),
        (AR | {"category": "Ao", "height": 14}, {}, {"storey_count": 3}, "static-method-not-allowed"),
        (MARN | {"system": "S1.4"}, {"height": 90}, {"height": 47, "period": 2}, "static-method-not-allowed"),
        (MARN | {"height": 50}, {"period": 1.7}, {"period": 1.6}, "static-method-not-allowed"),
        (MARN, {"height": 50}, {"height": 40}, "static-method-conditions"),
        (BO | {"system": 17}, {"height": 60}, {"storey_count": 8}, "system-height-limit"),
        (BO | {"system": 17}, {"storey_count": 9}, {"storey_count": 8}, "system-too-tall"),
        (BO, {"system": 17}, {}, "inverted-pendulum"),
        (AR, {"system": 30}, {"system": 18}, "inverted-pendulum"),
        (AR, {"r": 12}, {"r": 7}, "r-above-table"),
        (AR, {"r": 7.5, "system": 1}, {"r": 5, "system": 1}, "r-above-table"),
        (BO, {"r": 9}, {"r": 8}, "r-above-table"),
        (MARN | {"system": "S2.1"}, {"r": 6}, {"r": 5}, "r-above-table"),
        (AR | {"category": "Ao"}, {"importance": 0.8}, {"importance": 1.5}, "override-below-code"),
        *((site, {"importance": 0.9}, {"importance": 1}, "override-below-code") for site in (AR, BO, CR, NTDS, MARN)),
        (BO | {"slope_height": 30, "slope_down": 1.5}, {"tau": 1.2}, {"tau": 1.4}, "override-below-code"),
        (CR | {"system": "voladizo"}, {"mu": 6}, {"mu": 1.5}, "override-below-code"),
        (CR | {"system": "muro"}, {"r": 4}, {"r": 3}, "override-below-code"),
        (CR, {"overstrength": 3}, {"overstrength": 2}, "override-below-code"),
        (CR | {"period": 0.3}, {"fed": 2}, {"fed": 2.5}, "override-below-code"),
        (NTDS, {"co": 2}, {"co": 3}, "override-below-code"),
        (NTDS, {"to": 0.3}, {"to": 0.6}, "override-below-code"),
        (MARN, {"redundancy": 1}, {"redundancy": 1.3}, "override-below-code"),
    ],
)
def test_a_warning_comes_only_where_its_clause_applies(site, warned, unwarned, warning):
    assert warning in warning_ids(spectrum(site, **warned))
    assert warning not in warning_ids(spectrum(site, **unwarned))


def test_an_override_names_the_codes_value():
    note = spectrum(AR, category="Ao", importance=0.8).answer.codes[0].values["importance"].note
    assert "0.8" in note.en
    assert "1.5" in note.en


@pytest.mark.parametrize(("importance", "letter"), [(1, "B"), (1.3, "B"), (1.4, "C"), (1.5, "C"), (2, "C")])
def test_a_raised_factor_brings_its_category(importance, letter):
    assert plain_values(spectrum(BO, s0=0.08, soil="S1", importance=importance))["design_category"] == letter


@pytest.mark.parametrize(
    ("options", "coefficient"),
    [
        ({"system": 8, "height": 7}, 0.5),
        ({"category": "C"}, 0.4),
        ({"category": "A"}, None),
        ({"importance": 1.5}, None),
        ({"system": 18}, None),
        ({"height": 7.5}, None),
        ({"storey_count": 3}, None),
        ({"soil": "SE"}, None),
    ],
)
def test_the_simplified_method_is_for_low_wall_buildings(options, coefficient):
    assert plain_values(spectrum(AR, **options))["simplified_coefficient"] == coefficient


def test_redundancy_follows_the_design_category():
    assert plain_values(spectrum(MARN))["redundancy"] == 1.3
    mild = plain_values(spectrum(MARN, sn=[each / 3 for each in SN]))
    assert (mild["design_category"], mild["redundancy"]) == ("C", 1)
    with pytest.raises(hazardmap.InputError, match=r"1 or 1\.3"):
        spectrum(MARN, redundancy=1.1)


def test_where_bolivias_map_ends_the_stricter_rules_govern():
    values = hazardmap.spectrum(lat=-20.9, lon=-68.4, soil="S1", r=4, period=3).answer.codes[0].values
    assert values["s0"].details["lower_bound"]
    assert (values["design_category"].value, values["design_category"].candidates) == ("E", ("D", "E"))
    assert values["seismic_coefficient"].value == approx(15 * 0.32 / 64)


def test_every_ntds_answer_says_that_it_is_at_working_stress():
    assert "working-stress" in warning_ids(hazardmap.lookup(**SAN_SALVADOR))
    assert "working-stress" not in warning_ids(spectrum(MARN))


def test_citations():
    bolivia = hazardmap.spectrum("Cochabamba", soil="S3").answer.codes[0].values
    assert "Tabla 6" in bolivia["s0"].clause
    assert bolivia["sd1"].clause.startswith("Anexo")
    assert spectrum(MARN).ordinates["design"].clause == "9.2"
    assert "4.2.1" in spectrum(AR, soil="SE").answer.codes[0].values["simplified_coefficient"].note.en
