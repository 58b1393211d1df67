"""What a report was asked for, and the command that asks for it again."""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hazardmap.assess.options import check_options, options_of
from hazardmap.assess.site.forces import own_options
from hazardmap.codes.base import Code
from hazardmap.codes.option import Option
from hazardmap.text import one_line

TABLE_IN_MEMORY = "storeys.csv"  # what the command calls storeys that came from no file


@dataclass(frozen=True)
class Request:
    """A location, as text or as `lat` and `lon`, with any of `report_options`.

    `profile` is a file's path. `storeys` is a path, a DataFrame or a `Building`.
    """

    location: str | None
    lat: float | None
    lon: float | None
    options: dict[str, Any]
    project: str | None


def report_options(codes: Iterable[Code]) -> dict[str, Option]:
    """Every option of a report: those of a spectrum, and those of storey forces."""
    codes = list(codes)
    return options_of(codes) | own_options(codes)


def stated_options(request: Request, options: dict[str, Option]) -> dict[str, Any]:
    """The options that were given, checked, as a report states them."""
    raw, storeys = dict(request.options), request.options.get("storeys")
    if hasattr(storeys, "columns"):
        raw["storeys"] = TABLE_IN_MEMORY
    # A folder of the author's own machine means nothing to the reader.
    given = check_options(raw, options)
    return {name: Path(item).name if options[name].kind == "file" else item for name, item in given.items()}


def as_typed(item: Any) -> str:
    """An option's value as a user would type it."""
    if isinstance(item, tuple):
        return ",".join(map(as_typed, item))
    return f"{item:.12g}" if isinstance(item, float) else one_line(item)


def _shell_quoted(text: str) -> str:
    """Quoted so that both a Windows and a Unix shell take it, where that is possible."""
    if re.fullmatch(r"[\w.:/=+-]+", text, re.ASCII):
        return text
    return shlex.quote(text) if re.search(r'[$`"\\!]', text) else f'"{text}"'


def reproducing_command(request: Request, options: dict[str, Option], code_id: str, format: str, lang: str) -> str:
    place = [request.lat, request.lon] if request.location is None else [request.location]
    words = [as_typed(part).strip() for part in place]
    for name, item in (stated_options(request, options) | {"code": code_id}).items():
        words += [options[name].flag, *([] if item is True else [as_typed(item)])]
    words += ["--project", one_line(request.project)] if request.project else []
    return " ".join(["hazardmap report", *map(_shell_quoted, words), f"--lang {lang} -o report.{format}"])
