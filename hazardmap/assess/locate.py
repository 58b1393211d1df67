"""From a location as the user gives it to a point in a covered country."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.base import Country
from hazardmap.errors import OutsideCoverageError
from hazardmap.layers.places import Place
from hazardmap.layers.points import Points
from hazardmap.location.parse import parse_location
from hazardmap.location.position import Position
from hazardmap.text import Text
from hazardmap.values import Array, HazardWarning

# The slips that put a site outside: whether the two are swapped, and the signs of latitude and longitude after that.
SLIPS = [(True, 1, 1), (False, -1, -1), (False, 1, -1), (False, -1, 1), (True, -1, -1), (True, 1, -1), (True, -1, 1)]
SWAPPED = Text("Latitude and longitude may be swapped.", "Quizá la latitud y la longitud estén invertidas.")
UNSIGNED = Text(
    "A sign may be wrong: south and west are negative.", "Quizá un signo esté mal: sur y oeste son negativos."
)
UNIT_CENTRE = HazardWarning(
    "unit-centre",
    Text(
        "The name is an administrative unit's, and the answer is for one point in its middle. "
        "Give the site's coordinates.",
        "El nombre es de una unidad administrativa y la respuesta vale para un punto de su centro. "
        "Indique las coordenadas del sitio.",
    ),
)
BOTH_ORDERS = HazardWarning(
    "axis-order-ambiguous",
    Text(
        "The two numbers fit the system in either order; the first was taken as the easting. "
        "Label them E and N to be sure.",
        "Los dos números caben en el sistema en cualquier orden; se tomó el primero como este. "
        "Rotúlelos E y N para asegurarlo.",
    ),
)


@dataclass(frozen=True)
class SiteLocation:
    """A location that has been read. Only a town that a code lists can lack coordinates."""

    lat: float | None
    lon: float | None
    place: Place | None = None
    warnings: tuple[HazardWarning, ...] = ()


def read_location(snapshot: Snapshot, text: str, crs: str | None) -> SiteLocation:
    parsed = parse_location(text, crs)
    if isinstance(parsed, Position):
        return locate_position(snapshot, parsed)
    place, namesakes = snapshot.catalogue.gazetteer().find(parsed)
    warnings = [UNIT_CENTRE] if place.is_unit else []
    if namesakes:
        labels = list(dict.fromkeys(other.short_label for other in namesakes))
        others = "; ".join(labels[:2]) + ("; etc" if labels[2:] else "")
        message = Text(
            f"Taken as {place.short_label}. The name is also: {others}.",
            f"Se tomó {place.short_label}. El nombre también es: {others}.",
        )
        warnings.append(HazardWarning("namesake", message))
    return SiteLocation(place.lat, place.lon, place, tuple(warnings))


def locate_position(snapshot: Snapshot, position: Position) -> SiteLocation:
    """Choose between the two orders of a projected pair by which of them is covered."""
    warnings = position.warnings
    if other := position.alternative:
        first, second = snapshot.country_numbers(Points([position.lon, other.lon], [position.lat, other.lat])) >= 0
        if second and not first:
            return SiteLocation(other.lat, other.lon, warnings=other.warnings)
        warnings += (BOTH_ORDERS,) if second else ()
    return SiteLocation(position.lat, position.lon, warnings=warnings)


def slipped(points: Points, slip: int) -> Points:
    swapped, lat_sign, lon_sign = SLIPS[slip]
    lat, lon = (points.lon, points.lat) if swapped else (points.lat, points.lon)
    return Points(lon_sign * lon, lat_sign * lat)


def likely_slips(snapshot: Snapshot, points: Points) -> Array:
    """For points outside the coverage, the first of `SLIPS` that would put each inside, or -1."""
    found = np.full(len(points), -1)
    for slip in reversed(range(len(SLIPS))):
        found[snapshot.country_numbers(slipped(points, slip)) >= 0] = slip
    return found


def outside_message(snapshot: Snapshot, slip: int) -> Text:
    covered = snapshot.country_names
    message = Text(f"The site is outside the coverage: {covered}.", f"El sitio está fuera de la cobertura: {covered}.")
    return message if slip < 0 else message + (SWAPPED if SLIPS[slip][0] else UNSIGNED)


def country_of(snapshot: Snapshot, site_location: SiteLocation, point: Points) -> Country:
    if site_location.lat is None and site_location.place:
        return snapshot.countries[site_location.place.country]
    number = snapshot.country_numbers(point).item()
    if number >= 0:
        return snapshot.covered[number]
    slip = likely_slips(snapshot, point).item()
    where = f"({site_location.lat:.8g} {site_location.lon:.8g})"
    message = Text(where, where) + outside_message(snapshot, slip)
    if slip >= 0:
        meant = slipped(point, slip)
        there = (
            f"{meant.lat.item():.8g} {meant.lon.item():.8g} "
            f"({snapshot.covered[snapshot.country_numbers(meant).item()].name})"
        )
        message += Text(f"Did you mean {there}?", f"¿Quiso decir {there}?")
    raise OutsideCoverageError(message)
