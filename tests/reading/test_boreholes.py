from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import hazardmap
from hazardmap.reading.blow_counts import read_blows
from hazardmap.reading.boreholes import read_profile
from hazardmap.reading.materials import read_material
from tests.support import MENDOZA, plain_values, warning_ids

pytestmark = pytest.mark.usefixtures("home")
FILES = Path(__file__).parent / "files"


def read(text, **options):
    Path("log.csv").write_text(text, encoding="utf-8")
    return read_profile("log.csv", **options)


def layers(profile, measure):
    return [(approx(stratum.bottom), approx(getattr(stratum, measure))) for stratum in profile.strata]


@pytest.mark.parametrize(
    ("file", "measure", "average", "soil", "warning"),
    [
        ("vp-beside-vs", "vs", 239.1, "SD", "unused-column"),
        ("feet-per-second", "vs", 244, "SD", None),
        ("row-of-units", "vs", 244, "SD", None),
        ("blows-per-30-cm", "n", 40, "SD", None),
        ("row-number-n", "n", 47.73, "SD", "unused-column"),
        ("uniformity-cu", "n", 46.2, "SD", "unused-column"),
        ("peat-in-description", "n", 30 / (6 / 16 + 24 / 45), "SF", None),
        ("half-space", "vs", 428.2, "SC", "half-space"),
        ("number-of-blows", "n", 22.58, "SD", "short-profile"),
        ("test-intervals", "n", 22.58, "SD", "test-intervals"),
        ("moisture-h", "n", 22.58, "SD", "short-profile"),
        ("depth-ranges", "n", 21.54, "SD", None),
        ("soil-over-rock", "n", 30 / (8 / 12 + 22 / 50), "SD", "rock-as-refusal"),
        ("organic-clays", "n", 30 / (5 / 3 + 25 / 40), "SF", None),
    ],
)
def test_logs_of_laboratories(file, measure, average, soil, warning):
    assert read_profile(FILES / f"{file}.csv").average(measure) == approx(average, abs=0.06)
    answer = hazardmap.lookup(**MENDOZA, profile=FILES / f"{file}.csv")
    assert plain_values(answer)["soil_class"] == soil
    assert warning is None or warning in warning_ids(answer)


def test_a_grain_size_in_cm_is_converted_and_reported():
    answer = hazardmap.lookup(**MENDOZA, profile=FILES / "grain-size-in-cm.csv", water_table=0.5)
    assert read_profile(FILES / "grain-size-in-cm.csv").strata[0].d50_mm == approx(0.2)
    assert plain_values(answer)["soil_class"] == "SF"
    columns = answer.to_dict("en")["profile"]["columns"]
    assert [(column["heading"], column["role"], column["unit"]) for column in columns[::3]] == [
        ("Espesor (m)", "thickness", "m"),
        ("D50 (cm)", "d50_mm", "cm"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Profundidad (m);;Velocidad (m/s);\nDesde;Hasta;Vp;Vs\n0;10;600;200\n10;30;900;400",
        "Capa;Profundidad (cm);;Vs\n;De;A;\n1;0;1000;200\n2;1000;3000;400",
        "Espesor\tVelocidad de onda S\tVelocidad de onda P\nm\tkm/s\tkm/s\n10\t0,2\t0,6\n20\t0,4\t0,9",
        "Layer,Thickness [m],S-wave velocity [m/sec],P-wave velocity [m/sec],Vp/Vs\n1,10,200,600,3\n2,inf,400,900,2.2",
        "Depth to top (m),Vs (m/s)\n0,200\n10,400",
        "Desde;Hasta;Vs\n0;10;200\n10;>30;400",
        "Espesor;Vs\n10;200\nSemiespacio;400",
        "Espesor;Vs\n10;200\n;400\nVs30;300",
        "z (m);Vs\n-10;200\n-30;400",
        "Prof. inicial (m);Prof. final (m);Espesor (m);Vs medida (m/seg);Vs30\n0;10;10;200;300\n10;30;20;400;",
        "Profundidad;Vs\n0 a 10 m;200 m/s\n10 a 30 m;0,4 km/s",
        "Proyecto:;Escuela;\nProfundidad:;30 m;N\n\nEspesor;Vs;Obs\n10;200;\n20;400;\nFin del sondeo;;",
        "Espesor (m);Vs (m/s)\nThickness (m);Vs (m/s)\n10;200\n20;400",
        "Desde;Hasta;e;Vs\n0;10;0,8;200\n10;30;0,6;400",
        "Espesor;Velocidad longitudinal;Velocidad transversal\n10;600;200\n20;900;400",
        "Espesor;Vs (USGS)\n10;200\n20;400",
        "depth_m,vs_mps\n10,200\n30,400",
    ],
)
def test_layouts_of_one_velocity_log(text):
    assert layers(read(text), "vs") == [(10, 200), (30, 400)]


