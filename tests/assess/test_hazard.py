"""Our own estimate of the hazard in answers, and the uniform hazard spectrum."""

import math
from pathlib import Path

import numpy as np
import pytest
import rasterio
from PIL import Image
from pytest import approx

import hazardmap
from hazardmap.layers.catalogue import BUNDLED
from tests.support import (
    PERIODS,
    SAN_JOSE,
    SAN_SALVADOR,
    SN,
    read_rows,
    warning_ids,
    write_fn_table,
    write_raster,
    write_rows,
    write_sn_grid,
)

pytestmark = pytest.mark.usefixtures("home")


def stored(country, site):
    """The centre of the grid's cell that holds a site, and its bands by name."""
    with rasterio.open(BUNDLED / f"{country}-hazard.tif") as grid:
        row, column = grid.index(site["lon"], site["lat"])
        lon, lat = grid.xy(row, column)
        return {"lat": lat, "lon": lon}, dict(zip(grid.descriptions, grid.read()[:, row, column], strict=True))


def test_el_salvador_gets_sn_and_all_that_follows_as_screening():
    site, bands = stored("sv", SAN_SALVADOR)
    answer = hazardmap.lookup(**site)
    values = answer.codes[1].values
    assert values["sn"].value == approx([bands[f"2475 SA({t:g})" if t else "2475"] for t in PERIODS], abs=1e-4)
    assert {values[key].basis for key in ("sn", "fn", "sds", "sd1")} == {"screening"}
    assert values["sds"].value >= 0.9 * 2 / 3 * values["sn"].value[2] - 1e-4
    assert {"sn-estimate", "pga-estimate"} <= warning_ids(answer)


@pytest.mark.parametrize(("country", "place"), [("sv", SAN_SALVADOR), ("cr", SAN_JOSE)])
def test_pga_comes_with_its_error(country, place):
    site, bands = stored(country, place)
    pga = hazardmap.lookup(**site).to_dict("en")["pga"]
    assert (pga["value"], pga["basis"], pga["return_period"]) == (approx(bands["475"], abs=1e-4), "screening", 475)
    assert pga["by_return_period"]["2475"] == approx(bands["2475"], abs=1e-4)
    assert pga["range"] == approx([pga["value"] / pga["error_factor"], pga["value"] * pga["error_factor"]], abs=0.006)


def test_the_error_is_wider_near_faults_and_at_long_periods():
    far, near = (hazardmap.lookup(place, code="sv-marn") for place in ("14.3 -89.15", "San Vicente, SV"))
    assert (far.near_fault.value, near.near_fault.value) == ("no", "yes")
    assert far.codes[0].values["sn"].details["error_factor"] == (1.5,) * 9 + (2.0,) * 5
    assert near.codes[0].values["sn"].details["error_factor"] == (2.0,) * 14


def test_the_estimate_decides_no_design_category(cli):
    category = hazardmap.spectrum(**SAN_SALVADOR, code="sv-marn", soil="D").answer.codes[0].values["design_category"]
    assert (category.value, category.candidates) == (None, ("D", "E"))
    assert "D or E screening" in cli("spectrum", "13.69 -89.19", "--code", "sv-marn", "--soil", "D").said


def test_the_estimate_changes_no_value_of_a_code_in_force():
    ntds = hazardmap.spectrum(**SAN_SALVADOR, soil="S3", periods=[0.5])
    cscr = hazardmap.spectrum(**SAN_JOSE, soil="S3", periods=[0.3])
    assert (ntds.elastic, cscr.elastic) == (approx([0.4 * 3.0]), approx([0.36 * 2.5]))
    assert "screening" not in (ntds.ordinates["design"].basis, cscr.ordinates["design"].basis)


def test_own_figures_and_installed_layers_win(install):
    given = hazardmap.lookup(**SAN_SALVADOR, code="sv-marn", sn=SN, fn=[1.2] * 14)
    assert (given.codes[0].values["sds"].basis, "sn-estimate" in warning_ids(given)) == ("user", False)
    assert hazardmap.hazard(**SAN_SALVADOR, code="sv-marn", sn=SN, return_period=2475).ordinates == approx(SN)
    install("sn", write_sn_grid("sn.tif"))
    install("fn", write_fn_table("fn.csv"))
    install("pga", write_raster("p.tif", [[0.31]], -89.5, 14), "--return-period", "475")
    answer = hazardmap.lookup(lat=13.4, lon=-88.9, code="sv-marn", soil="D")
    values = answer.codes[0].values
    assert (values["sn"].value, values["sds"].basis, answer.pga.value) == (approx(SN), "user", 0.31)
    assert not {"sn-estimate", "pga-estimate", "fn-stand-in"} & warning_ids(answer)
    assert "sv-fn" not in [layer.name for layer in answer.layers]
    hazard = hazardmap.hazard(lat=13.4, lon=-88.9, return_period=2475)
    assert (hazard.ordinates, hazard.basis, hazard.error_factors) == (approx(SN), "user", None)


