"""Finds a table's header under any title, and joins a header of several rows into one."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from hazardmap import limits
from hazardmap.numerals import readings
from hazardmap.reading.cells import is_blank, text_of
from hazardmap.reading.headings import words_of
from hazardmap.reading.roles import Fit, NameMatch, Role, match_name, mentions
from hazardmap.reading.units import is_unit
from hazardmap.text import Text

Row = list[Any]
HEADER_WITHIN = 60  # lines
MOST_HEADER_ROWS = 3
BETTER_HEADER_WITHIN = 12  # lines below one that may be only a title
_BRACKETED = re.compile(r"[(\[]([^()\[\]]{1,20})[)\]]")
_COUNT_LABELS = {1, 2, 3, 4, 6, 12, 15, 18, 30, 45, 60}  # that stand under "Golpes"


@dataclass(frozen=True)
class HeaderRule:
    """How to tell a table's header, and what to say when there is none."""

    is_header: Callable[[Row], bool]
    description: Text
    sheet: str | None = None
    unzipped: limits.Limit = limits.UNZIPPED_BYTES
    roles: Sequence[Role] = ()  # with them, a header of two rows is joined


@dataclass(frozen=True)
class Header:
    start: int  # the position of its first row
    depth: int  # in rows
    cells: Row
    strength: int  # how many roles it surely names
    delimiter: str | None = None

    @property
    def width(self) -> float:
        # A lone heading is a one-column table, whose cells may hold commas: "-32.89, -68.84".
        return 1.5 if self.delimiter == " " and len(self.cells) > 1 else len(self.cells)


def _best_match(heading: str, roles: Sequence[Role]) -> tuple[Role, NameMatch] | None:
    matches = [(role, match) for role in roles if (match := match_name(role, heading))]
    return max(matches, key=lambda each: (each[1].fit, each[1].length), default=None)


def _strength(row: Row, roles: Sequence[Role]) -> int:
    found = (_best_match(cell.strip(), roles) for cell in row if isinstance(cell, str) and not cell.endswith(":"))
    return len({role for role, match in filter(None, found) if match.is_sure or match.fit == Fit.WEAK})


def _is_unit_cell(cell: str) -> bool:
    return bool(_BRACKETED.fullmatch(cell)) or is_unit(cell) or bool(re.fullmatch(r"[^\d/]{1,10}/[^/]{1,8}", cell))


def _holds_unit(cell: str) -> bool:
    return any(map(is_unit, _BRACKETED.findall(cell)))


def _joined_cell(group: str, cell: str, roles: Sequence[Role], *, is_directly_below: bool) -> str:
    """A heading under its group's. The group is left out where it would hide what the heading says."""
    own = _best_match(cell, roles)
    if own is None and _is_unit_cell(cell) and not _BRACKETED.fullmatch(cell):
        cell = f"({cell})"
    whole = f"{group} {cell}".strip()
    if own is None or (mentions(words_of(whole), own[0].against) and is_directly_below and not own[1].is_sure):
        return whole
    both = _best_match(whole, roles)
    if both and both[0] is own[0] and not (both[1].bad_unit and not is_directly_below):
        return whole
    if is_directly_below and not own[1].is_sure:
        return whole
    return cell


def _joined(upper: list[str], lower: list[str], roles: Sequence[Role]) -> list[str]:
    """One row of headings. A blank above a heading continues the group on its left, as a merged cell does."""
    headings, group = [], ""
    for above, below in zip(upper, lower, strict=True):
        if is_blank(below) or below == above:
            headings.append(above)
            group = ""
        else:
            group = above or group
            headings.append(_joined_cell(group, below, roles, is_directly_below=bool(above)))
    return headings


def _continues(upper: list[str], lower: list[str], below: Sequence[Row], rule: HeaderRule) -> bool:
    """Whether a row is the rest of the header above it. In doubt it is data, which fails aloud rather than vanish."""
    filled = [at for at, cell in enumerate(lower) if not is_blank(cell)]
    named = [at for at, cell in enumerate(upper) if cell]
    if not filled or not named or any(upper[at].endswith(":") for at in named) or upper[named[0]].startswith("#"):
        return False
    grouped = [at for at in filled if at > named[0] and (not upper[at] or upper[at] == upper[at - 1])]
    has_gaps = any(at not in filled for at in named)
    numbers = [at for at in filled if readings(lower[at])]
    if numbers and not (has_gaps and len(grouped) >= 2 and {readings(lower[at])[0] for at in numbers} <= _COUNT_LABELS):
        return False
    if 2 * sum(bool(readings(upper[at])) for at in named) >= len(named) and grouped:
        return False
    over_numbers = [at for at in filled if any(at < len(row) and readings(row[at]) for row in below)]
    is_header, is_header_below = rule.is_header(upper), rule.is_header(lower)
    units = [at for at in over_numbers if _is_unit_cell(lower[at]) or _holds_unit(lower[at])]
    if units and not is_header_below and (is_header or len(named) > 1):
        return True
    if not rule.roles:
        return False
    above, own = _strength(upper, rule.roles), _strength(lower, rule.roles)
    if not grouped:
        return is_header and is_header_below and own >= max(2, above) and len(named) > 1
    if len(named) == 1 and named[0] == 0 and not (above and _holds_unit(upper[0])):
        return False  # a title
    if not is_header_below:
        return len([at for at in over_numbers if at in grouped or at + 1 in grouped]) >= 2 or (own >= 2 and has_gaps)
    repeats = len({lower[at] for at in filled}) < len(filled)
    adds = _strength(_joined(upper, lower, rule.roles), rule.roles) > own or any(_holds_unit(upper[at]) for at in named)
    return (own >= 2 or bool(over_numbers)) and (has_gaps or repeats or adds)


def header_at(start: int, rows: Sequence[Row], rule: HeaderRule, delimiter: str | None = None) -> Header | None:
    """The header that begins with the first of `rows`, if one does."""
    cells, depth = rows[0], 1
    if len(cells) > 50 * limits.COLUMNS.most:
        return None
    while depth < min(MOST_HEADER_ROWS, len(rows)) and len(cells) <= limits.COLUMNS.most and delimiter != " ":
        pairs = list(zip_longest(map(text_of, cells), map(text_of, rows[depth]), fillvalue=""))
        upper, lower = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
        if not _continues(upper, lower, rows[depth + 1 :], rule):
            break
        cells, depth = _joined(upper, lower, rule.roles), depth + 1
    if delimiter == " " and len(rows) > 1 and len(rows[1]) == len(cells) and all(map(_is_unit_cell, rows[1])):
        cells, depth = _joined(cells, rows[1], rule.roles), 2
    return Header(start, depth, cells, _strength(cells, rule.roles), delimiter) if rule.is_header(cells) else None


def first_header(
    count: int, headers_at: Callable[[int], list[Header]], is_data: Callable[[int], bool]
) -> Header | None:
    """The first header among `count` rows, unless one just below names more roles: titles hold the same words."""
    found = None
    for start in range(count):
        if found and start < found.start + found.depth:
            continue
        if found and (start > found.start + BETTER_HEADER_WITHIN or (found.strength >= 2 and is_data(start))):
            break
        header = max(headers_at(start), key=lambda each: each.width, default=None)
        if header and (found is None or header.strength > max(1, found.strength)):
            found = header
    return found
