"""The calculation report."""

from __future__ import annotations

from pathlib import Path

from hazardmap.assess.site.request import calculate
from hazardmap.assess.snapshot import Snapshot
from hazardmap.exports.wording import language
from hazardmap.files import PathLike, format_of, refuse_overwriting, write_file
from hazardmap.report.content import compose
from hazardmap.report.request import Request
from hazardmap.text import Text

__all__ = ["FORMATS", "Request", "report_bytes", "write_report"]

FORMATS = {"pdf": "application/pdf", "html": "text/html"}


def report_bytes(snapshot: Snapshot, request: Request, format: str, lang: str) -> tuple[bytes, Text | None]:
    """The report, and why it has no spectrum if it has none."""
    spectrum = calculate(snapshot, request.location, request.lat, request.lon, request.options)
    report = compose(snapshot, spectrum, request, format, lang)
    if format == "pdf":
        from hazardmap.report.pdf import render
    else:
        from hazardmap.report.html import render
    return render(report), spectrum.missing


def write_report(snapshot: Snapshot, request: Request, output: PathLike, lang: str | None) -> list[str]:
    """Write the report in the format that the output's extension names, and return its warnings."""
    path, lang = Path(output), language(lang)
    format = format_of(path, FORMATS)
    refuse_overwriting(path, request.options.get("profile"))
    content, missing = report_bytes(snapshot, request, format, lang)
    write_file(path, content)
    return [missing.say(lang)] if missing else []
