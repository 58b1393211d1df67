"""A long table in blocks of rows, each held by column."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from hazardmap.reading.cells import text_of
from hazardmap.reading.columns import SAMPLE_ROWS
from hazardmap.reading.tables import Row, Table
from hazardmap.text import Text

ROWS_TURNED_AT_ONCE = 200  # rows that live longer keep the garbage collector busy
LEAST_PLAIN_BLOCK = 20_000  # rows; a smaller block is read row by row, to keep to its size


@dataclass
class Block:
    columns: list[list[Any]]
    size: int = 0
    misfits: dict[int, tuple[int, Text]] = field(default_factory=dict)  # by row: its line, and why it does not fit


def blocks_of(table: Table, size: int) -> Iterator[Block]:
    """All the rows, about `size` at a time. Cells beyond the header's width are kept, joined in the last column."""
    count = 0
    while True:
        block = Block([[] for _ in table.header])
        while block.size < size:
            # The rows that were sampled wait in `table.rows`, ahead of what the file still holds.
            is_quick = table.text and size >= LEAST_PLAIN_BLOCK and count + block.size >= SAMPLE_ROWS
            if is_quick and table.text and (columns := table.text.plain_block()):
                _extend(block, columns, len(columns[0]))
                continue
            waiting = table.text.waiting_lines if is_quick and table.text else 0
            few = list(islice(table.rows, min(waiting or ROWS_TURNED_AT_ONCE, ROWS_TURNED_AT_ONCE, size - block.size)))
            if not few:
                break
            _add_rows(block, table, few)
        if not block.size:
            return
        count += block.size
        yield block


def _extend(block: Block, columns: Any, size: int) -> None:
    for column, cells in zip(block.columns, columns, strict=True):
        column += cells
    block.size += size


def _add_rows(block: Block, table: Table, lines: list[tuple[int, Row]]) -> None:
    rows, width = [row for _, row in lines], len(block.columns)
    if set(map(len, rows)) != {width}:
        for number, (line, row) in enumerate(lines):
            if reason := table.misfit(row):
                block.misfits[block.size + number] = (line, reason)
            rows[number] = row[:width] + [None] * (width - len(row))
            if extra := [text_of(cell) for cell in row[width:] if text_of(cell)]:
                rows[number][-1] = (table.delimiter or " ").join([text_of(row[width - 1]), *extra])
    _extend(block, zip(*rows, strict=True), len(rows))
