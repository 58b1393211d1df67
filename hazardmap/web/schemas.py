"""The JSON schemas of the documents that the API returns."""

from __future__ import annotations

from typing import Any

from hazardmap.values import BASES

TEXT, NUMBER, INTEGER, BOOLEAN = ({"type": kind} for kind in ("string", "number", "integer", "boolean"))


def ref(name: str) -> dict[str, str]:
    return {"$ref": f"#/components/schemas/{name}"}


def array_of(items: dict[str, Any]) -> dict[str, Any]:
    return {"type": "array", "items": items}


def object_of(required: dict[str, Any], **optional: Any) -> dict[str, Any]:
    return {"type": "object", "required": list(required), "properties": required | optional}


def or_null(schema: dict[str, Any]) -> dict[str, Any]:
    return {"anyOf": [schema, {"type": "null"}]}


def _answer_with(**members: Any) -> dict[str, Any]:
    return {"allOf": [ref("Answer"), object_of(members)]}


_BASIS = {"enum": [str(basis) for basis in BASES]}
_NUMBERS, _TEXTS, _ROWS = array_of(NUMBER), array_of(TEXT), array_of({"type": "array"})
_WARNINGS = array_of(object_of({"id": TEXT, "message": TEXT}))
_COLUMNS = array_of(ref("Column"))
_PROVISIONS = array_of(object_of({"title": TEXT, "clause": TEXT, "text": TEXT}))
_STRATA = array_of({"type": "object"})
_PROBLEM_OR_NULL = or_null(object_of({"type": TEXT, "detail": TEXT}))
_READ_FILE = {"name": TEXT, "columns": _COLUMNS, "warnings": _WARNINGS, "sheets": _TEXTS, "more": BOOLEAN}
_READ_TABLE = {**_READ_FILE, "cells": array_of(_TEXTS), "problem": _PROBLEM_OR_NULL}

SCHEMAS = {
    "Object": {"type": "object"},
    "Value": object_of(
        {
            "value": {"description": "Null when it is missing; `note` then says why"},
            "basis": _BASIS,
            "unit": TEXT,
            "clause": TEXT,
            "source": {"type": ["string", "null"]},
        },
        candidates={"type": "array"},
        uncertainty=NUMBER,
        note=TEXT,
        by_soil={"type": "object"},
    ),
    "Answer": object_of(
        {
            "schema": {"const": 1},
            "site": object_of(
                {"lat": or_null(NUMBER), "lon": or_null(NUMBER), "country": TEXT, "admin": array_of(TEXT)}, place=TEXT
            ),
            "vs30": ref("Value"),
            "near_fault": ref("Value"),
            "faults": array_of(object_of({"name": TEXT, "distance_km": NUMBER})),
            "codes": array_of(
                object_of(
                    {
                        "id": TEXT,
                        "title": TEXT,
                        "status": TEXT,
                        "values": {"type": "object", "additionalProperties": ref("Value")},
                    }
                )
            ),
            "warnings": _WARNINGS,
            "layers": array_of(object_of({"name": TEXT, "source": TEXT, "date": TEXT})),
        },
        pga=ref("Value"),
        microzone=ref("Value"),
        profile=object_of({"depth_m": NUMBER, "strata": _STRATA, "columns": _COLUMNS}),
    ),
    "Column": object_of({"heading": TEXT, "role": TEXT, "unit": or_null(TEXT)}, label=TEXT, position=INTEGER),
    "Spectrum": _answer_with(
        periods=_NUMBERS,
        elastic=_NUMBERS,
        design=_NUMBERS,
        displacement=_NUMBERS,
        curves={"type": "array"},
        governing={"type": "array"},
    ),
    "Hazard": _answer_with(
        hazard=object_of(
            {
                "return_period": NUMBER,
                "periods": _NUMBERS,
                "ordinates": _NUMBERS,
                "basis": _BASIS,
                "curve": object_of({"pga": _NUMBERS, "annual_rate": _NUMBERS}),
            },
            error_factor=or_null(_NUMBERS),
            code_spectrum=or_null(object_of({"periods": _NUMBERS, "elastic": _NUMBERS, "basis": _BASIS})),
        )
    ),
    "SpectrumNotes": object_of({"format": TEXT, "units": TEXT, "notes": _TEXTS, "warnings": _WARNINGS}),
    "Forces": _answer_with(
        storeys=array_of(object_of(dict.fromkeys(("elevation", "weight", "force", "shear", "overturning"), NUMBER))),
        building=object_of({"name": TEXT, "height": NUMBER, "weight": NUMBER, "weight_unit": or_null(TEXT)}),
        columns=_COLUMNS,
        provisions=_PROVISIONS,
    ),
    "Component": _answer_with(
        component=object_of(
            {
                "type": or_null(TEXT),
                "elevation": NUMBER,
                "height": NUMBER,
                "weight": or_null(NUMBER),
                "over_height": object_of({"elevations": _NUMBERS, "fp_ratio": _NUMBERS}),
            }
        ),
        provisions=_PROVISIONS,
    ),
    "ProfileTable": object_of(
        {**_READ_TABLE, "depth_m": or_null(NUMBER), "water_table_m": or_null(NUMBER), "strata": or_null(_STRATA)}
    ),
    "StoreyTable": object_of(
        {**_READ_TABLE, "storeys": or_null(array_of(object_of({"elevation": NUMBER, "weight": NUMBER})))}
    ),
    "ListPreview": object_of(
        {
            **_READ_FILE,
            "header": _TEXTS,
            "rows": _ROWS,
            "roles": _TEXTS,
            "sites": array_of(object_of({"lat": or_null(NUMBER), "lon": or_null(NUMBER), "error": or_null(TEXT)})),
            "needs_crs": BOOLEAN,
            "problem": _PROBLEM_OR_NULL,
        }
    ),
    "ScreenedList": object_of(
        {
            "input_columns": _TEXTS,
            "result_columns": _TEXTS,
            "rows": _ROWS,
            "failed": INTEGER,
            "warnings": {"type": "object", "additionalProperties": TEXT},
            "remarks": _TEXTS,
        },
        columns=_COLUMNS,
    ),
    "Progress": object_of(
        {
            "state": {"enum": ["waiting", "running", "unknown"]},
            "ahead": or_null(INTEGER),
            "fraction": or_null(NUMBER),
            "rows": or_null(INTEGER),
        }
    ),
    "Places": object_of(
        {
            "places": array_of(
                object_of(
                    {"label": TEXT, "name": TEXT, "country": TEXT, "lat": or_null(NUMBER), "lon": or_null(NUMBER)}
                )
            )
        }
    ),
    "Problem": object_of(
        {"type": TEXT, "title": TEXT, "status": {"type": "integer"}, "detail": TEXT}, candidates={"type": "array"}
    ),
}
