"""Reads a building's storeys from a table: a row for each level, with its weight and its elevation or own height."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any

from hazardmap.codes.storeys import Building, Storey
from hazardmap.errors import InputError
from hazardmap.files import existing_file
from hazardmap.numerals import readings
from hazardmap.reading.cells import is_blank, text_of
from hazardmap.reading.columns import Binding, chosen_columns, match_columns
from hazardmap.reading.headings import words_of
from hazardmap.reading.remarks import Line, check_title_units, is_remark, is_total, skipped_rows
from hazardmap.reading.roles import mentions
from hazardmap.reading.storey_roles import (
    BASE,
    GROUND_FLOOR,
    LENGTHS,
    NEEDED,
    OPTION,
    ROLE,
    ROLES,
    ROOF,
    TALLEST_M,
    level_rank,
)
from hazardmap.reading.tables import HeaderRule, Row, Table, frame_table, open_table
from hazardmap.reading.units import FORCE, LENGTH
from hazardmap.text import Text, fold, listed, quoted
from hazardmap.values import HazardWarning

LOWEST_STOREY_M, TALLEST_USUAL_STOREY_M, TALLEST_STOREY_M = 1.8, 8.0, 100.0
SAME_LEVEL_M = 0.005


def read_storeys(source: Any, *, columns: str | None = None, sheet: str | None = None) -> Building:
    """The storeys in a file or a DataFrame, from the bottom up. Elevations are in m; weights keep the table's unit.

    `columns` names columns, as in `weight=W; elevation=#2`. Raises InputError, naming the row, for a faulty table.
    """
    if hasattr(source, "columns") and hasattr(source, "index"):
        return _Storeys(frame_table(source), columns).building()
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            Text("The storeys must be a file or a DataFrame.", "Los pisos deben ser un archivo o un DataFrame.")
        )

    def is_header(row: Row) -> bool:
        found = match_columns(row, ROLES)
        has_levels = any(mentions(fold(text_of(cell)), ["nivel|level"]) for cell in row)
        is_words = sum(not is_blank(cell) for cell in row) > 1 and not any(map(readings, row))
        return ("weight" in found and (has_levels or any(role in found for role in (*LENGTHS, "level")))) or (
            bool(columns) and is_words
        )

    with open_table(existing_file(source), HeaderRule(is_header, NEEDED, sheet, roles=ROLES)) as table:
        if table.other_sheets:
            names = listed([table.sheet, *table.other_sheets])
            raise InputError(
                Text(
                    f"{table.name} has storeys on several sheets: {names}. Choose one with --storey-sheet.",
                    f"{table.name} tiene pisos en varias hojas: {names}. Elija una con --storey-sheet.",
                )
            )
        return _Storeys(table, columns).building()


class _Storeys:
    def __init__(self, table: Table, columns: str | None) -> None:
        self.table = table
        lines = list(table.fitted_rows())
        self.rows = [(line, row) for line, row in lines if not is_total(row) and not is_remark(row)]
        self.warnings = skipped_rows([(line, row) for line, row in lines if is_remark(row)])
        if not self.rows:
            raise self._refusal("it has a header but no storeys.", "tiene encabezado pero ningún piso.")
        self.binding = self._bind(columns)

    def _refusal(self, en: str, es: str) -> InputError:
        return InputError(Text(f"{self.table.name}: {en}", f"{self.table.name}: {es}"))

    def _bind(self, columns: str | None) -> Binding:
        table, rows = self.table, [row for _, row in self.rows]
        chosen = chosen_columns(columns, table.header, ROLES, table.name)
        binding = match_columns(table.header, ROLES, rows, chosen=chosen, file=table.name)
        binding.problems.pop("level", None)
        binding.suspects = {at: role for at, role in binding.suspects.items() if role.name != "level"}
        if not any(role in binding for role in LENGTHS) and (level := self._level_in_metres(binding)) is not None:
            binding = match_columns(table.header, ROLES, rows, chosen=chosen | {"elevation": level}, file=table.name)
        if "weight" not in binding.checked() or not any(role in binding for role in LENGTHS):
            found = listed(map(text_of, table.header))
            raise self._refusal(f"it needs {NEEDED.en}. It has: {found}", f"requiere {NEEDED.es}. Tiene: {found}")
        weight = binding["weight"]
        if mentions(words_of(weight.heading), ["masa|mass"]) and weight.unit not in ("tf", "kgf", "lbf"):
            raise self._refusal(
                f"{quoted(weight.heading)} is a mass. Give weights, or write its unit: t or kg.",
                f"{quoted(weight.heading)} es una masa. Indique pesos, o escriba su unidad: t o kg.",
            )
        check_title_units(table, binding)
        return binding

    def _level_in_metres(self, binding: Binding) -> int | None:
        """A column such as "Nivel (m)", or "Nivel" over +3.00, holds elevations."""
        for position, heading in enumerate(binding.header):
            cells = [text_of(row[position]) for _, row in self.rows]
            has_unit = any(LENGTH.named(part) for part in re.findall(r"[(\[](.*?)[)\]]", heading))
            if mentions(fold(heading), ["nivel|level"]) and (has_unit or all(cell[:1] in "+±" for cell in cells)):
                return position
        return None

    def _lengths(self, role: str) -> list[float | None]:
        column = self.binding[role]
        cells = [(line, row[column.position]) for line, row in self.rows]
        return [
            column.number(cell.lstrip("±") if isinstance(cell, str) else cell, self.table.where(line, column.position))
            for line, cell in cells
        ]

    def _weights(self) -> list[float | None]:
        column = self.binding["weight"]
        written = [text_of(row[column.position]) for _, row in self.rows]
        first_unit = next(filter(None, (FORCE.named(re.sub(r"^[-+\d.,\s]+", "", cell)) for cell in written)), None)
        column = self.binding.columns["weight"] = replace(column, unit=column.unit or first_unit)
        weights: list[float | None] = []
        for line, row in self.rows:
            cell = row[column.position]
            first = column.number(cell, self.table.where(line, column.position))
            numbers = column.role.quantities(cell, column.unit)
            weight = numbers[-1] if len(numbers) > 1 and self._groups_thousands(cell) else first
            weights.append(None if weight is None else float(f"{weight / column.factor:.14g}"))
        return weights

    def _groups_thousands(self, cell: str) -> bool:
        """Whether the mark in a weight such as 1.500 sets off thousands. The table's other numbers tell."""
        mark = "." if "." in cell else ","
        others = [other for _, row in self.rows for other in row if isinstance(other, str)]
        decimals = {
            match[1]
            for other in others
            if len(readings(other)) == 1 and (match := re.search(r"([.,])(?:\d{1,2}|\d{4,})$|^0([.,])", other))
        }
        decimals = {each for each in decimals if each}
        if len(decimals) == 1:
            return mark not in decimals
        weights = [readings(self.binding.cell(row, "weight")) for _, row in self.rows]
        plain = [numbers[0] for numbers in weights if len(numbers) == 1 and numbers[0] > 0]
        low, high = (readings(re.sub(r"[^\d.,]", "", cell)) * 2)[:2]
        # The reading nearer to the other weights; without any, the one that the file's separator suggests.
        groups = max(plain) ** 2 > low * high if plain else (mark == ",") == (self.table.delimiter == ",")
        if self.table.delimiter not in (",", ";") and not plain:
            groups = True  # the heavier reading
        if all(warning.id != "thousands-mark" for warning in self.warnings):
            read = f"{high if groups else low:g}"
            message = Text(
                f"The weight {quoted(cell)} was read as {read}.", f"El peso {quoted(cell)} se leyó como {read}."
            )
            self.warnings.append(HazardWarning("thousands-mark", message))
        return groups

    def _settle_height(self) -> None:
        """A column headed only "height" holds elevations or the storeys' own heights: its values must tell which."""
        binding = self.binding
        if "height" not in binding:
            return
        if "elevation" in binding or "storey_height" in binding:
            binding.drop("height", warn="elevation" not in binding)
            return
        heights = sorted(height for height in self._lengths("height") if height and height > 0) or [0.0]
        steps = [upper - lower for lower, upper in pairwise([0.0, *heights])]
        if len(heights) > 1 and heights[-1] < 1.6 * heights[0]:
            role = "storey_height"
        elif heights[-1] > TALLEST_USUAL_STOREY_M or (min(steps) >= LOWEST_STOREY_M and max(steps) < 1.4 * min(steps)):
            role = "elevation" if len(set(heights)) > len(heights) / 2 else ""
        else:
            role = "elevation" if len(heights) == 1 else ""
        heading = binding["height"].heading
        if not role:
            raise self._refusal(
                f"{quoted(heading)} could be each level's elevation or each storey's own height. "
                f"Head it “elevation” or “storey height”, or give {OPTION}, as in “storey_height={heading}”.",
                f"{quoted(heading)} puede ser la cota de cada nivel o la altura de cada piso. "
                f"Titúlela “cota” o “altura de piso”, o indique {OPTION}, como en “storey_height={heading}”.",
            )
        binding.columns[role] = replace(binding.columns.pop("height"), role=ROLE[role])

    def _upward_order(self) -> list[int]:
        """For storeys' own heights, the rows' positions from the bottom up. The levels' names tell, "
        "if there are any."""
        positions = list(range(len(self.rows)))
        ranks = [level_rank(self.binding.cell(row, "level")) for _, row in self.rows]
        known = [rank for rank in ranks if rank is not None]
        is_row_number = "level" in self.binding and words_of(self.binding["level"].heading) in ("n", "nro")
        if len(set(known)) == len(ranks) and not is_row_number:
            return sorted(positions, key=known.__getitem__)
        if len(set(known)) > 1 and not is_row_number and sorted(known) in (known, known[::-1]):
            return positions if known[0] < known[-1] else positions[::-1]
        if known == [ROOF] and ranks[0] is not None:
            return positions[::-1]
        if len(positions) > 1:
            message = Text(
                "Nothing says which storey is the lowest, so the first row was taken. Number the levels to be sure.",
                "Nada indica cuál piso es el más bajo y se tomó la primera fila. Numere los niveles para asegurarlo.",
            )
            self.warnings.append(HazardWarning("storey-order-assumed", message))
        return positions

    def _elevations(self, weights: Sequence[float | None]) -> list[float]:
        role = "elevation" if "elevation" in self.binding else "storey_height"
        lengths = []
        for (line, row), length, weight in zip(self.rows, self._lengths(role), weights, strict=True):
            is_base = not weight and level_rank(self.binding.cell(row, "level")) in (BASE, GROUND_FLOOR)
            if (length is None and not is_base) or (length or 0) < 0 or (role != "elevation" and weight and not length):
                label = ROLE[role].label
                reason = Text(
                    f"the {label.en} is missing or not above 0. Measure from the base, and leave out what is below it.",
                    f"falta la {label.es} o no es mayor que 0. Mida desde la base y omita lo que esté debajo.",
                )
                raise self.table.error(line, reason)
            lengths.append(length or 0.0)
        if role == "elevation":
            self.binding.drop("level", warn=False)
            return lengths
        order = self._upward_order()
        reached = dict(zip(order, accumulate(lengths[position] for position in order), strict=True))
        return [reached[position] for position in range(len(lengths))]

    def _drop_unlabelled_total(self) -> None:
        *above, last = self._weights()
        _, row = self.rows[-1]
        has_place = any(not is_blank(self.binding.cell(row, role)) for role in ("level", "elevation"))
        has_length = any(not is_blank(self.binding.cell(row, role)) for role in LENGTHS)
        is_sum = last is not None and len(above) > 1 and math.isclose(last, sum(filter(None, above)), rel_tol=1e-3)
        if is_sum and not has_place and (not has_length or "level" in self.binding):
            self.warnings += skipped_rows([self.rows.pop()])

    def building(self) -> Building:
        self._drop_unlabelled_total()
        self._settle_height()
        weights = self._weights()
        levels = sorted(zip(self._elevations(weights), self.rows, weights, strict=True), key=lambda level: level[0])
        own_heights = {}
        if "elevation" in self.binding and "storey_height" in self.binding:
            own_heights = dict(zip((line for line, _ in self.rows), self._lengths("storey_height"), strict=True))
        storeys: list[Storey] = []
        below: Line | None = None
        for elevation, (line, row), weight in levels:
            if elevation == 0 and (weight or 0) >= 0:
                self._leave_out_base(line, weight)
                continue
            step = elevation - (storeys[-1].elevation if storeys else 0)
            if reason := _fault(weight, elevation, step, own_heights.get(line), below[0] if below else None):
                raise self.table.error(line, reason)
            storeys.append(Storey(round(elevation, 6), weight or 0))
            below = (line, row)
        if not storeys:
            raise self._refusal("no level stands above the base.", "ningún nivel está sobre la base.")
        # A weight may be in any unit, so none is assumed.
        columns = [
            column | {"unit": None, "unit_assumed": False}
            if column["role"] == "weight" and column["unit_assumed"]
            else column
            for column in self.binding.report()
        ]
        return Building(self.table.name, storeys, columns, [*self.warnings, *self.binding.warnings()])

    def _leave_out_base(self, line: int, weight: float | None) -> None:
        if weight:
            message = Text(
                f"{self.table.where(line)} is at the base, "
                f"so its weight of {weight:g} takes no force and was left out.",
                f"{self.table.where(line)} está en la base: su peso de {weight:g} no recibe fuerza y se omitió.",
            )
            self.warnings.append(HazardWarning("base-level-left-out", message))


