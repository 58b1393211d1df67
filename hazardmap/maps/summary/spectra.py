"""Draws the code's values by soil as tables, each beside or under its spectra."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import cycle

import numpy as np
from matplotlib.ticker import MaxNLocator

from hazardmap.codes.base import Quantity
from hazardmap.exports.drawing import INK, LINE_COLOURS, MUTED
from hazardmap.maps.colours import CAUTION
from hazardmap.maps.summary.code_cases import CodeCase, SoilRow
from hazardmap.maps.summary.page import RULE, Box, Page, line_height, text_width, wrapped
from hazardmap.text import Text
from hazardmap.values import Basis, rounded

LONGEST_PERIOD = 3.0  # s
MOST_SIDE_BY_SIDE = 2  # with more cases, each has its table under its plot
SIZE, ROW, TITLE, PLOT, STACKED_PLOT, KEY, GAP = 6.2, 3.3, 7.2, 38, 28, 6, 5  # points, then mm
NARROWEST_WITH_BASIS = 70  # mm; in a narrower column the basis goes under the title
Column = tuple[str, str, list[str]]  # a symbol, a unit and the cells
# The dashes tell the curves apart in grey.
_STYLES = (
    (INK, (0, (1, 1.2))),
    (LINE_COLOURS[0], (0, (4, 1.5))),
    (LINE_COLOURS[2], (0, (5, 1.2, 1, 1.2))),
    (LINE_COLOURS[1], "solid"),
    (INK, (0, (2.2, 1.2))),
    (LINE_COLOURS[3], (0, (7, 1.2, 1, 1.2, 1, 1.2))),
    (LINE_COLOURS[4], (0, (8, 1.5))),
    (LINE_COLOURS[0], "solid"),
)
_HEADING = Text(
    "The code's values and elastic spectra, by soil", "Valores de la norma y espectros elásticos, por suelo"
)
_SPECTRA = Text("5 % damping; no importance factor or reduction", "Amortiguamiento 5 %; sin importancia ni reducción")


def _remarks(page: Page, cases: Sequence[CodeCase]) -> list[str]:
    """A paragraph for each case that has no spectrum."""
    return [f"{page.say(case.title)}. {page.say(case.remark or '')}" for case in cases if not case.rows]


def height_of(page: Page, cases: Sequence[CodeCase], width: float) -> float:
    drawn = [case for case in cases if case.rows]
    remarks = sum(len(wrapped(remark, width, SIZE)) * line_height(SIZE) + 1 for remark in _remarks(page, cases))
    if not drawn:
        return 6 + remarks
    table = ROW * (max(len(case.rows) for case in drawn) + 2.8)
    body = max(PLOT, table) if len(drawn) <= MOST_SIDE_BY_SIDE else STACKED_PLOT + table
    return 6 + TITLE + body + remarks


def draw_cases(page: Page, box: Box, cases: Sequence[CodeCase]) -> None:
    top = page.heading(box, _HEADING)
    drawn = [case for case in cases if case.rows]
    if drawn:
        page.text(box.right, box.top + 0.7, _SPECTRA, 6, ha="right", color=MUTED)
    for remark in _remarks(page, cases):
        top = page.paragraph(box.left, top, remark, SIZE, box.width) + 1
    for case, column in zip(drawn, box.below(top + 0.4).columns(len(drawn) or 1, GAP), strict=False):
        _title(page, column, case)
        body = column.below(column.top + TITLE)
        if len(drawn) <= MOST_SIDE_BY_SIDE:
            table = body._replace(width=body.width * (0.48 if len(drawn) == 1 else 0.54))
            plot = Box(table.right + 2, body.top, body.width - table.width - 2, body.height)
        else:
            plot, table = body._replace(top=body.top + 2, height=STACKED_PLOT - 2), body.below(body.top + STACKED_PLOT)
        _table(page, table, case)
        # The cases of one code share a scale, so that they can be compared by eye.
        _plot(page, plot, case, max(row.elastic.max() for each in drawn if each.code is case.code for row in each.rows))


def _title(page: Page, box: Box, case: CodeCase) -> None:
    taken = page.basis_tag(box.right, box.top + 0.4, case.basis) if box.width > NARROWEST_WITH_BASIS else 0
    if not taken:
        page.basis_tag(box.right - 1, box.top + TITLE - 0.6, case.basis)
    page.text(box.left, box.top, case.title, 7.2, box.width - taken, weight="bold")
    values = case.rows[0].values
    constants = "; ".join(
        f"{each.symbol} = {values[each.key]:g} {each.unit}".strip() for each in case.constants if each.symbol
    )
    page.text(box.left, box.top + 3.4, case.remark or constants, 6, box.width, color=CAUTION if case.remark else INK)


def _soil_names(row: SoilRow) -> str:
    return row.soils[0] if len(row.soils) == 1 else f"{row.soils[0]}–{row.soils[-1]}"


def _vs30_range(case: CodeCase, row: SoilRow) -> str:
    soils = case.code.soils
    limits = [None, *soils.limits["vs"], None]
    high, low = limits[soils.classes.index(row.soils[0])], limits[soils.classes.index(row.soils[-1]) + 1]
    if high is None:
        return f"> {low:g}" if low else ""
    return f"{low:g}–{high:g}" if low else f"< {high:g}"


def _columns(page: Page, case: CodeCase, room: float) -> list[Column]:
    """As many columns as fit, the code's main quantities first."""

    def numbers(values: Sequence[float]) -> list[str]:
        is_rough = case.basis is Basis.SCREENING
        digits = 2 if is_rough or all(round(value, 2) == round(value, 3) for value in values) else 3
        return [f"{rounded(value, digits):.{digits}f}" for value in values]

    def of(quantities: Iterable[Quantity]) -> list[Column]:
        return [(each.symbol, each.unit, numbers([row.values[each.key] for row in case.rows])) for each in quantities]

    main = of(each for each in case.by_soil if each.column or not any(other.column for other in case.by_soil))
    rest = [column for column in of(case.by_soil) if column not in main]
    peak = (page.say(Text("Sa max", "Sa máx")), "g", numbers([float(row.elastic.max()) for row in case.rows]))
    at_1_s = ("Sa(1 s)", "g", numbers([float(np.interp(1, row.periods, row.elastic)) for row in case.rows]))
    choices = ([*main, *rest, peak, at_1_s], [*main, *rest, peak], [*main, *rest], [*main, peak], main or [peak])
    columns = next((choice for choice in choices if sum(map(_width, choice)) <= room), choices[-1])
    if "vs" in case.code.soils.limits:
        ranges = ("Vs30", "m/s", [_vs30_range(case, row) for row in case.rows])
        if sum(map(_width, [ranges, *columns])) <= room:
            columns.insert(0, ranges)
    return columns


