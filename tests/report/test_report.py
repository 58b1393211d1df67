import html
import re
import shlex
from pathlib import Path

import pytest
from pypdf import PdfReader

from tests.support import AWKWARD, SN, watched_page, write_rows

pytestmark = pytest.mark.usefixtures("home")
SITE = ["Mendoza", "--soil", "SD", "--r", "4"]

REPORTS = {
    "ar": (
        [
            "San Rafael, Mendoza",
            "--profile",
            "log.csv",
            "--water-table",
            "2",
            "--system",
            "2",
            "--height",
            "21",
            "--weight",
            "9000",
        ],
        ["Anexo A", "2 or 3", "Cv / (2.5 · Ca)", "Liquefaction", "Base shear"],
    ),
    "bo": (
        ["-17.5", "-66", "--vs30", "300", "--system", "1", "--height", "20"],
        ["interpolated", "Tabla IV-3", "±", "Seismic design category"],
    ),
    "bo-unplaced": (["El Alto, BO"], ["position unknown", "0.1418"]),
    "cr": (["Nicoya", "--mu", "3"], ["no code spectrum", "aef · I · FED / SR"]),
    "ntds": (["Chalatenango"], ["unverified", "Governs"]),
    "marn": (
        ["Soyapango", "--code", "sv-marn", "--sn", ",".join(map(str, SN)), "--sn-includes-site"],
        ["proposal", "Two-period spectrum", "SDS"],
    ),
    "zone-0": (["Buenos Aires"], ["NO SPECTRUM", "2.5.2"]),
}


@pytest.mark.parametrize("case", REPORTS)
def test_the_report_of_each_code(cli, case):
    write_rows(
        "log.csv",
        [("thickness", "vs", "n", "material"), *([1.5, 200 + 10 * row, 10 + row, "arena"] for row in range(20))],
    )
    arguments, expected = REPORTS[case]
    assert cli("report", *arguments, "--project", AWKWARD, "-o", "r.pdf").status == 0
    pages = PdfReader("r.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert (1 if case == "zone-0" else 2) <= len(pages) <= 3
    assert [
        words
        for words in [*expected, AWKWARD, "Warnings", "SHA-256", "hazardmap report", "Engineer of record"]
        if words not in text
    ] == []


def test_the_reports_command_reproduces_it(cli):
    assert (
        cli(
            "report",
            "2514971 6361406",
            "--crs",
            "posgar2007",
            "--vs30",
            "412,5",
            "--project",
            AWKWARD,
            "--lang",
            "es",
            "-o",
            "first.html",
        ).status
        == 0
    )
    first = Path("first.html").read_text(encoding="utf-8")
    assert cli(*shlex.split(html.unescape(re.search("<pre>(.*)</pre>", first)[1]))[1:]).status == 0
    again = Path("report.html").read_text(encoding="utf-8")
    assert (
        again[again.index("2. Cálculo") : again.index("<pre>")]
        == first[first.index("2. Cálculo") : first.index("<pre>")]
    )


def test_the_html_report_stands_alone(cli, browser):
    assert cli("report", *SITE, "--project", AWKWARD, "-o", "r.html").status == 0
    address = Path("r.html").resolve().as_uri()
    with watched_page(browser, address) as page:
        page.goto(address)
        assert page.inner_text("h1") == AWKWARD
        assert page.evaluate("[...document.images].map((image) => image.naturalWidth > 1000)") == [True, True]
