"""Installs fault traces."""

from __future__ import annotations

from typing import Any

import shapely

from hazardmap.ingest.importers.fault_attributes import azimuth, estimate, slip_rate
from hazardmap.ingest.importers.job import Job
from hazardmap.layers.faults import plane_features
from hazardmap.layers.features import Feature, write_features
from hazardmap.layers.geometry import length_km, lines_of
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.points import widened
from hazardmap.reading.cells import is_blank, text_of
from hazardmap.reading.vectors import read_vector
from hazardmap.text import one_line

FILE = "features.json.gz"
OUTSIDE_KM = 100
FASTEST_MM_YR = 250
COLUMNS = {
    "name": ("name", "nombre", "fault name", "falla", "fault", "nombre falla"),
    "slip": (
        "net slip rate",
        "slip rate",
        "slip mm yr",
        "sliprate",
        "net slip r",
        "slip",
        "tasa",
        "tasa de deslizamiento",
        "tasa mm ano",
    ),
    "dip": ("average dip", "dip", "dip deg", "average di", "buzamiento", "manteo"),
    "dip_direction": ("dip dir", "dip direction", "dipdir", "direccion de buzamiento", "dir buz"),
    "magnitude": ("max mag", "mmax", "m max", "mw", "magnitude", "magnitud"),
}


def _within(number: float | None, low: float, high: float) -> float | None:
    return number if number is not None and low <= number <= high else None


def import_layer(job: Job) -> LayerInfo:
    vector = read_vector(job.path, layer=job.settings.layer, crs=job.settings.crs, shape="LineString")
    traces = vector.shapes(lines_of)
    if not traces:
        raise job.refuse(
            "it has no lines. Faults are given by their traces.", "no tiene líneas. Las fallas se dan por sus trazas."
        )
    columns = {role: vector.column(getattr(job.settings, f"{role}_column"), usual) for role, usual in COLUMNS.items()}
    areas, index = job.catalogue.coverage()
    depths = {code.country: code.fault_depth_km for code in job.codes}

    features: list[Feature] = []
    countries: set[str] = set()
    for row, trace in traces.items():
        near = {areas[number]["country"] for number in index.touching(shapely.box(*widened(trace.bounds, OUTSIDE_KM)))}
        if near:
            countries |= near
            cells = {role: vector.columns[column][row] if column else None for role, column in columns.items()}
            rate = (
                estimate(cells["slip"])
                if not is_blank(cells["slip"])
                else slip_rate({name: column[row] for name, column in vector.columns.items()})
            )
            features.append(
                _fault(
                    f"{job.path.stem} #{row + 1}", trace, cells, rate, next(filter(None, map(depths.get, near)), None)
                )
            )
    if not features:
        raise job.outside(tuple(shapely.total_bounds(list(traces.values()))))
    write_features(job.folder / FILE, features)

    used = ", ".join(f"{role} = {one_line(column)}" for role, column in columns.items() if column) or "-"
    rated = sum(feature["slip_mm_yr"] is not None for feature in features)
    job.tell(f"System: {vector.system}", f"Sistema: {vector.system}")
    job.tell(f"Columns: {used}", f"Columnas: {used}")
    job.tell(
        f"{len(features)} of {len(traces)} traces are in or near the countries; "
        f"{rated} have a slip rate, read as mm/year. They add to the bundled faults",
        f"{len(features)} de {len(traces)} trazas están en los países o cerca; "
        f"{rated} tienen tasa de deslizamiento, leída en mm/año. Se suman a las fallas incluidas",
    )
    return job.layer(countries, shapely.total_bounds([feature["trace"] for feature in features]), {"data": FILE})


def _fault(
    fallback_name: str, trace: Any, cells: dict[str, Any], rate: float | None, depth_km: float | None
) -> Feature:
    fault = {
        "name": one_line(fallback_name if is_blank(cells["name"]) else text_of(cells["name"])),
        "length_km": round(length_km(trace), 2),
        # A rate of 0, or a filler such as -999, means "not known" more often than "still".
        "slip_mm_yr": _within(rate, 1e-6, FASTEST_MM_YR),
        "magnitude": _within(estimate(cells["magnitude"]), 4, 10),
        "trace": trace,
    }
    return fault | (
        plane_features(trace, _within(estimate(cells["dip"]), 10, 90), azimuth(cells["dip_direction"]), depth_km)
        if depth_km
        else {}
    )
