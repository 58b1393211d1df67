"""The calculation report."""

from __future__ import annotations

import os
from pathlib import Path

from hazardmap.assess.snapshot import Snapshot
from hazardmap.exports.wording import language
from hazardmap.files import PathLike, format_of, refuse_overwriting, write_file
from hazardmap.report.calculation import calculate
from hazardmap.report.content import compose
from hazardmap.report.request import Request
from hazardmap.text import Text

__all__ = ["FORMATS", "Request", "report_bytes", "write_report"]

FORMATS = {"pdf": "application/pdf", "html": "text/html"}


def report_bytes(snapshot: Snapshot, request: Request, format: str, lang: str) -> tuple[bytes, Text | None]:
    """The report in one of `FORMATS`, and why it lacks its spectrum or its forces, if it does."""
    calculation = calculate(snapshot, request)
    report = compose(snapshot, calculation, request, format, lang)
    if format == "pdf":
        from hazardmap.report.pdf import render
    else:
        from hazardmap.report.html import render
    return render(report), calculation.spectrum.missing or calculation.no_forces


def write_report(snapshot: Snapshot, request: Request, output: PathLike, lang: str | None) -> list[str]:
    """Write the report in the format that the output's extension names, and return its warnings."""
    path, lang = Path(output), language(lang)
    format = format_of(path, FORMATS)
    inputs = [request.options.get(name) for name in ("profile", "storeys")]
    refuse_overwriting(path, *(source for source in inputs if isinstance(source, str | os.PathLike)))
    content, missing = report_bytes(snapshot, request, format, lang)
    write_file(path, content)
    return [missing.say(lang)] if missing else []
