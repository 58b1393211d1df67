"""What a report was asked for, and the command that asks for it again."""

from __future__ import annotations

import re
import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hazardmap.assess.options import check_options
from hazardmap.assess.snapshot import Snapshot
from hazardmap.text import one_line


@dataclass(frozen=True)
class Request:
    location: str | None
    lat: float | None
    lon: float | None
    options: dict[str, Any]
    project: str | None


def _argument(text: str) -> str:
    """Quoted so that both a Windows and a Unix shell take it, where that is possible."""
    if re.fullmatch(r"[\w.:/=+-]+", text, re.ASCII):
        return text
    return shlex.quote(text) if re.search(r'[$`"\\!]', text) else f'"{text}"'


def typed(item: Any) -> str:
    return (
        ",".join(map(typed, item))
        if isinstance(item, tuple)
        else f"{item:.12g}"
        if isinstance(item, float)
        else one_line(item)
    )


def reproducing_command(snapshot: Snapshot, request: Request, code_id: str, format: str, lang: str) -> str:
    words = (
        [one_line(request.location)]
        if request.location is not None
        else [typed(request.lat).strip(), typed(request.lon).strip()]
    )
    for name, item in (check_options(request.options, snapshot.options) | {"code": code_id}).items():
        # A folder of the author's own machine means nothing to the reader.
        words += [
            snapshot.options[name].flag,
            *([] if item is True else [typed(Path(item).name if name == "profile" else item)]),
        ]
    words += ["--project", one_line(request.project)] if request.project else []
    return " ".join(["hazardmap report", *map(_argument, words), f"--lang {lang} -o report.{format}"])
