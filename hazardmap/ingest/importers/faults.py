"""Installs fault traces."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

import shapely

from hazardmap.ingest.importers.fault_attributes import azimuth, estimate, slip_rate
from hazardmap.ingest.importers.job import Job
from hazardmap.ingest.importers.measures import column_unit
from hazardmap.ingest.importers.shapes import read_features_of
from hazardmap.layers.faults import plane_features
from hazardmap.layers.features import Feature, write_features
from hazardmap.layers.geometry import length_km, lines_of
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.points import widened
from hazardmap.reading.cells import is_blank, text_of
from hazardmap.reading.columns import Binding, BoundColumn, match_columns
from hazardmap.reading.roles import Role, unit_in
from hazardmap.reading.units import ANGLE, SLIP_RATE, Units
from hazardmap.reading.vectors import Vector
from hazardmap.text import Text, fold, listed, one_line, quoted

FILE = "features.json.gz"
OUTSIDE_KM = 100
FASTEST_MM_YR = 250
_OTHER_STATISTIC = "min|minim[ao]|max|maxim[ao]|err\\w*|std|sigma|unc\\w*|quality|calidad|ref\\w*"
# A shapefile's ten characters leave no room for the year: `tasa_mm`.
_RATE_UNITS = Units(SLIP_RATE.factors, {"mm": "mm/yr", "cm": "cm/yr", "mmyr": "mm/yr", "mma": "mm/yr", "cmyr": "cm/yr"})


def _has_estimate(cell: Any) -> bool:
    return estimate(cell) is not None


# Shapefiles cut headings to ten characters, hence `net slip r` and `average di`.
ROLES = (
    Role(
        "name",
        Text("name", "nombre"),
        ["fault name", "nombre (?:de )?(?:la )?falla"],
        weak=["falla", "fault", "nom"],
        best=["^(?:name|nombre)$"],
        option="--name-column",
    ),
    Role(
        "slip",
        Text("slip rate", "tasa de deslizamiento"),
        ["slip rate", "sliprate", "slip", "tasa", "tasa de (?:deslizamiento|desplazamiento|movimiento)", "velocidad"],
        weak=["rate", "sr", "deslizamiento"],
        best=["net slip r(?:ate)?"],
        against=[_OTHER_STATISTIC, "type|tipo|sense|sentido|strike|dip|vert\\w*|rake|rates|event\\w*|sismic\\w*"],
        resembles=["^slip rates$", "tasa", "slip(?: rate)? (?:min|max)", "(?:min|max) slip"],
        units=_RATE_UNITS,
        accepts=_has_estimate,
        option="--slip-column",
    ),
    Role(
        "dip",
        Text("dip", "buzamiento"),
        ["dip", "buzamiento", "manteo", "average di"],
        weak=["buz", "inclinacion"],
        best=["average dip"],
        against=[_OTHER_STATISTIC, "dir\\w*|slip|az\\w*|sentido"],
        units=ANGLE,
        accepts=_has_estimate,
        option="--dip-column",
    ),
    Role(
        "dip_direction",
        Text("dip direction", "dirección del buzamiento"),
        ["dip dir(?:ection)?", "dipdir", "(?:direccion|sentido) (?:del? )?(?:buzamiento|manteo)", "dir buz\\w*"],
        option="--dip-direction-column",
    ),
    Role(
        "magnitude",
        Text("magnitude", "magnitud"),
        ["mw", "magnitude", "magnitud"],
        best=["max mag", "mmax", "m max", "mag max", "mw max", "magnitud maxima"],
        against=["min|minima|err\\w*"],
        accepts=_has_estimate,
        option="--magnitude-column",
    ),
)


def _bind(job: Job, vector: Vector) -> Binding:
    chosen = {role.name: name for role in ROLES if (name := getattr(job.settings, f"{role.name}_column"))}
    binding = match_columns(list(vector.columns), ROLES, vector.sample(), chosen=chosen, file=vector.name)
    # A KML has both Name and nombre, and either will do for a label.
    binding.problems = {role: error for role, error in binding.problems.items() if role != "name" or role in chosen}
    if slip := binding.get("slip"):
        # --unit may settle a unit that the heading spells in a way that we do not know.
        if unit_in(slip.role, slip.heading)[1]:
            binding.problems.pop("slip", None)
        binding.columns["slip"] = replace(slip, unit=column_unit(job, slip.role, [slip.heading]))
    job.read_columns(binding.checked().used())
    job.warnings += [warning.message for warning in binding.warnings()]
    return binding


def _slip_rate(job: Job, column: BoundColumn, cell: Any) -> float | None:
    """In mm a year. A unit in the cell, as in `0.3 cm/año`, beats the column's."""
    rate = estimate(cell)
    written = re.search(r"[^\W\d]+ ?(?:/| por | per ) ?[^\W\d]+", str(cell))
    if rate is None or not written:
        return None if rate is None else round(rate * column.factor, 9)
    unit = SLIP_RATE.named(written[0])
    if unit is None:
        valid = listed(SLIP_RATE.factors)
        raise job.refuse(
            f"the slip rate {quoted(cell)} has no unit that we know. Valid: {valid}.",
            f"la tasa {quoted(cell)} no tiene una unidad conocida. Válido: {valid}.",
        )
    return round(rate * SLIP_RATE.factors[unit], 9)


