"""The checks of the model's parts, which need OpenQuake or the catalogues' package."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import pandas as pd

from scripts.hazard import curves
from scripts.hazard.faults import gem_trace
from scripts.hazard.model import SETTINGS, Floats, choices, derived
from scripts.hazard.slab import Slab, Trench
from scripts.hazard.sources import to_openquake

# The slab earthquake of 13 January 2001: ComCat's hypocentre, and Global CMT's two planes.
EVENT_2001 = {"lon": -88.66, "lat": 13.049, "depths": [60], "limits": [30, 100], "magnitudes": [7.7], "rates": [1.0]}
PLANES_2001 = {"dipping to the land": (307, 56, -86), "dipping to the sea": (121, 35, -95)}
RECORDED = ["PGA", "SA(1.0)", "SA(3.0)"]


def records_ratios(reference: Path) -> pd.DataFrame:
    """The geometric mean of the records of 2001 over that of the slab models, for each plane."""
    records = pd.read_csv(reference / "sv-2001-records.csv")
    observed = np.log(records[[name.lower() for name in RECORDED]].to_numpy().T)
    maker = curves.context_maker("slab")
    sites = curves.rock_sites(records.lon.to_numpy(), records.lat.to_numpy(), maker)
    sites.array["vs30"] = records.vs30
    ratios = {}
    for name, plane in PLANES_2001.items():
        source = to_openquake({"kind": "point", "setting": "slab", "planes": [plane], **EVENT_2001})
        by_model = maker.get_mean_stds(list(maker.get_ctxs(source, sites)))[0]
        predicted = np.tensordot(curves.model_weights("slab"), by_model, 1)[list(map(curves.IMTS.index, RECORDED))]
        ratios[name] = np.exp((observed - predicted).mean(axis=1))
    return pd.DataFrame(ratios, index=RECORDED).T


def slab_misfits(reference: Path) -> pd.DataFrame:
    """Our slab's top minus Slab2's, between the meridians of the two countries, by Slab2's depth."""
    slab = Slab(Trench(*gem_trace(choices()["slab_fit"]["trench"])[0].T), derived("slab-profiles"))
    nodes = pd.read_csv(reference / "slab2-central-america.csv").query("lon >= -90.5")
    along, inland = slab.trench.measure(nodes.lon, nodes.lat)
    misfits = (slab.top(along, inland) - nodes.depth_km)[slab.underlies(along, inland)]
    groups = misfits.groupby(pd.cut(nodes.depth_km, [0, 45, 100, 200]), observed=True)
    return pd.DataFrame({"median": groups.median(), "median size": groups.apply(lambda each: each.abs().median())})


def shares(towns: dict[str, tuple[float, float]], pga: Floats) -> pd.DataFrame:
    """How much each setting adds to the rate of exceeding each town's PGA."""
    lon, lat = np.transpose(list(towns.values()))
    rates = pd.DataFrame(index=list(towns))
    for setting in SETTINGS:
        logs = np.log(curves.hazard_curves(setting, lon, lat)[:, 0] + curves.NEVER)
        rates[setting] = [
            np.exp(np.interp(np.log(level), np.log(curves.LEVELS[0]), curve))
            for level, curve in zip(pga, logs, strict=True)
        ]
    return rates.div(rates.sum(axis=1), axis=0)
