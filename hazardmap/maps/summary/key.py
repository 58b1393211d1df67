"""The key of a small map: its classes with their shares of the area, and its notes."""

from __future__ import annotations

from typing import NamedTuple

from hazardmap.exports.drawing import INK, MUTED
from hazardmap.maps.colours import CAUTION
from hazardmap.maps.sheets.fills import HATCHES
from hazardmap.maps.summary.findings import Finding, percent
from hazardmap.maps.summary.page import Box, Page, line_height, text_width, wrapped
from hazardmap.maps.themes.theme import NO_DATA
from hazardmap.text import Text

SIZES = (6.2, 5.8, 5.4, 5.0, 4.6)  # points: the first that fits is used
NOTE_SHRINK = 0.93
SWATCH, ROW_GAP, NOTE_GAP = 5.2, 0.6, 0.9  # mm
_SHARE, _UNCERTAIN = Text("% of the area", "% del área"), Text("Uncertain", "Incierto")


class Row(NamedTuple):
    fill: str
    label: Text
    share: float
    hatch: str | None = None


class Key:
    def __init__(self, page: Page, finding: Finding) -> None:
        self.page, self.size = page, SIZES[0]
        self.rows: list[Row] = []
        if theme := finding.theme:
            labels = [*(swatch.label for swatch in theme.swatches), NO_DATA]
            self.rows = [Row(theme.colour_of(number), labels[number], share) for number, share in finding.shares]
        if finding.uncertain:
            self.rows.append(Row("white", _UNCERTAIN, finding.uncertain, HATCHES + "//"))
        self.notes = [(words, colour) for words, colour in ((finding.caveat, CAUTION), (finding.note, MUTED)) if words]

    def _label_width(self, width: float) -> float:
        return width - SWATCH - text_width("100 %", self.size, bold=True) - 0.6

    def rows_height(self, width: float) -> float:
        lines = sum(len(wrapped(self.page.say(row.label), self._label_width(width), self.size)) for row in self.rows)
        return (1 + lines) * line_height(self.size) + ROW_GAP * (1 + len(self.rows))

    def notes_height(self, width: float) -> float:
        size = NOTE_SHRINK * self.size
        lines = sum(len(wrapped(self.page.say(words), width, size)) for words, _ in self.notes)
        return lines * line_height(size) + NOTE_GAP * len(self.notes)

    def draw(self, box: Box, notes: Box | None = None) -> None:
        """The notes go under the classes, unless they have a box of their own."""
        if not self.rows:
            return
        for size in SIZES:
            self.size = size
            if self.rows_height(box.width) + (0 if notes else self.notes_height(box.width)) <= box.height + 0.01:
                break
        page, size = self.page, self.size
        page.text(box.right, box.top, _SHARE, NOTE_SHRINK * size, ha="right", color=MUTED)
        top = box.top + line_height(size) + ROW_GAP
        for row in self.rows:
            colour, weight = INK if row.share else MUTED, "bold" if row.share and not row.hatch else "normal"
            share = percent(row.share) if row.share else "–"
            page.rectangle(Box(box.left, top, SWATCH - 1.2, line_height(size) - 0.2), row.fill, hatch=row.hatch)
            page.text(box.right, top, share, size, ha="right", weight=weight, color=colour)
            top = page.paragraph(box.left + SWATCH, top, row.label, size, self._label_width(box.width), color=colour)
            top += ROW_GAP
        notes = notes or box.below(top)
        top = notes.top
        for words, colour in self.notes:
            top = page.paragraph(notes.left, top + NOTE_GAP, words, NOTE_SHRINK * size, notes.width, color=colour)
