import datetime
import io
import json

import numpy as np
import shapely
from pytest import approx
from shapely.geometry import shape

from hazardmap.api import snapshot_of
from hazardmap.assess.columns import Labels
from hazardmap.exports.geojson import FeatureWriter, feature_collection
from hazardmap.maps.area import deepest_level, units_at


def strict(text):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads(text, parse_constant=refuse)


def shoelace(ring):
    x, y = (np.array(ring) - ring[0]).T[:2]
    return (x[:-1] * y[1:] - x[1:] * y[:-1]).sum()


def follows_right_hand_rule(geometry):
    polygons = [geometry["coordinates"]] if geometry["type"] == "Polygon" else geometry["coordinates"]
    return all(shoelace(outer) > 0 and all(shoelace(hole) < 0 for hole in holes) for outer, *holes in polygons)


def written(*geometries, digits=6):
    document = strict(feature_collection([(geometry, {}) for geometry in geometries], digits=digits))
    return [feature["geometry"] for feature in document["features"]]


def test_every_boundary_zone_and_land_is_valid_and_anticlockwise_after_rounding():
    snapshot = snapshot_of(None)
    catalogue = snapshot.catalogue
    shapes = [
        unit.geometry
        for country in snapshot.covered
        for depth in range(deepest_level(snapshot, country) + 1)
        for unit in units_at(snapshot, country, depth)
    ]
    for layer in catalogue.layers:
        if layer.kind in ("zones", "land"):
            shapes += [row["geometry"] for row in catalogue.features(layer) if "geometry" in row]
    assert len(shapes) > 1200
    for digits in (6, 4):
        geometries = written(*shapes, digits=digits)
        assert all(map(follows_right_hand_rule, geometries))
        read = [shape(geometry) for geometry in geometries]
        assert shapely.is_valid(read).all()
        assert (abs(shapely.area(read) - shapely.area(shapes)) <= shapely.length(shapes) * 10.0**-digits).all()


def test_a_neck_that_rounding_closes_stays_valid():
    hourglass = shapely.Polygon([(0, 0), (1, 0.5), (2, 0), (2, 1), (1, 0.5000002), (0, 1)])
    assert not shapely.transform(hourglass, lambda xy: xy.round(6)).is_valid
    (geometry,) = written(hourglass)
    assert (shape(geometry).is_valid, shape(geometry).area) == (True, approx(1, abs=1e-5))


def test_no_shape_is_lost():
    speck, stub = shapely.box(1, 1, 1 + 1e-8, 1 + 1e-8), shapely.LineString([(1, 1), (1, 1 + 1e-8)])
    bow_tie = shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])
    read = [shape(geometry) for geometry in written(speck, stub, bow_tie, shapely.Point(1.23456789, 2, 30))]
    assert read[0].equals(speck) and read[1].equals(stub)
    assert (read[2].is_valid, read[2].area) == (True, 2)
    assert read[3].coords[0] == (1.234568, 2, 30)


def test_what_has_no_position_has_a_null_geometry():
    nowhere = [None, shapely.Point(), shapely.Point(np.nan, 1)]
    assert written(*nowhere, shapely.Point(-68.1234567, 1e-5)) == [
        *[None] * 3,
        {"type": "Point", "coordinates": [-68.123457, 0.00001]},
    ]
    assert written(*nowhere, shapely.Polygon(), shapely.box(0, 0, 1, 1))[:4] == [None] * 4


def test_columns_are_written_a_part_at_a_time():
    file = io.StringIO()
    writer = FeatureWriter(file, {"name": 'a "b"'})
    columns = {
        'zoña "1"\n': Labels(np.array([1, -1]), ["I", "Ñ\\"]),
        "pga": np.array([0.25, np.nan]),
        "near": np.array([True, False]),
        "own": [datetime.date(2001, 1, 13), {"deep": [float("inf"), np.int64(3)]}],
    }
    writer.write([], {name: [] for name in columns})
    writer.write(shapely.points([(1, 2), (3, 4)]), columns)
    writer.write([None], {})
    writer.finish({"warnings": {"id": "text"}})
    document = strict(file.getvalue())
    assert [feature["properties"] for feature in document.pop("features")] == [
        {'zoña "1"\n': "Ñ\\", "pga": 0.25, "near": True, "own": "2001-01-13"},
        {'zoña "1"\n': None, "pga": None, "near": False, "own": {"deep": [None, 3]}},
        {},
    ]
    assert document == {"type": "FeatureCollection", "name": 'a "b"', "warnings": {"id": "text"}}
    assert strict(feature_collection([])) == {"type": "FeatureCollection", "features": []}
