"""Binds a table's columns to the roles that a reader looks for.

Every column is weighed for every role by its whole heading, its unit and its values. A column takes the role that it
fits best, and a role takes the column that fits it best. Two that fit equally are refused.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from hazardmap.errors import InputError
from hazardmap.reading.cells import is_blank, no_column, out_of_bounds, text_of
from hazardmap.reading.headings import words_of
from hazardmap.reading.roles import Fit, NameMatch, Role, match_name, mentions, unit_in
from hazardmap.reading.units import tells_quantity
from hazardmap.text import Text, fold, joined, listed, one_line, quoted
from hazardmap.values import HazardWarning

__all__ = ["Binding", "BoundColumn", "Role", "bind", "describe_columns", "match_columns"]

SAMPLE_ROWS = 300  # that are enough to judge a column's values
Rows = Sequence[Sequence[Any]]


@dataclass(frozen=True)
class BoundColumn:
    """A column of a table, with the role and the unit that it is read in."""

    position: int
    heading: str
    role: Role
    unit: str | None = None  # as the heading gives it; None when it gives none

    @property
    def factor(self) -> float:
        """What turns the column's numbers into the role's default unit."""
        return self.role.units.factors[self.unit] if self.role.units and self.unit else 1.0

    def number(self, cell: Any, where: str) -> float | None:
        """A cell in the role's default unit; None if it is blank. An implausible one is refused, naming `where`."""
        if is_blank(cell):
            return None
        number = self.role.number(cell, self.unit)
        if number is None:
            low, high = self.role.bounds or (-1e300, 1e300)
            unit = self.unit or (self.role.units.default if self.role.units else "")
            raise out_of_bounds(cell, low / self.factor, high / self.factor, where, unit)
        return number

    def report(self) -> dict[str, Any]:
        """What was read. `label` is a Text, so pass the result through `values.plain` for JSON."""
        default = self.role.units.default if self.role.units else None
        return {
            "heading": self.heading,
            "role": self.role.name,
            "unit": self.unit or default,
            "unit_assumed": default is not None and self.unit is None,
            "position": self.position,
            "label": self.role.label,
        }


@dataclass
class Binding:
    """The column of each role that was found, and what stands against reading them."""

    header: list[str]
    columns: dict[str, BoundColumn] = field(default_factory=dict)
    problems: dict[str, InputError] = field(default_factory=dict)  # by role: a tie, a bad unit, a missing column
    suspects: dict[int, Role] = field(default_factory=dict)  # by position: the role that a column looks like
    extras: list[BoundColumn] = field(default_factory=list)  # further columns of a role, which a reader added

    def __contains__(self, role: object) -> bool:
        return role in self.columns

    def __getitem__(self, role: str) -> BoundColumn:
        return self.columns[role]

    def get(self, role: str) -> BoundColumn | None:
        return self.columns.get(role)

    def cell(self, row: Sequence[Any], role: str) -> Any:
        """A row's cell for a role; None if the table has no such column."""
        return row[self.columns[role].position] if role in self.columns else None

    def used(self) -> list[BoundColumn]:
        return sorted([*self.columns.values(), *self.extras], key=lambda column: column.position)

    def drop(self, *roles: str, warn: bool = True) -> None:
        """Leave some roles unread, with their problems."""
        for role in roles:
            self.problems.pop(role, None)
            if (column := self.columns.pop(role, None)) and warn:
                self.suspects[column.position] = column.role

    def checked(self) -> Binding:
        """Itself, or the first problem raised."""
        for problem in self.problems.values():
            raise problem
        return self

    def report(self) -> list[dict[str, Any]]:
        """Each column that is read: `heading`, `role`, `unit`, `unit_assumed`, `position` and `label`."""
        return [column.report() for column in self.used()]

    def warnings(self) -> list[HazardWarning]:
        """One `unused-column` warning for all the columns that look like a role and are not read, if there are any."""
        used = {column.position for column in self.used()}
        unused = [(at, role) for at, role in sorted(self.suspects.items()) if at not in used]
        if not unused:
            return []
        names = joined(
            Text(f"{self.name_of(at)} ({role.label.en}?)", f"{self.name_of(at)} (¿{role.label.es}?)")
            for at, role in unused[:12]
        )
        message = Text(f"Columns that were not used: {names.en}.", f"Columnas que no se usaron: {names.es}.")
        if options := listed(dict.fromkeys(role.option for _, role in unused if role.option)):
            message += Text(f"To use one, give {options}.", f"Para usar una, indique {options}.")
        return [HazardWarning("unused-column", message)]

    def tie(self, role: Role, positions: Sequence[int], file: str) -> InputError:
        """The refusal of several columns that fit a role equally."""
        names = listed(map(self.name_of, positions), most=12)
        message = Text(
            f"{file}: more than one column could be the {role.label.en}: {names}.",
            f"{file}: más de una columna puede ser «{role.label.es}»: {names}.",
        )
        if role.option is None:
            return InputError(message + Text("Remove or rename all but one.", "Quite o renombre todas menos una."))
        return InputError(message + Text(f"Choose one with {role.option}.", f"Elija una con {role.option}."))

    def name_of(self, position: int) -> str:
        """A column for a message: its heading, with its number if the heading alone does not tell it."""
        heading = self.header[position]
        return quoted(heading) if heading and self.header.count(heading) == 1 else f"{quoted(heading)} #{position + 1}"


