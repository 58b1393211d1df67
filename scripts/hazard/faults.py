"""The faults that are sources of their own: those of MARN's Table 6.1 that have a trace, and other-faults.csv."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import shapely
from openquake.hazardlib import valid

from scripts.bundle.sources import BuildError, gem_faults
from scripts.hazard.model import DATA, Floats, choices, to_km
from scripts.hazard.rates import fault_rate

COMPASS = {"N": (0, 1), "E": (1, 0), "S": (0, -1), "W": (-1, 0)}


def gem_trace(gem_id: str, name: str | None = None) -> tuple[Floats, dict[str, Any]]:
    """A fault's vertices and properties. GEM repeats a few ids, and then the name decides."""
    found = [fault for fault in gem_faults() if fault["properties"]["catalog_id"] == gem_id]
    if len(found) > 1:
        found = [fault for fault in found if fault["properties"].get("name") == name]
    if len(found) != 1:
        raise BuildError(f"GEM has no single fault {gem_id}")
    return np.array(found[0]["geometry"]["coordinates"])[:, :2], found[0]["properties"]


def dipping_right(trace: Floats, dip_direction: str | None) -> Floats:
    """OpenQuake takes a fault to dip to the right of its trace."""
    east, north = trace[-1] - trace[0]
    towards = sum((np.array(COMPASS[letter]) for letter in dip_direction or ""), np.zeros(2))
    return trace if towards @ (north, -east) >= 0 else trace[::-1]


def fault_table() -> pd.DataFrame:
    """A row for each fault, with its largest magnitude, its yearly rate and its trace as WKT."""
    rules = choices()["faults"]
    listed = pd.read_csv(DATA.parent / "code-tables" / "sv-faults.csv").dropna(subset="gem_id")
    scaling = valid.mag_scale_rel(choices()["crust"]["scaling"])
    rows = []
    for fault in pd.concat([listed, pd.read_csv(DATA / "other-faults.csv")]).to_dict("records"):
        vertices, properties = gem_trace(fault["gem_id"], fault["name"])
        trace = shapely.LineString(dipping_right(vertices, properties.get("dip_dir"))).simplify(0.005)
        length = fault["length_km"]
        if np.isnan(length):
            length = shapely.LineString(to_km(*trace.xy)).length
        area = length * fault["seismogenic_depth_km"] / np.sin(np.radians(fault["dip_deg"]))
        whole_fault_mag = scaling.get_median_mag(area, fault["rake_deg"])
        max_mag = max(round(whole_fault_mag + rules["above_median_mag"], 1), rules["least_max_mag"])
        rows.append(
            {key: fault[key] for key in ("name", "dip_deg", "rake_deg", "slip_mm_yr", "seismogenic_depth_km")}
            | {"length_km": round(length, 2), "max_mag": max_mag}
            | {"rate": fault_rate(area, fault["slip_mm_yr"], max_mag), "trace": shapely.to_wkt(trace, 4)}
        )
    return pd.DataFrame(rows)
