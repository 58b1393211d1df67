"""More layers as format 1 stored them: polygons of Vs30 and of classes, places, and a map with several return periods.

The folder is synthetic. Never rebuild it.
"""

import shutil
from pathlib import Path

import pytest
from pytest import approx

import hazardmap
from tests.support import warning_ids, write_raster, write_rows


@pytest.fixture(autouse=True)
def stored(home):
    shutil.copytree(Path(__file__).with_name("format-1-polygons-and-places"), home)


def soil(answer):
    return answer.codes[0].values["soil_class"].candidates


def test_a_measured_polygon_of_vs30():
    answer = hazardmap.lookup("-31.05 -68.95")
    assert (answer.vs30.value, soil(answer)) == (250, ("SD",))


def test_a_polygon_of_a_class_with_its_assumption():
    answer = hazardmap.lookup("9.93 -84.08")
    assert (soil(answer), "layer-assumption" in warning_ids(answer)) == (("S2",), True)


def test_a_place():
    site = hazardmap.lookup("Villa Ejemplo, San Luis").site
    assert (site.lat, site.lon) == (-32.233, -65.803)


def test_other_return_periods(cli):
    hazard = cli("hazard", "-31", "-69", "--return-period", "2475", "--json").json["hazard"]
    assert (hazard["periods"], hazard["ordinates"]) == ([0, 0.2, 1], approx([0.5, 1.2, 0.4]))
    assert hazardmap.lookup("-31 -69").pga.value == 0.3


def test_it_is_whole_and_the_flags_stay(cli, install):
    assert cli("data", "check").status == 0
    install("vs30", write_raster("v.tif", [[300]]), "--uncertainty", "1.3", "--nodata", "1,2", "--no-water")
    install("vs30", "v.tif", "--measured")
    install("places", write_rows("t.csv", [("n", "lat", "lon"), ("Otra", -32, -66)]), "--name-column", "n")
    assert "geonames" in cli("data", "fetch", "--help").out
