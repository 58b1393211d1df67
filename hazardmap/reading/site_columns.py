"""The columns of a list of sites: those that place a row, and those that give its soil."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from hazardmap import limits
from hazardmap.errors import InputError
from hazardmap.numerals import readings
from hazardmap.reading.angle_columns import angle_parts, whole_degrees_warning
from hazardmap.reading.cells import number, text_of
from hazardmap.reading.columns import Binding, BoundColumn, Rows, filled_cells, match_columns, position_named
from hazardmap.reading.coordinate_roles import LEAST_METRES, PAIRS
from hazardmap.reading.headers import HeaderRule, Row
from hazardmap.reading.roles import Fit, Role, match_name
from hazardmap.reading.site_roles import (
    COLUMN_ROLES,
    LEVELS,
    NAME_ROLES,
    NEEDED,
    OUR_OWN,
    POSITION_ROLES,
    ROLE,
    ROLES,
    SYSTEM,
    USCS,
    looks_like_coordinates,
    soil_class_in,
)
from hazardmap.reading.units import LENGTH
from hazardmap.text import Text, fold, quoted
from hazardmap.values import HazardWarning


@dataclass
class SiteColumns:
    """How a list's rows are to be read."""

    binding: Binding
    pair: tuple[str, str] | None = None  # the roles that place a row, the one that grows eastward first
    warnings: list[HazardWarning] = field(default_factory=list)

    @property
    def has_names(self) -> bool:
        """Whether a row can be placed by text."""
        return any(role in self.binding for role in NAME_ROLES if role != "country")

    @property
    def numeric(self) -> set[int]:
        """The positions of the columns that are known to hold numbers."""
        return {self.binding[role].position for role in (*(self.pair or ()), "vs30") if role in self.binding}

    @property
    def gives_degrees(self) -> bool:
        """Whether two columns hold every row's latitude and longitude as they are."""
        others = ("coordinates", "location", "municipality", "lat_minutes", "lon_minutes")
        return self.pair == ("lon", "lat") and not any(role in self.binding for role in others)


def site_header_rule(
    chosen: Mapping[str, str], sheet: str | None = None, unzipped: limits.Limit = limits.UNZIPPED_BYTES
) -> HeaderRule:
    """The header of a list of sites, given the columns that the user chose by role."""
    named = [name for role, name in chosen.items() if name and role not in ("vs30", "soil", "utm_zone")]
    headings = {fold(name) for name in named if not re.fullmatch(r"#[0-9]+", name)}

    def is_header(row: Row) -> bool:
        cells = [text_of(cell) for cell in row]
        if sum(bool(re.fullmatch(r"-?[0-9]+[.,][0-9]{2,}", cell)) and abs(number(cell)) > 5 for cell in cells) > 1:
            return False  # a row of data, whatever words it holds
        if named and headings <= set(map(fold, cells)) and (headings or sum(map(bool, cells)) >= max(2, len(named))):
            return True
        binding = match_columns(
            [cell.rstrip(":") if len(cells) == 1 or cell[-1:] != ":" else "" for cell in cells], ROLES
        )
        if any(x in binding and y in binding for x, y in PAIRS) or any(
            role == "lat_minutes" for role in angle_parts(cells, ())
        ):
            return True
        matches = (
            match_name(ROLE[role], binding[role].heading)
            for role in NAME_ROLES
            if role in binding and role != "country"
        )
        return any(match and len(match.other_words) <= 1 + (len(cells) > 1) for match in matches)

    return HeaderRule(is_header, NEEDED, sheet, unzipped, ROLES)


def _is_plausible(column: BoundColumn, rows: Rows) -> bool:
    cells = filled_cells(rows, column.position)
    return 2 * sum(column.role.is_plausible(cell, column.unit) for cell in cells) >= len(cells)


def _holds_metres(column: BoundColumn, rows: Rows) -> bool:
    return any(
        abs(each) * column.factor >= LEAST_METRES
        for cell in filled_cells(rows, column.position)
        for each in readings(cell)
    )


def _choose_pair(binding: Binding, rows: Rows, *, projected: bool) -> tuple[str, str] | None:
    """Of the pairs that a list has, the first that is filled and suits the system."""
    ranked = []
    for pair in PAIRS:
        if all(role in binding for role in pair):
            columns = [binding[role] for role in pair]
            matches = [match_name(column.role, column.heading) for column in columns]
            if all(_is_plausible(column, rows) for column in columns) or not any(
                match and match.fit <= Fit.WEAK for match in matches
            ):
                is_filled = all(filled_cells(rows, column.position) for column in columns)
                in_metres = all(_holds_metres(column, rows) for column in columns)
                is_length = (
                    pair[0] == "lon" and not in_metres and "lon" in binding.problems and "lat" not in binding.problems
                )
                ranked.append((is_filled, in_metres == projected, not is_length, pair))
    return max(ranked, key=lambda each: each[:3])[3] if ranked else None


