"""The report as a PDF: its pages, and where they break."""

from __future__ import annotations

import io
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    CondPageBreak,
    Flowable,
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
    Picture,
    grid,
    paragraph,
    styles,
    table,
)

TOP, BOTTOM = 18 * mm, 15 * mm
# The last page must hold this much of the calculation above the closing section.
LEAST_BEFORE_CLOSING = 35 * mm
# reportlab's fonts keep state for each document that is being built.
_LOCK = threading.Lock()


@dataclass(frozen=True)
class _Layout:
    picture_share: float = 1.0
    spare: float = 0.0  # left empty at the foot of each page


# In order of preference: smaller pictures may save a page, and shorter pages hand more to the last one.
_LAYOUTS = (_Layout(), _Layout(0.82), *(_Layout(1.0, spare * mm) for spare in range(10, 131, 10)))


class _Marker(Flowable):  # type: ignore[misc]
    """Takes no room, and notes how far down its page it fell."""

    from_top = 0.0

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        return 0, 0

    def draw(self) -> None:
        self.from_top = A4[1] - TOP - self.canv.absolutePosition(0, 0)[1]


def render(report: Report) -> bytes:
    """The PDF, in the first layout that leaves the last page more than the closing section."""
    with _LOCK:
        styles()
        for layout in _LAYOUTS:
            _, pages, before_closing = _build(report, layout, pages=None)
            if pages == 1 or before_closing >= LEAST_BEFORE_CLOSING:
                break
        return _build(report, layout, pages)[0]


def _build(report: Report, layout: _Layout, pages: int | None) -> tuple[bytes, int, float]:
    """The file, its number of pages, and the height that the last one fills above the closing section.

    Without `pages` it is a rehearsal, which draws no pictures or formulas.
    """

    class ReportCanvas(Canvas):  # type: ignore[misc]
        is_rehearsal = pages is None

    buffer, marker = io.BytesIO(), _Marker()
    bottom = BOTTOM + layout.spare
    frame = Frame(MARGIN, bottom, WIDTH, A4[1] - TOP - bottom, 0, 0, 0, 0)
    document = BaseDocTemplate(
        buffer,
        pagesize=A4,
        pageTemplates=[PageTemplate(frames=[frame], onPage=lambda canvas, _: _margins(canvas, report, pages))],
        title=f"{report.title}: {report.project}",
        author="",
        creator="hazardmap",
        lang=report.lang,
        invariant=True,
    )
    closing = max(number for number, block in enumerate(report.blocks) if block.kind == "heading")
    story = [*_opening(report), *_flowables(report.blocks[:closing], layout)]
    last_section = _flowables(report.blocks[closing:], layout)[1:]
    story.append(KeepTogether([marker, *last_section, Spacer(0, 15 * mm), _signatures(report)]))
    document.build(story, canvasmaker=ReportCanvas)
    return buffer.getvalue(), document.page, marker.from_top


def _margins(canvas: Any, report: Report, pages: int | None) -> None:
    """The running head, with the mark of a preliminary report, and the foot."""
    page, left, right, head = canvas.getPageNumber(), MARGIN, A4[0] - MARGIN, A4[1] - 12 * mm
    canvas.saveState()
    canvas.setFont(REGULAR, 6.5)
    canvas.setFillColor(MUTED)
    canvas.drawString(left, 9 * mm, report.footer)
    numbering = f"Página {page} de {pages}" if report.lang == "es" else f"Page {page} of {pages}"
    canvas.drawRightString(right, 9 * mm, numbering)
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
    shading = [("BACKGROUND", (0, 0), (-1, -1), HEADER_GROUND), ("VALIGN", (0, 1), (-1, 1), "TOP")]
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


def _flowables(blocks: Sequence[Block], layout: _Layout) -> list[Any]:
    story: list[Any] = []
    for number, block in enumerate(blocks):
        if block.kind == "picture":
            figure = [Picture(block.png, layout.picture_share), paragraph(block.text, "caption")]
            titles = [story.pop()] if blocks[number - 1].kind == "heading" else []
            story.append(KeepTogether([*titles, *figure]))
        elif block.kind == "table":
            story.append(table(block))
        elif block.kind in ("heading", "subheading"):
            story += [CondPageBreak(_room_for_start(blocks[number + 1 :])), paragraph(block.text, block.kind)]
        else:
            story.append(paragraph(block.text, block.kind))
    return story


def _room_for_start(following: Sequence[Block]) -> float:
    """The height that a heading needs for itself and for the first steps beneath it."""
    first = next((block for block in following[:2] if block.kind == "table"), None)
    if first is None:
        return float(30 * mm)
    starts = [number for number, row in enumerate(first.rows) if not row.continues]
    rows = min(starts[2] if len(starts) > 2 else len(first.rows), 10)
    return float(22 * mm + 8 * mm * rows)


def _signatures(report: Report) -> Any:
    names = [paragraph(name, "small") for signature in report.signatures for name in (signature, "")][:-1]
    lines = [("LINEABOVE", (column, 0), (column, 0), 0.5, MUTED) for column in (0, 2, 4)]
    return grid([names], [6, 0.5, 4, 0.5, 6], *lines)
