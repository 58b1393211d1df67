"""The map of an area as a Python object to build on: a GeoDataFrame, or a folium map."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from hazardmap.assess.snapshot import Snapshot
from hazardmap.errors import InputError
from hazardmap.maps.gis.files import polygon_fields
from hazardmap.maps.outline import AreaLike
from hazardmap.maps.request import request_for
from hazardmap.text import Text, listed

if TYPE_CHECKING:
    import folium
    import geopandas

_FOR_FILES = ("paper", "per_unit", "csv_style")
_FOR_PICTURES = ("title", "by", "sites")


def zoning(snapshot: Snapshot, area: AreaLike, options: Mapping[str, Any]) -> geopandas.GeoDataFrame:
    """The polygons and columns of `map -o x.gpkg`, in WGS 84.

    `attrs["warnings"]` lists the map's warnings, and `attrs["description"]` gives its sources and accuracy.
    """
    import geopandas

    _refuse(options, (*_FOR_FILES, *_FOR_PICTURES), "zoning")
    request = request_for(snapshot, area, options)
    overlay = request.overlay()
    frame = geopandas.GeoDataFrame(polygon_fields(overlay, request.theme), geometry=overlay.polygons, crs="EPSG:4326")
    frame.attrs = {"warnings": request.said_warnings(), "description": request.description(overlay.themes)}
    return frame


def folium_map(snapshot: Snapshot, area: AreaLike, options: Mapping[str, Any]) -> folium.Map:
    """The map of `map -o x.html`. Layers that the user adds join its list of layers.

    The option `tiles` names a background as folium does, such as "OpenStreetMap".
    """
    _refuse(options, _FOR_FILES, "folium_map")
    request = request_for(snapshot, area, {name: value for name, value in options.items() if name != "tiles"})
    return request.interactive().build(options.get("tiles"), plugins=True)


def _refuse(options: Mapping[str, Any], names: tuple[str, ...], function: str) -> None:
    if given := listed(name for name in names if options.get(name) is not None):
        raise InputError(Text(f"{function}() does not take {given}.", f"{function}() no admite {given}."))
