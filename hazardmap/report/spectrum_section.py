"""The report's section on the spectrum: its branches, its plot and a table of ordinates."""

from __future__ import annotations

import numpy as np

from hazardmap.codes.formula import printed_operands, substitute
from hazardmap.codes.worksheet import Step
from hazardmap.exports import wording
from hazardmap.exports.plot import plot_spectrum
from hazardmap.report.calculation import Calculation
from hazardmap.report.document import Body, Cell, Equation, Row, cells, math_cell
from hazardmap.report.steps import WIDTHS, StepTables, in_full, note_rows
from hazardmap.values import rounded

MOST_PERIODS, PERIODS_IN_A_ROW = 24, 12
# In the order in which they are worth a column.
_USUAL_PERIODS = (0, 0.1, 0.2, 0.3, 0.5, 1, 1.5, 2, 3, 4)
_FURTHER_PERIODS = (0.4, 0.6, 0.8, 2.5, 3.5, 0.7, 0.9, 1.2, 5, 0.15, 0.25, 1.8, 0.04, 1.4)


def add_spectrum_section(body: Body, calculation: Calculation, tables: StepTables) -> None:
    spectrum = calculation.spectrum
    if spectrum.missing:
        return
    body.heading("Spectrum", "Espectro")
    rows = [row for each in calculation.code.ordinates for row in _branch_rows(body, calculation, tables, each.key)]
    header = body.say("Spectrum|Formula|For|Clause and basis", "Espectro|Fórmula|Para|Cláusula y base").split("|")
    body.table(header, rows, (WIDTHS[0] - 1.2, WIDTHS[1] - 1.9, 3.1, WIDTHS[2]))
    body.picture(
        plot_spectrum(spectrum, "png", body.lang, titled=False), "Spectra of the site.", "Espectros del sitio."
    )
    if governs := wording.governing_text(spectrum, body.lang):
        envelope = body.say(
            "Each ordinate is the greatest of the candidates'.", "Cada ordenada es la mayor de las de los candidatos."
        )
        body.small(f"{envelope} {governs}")
    _ordinate_tables(body, calculation, tables)


def _sides(formula: str, step: Step, with_numbers: bool) -> list[str]:
    numbers = {name: number for name, number in step.numbers.items() if np.ndim(number) == 0}
    filled = substitute(formula, printed_operands(formula, numbers, None))
    return [formula, filled] if with_numbers and filled != substitute(formula, {}) else [formula]


def _branch_rows(body: Body, calculation: Calculation, tables: StepTables, key: str) -> list[Row]:
    """A row for each branch. It has the numbers in it where they are the same for every candidate."""
    quantity, value = tables.named[key], calculation.spectrum.ordinates[key]
    label, source = Cell(quantity.label.say(body.lang)), tables.source_cell(key, value)
    variants = [[step for step in each.steps if step.key == key] for each in calculation.candidates]
    variants = [branches for branches in variants if branches]
    if not variants:
        formula = " = ".join(dict.fromkeys(filter(None, (quantity.symbol, quantity.formula))))
        return [Row([label, Cell(formula.replace("; ", "\n"), span=2), source])]

    rows = []
    longest = max(variants, key=len)
    for number, step in enumerate(longest):
        alike = [branches[number] for branches in variants if number < len(branches)]
        is_shared = len({tuple(_sides(each.formula, each, True)) for each in alike}) == 1
        formula_cell = Cell(equations=[Equation((step.symbol, *_sides(step.formula, step, is_shared)))])
        when = Cell(equations=[Equation((step.when,))] if step.when else ())
        rows.append(
            Row([Cell(), formula_cell, when, Cell()] if number else [label, formula_cell, when, source], number > 0)
        )
    return [*rows, *note_rows(tables.note_on(value, [step.note for step in variants[0]]), span=3)]


def _ordinate_tables(body: Body, calculation: Calculation, tables: StepTables) -> None:
    spectrum, columns = calculation.spectrum, _tabulated_periods(calculation)
    symbols = {step.key: step.symbol for each in calculation.candidates for step in reversed(each.steps)}
    symbols["displacement"] = "S_d"
    lines: list[Row] = []
    for start in range(0, len(columns), PERIODS_IN_A_ROW):
        part = columns[start : start + PERIODS_IN_A_ROW]
        blanks = [""] * (PERIODS_IN_A_ROW - len(part))
        periods = ["T (s)", *map(in_full, spectrum.periods[part].tolist()), *blanks]
        lines.append(Row([Cell(text, strong=True) for text in periods], marked=True))
        for key, value in spectrum.ordinates.items():
            name = Cell(f"{tables.named[key].symbol} ({value.unit})")
            if key in symbols:
                name = math_cell(symbols[key], unit=f"({value.unit})")
            ordinates = (f"{number:.4f}" for number in rounded(value.value[part]))
            lines.append(Row(cells([name, *ordinates, *blanks]), continues=True))
    body.table([], lines, [1.5, *[1] * PERIODS_IN_A_ROW], "lr")
    note = body.say(
        "Sd is the elastic displacement: the elastic ordinate times g · T² / (4π²).",
        "Sd es el desplazamiento elástico: la ordenada elástica por g · T² / (4π²).",
    )
    if len(columns) < (total := len(spectrum.periods)):
        note += body.say(
            f" {len(columns)} of {total} periods are shown.", f" Se muestran {len(columns)} de {total} períodos."
        )
    body.small(note)


def _tabulated_periods(calculation: Calculation) -> list[int]:
    """The positions of the periods that the table shows: the corners, the structure's, and round ones."""
    periods = calculation.spectrum.periods
    corners = [value.value for value in calculation.values.values() if value.unit == "s" and value.value]
    wanted = [*corners, *_USUAL_PERIODS, *_FURTHER_PERIODS] if len(periods) > MOST_PERIODS else periods
    nearest = dict.fromkeys(int(np.abs(periods - period).argmin()) for period in wanted)
    return sorted(list(nearest)[:MOST_PERIODS], key=lambda column: periods[column])
