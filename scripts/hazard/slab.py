"""The trench, and the top of the Cocos slab fitted to hypocentres."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import shapely
from scipy.ndimage import gaussian_filter1d
from scipy.optimize import least_squares
from scipy.spatial import KDTree

from scripts.hazard.model import Floats, choices, to_degrees, to_km

TRENCH_SMOOTHING_KM = 60
INLAND_KM = np.arange(0.0, 401.0)
SCATTER_KM = 8


class Trench:
    """Measures places in km along the trench from the north-west, and inland from it (negative at sea)."""

    def __init__(self, lon: Any, lat: Any) -> None:
        line = shapely.LineString(to_km(lon, lat))
        points = shapely.get_coordinates(shapely.line_interpolate_point(line, np.arange(0, line.length)))
        # Seamounts dent the trench, but the slab below does not follow the dents.
        self._points = gaussian_filter1d(points, TRENCH_SMOOTHING_KM, axis=0, mode="nearest")
        steps = np.gradient(self._points, axis=0)
        lengths = np.linalg.norm(steps, axis=1)
        self._along = np.cumsum(lengths)
        self._landward = steps[:, ::-1] * [-1, 1] / lengths[:, None]
        self._index = KDTree(self._points)

    def measure(self, lon: Any, lat: Any) -> tuple[Floats, Floats]:
        points = to_km(lon, lat)
        nearest = self._index.query(points)[1]
        return self._along[nearest], ((points - self._points[nearest]) * self._landward[nearest]).sum(axis=-1)

    def position(self, along: Any, inland: Any) -> tuple[Floats, Floats]:
        """Longitude and latitude: the inverse of `measure`."""
        row = np.searchsorted(self._along, along)
        return to_degrees(self._points[row] + self._landward[row] * np.asarray(inland)[..., None])

    def along_at(self, lon: float) -> float:
        """Where the trench crosses a meridian."""
        return float(self._along[np.argmax(to_degrees(self._points)[0] >= lon)])

    def strike(self, along: Any) -> Floats:
        """In degrees, with the slab dipping to the right."""
        east, north = self._landward[np.searchsorted(self._along, along).clip(max=len(self._along) - 1)].T
        return (np.degrees(np.arctan2(east, north)) - 90) % 360


def _profile(inland: Any, slope: Any, bend_km: Any) -> tuple[Floats, Floats]:
    """Depth and slope of a plate that leaves the trench at `slope`, and has bent down 100 km more at `bend_km`."""
    scaled = np.maximum(inland, 0) / bend_km
    depth = choices()["slab_fit"]["trench_depth_km"] + slope * np.maximum(inland, 0) + 100 * scaled**4
    return depth, slope + 400 * scaled**3 / bend_km


def is_interface_thrust(events: pd.DataFrame, trench: Trench) -> Floats:
    """Which events have a nodal plane that thrusts gently under the land, along the trench."""
    strike = trench.strike(trench.measure(events.lon, events.lat)[0])
    planes = [
        (abs((events[f"strike{n}"] - strike + 180) % 360 - 180) <= 45)
        & (events[f"dip{n}"] <= 45)
        & events[f"rake{n}"].between(45, 135)
        for n in (1, 2)
    ]
    return np.any(planes, axis=0)


def _misfit(shape: Floats, inland: Floats, depth: Floats, below_top: Floats, weight: Floats) -> Floats:
    """Distances are square to the slab, which is steep. Their logarithm makes stray events count little."""
    top, slope = _profile(inland, *shape)
    distance = (depth - top) / np.hypot(1, slope) - below_top
    return np.sign(distance) * np.sqrt(weight * np.log1p((distance / SCATTER_KM) ** 2))


def fit_profiles(events: pd.DataFrame, trench: Trench, west_lon: float) -> pd.DataFrame:
    """Profiles along the trench, through the thrusts and above the events that are too deep for the crust."""
    rules = choices()["slab_fit"]
    along, inland = trench.measure(events.lon, events.lat)
    depth = events.depth.to_numpy()
    is_thrust = is_interface_thrust(events, trench) & (depth <= 50)
    usable = (is_thrust | (depth >= 45)) & (events.mag >= 4.3).to_numpy() & (inland > 0) & (inland < 300)
    below_top = np.where(is_thrust, 0.0, rules["events_below_top_km"])
    # Thrusts are few, but they lie on the surface itself.
    trust = np.where(is_thrust, 5.0, 1.0)
    ends = trench.along_at(west_lon), trench.along_at(rules["east_edge_lon"])
    rows = []
    for at in np.linspace(*ends, round((ends[1] - ends[0]) / rules["profile_spacing_km"]) + 1):
        weight = trust * np.exp(-0.5 * ((along - at) / rules["window_km"]) ** 2)
        near = usable & (weight > 0.01)
        data = inland[near], depth[near], below_top[near], weight[near]
        slope, bend_km = least_squares(
            _misfit, [0.25, 170], bounds=([0.15, 90], [0.5, 300]), args=data, x_scale=[1, 500]
        ).x
        lon, lat = trench.position(at, 0)
        rows.append({"along_km": at, "lon": lon, "lat": lat, "slope": slope, "bend_km": bend_km})
    return pd.DataFrame(rows).astype(float).round({"along_km": 1, "lon": 3, "lat": 3, "slope": 3, "bend_km": 1})


class Slab:
    """The slab's top between the fitted profiles."""

    def __init__(self, trench: Trench, profiles: pd.DataFrame) -> None:
        self.trench = trench
        self.profiles = profiles

    def _at(self, along: Any, inland: Any) -> tuple[Floats, Floats]:
        shape = (np.interp(along, self.profiles.along_km, self.profiles[name]) for name in ("slope", "bend_km"))
        return _profile(inland, *shape)

    def top(self, along: Any, inland: Any) -> Floats:
        return self._at(along, inland)[0]

    def dip(self, along: Any, inland: Any) -> Floats:
        return np.degrees(np.arctan(self._at(along, inland)[1]))

    def inland_at(self, along: float, depth: float) -> float:
        """How far from the trench the top reaches a depth."""
        return float(np.interp(depth, self.top(along, INLAND_KM), INLAND_KM))

    def underlies(self, along: Floats, inland: Floats) -> Floats:
        return (inland > 0) & (along <= self.profiles.along_km.iloc[-1])
