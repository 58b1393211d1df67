"""A route, and one checked call to it."""

from __future__ import annotations

import json
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from flask import Response, request

from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.option import Option
from hazardmap.text import LANGUAGES, Text, default_language, listed, slug


@dataclass(frozen=True)
class Call:
    snapshot: Snapshot
    lang: str
    query: dict[str, str]  # known names only, none blank; handlers take what they read
    route: Route

    def take(self, name: str) -> Any:
        """A parameter's checked value, or None."""
        return self.route.parameters[name].read(self.query.pop(name)) if name in self.query else None

    def take_format(self) -> str:
        """One of the route's formats; its first by default."""
        return self.take_choice("format", self.route.formats) or next(iter(self.route.formats))

    def take_choice(self, name: str, choices: Collection[str]) -> str | None:
        choice = self.take(name)
        if choice is not None and choice not in choices:
            raise self.route.parameters[name].refusal(choice, Text(listed(choices), listed(choices)))
        return choice

    def file(self, content: bytes, format: str, name: str, extension: str | None = None) -> Response:
        """A download. Its name is reduced to letters and digits, so a user's text cannot reach the header."""
        disposition = f'attachment; filename="{slug(name) or "hazardmap"}.{extension or format}"'
        return Response(content, mimetype=self.route.formats[format], headers={"Content-Disposition": disposition})


@dataclass(frozen=True)
class Route:
    path: str
    summary: str
    handler: Callable[..., Response]
    options: Sequence[Option] = ()
    formats: Mapping[str, str] = field(default_factory=lambda: {"json": "application/json"})  # media types
    schema: str = "Object"  # of the JSON that it returns
    method: str = "GET"
    cached: bool = True

    @property
    def parameters(self) -> dict[str, Option]:
        return {option.name: option for option in self.options}


def json_response(document: Any, media_type: str = "application/json") -> Response:
    return Response(json.dumps(document, allow_nan=False, separators=(",", ":"), default=str), mimetype=media_type)


def request_language() -> str:
    asked = request.args.get("lang")
    return asked if asked in LANGUAGES else request.accept_languages.best_match(LANGUAGES) or default_language()
