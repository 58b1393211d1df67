"""The area of a map: the ground that it shows, found by a name or a bounding box."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.base import Country
from hazardmap.errors import InputError, OutsideCoverageError
from hazardmap.layers.geometry import areas_of
from hazardmap.layers.place_names import TOWN, level_cost, loose_key, split_kind, unit_keys
from hazardmap.layers.places import ambiguity, name_key, name_readings, qualifies
from hazardmap.layers.points import Points
from hazardmap.layers.units import Unit
from hazardmap.maps.levels import (
    Level,
    bad_level,
    deepest_level,
    level_named,
    levels_of,
    municipality_of,
    units_at,
    units_of,
)
from hazardmap.reading.cells import number
from hazardmap.text import Text, one_line, quoted
from hazardmap.values import Array

__all__ = ["Area", "area_of", "area_weights", "covered_part", "deepest_level", "find_area", "mainland", "units_at"]

SMALLEST_BOX_DEGREES = 1e-3


@dataclass(frozen=True)
class Area:
    """Ground within one country. `geometry` is a polygon or several, in WGS 84."""

    name: str
    country: Country
    geometry: Any
    path: tuple[str, ...] | None = None  # None for a box or a file
    layer: str | None = None  # the boundaries that it is drawn from
    features: Sequence[Unit] = ()  # of a boundary file that has several
    warnings: Sequence[Text] = ()
    part_of: str = ""  # the box or file that a unit was cut to
    municipality: str = ""  # El Salvador's municipality of 2024 that it is, or lies in
    of_2024: bool = False  # whether it is that municipality itself
    # The faces into which each code's zones cut it: several themes of one sheet need the same ones.
    zone_faces: dict[str, Any] = field(default_factory=dict, init=False, compare=False, repr=False)

    @property
    def level(self) -> Level | None:
        return None if self.path is None else Level(len(self.path), self.of_2024)

    @property
    def context(self) -> str:
        """Where it lies, such as "Chapare, Cochabamba, Bolivia"."""
        parents = [self.part_of, *reversed((self.path or ())[:-1]), self.country.name]
        return "" if self.path == () else ", ".join(filter(None, parents))

    def sample(self, count: int) -> Points:
        """About `count` points on an even grid inside the area, and one in each of its parts."""
        west, south, east, north = self.geometry.bounds
        step = max(np.sqrt(self.geometry.area / count), np.sqrt((east - west) * (north - south) / (60 * count)))
        lon, lat = np.meshgrid(np.arange(west + step / 2, east, step), np.arange(south + step / 2, north, step))
        inside = shapely.contains_xy(shapely.force_2d(self.geometry), lon, lat)
        parts = shapely.get_parts(self.geometry)
        centres = shapely.get_coordinates(
            shapely.point_on_surface(parts[shapely.area(parts) > step * step / 2] if inside.any() else parts)
        )
        return Points(np.append(lon[inside], centres[:, 0]), np.append(lat[inside], centres[:, 1]))

    def outline_points(self, count: int) -> Points:
        """The vertices of its outline, and enough points between them to make `count` or more."""
        return Points(*shapely.get_coordinates(shapely.segmentize(self.geometry, self.geometry.length / count)).T)


def area_weights(points: Points) -> Array:
    """The share of the ground that each point of an even grid in degrees stands for."""
    weights = np.cos(np.radians(points.lat))
    return np.asarray(weights / weights.sum())


def mainland(geometry: Any) -> Any:
    """A shape without the small, distant islands that would shrink its map to a speck."""
    parts = shapely.get_parts(geometry)
    large = shapely.multipolygons(parts[shapely.area(parts) >= 0.02 * shapely.area(parts).max()])
    return shapely.multipolygons(parts[shapely.distance(parts, large.envelope) < 0.25 * np.sqrt(large.envelope.area)])


def area_of(snapshot: Snapshot, unit: Unit, of_2024: bool = False) -> Area:
    """An administrative unit as an area to map."""
    country = snapshot.countries[unit.country]
    name = unit.path[-1] if unit.path else country.name
    municipality = name if of_2024 else municipality_of(snapshot, unit)
    return Area(name, country, unit.geometry, unit.path, unit.layer, municipality=municipality, of_2024=of_2024)


def find_area(snapshot: Snapshot, text: str, level: str | None = None) -> Area:
    """An area by name, or a box written west, south, east, north."""
    spaced = ";" in text or bool(re.search(r"[0-9] +[-−0-9]", text))
    numbers = [number(part.strip(",")) for part in re.split(r"[;\s]+" if spaced else ",", text.strip("()[] "))]
    if np.isfinite(numbers).all():
        return _box(snapshot, numbers)
    if level and all(level_named(country, level) is None for country in snapshot.covered):
        raise bad_level("--level", level, snapshot.covered)
    for country in snapshot.covered:
        is_named = name_key(text) in (name_key(country.name), country.id.lower())
        if is_named and (not level or level_named(country, level) == Level(0)):
            return area_of(snapshot, units_at(snapshot, country, 0)[0])
    candidates = _candidates(snapshot, level)
    for name, qualifiers in name_readings(text):
        matches = _of_the_kind(text, name, _named(snapshot, candidates, name, qualifiers))
        largest = [unit for unit in matches if not any(_contains(other, unit) for other in matches)]
        exact = [unit for unit in largest if name_key(_label(unit)) == name_key(text)]
        if len(exact or largest) == 1:
            unit = (exact or largest)[0]
            return area_of(snapshot, unit, candidates[unit].of_2024)
        if largest:
            raise ambiguity(
                text, [{"label": _label(unit), "country": unit.country, "admin": list(unit.path)} for unit in largest]
            )
    raise _unknown_name(snapshot, text, list(candidates))


def _named(snapshot: Snapshot, units: Collection[Unit], name: str, qualifiers: Sequence[str]) -> list[Unit]:
    """The units with this name; or else those that spell it otherwise, as `25 de Mayo` does `Veinticinco de Mayo`."""
    exact = [unit for unit in units if name_key(unit.path[-1]) == name]
    for named in (exact, (unit for unit in units if loose_key(name) in unit_keys(unit.path[-1]))):
        if found := [unit for unit in named if qualifies(qualifiers, _surroundings(snapshot, unit))]:
            return found
    return []


def _of_the_kind(text: str, name: str, units: list[Unit]) -> list[Unit]:
    """Of namesakes, those that a word such as `municipio` in `Municipio de Cochabamba` fits best."""
    kind = split_kind(name_key(text.split(",")[0]))
    if kind is None or kind[1] != name:
        return units
    if kind[0] == TOWN:
        return [unit for unit in units if not any(_contains(unit, other) for other in units)]
    costs = [level_cost(kind[0], unit.country, len(unit.path)) for unit in units]
    least = min((cost for cost in costs if cost is not None), default=None)
    return [unit for unit, cost in zip(units, costs, strict=True) if cost == least]


def _unknown_name(snapshot: Snapshot, text: str, units: Sequence[Unit]) -> InputError:
    near = difflib.get_close_matches(
        name_key(text.split(",")[0])[:60], {name_key(unit.path[-1]) for unit in units}, n=4, cutoff=0.5
    )
    labels = "".join([f"\n  {_label(unit)}" for key in near for unit in units if name_key(unit.path[-1]) == key][:12])
    message = Text(
        f"No area is named {quoted(text)} in {snapshot.country_names}.",
        f"Ningún área se llama {quoted(text)} en {snapshot.country_names}.",
    )
    return InputError(message + Text(f"Nearest names:{labels}", f"Nombres parecidos:{labels}") if labels else message)


def _candidates(snapshot: Snapshot, word: str | None) -> dict[Unit, Level]:
    """The units that a name may mean, at the level that `word` names or at any."""
    found: dict[tuple[str, tuple[str, ...]], Level] = {}
    candidates = {}
    for country in snapshot.covered:
        wanted = level_named(country, word) if word else None
        for level in levels_of(snapshot, country):
            # No district has the name of a municipality of 2024, so "municipio" can find either.
            if not word or wanted in (level, Level(level.depth)):
                for unit in units_of(snapshot, country, level):
                    if found.setdefault((unit.country, unit.path), level) == level:
                        candidates[unit] = level
    return candidates


def _surroundings(snapshot: Snapshot, unit: Unit) -> list[str]:
    """The names that may follow a unit's own, to tell it from its namesakes."""
    names = [*unit.path[:-1], municipality_of(snapshot, unit), unit.country, snapshot.countries[unit.country].name]
    return list(filter(None, names))


