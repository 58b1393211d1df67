"""Errors as RFC 9457 problem documents, and the errors that only a server has."""

from __future__ import annotations

import json
from http import HTTPStatus
from typing import Any

from hazardmap.errors import AmbiguousPlaceError, HazardMapError
from hazardmap.text import Text
from hazardmap.web.call import Reply

MEDIA_TYPE = "application/problem+json"


class BusyError(HazardMapError):
    """The queue is full. The same request may be made again after `retry_after` seconds."""

    id = "busy"
    http_status = 503

    def __init__(self, retry_after: int) -> None:
        super().__init__(
            Text(
                f"The server is busy with other work. Try again in {retry_after} s.",
                f"El servidor está ocupado con otros trabajos. Vuelva a intentarlo en {retry_after} s.",
            )
        )
        self.retry_after = retry_after


class ClientLeftError(HazardMapError):
    """The client closed its connection before the work was done."""

    id = "client-left"

    def __init__(self) -> None:
        super().__init__(
            Text(
                "The connection was closed, so the work was stopped.",
                "La conexión se cerró, por lo que el trabajo se detuvo.",
            )
        )


class WorkerLostError(HazardMapError):
    """The worker process ended in the middle of a request."""

    id = "worker-lost"
    http_status = 500

    def __init__(self) -> None:
        super().__init__(
            Text(
                "The work stopped before it was done, perhaps for lack of memory. "
                "Try again, or with a smaller file or area.",
                "El trabajo se detuvo antes de terminar, quizá por falta de memoria. "
                "Vuelva a intentarlo, o use un archivo o un área menor.",
            )
        )


class ServiceError(HazardMapError):
    """A service that this server relays gave no usable answer."""

    id = "service-failed"
    http_status = 502


def problem_body(status: int, id: str, detail: str, **more: Any) -> bytes:
    document = {
        "type": f"urn:hazardmap:{id}",
        "title": HTTPStatus(status).phrase,
        "status": status,
        "detail": detail,
        **more,
    }
    return json.dumps(document).encode()


def problem_reply(error: HazardMapError, lang: str) -> Reply:
    more = {"candidates": error.candidates} if isinstance(error, AmbiguousPlaceError) else {}
    headers = {"Retry-After": str(error.retry_after)} if isinstance(error, BusyError) else {}
    body = problem_body(error.http_status, error.id, error.text.say(lang), **more)
    return Reply(body, MEDIA_TYPE, error.http_status, headers)


def problem_member(error: HazardMapError | None, lang: str) -> dict[str, str] | None:
    """An error inside a preview, which still shows what it could read."""
    return None if error is None else {"type": f"urn:hazardmap:{error.id}", "detail": error.text.say(lang)}
