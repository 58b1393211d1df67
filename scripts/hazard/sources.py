"""Turns the tables in data/hazard into OpenQuake's sources."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely
from openquake.hazardlib import valid
from openquake.hazardlib.geo import Line, NodalPlane, Point
from openquake.hazardlib.mfd import ArbitraryMFD
from openquake.hazardlib.pmf import PMF
from openquake.hazardlib.source import ComplexFaultSource, PointSource, SimpleFaultSource
from openquake.hazardlib.tom import PoissonTOM

from scripts.hazard.model import Floats, choices, derived, zones
from scripts.hazard.rates import binned

# A source as plain data: `kind`, `setting`, `magnitudes`, `rates`, and its kind's geometry.
Source = dict[str, Any]

# Two planes for each mechanism: the strike from the trench's, the dip and the rake.
CRUST_PLANES = {
    "strike-slip": [(0, 90, 180), (90, 90, 0)],
    "normal": [(60, 50, -90), (240, 50, -90)],
    "reverse": [(0, 35, 90), (180, 35, 90)],
}
INTERFACE_MESH_KM = 10


def _recurrence(magnitudes: Floats, rates: Floats) -> Source:
    return {"magnitudes": magnitudes.tolist(), "rates": [float(f"{rate:.6g}") for rate in rates]}


def _zones() -> dict[str, Any]:
    return {zone.Index: zone for zone in zones().join(derived("zone-rates").set_index("zone")).itertuples()}


def _zone_law(zone: Any, rate: float) -> tuple[Floats, Floats]:
    rules = choices()["calculation"]
    return binned(rate, zone.b, rules["min_mag"], zone.max_mag, rules["mag_step"])


def _point(cell: Any, setting: str, planes: list[Any], depths: list[float], limits: list[float]) -> Source:
    geometry = {"lon": cell.lon, "lat": cell.lat, "planes": planes, "depths": depths, "limits": limits}
    return {"kind": "point", "setting": setting, **geometry}


def _crust() -> list[Source]:
    rules, by_name = choices()["crust"], _zones()
    sources = []
    for cell in derived("crust-cells").itertuples():
        zone = by_name[cell.zone]
        magnitudes, rates = _zone_law(zone, cell.rate)
        planes = [
            ((cell.strike + turn) % 360, dip, rake)
            for mechanism in zone.mechanisms.split()
            for turn, dip, rake in CRUST_PLANES[mechanism]
        ]
        kept = magnitudes < cell.max_mag
        point = _point(cell, "crust", planes, rules["depths_km"], rules["seismogenic_km"])
        sources.append(point | _recurrence(magnitudes[kept], rates[kept]))
    return sources


def _faults() -> list[Source]:
    rules = choices()["faults"]
    return [
        {"kind": "fault", "setting": "crust", **fault}
        | _recurrence(*binned(fault["rate"], rules["b"], rules["min_mag"], fault["max_mag"], rules["mag_step"]))
        for fault in derived("faults").to_dict("records")
    ]


def _interface() -> list[Source]:
    rules, by_name = choices()["interface"], _zones()
    sources = []
    for cell in derived("interface-cells").itertuples():
        magnitudes, rates = _zone_law(by_name[cell.zone], cell.rate)
        small = magnitudes < rules["surface_from_mag"]
        point = _point(cell, "interface", [(cell.strike, cell.dip, 90)], [cell.top_km], rules["seismogenic_km"])
        sources.append(point | _recurrence(magnitudes[small], rates[small]))
    for name, edges in derived("interface-edges").groupby("zone", sort=False):
        zone = by_name[str(name)]
        magnitudes, rates = _zone_law(zone, zone.rate)
        large = magnitudes > rules["large_mag"]
        rates[large] *= max(1.0, zone.large_rate / rates[large].sum())
        surface = {"kind": "surface", "setting": "interface", "edges": edges[["edge", "depth_km"]].to_numpy().tolist()}
        floating = magnitudes > rules["surface_from_mag"]
        sources.append(surface | _recurrence(magnitudes[floating], rates[floating]))
    return sources


def _slab() -> list[Source]:
    rules, by_name = choices()["slab"], _zones()
    sources = []
    for cell in derived("slab-cells").itertuples():
        limits = [cell.top_km, max(cell.top_km + rules["thickness_km"], cell.depth_km)]
        point = _point(cell, "slab", [(cell.strike, rules["rupture_dip"], -90)], [cell.depth_km], limits)
        sources.append(point | _recurrence(*_zone_law(by_name[cell.zone], cell.rate)))
    return sources


def read_sources(setting: str) -> list[Source]:
    if setting == "crust":
        return _crust() + _faults()
    return _interface() if setting == "interface" else _slab()


def _line(wkt: str, depth: float = 0.0) -> Any:
    return Line([Point(lon, lat, depth) for lon, lat in shapely.from_wkt(wkt).coords])


def _evenly(outcomes: list[Any]) -> Any:
    return PMF([(1 / len(outcomes), outcome) for outcome in outcomes])


def to_openquake(source: Source) -> Any:
    rules = choices()[source["setting"]]
    names = "source", source["kind"], source["setting"]
    mfd = ArbitraryMFD(source["magnitudes"], source["rates"])
    ruptures = valid.mag_scale_rel(rules["scaling"]), rules["aspect_ratio"], PoissonTOM(1.0)
    if source["kind"] == "point":
        planes = _evenly([NodalPlane(*plane) for plane in source["planes"]])
        place = Point(source["lon"], source["lat"])
        return PointSource(*names, mfd, 5.0, *ruptures, *source["limits"], place, planes, _evenly(source["depths"]))
    if source["kind"] == "surface":
        edges = [_line(*edge) for edge in source["edges"]]
        return ComplexFaultSource(*names, mfd, INTERFACE_MESH_KM, *ruptures, edges, 90)
    # Ruptures float by one step of the mesh, so a long fault gets a coarser one.
    mesh_km = float(np.clip(source["length_km"] / 30, 2, 7))
    plane = _line(source["trace"]), source["dip_deg"], source["rake_deg"]
    return SimpleFaultSource(*names, mfd, mesh_km, *ruptures, 0.0, source["seismogenic_depth_km"], *plane)
