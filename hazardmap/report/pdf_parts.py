"""The report's paragraphs, tables and pictures, as reportlab lays them out."""

from __future__ import annotations

import io
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import matplotlib
from reportlab.lib.enums import TA_CENTER, TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Image, Paragraph, Table

from hazardmap.exports.drawing import ACCENT, INK, MUTED
from hazardmap.report.document import Block, Cell, Row
from hazardmap.report.pdf_math import Math

MARGIN = 16 * mm
WIDTH = A4[0] - 2 * MARGIN
REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
FLAG, WARNING_GROUND, RULE, HEADER_GROUND, MARKED_GROUND = "#9a4a00", "#fff6e5", "#d5dce1", "#e8eef3", "#f2f6f9"
_LONGEST_UNBROKEN_STEP = 9  # rows
_NARROW_COLUMNS = 12  # a table with so many is set in smaller print


@cache
def styles() -> dict[str, Any]:
    """The paragraph styles by name. matplotlib's DejaVu has the Greek and the signs that standard PDF fonts lack."""
    for name in (REGULAR, BOLD, "DejaVuSansMono"):
        pdfmetrics.registerFont(TTFont(name, Path(matplotlib.get_data_path()) / "fonts" / "ttf" / f"{name}.ttf"))

    def style(size: float, font: str = REGULAR, colour: str = INK, **more: Any) -> Any:
        return ParagraphStyle("", fontName=font, fontSize=size, leading=size * 1.28, textColor=colour, **more)

    return {
        "kicker": style(9, colour=MUTED),
        "title": style(16, BOLD, ACCENT, spaceBefore=1, spaceAfter=2),
        "heading": style(10.5, BOLD, ACCENT, spaceBefore=10, spaceAfter=4),
        "subheading": style(8.4, BOLD, ACCENT, spaceBefore=6, spaceAfter=3),
        "paragraph": style(7.6, spaceAfter=4),
        "cell": style(7.4),
        "narrow": style(6.6),
        "note": style(6.5, colour=MUTED),
        "figure": style(11, BOLD),
        "warning": style(7.4, leftIndent=8, bulletFontName=REGULAR, bulletFontSize=7.4),
        "small": style(6.5, colour=MUTED, spaceAfter=4),
        "caption": style(6.8, colour=MUTED, spaceBefore=1, spaceAfter=5, alignment=TA_CENTER),
        "command": style(6.8, "DejaVuSansMono", backColor="#f1f4f6", borderPadding=3, spaceBefore=4, spaceAfter=4),
    }


@cache
def _variant(name: str, flagged: bool, strong: bool, to_the_right: bool) -> Any:
    changes: dict[str, Any] = {"textColor": FLAG} if flagged else {}
    changes |= {"fontName": BOLD} if strong else {}
    changes |= {"alignment": TA_RIGHT} if to_the_right else {}
    return ParagraphStyle("", styles()[name], **changes)


def paragraph(
    words: str, style: str, *, flagged: bool = False, strong: bool = False, to_the_right: bool = False
) -> Any:
    return Paragraph(escape(words).replace("\n", "<br/>"), _variant(style, flagged, strong, to_the_right))


def grid(rows: list[list[Any]], widths: Sequence[float], *commands: Any, padding: float = 2, **more: Any) -> Any:
    """A table as wide as the page. `widths` are proportions, and `commands` are reportlab's."""
    paddings = {"TOPPADDING": padding, "BOTTOMPADDING": padding, "LEFTPADDING": padding + 1, "RIGHTPADDING": 5}
    style = [(name, (0, 0), (-1, -1), setting) for name, setting in {"VALIGN": "MIDDLE", **paddings}.items()]
    return Table(rows, [WIDTH * each / sum(widths) for each in widths], style=[*style, *commands], spaceAfter=5, **more)


def _cell(cell: Cell, style: str, *, to_the_right: bool, in_header: bool) -> list[Any]:
    parts = [Math(equation, to_the_right=to_the_right) for equation in cell.equations]
    if cell.text:
        strong = cell.strong or in_header
        parts.insert(0, paragraph(cell.text, style, flagged=cell.flagged, strong=strong, to_the_right=to_the_right))
    if cell.small:
        parts.append(paragraph(cell.small, "note", flagged=cell.small_flagged, to_the_right=to_the_right))
    return parts


def table(block: Block) -> Any:
    rows = [*([Row(block.header)] if block.header else []), *block.rows]
    is_narrow = len(block.widths) >= _NARROW_COLUMNS
    commands: list[Any] = [("LINEBELOW", (0, -1), (-1, -1), 0.4, RULE)]
    commands += [("LEFTPADDING", (1, 0), (-1, -1), 0), ("RIGHTPADDING", (1, 0), (-1, -1), 1)] if is_narrow else []
    content = []
    for number, row in enumerate(rows):
        in_header, line = bool(block.header) and number == 0, list[Any]()
        for cell in row.cells:
            column, to_the_right = len(line), block.aligns[len(line)] == "r"
            parts = _cell(cell, "narrow" if is_narrow else "cell", to_the_right=to_the_right, in_header=in_header)
            line += [parts or "", *[""] * (cell.span - 1)]
            commands += [("SPAN", (column, number), (len(line) - 1, number))] if cell.span > 1 else []
        content.append(line)
        whole = ((0, number), (-1, number))
        commands.append(("TOPPADDING", *whole, 0.6) if row.continues else ("LINEABOVE", *whole, 0.4, RULE))
        if in_header or row.marked:
            commands.append(("BACKGROUND", *whole, HEADER_GROUND if in_header else MARKED_GROUND))
    commands += [("NOSPLIT", (0, first), (-1, last)) for first, last in _unbroken(rows, bool(block.header))]
    return grid(content, block.widths, *commands, repeatRows=1 if block.header else 0)


def _unbroken(rows: Sequence[Row], has_header: bool) -> list[tuple[int, int]]:
    """The runs of rows that stay on one page: a step's own, and the two ends of the table or of a long step."""
    starts = [number for number, row in enumerate(rows) if not row.continues]
    last = len(rows) - 1
    runs = [(0, min(1 + has_header, last)), (max(last - 1, 0), last)]
    for first, following in zip(starts, [*starts[1:], len(rows)], strict=True):
        if following - first <= _LONGEST_UNBROKEN_STEP:
            runs.append((first, following - 1))
        else:
            runs += [(first, first + 2), (following - 3, following - 1)]
    return [(first, end) for first, end in runs if first < end]


def picture(png: bytes) -> Any:
    """A PNG as wide as the page."""
    image = Image(io.BytesIO(png), mask=None)
    image.drawWidth, image.drawHeight = WIDTH, WIDTH * image.imageHeight / image.imageWidth
    return image
