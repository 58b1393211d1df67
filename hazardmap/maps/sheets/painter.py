"""Draws a theme and its setting on a canvas: land, neighbours, boundaries, faults and towns."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
from matplotlib.colors import ListedColormap

from hazardmap.assess.snapshot import Snapshot
from hazardmap.exports.drawing import INK, MUTED
from hazardmap.layers.geometry import without_holes
from hazardmap.layers.points import Points, overlap
from hazardmap.maps.area import Area, units_at
from hazardmap.maps.gis.linework import filled
from hazardmap.maps.gis.zoning import theme_patches
from hazardmap.maps.sheets.canvas import Canvas
from hazardmap.maps.themes.theme import NO_DATA_COLOUR, Theme

WATER, ABROAD, HOME = "#d9e8f1", "#ecebe7", "#f7f6f2"
FAULT, BORDER, SUBDIVISION, HATCH = "#6e0018", "#2b3640", "#4a535c", "#3a3f45"
HATCHES, NO_DATA_HATCHES = "////", "...."
LARGE_TOWN = 50_000


@dataclass
class Drawn:
    """What appears on the map, and so belongs in its legend."""

    classes: set[int] = field(default_factory=set)
    hatched: bool = False
    faults: bool = False
    planes: bool = False
    towns: bool = False


@dataclass(frozen=True)
class Marker:
    name: str
    lon: float
    lat: float


class Painter:
    def __init__(self, snapshot: Snapshot, canvas: Canvas, area: Area, lang: str) -> None:
        self.snapshot, self.canvas, self.area, self.lang = snapshot, canvas, area, lang
        self.drawn = Drawn()
        self._hatches = HATCHES[: round(len(HATCHES) / canvas.size)]
        self._land = snapshot.catalogue.features(snapshot.catalogue.select("land")[0])
        self._contours: list[tuple[float, Any]] = []
        self._faults = [
            fault for fault in snapshot.catalogue.faults().mapped if overlap(fault.footprint.bounds, canvas.view.bounds)
        ]

    def land(self) -> None:
        self.canvas.axes.set_facecolor(WATER)
        near = [land for land in self._land if overlap(land["geometry"].bounds, self.canvas.view.bounds)]
        for land in near:
            self.canvas.fill(
                land["geometry"],
                facecolor=HOME if land["covered"] else ABROAD,
                edgecolor="#aab6be",
                linewidth=0.35 * self.canvas.size,
                zorder=1,
            )

    def neighbours(self) -> list[Any]:
        """Outline the units around the area, of its own rank, and return them for labelling."""
        depth = 1 if self.area.path is None else len(self.area.path)
        units = (
            [
                unit
                for unit in units_at(self.snapshot, self.area.country, depth)
                if overlap(unit.geometry.bounds, self.canvas.view.bounds)
            ]
            if depth
            else []
        )
        self.canvas.stroke([unit.geometry for unit in units], "#b3b7bb", 0.45, zorder=2)
        return [unit for unit in units if self.area.path is not None and unit.path != self.area.path]

    def theme(self, theme: Theme) -> None:
        if theme.drawing == "polygons":
            for patch in theme_patches(self.snapshot, self.area, theme):
                colour = theme.swatches[patch.swatch].colour if patch.swatch >= 0 else NO_DATA_COLOUR
                self.canvas.fill(patch.geometry, facecolor=colour, edgecolor=colour, linewidth=0.25, zorder=3)
                if patch.hatched or patch.swatch < 0:
                    self.canvas.fill(
                        patch.geometry,
                        facecolor="none",
                        edgecolor=HATCH,
                        hatch=self._hatches if patch.swatch >= 0 else NO_DATA_HATCHES,
                        hatch_linewidth=0.45 * self.canvas.size,
                        alpha=0.55,
                        zorder=4,
                    )
                self.drawn.classes.add(patch.swatch)
                self.drawn.hatched |= patch.hatched
        else:
            self._surface(theme)

    def _surface(self, theme: Theme) -> None:
        canvas, axes = self.canvas, self.canvas.axes
        smooth = theme.drawing == "contours"
        x, y, points = canvas.pixels(500 if smooth else int(1100 * canvas.size))
        # Shaking goes on under the lakes and salt flats that belong to no unit.
        ground = without_holes(self.area.geometry) if smooth and self.area.path == () else self.area.geometry
        clip = canvas.fill(ground, facecolor=NO_DATA_COLOUR, zorder=2.5)
        outline = canvas.visible(ground).buffer(0)
        # A little past the outline, so that the clipped colour reaches it.
        near = shapely.contains_xy(outline.buffer(2 * (x[1] - x[0]), quad_segs=2), *np.meshgrid(x, y))
        inside = shapely.contains_xy(outline, *np.meshgrid(x, y))
        survey = theme.survey(self.snapshot, Points(points.lon[near.ravel()], points.lat[near.ravel()]))
        classes, hatched, numbers = np.full(near.shape, -1), np.zeros(near.shape), np.full(near.shape, np.nan)
        classes[near], hatched[near] = theme.classes(survey), theme.hatching(survey)
        self.drawn.classes |= set(np.unique(classes[inside]).tolist())
        self.drawn.hatched = bool(hatched[inside].any())
        if -1 in self.drawn.classes:
            canvas.fill(
                self.area.geometry, facecolor="none", edgecolor=HATCH, hatch=NO_DATA_HATCHES, alpha=0.55, zorder=2.6
            )

        colours, artists = [swatch.colour for swatch in theme.swatches], []
        if smooth and theme.numbers and (classes >= 0).any():
            numbers[near] = theme.numbers(survey)
            levels = [limit - 1e-6 for limit in theme.limits]
            surface = np.ma.masked_where(classes < 0, filled(numbers))
            artists.append(axes.contourf(x, y, surface, [-1, *levels, 1e9], colors=colours, zorder=3))
            lines = axes.contour(x, y, surface, levels, colors="#3d3338", linewidths=0.4 * canvas.size, zorder=4)
            artists.append(lines)
            for limit, paths in zip(theme.limits, lines.allsegs, strict=True):
                drawn = [shapely.intersection(shapely.LineString(path), outline) for path in paths if len(path) > 1]
                self._contours += [
                    (limit, line) for line in shapely.get_parts(drawn) if line.length > 45 * canvas.point
                ]
        elif not smooth:
            half = (x[1] - x[0]) / 2
            extent = (x[0] - half, x[-1] + half, y[0] - half, y[-1] + half)
            image = np.ma.masked_less(classes, 0)
            artists.append(
                axes.imshow(
                    image,
                    ListedColormap(colours),
                    vmin=-0.5,
                    vmax=len(colours) - 0.5,
                    extent=extent,
                    origin="lower",
                    aspect="auto",
                    interpolation="none",
                    zorder=3,
                )
            )
        if self.drawn.hatched:
            artists.append(axes.contourf(x, y, hatched, [0.5, 2], colors="none", hatches=[self._hatches], zorder=4))
        for artist in artists:
            artist.set_clip_path(clip)

    def boundaries(self, parts: Sequence[Area]) -> None:
        if len(parts) > 1:
            self.canvas.stroke([part.geometry for part in parts], SUBDIVISION, 0.35, zorder=5)
        self.canvas.stroke([self.area.geometry], SUBDIVISION, 0.35, zorder=5)
        self.canvas.stroke([without_holes(self.area.geometry)], BORDER, 0.9, zorder=6)

    def faults(self) -> None:
        for fault in self._faults:
            if fault.projection is not None and self.canvas.fill(
                fault.projection, facecolor=FAULT, alpha=0.25, zorder=7
            ):
                self.drawn.planes |= self.canvas.view.intersects(fault.projection)
        traces = [fault.trace for fault in self._faults]
        self.canvas.stroke(traces, "white", 1.9, zorder=7.5, alpha=0.7)
        self.canvas.stroke(traces, FAULT, 1.0, zorder=8)
        self.drawn.faults = any(self.canvas.view.intersects(trace) for trace in traces)

    def sites(self, markers: Sequence[Marker], *, named: bool = True) -> None:
        x, y = self.canvas.projection.from_degrees(
            [marker.lon for marker in markers], [marker.lat for marker in markers]
        )
        self.canvas.axes.plot(
            x,
            y,
            "^",
            ms=(6 if len(markers) < 200 else 3) * self.canvas.size,
            mfc="#00d0ff",
            mec=INK,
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
                        color="#00506b",
                        weight="bold",
                    )

    def label_towns(self, most: int) -> None:
        towns: list[Any] = self.snapshot.catalogue.gazetteer().towns_within(self.canvas.view.bounds)
        outline = shapely.force_2d(self.area.geometry)
        inside = {town for town in towns if shapely.intersects_xy(outline, town.lon, town.lat)}
        towns.sort(key=lambda town: -town.prominence * (1 if town in inside else 0.1))
        for town in towns[: 3 * most]:
            large, own = town.population >= LARGE_TOWN, town in inside
            style = {"color": INK if own else MUTED, "weight": "bold" if large and own else "normal"}
            site_location = self.canvas.label_point(town.name, town.lon, town.lat, 2.0, 7 if large else 6, **style)
            if site_location:
                self.canvas.axes.plot(
                    *site_location,
                    "o",
                    ms=(3.8 if large else 2.6) * self.canvas.size,
                    mfc="white",
                    mec=INK if own else MUTED,
                    mew=0.7 * self.canvas.size,
                    zorder=14,
                )
                self.drawn.towns, most = True, most - 1
                if not most:
                    return

    def label_lines(self, most_faults: int) -> None:
        canvas = self.canvas
        for limit, line in sorted(self._contours, key=lambda contour: -contour[1].length):
            for shares in (
                [(0.5, 0.42, 0.58, 0.33, 0.66)]
                if line.length < 350 * canvas.point
                else [(0.25, 0.2, 0.3, 0.15), (0.75, 0.8, 0.7, 0.85)]
            ):
                canvas.label(f"{limit:g}", canvas.along(line, [""], shares), 5.8, color="#2a2024")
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
                named |= (
                    {fault.name}
                    if canvas.label(name, canvas.along(line, ["n", "s"]), 5.6, color=FAULT, style="italic")
                    else set()
                )

    def label_areas(self, parts: Sequence[Area], neighbours: Sequence[Any]) -> None:
        for land in self._land:
            if land[self.lang] and overlap(land["geometry"].bounds, self.canvas.view.bounds):
                self.canvas.label_polygon(
                    " ".join(land[self.lang].upper()), land["geometry"], 7.5, color="#8b9198", halo=ABROAD
                )
        for country in self.snapshot.covered:
            if country is not self.area.country and overlap(
                self.snapshot.catalogue.select("boundaries", country.id)[-1].bounds, self.canvas.view.bounds
            ):
                self.canvas.label_polygon(
                    " ".join(country.name.upper()),
                    units_at(self.snapshot, country, 0)[0].geometry,
                    7.5,
                    color="#8b9198",
                    halo=HOME,
                )
        for unit in neighbours:
            self.canvas.label_polygon(
                textwrap.fill(unit.path[-1].upper(), 14, break_long_words=False),
                unit.geometry,
                6.2,
                color="#7d858d",
                halo=HOME,
            )
        for part in sorted(parts, key=lambda part: -part.geometry.area)[:80] if len(parts) > 1 else ():
            self.canvas.label_polygon(
                textwrap.fill(part.name.upper(), 12, break_long_words=False), part.geometry, 5.4, color="#39434d"
            )
