"""The pieces of the interactive map that folium does not have."""

from __future__ import annotations

import base64
import json
import re
from collections.abc import Iterable
from typing import Any

import folium
import shapely
from branca.element import Element, MacroElement
from jinja2 import Template

from hazardmap.exports.geojson import feature_collection
from hazardmap.maps.leaflet import LEAFLET

# folium builds a pop-up with jQuery's $(). Without this, one added pop-up would stop a map that has no network.
_WITHOUT_JQUERY = "window.$ ??= html => document.createRange().createContextualFragment(html).children;"


def literal(words: object) -> str:
    """Text as character references, which stay inert in the HTML, template literals and Jinja that folium uses."""
    return re.sub(r"[^\w .,:;()/%=+-]", lambda match: f"&#{ord(match[0])};", str(words))


class Markup(Element):
    """HTML that Jinja must not read as a template."""

    def __init__(self, markup: str) -> None:
        super().__init__()
        self._markup = markup

    def render(self, **_: Any) -> str:
        return self._markup


class FitBesideCard(MacroElement):
    """Shows the bounds clear of the legend, where the window is wide enough for both."""

    _template = Template("""{% macro script(this, _) %}
        {{ this._parent.get_name() }}.fitBounds({{ this.bounds | tojson }}, {
            paddingTopLeft: [innerWidth > 700 ? (document.querySelector(".card")?.offsetWidth ?? 0) + 25 : 20, 20],
            paddingBottomRight: [20, 20],
        });
    {% endmacro %}""")

    def __init__(self, bounds: list[list[float]]) -> None:
        super().__init__()
        self.bounds = bounds


class LateLayerControl(MacroElement):
    """The list of layers, made once the page has loaded, so that it holds the layers that were added after it.

    It gives way to a `folium.LayerControl` of the user's.
    """

    _template = Template("""{% macro script(this, _) %}{% if this.is_needed() %}
        addEventListener("DOMContentLoaded", () => {
            const control = L.control.layers({}, {}, {collapsed: innerWidth < 700});
            {% for layer in this.layers() %}
            control.{{ "addOverlay" if layer.overlay else "addBaseLayer" }}(
                {{ layer.get_name() }}, {{ layer.layer_name | tojson }});
            {% endfor %}
            control.addTo({{ this._parent.get_name() }});
        });
    {% endif %}{% endmacro %}""")

    def _siblings(self) -> list[Any]:
        parent: Any = self._parent
        return list(parent._children.values())

    def is_needed(self) -> bool:
        return not any(isinstance(child, folium.LayerControl) for child in self._siblings())

    def layers(self) -> list[Any]:
        return [child for child in self._siblings() if isinstance(child, folium.map.Layer) and child.control]


def embedded_leaflet() -> str:
    """Leaflet's style and script, as markup that needs no network."""

    def embedded(match: re.Match[str]) -> str:
        return f"url({png_address((LEAFLET / match[1]).read_bytes())})"

    css = re.sub(r"url\((images/[\w.-]+)\)", embedded, (LEAFLET / "leaflet.css").read_text(encoding="utf-8"))
    script = re.sub(r"//# sourceMappingURL.*", "", (LEAFLET / "leaflet.js").read_text(encoding="utf-8"))
    icons = {
        option: png_address((LEAFLET / "images" / f"marker-{name}.png").read_bytes())
        for option, name in (("iconUrl", "icon"), ("iconRetinaUrl", "icon-2x"), ("shadowUrl", "shadow"))
    }
    markers = (
        f"L.Marker.prototype.options.icon = L.icon({{...L.Icon.Default.prototype.options, ...{json.dumps(icons)}}});"
    )
    return f'<link rel="icon" href="data:,"><style>{css}</style><script>{script}\n{markers}{_WITHOUT_JQUERY}</script>'


def png_address(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"


def vector_layer(features: Iterable[tuple[Any, str, dict[str, Any]]], tolerance: float, **settings: Any) -> Any:
    """A folium layer of features, each a geometry, its pop-up's markup and its style."""
    drawn = [
        (shapely.simplify(geometry, tolerance), {"number": number, "popup": popup, "style": style})
        for number, (geometry, popup, style) in enumerate(features)
        if not geometry.is_empty
    ]
    if not drawn:
        return folium.FeatureGroup(control=False)
    return folium.GeoJson(
        json.loads(feature_collection(drawn, digits=5)),
        style_function=lambda feature: feature["properties"]["style"],
        popup=folium.GeoJsonPopup(["popup"], labels=False) if settings.get("interactive", True) else None,
        **settings,
    )
