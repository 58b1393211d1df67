"""The stored form of an installed layer of places.

A full gazetteer has tens of thousands of places, and a lookup needs one name. So they are stored by column and sorted
by key, which opens several times faster than a record for each.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import Any

from hazardmap.layers.features import Feature

_COLUMNS = ("key", "name", "lat", "lon", "population")


def place_columns(places: Sequence[Feature], *, minor: bool) -> Feature:
    """The one feature to store. Each place has `_COLUMNS`, `country`, `admin` and `municipality`."""
    places = sorted(places, key=lambda place: place["key"])
    units: dict[tuple[str, tuple[str, ...], str], int] = {}
    numbers = [
        units.setdefault((place["country"], tuple(place["admin"]), place["municipality"]), len(units))
        for place in places
    ]
    columns = {column: [place[column] for place in places] for column in _COLUMNS}
    return {**columns, "unit": numbers, "units": list(units), "minor": minor}


class PlaceTable:
    def __init__(self, layer: str, columns: Feature) -> None:
        self._layer, self._columns = layer, columns
        self.keys: list[str] = columns["key"]

    def named(self, key: str) -> Iterator[dict[str, Any]]:
        """The fields of `Place` for each place with this key."""
        columns = self._columns
        for row in range(bisect_left(self.keys, key), bisect_right(self.keys, key)):
            country, admin, municipality = columns["units"][columns["unit"][row]]
            own = {column: columns[column][row] for column in _COLUMNS[1:]}
            unit = {"country": country, "admin": tuple(admin), "municipality": municipality}
            yield {**own, **unit, "layer": self._layer, "minor": columns["minor"]}

    def units(self) -> Iterator[tuple[str, str, Sequence[str]]]:
        """The key, the country and the administrative units of each place."""
        for key, number in zip(self.keys, self._columns["unit"], strict=True):
            country, admin, _ = self._columns["units"][number]
            yield key, country, admin
