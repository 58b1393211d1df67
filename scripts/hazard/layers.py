"""Lists the model's committed results among the bundled layers. It needs no OpenQuake."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from hazardmap.values import Basis
from scripts.hazard.model import BANDS, BUNDLED, PERIODS, RETURN_PERIODS

# Our judgement of the error: in general, and near faults or from 2 s on.
ERROR_FACTOR, WIDE_ERROR_FACTOR = 1.5, 2.0
LICENCE = "CC BY-SA 4.0"
GRID_INPUTS = "OpenQuake; USGS, ISC, Global CMT, GEM"
FN_INPUTS = "Parker et al. 2020; Abrahamson & Gulerce 2020"
WHOSE = {
    "SV": ("hazardmap's own estimate, not MARN's", "estimación propia de hazardmap, no del MARN"),
    "CR": ("hazardmap's own estimate, not official", "estimación propia de hazardmap, no oficial"),
}


def _add(bundle: Any, file: str, kind: str, inputs: str, accuracy: tuple[str, str], **fields: Any) -> None:
    country = file[:2].upper()
    english, spanish = (f"{whose} ({inputs})" for whose in WHOSE[country])
    fields |= {"countries": [country], "basis": Basis.SCREENING}
    fields["details"] = {"source_es": spanish, **fields.get("details", {})}
    bundle.add(Path(file).stem, kind, (english, LICENCE), accuracy, {"data": BUNDLED / file}, **fields)


def add_hazard(bundle: Any) -> None:
    """Add the two grids and the stand-in for Fn to a build's `Bundle`, which copies them into its folder."""
    accuracy = (
        "an estimate for screening: may be off by a factor of 1.5, or 2 near faults and from 2 s on",
        "estimación preliminar: puede errar por un factor de 1.5, o de 2 cerca de fallas y a partir de 2 s",
    )
    details = {
        "bands": list(BANDS),
        "return_periods": list(RETURN_PERIODS),
        "periods": list(PERIODS),
        "error_factor": ERROR_FACTOR,
        "wide_error_factor": WIDE_ERROR_FACTOR,
    }
    for file in ("sv-hazard.tif", "cr-hazard.tif"):
        _add(bundle, file, "hazard", GRID_INPUTS, accuracy, details=details)
    accuracy = (
        "from worldwide models, not fitted to volcanic ash; never under 1",
        "de modelos mundiales, no ajustados a ceniza volcánica; nunca menor que 1",
    )
    _add(bundle, "sv-fn.json", "fn", FN_INPUTS, accuracy, code="sv-marn")
