"""The bundled zones, against the codes' tables and lines."""

import numpy as np
import pytest
import shapely
from pyproj import Transformer

import hazardmap
from hazardmap.api import snapshot_of
from hazardmap.layers.catalogue import BUNDLED
from hazardmap.layers.features import read_features
from hazardmap.layers.places import name_key
from hazardmap.layers.points import Points
from hazardmap.layers.zones import dissolve_zones
from scripts import measure_agreement
from scripts.bundle import cuts, zoning
from scripts.bundle.sources import BuildError
from tests.support import code_table, warning_ids, write_geojson


@pytest.fixture(scope="module")
def departments():
    return {unit.path: unit.geometry for unit in snapshot_of(None).catalogue.bundled_units("AR").units}


@pytest.fixture(scope="module")
def annex_a(departments):
    return zoning.argentina([{"path": path} for path in departments])


def zone_of(*location, **site):
    return hazardmap.lookup(*location, **site).codes[0].values["zone"]


def points_in(shape, count):
    west, south, east, north = shape.bounds
    lon, lat = np.random.default_rng(0).uniform((west, south), (east, north), (count, 2)).T
    inside = shapely.contains_xy(shapely.from_wkb(shape.wkb), lon, lat)
    return lon[inside], lat[inside]


def in_km(shape, around):
    """A shape on a plane that is true near another."""
    plane = f"+proj=aeqd +lon_0={around.centroid.x} +lat_0={around.centroid.y} +ellps=WGS84 +units=km"
    project = Transformer.from_crs("EPSG:4326", plane, always_xy=True).transform
    return shapely.transform(shapely.segmentize(shape, 0.02), project, interleaved=False)


@pytest.mark.parametrize(
    ("place", "zone", "basis"),
    [
        ("Mendoza", "4", "code"),
        ("Salta", "3", "code"),
        ("Tucumán", "2", "code"),
        ("Córdoba", "1", "code"),
        ("Buenos Aires", "0", "code"),
        ("Neuquén", "1", "code"),  # across the river from a cut department
        ("San Rafael, Mendoza", "3", "secondary"),
        ("General Roca, Río Negro", "0", "secondary"),
        ("Ushuaia", "3", "secondary"),
        ("San José, CR", "III", "secondary"),
        ("Nicoya", "IV", "secondary"),
        ("Upala", "II", "secondary"),
        ("Parrita", "IV", "secondary"),
        ("San Salvador", "1", "secondary"),
        ("La Palma, SV", "2", "secondary"),
    ],
)
def test_zones_of_cities(place, zone, basis):
    value = zone_of(place)
    assert (value.value, value.candidates, value.basis) == (zone, (zone,), basis)


@pytest.mark.parametrize(
    ("place", "governing", "candidates", "warning"),
    [
        ("Cipolletti", "1", ("0", "1"), "near-zone-boundary"),
        ("San Vito", "IV", ("III", "IV"), "split-unit"),
        ("Chalatenango", "1", ("1", "2"), "near-zone-boundary"),
    ],
)
def test_the_most_severe_candidate_governs(place, governing, candidates, warning):
    assert (zone_of(place).value, zone_of(place).candidates) == (governing, candidates)
    assert warning in warning_ids(hazardmap.lookup(place))


def test_a_cut_department_says_how_its_line_was_read():
    cut, whole = zone_of("San Rafael, Mendoza"), zone_of("Mendoza")
    assert ("model-read from the published map" in cut.note.en, cut.details["accuracy_km"]) == (True, 20)
    assert (whole.note, whole.details["accuracy_km"]) == (None, 2)


def test_each_department_holds_exactly_its_zones_of_annex_a(departments, annex_a):
    drawn = read_features(BUNDLED / "ar-zones.json.gz")
    split = [path for path, zones in annex_a.items() if len(zones) > 1]
    assert len(split) == 41
    for path in split:
        held = [area for area in drawn if shapely.intersection(area["geometry"], departments[path]).area > 1e-5]
        assert sorted({"|".join(area["zones"]) for area in held}) == annex_a[path], path
        assert all(area["cut"] for area in held)


