"""Spreads each zone's yearly rate over cells, which become point sources."""

from __future__ import annotations

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from scripts.hazard.catalogue import since
from scripts.hazard.model import Floats, choices, to_km, zones
from scripts.hazard.slab import Slab, Trench


def zone_of(places: pd.DataFrame, setting: str, trench: Trench) -> Floats:
    """The name of each place's zone; empty outside them all."""
    along, inland = trench.measure(places.lon, places.lat)
    names = np.full(len(places), "", dtype=object)
    for name, zone in zones().query("setting == @setting").iterrows():
        between_ends = (along >= trench.along_at(zone.west_lon)) & (along < trench.along_at(zone.east_lon))
        names[between_ends & (inland >= zone.from_km) & (inland < zone.to_km)] = name
    return names


def _cells(setting: str, slab: Slab) -> pd.DataFrame:
    """The cells of a setting's zones, with the slab's top under each."""
    step = choices()[setting]["cell_deg"]
    west, south, east, north = choices()["catalogue"]["bounds"]
    lon, lat = np.meshgrid(np.arange(west + step / 2, east, step), np.arange(south + step / 2, north, step))
    cells = pd.DataFrame({"lon": lon.ravel().round(3), "lat": lat.ravel().round(3)})
    along, inland = slab.trench.measure(cells.lon, cells.lat)
    cells = cells.assign(zone=zone_of(cells, setting, slab.trench), strike=slab.trench.strike(along).round())
    cells = cells.assign(top_km=slab.top(along, inland).round(1), dip=slab.dip(along, inland).round())
    return cells[cells.zone != ""].reset_index(drop=True)


def _event_rates(events: pd.DataFrame, setting: str, trench: Trench, rates: pd.Series) -> pd.DataFrame:
    """The events that show where a setting's earthquakes happen, each with its part of its zone's rate."""
    events = events.assign(zone=zone_of(events, setting, trench))
    events = events[since(events, choices()[setting]["pattern_from"]) & (events[setting] > 0) & (events.zone != "")]
    return events.assign(
        rate=events.zone.map(rates) * events[setting] / events.groupby("zone")[setting].transform("sum")
    )


def spread(events: Floats, rates: Floats, sigmas: Floats | float, cells: Floats) -> Floats:
    """The rate in each cell when a Gaussian spreads each event's rate. No rate is lost at the edges."""
    kernels = np.exp(-0.5 * cdist(cells, events, "sqeuclidean") / np.square(sigmas))
    return kernels @ (rates / kernels.sum(axis=0))


def crust_cells(events: pd.DataFrame, slab: Slab, rates: pd.Series, faults: pd.DataFrame) -> pd.DataFrame:
    """Narrow kernels where events crowd, and wide ones where they are few."""
    rules = choices()["crust"]
    cells, events = _cells("crust", slab), _event_rates(events, "crust", slab.trench, rates)
    places, centres = to_km(events.lon, events.lat), to_km(cells.lon, cells.lat)
    sigmas = KDTree(places).query(places, k=[rules["kernel_neighbour"] + 1])[0][:, 0].clip(*rules["kernel_km"])
    narrow = spread(places, events.rate.to_numpy(), sigmas, centres)
    wide = spread(places, events.rate.to_numpy(), rules["wide_kernel_km"], centres)
    cells["rate"] = (1 - rules["wide_share"]) * narrow + rules["wide_share"] * wide

    # Beside a fault source, the larger earthquakes are the fault's.
    traces = shapely.transform(shapely.multilinestrings(shapely.from_wkt(faults.trace)), lambda xy: to_km(*xy.T))
    near_fault = shapely.dwithin(shapely.points(centres), traces, rules["fault_buffer_km"])
    cells["max_mag"] = np.where(near_fault, choices()["faults"]["min_mag"], cells.zone.map(zones().max_mag))
    return cells[["lon", "lat", "zone", "strike", "max_mag", "rate"]]


def interface_cells(slab: Slab, rates: pd.Series) -> pd.DataFrame:
    """Each segment's rate, evenly over its seismogenic part."""
    cells = _cells("interface", slab)
    cells = cells[cells.top_km.between(*choices()["interface"]["seismogenic_km"])]
    return cells.assign(rate=cells.zone.map(rates) / cells.groupby("zone").zone.transform("size"))


def slab_cells(events: pd.DataFrame, slab: Slab, rates: pd.Series) -> pd.DataFrame:
    """A part of the rate follows the events, smoothed far along the trench. The rest is even over its zone's slab."""
    rules = choices()["slab"]
    cells, events = _cells("slab", slab), _event_rates(events, "slab", slab.trench, rates)
    cells = cells[cells.top_km <= cells.zone.map(zones().deepest_top_km)]
    scale = [rules["kernel_along_km"], rules["kernel_inland_km"]]
    places, centres = (np.column_stack(slab.trench.measure(each.lon, each.lat)) / scale for each in (events, cells))
    steepness = 1 / np.cos(np.radians(cells.dip))
    by_events = spread(places, events.rate.to_numpy(), 1.0, centres)
    by_area = cells.zone.map(rates) * steepness / steepness.groupby(cells.zone).transform("sum")
    depth = cells.top_km + choices()["slab_fit"]["events_below_top_km"] * steepness
    rate = (1 - rules["even_share"]) * by_events + rules["even_share"] * by_area
    return cells.assign(depth_km=depth.round(1), rate=rate).drop(columns="dip")
