import importlib.util
import json
import math
import re
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from PIL import Image
from pytest import approx

from tests.support import SN, read_rows

pytestmark = pytest.mark.usefixtures("home")
# Zone 4, SD: 0.4 g at 0 s, 1.0 g on the plateau, 0.708 g at 1 s.
SITE = ["Mendoza", "--soil", "SD", "--r", "4"]
FEW = [*SITE, "--periods", "1,0,0.5"]
ONE_STOREY = """
import math, openseespy.opensees as ops
ops.model("basic", "-ndm", 1, "-ndf", 1)
exec(open("sa.py").read())
period = {period}
for node in (1, 2, 3):
    ops.node(node, 0)
ops.fix(1, 1)
# A second, far stiffer oscillator gives the eigensolver the spare mode that it needs.
for node, omega in ((2, 2 * math.pi / period), (3, 1000)):
    ops.mass(node, 1)
    ops.uniaxialMaterial("Elastic", node, omega**2)
    ops.element("zeroLength", node, 1, node, "-mat", node, "-dir", 1)
ops.constraints("Transformation"); ops.numberer("Plain"); ops.system("FullGeneral")
ops.algorithm("Linear"); ops.integrator("LoadControl", 0); ops.analysis("Static")
ops.eigen("-fullGenLapack", 1); ops.modalProperties()
ops.responseSpectrumAnalysis(1, 1, "-mode", 1)
print("RESULT", abs(ops.nodeDisp(2, 1)))
"""


def as_etabs_reads(text):
    lines = text.split("\r\n")
    return [tuple(map(float, line.split())) for line in lines[: lines.index("")] if not line.startswith("$")]


@pytest.mark.parametrize("program", ["etabs", "sap2000"])
def test_csi_files(cli, program):
    text = cli("spectrum", *FEW, "--format", program, "--lang", "es").out
    assert as_etabs_reads(text) == [(0, 0.1), (0.5, 0.25), (1, 0.177)]
    assert text.isascii()
    assert "aceleracion en g" in text


def test_sap2000_is_told_how_many_lines_to_skip(cli):
    lines = cli("spectrum", *FEW, "--format", "sap2000").out.splitlines()
    assert lines[int(lines[0].split()[-1])] == "0.0000 0.100000"


@pytest.mark.parametrize("output", [[], ["-o", "sa.txt"]], ids=["standard output", "file"])
def test_robots_file_holds_only_pairs_and_the_terminal_the_rest(cli, output):
    result = cli("spectrum", *FEW, "--format", "robot", "--ordinate", "elastic", *output)
    lines = (Path("sa.txt").read_text() if output else result.out).splitlines()
    numbers = [float(number) for line in lines for number in re.fullmatch(r"([\d.]+) ([\d.]+)", line).groups()]
    assert numbers == approx([0, 0.4 * 9.80665, 0.5, 9.80665, 1, 0.708 * 9.80665])
    said = " ".join(result.err.split())
    assert [
        words for words in ("Elastic spectrum", "acceleration in m/s2", "ordinary importance") if words not in said
    ] == []


def test_robots_notes_follow_the_units_and_the_basis(cli):
    result = cli("spectrum", "Nicoya", "--format", "robot", "--units", "g")
    said = " ".join(result.err.split())
    assert [
        words for words in ("acceleration in g", "Basis: screening", "soil is not known") if words not in said
    ] == []


def test_opensees_gets_model_units_and_use_last(cli):
    assert cli("spectrum", *FEW, "--units", "mm/s2", "-o", "sa.tcl").status == 0
    assert (
        Path("sa.tcl").read_text().splitlines()[-1]
        == "timeSeries Path 1 -time {0.0000 0.5000 1.0000 1000.0000} -values {980.665000 2451.662500 1735.777050 "
        "1735.777050} -useLast"
    )


