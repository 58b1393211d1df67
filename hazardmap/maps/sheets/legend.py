"""The legend of a printed map."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from hazardmap.exports.drawing import MUTED
from hazardmap.maps import colours
from hazardmap.maps.sheets.fills import CELL_LINE, HATCHES, NO_DATA_HATCHES, ZONE_LIMIT_LINE, Drawn
from hazardmap.maps.sheets.painter import FAULT_WIDTH
from hazardmap.maps.themes.theme import NO_DATA, Theme
from hazardmap.text import Text

LETTER_WIDTH = 0.56  # of the font's size, on average
Entry = tuple[Any, Text]  # a matplotlib handle, and what it means


def legend_entries(
    theme: Theme, drawn: Drawn, subdivision: Text | None, has_sites: bool, size: float = 1.0, *, caveat: bool = True
) -> list[Entry]:
    """The classes present; but all of a code's zones, so that a reader sees where on the scale the area lies.

    The theme's caveat comes last, unless the map says it elsewhere.
    """
    edge: dict[str, Any] = {"edgecolor": MUTED, "linewidth": 0.3 * size}
    entries: list[Entry] = [
        (Patch(facecolor=swatch.colour, **edge), swatch.label)
        for number, swatch in theme.legend_order()
        if theme.id in ("zone", "faults") or number in drawn.classes
    ]
    if drawn.hatched and theme.hatch_label:
        entries.append((Patch(facecolor="white", hatch=HATCHES + "/", **edge), theme.hatch_label))
    if -1 in drawn.classes:
        entries.append((Patch(facecolor=colours.NO_DATA_COLOUR, hatch=NO_DATA_HATCHES, **edge), NO_DATA))
    entries += symbol_entries(drawn, subdivision, has_sites, size)
    return [*entries, (Patch(visible=False), theme.caveat)] if caveat and theme.caveat else entries


def symbol_entries(drawn: Drawn, subdivision: Text | None, has_sites: bool, size: float) -> list[Entry]:
    """The lines and dots that were drawn."""

    def line(colour: str, width: float, linestyle: Any = "solid") -> Line2D:
        return Line2D([], [], color=colour, lw=width * size, linestyle=linestyle)

    def dot(shape: str, points: float, colour: str) -> Line2D:
        return Line2D([], [], marker=shape, ls="none", ms=points * size, mfc=colour, mec=colours.LABEL, mew=0.65 * size)

    km = f"{drawn.cell_km:g}"
    symbols = [
        (drawn.zone_limits, line(*ZONE_LIMIT_LINE), Text("Approximate zone limit", "Límite de zona aproximado")),
        (drawn.cell_km, line(*CELL_LINE), Text(f"Cell of the soil map, {km} km", f"Celda del mapa de suelo, {km} km")),
        (drawn.faults, line(colours.FAULT, FAULT_WIDTH + 0.2), Text("Active fault", "Falla activa")),
        (
            drawn.planes,
            Patch(facecolor=colours.FAULT, alpha=0.2, lw=0),
            Text("Fault plane, seen from above", "Proyección del plano de falla"),
        ),
        (True, line(colours.SUBDIVISION, 0.4), subdivision),
        (drawn.towns, dot("o", 3.5, "white"), Text("Town", "Localidad")),
        (has_sites, dot("^", 6, colours.SITE), Text("Site", "Sitio")),
    ]
    return [(handle, label) for present, handle, label in symbols if present and label]


def inches_of(axes: Any) -> tuple[float, float]:
    frame = axes.get_position()
    return frame.width * axes.figure.get_figwidth(), frame.height * axes.figure.get_figheight()


def draw_legend(axes: Any, entries: Sequence[Entry], lang: str, size: float) -> float:
    """Draw the entries in the largest letters that fit, and return the share of the box's height that they take."""
    axes.set_axis_off()
    width, height = inches_of(axes)
    for fontsize, columns in ((7, 1), (6.5, 1), (5.9, 1), (6.5, 2), (5.8, 2), (5.2, 2), (4.6, 2)):
        letters = int((width * 72 / columns / size - 3.4 * fontsize) / (fontsize * LETTER_WIDTH))
        labels = [textwrap.fill(label.say(lang), max(letters, 8)) for _, label in entries]
        legend = axes.legend(
            [handle for handle, _ in entries],
            labels,
            title=Text("Legend", "Referencias").say(lang),
            loc="upper left",
            alignment="left",
            ncols=columns,
            fontsize=fontsize * size,
            title_fontproperties={"size": 7.5 * size, "weight": "bold"},
            frameon=False,
            borderpad=0,
            borderaxespad=0,
            handlelength=2.0,
            handleheight=1.15,
            labelspacing=0.42,
            columnspacing=0.9,
            handletextpad=0.6,
        )
        taken = legend.get_window_extent().height / axes.figure.dpi / height
        if taken <= 1:
            break
    return float(taken)