def describe_columns(columns: Iterable[Mapping[str, Any]]) -> Text:
    """A binding's report in one line: `thickness = Espesor [m, assumed], Vs = Vs (ft/sec) [ft/s]`."""

    def described(column: Mapping[str, Any], lang: str) -> str:
        unit = column["unit"] or ""
        if lang == "es":
            unit = unit.replace("blows", "golpes").replace("yr", "año")
        if column.get("unit_assumed"):
            unit += Text(", assumed", ", supuesto").say(lang)
        label = column["label"].say(lang) if isinstance(column["label"], Text) else column["label"]
        return f"{label} = {one_line(column['heading'])[:80]}" + (f" [{unit}]" if unit else "")

    return joined((Text(described(column, "en"), described(column, "es")) for column in columns), "; ")


@dataclass(frozen=True)
class _Candidate:
    position: int
    role: Role
    match: NameMatch
    cells: list[Any]  # those that are not blank
    plausible: bool

    @property
    def is_usable(self) -> bool:
        """A heading that could mean something else needs the values and the unit on its side."""
        if self.match.bad_unit and tells_quantity(self.match.bad_unit):
            return self.match.is_sure and self.role.units is not None
        return self.plausible or self.match.is_sure or self.match.fit == Fit.WEAK

    @property
    def weight(self) -> tuple[bool, bool, bool, int]:
        has_other_unit = bool(self.match.bad_unit and tells_quantity(self.match.bad_unit))
        return not has_other_unit, self.plausible, bool(self.cells), self.match.fit


def filled_cells(rows: Rows, position: int) -> list[Any]:
    """The first cells of a column that are not blank."""
    return [row[position] for row in rows[:SAMPLE_ROWS] if position < len(row) and not is_blank(row[position])]


def _candidates(position: int, heading: str, roles: Sequence[Role], rows: Rows) -> list[_Candidate]:
    candidates = []
    for role in roles:
        if match := match_name(role, heading):
            cells = filled_cells(rows, position)
            fitting = sum(role.is_plausible(cell, match.unit) for cell in cells)
            candidates.append(_Candidate(position, role, match, cells, 2 * fitting >= len(cells)))
    return candidates


def position_named(header: Sequence[str], name: str | int) -> int | None:
    """The column that a user names, by its heading or by its number from 1: `#4`. An int counts from 0."""
    if isinstance(name, int):
        return name
    number = re.fullmatch(r"(?:.*#|)([1-9][0-9]{0,3})", name.strip())
    for same in (str.strip, fold):
        if found := [position for position, heading in enumerate(header) if same(heading) == same(name) != ""]:
            return found[0] if not (number and "#" in name and same is fold) else int(number[1]) - 1
    return int(number[1]) - 1 if number and int(number[1]) <= len(header) else None


def _unknown_unit(column: BoundColumn, written: str, file: str) -> InputError:
    valid = listed(column.role.units.factors) if column.role.units else "-"
    heading, unit = quoted(column.heading), quoted(written)
    return InputError(
        Text(
            f"{file}, {heading}: {unit} is no unit that we know for the {column.role.label.en}. "
            f"Write the unit in brackets in the heading. Valid: {valid}.",
            f"{file}, {heading}: {unit} no es una unidad conocida para «{column.role.label.es}». "
            f"Escriba la unidad entre paréntesis en el encabezado. Válido: {valid}.",
        )
    )


def _take(binding: Binding, column: BoundColumn, bad_unit: str | None, file: str) -> None:
    binding.columns[column.role.name] = column
    if bad_unit:
        binding.problems.setdefault(column.role.name, _unknown_unit(column, bad_unit, file))


