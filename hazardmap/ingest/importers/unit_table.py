"""A table that gives zones by administrative unit, drawn on the boundaries in use."""

from __future__ import annotations

import difflib
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import shapely

from hazardmap.ingest.importers.job import CodeFacts, Job
from hazardmap.layers.geometry import areas_of
from hazardmap.layers.places import name_key
from hazardmap.layers.units import Unit
from hazardmap.numerals import readings
from hazardmap.reading.cells import is_blank, text_of
from hazardmap.reading.columns import Binding, Role, match_columns
from hazardmap.reading.tables import HeaderRule, Row, open_table
from hazardmap.text import Text, fold, listed

_ZONE = Role(
    "zone",
    Text("zone", "zona"),
    ["zon[ae]s?"],
    best=["zonas? sism\\w*", "seismic zones?"],
    against=["utm|factor|aceleracion"],
    option="--column",
)
_UNIT_NAME = Role("unit", Text("unit", "unidad"), [], weak=["name|nombre|unit|unidad"])
_WHOLE_UNIT = {"todos", "todas", "all", "resto", "resto del canton", "rest", ""}
Names = dict[int, str]  # by level, from 1


@cache
def _level_roles(levels: tuple[Text, ...]) -> list[Role]:
    return [
        Role(
            f"admin{level}",
            name,
            [f"{re.escape(fold(name.en))}s?", f"{re.escape(fold(name.es))}(?:e?s)?", f"admin {level}"],
            against=["id|cod|codigo|code"],
            accepts=lambda cell: not readings(cell),
        )
        for level, name in enumerate(levels, start=1)
    ]


def _bind(job: Job, code: CodeFacts, header: Row, rows: Sequence[Row] = ()) -> Binding:
    """The zone's column, and that of each of the country's levels. A column of plain names holds the smallest units."""
    levels = _level_roles(tuple(code.levels))
    chosen = {"zone": job.settings.column} if job.settings.column else {}
    binding = match_columns(header, [_ZONE, *levels, _UNIT_NAME], rows, chosen=chosen, file=job.path.name)
    if "unit" in binding and levels and levels[-1].name not in binding:
        binding.columns[levels[-1].name] = replace(binding.columns.pop("unit"), role=levels[-1])
    else:
        binding.drop("unit", warn=False)
    binding.suspects = {at: role for at, role in binding.suspects.items() if role is not _UNIT_NAME}
    return binding


def _level_columns(binding: Binding) -> dict[int, int]:
    return {
        int(role.removeprefix("admin")): column.position for role, column in binding.columns.items() if role != "zone"
    }


class _Units:
    """A country's units by level and name, from the newest boundaries that have the name."""

    def __init__(self, job: Job, country: str) -> None:
        self._layers = [job.catalogue.units(layer) for layer in job.catalogue.select("boundaries", country)]
        self._country = country
        self._named: dict[int, dict[str, list[list[Unit]]]] = {}

    def named(self, level: int) -> dict[str, list[list[Unit]]]:
        if level not in self._named:
            self._named[level] = {}
            for layer in self._layers:
                found: dict[str, list[Unit]] = {}
                for unit in layer.level(level) if level == layer.depth or layer is self._layers[-1] else ():
                    if unit.country == self._country and len(unit.path) == level:
                        found.setdefault(name_key(unit.path[-1]), []).append(unit)
                for key, units in found.items():
                    self._named[level].setdefault(key, []).append(units)
        return self._named[level]

    def matching(self, names: Names) -> list[Unit]:
        for units in self.named(max(names)).get(name_key(names[max(names)]), ()):
            fitting = [
                unit
                for unit in units
                if all(name_key(unit.path[level - 1]) == name_key(name) for level, name in names.items())
            ]
            if fitting:
                return fitting
        return []

    def complaint(self, names: Names) -> str:
        matches = self.matching(names) or self.matching({max(names): names[max(names)]})
        near = [", ".join(unit.path) for unit in matches] or difflib.get_close_matches(
            name_key(names[max(names)]), self.named(max(names)), 1
        )
        return listed(names.values()) + (f" ({' / '.join(near[:4])}?)" if near else "")