def _check_soil(columns: SiteColumns, rows: Rows, classes: Collection[str]) -> None:
    """Leaves unread a column that describes the soil, in words or in USCS symbols."""
    column = columns.binding["soil"]
    words = [fold(soil_class_in(cell)).replace(" ", "") for cell in filled_cells(rows, column.position)]
    has_classes = any(word in classes or re.fullmatch(r"s\w", word) for word in words)
    if words and (not has_classes or any(map(USCS.fullmatch, words))):
        columns.binding.drop("soil", warn=False)
        columns.binding.suspects.pop(column.position, None)
        heading, example = quoted(column.heading), quoted(text_of(filled_cells(rows, column.position)[0]))
        message = Text(
            f"The column {heading} holds no soil classes of a code ({example}), so it was not used.",
            f"La columna {heading} no tiene clases de suelo de una norma ({example}) y no se usó.",
        )
        columns.warnings.append(HazardWarning("soil-column-unused", message))


def _suspect_by_values(binding: Binding, rows: Rows, classes: Collection[str], *, by_name: bool) -> None:
    """Notes the columns whose headings say nothing, but whose cells are soil classes or a position."""
    for position in range(len(binding.header)):
        cells = [text_of(cell) for cell in filled_cells(rows, position)[:20]]
        if not cells or position in binding.suspects or re.search(OUR_OWN, binding.header[position]):
            continue
        if all(len(cell) == 2 and cell[0] == "S" and cell.lower() in classes for cell in cells):
            binding.suspects[position] = ROLE["soil"]
        elif by_name and all(map(looks_like_coordinates, cells)) and not any(map(readings, cells)):
            binding.suspects[position] = ROLE["coordinates"]
        elif by_name and all(
            re.fullmatch(r"-\d\d[.,]\d+|\d\d?[.,]\d{4,}|\d{7}|\d{6,7}[.,]\d+", cell) for cell in cells
        ):
            binding.suspects[position] = replace(ROLE["coordinates"], option="--lat-column, --lon-column")


def _keep_position(columns: SiteColumns, rows: Rows, chosen: Mapping[str, str | int], *, projected: bool) -> None:
    """Settles which columns place a row, and leaves the others unread."""
    binding = columns.binding
    by_numbers, by_text = bool(chosen.get("lat") or chosen.get("lon")), bool(chosen.get("location"))
    if by_numbers:
        for axis, others in (("lon", ("east", "x")), ("lat", ("north", "y"))):
            found = next((role for role in others if role in binding), None)
            if axis not in binding and found and found not in binding.problems:
                binding.columns[axis] = replace(binding.columns.pop(found), role=ROLE[axis], unit=None)
        columns.pair = ("lon", "lat") if "lat" in binding and "lon" in binding else None
    elif not by_text:
        columns.pair = _choose_pair(binding, rows, projected=projected)
    binding.drop(*(role for role in POSITION_ROLES if role not in (columns.pair or ())), warn=False)
    for role in columns.pair or ():
        # People head projected coordinates "Latitud (m)" too.
        match = match_name(ROLE[role], binding[role].heading)
        if match and match.bad_unit and LENGTH.named(match.bad_unit) == "m" and _holds_metres(binding[role], rows):
            binding.problems.pop(role, None)
    for role in (*NAME_ROLES, "utm_zone"):
        if role in binding and role not in chosen:
            match = match_name(ROLE[role], binding[role].heading)
            is_doubtful = role in (*LEVELS, "utm_zone") or bool(match and match.fit <= Fit.WEAK)
            if (is_doubtful and not _is_plausible(binding[role], rows)) or (role == "coordinates" and by_text):
                binding.drop(role, warn=False)
    if columns.pair:
        # Names serve only the rows that have no coordinates, so a doubt about them need not stop the list.
        unsure = [
            role
            for role in NAME_ROLES
            if role not in chosen and ((by_numbers and not by_text) or role in binding.problems)
        ]
        small = ("coordinates", "location", "municipality", "canton", "district")
        binding.drop(*unsure, warn=False)
        if not any(role in binding for role in small):
            binding.drop(*(role for role in LEVELS if role not in chosen), warn=False)
        if all(len(filled_cells(rows, binding[role].position)) == len(rows) for role in columns.pair):
            binding.suspects = {at: role for at, role in binding.suspects.items() if role.name not in NAME_ROLES[1:]}
    if (
        columns.pair
        and rows
        and "utm_zone" not in chosen
        and not all(_holds_metres(binding[role], rows) for role in columns.pair)
    ):
        binding.drop("utm_zone", warn=False)
        binding.suspects = {at: role for at, role in binding.suspects.items() if role.name != "utm_zone"}


