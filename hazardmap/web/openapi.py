"""The OpenAPI document, made from the same table as the routes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from hazardmap import __version__, limits
from hazardmap.codes.option import Option
from hazardmap.exports.wording import PREVAIL
from hazardmap.text import LANGUAGES
from hazardmap.values import BASES
from hazardmap.web.call import Route
from hazardmap.web.dispatch import PREFIX
from hazardmap.web.problems import MEDIA_TYPE

_TEXT, _NUMBER, _NUMBER_OR_NULL = {"type": "string"}, {"type": "number"}, {"type": ["number", "null"]}
_BINARY = {"type": "string", "format": "binary"}
_EXAMPLES = {"q": "Cochabamba, BO", "area": "Sacaba"}
_PROBLEMS = {
    "400": "Bad input, or an ambiguous place",
    "404": "Outside the coverage, or the data is missing",
    "413": "Over a limit",
}


def _ref(name: str) -> dict[str, str]:
    return {"$ref": f"#/components/schemas/{name}"}


def _array(items: dict[str, Any]) -> dict[str, Any]:
    return {"type": "array", "items": items}


def _object(required: dict[str, Any], **optional: Any) -> dict[str, Any]:
    return {"type": "object", "required": list(required), "properties": required | optional}


SCHEMAS = {
    "Object": {"type": "object"},
    "Value": _object(
        {
            "value": {"description": "Null when it is missing; `note` then says why"},
            "basis": {"enum": [str(basis) for basis in BASES]},
            "unit": _TEXT,
            "clause": _TEXT,
            "source": {"type": ["string", "null"]},
        },
        candidates={"type": "array"},
        uncertainty=_NUMBER,
        note=_TEXT,
        by_soil={"type": "object"},
    ),
    "Answer": _object(
        {
            "schema": {"const": 1},
            "site": _object(
                {"lat": _NUMBER_OR_NULL, "lon": _NUMBER_OR_NULL, "country": _TEXT, "admin": _array(_TEXT)}, place=_TEXT
            ),
            "vs30": _ref("Value"),
            "near_fault": _ref("Value"),
            "faults": _array(_object({"name": _TEXT, "distance_km": _NUMBER})),
            "codes": _array(
                _object(
                    {
                        "id": _TEXT,
                        "title": _TEXT,
                        "status": _TEXT,
                        "values": {"type": "object", "additionalProperties": _ref("Value")},
                    }
                )
            ),
            "warnings": _array(_object({"id": _TEXT, "message": _TEXT})),
            "layers": _array(_object({"name": _TEXT, "source": _TEXT, "date": _TEXT})),
        },
        pga=_ref("Value"),
        microzone=_ref("Value"),
    ),
    "Spectrum": {
        "allOf": [
            _ref("Answer"),
            _object(
                {
                    **{name: _array(_NUMBER) for name in ("periods", "elastic", "design", "displacement")},
                    "curves": {"type": "array"},
                    "governing": {"type": "array"},
                }
            ),
        ]
    },
    "Places": _object(
        {
            "places": _array(
                _object(
                    {"label": _TEXT, "name": _TEXT, "country": _TEXT, "lat": _NUMBER_OR_NULL, "lon": _NUMBER_OR_NULL}
                )
            )
        }
    ),
    "Problem": _object(
        {"type": _TEXT, "title": _TEXT, "status": {"type": "integer"}, "detail": _TEXT}, candidates={"type": "array"}
    ),
}


def _parameter(route: Route, option: Option) -> dict[str, Any]:
    number = {**_NUMBER, "minimum": option.low, "maximum": option.high}
    most = option.count or (option.limit.most if option.limit else None)
    schemas = {
        "number": number,
        "numbers": {**_array(number), "minItems": option.count or 1, "maxItems": most},
        "switch": {"type": "boolean"},
    }
    schema = {**_TEXT, "enum": list(route.formats)} if option.name == "format" else schemas.get(option.kind, _TEXT)
    described = {
        "name": option.name,
        "in": "query",
        "description": option.help.en + (f" ({option.unit})" if option.unit else ""),
        "schema": schema,
    }
    return (
        described
        | ({"explode": False} if option.kind == "numbers" else {})
        | ({"example": _EXAMPLES[option.name]} if option.name in _EXAMPLES else {})
    )


def _operation(route: Route) -> dict[str, Any]:
    in_path = [
        {"name": name, "in": "path", "required": True, "schema": {"type": "integer", "minimum": 0} if is_int else _TEXT}
        for is_int, name in re.findall(r"<(int:)?(\w+)>", route.path)
    ]
    lang = {
        "name": "lang",
        "in": "query",
        "description": "Of messages; else by Accept-Language",
        "schema": {**_TEXT, "enum": list(LANGUAGES)},
    }
    content = {
        kind: {"schema": _ref(route.schema) if kind.endswith("json") else _BINARY} for kind in route.formats.values()
    }
    responses: dict[str, Any] = {"200": {"description": route.summary, "content": content}}
    responses |= {"304": {"description": "Not changed since the ETag given"}} if route.cached else {}
    responses |= {
        status: {"description": meaning, "content": {MEDIA_TYPE: {"schema": _ref("Problem")}}}
        for status, meaning in _PROBLEMS.items()
    }
    operation = {
        "summary": route.summary,
        "parameters": [*in_path, *(_parameter(route, option) for option in route.options), lang],
        "responses": responses,
    }
    if route.method == "POST":
        bodies = {
            "multipart/form-data": {"schema": _object({"file": _BINARY})},
            "text/csv": {"schema": _TEXT},
            "application/octet-stream": {"schema": _BINARY},
        }
        size = (
            f"At most {limits.UPLOAD_BYTES.most // limits.MB} MB, also after unzipping, and {limits.UPLOAD_ROWS.most} "
            "rows"
        )
        operation["requestBody"] = {"required": True, "description": size, "content": bodies}
    return operation


def openapi_document(routes: Sequence[Route], script_root: str) -> dict[str, Any]:
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "hazardmap",
            "version": __version__,
            "description": f"Seismic zones, design spectra and maps. {PREVAIL.en}",
        },
        "servers": [{"url": script_root or "/"}],
        "paths": {
            PREFIX + re.sub(r"<(?:int:)?(\w+)>", r"{\1}", route.path): {route.method.lower(): _operation(route)}
            for route in routes
        },
        "components": {"schemas": SCHEMAS},
    }
