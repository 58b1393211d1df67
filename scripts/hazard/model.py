"""Reads the model's files in data/hazard, and names what the results hold."""

from __future__ import annotations

import tomllib
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from scripts.hazard.environment import ROOT

Floats = NDArray[Any]

DATA = ROOT / "data" / "hazard"
DERIVED = DATA / "derived"
BUNDLED = ROOT / "hazardmap" / "bundled"

SETTINGS = ("crust", "interface", "slab")
RETURN_PERIODS = (25, 50, 100, 225, 475, 975, 2475, 5000, 10000)
PERIODS = (0.0, 0.1, 0.2, 0.3, 0.5, 0.6, 0.8, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0)
BANDS = tuple(f"{years} SA({period:g})" if period else str(years) for years in RETURN_PERIODS for period in PERIODS)
KM_PER_DEGREE = 111.195


@cache
def choices() -> dict[str, Any]:
    """The sections of model.toml."""
    return tomllib.loads((DATA / "model.toml").read_text(encoding="utf-8"))


def zones() -> pd.DataFrame:
    return pd.read_csv(DATA / "zones.csv", index_col="zone")


def derived(name: str) -> pd.DataFrame:
    """A table that the `sources` step wrote."""
    return pd.read_csv(DERIVED / f"{name}.csv")


def to_km(lon: Any, lat: Any) -> Floats:
    """East and north in km, shaped (points, 2). The sinusoidal projection is true to 2 % over the region."""
    lon, lat = np.asarray(lon, dtype=float), np.asarray(lat, dtype=float)
    return np.stack([(lon + 87) * np.cos(np.radians(lat)), lat], axis=-1) * KM_PER_DEGREE


def to_degrees(points_km: Floats) -> tuple[Floats, Floats]:
    lat = points_km[..., 1] / KM_PER_DEGREE
    return points_km[..., 0] / KM_PER_DEGREE / np.cos(np.radians(lat)) - 87, lat