def bind_sites(
    header: Sequence[Any],
    rows: Rows,
    chosen: Mapping[str, str],
    file: str,
    soil_classes: Collection[str],
    *,
    projected: bool = False,
    has_geometry: bool = False,
) -> SiteColumns:
    """The columns of a list, judged by its header and first rows. Call `binding.checked()` to raise its problems.

    `chosen` holds the user's choices by role, where an empty name leaves a role unread. `soil_classes` are those of all
    the codes. `projected` says that the user named a projected system. With `has_geometry`, only the soil is bound.
    """
    headings, classes = [text_of(cell) for cell in header], {fold(name).replace(" ", "") for name in soil_classes}
    if unknown := [role for role in chosen if role not in COLUMN_ROLES]:
        raise InputError(
            Text(
                f"There is no column role {quoted(unknown[0])}.",
                f"No existe la función de columna {quoted(unknown[0])}.",
            )
        )
    if has_geometry:
        columns = SiteColumns(match_columns(headings, [ROLE["vs30"], ROLE["soil"]], rows, chosen=chosen, file=file))
    else:
        parts = {} if chosen.get("location") and not chosen.get("lat") else angle_parts(headings, rows)
        for axis in ("lat", "lon"):
            if chosen.get(axis) and axis in parts and position_named(headings, chosen[axis]) != parts[axis].position:
                parts = {role: column for role, column in parts.items() if not role.startswith(axis)}
        given = {axis: parts.pop(axis).position for axis in ("lat", "lon") if axis in parts} | dict(chosen)
        if chosen.get("lat") == "" or chosen.get("lon") == "":
            given |= dict.fromkeys(POSITION_ROLES, "")
        if chosen.get("location") == "":
            given["coordinates"] = ""
        skipped = [column.position for column in parts.values()]
        columns = SiteColumns(match_columns(headings, (*ROLES, SYSTEM), rows, chosen=given, skipped=skipped, file=file))
        missing = {role: problem for role, problem in columns.binding.problems.items() if role not in columns.binding}
        _keep_position(columns, rows, chosen, projected=projected)
        columns.binding.problems = missing | columns.binding.problems
        if columns.pair == ("lon", "lat"):
            columns.binding.columns |= parts
            for axis in ("lat", "lon"):
                if f"{axis}_minutes" in parts:
                    columns.binding.problems.pop(axis, None)  # the G of "Latitud (G)" is no unit
            columns.warnings += whole_degrees_warning(columns.binding, rows)
        if not columns.pair and not columns.has_names:
            columns.binding.problems.setdefault("location", _no_position(file, headings))
    if "soil" in columns.binding and "soil" not in chosen:
        _check_soil(columns, rows, classes)
    _add_bases(columns.binding, headings)
    _suspect_by_values(columns.binding, rows, classes, by_name=not has_geometry and not columns.pair)
    columns.warnings += columns.binding.warnings()
    return columns


def _add_bases(binding: Binding, header: Sequence[str]) -> None:
    """In a list that was screened before, these tell a user's own soil from our estimate."""
    for role, written in (("vs30", "vs30"), ("soil", "soil_class")):
        name = f"{role}_basis"
        if (
            role in binding
            and binding[role].heading == written
            and name in header
            and f"hazardmap_{written}" not in header
        ):
            label = Text(f"basis of the {ROLE[role].label.en}", f"fundamento de {ROLE[role].label.es}")
            binding.columns[name] = BoundColumn(header.index(name), name, Role(name, label, []))


def _no_position(file: str, header: Sequence[str]) -> InputError:
    found = ", ".join(quoted(heading) for heading in header[:12] if heading)
    return InputError(
        Text(
            f"{file} has no columns with {NEEDED.en}. It has: {found}",
            f"{file} no tiene columnas con {NEEDED.es}. Tiene: {found}",
        )
    )
