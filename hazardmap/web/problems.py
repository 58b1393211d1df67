"""Errors as RFC 9457 problem documents."""

from __future__ import annotations

import json
from http import HTTPStatus
from typing import Any

from flask import Flask, Response
from werkzeug.exceptions import HTTPException

from hazardmap import limits
from hazardmap.errors import AmbiguousPlaceError, HazardMapError
from hazardmap.web.call import request_language

MEDIA_TYPE = "application/problem+json"


def problem_body(status: int, id: str, detail: str, **more: Any) -> bytes:
    document = {
        "type": f"urn:hazardmap:{id}",
        "title": HTTPStatus(status).phrase,
        "status": status,
        "detail": detail,
        **more,
    }
    return json.dumps(document).encode()


def register(app: Flask) -> None:
    @app.errorhandler(HazardMapError)
    def ours(error: HazardMapError) -> Response:
        more = {"candidates": error.candidates} if isinstance(error, AmbiguousPlaceError) else {}
        return Response(
            problem_body(error.http_status, error.id, error.text.say(request_language()), **more),
            error.http_status,
            mimetype=MEDIA_TYPE,
        )

    @app.errorhandler(HTTPException)
    def flasks(error: HTTPException) -> Response:
        if error.code == 413:
            return ours(limits.UPLOAD_BYTES.error())
        status = error.code or 500
        headers = [(name, value) for name, value in error.get_headers() if name == "Allow"]
        return Response(
            problem_body(status, "http-error", error.description or ""), status, headers, mimetype=MEDIA_TYPE
        )
