"""Bolivia's PGA as a surface through the code's towns and the readings of its map.

The fit is the mean of two splines on the logarithm of PGA: a cubic one follows the steep flanks, and a thin-plate one
keeps it from swinging in the empty east. A town whose position is unknown but whose
municipality is known joins it loosely, at the spot of that municipality where a first fit agrees with it best.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import shapely
from scipy.interpolate import RBFInterpolator
from scipy.spatial import KDTree

from hazardmap.layers.geometry import DEGREE_KM
from hazardmap.layers.units import UnitLayer
from hazardmap.values import Array
from scripts.bundle.gazetteer import municipality_of
from scripts.bundle.sources import table, towns

CEILING = 0.32  # the published map's last contour
CELL_DEGREES = 0.025
TO_PLANE = np.array([0.955, 1.0])  # a degree of longitude at 17° S, in degrees of latitude
TOWN_SLACK, READING_SLACK, LOOSE_SLACK = 1e-3, 3e-3, 1e-2
BANDS = ("475", "475 uncertainty", "2475", "2475 uncertainty")

Fit = Callable[[Array], Array]


@dataclass(frozen=True)
class Evidence:
    position: Array  # longitude, latitude
    pga: Array
    pga_2475: Array  # NaN for a reading of the map
    slack: Array

    def take(self, rows: Array) -> Evidence:
        return Evidence(self.position[rows], self.pga[rows], self.pga_2475[rows], self.slack[rows])

    def joined(self, rows: list[tuple[float, ...]]) -> Evidence:
        mine = np.column_stack([self.position, self.pga, self.pga_2475, self.slack])
        return _evidence([*map(tuple, mine), *rows])


def _evidence(rows: list[tuple[float, ...]]) -> Evidence:
    columns = np.array(rows)
    return Evidence(columns[:, :2], columns[:, 2], columns[:, 3], columns[:, 4])


def gather(units: UnitLayer) -> tuple[Evidence, list[tuple[Array, float, float]]]:
    """The points of known position, and for each loose town the spots of its municipality with its two values."""
    positions = {row["n"]: row for row in table("bo-town-matches.csv")}
    readings = table("code-tables/bo-map-readings.csv")
    rows = [
        (float(row["lon"]), float(row["lat"]), float(row["pga_475_pct_g"]) / 100, np.nan, READING_SLACK)
        for row in readings
    ]
    loose = []
    for row in table("code-tables/bo-localities-pga.csv"):
        known = positions.get(row["n"], {})
        values = float(row["pga_475_pct_g"]) / 100, float(row["pga_2475_pct_g"]) / 100
        if known.get("geonameid"):
            town = towns()[known["geonameid"]]
            rows.append((town["longitude"], town["latitude"], *values, TOWN_SLACK))
        elif known.get("municipality"):
            shape = municipality_of(known["municipality"], row["department"], units).geometry
            west, south, east, north = shape.bounds
            x, y = np.meshgrid(np.linspace(west, east, 50), np.linspace(south, north, 50))
            inside = shapely.contains_xy(shape, x, y)
            loose.append((np.column_stack([x[inside], y[inside]]), *values))
    return _evidence(list(rows)), loose


def _spline(evidence: Evidence) -> Fit:
    splines = [
        RBFInterpolator(
            evidence.position * TO_PLANE, np.log(evidence.pga), kernel=kernel, degree=1, smoothing=evidence.slack
        )
        for kernel in ("cubic", "thin_plate_spline")
    ]
    return lambda position: np.exp(np.mean([spline(position * TO_PLANE) for spline in splines], axis=0))


def with_loose_towns(evidence: Evidence, loose: list[tuple[Array, float, float]]) -> Evidence:
    first = _spline(evidence)
    rows = []
    for spots, pga, pga_2475 in loose:
        from_centre = np.linalg.norm(spots - spots.mean(axis=0), axis=1)
        best = (np.abs(np.log(first(spots) / pga)) + 0.01 * from_centre / from_centre.max()).argmin()
        rows.append((*spots[best], pga, pga_2475, LOOSE_SLACK))
    return evidence.joined(rows)


def fit(evidence: Evidence) -> tuple[Fit, Fit]:
    """Both return periods.

    The rarer is a straight line on the other, which the towns follow closely, plus a smooth rest.
    """
    spline = _spline(evidence)
    listed = evidence.take(np.isfinite(evidence.pga_2475))
    line = np.polynomial.Polynomial.fit(listed.pga, listed.pga_2475, 1)
    rest = RBFInterpolator(
        listed.position * TO_PLANE, listed.pga_2475 - line(listed.pga), kernel="linear", smoothing=0.05
    )

    def common(position: Array) -> Array:
        return np.minimum(spline(position), CEILING)

    return common, lambda position: line(common(position)) + rest(position * TO_PLANE)


def left_out_errors(evidence: Evidence, loose: list[tuple[Array, float, float]]) -> Array:
    """For each point of known position: both errors of a fit made without it, and the km to the next point."""
    rows = []
    for index, position in enumerate(evidence.position[:, None]):
        others = evidence.take(np.arange(len(evidence.pga)) != index)
        common, rare = fit(with_loose_towns(others, loose))
        errors = common(position)[0] - evidence.pga[index], rare(position)[0] - evidence.pga_2475[index]
        rows.append((*errors, _km_to(others.position, position)[0]))
    return np.array(rows)


def _km_to(known: Array, position: Array) -> Array:
    return KDTree(known * TO_PLANE).query(position * TO_PLANE)[0] * DEGREE_KM


def _error_scale(pga: Array, km: Array) -> Array:
    """Errors grow with the value and with the distance to the nearest datum, but a datum's own position errs too."""
    return (pga + 0.05) * np.sqrt(np.maximum(km, 15))


