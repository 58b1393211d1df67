"""The `fn` step: a stand-in for MARN's site coefficients, from the site terms of two ground-motion models."""

from __future__ import annotations

import json
from typing import Any

import numpy as np
import rasterio
from openquake.hazardlib.gsim import abrahamson_gulerce_2020 as abrahamson
from openquake.hazardlib.gsim import parker_2020 as parker
from openquake.hazardlib.imt import PGA, SA

from scripts.hazard.model import BANDS, BUNDLED, PERIODS, Floats, choices

# The rock PGA of the table's rows, in g.
ROCK_PGA = np.array([0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.65, 0.8, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0])


def _abrahamson_term(imt: Any, vs30: float, pga_1000: Floats) -> Floats:
    coefficients = abrahamson.AbrahamsonGulerce2020SSlab.COEFFS[imt]
    return abrahamson.get_site_amplification_term(coefficients, "GLO", np.full(len(pga_1000), vs30), pga_1000)


def _parker_term(imt: Any, vs30: float, pga_760: Floats) -> Floats:
    coefficients, speeds = parker.ParkerEtAl2020SSlab.COEFFS[imt], np.full(len(pga_760), vs30)
    nonlinear = parker._non_linear_term(coefficients, imt, speeds, np.log(np.maximum(pga_760, 1e-9)), 0, 0)
    return parker._linear_amplification(None, coefficients, speeds) + nonlinear


def amplification(period: float, vs30: float, pga: Floats) -> Floats:
    """Soil over rock by Abrahamson and Gulerce (first row) and by Parker (second), for each PGA on rock."""
    imt, rock = SA(period) if period else PGA(), float(choices()["calculation"]["rock"]["vs30"])
    # Abrahamson and Gulerce's soil responds to the PGA at 1,000 m/s.
    pga_1000 = pga * np.exp(_abrahamson_term(PGA(), 1000.0, pga) - _abrahamson_term(PGA(), rock, pga))
    terms = (_abrahamson_term, pga_1000), (_parker_term, pga)
    return np.exp([term(imt, vs30, shaking) - term(imt, rock, shaking) for term, shaking in terms])


def _ordinates_per_pga() -> Floats:
    """The largest Sn / PGA in El Salvador at each period. It pairs an ordinate with the least softening of the soil."""
    first = BANDS.index("2475")
    with rasterio.open(BUNDLED / "sv-hazard.tif") as file:
        sn = file.read()[first : first + len(PERIODS)].astype(float)
    return np.nanmax(sn / sn[0], axis=(1, 2))


def fn_table() -> list[dict[str, Any]]:
    """A row for each class, as `hazardmap data add fn` stores it: the most that either model gives within the class."""
    rock = np.outer(_ordinates_per_pga(), ROCK_PGA).round(4).tolist()
    rows = []
    for soil, limits in choices()["fn"]["vs30"].items():
        speeds = np.geomspace(limits[0], limits[1], 9)
        largest = [np.max([amplification(period, vs30, ROCK_PGA) for vs30 in speeds], (0, 1)) for period in PERIODS]
        fn = np.ceil(np.maximum(largest, 1).round(6) * 100) / 100
        rows.append({"soil": soil, "rock": rock, "fn": fn.tolist()})
    return rows


def write_fn() -> None:
    (BUNDLED / "sv-fn.json").write_text(json.dumps(fn_table()), encoding="utf-8")
