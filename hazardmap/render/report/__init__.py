"""The calculation report."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from hazardmap.assess.engine import Engine
from hazardmap.atlas import Atlas, calculate, engine_of
from hazardmap.files import PathLike, format_of, refuse_overwriting, write_file
from hazardmap.render.report.content import compose
from hazardmap.render.report.request import Request
from hazardmap.render.wording import language
from hazardmap.text import Text

__all__ = ["FORMATS", "Request", "report_bytes", "write_report"]

FORMATS = {"pdf": "application/pdf", "html": "text/html"}


def report_bytes(engine: Engine, request: Request, format: str, lang: str) -> tuple[bytes, Text | None]:
    """The report, and why it has no spectrum if it has none."""
    spectrum = calculate(engine, request.location, request.lat, request.lon, request.options)
    report = compose(engine, spectrum, request, format, lang)
    if format == "pdf":
        from hazardmap.render.report.pdf import render
    else:
        from hazardmap.render.report.html import render
    return render(report), spectrum.missing


def write_report(
    location: str | None = None,
    output: PathLike = "report.pdf",
    *,
    lat: float | None = None,
    lon: float | None = None,
    project: str | None = None,
    lang: str | None = None,
    atlas: Atlas | None = None,
    **options: Any,
) -> list[str]:
    """Write a site's calculation report as PDF or HTML, and return any remarks on it.

    `options` are those of `spectrum`.

    A site with no spectrum still gets its report, which says why.
    """
    path, lang = Path(output), language(lang)
    format = format_of(path, FORMATS)
    refuse_overwriting(path, options.get("profile"))
    content, missing = report_bytes(engine_of(atlas), Request(location, lat, lon, options, project), format, lang)
    write_file(path, content)
    return [missing.say(lang)] if missing else []
