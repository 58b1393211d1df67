"""Storey forces, shears and overturning moments, drawn over the building's height."""

from __future__ import annotations

from typing import Any

import numpy as np

from hazardmap.assess.site.forces import Forces
from hazardmap.exports.drawing import ACCENT, INK, MUTED, new_figure, picture, styled
from hazardmap.exports.forces import HEADINGS, column_units

_MOST_LABELLED_LEVELS = 14


def column_titles(forces: Forces, lang: str) -> dict[str, str]:
    units = column_units(forces)
    return {key: title.say(lang) + (f" ({units[key]})" if units[key] else "") for key, title in HEADINGS.items()}


def forces_figure(forces: Forces, lang: str) -> bytes:
    titles, storeys = column_titles(forces, lang), forces.storeys
    tops = [storey.elevation for storey in storeys]
    feet = [0.0, *tops[:-1]]
    with styled():
        figure = new_figure(7.4, 2.7, layout="constrained")
        arrows, shears, moments = figure.subplots(1, 3, sharey=True)
        pushes = [storey.force for storey in storeys]
        arrows.hlines(tops, 0, pushes, color=ACCENT, lw=1.6)
        arrows.plot(pushes, tops, ">", color=ACCENT, ms=5)
        arrows.plot([0] * len(tops), tops, "o", color=INK, ms=4.5, clip_on=False, zorder=5)
        edges = [height for pair in zip(feet, tops, strict=True) for height in pair]
        _outline(shears, [*np.repeat([storey.shear for storey in storeys], 2), 0], [*edges, tops[-1]])
        _outline(moments, [*(storey.overturning for storey in storeys), 0], [*feet, tops[-1]])

        middles = [(foot + top) / 2 for foot, top in zip(feet, tops, strict=True)]
        every = -(-len(storeys) // _MOST_LABELLED_LEVELS)
        for axes, key, heights in ((arrows, "force", tops), (shears, "shear", middles), (moments, "overturning", feet)):
            numbers = [getattr(storey, key) for storey in storeys]
            for number, height in list(zip(numbers, heights, strict=True))[::every]:
                text, above = f"{number:.1f}" if number >= 10 else f"{number:.3g}", key == "overturning"
                place = {"textcoords": "offset points", "va": "bottom" if above else "center"}
                axes.annotate(text, (number, height), (5, 1 if above else 0), fontsize=7, **place)
            axes.set(xlim=(0, 1.35 * max(numbers)), xlabel=titles[key])
            axes.locator_params(axis="x", nbins=4)
            axes.spines[["top", "right"]].set_visible(False)
            axes.hlines(tops, 0, 1.35 * max(numbers), color=MUTED, lw=0.3, alpha=0.3, zorder=0)
        arrows.set(ylim=(0, 1.07 * tops[-1]), ylabel=titles["elevation"])
        return picture(figure, "png")


def _outline(axes: Any, numbers: list[float], heights: list[float]) -> None:
    axes.plot(numbers, heights, color=ACCENT, lw=1.4)
    axes.fill_betweenx(heights, numbers, color=ACCENT, alpha=0.1, lw=0)
