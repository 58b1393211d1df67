"""A layer means what its file says: units, return periods, statistics and water."""

import math
import shutil
import zipfile
from pathlib import Path

import numpy as np
import pytest
import rasterio
import shapely
from pytest import approx

import hazardmap
from hazardmap.api import snapshot_of
from hazardmap.ingest.importers.labels import source_band, stated_return_period
from hazardmap.ingest.install import install_layer, list_layers, remove_layer
from hazardmap.layers.points import Points
from tests.support import COCHABAMBA, SAN_SALVADOR, warning_ids, write_geojson, write_raster, write_rows

INPUTS = Path(__file__).with_name("inputs")
SITE = {"lat": -31, "lon": -69}
TRACE = shapely.LineString([(-62, -35.7), (-62, -36.3)])


def table(name, headings, values, first_line=None, lat=-31, lon=-69):
    rows = [(lon + x, lat + y, *values) for x in (-0.1, 0.1) for y in (-0.1, 0.1)]
    return write_rows(name, [*([[first_line]] if first_line else []), ("lon", "lat", *headings), *rows])


def newest():
    return list_layers(snapshot_of(None))[0]


def assumptions(**site):
    return " ".join(w.message.en for w in hazardmap.lookup(**site).warnings if w.id == "layer-assumption")


def test_pga_in_metres_a_second_squared(install):
    assert "PGA = PGA (m/s2) [m/s2]" in install("pga", INPUTS / "pga-in-m-s2.csv").said
    assert (hazardmap.lookup(**SITE).pga.value, assumptions(**SITE)) == (0.1326, "")


@pytest.mark.parametrize(
    ("kind", "heading", "value", "expected"),
    [
        ("pga", "PGA [gal]", 196.133, 0.2),
        ("pga", "pga_cm/s²", 196.133, 0.2),
        ("pga", "PGA (%g)", 1.5, 0.015),
        ("pga", "Aceleración (m/s²)", 1.96133, 0.2),
        ("pga", "valor (m/s2)", 1.96133, 0.2),
        ("pga", "PGA (roca)", 0.2, 0.2),
        ("vs30", "Vs30 (ft/s)", 1000, 304.8),
        ("vs30", "VS30_km/s", 0.3, 300),
    ],
)
def test_a_headings_unit_is_converted(install, kind, heading, value, expected):
    install(kind, table("t.csv", [heading], [value]))
    assert getattr(hazardmap.lookup(**SITE), kind).value == expected


def test_a_rasters_own_unit_is_used(install):
    with rasterio.open(write_raster("g.tif", np.full((2, 2), 1.96133)), "r+") as raster:
        raster.units = ["m s-2"]
    install("pga", "g.tif")
    assert hazardmap.lookup(**SITE).pga.value == 0.2


def test_the_value_column_is_told_from_its_neighbours(install):
    install("vs30", table("t.csv", ["Cota (m)", "Vp (m/s)", "Vs30 std", "Vs30 medido"], [700, 900, 0.3, 250]))
    assert hazardmap.lookup(**SITE).vs30.value == 250


@pytest.mark.parametrize(
    ("heading", "cell", "options"),
    [
        ("tasa (cm/año)", 0.3, []),
        ("Slip rate (m/yr)", 0.003, []),
        ("tasa", "0,3 cm/año", []),
        ("slip_mm_yr", 3, []),
        ("tasa_cm", 0.3, []),
        ("tasa", 0.3, ["--unit", "cm/yr"]),
    ],
)
def test_slip_rates_are_in_mm_a_year(install, heading, cell, options):
    install("faults", write_geojson("f.geojson", (TRACE, {"slip_type": "Reverse", heading: cell})), *options)
    assert hazardmap.lookup(lat=-36, lon=-62.05).faults[0].slip_mm_yr == 3
    assert assumptions(lat=-36, lon=-62.05) == ""


def test_a_slip_rate_in_cm_makes_a_near_fault(install):
    install("faults", INPUTS / "slip-in-cm.geojson")
    answer = hazardmap.lookup(lat=13.7, lon=-89.2)
    assert (answer.faults[0].name, answer.faults[0].slip_mm_yr, answer.near_fault.value) == (
        "Falla de prueba",
        3,
        "yes",
    )


@pytest.mark.parametrize(
    ("name", "years"),
    [
        ("hazard_map-mean-475y_12.csv", 475),
        ("hazard_map-mean_2475.csv", None),  # the number of the calculation
        ("PGA_Tr2475.tif", 2475),
        ("pga 100 años.asc", 100),
        ("neuquen-pga-475.csv", 475),
        ("pga_10pct_50yr.tif", 475),
        ("pga_2in50.tif", 2475),
        ("pga_475_2475.csv", None),
        ("mapa_2025.tif", None),
    ],
)
def test_return_periods_in_names(name, years):
    assert (stated_return_period([name], "") or [None])[0] == years


@pytest.mark.parametrize(
    ("heading", "period", "years"),
    [("PGA 475", 0, 475), ("pga_2475 (g)", 0, 2475), ("SA(0.2) [m/s2]", 0.2, None), ("Sa(1.0s) Tr=975", 1, 975)],
)
def test_periods_in_headings(heading, period, years):
    assert (source_band(heading).period, source_band(heading).years) == (period, years)


