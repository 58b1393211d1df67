"""The levels of a country's administrative units, and the units at each."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.base import Country
from hazardmap.errors import InputError
from hazardmap.layers.units import Unit
from hazardmap.text import Text, fold, listed, quoted


class Level(NamedTuple):
    """`depth` counts down from the country, which is 0."""

    depth: int
    # El Salvador's 44 municipalities of 2024. They group the units of depth 2, which are their districts.
    of_2024: bool = False


MUNICIPALITIES_OF_2024 = Level(2, of_2024=True)
_NAME_OF_2024, _DISTRICT = Text("municipality-2024", "municipio-2024"), Text("district", "distrito")
_OLD_MUNICIPALITIES = Text(
    "These are El Salvador's municipalities before 2024, which are districts today. "
    "For the 44 of 2024, give the level municipality-2024.",
    "Estos son los municipios de El Salvador anteriores a 2024, que hoy son distritos. "
    "Para los 44 de 2024, indique el nivel municipio-2024.",
)


def units_at(snapshot: Snapshot, country: Country, depth: int) -> list[Unit]:
    """A country's units at a depth: the installed ones, and the bundled ones that they do not redraw."""

    def gather() -> list[Unit]:
        units: list[Unit] = []
        for info in snapshot.catalogue.select("boundaries", country.id):
            layer = snapshot.catalogue.units(info)
            taken = {path for unit in units for path in (unit.path, unit.redraws)}
            own = [
                unit
                for unit in (layer.units if info.installed and depth else layer.level(depth))
                if unit.country == country.id
                and len(unit.path) == depth
                and (not depth or not taken & {unit.path, unit.redraws or unit.path})
            ]
            units += own if depth or not units or not info.installed else []
        return units

    bundled = snapshot.catalogue.bundled_units(country.id)
    return (
        bundled.level(0) if bundled and not depth else snapshot.catalogue.once(("units at", country.id, depth), gather)
    )


def units_of(snapshot: Snapshot, country: Country, level: Level) -> list[Unit]:
    if not level.of_2024:
        return units_at(snapshot, country, level.depth)
    bundled = snapshot.catalogue.bundled_units(country.id)
    return bundled.municipalities if bundled else []


def municipality_of(snapshot: Snapshot, unit: Unit) -> str:
    """The municipality of 2024 that a district belongs to, or ""."""
    bundled = snapshot.catalogue.bundled_units(unit.country)
    return bundled.municipality_of(unit.redraws or unit.path) if bundled else ""


def deepest_level(snapshot: Snapshot, country: Country) -> int:
    """The depth of a country's smallest units."""
    return max(snapshot.catalogue.units(info).depth for info in snapshot.catalogue.select("boundaries", country.id))


def levels_of(snapshot: Snapshot, country: Country) -> list[Level]:
    """Every level below the country."""
    levels = [Level(depth) for depth in range(1, deepest_level(snapshot, country) + 1)]
    return [*levels, MUNICIPALITIES_OF_2024] if _has_2024(country) else levels


def _has_2024(country: Country) -> bool:
    return country.id == "SV"


def _named_levels(country: Country) -> list[tuple[Text, Level]]:
    named = [(name, Level(depth)) for depth, name in enumerate(country.levels, start=1)]
    return [*named, (_DISTRICT, Level(2)), (_NAME_OF_2024, MUNICIPALITIES_OF_2024)] if _has_2024(country) else named


def level_named(country: Country, word: str) -> Level | None:
    """The level that a number or a name such as `canton` means in a country."""
    if re.fullmatch("[0-9]", word):
        return Level(int(word))
    named = [(Text("country", "país"), Level(0)), *_named_levels(country)]
    return next((level for name, level in named if fold(word) in (fold(name.en), fold(name.es))), None)


def level_warnings(country: Country, word: str) -> list[Text]:
    """In El Salvador the word "municipality" has two meanings; this says which one was taken."""
    return [_OLD_MUNICIPALITIES] if _has_2024(country) and fold(word) in ("municipality", "municipio") else []


def level_name(country: Country, level: Level | None) -> Text:
    """What a legend calls the units of a level."""
    if level is None or not 0 < level.depth <= len(country.levels):
        return Text("unit", "unidad")
    return _DISTRICT if _has_2024(country) and level == Level(2) else country.levels[level.depth - 1]


def bad_level(flag: str, word: str, countries: Sequence[Country]) -> InputError:
    en, es = (
        listed(dict.fromkeys(name.say(lang) for country in countries for name, _ in _named_levels(country)))
        for lang in ("en", "es")
    )
    return InputError(
        Text(
            f"{flag} cannot be {quoted(word)}. Valid: 1, 2, 3, {en}.",
            f"{flag} no puede ser {quoted(word)}. Válido: 1, 2, 3, {es}.",
        )
    )
