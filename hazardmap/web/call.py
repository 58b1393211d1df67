"""A route, one checked call to it, and its reply. None of them needs Flask, so each can go to a worker process."""

from __future__ import annotations

import json
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import orjson

from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.option import Option
from hazardmap.text import Text, listed, slug

PREFIX = "/api/v1"
JSON = "application/json"
# Takes the fraction of the work that is done and, for a list, the number of rows done.
ShowProgress = Callable[[float, int | None], None]


@dataclass(frozen=True)
class Reply:
    """What a handler returns. A `content` that is a path is a file in the request's own folder."""

    content: bytes | Path
    media_type: str = JSON
    status: int = 200
    headers: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Route:
    """One address of the API. It serves requests, and the OpenAPI document is made from it."""

    id: str  # the operation id in OpenAPI
    path: str
    summary: str
    handler: Callable[..., Reply]  # takes a Call, and the parts of the path as keywords
    options: Sequence[Option] = ()
    formats: Mapping[str, str] = field(default_factory=lambda: {"json": JSON})  # media types; the first is the default
    schema: str = "Object"  # of the JSON that it returns
    required: Collection[str] = ()  # parameters and files
    files: Sequence[str] = ()  # the form fields of a POST; a bare body is the first
    heavy_formats: Collection[str] = ()  # those that a worker process makes
    cached: bool = True
    brief: bool = False  # its GET takes about a millisecond

    @cached_property
    def parameters(self) -> dict[str, Option]:
        return {option.name: option for option in self.options}

    @property
    def methods(self) -> list[str]:
        if any(name in self.required for name in self.files):
            return ["POST"]
        return ["GET", "POST"] if self.files else ["GET"]

    @property
    def default_format(self) -> str:
        return next(iter(self.formats))


@dataclass(frozen=True)
class Client:
    """How the one who asks wants to be answered."""

    lang: str
    is_page: bool  # a user of the web page, to whom flags and commands mean nothing
    csv_style: str  # the one that their Excel opens
    root: str  # the path prefix that they see


@dataclass(frozen=True)
class Order:
    """A request once it is checked and its files are saved."""

    route: Route
    client: Client
    query: Mapping[str, str]  # known names only, and none blank
    path_parts: Mapping[str, Any]
    files: Mapping[str, Path] = field(default_factory=dict)  # by form field
    folder: Path | None = None  # the request's own, if it has files or is heavy; deleted when the reply is sent


@dataclass
class Call:
    """What a handler works with. It takes from `query` the parameters that it reads, and passes on the rest."""

    snapshot: Snapshot
    route: Route
    client: Client
    query: dict[str, str]
    files: Mapping[str, Path]
    folder: Path | None
    show_progress: ShowProgress

    @property
    def lang(self) -> str:
        return self.client.lang

    @property
    def options(self) -> dict[str, Any]:
        """The parameters not yet taken and the uploaded files, as the library's options."""
        return {**self.query, **self.files}

    def take(self, name: str) -> Any:
        """A parameter's checked value, or None."""
        return self.route.parameters[name].read(self.query.pop(name)) if name in self.query else None

    def take_format(self) -> str:
        format, valid = self.take("format"), self.route.formats
        if format is not None and format not in valid:
            raise self.route.parameters["format"].refusal(format, Text(listed(valid), listed(valid)))
        return format or self.route.default_format

    def take_csv_style(self) -> str:
        return self.take("csv_style") or self.client.csv_style

    def download(self, content: bytes | Path, format: str, name: str, extension: str | None = None) -> Reply:
        """A file to save. Its name is reduced to letters and digits, so a user's text cannot reach the header."""
        disposition = f'attachment; filename="{slug(name) or "hazardmap"}.{extension or format}"'
        return Reply(content, self.route.formats[format], headers={"Content-Disposition": disposition})


def encode_json(document: Any) -> bytes:
    """Compact JSON. What JSON has no type for, such as a date in a cell, is written as its text."""
    try:
        return orjson.dumps(document, default=_as_json_type, option=orjson.OPT_PASSTHROUGH_DATETIME)
    except orjson.JSONEncodeError:
        # Users' files hold what orjson refuses: whole numbers over 64 bits, and halves of UTF-16 pairs.
        return json.dumps(document, allow_nan=False, separators=(",", ":"), default=str).encode()


def _as_json_type(item: Any) -> Any:
    if isinstance(item, float):  # one of NumPy's
        return float(item)
    return list(item) if isinstance(item, tuple) else str(item)


def json_reply(document: Any) -> Reply:
    return Reply(encode_json(document))
