"""The force on a component: the thesis's examples, and others worked separately from each code's text."""

import numpy as np
import pytest
from pytest import approx

import hazardmap
from tests.support import COCHABAMBA, MENDOZA, SAN_JOSE, SAN_SALVADOR, plain_values, warning_ids

AR = {**MENDOZA, "soil": "SD", "elevation": 9, "height": 12}  # Ca 0.40
BO = {**COCHABAMBA, "s0": 0.2, "soil": "S3", "elevation": 9, "height": 12}  # Fa S0 0.24
CR = {**SAN_JOSE, "zone": "III", "soil": "S3", "elevation": 9, "height": 18.5}  # aef 0.36


def component(site, **options):
    return hazardmap.component(**site | options)


@pytest.mark.parametrize(
    ("kind", "published"),
    [
        ("machine", {19: 0.490, 15.5: 0.422, 12: 0.354}),
        ("shelf", {16.25: 0.818, 12.75: 0.690, 9.25: 0.563}),
        ("ornament", {16.75: 1.115, 13.25: 0.945, 9.75: 0.774}),
    ],
)
def test_the_thesis_examples(kind, published):
    ratios = {z: component(CR, type=kind, ip=1, elevation=z).fp_ratio for z in published}
    assert ratios == approx(published, abs=0.00051)


def test_the_thesis_duct_is_raised_to_the_minimum():
    result = component(CR, ap=1, rp=3, ip=1, elevation=4.5)
    values = plain_values(result)
    assert (values["fp_unbounded"], values["fp_ratio"]) == approx((0.208, 0.252), abs=0.0005)
    assert values["fp_bound"] == "minimum"
    assert "fp-bound-governs" in warning_ids(result)
    assert result.answer.codes[0].values["fp_ratio"].basis == "secondary"


@pytest.mark.parametrize(
    ("site", "options", "ratio", "bound"),
    [
        (AR, {"type": "exterior-wall"}, 0.4 * 2.5 / 1.5, "none"),
        (AR, {"type": "Muro exterior", "category": "Ao"}, 1.5 * 0.4 * 2.5 / 1.5, "none"),
        (AR, {"type": "10.2-3", "elevation": -3}, 0.75 * 0.4, "minimum"),
        (AR, {"type": "parapet"}, 4 * 0.4, "maximum"),
        (AR, {"type": "parapet", "rp": 3}, 0.4 * 2.5 * 2.5 / 3, "none"),
        (AR, {"type": "emergency-stairs", "rp": 2}, 1.5 * 0.4 * 2.5 / 2, "none"),
        (BO, {"type": "raised-tank"}, 0.24 * 2.5, "none"),
        (BO, {"type": "raised-tank", "s0": 0.4}, 1.5 * 0.44 * 2.5, "none"),  # category E
        (CR, {"type": "parapet", "elevation": 18.5}, 2.5 * 0.36 * 1.25 * 4 / 3, "none"),
        (CR, {"ap": 2.5, "rp": 1.5, "elevation": 18.5, "category": "A"}, 4 * 0.36 * 1.5, "maximum"),
    ],
)
def test_each_code(site, options, ratio, bound):
    result = component(site, weight=20, **options)
    assert (result.fp_ratio, result.fp) == approx((ratio, 20 * ratio), abs=1e-4)
    assert plain_values(result)["fp_bound"] == bound


def test_vertical_forces():
    assert plain_values(component(AR, type="lift", category="A"))["fp_vertical_ratio"] == approx(0.4 * 1.3)
    assert plain_values(component(BO, type="lift"))["fp_vertical_ratio"] == approx(0.5 * 0.24)


@pytest.mark.parametrize("site", [AR, BO | {"soil": None}, CR])
@pytest.mark.parametrize(("ap", "rp"), [(1, 2.5), (2.5, 1.5)])
def test_the_line_over_the_height_passes_through_every_elevations_own_answer(site, ap, rp):
    line = component(site, ap=ap, rp=rp)
    for z in np.linspace(0, site["height"], 8):
        alone = component(site, ap=ap, rp=rp, elevation=z).fp_ratio
        assert np.interp(z, line.elevations, line.ratios) == approx(alone, abs=2e-4)


def test_an_unknown_soil_takes_the_most_severe_class():
    result = component(AR, type="exterior-wall", soil=None)
    assert result.fp_ratio == component(AR, type="exterior-wall").fp_ratio
    assert result.answer.codes[0].values["fp_ratio"].basis == "screening"


@pytest.mark.parametrize(
    ("site", "options", "warning"),
    [
        (AR, {"type": "parapet"}, "default-rp"),
        (AR, {"type": "lift"}, "default-ip"),
        (AR, {"type": "lift", "category": "C"}, "component-exempt"),
        (AR, {"type": "lift", "elevation": 14}, "component-above-roof"),
        (AR, {"type": "lift", "rp": 3}, "override-below-code"),
        (AR, {"type": "sign", "ap": 1}, "override-below-code"),
        (AR, {"type": "lift", "ip": 1, "category": "Ao"}, "override-below-code"),
        (BO, {"ap": 1, "rp": 8}, "override-below-code"),
        (CR, {"type": "tank", "ip": 1}, "override-below-code"),
        (CR, {"type": "tapia"}, "component-table-doubtful"),
    ],
)
def test_warnings(site, options, warning):
    assert warning in warning_ids(component(site, **options))


@pytest.mark.parametrize(
    ("site", "options", "error", "cause"),
    [
        (AR | SAN_SALVADOR, {"soil": None, "type": "lift"}, hazardmap.MissingDataError, "borrow no other"),
        (AR | SAN_SALVADOR, {"soil": None, "code": "sv-marn"}, hazardmap.MissingDataError, "borrow no other"),
        (AR, {"type": "lift", "zone": 0}, hazardmap.MissingDataError, "Zone 0"),
        (AR, {"type": "lift", "soil": "SF"}, hazardmap.MissingDataError, "Site study"),
        (AR, {"type": "piano"}, hazardmap.InputError, "Valid: exterior-wall"),
        (AR, {"ap": 1}, hazardmap.InputError, "both --ap and --rp"),
        (AR, {"type": "lift", "height": None}, hazardmap.InputError, "--elevation and --height"),
    ],
)
def test_refusals(site, options, error, cause):
    with pytest.raises(error, match=cause):
        component(site, **options)


def test_the_command_takes_the_types_that_codes_lists(cli):
    described = {code["id"]: code["components"] for code in cli("codes", "--json").json["codes"]}
    assert [len(types) for types in described.values()] == [30, 30, 24, 0, 0]
    assert "muro-exterior" in cli("codes", "bo-nbds", "--lang", "es").out
    command = ("component", "Mendoza", "--soil", "SD", "--elevation", 9, "--height", 12, "--weight", 30)
    document = cli(*command, "--type", described["ar-cirsoc103"][0]["id"], "--json").json
    assert document["codes"][0]["values"]["fp"]["value"] == 20
    assert document["component"]["over_height"]["fp_ratio"][-1] == 0.8
    assert "Fp over the building's height" in cli(*command, "--ap", 1, "--rp", 1.5).out
