"""How results show themselves in Python: one line at the prompt, and a table in a notebook."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape
from typing import Any

from hazardmap.assess.site.answer import Answer, Hazard, Spectrum
from hazardmap.assess.site.component import Component
from hazardmap.assess.site.forces import Forces
from hazardmap.codes.base import Quantity
from hazardmap.exports import wording
from hazardmap.text import Text, default_language
from hazardmap.values import Value

_HEADLINE = ("zone", "s0", "soil_class")
_HEADINGS = (Text("Name", "Nombre"), Text("Value", "Valor"), Text("Basis", "Base"), Text("Notes", "Notas"))


def _answer_of(result: Any) -> Answer:
    answer: Answer = getattr(result, "answer", result)
    return answer


def _gist(result: Any, lang: str) -> list[str]:
    """What a result adds to its answer."""
    if isinstance(result, Hazard):
        return [f"{result.return_period:g} {Text('years', 'años').say(lang)}", str(result.basis)]
    if isinstance(result, Spectrum) and not result.missing:
        periods = f"{len(result.periods)} {Text('periods', 'períodos').say(lang)}"
        return [periods, str(result.ordinates["design"].basis)]
    if isinstance(result, Forces):
        return [f"V {result.base_shear:g}", str(result.answer.codes[0].values["base_shear"].basis)]
    if isinstance(result, Component):
        return [f"Fp/Wp {result.fp_ratio:g}", str(result.answer.codes[0].values["fp_ratio"].basis)]
    return []


def one_line_summary(result: Any) -> str:
    """The repr of an answer, or of a result that holds one."""
    answer, lang = _answer_of(result), default_language()
    code = answer.codes[0]
    named = wording.quantities_of(wording.code_named(code.id))
    facts = [
        f"{key} {wording.value_text(named[key], value, lang)}{'?' if wording.is_uncertain(value) else ''}"
        for key in _HEADLINE
        if (value := code.values.get(key)) and value.value is not None
    ]
    warnings = f"{len(answer.warnings)} {Text('warning(s)', 'advertencia(s)').say(lang)}"
    parts = ", ".join([code.id, *facts, *_gist(result, lang), *([warnings] if answer.warnings else [])])
    return f"<{type(result).__name__} {wording.site_name(answer.site)[:80]}: {parts}>"


def _row(quantity: Quantity, value: Value, lang: str) -> str:
    notes = [value.clause, wording.note_on(value, lang)]
    notes += [value.note.say(lang)] if value.value is None and value.note else []
    name = f"{quantity.label.say(lang)} {quantity.symbol}".strip()
    text = wording.value_text(quantity, value, lang) + (" ?" if wording.is_uncertain(value) else "")
    cells = (name, text, wording.basis_name(value, lang), "; ".join(filter(None, notes)))
    return "<tr>" + "".join(f'<td style="text-align:left">{escape(cell)}</td>' for cell in cells) + "</tr>"


def _rows(answer: Answer, lang: str) -> Iterator[str]:
    def heading(words: str) -> str:
        return f'<tr><th colspan="{len(_HEADINGS)}" style="text-align:left">{escape(words)}</th></tr>'

    for code in answer.codes:
        named = wording.quantities_of(wording.code_named(code.id))
        yield heading(code.title)
        yield from (_row(named[key], value, lang) for key, value in code.values.items())
    yield heading(Text("Site", "Sitio").say(lang))
    yield from (_row(quantity, value, lang) for quantity, value in wording.site_values(answer))


def as_html(result: Any) -> str:
    """The values and warnings of an answer, or of a result that holds one."""
    answer, lang = _answer_of(result), default_language()
    title = " · ".join([wording.site_name(answer.site), wording.coordinates(answer.site, lang), *_gist(result, lang)])
    headings = "".join(f'<th style="text-align:left">{heading.say(lang)}</th>' for heading in _HEADINGS)
    warnings = "".join(f"<li>{escape(warning.message.say(lang))}</li>" for warning in answer.warnings)
    # The classes keep Jupyter from reading a name such as "$x$" as a formula.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(title)}</b></p>'
        f"<table><thead><tr>{headings}</tr></thead><tbody>{''.join(_rows(answer, lang))}</tbody></table>"
        f"{result.to_frame().to_html(index=False) if isinstance(result, Forces) else ''}"
        f"<ul>{warnings}</ul><p>? = {Text('uncertain', 'incierto').say(lang)}. {wording.PREVAIL.say(lang)}</p></div>"
    )
