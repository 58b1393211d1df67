"""Lays out a printed map."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from hazardmap.assess.snapshot import Snapshot
from hazardmap.errors import InputError
from hazardmap.exports.drawing import ACCENT, MUTED, new_figure
from hazardmap.layers.points import widened
from hazardmap.maps.area import Area, units_at
from hazardmap.maps.credits import map_notes
from hazardmap.maps.sheets import furniture
from hazardmap.maps.sheets.canvas import Canvas, national_projection, projected
from hazardmap.maps.sheets.painter import Marker, Painter
from hazardmap.maps.themes.theme import Theme
from hazardmap.text import Text, listed, quoted

PAPERS = {"A4": (210, 297), "A3": (297, 420), "A2": (420, 594), "A1": (594, 841), "A0": (841, 1189)}  # mm
SCALE_STEPS = (
    1,
    1.1,
    1.2,
    1.25,
    1.3,
    1.4,
    1.5,
    1.6,
    1.75,
    2,
    2.25,
    2.5,
    2.75,
    3,
    3.5,
    4,
    4.5,
    5,
    5.5,
    6,
    6.5,
    7,
    7.5,
    8,
    9,
    10,
)
# In mm on A4; they grow with the lettering.
MARGIN, HEADING, TICKS, SIDE_PANEL, FOOT_PANEL, GAP = 9, 17, 4.5, 62, 50, 5
INCH = 25.4
_ISLANDS = Text("Distant islands lie outside the frame.", "Las islas lejanas quedan fuera del marco.")

Box = tuple[float, float, float, float]  # left, bottom, width, height in mm


@dataclass(frozen=True)
class Layout:
    width: float
    height: float
    size: float  # of lettering, against A4's
    beside: bool  # whether the panel is beside the map or under it

    @property
    def map(self) -> Box:
        margin, panel = (
            (MARGIN + TICKS) * self.size,
            (SIDE_PANEL if self.beside else FOOT_PANEL) * self.size + GAP * self.size,
        )
        width, height = self.width - 2 * margin, self.height - 2 * margin - HEADING * self.size
        return (
            (margin, margin, width - panel + TICKS * self.size / 2, height)
            if self.beside
            else (margin, margin + panel - TICKS * self.size / 2, width, height - panel + TICKS * self.size / 2)
        )

    def scale_for(self, bounds: Sequence[float]) -> float:
        """The denominator at which projected bounds just fit."""
        return 1070 * max((bounds[2] - bounds[0]) / self.map[2], (bounds[3] - bounds[1]) / self.map[3])

    def axes(self, figure: Any, box: Box) -> Any:
        return figure.add_axes((box[0] / self.width, box[1] / self.height, box[2] / self.width, box[3] / self.height))


def paper_size(paper: str) -> tuple[int, int]:
    if paper.upper() not in PAPERS:
        raise InputError(
            Text(
                f"--paper cannot be {quoted(paper)}. Valid: {listed(PAPERS)}.",
                f"--paper no puede ser {quoted(paper)}. Válido: {listed(PAPERS)}.",
            )
        )
    return PAPERS[paper.upper()]


def mainland(geometry: Any) -> Any:
    """A shape without the small, distant islands that would shrink its map to a speck."""
    parts = shapely.get_parts(geometry)
    large = shapely.multipolygons(parts[shapely.area(parts) >= 0.02 * shapely.area(parts).max()])
    return shapely.multipolygons(parts[shapely.distance(parts, large.envelope) < 0.25 * np.sqrt(large.envelope.area)])


@dataclass(frozen=True)
class Sheet:
    snapshot: Snapshot
    theme: Theme
    paper: str
    lang: str
    markers: Sequence[Marker] = ()
    title: str | None = None

    def draw(self, area: Area, parts: Sequence[Area]) -> Any:
        """A figure. Call it, and save the figure, inside `styled()`."""
        framed = mainland(area.geometry)
        if not np.allclose(framed.bounds, area.geometry.bounds):
            area = replace(area, warnings=[*area.warnings, _ISLANDS])
        projection = national_projection(area.country, framed.bounds)
        outline = projected(projection, framed)
        short, long = paper_size(self.paper)
        size = (short / PAPERS["A4"][0]) ** 0.7
        layout = min(
            (Layout(long, short, size, True), Layout(short, long, size, False), Layout(long, short, size, False)),
            key=lambda layout: layout.scale_for(outline.bounds),
        )
        needed = layout.scale_for(outline.bounds)
        scale = min(
            step * 10 ** np.floor(np.log10(needed))
            for step in SCALE_STEPS
            if step * 10 ** np.floor(np.log10(needed)) >= needed
        )

        figure = new_figure(layout.width / INCH, layout.height / INCH)
        canvas = Canvas(
            layout.axes(figure, layout.map), projection, outline.envelope.centroid.coords[0], scale * INCH / 1000, size
        )
        painter = Painter(self.snapshot, canvas, area, self.lang)
        furniture.scale_bar(canvas, outline, f"1:{scale:,.0f} ({self.paper.upper()})".replace(",", "\u202f"))
        furniture.north_arrow(canvas, outline)
        markers = [marker for marker in self.markers if shapely.contains_xy(canvas.view, marker.lon, marker.lat)]
        self._paint(painter, parts, markers)
        furniture.coordinate_grid(canvas, self.lang)
        self._heading(figure, layout, area)
        self._panel(figure, layout, painter, parts, bool(markers))
        return figure

    def _paint(self, painter: Painter, parts: Sequence[Area], markers: Sequence[Marker]) -> None:
        room = (paper_size(self.paper)[0] / PAPERS["A4"][0] / painter.canvas.size) ** 2
        painter.land()
        neighbours = painter.neighbours()
        painter.theme(self.theme)
        painter.boundaries(parts)
        painter.faults()
        if markers:
            painter.sites(markers)
        painter.label_towns(most=round(7 * room))
        painter.label_lines(most_faults=round((20 if self.theme.id == "faults" else 9) * room))
        painter.label_areas(parts, neighbours)
        painter.label_towns(most=round(18 * room))

    def _heading(self, figure: Any, layout: Layout, area: Area) -> None:
        size, left = layout.size, (MARGIN + TICKS) * layout.size
        room = (layout.width - 2 * left) / INCH * 72
        title = self.title or f"{self.theme.title.say(self.lang)} · {area.name}"
        subtitle = " · ".join(filter(None, [area.context, self.theme.subtitle.say(self.lang)]))
        for words, drop, largest, style in (
            (title, 6.5, 16, {"weight": "bold", "color": ACCENT}),
            (subtitle, 12.5, 8.5, {"color": MUTED}),
        ):
            words = textwrap.shorten(words, 220, placeholder="…")
            text = figure.text(
                left / layout.width, 1 - (MARGIN + drop) * size / layout.height, words, fontsize=largest * size, **style
            )
            text.set_fontsize(largest * size * min(1, room / max(text.get_window_extent().width * 72 / figure.dpi, 1)))

    def _panel(self, figure: Any, layout: Layout, painter: Painter, parts: Sequence[Area], has_sites: bool) -> None:
        size, area = layout.size, painter.area
        left, bottom, width, height = layout.map
        depth = len(parts[0].path or ()) if len(parts) > 1 else 0
        level = (
            area.country.levels[depth - 1]
            if 0 < depth <= len(area.country.levels)
            else Text("unit", "unidad")
            if len(parts) > 1
            else None
        )
        subdivision = Text(f"{level.en.capitalize()} boundary", f"Límite de {level.es}") if level else None
        entries = furniture.legend_entries(self.theme, painter.drawn, subdivision, has_sites, size)
        gap = GAP * size
        if layout.beside:
            x, across = left + width + gap + TICKS * size / 2, SIDE_PANEL * size - TICKS * size / 2
            used = (
                0.45
                * height
                * furniture.draw_legend(
                    layout.axes(figure, (x, bottom + 0.55 * height, across, 0.45 * height)), entries, self.lang, size
                )
            )
            locator: Box = (x, bottom + height - used - gap - 42 * size, across, 42 * size)
            notes: Box = (x, bottom, across, locator[1] - bottom - gap * 0.7)
        else:
            y, tall, wide = MARGIN * size, FOOT_PANEL * size, 0.39 if layout.width > layout.height else 0.33
            furniture.draw_legend(layout.axes(figure, (left, y, wide * width, tall)), entries, self.lang, size)
            locator = (left + wide * width + gap / 2, y, 42 * size, tall)
            notes = (locator[0] + locator[2] + gap, y, left + width - locator[0] - locator[2] - gap, tall)
        self._locator(layout.axes(figure, locator), locator, painter, size)
        crs = painter.canvas.projection.crs
        system = {Text("Projection", "Proyección").say(self.lang): [f"{crs.name} (EPSG:{crs.to_epsg()}), m."]}
        *first, last = map_notes(self.snapshot, area, self.theme, self.lang).items()
        furniture.draw_notes(layout.axes(figure, notes), {**dict(first), **system, last[0]: last[1]}, size)

    def _locator(self, axes: Any, box: Box, painter: Painter, size: float) -> None:
        area = painter.area
        context = mainland(units_at(self.snapshot, area.country, 0)[0].geometry)
        projection = national_projection(area.country, (-180, 0, 180, 0))
        # A whole country is shown among its neighbours.
        around = (
            shapely.box(*widened(context.bounds, 35 * np.sqrt(context.envelope.area))) if area.path == () else context
        )
        west, south, east, north = projected(projection, around).bounds
        metres_per_inch = 1.1 * INCH * max((east - west) / box[2], (north - south) / box[3])
        inset = Painter(
            self.snapshot,
            Canvas(axes, projection, ((west + east) / 2, (south + north) / 2), metres_per_inch, size),
            area,
            self.lang,
        )
        furniture.draw_locator(
            inset, context, [unit.geometry for unit in units_at(self.snapshot, area.country, 1)], painter.canvas
        )
