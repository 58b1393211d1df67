import math
import zipfile
from pathlib import Path

import numpy as np
import pytest
import rasterio
import rasterio.shutil
from pyproj import Transformer
from pytest import approx
from scipy.io import netcdf_file

import hazardmap
from tests.support import (
    COCHABAMBA,
    PERIODS,
    SAN_SALVADOR,
    SN,
    plain_values,
    read_rows,
    vs30_at,
    warning_ids,
    write_fn_table,
    write_raster,
    write_rows,
    write_sn_grid,
)

GRID = np.array([[0.1, 0.3], [0.5, 0.7]])
NODES = [(-69.5, -30.5, 0.1), (-68.5, -30.5, 0.3), (-69.5, -31.5, 0.5), (-68.5, -31.5, 0.7)]


def pga_at(lat, lon):
    return hazardmap.lookup(lat=lat, lon=lon).pga.value


def text_file(name, text, encoding="utf-8"):
    Path(name).write_text(text, encoding=encoding)
    return name


def point_registered():
    with rasterio.open(write_raster("g.tif", GRID), "r+") as raster:
        raster.update_tags(AREA_OR_POINT="Point")
    return "g.tif"


def netcdf():
    rasterio.shutil.copy(write_raster("g.tif", GRID), "g.nc", driver="netCDF")
    return "g.nc"


def gmt_grid():
    with netcdf_file("g.grd", "w") as grid:
        for name, values in (("x", [-69.5, -68.5]), ("y", [-31.5, -30.5])):
            grid.createDimension(name, 2)
            axis = grid.createVariable(name, "d", (name,))
            axis[:], axis.actual_range = values, np.array(values)
        grid.createVariable("z", "f", ("y", "x"))[:] = GRID[::-1]
        grid.Conventions = "COARDS"
    return "g.grd"


def old_gmt_grid():
    with netcdf_file("g.grd", "w") as grid:
        grid.createDimension("side", 2)
        grid.createDimension("xysize", 4)
        for name, values in {"x_range": [-69.5, -68.5], "y_range": [-31.5, -30.5], "spacing": [1, 1]}.items():
            grid.createVariable(name, "d", ("side",))[:] = values
        grid.createVariable("dimension", "i", ("side",))[:] = [2, 2]
        grid.createVariable("z", "f", ("xysize",))[:] = GRID.ravel()
    return "g.grd"


def zipped():
    with zipfile.ZipFile("g.zip", "w") as archive:
        archive.write(write_raster("g.tif", GRID), "folder/g.tif")
        archive.writestr("readme.txt", "terms")
    return "g.zip"