@pytest.mark.parametrize(
    "text",
    [
        "Desde;Hasta;N1;N2;N3\n0,55;1;2;3;5\n1,55;2;4;5;7",
        "Prof;0-15;15-30;30-45\n1;2;3;5\n2;4;5;7",
        "Prof;15 cm;30 cm;45 cm;N\n1;2;3;5;8\n2;4;5;7;12",
        "Prof;Golpes 15 cm;Golpes 15 cm;Golpes 15 cm\n1;2;3;5\n2;4;5;7",
        "Prof;1er 15 cm;2do 15 cm;3er 15 cm\n1;2;3;5\n2;4;5;7",
        "Prof;Golpes (0-15 cm);Golpes (15-30 cm);Golpes (30-45 cm)\n1;2;3;5\n2;4;5;7",
        "Prof;Golpes;;\n;15 cm;30 cm;45 cm\n1;2;3;5\n2;4;5;7",
        "Prof;Golpes cada 15 cm;;\n;1;2;3\n1;2;3;5\n2;4;5;7",
        "Prof;Golpes;;\n1;2;3;5\n2;4;5;7",
        "Depth (m),Blows 1st 6 in,Blows 2nd 6 in,Blows 3rd 6 in\n1,2,3,5\n2,4,5,7",
        "Prof;Golpes\n1;2-3-5\n2;4/5/7",
        "Muestra N°;Profundidad;N (SPT)\n1;0,55 - 1,00;8\n2;1,55 - 2,00;12",
        "SPT;Prof;N\n1;1;8\n2;2;12",
        "Nº;Prof;Nspt;n;w (%);LL\n1;1;8;0,4;20;30\n2;2;12;0,35;22;31",
        "Prof;N campo;N60\n1;10;8\n2;15;12",
        "Prof;N;(N1)60\n1;8;14\n2;12;18",
        "Desde;Hasta;Prof. ensayo;N\n0;2,5;1;8\n0;2,5;2;12",
        "Prof;H;N\n1;18;8\n2;21;12",
        "Prof;N;Cu;Descripción\n1;8;25;grava\n2;12;30;arena",
    ],
)
def test_layouts_of_one_penetration_log(text):
    profile = read(text)
    assert (layers(profile, "n"), profile.usable_measures()) == ([(1, 8), (2, 12)], ["n"])


@pytest.mark.parametrize(
    ("cell", "n"),
    [
        *(
            (cell, 50)
            for cell in ("R", "Rechazo", ">50", "50/8", '50/3"', "60/15 cm", "100/5", "12-30-50/5", "R (50/3)")
        ),
        *(("WOH", 0), ("12/30", 12), ("9/45 cm", 6), ("3+4+6", 10)),
    ],
)
def test_blow_counts(cell, n):
    assert read_blows(cell).n == n


def test_a_strength_named_cu_is_still_read():
    assert read("h;Cu (kg/cm2);Cc\n30;0,5;0,3").strata[0].su == approx(49.03, abs=0.01)
    assert read("h;Cu\n30;60").strata[0].su == 60
    assert read("h;N;Cu;Cc;Material\n30;16;20;0,3;arcilla").strata[0].su == 20


@pytest.mark.parametrize(
    ("words", "material"),
    [
        ("Arcillas altamente orgánicas", "peat"),
        ("highly organic clays", "peat"),
        ("Limo orgánico", "peat"),
        ("TURBAS", "peat"),
        ("arcilla con materia orgánica", "clay"),
        ("arena sin turba", "sand"),
        ("limos loéssicos colapsables", "collapsible"),
        ("limo no colapsable", "silt"),
        ("quick clay", "sensitive"),
        ("arcilla de baja plasticidad", "clay"),
        ("Arenas licuables", "liquefiable"),
        ("silty sands", "sand"),
        ("SP-SM", "sand"),
        ("relleno de arena", "sand"),
        ("Relleno", "fill"),
        ("arenisca", "rock"),
        ("SF", "special"),
    ],
)
def test_materials(words, material):
    assert read_material(words).name == material


