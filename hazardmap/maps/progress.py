"""How slow work says how far it is."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

# Is told the steps done and their total. It cancels the work by raising an exception.
Progress = Callable[[int, int], None]
T = TypeVar("T")


def unwatched(done: int, total: int) -> None:
    """The progress of work that nobody follows."""


def counted(steps: Sequence[T], progress: Progress) -> Iterator[T]:
    """Each step in turn, reported once it is done."""
    for done, step in enumerate(steps, start=1):
        yield step
        progress(done, len(steps))
