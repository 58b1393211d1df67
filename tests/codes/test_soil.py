from pathlib import Path

import openpyxl
import pytest

import hazardmap
from tests.support import COCHABAMBA, MENDOZA, SAN_JOSE, SAN_SALVADOR, plain_values, warning_ids

pytestmark = pytest.mark.usefixtures("home")


def logged(text, where=MENDOZA, encoding="utf-8", **options):
    Path("log.csv").write_bytes(text.encode(encoding))
    return hazardmap.lookup(**where, profile="log.csv", **options)


@pytest.mark.parametrize(
    ("where", "classes"),
    [
        (MENDOZA, {1501: "SA", 1500: "SB", 760: "SC", 360.1: "SC", 360: "SD", 180: "SD", 179.9: "SE"}),
        (COCHABAMBA, {1501: "S0", 760: "S2", 371: "S2", 370: "S3", 365: "S3", 180: "S3", 179: "S4"}),
        (SAN_JOSE, {761: "S1", 760: "S2", 361: "S2", 349: "S3", 179: "S4"}),
        (
            SAN_SALVADOR,
            {1501: "A", 1500: "B", 910: "BC", 640: "C", 440: "CD", 300: "D", 210: "DE", 150: "DE", 149: "E"},
        ),
    ],
)
def test_a_value_on_a_limit_takes_the_softer_class_unless_the_limit_is_strict(where, classes):
    assert {vs30: plain_values(hazardmap.lookup(**where, vs30=vs30), -1)["soil_class"] for vs30 in classes} == classes


@pytest.mark.parametrize(
    ("vs30", "candidates"), [(349, ("S3",)), (350, ("S2", "S3")), (360, ("S2", "S3")), (361, ("S2",))]
)
def test_costa_ricas_doubtful_limit(vs30, candidates):
    assert hazardmap.lookup(**SAN_JOSE, vs30=vs30).codes[0].values["soil_class"].candidates == candidates


def test_ntds_soil_does_not_follow_from_vs30():
    assert plain_values(hazardmap.lookup(**SAN_SALVADOR, vs30=400))["soil_class"] is None


# 30 / (5/150 + 10/300 + 15/450) = 300.
@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("thickness,vs\n5,150\n10,300\n15,450\n", "utf-8"),
        ("thickness,vs\n5,150\n10,300\n40,450\n20,900\n", "utf-8"),
        ("Sondeo Nº 1 – Cañada\n\nEspesor (m);Vs (m/s)\n5,0;150,0\n;\n10;300\n15;450\nTotal;\n", "cp1252"),
        ("Desde\tHasta\tVs\r\n0\t5\t150\r\n5\t15\t300\r\n15\t30\t450\r\n", "utf-16"),
        ("N°,Profundidad [m],VS\n1,5,150\n2,15,300\n3,30,450\n", "utf-8-sig"),
        ("espesor (cm),Vs (km/s)\n500,0.15\n1000,0.3\n1500,0.45\n", "utf-8"),
        ("espesor,vs\n(m),(m/s)\n5 m,150 m/s\n10,300\n15,450\n", "utf-8"),
        ("h  vs\n5  150\n10 300\n15 450\n", "utf-8"),
    ],
)
def test_a_log_gives_the_harmonic_mean_however_it_is_saved(text, encoding):
    answer = logged(text, encoding=encoding)
    assert (answer.vs30.value, plain_values(answer)["soil_class"], list(answer.profile["averages"])) == (
        300,
        "SD",
        ["vs"],
    )


def test_a_log_in_a_workbook():
    book = openpyxl.Workbook()
    for row in (["Perfil"], [], ["Espesor", "Vs"], [5, 150], [10, "300"], [15, 450]):
        book.active.append(row)
    book.save("log.xlsx")
    assert hazardmap.lookup(**MENDOZA, profile="log.xlsx").vs30.value == 300


def test_vs_governs_and_a_disagreement_is_reported():
    answer = logged("thickness,vs,n,su\n30,400,20,120\n")
    assert answer.codes[0].values["soil_class"].details["by_measure"] == {"vs": "SC", "n": "SD", "su": "SC"}
    assert plain_values(answer)["soil_class"] == "SC"
    assert "measures-disagree" in warning_ids(answer)
    assert "measures-disagree" not in warning_ids(logged("thickness,vs,n\n30,900,80\n"))


