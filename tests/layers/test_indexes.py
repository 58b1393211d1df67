"""Each index against the plain geometric answer, for one point and for many."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import rasterio
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import Geod
from scipy.interpolate import RegularGridInterpolator

from hazardmap.api import snapshot_of
from hazardmap.layers import raster
from hazardmap.layers.geotiff import open_geotiff
from hazardmap.layers.points import Points
from hazardmap.layers.polygons import PolygonIndex
from hazardmap.layers.segments import NearestIndex, Reach, ReachIndex
from tests.support import BOXES, random_points, write_raster

seeds, latitudes = st.integers(0, 2**32 - 1), st.sampled_from([-55, -33, -17, 0, 14])
few_examples = settings(max_examples=8)


def random_lines(random, lat):
    starts = random.uniform((-70, lat - 1), (-68, lat + 1), (12, 1, 2))
    return list(shapely.linestrings(starts + random.normal(0, 0.06, (12, 20, 2)).cumsum(axis=1)))


def geodesic_km(lines, lon, lat):
    """To each line, by brute force on points 30 m apart along it."""
    columns = []
    for line in lines:
        x, y = shapely.get_coordinates(shapely.segmentize(line, 3e-4)).T
        columns.append(
            [
                Geod(ellps="WGS84").inv(np.full(len(x), a), np.full(len(x), b), x, y)[2].min() / 1000
                for a, b in zip(lon, lat, strict=True)
            ]
        )
    return np.array(columns).T


def in_small_groups(answer, points):
    return np.concatenate(
        [
            answer(Points(points.lon[start : start + 20], points.lat[start : start + 20]))
            for start in range(0, len(points), 20)
        ],
        axis=-1,
    )


@settings(max_examples=4)
@given(seeds, latitudes)
def test_distances_are_true_kilometres(seed, lat):
    lines = random_lines(np.random.default_rng(seed), lat)[:4]
    points = Points(*random_points((-74, lat - 3, -64, lat + 3), 30, seed))
    assert NearestIndex(lines).nearest(points)[1] == pytest.approx(
        geodesic_km(lines, points.lon, points.lat).min(axis=1), rel=1e-4, abs=0.016
    )


@few_examples
@given(seeds, latitudes, st.sampled_from([0.001, 0.3, 9]))
def test_the_quadtree_changes_no_nearest_line(seed, lat, spread):
    lines = random_lines(np.random.default_rng(seed), lat)
    lines.append(shapely.LineString([lines[0].coords[-1], (-69, lat)]))  # ties at a shared end
    lon, y = random_points((-69 - spread, lat - spread, -69 + spread, lat + spread), 1500, seed)
    vertices = shapely.get_coordinates(lines)
    points, index = Points([*lon, *vertices[:, 0]], [*y, *vertices[:, 1]]), NearestIndex(lines)
    assert np.array_equal(index.nearest(points), in_small_groups(index.nearest, points))


@few_examples
@given(seeds, latitudes)
def test_reaches_agree_with_distances_even_on_their_rims(seed, lat):
    random = np.random.default_rng(seed)
    lines = random_lines(random, lat)[:6]
    reaches = [
        Reach(line, km, 1 << bit % 4)
        for bit, (line, km) in enumerate(zip(lines, random.uniform(0.1, 30, 6), strict=True))
    ]
    lon, y = random_points((-71, lat - 2, -67, lat + 2), 2000, seed)
    rim = Geod(ellps="WGS84").fwd(
        *np.tile(lines[0].coords[0], (400, 1)).T,
        random.uniform(0, 360, 400),
        1000 * reaches[0].km + random.uniform(-1, 1, 400),
    )
    points = Points([*lon, *rim[0]], [*y, *rim[1]])
    expected = np.bitwise_or.reduce(
        [reach.bits * (NearestIndex([reach.geometry]).nearest(points)[1] <= reach.km) for reach in reaches]
    )
    index = ReachIndex(reaches)
    assert np.array_equal(index.bits(points), expected)
    assert np.array_equal(in_small_groups(index.bits, points), expected)


def check_polygons(polygons, lon, lat):
    """Adds every vertex, every edge's middle, and points a hair off them."""
    corners = shapely.get_coordinates(polygons)[:4000]
    edges = np.vstack([corners, (corners[1:] + corners[:-1]) / 2])
    x, y = np.vstack([np.column_stack([lon, lat]), edges, edges + 1e-10, edges - 1e-10]).T
    rows, owners = shapely.STRtree(polygons).query(shapely.points(x, y), "intersects")
    expected = np.full(len(x), len(polygons))
    np.minimum.at(expected, rows, owners)
    expected[expected == len(polygons)] = -1
    index = PolygonIndex(polygons)
    assert np.array_equal(index.find(Points(x, y)), expected)
    assert np.array_equal(index.find(Points(x[-500:], y[-500:])), expected[-500:])
    assert [index.find(Points(a, b)).item() for a, b in zip(x[::97], y[::97], strict=True)] == expected[::97].tolist()


