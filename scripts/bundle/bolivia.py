"""Bolivia's PGA as a surface through the code's towns and the readings of its map.

The fit is a cubic spline on the logarithm of PGA. It passes near the towns and not through them, since their positions
are off by some km.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from scipy.interpolate import RBFInterpolator
from scipy.spatial import KDTree

from hazardmap.layers.geometry import DEGREE_KM
from hazardmap.values import Array
from scripts.bundle.grids import write_grid
from scripts.bundle.sources import table, towns

CEILING = 0.32  # the published map's last contour
CELL_DEGREES = 0.025
TO_PLANE = np.array([0.955, 1.0])  # a degree of longitude at 17° S, in degrees of latitude
# How far the spline may pass from each kind of point. The towns' value gives the least square error at towns left out.
TOWN_SMOOTHING, READING_SMOOTHING = 0.03, 0.01
BANDS = ("475", "475 uncertainty", "2475", "2475 uncertainty")

Fit = Callable[[Array], Array]  # from longitudes and latitudes, shaped (n, 2), to PGA in g


@dataclass(frozen=True)
class Evidence:
    """Points of known PGA."""

    position: Array  # longitude, latitude
    pga: Array
    pga_2475: Array  # NaN for a reading of the map
    smoothing: Array

    @classmethod
    def of(cls, rows: Sequence[tuple[float, ...]]) -> Evidence:
        columns = np.array(rows)
        return cls(columns[:, :2], columns[:, 2], columns[:, 3], columns[:, 4])

    @property
    def is_town(self) -> Array:
        return np.isfinite(self.pga_2475)

    def take(self, rows: Array) -> Evidence:
        return Evidence(self.position[rows], self.pga[rows], self.pga_2475[rows], self.smoothing[rows])

    def joined(self, rows: Sequence[tuple[float, ...]]) -> Evidence:
        mine = np.column_stack([self.position, self.pga, self.pga_2475, self.smoothing])
        return Evidence.of([*map(tuple, mine), *rows])


def gather() -> tuple[Evidence, list[tuple[float, ...]]]:
    """The points of known position, and apart from them the towns that were picked among namesakes by their PGA."""
    matches = {row["n"]: row for row in table("bo-town-matches.csv")}
    positions = {row["n"]: row for row in table("code-tables/bo-town-positions.csv")}
    known: list[tuple[float, ...]] = [
        (float(row["lon"]), float(row["lat"]), float(row["pga_475_pct_g"]) / 100, np.nan, READING_SMOOTHING)
        for row in table("code-tables/bo-map-readings.csv")
    ]
    picked: list[tuple[float, ...]] = []
    for row in table("code-tables/bo-localities-pga.csv"):
        match, position = matches.get(row["n"], {}), positions.get(row["n"])
        values = float(row["pga_475_pct_g"]) / 100, float(row["pga_2475_pct_g"]) / 100
        if match.get("geonameid"):
            town = towns()[match["geonameid"]]
            known.append((town["longitude"], town["latitude"], *values, TOWN_SMOOTHING))
        elif position:
            group = picked if "picked by PGA" in position["how"] else known
            group.append((float(position["lon"]), float(position["lat"]), *values, TOWN_SMOOTHING))
    return Evidence.of(known), picked


def fit(evidence: Evidence) -> tuple[Fit, Fit]:
    """The surfaces at 475 and at 2,475 years.

    The towns' two values lie close to a straight line, so the second surface is that line plus a smooth residual.
    """
    spline = RBFInterpolator(
        evidence.position * TO_PLANE, np.log(evidence.pga), kernel="cubic", degree=1, smoothing=evidence.smoothing
    )
    listed = evidence.take(evidence.is_town)
    line = np.polynomial.Polynomial.fit(listed.pga, listed.pga_2475, 1)
    residual = RBFInterpolator(
        listed.position * TO_PLANE, listed.pga_2475 - line(listed.pga), kernel="linear", smoothing=0.05
    )

    def common(position: Array) -> Array:
        return np.minimum(np.exp(spline(position * TO_PLANE)), CEILING)

    return common, lambda position: line(common(position)) + residual(position * TO_PLANE)


def left_out_errors(evidence: Evidence) -> Array:
    """For each town, the errors at 475 and 2,475 years of a fit made without it, and the km to the next point."""
    rows = []
    for index in np.flatnonzero(evidence.is_town):
        others, position = evidence.take(np.arange(len(evidence.pga)) != index), evidence.position[[index]]
        common, rare = fit(others)
        errors = common(position)[0] - evidence.pga[index], rare(position)[0] - evidence.pga_2475[index]
        rows.append((*errors, _km_to(others.position, position)[0]))
    return np.array(rows)


def _km_to(known: Array, position: Array) -> Array:
    return KDTree(known * TO_PLANE).query(position * TO_PLANE)[0] * DEGREE_KM


def _error_scale(pga: Array, km: Array) -> Array:
    """Errors grow with the value and with the distance to the nearest datum, but a datum's own position errs too."""
    return (pga + 0.05) * np.sqrt(np.maximum(km, 15))


def build_raster(path: Path, coverage: Any) -> dict[str, Any]:
    """Write the GeoTIFF, and return its measured accuracy in %g."""
    independent, picked = gather()
    # A position that was chosen by its PGA would flatter the figures, so the measuring fits do without those.
    errors = left_out_errors(independent)
    evidence = independent.joined(picked)
    common, rare = fit(evidence)

    west, south, east, north = (
        np.array(coverage.bounds) // CELL_DEGREES * CELL_DEGREES + np.array([-3, -3, 4, 4]) * CELL_DEGREES
    )
    lon, lat = np.meshgrid(
        np.arange(west + CELL_DEGREES / 2, east, CELL_DEGREES),
        np.arange(north - CELL_DEGREES / 2, south, -CELL_DEGREES),
    )
    inside = shapely.contains_xy(coverage.buffer(2 * CELL_DEGREES), lon, lat)
    cells = np.column_stack([lon[inside], lat[inside]])
    pga = common(cells)
    # Each uncertainty is scaled so that nine in ten of the left-out towns fall within it. Readings of the map would
    # flatter it, since those along one transect support each other.
    scale = _error_scale(independent.pga[independent.is_town], errors[:, 2])
    factor, rare_factor = np.percentile(np.abs(errors[:, :2]) / scale[:, None], 90, axis=0)
    spread = factor * _error_scale(pga, _km_to(evidence.position, cells))
    rare_spread = rare_factor * _error_scale(pga, _km_to(evidence.position[evidence.is_town], cells))
    bands = np.full((len(BANDS), *lon.shape), np.nan, dtype=np.float32)
    bands[:, inside] = np.round([pga, np.maximum(spread, 0.001), rare(cells), np.maximum(rare_spread, 0.002)], 5)
    described = {f"PGA in g, {name}": band for name, band in zip(BANDS, bands, strict=True)}
    write_grid(path, described, (west, north), CELL_DEGREES)

    def summary(sample: Array) -> dict[str, float]:
        percent = 100 * np.abs(sample)
        return {
            "points": len(sample),
            "p90": round(float(np.percentile(percent, 90)), 2),
            "worst": round(float(percent.max()), 2),
        }

    return {"towns": summary(errors[:, 0]), "towns_2475": summary(errors[:, 1])}
