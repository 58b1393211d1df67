"""The report as a PDF: its pages, and where they break."""

from __future__ import annotations

import io
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any
from xml.sax.saxutils import escape

from reportlab import rl_config
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    CondPageBreak,
    Frame,
    KeepTogether,
    PageTemplate,
    Paragraph,
    Spacer,
)

from hazardmap.exports.drawing import MUTED
from hazardmap.report.document import Block, Report
from hazardmap.report.pdf_parts import (
    BOLD,
    FLAG,
    HEADER_GROUND,
    MARGIN,
    REGULAR,
    RULE,
    WARNING_GROUND,
    WIDTH,
    grid,
    paragraph,
    picture,
    styles,
    table,
)

TOP, BOTTOM = 18 * mm, 15 * mm
# The closing section never has a page to itself: so much of the calculation goes with it.
LEAST_BEFORE_CLOSING, LEAST_ROWS_BEFORE_CLOSING = 30 * mm, 6
_TITLES = ("heading", "subheading")
_PAGE_COUNT = "pageCount"  # a form that every page shows, and that is filled in last
# reportlab's fonts keep state for each document that is being built.
_LOCK = threading.Lock()


class _CountingCanvas(Canvas):  # type: ignore[misc]
    def save(self) -> None:
        self.beginForm(_PAGE_COUNT, 0, -5, 30, 10)
        self.setFont(REGULAR, 6.5)
        self.setFillColor(MUTED)
        self.drawString(0, 0, str(self.getPageNumber() - 1))
        self.endForm()
        super().save()


class _RoomToStart(CondPageBreak):  # type: ignore[misc]
    """Starts a new page unless the titles and the first rows of their table fit on this one."""

    def __init__(self, titles: Sequence[Any], rows: Any) -> None:
        super().__init__(0)
        self.titles, self.rows = titles, rows

    def wrap(self, width: float, height: float) -> Any:
        taken = sum(each.wrap(width, height)[1] + each.getSpaceBefore() + each.getSpaceAfter() for each in self.titles)
        fits = self.rows.wrap(width, height)[1] <= height - taken or self.rows.split(width, height - taken)
        self.height = 0 if fits else height + 1
        return super().wrap(width, height)


@contextmanager
def _binary_streams() -> Iterator[None]:
    """By default reportlab spells pictures out in ASCII, which is slow and makes the file a quarter larger."""
    usual, rl_config.useA85 = rl_config.useA85, 0
    try:
        yield
    finally:
        rl_config.useA85 = usual


def render(report: Report) -> bytes:
    buffer = io.BytesIO()
    frame = Frame(MARGIN, BOTTOM, WIDTH, A4[1] - TOP - BOTTOM, 0, 0, 0, 0)
    document = BaseDocTemplate(
        buffer,
        pagesize=A4,
        pageTemplates=[PageTemplate(frames=[frame], onPage=lambda canvas, _: _margins(canvas, report))],
        title=f"{report.title}: {report.project}",
        author="",
        creator="hazardmap",
        lang=report.lang,
        invariant=True,
    )
    with _LOCK, _binary_streams():
        styles()
        body, ending = _split_off_ending(report.blocks)
        last_page = [part for block in ending for part in _parts(block)]
        story = [
            *_opening(report),
            *_flowables(body),
            KeepTogether([*last_page, Spacer(0, 15 * mm), _signatures(report)]),
        ]
        document.build(story, canvasmaker=_CountingCanvas)
    return buffer.getvalue()


def _split_off_ending(blocks: Sequence[Block]) -> tuple[list[Block], list[Block]]:
    """The blocks that may flow over pages, and those that stay together on the last one."""
    closing = max(number for number, block in enumerate(blocks) if block.kind == "heading")
    body, ending, height = list(blocks[:closing]), list(blocks[closing:]), 0.0
    while body and (height < LEAST_BEFORE_CLOSING or _belong_together(body[-1], ending[0])):
        block = body.pop()
        starts = [number for number, row in enumerate(block.rows[:-LEAST_ROWS_BEFORE_CLOSING]) if not row.continues]
        if starts and starts[-1] >= LEAST_ROWS_BEFORE_CLOSING:
            body.append(replace(block, rows=block.rows[: starts[-1]]))
            return body, [replace(block, rows=block.rows[starts[-1] :]), *ending]
        ending.insert(0, block)
        height += sum(part.wrap(WIDTH, A4[1])[1] for part in _parts(block))
    return body, ending


