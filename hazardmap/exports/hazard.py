"""A uniform hazard spectrum as a file."""

from __future__ import annotations

from typing import Any

import numpy as np

from hazardmap.assess.site.answer import Hazard
from hazardmap.exports.spectrum import json_bytes
from hazardmap.exports.tables import csv_style

# The media type of each format, which is also its extension.
FORMATS = {"json": "application/json", "csv": "text/csv", "png": "image/png", "svg": "image/svg+xml"}


def code_ordinates(hazard: Hazard) -> list[float | None]:
    """The code's elastic spectrum on rock at the hazard's periods; None where the code gives none."""
    code = hazard.code_spectrum
    if code is None:
        return [None] * len(hazard.periods)
    ordinates = np.interp(hazard.periods, code.periods, code.elastic, right=np.nan).round(4)
    return [None if np.isnan(ordinate) else ordinate for ordinate in ordinates.tolist()]


def _rows(hazard: Hazard, lang: str) -> list[list[Any]]:
    size, code = len(hazard.periods), hazard.code_spectrum
    columns = {
        "period_s": hazard.periods.tolist(),
        "hazard_g": hazard.ordinates.tolist(),
        "return_period_years": [hazard.return_period] * size,
        "basis": [str(hazard.basis)] * size,
        "error_factor": [None] * size if hazard.error_factors is None else hazard.error_factors.tolist(),
        "source": [hazard.source and hazard.source.say(lang)] * size,
        "code_on_rock_g": code_ordinates(hazard),
        "code": [hazard.answer.codes[0].id] * size,
        "code_basis": [code and str(code.ordinates["elastic"].basis)] * size,
    }
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def export_hazard(hazard: Hazard, format: str, lang: str, style: str | None = None) -> bytes:
    """The file's content, in one of `FORMATS`. `style` is that of a CSV: comma or semicolon."""
    if format == "json":
        return json_bytes(hazard.to_dict(lang))
    if format == "csv":
        return csv_style(style, lang).document(_rows(hazard, lang))
    from hazardmap.exports.hazard_plot import plot_hazard

    return plot_hazard(hazard, format, lang)