@pytest.mark.skipif(not importlib.util.find_spec("openseespy"), reason="openseespy is not installed")
@pytest.mark.parametrize(
    ("period", "sa"), [(0.5, 0.25), (1, 0.177), (3, 0.177)], ids=["plateau", "last point", "past the last point"]
)
def test_a_one_storey_model_in_opensees(cli, period, sa):
    if subprocess.run([sys.executable, "-c", "import openseespy.opensees"], capture_output=True).returncode:
        pytest.skip("openseespy does not load on this machine")
    assert cli("spectrum", *FEW, "-o", "sa.py").status == 0
    output = subprocess.run([sys.executable, "-c", ONE_STOREY.format(period=period)], capture_output=True, text=True)
    assert float(re.search(r"RESULT (\S+)", output.stdout)[1]) == approx(
        sa * 9.80665 * (period / (2 * math.pi)) ** 2, rel=1e-5
    )


def test_tables_and_plots(cli):
    for name in ("sa.json", "sa.csv", "sa.xlsx", "sa.png", "sa.svg"):
        result = cli("spectrum", *FEW, "-o", name)
        assert (result.status, result.out, "ordinary importance" in result.err) == (0, "", True)
    document = json.loads(Path("sa.json").read_text(encoding="utf-8"))
    assert (document["periods"], document["elastic"], document["design"]) == (
        [1, 0, 0.5],
        [0.708, 0.4, 1],
        [0.177, 0.1, 0.25],
    )
    assert [read_rows("sa.csv")[0][key] for key in ("period_s", "design_g", "basis")] == ["1", "0.177", "user"]
    assert list(openpyxl.load_workbook("sa.xlsx").worksheets[0].values)[1][:3] == (1, 0.708, 0.177)
    assert Image.open("sa.png").width > 1000
    assert "Sa (g)" in Path("sa.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("format", ["svg", "etabs", "csv", "json"])
def test_an_envelope_of_unknown_soils_travels_as_screening(cli, format):
    assert "screening" in cli("spectrum", "Nicoya", "--format", format).out


def test_no_error_is_claimed_where_the_estimate_only_informs(cli):
    assert cli("spectrum", "Nicoya", "--soil", "S2", "-o", "sa.csv").status == 0
    row = read_rows("sa.csv")[0]
    assert (row["basis"], "error_factor" in row) == ("secondary", False)


ESTIMATED = ["Soyapango", "--code", "sv-marn", "--soil", "D"]


@pytest.mark.parametrize("format", ["etabs", "sap2000", "robot", "opensees", "openseespy"])
def test_a_programs_file_tells_the_estimates_error(cli, format):
    said = re.sub(r" [$#] ", " ", cli("spectrum", *ESTIMATED, "--format", format).said)
    assert "Basis: screening" in said
    assert re.search("estimate of the hazard and stand-in for Fn, and may be off by a factor of (1.5|2)", said)


def test_tables_tell_the_estimates_error_at_each_period(cli):
    # La Palma is far from the mapped faults: 1.5, and 2 from 2 s on. At 1.8 s the ordinate leans on that of 2 s.
    far_from_faults = ["14.32 -89.17", *ESTIMATED[1:], "--periods", "0,1.5,1.8,4"]
    for name in ("sa.csv", "sa.xlsx"):
        assert cli("spectrum", *far_from_faults, "-o", name).status == 0
    expected = [("screening", 1.5), ("screening", 1.5), ("screening", 2), ("screening", 2)]
    assert [(row["basis"], float(row["error_factor"])) for row in read_rows("sa.csv")] == expected
    book = openpyxl.load_workbook("sa.xlsx")
    assert [row[-2:] for row in book["Spectrum"].values][1:] == expected
    assert any("a factor of 1.5–2" in message for _, message in book["Warnings"].values)


def test_the_stand_in_alone_has_an_error_too(cli):
    assert cli("spectrum", *ESTIMATED, "--sn", ",".join(map(str, SN)), "-o", "sa.csv").status == 0
    assert {(row["basis"], row["error_factor"]) for row in read_rows("sa.csv")} == {("screening", "1.5")}
