import html
import re
import shlex
from pathlib import Path

import pytest
from pypdf import PdfReader

import hazardmap
from tests.report.reading import table_rows, text_of
from tests.support import AWKWARD, SN, watched_page, write_rows, write_wavy_vs30

pytestmark = pytest.mark.usefixtures("files")
SITE = ["Mendoza", "--soil", "SD", "--r", "4"]
MARN = {"code": "sv-marn"}
FLAG_OR_COMMAND = re.compile(
    r"(?<![\w-])--[a-z]|`|(?:[Gg]ive|[Ii]ndique|with|con) «|hazardmap (?:data|codes|spectrum|report)"
)

# The arguments, the words to find, and whether the report is preliminary.
REPORTS = {
    "ar": (
        "Mendoza --profile log.csv --water-table 12 --system 2 --storeys storeys.csv",
        ["Anexo A", "Cv / (2.5 · Ca)", "Liquefaction", "Storey forces", "Load combinations"],
        False,
    ),
    "bo": ("-17.5 -66 --vs30 300 --system 1 --height 20", ["interpolated", "Tabla IV-3", "±"], False),
    "bo-unplaced": ("'Catachilla, BO' --soil S2", ["position unknown", "0.2322"], False),
    "cr": ("Nicoya --mu 3", ["aef · I · FED / SR", "Governs"], True),
    "ntds": ("Chalatenango --soil S2", ["unverified", "working-stress"], True),
    "marn": ("Soyapango --code sv-marn --soil D", ["proposal", "Two-period spectrum", "error factor"], True),
    "zone-0": ("'Buenos Aires'", ["NO SPECTRUM", "2.5.2"], False),
}


def page_texts(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@pytest.mark.parametrize("case", REPORTS)
def test_the_pdf_of_each_code(cli, case):
    arguments, expected, is_preliminary = REPORTS[case]
    assert cli("report", *shlex.split(arguments), "--project", AWKWARD, "-o", "r.pdf").status == 0
    pages = page_texts("r.pdf")
    always = [AWKWARD, "Warnings", "SHA-256", "hazardmap report", "Engineer of record"]
    assert [words for words in [*expected, *always] if words not in " ".join(pages)] == []
    assert ["PRELIMINARY" in page for page in pages] == [is_preliminary] * len(pages)
    assert f"Page {len(pages)} of {len(pages)}" in pages[-1]


@pytest.mark.parametrize("levels", [1, 9, 17, 25, 33, 60])
def test_the_last_page_holds_more_than_the_closing_section(no_pictures, levels):
    write_rows("many.csv", [("elevation", "weight"), *((3 * level, 777) for level in range(1, levels + 1))])
    hazardmap.write_report("Soyapango", "r.pdf", soil="S2", storeys="many.csv", lang="en")
    before, after = page_texts("r.pdf")[-1].split("Data and reproduction")
    assert (before.count("777") >= min(levels, 5), "Engineer of record" in after) == (True, True)


@pytest.mark.parametrize(
    ("place", "options", "cause"),
    [
        ("Mendoza", {}, "soil class (screening)"),
        ("Soyapango", {"soil": "S2"}, "Co (unverified); To (unverified)"),
        ("Soyapango", MARN | {"soil": "D"}, "Sn (screening)"),
        ("Soyapango", MARN | {"soil": "D", "sn": SN}, "Fn (screening)"),
        # The near-fault flag, the coarse Vs30, our PGA and a borrowed test of liquefaction only inform.
        ("Mendoza", {"soil": "SD"}, None),
        ("Nicoya", {"soil": "S2"}, None),
        ("Cochabamba", {"profile": "log.csv", "water_table": 3}, None),
        ("Soyapango", {"co": 3, "to": 0.6}, None),
        ("Soyapango", MARN | {"sn": SN, "sn_includes_site": True}, None),
        ("Buenos Aires", {"storeys": "storeys.csv"}, None),
    ],
)
def test_only_what_governs_the_design_makes_a_report_preliminary(report_page, place, options, cause):
    text = text_of(report_page(place, **options))
    assert "screening" in text
    assert ("PRELIMINARY" in text) == bool(cause)
    assert re.findall(r"govern the design: (.*?\))\.", text) == ([cause] if cause else [])


def test_a_soil_from_an_installed_map_is_a_range_and_preliminary(report_page, install):
    install("vs30", write_wavy_vs30("vs30.tif", (-69, -33, -68.5, -32.5)))
    page = report_page("Mendoza")
    (soil,) = [row[1] for row in table_rows(page) if row[0] == "Soil class"]
    assert re.match("S[A-D] to S[B-E]", soil)
    assert "PRELIMINARY" in page


def test_what_rests_on_the_estimate_says_so_with_its_error(report_page):
    rows = {row[0]: row for row in table_rows(report_page("Soyapango", soil="D", storeys="storeys.csv", **MARN))}
    for name in ("Short-period acceleration", "Design spectrum", "Base shear", "Storey force", "Redundancy factor"):
        assert re.search(r"screening: estimate, error factor (1.5|2)", rows[name][-1]), name
    assert re.match("CDS = [A-E] or [A-E]", rows["Seismic design category"][1])
    assert "estimate" not in rows["Importance factor"][-1]


def test_a_zone_read_from_the_map_and_an_unmapped_fault_say_so(report_page):
    rows = {row[0]: row[1] for row in table_rows(report_page("Cipolletti", soil="SD"))}
    assert "0 or 1" in rows["Seismic zone"]
    assert "model-read" in rows["Seismic zone"]
    assert rows["Near a fault"].startswith("none mapped")


@pytest.mark.parametrize("lang", ["en", "es"])
@pytest.mark.parametrize(
    ("place", "options"),
    [
        ("Cipolletti", {"period": 2}),
        ("Mendoza", {"profile": "log.csv", "storeys": "storeys.csv"}),
        ("Catachilla, BO", {"storeys": "storeys.csv"}),
        ("Nicoya", {"height": 12, "system": "dual", "r": 3}),
        ("Nicoya", {"system": "marco", "storeys": "storeys.csv"}),
        ("Chalatenango", {"storeys": "storeys.csv", "profile": "log.csv"}),
        ("Soyapango", MARN | {"storeys": "storeys.csv"}),
        ("Soyapango", MARN | {"soil": "F"}),
        ("2514971 6361406", {"crs": "posgar2007"}),
    ],
)
def test_only_the_closing_line_has_flags_or_commands(report_page, place, options, lang):
    body, command, rest = re.split("</?pre>", report_page(place, lang=lang, **options))
    assert FLAG_OR_COMMAND.findall(text_of(body + rest)) == []
    assert FLAG_OR_COMMAND.match(command)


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
        again[again.index("2. Parámetros del sitio") : again.index("<pre>")]
        == first[first.index("2. Parámetros del sitio") : first.index("<pre>")]
    )


def test_the_html_report_stands_alone(cli, browser):
    assert cli("report", *SITE, "--project", AWKWARD, "-o", "r.html").status == 0
    address = Path("r.html").resolve().as_uri()
    with watched_page(browser, address) as page:
        page.goto(address)
        assert page.inner_text("h1") == AWKWARD
        assert page.evaluate("[...document.images].map((image) => image.naturalWidth > 1000)") == [True, True]
