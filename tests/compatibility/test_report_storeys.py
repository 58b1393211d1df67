"""The report's options for storeys, and the column that tells a spectrum's error."""

import pytest

import hazardmap
from tests.support import read_rows, write_rows

pytestmark = pytest.mark.usefixtures("home")


def test_the_reports_flags(cli):
    flags = ["storeys", "storey-columns", "storey-sheet", "nonstructural", "fit", "masonry-walls"]
    said = cli("report", "--help").out
    assert [flag for flag in flags if f"--{flag} " not in said] == []


def test_write_report_takes_storeys():
    storeys = write_rows("storeys.csv", [("elevation", "weight"), (3, 100)])
    assert hazardmap.write_report("Mendoza", "a.html", soil="SD", storeys=storeys) == []


def test_the_error_factor_column(cli):
    assert cli("spectrum", "Soyapango", "--code", "sv-marn", "--soil", "D", "-o", "sa.csv").status == 0
    assert {"period_s", "design_g", "basis", "error_factor"} <= set(read_rows("sa.csv")[0])
