"""The sheets that close a workbook about one site: its values and its warnings."""

from __future__ import annotations

from collections.abc import Iterable

from hazardmap.assess.site.answer import Answer
from hazardmap.exports import wording
from hazardmap.exports.tables import Workbook
from hazardmap.text import Text


def add_answer_sheets(book: Workbook, answer: Answer, lang: str, closing: Iterable[str] = ()) -> None:
    """Add the values of the answer's first code, and its warnings followed by the `closing` lines."""
    code = answer.codes[0]
    named = wording.quantities_of(wording.code_named(code.id))
    book.start_sheet(
        Text("Values", "Valores").say(lang),
        ["key", "name", "value", "unit", "candidates", "basis", "clause", "source", "note"],
        (24, 44, 22, 7, 16, 14, 22, 40, 70),
    )
    rows: list[list[object]] = [
        ["site", wording.site_name(answer.site)],
        ["lat", None, answer.site.lat],
        ["lon", None, answer.site.lon],
        ["code", code.title, code.id],
    ]
    for quantity, value in (*wording.site_values(answer), *((named[key], value) for key, value in code.values.items())):
        cell = wording.figure(value.value) if isinstance(value.value, tuple) else value.value
        if isinstance(cell, str) and cell in quantity.words:
            cell = quantity.words[cell].say(lang)
        candidates = "|".join(map(wording.figure, value.candidates))
        texts = [text.say(lang) if text else None for text in (value.source, value.note)]
        name, basis = quantity.label.say(lang), wording.basis_name(value, lang)
        rows.append([quantity.key, name, cell, value.unit, candidates, basis, value.clause, *texts])
    book.add_rows(rows)

    book.start_sheet(Text("Warnings", "Advertencias").say(lang), ["id", "message"], (28, 150))
    book.add_rows((warning.id, warning.message.say(lang)) for warning in answer.warnings)
    book.add_rows((None, line) for line in (*closing, wording.PREVAIL.say(lang)))
