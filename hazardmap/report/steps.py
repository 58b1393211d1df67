"""The tables of a calculation: each formula, each candidate's numbers in it, and the value that governs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from hazardmap.assess.evaluator import deciding
from hazardmap.codes.base import Quantity
from hazardmap.codes.formula import number_text, printed_operands, substitute, symbols_in, to_print
from hazardmap.codes.worksheet import Step
from hazardmap.exports import wording
from hazardmap.exports.estimates import error_span
from hazardmap.report.calculation import Calculation, Candidate
from hazardmap.report.document import Body, Cell, Equation, Row, math_cell
from hazardmap.text import Text
from hazardmap.values import Basis, Value, rounded

WIDTHS = (4.3, 10.6, 3.1)
_HEADER = (Text("Quantity", "Magnitud"), Text("Calculation", "Cálculo"), Text("Clause and basis", "Cláusula y base"))
_RESULTS = ("seismic_coefficient", "base_shear")
_FORCES = ("base_shear", "top_force", "minimum_modal_shear")  # in the unit of the weights
# These are `screening` for reasons of their own, never because of the hazard estimate.
_NOT_ESTIMATED = ("zone", "soil_class", "liquefaction", "vs30", "near_fault", "pga", "microzone")

Line = tuple[Step, list[Candidate]]  # a step, and the candidates for which it reads the same


def printed(number: float) -> str:
    return number_text(to_print(number))


def in_full(number: float) -> str:
    """A number of the user's, with all its digits but for the noise of a change of units."""
    return number_text(round(number, 6))


def worked(step: Step, unit: str, *, with_formula: bool = True) -> list[Equation]:
    """The step's condition with its numbers, and then: symbol = formula = numbers = result."""
    equations = []
    if step.when:
        numbers = substitute(step.when, printed_operands(step.when, step.numbers, True))
        equations.append(Equation((step.when, numbers), sign="→"))
        if step.formula == step.symbol:
            return equations  # the comparison is the whole step
    sides = [step.symbol]
    if step.formula:
        sides += [step.formula] if with_formula else []
        sides.append(substitute(step.formula, printed_operands(step.formula, step.numbers, step.result)))
    sides.append(printed(step.result))
    # A lone symbol, or a lone number, would only be said twice.
    distinct = {substitute(side, {}).removesuffix(".0"): side for side in sides}
    return [*equations, Equation(tuple(distinct.values()), unit)]


def label_of(candidates: Iterable[Candidate], among: Sequence[Candidate], lang: str) -> str:
    """The candidates' zones and soils, leaving out what all of `among` share."""
    zones, soils = ({getattr(each.outcome.case, part) for each in among} for part in ("zone", "soil"))
    cases = [each.outcome.case for each in candidates]
    pairs = [(case.zone if len(zones) > 1 else None, case.soil if len(soils) > 1 else None) for case in cases]
    named_zones = {zone for zone, _ in pairs}
    # Zones that come with all their soils need no list of them.
    if len(cases) < len(among) and len(cases) == sum(each.outcome.case.zone in named_zones for each in among):
        pairs = [(zone, None) for zone, _ in pairs]
    return wording.cases_label(pairs).say(lang)


def note_rows(note: str, span: int = 2) -> list[Row]:
    return [Row([Cell(), Cell(small=note, span=span)], continues=True)] if note else []


def _as_sentence(words: str) -> str:
    return (words[0].upper() if words[0].isascii() else words[0]) + words[1:].rstrip(".") + "."


