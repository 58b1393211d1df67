"""Which administrative units some names stand for, and whether a place lies in them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from hazardmap.layers.place_names import LEVELS, UnitName, level_cost, loose_key, one_letter_apart, sound_key, unit_keys
from hazardmap.layers.places import Gazetteer, Place

MOST_NAMES = 7  # more than any address has, and few enough to try their combinations
_TITLES = ("villa", "puerto", "general", "coronel", "presidente", "gobernador", "doctor", "ingeniero", "comandante")


def _containers(gazetteer: Gazetteer, place: Place) -> list[tuple[int, set[str]]]:
    """The depth and the loose keys of each unit that a place lies in. A unit lies in itself."""
    country = {place.country.lower(), loose_key(gazetteer.countries.get(place.country, ""))}
    containers = [(0, country), *((depth, unit_keys(name)) for depth, name in enumerate(place.admin, start=1))]
    if place.admin[1:2] == place.admin[:1] and place.admin:
        containers[2][1].add("central")  # Costa Rica's name for the canton of a province's seat
    if len(place.admin) > 1 and place.name == place.admin[0] and not place.is_unit:
        containers[2][1].add("capital")
    if place.municipality:
        containers.append((2, {loose_key(place.municipality)}))
    return containers


def misfit(gazetteer: Gazetteer, place: Place, names: Sequence[UnitName]) -> int | None:
    """None unless the place lies in a different unit for each name. Otherwise, how many levels were loosely named."""
    if not names:
        return 0
    free, total = _containers(gazetteer, place), 0
    for name in sorted(names, key=lambda name: not name.level):
        costs = [
            (cost, position)
            for position, (depth, keys) in enumerate(free)
            for key in keys & name.forms.keys()
            if (cost := level_cost(name.forms[key], place.country, depth)) is not None
        ]
        if not costs:
            return None
        cost, position = min(costs)
        total += cost
        del free[position]
    return total


def best_fitting(gazetteer: Gazetteer, places: Sequence[Place], names: Sequence[UnitName]) -> list[Place]:
    """The places that lie in the named units; of those, the ones whose levels were named best."""
    costs = {place: cost for place in places if (cost := misfit(gazetteer, place, names)) is not None}
    least = min(costs.values(), default=0)
    return [place for place, cost in costs.items() if cost == least]


def country_named(gazetteer: Gazetteer, name: UnitName) -> str | None:
    """The id of the covered country that a name means."""
    for country, title in gazetteer.countries.items():
        if any(name.forms.get(key) in ("", "country") for key in (country.lower(), loose_key(title))):
            return country
    return None


def units_meant(gazetteer: Gazetteer, names: Sequence[UnitName]) -> list[Place]:
    """The units that all the names together describe. `Heredia` alone is the province, not its canton too."""
    named = dict.fromkeys(unit for name in names for key in name.forms for unit in gazetteer.units_named(key))
    units = best_fitting(gazetteer, list(named), names)
    return [unit for unit in units if not any(_encloses(other, unit) for other in units)]


def _encloses(outer: Place, inner: Place) -> bool:
    depth = len(outer.admin)
    return outer.country == inner.country and depth < len(inner.admin) and inner.admin[:depth] == outer.admin


def resembles(typed: str, known: str, *, slips: bool) -> bool:
    """Whether a loose key is another's misspelling: it sounds the same or, with `slips`, differs in one letter."""
    return sound_key(typed) == sound_key(known) or (slips and one_letter_apart(typed, known))


def shortens(typed: str, known: str) -> bool:
    """Whether a loose key is the end or the start of another, as `coronado` is of `vazquez coronado`."""
    return len(typed) > 4 and (known.endswith(f" {typed}") or (" " in typed and known.startswith(f"{typed} ")))


def drops_title(typed: str, known: str) -> bool:
    """Whether a loose key is another without its first word, as `carlos paz` is `villa carlos paz`."""
    title, _, rest = known.partition(" ")
    return rest == typed and title in _TITLES


@dataclass(frozen=True)
class Region:
    """What some names of units come to."""

    names: tuple[UnitName, ...] = ()  # those that fit together, in our spelling
    units: tuple[Place, ...] = ()  # that they describe; none if they name only a country
    unknown: tuple[UnitName, ...] = ()
    corrected: tuple[tuple[str, str], ...] = ()  # as typed, and as we spell it


def _fit_together(gazetteer: Gazetteer, names: Sequence[UnitName]) -> bool:
    only_country = len(names) == 1 and country_named(gazetteer, names[0])
    return bool(not names or only_country or units_meant(gazetteer, names))


def _respelt(gazetteer: Gazetteer, name: UnitName, others: Sequence[UnitName]) -> UnitName | None:
    """The one unit's name that a name misspells or shortens, among the units that fit the other names."""
    inside_province = bool(units_meant(gazetteer, others))
    spellings = {
        unit.name
        for unit in gazetteer.units
        for key in name.forms
        if resembles(key, loose_key(unit.name), slips=bool(name.level) or inside_province)
        or shortens(key, loose_key(unit.name))
    }
    fitting = [UnitName(text, name.level) for text in spellings]
    fitting = [other for other in fitting if units_meant(gazetteer, [*others, other])]
    return fitting[0] if len(fitting) == 1 else None


def region_of(gazetteer: Gazetteer, names: Sequence[UnitName]) -> Region:
    """Keep as many of the names as fit together, the larger units first, and correct the others where that is safe."""
    ordered = sorted(names[:MOST_NAMES], key=lambda name: LEVELS.index(name.level) if name.level in LEVELS else 2)
    chosen = next(
        subset
        for size in range(len(ordered), -1, -1)
        for subset in combinations(range(len(ordered)), size)
        if _fit_together(gazetteer, [ordered[position] for position in subset])
    )
    kept, unknown, corrected = [ordered[position] for position in chosen], [], []
    for name in (name for position, name in enumerate(ordered) if position not in chosen):
        if any(name.forms.keys() & other.forms.keys() for other in kept):
            continue  # a municipality that has its department's name adds nothing
        if respelt := _respelt(gazetteer, name, kept):
            kept.append(respelt)
            corrected.append((name.text, respelt.text))
        else:
            unknown.append(name)
    return Region(tuple(kept), tuple(units_meant(gazetteer, kept)), tuple(unknown), tuple(corrected))
