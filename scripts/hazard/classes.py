"""Classes each earthquake as crust, interface or slab, and as a mainshock or not."""

from __future__ import annotations

import numpy as np
import pandas as pd
from openquake.hmtk.seismicity.catalogue import Catalogue
from openquake.hmtk.seismicity.declusterer.dec_gardner_knopoff import GardnerKnopoffType1
from openquake.hmtk.seismicity.declusterer.distance_time_windows import GardnerKnopoffWindow
from scipy.spatial import KDTree

from scripts.hazard.model import DATA, SETTINGS, Floats, choices, to_km
from scripts.hazard.slab import Slab, is_interface_thrust

CRUST, INTERFACE, SLAB, UNKNOWN = 0, 1, 2, -1
# How far a measured depth may be from the slab's top by error alone.
DEPTH_ERROR_KM = 20
# Beyond the slab's deepest earthquakes.
BACKARC_TOP_KM = 300


def _known_classes(events: pd.DataFrame, slab: Slab) -> tuple[Floats, Floats]:
    """Each event's class where its own data tell it, and which events are in the forearc."""
    rules = choices()["classes"]
    along, inland = slab.trench.measure(events.lon, events.lat)
    top, depth = slab.top(along, inland), events.depth.to_numpy()
    over_slab = slab.underlies(along, inland) & ((top < BACKARC_TOP_KM) | (depth > 2 * rules["crust_bottom_km"]))
    forearc = over_slab & (top <= rules["forearc_top_km"])
    arc = over_slab & ~forearc
    has_mechanism = events.rake1.notna().to_numpy()
    is_early = events.time.dt.year < choices()["catalogue"]["first_measured_year"]
    is_thrust = is_interface_thrust(events, slab.trench) & (depth <= 60)
    # The first rule that an event meets decides.
    ordered = [
        *(
            ((events.time.dt.normalize() == event.date) & (events.mag == event.mag), SETTINGS.index(event.setting))
            for event in pd.read_csv(DATA / "known-events.csv").itertuples()
        ),
        (~over_slab, CRUST),
        (is_thrust & (top <= rules["forearc_top_km"] + DEPTH_ERROR_KM), INTERFACE),
        (arc & (depth <= rules["crust_bottom_km"]), CRUST),
        (arc & (depth > rules["crust_bottom_km"]), SLAB),
        (arc & is_early & (events.mag >= rules["early_slab_mag"]), SLAB),
        (has_mechanism & (depth < top - DEPTH_ERROR_KM / 4), CRUST),
        (has_mechanism | (depth > top + 1.5 * DEPTH_ERROR_KM), SLAB),
        (depth < top - DEPTH_ERROR_KM, CRUST),
    ]
    return np.select([np.asarray(met) for met, _ in ordered], [name for _, name in ordered], UNKNOWN), forearc


def classify(events: pd.DataFrame, slab: Slab) -> pd.DataFrame:
    """Adds a column for each setting with the event's share in it. An unknown class is shared as its neighbours'."""
    known, forearc = _known_classes(events, slab)
    shares = np.eye(len(SETTINGS))[known]
    places = to_km(events.lon, events.lat)
    # In the forearc only events with a mechanism are a fair sample: depth alone never shows an interface event.
    samples = (forearc, events.rake1.notna().to_numpy()), (~forearc, (events.mag >= 4.5).to_numpy())
    for region, is_sample in samples:
        sample, unknown = region & is_sample & (known != UNKNOWN), region & (known == UNKNOWN)
        if unknown.any():
            count = min(choices()["classes"]["neighbours"], sample.sum())
            neighbours = KDTree(places[sample]).query(places[unknown], k=list(range(1, count + 1)))[1]
            shares[unknown] = shares[sample][neighbours].mean(axis=1)
    return events.assign(**dict(zip(SETTINGS, shares.T, strict=True)))


def _are_mainshocks(events: pd.DataFrame) -> Floats:
    dates = events.time.dt
    columns = {"longitude": events.lon, "latitude": events.lat, "year": dates.year, "month": dates.month}
    # Of equal magnitudes the earliest is the mainshock, whatever the order in which a machine sorts ties.
    columns |= {"day": dates.day, "magnitude": events.mag - 1e-8 * np.arange(len(events))}
    catalogue = Catalogue.make_from_dict({name: column.to_numpy() for name, column in columns.items()})
    windows = {"time_distance_window": GardnerKnopoffWindow(), "fs_time_prop": 1.0}
    return GardnerKnopoffType1().decluster(catalogue, windows)[1] == 0


def decluster(events: pd.DataFrame) -> pd.DataFrame:
    """Adds the column `mainshock`, by Gardner and Knopoff's windows.

    Each setting is declustered apart. A shallow earthquake that follows one in the slab breaks another fault, and
    shakes other towns.
    """
    groups = events.groupby(events[list(SETTINGS)].idxmax(axis=1))
    return pd.concat([group.assign(mainshock=_are_mainshocks(group)) for _, group in groups]).sort_index()