def test_a_name_gives_a_codes_map_its_return_period(install):
    shutil.copy(INPUTS / "hazard_map-mean-475y_12.csv", "hazard_map-mean-2475y_12.csv")
    install("sn", "hazard_map-mean-2475y_12.csv")
    assert assumptions(**SAN_SALVADOR) == ""
    install("pga", table("hazard_map-mean-2475y_1.csv", ["PGA"], [0.5], **COCHABAMBA), "--code", "bo-nbds")
    values = hazardmap.lookup(**COCHABAMBA).codes[0].values
    assert (values["pga_2475"].value, values["s0"].basis) == (0.5, "interpolated")


def zipped(name, *files):
    with zipfile.ZipFile(name, "w") as archive:
        for file in files:
            archive.write(file, Path(file).name)
    return name


def written(name, content):
    Path(name).write_bytes(content)
    return name


DXF = b"  0\nSECTION\n  2\nENTITIES\n  0\nENDSEC\n  0\nEOF\n"
TIME = "# investigation_time=50.0"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (lambda: ["sn", INPUTS / "hazard_map-mean-475y_12.csv"], "name says 475"),
        (lambda: ["sn", zipped("out.zip", INPUTS / "hazard_map-mean-475y_12.csv")], "name says 475"),
        (lambda: ["sn", INPUTS / "hazard_map-mean-475y_12.csv", "--return-period", "2475"], "name says 475"),
        (lambda: ["pga", table("hazard_map-mean-475y_1.csv", ["PGA-0.02"], [0.3], TIME)], "columns say 2475"),
        (lambda: ["pga", INPUTS / "hazard_map-std_14.csv", "--code", "bo-nbds"], "standard deviation"),
        (lambda: ["pga", shutil.copy(INPUTS / "hazard_map-std_14.csv", "mapa.csv")], "standard deviation"),
        (lambda: ["pga", table("hazard_map-std-475y_1.csv", ["PGA"], [0.03])], "standard deviation"),
        (lambda: ["pga", table("t.csv", ["PGV"], [0.3])], "no PGA"),
        (lambda: ["pga", table("t.csv", ["PGA (furlong/s2)"], [0.3])], "no unit that we know"),
        (lambda: ["pga", table("t.csv", ["PGA (m/s2)"], [0.3]), "--unit", "g"], "different units"),
        (lambda: ["vs30", table("t.csv", ["Vp"], [900])], "--column"),
        (lambda: ["vs30", table("t.csv", ["Elevación"], [900])], "--column"),
        (lambda: ["vs30", table("t.csv", ["Vs30 MASW", "Vs30 ReMi"], [300, 400])], "--column"),
        (lambda: ["vs30", table("t.csv", ["Vs30"], [300]), "--uncertainty", "0.2"], "1.3 means 30 %"),
        (lambda: ["vs30", table("t.csv", ["Vs30"], [300]), "--nodata", "agua"], "600-603"),
        (lambda: ["faults", write_geojson("f.geojson", (TRACE, {"tasa (varas/siglo)": 1}))], "no unit that we know"),
        (lambda: ["pga", INPUTS / "contours.geojson"], "contour lines"),
        (lambda: ["zones", INPUTS / "contours.geojson"], "contours"),
        (lambda: ["pga", written("m.dxf", DXF)], "DXF"),
        (lambda: ["zones", written("m.dxf", DXF)], "DXF"),
        (lambda: ["faults", zipped("m.zip", written("m.dxf", DXF))], "DXF"),
        (lambda: ["vs30", zipped("m.zip", written("m.dxf", DXF))], "DXF"),
        (lambda: ["vs30", written("m.pdf", b"%PDF-1.7\n\x00\x01\xff")], "PDF"),
        (lambda: ["faults", written("m.geojson", b"\x89PNG\r\n\x1a\n\x00\x00")], "PNG"),
        (lambda: ["faults", written("m.json", b'{"type": "Topology"}')], "TOPOJSON"),
        (lambda: ["places", written("m.bin", bytes(range(256)))], "binary data"),
        (lambda: ["dem", written("m.bil", bytes(64))], "needs its m.hdr"),
        (lambda: ["pga", write_raster("m.tif", np.full((3, 2, 2), 9), dtype="uint8")], "picture"),
    ],
)
def test_what_says_otherwise_is_refused(home, cli, arguments, cause):
    result = cli("data", "add", *arguments())
    assert (result.status, cause in result.said, result.said.isprintable()) == (2, True, True), result.said
    assert not newest().installed


def test_a_zipped_bil(install):
    install("dem", INPUTS / "dem-bil.zip")
    # The heights rise 20 m over two cells of 30″ each way: a slope of 0.011 to the south, and more beside each step.
    vs30 = hazardmap.lookup(lat=9.9333, lon=-84.0833).vs30
    assert (vs30.source.en, 300 < vs30.value < 490) == ("dem-bil.zip", True)


