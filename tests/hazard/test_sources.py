"""Classes, rates and sources. These need the model's environment: `python -m scripts.hazard test`."""

import numpy as np
import pandas as pd
import pytest

pytest.importorskip("openquake.hazardlib", reason="run `python -m scripts.hazard test`")

from scripts.hazard import catalogue, classes, derive, model_checks, rates, sources
from scripts.hazard.model import DATA, SETTINGS, derived


@pytest.fixture(scope="module")
def real():
    events = catalogue.load()
    slab = derive.fit_slab(events)
    return classes.decluster(classes.classify(events, slab)), slab


@pytest.mark.parametrize(
    ("day", "setting"),
    [
        ("1915-09-07", "slab"),
        ("1950-10-05", "interface"),
        ("1976-02-04", "crust"),
        ("1982-06-19", "slab"),
        ("1986-10-10", "crust"),
        ("1991-04-22", "crust"),
        ("1992-09-02", "interface"),
        ("2001-01-13", "slab"),
        ("2001-02-13", "crust"),
        ("2009-01-08", "crust"),
        ("2012-09-05", "interface"),
    ],
)
def test_famous_earthquakes_are_mainshocks_of_their_setting(real, day, setting):
    events, _ = real
    largest = events[events.time.dt.normalize() == day].nlargest(1, "mag").iloc[0]
    assert (largest[setting], largest.mainshock) == (1, True)


def test_every_event_is_shared_out_whole(real):
    np.testing.assert_allclose(real[0][list(SETTINGS)].sum(axis=1), 1)


def test_the_committed_tables_follow_from_the_catalogues(real):
    for name, table in derive.source_tables(*real).items():
        pd.testing.assert_frame_equal(table.reset_index(drop=True), derived(name), check_dtype=False, rtol=0.01)


def test_the_slab_against_slab2(reference):
    """Within a typical error of a catalogue's depth, 10 km at the interface and 20 km where most slab events are."""
    assert (model_checks.slab_misfits(reference)["median size"].to_numpy()[:2] < [10, 20]).all()


def test_aftershocks_go_but_a_shallow_neighbour_stays():
    days = pd.to_datetime(["2001-01-13", "2001-01-20", "2001-02-13", "2010-01-01"])
    events = pd.DataFrame({"time": days, "lon": -89.0, "lat": 13.3, "mag": [7.7, 5.5, 6.6, 5.5]})
    events[list(SETTINGS)] = np.eye(3)[[2, 2, 0, 2]]
    assert classes.decluster(events).mainshock.tolist() == [True, False, True, True]


def test_the_fit_recovers_a_known_law_from_an_incomplete_catalogue():
    random, count = np.random.default_rng(1), 125_500
    # 1,000 events a year above Mw 4.95 with b = 0.9, of which early years keep only the large ones.
    mag = (4.95 + random.exponential(1 / (0.9 * np.log(10)), count)).round(1)
    time = pd.Timestamp("1900") + pd.to_timedelta(random.uniform(0, 125.5 * 365.25, count), "D")
    events = pd.DataFrame({"time": time, "mag": mag}).query("mag <= 8 and (time >= '1976' or mag >= 5.8)")
    _, b, rate = rates.fit(events, np.full(len(events), 0.5), 8.0)
    assert b == pytest.approx(0.9, abs=0.01)
    assert rate == pytest.approx(500 * 10 ** (-0.9 * 0.05), rel=0.02)


@pytest.mark.parametrize("setting", SETTINGS)
def test_smoothing_keeps_the_zones_rate(setting):
    zones = pd.read_csv(DATA / "zones.csv").merge(derived("zone-rates")).query("setting == @setting")
    assert derived(f"{setting}-cells").rate.sum() == pytest.approx(zones.rate.sum(), rel=1e-3)


def test_the_ruptures_of_marns_faults_release_their_slip():
    table = pd.read_csv(DATA.parent / "code-tables" / "sv-faults.csv").dropna(subset="gem_id")
    faults = {source.get("name"): source for source in sources.read_sources("crust")}
    assert len(table) == 11
    for fault in table.itertuples():
        ruptures = list(sources.to_openquake(faults[fault.name]).iter_ruptures())
        released = sum(rupture.occurrence_rate * 10 ** (1.5 * rupture.mag + 9.05) for rupture in ruptures)
        area_m2 = fault.length_km * fault.seismogenic_depth_km / np.sin(np.radians(fault.dip_deg)) * 1e6
        assert released == pytest.approx(3e10 * area_m2 * fault.slip_mm_yr / 1000, rel=0.002)
        assert min(rupture.mag for rupture in ruptures) > 6.5


@pytest.mark.parametrize(("name", "towards"), [("North Panama Deformed Belt", 180), ("Ipala", 270), ("Erandique", 90)])
def test_faults_dip_to_the_side_that_gem_gives(name, towards):
    [fault] = [source for source in sources.read_sources("crust") if source.get("name") == name]
    trace = sources.to_openquake(fault).fault_trace
    assert abs((trace[0].azimuth(trace[-1]) + 90 - towards + 180) % 360 - 180) < 45


def test_the_interface_releases_no_more_than_the_plates_bring():
    """Convergence is under 80 mm a year (Bird 2003), and the rigidity at these depths about 40 GPa."""
    surfaces = [sources.to_openquake(each) for each in sources.read_sources("interface") if each["kind"] == "surface"]
    assert len(surfaces) == 4
    for surface in surfaces:
        released = sum(rate * 10 ** (1.5 * mag + 9.05) for mag, rate in surface.get_annual_occurrence_rates())
        assert released / (4e10 * surface.get_fault_surface_area() * 1e6 * 0.08) < 1
