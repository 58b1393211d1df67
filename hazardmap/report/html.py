"""The report as one self-contained page."""

from __future__ import annotations

import base64
from pathlib import Path

import jinja2

from hazardmap.report.document import Equation, Report
from hazardmap.report.notation import MATHML, written


def _mathml(equation: Equation) -> list[str]:
    """Each side with the sign before it. Browsers break no line within a formula, so each is one of its own."""
    first, *others = (written(side, MATHML) for side in equation.sides)
    return [first, *(f'<mo form="infix">{equation.sign}</mo>{side}' for side in others)]


def render(report: Report) -> bytes:
    template = jinja2.Template(
        Path(__file__).with_name("report.html").read_text(encoding="utf-8"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = template.render(report=report, mathml=_mathml, base64=lambda png: base64.b64encode(png).decode())
    return page.encode(errors="replace")
