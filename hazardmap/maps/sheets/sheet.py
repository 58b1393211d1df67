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
from hazardmap.location.systems import Projection
from hazardmap.maps.area import Area, mainland
from hazardmap.maps.colours import CAUTION
from hazardmap.maps.credits import caveats, map_notes
from hazardmap.maps.levels import level_name
from hazardmap.maps.progress import Progress, unwatched
from hazardmap.maps.sheets import furniture
from hazardmap.maps.sheets.canvas import Canvas, national_projection, projected
from hazardmap.maps.sheets.legend import LETTER_WIDTH, draw_legend, legend_entries
from hazardmap.maps.sheets.painter import Marker, Painter
from hazardmap.maps.themes.theme import Theme
from hazardmap.text import Text, listed, quoted

PAPERS = {"A4": (210, 297), "A3": (297, 420), "A2": (420, 594), "A1": (594, 841), "A0": (841, 1189)}  # mm
SCALE_STEPS = (1, 1.1, 1.2, 1.25, 1.3, 1.4, 1.5, 1.6, 1.75, 2, 2.25, 2.5, 2.75, *np.arange(3, 8.5, 0.5), 9, 10)
# In mm on A4; they grow with the lettering.
MARGIN, HEADING, TICKS, SIDE_PANEL, FOOT_PANEL, GAP = 9, 17, 4.5, 62, 50, 5
CAVEAT = 3.5  # from one line of caveats to the next
CAVEAT_SIZE = 7.5  # points
INCH = 25.4
_ISLANDS = Text("Distant islands lie outside the frame.", "Las islas lejanas quedan fuera del marco.")

Box = tuple[float, float, float, float]  # left, bottom, width, height in mm


@dataclass(frozen=True)
class Layout:
    width: float
    height: float
    size: float  # of lettering, against A4's
    beside: bool  # whether the panel is beside the map or under it
    caveats: int  # lines of them under the heading

    @property
    def map(self) -> Box:
        margin = (MARGIN + TICKS) * self.size
        panel = ((SIDE_PANEL if self.beside else FOOT_PANEL) + GAP - TICKS / 2) * self.size
        heading = (HEADING + CAVEAT * self.caveats) * self.size
        width, height = self.width - 2 * margin, self.height - 2 * margin - heading
        if self.beside:
            return margin, margin, width - panel, height
        return margin, margin + panel, width, height - panel

    def scale_for(self, bounds: Sequence[float]) -> float:
        """The denominator at which projected bounds just fit."""
        return 1070 * max((bounds[2] - bounds[0]) / self.map[2], (bounds[3] - bounds[1]) / self.map[3])

    def axes(self, figure: Any, box: Box) -> Any:
        return figure.add_axes((box[0] / self.width, box[1] / self.height, box[2] / self.width, box[3] / self.height))


def paper_size(paper: str) -> tuple[int, int]:
    """The short and the long side in mm."""
    if paper.upper() not in PAPERS:
        raise InputError(
            Text(
                f"--paper cannot be {quoted(paper)}. Valid: {listed(PAPERS)}.",
                f"--paper no puede ser {quoted(paper)}. Válido: {listed(PAPERS)}.",
            )
        )
    return PAPERS[paper.upper()]


def round_scale(needed: float) -> float:
    """The first round denominator at or above the one needed."""
    magnitude = 10 ** np.floor(np.log10(needed))
    return float(min(step * magnitude for step in SCALE_STEPS if step * magnitude >= needed))


def scale_label(scale: float, paper: str) -> str:
    return f"1:{scale:,.0f} ({paper.upper()})".replace(",", "\u202f")


def framed(area: Area) -> tuple[Area, Any]:
    """The area, with a warning if its distant islands are left out of the frame, and the shape that is framed."""
    shape = mainland(area.geometry)
    is_whole = np.allclose(shape.bounds, area.geometry.bounds)
    return (area if is_whole else replace(area, warnings=[*area.warnings, _ISLANDS])), shape


def subdivision_label(area: Area, parts: Sequence[Area]) -> Text | None:
    if len(parts) < 2:
        return None
    name = level_name(area.country, parts[0].level)
    return Text(f"{name.en.capitalize()} boundary", f"Límite de {name.es}")


def projection_label(projection: Projection) -> str:
    return f"{projection.crs.name} (EPSG:{projection.crs.to_epsg()})"


