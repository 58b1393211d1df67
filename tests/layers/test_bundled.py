"""The bundle as a whole: its places, units, coverage and faults."""

import re
from collections import Counter

import numpy as np
import pytest
import shapely

import hazardmap
from hazardmap.api import snapshot_of
from hazardmap.layers.catalogue import BUNDLED
from hazardmap.layers.geometry import areas_of
from hazardmap.layers.places import name_key
from hazardmap.reading.vectors import read_vector
from scripts.bundle.sources import table
from tests.support import ROOT, code_table, plain_values, warning_ids


@pytest.fixture(scope="module")
def catalogue():
    return snapshot_of(None).catalogue


def test_every_place_gets_an_answer_in_its_country(catalogue):
    places = [place for place in catalogue.places() if place.lat is not None]
    frame = hazardmap.lookup_many(lat=[place.lat for place in places], lon=[place.lon for place in places])
    assert frame.country.tolist() == [place.country for place in places]
    assert (frame.zone.notna() | frame.s0.notna()).all()
    assert Counter(place.country for place in places if not place.is_unit) == {
        "AR": 1200,
        "BO": 183 + 149,
        "CR": 137,
        "SV": 102,
    }


def test_el_salvador_has_44_municipalities_made_of_its_262_districts(catalogue):
    units, rows = catalogue.bundled_units("SV"), code_table("sv-districts-2024.csv")
    assert {(name_key(unit.path[1]), unit.municipality) for unit in units.units} == {
        (name_key(row["district"]), row["municipality_2024"]) for row in rows
    }
    assert (len(units.units), len(units.municipalities), units.depth) == (262, 44, 2)
    assert shapely.coverage_is_valid([unit.geometry for unit in units.municipalities])
    assert sum(unit.geometry.area for unit in units.municipalities) == pytest.approx(units.level(0)[0].geometry.area)


def test_every_municipality_of_2024_is_found_by_name():
    for department, name in {
        (row["department"], row["municipality_2024"]) for row in code_table("sv-districts-2024.csv")
    }:
        site = hazardmap.lookup(name).site
        assert (site.municipality, name_key(site.admin[0]), len(site.admin)) == (name, name_key(department), 2)


def test_sonzacate_lies_in_its_own_district():
    for site in (hazardmap.lookup("Sonzacate").site, hazardmap.lookup(lat=13.7356, lon=-89.7145).site):
        assert (site.admin, site.municipality) == (("Sonsonate", "Sonzacate"), "Sonsonate Centro")


@pytest.mark.parametrize(
    ("lat", "lon", "country"),
    [
        pytest.param(9.8437, -84.8784, "CR", id="a clinic on Isla Cedros"),
        pytest.param(9.94, -84.905, "CR", id="Isla San Lucas"),
        pytest.param(9.775, -84.895, "CR", id="Isla Tortuga"),
        pytest.param(10.857, -85.93, "CR", id="Islas Murciélago"),
        pytest.param(5.53, -87.06, "CR", id="Isla del Coco"),
        pytest.param(10.017, -83.1, "CR", id="Moín's container terminal"),
        pytest.param(13.575, -89.842, "SV", id="Acajutla's piers"),
        pytest.param(13.185, -87.705, "SV", id="Meanguera del Golfo"),
        pytest.param(-42.737, -65.02, "AR", id="Puerto Madryn's ore pier"),
        pytest.param(-34.183, -58.25, "AR", id="Isla Martín García"),
        pytest.param(-54.657, -64.14, "AR", id="Isla Observatorio"),
        pytest.param(-16.02, -69.17, "BO", id="Isla del Sol"),
    ],
)
def test_shores_islands_and_ports_are_covered(lat, lon, country):
    answer = hazardmap.lookup(lat=lat, lon=lon)
    assert (answer.site.country, answer.vs30.basis) == (country, "screening")


