"""From a location as the user gives it to a point in a covered country."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.base import Country
from hazardmap.errors import InputError, OutsideCoverageError
from hazardmap.layers.place_search import PlaceMatch, find_place
from hazardmap.layers.places import Place
from hazardmap.layers.points import Points
from hazardmap.location.grid_codes import ShortPlusCode
from hazardmap.location.parse import parse_location
from hazardmap.location.position import Position
from hazardmap.text import Text, joined, one_line, quoted
from hazardmap.values import Array, HazardWarning

BOUNDARY_ERROR_DEGREES = 0.03  # about 3 km, twice the error of nine in ten bundled boundaries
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


def read_location(
    snapshot: Snapshot, text: str, crs: str | None, within: Sequence[tuple[str, str]] = (), level: str | None = None
) -> SiteLocation:
    """Read coordinates in any spelling, or find a place by its name.

    `within` gives the level and name of administrative units that narrow a name, such as `("province", "Salta")`.
    With an empty `text`, the smallest of them is the place. `level` says that `text` names a unit of that level.
    """
    parsed = parse_location(text, crs) if text.strip() or not within else ""
    if isinstance(parsed, ShortPlusCode):
        has_town = parsed.town or within
        town = read_location(snapshot, parsed.town, None, within) if has_town else SiteLocation(None, None)
        return _completed(parsed, town)
    if isinstance(parsed, Position):
        return locate_position(snapshot, parsed)
    match = find_place(snapshot.catalogue.gazetteer(), parsed, within, level)
    if match.missing_town and (beside := _town_at_the_edge(snapshot, match)):
        match = replace(match, place=beside, namesakes=(), missing_town="")
    return SiteLocation(match.place.lat, match.place.lon, match.place, tuple(_name_warnings(match)))


def _completed(code: ShortPlusCode, town: SiteLocation) -> SiteLocation:
    """A short plus code repeats every degree, so only a town or a small unit can say which one is meant."""
    place = town.place
    if town.lat is None or town.lon is None or place is None or (place.is_unit and len(place.admin) == 1):
        raise InputError(
            Text(
                f"The plus code {code.code} needs a nearby town that we know, or its full form of 10 characters.",
                f"El plus code {code.code} requiere una localidad cercana conocida, o su forma completa de 10 signos.",
            )
        )
    position = code.near(town.lat, town.lon)
    message = Text(
        f"The short plus code was completed with the position of {place.short_label}.",
        f"El plus code corto se completó con la posición de {place.short_label}.",
    )
    warnings = [warning for warning in town.warnings if warning is not UNIT_CENTRE]
    return SiteLocation(position.lat, position.lon, warnings=(HazardWarning("plus-code-short", message), *warnings))


def _town_at_the_edge(snapshot: Snapshot, match: PlaceMatch) -> Place | None:
    """The town of that name, if only the error of our boundaries puts it outside the unit."""
    unit = match.place
    layer = snapshot.catalogue.bundled_units(unit.country)
    if layer is None or not match.namesakes:
        return None
    parts = [part.geometry for part in layer.units if part.path[: len(unit.admin)] == unit.admin]
    near = [
        town
        for town in match.namesakes
        if town.lon is not None
        and town.lat is not None
        and (shapely.distance(parts, shapely.Point(town.lon, town.lat)) < BOUNDARY_ERROR_DEGREES).any()
    ]
    return near[0] if len(near) == 1 else None


def _name_warnings(match: PlaceMatch) -> Iterator[HazardWarning]:
    place = match.place
    if match.missing_town:
        town, unit = quoted(match.missing_town), one_line(place.label)
        message = Text(
            f"{town} was not found in {unit}, so the answer is for that unit.",
            f"No se encontró {town} en {unit}; la respuesta es para esa unidad.",
        )
        if others := "; ".join(one_line(other.label) for other in match.namesakes[:2]):
            message += Text(f"The name exists elsewhere: {others}.", f"El nombre existe en otra parte: {others}.")
        yield HazardWarning("town-not-found", message)
    if place.is_unit:
        yield UNIT_CENTRE
    if match.namesakes and not match.missing_town:
        labels = list(dict.fromkeys(other.short_label for other in match.namesakes))
        if place.short_label in labels:
            labels = [one_line(other.label) for other in match.namesakes]
        others = "; ".join(labels[:2]) + ("; etc" if labels[2:] else "")
        message = Text(
            f"Taken as {place.short_label}. The name is also: {others}.",
            f"Se tomó {place.short_label}. El nombre también es: {others}.",
        )
        yield HazardWarning("namesake", message)
    if match.corrected:
        sentences = [
            Text(f"{quoted(typed)} was read as {quoted(ours)}.", f"{quoted(typed)} se leyó como {quoted(ours)}.")
            for typed, ours in dict.fromkeys(match.corrected)
        ]
        yield HazardWarning("name-corrected", joined(sentences, " "))
    if match.unknown_units:
        names, taken = ", ".join(map(quoted, match.unknown_units)), one_line(place.label)
        message = Text(
            f"We know no unit {names} there, so it was left unused. Check that the place is {taken}.",
            f"No conocemos allí la unidad {names}, y no se usó. Compruebe que el lugar sea {taken}.",
        )
        yield HazardWarning("unit-not-found", message)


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
    """The points as they would be after undoing one of `SLIPS`."""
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
    """Says that a site is not covered, and which of `SLIPS` may be the cause (-1 for none)."""
    covered = snapshot.country_names
    message = Text(f"The site is outside the coverage: {covered}.", f"El sitio está fuera de la cobertura: {covered}.")
    if slip < 0:
        return message
    return message + (SWAPPED if SLIPS[slip][0] else UNSIGNED)


def country_of(snapshot: Snapshot, site_location: SiteLocation, point: Points) -> Country:
    """The country of one site. Raises `OutsideCoverageError`, with the likely slip, if it is in none."""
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
