"""The columns of a borehole log, and how to tell them from those that only look like them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from statistics import median

from hazardmap.codes.profile import MEASURES
from hazardmap.numerals import readings
from hazardmap.reading.blow_counts import count_columns
from hazardmap.reading.borehole_roles import BOREHOLE, COLUMNS_OPTION, COUNTS, DEPTH_ROLES, ROLE, ROLES, WATER_TABLE
from hazardmap.reading.cells import is_blank, number, text_of
from hazardmap.reading.columns import (
    Binding,
    BoundColumn,
    Rows,
    chosen_columns,
    filled_cells,
    match_columns,
    position_named,
)
from hazardmap.reading.headers import HeaderRule, Row
from hazardmap.reading.headings import words_of
from hazardmap.reading.materials import SEVERE, read_material
from hazardmap.reading.roles import Fit, Role, match_name, mentions
from hazardmap.text import Text, fold


def header_rule(columns: str | None = None, sheet: str | None = None) -> HeaderRule:
    """The header of a log, given the user's choice of columns."""
    named = [fold(part.rpartition("=")[2]) for part in (columns or "").split(";") if fold(part) and "#" not in part]

    def is_header(row: Row) -> bool:
        found = set(match_columns(row, ROLES).columns)
        if found & set(DEPTH_ROLES) and (found & set(MEASURES) or count_columns([text_of(cell) for cell in row])):
            return True
        cells = [fold(text_of(cell)) for cell in row]
        is_words = sum(map(bool, cells)) > 1 and not any(map(readings, row))
        return bool(columns) and is_words and all(name in cells or name.isdigit() for name in named)

    description = Text(
        f"a thickness or depth column and one of Vs, N or Su (name others with {COLUMNS_OPTION})",
        f"una columna de espesor o profundidad y una de Vs, N o Su (nombre otras con {COLUMNS_OPTION})",
    )
    return HeaderRule(is_header, description, sheet, roles=ROLES)


def _other_logs(header: Sequence[str], log: str) -> set[int] | None:
    """For logs side by side, the columns of those that `log` does not name; None if it names no column."""
    tags = {
        (position, role.name): match.other_words
        for position, heading in enumerate(header)
        for role in ROLES
        if role is not BOREHOLE and (match := match_name(role, heading))
    }
    numbered = re.fullmatch(r".*#(\d+)", log)
    named = [key for key in tags if words_of(header[key[0]]) == words_of(log)]
    named = [key for key in tags if key[0] + 1 == int(numbered[1])] if numbered and not named else named
    named = named or [key for key in tags if f" {words_of(log)} " in f" {' '.join(tags[key])} "]
    if not named:
        return None
    own, positions, roles = {tags[key] for key in named}, {key[0] for key in named}, {key[1] for key in named}
    rivals = {key: tag for key, tag in tags.items() if key[1] in roles and key[0] not in positions}
    rival_tags = set(rivals.values()) - own - {()}
    return {key[0] for key, tag in tags.items() if key in rivals or tag in rival_tags}


def _is_row_number(position: int, header: Sequence[str], rows: Rows) -> bool:
    """Whether a column headed N or SPT numbers the rows: 1, 2, 3 before the depths, or beside a real blow count."""
    numbers = [number(cell) for cell in filled_cells(rows, position)]
    steps = zip([0.0, *numbers], numbers, strict=False)
    if not numbers or not all(this in (above + 1, 1) for above, this in steps) or numbers[1:2] == [1]:
        return False
    others = match_columns(header, ROLES, rows, skipped=[position])
    first_depth = min((others[role].position for role in DEPTH_ROLES if role in others), default=0)
    has_measure = any(role in others for role in MEASURES) or bool(count_columns(header))
    return ("n" in others and len(numbers) > 1) or (position < first_depth and (has_measure or len(numbers) > 2))


def _is_uniformity(position: int, header: Sequence[str], rows: Rows) -> bool:
    """Whether a Cu with no unit is a grading curve's, and so no strength."""
    tested = [row for row in rows if not is_blank(row[position])]
    soils = [{read_material(cell).name for cell in row if isinstance(cell, str)} for row in tested]
    if soils and all("clay" in names for names in soils):
        return False
    if soils and all(names & {"sand", "gravel"} for names in soils):
        return True
    if any(mentions(words_of(heading), ["cc|cz|d [136]0|granulometria|grading"]) for heading in header):
        return True
    others = match_columns(header, ROLES, rows, skipped=[position])
    numbers = [numbers[0] for row in tested if (numbers := readings(row[position]))]
    return bool(numbers) and ("n" in others or "vs" in others) and median(numbers) < 15