def test_both_zones_are_candidates_within_20_km_of_a_line_and_no_farther(departments, annex_a):
    lines, checked = cuts.read_lines(list(departments)), np.zeros(2, dtype=int)
    for path in {path for line in lines for path in line.departments}:
        shape, own_lines = departments[path], [line for line in lines if path in line.departments]
        lon, lat = points_in(shape, 400)
        spots = in_km(shapely.points(lon, lat), shape)
        away_from_edge = shapely.distance(spots, in_km(shape.boundary, shape)) > 2.1
        to_lines = np.array([shapely.distance(spots, in_km(line.geometry, shape)) for line in own_lines]).T
        frame = hazardmap.lookup_many(lat=lat, lon=lon)
        assert set(frame.zone_basis) == {"secondary"}
        for candidates, km, inland in zip(frame.zone_candidates, to_lines, away_from_edge, strict=True):
            near = {zone for line, d in zip(own_lines, km, strict=True) if d < 19.9 for zone in (line.left, line.right)}
            assert near <= set(candidates.split("|")), path
            if inland and km.min() > 20.1:
                assert candidates in annex_a[path], path
            checked += bool(near), km.min() > 20.1
    assert checked.min() > 2000


def test_annex_a_prevails_in_the_departments_beside_a_line(departments, annex_a):
    lines = shapely.union_all([line.geometry for line in cuts.read_lines(list(departments))])
    beside = [path for path, shape in departments.items() if len(annex_a[path]) == 1 and shape.distance(lines) < 0.1]
    assert len(beside) > 20
    for path in beside:
        lon, lat = points_in(departments[path].buffer(-0.03), 300)
        frame = hazardmap.lookup_many(lat=lat, lon=lon)
        assert (set(frame.zone_candidates), set(frame.zone_basis)) == (set(annex_a[path]), {"code"}), path


def test_a_site_that_may_lie_in_a_cut_department_gets_its_higher_zone():
    """Both sites are in La Pampa's zone 0, south of Chalileo and east of its line. The first is 1 km from Chalileo."""
    beside, away = (zone_of(lat=lat, lon=-66.95) for lat in (-36.81, -36.86))
    assert (beside.candidates, beside.basis) == (("0", "1"), "secondary")
    assert (away.candidates, away.basis) == (("0",), "code")


def test_the_lines_leave_no_slivers(departments):
    drawn = read_features(BUNDLED / "ar-zones.json.gz")
    assert shapely.coverage_is_valid([area["geometry"] for area in drawn])
    lines = shapely.union_all([line.geometry for line in cuts.read_lines(list(departments))])
    zones = dissolve_zones(drawn)
    assert [area["zones"] for area in zones] == [["0"], ["1"], ["2"], ["3"], ["4"]]
    pieces = shapely.get_parts([area["geometry"] for area in zones])
    assert shapely.area(pieces[shapely.dwithin(pieces, lines, 0.001)]).min() > 0.1  # about 1,000 km²


def test_costa_ricas_settled_districts_have_one_zone():
    places = [place for place in snapshot_of(None).catalogue.places() if place.is_unit and len(place.admin) == 3]
    middles = {tuple(map(name_key, place.admin)): place for place in places}
    rows = code_table("cr-zones-by-district.csv")
    assert len(rows) == 21
    for row in rows:
        middle = middles[name_key(row["province"]), name_key(row["canton"]), name_key(row["district"])]
        assert zone_of(lat=middle.lat, lon=middle.lon).candidates == (row["zone"],), row
    assert zone_of("Pital, San Carlos").candidates == ("II", "III")


