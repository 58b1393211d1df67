"""Builds the gazetteer from the layers: the bundled places, installed boundaries and installed places."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict

import shapely

from hazardmap.layers.features import Feature
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.place_table import PlaceTable
from hazardmap.layers.places import Gazetteer, Place
from hazardmap.layers.units import Unit


def unit_place(unit: Unit) -> Place:
    """A unit as a place, at the point deepest inside its largest part."""
    largest = max(shapely.get_parts(unit.geometry), key=lambda part: part.area)
    lon, lat = shapely.maximum_inscribed_circle(largest).coords[0]
    return Place(unit.path[-1], unit.country, unit.path, round(lat, 5), round(lon, 5), is_unit=True)


def build_gazetteer(
    layers: Sequence[LayerInfo],
    features: Callable[[LayerInfo, str], list[Feature]],
    installed_units: Iterable[Unit],
    countries: Mapping[str, str],
) -> Gazetteer:
    """`layers` are those of kind `places`, newest first, and `features` opens one of a layer's files.

    `installed_units` come oldest first. `countries` gives each covered country's name by its id.
    """
    *installed, bundled = layers
    rows = [row for row in features(bundled, "data") if row["country"] in countries]
    new_units = {(unit.country, unit.path): unit for unit in installed_units if not unit.redraws}
    return Gazetteer(
        [*rows, *(asdict(unit_place(unit)) for unit in new_units.values())],
        countries,
        lambda: [name for row in features(bundled, "abroad") for name in row["names"]],
        [PlaceTable(layer.name, features(layer, "data")[0]) for layer in reversed(installed)],
    )