@few_examples
@given(seeds)
def test_the_grid_changes_no_polygon(seed):
    random = np.random.default_rng(seed)
    cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(random.uniform(0, 1, (25, 2)))))
    ring = shapely.Point(0.5, 0.5).buffer(0.3).difference(shapely.Point(0.5, 0.5).buffer(0.299))
    check_polygons(
        [ring, shapely.box(0.2, 0.2, 0.25, 0.25), *cells[3:]], *random_points((-1.5, -1.5, 2.5, 2.5), 5000, seed)
    )


@pytest.mark.parametrize("country", BOXES)
def test_the_grid_changes_no_bundled_unit(country):
    check_polygons(
        [unit.geometry for unit in snapshot_of(None).catalogue.bundled_units(country).units],
        *random_points(BOXES[country], 20_000),
    )


@pytest.mark.parametrize("cache_bytes", [raster.CACHE_BYTES, 600_000])
def test_rasters_are_bilinear_across_blocks_and_threads(tmp_path, monkeypatch, cache_bytes):
    monkeypatch.setattr(raster, "CACHE_BYTES", cache_bytes)
    cells = np.random.default_rng(0).uniform(100, 900, (600, 700)).astype("float32")
    layer = raster.Raster(write_raster(tmp_path / "r.tif", cells, -70, -30, 0.01, tiled=True))
    plain = RegularGridInterpolator(
        (-30.005 - 0.01 * np.arange(600), -69.995 + 0.01 * np.arange(700)), cells.astype(float)
    )

    def check(seed):
        lon, lat = random_points((-69.99, -35.99, -63.01, -30.01), 40_000, seed)
        values = layer.sample(Points(lon, lat))[:, 0]
        np.testing.assert_allclose(values, plain((lat, lon)), atol=1e-6)
        assert [layer.sample(Points(x, y)).item() for x, y in zip(lon[:40], lat[:40], strict=True)] == values[
            :40
        ].tolist()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(check, range(8)))


def test_four_threads_share_polygons_from_their_first_use():
    polygons = [unit.geometry for unit in snapshot_of(None).catalogue.bundled_units("BO").units]
    lon, lat = random_points(BOXES["BO"], 1500)
    expected = PolygonIndex(polygons).find(Points(lon, lat))
    for _ in range(3):
        index = PolygonIndex(polygons)
        with ThreadPoolExecutor(4) as pool:
            assert all(
                np.array_equal(found, expected) for found in pool.map(index.find, [Points(lon, lat) for _ in range(8)])
            )


@pytest.mark.parametrize(
    "layout",
    [
        {},
        {"tiled": True, "compress": "deflate", "sparse_ok": True},
        {"tiled": True, "blockxsize": 64, "blockysize": 32, "interleave": "band", "compress": "deflate"},
        {"blockysize": 7, "interleave": "band"},
        {"compress": "lzw", "predictor": 3},
    ],
)
def test_stored_grids_read_as_gdal_reads_them(tmp_path, layout):
    cells = np.random.default_rng(0).random((3, 300, 530), dtype=np.float32)
    cells[:, :256, :256] = np.nan
    transform = rasterio.Affine(0.01, 0, -70, 0, -0.02, -30)
    shape = {"count": 3, "height": 300, "width": 530, "dtype": "float32", "nodata": np.nan}
    with rasterio.open(tmp_path / "r.tif", "w", crs="EPSG:4326", transform=transform, **shape, **layout) as file:
        file.write(cells)
    grid, windows = open_geotiff(tmp_path / "r.tif"), [(0, 257, 0, 257), (256, 300, 512, 530), (30, 290, 100, 400)]
    assert (grid.height, grid.width, grid.bands, grid.transform) == (300, 530, 3, tuple(transform)[:6])
    for (top, bottom, left, right), read in zip(windows, grid.read(windows, [2, 0]), strict=True):
        np.testing.assert_array_equal(read, np.moveaxis(cells[[2, 0], top:bottom, left:right], 0, -1))
