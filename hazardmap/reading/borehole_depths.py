"""Turns a log's depths, thicknesses, ranges or test intervals into strata that follow each other from 0 m."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hazardmap.codes.profile import DEPTH_M
from hazardmap.errors import InputError
from hazardmap.reading.borehole_roles import COUNTS, DEPTH_RANGE, HALF_SPACE
from hazardmap.reading.cells import is_blank, number, text_of
from hazardmap.reading.columns import Binding
from hazardmap.reading.tables import Row, Table
from hazardmap.text import Text
from hazardmap.values import HazardWarning

LONGEST_TEST_M = 0.65  # a sampler is driven 45 or 60 cm
GAP_M, MISMATCH_M = 0.011, 0.051  # that rounding explains
TEST_INTERVALS = HazardWarning(
    "test-intervals",
    Text(
        "The depths are those of the tests. Each test stands for the ground from the one above down to its own base.",
        "Las profundidades son las de los ensayos. Cada uno representa el terreno desde el anterior hasta su base.",
    ),
)


@dataclass
class Span:
    """What one row says of its place, in m."""

    line: int
    top: float | None
    bottom: float | None
    thickness: float | None


class Depths:
    def __init__(self, table: Table, binding: Binding, rows: Sequence[tuple[int, Row]]) -> None:
        self.table, self.binding = table, binding
        self.warnings: list[HazardWarning] = []
        self._base = "bottom" if "bottom" in binding else "depth"
        written = [number(binding.cell(row, role)) for _, row in rows for role in ("top", self._base)]
        self._are_negative = any(depth < 0 for depth in written) and not any(depth > 0 for depth in written)
        self._ends_in_vs = not is_blank(binding.cell(rows[-1][1], "vs"))
        self.spans = [self._span(line, row) for line, row in rows]

    def _metres(self, line: int, role: str, cell: Any) -> float | None:
        if role not in self.binding or HALF_SPACE.fullmatch(text_of(cell).lower()):
            return None
        if role != "thickness" and (self._are_negative or number(cell) != number(cell)) and not is_blank(cell):
            cell = text_of(cell).lstrip("-−")
        column = self.binding[role]
        return column.number(cell, self.table.where(line, column.position))

    def _span(self, line: int, row: Row) -> Span:
        for role in (self._base, "top", "thickness"):
            cell = self.binding.cell(row, role)
            if isinstance(cell, str) and (match := DEPTH_RANGE.fullmatch(cell.strip().lower()[:60])):
                unit = match[2].lstrip("-−0123456789., ") if not match[1].strip("-−0123456789., ") else ""
                return Span(
                    line, self._metres(line, role, f"{match[1]} {unit}"), self._metres(line, role, match[2]), None
                )
        top, bottom, thickness = (
            self._metres(line, role, self.binding.cell(row, role)) for role in ("top", self._base, "thickness")
        )
        return Span(line, top, bottom, thickness)

    def _are_tests(self) -> bool:
        """Whether the rows are short lengths of sampling with untested ground between them."""
        if "n" not in self.binding and COUNTS[0].name not in self.binding:
            return False
        above, has_gaps = 0.0, False
        for span in self.spans:
            if span.top is None or (span.bottom is None and span.thickness is None):
                return False
            bottom = span.top + (span.thickness or 0) if span.bottom is None else span.bottom
            if span.top < above - GAP_M or not 0 < bottom - span.top <= LONGEST_TEST_M:
                return False
            above, has_gaps = bottom, has_gaps or span.top > above + GAP_M
        return has_gaps

    def bottoms(self) -> list[float]:
        """The base of each row's stratum. A half-space that starts below 30 m has none."""
        if self._are_tests():
            self.warnings.append(TEST_INTERVALS)
            return [round(span.bottom or (span.top or 0) + (span.thickness or 0), 6) for span in self.spans]
        bottoms: list[float] = []
        for span, below in zip(self.spans, [*self.spans[1:], None], strict=True):
            above = bottoms[-1] if bottoms else 0.0
            self._check_start(span, above)
            end = above + span.thickness if span.thickness else span.bottom
            if end is None and below and "top" in self.binding:
                end = below.top
            if below is None and bottoms and self._is_half_space(span, end, above):
                self._warn_of_half_space(above)
                return bottoms + ([DEPTH_M] if above < DEPTH_M else [])
            if end is None or end <= above or span.thickness == 0:
                raise self._no_thickness(span, above)
            bottoms.append(round(end, 6))
        return bottoms

    def _is_half_space(self, span: Span, end: float | None, above: float) -> bool:
        # Seismic surveys end in one. Under blow counts alone, a missing depth is a slip.
        has_no_base = end is None or (span.thickness == 0 and end <= above + MISMATCH_M)
        return has_no_base and (self._ends_in_vs or (span.top is not None and span.thickness is None))

    def _warn_of_half_space(self, top: float) -> None:
        message = Text(
            f"The last row has no base. It was taken as a half-space, from {top:g} m down.",
            f"La última fila no tiene base. Se tomó como un semiespacio, desde {top:g} m hacia abajo.",
        )
        self.warnings.append(HazardWarning("half-space", message))

    def _check_start(self, span: Span, above: float) -> None:
        if span.bottom == 0 and above == 0 and span.thickness is None and span.top is None:
            reason = Text(
                "a depth of 0 would be a stratum's top. Give the depth of each stratum's base, or both top and bottom.",
                "una profundidad de 0 sería el techo de un estrato. Indique la base de cada estrato, o desde y hasta.",
            )
        elif span.top is not None and abs(span.top - above) > GAP_M:
            reason = Text(
                f"the stratum starts at {span.top:g} m but the log has reached {above:g} m. Valid: "
                "strata in order from 0 m, with no gap or overlap.",
                f"el estrato empieza en {span.top:g} m pero el perfil llegó a {above:g} m. Válido: "
                "estratos en orden desde 0 m, sin huecos ni solapes.",
            )
        elif not _agrees(span, above):
            reason = Text("the thickness and the depth disagree.", "el espesor y la profundidad no concuerdan.")
        else:
            return
        raise self.table.error(span.line, reason)

    def _no_thickness(self, span: Span, above: float) -> InputError:
        reason = Text(
            f"the stratum has no thickness. Valid: a thickness above 0, or a depth below {above:g} m.",
            f"el estrato no tiene espesor. Válido: un espesor mayor que 0 o una profundidad mayor que {above:g} m.",
        )
        return self.table.error(span.line, reason)

    def thickness_agrees(self) -> bool:
        """Whether most rows' thicknesses fit their depths."""
        above, fitting = 0.0, 0
        for span in self.spans:
            fitting += _agrees(span, above if span.top is None else span.top)
            above += span.thickness or 0
        return 2 * fitting > len(self.spans)


def _agrees(span: Span, above: float) -> bool:
    if not span.thickness or span.bottom is None:
        return True
    # A lone depth column beside the thickness may hold the tops, or the middles.
    return any(abs(span.bottom - above - share * span.thickness) <= MISMATCH_M for share in (1, 0, 0.5))
