"""Norma Boliviana de Diseño Sísmico, article 5: the topographic factor τ."""

from __future__ import annotations

import numpy as np

from hazardmap.codes import overrides
from hazardmap.codes.base import Given, NotedValue, Results
from hazardmap.codes.option import Option
from hazardmap.errors import InputError
from hazardmap.text import Text
from hazardmap.values import Basis, HazardWarning

OPTIONS = (
    Option("tau", Text("Topographic factor τ", "Factor topográfico τ"), low=1, high=2, design=True),
    Option(
        "slope_height",
        Text("Height H of the slope", "Altura H de la ladera"),
        low=0.1,
        high=5000,
        unit="m",
        design=True,
    ),
    Option(
        "slope_down",
        Text("Gradient I below the crest", "Pendiente I bajo la cresta"),
        low=0.001,
        high=10,
        unit="m/m",
        design=True,
    ),
    Option(
        "slope_up",
        Text("Gradient i behind the crest", "Pendiente i tras la cresta"),
        low=-1,
        high=5,
        unit="m/m",
        design=True,
    ),
    Option(
        "crest_distance",
        Text("Distance behind the crest; negative down the slope", "Distancia tras la cresta; negativa ladera abajo"),
        low=-10_000,
        high=10_000,
        unit="m",
        design=True,
    ),
)
_SLOPE_OPTIONS = ("slope_height", "slope_down", "slope_up", "crest_distance")


def topographic_values(given: Given) -> Results:
    """`tau`: the user's, or that of the slope described, with its steps; else 1."""
    values = _of_slope(given)
    if "tau" in given:
        return {"tau": overrides.at_least("τ", given["tau"], values["tau"].value)}
    return values


def _of_slope(given: Given) -> Results:
    """The crest has gradient I below it and i behind it. τ is greatest from the crest to b, and fades over a and c."""
    if not any(name in given for name in _SLOPE_OPTIONS):
        return {"tau": NotedValue(1.0, Text("Default: level ground.", "Por omisión: terreno llano."))}
    if "slope_height" not in given or "slope_down" not in given:
        raise InputError(
            Text("τ needs both --slope-height and --slope-down.", "τ requiere --slope-height y --slope-down.")
        )
    height, down, up = given["slope_height"], given["slope_down"], given.get("slope_up", 0.0)
    if height < 10 or up > 1 / 3:
        outside = Text(
            "Article 5 applies only where H ≥ 10 m and i ≤ 1/3, so τ = 1.",
            "El artículo 5 rige solo con H ≥ 10 m e i ≤ 1/3; τ = 1.",
        )
        return {"tau": NotedValue(1.0, outside, Basis.USER, HazardWarning("topography-not-applied", outside))}
    peak = 1 + 0.8 * min(max(down - up - 0.40, 0.0), 0.5)
    a, b, c = height / 3, min(20 * down, (height + 10) / 4), height / 4
    tau = float(np.interp(given.get("crest_distance", 0.0), [-a, 0, b, b + c], [1, peak, peak, 1]))
    lengths = f"a = {a:.1f} m, b = {b:.1f} m, c = {c:.1f} m."
    note = Text(f"At the crest {peak:.3g}; {lengths}", f"En la cresta {peak:.3g}; {lengths}")
    return {"tau": NotedValue(tau, note, Basis.USER), "tau_crest": peak, "tau_a": a, "tau_b": b, "tau_c": c}