@pytest.mark.parametrize(
    ("driver", "name"), [("EHdr", "g.bil"), ("ENVI", "g.bsq"), ("SAGA", "g.sdat"), ("RST", "g.rst")]
)
def test_raw_rasters_give_the_plain_grids_values(install, driver, name):
    write_raster(name, [[0.1, 0.3], [0.5, 0.7]], driver=driver)
    install("pga", zipped("z.zip", *Path().glob("g.*")))
    assert hazardmap.lookup(**SITE).pga.value == 0.4


def test_assumptions_show_only_in_the_answers_that_use_the_layer(install):
    install("pga", write_raster("g.tif", np.full((2, 2), 0.3), -67, -16.5), "--code", "bo-nbds")
    assert ("taken as 475 years" in assumptions(**COCHABAMBA), "to be in g" in assumptions(**COCHABAMBA)) == (
        True,
        True,
    )
    assert "layer-assumption" not in warning_ids(hazardmap.lookup("Tarija"))


def test_a_quantile_is_said_to_be_no_mean(install):
    install("pga", table("quantile_map-0.15-475y_3.csv", ["PGA"], [0.2]))
    assert "not its mean" in assumptions(**SITE)


def lake(*codes):
    cells = np.random.default_rng(0).uniform(200, 900, (20, 20)).round()
    cells[5:15, 5:15] = np.resize(codes, (10, 10))
    return write_raster("v.tif", cells, size=0.1)


def vs30_source():
    return hazardmap.lookup(**SITE).vs30.source.en


@pytest.mark.parametrize("codes", [[600], [601], [603], [600, 601, 602, 603]])
def test_water_codes_give_no_vs30(install, codes):
    assert "water" in install("vs30", lake(*codes)).err
    assert vs30_source() != "v.tif"
    assert hazardmap.lookup(lat=-30.15, lon=-69.15).vs30.source.en == "v.tif"


def test_ground_of_600_stays(install):
    assert "water" not in install("vs30", lake(600), "--no-water").err
    assert hazardmap.lookup(**SITE).vs30.value == 600
    ramp = np.tile(np.arange(590, 610).repeat(2), (40, 1))
    assert "water" not in install("vs30", write_raster("ramp.tif", ramp, size=0.05)).err
    assert "--nodata 600" in install("vs30", lake(600), "--nearest").said


@pytest.mark.parametrize(
    "words",
    [
        ["--nodata", "111,113"],
        ["--nodata", "111", "--nodata", "113"],
        ["--nodata", "-1", "111", "113"],
        ["--nodata=111-113"],
    ],
)
def test_nodata_takes_several_values(install, words):
    install("vs30", lake(111, 113), *words)
    assert vs30_source() != "v.tif"


@pytest.mark.parametrize(
    ("options", "candidates"),
    [([], ("SC", "SD", "SE")), (["--uncertainty", "1,5"], ("SC", "SD")), (["--measured"], ("SD",))],
)
def test_a_maps_uncertainty_sets_its_candidates(install, options, candidates):
    install("vs30", write_raster("v.tif", np.full((2, 2), 280)), *options)
    assert hazardmap.lookup(**SITE).codes[0].values["soil_class"].candidates == candidates


def stored(*bands):
    return snapshot_of(None).catalogue.sample([newest()], Points(-69, -31), bands)[0][0].tolist()


def test_a_general_map_keeps_its_other_periods(install):
    headings = ["PGA-0.1", "PGA-0.02", "SA(0.2)-0.1", "SA(1.0)-0.02", "PGV-0.1"]
    install("pga", table("t.csv", headings, [0.3, 0.5, 0.7, 0.4, 30], TIME))
    assert newest().details["bands"] == ["pga", "2475", "475 SA(0.2)", "2475 SA(1)"]
    assert stored(*newest().details["bands"]) == approx([0.3, 0.5, 0.7, 0.4])


def test_a_curve_is_kept_as_far_as_it_reaches(install):
    # The annual probability is 1e-4 / level², which ends at 1,600 years.
    levels = [0.05, 0.1, 0.4]
    first_line = "# investigation_time=1.0, imt='PGA'"
    install("pga", table("c.csv", [f"poe-{x}" for x in levels], [1e-4 / x**2 for x in levels], first_line))
    assert "2475" not in newest().details["bands"]
    assert stored("pga", "975") == approx([math.sqrt(1e-4 / -math.expm1(-1 / years)) for years in (475, 975)])


def test_layers_from_python(home):
    path = table("t.csv", ["Vs30 (ft/s)"], [1000])
    installed = install_layer(snapshot_of(None), "vs30", path, name="mine", nodata=[1, 2], measured=True)
    assert [(column["heading"], column["unit"]) for column in installed.columns][-1] == ("Vs30 (ft/s)", "ft/s")
    assert (newest().name, newest().details["uncertainty_factor"]) == ("mine", 1.2)
    with pytest.raises(hazardmap.InputError, match="no option"):
        install_layer(snapshot_of(None), "vs30", path, units="m/s")
    assert (remove_layer(snapshot_of(None), "mine").name, newest().installed) == ("mine", False)