def _label(unit: Unit) -> str:
    return one_line(", ".join([*reversed(unit.path), unit.country]))


def _contains(outer: Unit, inner: Unit) -> bool:
    return (
        outer.country == inner.country
        and len(outer.path) < len(inner.path)
        and inner.path[: len(outer.path)] in (outer.path, outer.redraws)
    )


def covered_part(snapshot: Snapshot, name: str, shape: Any, grounds: Sequence[tuple[Country, Any]]) -> Area:
    """The part of a shape in the country that holds most of it, since a map follows one code."""
    parts = [(country, areas_of(shapely.intersection(ground, shape))) for country, ground in grounds]
    country, part = max(parts, key=lambda entry: entry[1].area)
    if part.is_empty:
        raise OutsideCoverageError(
            Text(
                f"The area is outside the coverage: {snapshot.country_names}.",
                f"El área está fuera de la cobertura: {snapshot.country_names}.",
            )
        )
    if part.area > 0.999 * shape.area:
        return Area(name, country, shape)
    return Area(
        name,
        country,
        part,
        warnings=[
            Text(f"Only the part in {country.name} is mapped.", f"Solo se representa la parte en {country.name}.")
        ],
    )


def _box(snapshot: Snapshot, numbers: Sequence[float]) -> Area:
    if (
        len(numbers) != 4
        or max(map(abs, numbers[::2])) > 180
        or max(map(abs, numbers[1::2])) > 90
        or min(numbers[2] - numbers[0], numbers[3] - numbers[1]) < SMALLEST_BOX_DEGREES
    ):
        raise InputError(
            Text(
                "A box is four numbers in degrees: west, south, east, north, as in -69,-33.2,-68.5,-32.7.",
                "Un recuadro son cuatro números en grados: oeste, sur, este, norte, como -69,-33.2,-68.5,-32.7.",
            )
        )
    box = shapely.box(*numbers)
    grounds = [
        (snapshot.covered[number], units_at(snapshot, snapshot.covered[number], 0)[0].geometry)
        for number in snapshot.catalogue.coverage()[1].touching(box)
    ]
    return covered_part(
        snapshot, ", ".join(f"{edge:g}" for edge in numbers), box, grounds or [(snapshot.covered[0], shapely.Polygon())]
    )
