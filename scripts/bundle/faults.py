"""GEM's traces in and near the countries, with El Salvador's code faults as surface projections."""

from __future__ import annotations

from typing import Any

import shapely

from hazardmap.codes.near_fault import PROJECTED_DEPTH_KM
from hazardmap.ingest.importers.fault_attributes import azimuth, slip_rate
from hazardmap.layers.faults import plane_features
from hazardmap.layers.features import Feature
from hazardmap.layers.geometry import length_km, lines_of
from hazardmap.layers.points import Points
from hazardmap.layers.segments import NearestIndex
from scripts.bundle.sources import BuildError, gem_faults, table, towns

OUTSIDE_KM = 100


def _code_fault(row: dict[str, str], gem: tuple[Any, dict[str, Any]] | None) -> Feature | None:
    length = float(row["length_km"])
    fault = {"name": row["name"], "length_km": length, "slip_mm_yr": float(row["slip_mm_yr"]), "listed": True}
    if gem is None:
        names = [entry["town"] for entry in table("sv-untraced-faults.csv") if entry["fault"] == row["name"]]
        places = [town for town in towns().values() if town["countrycode"] == "SV" and town["name"] in names]
        if len(places) != len(names):
            raise BuildError(f"no single town for the fault {row['name']}")
        doubts = [[shapely.Point(town["longitude"], town["latitude"]), length / 2] for town in places]
        return fault | {"doubts": doubts} if doubts else None
    trace, properties = gem
    depth_km = min(PROJECTED_DEPTH_KM, float(row["seismogenic_depth_km"]))
    fault |= {
        "trace": trace,
        **plane_features(trace, float(row["dip_deg"]), azimuth(properties.get("dip_dir")), depth_km),
    }
    missing_km = round(length - float(row["gem_length_km"]), 2)
    if missing_km > 0:
        # The length that the trace lacks may continue either end, in any direction.
        ends = shapely.multipoints(shapely.get_coordinates(trace)[[0, -1]])
        fault["doubts"] = [*fault.get("doubts", []), [ends, missing_km]]  # type: ignore[misc]
    return fault


def build_faults(coverage: list[Feature]) -> list[Feature]:
    areas = shapely.union_all([area["geometry"] for area in coverage])
    borders = NearestIndex([areas])
    gem = {}
    for feature in gem_faults():
        trace = lines_of(shapely.force_2d(shapely.geometry.shape(feature["geometry"])))
        if shapely.intersects(areas.envelope.buffer(2), trace):
            vertices = shapely.get_coordinates(shapely.segmentize(trace, 0.05))
            if areas.intersects(trace) or borders.nearest(Points(*vertices.T))[1].min() <= OUTSIDE_KM:
                gem[feature["properties"]["catalog_id"]] = (trace, feature["properties"])

    faults = []
    for row in table("code-tables/sv-faults.csv"):
        if row["gem_id"] and row["gem_id"] not in gem:
            raise BuildError(f"no GEM trace {row['gem_id']}")
        if fault := _code_fault(row, gem.pop(row["gem_id"], None)):
            faults.append(fault)
    for catalog_id, (trace, properties) in gem.items():
        name = str(properties.get("name") or "").strip()
        name = name.title() if name.isupper() else name
        name = f"GEM {catalog_id.removesuffix('.0')}" if name in ("", "None") else name
        faults.append(
            {"name": name, "length_km": round(length_km(trace), 2), "slip_mm_yr": slip_rate(properties), "trace": trace}
        )
    return faults