@dataclass(frozen=True)
class Sheet:
    """The printed map of one theme."""

    snapshot: Snapshot
    theme: Theme
    paper: str
    lang: str
    markers: Sequence[Marker] = ()
    title: str | None = None

    def draw(self, area: Area, parts: Sequence[Area], progress: Progress = unwatched) -> Any:
        """A figure. Call it, and save the figure, inside `styled()`."""
        area, shape = framed(area)
        projection = national_projection(area.country, shape.bounds)
        outline = projected(projection, shape)
        short, long = paper_size(self.paper)
        size = (short / PAPERS["A4"][0]) ** 0.7
        letters = int((short / size - 2 * (MARGIN + TICKS)) / INCH * 72 / (CAVEAT_SIZE * LETTER_WIDTH))
        said = [
            line
            for caveat in caveats(self.snapshot, area, self.theme)
            for line in textwrap.wrap(caveat.say(self.lang), letters)
        ]
        arrangements = ((long, short, True), (short, long, False), (long, short, False))
        layout = min(
            (Layout(width, height, size, beside, len(said)) for width, height, beside in arrangements),
            key=lambda layout: layout.scale_for(outline.bounds),
        )
        scale = round_scale(layout.scale_for(outline.bounds))

        figure = new_figure(layout.width / INCH, layout.height / INCH)
        canvas = Canvas(
            layout.axes(figure, layout.map), projection, outline.envelope.centroid.coords[0], scale * INCH / 1000, size
        )
        painter = Painter(self.snapshot, canvas, area, self.lang)
        furniture.scale_bar(canvas, outline, scale_label(scale, self.paper))
        furniture.north_arrow(canvas, outline)
        markers = [marker for marker in self.markers if shapely.contains_xy(canvas.view, marker.lon, marker.lat)]
        progress(1, 4)
        self._paint(painter, parts, markers)
        progress(2, 4)
        furniture.coordinate_grid(canvas, self.lang)
        self._heading(figure, layout, area, said)
        self._panel(figure, layout, painter, parts, bool(markers))
        progress(3, 4)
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

    def _heading(self, figure: Any, layout: Layout, area: Area, said: Sequence[str]) -> None:
        size, left = layout.size, (MARGIN + TICKS) * layout.size
        room = (layout.width - 2 * left) / INCH * 72
        title = self.title or f"{self.theme.title.say(self.lang)} · {area.name}"
        subtitle = " · ".join(filter(None, [area.context, self.theme.subtitle.say(self.lang)]))
        for words, drop, largest, style in (
            (title, 6.5, 16, {"weight": "bold", "color": ACCENT}),
            (subtitle, 12.5, 8.5, {"color": MUTED}),
            *((line, 13 + CAVEAT * row, CAVEAT_SIZE, {"color": CAUTION}) for row, line in enumerate(said, 1)),
        ):
            words = textwrap.shorten(words, 220, placeholder="…")
            text = figure.text(
                left / layout.width, 1 - (MARGIN + drop) * size / layout.height, words, fontsize=largest * size, **style
            )
            text.set_fontsize(largest * size * min(1, room / max(text.get_window_extent().width * 72 / figure.dpi, 1)))

    def _panel(self, figure: Any, layout: Layout, painter: Painter, parts: Sequence[Area], has_sites: bool) -> None:
        size, area = layout.size, painter.area
        left, bottom, width, height = layout.map
        entries = legend_entries(
            self.theme, painter.drawn, subdivision_label(area, parts), has_sites, size, caveat=False
        )
        gap = GAP * size
        if layout.beside:
            x, across = left + width + gap + TICKS * size / 2, SIDE_PANEL * size - TICKS * size / 2
            legend = layout.axes(figure, (x, bottom + 0.55 * height, across, 0.45 * height))
            used = 0.45 * height * draw_legend(legend, entries, self.lang, size)
            locator: Box = (x, bottom + height - used - gap - 42 * size, across, 42 * size)
            notes: Box = (x, bottom, across, locator[1] - bottom - gap * 0.7)
        else:
            y, tall, wide = MARGIN * size, FOOT_PANEL * size, 0.39 if layout.width > layout.height else 0.33
            draw_legend(layout.axes(figure, (left, y, wide * width, tall)), entries, self.lang, size)
            locator = (left + wide * width + gap / 2, y, 42 * size, tall)
            notes = (locator[0] + locator[2] + gap, y, left + width - locator[0] - locator[2] - gap, tall)
        furniture.draw_locator(layout.axes(figure, locator), painter)
        system = {
            Text("Projection", "Proyección").say(self.lang): [f"{projection_label(painter.canvas.projection)}, m."]
        }
        *first, last = map_notes(self.snapshot, area, [self.theme], self.lang).items()
        furniture.draw_notes(layout.axes(figure, notes), {**dict(first), **system, last[0]: last[1]}, size)
