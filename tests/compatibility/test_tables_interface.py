"""The options that choose columns and logs, and the report of what was read."""

from pathlib import Path

import pytest

from tests.support import read_rows

pytestmark = pytest.mark.usefixtures("home")
ROLES = ("utm-zone", "country", "province", "department", "canton", "municipality", "district")


def test_batch_has_an_option_for_each_role(cli):
    Path("a.csv").write_text("a,b,c\nSan José,Santa Ana,Pozos\n", encoding="utf-8")
    options = ["--province-column", "a", "--canton-column", "#2", "--district-column", "c"]
    assert cli("batch", "a.csv", "-o", "b.csv", *options).status == 0
    assert read_rows("b.csv")[0]["admin3"] == "Pozos"
    said = cli("batch", "--help").said
    assert [role for role in ROLES if f"--{role}-column" not in said] == []


def test_a_log_and_its_columns_are_chosen_and_reported(cli):
    Path("a.csv").write_text("uno,Vs 1,Vs 2 (ft/s)\n30,400,1000\n")
    options = ["--profile", "a.csv", "--borehole", "2", "--profile-columns", "thickness=uno"]
    columns = cli("lookup", "Mendoza", "--json", *options).json["profile"]["columns"]
    keys = ("heading", "position", "role", "label", "unit", "unit_assumed")
    assert [[column[key] for key in keys] for column in columns] == [
        ["uno", 0, "thickness", "thickness", "m", True],
        ["Vs 2 (ft/s)", 2, "vs", "Vs", "ft/s", False],
    ]
