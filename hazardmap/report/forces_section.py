"""The report's section on storey forces: their formula, table and diagram, drift, and the combinations."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from hazardmap.assess.site.forces import Forces
from hazardmap.codes.forces import storey_shears
from hazardmap.codes.formula import evaluate, symbols_in
from hazardmap.codes.storeys import Building
from hazardmap.codes.worksheet import Step
from hazardmap.exports.forces import HEADINGS
from hazardmap.report.calculation import Calculation, Candidate
from hazardmap.report.document import Body, Cell, Equation, Row, cells, math_cell
from hazardmap.report.forces_figure import column_titles, forces_figure
from hazardmap.report.steps import WIDTHS, StepTables, in_full, label_of, note_rows, printed, worked
from hazardmap.text import Text
from hazardmap.values import rounded

_DISTRIBUTION_KEYS = ("k", "top_force")
_STATICS = Text(
    "The shear and the overturning moment of a level are those at the foot of the storey beneath it. Sums are made "
    "before rounding.",
    "El corte y el vuelco de un nivel son los del pie del piso que está debajo. Las sumas se hacen antes de redondear.",
)


def add_forces_section(body: Body, calculation: Calculation, tables: StepTables) -> None:
    building, forces, rule = calculation.building, calculation.forces, calculation.code.forces
    if building is None:
        return
    body.heading("Storey forces", "Fuerzas por nivel")
    if forces is None or rule is None:
        _without_forces(body, calculation, building)
        return
    tables.add(_DISTRIBUTION_KEYS)
    governing = _governing(calculation)
    for candidate in governing:
        if len(calculation.candidates) > 1:
            case = label_of([candidate], calculation.candidates, body.lang)
            body.subheading(f"Forces for {case}", f"Fuerzas para {case}")
        _distribution(body, calculation, tables, candidate, building)
    if len(governing) > 1:
        body.subheading("Envelope of the storey shears", "Envolvente de los cortes de piso")
    _storey_table(body, forces)
    caption = ("Storey forces, shears and overturning moments.", "Fuerzas, cortes y momentos de vuelco por nivel.")
    body.picture(forces_figure(forces, body.lang), *caption)

    body.subheading("Modal analysis and drift", "Análisis modal y deriva")
    tables.add(quantity.key for quantity in rule.quantities if quantity.key not in _DISTRIBUTION_KEYS)
    body.subheading("Seismic weight and combinations", "Peso sísmico y combinaciones")
    rows = [[each.title.say(body.lang), each.text.say(body.lang), each.clause] for each in forces.provisions]
    tables.add(["redundancy"])
    body.table([], rows, WIDTHS)


def _without_forces(body: Body, calculation: Calculation, building: Building) -> None:
    if calculation.code.forces and calculation.spectrum.missing:
        body.paragraph(
            Text("With no seismic coefficient there are no forces.", "Sin coeficiente sísmico no hay fuerzas.")
        )
    elif calculation.no_forces:
        body.paragraph(calculation.no_forces)
    levels = list(enumerate(building.storeys, start=1))[::-1]
    rows: list[Any] = [[str(level), in_full(storey.elevation), in_full(storey.weight)] for level, storey in levels]
    rows.append(Row(cells(["Σ", "", in_full(building.weight)]), marked=True))
    header = [
        body.say("Level", "Nivel"),
        f"{HEADINGS['elevation'].say(body.lang)} (m)",
        HEADINGS["weight"].say(body.lang) + (f" ({calculation.weight_unit})" if calculation.weight_unit else ""),
    ]
    body.table(header, rows, (1, 1, 1), "lr")


def _governing(calculation: Calculation) -> list[Candidate]:
    """The fewest candidates that give the greatest shear in every storey."""
    shears = np.array([storey_shears(each.outcome.values["storey_force"]) for each in calculation.candidates])
    leads = np.isclose(shears, shears.max(axis=0), rtol=1e-9, atol=0)
    chosen: list[int] = []
    while not (covered := leads[chosen].any(axis=0)).all():
        counts = leads[:, ~covered].sum(axis=1)
        chosen.append(int(np.flatnonzero(counts == counts.max())[-1]))
    return [calculation.candidates[number] for number in chosen]


def _distribution(
    body: Body, calculation: Calculation, tables: StepTables, candidate: Candidate, building: Building
) -> None:
    """The total that the formula divides by, and then each level's force with its numbers."""
    step = next((step for step in candidate.steps if step.key == "storey_force"), None)
    if step is None:
        return
    value, unit = calculation.values["storey_force"], calculation.weight_unit
    levels = list(enumerate(building.storeys, start=1))[::-1]
    rows, numbers = [], dict(step.numbers)
    for total in (symbol for symbol in symbols_in(step.formula) if symbol.startswith("sum(")):
        term = total.removeprefix("sum")
        rows.append(Row([Cell(body.say("Weight times height", "Peso por altura")), math_cell(term), Cell()]))
        for level, storey in levels:
            operands = numbers | {"W_i": storey.weight, "h_i": storey.elevation}
            product = Step(step.key, term, evaluate(term, operands), term, operands)
            rows.append(_level_row(body, level, math_cell(*worked(product, "")[0].sides[1:])))
        numbers[total] = candidate.outcome.values["moment_sum"]
        rows.append(Row([Cell(), math_cell(total, printed(numbers[total])), Cell()], continues=True, marked=True))

    label = Cell(tables.named["storey_force"].label.say(body.lang))
    rows.append(Row([label, math_cell(step.symbol, step.formula), tables.source_cell("storey_force", value)]))
    for level, storey in levels:
        takes_top_force = level == len(levels) and "F_t" in symbols_in(step.formula)
        own = replace(
            step,
            symbol=f"F_{level}",
            result=step.result[level - 1],
            formula=step.formula + (" + F_t" if takes_top_force else ""),
            numbers=numbers | {"W_x": storey.weight, "h_x": storey.elevation},
        )
        rows.append(_level_row(body, level, Cell(equations=worked(own, unit, with_formula=False))))
    tables.table([*rows, *note_rows(tables.note_on(value, [step.note]))])