def _false_friends(header: Sequence[str], rows: Rows) -> dict[int, Role]:
    """The columns that have a measure's name and hold something else."""
    found = {}
    for position, heading in enumerate(header):
        blows, strength = match_name(ROLE["n"], heading), match_name(ROLE["su"], heading)
        if blows and not blows.unit and not mentions(words_of(heading), ["golpes|blows?|60|campo|n ?spt"]):
            cells = filled_cells(rows, position)
            is_porosity = bool(cells) and all(0 < number(cell) < 1 for cell in cells)
            if is_porosity or _is_row_number(position, header, rows):
                found[position] = ROLE["n"]
        if (
            blows
            and mentions(words_of(heading), ["n 1 60"])
            and "n" in match_columns(header, ROLES, skipped=[position])
        ):
            found[position] = ROLE["n"]  # corrected for overburden, which the codes' classes are not
        if (
            strength
            and strength.fit <= Fit.WEAK
            and not (strength.unit or strength.bad_unit)
            and _is_uniformity(position, header, rows)
        ):
            found[position] = ROLE["su"]
    return found


def _add_descriptions(binding: Binding, rows: Rows, skipped: set[int]) -> None:
    """Every column that describes the soil is read, whatever its heading: peat in any of them counts."""
    role, used = ROLE["material"], {column.position for column in binding.used()}
    for position, heading in enumerate(binding.header):
        if position in used or position in skipped:
            continue
        cells = [row[position] for row in rows if isinstance(row[position], str) and not is_blank(row[position])]
        symbols = sum(read_material(cell).name is not None for cell in cells)
        is_severe = any(read_material(cell, symbols=False).name in SEVERE for cell in cells)
        if is_severe or (symbols and (2 * symbols >= len(cells) or match_name(role, heading))):
            binding.extras.append(BoundColumn(position, heading, role))


def _has_tests_within_strata(binding: Binding, rows: Rows) -> bool:
    """Whether each row has a test's own depth, while its stratum's limits are repeated or written once."""
    depths, bottoms = (
        [text_of(cell) for cell in filled_cells(rows, binding[role].position)] for role in ("depth", "bottom")
    )
    return len(depths) == len(rows) and len(set(depths)) > len(set(bottoms)) + (len(bottoms) == len(rows) - 1)


def bind_log(
    header: Sequence[str], rows: Rows, file: str, columns: str | None, logs: Sequence[str]
) -> tuple[Binding, list[str]]:
    """The columns of a log, and those of `logs` that name no column. Its problems are not yet raised."""
    chosen, skipped, unmatched = chosen_columns(columns, header, ROLES, file), set[int](), []
    triples = count_columns(header, rows)
    for log in logs:
        others = _other_logs(header, log)
        if len(triples) > 1 and (position := position_named(header, log)) in [each[0] for each in triples]:
            others = {at for each in triples if each[0] != position for at in each}
        skipped |= others or set()
        unmatched += [log] if others is None else []
    counts = [] if "n" in chosen else [each for each in triples if not skipped & set(each)]
    false_friends = _false_friends(header, rows)
    counted = {position for each in counts[:1] for position in each}
    binding = match_columns(
        header, (*ROLES, WATER_TABLE), rows, chosen=chosen, skipped={*skipped, *counted, *false_friends}, file=file
    )
    binding.suspects |= {position: role for position, role in false_friends.items() if position not in skipped}
    for role, position in zip(COUNTS, counts[0] if counts else (), strict=False):
        binding.columns[role.name] = BoundColumn(position, header[position], role)
    if len(counts) > 1:
        binding.problems["n"] = binding.tie(ROLE["n"], [each[0] for each in counts], file)
    if "depth" in binding and "bottom" in binding and _has_tests_within_strata(binding, rows):
        binding.drop("top", "bottom", "thickness")
    if "bottom" in binding or ("top" in binding and "thickness" in binding):
        binding.drop("depth", warn=False)
    if "material" not in chosen:
        binding.problems.pop("material", None)
        _add_descriptions(binding, rows, skipped)
        binding.suspects = {at: role for at, role in binding.suspects.items() if role.name != "material"}
    for role_name in ("saturated", "plasticity_index"):
        # "Saturado" over unit weights, or "IP" over words, is some other thing.
        column = binding.get(role_name)
        cells = filled_cells(rows, column.position) if column and role_name not in chosen else []
        if column and cells and not any(column.role.is_plausible(cell, column.unit) for cell in cells):
            binding.drop(role_name)
    return binding, unmatched
