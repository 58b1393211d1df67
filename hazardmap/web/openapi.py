"""The OpenAPI document, made from the same table as the routes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from hazardmap import __version__, limits
from hazardmap.codes.option import Option
from hazardmap.exports.wording import PREVAIL
from hazardmap.text import LANGUAGES
from hazardmap.web.call import JSON, PREFIX, Route
from hazardmap.web.parameters import AUDIENCES, COMMON
from hazardmap.web.problems import MEDIA_TYPE
from hazardmap.web.schemas import BOOLEAN, INTEGER, NUMBER, SCHEMAS, TEXT, array_of, ref
from hazardmap.web.uploads import LIST_FIELD

_BINARY = {"type": "string", "format": "binary"}
_EXAMPLES = {"q": "Cochabamba, BO", "area": "Sacaba"}
_PROBLEMS = {
    "400": "Bad input, or an ambiguous place",
    "404": "Outside the coverage, or the data is missing",
    "413": "Over a limit",
}
_PATH_PART = re.compile(r"<(int:)?(\w+)>")
_HEAVY = (
    "Heavy work waits its turn. To follow it, send a random name in the header Progress-Id and ask /progress for it. "
    "Closing the connection stops the work."
)


def _schema(route: Route, option: Option) -> dict[str, Any]:
    choices = {"format": route.formats, "lang": LANGUAGES, "audience": AUDIENCES}
    if option.choices:
        return {**TEXT, "examples": list(option.choices)}  # each is taken in both languages
    if option.name in choices:
        return {**TEXT, "enum": list(choices[option.name])}
    number = {**(INTEGER if option.whole else NUMBER), "minimum": option.low, "maximum": option.high}
    if option.kind == "numbers":
        most = option.limit.most if option.limit else option.count
        return {**array_of(number), "minItems": option.count or 1, **({"maxItems": most} if most else {})}
    schemas: dict[str, dict[str, Any]] = {"number": number, "switch": BOOLEAN}
    return schemas.get(option.kind, TEXT)


def _parameter(route: Route, option: Option) -> dict[str, Any]:
    described = {
        "name": option.name,
        "in": "query",
        "required": option.name in route.required,
        "description": option.help.en + (f" ({option.unit})" if option.unit else ""),
        "schema": _schema(route, option),
    }
    if option.kind == "numbers":
        described["explode"] = False
    if option.name in _EXAMPLES:
        described["example"] = _EXAMPLES[option.name]
    return described


def _problem(meaning: str) -> dict[str, Any]:
    return {"description": meaning, "content": {MEDIA_TYPE: {"schema": ref("Problem")}}}


def _responses(route: Route, method: str, may_wait: bool) -> dict[str, Any]:
    schemas = {JSON: ref(route.schema), "application/geo+json": ref("Object")}
    content = {media_type: {"schema": schemas.get(media_type, _BINARY)} for media_type in route.formats.values()}
    responses: dict[str, Any] = {"200": {"description": route.summary, "content": content}}
    if route.cached and method == "GET":
        responses["304"] = {"description": "Not changed since the ETag given"}
    responses |= {status: _problem(meaning) for status, meaning in _PROBLEMS.items()}
    if may_wait:
        retry_after = {"description": "Seconds to wait", "schema": INTEGER}
        responses["503"] = _problem("The queue of heavy work is full") | {"headers": {"Retry-After": retry_after}}
    return responses


def _request_body(route: Route) -> dict[str, Any]:
    form: dict[str, Any] = {"type": "object", "properties": dict.fromkeys(route.files, _BINARY)}
    if required := [field for field in route.files if field in route.required]:
        form["required"] = required
    rows = limits.UPLOAD_ROWS if LIST_FIELD in route.files else limits.SMALL_TABLE_ROWS
    return {
        "required": True,
        "description": (
            f"A body that is no form is the field {route.files[0]}. "
            f"At most {limits.UPLOAD_BYTES.most // limits.MB} MB, also after unzipping, and {rows.most} rows"
        ),
        "content": {
            "multipart/form-data": {"schema": form},
            "text/csv": {"schema": TEXT},
            "application/octet-stream": {"schema": _BINARY},
        },
    }


def _operation(route: Route, method: str) -> dict[str, Any]:
    in_path = [
        {"name": name, "in": "path", "required": True, "schema": {**INTEGER, "minimum": 0} if is_integer else TEXT}
        for is_integer, name in _PATH_PART.findall(route.path)
    ]
    in_query = [_parameter(route, option) for option in (*route.options, *COMMON.values())]
    may_wait = bool(route.heavy_formats) or method == "POST"
    operation = {
        "operationId": route.id if method == route.methods[0] else f"{route.id}WithFiles",
        "summary": route.summary,
        "parameters": [*in_path, *in_query],
        "responses": _responses(route, method, may_wait),
    }
    if route.heavy_formats:
        operation["description"] = _HEAVY
    if method == "POST":
        operation["requestBody"] = _request_body(route)
    return operation


def openapi_document(routes: Sequence[Route], script_root: str) -> dict[str, Any]:
    """The document for these routes, as served below the path prefix `script_root`."""
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "hazardmap",
            "version": __version__,
            "description": f"Seismic zones, design spectra, design forces and maps. {PREVAIL.en}",
        },
        "servers": [{"url": script_root or "/"}],
        "paths": {
            PREFIX + _PATH_PART.sub(r"{\2}", route.path): {
                method.lower(): _operation(route, method) for method in route.methods
            }
            for route in routes
        },
        "components": {"schemas": SCHEMAS},
    }