def install_units(install, country, level, wanted, reshape):
    units = [unit for unit in snapshot_of(None).catalogue.bundled_units(country).level(level) if wanted(unit.path)]
    features = [(reshape(unit.geometry), {"name": unit.path[-1]}) for unit in units]
    install("boundaries", write_geojson("finer.geojson", *features), "--level", level)


def test_installed_departments_are_cut_too(install):
    grown = lambda shape: shape.buffer(0.04)  # noqa: E731
    install_units(install, "AR", 2, lambda path: path[1] in ("San Rafael", "General Roca"), grown)
    places = {"San Rafael, Mendoza": ("3",), "General Roca, Río Negro": ("0",), "Cipolletti": ("0", "1")}
    for place, candidates in places.items():
        zone = zone_of(place)
        assert (zone.candidates, zone.basis, "finer.geojson" in zone.source.en) == (candidates, "secondary", True)
    # In General Alvear by the bundled boundaries, in San Rafael by these, and far south of the line.
    assert zone_of(lat=-35.9, lon=-67.83).candidates == ("2",)


@pytest.mark.parametrize("level", [2, 3])
def test_installed_cantons_or_districts_keep_the_settled_districts(install, level):
    moved = lambda shape: shapely.affinity.translate(shape, 0.002, 0.002)  # noqa: E731
    install_units(install, "CR", level, lambda path: path[1] == "San Carlos", moved)
    for place, candidates in (("Quesada, San Carlos", ("III",)), ("Pital, San Carlos", ("II", "III"))):
        assert (zone_of(place).candidates, "finer.geojson" in zone_of(place).source.en) == (candidates, True)


def test_finer_boundaries_leave_next_to_no_ground_undecided(reference, install):
    install("boundaries", reference / "wof-ar.gpkg", "--layer", "county")
    snapshot = snapshot_of(None)
    code = snapshot.codes["ar-cirsoc103"]
    info, layer = snapshot.catalogue.zone_layers(code.id, code.zones)[0]
    lon, lat = points_in(shapely.box(-72, -55, -61, -22), 50_000)
    own, _, cut = layer.read(Points(lon, lat))
    assert (info.installed, cut.sum() > 5000) == (True, True)
    assert np.count_nonzero(own & (own - 1)) < cut.sum() / 1000


@pytest.mark.parametrize(("country", "in_1000"), [("AR", 0.2), ("CR", 0)])
def test_zones_agree_with_finer_boundaries(reference, country, in_1000):
    found = measure_agreement.measure(reference, country, 20_000)
    assert found.points > 5000
    assert (found.lower.total() + found.unanswered.total()) / found.points <= in_1000 / 1000
    assert found.same_zones / found.points >= 0.999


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


def northward(*vertices):
    return [cuts.ZoneLine(shapely.LineString(vertices), "2", "1", ())]


def test_the_higher_zone_lies_on_a_lines_left():
    pieces = cuts.cut_department(("A", "B"), shapely.box(0, 0, 4, 4), ["1", "2"], northward((1, -1), (1, 5)))
    assert {piece["zones"][0]: piece["geometry"].area for piece in pieces} == {"2": 4, "1": 12}


@pytest.mark.parametrize(
    ("zones", "lines"),
    [
        pytest.param(["1", "2"], [], id="no line"),
        pytest.param(["1", "2"], northward((1, -1), (1, 3)), id="the line stops short"),
        pytest.param(["1", "2"], northward((5, -1), (5, 5)), id="the line misses"),
        pytest.param(["2", "3"], northward((1, -1), (1, 5)), id="other zones"),
        pytest.param(["2"], northward((1, -1), (1, 5)), id="not split"),
    ],
)
def test_the_build_fails_unless_a_department_cuts_into_its_zones(zones, lines):
    with pytest.raises(BuildError, match=r"A/B cuts into the zones .* but Annex A gives it"):
        cuts.cut_department(("A", "B"), shapely.box(0, 0, 4, 4), zones, lines)
