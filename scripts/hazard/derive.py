"""The `sources` step: from the catalogues and the model's choices to the tables in data/hazard/derived."""

from __future__ import annotations

import numpy as np
import pandas as pd
import shapely

from scripts.hazard import classes, rates, smoothing
from scripts.hazard.faults import fault_table, gem_trace
from scripts.hazard.model import DERIVED, choices, zones
from scripts.hazard.slab import Slab, Trench, fit_profiles

EDGE_STEP_KM = 40


def _zone_rates(events: pd.DataFrame, trench: Trench) -> pd.DataFrame:
    """One zone has too few events for a b of its own, so the zones of a group share it."""
    rows = []
    for _, group in zones().groupby("b_group", sort=False):
        setting = group.setting.iloc[0]
        names = smoothing.zone_of(events, setting, trench)
        shares = (events[setting] * (events.mainshock | choices()[setting]["count_aftershocks"])).to_numpy()
        _, b, _ = rates.fit(events, shares * np.isin(names, group.index), group.max_mag.max())
        for name, zone in group.iterrows():
            count, _, rate = rates.fit(events, shares * (names == name), zone.max_mag, b)
            rows.append({"zone": name, "events": round(count, 1), "b": round(b, 2), "rate": round(rate, 3)})
            if large_mag := choices()[setting].get("large_mag"):
                rows[-1]["large_rate"] = round(rates.observed_rate(events, shares * (names == name), large_mag), 4)
    return pd.DataFrame(rows)


def _interface_edges(slab: Slab) -> pd.DataFrame:
    """The upper, middle and lower edge of each segment, drawn with the slab dipping to the right."""
    upper, lower = choices()["interface"]["seismogenic_km"]
    rows = []
    for name, zone in zones().query("setting == 'interface'").iterrows():
        ends = slab.trench.along_at(zone.east_lon), slab.trench.along_at(zone.west_lon)
        along = np.linspace(*ends, round((ends[0] - ends[1]) / EDGE_STEP_KM) + 1)
        for depth in (upper, (upper + lower) / 2, lower):
            lon, lat = slab.trench.position(along, [slab.inland_at(at, depth) for at in along])
            rows.append({"zone": name, "depth_km": depth, "edge": shapely.to_wkt(shapely.linestrings(lon, lat), 3)})
    return pd.DataFrame(rows)


def fit_slab(events: pd.DataFrame) -> Slab:
    trench = Trench(*gem_trace(choices()["slab_fit"]["trench"])[0].T)
    return Slab(trench, fit_profiles(events, trench, zones().west_lon.min()))


def source_tables(events: pd.DataFrame, slab: Slab) -> dict[str, pd.DataFrame]:
    """Every table of data/hazard/derived, by name, from classed and declustered events."""
    zone_rates, faults, mainshocks = _zone_rates(events, slab.trench), fault_table(), events[events.mainshock]
    rate_of = zone_rates.set_index("zone").rate
    return {
        "slab-profiles": slab.profiles,
        "zone-rates": zone_rates,
        "faults": faults,
        "interface-edges": _interface_edges(slab),
        "crust-cells": smoothing.crust_cells(mainshocks, slab, rate_of, faults),
        "interface-cells": smoothing.interface_cells(slab, rate_of),
        "slab-cells": smoothing.slab_cells(mainshocks, slab, rate_of),
    }


def write_tables(events: pd.DataFrame) -> None:
    slab = fit_slab(events)
    events = classes.decluster(classes.classify(events, slab))
    print(f"{len(events)} earthquakes, of which {events.mainshock.sum()} are mainshocks")
    DERIVED.mkdir(exist_ok=True)
    for name, table in source_tables(events, slab).items():
        if "rate" in table:
            table = table.assign(rate=table.rate.map("{:.4g}".format))
        table.to_csv(DERIVED / f"{name}.csv", index=False, lineterminator="\n")
