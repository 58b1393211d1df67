"""The site in a link from a map or a navigation app. Nothing is asked of the network."""

from __future__ import annotations

import re
from dataclasses import replace
from urllib.parse import unquote

from hazardmap.errors import InputError
from hazardmap.location.position import Position, checked_position
from hazardmap.text import Text
from hazardmap.values import HazardWarning

# The patterns are compiled when first used, since most locations are no links and start-up time counts.
_LINK = (
    r"(?is)(?:https?|waze|comgooglemaps)://\S.*"
    r"|^(?:geo:|www\.|maps\.|(?:google|openstreetmap|osm|waze|goo)\.|plus\.codes/).*"
)
_DEGREES = r"[-+]?[0-9]{1,3}(?:\.[0-9]+)?"
_LAT, _LON = f"(?P<lat>{_DEGREES})", f"(?P<lon>{_DEGREES})"
_PAIR = f"{_LAT},[ +]*{_LON}"
# Points that someone chose, the surest first. Where a pattern occurs twice, the earlier is an earlier search or stop.
_PINS = [
    f"!8m2!3d{_LAT}!4d{_LON}",
    f"!3d{_LAT}!4d{_LON}",
    f"[?&]mlat={_LAT}&mlon={_LON}",
    f"[?&]mlon={_LON}&mlat={_LAT}",
    f"(?:[?&](?:q|query|destination|daddr|coordinate|markers?|to|latlng)=|[ +]to:)(?:loc:|ll\\.)?[ +]*{_PAIR}",
    f"[?&]route=[^&#]*;{_PAIR}(?:$|[&#])",
    f"/(?:place|search)/{_PAIR}",
    f"[?&]sp=point\\.{_LAT}_{_LON}",
    f"^(?:waze:|.*waze\\.com/|.*maps\\.apple\\.com/).*[?&]ll={_PAIR}",
    f"^geo:(?!0,0\\?){_PAIR}",
]
_ROUTE_STOP = f"!1d{_LON}!2d{_LAT}"
_VIEWS = [
    f"[?&](?:ll|center|viewpoint)={_PAIR}",
    f"/@{_PAIR}",
    f"map=[0-9.]+/{_LAT}/{_LON}",
    f"[?&#]lat={_LAT}&(?:lon|lng)={_LON}",
    f"[?&]cp={_LAT}~{_LON}",
    f"/embed\\?.*!2d{_LON}!3d{_LAT}",
]
# Coordinates in another spelling, which Google Maps keeps as they were typed.
_TYPED = (
    r"(?:/place/|/search/|[?&](?:q|query)=|plus\.codes/)"
    r"(?:(?P<angles>[0-9]{1,2}°[^/&@]*[ewo])|(?P<code>[2-9cfghjmpqrvwx]{8}\+[2-9cfghjmpqrvwx]{2,3}))(?:$|[/&?#])"
)
VIEW_CENTRE = HazardWarning(
    "view-centre",
    Text(
        "The link marks no point, so the answer is for the centre of its view, which may be far from the site. "
        "Drop a pin on the site and copy that link.",
        "El enlace no marca ningún punto; la respuesta vale para el centro de la vista, que puede estar lejos del "
        "sitio. Marque el sitio en el mapa y copie ese enlace.",
    ),
)
_NO_COORDINATES = Text(
    "The address holds no coordinates. Open it in a browser, and copy the point's coordinates or the full address.",
    "La dirección no contiene coordenadas. "
    "Ábrala en un navegador y copie las coordenadas del punto o la dirección completa.",
)
_NO_DESTINATION = Text(
    "The link is a route, and holds no coordinates for its destination. Copy the link of the site itself.",
    "El enlace es una ruta y no contiene las coordenadas de su destino. Copie el enlace del propio sitio.",
)


def _last(pattern: str, address: str) -> Position | None:
    matches = list(re.finditer(pattern, address))
    return checked_position(matches[-1]["lat"], matches[-1]["lon"]) if matches else None


def _destination(address: str) -> Position | None:
    """The last stop of a Google Maps route, which is written in the path or, for a named place, in the data."""
    path = re.search(r"/dir/(.*?)(?:/?@|/data=|/am=|\?|$)", address)
    stops = [stop for stop in path[1].split("/") if stop.strip("'")] if path else []
    if not stops:
        return None
    if pair := re.fullmatch(_PAIR, stops[-1].strip("'")):
        return checked_position(pair["lat"], pair["lon"])
    named = [stop for stop in stops if not re.fullmatch(_PAIR, stop.strip("'"))]
    # With fewer positions than named stops, the last position may be the start's.
    if len(re.findall(_ROUTE_STOP, address)) >= len(named):
        return _last(_ROUTE_STOP, address)
    if pin := _last(_PINS[0], address):
        return pin
    raise InputError(_NO_DESTINATION)


def read_link(text: str) -> Position | str | None:
    """The point that a link marks, or the text of coordinates that it holds in another spelling. None for no link."""
    link = re.search(_LINK, text) if re.search(r"[.:][^0-9 ]|geo:", text.lower()) else None
    if link is None:
        return None
    # A link inside a consent or redirection page is encoded twice.
    address = unquote(unquote(link[0])).lower().replace("&amp;", "&")
    if destination := _destination(address):
        return destination
    for pattern in _PINS:
        if pin := _last(pattern, address):
            return pin
    if typed := re.search(_TYPED, address):
        return typed["code"] or typed["angles"].replace("+", " ")
    if re.search(r"[?&](?:destination|daddr|to|route)=[^&]", address):
        raise InputError(_NO_DESTINATION)
    for pattern in _VIEWS:
        if centre := _last(pattern, address):
            return replace(centre, warnings=(VIEW_CENTRE,))
    raise InputError(_NO_COORDINATES)