def _named_rows(rows: Sequence[tuple[int, Row]], columns: dict[int, int]) -> list[Names]:
    """Each row's names. A blank parent repeats the one above, as under a merged cell."""
    named: list[Names] = []
    for _, row in rows:
        cells = {level: text_of(row[position]) for level, position in sorted(columns.items())}
        given = [level for level, name in cells.items() if name]
        above = named[-1] if named else {}
        names = {level: above.get(level, "") if given and level < min(given) else name for level, name in cells.items()}
        named.append({level: name for level, name in names.items() if fold(name) not in _WHOLE_UNIT})
    return named


def read_unit_table(job: Job) -> tuple[list[tuple[str, Any]], float]:
    """Each row's label with its polygon, and the accuracy in km of the boundaries that they are drawn on."""
    codes = job.possible_codes()

    def is_header(row: Row) -> bool:
        return any(
            "zone" in binding and _level_columns(binding) for binding in (_bind(job, code, row) for code in codes)
        )

    description = Text(
        "a zone column and the units' names (province, department, canton, district…)",
        "una columna de zona y los nombres de las unidades (provincia, departamento, cantón, distrito…)",
    )
    with open_table(job.path, HeaderRule(is_header, description, job.settings.layer)) as table:
        bindings = [(code, _bind(job, code, table.header, table.sample())) for code in codes]
        bindings = [(code, binding) for code, binding in bindings if "zone" in binding and _level_columns(binding)]
        if not bindings:
            raise job.refuse(f"it needs {description.en}.", f"requiere {description.es}.")
        zone = bindings[0][1]["zone"].position
        rows = [(line, row) for line, row in table.fitted_rows() if not is_blank(row[zone])]
    if not rows:
        raise job.refuse("no row gives a zone.", "ninguna fila indica una zona.")
    # The country is the one in which most of the names are found.
    units, named, binding = max(
        (
            (_Units(job, code.country), _named_rows(rows, _level_columns(binding)), binding)
            for code, binding in bindings
        ),
        key=lambda country: sum(len(names) * bool(country[0].matching(names)) for names in country[1] if names),
    )
    job.read_columns(binding.checked().used())
    for warning in binding.warnings():
        job.warn(warning.message.en, warning.message.es)

    matched: list[tuple[str, Unit]] = []
    unmatched = []
    for (line, row), names in zip(rows, named, strict=True):
        matches = units.matching(names) if names else []
        if len(matches) == 1:
            matched.append((text_of(row[zone]), matches[0]))
        else:
            unmatched.append(f"\n  {line}: {units.complaint(names) if names else '-'}")
    lines = "".join(unmatched[:25]) + ("\n  …" if unmatched[25:] else "")
    if not matched or (unmatched and not job.settings.skip_unmatched):
        raise job.refuse(
            f"{len(unmatched)} of its {len(rows)} rows name no unit, or several. "
            f"Correct them, add their parent's column, or add --skip-unmatched:{lines}",
            f"{len(unmatched)} de sus {len(rows)} filas no nombran ninguna unidad, o nombran varias. "
            f"Corríjalas, agregue la columna de su unidad superior o use --skip-unmatched:{lines}",
        )
    if unmatched:
        job.warn(f"Rows left out:{lines}", f"Filas omitidas:{lines}")
    layers = list(dict.fromkeys(unit.layer for _, unit in matched))
    job.tell(
        f"{len(matched)} units, drawn on {listed(layers)}", f"{len(matched)} unidades, dibujadas sobre {listed(layers)}"
    )
    return [(label, _without_exceptions(unit, matched)) for label, unit in matched], max(
        job.catalogue.named(name).accuracy_km for name in layers
    )


def _without_exceptions(unit: Unit, matched: Sequence[tuple[str, Unit]]) -> Any:
    """A row for a district overrides the row for its canton."""
    inner = [
        other.geometry
        for _, other in matched
        if len(other.path) > len(unit.path) and other.path[: len(unit.path)] == unit.path
    ]
    return areas_of(shapely.difference(unit.geometry, shapely.union_all(inner))) if inner else unit.geometry