def test_the_rock_estimate_is_never_taken_to_include_the_soil():
    with pytest.raises(hazardmap.MissingDataError, match="--sn"):
        hazardmap.spectrum(**SAN_SALVADOR, code="sv-marn", sn_includes_site=True)


def test_a_return_period_between_two_stored_ones(cli):
    site, bands = stored("cr", SAN_JOSE)
    document = cli("hazard", site["lat"], site["lon"], "--return-period", "1500", "--json").json
    hazard, share = document["hazard"], math.log(1500 / 975) / math.log(2475 / 975)
    low, high = bands["975 SA(1)"], bands["2475 SA(1)"]
    assert (hazard["return_period"], hazard["periods"], hazard["basis"]) == (1500, PERIODS, "screening")
    assert hazard["ordinates"][PERIODS.index(1)] == approx(low * (high / low) ** share, abs=1e-4)
    assert np.interp(bands["475"], hazard["curve"]["pga"], hazard["curve"]["annual_rate"]) == approx(1 / 475, rel=0.01)
    # Zone III on S1: aef 0.30, on a plateau of 2.5.
    assert (hazard["code_spectrum"]["soil_class"], max(hazard["code_spectrum"]["elastic"])) == ("S1", approx(0.75))
    assert [code["id"] for code in document["codes"]] == ["cr-cscr2010"]


def test_the_hazard_is_on_rock_whatever_the_soil():
    rock, soft = hazardmap.hazard(**SAN_JOSE), hazardmap.hazard(**SAN_JOSE, vs30=150)
    assert soft.ordinates.tolist() == rock.ordinates.tolist()
    assert soft.code_spectrum.elastic.tolist() == rock.code_spectrum.elastic.tolist()


@pytest.mark.parametrize("years", ["49", "5001", "nan"])
def test_a_return_period_out_of_range_is_refused(cli, years):
    result = cli("hazard", "San Salvador", "--return-period", years)
    assert (result.status, "from 50 to 5000" in result.err) == (2, True)


def test_files_say_that_it_is_an_estimate(cli):
    for name in ("h.csv", "h.png", "h.svg"):
        result = cli("hazard", "San Salvador", "-o", name)
        assert (result.status, "own estimate" in result.said) == (0, True)
    rows = read_rows("h.csv")
    assert (len(rows), {row["basis"] for row in rows}, rows[-1]["error_factor"]) == (14, {"screening"}, "2")
    assert Image.open("h.png").width > 1000
    assert "no official value" in Path("h.svg").read_text(encoding="utf-8")


def test_elsewhere_it_answers_from_installed_layers_or_says_what_is_missing(cli, install):
    missing = cli("hazard", "Mendoza")
    assert (missing.status, "data add pga" in missing.err) == (3, True)
    header = ["lon", "lat", "PGA-0.1", "SA(1.0)-0.1", "PGA-0.02", "SA(1.0)-0.02"]
    rows = [[lon, lat, 0.3, 0.2, 0.6, 0.5] for lon in (-69, -68.5) for lat in (-33, -32.5)]
    install("pga", write_rows("map.csv", [["# investigation_time=50.0"], header, *rows]))
    usual, between = hazardmap.hazard("Mendoza"), hazardmap.hazard("Mendoza", return_period=(475 * 2475) ** 0.5)
    assert (usual.periods.tolist(), usual.ordinates.tolist(), usual.basis) == ([0, 1], [0.3, 0.2], "user")
    assert (between.ordinates, between.basis) == (approx([0.18**0.5, 0.1**0.5], abs=1e-3), "interpolated")
    with pytest.raises(hazardmap.MissingDataError, match="475, 2475 years, and is not extrapolated"):
        hazardmap.hazard("Mendoza", return_period=5000)
