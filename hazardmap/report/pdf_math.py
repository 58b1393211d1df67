"""An equation in a PDF: typeset by matplotlib's mathtext, over an invisible line of text to search and copy."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Flowable

from hazardmap.exports.drawing import INK, styled
from hazardmap.report.document import Equation
from hazardmap.report.notation import TEX, written

SIZE = 9.6  # in points
EM = 100.0  # mathtext's outlines are of this size
TEXT_FONT, UNIT_SIZE = "DejaVuSans", 7.4
_GAP, _LINE_GAP, _INDENT = 0.33 * EM, 0.3 * EM, 1.5 * EM
_LEAST_HEIGHT, _LEAST_DEPTH = 0.72 * EM, 0.22 * EM
_INVISIBLE = 3  # a text rendering mode of PDF


@dataclass(frozen=True)
class _Typeset:
    """One formula, with its baseline at 0."""

    glyphs: list[tuple[str, Path, float, float, float]]  # the name of its form, its outline, x, y and scale
    rules: list[Any]  # the corners of each fraction's or root's bar
    left: float  # where its ink starts
    width: float
    height: float
    depth: float


@lru_cache(maxsize=2048)
def _typeset(tex: str) -> _Typeset:
    with styled():
        font = FontProperties(family="STIXGeneral", math_fontfamily="stix")
        placed, outlines, rectangles = text_to_path.get_glyphs_mathtext(font, f"${tex}$")
    glyphs, points = [], []
    for name, x, y, scale in placed:
        vertices, codes = outlines[name]
        if len(vertices):
            glyphs.append((hashlib.sha256(name.encode()).hexdigest()[:8], Path(vertices, codes), x, y, scale))
            points.append(np.asarray(vertices)[np.asarray(codes) != Path.CLOSEPOLY] * scale + (x, y))
    rules = [np.array(corners[:4]) for corners, _ in rectangles]
    every = np.concatenate([*points, *rules])
    (left, bottom), (right, top) = every.min(axis=0), every.max(axis=0)
    return _Typeset(glyphs, rules, left, right - left, max(top, _LEAST_HEIGHT), max(-bottom, _LEAST_DEPTH))


class Math(Flowable):  # type: ignore[misc]
    """An equation that breaks before its signs to fit its cell, and shrinks only if one side is too wide."""

    def __init__(self, equation: Equation, *, to_the_right: bool = False) -> None:
        super().__init__()
        self.equation, self.to_the_right = equation, to_the_right
        self.sign = _typeset({"→": r"\rightarrow"}.get(equation.sign, equation.sign))
        self.sides = [_typeset(written(side, TEX)) for side in equation.sides]
        self.unit_width = stringWidth(f" {equation.unit}", TEXT_FONT, UNIT_SIZE) if equation.unit else 0.0

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        lead = self.sign.width + 2 * _GAP
        widest = max(side.width + (lead + _INDENT if number else 0) for number, side in enumerate(self.sides))
        self.scale = min(SIZE / EM, (width - self.unit_width) / widest)
        room = (width - self.unit_width) / self.scale
        lines: list[list[tuple[float, _Typeset]]] = [[(0.0, self.sides[0])]]
        end = self.sides[0].width
        for side in self.sides[1:]:
            if end + lead + side.width > room + 1e-6:
                lines.append([])
                end = _INDENT
            lines[-1] += [(end + _GAP, self.sign), (end + lead, side)]
            end += lead + side.width

        self.placed, below = [], 0.0
        for line in lines:
            self.baseline = below + max(part.height for _, part in line)
            self.placed += [(x, self.baseline, part) for x, part in line]
            below = self.baseline + max(part.depth for _, part in line) + _LINE_GAP
        self.end = end * self.scale
        self.width, self.height = width, (below - _LINE_GAP) * self.scale + 2.4
        return self.width, self.height

    def draw(self) -> None:
        canvas = self.canv
        canvas.saveState()
        canvas.setFillColor(INK)
        canvas.translate(self.width - self.end - self.unit_width if self.to_the_right else 0, self.height - 1.2)
        for x, baseline, part in self.placed:
            canvas.saveState()
            canvas.transform(self.scale, 0, 0, self.scale, (x - part.left) * self.scale, -baseline * self.scale)
            _draw(canvas, part)
            canvas.restoreState()
        self._draw_text(canvas)
        canvas.restoreState()

    def _draw_text(self, canvas: Any) -> None:
        """The formula as invisible text, stretched over its picture, and then the unit."""
        words = str(self.equation).removesuffix(self.equation.unit).strip()
        text = canvas.beginText(0, -self.baseline * self.scale)
        text.setFont(TEXT_FONT, UNIT_SIZE)
        text.setTextRenderMode(_INVISIBLE)
        text.setHorizScale(100 * self.end / stringWidth(words, TEXT_FONT, UNIT_SIZE))
        text.textOut(words)
        text.setHorizScale(100)
        text.setTextRenderMode(0)
        text.textOut(f" {self.equation.unit}")
        canvas.drawText(text)


def _draw(canvas: Any, part: _Typeset) -> None:
    for name, outline, x, y, scale in part.glyphs:
        if not canvas.hasForm(name):
            canvas.beginForm(name, -5 * EM, -5 * EM, 5 * EM, 5 * EM)
            canvas.drawPath(_pdf_path(canvas, outline), stroke=0, fill=1, fillMode=1)
            canvas.endForm()
        canvas.saveState()
        canvas.transform(scale, 0, 0, scale, x, y)
        canvas.doForm(name)
        canvas.restoreState()
    for corners in part.rules:
        (left, bottom), (right, top) = corners.min(axis=0), corners.max(axis=0)
        canvas.rect(left, bottom, right - left, top - bottom, stroke=0, fill=1)


def _pdf_path(canvas: Any, outline: Path) -> Any:
    path, last = canvas.beginPath(), np.zeros(2)
    for points, code in outline.iter_segments(simplify=False):
        if code == Path.MOVETO:
            path.moveTo(*points)
        elif code == Path.LINETO:
            path.lineTo(*points)
        elif code == Path.CURVE3:  # PDF has cubic curves only
            control, end = points[:2], points[2:]
            path.curveTo(*(last + 2 * control) / 3, *(end + 2 * control) / 3, *end)
        elif code == Path.CURVE4:
            path.curveTo(*points)
        else:
            path.close()
        last = points[-2:]
    return path
