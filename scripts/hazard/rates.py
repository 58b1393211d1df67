"""Gutenberg-Richter rates of the zones, and the rates of faults from their slip."""

from __future__ import annotations

import numpy as np
import pandas as pd
from openquake.hmtk.seismicity.occurrence.weichert import Weichert

from scripts.hazard.catalogue import since
from scripts.hazard.model import Floats, choices

FIT_STEP = 0.1


def _years_observed(magnitudes: Floats) -> Floats:
    rules = choices()["catalogue"]
    end = rules["end"].year + (rules["end"].timetuple().tm_yday - 1) / 365
    return np.max([np.where(magnitudes >= mag, end - year, 0) for year, mag in rules["completeness"]], axis=0)


def fit(events: pd.DataFrame, shares: Floats, max_mag: float, b: float | None = None) -> tuple[float, float, float]:
    """The count of events, b, and the yearly rate above the least magnitude, by Weichert's maximum likelihood.

    Each event counts by its share. With `b` given, only the rate is fitted.
    """
    least = choices()["calculation"]["min_mag"]
    complete = since(events, choices()["catalogue"]["completeness"])
    # Most magnitudes have one decimal, so the bins are centred on tenths.
    centres = np.arange(least, max_mag + FIT_STEP / 2, FIT_STEP).round(1)
    bins = np.round((events.mag.to_numpy()[complete] - least) / FIT_STEP).astype(int).clip(max=len(centres) - 1)
    counts = np.bincount(bins, shares[complete], len(centres))
    years = _years_observed(centres)
    if b is None:
        b = float(Weichert().weichert_algorithm(years, centres, counts)[0])
    expected = 10 ** (-b * centres)
    from_first_edge = counts.sum() * expected.sum() / (years * expected).sum()
    return float(counts.sum()), b, float(from_first_edge * 10 ** (-b * FIT_STEP / 2))


def observed_rate(events: pd.DataFrame, shares: Floats, above_mag: float) -> float:
    """The plain count of large earthquakes a year."""
    counted = since(events, choices()["catalogue"]["completeness"]) & (events.mag >= above_mag).to_numpy()
    return float(shares[counted].sum() / _years_observed(np.array(above_mag)))


def binned(rate: float, b: float, least: float, largest: float, step: float) -> tuple[Floats, Floats]:
    """Magnitudes and yearly rates of a truncated Gutenberg-Richter law with `rate` events in all."""
    edges = np.linspace(least, largest, round((largest - least) / step) + 1)
    shares = -np.diff(10 ** (-b * edges))
    return ((edges[:-1] + edges[1:]) / 2).round(3), rate * shares / shares.sum()


def fault_rate(area_km2: float, slip_mm_yr: float, max_mag: float) -> float:
    """Earthquakes a year that release all the moment of a fault's slip."""
    rules = choices()["faults"]
    moment_rate = rules["rigidity_gpa"] * 1e9 * area_km2 * 1e6 * slip_mm_yr * 1e-3
    magnitudes, shares = binned(1.0, rules["b"], rules["min_mag"], max_mag, rules["mag_step"])
    return float(moment_rate / (shares @ 10 ** (1.5 * magnitudes + 9.05)))