class StepTables:
    """Adds the steps of a calculation's quantities to a report's body."""

    def __init__(self, body: Body, calculation: Calculation) -> None:
        self.body, self.calculation, self.lang = body, calculation, body.lang
        self.named = wording.quantities_of(calculation.code)
        self._warned = {warning.message for warning in calculation.answer.warnings}
        self._error = error_span(calculation.answer)

    def table(self, rows: Sequence[Row]) -> None:
        self.body.table([title.say(self.lang) for title in _HEADER], rows, WIDTHS)

    def add(self, keys: Iterable[str]) -> None:
        """The steps of those of the quantities that the answer has."""
        rows: list[Row] = []
        for key in self._in_order([key for key in keys if key in self.calculation.values]):
            rows += self.rows_of(self.named[key], self.calculation.values[key])
            if isinstance(self.calculation.values[key].value, tuple) and key in self._tabulated():
                self.table(rows)
                self._by_period(key)
                rows = []
        self.table(rows)

    def _steps_of(self, key: str) -> list[tuple[Step, Candidate]]:
        return [(step, each) for each in self.calculation.candidates for step in each.steps if step.key == key]

    def _in_order(self, keys: list[str]) -> list[str]:
        """The keys in their order, but each after those whose results it uses."""
        giving = {step.symbol: key for key in keys for step, _ in self._steps_of(key) if not step.label}
        ordered: dict[str, None] = {}

        def visit(key: str) -> None:
            used = [symbol for step, _ in self._steps_of(key) if step.formula for symbol in symbols_in(step.formula)]
            for earlier in dict.fromkeys(giving[symbol] for symbol in used if symbol in giving):
                if earlier != key and earlier not in ordered:
                    visit(earlier)
            ordered[key] = None

        for key in keys:
            visit(key)
        return list(ordered)

    def rows_of(self, quantity: Quantity, value: Value) -> list[Row]:
        """The steps that lead to the quantity, and its own."""
        steps = self._steps_of(quantity.key)
        rows = []
        for symbol in dict.fromkeys(step.symbol for step, _ in steps if step.label):
            alike = [(step, each) for step, each in steps if step.symbol == symbol and step.label]
            first, clauses = alike[0][0], dict.fromkeys(step.clause or value.clause for step, _ in alike)
            assert first.label is not None
            rows += self._worked_rows(Cell(first.label.say(self.lang)), Cell(", ".join(clauses)), alike, first.unit)

        own = [(step, each) for step, each in steps if not step.label]
        label, source = Cell(quantity.label.say(self.lang)), self.source_cell(quantity.key, value)
        unit = self.calculation.weight_unit if quantity.key in _FORCES else value.unit
        if unit and quantity.key == "base_shear":
            label = Cell(self.body.say("Base shear", "Corte basal"))
        if isinstance(value.value, tuple):
            rows.append(Row([label, self._series_cell(quantity, own), source]))
        elif own and value.value is not None:
            rows += self._worked_rows(label, source, own, unit, quantity)
        else:
            rows.append(Row([label, self._stated(quantity, value), source]))
        note = self.note_on(value, [step.note for step, _ in steps], quantity.key)
        last = rows[-1]
        if last.continues or last.cells[1].small:
            return [*rows, *note_rows(note)]
        return [*rows[:-1], replace(last, cells=[last.cells[0], replace(last.cells[1], small=note), last.cells[2]])]

    def source_cell(self, key: str, value: Value) -> Cell:
        """The clause, and beneath it the basis, with the error of an estimate that the value rests on."""
        basis = wording.basis_name(value, self.lang)
        is_screening = value.basis is Basis.SCREENING or wording.is_undecided(value)
        if self._error and is_screening and key not in _NOT_ESTIMATED:
            basis += self.body.say(
                f": estimate, error factor {self._error}", f": estimación, factor de error {self._error}"
            )
        is_weak = value.basis not in (Basis.CODE, Basis.USER, Basis.UNAVAILABLE) or wording.is_undecided(value)
        return Cell(value.clause, basis, small_flagged=is_weak)

    def note_on(self, value: Value, of_steps: Iterable[Text | None] = (), key: str = "") -> str:
        """What is to be said of a value, but for what the warnings already say."""
        texts = [value.source] if key in ("pga", "microzone", "sn") and "error_factor" not in value.details else []
        texts += of_steps
        if value.note != self.calculation.spectrum.missing and (value.value is None or value.note not in self._warned):
            texts.append(value.note)
        notes = [wording.note_on(value, self.lang), *(text.say(self.lang) for text in texts if text)]
        if key == "vs30" and value.source:
            notes.insert(0, f"{self.body.say('source', 'fuente')}: {value.source.say(self.lang)}")
        return " ".join(_as_sentence(note) for note in dict.fromkeys(notes) if note)

    def _stated(self, quantity: Quantity, value: Value) -> Cell:
        """A value with no step: a class, a word, or a number of a code that writes no steps."""
        text = wording.value_text(quantity, value, self.lang)
        if value.uncertainty and not value.details.get("lower_bound"):
            text = f"{printed(value.value)} ± {printed(value.uncertainty)} {value.unit}"  # as later steps use it
        if value.value is not None or wording.is_undecided(value):
            formula = "" if quantity.words else quantity.formula
            text = " = ".join(dict.fromkeys(filter(None, (quantity.symbol, formula, text))))
        return Cell(text, flagged=wording.is_uncertain(value), strong=not quantity.symbol)

    def _worked_rows(
        self,
        label: Cell,
        source: Cell,
        steps: Sequence[tuple[Step, Candidate]],
        unit: str,
        quantity: Quantity | None = None,
    ) -> list[Row]:
        """One row if the candidates share their numbers; else the formula, a row for each, and the one that governs."""
        lines: dict[tuple[Equation, ...], Line] = {}
        for step, candidate in steps:
            lines.setdefault(tuple(worked(step, unit)), (step, []))[1].append(candidate)
        is_result = quantity is not None and quantity.key in _RESULTS
        having = [candidate for _, candidate in steps]
        is_shared = len(having) == len(self.calculation.candidates)
        if len(lines) == 1:
            only = "" if is_shared else label_of(having, self.calculation.candidates, self.lang)
            rows = [Row([replace(label, small=only), Cell(equations=next(iter(lines))), source], marked=is_result)]
            return [*rows, *self._other_candidates(quantity, steps)]

        first, formulas = steps[0][0], {step.formula for step, _ in steps}
        one_formula = len(formulas) == 1 and bool(first.formula)
        opening = math_cell(*dict.fromkeys((first.symbol, first.formula))) if one_formula else Cell()
        rows = [Row([label, opening, source])]
        for step, candidates in lines.values():
            case = Cell(small=label_of(candidates, self.calculation.candidates, self.lang))
            numbers = Cell(equations=worked(step, unit, with_formula=not one_formula), span=2)
            rows.append(Row([case, numbers], continues=True))
        if quantity is not None:
            rows.append(self._governing_row(quantity, steps, unit))
        return [*rows, *self._other_candidates(quantity, steps)]

    def _governing_row(self, quantity: Quantity, steps: Sequence[tuple[Step, Candidate]], unit: str) -> Row:
        outcome = deciding(quantity, [candidate.outcome for _, candidate in steps])
        step = next(step for step, candidate in steps if candidate.outcome is outcome)
        key = quantity.follows or quantity.key
        equals = [each for _, each in steps if each.outcome.values[key] == outcome.values[key]]
        equals = [each for each in equals if each.outcome.values[quantity.key] == step.result]
        why = label_of(equals, self.calculation.candidates, self.lang)
        if quantity.follows:
            leader = self.named[key].symbol
            why += self.body.say(f", which has the greatest {leader}", f", que tiene el mayor {leader}")
        title = Cell(self.body.say("Governs", "Rige"), strong=True)
        return Row([title, math_cell(step.symbol, printed(step.result), unit=unit), Cell(small=why)], True, True)

    def _other_candidates(self, quantity: Quantity | None, steps: Sequence[tuple[Step, Candidate]]) -> list[Row]:
        """The values that the quantity may take for reasons other than the zone and the soil."""
        value = self.calculation.values[quantity.key] if quantity else None
        if value is None or set(value.candidates) <= {rounded(float(step.result)) for step, _ in steps}:
            return []
        every = "; ".join(map(printed, value.candidates))
        words = self.body.say(
            f"Candidates: {every}. The strictest governs.", f"Candidatos: {every}. Rige el más estricto."
        )
        return [Row([Cell(), Cell(words, span=2)], continues=True)]

    def _series_cell(self, quantity: Quantity, own: Sequence[tuple[Step, Candidate]]) -> Cell:
        if own:
            return math_cell(own[0][0].symbol, own[0][0].formula)
        return Cell(
            quantity.symbol + self.body.say(": by period, tabulated below", ": por período, en la tabla de abajo")
        )

    def _tabulated(self) -> list[str]:
        """The quantity after which the values by period are tabulated: the last that has them."""
        return [key for key, value in self.calculation.values.items() if _is_by_period(key, value)][-1:]

    def _by_period(self, key: str) -> None:
        motion = self.calculation.code.motion
        assert motion is not None
        rows = list(self._series_rows(key))
        header = ["T (s)", *map(wording.figure, motion.periods)]
        self.body.table(header, rows, [1.7, *[1] * len(motion.periods)], "lr")

    def _series_rows(self, key: str) -> Iterator[Row]:
        """For each candidate, the operands and the results of a formula that holds at every period."""
        steps = self._steps_of(key)
        if not steps:
            for name, value in self.calculation.values.items():
                if _is_by_period(name, value):
                    yield Row([Cell(self.named[name].symbol), *(Cell(printed(each)) for each in value.value)])
        distinct: dict[bytes, Line] = {}
        for step, candidate in steps:
            distinct.setdefault(step.result.tobytes(), (step, []))[1].append(candidate)
        for step, candidates in distinct.values():
            symbols = symbols_in(step.formula)
            columns = [
                printed_operands(step.formula, {symbol: step.numbers[symbol][at] for symbol in symbols}, result)
                for at, result in enumerate(np.asarray(step.result))
            ]
            rows = [
                [math_cell(symbol), *(Cell(number_text(column[symbol])) for column in columns)] for symbol in symbols
            ]
            rows.append([math_cell(step.symbol, unit="(g)"), *(Cell(printed(each)) for each in step.result)])
            if len(distinct) > 1:
                case = label_of(candidates, self.calculation.candidates, self.lang)
                rows.insert(0, [Cell(case, strong=True, span=len(columns) + 1)])
            for number, cells in enumerate(rows):
                yield Row(cells, continues=number > 0, marked=cells is rows[-1])


def _is_by_period(key: str, value: Value) -> bool:
    return isinstance(value.value, tuple) and key != "storey_force"