FORMS = {
    "plain": lambda: write_raster("g.tif", GRID),
    "south-up": lambda: write_raster("g.tif", GRID[::-1], transform=rasterio.Affine(1, 0, -70, 0, 1, -32)),
    "0-360": lambda: write_raster("g.tif", GRID, west=290),
    "no-crs": lambda: write_raster("g.tif", GRID, crs=None),
    "point-registered": point_registered,
    "netcdf": netcdf,
    "gmt": gmt_grid,
    "old-gmt": old_gmt_grid,
    "zip": zipped,
    "esri": lambda: text_file(
        "g.asc", "ncols 2\nnrows 2\nxllcorner -70\nyllcorner -32\ncellsize 1\nNODATA_value -9999\n0.1 0.3\n0.5 0.7\n"
    ),
    "esri-centres-commas": lambda: text_file(
        "g.txt",
        "NCOLS 2\r\nNROWS 2\r\nXLLCENTER -69,5\r\nYLLCENTER -31,5\r\nCELLSIZE 1\r\n0,1 0,3\r\n0,5 0,7\r\n",
        "utf-16",
    ),
    "xyz": lambda: text_file("g.xyz", "".join(f"  {x}\t {y}  {z}\n" for x, y, z in NODES)),
    "xyz-0-360": lambda: write_rows("g.csv", [(x + 360, y, z) for x, y, z in NODES]),
    "xyz-spanish": lambda: text_file(
        "g.csv",
        "Amenaza sísmica\nLatitud;Longitud;PGA (g)\n"
        + "".join(f"{y};{x};{z}\n".replace(".", ",") for x, y, z in NODES),
        "utf-16",
    ),
    "openquake-map": lambda: text_file(
        "g.csv",
        "#,,,\"kind='mean', investigation_time=50.0\"\nlon,lat,PGA-0.02,PGA-0.1,SA(0.2)-0.1\n"
        + "".join(f"{x},{y},{2 * z},{z},{3 * z}\n" for x, y, z in NODES),
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_plain_grids_values(install, form):
    assert "Range: 0.1 to 0.7 g" in install("pga", FORMS[form]()).out
    assert (pga_at(-31, -69), pga_at(-30.75, -68.6), pga_at(-33, -68.8)) == (0.4, 0.38, None)


def test_a_projected_grid(install):
    east, north = Transformer.from_crs(4326, 5344, always_xy=True).transform(-69, -31)
    install("pga", write_raster("g.tif", GRID, east - 50_000, north + 50_000, 50_000, crs="EPSG:5344"))
    assert (pga_at(-31, -69), pga_at(-33, -68.8)) == (0.4, None)


def test_a_class_raster_takes_the_nearest_cell(install):
    install("pga", write_raster("g.tif", GRID), "--nearest")
    install("zones", write_raster("z.tif", [[0, 1], [2, 3]], dtype="int16"))
    assert (pga_at(-30.9, -68.9), plain_values(hazardmap.lookup(lat=-30.9, lon=-68.9))["zone"]) == (0.3, "1")


@pytest.mark.parametrize(("filler", "tag"), [(-9999, -9999), (-9999, None), (np.nan, None), (0, None)])
def test_only_valid_neighbours_count(install, filler, tag):
    install("pga", write_raster("g.tif", [[0.1, 0.3], [0.5, filler]], nodata=tag))
    assert (pga_at(-31, -69), pga_at(-31.5, -68.5)) == (0.3, None)


def test_scaled_integers(install):
    with rasterio.open(write_raster("g.tif", np.full((2, 2), 350), dtype="int16"), "r+") as raster:
        raster.scales = [0.001]
    install("pga", "g.tif")
    assert pga_at(-31, -69) == 0.35


@pytest.mark.parametrize(("unit", "factor"), [("%g", 100), ("gal", 980.665), ("m/s2", 9.80665)])
def test_other_units_are_refused_by_name_then_converted(install, cli, unit, factor):
    refused = cli("data", "add", "pga", write_raster("g.tif", GRID * factor))
    assert (refused.status, f"Likely: --unit {unit}" in refused.err) == (2, True)
    install("pga", "g.tif", "--unit", unit)
    assert pga_at(-31, -69) == 0.4


def test_a_newer_layer_wins_where_it_has_data(install, cli):
    install("vs30", write_raster("wide.tif", np.full((4, 4), 500), -71, -29))
    install("vs30", write_raster("local.tif", [[200, np.nan]], -69, -30))
    assert [
        (value.value, value.source.en)
        for lon in (-68.6, -67.4)
        for value in [hazardmap.lookup(lat=-30.5, lon=lon).vs30]
    ] == [(200, "local.tif"), (500, "wide.tif")]
    assert cli("data", "remove", "local").status == 0
    assert vs30_at(-30.5, -68.6) == 500


def test_a_mapped_vs30_gives_a_screening_class_with_its_neighbour(install):
    install("vs30", write_raster("v.tif", np.full((2, 2), 375)))
    answer = hazardmap.lookup(lat=-31, lon=-69)
    soil, cv = (answer.codes[0].values[key] for key in ("soil_class", "cv"))
    assert (soil.value, soil.candidates, soil.basis) == ("SC", ("SC", "SD"), "screening")
    assert (cv.value, cv.basis) == (approx(0.59 * 1.2), "screening")
    assert hazardmap.lookup(lat=-31, lon=-69, vs30=375).codes[0].values["soil_class"].candidates == ("SC",)


def test_a_general_map_replaces_a_codes_value_only_on_request(install):
    grid = write_raster("g.tif", np.full((2, 2), 0.3), -67, -16.5)
    install("pga", grid)
    assert (hazardmap.lookup("Cochabamba").pga.value, plain_values(hazardmap.lookup("Cochabamba"))["s0"]) == (
        0.3,
        0.224,
    )
    assert "does not state its return period" in install("pga", grid, "--code", "bo-nbds").said
    s0 = hazardmap.lookup("Cochabamba").codes[0].values["s0"]
    assert (s0.value, s0.basis, s0.uncertainty) == (0.3, "user", None)
    assert plain_values(hazardmap.lookup(**COCHABAMBA, s0=0.1))["s0"] == 0.1
    assert hazardmap.lookup("Sucre").codes[0].values["s0"].basis == "code"


def scattered(name, header, values, first_line="", centre=(-89.2, 13.7), count=300):
    points = np.random.default_rng(1).uniform(-0.25, 0.25, (count, 2)) + centre
    rows = "".join(",".join(map(str, [x, y, *values(x, y)])) + "\n" for x, y in points.tolist())
    return text_file(name, f"{first_line}lon,lat,{','.join(header)}\n{rows}")


def test_scattered_points_are_not_bridged_or_extended(install):
    def plane(x, y):
        return [400 + 100 * (x + 89) + 200 * (y - 13.7)]

    first, second = (
        Path(scattered(name, ["vs30"], plane, centre=(lon, 13.7))).read_text()
        for name, lon in (("a.csv", -89.3), ("b.csv", -88.4))
    )
    install("vs30", text_file("both.csv", first + second.split("\n", 1)[1]))
    assert (vs30_at(13.7, -89.3), vs30_at(13.75, -88.4)) == (370, 470)
    assert (vs30_at(13.7, -88.85), vs30_at(13.96, -89.3)) == (None, None)


def test_a_grid_of_points_stops_at_its_last_node_and_its_holes(install):
    install(
        "vs30",
        write_rows(
            "v.csv", [(-69 + x / 10, -31 + y / 10, 300) for x in range(8) for y in range(8) if (x, y) != (4, 4)]
        ),
    )
    assert [vs30_at(*point) for point in ((-31, -69), (-30.6, -68.7), (-31.02, -68.9), (-30.6, -68.65))] == [
        300,
        300,
        None,
        None,
    ]


def test_hazard_curves_are_read_log_log(install):
    # The annual probability is 1e-4 / level², so the 475-year level follows in closed form.
    levels = [0.05, 0.1, 0.4, 0.8]
    install(
        "pga",
        scattered(
            "c.csv",
            [f"poe-{level}" for level in levels],
            lambda x, y: [1e-4 / level**2 for level in levels],
            '# mean, investigation_time=1.0, imt="PGA"\n',
        ),
    )
    assert pga_at(13.7, -89.2) == approx(math.sqrt(1e-4 / -math.expm1(-1 / 475)), abs=1e-4)


def uniform_hazard_spectra(probability=0.02, periods=PERIODS):
    header = [f"{probability:.6f}~" + (f"SA({period})" if period else "PGA") for period in reversed(periods)]
    return scattered("uhs.csv", header, lambda x, y: SN[: len(periods)][::-1], "#,investigation_time=50.0\n")


@pytest.mark.parametrize(
    "make", [lambda: write_sn_grid("sn.tif"), uniform_hazard_spectra], ids=["14 bands", "openquake"]
)
def test_sn_and_fn_give_a_bare_coordinate_its_spectrum(install, make):
    install("sn", make())
    install("fn", write_fn_table("fn.csv"))
    sn = hazardmap.lookup(**SAN_SALVADOR).codes[1].values["sn"]
    assert (sn.value, sn.basis) == (approx(SN), "user")
    # Class D is the table's k = 3: Fn runs from 1.6 at 0.1 g to 1.3 at 2.1 g.
    expected = [2 / 3 * rock * (1.6 - 0.15 * (rock - 0.1)) for rock in SN]
    assert hazardmap.spectrum(**SAN_SALVADOR, code="sv-marn", soil="D", periods=PERIODS).elastic == approx(
        expected, abs=1e-6
    )
    bare = hazardmap.spectrum(**SAN_SALVADOR, code="sv-marn")
    assert [curve.soil_class for curve in bare.curves] == ["BC", "C", "CD", "D", "DE", "E"]
    assert {"soil-unknown", "soil-left-out"} <= warning_ids(bare)
    with pytest.raises(hazardmap.MissingDataError, match="no class B"):
        hazardmap.spectrum(**SAN_SALVADOR, code="sv-marn", vs30=1000)


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (
            lambda: ["sn", uniform_hazard_spectra(probability=0.1)],
            2,
            "return period is 475 years, but sv-marn needs 2475",
        ),
        (lambda: ["sn", uniform_hazard_spectra(periods=PERIODS[:-2])], 2, "lacks the periods 3.5, 4 s"),
        (lambda: ["sn", write_raster("g.tif", [GRID] * 3, -90, 14.5)], 2, "3 values a point"),
        (
            lambda: ["pga", write_raster("g.tif", GRID, -67, -17), "--code", "bo-nbds", "--return-period", "100"],
            2,
            "needs 475, 2475",
        ),
        (lambda: ["pga", write_raster("g.tif", GRID), "--code", "bo-nbds"], 3, "outside the coverage (Bolivia)"),
        (lambda: ["pga", write_raster("g.tif", [GRID] * 2)], 2, "--band"),
        (lambda: ["pga", write_raster("g.tif", GRID, 10, 45)], 3, "outside the coverage"),
        (lambda: ["pga", write_raster("g.tif", GRID, 2_500_000, 6_400_000, 1000, crs=None)], 2, "--crs"),
        (
            lambda: ["pga", scattered("m.csv", ["SA(0.2)-0.1"], lambda x, y: [0.5], "#,investigation_time=50.0\n")],
            2,
            "no PGA",
        ),
        (lambda: ["pga", scattered("m.csv", ["PGA-0.1"], lambda x, y: [0.5])], 2, "investigation_time"),
        (lambda: ["pga", write_rows("g.csv", [*NODES, (-69.5, -30.5, 0.2)])], 2, "twice"),
        (lambda: ["pga", write_rows("g.csv", [*NODES, (-69, -30.5, "O.2")])], 2, "line 5"),
        (lambda: ["vs30", write_raster("g.tif", GRID)], 2, "km/s"),
        (lambda: ["vs30", write_raster("g.tif", GRID), "--unit", "gal"], 2, "Valid: m/s"),
        (lambda: ["vs30", text_file("g.tif", "II*\0 not really")], 2, "cannot be read"),
        (lambda: ["vs30", "nowhere.tif"], 2, "no file"),
        (lambda: ["vs30", write_raster("g.tif", GRID), "--level", "2"], 2, "does not apply"),
        (lambda: ["dem", write_raster("g.tif", GRID)], 2, "30″ or finer"),
        (lambda: ["relief", "g.tif"], 2, "Valid: pga"),
    ],
)
def test_what_does_not_fit_is_refused(home, cli, arguments, status, cause):
    result = cli("data", "add", *arguments())
    assert (result.status, cause in result.err) == (status, True), result.err
    assert not any(layer["installed"] for layer in cli("data", "list", "--json").json["layers"])


