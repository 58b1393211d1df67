"""Turns columns into the text of rows, for CSV and for a sheet's XML.

Most results take few values, and neighbouring columns vary together. So each distinct run of cells is written once,
and a row is a handful of ready pieces.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hazardmap.assess.columns import Column, Labels, combinations
from hazardmap.values import Array

SCALE = 10_000  # results have four decimals at most
MOST_STEPS = 1 << 22  # of the last decimal, for numbering values without sorting them
ROWS_FOR_EACH_TEXT = 20  # joining two columns beforehand pays only if their pairs repeat this often
ROWS_JOINED_AT_ONCE = 4_000  # so that the text stays in the processor's cache


@dataclass(frozen=True)
class _Texts:
    numbers: Array  # each row's position in `texts`
    texts: Array


def _distinct(column: Column) -> tuple[Array, list[Any]]:
    """Each row's number among a column's values, and those values. A blank is None."""
    if isinstance(column, Labels):
        return column.numbers, [*column.names, None]
    is_given = np.isfinite(column)
    if not is_given.any():
        return np.zeros(len(column), dtype=np.int8), [None]
    given = column[is_given].astype(float, copy=False)
    steps = np.rint(given * SCALE)
    if np.ptp(steps) < MOST_STEPS and (steps / SCALE == given).all():
        found, examples = combinations((steps - steps.min()).astype(np.intp))
        values = given[examples]
    else:
        values, found = np.unique(given, return_inverse=True)
    numbers = np.full(len(column), -1, dtype=np.intp)
    numbers[is_given] = found
    return numbers, [*values.tolist(), None]


class RowWriter:
    """`cell` gives one value's text, with the separator that goes before it. `end` closes a row."""

    def __init__(self, cell: Callable[[Any], str], end: str) -> None:
        self._cell, self._end = cell, end
        self._known: dict[Any, str] = {}

    def _texts(self, values: list[Any]) -> Array:
        known = self._known
        if len(known) > 200_000:
            known.clear()
        known |= {value: self._cell(value) for value in set(values).difference(known)}
        return np.array(list(map(known.__getitem__, values)), dtype=object)

    def _pieces(self, columns: Sequence[Column], size: int) -> Iterator[_Texts]:
        """The rows' text for some columns, as a few pieces that follow each other."""
        numbers, texts = np.zeros(size, dtype=np.intp), np.array([""], dtype=object)
        for column in columns:
            own_numbers, values = _distinct(column)
            own_texts = self._texts(values)
            if values == [None]:
                texts = texts + own_texts[0]
                continue
            if len(texts) * len(own_texts) <= MOST_STEPS / 4 and len(texts) <= size / ROWS_FOR_EACH_TEXT:
                both, examples = combinations(numbers, own_numbers)
                if len(examples) <= size / ROWS_FOR_EACH_TEXT:
                    numbers, texts = both, texts[numbers[examples]] + own_texts[own_numbers[examples]]
                    continue
            yield _Texts(numbers, texts)
            numbers, texts = own_numbers, own_texts
        yield _Texts(numbers, texts + self._end)

    def text(self, leading: Sequence[Sequence[str] | str], columns: Sequence[Column], size: int) -> Iterator[str]:
        """The rows, some thousands at a time. `leading` are pieces that start each row: one for each, "
        "or one for all."""
        pieces: list[_Texts | Sequence[str] | str] = [*leading, *self._pieces(columns, size)]
        for start in range(0, size, ROWS_JOINED_AT_ONCE):
            count = min(ROWS_JOINED_AT_ONCE, size - start)
            flat = [""] * (count * len(pieces))
            for position, piece in enumerate(pieces):
                flat[position :: len(pieces)] = _part(piece, start, count)
            yield "".join(flat)


def _part(piece: _Texts | Sequence[str] | str, start: int, count: int) -> Sequence[Any]:
    if isinstance(piece, _Texts):
        return list(piece.texts.take(piece.numbers[start : start + count]).tolist())
    return [piece] * count if isinstance(piece, str) else piece[start : start + count]
