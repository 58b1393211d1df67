"""A map to pan and zoom: a folium map, or one HTML file that needs no network."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import folium
import numpy as np
import shapely

from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import Survey
from hazardmap.codes.base import Code
from hazardmap.layers.points import Bounds, Points, overlap, widened
from hazardmap.maps import colours, tiles
from hazardmap.maps.area import Area, mainland
from hazardmap.maps.credits import caveats, map_notes
from hazardmap.maps.folium_parts import (
    FitBesideCard,
    LateLayerControl,
    Markup,
    embedded_leaflet,
    literal,
    png_address,
    vector_layer,
)
from hazardmap.maps.gis.unit_table import unit_rows
from hazardmap.maps.gis.zoning import theme_patches
from hazardmap.maps.markers import Marker
from hazardmap.maps.progress import Progress, unwatched
from hazardmap.maps.themes.acceleration import pga_theme
from hazardmap.maps.themes.standard import fault_theme
from hazardmap.maps.themes.theme import NO_DATA, Theme
from hazardmap.text import Text
from hazardmap.values import BASIS_NAMES

IMAGE_PIXELS = 1400
SAMPLES = 2500  # to a unit, for its pop-up
MOST_TOWNS = 150
OPACITY_OVER_STREETS = 0.55
_STYLE = Path(__file__).with_suffix(".html")
_HATCH_CSS = "repeating-linear-gradient(135deg,#333 0 1px,#fff 1px 5px)"
_FAULT_CSS = f"linear-gradient(#fff 40%,{colours.FAULT} 40% 60%,#fff 60%)"
_FAULTS = Text("Active faults", "Fallas activas")


@dataclass(frozen=True)
class InteractiveMap:
    snapshot: Snapshot
    area: Area
    parts: Sequence[Area]
    themes: Sequence[Theme]  # the first is shown, and the others can be switched on
    codes: Sequence[Code]
    markers: Sequence[Marker]
    title: str | None
    lang: str

    def html(self, progress: Progress) -> bytes:
        page = str(self.build(progress=progress).get_root().render())
        return page.replace("<html>", f'<html lang="{self.lang}">', 1).encode(errors="replace")

    def build(self, background: Any = None, *, plugins: bool = False, progress: Progress = unwatched) -> folium.Map:
        """`background` is a folium tile layer or its name. `plugins` links the scripts that folium's icons need."""
        west, south, east, north = view = mainland(self.area.geometry).bounds
        tolerance = max(east - west, north - south) / 20_000
        drawn = folium.Map(tiles=background, control_scale=True, zoom_snap=0.25)
        drawn.default_js, drawn.default_css = (
            [(name, address) for name, address in links if plugins and name not in ("leaflet", "leaflet_css")]
            for links in (drawn.default_js, drawn.default_css)
        )
        main, bands = self.themes[0], fault_theme(self.snapshot, self.area.country, self.codes)
        others = [*self.themes[1:], *([] if main.id == bands.id else [bands])]
        opacity = OPACITY_OVER_STREETS if background else 1.0
        layers = [] if background else self._land(view, tolerance)
        for theme in (main, *others):
            layers += self._theme_layer(theme, view, tolerance, 0.7 if theme is bands else opacity)
        layers += [*self._units(tolerance, progress), self._faults(view), *self._dots(view)]
        for layer in (*layers, LateLayerControl(), FitBesideCard([[south, west], [north, east]])):
            drawn.add_child(layer)

        page: Any = drawn.get_root()
        heading = literal(self.title or f"{main.title.say(self.lang)} · {self.area.name}")
        page.header.add_child(Markup(f"<title>{heading}</title>{embedded_leaflet()}"), name="leaflet", index=0)
        page.html.add_child(Markup(_STYLE.read_text(encoding="utf-8") + self._card(heading, main, others)))
        return drawn

    def _say(self, text: Text) -> str:
        return literal(text.say(self.lang))

    def _land(self, view: Bounds, tolerance: float) -> list[Any]:
        catalogue = self.snapshot.catalogue
        around = widened(view, 100 * max(view[2] - view[0], view[3] - view[1]))
        style = {"fillOpacity": 1, "color": colours.COAST, "weight": 0.7}
        ground = [
            (
                shapely.clip_by_rect(land["geometry"], *around),
                "",
                style | {"fillColor": colours.HOME if land["covered"] else colours.ABROAD},
            )
            for land in catalogue.features(catalogue.select("land")[0])
        ]
        return [
            folium.map.CustomPane("ground", z_index=250),
            vector_layer(ground, 4 * tolerance, control=False, interactive=False, pane="ground"),
        ]

    def _theme_layer(self, theme: Theme, view: Bounds, tolerance: float, opacity: float) -> list[Any]:
        """The first theme is shown. Another lies over it, switched off."""
        is_main, name = theme is self.themes[0], self._say(theme.title)
        pane = folium.map.CustomPane(f"theme-{theme.id}", z_index=300 if is_main else 310)
        if theme.drawing == "cells":
            bounds = [[view[1], view[0]], [view[3], view[2]]]
            image = png_address(self._image(theme, view))
            return [
                pane,
                folium.raster_layers.ImageOverlay(
                    image, bounds, name=name, show=is_main, pane=pane.name, opacity=opacity
                ),
            ]
        features: list[tuple[Any, str, dict[str, Any]]] = []
        for patch in theme_patches(self.snapshot, self.area, theme):
            if is_main or theme.id != "faults" or patch.swatch > 0:
                fill = {"fillColor": theme.colour_of(patch.swatch), "fillOpacity": opacity, "stroke": False}
                features.append((patch.geometry, "", fill))
                if patch.hatched:
                    features.append((patch.geometry, "", {"className": "hatched", "fillOpacity": 0.7, "stroke": False}))
        return [pane, vector_layer(features, tolerance, name=name, show=is_main, interactive=False, pane=pane.name)]

    def _image(self, theme: Theme, view: Bounds) -> bytes:
        west, south, east, north = view
        top, bottom = (0.5 - np.arcsinh(np.tan(np.radians(lat))) / (2 * np.pi) for lat in (north, south))
        step = max((east - west) / 360, bottom - top) / IMAGE_PIXELS
        across, down = (max(1, round(span / step)) for span in ((east - west) / 360, bottom - top))
        lon, lat = np.meshgrid(
            west + (np.arange(across) + 0.5) * (east - west) / across,
            tiles.mercator_latitude(top + (np.arange(down) + 0.5) * (bottom - top) / down),
        )
        inside = shapely.contains_xy(shapely.force_2d(self.area.geometry), lon, lat)
        survey = theme.survey(self.snapshot, Points(lon[inside], lat[inside]))
        on_hatch = np.add(*np.nonzero(inside)) % 24 < 2
        pixels = np.zeros(lon.shape, dtype=np.uint8)
        pixels[inside] = 2 * (theme.classes(survey) + 1) + 1 + (theme.hatching(survey) & on_hatch)
        fills = [theme.colour_of(number) for number in range(-1, len(theme.swatches))]
        return tiles.palette_png(pixels, ["#000000", *tiles.with_hatch_colours(fills)])

    def _units(self, tolerance: float, progress: Progress) -> list[Any]:
        style = {"color": colours.SUBDIVISION, "weight": 1, "fillOpacity": 0}
        rows = unit_rows(self.snapshot, self.parts, self.codes, SAMPLES, progress)
        features = [
            (part.geometry, self._unit_popup(part, row), style) for part, row in zip(self.parts, rows, strict=True)
        ]
        return [
            folium.map.CustomPane("units", z_index=380, pointer_events=True),
            vector_layer(features, tolerance, name=self._say(Text("Boundaries", "Límites")), pane="units"),
        ]

    def _unit_popup(self, part: Area, row: dict[str, Any]) -> str:
        def line(label: Text, value: str, basis: str) -> str:
            return f"{self._say(label)}: {literal(value)} <small>({self._say(BASIS_NAMES[row[basis]])})</small>"

        lines = [f"<b>{literal(row['name'])}</b> <small>{literal(row['within'] or '')}</small>"]
        if row["zones"]:
            zones = row["zones"].replace("|", ", ")
            lines.append(line(Text("Zone", "Zona"), zones, "zone_basis"))
        if row["pga_max_g"] is not None:
            span = " – ".join(dict.fromkeys(f"{row[key]:.2f}" for key in ("pga_min_g", "pga_max_g")))
            # The title tells a code's value by zone, and our estimate, from a map of PGA.
            sample = Survey(self.snapshot, part.country, part.sample(SAMPLES))
            lines.append(
                line(pga_theme(self.snapshot, part.country, self.codes, sample).title, f"{span} g", "pga_basis")
            )
        if row.get("soil_candidates"):
            classes = re.sub(r"\|(.*\|)?", "–", row["soil_candidates"])
            lines.append(line(Text("Possible soil classes", "Clases de suelo posibles"), classes, "soil_basis"))
        yes, maybe = row["near_fault_pct"], row["near_fault_possible_pct"]
        shares = Text(f"{yes:.0f} %; possibly {maybe:.0f} %", f"{yes:.0f} %; posible {maybe:.0f} %").say(self.lang)
        near = Text("Area near a mapped fault", "Área cerca de una falla cartografiada")
        return "<br>".join([*lines, line(near, shares, "near_fault_basis")])

    def _faults(self, view: Bounds) -> Any:
        near = widened(view, 30)
        faults = [fault for fault in self.snapshot.catalogue.faults().mapped if overlap(fault.trace.bounds, near)]
        lines = [
            (fault.trace, f"<b>{literal(fault.name)}</b><br>{fault.length_km:.0f} km", {"color": colour, "weight": px})
            for colour, px in ((colours.CASING, 4.5), (colours.FAULT, 2))
            for fault in faults
        ]
        return vector_layer(lines, 0, name=self._say(_FAULTS))

    def _dots(self, view: Bounds) -> list[Any]:
        outline = shapely.force_2d(self.area.geometry)
        towns = [
            town
            for town in self.snapshot.catalogue.gazetteer().towns_within(view)
            if shapely.intersects_xy(outline, town.lon, town.lat)
        ]
        layers = []
        for name, points, radius, colour in (
            (Text("Towns", "Localidades"), towns[:MOST_TOWNS], 3.5, "#fff"),
            (Text("Sites", "Sitios"), self.markers, 6, colours.SITE),
        ):
            dots = [
                (shapely.Point(point.lon, point.lat), f"<b>{literal(point.name)}</b>", {"fillColor": colour})
                for point in points
            ]
            marker = folium.CircleMarker(radius=radius, color=colours.LABEL, weight=1, fill=True, fill_opacity=1)
            layers.append(vector_layer(dots, 0, name=self._say(name), marker=marker))
        return layers

    def _keys(self, entries: Iterable[tuple[str, Text]]) -> str:
        return "".join(f'<div><i style="background:{fill}"></i>{self._say(label)}</div>' for fill, label in entries)

    def _legend(self, theme: Theme, said: Iterable[Text]) -> str:
        entries = [(swatch.colour, swatch.label) for _, swatch in theme.legend_order()]
        entries += [(_HATCH_CSS, theme.hatch_label)] if theme.hatch_label else []
        warnings = "".join(f'<p class="caveat">{self._say(caveat)}</p>' for caveat in said)
        return f"<p>{self._say(theme.subtitle)}</p>{warnings}{self._keys(entries)}"

    def _card(self, heading: str, main: Theme, others: Sequence[Theme]) -> str:
        legend = self._legend(main, caveats(self.snapshot, self.area, main))
        legend += self._keys([(colours.NO_DATA_COLOUR, NO_DATA), (_FAULT_CSS, _FAULTS)])
        for theme in others:
            # A layer's key shows only with the layer, whose colours another may share.
            rule = f"body:not(:has(.leaflet-theme-{theme.id}-pane :is(path, img))) .key-{theme.id} {{ display: none; }}"
            keys = self._legend(theme, filter(None, [theme.caveat]))
            legend += f'<style>{rule}</style><div class="key-{theme.id}"><h2>{self._say(theme.title)}</h2>{keys}</div>'
        notes = "".join(
            f"<h2>{literal(name)}</h2><p>{literal(' '.join(lines))}</p>"
            for name, lines in map_notes(self.snapshot, self.area, [main, *others], self.lang).items()
        )
        summary = self._say(Text("Sources and accuracy", "Fuentes y exactitud"))
        return (
            f'<div class="card"><h1>{heading}</h1>{legend}<details><summary>{summary}</summary>{notes}</details></div>'
        )
