"""Draws the four small maps of a summary."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import shapely

from hazardmap.assess.snapshot import Snapshot
from hazardmap.exports.drawing import ACCENT, MUTED
from hazardmap.layers.geometry import without_holes
from hazardmap.location.systems import Projection
from hazardmap.maps.area import Area
from hazardmap.maps.levels import Level
from hazardmap.maps.markers import Marker
from hazardmap.maps.sheets import furniture
from hazardmap.maps.sheets.canvas import Canvas, projected
from hazardmap.maps.sheets.fills import Drawn
from hazardmap.maps.sheets.painter import Painter
from hazardmap.maps.sheets.sheet import INCH
from hazardmap.maps.summary.findings import Finding
from hazardmap.maps.summary.key import Key
from hazardmap.maps.summary.page import Box, Page
from hazardmap.maps.themes.theme import Theme

GAP, LEGEND_WIDTH, HEADING = 5, 35, 9.6  # mm
MOST_PARTS_NAMED = 30


class Panel(NamedTuple):
    whole: Box
    frame: Box  # of the map
    key: list[Box]  # one box, or one for the classes and one for the notes


def _key_beside(box: Box) -> Panel:
    body = box.below(box.top + HEADING)
    key = Box(body.right - LEGEND_WIDTH, body.top, LEGEND_WIDTH, body.height)
    return Panel(box, body._replace(width=body.width - LEGEND_WIDTH - 2), [key])


def _key_under(box: Box, height: float, columns: int) -> Panel:
    body = box.below(box.top + HEADING)
    key = body.below(body.bottom - height)
    return Panel(box, body._replace(height=body.height - height - 1.2), key.columns(columns, GAP))


@dataclass(frozen=True)
class SmallMaps:
    """`outline` is the framed part of the area, in `projection`."""

    page: Page
    snapshot: Snapshot
    area: Area
    parts: Sequence[Area]
    markers: Sequence[Marker]
    projection: Projection
    outline: Any

    def panels(self, room: Box, found: Sequence[Finding]) -> list[Panel]:
        """The arrangement that shows the area largest: legends beside the maps, or under a wide or a tall area."""
        west, south, east, north = self.outline.bounds
        square, tall = [box for row in room.rows(2, 3) for box in row.columns(2, GAP)], room.columns(4, 3.5)
        keys = [Key(self.page, finding) for finding in found]
        half = (square[0].width - GAP) / 2
        under_wide = max(max(key.rows_height(half), key.notes_height(half)) for key in keys)
        under_tall = max(key.rows_height(tall[0].width) + key.notes_height(tall[0].width) for key in keys)
        beside = [_key_beside(box) for box in square]
        arrangements = [
            beside,
            [_key_under(box, under_wide, columns=2) for box in square],
            [_key_under(box, under_tall, columns=1) for box in tall],
        ]

        def scale(panels: list[Panel]) -> float:
            frame, preference = panels[0].frame, 1.15 if panels is beside else 1
            return float(preference * min(frame.width / (east - west), frame.height / (north - south)))

        return max(arrangements, key=scale)

    def draw(self, panel: Panel, finding: Finding, *, is_first: bool) -> Painter:
        page, box = self.page, panel.whole
        is_narrow = box.width < 2 * LEGEND_WIDTH
        top = page.heading(box, finding.title, finding.theme.basis if finding.theme and not is_narrow else None)
        page.text(box.left, top, finding.headline, 7.4, box.width, weight="bold")
        if finding.theme and is_narrow:
            page.basis_tag(box.left, panel.key[0].top, finding.theme.basis, ha="left")
        Key(page, finding).draw(*panel.key)
        return self._map(panel.frame, finding, is_first=is_first)

    def _map(self, frame: Box, finding: Finding, *, is_first: bool) -> Painter:
        page, theme, shown = self.page, finding.theme, self.outline
        if finding.beyond is not None:
            shown = shapely.GeometryCollection([shown, projected(self.projection, finding.beyond)])
        is_wider = shown.envelope.area > 4 * self.outline.envelope.area
        west, south, east, north = shown.bounds
        metres_per_mm = 1.12 * max((east - west) / frame.width, (north - south) / frame.height) / page.zoom
        centre = ((west + east) / 2, (south + north) / 2)
        canvas = Canvas(page.axes(frame), self.projection, centre, metres_per_mm * INCH, 0.92 * page.zoom**0.8)
        for spine in canvas.axes.spines.values():
            spine.set(linewidth=0.5 * page.zoom, color=MUTED, zorder=30)
        painter = Painter(self.snapshot, canvas, self.area, page.lang)
        furniture.small_scale_bar(canvas, self.outline)
        furniture.north_arrow(canvas, self.outline, shrink=0.55)
        painter.land()
        if theme and finding.veil < 1:
            painter.surroundings(theme, finding.veil)
        neighbours = painter.neighbours(Level(1) if is_wider and theme and theme.id == "pga" else None)
        if theme:
            painter.theme(theme)
        is_detailed = not is_wider and len(self.parts) <= MOST_PARTS_NAMED * page.zoom
        painter.boundaries(self.parts if is_detailed else [])
        if is_wider:
            canvas.stroke([without_holes(self.area.geometry)], ACCENT, 1.0, zorder=6.5)
        painter.faults()
        if markers := [each for each in self.markers if shapely.contains_xy(canvas.view, each.lon, each.lat)]:
            painter.sites(markers, named=is_first)
        self._labels(painter, theme, neighbours, names_areas=is_first and is_detailed)
        return painter

    def _labels(self, painter: Painter, theme: Theme | None, neighbours: Sequence[Any], *, names_areas: bool) -> None:
        """Each map names what belongs to it, since there is no room to name everything on all four."""
        room = (self.page.zoom / painter.canvas.size) ** 2
        painter.label_lines(most_faults=round(4 * room) if theme and theme.id == "faults" else 0)
        if names_areas:
            painter.label_areas(self.parts, neighbours)
        if not names_areas or len(self.parts) < 2:
            painter.label_towns(most=round(4 * room))


def all_drawn(painters: Sequence[Painter]) -> Drawn:
    """The symbols that appear on any of the maps."""
    drawn = [painter.drawn for painter in painters]
    return Drawn(
        zone_limits=any(each.zone_limits for each in drawn),
        cell_km=max(each.cell_km for each in drawn),
        faults=any(each.faults for each in drawn),
        planes=any(each.planes for each in drawn),
        towns=any(each.towns for each in drawn),
    )
