"""A sheet of paper on which things are placed in the millimetres of an A4, from its top left corner."""

from __future__ import annotations

import re
from functools import cache
from typing import Any, NamedTuple

from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from hazardmap.exports.drawing import ACCENT, INK, MUTED, new_figure
from hazardmap.maps.colours import CAUTION
from hazardmap.maps.sheets.sheet import INCH, PAPERS, paper_size
from hazardmap.text import Text
from hazardmap.values import BASIS_NAMES, Basis

WIDTH, HEIGHT = PAPERS["A4"]
POINT = INCH / 72  # mm
LEADING = 1.28  # from one line of text to the next, in sizes of the font
RULE = "#c5ccd2"


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    def columns(self, count: int, gap: float) -> list[Box]:
        width = (self.width - gap * (count - 1)) / count
        return [Box(self.left + number * (width + gap), self.top, width, self.height) for number in range(count)]

    def rows(self, count: int, gap: float) -> list[Box]:
        height = (self.height - gap * (count - 1)) / count
        return [Box(self.left, self.top + number * (height + gap), self.width, height) for number in range(count)]

    def below(self, top: float) -> Box:
        return Box(self.left, top, self.width, self.bottom - top)


@cache
def _letter_width(letter: str, bold: bool) -> float:
    """In sizes of the font."""
    font = get_font(findfont(FontProperties(family="DejaVu Sans", weight="bold" if bold else "normal")))
    font.set_size(100, 72)
    return float(font.load_char(ord(letter)).linearHoriAdvance / 65536 / 100)


def text_width(words: str, size: float, bold: bool = False) -> float:
    return size * POINT * sum(_letter_width(letter, bold) for letter in words)


def wrapped(words: str, width: float, size: float, bold: bool = False) -> list[str]:
    """Lines that fit a width. A number stays with its unit."""
    lines: list[str] = []
    for word in filter(None, re.sub(r"(?<=\d) (?=(%|km|m|g|s)(\W|$))", "\u00a0", words).split(" ")):
        if lines and text_width(f"{lines[-1]} {word}", size, bold) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def line_height(size: float) -> float:
    return size * POINT * LEADING


class Page:
    """A larger paper shows the same page, enlarged by `zoom`. Sizes of letters are in points on an A4."""

    def __init__(self, paper: str, lang: str) -> None:
        short, long = paper_size(paper)
        self.lang, self.zoom = lang, short / WIDTH
        self.figure = new_figure(short / INCH, long / INCH)

    def say(self, words: Text | str) -> str:
        return words.say(self.lang) if isinstance(words, Text) else words

    def axes(self, box: Box) -> Any:
        return self.figure.add_axes((box.left / WIDTH, 1 - box.bottom / HEIGHT, box.width / WIDTH, box.height / HEIGHT))

    def text(self, x: float, top: float, words: Text | str, size: float, room: float = WIDTH, **style: Any) -> None:
        """One line, in smaller letters if it is wider than `room`."""
        words, baseline = self.say(words), top + 0.95 * size * POINT
        size *= min(1, room / max(text_width(words, size, style.get("weight") == "bold"), 1e-9))
        self.figure.text(x / WIDTH, 1 - baseline / HEIGHT, words, fontsize=size * self.zoom, **style)

    def paragraph(self, x: float, top: float, words: Text | str, size: float, width: float, **style: Any) -> float:
        """Wrapped text. Returns where it ends."""
        for line in wrapped(self.say(words), width, size, style.get("weight") == "bold"):
            self.text(x, top, line, size, width, **style)
            top += line_height(size)
        return top

    def line(self, left: float, right: float, y: float, colour: str = RULE, width: float = 0.4, **style: Any) -> None:
        ends = ([left / WIDTH, right / WIDTH], [1 - y / HEIGHT] * 2)
        self.figure.add_artist(Line2D(*ends, color=colour, lw=width * self.zoom, solid_capstyle="butt", **style))

    def rectangle(self, box: Box, fill: str, edge: str = MUTED, **style: Any) -> None:
        corner, sides = (box.left / WIDTH, 1 - box.bottom / HEIGHT), (box.width / WIDTH, box.height / HEIGHT)
        self.figure.add_artist(Rectangle(corner, *sides, fc=fill, ec=edge, lw=0.3 * self.zoom, **style))

    def heading(self, box: Box, words: Text | str, basis: Basis | None = None) -> float:
        """The heading of a section, ruled, with the basis of what follows. Returns where it ends."""
        taken = self.basis_tag(box.right, box.top + 0.7, basis) if basis else 0
        self.text(box.left, box.top, words, 8.2, box.width - taken, weight="bold", color=ACCENT)
        self.line(box.left, box.right, box.top + 4.1, ACCENT, 0.6)
        return box.top + 5.2

    def basis_tag(self, x: float, top: float, basis: Basis, ha: str = "right") -> float:
        """Returns the width that it takes."""
        is_firm = basis in (Basis.CODE, Basis.USER)
        words = self.say(Text("basis:", "base:") + BASIS_NAMES[basis])
        self.text(x, top, words, 6, ha=ha, color=INK if is_firm else CAUTION, style="italic")
        return text_width(words, 6) + 2
