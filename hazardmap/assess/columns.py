"""Columns of a table of sites.

Text is kept as small numbers into a list of labels, which is what makes a million rows quick.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hazardmap.values import Array


@dataclass(frozen=True)
class Labels:
    """A column of text: each row has the number of its word in `names`."""

    numbers: Array  # -1 for none
    names: Sequence[str | None]

    def objects(self) -> Array:
        return np.array([*self.names, None], dtype=object)[self.numbers]  # for objects, twice as quick as `take`


Column = Array | Labels


def constant(name: str | None, size: int) -> Labels:
    """A column with the same word in every row."""
    return Labels(np.zeros(size, dtype=np.int8), [name])


def combinations(*arrays: Array) -> tuple[Array, Array]:
    """Number the distinct rows of some arrays of small whole numbers: each row's number, and one row of each number."""
    key, count = np.zeros(len(arrays[0]), dtype=np.intp), 1
    for array in arrays:
        low, high = int(array.min()), int(array.max())
        if high > low:
            if count * (high - low + 1) > 1 << 20:
                key, count = _renumber(key, count)
            key *= high - low + 1
            key += array
            key -= low
            count *= high - low + 1
    key, count = _renumber(key, count)
    examples = np.empty(count, dtype=np.intp)
    examples[key] = np.arange(len(key))
    return key, examples


def _renumber(key: Array, count: int) -> tuple[Array, int]:
    if count > 1 << 22:
        distinct, key = np.unique(key, return_inverse=True)
        return key, len(distinct)
    used = np.zeros(count, dtype=bool)
    used[key] = True
    return (np.cumsum(used) - 1).take(key), int(used.sum())


def groups(*arrays: Array) -> Iterator[Array]:
    """The rows of each distinct combination."""
    key, examples = combinations(*arrays)
    order = np.argsort(key.astype(np.uint16) if len(examples) < 1 << 16 else key, kind="stable")
    yield from np.split(order, np.cumsum(np.bincount(key))[:-1])


def labelled(words: Iterable[Any]) -> Labels:
    """A column of these words, where None is an empty cell."""
    numbers: dict[Any, int] = {}
    found = [-1 if word is None else numbers.setdefault(word, len(numbers)) for word in words]
    return Labels(np.array(found, dtype=np.intp), list(numbers))


def merged(size: int, parts: Sequence[tuple[Array, Column]], *, text: bool) -> Column:
    """One column from parts that each fill some rows."""
    if len(parts) == 1 and len(parts[0][0]) == size:
        return parts[0][1]
    whole = np.full(size, -1, dtype=np.int32) if text else np.full(size, np.nan)
    names: list[str | None] = []
    for rows, part in parts:
        if isinstance(part, Labels):
            whole[rows] = np.where(part.numbers < 0, -1, part.numbers.astype(np.int32) + len(names))
            names += part.names
        else:
            whole[rows] = part
    return Labels(whole, names) if text else whole
