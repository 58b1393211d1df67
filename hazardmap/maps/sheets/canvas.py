"""A map frame in a projection: shapes in degrees go in, and labels find room or are dropped."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.collections import LineCollection
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from shapely import affinity

from hazardmap.codes.base import Country
from hazardmap.layers.geometry import areas_of
from hazardmap.layers.points import Bounds, Points
from hazardmap.location.systems import Projection
from hazardmap.values import Array

WIDEST_FOR_ONE_BELT = 7.0  # degrees


def national_projection(country: Country, bounds: Bounds) -> Projection:
    """The projection in which a country prints maps of these bounds."""
    west, _, east, _ = bounds
    if east - west > WIDEST_FOR_ONE_BELT:
        return Projection.of(country.whole_projection)
    code = next((code for code, limit in country.projections if (west + east) / 2 < limit), country.projections[-1][0])
    return Projection.of(f"EPSG:{code}")


def projected(projection: Projection, geometry: Any) -> Any:
    return shapely.transform(shapely.segmentize(geometry, 0.1), projection.from_degrees, interleaved=False)


def polygon_path(geometry: Any) -> Path:
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(geometry)))
    return Path.make_compound_path(*(Path(shapely.get_coordinates(ring), closed=True) for ring in rings))


class Canvas:
    """Takes matplotlib axes, a projection, the projected centre and a scale."""

    def __init__(
        self, axes: Any, projection: Projection, centre: tuple[float, float], metres_per_inch: float, size: float = 1.0
    ) -> None:
        """`size` scales lines and letters with the paper."""
        self.axes, self.projection, self.size = axes, projection, size
        figure, frame = axes.figure, axes.get_position()
        half_width, half_height = (
            frame.width * figure.get_figwidth() * metres_per_inch / 2,
            frame.height * figure.get_figheight() * metres_per_inch / 2,
        )
        self.extent = (centre[0] - half_width, centre[1] - half_height, centre[0] + half_width, centre[1] + half_height)
        self.point = metres_per_inch / 72  # a typographic point, on the ground
        self.frame = shapely.box(*self.extent)
        self.view = shapely.transform(
            shapely.segmentize(self.frame, half_width / 20), projection.to_degrees, interleaved=False
        )
        self._taken: list[Any] = []
        self.traces: Any = shapely.MultiLineString()  # of the faults drawn, which labels avoid
        axes.set(xlim=self.extent[::2], ylim=self.extent[1::2], xticks=[], yticks=[], autoscale_on=False)

    def visible(self, geometry: Any) -> Any:
        """A shape in degrees, cut to just beyond the frame and projected."""
        west, south, east, north = self.view.bounds
        margin = 0.03 * (east - west)
        near = shapely.clip_by_rect(geometry, west - margin, south - margin, east + margin, north + margin)
        return shapely.simplify(projected(self.projection, near), self.point / 12, preserve_topology=False)

    def fill(self, geometry: Any, **style: Any) -> Any:
        """Draw a polygon in degrees, and return its patch; None if it is out of view."""
        parts = shapely.get_parts(shapely.get_parts(self.visible(geometry)))
        parts = parts[(shapely.get_dimensions(parts) == 2) & ~shapely.is_empty(parts)]
        if not len(parts):
            return None
        return self.axes.add_artist(
            PathPatch(polygon_path(shapely.multipolygons(parts)), **{"linewidth": 0, "joinstyle": "round", **style})
        )

    def stroke(self, geometries: Iterable[Any], colour: str, width: float, **style: Any) -> None:
        """Draw lines, or the outlines of polygons, in degrees."""
        shapes = np.array(
            [shape.boundary if shapely.get_dimensions(shape) == 2 else shape for shape in geometries], dtype=object
        )
        lines = (
            [shapely.get_coordinates(line) for line in shapely.get_parts(self.visible(shapes)) if not line.is_empty]
            if len(shapes)
            else []
        )
        self.axes.add_collection(
            LineCollection(
                lines, colors=colour, linewidths=width * self.size, joinstyle="round", capstyle="round", **style
            ),
            autolim=False,
        )

    @property
    def inches(self) -> float:
        """The frame's longer side on the paper."""
        west, south, east, north = self.extent
        return max(east - west, north - south) / self.point / 72

    def pixels(self, across: int) -> tuple[Array, Array, Points]:
        """A grid over the frame: its eastings, its northings, and its points in degrees."""
        west, south, east, north = self.extent
        step = max(east - west, north - south) / across
        x, y = np.arange(west + step / 2, east + step / 2, step), np.arange(south + step / 2, north + step / 2, step)
        return x, y, Points(*self.projection.to_degrees(*np.meshgrid(x, y)))

    def reserve(self, shape: Any) -> None:
        """Keep labels off a projected shape."""
        self._taken.append(shape)

    def is_free(self, shape: Any) -> bool:
        return bool(self.frame.contains(shape)) and not shapely.intersects(self._taken, shape).any()

    def label(
        self,
        words: str,
        places: Iterable[tuple[float, float, float, str]],
        fontsize: float,
        within: Any = None,
        *,
        trace: Any = None,
        **style: Any,
    ) -> bool:
        """Write at the first place that has room, and say whether any had.

        A place is x, y, an angle, and the side of the point on which the text lies. Places that hide no fault are
        tried first. A fault's name, given with its `trace`, hides none and lies nearest to its own.
        """
        halo = style.pop("halo", "white")
        text = self.axes.text(
            0,
            0,
            words,
            fontsize=fontsize * self.size,
            ha="center",
            va="center",
            rotation_mode="anchor",
            zorder=20,
            linespacing=0.95,
            **style,
        )
        box = text.get_window_extent(self.axes.figure.canvas.get_renderer())
        width, height = (length * 72 / self.axes.figure.dpi * self.point for length in (box.width, box.height))
        outlines = [(self._label_box(place, width, height), place[2]) for place in places]
        outlines.sort(key=lambda entry: self.traces.intersects(entry[0]))
        for outline, angle in outlines:
            if trace is not None and not self._names_trace(outline, trace):
                continue
            if self.is_free(outline) and (within is None or within.intersection(outline).area > 0.85 * outline.area):
                casing = withStroke(linewidth=1.9 * self.size, foreground=halo)
                text.set(position=outline.centroid.coords[0], rotation=angle, path_effects=[casing])
                self.reserve(outline)
                return True
        text.remove()
        return False

    def _names_trace(self, box: Any, trace: Any) -> bool:
        is_nearest = box.centroid.distance(trace) <= box.centroid.distance(self.traces) + self.point / 2
        return bool(is_nearest and not self.traces.intersects(box))

    def _label_box(self, place: tuple[float, float, float, str], width: float, height: float) -> Any:
        x, y, angle, side = place
        gap, pad = (2.4 if len(side) > 1 else 3.2) * self.size * self.point, 0.8 * self.size * self.point
        east = x + (width / 2 + gap) * (("e" in side) - ("w" in side))
        north = y + (height / 2 + gap) * (("n" in side) - ("s" in side))
        box = shapely.box(
            east - width / 2 - pad, north - height / 2 - pad, east + width / 2 + pad, north + height / 2 + pad
        )
        return affinity.rotate(box, angle, origin=(x, y)) if angle else box

    def label_point(
        self, words: str, lon: float, lat: float, radius: float, fontsize: float, **style: Any
    ) -> tuple[float, float] | None:
        """Label a point if there is room for both its dot and its name, and say where the dot goes."""
        x, y = map(float, self.projection.from_degrees(lon, lat))
        dot = shapely.Point(x, y).buffer(radius * self.size * self.point, quad_segs=2)
        if not (
            self.is_free(dot)
            and self.label(
                words, [(x, y, 0, side) for side in ("ne", "e", "se", "nw", "w", "sw", "n", "s")], fontsize, **style
            )
        ):
            return None
        self.reserve(dot)
        return x, y

    def label_polygon(self, words: str, geometry: Any, fontsize: float, **style: Any) -> bool:
        shape = areas_of(shapely.intersection(areas_of(self.visible(geometry)), self.frame))
        if shape.area < (10 * self.point) ** 2:
            return False
        x, y = shapely.maximum_inscribed_circle(shape, self.point).coords[0]
        step = 8 * self.size * self.point
        offsets = sorted(((i, j) for i in range(-2, 3) for j in range(-3, 4)), key=lambda offset: np.hypot(*offset))
        return self.label(
            words, [(x + i * step, y + j * step, 0, "") for i, j in offsets], fontsize, within=shape, **style
        )

    def along(
        self, line: Any, sides: Sequence[str], shares: Sequence[float] = (0.5, 0.35, 0.65, 0.2, 0.8)
    ) -> Iterator[tuple[float, float, float, str]]:
        """Places for a label along a projected line, each with the line's direction there, turned to read upright."""
        reach = 14 * self.size * self.point
        for share in shares:
            at = share * line.length
            middle, before, after = (line.interpolate(max(at + offset, 0)) for offset in (0, -reach, reach))
            angle = (np.degrees(np.arctan2(after.y - before.y, after.x - before.x)) + 90) % 180 - 90
            yield from ((middle.x, middle.y, angle, side) for side in sides)
