"""Lists the model's committed results among the bundled layers. It needs no OpenQuake."""

from __future__ import annotations

import shutil
from pathlib import Path
from typing import Any

from hazardmap.values import Basis
from scripts.hazard.model import BANDS, BUNDLED, PERIODS, RETURN_PERIODS

# Our judgement of the error: in general, and near faults or from 2 s on.
ERROR_FACTOR, WIDE_ERROR_FACTOR = 1.5, 2.0
LICENCE = "CC BY-SA 4.0"
GRID_CREDITS = {
    "SV": "hazardmap's own estimate, not MARN's (OpenQuake; USGS, ISC, Global CMT, GEM)",
    "CR": "hazardmap's own estimate, not official (OpenQuake; USGS, ISC, Global CMT, GEM)",
}


def _copied(name: str, folder: Path) -> dict[str, Path]:
    if folder.resolve() != BUNDLED:
        shutil.copyfile(BUNDLED / name, folder / name)
    return {"data": folder / name}


def add_hazard(bundle: Any) -> None:
    """Copy the two grids and the stand-in for Fn into the folder of a build's `Bundle`, and list them there."""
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
    for country, credit in GRID_CREDITS.items():
        name = f"{country.lower()}-hazard"
        content = _copied(f"{name}.tif", bundle.folder)
        fields = {"countries": [country], "basis": Basis.SCREENING, "details": details}
        bundle.add(name, "hazard", (credit, LICENCE), accuracy, content, **fields)
    accuracy = (
        "from worldwide models, not fitted to volcanic ash; never under 1",
        "de modelos mundiales, no ajustados a ceniza volcánica; nunca menor que 1",
    )
    credit = "hazardmap's own estimate, not MARN's (Parker et al. 2020; Abrahamson & Gulerce 2020)"
    fields = {"countries": ["SV"], "basis": Basis.SCREENING, "code": "sv-marn"}
    bundle.add("sv-fn", "fn", (credit, LICENCE), accuracy, _copied("sv-fn.json", bundle.folder), **fields)
