"""The gazetteer: an index of towns and administrative units by name."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Any

from hazardmap.errors import AmbiguousPlaceError
from hazardmap.layers.place_names import loose_key, name_key, split_kind, unit_keys, written_out
from hazardmap.layers.place_table import PlaceTable
from hazardmap.text import Text, one_line, quoted

CITY_POPULATION = 100_000
SAME_PLACE_DEGREES = 0.15
SAME_TOWN_DEGREES = 0.05  # an installed place this near to a namesake is the same town


@dataclass(frozen=True, eq=False)
class Place:
    """A town, or an administrative unit with a point in its middle. `admin` runs from the province down."""

    name: str
    country: str
    admin: tuple[str, ...]
    lat: float | None = None  # a code may list a town whose position we do not know
    lon: float | None = None
    population: int = 0
    is_unit: bool = False
    aliases: Sequence[str] = ()  # folded
    listed: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # a code's table values, by code and key
    level: str = ""  # "municipality" for a unit that is no part of the `admin` of others
    municipality: str = ""  # the unit of that kind that it lies in
    layer: str = ""  # the installed layer that it comes from
    minor: bool = False  # a hamlet from a full gazetteer, which yields to a better known namesake

    @property
    def label(self) -> str:
        """The name with its units, which finds this place again."""
        parents = self.admin[:-1] if self.is_unit else self.admin
        return ", ".join([self.name, *reversed(parents), self.country])

    @property
    def prominence(self) -> float:
        """For labels. A town that gives its name to its province or department is likely its seat."""
        seats = sum(weight for weight, unit in zip((4, 1), self.admin, strict=False) if unit in self.name)
        return self.population * (1 + seats)

    @property
    def short_label(self) -> str:
        return one_line(", ".join(dict.fromkeys([self.name, *self.admin[:1], self.country])))

    def to_dict(self, lang: str | None = None) -> dict[str, Any]:
        kind = "unit" if self.is_unit else "town"
        fields = {
            "label": self.label,
            "name": self.name,
            "kind": kind,
            "country": self.country,
            "admin": list(self.admin),
        }
        return {**fields, "lat": self.lat, "lon": self.lon, "population": self.population or None}


def _bare(key: str) -> str:
    kind = split_kind(key)
    return kind[1] if kind else key


def name_readings(text: str) -> Iterable[tuple[str, list[str]]]:
    """A name and what qualifies it: first the whole text, then cut at its commas, then before its last words."""
    yield name_key(text), []
    name, *qualifiers = [key for part in re.split(r"[,;()]| - ", text) if (key := name_key(part))] or [""]
    yield name, qualifiers
    yield name_key(text.split(",")[0]), [key for part in text.split(",")[1:] if (key := name_key(part))]
    yield _bare(name), qualifiers
    for full in written_out(_bare(name)):
        yield full, qualifiers
    words = name.split()[:12]
    for cut in range(len(words) - 1, 0, -1):
        yield " ".join(words[:cut]), [" ".join(words[cut:]), *qualifiers]


def qualifies(qualifiers: Sequence[str], names: Iterable[str]) -> bool:
    """Whether each qualifier is one of the names. A name that is repeated must be there as often."""
    remaining = [name_key(name) for name in names]
    for qualifier in qualifiers:
        forms = (qualifier, _bare(qualifier), *written_out(_bare(qualifier)))
        match = next((key for key in forms if key in remaining), None)
        if match is None:
            return False
        remaining.remove(match)
    return True


def ambiguity(text: str, candidates: Sequence[dict[str, Any]]) -> AmbiguousPlaceError:
    """The error for a name that fits several places. Each candidate has a `label`, and perhaps `lat` and `lon`."""
    lines = "".join(
        f"\n  {one_line(entry['label'])}"
        + (f"  ({entry['lat']:.4f} {entry['lon']:.4f})" if entry.get("lat") is not None else "")
        for entry in candidates[:40]
    )
    return AmbiguousPlaceError(
        Text(
            f"{quoted(text)} names {len(candidates)} places. Give one of these in full:{lines}",
            f"{quoted(text)} nombra {len(candidates)} lugares. Indique uno de estos completo:{lines}",
        ),
        candidates,
    )


def _degrees_apart(place: Place, other: Place) -> float | None:
    if place.lat is None or place.lon is None or other.lat is None or other.lon is None:
        return None
    return max(abs(place.lat - other.lat), abs(place.lon - other.lon))


def _same_place(town: Place, other: Place) -> bool:
    """Whether another match only repeats a town: the unit named after it, or a namesake of a town that a code lists."""
    if other is town or town.is_unit or other.country != town.country or other.admin[:1] != town.admin[:1]:
        return False
    if not other.is_unit:
        return bool(town.listed) and not other.listed and not other.layer
    apart = _degrees_apart(town, other)
    if town.minor:
        return len(other.admin) > 1 and town.admin[: len(other.admin)] == other.admin
    beside = apart is None or apart < SAME_PLACE_DEGREES
    return beside or bool(town.listed) or town.admin[: len(other.admin)] == other.admin


def distinct(matches: Sequence[Place]) -> list[Place]:
    """The matches without those that repeat another: a unit yields to its own town, or to its smaller namesake."""

    def repeats(place: Place, other: Place) -> bool:
        if place.is_unit and other.is_unit:
            inside = other.country == place.country and other.admin[: len(place.admin)] == place.admin
            return inside and len(other.admin) > len(place.admin)
        return _same_place(other, place)

    return [place for place in matches if not any(repeats(place, other) for other in matches)]


class Gazetteer:
    """Places by the keys of their names. `place_search.find_place` decides which one a text means."""

    def __init__(
        self,
        rows: Sequence[dict[str, Any]],
        countries: Mapping[str, str],
        abroad: Callable[[], Iterable[str]],
        installed: Sequence[PlaceTable] = (),
    ) -> None:
        """`rows` hold the fields of `Place`. `installed` are the installed layers of places, oldest first.

        `countries` gives each country's name by its id, and `abroad` the keys of other countries and their cities.
        There may be tens of thousands of rows, so each becomes a `Place` only when it is asked for.
        """
        self.countries = countries
        self._rows, self._read_abroad = rows, abroad
        self._made: dict[int, Place] = {}
        self._named: dict[str, list[int]] = {}
        self._aliased: dict[str, list[int]] = {}
        keys = {name: name_key(name) for name in {row["name"] for row in rows}}
        for number, row in enumerate(rows):
            self._named.setdefault(keys[row["name"]], []).append(number)
            for alias in row.get("aliases", ()):
                self._aliased.setdefault(alias, []).append(number)
        self._installed = installed
        self._merged: dict[str, list[Place]] = {}

    def _place(self, number: int) -> Place:
        """Always the same object for a row, whichever thread asks first."""
        if number not in self._made:
            fields: dict[str, Any] = {**self._rows[number], "admin": tuple(self._rows[number]["admin"])}
            self._made.setdefault(number, Place(**fields))
        return self._made[number]

    @cached_property
    def places(self) -> list[Place]:
        """All but those of installed layers of places."""
        return list(map(self._place, range(len(self._rows))))

    @cached_property
    def abroad(self) -> frozenset[str]:
        return frozenset(self._read_abroad())

    def named(self, key: str) -> list[Place]:
        """The places whose own name has this key. An installed place stands in for the same town beneath it."""
        if key in self._merged:
            return self._merged[key]
        places = list(map(self._place, self._named.get(key, ())))
        for table in self._installed:
            for fields in table.named(key):
                _add(places, Place(**fields))
        return self._merged.setdefault(key, places) if places else places

    def aliased(self, key: str) -> list[Place]:
        """The places that have this key as an old, foreign or short name."""
        return list(map(self._place, self._aliased.get(key, ())))

    def keys_like(self, key: str) -> list[str]:
        """The keys that differ from this one only in articles, numbers and abbreviations."""
        return self._by_loose_key.get(loose_key(key), [])

    def units_named(self, loose: str) -> list[Place]:
        return self._units.get(loose, [])

    def keys_in(self, unit: Place | None) -> list[str]:
        """The keys of the places in a unit's province, or of all places."""
        return self._by_province.get((unit.country, unit.admin[0]), []) if unit else self._keys

    @cached_property
    def _keys(self) -> list[str]:
        return list(dict.fromkeys(chain(self._named, *(table.keys for table in self._installed))))

    @cached_property
    def _by_loose_key(self) -> dict[str, list[str]]:
        index: dict[str, list[str]] = {}
        for key in self._keys:
            index.setdefault(loose_key(key), []).append(key)
        return index

    @cached_property
    def _by_province(self) -> dict[tuple[str, str], list[str]]:
        rows = ((key, self._rows[number]) for key, numbers in self._named.items() for number in numbers)
        bundled = ((key, row["country"], row["admin"]) for key, row in rows)
        index: dict[tuple[str, str], dict[str, None]] = {}
        for key, country, admin in chain(bundled, *(table.units() for table in self._installed)):
            index.setdefault((country, admin[0] if admin else ""), {})[key] = None
        return {province: list(keys) for province, keys in index.items()}

    @cached_property
    def units(self) -> list[Place]:
        return [place for place in self.places if place.is_unit]

    @cached_property
    def _units(self) -> dict[str, list[Place]]:
        index: dict[str, list[Place]] = {}
        for unit in self.units:
            for key in {*unit_keys(unit.name), *(["central"] if unit.admin[1:] == unit.admin[:1] else [])}:
                index.setdefault(key, []).append(unit)
        return index

    def suggest(self, text: str, count: int, *, units_only: bool = False) -> list[Place]:
        """Places whose names begin with or hold what has been typed so far, the likeliest first."""
        name, *qualifiers = [name_key(part) for part in text.split(",")]
        if not name:
            return []
        ranks: dict[Place, int] = {place: 0 for full in written_out(name) for place in self.named(full)}
        for penalty, keys, places_of in ((0, self._keys, self.named), (2, self._aliased, self.aliased)):
            for key in keys:
                if f" {name}" in f" {key}":
                    rank = penalty + (0 if key.startswith(name) else 1)
                    ranks.update((place, min(rank, ranks.get(place, rank))) for place in places_of(key))

        def fits(place: Place) -> bool:
            containers = [*place.admin, place.municipality, place.country, self.countries.get(place.country, "")]
            return all(any(name_key(part).startswith(word) for part in containers) for word in qualifiers)

        def likelihood(place: Place) -> tuple[int, int, int]:
            rank = ranks[place] - 2 * (place.population >= CITY_POPULATION) + place.minor
            return rank, -place.population, len(place.name)

        fitting = sorted(
            (place for place in ranks if (place.is_unit or not units_only) and fits(place)), key=likelihood
        )
        return (fitting if units_only else distinct(fitting[: 4 * count]))[:count]

    def towns_within(self, bounds: Sequence[float]) -> list[Place]:
        """The bundled towns in a box (west, south, east, north), the most prominent first."""
        west, south, east, north = bounds
        towns = [
            place
            for place in self.places
            if not place.is_unit and place.lon is not None and place.lat is not None
            and west <= place.lon <= east and south <= place.lat <= north
        ]  # fmt: skip
        return sorted(towns, key=lambda town: -town.prominence)


def _add(places: list[Place], new: Place) -> None:
    """Add an installed place to its namesakes. If it is one of them, a user's position replaces the earlier one."""
    for position, old in enumerate(places):
        apart = _degrees_apart(old, new)
        if old.is_unit or old.country != new.country or old.layer == new.layer:
            continue
        if apart is None and old.admin[:1] == new.admin[:1] and new.minor:
            return  # a hamlet's position must not be lent to a town that a code lists
        if apart is not None and (apart < SAME_TOWN_DEGREES or (old.admin == new.admin and not new.minor)):
            if not new.minor:
                places[position] = replace(new, population=max(old.population, new.population), listed=old.listed)
            return
    places.append(new)
