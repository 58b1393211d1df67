from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import hazardmap
from tests.support import PERIODS, SAN_JOSE, SAN_SALVADOR, SN, plain_values, warning_ids, write_fn_table, write_rows

# Made up, but through the published example's point: FED 0.6 at 0.5 s for μ = 6.
FED = "periodo;μ=1;μ=1,5;μ=6\n0;1;1;1\n0,1;2,5;1,77;0,75\n0,5;2,5;1,77;0,6\n2;0,625;0,44;0,15\n"


def fed_file(text=FED, encoding="utf-8"):
    Path("fed.csv").write_bytes(text.encode(encoding))
    return "fed.csv"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (FED, "utf-8"),
        ("FED, sitio S3\n\n" + FED, "utf-16"),
        (FED.replace(",", ".").replace(";", ",").replace("μ=", "").replace("periodo", "T (s)"), "cp1252"),
    ],
)
def test_fed_is_read_log_log(install, text, encoding):
    install("fed", fed_file(text, encoding), "--zone", "III", "--soil", "S3")
    spectrum = hazardmap.spectrum(**SAN_JOSE, soil="S3", mu=6, system="marco", period=0.5, periods=[0, 0.5, 1])
    assert spectrum.elastic == approx([0.36, 0.9, 0.45])
    assert spectrum.design == approx([0.18, 0.108, 0.054])
    assert (plain_values(spectrum)["seismic_coefficient"], spectrum.ordinates["design"].basis) == (0.108, "secondary")


def test_a_table_of_coefficients_says_what_it_read(install, cli):
    rows = "".join(
        f"{period * 1000:g};4,903325;1,2;1,5\n"
        for period in (0, 0.1, 0.2, 0.3, 0.5, 0.6, 0.8, 1, 1.5, 2, 2.5, 3, 3.5, 4)
    )
    Path("fn.csv").write_text("Período (ms);Roca (m/s2);Clase C;Clase X\n" + rows, encoding="utf-8")
    said = install("fn", "fn.csv").said
    assert ("Roca (m/s2) [m/s²]" in said, "not used: “Clase X”" in said) == (True, True)
    Path("fn.csv").write_text("Período (min);Roca;C\n" + rows.replace(";1,5\n", "\n"), encoding="utf-8")
    assert "no unit that we know" in cli("data", "add", "fn", "fn.csv", "--replace").said


def test_a_fed_table_serves_only_what_it_holds(install):
    install("fed", fed_file(), "--zone", "III", "--soil", "S3")
    assert "closed form" in hazardmap.spectrum(**SAN_JOSE, soil="S2").ordinates["elastic"].note.en
    assert hazardmap.spectrum(**SAN_JOSE, soil="S3").periods[-1] == 2
    for options, cause in (({"mu": 3}, "Valid: 1, 1.5, 6"), ({"periods": [3]}, "ends at 2 s")):
        with pytest.raises(hazardmap.MissingDataError, match=cause):
            hazardmap.spectrum(**SAN_JOSE, soil="S3", **options)


def test_a_fed_table_that_names_no_site_is_flagged(install):
    assert "names no zone" in install("fed", fed_file()).said
    assert "fed-not-specific" in warning_ids(hazardmap.spectrum(**SAN_JOSE, soil="S2"))


def test_a_template_is_filled_in_and_installed(install, cli):
    assert cli("data", "template", "fn", "-o", "fn.xlsx").status == 0
    assert "blank" in cli("data", "add", "fn", "fn.xlsx").err
    book = openpyxl.load_workbook("fn.xlsx")
    for row in list(book.active.iter_rows(min_row=2, max_col=10))[::5]:
        row[[cell.value for cell in book.active[1]].index("D")].value = 1.5
    book.save("fn.xlsx")
    assert cli("data", "template", "fn", "-o", "fn.xlsx").status == 2
    install("fn", "fn.xlsx")
    assert hazardmap.spectrum(**SAN_SALVADOR, code="sv-marn", sn=SN, soil="D", periods=PERIODS).elastic == approx(SN)


def test_fn_in_long_form_and_beyond_its_range(install):
    install(
        "fn",
        write_rows(
            "fn.csv",
            [
                ("suelo", "T", "Sn", "Fn"),
                *(("CD", period, rock, fn) for period in PERIODS for rock, fn in ((0.1, 2), (1.1, 1))),
            ],
        ),
    )
    spectrum = hazardmap.spectrum(**SAN_SALVADOR, code="sv-marn", sn=SN, soil="CD", periods=[0, 0.2])
    assert spectrum.elastic == approx([2 / 3 * 0.6 * 1.5, 2 / 3 * 1.5])
    assert "beyond-fn-table" in warning_ids(spectrum)


@pytest.mark.parametrize(
    ("kind", "change", "cause"),
    [
        ("fn", lambda text: text.replace("\n0.8,", "\n0.7,"), "Valid: 0, 0.1"),
        ("fn", lambda text: text.split("\n3.5")[0], "no Fn at 3.5, 4 s"),
        ("fn", lambda text: text + "4,2.1,3,3,3,3,3,3\n", "another value"),
        ("fed", lambda text: text.replace("0,625", "6,25"), "from 0.0001 to 3"),
        ("fed", lambda text: text.replace("μ=1;", "nota;"), "μ = 1"),
    ],
)
def test_faulty_tables_are_refused(home, cli, kind, change, cause):
    result = cli(
        "data", "add", kind, fed_file(change(FED if kind == "fed" else Path(write_fn_table("fn.csv")).read_text()))
    )
    assert (result.status, cause in result.err) == (2, True), result.err
