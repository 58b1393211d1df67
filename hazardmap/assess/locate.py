"""From a location as the user gives it to a point in a covered country."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from hazardmap.assess.snapshot import Engine
from hazardmap.codes.base import Country
from hazardmap.errors import OutsideCoverageError
from hazardmap.layers.places import Place
from hazardmap.layers.points import Points
from hazardmap.location.parse import parse_location
from hazardmap.location.position import Position
from hazardmap.text import Text
from hazardmap.values import Array, Notice

# The slips that put a site outside: whether the two are swapped, and the signs of latitude and longitude after that.
SLIPS = [(True, 1, 1), (False, -1, -1), (False, 1, -1), (False, -1, 1), (True, -1, -1), (True, 1, -1), (True, -1, 1)]
SWAPPED = Text("Latitude and longitude may be swapped.", "Quizá la latitud y la longitud estén invertidas.")
UNSIGNED = Text(
    "A sign may be wrong: south and west are negative.", "Quizá un signo esté mal: sur y oeste son negativos."
)
UNIT_CENTRE = Notice(
    "unit-centre",
    Text(
        "The name is an administrative unit's, and the answer is for one point in its middle. "
        "Give the site's coordinates.",
        "El nombre es de una unidad administrativa y la respuesta vale para un punto de su centro. "
        "Indique las coordenadas del sitio.",
    ),
)
BOTH_ORDERS = Notice(
    "axis-order-ambiguous",
    Text(
        "The two numbers fit the system in either order; the first was taken as the easting. "
        "Label them E and N to be sure.",
        "Los dos números caben en el sistema en cualquier orden; se tomó el primero como este. "
        "Rotúlelos E y N para asegurarlo.",
    ),
)


@dataclass(frozen=True)
class Spot:
    """A location that has been read. Only a town that a code lists can lack coordinates."""

    lat: float | None
    lon: float | None
    place: Place | None = None
    notices: tuple[Notice, ...] = ()


def read_location(engine: Engine, text: str, crs: str | None) -> Spot:
    parsed = parse_location(text, crs)
    if isinstance(parsed, Position):
        return settle(engine, parsed)
    place, namesakes = engine.catalogue.gazetteer().find(parsed)
    notices = [UNIT_CENTRE] if place.is_unit else []
    if namesakes:
        labels = list(dict.fromkeys(other.short_label for other in namesakes))
        others = "; ".join(labels[:2]) + ("; etc" if labels[2:] else "")
        message = Text(
            f"Taken as {place.short_label}. The name is also: {others}.",
            f"Se tomó {place.short_label}. El nombre también es: {others}.",
        )
        notices.append(Notice("namesake", message))
    return Spot(place.lat, place.lon, place, tuple(notices))


def settle(engine: Engine, position: Position) -> Spot:
    """Choose between the two orders of a projected pair by which of them is covered."""
    notices = position.notices
    if other := position.alternative:
        first, second = engine.country_numbers(Points([position.lon, other.lon], [position.lat, other.lat])) >= 0
        if second and not first:
            return Spot(other.lat, other.lon, notices=other.notices)
        notices += (BOTH_ORDERS,) if second else ()
    return Spot(position.lat, position.lon, notices=notices)


def slipped(points: Points, slip: int) -> Points:
    swapped, lat_sign, lon_sign = SLIPS[slip]
    lat, lon = (points.lon, points.lat) if swapped else (points.lat, points.lon)
    return Points(lon_sign * lon, lat_sign * lat)


def likely_slips(engine: Engine, points: Points) -> Array:
    """For points outside the coverage, the first of `SLIPS` that would put each inside, or -1."""
    found = np.full(len(points), -1)
    for slip in reversed(range(len(SLIPS))):
        found[engine.country_numbers(slipped(points, slip)) >= 0] = slip
    return found


def outside_message(engine: Engine, slip: int) -> Text:
    covered = engine.country_names
    message = Text(f"The site is outside the coverage: {covered}.", f"El sitio está fuera de la cobertura: {covered}.")
    return message if slip < 0 else message + (SWAPPED if SLIPS[slip][0] else UNSIGNED)


def country_of(engine: Engine, spot: Spot, point: Points) -> Country:
    if spot.lat is None and spot.place:
        return engine.countries[spot.place.country]
    number = engine.country_numbers(point).item()
    if number >= 0:
        return engine.covered[number]
    slip = likely_slips(engine, point).item()
    where = f"({spot.lat:.8g} {spot.lon:.8g})"
    message = Text(where, where) + outside_message(engine, slip)
    if slip >= 0:
        meant = slipped(point, slip)
        there = (
            f"{meant.lat.item():.8g} {meant.lon.item():.8g} "
            f"({engine.covered[engine.country_numbers(meant).item()].name})"
        )
        message += Text(f"Did you mean {there}?", f"¿Quiso decir {there}?")
    raise OutsideCoverageError(message)