def build_raster(path: Path, units: UnitLayer, coverage: Any) -> dict[str, Any]:
    """Write the GeoTIFF, and return its measured accuracy in %g."""
    evidence, loose = gather(units)
    errors = left_out_errors(evidence, loose)
    is_town = np.isfinite(evidence.pga_2475)
    common, rare = fit(with_loose_towns(evidence, loose))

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
    scale = _error_scale(evidence.pga, errors[:, 2])
    spread = np.percentile(np.abs(errors[is_town, 0]) / scale[is_town], 90)
    spread *= _error_scale(pga, _km_to(evidence.position, cells))
    rare_spread = np.percentile(np.abs(errors[is_town, 1]) / scale[is_town], 90)
    rare_spread *= _error_scale(pga, _km_to(evidence.position[is_town], cells))
    bands = np.full((len(BANDS), *lon.shape), np.nan, dtype=np.float32)
    bands[:, inside] = np.round([pga, np.maximum(spread, 0.001), rare(cells), np.maximum(rare_spread, 0.002)], 5)

    profile = {
        "driver": "GTiff",
        "height": lon.shape[0],
        "width": lon.shape[1],
        "count": len(BANDS),
        "dtype": "float32",
    }
    placed = {
        "crs": "EPSG:4326",
        "transform": rasterio.Affine(CELL_DEGREES, 0, west, 0, -CELL_DEGREES, north),
        "nodata": np.nan,
    }
    with rasterio.open(path, "w", **profile, **placed, tiled=True, compress="deflate") as raster:
        raster.write(bands)
        raster.descriptions = tuple(f"PGA in g, {band}" for band in BANDS)

    def summary(sample: Array) -> dict[str, float]:
        percent = 100 * np.abs(sample)
        return {
            "points": len(sample),
            "p90": round(float(np.percentile(percent, 90)), 2),
            "worst": round(float(percent.max()), 2),
        }

    return {
        "all": summary(errors[:, 0]),
        "towns": summary(errors[is_town, 0]),
        "towns_2475": summary(errors[is_town, 1]),
    }
