from collections import Counter

import numpy as np
import pytest
import rasterio
import shapely
from scipy import ndimage

import hazardmap
from hazardmap.api import snapshot_of
from hazardmap.layers.catalogue import BUNDLED
from scripts import measure_agreement
from scripts.bundle import bolivia, zoning
from scripts.bundle.sources import BuildError, table
from tests.support import code_table, plain_values, warning_ids


@pytest.fixture(scope="module")
def catalogue():
    return snapshot_of(None).catalogue


@pytest.mark.parametrize(
    ("place", "zone"),
    [
        ("Mendoza", "4"),
        ("Salta", "3"),
        ("Tucumán", "2"),
        ("Córdoba", "1"),
        ("Buenos Aires", "0"),
        ("San José, CR", "III"),
        ("Nicoya", "IV"),
        ("Upala", "II"),
        ("Parrita", "IV"),
        ("San Salvador", "1"),
        ("La Palma, SV", "2"),
    ],
)
def test_zones_of_cities(place, zone):
    value = hazardmap.lookup(place).codes[0].values["zone"]
    assert (value.value, value.candidates) == (zone, (zone,))


@pytest.mark.parametrize(
    ("place", "governing", "candidates", "warning"),
    [
        ("San Rafael, Mendoza", "3", ("2", "3"), "split-unit"),
        ("San Vito", "IV", ("III", "IV"), "split-unit"),
        ("Chalatenango", "1", ("1", "2"), "near-zone-boundary"),
    ],
)
def test_the_most_severe_candidate_governs(place, governing, candidates, warning):
    answer = hazardmap.lookup(place)
    assert (answer.codes[0].values["zone"].value, answer.codes[0].values["zone"].candidates) == (governing, candidates)
    assert warning in warning_ids(answer)


def test_every_place_gets_an_answer_in_its_country(catalogue):
    places = [place for place in catalogue.places() if place.lat is not None]
    frame = hazardmap.lookup_many(lat=[place.lat for place in places], lon=[place.lon for place in places])
    assert frame.country.tolist() == [place.country for place in places]
    assert (frame.zone.notna() | frame.s0.notna()).all()
    assert Counter(place.country for place in places if not place.is_unit) == {
        "AR": 1200,
        "BO": 183,
        "CR": 137,
        "SV": 102,
    }


def test_every_listed_bolivian_town_gives_its_table_values(catalogue):
    found = [plain_values(hazardmap.lookup(place.label)) for place in catalogue.places() if place.listed]
    printed = [
        (float(row["pga_475_pct_g"]), float(row["pga_2475_pct_g"])) for row in code_table("bo-localities-pga.csv")
    ]
    assert sorted((round(100 * values["s0"], 2), round(100 * values["pga_2475"], 2)) for values in found) == sorted(
        printed
    )


def test_a_name_gets_the_table_and_a_coordinate_the_surface():
    named, placed = (hazardmap.lookup(text).codes[0].values["s0"] for text in ("Cochabamba", "-17.39 -66.16"))
    assert (named.value, named.basis) == (0.224, "code")
    assert placed.basis == "interpolated"
    assert abs(placed.value - 0.224) < placed.uncertainty < 0.01
    assert placed.details["nearest_town"]["name"] == "Cochabamba"


def test_a_listed_town_of_unknown_position_gets_no_invented_one():
    answer = hazardmap.lookup("El Alto, BO")
    assert (answer.site.lat, answer.near_fault.value, answer.faults, plain_values(answer)["s0"]) == (
        None,
        None,
        (),
        0.1418,
    )


def test_west_of_the_last_contour_s0_is_a_lower_bound():
    answer = hazardmap.lookup(lat=-20.5, lon=-68.4)
    assert plain_values(answer)["s0"] == 0.32
    assert "above-map-range" in warning_ids(answer)


def test_bolivias_surface_has_one_inland_high():
    with rasterio.open(BUNDLED / "bo-pga.tif") as raster:
        cells = raster.read(1)
        peaks = (cells == ndimage.maximum_filter(np.nan_to_num(cells, nan=1), 9)) & (cells > 0.04) & (cells < 0.319)
        spots = np.array([raster.xy(*cell) for cell in np.argwhere(peaks)])
    assert len(spots) > 0
    assert ((spots > (-66, -19)) & (spots < (-63.2, -17))).all()


def test_bolivias_surface_at_points_left_out_of_the_fit(catalogue, monkeypatch):
    """The build reads positions from GeoNames; the bundled gazetteer has the same ones."""
    listed = {
        (place.listed["bo-nbds"]["s0"], place.listed["bo-nbds"]["pga_2475"]): place
        for place in catalogue.places()
        if place.listed and place.lat
    }
    values = {
        row["n"]: tuple(round(float(row[key]) / 100, 4) for key in ("pga_475_pct_g", "pga_2475_pct_g"))
        for row in code_table("bo-localities-pga.csv")
    }
    towns = {
        row["geonameid"]: {"latitude": listed[values[row["n"]]].lat, "longitude": listed[values[row["n"]]].lon}
        for row in table("bo-town-positions.csv")
        if row["geonameid"]
    }
    monkeypatch.setattr(bolivia, "towns", lambda: towns)
    evidence, loose = bolivia.gather(catalogue.bundled_units("BO"))
    errors = 100 * np.abs(bolivia.left_out_errors(evidence, [(spots[::7], *rest) for spots, *rest in loose])[:, 0])
    assert np.percentile(errors, 90) <= 0.5
    assert errors.max() <= 2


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


@pytest.mark.parametrize("country", ["AR", "CR"])
def test_zones_agree_with_finer_boundaries(reference, country):
    found = measure_agreement.measure(reference, country, 20_000)
    assert found.points > 5000
    assert (found.lower.total() + found.unanswered.total()) / found.points <= 0.002


@pytest.mark.parametrize(
    ("rows", "complaint"),
    [
        ([], "units with no zone: .*'Capital'"),
        ([("Mendoza", "Capital", "4"), ("Mendoza", "Atlantis", "4")], "rows with no unit: .*'Atlantis'"),
    ],
)
def test_the_build_fails_on_a_mismatch(rows, complaint):
    with pytest.raises(BuildError, match=complaint):
        zoning.zones_by_unit("AR", rows, [{"path": ["Mendoza", "Capital"]}])


def test_the_bundle_is_small_whole_and_credited(catalogue, cli):
    assert sum(file.stat().st_size for file in BUNDLED.iterdir()) <= 15_000_000
    assert all(layer.source and layer.licence and layer.date and layer.accuracy for layer in catalogue.layers)
    assert cli("data", "check").status == 0
