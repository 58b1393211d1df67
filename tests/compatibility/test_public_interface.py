"""Calls that programs may already make. Add to these; never edit one to fit a change."""

from pathlib import Path

import pytest

import hazardmap
from hazardmap.web import create_app

ERRORS = "AmbiguousPlaceError InputError LimitError MissingDataError OutsideCoverageError"
NAMES = (
    f"{ERRORS} HazardMapError Answer Atlas Basis Spectrum Value lookup lookup_many spectrum write_map write_report "
    "write_spectrum"
)
SITE = "crs code zone vs30 soil na nv s0 co to sn fn sn-includes-site"
DESIGN = (
    "category importance r system height period weight periods damping tau slope-height slope-down slope-up "
    "crest-distance mu overstrength fed"
)
FLAGS = {
    "lookup": f"json lang profile water-table {SITE}",
    "spectrum": f"output format json ordinate units csv-style profile water-table {SITE} {DESIGN}",
    "report": f"output project profile water-table {SITE} {DESIGN}",
    "codes": "json",
    "batch": "output crs code vs30 soil sn-includes-site layer lat-column lon-column location-column vs30-column "
    "soil-column csv-style",
    "map": "output level code period soil vs30 category r mu system sn-includes-site theme paper title by csv-style "
    "atlas sites crs layer",
    "serve": "host port threads prefix cors street-tiles",
    "data add": "name replace unit crs code layer column band return-period nodata nearest setting accuracy microzones "
    "skip-unmatched level country name-column slip-column dip-column dip-direction-column magnitude-column zone soil "
    "source licence",
    "data fetch": "url yes",
    "data list": "json",
    "data template": "output",
    "data remove": "help",
    "data check": "help",
}
PARAMETERS = {
    "lookup": f"q lat lon lang {SITE}",
    "spectrum": f"q lat lon format ordinate units csv-style {SITE} {DESIGN}",
    "report": f"q lat lon format project {SITE} {DESIGN}",
    "batch": "format crs code vs30 soil layer fields csv-style",
    "map": "area format level code period soil vs30 category r mu system theme paper title by csv-style",
    "places": "q bbox limit units",
    "layers/{name}.geojson": "name bbox level tolerance",
    "tiles/{name}/{z}/{x}/{y}.png": "name z x y",
    **dict.fromkeys(["codes", "layers", "health", "openapi.json"], "lang"),
}
COLUMNS = (
    "lat lon country admin1 admin2 admin3 code zone zone_candidates zone_basis s0 s0_uncertainty s0_basis pga_2475 "
    "pga_2475_uncertainty pga_2475_basis vs30 vs30_basis soil_class soil_candidates soil_basis alt_code "
    "alt_soil_class as ca cv fa fv aef a sds sd1 values_basis pga microzone near_fault near_fault_basis fault_name "
    "fault_km sources warnings error"
)


def test_names():
    assert set(NAMES.split()) <= set(hazardmap.__all__)
    assert all(getattr(hazardmap, name) for name in hazardmap.__all__)
    assert all(issubclass(getattr(hazardmap, name), hazardmap.HazardMapError) for name in ERRORS.split())
    assert {"code", "user", "interpolated", "secondary", "screening", "unverified", "unavailable"} <= set(
        hazardmap.Basis
    )


def test_lookups(home):
    atlas = hazardmap.Atlas(home=home)
    answer = atlas.lookup(lat=-32.89, lon=-68.84, vs30=300)
    assert answer.to_dict(lang="es") == hazardmap.lookup(location="-32.89 -68.84", vs30=300).to_dict("es")
    site, code, fault, warning, layer = (
        answer.site,
        answer.codes[0],
        answer.faults[0],
        answer.warnings[0],
        answer.layers[0],
    )
    assert (site.lat, site.lon, site.country, site.admin[0], site.place) == (-32.89, -68.84, "AR", "Mendoza", None)
    assert (code.id, code.status, answer.vs30.value, answer.near_fault.value, warning.id) == (
        "ar-cirsoc103",
        "in force",
        300,
        "yes",
        "near-fault",
    )
    assert (answer.pga, answer.microzone, answer.profile) == (None, None, None)
    assert all(
        (
            code.title,
            fault.name,
            fault.distance_km,
            fault.slip_mm_yr,
            fault.magnitude,
            fault.source,
            str(warning.message),
            layer.name,
        )
    )
    ca = code.values["ca"]
    assert (ca.value, ca.unit, ca.basis, ca.clause, ca.candidates, ca.uncertainty, ca.note, ca.details) == (
        0.4,
        "g",
        "user",
        "Tabla 3.1",
        (),
        None,
        None,
        {},
    )
    assert "CIRSOC" in str(ca.source)
    assert set(COLUMNS.split()) <= set(
        atlas.lookup_many(lat=[-32.89], lon=[-68.84], vs30=300, soil=["SD"], code="ar-cirsoc103")
    )
    with pytest.raises(TypeError):
        hazardmap.lookup(-32.89, -68.84)


def test_spectra_and_files(home):
    atlas = hazardmap.Atlas()
    spectrum = atlas.spectrum("Mendoza", soil="SD", category="B", r=4, periods=[0.5])
    assert [
        array.tolist()
        for array in (spectrum.periods, spectrum.elastic, spectrum.design, spectrum.curves[0].ordinates["design"])
    ] == [[0.5], [1], [0.25], [0.25]]
    assert (spectrum.curves[0].zone, spectrum.curves[0].soil_class, spectrum.governing[0]["from_s"]) == ("4", "SD", 0.5)
    assert {"site", "codes", "periods", "elastic", "design", "displacement", "ordinates", "curves", "governing"} <= set(
        spectrum.to_dict()
    )
    hazardmap.write_spectrum(
        spectrum, "a.txt", format="etabs", ordinate="elastic", units="g", csv_style=None, lang="en"
    )
    assert (
        hazardmap.write_report(lat=-32.89, lon=-68.84, output="a.html", project="P", lang="es", atlas=atlas, soil="SD")
        == []
    )
    assert (
        hazardmap.write_map(
            area="Sacaba", output="a.csv", atlas=atlas, progress=None, theme="pga", level=3, per_unit=False, lang="en"
        )
        == []
    )
    assert ("0.5000 1.000000" in Path("a.txt").read_text(), Path("a.html").exists(), Path("a.csv").exists()) == (
        True,
        True,
        True,
    )


@pytest.mark.parametrize("command", FLAGS)
def test_flags(cli, command):
    assert {f"--{flag}" for flag in FLAGS[command].split()} <= set(cli(*command.split(), "--help").out.split())


@pytest.mark.parametrize("route", PARAMETERS)
def test_routes(route):
    paths = (
        create_app(hazardmap.Atlas(), cors=(), street_tiles=None)
        .test_client()
        .get("/api/v1/openapi.json")
        .json["paths"]
    )
    parameters = paths[f"/api/v1/{route}"]["post" if route == "batch" else "get"]["parameters"]
    assert set(PARAMETERS[route].replace("-", "_").split()) <= {parameter["name"] for parameter in parameters}
