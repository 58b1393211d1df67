"""The parts of a report, which a PDF and a page each lay out in their own way."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from hazardmap.report.notation import PLAIN, written
from hazardmap.text import Text


@dataclass(frozen=True)
class Equation:
    """Formulas of `codes.formula` that equal each other. A line may break before any of its signs."""

    sides: tuple[str, ...]
    unit: str = ""
    sign: str = "="  # between the sides; "→" leads from a comparison to its numbers

    def __str__(self) -> str:
        return f"{f' {self.sign} '.join(written(side, PLAIN) for side in self.sides)} {self.unit}".strip()


@dataclass(frozen=True)
class Cell:
    text: str = ""
    small: str = ""  # a further line, in small print
    flagged: bool = False  # is less sure than the code's own values
    small_flagged: bool = False
    strong: bool = False
    equations: Sequence[Equation] = ()  # each on a line of its own, below the text
    span: int = 1  # how many columns it takes


@dataclass(frozen=True)
class Row:
    cells: Sequence[Cell]
    continues: bool = False  # belongs to the row above: no rule divides them
    marked: bool = False  # is shaded, as a result or as the candidate that governs


@dataclass(frozen=True)
class Block:
    kind: Literal["heading", "subheading", "paragraph", "small", "command", "picture", "table"]
    text: str = ""  # of a picture, its caption
    png: bytes = b""
    header: Sequence[Cell] = ()
    rows: Sequence[Row] = ()
    widths: Sequence[float] = ()
    aligns: str = ""  # a letter for each column: l or r


@dataclass
class Report:
    lang: str
    title: str
    project: str
    subtitle: str
    footer: str
    preliminary: str  # the mark on every page; empty when nothing unsure governs the design
    preliminary_reason: str
    headline: list[Cell]
    warnings_title: str
    warnings: list[str]
    signatures: list[str]
    blocks: list[Block] = field(default_factory=list)


class Body:
    """Gathers a report's blocks in one language."""

    def __init__(self, lang: str) -> None:
        self.lang = lang
        self.blocks: list[Block] = []

    def say(self, en: str, es: str) -> str:
        return es if self.lang == "es" else en

    def heading(self, en: str, es: str) -> None:
        number = sum(block.kind == "heading" for block in self.blocks) + 1
        self.blocks.append(Block("heading", f"{number}. {self.say(en, es)}"))

    def subheading(self, en: str, es: str) -> None:
        self.blocks.append(Block("subheading", self.say(en, es)))

    def paragraph(self, text: Text) -> None:
        self.blocks.append(Block("paragraph", text.say(self.lang)))

    def small(self, words: str) -> None:
        if words:
            self.blocks.append(Block("small", words))

    def picture(self, png: bytes, en: str, es: str) -> None:
        number = sum(block.kind == "picture" for block in self.blocks) + 1
        self.blocks.append(Block("picture", self.say(f"Figure {number}. {en}", f"Figura {number}. {es}"), png))

    def table(
        self,
        header: Sequence[Cell | str],
        rows: Sequence[Row | Sequence[Cell | str]],
        widths: Sequence[float],
        aligns: str = "",
    ) -> None:
        """Adds a table, unless it has no rows. Columns for which `aligns` has no letter take its last."""
        if rows:
            aligns = (aligns or "l").ljust(len(widths), aligns[-1:] or "l")
            whole = [row if isinstance(row, Row) else Row(cells(row)) for row in rows]
            self.blocks.append(Block("table", header=cells(header), rows=whole, widths=widths, aligns=aligns))


def cells(items: Sequence[Cell | str]) -> list[Cell]:
    return [item if isinstance(item, Cell) else Cell(item) for item in items]


def math_cell(*sides: str, unit: str = "") -> Cell:
    return Cell(equations=[Equation(sides, unit)])
