"""Código Sísmico de Costa Rica, chapter 5: the spectral factor FED, from an installed table or in closed form."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from hazardmap.codes.base import Case, NotedValue, Results
from hazardmap.codes.cr_cscr2010 import tables
from hazardmap.errors import MissingDataError
from hazardmap.text import Text, listed
from hazardmap.values import Array, Basis, HazardWarning

_FITTED = Text(
    "FED is a closed form fitted to a transcription of the code's tables, 2002 edition.",
    "El FED es una fórmula ajustada a una transcripción de las tablas del código, edición de 2002.",
)
_ELASTIC_CONFIRMED = Text(
    "For μ = 1 a second source gives the same values for 2010.",
    "Para μ = 1 una segunda fuente da los mismos valores para 2010.",
)
_DUCTILE_INFERRED = Text(
    "That the values for μ above 1 are unchanged in 2010 is inferred.",
    "Que los valores para μ mayor que 1 no cambiaron en 2010 es una inferencia.",
)
_ANY_SITE = HazardWarning(
    "fed-not-specific",
    Text(
        "The installed FED table names no zone or no soil. Check that it is the one for this site.",
        "La tabla de FED instalada no indica zona o sitio. Verifique que corresponda a este lugar.",
    ),
)


@dataclass(frozen=True)
class ClosedForm:
    """1 up to 1/33 s; straight in log-log to the plateau p at 0.125 s; then min(p, kv · Tc / T, kd · (Tc / T)²)."""

    mu: float
    tc: float

    @property
    def plateau(self) -> float:
        return float(2.5 / np.sqrt(2 * self.mu - 1))

    @property
    def steps(self) -> Results:
        kv, kd = tables.FALLING_BRANCHES[self.mu]
        return {"fed_plateau": self.plateau, "tc": self.tc, "kv": kv, "kd": kd}

    @property
    def corners(self) -> list[float]:
        kv, kd = tables.FALLING_BRANCHES[self.mu]
        # The rising branch is curved on ordinary axes, so it needs periods of its own.
        rising = np.geomspace(tables.RIGID_PERIOD, tables.PLATEAU_START, 5).tolist()
        return [*rising, kv * self.tc / self.plateau, kd * self.tc / kv]

    @property
    def longest_period(self) -> float:
        return tables.LONGEST_PERIOD

    def at(self, periods: Array) -> NotedValue:
        kv, kd = tables.FALLING_BRANCHES[self.mu]
        short = np.clip(periods, tables.RIGID_PERIOD, tables.PLATEAU_START)
        rising = self.plateau ** (
            np.log(short / tables.RIGID_PERIOD) / np.log(tables.PLATEAU_START / tables.RIGID_PERIOD)
        )
        ratio = self.tc / np.maximum(periods, tables.PLATEAU_START)
        note = _FITTED + (_ELASTIC_CONFIRMED if self.mu == 1 else _DUCTILE_INFERRED)
        return NotedValue(np.minimum(rising, np.minimum(kv * ratio, kd * ratio**2)), note, Basis.SECONDARY)


@dataclass(frozen=True)
class InstalledCurve:
    """One column of a table that the user installed, read log-log."""

    row: dict[str, Any]

    @property
    def steps(self) -> Results:
        return {}

    @property
    def corners(self) -> list[float]:
        return list(self.row["periods"])

    @property
    def longest_period(self) -> float:
        return float(self.row["periods"][-1])

    def at(self, periods: Array) -> NotedValue:
        listed_periods, fed = np.array(self.row["periods"]), np.array(self.row["fed"])
        positive = listed_periods > 0
        start = listed_periods[positive][0]
        logs = np.interp(np.log(np.maximum(periods, start)), np.log(listed_periods[positive]), np.log(fed[positive]))
        # A period of 0 has no logarithm, so the first step is straight; with no row at 0 the first value is held.
        values = np.where(periods < start, np.interp(periods, listed_periods, fed), np.exp(logs))
        layer = self.row["layer"]
        note = Text(f"FED from the installed table {layer}.", f"FED de la tabla instalada {layer}.")
        return NotedValue(values, note, Basis.USER, _ANY_SITE if None in (self.row["zone"], self.row["soil"]) else None)


def fed_curve(case: Case, mu: float) -> ClosedForm | InstalledCurve:
    """FED for the case's zone and soil and a tabulated ductility. The newest installed table that fits wins."""
    fitting = [row for row in case.table or () if row["zone"] in (None, case.zone) and row["soil"] in (None, case.soil)]
    if not fitting:
        return ClosedForm(mu, tables.CORNER_PERIODS[str(case.soil)][str(case.zone)])
    for row in fitting:
        if row["mu"] == mu:
            return InstalledCurve(row)
    known = listed(sorted({f"{row['mu']:g}" for row in fitting}))
    raise MissingDataError(
        Text(
            f"The installed FED table has no column for μ = {mu:g}. Valid: {known}.",
            f"La tabla de FED instalada no tiene columna para μ = {mu:g}. Válido: {known}.",
        )
    )