@pytest.mark.parametrize(
    ("setting", "slope", "vs30"),
    [
        ("active", 0.018, 360),
        ("active", math.sqrt(0.05 * 0.1), math.sqrt(490 * 620)),
        ("active", 1e-5, 180),
        ("active", 0.26, 900),
        ("craton", 0.013, 490),
    ],
)
@pytest.mark.parametrize("seconds", [30, 10])
def test_vs30_from_a_uniform_slope(install, setting, slope, vs30, seconds):
    size = seconds / 3600
    heights = slope * 111_200 * size * np.arange(round(0.15 / size))[:, None] * np.ones(round(0.15 / size))
    install("dem", write_raster("dem.tif", heights + 10, -69, -31, size), "--setting", setting)
    value = hazardmap.lookup(lat=-31.07, lon=-68.93).vs30
    assert (value.value, value.basis) == (approx(vs30, rel=0.002), "screening")


def test_a_fine_projected_dem_is_averaged_before_slopes_are_taken(install):
    east, north = Transformer.from_crs(4326, 5344, always_xy=True).transform(-69, -31)
    rough = 0.018 * 30 * np.arange(400) + 500 + 3 * (np.indices((400, 400)).sum(axis=0) % 2)
    install("dem", write_raster("dem.tif", rough, east, north, 30, crs="EPSG:5344"))
    assert vs30_at(-31.05, -68.94) == approx(360, rel=0.01)


