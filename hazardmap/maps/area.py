"""The area of a map: a country, a unit by name, a bounding box or a boundary file."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.base import Country
from hazardmap.errors import InputError, OutsideCoverageError
from hazardmap.files import existing_file
from hazardmap.ingest.importers.boundaries import NAME_COLUMNS
from hazardmap.layers.geometry import areas_of
from hazardmap.layers.places import ambiguity, name_key, name_readings, qualifies
from hazardmap.layers.points import Points
from hazardmap.layers.units import Unit
from hazardmap.reading.cells import number, text_of
from hazardmap.reading.vectors import read_vector
from hazardmap.text import Text, fold, listed, one_line, quoted

MOST_SUB_UNITS_OF_A_BOX = 60
SMALLEST_BOX_DEGREES = 1e-3


@dataclass(frozen=True)
class Area:
    name: str
    country: Country
    geometry: Any
    path: tuple[str, ...] | None = None  # None for a box or a file
    layer: str | None = None  # the boundaries that it is drawn from
    features: Sequence[Unit] = ()  # of a boundary file that has several
    warnings: Sequence[Text] = ()
    part_of: str = ""  # the box or file that a unit was cut to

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
        spots = shapely.get_coordinates(
            shapely.point_on_surface(parts[shapely.area(parts) > step * step / 2] if inside.any() else parts)
        )
        return Points(np.append(lon[inside], spots[:, 0]), np.append(lat[inside], spots[:, 1]))


def units_at(snapshot: Snapshot, country: Country, depth: int) -> list[Unit]:
    """A country's units at a level: the installed ones, and the bundled ones that they do not redraw."""

    def gather() -> list[Unit]:
        units: list[Unit] = []
        for info in snapshot.catalogue.select("boundaries", country.id):
            layer, taken = (
                snapshot.catalogue.units(info),
                {path for unit in units for path in (unit.path, unit.redraws)},
            )
            own = layer.units if info.installed and depth else layer.level(depth)
            own = [
                unit
                for unit in own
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


def deepest_level(snapshot: Snapshot, country: Country) -> int:
    return max(snapshot.catalogue.units(info).depth for info in snapshot.catalogue.select("boundaries", country.id))


def level_number(country: Country, level: str) -> int | None:
    """The depth that a number or a name such as `canton` means in a country."""
    if re.fullmatch("[0-9]", level):
        return int(level)
    names = [(fold(name.en), fold(name.es)) for name in country.levels]
    return next(
        (depth for depth, spellings in enumerate([("country", "pais"), *names]) if fold(level) in spellings), None
    )


def bad_level(flag: str, level: str, countries: Sequence[Country]) -> InputError:
    en, es = (
        listed(dict.fromkeys(name.say(lang) for country in countries for name in country.levels))
        for lang in ("en", "es")
    )
    return InputError(
        Text(
            f"{flag} cannot be {quoted(level)}. Valid: 1, 2, 3, {en}.",
            f"{flag} no puede ser {quoted(level)}. Válido: 1, 2, 3, {es}.",
        )
    )


def area_of(snapshot: Snapshot, unit: Unit) -> Area:
    country = snapshot.countries[unit.country]
    return Area(unit.path[-1] if unit.path else country.name, country, unit.geometry, unit.path, unit.layer)


def find_area(snapshot: Snapshot, text: str, level: str | None = None) -> Area:
    """An area by name, or a box written west, south, east, north."""
    spaced = ";" in text or bool(re.search(r"[0-9] +[-−0-9]", text))
    numbers = [number(part.strip(",")) for part in re.split(r"[;\s]+" if spaced else ",", text.strip("()[] "))]
    if np.isfinite(numbers).all():
        return _box(snapshot, numbers)
    if level and all(level_number(country, level) is None for country in snapshot.covered):
        raise bad_level("--level", level, snapshot.covered)
    for country in snapshot.covered:
        if name_key(text) in (name_key(country.name), country.id.lower()) and (
            not level or level_number(country, level) == 0
        ):
            return area_of(snapshot, units_at(snapshot, country, 0)[0])
    candidates = list(_candidates(snapshot, level))
    for name, qualifiers in name_readings(text):
        matches = [
            unit
            for unit in candidates
            if name_key(unit.path[-1]) == name
            and qualifies(qualifiers, [*unit.path[:-1], unit.country, snapshot.countries[unit.country].name])
        ]
        largest = [unit for unit in matches if not any(_contains(other, unit) for other in matches)]
        exact = [unit for unit in largest if name_key(_label(unit)) == name_key(text) and qualifiers[1:]]
        if len(exact or largest) == 1:
            return area_of(snapshot, (exact or largest)[0])
        if largest:
            raise ambiguity(
                text, [{"label": _label(unit), "country": unit.country, "admin": list(unit.path)} for unit in largest]
            )
    near = difflib.get_close_matches(
        name_key(text.split(",")[0])[:60], {name_key(unit.path[-1]) for unit in candidates}, n=4, cutoff=0.5
    )
    labels = "".join(
        [f"\n  {_label(unit)}" for key in near for unit in candidates if name_key(unit.path[-1]) == key][:12]
    )
    message = Text(
        f"No area is named {quoted(text)} in {snapshot.country_names}.",
        f"Ningún área se llama {quoted(text)} en {snapshot.country_names}.",
    )
    raise InputError(message + Text(f"Nearest names:{labels}", f"Nombres parecidos:{labels}") if labels else message)


def _candidates(snapshot: Snapshot, level: str | None) -> Iterator[Unit]:
    for country in snapshot.covered:
        for depth in range(1, deepest_level(snapshot, country) + 1):
            if not level or level_number(country, level) == depth:
                yield from units_at(snapshot, country, depth)


def _label(unit: Unit) -> str:
    return one_line(", ".join([*reversed(unit.path), unit.country]))


def _contains(outer: Unit, inner: Unit) -> bool:
    return (
        outer.country == inner.country
        and len(outer.path) < len(inner.path)
        and inner.path[: len(outer.path)] in (outer.path, outer.redraws)
    )


def _covered_part(snapshot: Snapshot, name: str, shape: Any, grounds: Sequence[tuple[Country, Any]]) -> Area:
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
    return _covered_part(
        snapshot, ", ".join(f"{edge:g}" for edge in numbers), box, grounds or [(snapshot.covered[0], shapely.Polygon())]
    )


def read_area(snapshot: Snapshot, file: Path, layer: str | None, crs: str | None) -> Area:
    vector = read_vector(existing_file(file), layer=layer, crs=crs, shape="Polygon")
    column = vector.column(None, NAME_COLUMNS)
    polygons = vector.shapes(areas_of)
    if not polygons:
        raise InputError(Text(f"{file.name} has no polygons.", f"{file.name} no tiene polígonos."))
    names = {row: one_line(text_of(vector.columns[column][row])) if column else "" for row in polygons}
    name = next(iter(names.values())) if len(polygons) == 1 else ""
    grounds = [(snapshot.countries[area["country"]], area["geometry"]) for area in snapshot.catalogue.coverage()[0]]
    area = _covered_part(snapshot, name or one_line(file.stem), shapely.union_all(list(polygons.values())), grounds)
    features = [
        Unit(area.country.id, (names[row] or f"#{row + 1}",), file.name, polygon) for row, polygon in polygons.items()
    ]
    return replace(area, features=features if len(features) > 1 else ())


def sub_units(snapshot: Snapshot, area: Area, by: str | None = None) -> list[Area]:
    """The units into which an area divides, at the next level down unless `by` names another; or the area alone."""
    deepest = deepest_level(snapshot, area.country)
    depth = level_number(area.country, by) if by else None
    if by and (depth is None or not len(area.path or ()) < depth <= deepest):
        raise bad_level("--by", by, [area.country])
    if area.features and not by:
        return _clipped(area, area.features, least_share=0.0)
    if area.path is not None:
        units = units_at(snapshot, area.country, depth or len(area.path) + 1)
        parents = {
            area.path,
            *(
                unit.redraws
                for unit in units_at(snapshot, area.country, len(area.path))
                if unit.path == area.path and unit.redraws
            ),
        }
        children = [area_of(snapshot, unit) for unit in units if unit.path[: len(area.path)] in parents]
        return sorted(children, key=lambda child: name_key(child.name)) or [area]
    for level in [depth] if depth else range(deepest, 0, -1):
        pieces = _clipped(area, units_at(snapshot, area.country, level), least_share=0.002)
        if depth or len(pieces) <= MOST_SUB_UNITS_OF_A_BOX:
            return pieces if len(pieces) > 1 else [area]
    return [area]


def _clipped(area: Area, units: Sequence[Unit], least_share: float) -> list[Area]:
    touched = shapely.STRtree([unit.geometry for unit in units]).query(area.geometry.envelope)
    pieces = [
        (units[index], areas_of(shapely.intersection(units[index].geometry, area.geometry)))
        for index in sorted(touched)
    ]
    return [
        Area(unit.path[-1], area.country, piece, part_of=area.name)
        for unit, piece in pieces
        if piece.area > least_share * min(area.geometry.area, unit.geometry.area)
    ]