def _width(column: Column) -> float:
    symbol, _, cells = column
    return max(text_width(symbol, SIZE, bold=True), *(text_width(cell, SIZE) for cell in cells)) + 1.1


def _table(page: Page, box: Box, case: CodeCase) -> None:
    soil = page.say(Text("Soil", "Suelo"))
    names = KEY + max(text_width(_soil_names(row), SIZE, bold=True) for row in case.rows) + 0.5
    columns = _columns(page, case, box.width - names)
    stretch = (box.width - names) / sum(map(_width, columns))
    pitch = min(5.2, max(ROW, box.height / (len(case.rows) + 2.8)))
    first = box.top + 1.75 * ROW
    pad = (pitch - line_height(SIZE)) / 2 + 0.15
    page.text(box.left, box.top + 0.3, soil, SIZE, weight="bold")
    page.line(box.left, box.right, first, INK)
    right = box.left + names
    for column in columns:
        symbol, unit, cells = column
        right += _width(column) * stretch
        page.text(right, box.top + 0.3, symbol, SIZE, ha="right", weight="bold")
        page.text(right, box.top + 2.8, unit, 5.6, ha="right", color=MUTED)
        for number, cell in enumerate(cells):
            page.text(right, first + number * pitch + pad, cell, SIZE, ha="right")
    for number, (row, (colour, dashes)) in enumerate(zip(case.rows, cycle(_STYLES))):
        top = first + number * pitch
        page.line(box.left, box.left + KEY - 1, top + pitch / 2, colour, 1.0, linestyle=dashes)
        page.text(box.left + KEY, top + pad, _soil_names(row), SIZE, weight="bold")
        page.line(box.left, box.right, top + pitch, RULE, 0.3)
    listed = {name for row in case.rows for name in row.soils}
    if others := ", ".join(name for name in case.code.soils.names if name not in listed):
        study = Text(f"{others}: needs a site study", f"{others}: requiere estudio de sitio")
        page.text(box.left + KEY, first + len(case.rows) * pitch + pad, study, SIZE, box.width - KEY, color=MUTED)


def _plot(page: Page, box: Box, case: CodeCase, highest: float) -> None:
    axes, zoom = page.axes(Box(box.left + 8, box.top + 0.5, box.width - 8.5, box.height - 7)), page.zoom
    for row, (colour, dashes) in zip(case.rows, cycle(_STYLES)):
        axes.plot(row.periods, row.elastic, color=colour, linestyle=dashes, lw=1.0 * zoom)
    axes.set(xlim=(0, LONGEST_PERIOD), ylim=(0, 1.08 * highest))
    axes.xaxis.set_major_locator(MaxNLocator(6 if box.width > 55 else 3, steps=[1, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.set_xlabel(page.say(Text("Period T (s)", "Período T (s)")), fontsize=5.8 * zoom, labelpad=0.8 * zoom)
    axes.set_ylabel("Sa (g)", fontsize=5.8 * zoom, labelpad=1.5 * zoom)
    axes.tick_params(labelsize=5.6 * zoom, length=1.8 * zoom, width=0.4 * zoom, pad=1.2 * zoom)
    axes.grid(color="#e3e7ea", lw=0.4 * zoom)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_linewidth(0.5 * zoom)
