import re
from itertools import combinations
from pathlib import Path

import geopandas
import pytest
import shapely
from pypdf import PdfReader
from pytest import approx

import hazardmap
from hazardmap.api import snapshot_of
from hazardmap.assess.survey import Survey
from hazardmap.exports.drawing import styled
from hazardmap.maps.area import find_area
from hazardmap.maps.sub_units import sub_units
from hazardmap.maps.summary.code_cases import code_cases
from hazardmap.maps.summary.findings import findings, percent
from hazardmap.maps.summary.sheet import SummarySheet
from tests.support import AWKWARD, read_rows, write_geojson

pytestmark = pytest.mark.usefixtures("home")


def setting(name):
    snapshot = snapshot_of(None)
    area = find_area(snapshot, name)
    return snapshot, area, snapshot.codes_of(area.country)


def words_of(name, **options):
    hazardmap.write_map(name, "s.pdf", theme="summary", **options)
    (page,) = PdfReader("s.pdf").pages
    return " ".join(page.extract_text().split())


@pytest.mark.parametrize(
    ("name", "lang", "said", "unsaid"),
    [
        # Table 3.1 of INPRES-CIRSOC 103 in zone 4, on soil SE: Ca = 0.36 Na, Cv = 0.90 Nv with Nv = 1.2.
        ("Godoy Cruz", "es", ["La zona 4 rige", "as = 0.35 g", "1.080", "Cerro La Cal", "SF: req"], ["poco cartog"]),
        ("Escazú", "es", ["La zona III rige", "PGA estimada", "no un mapa oficial", "0.36", "celdas de 5 km"], []),
        (
            "Sacaba",
            "en",
            ["no zones", "Faults are poorly mapped here", "None mapped", "Fa", "S5: needs"],
            ["estimate by"],
        ),
        ("San Salvador Centro", "en", ["Zone 1 governs", "A = 0.4 g", "not MARN's", "Not in force", "SDS"], []),
        ("Misiones", "en", ["Zone 0 governs", "no spectrum", "The code gives none here"], ["Sa (g)", "poorly"]),
    ],
)
def test_a_summary_is_one_page_that_says_what_holds_there(name, lang, said, unsaid):
    words = words_of(name, lang=lang)
    assert [each for each in said if each not in words] == []
    assert [each for each in (*unsaid, "--", "`") if each in words] == []


@pytest.mark.parametrize(
    ("name", "paper", "lang"),
    [
        ("Godoy Cruz", "A4", "es"),
        ("Mendoza", "A3", "es"),
        ("Oruro", "A4", "en"),
        ("Costa Rica", "A4", "es"),
        ("El Salvador", "A4", "es"),
    ],
)
def test_no_text_of_a_summary_covers_another_or_a_map(name, paper, lang):
    snapshot, area, codes = setting(name)
    with styled():
        figure = SummarySheet(snapshot, codes, paper, lang).draw(area, sub_units(snapshot, area))
        figure.set_dpi(600)  # where letters have their true widths
        # The boxes of lines of text touch, though their letters do not.
        texts = [text for text in figure.texts if text.get_text()]
        boxes = [(shapely.box(*text.get_window_extent().extents).buffer(-4), text) for text in texts]
        frames = [shapely.box(*axes.get_window_extent().extents) for axes in figure.axes]
        margin = shapely.box(*figure.bbox.extents).buffer(-9 / 25.4 * figure.dpi)
    assert len(boxes) > 90
    assert [(one, other) for (first, one), (second, other) in combinations(boxes, 2) if first.intersects(second)] == []
    assert [text for box, text in boxes if not margin.contains(box) or box.intersects(frames).any()] == []
    assert min(text.get_fontsize() for _, text in boxes) >= 5


def test_the_shares_are_those_of_the_polygons():
    snapshot, area, codes = setting("Mendoza")
    zone, _, soil, faults = findings(area, Survey(snapshot, area.country, area.sample(20_000)), codes)
    hazardmap.write_map("Mendoza", "m.gpkg", theme="summary")
    polygons = geopandas.read_file("m.gpkg", layer="zoning")
    for finding, column in ((zone, "zone"), (soil, "soil_class"), (faults, "near_fault")):
        shares = {finding.theme.swatches[number].id: share for number, share in finding.shares if share}
        assert shares == approx(
            (polygons.groupby(column).area_km2.sum() / polygons.area_km2.sum()).to_dict(), abs=0.005
        )
    assert zone.uncertain == approx(polygons.area_km2[polygons.uncertain].sum() / polygons.area_km2.sum(), abs=0.005)


def test_a_share_is_never_rounded_to_none_or_all():
    assert [percent(share) for share in (0.001, 0.42, 0.999, 1.0)] == ["<1 %", "42 %", ">99 %", "100 %"]


def test_each_zone_present_has_the_spectra_of_a_lookup():
    cases = code_cases(*setting("San Juan, AR"))
    assert [(case.title.en[:6], case.basis) for case in cases] == [("Zone 4", "code"), ("Zone 3", "code")]
    for case, town in zip(cases, ("San Juan, AR", "San José de Jáchal"), strict=True):
        assert [row.soils for row in case.rows] == [("SA", "SB", "SC"), ("SD",), ("SE",)]
        for row in case.rows:
            assert row.elastic == approx(hazardmap.spectrum(town, soil=row.soils[-1]).elastic)


def test_a_summary_in_other_formats(cli):
    hazardmap.write_map("Escazú", "t.csv", theme="summary")
    assert [row["zones"] for row in read_rows("t.csv")] == ["III"] * 3
    hazardmap.write_map("Escazú", "m.html", theme="summary")
    panes = set(re.findall(r'createPane\(\s*"theme-(\w+)', Path("m.html").read_text(encoding="utf-8")))
    assert panes == {"zone", "pga", "soil", "faults"}
    refused = cli("map", "Escazú", "--theme", "summary", "-o", "m.tif")
    assert (refused.status, "--theme pga" in refused.said, Path("m.tif").exists()) == (2, True, False)
    hazardmap.write_map("Escazú", "a.pdf", theme="resumen", per_unit=True, lang="es")
    assert ["Qué es incierto" in page.extract_text() for page in PdfReader("a.pdf").pages] == [True] * 3


def test_a_small_lot_with_an_awkward_name():
    lot = write_geojson("a.geojson", (shapely.box(-68.85, -32.9, -68.849, -32.899), {"name": AWKWARD}))
    assert AWKWARD in words_of(lot)


@pytest.mark.parametrize("output", ["m.pdf", "m.gpkg", "m.csv", "m.html", "m.tif"])
def test_progress_is_reported_and_can_cancel(output):
    class CancelledError(Exception):
        pass

    def cancel(done, total):
        assert 0 < done <= total
        raise CancelledError

    with pytest.raises(CancelledError):
        hazardmap.write_map("Escazú", output, theme="soil" if output == "m.tif" else "summary", progress=cancel)
    assert not Path(output).exists()
