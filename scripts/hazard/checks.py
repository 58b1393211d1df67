"""Measures the bundled results against independent figures. Nothing here feeds the model."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from hazardmap.layers.points import Points
from hazardmap.layers.raster import Raster
from scripts.hazard.model import BANDS, BUNDLED, Floats, derived

# Longitude, latitude, and the range of PGA at 475 years in g that Hidalgo-Leiva et al. (2022) give for the region.
NATIONAL_MODEL = {
    "San José": (-84.08, 9.93, 0.40, 0.55),
    "Liberia (Guanacaste)": (-85.44, 10.63, 0.55, 0.70),
    "Nicoya": (-85.45, 10.15, 0.55, 1.20),
    "Puerto Jiménez (Osa)": (-83.31, 8.53, 0.55, 1.20),
}
# Crustal earthquakes a year above Mw 5 in central Costa Rica by RESIS II, and our outline of that region.
RESIS_RATE, CENTRAL_COSTA_RICA = 0.39, (-84.6, 9.6, -83.4, 10.4)
TOWNS = {"San Salvador": (-89.19, 13.69), "San Vicente": (-88.78, 13.64), "Chalatenango": (-88.94, 14.04)}


def bundled(country: str, lon: Any, lat: Any) -> pd.DataFrame:
    """Every band at each place, read as a lookup reads it."""
    points = Points(np.array(lon, dtype=float, ndmin=1), np.array(lat, dtype=float, ndmin=1))
    return pd.DataFrame(Raster(BUNDLED / f"{country.lower()}-hazard.tif").sample(points), columns=BANDS)


def gem_ratios(reference: Path) -> Floats:
    """Our PGA at 475 years over that of GEM's map of Costa Rica."""
    gem = pd.read_csv(reference / "cr-gem-pga-475.csv")
    return (bundled("CR", gem.lon, gem.lat)["475"] / gem.pga475_g).to_numpy()


def guatemala_ratios(reference: Path) -> pd.DataFrame:
    """Our ordinates at 2,475 years over those of Guatemala's code on class B, at the towns that the grid reaches."""
    towns = pd.read_csv(reference / "gt-code-border-values.csv")
    ours = bundled("SV", towns.lon, towns.lat)
    ratios = pd.DataFrame({"0.2 s": ours["2475 SA(0.2)"] / towns.Sc_B, "1 s": ours["2475 SA(1)"] / towns.S1_B})
    return ratios.set_axis(towns.municipality).dropna()


def central_crust_rate() -> float:
    west, south, east, north = CENTRAL_COSTA_RICA
    cells = derived("crust-cells")
    return float(cells.rate[cells.lon.between(west, east) & cells.lat.between(south, north)].sum())


def print_table() -> None:
    from scripts.hazard import model_checks

    reference = Path(os.environ.get("HAZARDMAP_REFERENCE", "missing"))
    if not reference.is_dir():
        raise SystemExit("HAZARDMAP_REFERENCE does not name the folder of reference data")
    gem = gem_ratios(reference)
    print(f"Ours / GEM: median {np.median(gem):.2f}, from {gem.min():.2f} to {gem.max():.2f};", end=" ")
    print(f"{((gem >= 0.7) & (gem <= 1.5)).sum()} of {len(gem)} within 0.7 to 1.5")
    for name, (lon, lat, low, high) in NATIONAL_MODEL.items():
        print(f"{name}: {bundled('CR', lon, lat)['475'][0]:.2f} g against {low} to {high}")
    print(f"Central Costa Rica: {central_crust_rate():.2f} crustal earthquakes a year against {RESIS_RATE}")
    guatemala = guatemala_ratios(reference)
    guatemala.loc[f"median of {len(guatemala)}"] = guatemala.median()
    towns = bundled("SV", *zip(*TOWNS.values(), strict=True)).set_axis(list(TOWNS))
    for title, table in {
        "Ours / Guatemala's code": guatemala,
        "Records of 2001, observed / predicted": model_checks.records_ratios(reference),
        "The slab's top minus Slab2, km": model_checks.slab_misfits(reference),
        "Acceleration on rock, g": towns[["475", "2475", "2475 SA(0.2)", "2475 SA(1)", "2475 SA(3)"]],
        "Shares of the rate of exceeding the PGA of 2,475 years": model_checks.shares(TOWNS, towns["2475"].to_numpy()),
    }.items():
        print(f"\n{title}\n{table.round(2).to_string()}")