def test_soils_that_need_a_closer_look():
    assert [each.material for each in read_profile(FILES / "collapsible-soil.csv").strata] == [
        "collapsible",
        "sensitive",
    ]
    lenses = read_profile(FILES / "sand-lenses.csv").strata[0]
    assert (lenses.material, lenses.sand_lenses) == ("clay", True)


@pytest.mark.parametrize("heading", ["Observaciones", "Estratigrafía", "xyz", ""])
def test_peat_counts_under_any_heading_and_beside_a_symbol(heading):
    profile = read(f"h;N;SUCS;{heading}\n6;16;ML;turba fibrosa\n24;45;GW;muy densa")
    assert [stratum.material for stratum in profile.strata] == ["peat", "gravel"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ((FILES / "two-logs.csv").read_text(encoding="utf-8"), ["Vs (línea 2)", "línea 2", "2"]),
        ("Sondeo;Prof;Vs\nS-1;10;400\nS-1;30;550\nS-2;10;150\n;30;190", ["S-2", "s2"]),
        ("Sondeo 1\nh;Vs\n10;400\n20;550\n\nSondeo 2\nh;Vs\n10;150\n20;190", ["Sondeo 2", "2"]),
        ("Sondeo 1;;Sondeo 2;\nProf;Vs;Prof;Vs\n5;400;10;150\n20;550;30;190\n30;600;;", ["Sondeo 2"]),
        ("Prof;Vs;Vs\n10;400;150\n30;550;190", ["#3"]),
        ("Prof;Vs;Vs 2\n10;400;150\n30;550;190", ["Vs 2"]),
        ("Prof;Vs MASW;Vs ReMi\n10;400;150\n30;550;190", ["ReMi"]),
    ],
)
def test_one_of_several_logs_must_be_chosen(text, names):
    with pytest.raises(hazardmap.InputError, match="--borehole"):
        read(text)
    for name in names:
        assert layers(read(text, borehole=name), "vs") == [(10, 150), (30, 190)]
    with pytest.raises(hazardmap.InputError, match="has no log"):
        read(text, borehole="S-9")


def test_a_log_on_each_sheet():
    book = openpyxl.Workbook()
    for title, speed in (("P1", 400), ("P2", 150)):
        sheet = book.create_sheet(title)
        sheet.append(["Espesor", "Vs"])
        sheet.append([30, speed])
    book.save("logs.xlsx")
    with pytest.raises(hazardmap.InputError, match=r"P1.*P2.*--borehole"):
        read_profile("logs.xlsx")
    assert hazardmap.lookup(**MENDOZA, profile="logs.xlsx", borehole="p2").vs30.value == 150


def test_columns_can_be_named():
    profile = read("uno;dos (ft/s)\n30;1000", columns="thickness=uno; vs=#2")
    assert layers(profile, "vs") == [(30, 304.8)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Espesor;Vs (furlongs/s)\n30;200", "furlongs/s.*no unit that we know"),
        ("Espesor (varas);Vs\n30;200", "varas.*no unit"),
        ("Espesor;Vs;N\nm;mph;-\n30;200;12", "mph.*no unit"),
        ("Espesor;Vs (kPa)\n30;200", "kPa.*no unit"),
        ("Espesor;Vs min;Vs max\n30;200;250", "more than one column"),
        ("Espesor;Vs;Material\n10;200;arcilla\n20;;roca", "no Vs at 10–30 m"),
        ("Espesor;Vp\n30;900", "no header"),
        ("Depths in feet\nDepth,N\n30,12", "title speaks of ft"),
        ("Desde;Hasta;N\n0;5;8\n7;30;12", "no gap"),
        ("h;Vs\n5;200\n0;300\n25;400", "log.csv:3.*no thickness"),
        ("Prof;N\n1;muchos", "muchos"),
        ("Prof;N1;N2;N3;N1;N2;N3\n1;2;3;5;6;7;8", "--borehole"),
        ("Prof;N\n1;8\n2;12\n1;20\n2;30", "log.csv:4"),
        ('"GROUP","PROJ"\n"HEADING","PROJ_ID"\n', "AGS"),
    ],
)
def test_a_doubtful_log_is_refused(text, cause):
    with pytest.raises(hazardmap.InputError, match=cause):
        read(text)


def test_what_is_left_out_is_said():
    profile = read("h;N;Nivel freático (m);qu\n10;8;2;50\nlente de turba;;;\n20;12;;")
    said = " ".join(warning.message.en for warning in profile.warnings)
    assert all(words in said for words in ("lente de turba", "--water-table", "qu"))
