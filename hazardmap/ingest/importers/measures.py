"""The units that surfaces come in, and which values are believable."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from hazardmap.ingest.importers.job import Job
from hazardmap.text import listed, quoted
from hazardmap.values import Array

_ACCELERATION = {"g": 1.0, "m/s2": 1 / 9.80665, "%g": 0.01, "gal": 1 / 980.665}
_SPELLINGS = {
    "cm/s2": "gal",
    "cms2": "gal",
    "gals": "gal",
    "ms2": "m/s2",
    "m/s/s": "m/s2",
    "pctg": "%g",
    "percentg": "%g",
    "percent": "%g",
    "%": "%g",
    "mps": "m/s",
}
_FILLERS = (9999, 32767, 65535, 99999)


@dataclass(frozen=True)
class Measure:
    units: dict[str, float]  # what each is worth in the first
    # Where the layer's largest value should lie when no unit is named, and where every value must lie.
    usual_peak: tuple[float, float]
    possible: tuple[float, float]

    @property
    def unit(self) -> str:
        return next(iter(self.units))


MEASURES = {
    "pga": Measure(_ACCELERATION, (0.005, 2.0), (0, 4)),
    "sn": Measure(_ACCELERATION, (0.05, 6), (0, 8)),
    "vs30": Measure({"m/s": 1.0, "km/s": 1000.0, "ft/s": 0.3048}, (100, 4000), (30, 4000)),
    "dem": Measure({"m": 1.0, "ft": 0.3048}, (-500, 7000), (-11_000, 9000)),
}


class Converter:
    """Turns a file's numbers into the kind's unit, with NaN for no data, and keeps their range."""

    def __init__(self, job: Job) -> None:
        self._job, self._measure = job, MEASURES[job.kind]
        spelt = (job.settings.unit or self._measure.unit).lower().replace("²", "2").replace("^", "").replace(" ", "")
        self._unit = _SPELLINGS.get(spelt, spelt)
        if self._unit not in self._measure.units:
            unit, valid = quoted(job.settings.unit), listed(self._measure.units)
            raise job.refuse(
                f"--unit cannot be {unit}. Valid: {valid}.", f"--unit no puede ser {unit}. Válido: {valid}."
            )
        self.low, self.high = np.inf, -np.inf

    def convert(self, raw: Array) -> Array:
        # No ground has an acceleration or a velocity of 0 or less: such cells are untagged fill.
        floor = -9000 if self._job.kind == "dem" else 0
        valid = (raw > floor) & (raw < 1e20) & ~np.isin(raw, _FILLERS)
        if self._job.settings.nodata is not None:
            valid &= ~np.isclose(raw, self._job.settings.nodata, rtol=1e-7, atol=0)
        return np.where(valid, raw * self._measure.units[self._unit], np.nan)

    def note(self, values: Array) -> None:
        if not np.isnan(values).all():
            self.low, self.high = min(self.low, float(np.nanmin(values))), max(self.high, float(np.nanmax(values)))

    def check(self) -> None:
        job, measure = self._job, self._measure
        low, high = (edge / measure.units[self._unit] for edge in (self.low, self.high))
        least_peak, most_peak = (
            measure.usual_peak[0],
            measure.possible[1] if job.settings.unit else measure.usual_peak[1],
        )
        if not (least_peak <= self.high <= most_peak and self.low >= measure.possible[0]):
            likely = [
                unit
                for unit, factor in measure.units.items()
                if unit != self._unit
                and least_peak <= high * factor <= measure.usual_peak[1]
                and low * factor >= measure.possible[0]
            ]
            hint = (
                f"--unit {likely[0]}" + (f" ({listed(likely[1:])}?)" if likely[1:] else "")
                if likely
                else "--unit, --nodata, --column"
            )
            raise job.refuse(
                f"values from {low:.4g} to {high:.4g} are implausible for {job.kind} in {self._unit}. Likely: {hint}.",
                f"valores de {low:.4g} a {high:.4g} no son verosímiles para {job.kind} en {self._unit}. Probable: "
                f"{hint}.",
            )
        assumed = (
            ("", "") if job.settings.unit else (", assumed; change it with --unit", ", supuesta; cámbiela con --unit")
        )
        job.tell(f"Unit: {self._unit}{assumed[0]}", f"Unidad: {self._unit}{assumed[1]}")
        job.tell(
            f"Range: {self.low:.4g} to {self.high:.4g} {measure.unit}",
            f"Rango: {self.low:.4g} a {self.high:.4g} {measure.unit}",
        )
