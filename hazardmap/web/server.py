"""Runs the application under waitress."""

from __future__ import annotations

import logging
import signal
import socket
import threading
import time
from contextlib import suppress
from typing import Any

from flask import Flask
from waitress import create_server
from waitress.channel import HTTPChannel
from waitress.task import ErrorTask

from hazardmap import limits
from hazardmap.web.problems import MEDIA_TYPE, problem_body

# A browser keeps six connections open, so waitress's 100 would lock out the seventeenth user. Windows allows 512.
CONNECTIONS, IDLE_S = 450, 30
RECEIVED_AT_ONCE = 1 << 16  # in waitress's 8 kB pieces, one upload keeps its only reading thread from all others
LINGER_S = 5
_LINGERING = threading.BoundedSemaphore(8)


def _drain(connection: socket.socket) -> None:
    """Closing on a client that is still sending resets the connection before it can read our refusal."""
    deadline = time.monotonic() + LINGER_S
    with connection, suppress(OSError):
        connection.settimeout(1)
        while time.monotonic() < deadline and connection.recv(1 << 20):
            pass
    _LINGERING.release()


class _ProblemTask(ErrorTask):
    """waitress refuses an oversized body on its header alone; this words the refusal as the API does."""

    def execute(self) -> None:
        error = self.request.error
        too_large = error.code == 413
        body = problem_body(
            error.code,
            "over-limit" if too_large else "http-error",
            limits.UPLOAD_BYTES.error().text.say() if too_large else error.body,
        )
        self.status, self.content_length = f"{error.code} {error.reason}", len(body)
        self.response_headers.append(("Content-Type", MEDIA_TYPE))
        self.set_close_on_finish()
        self.channel.lingers = too_large
        self.write(body)


class _Channel(HTTPChannel):
    error_task_class = _ProblemTask
    lingers = False

    def writable(self) -> bool:
        # While a request's thread is sending, waitress's loop would spin on its lock and keep Python from that very
        # thread. The thread wakes the loop when the request is done, so there is nothing to do until then.
        if self.requests and 0 < self.total_outbufs_len < self.adj.outbuf_high_watermark and not self.will_close:
            if not self.outbuf_lock.acquire(blocking=False):
                return False
            self.outbuf_lock.release()
        return bool(super().writable())

    def handle_close(self) -> None:
        if self.lingers and self.socket is not None and _LINGERING.acquire(blocking=False):
            self.lingers = False
            threading.Thread(target=_drain, args=[self.socket.dup()], daemon=True).start()
        super().handle_close()


def listen(app: Flask, host: str, port: int, threads: int, prefix: str = "") -> tuple[Any, int]:
    """A server that is bound but not yet running, and its port.

    `threads` serve quick requests. Each request that may be waiting for a worker or a service gets one more.
    """
    # A map asks for dozens of tiles at once; that they queue is no cause for a warning.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    bound = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    server = create_server(
        app,
        sockets=[bound],
        threads=threads + app.config.get("MOST_WAITING_REQUESTS", 0),
        url_prefix=prefix,
        ident="hazardmap",
        connection_limit=CONNECTIONS,
        channel_timeout=IDLE_S,
        recv_bytes=RECEIVED_AT_ONCE,
        max_request_body_size=app.config["MAX_CONTENT_LENGTH"],
    )
    server.channel_class = _Channel
    return server, bound.getsockname()[1]


def run(server: Any) -> None:
    """Serve until Ctrl+C or SIGTERM. The work in hand then stops as if its clients had left, and its files go."""

    def stop(*_: Any) -> None:
        for channel in list(server.active_channels.values()):
            channel.connected = False
        raise SystemExit  # waitress ends its threads on this

    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, stop)
    server.run()
