"""What surrounds a printed map: grid, scale bar, north arrow, locator and notes."""

from __future__ import annotations

import textwrap
from typing import Any

import numpy as np
import shapely
from matplotlib.patches import Polygon, Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from hazardmap.exports.drawing import ACCENT, INK, MUTED
from hazardmap.layers.geometry import without_holes
from hazardmap.layers.points import widened
from hazardmap.maps import colours
from hazardmap.maps.area import mainland, units_at
from hazardmap.maps.sheets.canvas import Canvas, national_projection, projected
from hazardmap.maps.sheets.legend import LETTER_WIDTH, draw_legend, inches_of, legend_entries
from hazardmap.maps.sheets.painter import Painter

__all__ = ["coordinate_grid", "draw_legend", "draw_locator", "draw_notes", "legend_entries", "north_arrow", "scale_bar"]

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


def _round_length(longest: float) -> float:
    magnitude = 10 ** np.floor(np.log10(longest))
    return float(max(factor * magnitude for factor in (1, 2, 4, 5, 8) if factor * magnitude <= longest))


def small_scale_bar(canvas: Canvas, avoid: Any) -> None:
    """A line with its length, for a small map. In the lower corner that covers less of `avoid`."""
    unit = canvas.point * canvas.size
    west, south, east, _ = canvas.extent
    length = _round_length((east - west) / 3.5)
    boxes = [
        shapely.box(left, south, left + length + 10 * unit, south + 14 * unit)
        for left in (west, east - length - 10 * unit)
    ]
    box = min(boxes, key=lambda box: round(box.intersection(avoid).area / box.area, 1))
    canvas.reserve(box)
    left, bottom = box.bounds[0] + 5 * unit, south + 4 * unit
    style = {"color": INK, "zorder": 25, "path_effects": [withStroke(linewidth=2 * canvas.size, foreground="white")]}
    x, y = np.array([0, 0, 1, 1]) * length + left, np.array([2, 0, 0, 2]) * unit + bottom
    canvas.axes.plot(x, y, lw=0.7 * canvas.size, **style)
    words = f"{length / 1000:g} km" if length >= 1000 else f"{length:g} m"
    canvas.axes.text(left + length / 2, bottom + 2.8 * unit, words, ha="center", fontsize=5.5 * canvas.size, **style)


def scale_bar(canvas: Canvas, avoid: Any, caption: str = "") -> None:
    """In the lower corner that covers less of `avoid`."""
    axes, unit = canvas.axes, canvas.point * canvas.size
    west, south, east, _ = canvas.extent
    room = min((east - west) / 3.2, 150 * unit)
    length = _round_length(room)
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


def north_arrow(canvas: Canvas, avoid: Any, shrink: float = 1.0) -> None:
    """To true north, which differs from the grid's away from the central meridian."""
    unit = canvas.point * canvas.size * shrink
    west, _, east, north = canvas.extent
    x, y = min(
        ((x, north - 27 * unit) for x in (east - 17 * unit, west + 17 * unit)),
        key=lambda corner: avoid.intersects(shapely.Point(corner).buffer(16 * unit)),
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
        *(centre + 16 * up),
        "N",
        ha="center",
        va="center",
        fontsize=max(5, 7.5 * shrink) * canvas.size,
        weight="bold",
        zorder=25,
    )
    canvas.reserve(shapely.box(x - 9 * unit, y - 13 * unit, x + 9 * unit, y + 22 * unit))


def draw_notes(axes: Any, notes: dict[str, list[str]], size: float) -> None:
    """Paragraphs under their headings, in the largest letters that fit."""
    axes.set_axis_off()
    width, height = inches_of(axes)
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


def draw_locator(axes: Any, painter: Painter) -> None:
    """A small map of the country that shows where the painter's own map lies."""
    area, main = painter.area, painter.canvas
    context = mainland(units_at(painter.snapshot, area.country, 0)[0].geometry)
    subdivisions = [unit.geometry for unit in units_at(painter.snapshot, area.country, 1)]
    projection = national_projection(area.country, (-180, 0, 180, 0))
    # A whole country is shown among its neighbours.
    around = shapely.box(*widened(context.bounds, 35 * np.sqrt(context.envelope.area))) if area.path == () else context
    west, south, east, north = projected(projection, around).bounds
    width, height = inches_of(axes)
    metres_per_inch = 1.1 * max((east - west) / width, (north - south) / height)
    canvas = Canvas(axes, projection, ((west + east) / 2, (south + north) / 2), metres_per_inch, main.size)
    inset = Painter(painter.snapshot, canvas, area, painter.lang)
    inset.land()
    canvas.fill(context, facecolor="white", zorder=2)
    canvas.stroke(subdivisions, colours.NEIGHBOUR, 0.3, zorder=3)
    canvas.stroke([without_holes(context)], MUTED, 0.5, zorder=4)
    canvas.fill(without_holes(inset.area.geometry), facecolor=ACCENT, zorder=5)
    window = projected(canvas.projection, main.view)
    if window.area < (7 * canvas.point * canvas.size) ** 2:
        canvas.axes.plot(
            *window.centroid.coords[0],
            "o",
            ms=8 * canvas.size,
            mfc="none",
            mec=colours.WINDOW,
            mew=0.8 * canvas.size,
            zorder=6,
        )
    else:
        canvas.stroke([main.view], colours.WINDOW, 0.7, zorder=6)
    for spine in canvas.axes.spines.values():
        spine.set(linewidth=0.5 * canvas.size, zorder=30)
