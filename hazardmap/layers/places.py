"""The gazetteer: towns and administrative units by name."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from hazardmap.errors import AmbiguousPlaceError, InputError, OutsideCoverageError
from hazardmap.text import Text, fold, one_line, quoted

# A name means its largest town only when that town is a city and dwarfs every namesake.
CITY_POPULATION = 100_000
DWARFS = 10
SAME_PLACE_DEGREES = 0.15
_UNIT_WORDS = re.compile(
    r"^(provincia|departamento|depto|dpto|partido|canton|municipio|distrito|ciudad|province|department)( de| del| of)? "
)
_ABBREVIATIONS = {
    "gral": "general",
    "sta": "santa",
    "sto": "santo",
    "cnel": "coronel",
    "pto": "puerto",
    "pdte": "presidente",
}


@dataclass(frozen=True, eq=False)
class Place:
    name: str
    country: str
    admin: tuple[str, ...]
    lat: float | None = None  # a code may list a town whose position we do not know
    lon: float | None = None
    population: int = 0
    is_unit: bool = False
    aliases: Sequence[str] = ()  # folded
    listed: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # a code's table values, by code and key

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


def name_key(name: str) -> str:
    return " ".join(_ABBREVIATIONS.get(word, word) for word in fold(name).split())


def name_readings(text: str) -> Iterable[tuple[str, list[str]]]:
    """A name and what qualifies it: first the whole text, then cut at its commas, then before its last words."""
    yield name_key(text), []
    name, *qualifiers = [key for part in re.split(r"[,;()]| - ", text) if (key := name_key(part))] or [""]
    yield name, qualifiers
    yield name_key(text.split(",")[0]), [key for part in text.split(",")[1:] if (key := name_key(part))]
    yield _UNIT_WORDS.sub("", name), qualifiers
    words = name.split()[:12]
    for cut in range(len(words) - 1, 0, -1):
        yield " ".join(words[:cut]), [" ".join(words[cut:]), *qualifiers]


def qualifies(qualifiers: Sequence[str], names: Iterable[str]) -> bool:
    """Whether each qualifier is one of the names. A name that is repeated must be there as often."""
    remaining = [name_key(name) for name in names]
    for qualifier in qualifiers:
        match = next((key for key in (qualifier, _UNIT_WORDS.sub("", qualifier)) if key in remaining), None)
        if match is None:
            return False
        remaining.remove(match)
    return True


def ambiguity(text: str, candidates: Sequence[dict[str, Any]]) -> AmbiguousPlaceError:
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


def _same_place(town: Place, other: Place) -> bool:
    """Whether another match only repeats a town: the unit named after it, or a namesake of a town that a code lists."""
    if other is town or town.is_unit or other.country != town.country or other.admin[0] != town.admin[0]:
        return False
    if not other.is_unit:
        return bool(town.listed) and not other.listed
    if town.lat is None or town.lon is None or other.lat is None or other.lon is None:
        return True
    beside = max(abs(town.lat - other.lat), abs(town.lon - other.lon)) < SAME_PLACE_DEGREES
    return beside or bool(town.listed) or town.admin[: len(other.admin)] == other.admin


def _distinct(matches: list[Place]) -> list[Place]:
    def repeats(place: Place, other: Place) -> bool:
        if place.is_unit and other.is_unit:
            inside = other.country == place.country and other.admin[: len(place.admin)] == place.admin
            return inside and len(other.admin) > len(place.admin)
        return _same_place(other, place)

    return [place for place in matches if not any(repeats(place, other) for other in matches)]


class Gazetteer:
    def __init__(self, places: Sequence[Place], countries: Mapping[str, str], abroad: Iterable[str]) -> None:
        """`abroad` holds the folded names of other countries and their cities, to tell them from misspellings."""
        self.places = list(places)
        self._countries = countries
        self._abroad = frozenset(abroad)
        self._named: dict[str, list[Place]] = {}
        self._aliased: dict[str, list[Place]] = {}
        for place in self.places:
            self._named.setdefault(name_key(place.name), []).append(place)
            for alias in place.aliases:
                self._aliased.setdefault(alias, []).append(place)

    def find(self, text: str) -> tuple[Place, list[Place]]:
        """The place that a name means, and the namesakes that it was preferred to."""
        for name, qualifiers in name_readings(text):
            matches = self._matching(name, qualifiers)
            if not matches:
                continue
            spelt_out = [place for place in matches if name_key(place.label) == name_key(text)]
            first, *others = sorted(_distinct(matches), key=lambda place: -place.population)
            if not others:
                return first, []
            if first.population >= max(CITY_POPULATION, DWARFS * others[0].population):
                return first, others
            if len(exact := _distinct(spelt_out)) == 1 and qualifiers[1:]:
                return exact[0], [place for place in (first, *others) if place is not exact[0]]
            raise ambiguity(text, [place.to_dict() for place in (first, *others)])
        raise self._unknown(text)

    def suggest(self, text: str, count: int, *, units_only: bool = False) -> list[Place]:
        """Places whose names begin with or hold what has been typed so far, the likeliest first."""
        name, *qualifiers = [name_key(part) for part in text.split(",")]
        if not name:
            return []
        ranks: dict[Place, int] = {}
        for penalty, index in ((0, self._named), (2, self._aliased)):
            for key, places in index.items():
                if f" {name}" in f" {key}":
                    rank = penalty + (0 if key.startswith(name) else 1)
                    ranks.update((place, min(rank, ranks.get(place, rank))) for place in places)
        fitting = [
            place
            for place in ranks
            if (place.is_unit or not units_only)
            and all(any(name_key(part).startswith(word) for part in self._containers(place)) for word in qualifiers)
        ]
        fitting.sort(
            key=lambda place: (
                ranks[place] - 2 * (place.population >= CITY_POPULATION),
                -place.population,
                len(place.name),
            )
        )
        return (fitting if units_only else _distinct(fitting[: 4 * count]))[:count]

    def towns_within(self, bounds: Sequence[float]) -> list[Place]:
        """The most prominent first."""
        west, south, east, north = bounds
        towns = [
            place
            for place in self.places
            if not place.is_unit and place.lon is not None and place.lat is not None
            and west <= place.lon <= east and south <= place.lat <= north
        ]  # fmt: skip
        return sorted(towns, key=lambda town: -town.prominence)

    def _containers(self, place: Place) -> list[str]:
        return [*place.admin, place.country, self._countries.get(place.country, "")]

    def _matching(self, name: str, qualifiers: Sequence[str]) -> list[Place]:
        named, aliased = (
            [place for place in index.get(name, ()) if qualifies(qualifiers, self._containers(place))]
            for index in (self._named, self._aliased)
        )
        # An old or foreign spelling yields to a place's own name, unless it is a city's or a code's name for a town.
        return named + [place for place in aliased if not named or place.listed or place.population >= CITY_POPULATION]

    def _unknown(self, text: str) -> InputError | OutsideCoverageError:
        covered = ", ".join(self._countries.values())
        if name_key(text) in map(name_key, self._countries.values()):
            return InputError(
                Text(
                    f"{quoted(text)} is a whole country. Name a town in it, or give coordinates.",
                    f"{quoted(text)} es un país entero. Nombre una localidad o indique coordenadas.",
                )
            )
        parts = [name_key(part) for part in re.split(r"[,;(]", text)]
        if name_key(text) in self._abroad or parts[-1] in self._abroad:
            return OutsideCoverageError(
                Text(
                    f"{quoted(text)} is outside the coverage: {covered}.",
                    f"{quoted(text)} está fuera de la cobertura: {covered}.",
                )
            )
        message = Text(
            f"No place is named {quoted(text)} in {covered}.", f"Ningún lugar se llama {quoted(text)} en {covered}."
        )
        keys = difflib.get_close_matches(parts[0][:60], self._named, n=3, cutoff=0.75)
        similar = [
            place
            for key in keys
            for place in sorted(_distinct(self._named[key]), key=lambda place: -place.population)[:3]
        ]
        if similar:
            labels = "; ".join(one_line(place.label) for place in similar)
            message += Text(f"Nearest names: {labels}.", f"Nombres parecidos: {labels}.")
        return InputError(message)
