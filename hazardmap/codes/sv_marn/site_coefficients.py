"""MARN's proposal, 6.3.4: Fn from the user, from an installed table, or else from our stand-in."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from hazardmap.codes import overrides
from hazardmap.codes.base import Case, Given, NotedValue
from hazardmap.codes.sv_marn.tables import PERIODS
from hazardmap.errors import InputError
from hazardmap.text import Text
from hazardmap.values import Array, Basis, HazardWarning

STAND_IN_ERROR = 1.5  # the factor by which we judge that ordinates made with the stand-in may be off

_STAND_IN = Text(
    "Fn is our stand-in, from published ground-motion models that were not fitted to volcanic ash. It is not MARN's, "
    "and serves for screening only.",
    "Fn es un sustituto propio, tomado de modelos publicados que no se ajustaron a ceniza volcánica. No es el del "
    "MARN y es solo de uso preliminar.",
)
STAND_IN = HazardWarning(
    "fn-stand-in",
    _STAND_IN
    + Text(
        "For design, get MARN's and give --fn. To install its tables: `hazardmap data add fn FILE`.",
        "Para diseñar, obtenga el del MARN e indique --fn. Para instalar sus tablas: `hazardmap data add fn ARCHIVO`.",
    ),
)
BEYOND_TABLE = HazardWarning(
    "beyond-fn-table",
    Text(
        "A rock ordinate lies outside the range of the Fn table; the table's end value is used.",
        "Una ordenada en roca queda fuera del rango de la tabla de Fn; se usa el valor extremo de la tabla.",
    ),
)
_NO_TABLE = Text(
    "No table of site coefficients is available. Give --fn. To install MARN's: `hazardmap data add fn FILE`.",
    "No hay tabla de coeficientes de sitio. Indique --fn. Para instalar la del MARN: `hazardmap data add fn ARCHIVO`.",
)
_IN_SN = Text(
    "The user states that Sn includes the site's effects.", "El usuario declara que Sn incluye los efectos de sitio."
)
_SPACING_G = 1000.0  # far more than any rock ordinate
_MOST_CACHED = 64
BLOCK_ROWS = 16_384  # so many sites' ordinates stay in the processor's cache
Column = tuple[Sequence[float], Sequence[float]]  # one period of a table: its rock ordinates, and Fn at each


def interpolate(ordinates: Array, rock: Sequence[float], fn: Sequence[float], out: Array) -> None:
    """As np.interp, but faster for many sites: it adds each segment's rise, and few segments lie within their range."""
    least, greatest = ordinates.min(), ordinates.max()
    out[:] = fn[max(bisect_right(rock, least) - 1, 0)]
    for (start, end), (fn_start, fn_end) in zip(pairwise(rock), pairwise(fn), strict=True):
        if fn_start != fn_end and least < end and start < greatest:
            rise = ordinates.clip(start, end)
            rise -= start
            rise *= (fn_end - fn_start) / (end - start)
            out += rise


class FnTable:
    """One soil class's Fn by period and rock ordinate: linear between rows, and held at the ends."""

    def __init__(self, row: Mapping[str, Any]) -> None:
        self.row = row
        self.is_stand_in = _is_stand_in(row)
        self.columns: list[Column] = list(zip(row["rock"], row["fn"], strict=True))
        self._least, self._greatest = np.array([(rock[0], rock[-1]) for rock in row["rock"]]).T.copy()
        # A period with one row has the same factor at every level of shaking, so nothing lies beyond it.
        self._has_range = self._least < self._greatest
        # The 14 columns end to end on one axis, so that one site takes one interpolation.
        # Each is held level from below 0 g to beyond any ordinate, where the next one starts.
        self._offsets = _SPACING_G * np.arange(len(PERIODS))
        self._rock = np.concatenate(
            [
                offset + np.array([-1, *rock, _SPACING_G - 2])
                for offset, rock in zip(self._offsets, row["rock"], strict=True)
            ]
        )
        self._fn = np.concatenate([[fn[0], *fn, fn[-1]] for fn in row["fn"]])
        installed = Text(f"From the installed table {row['layer']}.", f"De la tabla instalada {row['layer']}.")
        self.note, self.basis = (_STAND_IN, Basis.SCREENING) if self.is_stand_in else (installed, Basis.USER)

    def at(self, sn: Array) -> NotedValue:
        """Fn for one site's 14 ordinates, or for a row of them a site."""
        if sn.ndim == 1:
            return NotedValue(np.interp(sn + self._offsets, self._rock, self._fn), self.note, self.basis)
        fn = np.empty(sn.shape, order="F")  # a period at a time is how it is filled, and how SDS and SD1 read it
        for start in range(0, len(sn), BLOCK_ROWS):
            rows = slice(start, start + BLOCK_ROWS)
            for period, ordinates in enumerate(np.ascontiguousarray(sn[rows].T)):
                interpolate(ordinates, *self.columns[period], out=fn[rows, period])
        return NotedValue(fn, self.note, self.basis)

    def is_exceeded(self, sn: Array) -> Any:
        """Whether a site has an ordinate outside the table."""
        return (((sn < self._least) | (sn > self._greatest)) & self._has_range).any(axis=-1)


# By the identity of a row, which its FnTable keeps alive. The catalogue gives the same rows to every request.
_prepared: dict[int, FnTable] = {}


def _is_stand_in(row: Mapping[str, Any]) -> bool:
    return bool(row.get("basis") == Basis.SCREENING)


def needs_table(given: Given) -> bool:
    return not ("fn" in given or given.get("sn_includes_site"))


def uses_stand_in(case: Case) -> bool:
    """Installed rows come first, and with any of them the stand-in is not used at all: the two are never mixed."""
    return bool(case.table) and _is_stand_in(case.table[0]) and needs_table(case.given)


def table_of(case: Case) -> FnTable | None:
    """The newest table that has the case's soil class."""
    row = next((row for row in case.table or () if row["soil"] == case.soil), None)
    if row is None or _is_stand_in(row) != _is_stand_in(case.table[0]):
        return None
    table = _prepared.get(id(row))
    if table is None:
        if len(_prepared) >= _MOST_CACHED:
            _prepared.clear()
        table = _prepared[id(row)] = FnTable(row)
    return table


def site_coefficients(case: Case) -> NotedValue | None:
    """Fn, or why there is none. None while the case lacks its soil or its Sn."""
    if "fn" in case.given and case.given.get("sn_includes_site"):
        raise InputError(
            Text("Give --fn or --sn-includes-site, not both.", "Indique --fn o --sn-includes-site, no ambos.")
        )
    if "fn" in case.given:
        return NotedValue(np.array(case.given["fn"]), overrides.GIVEN, Basis.USER)
    if case.given.get("sn_includes_site"):
        return NotedValue(np.ones(len(PERIODS)), _IN_SN, Basis.USER)
    if not case.table:
        return NotedValue(None, _NO_TABLE)
    if case.soil is None or case.motion is None:
        return None
    if table := table_of(case):
        return table.at(case.motion)
    lacking = Text(
        f"The Fn table has no class {case.soil} (MARN derived none for A or B). Give --fn, or another --soil.",
        f"La tabla de Fn no tiene la clase {case.soil} (el MARN no derivó A ni B). Indique --fn u otro --soil.",
    )
    return NotedValue(None, lacking)
