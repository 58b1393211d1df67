"""Lays out the summary. Its text takes the height that it needs, and the maps take the rest."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import Survey
from hazardmap.codes.base import STATUS_NAMES, Code
from hazardmap.exports.drawing import ACCENT, INK, MUTED
from hazardmap.exports.wording import PREVAIL
from hazardmap.layers.geometry import area_km2
from hazardmap.maps.area import Area
from hazardmap.maps.credits import imprint, layers_shown, source_lines
from hazardmap.maps.markers import Marker
from hazardmap.maps.progress import Progress, unwatched
from hazardmap.maps.sheets import furniture
from hazardmap.maps.sheets.canvas import national_projection, projected
from hazardmap.maps.sheets.legend import Entry, symbol_entries
from hazardmap.maps.sheets.painter import Painter
from hazardmap.maps.sheets.sheet import framed, projection_label, subdivision_label
from hazardmap.maps.summary import spectra
from hazardmap.maps.summary.code_cases import code_cases
from hazardmap.maps.summary.doubts import doubts
from hazardmap.maps.summary.findings import findings
from hazardmap.maps.summary.page import HEIGHT, WIDTH, Box, Page, line_height, text_width, wrapped
from hazardmap.maps.summary.small_maps import MOST_PARTS_NAMED, SmallMaps, all_drawn
from hazardmap.text import Text

SAMPLES = 20_000
MARGIN, HEADER, LOCATOR, SYMBOLS, SIGNATURE, GAP = 11, 21, 24, 5.5, 42, 2.5  # mm
DOUBT_SIZE, FOOTER_SIZE = 6.2, 5.0  # points
STEPS = 7
_TITLE = Text("Seismic hazard", "Amenaza sísmica")


@dataclass(frozen=True)
class SummarySheet:
    snapshot: Snapshot
    codes: Sequence[Code]
    paper: str
    lang: str
    markers: Sequence[Marker] = ()
    title: str | None = None

    def draw(self, area: Area, parts: Sequence[Area], progress: Progress = unwatched) -> Any:
        """A figure. Call it, and save the figure, inside `styled()`."""
        area, shape = framed(area)
        projection = national_projection(area.country, shape.bounds)
        sample = Survey(self.snapshot, area.country, area.sample(SAMPLES))
        found = findings(area, sample, self.codes)
        progress(1, STEPS)
        cases = code_cases(self.snapshot, area, self.codes)
        progress(2, STEPS)

        page = Page(self.paper, self.lang)
        whole = Box(MARGIN, MARGIN - 1, WIDTH - 2 * MARGIN, HEIGHT - 2 * MARGIN + 2)
        layers = layers_shown(self.snapshot, area, [finding.theme for finding in found if finding.theme])
        credits = [*source_lines(layers, self.lang), f"{projection_label(projection)}."]
        self._header(page, whole, area)
        bottom = self._footer(page, whole, " ".join(credits)) - GAP
        bottom = self._doubts(page, whole, bottom, doubts(area, sample, found, cases, self.lang)) - GAP
        height = spectra.height_of(page, cases, whole.width)
        spectra.draw_cases(page, Box(whole.left, bottom - height, whole.width, height), cases)
        bottom -= height + SYMBOLS + GAP / 2

        maps = SmallMaps(page, self.snapshot, area, parts, self.markers, projection, projected(projection, shape))
        top = whole.top + HEADER + GAP
        painters: list[Painter] = []
        panels = maps.panels(Box(whole.left, top, whole.width, bottom - top), found)
        for panel, finding in zip(panels, found, strict=True):
            painters.append(maps.draw(panel, finding, is_first=not painters))
            progress(2 + len(painters), STEPS)
        subdivision = subdivision_label(area, parts) if len(parts) <= MOST_PARTS_NAMED * page.zoom else None
        symbols = symbol_entries(all_drawn(painters), subdivision, bool(self.markers), page.zoom)
        self._symbols(page, Box(whole.left, bottom, whole.width, SYMBOLS), symbols)
        furniture.draw_locator(page.axes(Box(whole.right - LOCATOR, whole.top, LOCATOR, HEADER)), painters[1])
        return page.figure

    def _header(self, page: Page, box: Box, area: Area) -> None:
        room = box.width - LOCATOR - 4
        title = textwrap.shorten(self.title or f"{_TITLE.say(self.lang)} · {area.name}", 120, placeholder="…")
        page.text(box.left, box.top, title, 17, room, weight="bold", color=ACCENT)
        km2 = float(area_km2(area.geometry))
        size = f"{km2:,.0f} km²".replace(",", "\u202f") if km2 >= 10 else f"{km2:.2g} km²"
        page.text(box.left, box.top + 8.4, " · ".join(filter(None, [area.context, size])), 8.5, room, color=INK)
        for row, code in enumerate(self.codes):
            line = f"{code.title} · {STATUS_NAMES[code.status].say(self.lang)}"
            page.text(box.left, box.top + 13.2 + row * line_height(7.2), line, 7.2, room, color=MUTED)

    def _footer(self, page: Page, box: Box, credits: str) -> float:
        """The sources, and a box for whoever adopts the sheet to sign. Returns where it begins."""
        width = box.width - SIGNATURE - 4
        sources = f"{Text('Sources', 'Fuentes').say(self.lang)}: {credits}"
        height = max(13.0, len(wrapped(sources, width, FOOTER_SIZE)) * line_height(FOOTER_SIZE) + 4.5)
        top = box.bottom - height
        page.line(box.left, box.left + width, top)
        page.text(box.left, top + 1, f"{PREVAIL.say(self.lang)} · {imprint()}", 6, width, weight="bold")
        page.paragraph(box.left, top + 4.3, sources, FOOTER_SIZE, width, color=MUTED)
        signature = Box(box.right - SIGNATURE, top, SIGNATURE, height)
        page.rectangle(signature, "none")
        page.text(signature.left + 1.2, top + 0.9, Text("Reviewed by", "Revisó"), 5.4, color=MUTED)
        page.text(signature.left + 1.2, box.bottom - 3.2, Text("Date", "Fecha"), 5.4, color=MUTED)
        return top

    def _doubts(self, page: Page, box: Box, bottom: float, paragraphs: Sequence[tuple[Text, str]]) -> float:
        """Returns where they begin."""
        indent = max(text_width(page.say(subject), DOUBT_SIZE, bold=True) for subject, _ in paragraphs) + 2.5
        lines = sum(len(wrapped(words, box.width - indent, DOUBT_SIZE)) for _, words in paragraphs)
        start = bottom - 5.2 - lines * line_height(DOUBT_SIZE) - 0.5 * len(paragraphs)
        top = page.heading(box.below(start), Text("What is uncertain", "Qué es incierto"))
        for subject, words in paragraphs:
            page.text(box.left, top, subject, DOUBT_SIZE, weight="bold")
            top = page.paragraph(box.left + indent, top, words, DOUBT_SIZE, box.width - indent) + 0.5
        return start

    def _symbols(self, page: Page, box: Box, entries: Sequence[Entry]) -> None:
        labels = [label.say(self.lang) for _, label in entries]
        if not labels:
            return
        axes = page.axes(box)
        axes.set_axis_off()
        needed = sum(text_width(label, 6) + 10.5 for label in labels)
        axes.legend(
            [handle for handle, _ in entries],
            labels,
            loc="center left",
            ncols=len(labels),
            fontsize=6 * page.zoom * min(1, box.width / needed),
            frameon=False,
            borderpad=0,
            borderaxespad=0,
        )
