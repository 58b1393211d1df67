"""What the WSGI server that hosts the application can tell about a request. WSGI itself defines none of it."""

from __future__ import annotations

import selectors
import socket
from collections.abc import Mapping
from typing import Any


def _waitress_channel(environ: Mapping[str, Any]) -> Any:
    return getattr(environ.get("waitress.client_disconnected"), "__self__", None)


def thread_count(environ: Mapping[str, Any]) -> int | None:
    """How many requests the host serves at once, if it says."""
    return getattr(getattr(_waitress_channel(environ), "adj", None), "threads", None)


def client_has_left(environ: Mapping[str, Any]) -> bool:
    """Whether the client has closed its connection. Under a host that hides its sockets, it never has."""
    if environ.get("waitress.client_disconnected", bool)():
        return True
    connection = (
        getattr(_waitress_channel(environ), "socket", None)
        or environ.get("gunicorn.socket")
        or environ.get("werkzeug.socket")
    )
    if connection is None:
        return False
    try:
        with selectors.DefaultSelector() as selector:
            selector.register(connection, selectors.EVENT_READ)
            return bool(selector.select(0)) and not connection.recv(1, socket.MSG_PEEK)
    except (BlockingIOError, ValueError):  # a TLS socket refuses to be peeked at
        return False
    except OSError:
        return True
