"""The report as one self-contained page."""

from __future__ import annotations

import base64
from pathlib import Path

import jinja2

from hazardmap.report.document import Report


def render(report: Report) -> bytes:
    template = jinja2.Template(
        Path(__file__).with_name("report.html").read_text(encoding="utf-8"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return template.render(report=report, base64=lambda png: base64.b64encode(png).decode()).encode(errors="replace")
