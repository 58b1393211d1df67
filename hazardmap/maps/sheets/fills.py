"""Colours an area by a theme: as polygons, as a surface with contours, or cell by cell."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

import numpy as np
import shapely
from matplotlib.colors import ListedColormap

from hazardmap.assess.snapshot import Snapshot
from hazardmap.layers.geometry import lines_of, without_holes
from hazardmap.layers.points import Points, overlap
from hazardmap.maps import colours
from hazardmap.maps.area import Area
from hazardmap.maps.gis.linework import gaps_filled
from hazardmap.maps.gis.zoning import theme_patches
from hazardmap.maps.sheets.canvas import Canvas
from hazardmap.maps.themes.theme import Theme
from hazardmap.values import Array

HATCHES, NO_DATA_HATCHES = "////", "...."
# Colour, width and dashes.
ZONE_LIMIT_LINE, CELL_LINE = (colours.LABEL, 0.6, (0, (5, 2.5))), (colours.LABEL, 0.45, (0, (1.5, 3)))
SMALLEST_CELL_POINTS = 16  # smaller cells are not outlined
Contour = tuple[float, Any]  # a value, and a projected line that has it


@dataclass
class Drawn:
    """What appears on the map, and so belongs in its legend."""

    classes: set[int] = field(default_factory=set)
    hatched: bool = False
    zone_limits: bool = False
    cell_km: float = 0.0  # of the coarse soil map, where its cells are outlined
    faults: bool = False
    planes: bool = False
    towns: bool = False


@dataclass(frozen=True)
class Fills:
    snapshot: Snapshot
    canvas: Canvas
    area: Area
    theme: Theme
    drawn: Drawn

    def paint(self) -> list[Contour]:
        """Returns the contours that are long enough to be numbered."""
        if self.theme.drawing != "polygons":
            return self._surface()
        patches = theme_patches(self.snapshot, self.area, self.theme)
        for patch in patches:
            colour = self.theme.colour_of(patch.swatch)
            self.canvas.fill(patch.geometry, facecolor=colour, edgecolor=colour, linewidth=0.25, zorder=3)
            if patch.hatched or patch.swatch < 0:
                self._hatch(patch.geometry, self._hatches if patch.swatch >= 0 else NO_DATA_HATCHES, colour)
            self.drawn.classes.add(patch.swatch)
            self.drawn.hatched |= patch.hatched
        self._cuts([patch.geometry for patch in patches if patch.hatched])
        return []

    @property
    def _hatches(self) -> str:
        return HATCHES[: round(len(HATCHES) / self.canvas.size)]

    def _hatch(self, geometry: Any, pattern: str, fill: str, zorder: float = 4) -> None:
        style = {"facecolor": "none", "edgecolor": colours.shaded(fill), "hatch_linewidth": 0.3 * self.canvas.size}
        self.canvas.fill(geometry, hatch=pattern, zorder=zorder, **style)

    def _cuts(self, uncertain: list[Any]) -> None:
        """The lines that cut split units. The more severe zone colours both sides, so no colour shows them."""
        code = self.theme.code
        if not uncertain or code is None or not code.zones:
            return
        pieces = [
            feature
            for layer, index in self.snapshot.catalogue.zone_layers(code.id, code.zones)
            if layer.kind == "zones" and index.strips and layer in self.theme.layers
            for feature in self.snapshot.catalogue.features(layer)
            if feature.get("cut") and overlap(feature["geometry"].bounds, self.area.geometry.bounds)
        ]
        shared = [
            lines_of(first["geometry"].boundary & second["geometry"].boundary)
            for first, second in combinations(pieces, 2)
            if first["zones"] != second["zones"]
        ]
        limits = shapely.line_merge(lines_of(shapely.union_all(shared) & shapely.union_all(uncertain)))
        if self.canvas.view.intersects(limits):
            colour, width, dashes = ZONE_LIMIT_LINE
            self.canvas.stroke([limits], colour, width, linestyle=dashes, zorder=5.5)
            self.drawn.zone_limits = True

    def _surface(self) -> list[Contour]:
        canvas, theme = self.canvas, self.theme
        smooth = theme.drawing == "contours"
        x, y, points = canvas.pixels(
            min(500, int(90 * canvas.inches)) if smooth else min(2000, int(150 * canvas.inches))
        )
        # Shaking goes on under the lakes and salt flats that belong to no unit.
        ground = without_holes(self.area.geometry) if smooth and self.area.path == () else self.area.geometry
        clip = canvas.fill(ground, facecolor=colours.NO_DATA_COLOUR, zorder=2.5)
        outline = canvas.visible(ground).buffer(0)
        # A little past the outline, so that the clipped colour reaches it.
        near = shapely.contains_xy(outline.buffer(2 * (x[1] - x[0]), quad_segs=2), *np.meshgrid(x, y))
        inside = shapely.contains_xy(outline, *np.meshgrid(x, y))
        if not near.any():
            return []
        survey = theme.survey(self.snapshot, Points(points.lon[near.ravel()], points.lat[near.ravel()]))
        classes, hatched, numbers = np.full(near.shape, -1), np.zeros(near.shape), np.full(near.shape, np.nan)
        classes[near], hatched[near] = theme.classes(survey), theme.hatching(survey)
        self.drawn.classes |= set(np.unique(classes[inside]).tolist())
        self.drawn.hatched = bool(hatched[inside].any())
        if -1 in self.drawn.classes:
            self._hatch(self.area.geometry, NO_DATA_HATCHES, colours.NO_DATA_COLOUR, zorder=2.6)

        before, contours = set(canvas.axes.get_children()), []
        if not smooth:
            self._cells(x, y, classes)
        elif theme.numbers and (classes >= 0).any():
            numbers[near] = theme.numbers(survey)
            contours = self._contours(x, y, np.ma.masked_where(classes < 0, gaps_filled(numbers)), outline)
        if self.drawn.hatched:
            lines = canvas.axes.contourf(x, y, hatched, [0.5, 2], colors="none", hatches=[self._hatches], zorder=4)
            lines.set(hatchcolor=colours.SUBDIVISION, hatch_linewidth=0.25 * canvas.size)
        for artist in set(canvas.axes.get_children()) - before:
            artist.set_clip_path(clip)
        return contours

    def _contours(self, x: Array, y: Array, surface: Array, outline: Any) -> list[Contour]:
        canvas, limits = self.canvas, self.theme.limits
        levels = [limit - 1e-6 for limit in limits]
        fills = [swatch.colour for swatch in self.theme.swatches]
        canvas.axes.contourf(x, y, surface, [-1, *levels, 1e9], colors=fills, zorder=3)
        lines = canvas.axes.contour(
            x, y, surface, levels, colors=colours.CONTOUR, linewidths=0.4 * canvas.size, zorder=4
        )
        return [
            (limit, line)
            for limit, paths in zip(limits, lines.allsegs, strict=True)
            for line in shapely.get_parts([shapely.LineString(path) & outline for path in paths if len(path) > 1])
            if line.length > 45 * canvas.point
        ]

    def _cells(self, x: Array, y: Array, classes: Array) -> None:
        half, fills = (x[1] - x[0]) / 2, [swatch.colour for swatch in self.theme.swatches]
        self.canvas.axes.imshow(
            np.ma.masked_less(classes, 0),
            ListedColormap(fills),
            vmin=-0.5,
            vmax=len(fills) - 0.5,
            extent=(x[0] - half, x[-1] + half, y[0] - half, y[-1] + half),
            origin="lower",
            aspect="auto",
            interpolation="none",
            zorder=3,
        )
        self._coarse_grid()

    def _coarse_grid(self) -> None:
        """Outlines the cells of the coarse soil map, so that its smooth curves are not taken for detail."""
        if len(self.theme.layers) > 1 or "cell_km" not in (layer := self.theme.layers[0]).details:
            return
        km = layer.details["cell_km"]
        if 1000 * km < SMALLEST_CELL_POINTS * self.canvas.point * self.canvas.size:
            return
        lon, lat, across, down = self.snapshot.catalogue.surface(layer).lattice()
        west, south, east, north = self.canvas.view.bounds
        meridians = lon + across * (np.arange((west - lon) // across - 1, (east - lon) / across) + 0.5)
        parallels = lat + down * (np.arange((south - lat) // down - 1, (north - lat) / down) + 0.5)
        lines = [shapely.LineString([(each, south), (each, north)]) for each in meridians]
        lines += [shapely.LineString([(west, each), (east, each)]) for each in parallels]
        colour, width, dashes = CELL_LINE
        self.canvas.stroke(lines, colour, width, linestyle=dashes, zorder=4.5)
        self.drawn.cell_km = km
