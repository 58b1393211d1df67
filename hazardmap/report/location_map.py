"""The report's map of the site among its zones and faults."""

from __future__ import annotations

import shapely

from hazardmap.assess.site.answer import Answer
from hazardmap.assess.snapshot import Snapshot
from hazardmap.errors import MissingDataError
from hazardmap.exports.drawing import new_figure, picture, styled
from hazardmap.layers.geometry import areas_of
from hazardmap.layers.points import overlap
from hazardmap.maps.area import Area, area_of, deepest_level, units_at
from hazardmap.maps.sheets import furniture
from hazardmap.maps.sheets.canvas import Canvas, national_projection
from hazardmap.maps.sheets.painter import SUBDIVISION, Marker, Painter
from hazardmap.maps.themes import standard
from hazardmap.text import Text

WIDTH_IN, HEIGHT_IN, MAP_SHARE = 7.4, 2.75, 0.74
NARROWEST_KM, WIDEST_KM = 110, 300


def location_map(snapshot: Snapshot, answer: Answer, lang: str) -> tuple[bytes, Text] | None:
    """A PNG, and the title of what its colours show. None for a town whose position is unknown."""
    lon, lat, country = answer.site.lon, answer.site.lat, snapshot.countries[answer.site.country]
    if lon is None or lat is None:
        return None
    try:
        theme = standard.default_theme(snapshot, country, [snapshot.codes[answer.codes[0].id]])
    except MissingDataError:
        theme = standard.default_theme(snapshot, country, snapshot.codes_of(country))
    # Wide enough to show the nearest fault and the next zone, when that keeps the site's surroundings legible.
    zone = answer.codes[0].values.get("zone")
    zone_km = zone.details.get("next_zone", {}).get("distance_km", 0) if zone else 0
    width_km = min(max(NARROWEST_KM, 5 * answer.faults[0].distance_km, 5 * zone_km), WIDEST_KM)
    projection = national_projection(country, (lon, lat, lon, lat))
    x, y = map(float, projection.from_degrees(lon, lat))
    with styled():
        figure = new_figure(WIDTH_IN, HEIGHT_IN)
        canvas = Canvas(
            figure.add_axes((0.002, 0.005, MAP_SHARE, 0.99)),
            projection,
            (x, y),
            width_km * 1000 / (WIDTH_IN * MAP_SHARE),
        )
        ground = areas_of(
            shapely.intersection(units_at(snapshot, country, 0)[0].geometry, canvas.view.envelope.buffer(0.05))
        )
        painter = Painter(snapshot, canvas, Area("", country, ground), lang)
        units = [
            area_of(snapshot, unit)
            for unit in units_at(snapshot, country, min(2, deepest_level(snapshot, country)))
            if overlap(unit.geometry.bounds, canvas.view.bounds)
        ]
        furniture.scale_bar(canvas, shapely.Point(x, y))
        furniture.north_arrow(canvas, shapely.Point(x, y))
        painter.land()
        if not ground.is_empty:
            painter.theme(theme)
        canvas.stroke([unit.geometry for unit in units], SUBDIVISION, 0.3, zorder=5, alpha=0.7)
        painter.faults()
        painter.sites([Marker("", lon, lat)])
        canvas.axes.plot(x, y, "o", ms=15, mfc="none", mec="black", mew=1, zorder=15)
        ring = 8 * canvas.point
        canvas.reserve(shapely.Point(x, y).buffer(ring))
        beside = [(x + ring, y, 0, "e"), (x - ring, y, 0, "w")]
        canvas.label(answer.site.place or Text("Site", "Sitio").say(lang), beside, 7.5, weight="bold")
        painter.label_lines(most_faults=5)
        painter.label_towns(most=12)
        painter.label_areas([], [])
        entries = furniture.legend_entries(theme, painter.drawn, None, has_sites=True)
        furniture.draw_legend(figure.add_axes((MAP_SHARE + 0.02, 0.01, 0.98 - MAP_SHARE, 0.98)), entries, lang, 1.0)
        return picture(figure, "png", dpi=220), theme.title
