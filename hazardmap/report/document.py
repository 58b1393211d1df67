"""The parts of a report, which a PDF and a page each lay out in their own way."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Cell:
    text: str
    small: str = ""  # a second line, in small print
    flagged: bool = False


@dataclass(frozen=True)
class Block:
    """One of: a heading, a paragraph, small print, a command, a picture or a table."""

    kind: str
    text: str = ""
    png: bytes = b""
    header: Sequence[str] = ()
    rows: Sequence[Sequence[Cell]] = ()
    widths: Sequence[float] = ()


@dataclass
class Report:
    lang: str
    title: str
    project: str
    subtitle: str
    footer: str
    headline: list[Cell]
    warnings_title: str
    warnings: list[str]
    signatures: list[str]
    blocks: list[Block] = field(default_factory=list)