def _belong_together(block: Block, following: Block) -> bool:
    """A title and what it heads, or a table and the rows that go on beneath its header."""
    return block.kind in _TITLES or (block.kind == following.kind == "table" and not following.header)


def _parts(block: Block) -> list[Any]:
    if block.kind == "picture":
        return [picture(block.png), paragraph(block.text, "caption")]
    return [table(block) if block.kind == "table" else paragraph(block.text, block.kind)]


def _margins(canvas: Any, report: Report) -> None:
    """The running head, with the mark of a preliminary report, and the foot."""
    page, left, right, head = canvas.getPageNumber(), MARGIN, A4[0] - MARGIN, A4[1] - 12 * mm
    canvas.saveState()
    canvas.setFont(REGULAR, 6.5)
    canvas.setFillColor(MUTED)
    canvas.drawString(left, 9 * mm, report.footer)
    canvas.saveState()
    canvas.translate(right - 8, 9 * mm)
    canvas.drawRightString(0, 0, f"Página {page} de " if report.lang == "es" else f"Page {page} of ")
    canvas.doForm(_PAGE_COUNT)
    canvas.restoreState()
    canvas.setStrokeColor(RULE)
    canvas.setLineWidth(0.4)
    canvas.line(left, 12 * mm, right, 12 * mm)
    if page > 1:
        canvas.drawString(left, head, report.project if len(report.project) <= 60 else f"{report.project[:59]}…")
        if not report.preliminary:
            canvas.drawRightString(right, head, report.title)
    if report.preliminary:
        width = canvas.stringWidth(report.preliminary, BOLD, 8) + 12
        canvas.setFillColor(FLAG)
        canvas.rect(right - width, head - 4.5, width, 15, stroke=0, fill=1)
        canvas.setFillColor("white")
        canvas.setFont(BOLD, 8)
        canvas.drawRightString(right - 6, head, report.preliminary)
    canvas.restoreState()


def _opening(report: Report) -> list[Any]:
    """The title, the main results and the warnings."""
    story = [
        paragraph(report.title, "kicker"),
        paragraph(report.project, "title"),
        paragraph(report.subtitle, "kicker"),
    ]
    labels = [paragraph(cell.small, "note") for cell in report.headline]
    figures = [paragraph(cell.text, "figure", flagged=cell.flagged) for cell in report.headline]
    widths = [max(min(len(cell.text), 14) * 2.1 + 4, len(cell.small) * 0.8, 14) for cell in report.headline]
    shading: list[Any] = [("BACKGROUND", (0, 0), (-1, -1), HEADER_GROUND), ("VALIGN", (0, 1), (-1, 1), "TOP")]
    shading += [("BOTTOMPADDING", (0, 0), (-1, 0), 0), ("TOPPADDING", (0, 1), (-1, 1), 1)]
    story += [Spacer(0, 7), grid([labels, figures], widths, *shading, padding=5)]

    rows = [[paragraph(report.preliminary_reason, "cell", flagged=True, strong=True)]] if report.preliminary else []
    rows += [[paragraph(report.warnings_title, "cell", strong=True)]] if report.warnings else []
    rows += [[Paragraph(escape(warning), styles()["warning"], bulletText="•")] for warning in report.warnings]
    frame = (
        ("BACKGROUND", (0, 0), (-1, -1), WARNING_GROUND),
        ("LINEBEFORE", (0, 0), (0, -1), 2, "#e69f00"),
        ("LEFTPADDING", (0, 0), (-1, -1), 7),
    )
    return [*story, grid(rows, [1], *frame)] if rows else story


def _flowables(blocks: Sequence[Block]) -> list[Any]:
    """The blocks, with each heading held to the start of the table or picture that follows it."""
    story: list[Any] = []
    titles: list[Any] = []
    for block in blocks:
        parts = _parts(block)
        if block.kind == "picture":
            story.append(KeepTogether([*titles, *parts]))
        elif block.kind == "table" and titles:
            story += [_RoomToStart(titles, parts[0]), *titles, *parts]
        elif block.kind in _TITLES or titles:
            titles += parts
            continue
        else:
            story += parts
        titles = []
    return [*story, *titles]


def _signatures(report: Report) -> Any:
    names = [paragraph(name, "small") for signature in report.signatures for name in (signature, "")][:-1]
    lines = [("LINEABOVE", (column, 0), (column, 0), 0.5, MUTED) for column in (0, 2, 4)]
    return grid([names], [6, 0.5, 4, 0.5, 6], *lines)
