"""The units that surfaces come in, and which values are believable."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hazardmap.ingest.importers.job import Job
from hazardmap.ingest.importers.labels import SourceBand
from hazardmap.reading.columns import BoundColumn
from hazardmap.reading.roles import Role, unit_in
from hazardmap.reading.units import ACCELERATION, LENGTH, VELOCITY, Units
from hazardmap.text import Text, listed, quoted, verbatim
from hazardmap.values import Array

_FILLERS = (9999, 32767, 65535, 99999)
SOFT_SOIL_IN_FEET = 590  # 180 m/s; a Vs30 map with lower numbers is surely in metres
_SPREAD = ["std|stdv|stdev|stddev|sigma|desv\\w*|error|cov|sd|unc\\w*|incert\\w*"]
_GROUND = ["roca|rock|bedrock|media|mediana|median|max|maxima|horizontal|anos|years|yrs?|tr", r"\d+"]
_ACCELERATION = Units(
    {"g": 1.0}
    | {name: ACCELERATION.factors[ACCELERATION.named(name) or ""] for name in ("m/s2", "%g", "gal", "ft/s2")},
    {"cm/s2": "gal", "cms2": "gal", "ms2": "m/s2", "mps2": "m/s2", "%": "%g", "pctg": "%g", "percentg": "%g"},
)


@dataclass(frozen=True)
class Measure:
    role: Role
    likely_units: tuple[str, ...]  # worth suggesting; the first is ours
    # Where the layer's largest value should lie when no unit is named, and where every value must lie.
    usual_peak: tuple[float, float]
    possible: tuple[float, float]

    @property
    def units(self) -> Units:
        assert self.role.units
        return self.role.units


def _role(name: str, label: Text, names: list[str], weak: list[str], units: Units, *against: str) -> Role:
    against = (*_SPREAD, *against)
    return Role(name, label, names, weak, against=against, qualifiers=_GROUND, units=units, option="--column")


_PGA = _role("pga", verbatim("PGA"), ["pga", "s 0", "aceleracion", "acceleration", "amax"], ["acel"], _ACCELERATION)
_SN = _role("sn", verbatim("Sn"), ["sn", "sa"], [], _ACCELERATION)
_SA = _role("sa", verbatim("Sa"), [], [], _ACCELERATION)
VS30 = _role("vs30", verbatim("Vs30"), ["v ?s 30"], ["vs", "velocidad"], VELOCITY, "vp", "min\\w*", "max\\w*")
_HEIGHT = _role(
    "elevation",
    Text("elevation", "elevación"),
    ["elevation", "elevacion", "elev", "altitud", "altitude", "altura", "cota"],
    ["z"],
    LENGTH,
)
MEASURES = {
    "pga": Measure(_PGA, ("g", "m/s2", "%g", "gal"), (0.005, 2.0), (0, 4)),
    "sn": Measure(_SN, ("g", "m/s2", "%g", "gal"), (0.05, 6), (0, 8)),
    "vs30": Measure(VS30, ("m/s", "km/s", "ft/s"), (100, 4000), (30, 4000)),
    "dem": Measure(_HEIGHT, ("m", "ft"), (-500, 7000), (-11_000, 9000)),
}


def column_unit(job: Job, role: Role, headings: Sequence[str]) -> str | None:
    """The unit of some columns, by --unit or by their headings; None if neither gives one. They must agree."""
    assert role.units
    valid = listed(role.units.factors)
    given = role.units.named(job.settings.unit) if job.settings.unit else None
    if job.settings.unit and given is None:
        unit = quoted(job.settings.unit)
        raise job.refuse(f"--unit cannot be {unit}. Valid: {valid}.", f"--unit no puede ser {unit}. Válido: {valid}.")
    sources = {given: f"--unit {given}"} if given else {}
    for heading in headings:
        written, unknown = unit_in(role, heading)
        if unknown and not given:
            raise job.refuse(
                f"{quoted(unknown)} in {quoted(heading)} is no unit that we know for the {role.label.en}. "
                f"Give the unit with --unit. Valid: {valid}.",
                f"{quoted(unknown)} en {quoted(heading)} no es una unidad conocida para «{role.label.es}». "
                f"Indique la unidad con --unit. Válido: {valid}.",
            )
        if written:
            sources.setdefault(written, quoted(heading))
    if len(sources) > 1:
        first, second = list(sources.values())[:2]
        raise job.refuse(
            f"{first} and {second} give different units. Correct the one that is wrong.",
            f"{first} y {second} dan unidades distintas. Corrija la que esté mal.",
        )
    return next(iter(sources), None)


class Converter:
    """Turns the numbers of some bands into the kind's unit, with NaN for no data, and keeps their range."""

    def __init__(self, job: Job, bands: Sequence[SourceBand]) -> None:
        self._job, self._measure, self._bands = job, MEASURES[job.kind], bands
        units = self._measure.units
        stated = column_unit(job, self._measure.role, [band.name for band in bands])
        # Programs fill a raster's unit tag with anything, so only a unit of this quantity counts.
        tagged = units.named(bands[0].unit or "")
        if stated and tagged and stated != tagged:
            job.assume(
                f"The file says {tagged}, but it is read in {stated}.",
                f"El archivo dice {tagged}, pero se lee en {stated}.",
            )
        self._stated = stated or tagged
        self._unit = self._stated or units.default
        self.factor = units.factors[self._unit]
        self.nodata = list(job.settings.nodata)
        self.low, self.high = np.inf, -np.inf

    def convert(self, raw: Array) -> Array:
        # No ground has an acceleration or a velocity of 0 or less: such cells are untagged fill.
        floor = -9000 if self._job.kind == "dem" else 0
        valid = (raw > floor) & (raw < 1e20) & ~np.isin(raw, _FILLERS)
        for filler in self.nodata:
            valid &= ~np.isclose(raw, filler, rtol=1e-7, atol=0)
        return np.where(valid, raw * self.factor, np.nan)

    def note(self, values: Array) -> None:
        """Widen the range by converted values that are stored."""
        if not np.isnan(values).all():
            self.low, self.high = min(self.low, float(np.nanmin(values))), max(self.high, float(np.nanmax(values)))

    def check(self) -> None:
        """Refuse a range that is implausible; otherwise say what was read."""
        job, measure = self._job, self._measure
        most = measure.possible[1] if self._stated else measure.usual_peak[1]
        if not (measure.usual_peak[0] <= self.high <= most and self.low >= measure.possible[0]):
            raise self._implausible()
        for at, band in enumerate({band.name: band for band in self._bands}.values()):
            if not re.fullmatch("band [0-9]+", band.name):
                role = _SA if band.period and job.kind == "pga" else measure.role
                job.read_columns([BoundColumn(at, band.name, role, self._stated)])
        if self._stated:
            job.tell(f"Unit: {self._unit}", f"Unidad: {self._unit}")
        else:
            job.tell(
                f"Unit: {self._unit}, assumed; change it with --unit",
                f"Unidad: {self._unit}, supuesta; cámbiela con --unit",
            )
            if job.kind in ("pga", "sn") or (job.kind == "vs30" and self.low >= SOFT_SOIL_IN_FEET):
                job.assume(
                    f"The file states no unit. Its values are taken to be in {self._unit}.",
                    f"El archivo no indica la unidad. Sus valores se toman en {self._unit}.",
                    warn=False,
                )
        if job.settings.nodata:
            values = listed(f"{value:g}" for value in job.settings.nodata)
            job.tell(f"No data: {values}", f"Sin datos: {values}")
        span = f"{self.low:.4g}", f"{self.high:.4g} {measure.units.default}"
        job.tell(f"Range: {span[0]} to {span[1]}", f"Rango: {span[0]} a {span[1]}")

    def _implausible(self) -> Exception:
        measure, kind = self._measure, self._job.kind
        low, high = self.low / self.factor, self.high / self.factor
        likely = [
            unit
            for unit in measure.likely_units
            if unit != self._unit
            and measure.usual_peak[0] <= high * measure.units.factors[unit] <= measure.usual_peak[1]
            and low * measure.units.factors[unit] >= measure.possible[0]
        ]
        hint = f"--unit {likely[0]}" if likely else "--unit, --nodata, --column"
        hint += f" ({listed(likely[1:])}?)" if likely[1:] else ""
        return self._job.refuse(
            f"values from {low:.4g} to {high:.4g} are implausible for {kind} in {self._unit}. Likely: {hint}.",
            f"valores de {low:.4g} a {high:.4g} no son verosímiles para {kind} en {self._unit}. Probable: {hint}.",
        )
