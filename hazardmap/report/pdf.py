"""The report as a PDF."""

from __future__ import annotations

import io
import threading
from functools import cache
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import matplotlib
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import CondPageBreak, Image, KeepTogether, Paragraph, SimpleDocTemplate, Spacer, Table

from hazardmap.exports.drawing import ACCENT, INK, MUTED
from hazardmap.report.document import Block, Cell, Report

MARGIN = 15 * mm
WIDTH = A4[0] - 2 * MARGIN - 12
FLAG, WARNING_GROUND, RULE, HEADER_GROUND = "#9a4a00", "#fff6e5", "#d5dce1", "#e8eef3"
# reportlab's fonts keep state for each document that is being built.
_LOCK = threading.Lock()


@cache
def _styles() -> dict[str, Any]:
    """matplotlib's DejaVu has the Greek and the signs that the standard PDF fonts lack."""
    for name in ("DejaVuSans", "DejaVuSans-Bold", "DejaVuSansMono"):
        pdfmetrics.registerFont(TTFont(name, Path(matplotlib.get_data_path()) / "fonts" / "ttf" / f"{name}.ttf"))

    def style(size: float, font: str = "DejaVuSans", colour: str = INK, **more: Any) -> Any:
        return ParagraphStyle("", fontName=font, fontSize=size, leading=size * 1.25, textColor=colour, **more)

    bold = "DejaVuSans-Bold"
    return {
        "kicker": style(9, colour=MUTED),
        "title": style(16, bold, ACCENT, spaceBefore=1, spaceAfter=2),
        "heading": style(10.5, bold, ACCENT, spaceBefore=7, spaceAfter=3),
        "cell": style(7.2),
        "head": style(7.2, bold),
        "figure": style(12, bold),
        "warning": style(7.4, leftIndent=8, bulletFontName="DejaVuSans", bulletFontSize=7.4),
        "small": style(6.4, colour=MUTED, spaceBefore=1, spaceAfter=3),
        "command": style(6.8, "DejaVuSansMono", backColor="#f1f4f6", borderPadding=3, spaceBefore=4, spaceAfter=4),
    }


def _text(words: str, style: str) -> Any:
    return Paragraph(escape(words), _styles()[style])


def _cell(cell: Cell, style: str = "cell") -> Any:
    main = f'<font color="{FLAG}">{escape(cell.text)}</font>' if cell.flagged else escape(cell.text)
    return Paragraph(
        main.replace("\n", "<br/>")
        + (f'<br/><font size="6" color="{MUTED}">{escape(cell.small)}</font>' if cell.small else ""),
        _styles()[style],
    )


def _grid(
    rows: list[list[Any]], widths: list[float], *commands: tuple[Any, ...], padding: float = 1.6, repeat: int = 0
) -> Any:
    everywhere = [
        ("VALIGN", "TOP"),
        ("TOPPADDING", padding),
        ("BOTTOMPADDING", padding),
        ("LEFTPADDING", padding + 1),
        ("RIGHTPADDING", 1.5),
    ]
    style = [(name, (0, 0), (-1, -1), setting) for name, setting in everywhere]
    return Table(
        rows,
        [WIDTH * width / sum(widths) for width in widths],
        style=[*style, *commands],
        repeatRows=repeat,
        rowSplitRange=(4, -3),
        spaceAfter=4,
    )


def _flowables(block: Block) -> list[Any]:
    if block.kind == "picture":
        picture = Image(io.BytesIO(block.png))
        picture.drawWidth, picture.drawHeight = WIDTH, WIDTH * picture.imageHeight / picture.imageWidth
        return [picture, Spacer(0, 3)]
    if block.kind == "table":
        header = [[_text(name, "head") for name in block.header]] if block.header else []
        shading: list[tuple[Any, ...]] = [("BACKGROUND", (0, 0), (-1, 0), HEADER_GROUND)] if header else []
        # A step with no formula leaves the room to its note.
        shading += [
            ("SPAN", (0, row), (1, row)) for row, cells in enumerate(block.rows, len(header)) if not cells[1].text
        ]
        table = _grid(
            header + [[_cell(cell) for cell in row] for row in block.rows],
            list(block.widths),
            ("LINEBELOW", (0, 0), (-1, -1), 0.4, RULE),
            *shading,
            repeat=len(header),
        )
        return [table]
    return [*([CondPageBreak(32 * mm)] if block.kind == "heading" else []), _text(block.text, block.kind)]


def render(report: Report) -> bytes:
    def footer(canvas: Any, document: Any) -> None:
        canvas.setFont("DejaVuSans", 6.5)
        canvas.setFillColor(MUTED)
        canvas.drawString(MARGIN + 6, 9 * mm, report.footer)
        canvas.drawRightString(A4[0] - MARGIN - 6, 9 * mm, f"{report.project[:45]} · {document.page}")

    with _LOCK:
        story = [
            _text(report.title, "kicker"),
            _text(report.project, "title"),
            _text(report.subtitle, "kicker"),
            Spacer(0, 7),
        ]
        figures = [
            [
                [_text(cell.small, "small"), _cell(Cell(cell.text, flagged=cell.flagged), "figure")]
                for cell in report.headline
            ]
        ]
        story.append(
            _grid(
                figures,
                [max(len(cell.text) * 1.7, len(cell.small), 12) for cell in report.headline],
                ("BACKGROUND", (0, 0), (-1, -1), HEADER_GROUND),
                padding=5,
            )
        )
        if report.warnings:
            items = [[Paragraph(escape(warning), _styles()["warning"], bulletText="•")] for warning in report.warnings]
            frame = (
                ("BACKGROUND", (0, 0), (-1, -1), WARNING_GROUND),
                ("LINEBEFORE", (0, 0), (0, -1), 2, "#e69f00"),
                ("LEFTPADDING", (0, 0), (-1, -1), 7),
            )
            story.append(_grid([[_text(report.warnings_title, "head")], *items], [1], *frame))
        last_section = max(at for at, block in enumerate(report.blocks) if block.kind == "heading")
        story += [flowable for block in report.blocks[:last_section] for flowable in _flowables(block)]
        closing = [flowable for block in report.blocks[last_section:] for flowable in _flowables(block)][1:]
        lines = [("LINEABOVE", (column, 0), (column, 0), 0.5, MUTED) for column in (0, 2, 4)]
        names = [_text(name, "small") for signature in report.signatures for name in (signature, "")][:-1]
        # A signature never stands on a page of its own.
        story.append(KeepTogether([*closing, Spacer(0, 13 * mm), _grid([names], [6, 0.5, 4, 0.5, 6], *lines)]))
        buffer = io.BytesIO()
        margins = {"leftMargin": MARGIN, "rightMargin": MARGIN, "topMargin": 11 * mm, "bottomMargin": 12 * mm}
        document = SimpleDocTemplate(
            buffer,
            pagesize=A4,
            title=f"{report.title}: {report.project}",
            author="",
            creator="hazardmap",
            lang=report.lang,
            invariant=True,
            **margins,
        )
        document.build(story, onFirstPage=footer, onLaterPages=footer)
        return buffer.getvalue()
