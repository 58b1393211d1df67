"""SDS and SD1 of many sites, enveloped over their candidate soil classes in one pass.

Both are maxima of Fn · Sn over some periods. So their envelope needs only the largest Fn at each period, and most
classes have that at no level of shaking.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hazardmap.codes.base import Case, NotedValue, Results
from hazardmap.codes.sv_marn.site_coefficients import BLOCK_ROWS, Column, interpolate, needs_table, table_of
from hazardmap.codes.sv_marn.tables import PERIODS
from hazardmap.codes.sv_marn.two_period import AT_0_2_S, AT_1_S, AT_2_S, is_stiff_site
from hazardmap.values import Array


def _unbeaten(columns: Sequence[Column], sn: Array) -> list[Column]:
    """The columns of Fn but those that another equals or exceeds over the whole range of these ordinates."""
    knots = np.clip(np.concatenate([[0.0, np.inf], *(rock for rock, _ in columns)]), sn.min(), sn.max())
    curves = [np.interp(knots, rock, fn) for rock, fn in columns]
    kept: list[int] = []
    for number in sorted(range(len(columns)), key=lambda number: -curves[number].sum()):
        if not any((curves[other] >= curves[number]).all() for other in kept):
            kept.append(number)
    return [columns[number] for number in kept]


def _greatest_sdn(columns: Sequence[Column], sn: Array) -> Array:
    """The largest design ordinate that these columns give each site, at one period."""
    greatest, fn = np.zeros(len(sn)), np.empty(BLOCK_ROWS)
    for column in _unbeaten(columns, sn):
        for start in range(0, len(sn), BLOCK_ROWS):
            ordinates, block = sn[start : start + BLOCK_ROWS], greatest[start : start + BLOCK_ROWS]
            interpolate(ordinates, *column, out=fn[: len(ordinates)])
            np.maximum(block, 2 / 3 * fn[: len(ordinates)] * ordinates, out=block)
    return greatest


def enveloped_columns(cases: Sequence[Case]) -> Results | None:
    """What `Code.enveloped_columns` asks for; None unless every case has its table of Fn."""
    sn = cases[0].motion
    if sn is None or not needs_table(cases[0].given):
        return None
    tables = [table for case in cases if (table := table_of(case))]
    if len(tables) < len(cases):
        return None
    stiff = [is_stiff_site(case) for case in cases]
    soft = [table for table, is_stiff in zip(tables, stiff, strict=True) if not np.any(is_stiff)]
    # Class CD is stiff or not by each site's own Vs30.
    mixed = [
        (table, is_stiff) for table, is_stiff in zip(tables, stiff, strict=True) if np.any(is_stiff) != np.all(is_stiff)
    ]

    peak, sd1 = np.zeros((2, len(sn)))
    for at in range(AT_0_2_S, len(PERIODS)):
        sdn = _greatest_sdn([table.columns[at] for table in tables], sn[:, at])
        np.maximum(peak, sdn, out=peak)
        if at > AT_2_S and len(soft) < len(tables):
            sdn = _greatest_sdn([table.columns[at] for table in soft], sn[:, at])
            for table, is_stiff in mixed:
                np.maximum(sdn, _greatest_sdn([table.columns[at]], sn[:, at]), out=sdn, where=~is_stiff)
        if at >= AT_1_S:
            np.maximum(sd1, sdn if at == AT_1_S else 0.9 * (PERIODS[at] * sdn), out=sd1)
    table = tables[0]
    return {key: NotedValue(value, table.note, table.basis) for key, value in (("sds", 0.9 * peak), ("sd1", sd1))}
