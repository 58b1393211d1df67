"""A map as one HTML file that needs no network."""

from __future__ import annotations

import base64
import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import folium
import numpy as np
import shapely
from branca.element import Element, MacroElement
from jinja2 import Template

from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.base import Code
from hazardmap.layers.points import Points, overlap, widened
from hazardmap.maps import tiles
from hazardmap.maps.area import Area
from hazardmap.maps.credits import map_notes
from hazardmap.maps.gis.unit_table import unit_rows
from hazardmap.maps.gis.zoning import theme_patches
from hazardmap.maps.leaflet import LEAFLET
from hazardmap.maps.sheets import painter
from hazardmap.maps.sheets.sheet import mainland
from hazardmap.maps.themes.standard import fault_theme
from hazardmap.maps.themes.theme import NO_DATA, NO_DATA_COLOUR, Theme
from hazardmap.text import Text
from hazardmap.values import BASIS_NAMES

IMAGE_PIXELS = 1400
_STYLE = Path(__file__).with_suffix(".html")
_HATCH_CSS = "repeating-linear-gradient(135deg,#333 0 1px,#fff 1px 5px)"


def literal(words: object) -> str:
    """Text as character references, which stay inert in the HTML, template literals and Jinja that folium uses."""
    return re.sub(r"[^\w .,:;()/%=+-]", lambda match: f"&#{ord(match[0])};", str(words))


class _Verbatim(Element):
    """Markup that Jinja must not read as a template."""

    def __init__(self, markup: str) -> None:
        super().__init__()
        self._markup = markup

    def render(self, **_: Any) -> str:
        return self._markup


class _FitBesideCard(MacroElement):
    """Shows the bounds clear of the legend, where the window is wide enough for both."""

    _template = Template("""{% macro script(this, _) %}
        {{ this._parent.get_name() }}.fitBounds({{ this.bounds | tojson }}, {
            paddingTopLeft: [innerWidth > 900 ? document.querySelector(".card").offsetWidth + 25 : 20, 20],
            paddingBottomRight: [20, 20],
        });
    {% endmacro %}""")

    def __init__(self, bounds: list[list[float]]) -> None:
        super().__init__()
        self.bounds = bounds


def _leaflet() -> str:
    def embedded(match: re.Match[str]) -> str:
        return f"url(data:image/png;base64,{base64.b64encode((LEAFLET / match[1]).read_bytes()).decode()})"

    css = re.sub(r"url\((images/[\w.-]+)\)", embedded, (LEAFLET / "leaflet.css").read_text(encoding="utf-8"))
    script = re.sub(r"//# sourceMappingURL.*", "", (LEAFLET / "leaflet.js").read_text(encoding="utf-8"))
    return f'<link rel="icon" href="data:,"><style>{css}</style><script>{script}</script>'


def _layer(features: Iterable[tuple[Any, str, dict[str, Any]]], tolerance: float, **settings: Any) -> Any:
    """Features are a geometry, a pop-up's markup and a style."""
    collection = []
    for number, (geometry, popup, style) in enumerate(features):
        rounded = shapely.transform(shapely.simplify(geometry, tolerance), lambda xy: xy.round(5))
        if not rounded.is_empty:
            collection.append(
                {
                    "type": "Feature",
                    "id": number,
                    "geometry": json.loads(shapely.to_geojson(rounded)),
                    "properties": {"popup": popup, "style": style},
                }
            )
    if not collection:
        return folium.FeatureGroup(control=False)
    pop_up = folium.GeoJsonPopup(["popup"], labels=False) if settings.get("interactive", True) else None
    return folium.GeoJson(
        {"type": "FeatureCollection", "features": collection},
        style_function=lambda feature: feature["properties"]["style"],
        popup=pop_up,
        **settings,
    )


