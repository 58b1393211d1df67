"""Draws a theme and its setting on a canvas: land, neighbours, boundaries, faults and towns."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import Any

import shapely

from hazardmap.assess.snapshot import Snapshot
from hazardmap.layers.geometry import areas_of, without_holes
from hazardmap.layers.points import overlap
from hazardmap.maps import colours
from hazardmap.maps.area import Area
from hazardmap.maps.colours import SUBDIVISION
from hazardmap.maps.levels import Level, units_at, units_of
from hazardmap.maps.markers import Marker
from hazardmap.maps.sheets.canvas import Canvas
from hazardmap.maps.sheets.fills import Drawn, Fills
from hazardmap.maps.themes.theme import Theme

__all__ = ["SUBDIVISION", "Marker", "Painter"]

SMALL_MAP_INCHES = 4.5
LARGE_TOWN = 50_000
FAULT_WIDTH, CASING_WIDTH = 1.2, 2.8  # points
CROWDED_METRES_TO_A_POINT = 3000  # at smaller scales, faults at full width would merge into blots


class Painter:
    """Draws on a canvas, a method to a layer, and records in `drawn` what the legend must explain."""

    def __init__(self, snapshot: Snapshot, canvas: Canvas, area: Area, lang: str) -> None:
        self.snapshot, self.canvas, self.area, self.lang = snapshot, canvas, area, lang
        self.drawn = Drawn()
        self._is_small = canvas.inches < SMALL_MAP_INCHES * canvas.size
        self._letters = 0.85 if self._is_small else 1.0  # for the names of large towns
        self._land = snapshot.catalogue.features(snapshot.catalogue.select("land")[0])
        self._contours: list[tuple[float, Any]] = []
        self._faults = [
            fault for fault in snapshot.catalogue.faults().mapped if overlap(fault.footprint.bounds, canvas.view.bounds)
        ]

    def land(self) -> None:
        self.canvas.axes.set_facecolor(colours.WATER)
        near = [land for land in self._land if overlap(land["geometry"].bounds, self.canvas.view.bounds)]
        for land in near:
            self.canvas.fill(
                land["geometry"],
                facecolor=colours.HOME if land["covered"] else colours.ABROAD,
                edgecolor=colours.COAST,
                linewidth=0.35 * self.canvas.size,
                zorder=1,
            )

    def neighbours(self, level: Level | None = None) -> list[Any]:
        """Outline the units around the area, of its own level or of `level`, and return them for labelling."""
        level = level or self.area.level or Level(1)
        peers = units_of(self.snapshot, self.area.country, level) if level.depth else []
        units = [unit for unit in peers if overlap(unit.geometry.bounds, self.canvas.view.bounds)]
        self.canvas.stroke([unit.geometry for unit in units], colours.NEIGHBOUR, 0.45, zorder=2)
        return [unit for unit in units if self.area.path is not None and unit.path != self.area.path]

    def theme(self, theme: Theme) -> None:
        """Colour the area."""
        self._contours += Fills(self.snapshot, self.canvas, self.area, theme, self.drawn).paint()

    def surroundings(self, theme: Theme, veil: float) -> None:
        """Colour the rest of the country too, under a white veil of this opacity."""
        canvas, country = self.canvas, self.area.country
        ground = areas_of(units_at(self.snapshot, country, 0)[0].geometry & canvas.view.envelope)
        if ground.area <= 1.01 * self.area.geometry.area:
            return
        before = set(canvas.axes.get_children())
        self._contours += Fills(self.snapshot, canvas, Area("", country, ground), theme, Drawn()).paint()
        for artist in set(canvas.axes.get_children()) - before:
            artist.set_zorder(1 + artist.get_zorder() / 10)  # over the land, and under all else
        canvas.fill(ground, facecolor="white", alpha=veil, zorder=1.9)

    def boundaries(self, parts: Sequence[Area]) -> None:
        """The area's outline, and the lines between its parts."""
        if len(parts) > 1:
            self.canvas.stroke([part.geometry for part in parts], SUBDIVISION, 0.3, zorder=5)
        self.canvas.stroke([self.area.geometry], SUBDIVISION, 0.3, zorder=5)
        self.canvas.stroke([without_holes(self.area.geometry)], colours.BORDER, 0.8, zorder=6)

    def faults(self) -> None:
        """Call it before any label, since labels keep off the traces."""
        canvas = self.canvas
        for fault in self._faults:
            if fault.projection is not None and canvas.view.intersects(fault.projection):
                canvas.fill(fault.projection, facecolor=colours.FAULT, alpha=0.2, zorder=7)
                self.drawn.planes = True
        traces = [fault.trace for fault in self._faults if canvas.view.intersects(fault.trace)]
        is_crowded = canvas.point * canvas.size * (3 if self._is_small else 1) > CROWDED_METRES_TO_A_POINT
        weight = 0.65 if is_crowded else 1
        canvas.stroke(traces, colours.CASING, CASING_WIDTH * weight, zorder=7.5)
        canvas.stroke(traces, colours.FAULT, FAULT_WIDTH * weight, zorder=8)
        canvas.traces = canvas.visible(shapely.multilinestrings(shapely.get_parts(traces))) if traces else canvas.traces
        self.drawn.faults = bool(traces)

    def sites(self, markers: Sequence[Marker], *, named: bool = True) -> None:
        """The user's sites, with their names unless they are many."""
        x, y = self.canvas.projection.from_degrees(
            [marker.lon for marker in markers], [marker.lat for marker in markers]
        )
        self.canvas.axes.plot(
            x,
            y,
            "^",
            ms=(6 if len(markers) < 200 else 3) * self.canvas.size,
            mfc=colours.SITE,
            mec=colours.LABEL,
            mew=0.6 * self.canvas.size,
            ls="none",
            zorder=15,
        )
        if len(markers) <= 200:
            for dot in shapely.buffer(shapely.points(x, y), 2.2 * self.canvas.size * self.canvas.point, quad_segs=2):
                self.canvas.reserve(dot)
            for marker, east, north in zip(markers if named else (), x, y, strict=False):
                if marker.name:
                    self.canvas.label(
                        textwrap.shorten(marker.name, 40, placeholder="…"),
                        [(east, north, 0, side) for side in ("e", "w", "n", "s")],
                        6.5,
                        color=colours.SITE_LABEL,
                        weight="bold",
                    )

    def label_towns(self, most: int) -> None:
        """Name up to `most` more towns, those of the area first."""
        towns: list[Any] = self.snapshot.catalogue.gazetteer().towns_within(self.canvas.view.bounds)
        outline = shapely.force_2d(self.area.geometry)
        inside = {town for town in towns if shapely.intersects_xy(outline, town.lon, town.lat)}
        towns.sort(key=lambda town: -town.prominence * (1 if town in inside else 0.1))
        for town in towns[: 3 * most]:
            large, own = town.population >= LARGE_TOWN, town in inside
            style = {
                "color": colours.LABEL if own else colours.DISTANT_LABEL,
                "weight": "bold" if large and own else "normal",
            }
            dot = self.canvas.label_point(
                town.name, town.lon, town.lat, 2.0, 7 * self._letters if large else 6, **style
            )
            if dot:
                self.canvas.axes.plot(
                    *dot,
                    "o",
                    ms=(3.8 if large else 2.6) * self.canvas.size,
                    mfc="white",
                    mec=colours.LABEL if own else colours.DISTANT_LABEL,
                    mew=0.7 * self.canvas.size,
                    zorder=14,
                )
                self.drawn.towns, most = True, most - 1
                if not most:
                    return

    def label_lines(self, most_faults: int) -> None:
        """Number the contours, and name up to `most_faults` faults."""
        canvas = self.canvas
        for limit, line in sorted(self._contours, key=lambda contour: -contour[1].length):
            for shares in (
                [(0.5, 0.42, 0.58, 0.33, 0.66)]
                if line.length < 350 * canvas.point
                else [(0.25, 0.2, 0.3, 0.15), (0.75, 0.8, 0.7, 0.85)]
            ):
                canvas.label(f"{limit:g}", canvas.along(line, [""], shares), 5.8, color=colours.LABEL)
        named: set[str] = set()
        for fault in sorted(
            self._faults,
            key=lambda fault: (not fault.listed, not self.area.geometry.intersects(fault.trace), -fault.length_km),
        ):
            parts = shapely.get_parts(shapely.intersection(canvas.visible(fault.trace), canvas.frame))
            line = max(parts, key=lambda part: part.length, default=None)
            is_named = not fault.name.startswith("GEM ") and fault.name not in named
            if is_named and line is not None and line.length > 14 * canvas.point and len(named) < most_faults:
                name = textwrap.shorten(fault.name, 34, placeholder="…")
                places = canvas.along(line, ["n", "s"], (0.5, 0.35, 0.65, 0.2, 0.8, 0.05, 0.95))
                if canvas.label(name, places, 5.8, trace=line, color=colours.FAULT, style="italic"):
                    named.add(fault.name)

    def label_areas(self, parts: Sequence[Area], neighbours: Sequence[Any]) -> None:
        """Name the countries, the neighbouring units and the area's parts."""
        for land in () if self._is_small else self._land:
            if land[self.lang] and overlap(land["geometry"].bounds, self.canvas.view.bounds):
                self.canvas.label_polygon(
                    " ".join(land[self.lang].upper()),
                    land["geometry"],
                    7.5,
                    color=colours.DISTANT_LABEL,
                    halo=colours.ABROAD,
                )
        for country in self.snapshot.covered:
            if country is not self.area.country and overlap(
                self.snapshot.catalogue.select("boundaries", country.id)[-1].bounds, self.canvas.view.bounds
            ):
                self.canvas.label_polygon(
                    " ".join(country.name.upper()),
                    units_at(self.snapshot, country, 0)[0].geometry,
                    7.5,
                    color=colours.DISTANT_LABEL,
                    halo=colours.HOME,
                )
        for unit in neighbours:
            self.canvas.label_polygon(
                textwrap.fill(unit.path[-1].upper(), 14, break_long_words=False),
                unit.geometry,
                6.2,
                color=colours.DISTANT_LABEL,
                halo=colours.HOME,
            )
        for part in sorted(parts, key=lambda part: -part.geometry.area)[:80] if len(parts) > 1 else ():
            self.canvas.label_polygon(
                textwrap.fill(part.name.upper(), 12, break_long_words=False), part.geometry, 5.4, color=colours.LABEL
            )
