"""MARN's proposal, 6.3.8: SDS, SD1 and the two-period spectrum."""

from __future__ import annotations

from functools import reduce
from typing import Any

import numpy as np

from hazardmap.codes.base import Case, Results
from hazardmap.codes.sv_marn import tables
from hazardmap.codes.sv_marn.tables import PERIODS
from hazardmap.values import Array

PERIOD_ARRAY = np.array(PERIODS)
# Positions among the 14 ordinates.
AT_0_2_S, AT_1_S, AT_2_S = PERIODS.index(0.2), PERIODS.index(1.0), PERIODS.index(2.0)


def is_stiff_site(case: Case) -> Any:
    """Class CD straddles the limit, so without a Vs30 it takes the longer range, which is never less severe."""
    if case.soil in tables.STIFF_CLASSES or case.soil in tables.SOFT_CLASSES:
        return case.soil in tables.STIFF_CLASSES
    return case.vs30 is not None and case.vs30 > tables.STIFF_VS30


def sds_and_sd1(sdn: Array, is_stiff: Any) -> tuple[Any, Any]:
    """(6.3) to (6.5), for one site's ordinates or for a row of them a site."""
    if sdn.ndim == 1:  # plain floats are several times faster than arrays this small
        ordinates, products = sdn.tolist(), (PERIOD_ARRAY * sdn).tolist()
        greatest = max(products[AT_1_S : AT_2_S + 1] if is_stiff else products[AT_1_S:])
        return 0.9 * max(ordinates[AT_0_2_S:]), max(ordinates[AT_1_S], 0.9 * greatest)

    def greatest_product(positions: range) -> Array:
        return reduce(np.maximum, (PERIODS[at] * sdn[:, at] for at in positions))

    greatest = greatest_product(range(AT_1_S, AT_2_S + 1))
    if not np.all(is_stiff):
        past_2_s = greatest_product(range(AT_2_S + 1, len(PERIODS)))
        greatest = np.where(is_stiff, greatest, np.maximum(greatest, past_2_s))
    return 0.9 * sdn[:, AT_0_2_S:].max(axis=1), np.maximum(sdn[:, AT_1_S], 0.9 * greatest)


def two_period(values: Results, periods: Array) -> Array:
    """(6.6) and (6.7)."""
    sds, sd1, t0, ts = (values[key] for key in ("sds", "sd1", "t0", "ts"))
    return np.where(periods < t0, sds * (0.4 + 0.6 * periods / t0), sd1 / np.maximum(periods, ts))