class InteractiveMap:
    def __init__(self, snapshot: Snapshot, area: Area, theme: Theme, lang: str) -> None:
        self.snapshot, self.area, self.theme, self.lang = snapshot, area, theme, lang
        self._view = mainland(area.geometry).bounds
        self._tolerance = max(self._view[2] - self._view[0], self._view[3] - self._view[1]) / 20_000
        self._map = folium.Map(tiles=None, control_scale=True, zoom_snap=0.25)
        self._map.default_js, self._map.default_css = [], []

    def _say(self, text: Text) -> str:
        return literal(text.say(self.lang))

    def render(
        self, parts: Sequence[Area], codes: Sequence[Code], markers: Sequence[painter.Marker], title: str | None
    ) -> bytes:
        west, south, east, north = self._view
        around = widened(self._view, 100 * max(east - west, north - south))
        land = self.snapshot.catalogue.features(self.snapshot.catalogue.select("land")[0])
        ground = (
            (
                shapely.clip_by_rect(each["geometry"], *around),
                "",
                {
                    "fillColor": painter.HOME if each["covered"] else painter.ABROAD,
                    "fillOpacity": 1,
                    "color": "#aab6be",
                    "weight": 0.7,
                },
            )
            for each in land
        )
        self._map.add_child(folium.map.CustomPane("ground", z_index=250))
        self._map.add_child(folium.map.CustomPane("units", z_index=380, pointer_events=True))
        self._map.add_child(_layer(ground, 4 * self._tolerance, control=False, interactive=False, pane="ground"))
        bands = fault_theme(self.snapshot, self.area.country, codes)
        self._add_theme(self.theme, show=True)
        if self.theme.id != bands.id:
            self._add_theme(bands, show=False)
        self._add_units(parts, codes)
        self._add_features(markers)
        self._map.add_child(folium.LayerControl(collapsed=False))
        self._map.add_child(_FitBesideCard([[south, west], [north, east]]))

        page: Any = self._map.get_root()
        heading = literal(title or f"{self.theme.title.say(self.lang)} · {self.area.name}")
        page.header.add_child(_Verbatim(f"<title>{heading}</title>{_leaflet()}"), name="leaflet", index=0)
        page.html.add_child(_Verbatim(_STYLE.read_text(encoding="utf-8") + self._card(heading, bands)))
        return str(page.render()).replace("<html>", f'<html lang="{self.lang}">', 1).encode(errors="replace")

    def _add_theme(self, theme: Theme, *, show: bool) -> None:
        pane = f"theme-{theme.id}"
        self._map.add_child(folium.map.CustomPane(pane, z_index=300 if show else 310))
        if theme.drawing == "cells":
            self._map.add_child(self._image(theme, pane))
            return
        features = []
        for patch in theme_patches(self.snapshot, self.area, theme):
            colour = theme.swatches[patch.swatch].colour if patch.swatch >= 0 else NO_DATA_COLOUR
            if show or patch.swatch > 0:
                features.append(
                    (patch.geometry, "", {"fillColor": colour, "fillOpacity": 0.9 if show else 0.7, "stroke": False})
                )
                features += (
                    [(patch.geometry, "", {"className": "hatched", "fillOpacity": 0.55, "stroke": False})]
                    if patch.hatched
                    else []
                )
        self._map.add_child(
            _layer(features, self._tolerance, name=self._say(theme.title), show=show, interactive=False, pane=pane)
        )

    def _image(self, theme: Theme, pane: str) -> Any:
        west, south, east, north = self._view
        top, bottom = (0.5 - np.arcsinh(np.tan(np.radians(lat))) / (2 * np.pi) for lat in (north, south))
        step = max((east - west) / 360, bottom - top) / IMAGE_PIXELS
        across, down = (max(1, round(span / step)) for span in ((east - west) / 360, bottom - top))
        lon, lat = np.meshgrid(
            west + (np.arange(across) + 0.5) * (east - west) / across,
            tiles.mercator_latitude(top + (np.arange(down) + 0.5) * (bottom - top) / down),
        )
        inside = shapely.contains_xy(shapely.force_2d(self.area.geometry), lon, lat)
        pixels = np.zeros(lon.shape, dtype=np.uint8)
        pixels[inside] = theme.classes(theme.survey(self.snapshot, Points(lon[inside], lat[inside]))) + 2
        png = tiles.palette_png(pixels, ["#000000", NO_DATA_COLOUR, *(swatch.colour for swatch in theme.swatches)])
        address = f"data:image/png;base64,{base64.b64encode(png).decode()}"
        return folium.raster_layers.ImageOverlay(
            address, [[south, west], [north, east]], name=self._say(theme.title), pane=pane
        )

    def _add_units(self, parts: Sequence[Area], codes: Sequence[Code]) -> None:
        style = {"color": painter.SUBDIVISION, "weight": 1, "fillOpacity": 0}
        features = [
            (part.geometry, self._unit_popup(row), style)
            for part, row in zip(parts, unit_rows(self.snapshot, parts, codes, samples=2500), strict=True)
        ]
        self._map.add_child(
            _layer(features, self._tolerance, name=self._say(Text("Boundaries", "Límites")), pane="units")
        )

    def _unit_popup(self, row: dict[str, Any]) -> str:
        def basis(key: str) -> str:
            return f"<small>({self._say(BASIS_NAMES[row[key]])})</small>"

        lines = [f"<b>{literal(row['name'])}</b> <small>{literal(row['within'] or '')}</small>"]
        if row["zones"]:
            lines.append(
                f"{self._say(Text('Zone', 'Zona'))}: "
                f"{row['zones'].replace('|', self._say(Text(' or ', ' o ')))} {basis('zone_basis')}"
            )
        if row["pga_max_g"] is not None:
            lines.append(f"PGA: {row['pga_min_g']:g} – {row['pga_max_g']:g} g {basis('pga_basis')}")
        if soils := [
            f"{key[5:-4]} {share:.0f} %"
            for key, share in row.items()
            if re.fullmatch("soil_[A-Z].*_pct", key) and share and share >= 1
        ]:
            label = self._say(Text("Area by soil class", "Área por clase de suelo"))
            lines.append(f"{label}: {', '.join(soils)} {basis('soil_basis')}")
        yes, maybe = row["near_fault_pct"], row["near_fault_possible_pct"]
        lines.append(
            self._say(
                Text(
                    f"Area near a fault: {yes:.0f} %; possibly {maybe:.0f} %",
                    f"Área cerca de una falla: {yes:.0f} %; posible {maybe:.0f} %",
                )
            )
            + f" {basis('near_fault_basis')}"
        )
        return "<br>".join(lines)

    def _add_features(self, markers: Sequence[painter.Marker]) -> None:
        catalogue = self.snapshot.catalogue
        near = widened(self._view, 30)
        faults = [
            (
                fault.trace,
                f"<b>{literal(fault.name)}</b><br>{fault.length_km:.0f} km",
                {"color": painter.FAULT, "weight": 2.5},
            )
            for fault in catalogue.faults().mapped
            if overlap(fault.trace.bounds, near)
        ]
        self._map.add_child(_layer(faults, 0, name=self._say(Text("Active faults", "Fallas activas"))))
        outline = shapely.force_2d(self.area.geometry)
        towns = [
            town
            for town in catalogue.gazetteer().towns_within(self._view)
            if shapely.intersects_xy(outline, town.lon, town.lat)
        ]
        for name, points, radius, colour in (
            (Text("Towns", "Localidades"), towns[:150], 3.5, "#fff"),
            (Text("Sites", "Sitios"), markers, 6, "#00d0ff"),
        ):
            dots = [
                (shapely.Point(point.lon, point.lat), f"<b>{literal(point.name)}</b>", {"fillColor": colour})
                for point in points
            ]
            self._map.add_child(
                _layer(
                    dots,
                    0,
                    name=self._say(name),
                    marker=folium.CircleMarker(radius=radius, color="#1d2b36", weight=1, fill=True, fill_opacity=1),
                )
            )

    def _card(self, heading: str, bands: Theme) -> str:
        def rows(entries: Iterable[tuple[str, Text]]) -> str:
            return "".join(f'<div><i style="background:{fill}"></i>{self._say(label)}</div>' for fill, label in entries)

        theme = self.theme
        entries = [(swatch.colour, swatch.label) for swatch in theme.swatches][:: 1 if theme.id == "soil" else -1]
        entries += [(_HATCH_CSS, theme.hatch_label)] if theme.hatch_label else []
        legend = rows([*entries, (NO_DATA_COLOUR, NO_DATA)])
        if theme.id != bands.id:
            keys = rows((swatch.colour, swatch.label) for swatch in bands.swatches[:0:-1])
            legend += f'<div class="bands"><h2>{self._say(bands.title)}</h2>{keys}</div>'
        notes = "".join(
            f"<h2>{literal(name)}</h2><p>{literal(' '.join(lines))}</p>"
            for name, lines in map_notes(self.snapshot, self.area, theme, self.lang).items()
        )
        summary = self._say(Text("Sources and accuracy", "Fuentes y exactitud"))
        details = f"<details><summary>{summary}</summary>{notes}</details>"
        return f'<div class="card"><h1>{heading}</h1><p>{self._say(theme.subtitle)}</p>{legend}{details}</div>'