def _level_row(body: Body, level: int, calculation: Cell) -> Row:
    return Row([Cell(small=body.say(f"level {level}", f"nivel {level}")), replace(calculation, span=2)], continues=True)


def _storey_table(body: Body, forces: Forces) -> None:
    formulas = {
        "elevation": ("h_x",),
        "weight": ("W_x",),
        "force": ("F_x",),
        "shear": ("V_x", "V_sup + F_x"),
        "overturning": ("M_x", "M_sup + V_x * Δh"),
    }
    header = [
        Cell(title, equations=[Equation(formulas[key])]) for key, title in column_titles(forces, body.lang).items()
    ]
    # The forces of a light building, as in tonnes, need more decimals.
    decimals = 2 if forces.base_shear >= 10 else 4
    rows: list[Any] = [
        [
            str(level),
            in_full(storey.elevation),
            in_full(storey.weight),
            *(f"{rounded(each, decimals):.{decimals}f}" for each in (storey.force, storey.shear, storey.overturning)),
        ]
        for level, storey in list(enumerate(forces.storeys, start=1))[::-1]
    ]
    totals = ["Σ", "", in_full(forces.building.weight), f"{rounded(forces.base_shear, decimals):.{decimals}f}", "", ""]
    body.table(
        [body.say("Level", "Nivel"), *header], [*rows, Row(cells(totals), marked=True)], (1, 2, 2, 2, 3, 3.4), "lr"
    )
    symbols = body.say(
        " “sup” is the level above, and Δh the storey's height.",
        " “sup” es el nivel superior, y Δh la altura del piso.",
    )
    body.small(_STATICS.say(body.lang) + symbols)
