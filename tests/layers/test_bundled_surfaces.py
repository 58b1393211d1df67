"""The bundled grids: Bolivia's PGA, and the coarse Vs30."""

import numpy as np
import pytest
import rasterio
import shapely
from scipy import ndimage

import hazardmap
from hazardmap.api import snapshot_of
from hazardmap.layers.catalogue import BUNDLED
from hazardmap.layers.places import name_key
from hazardmap.layers.points import Points
from scripts import measure_agreement
from scripts.bundle import bolivia, vs30
from scripts.bundle.sources import table
from tests.support import code_table, plain_values, warning_ids


@pytest.fixture(scope="module")
def catalogue():
    return snapshot_of(None).catalogue


def printed_values(row):
    return tuple(round(float(row[key]) / 100, 4) for key in ("pga_475_pct_g", "pga_2475_pct_g"))


def test_every_listed_bolivian_town_gives_its_table_values(catalogue):
    found = [plain_values(hazardmap.lookup(place.label)) for place in catalogue.places() if place.listed]
    printed = map(printed_values, code_table("bo-localities-pga.csv"))
    assert sorted((values["s0"], values["pga_2475"]) for values in found) == sorted(printed)


def test_a_name_gets_the_table_and_a_coordinate_the_surface():
    named, placed = (hazardmap.lookup(text).codes[0].values["s0"] for text in ("Cochabamba", "-17.39 -66.16"))
    assert (named.value, named.basis) == (0.224, "code")
    assert placed.basis == "interpolated"
    assert abs(placed.value - 0.224) < placed.uncertainty < 0.01
    assert placed.details["nearest_town"]["name"] == "Cochabamba"


def test_el_alto_has_its_table_value_and_a_fault_check():
    answer = hazardmap.lookup("El Alto, BO")
    assert (answer.site.lat, answer.site.lon, plain_values(answer)["s0"]) == (-16.505, -68.161, 0.1418)
    assert answer.near_fault.value in ("yes", "possible", "no")
    assert answer.faults[0].distance_km < 30


def test_a_listed_town_of_unknown_position_gets_no_invented_one():
    answer = hazardmap.lookup("Catachilla, BO")
    row = next(row for row in code_table("bo-localities-pga.csv") if row["locality"] == "CATACHILLA")
    assert (answer.site.lat, answer.near_fault.value, answer.faults) == (None, None, ())
    assert plain_values(answer)["s0"] == printed_values(row)[0]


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


def test_bolivias_surface_at_towns_left_out_of_the_fit(catalogue, monkeypatch):
    """The build reads positions from GeoNames; the bundled gazetteer has the same ones."""
    listed = {
        (name, place.listed["bo-nbds"]["s0"]): {"latitude": place.lat, "longitude": place.lon}
        for place in catalogue.places()
        if place.listed
        for name in (name_key(place.name), *place.aliases)
    }
    s0 = {row["n"]: printed_values(row)[0] for row in code_table("bo-localities-pga.csv")}
    towns = {
        row["geonameid"]: listed[name_key(row["locality"]), s0[row["n"]]]
        for row in table("bo-town-matches.csv")
        if row["geonameid"]
    }
    monkeypatch.setattr(bolivia, "towns", lambda: towns)
    independent, picked = bolivia.gather()
    errors = 100 * np.abs(bolivia.left_out_errors(independent)[:, 0])
    assert (len(errors), len(picked)) == (107 + 127, 22)
    assert np.percentile(errors, 90) <= 0.45
    assert errors.max() <= 1.5

    # The bundled grid is this fit, and its manifest gives this figure.
    layer, towns = catalogue.named("bo-pga"), independent.position[independent.is_town]
    assert layer.details["left_out_errors_pct_g"]["towns"]["p90"] == round(np.percentile(errors, 90), 2)
    stored = catalogue.surface(layer).sample(Points(*towns.T))[:, 0]
    assert stored == pytest.approx(bolivia.fit(independent.joined(picked))[0](towns), abs=1e-4)


def test_every_covered_point_has_a_vs30(catalogue):
    areas = [area["geometry"] for area in catalogue.coverage()[0]]
    outlines = shapely.get_coordinates(shapely.segmentize(areas, 0.01))
    inland = shapely.get_coordinates(
        shapely.intersection(areas, shapely.multipoints(np.mgrid[-91:-53:0.13, -56:15:0.13].reshape(2, -1).T))
    )
    values = catalogue.surface(catalogue.named("vs30-coarse")).sample(Points(*np.vstack([outlines, inland]).T))
    assert len(inland) > 10_000
    assert ((values >= 180) & (values <= 900)).all()


def test_the_coarse_vs30_says_that_it_is_weak(catalogue):
    layer = catalogue.named("vs30-coarse")
    assert (layer.basis, layer.licence, layer.details["cell_km"]) == ("screening", "GPL-2.0-or-later", 5)
    assert layer.accuracy.en.startswith("weak")
    assert "5 km" in layer.accuracy.en


def test_the_plains_are_soft_and_not_striped():
    chaco = hazardmap.lookup_many(lat=np.full(300, -26.0), lon=np.linspace(-63, -59, 300)).vs30
    andes = hazardmap.lookup_many(lat=np.full(50, -32.7), lon=np.linspace(-70, -69.5, 50)).vs30
    # The edge of one step of 25 m would stand out at 240 m/s.
    assert chaco.max() < 205
    assert andes.median() > 490


def test_a_plain_rounded_to_terraces_gets_its_slope_back():
    slope, cell_m = 0.0006, vs30.CELL_DEGREES * 111_200
    plain = np.tile(slope * cell_m * np.arange(200), (20, 1))
    terraces = np.round(plain / vs30.STEP_M) * vs30.STEP_M
    found = vs30.slope_of(vs30.without_terraces(terraces), np.zeros_like(plain))[:, 50:150]
    assert found == pytest.approx(np.full_like(found, slope), rel=0.15)


@pytest.mark.parametrize("dem", [None, "central-america-dem.tif"])
def test_costa_ricas_stations_are_among_our_candidates(reference, install, home, dem):
    if dem:
        install("dem", reference / dem)
    found = measure_agreement.measure_stations(reference, hazardmap.Atlas(home))
    assert (found.stations, found.zone_among_candidates) == (99, 99)
    assert found.soil_among_candidates >= 80