def test_the_reference_grids_install_and_answer(install, cli, reference):
    model = read_rows(reference / "sv-vs30-site-model.csv")
    lon, lat, vs30 = (np.array([float(row[key]) for row in model]) for key in ("lon", "lat", "vs30"))
    install("dem", reference / "central-america-dem.tif")
    frame = hazardmap.lookup_many(lat=lat, lon=lon)
    by_slope, on_our_land = frame.vs30.to_numpy(), frame.error.isna() & (vs30 != 600)  # the model holds 600 over water
    assert np.isfinite(by_slope[on_our_land]).mean() > 0.99
    assert np.corrcoef(by_slope[np.isfinite(by_slope)], vs30[np.isfinite(by_slope)])[0, 1] >= 0.8

    install("vs30", reference / "sv-vs30-site-model.csv")
    frame = hazardmap.lookup_many(lat=lat, lon=lon)
    assert frame.vs30[frame.error.isna()].to_numpy() == approx(vs30[frame.error.isna()], abs=0.051)

    install("pga", reference / "neuquen-pga-475.csv")
    x, y, pga = next(
        row
        for row in np.loadtxt(reference / "neuquen-pga-475.csv", delimiter=",")
        if (row[0], row[1]) == (-68.9, -38.9)
    )
    assert pga_at(y, x) == approx(pga, abs=5.1e-5)

    curves = cli("data", "add", "pga", reference / "openquake-hazard-curve.csv")
    assert (curves.status, "was read, but its data lie outside" in curves.err) == (3, True)
