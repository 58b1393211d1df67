"""What `forces` and `component` print alike: a table of figures, and the code's provisions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import click

from hazardmap.cli.console import Console
from hazardmap.codes.base import Provision


def table_lines(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """A titled table with its columns aligned to the right."""
    widths = [max(map(len, column)) + 3 for column in zip(header, *rows, strict=True)]
    lines = ["".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True)) for row in (header, *rows)]
    yield ""
    yield click.style(title, fg="cyan", bold=True)
    yield click.style(lines[0], bold=True)
    yield from lines[1:]


def provision_lines(console: Console, provisions: Iterable[Provision]) -> Iterator[str]:
    yield ""
    for provision in provisions:
        heading = f"{provision.title.say(console.lang)} ({provision.clause})"
        yield console.wrapped(f"{heading}: {provision.text.say(console.lang)}", rest="  ")


def decimals_for(greatest: float) -> int:
    """The decimals for a table of forces: more where they are small, as in MN."""
    return 2 if greatest >= 10 else 4