def match_columns(
    header: Sequence[Any],
    roles: Sequence[Role],
    rows: Rows = (),
    *,
    chosen: Mapping[str, str | int] | None = None,
    skipped: Collection[int] = (),
    file: str = "",
) -> Binding:
    """Like `bind`, but it keeps its refusals in `problems`, for a reader that may not need every role."""
    binding, chosen = Binding([text_of(cell) for cell in header]), chosen or {}
    for role in roles:
        name = chosen.get(role.name, "")
        if name == "":
            continue
        position = position_named(binding.header, name)
        if position is None or position >= len(header):
            binding.problems[role.name] = no_column(file, str(name), header)
            continue
        unit, bad_unit = unit_in(role, binding.header[position])
        _take(binding, BoundColumn(position, binding.header[position], role, unit), bad_unit, file)

    taken = {column.position for column in binding.columns.values()} | set(skipped)
    by_role: dict[str, list[_Candidate]] = {}
    for position, heading in enumerate(binding.header):
        if position in taken or not heading:
            continue
        candidates = _candidates(position, heading, roles, rows)
        if usable := [candidate for candidate in candidates if candidate.is_usable]:
            best = max(usable, key=lambda each: (each.weight, each.match.length, -each.match.start))
            by_role.setdefault(best.role.name, []).append(best)
            if best.weight[0] and best.cells and (best.plausible or best.match.is_sure):
                binding.suspects[position] = best.role
        elif filled_cells(rows, position):
            similar = [each.role for each in candidates if each.match.fit > Fit.WEAK and not each.match.bad_unit]
            similar = similar if any(re.search("[0-9]", str(cell)) for cell in filled_cells(rows, position)) else []
            similar += [role for role in roles if mentions(words_of(heading), role.resembles)]
            binding.suspects |= {position: similar[0]} if similar else {}

    for role in roles:
        if role.name in chosen or role.name not in by_role:
            continue
        heaviest = max(candidate.weight for candidate in by_role[role.name])
        first, *equals = (candidate for candidate in by_role[role.name] if candidate.weight == heaviest)
        if rivals := [other for other in equals if not _are_copies(first, other, rows)]:
            binding.problems[role.name] = binding.tie(role, [each.position for each in (first, *rivals)], file)
        column = BoundColumn(first.position, binding.header[first.position], role, first.match.unit)
        _take(binding, column, first.match.bad_unit, file)
    return binding


def _are_copies(one: _Candidate, other: _Candidate, rows: Rows) -> bool:
    """Whether two columns say the same in every row, so that the choice between them changes nothing."""
    if not rows or len(rows) >= SAMPLE_ROWS or one.match.unit != other.match.unit:
        return False
    return all(row[one.position : one.position + 1] == row[other.position : other.position + 1] for row in rows)


def bind(
    header: Sequence[Any],
    roles: Sequence[Role],
    rows: Rows = (),
    *,
    chosen: Mapping[str, str | int] | None = None,
    file: str = "",
) -> Binding:
    """The column of each role that a table has. A role that it lacks is simply absent.

    `rows` are the table's first rows, and `file` is its name for messages. `chosen` holds the columns that the user
    named, by role; an empty name leaves that role unread. Raises InputError when two columns fit a role equally, when
    a unit is unknown, or when a chosen column does not exist.
    """
    return match_columns(header, roles, rows, chosen=chosen, file=file).checked()


def chosen_columns(text: str | None, header: Sequence[Any], roles: Sequence[Role], file: str) -> dict[str, str | int]:
    """Reads an option such as `vs=Vs 2; bottom=#1`. A heading alone takes the role that it names."""
    chosen: dict[str, str | int] = {}
    headings, names = [text_of(cell) for cell in header], {role.name for role in roles}
    for part in filter(None, map(str.strip, (text or "").split(";"))):
        role, equals, name = (piece.strip() for piece in part.partition("="))
        if equals and role.lower() in names:
            chosen[role.lower()] = name
            continue
        position = position_named(headings, part)
        if position is None and not equals:
            raise no_column(file, part, header)
        found = {} if position is None else match_columns([headings[position]], roles).columns
        if position is None or not found:
            valid = listed(role.name for role in roles)
            raise InputError(
                Text(
                    f"Say what {quoted(part)} holds, as in role=heading. Valid roles: {valid}.",
                    f"Indique qué contiene {quoted(part)}, como en función=encabezado. Funciones válidas: {valid}.",
                )
            )
        chosen[next(iter(found))] = position
    return chosen


def with_option(roles: Iterable[Role], option: str) -> tuple[Role, ...]:
    """The roles, each with `option` as the flag that chooses its column unless it has one of its own."""
    return tuple(replace(role, option=role.option or option) for role in roles)