@pytest.mark.parametrize(
    ("lat", "lon"),
    [
        pytest.param(9.75, -84.75, id="the mouth of the Gulf of Nicoya"),
        pytest.param(13.43, -89.32, id="6 km off La Libertad"),
        pytest.param(-38.05, -57.45, id="6 km off Mar del Plata"),
        pytest.param(-35.0, -57.0, id="the Río de la Plata"),
        pytest.param(-34.47, -57.84, id="Colonia, Uruguay"),
        pytest.param(-54.935, -67.61, id="Puerto Williams, Chile"),
        pytest.param(13.29, -87.65, id="Amapala, Honduras"),
        pytest.param(11.125, -84.78, id="San Carlos, Nicaragua"),
        pytest.param(-25.29, -57.6, id="Asunción, Paraguay"),
    ],
)
def test_the_open_sea_and_the_neighbours_are_not_covered(lat, lon):
    with pytest.raises(hazardmap.OutsideCoverageError):
        hazardmap.lookup(lat=lat, lon=lon)


@pytest.mark.parametrize("country", ["CR", "SV"])
def test_all_the_land_of_finer_outlines_is_covered(reference, catalogue, country):
    covered = next(area["geometry"] for area in catalogue.coverage()[0] if area["country"] == country)
    outlines = read_vector(reference / f"wof-{country.lower()}.gpkg", layer="country").geometries
    missed = shapely.difference(shapely.union_all([areas_of(shape) for shape in outlines]), covered)
    assert missed.area * 111**2 < 0.5  # km²


def test_every_listed_island_is_covered():
    islands = table("islands.csv")
    lat, lon = np.array([(row["lat"], row["lon"]) for row in islands], dtype=float).T
    assert hazardmap.lookup_many(lat=lat, lon=lon).country.tolist() == [row["country"] for row in islands]


@pytest.mark.parametrize(
    ("location", "flag"),
    [
        ("San Vicente, SV", "yes"),
        ("La Libertad, SV", "no"),
        ("Metapán", "no"),  # above a fault that slips under 1 mm a year
        ("Ahuachapán", "possible"),  # traces of unknown rate
        ("13.2 -88.2", "possible"),  # 16 km from Intipucá, whose fault has no trace
        ("13.46 -88.1", "yes"),  # 7 km from San Miguel's fault
        ("13.635 -88.1", "possible"),  # 12 km from it, and its M 6.9 is within a sigma of 7
    ],
)
def test_near_fault_in_el_salvador(location, flag):
    assert hazardmap.lookup(location).near_fault.value == flag


def test_elsewhere_the_flag_is_screening():
    answer = hazardmap.lookup("Mendoza")
    assert (answer.near_fault.value, answer.near_fault.basis, answer.faults[0].name) == (
        "yes",
        "screening",
        "Falla Cerro La Cal",
    )


def test_a_dipping_fault_is_projected_to_its_own_side(catalogue):
    fault = next(fault for fault in catalogue.faults().mapped if fault.name == "El Triunfo")
    width_km = 111 * (fault.trace.centroid.y - fault.projection.centroid.y) * 2
    assert width_km == pytest.approx(10 / np.tan(np.radians(70)), rel=0.1)


def test_a_lake_takes_the_nearest_unit_with_a_warning():
    answer = hazardmap.lookup(lat=13.67, lon=-89.05)
    assert (plain_values(answer)["zone"], "nearest-unit" in warning_ids(answer)) == ("1", True)


@pytest.mark.parametrize("country", ["AR", "BO", "CR", "SV"])
def test_units_fit_together(catalogue, country):
    shapes = [unit.geometry for unit in catalogue.bundled_units(country).units]
    assert shapely.is_valid(shapes).all()
    assert shapely.coverage_is_valid(shapes)


def test_the_bundle_is_small_whole_and_credited(catalogue, cli):
    assert sum(file.stat().st_size for file in BUNDLED.iterdir()) <= 15_000_000
    assert all(layer.source and layer.licence and layer.date and layer.accuracy for layer in catalogue.layers)
    assert cli("data", "check").status == 0


def test_the_licences_page_names_every_table():
    named = set(re.findall(r"`([\w-]+\.csv)`", (ROOT / "data" / "LICENCES.md").read_text(encoding="utf-8")))
    assert {file.name for file in (ROOT / "data").glob("*.csv")} <= named
