"""A map of Vs30 gives a range of classes, and the bundled one never lowers a design value."""

import numpy as np
import pytest
from pytest import approx

import hazardmap
from tests.support import BOXES, MENDOZA, random_points, warning_ids, write_raster

pytestmark = pytest.mark.usefixtures("home")
CLASSES = {
    "ar-cirsoc103": ("Mendoza", "SA SB SC SD SE"),
    "bo-nbds": ("-17.5 -66", "S0 S1 S2 S3 S4"),
    "cr-cscr2010": ("Nicoya", "S1 S2 S3 S4"),
    "sv-marn": ("13.69 -89.19", "A B BC C CD D DE E"),
}


@pytest.mark.parametrize("country", BOXES)
def test_every_covered_coordinate_gets_a_range_of_classes(country):
    lon, lat = random_points(BOXES[country], 4000)
    frame = hazardmap.lookup_many(lat=lat, lon=lon).dropna(subset="country")
    candidates, basis = (
        ("alt_soil_candidates", "alt_soil_basis") if country == "SV" else ("soil_candidates", "soil_basis")
    )
    assert len(frame) > 1000
    assert frame[candidates].str.contains("|", regex=False).all()
    assert set(frame[basis]) == set(frame.vs30_basis) == {"screening"}


@pytest.mark.parametrize("code", CLASSES)
def test_the_bundled_map_leaves_the_spectrum_the_envelope_of_every_class(code):
    place, classes = CLASSES[code]
    options = {"code": code, "periods": [0, 0.1, 0.3, 1, 2, 4], "period": 0.8}
    each = [hazardmap.spectrum(place, soil=soil, **options) for soil in classes.split()]
    unknown = hazardmap.spectrum(place, **options)
    assert unknown.design == approx(np.max([spectrum.design for spectrum in each], axis=0))
    coefficient = unknown.answer.codes[0].values["seismic_coefficient"]
    assert coefficient.value == max(spectrum.answer.codes[0].values["seismic_coefficient"].value for spectrum in each)
    assert (coefficient.basis, "soil-unknown" in warning_ids(unknown)) == ("screening", True)


def test_a_lookup_gives_the_envelope_and_each_class():
    # High in the Andes, where the slope says rock.
    answer = hazardmap.lookup(lat=-32.6, lon=-69.6)
    soil, cv = (answer.codes[0].values[key] for key in ("soil_class", "cv"))
    assert "SE" not in soil.candidates
    assert (cv.value, cv.basis, cv.details["by_soil_basis"]) == (approx(0.90 * 1.2), "screening", "code")
    assert cv.details["by_soil"] == approx({"SA": 0.612, "SB": 0.612, "SC": 0.612, "SD": 0.708, "SE": 1.08})
    assert hazardmap.lookup_many(lat=[-32.6], lon=[-69.6]).cv[0] == cv.value


def test_the_coarse_map_looks_weak(cli):
    said = cli("lookup", "-32.6", "-69.6").said
    assert all(words in said for words in ("? Soil class S", " to S", "cells of 5 km", "rough guess"))


@pytest.mark.parametrize(
    ("vs30", "options", "candidates", "cv"),
    [
        (500, [], ("SB", "SC", "SD"), 0.708),  # 278 to 900 m/s
        (300, [], ("SC", "SD", "SE"), 1.08),  # 167 to 540
        (500, ["--uncertainty", "1.2"], ("SC",), 0.612),  # 417 to 600
        (400, ["--uncertainty", "1.2"], ("SC", "SD"), 0.708),  # 333 to 480
    ],
)
def test_an_installed_maps_uncertainty_sets_the_candidates_and_the_design(install, vs30, options, candidates, cv):
    install("vs30", write_raster("v.tif", [[vs30]], -69.5, -32.5), *options)
    values = hazardmap.lookup(**MENDOZA).codes[0].values
    assert (values["soil_class"].candidates, values["cv"].value) == (candidates, approx(cv))
    assert hazardmap.spectrum(**MENDOZA, periods=[2]).elastic == approx([cv / 2])


def test_the_users_own_vs30_is_exact():
    answer = hazardmap.lookup(**MENDOZA, vs30=365)
    assert (answer.codes[0].values["soil_class"].candidates, answer.vs30.details) == (("SC",), {})
