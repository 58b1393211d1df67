"""Finds the place that a name means, as people write names."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

from hazardmap.errors import InputError
from hazardmap.layers.place_errors import not_found, outside
from hazardmap.layers.place_names import (
    LEVELS,
    TOWN,
    UnitName,
    depth_of,
    level_cost,
    loose_key,
    name_key,
    split_kind,
)
from hazardmap.layers.place_text import Reading, parts_of, readings_of
from hazardmap.layers.place_units import (
    Region,
    best_fitting,
    country_named,
    drops_title,
    region_of,
    resembles,
    shortens,
    units_meant,
)
from hazardmap.layers.places import CITY_POPULATION, Gazetteer, Place, ambiguity, distinct
from hazardmap.text import Text, quoted

# A name means its largest town only when that town is a city and dwarfs every namesake.
DWARFS = 10
REGIONS_KEPT = 10_000
_REGIONS: WeakKeyDictionary[Gazetteer, dict[tuple[UnitName, ...], Region]] = WeakKeyDictionary()
_CITY_PROVINCE = "Ciudad Autónoma de Buenos Aires"  # no larger than a department
_SMALL_LEVELS = ("municipality", "canton", "district")


@dataclass(frozen=True)
class PlaceMatch:
    """The place that a name was taken for, and all that the user should be told about that choice."""

    place: Place
    namesakes: Sequence[Place] = ()  # that it was preferred to
    corrected: Sequence[tuple[str, str]] = ()  # names as typed, and as they were read
    unknown_units: Sequence[str] = ()  # that could not narrow the name
    missing_town: str = ""  # a town that we lack, for which `place` is the unit


def find_place(
    gazetteer: Gazetteer, text: str, within: Sequence[tuple[str, str]] = (), level: str | None = None
) -> PlaceMatch:
    """The place that `text` names. Raises an error that says what to do when there is none, or several.

    `within` gives the level and name of units that the place lies in, as the columns of a list do; with no `text`,
    the smallest of them is the place. `level` says that `text` itself names a unit of that level.
    """
    names = [UnitName(name.strip(), of or "") for of, name in within if name_key(name)]
    if not name_key(text) and names:
        smallest = max(names, key=lambda name: LEVELS.index(name.level) if name.level in LEVELS else 0)
        region = _region(gazetteer, tuple(names))
        if region.units and not region.unknown and smallest.level != "municipality":
            return replace(_choose(", ".join(name.text for name in names), region.units), corrected=region.corrected)
        if smallest.level not in _SMALL_LEVELS and region.unknown:
            smallest = region.unknown[-1]
        names.remove(smallest)
        text, level = smallest.text, smallest.level
    return _Search(gazetteer, text, level or "", _region(gazetteer, tuple(names))).run()


def _region(gazetteer: Gazetteer, names: tuple[UnitName, ...]) -> Region:
    """Kept, because a list names the same few units in row after row."""
    if not names:
        return Region()
    kept = _REGIONS.setdefault(gazetteer, {})
    region = kept.get(names) or region_of(gazetteer, names)
    if len(kept) < REGIONS_KEPT:
        kept[names] = region
    return region


def _choose(text: str, matches: Sequence[Place]) -> PlaceMatch:
    """The one place among several matches, or an error that lists them."""
    places = sorted(distinct(matches), key=lambda place: (place.minor, -place.population))
    first, *others = places
    # Hamlets yield to a town that is bundled, or whose people have been counted.
    is_known = not first.is_unit and (not first.minor or first.population > 0)
    rivals = [
        place
        for place in others
        if not (is_known and place.minor and DWARFS * place.population <= max(first.population, 1000))
    ]
    if not rivals or first.population >= max(CITY_POPULATION, DWARFS * rivals[0].population):
        return PlaceMatch(first, others)
    spelt_out = distinct([place for place in matches if name_key(place.label) == name_key(text)])
    if len(spelt_out) == 1 and len(parts_of(text)) > 2:
        return PlaceMatch(spelt_out[0], [place for place in places if place is not spelt_out[0]])
    raise ambiguity(text, [place.to_dict() for place in places])


def _alias_counts(town: Place, named: Sequence[Place], key: str) -> bool:
    """An old or foreign spelling yields to a place's own name, unless it is a city's or a code's name for a town.

    So does `Bariloche` for San Carlos de Bariloche, in the department of that name.
    """
    if town.listed or town.population >= CITY_POPULATION or all(place.minor for place in named):
        return True
    around = [unit for unit in named if unit.is_unit and len(unit.admin) > 1 and unit.admin == town.admin]
    return bool(around) and name_key(town.name).endswith(f" de {key}")


class _Search:
    """One text, tried from the strictest reading to the loosest."""

    def __init__(self, gazetteer: Gazetteer, text: str, level: str, columns: Region) -> None:
        self.gazetteer, self.text, self.level, self.columns = gazetteer, text.strip(), level, columns
        self.name, *self.qualifiers = parts_of(text)

    def run(self) -> PlaceMatch:
        self._refuse_unknown_provinces()
        match = self._as_written() or self._largest_first() or self._in_region()
        country = match.place.country
        # We hold no Argentine districts or Salvadoran cantons, so not knowing one says nothing.
        unknown = [
            name.text
            for name in self.columns.unknown
            if (not name.level or depth_of(name.level, country)) and loose_key(match.place.name) not in name.forms
        ]
        return replace(match, corrected=[*self.columns.corrected, *match.corrected], unknown_units=unknown)

    def _refuse_unknown_provinces(self) -> None:
        countries = {unit.country for unit in self.columns.units} or set(self.gazetteer.countries)
        for name in self.columns.unknown:
            if any(depth_of(name.level, country) in (0, 1) for country in countries):
                if name.level == "country" and not country_named(self.gazetteer, name):
                    raise outside(self.gazetteer, name.text)
                known = [other.text for other in self.columns.names]
                raise not_found(self.gazetteer, name.text, self.columns.units, ", ".join(reversed(known)), advice=False)

    def _as_written(self) -> PlaceMatch | None:
        for reading in readings_of(self.text):
            if match := self._match(reading, [reading.key]):
                return match
        for reading in dict.fromkeys(readings_of(self.text)):
            if match := self._match(reading, self.gazetteer.keys_like(reading.key)):
                # `Rioja` and `La Rioja` may be two places, so a dropped article is said.
                same = len(reading.key.split()) == len(name_key(match.place.name).split())
                return match if same else replace(match, corrected=[(self.name, match.place.name)])
        return None

    def _largest_first(self) -> PlaceMatch | None:
        """`San José, Santa Ana, Pozos`, as addresses are written in Costa Rica."""
        parts = parts_of(self.text)
        last = UnitName(parts[-1])
        is_province = any(len(unit.admin) == 1 for unit in units_meant(self.gazetteer, [last]))
        if len(parts) == 1 or country_named(self.gazetteer, last) or (is_province and len(parts) == 2):
            return None
        key = name_key(parts[-1])
        return self._match(Reading(key, tuple(map(UnitName, parts[:-1]))), [key])

    def _lying_in(self, places: Sequence[Place], units: Sequence[UnitName]) -> list[Place]:
        return best_fitting(self.gazetteer, best_fitting(self.gazetteer, places, self.columns.names), units)

    def _match(self, reading: Reading, keys: Sequence[str]) -> PlaceMatch | None:
        named = self._lying_in([place for key in keys for place in self.gazetteer.named(key)], reading.units)
        aliased = self._lying_in([place for key in keys for place in self.gazetteer.aliased(key)], reading.units)
        aliased = [place for place in aliased if _alias_counts(place, named, reading.key)]
        matches = self._of_level([*named, *aliased], reading.level or self.level, seats=not reading.level)
        if not matches:
            return None
        seats = self._seats(reading, matches)
        match = _choose(self.text, seats or matches)
        if seats:
            elsewhere = [place for place in distinct(matches) if place.admin[:1] != match.place.admin[:1]]
            match = replace(match, namesakes=elsewhere)
        typed, own = set(reading.key.split()), set(name_key(match.place.name).split())
        if match.place in aliased and not (typed <= own or own <= typed):
            return replace(match, corrected=[(self.name, match.place.name)])
        return match

    def _seats(self, reading: Reading, matches: Sequence[Place]) -> list[Place]:
        """For `San Juan, San Juan`: the town in the province of its own name, rather than in a district of it."""
        loose = loose_key(reading.key)
        if not any(loose in unit.forms for unit in (*reading.units, *self.columns.names)):
            return []
        if loose == "buenos aires" and len(reading.units) + len(self.columns.names) == 1:
            return [place for place in self.gazetteer.named(loose) if place.population >= CITY_POPULATION]
        return [place for place in matches if not place.is_unit and [loose] == [*map(loose_key, place.admin[:1])]]

    @staticmethod
    def _of_level(places: list[Place], level: str, *, seats: bool) -> list[Place]:
        """The matches that are of a level, if any is. With `seats`, a municipality's own town may stand for it."""
        if level == TOWN:
            return [place for place in places if not place.is_unit] or places
        for most in (0, 1) if level else ():
            costs = {place: level_cost(level, place.country, len(place.admin)) for place in places if place.is_unit}
            if units := [unit for unit, cost in costs.items() if cost is not None and cost <= most]:
                towns = [place for place in places if not place.is_unit and seats and level == "municipality"]
                return units + [town for town in towns if any(distinct([town, unit]) == [town] for unit in units)]
        return places

    def _in_region(self) -> PlaceMatch:
        """The name is not known as written. The units around it may still tell which is meant, or answer for it."""
        if country_named(self.gazetteer, UnitName(self.text)):
            raise InputError(
                Text(
                    f"{quoted(self.text)} is a whole country. Name a town in it, or give coordinates.",
                    f"{quoted(self.text)} es un país entero. Nombre una localidad o indique coordenadas.",
                )
            )
        if self._is_abroad():
            raise outside(self.gazetteer, self.text)
        if match := self._with_unit_respelt():
            return match
        written = _region(self.gazetteer, (*self.columns.names, *map(UnitName, reversed(self.qualifiers))))
        # A name of both a province and some district far away means the province.
        units = [unit for unit in written.units if len(unit.admin) == 1] or list(written.units)
        # A name that we lack, in a unit that we only guess at, is too little to answer on.
        is_guess = len(written.corrected) == len(written.names)
        if units and not written.unknown and not is_guess:
            if match := self._respelt(written, units):
                return match
            if len(units) == 1 and (len(units[0].admin) > 1 or units[0].name == _CITY_PROVINCE):
                elsewhere = [town for town in self.gazetteer.named(name_key(self.name)) if not town.is_unit]
                elsewhere = [town for town in elsewhere if town.admin[:1] == units[0].admin[:1]]
                return PlaceMatch(units[0], elsewhere, written.corrected, missing_town=self.name)
        if written.unknown or not written.names:
            raise not_found(self.gazetteer, self.text, (), "")
        where = " / ".join(unit.label for unit in units[:4]) or written.names[0].text
        raise not_found(self.gazetteer, self.name, units, where)

    def _is_abroad(self) -> bool:
        last = self.qualifiers[-1] if self.qualifiers else self.name
        ours = self.gazetteer.named(name_key(last)) or country_named(self.gazetteer, UnitName(last))
        foreign = {name_key(self.text), name_key(last)} & self.gazetteer.abroad
        return bool(foreign) and not ours and not self.columns.names

    def _with_unit_respelt(self) -> PlaceMatch | None:
        """A known name in a unit that is misspelt or shortened: `San Isidro de Coronado`."""
        for reading in dict.fromkeys(readings_of(self.text)):
            if reading.units and (self.gazetteer.named(reading.key) or self.gazetteer.aliased(reading.key)):
                region = _region(self.gazetteer, reading.units[::-1])
                usable = region.corrected and not region.unknown
                if usable and (match := self._match(replace(reading, units=region.names), [reading.key])):
                    return replace(match, corrected=[*region.corrected, *match.corrected])
        return None

    def _respelt(self, region: Region, units: Sequence[Place]) -> PlaceMatch | None:
        """The one place in the region whose name this one misspells or shortens."""
        level, bare = split_kind(name_key(self.name)) or ("", name_key(self.name))
        typed = loose_key(bare)
        # In a whole province, a name that is one letter off is too likely to be another town.
        narrow = bool(level or self.level) or all(len(unit.admin) > 1 for unit in units)
        keys = {
            key
            for unit in units
            for key in self.gazetteer.keys_in(unit)
            if resembles(typed, loose_key(key), slips=narrow)
            or drops_title(typed, loose_key(key))
            or (narrow and shortens(typed, loose_key(key)))
        }
        places = [place for key in sorted(keys) for place in self.gazetteer.named(key)]
        places = best_fitting(self.gazetteer, places, region.names)
        places = distinct(self._of_level(places, level or self.level, seats=not level))
        if len(places) != 1:
            return None
        return PlaceMatch(places[0], corrected=[*region.corrected, (self.name, places[0].name)])