@pytest.mark.parametrize(
    ("text", "soil"),
    [
        ("h,n\n30,50\n", "SD"),
        ("h,n\n30,51\n", "SC"),
        ("h,n\n1,0\n29,60\n", "SE"),
        ("h,su\n30,50\n", "SD"),
        ("h,n,su\n10,,40\n20,30,\n", "SE"),
    ],
)
def test_classes_by_blows_and_strength(text, soil):
    assert plain_values(logged(text))["soil_class"] == soil


def test_a_code_without_limits_for_blows_gives_no_class():
    soil = logged("h,n\n30,20\n", SAN_JOSE).codes[0].values["soil_class"]
    assert soil.basis in ("unavailable", "screening")
    assert "by_measure" not in soil.details


def test_a_short_log_is_extended_with_a_warning():
    answer = logged("thickness,vs\n5,150\n10,300\n")
    assert answer.vs30.value == pytest.approx(30 / (5 / 150 + 25 / 300), abs=0.01)
    assert "short-profile" in warning_ids(answer)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("thickness,vs\n-5,150\n", "log.csv:2.*thickness.*Valid: a number from"),
        ("thickness,vs\n5,fast\n", "fast.*Valid"),
        ("thickness,vs\n5,0.15\n", "20 to 5000 m/s"),
        ("top,bottom,vs\n0,5,150\n6,30,300\n", "no gap or overlap"),
        ("depth,vs\n0,150\n5,300\n", "top"),
        ("thickness,vs\n5,150\n25,\n", "5–30 m"),
        ("thickness,vs\n5,5,150\n", "semicolons"),
        ("sondeo,h,vs\nA,30,200\nB,30,300\n", "more logs than one"),
        ("a,b\n1,2\n", "no header"),
    ],
)
def test_a_faulty_log_is_refused_with_its_cause(text, cause):
    with pytest.raises(hazardmap.InputError, match=cause):
        logged(text)


@pytest.mark.parametrize(
    ("text", "where", "soil"),
    [
        ("h,vs,suelo\n3.5,90,turba\n27,300,arena\n", MENDOZA, "SF"),
        ("h,vs,suelo\n3,90,turba\n27,300,arena\n", MENDOZA, "SD"),
        ("h,vs,ip\n7.8,150,80\n23,300,20\n", COCHABAMBA, "S5"),
        ("h,vs,ip\n7.8,150,80\n23,300,20\n", MENDOZA, "SD"),
    ],
)
def test_special_soils(text, where, soil):
    answer = logged(text, where)
    assert plain_values(answer)["soil_class"] == soil
    assert ("site-study-required" in warning_ids(answer)) == (soil != "SD")


@pytest.mark.parametrize(
    ("where", "options"),
    [(MENDOZA, {"soil": "SF"}), (COCHABAMBA, {"soil": "S5"}), (SAN_SALVADOR, {"soil": "F", "code": "sv-marn"})],
)
def test_special_soils_get_no_spectrum(where, options):
    with pytest.raises(hazardmap.MissingDataError, match="Site study required"):
        hazardmap.spectrum(**where, **options)


# Zone 4, sand saturated from 4 m: probable under N = 14, improbable over N = 26.4.
@pytest.mark.parametrize(
    ("n", "d50", "water", "verdict"),
    [
        (13, 0.2, 2, "probable"),
        (14, 0.2, 2, "study"),
        (13, 2, 2, "study"),
        (13, "", 2, "study"),
        (26, 0.2, 2, "study"),
        (27, 0.2, 2, "improbable"),
        (5, 4, 2, "improbable"),
        (5, 0.2, 12, "improbable"),
        (5, 0.2, None, None),
    ],
)
def test_liquefaction_screening(n, d50, water, verdict):
    values = plain_values(
        logged(
            f"h,n,material,d50\n4,20,arcilla con arena,\n6,{n},arena limosa,{d50}\n20,60,grava,\n", water_table=water
        )
    )
    assert values["liquefaction"] == verdict
    assert (values["soil_class"] == "SF") == (verdict == "probable")