def _fault(
    weight: float | None, elevation: float, step: float, own_height: float | None, line_below: int | None
) -> Text | None:
    """Why a level cannot be, if it cannot. `step` is its height over the level below, or over the base."""
    if weight is None or weight <= 0:
        shown = "" if weight is None else f"{weight:g}"
        return Text(
            f"the weight cannot be {quoted(shown)}. Valid: a number above 0.",
            f"el peso no puede ser {quoted(shown)}. Válido: un número mayor que 0.",
        )
    if step < SAME_LEVEL_M and line_below is not None:
        return Text(
            f"two levels stand at {elevation:g} m: this one and that of row {line_below}. "
            "Add their weights in one row.",
            f"hay dos niveles a {elevation:g} m: este y el de la fila {line_below}. Sume sus pesos en una fila.",
        )
    if step > TALLEST_STOREY_M or elevation > TALLEST_M:
        return Text(
            f"the level would stand {step:g} m over what is below it. Measure from the base, "
            "and write the unit in the heading.",
            f"el nivel quedaría {step:g} m sobre lo que tiene debajo. "
            "Mida desde la base y escriba la unidad en el encabezado.",
        )
    if own_height is not None and abs(own_height - step) > 0.051:
        return Text(
            f"the storey's height is {own_height:g} m, but the elevations give {step:g} m.",
            f"la altura del piso es {own_height:g} m, pero las cotas dan {step:g} m.",
        )
    return None
