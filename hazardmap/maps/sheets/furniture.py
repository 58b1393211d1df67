"""What surrounds a printed map: grid, scale bar, north arrow, legend, locator and notes."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Polygon, Rectangle
from matplotlib.ticker import MaxNLocator

from hazardmap.exports.drawing import ACCENT, INK, MUTED
from hazardmap.layers.geometry import without_holes
from hazardmap.maps.sheets import painter
from hazardmap.maps.sheets.canvas import Canvas, projected
from hazardmap.maps.themes.theme import NO_DATA, NO_DATA_COLOUR, Theme
from hazardmap.text import Text

LETTER_WIDTH = 0.56  # of the font's size, on average
_GRATICULE_MINUTES = (0.25, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600)


def _spaced(number: float) -> str:
    return f"{round(number):,}".replace(",", "\u202f")


def _angle(degrees: float, letters: str) -> str:
    whole, minutes = divmod(round(abs(degrees) * 60, 2), 60)
    return f"{whole:.0f}°" + (f"{minutes:02g}′" if minutes else "") + letters[int(degrees < 0)]


def coordinate_grid(canvas: Canvas, lang: str) -> None:
    """The projection's grid, numbered below and to the left; degrees ticked above and to the right."""
    axes, size = canvas.axes, canvas.size
    west, south, east, north = canvas.extent
    step = np.diff(MaxNLocator(6, steps=[1, 2, 2.5, 5, 10]).tick_values(0, min(east - west, north - south)))[0]
    for axis, low, high in ((axes.xaxis, west, east), (axes.yaxis, south, north)):
        ticks = np.arange(np.ceil(low / step + 0.15), high / step - 0.15) * step
        axis.set_ticks(ticks, [_spaced(tick) for tick in ticks])
    axes.tick_params(labelsize=5.5 * size, length=2.5 * size, width=0.5 * size, pad=1.5 * size)
    for label in axes.get_yticklabels():
        label.set(rotation=90, va="center")
    axes.set_axisbelow(False)
    axes.grid(color=INK, alpha=0.16, lw=0.3 * size)

    lon_span, lat_span = np.diff(np.reshape(canvas.view.bounds, (2, 2)), axis=0)[0]
    degrees = next((minutes for minutes in _GRATICULE_MINUTES if min(lon_span, lat_span) * 60 / minutes < 7), 600) / 60
    along = np.linspace(0.04, 0.96, 60)
    x, y = west + along * (east - west), south + along * (north - south)
    top, right = (
        canvas.projection.to_degrees(x, np.full_like(x, north))[0],
        canvas.projection.to_degrees(np.full_like(y, east), y)[1],
    )
    for edge, metres, angles, letters in (
        (axes.secondary_xaxis("top"), x, top, "EO" if lang == "es" else "EW"),
        (axes.secondary_yaxis("right"), y, right, "NS"),
    ):
        marks = np.arange(np.ceil(angles.min() / degrees), angles.max() / degrees) * degrees
        edge.set_ticks(
            np.interp(marks, angles, metres),
            [_angle(mark, letters) for mark in marks],
            rotation=0 if letters != "NS" else 90,
            **({"va": "center"} if letters == "NS" else {}),
        )
        edge.tick_params(labelsize=5.5 * size, length=2.5 * size, width=0.5 * size, pad=1.5 * size)
    for spine in axes.spines.values():
        spine.set(linewidth=0.8 * size, color=INK, zorder=30)


def scale_bar(canvas: Canvas, avoid: Any, caption: str = "") -> None:
    """In the lower corner that covers less of `avoid`."""
    axes, unit = canvas.axes, canvas.point * canvas.size
    west, south, east, _ = canvas.extent
    room = min((east - west) / 3.2, 150 * unit)
    length = max(
        factor * 10 ** np.floor(np.log10(room))
        for factor in (1, 2, 4, 5, 8)
        if factor * 10 ** np.floor(np.log10(room)) <= room
    )
    width, height = (
        max(length + 26 * unit, len(caption) * 5.5 * LETTER_WIDTH * unit + 16 * unit),
        (30 if caption else 21) * unit,
    )
    boxes = [
        shapely.box(left, south + 5 * unit, left + width, south + 5 * unit + height)
        for left in (west + 5 * unit, east - 5 * unit - width)
    ]
    box = min(boxes, key=lambda box: round(box.intersection(avoid).area / box.area, 1))
    canvas.reserve(box)
    left, bottom = box.bounds[0] + 8 * unit, box.bounds[3] - 16 * unit
    axes.add_patch(Rectangle(box.bounds[:2], width, height, fc="white", alpha=0.85, lw=0, zorder=24))
    for part in range(4):
        axes.add_patch(
            Rectangle(
                (left + part * length / 4, bottom),
                length / 4,
                3 * unit,
                fc=("white", INK)[part % 2 == 0],
                ec=INK,
                lw=0.5 * canvas.size,
                zorder=25,
            )
        )
    divisor, name = (1000, "km") if length >= 1000 else (1, "m")
    for share in (0, 0.5, 1):
        axes.text(
            left + share * length,
            bottom + 5 * unit,
            f"{share * length / divisor:g}" + (f" {name}" if share == 1 else ""),
            ha="center",
            fontsize=6 * canvas.size,
            zorder=25,
        )
    axes.text(left, bottom - 9 * unit, caption, fontsize=5.5 * canvas.size, color=MUTED, zorder=25)


