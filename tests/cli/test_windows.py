"""What Windows does differently, by imitation."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import hazardmap
from hazardmap import api
from tests.support import write_raster


def printed_in(encoding, *arguments):
    command, environment = [sys.executable, "-m", "hazardmap", *arguments], {**os.environ, "PYTHONIOENCODING": encoding}
    return subprocess.run(command, env=environment, capture_output=True, check=True).stdout.decode(encoding)


@pytest.mark.parametrize(
    ("encoding", "arguments", "spelt"),
    [
        ("cp1252", "spectrum Mendoza --soil SD --system 2", ["gamma_r", "Omega_0"]),
        ("cp1252", "spectrum Nicoya --soil S2 --mu 3 --lang es", [" mu ", "sísmica"]),
        ("cp850", "lookup -20.5 -68.4", [">= 0.32"]),
    ],
)
def test_a_legacy_code_page_gets_symbols_spelt_out_and_no_false_doubt(cli, encoding, arguments, spelt):
    printed = printed_in(encoding, *arguments.split())
    assert [words for words in spelt if words not in printed] == []
    assert printed.count("?") == cli(*arguments.split()).out.count("?")


@pytest.mark.parametrize(
    "command",
    [
        "batch sites.csv -o open.xlsx",
        "spectrum Mendoza -o open.xlsx",
        "hazard Nicoya -o open.csv",
        "forces Mendoza --storeys storeys.csv -o open.xlsx",
        "report Mendoza -o open.pdf",
        "map Sacaba -o open.xlsx",
    ],
)
def test_an_output_that_is_open_in_excel_is_found_before_the_work(home, cli, monkeypatch, command):
    output = Path(command.split()[-1])
    output.write_text("the user's work")
    Path("sites.csv").write_text("lat,lon\n-32.89,-68.84\n")
    Path("storeys.csv").write_text("weight,elevation\n100,3\n")
    opening = Path.open

    def locked(path, mode="r", *arguments, **settings):
        if path.name == output.name and mode.strip("rbt"):
            raise PermissionError(13, "The process cannot access the file")
        return opening(path, mode, *arguments, **settings)

    monkeypatch.setattr(Path, "open", locked)
    monkeypatch.setattr("hazardmap.assess.survey.Survey.__init__", lambda *_: pytest.fail("the work began"))
    result = cli(*command.split())
    assert (result.status, "open in Excel" in result.said, output.read_text()) == (2, True, "the user's work")


@pytest.mark.skipif(not Path("/proc/self/fd").is_dir(), reason="lists open files the way of Linux")
@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32719"])
def test_no_layer_stays_open_between_lookups(install, home, crs):
    corner = (-69.5, -30.5, 1) if crs == "EPSG:4326" else (450_000, 6_620_000, 100_000)
    install("vs30", write_raster("v.tif", [[300]], *corner, crs=crs))
    assert hazardmap.lookup(lat=-31, lon=-69).vs30.value == 300
    assert [link for link in Path("/proc/self/fd").iterdir() if home in link.resolve().parents] == []


def test_a_layer_removed_during_a_request_is_not_called_damaged(install, cli):
    install("vs30", write_raster("v.tif", [[300]], -69.5, -30.5))
    snapshot = api.snapshot_of(None)
    assert cli("data", "remove", "v").status == 0
    with pytest.raises(hazardmap.MissingDataError, match="was removed"):
        api.look_up(snapshot, None, -31, -69, {})
