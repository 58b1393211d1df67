"""Merging the catalogues, and fitting the slab, on made-up earthquakes."""

import numpy as np
import pandas as pd
import pytest

from scripts.hazard.catalogue import MECHANISM, merge
from scripts.hazard.slab import Slab, Trench, fit_profiles


def reports(*rows):
    events = pd.DataFrame(rows, columns=["time", "lon", "lat", "depth", "mag", "mag_type"])
    return events.assign(time=pd.to_datetime(events.time, format="ISO8601"))


@pytest.fixture(scope="module")
def merged():
    comcat = reports(
        ("1930-01-01 00:00:00", -89.0, 13.0, 15, 6.5, "mw"),
        ("1990-01-01 00:00:00", -89.0, 13.0, 33, 5.0, "mb"),
        ("1991-01-01 00:00:00", -89.0, 13.0, 10, 5.0, "mb"),
        ("2001-01-01 00:00:00", -89.0, 13.0, 35, 7.4, "ms"),
        ("2001-01-01 00:00:20", -89.0, 13.0, 61, 4.5, "ml"),
    )
    isc = reports(
        ("1930-01-01 00:01:30", -85.0, 10.0, 0, 6.8, "MS"),
        ("1991-01-01 00:00:02", -89.2, 13.1, 72, 5.4, "MD"),
        ("2010-01-01 00:00:00", -84.0, 10.0, 4, 5.1, "MW"),
        ("2010-01-01 00:00:03", -84.1, 10.0, 9, 5.2, "MW"),
        ("2011-01-01 00:00:00", -84.0, 10.0, 4, 6.9, "MD"),
        ("2026-01-01 00:00:00", -84.0, 10.0, 4, 5.0, "MW"),
    )
    gcmt = reports(("2001-01-01 00:00:15", -89.3, 12.9, 56, 7.71, "Mwc"))
    gcmt[MECHANISM] = [[121.0, 35.0, -95.0, 307.0, 56.0, -86.0]]
    return merge(comcat, isc, gcmt)


def test_each_earthquake_counts_once_with_its_moment_magnitude(merged):
    assert merged.time.dt.year.tolist() == [1930, 1990, 1991, 2001, 2001, 2010]
    assert merged.mag.tolist() == [6.5, 5.2, 5.2, 7.71, 4.5, 5.1]


def test_only_measured_depths_are_kept(merged):
    np.testing.assert_array_equal(merged.depth, [np.nan, np.nan, 72, 56, 61, 4])
    assert (merged.lon[2], merged.lat[2]) == (-89.2, 13.1)


def test_the_mechanism_goes_to_the_mainshock(merged):
    assert merged.rake1.dropna().to_dict() == {3: -95}


def test_places_are_measured_from_the_trench():
    trench = Trench([-95, -79], [10, 10])
    along, inland = trench.measure([-88, -87], [9.5, 11])
    assert inland == pytest.approx([-55.6, 111.2], abs=0.1)
    assert along[1] - along[0] == pytest.approx(109.5, abs=1.5)
    assert trench.strike(along) == pytest.approx([270, 270])
    assert np.transpose(trench.position(along, inland))[1] == pytest.approx([-87, 11], abs=0.01)


def test_the_fit_finds_a_known_slab_among_stray_events():
    """The slab is an arc of 250 km radius, a shape that the fit does not assume. Events lie 15 km inside it."""
    random, trench = np.random.default_rng(1), Trench([-95, -79], [10, 10])
    angle, radius = np.radians(random.uniform(10, 65, 3000)), random.normal(235, 5, 3000)
    inland, depth = radius * np.sin(angle), 265 - radius * np.cos(angle)
    depth[:300] = random.uniform(45, 250, 300)
    events = pd.DataFrame({"lon": random.uniform(-86, -82, 3000), "lat": 10 + inland / 111.195, "depth": depth})
    events = events.assign(mag=5.0, **dict.fromkeys(MECHANISM, np.nan))
    slab = Slab(trench, fit_profiles(events, trench, -85))
    places = np.array([100, 150, 200])
    assert slab.top(trench.along_at(-84), places) == pytest.approx(265 - np.sqrt(250**2 - places**2), abs=5)