def north_arrow(canvas: Canvas, avoid: Any) -> None:
    """To true north, which differs from the grid's away from the central meridian."""
    unit = canvas.point * canvas.size
    west, _, east, north = canvas.extent
    x, y = min(
        ((x, north - 27 * unit) for x in (east - 17 * unit, west + 17 * unit)),
        key=lambda site_location: avoid.intersects(shapely.Point(site_location).buffer(16 * unit)),
    )
    lon, lat = canvas.projection.to_degrees(x, y)
    up = np.subtract(canvas.projection.from_degrees(lon, lat + 0.01), (x, y))
    up *= unit / np.hypot(*up)
    across, centre = np.array([up[1], -up[0]]), np.array([x, y])
    for side, colour in ((-1, INK), (1, "white")):
        canvas.axes.add_patch(
            Polygon(
                [centre + 11 * up, centre - 10 * up + side * 4.5 * across, centre - 6 * up],
                fc=colour,
                ec=INK,
                lw=0.5 * canvas.size,
                zorder=25,
            )
        )
    canvas.axes.text(
        *(centre + 16 * up), "N", ha="center", va="center", fontsize=7.5 * canvas.size, weight="bold", zorder=25
    )
    canvas.reserve(shapely.box(x - 9 * unit, y - 13 * unit, x + 9 * unit, y + 22 * unit))


def legend_entries(
    theme: Theme, drawn: painter.Drawn, subdivision: Text | None, has_sites: bool, size: float = 1.0
) -> list[tuple[Any, Text]]:
    """The classes present; but all of a code's zones, so that a reader sees where on the scale the area lies."""
    edge: dict[str, Any] = {"edgecolor": MUTED, "linewidth": 0.3 * size}
    shown = [
        (number, swatch)
        for number, swatch in enumerate(theme.swatches)
        if theme.id in ("zone", "faults") or number in drawn.classes
    ]
    entries: list[tuple[Any, Text]] = [
        (Patch(facecolor=swatch.colour, **edge), swatch.label)
        for _, swatch in (shown if theme.id == "soil" else shown[::-1])
    ]
    optional = [
        (drawn.hatched, Patch(facecolor="white", hatch=painter.HATCHES + "/", **edge), theme.hatch_label),
        (-1 in drawn.classes, Patch(facecolor=NO_DATA_COLOUR, hatch=painter.NO_DATA_HATCHES, **edge), NO_DATA),
        (drawn.faults, Line2D([], [], color=painter.FAULT, lw=1.1 * size), Text("Active fault", "Falla activa")),
        (
            drawn.planes,
            Patch(facecolor=painter.FAULT, alpha=0.25, lw=0),
            Text("Fault plane, seen from above", "Proyección del plano de falla"),
        ),
        (True, Line2D([], [], color=painter.SUBDIVISION, lw=0.5 * size), subdivision),
        (
            drawn.towns,
            Line2D([], [], marker="o", ls="none", ms=3.5 * size, mfc="white", mec=INK, mew=0.7 * size),
            Text("Town", "Localidad"),
        ),
        (
            has_sites,
            Line2D([], [], marker="^", ls="none", ms=6 * size, mfc="#00d0ff", mec=INK, mew=0.6 * size),
            Text("Site", "Sitio"),
        ),
    ]
    return entries + [(handle, label) for present, handle, label in optional if present and label]


def _inches(axes: Any) -> tuple[float, float]:
    frame = axes.get_position()
    return frame.width * axes.figure.get_figwidth(), frame.height * axes.figure.get_figheight()


def draw_legend(axes: Any, entries: Sequence[tuple[Any, Text]], lang: str, size: float) -> float:
    """Returns the share of the box's height that it took."""
    axes.set_axis_off()
    width, height = _inches(axes)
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


def draw_notes(axes: Any, notes: dict[str, list[str]], size: float) -> None:
    axes.set_axis_off()
    width, height = _inches(axes)
    for fontsize in (6.0, 5.6, 5.2, 4.8, 4.4, 4.0, 3.5):
        letters = int(width * 72 / (fontsize * size * LETTER_WIDTH))
        lines = [
            entry
            for heading, paragraphs in notes.items()
            for entry in (
                (heading, True),
                *((line, False) for text in paragraphs for line in textwrap.wrap(text, letters)),
            )
        ]
        pitch = fontsize * size * 1.28 / 72 / height
        if (len(lines) + 0.5 * len(notes)) * pitch <= 1:
            break
    top = 1 + 0.5 * pitch
    for line, is_heading in lines:
        top -= pitch * (1.5 if is_heading else 1)
        axes.text(
            0,
            top,
            line,
            fontsize=fontsize * size,
            weight="bold" if is_heading else "normal",
            color=INK if is_heading else MUTED,
            transform=axes.transAxes,
        )


def draw_locator(inset: painter.Painter, context: Any, subdivisions: Sequence[Any], main: Canvas) -> None:
    canvas = inset.canvas
    inset.land()
    canvas.fill(context, facecolor="white", zorder=2)
    canvas.stroke(subdivisions, "#b3b7bb", 0.3, zorder=3)
    canvas.stroke([without_holes(context)], MUTED, 0.5, zorder=4)
    canvas.fill(without_holes(inset.area.geometry), facecolor=ACCENT, zorder=5)
    window = projected(canvas.projection, main.view)
    if window.area < (7 * canvas.point * canvas.size) ** 2:
        canvas.axes.plot(
            *window.centroid.coords[0],
            "o",
            ms=8 * canvas.size,
            mfc="none",
            mec=painter.FAULT,
            mew=0.8 * canvas.size,
            zorder=6,
        )
    else:
        canvas.stroke([main.view], painter.FAULT, 0.7, zorder=6)
    for spine in canvas.axes.spines.values():
        spine.set(linewidth=0.5 * canvas.size, zorder=30)
