"""The bundled grids and Fn: their form, their physics, and the checks of docs/hazard.md."""

import json

import numpy as np
import pytest
import rasterio
import shapely

from hazardmap.layers.features import read_features
from scripts.hazard import checks
from scripts.hazard.model import BANDS, BUNDLED, PERIODS, RETURN_PERIODS

COUNTRIES = ["SV", "CR"]


def grid(country):
    """Shaped (return periods, periods, rows, columns)."""
    with rasterio.open(BUNDLED / f"{country.lower()}-hazard.tif") as file:
        assert (file.descriptions, file.res, file.crs.to_epsg()) == (BANDS, (0.05, 0.05), 4326)
        return file.read().reshape(len(RETURN_PERIODS), len(PERIODS), *file.shape)


def pga(country, lon, lat):
    return checks.bundled(country, lon, lat)["475"][0]


def test_the_results_are_under_5_mb():
    assert sum((BUNDLED / name).stat().st_size for name in ("sv-hazard.tif", "cr-hazard.tif", "sv-fn.json")) < 5e6


@pytest.mark.parametrize("country", COUNTRIES)
def test_the_grid_reaches_two_cells_past_the_country(country):
    [area] = [area["geometry"] for area in read_features(BUNDLED / "coverage.json.gz") if area["country"] == country]
    without_coco = area.intersection(shapely.box(-180, 7, 0, 90))
    lon, lat = shapely.get_coordinates(without_coco.buffer(0.1).segmentize(0.02)).T
    assert checks.bundled(country, lon, lat).notna().all(axis=None)


@pytest.mark.parametrize("country", COUNTRIES)
def test_curves_rise_and_spectra_have_one_peak(country):
    values = grid(country)
    values = values[..., ~np.isnan(values[0, 0])]
    assert (np.diff(values, axis=0) > 0).all()
    assert (np.diff(values[:, PERIODS.index(0.3) :], axis=1) < 0).all()
    peak_over_pga = values.max(axis=1) / values[:, 0]
    assert 1.9 < peak_over_pga.min() < peak_over_pga.max() < 3


@pytest.mark.parametrize("country", COUNTRIES)
@pytest.mark.parametrize("axis", [0, 1])
@pytest.mark.parametrize("cells", [2, 3])
def test_the_sources_cells_leave_no_stripes(country, axis, cells):
    """Sources are 2 or 3 cells apart. A pattern would bend the map one way at every second or third row."""
    bend = np.moveaxis(np.diff(np.log(grid(country)[RETURN_PERIODS.index(2475), 0]), 2, axis=axis), axis, 0)
    assert np.ptp([np.nanmedian(bend[start::cells]) for start in range(cells)]) < 0.005


def test_hazard_is_high_on_the_coast_and_the_faults():
    la_libertad, chalatenango = pga("SV", -89.32, 13.49), pga("SV", -88.94, 14.04)
    assert la_libertad > 1.3 * chalatenango
    on_san_vicente_fault, south_of_it = pga("SV", -88.88, 13.67), pga("SV", -88.88, 13.47)
    assert on_san_vicente_fault > 1.1 * south_of_it
    nicoya, limon, barra_del_colorado = pga("CR", -85.45, 10.15), pga("CR", -83.03, 9.99), pga("CR", -83.59, 10.77)
    assert nicoya > limon > 1.5 * barra_del_colorado


def test_against_gem(reference):
    ratios = checks.gem_ratios(reference)
    assert 0.85 <= np.median(ratios) <= 1.2
    assert np.mean((ratios >= 0.7) & (ratios <= 1.5)) >= 0.9


@pytest.mark.parametrize("place", checks.NATIONAL_MODEL)
def test_against_costa_ricas_national_model(place):
    lon, lat, low, high = checks.NATIONAL_MODEL[place]
    assert low <= round(pga("CR", lon, lat), 2) <= high


def test_shallow_earthquakes_against_resis():
    assert 1 / 1.5 < checks.central_crust_rate() / checks.RESIS_RATE < 1.5


def test_against_guatemalas_code(reference):
    """Within the error that we state: a factor of 1.5, and 2 at any one town off the Jalpatagua fault."""
    ratios = checks.guatemala_ratios(reference)
    assert len(ratios) == 13
    assert ratios.median().between(1 / 1.5, 1.5).all()
    assert ratios.drop("Jalpatagua").stack().between(0.5, 2).all()


@pytest.fixture(scope="module")
def fn():
    return {row["soil"]: row for row in json.loads((BUNDLED / "sv-fn.json").read_text(encoding="utf-8"))}


def test_fn_never_lowers_sn_and_covers_it(fn):
    assert list(fn) == ["A", "B", "BC", "C", "CD", "D", "DE", "E"]
    largest_sn = np.nanmax(grid("SV")[RETURN_PERIODS.index(2475)], axis=(1, 2))
    for row in fn.values():
        rock, factors = np.array(row["rock"]), np.array(row["fn"])
        assert factors.min() >= 1
        assert (rock[:, 0] == 0).all() and (rock[:, -1] > largest_sn).all()
        assert (np.diff(rock) > 0).all()


def test_more_shaking_on_rock_is_never_less_on_soil(fn):
    for row in fn.values():
        for rock, factors in zip(row["rock"], row["fn"], strict=True):
            levels = np.linspace(0, rock[-1], 500)
            assert (np.diff(levels * np.interp(levels, rock, factors)) > 0).all()


def test_softer_soil_amplifies_long_periods_more(fn):
    at_3_s = [row["fn"][PERIODS.index(3.0)][0] for row in fn.values()]
    assert at_3_s[:2] == [1, 1]
    assert (np.diff(at_3_s[1:]) > 0).all()