def _within(number: float | None, low: float, high: float) -> float | None:
    return number if number is not None and low <= number <= high else None


def import_layer(job: Job) -> LayerInfo:
    vector = read_features_of(job, "LineString")
    traces = vector.shapes(lines_of)
    if not traces:
        raise job.refuse(
            "it has no lines. Faults are given by their traces.", "no tiene líneas. Las fallas se dan por sus trazas."
        )
    binding = _bind(job, vector)
    areas, index = job.catalogue.coverage()
    depths = {code.country: code.fault_depth_km for code in job.codes}

    features: list[Feature] = []
    countries: set[str] = set()
    unit_assumed, too_fast = False, 0
    for row, trace in traces.items():
        near = {areas[number]["country"] for number in index.touching(shapely.box(*widened(trace.bounds, OUTSIDE_KM)))}
        if near:
            countries |= near
            attributes = {name: column[row] for name, column in vector.columns.items()}
            cells = {role.name: binding.cell(list(attributes.values()), role.name) for role in ROLES}
            has_rate = not is_blank(cells["slip"])
            rate = _slip_rate(job, binding["slip"], cells["slip"]) if has_rate else slip_rate(attributes)
            too_fast += (rate or 0) > FASTEST_MM_YR
            depth_km = next(filter(None, map(depths.get, near)), None)
            features.append(_fault(f"{job.path.stem} #{row + 1}", trace, cells, rate, depth_km))
            unit_assumed |= has_rate and binding["slip"].unit is None and "/" not in str(cells["slip"])
    if not features:
        raise job.outside(tuple(shapely.total_bounds(list(traces.values()))))
    write_features(job.folder / FILE, features)

    if too_fast:
        job.warn(
            f"Slip rates over {FASTEST_MM_YR} mm a year, taken as not known: {too_fast}. Check their unit.",
            f"Tasas de más de {FASTEST_MM_YR} mm por año, tomadas como desconocidas: {too_fast}. Revise su unidad.",
        )
    # GEM's own column is in mm a year by definition.
    if unit_assumed and not fold(binding["slip"].heading).startswith("net slip r"):
        job.assume(
            "The file states no unit for its slip rates. They are taken to be in mm a year.",
            "El archivo no indica la unidad de sus tasas de deslizamiento. Se toman en mm por año.",
            warn=False,
        )
    rated = sum(feature["slip_mm_yr"] is not None for feature in features)
    job.tell(
        f"{len(features)} of {len(traces)} traces are in or near the countries; "
        f"{rated} have a slip rate. They add to the bundled faults",
        f"{len(features)} de {len(traces)} trazas están en los países o cerca; "
        f"{rated} tienen tasa de deslizamiento. Se suman a las fallas incluidas",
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
    if depth_km:
        dip = _within(estimate(cells["dip"]), 10, 90)
        fault |= plane_features(trace, dip, azimuth(cells["dip_direction"]), depth_km)
    return fault
