"""A folder of layers as format 1 stored them. It is synthetic, with one layer of each kind. Never rebuild it."""

import shutil
from pathlib import Path

import pytest
from pytest import approx

import hazardmap
from tests.support import write_raster


@pytest.fixture(autouse=True)
def stored(home):
    shutil.copytree(Path(__file__).with_name("format-1"), home)


def values(location, **options):
    answer = hazardmap.lookup(location, **options)
    site = {"vs30": answer.vs30, "pga": answer.pga, "microzone": answer.microzone, "near_fault": answer.near_fault}
    return {key: value and value.value for key, value in (site | answer.codes[-1].values).items()}


@pytest.mark.parametrize(
    ("location", "expected"),
    [
        ("-31 -69", {"pga": 0.4, "vs30": 400}),  # a grid in %g, and scattered points
        ("-24.805 -65.405", {"vs30": approx(360, abs=1)}),  # a DEM with a slope of 0.018
        ("-17.4 -66.2", {"s0": 0.3, "pga_2475": 0.5}),  # an OpenQuake map, as the code's own
        ("10.4 -85.15", {"zone": "II", "microzone": "Cañas"}),
        ("10.4 -85.05", {"zone": "IV"}),  # Nicoya, redrawn by a boundaries file
        ("-36.2 -62.05", {"near_fault": "yes"}),
        ("13.69 -89.19", {"sn": (0.75,) * 14}),
    ],
)
def test_each_layer_answers(location, expected):
    assert {key: values(location)[key] for key in expected} == expected


def test_its_tables_and_names_answer():
    assert hazardmap.spectrum("13.69 -89.19", code="sv-marn", soil="D", periods=[1]).elastic == approx(
        [2 / 3 * 1.2 * 0.75]
    )
    assert hazardmap.spectrum("9.93 -84.08", soil="S3", periods=[1]).elastic == approx([0.36 * 1.25])
    assert hazardmap.lookup("10.4 -85.05").site.admin[:2] == ("Guanacaste", "NICOYA")


def test_it_is_whole_and_can_still_be_changed(cli, install):
    assert cli("data", "check").status == 0
    install("vs30", write_raster("new.tif", [[250]], -69.5, -30.5))
    assert cli("data", "remove", "general").status == 0
    assert (values("-31 -69")["vs30"], values("-31 -69")["pga"], values("10.4 -85.15")["zone"]) == (250, None, "II")
