"""The server's side of the worker processes: it starts them when they are needed, and stops them."""

from __future__ import annotations

import logging
import os
import pickle
import queue
import subprocess
import sys
import threading
import weakref
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from hazardmap.api import Atlas, snapshot_of
from hazardmap.web import worker
from hazardmap.web.answering import answer
from hazardmap.web.call import Order, Reply
from hazardmap.web.problems import ClientLeftError, WorkerLostError
from hazardmap.web.waiting import POLL_S, Ticket

HasLeft = Callable[[], bool]
_log = logging.getLogger(__name__)


class _Process:
    """One worker process. `worker.py` describes the messages."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            worker.command(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(str(Path(folder).absolute()) for folder in sys.path)},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._messages: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        # Windows cannot wait on a pipe with a timeout, so a thread does the reading.
        threading.Thread(target=self._listen, daemon=True).start()

    def send(self, message: Any) -> None:
        assert self._process.stdin is not None
        # Wrapped, so that the worker's listening thread imports nothing to read it.
        wrapped = pickle.dumps(pickle.dumps(message))
        with suppress(OSError):  # `receive` finds that the worker has ended
            self._process.stdin.write(wrapped)
            self._process.stdin.flush()

    def receive(self, has_left: HasLeft) -> tuple[str, Any]:
        """The next message; its kind is `ended` if the process has."""
        while not has_left():
            with suppress(queue.Empty):
                return self._messages.get(timeout=POLL_S)
        raise ClientLeftError

    def stop(self) -> None:
        assert self._process.stdin is not None
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._process.stdin.close()

    def _listen(self) -> None:
        assert self._process.stdout is not None
        try:
            with self._process.stdout as pipe, suppress(EOFError, OSError, pickle.UnpicklingError):
                while True:
                    self._messages.put(pickle.load(pipe))
        finally:
            self._messages.put(("ended", None))
        self._process.wait()


def _stop_all(processes: list[_Process]) -> None:
    while processes:
        processes.pop().stop()


class Workers:
    """Answers orders in other processes. The queue decides how many at once."""

    def __init__(self, atlas: Atlas) -> None:
        self._atlas = atlas
        self._idle: list[_Process] = []
        weakref.finalize(self, _stop_all, self._idle)

    def answer(self, order: Order, ticket: Ticket, has_left: HasLeft) -> Reply:
        """The reply to an order. If the client leaves, its worker is killed."""
        process = self._hand_over(order, has_left)
        if process is None:
            return answer_here(self._atlas, order, ticket, has_left)
        try:
            kind, value = process.receive(has_left)
            while kind == "progress":
                ticket.show_progress(*value)
                kind, value = process.receive(has_left)
            if kind == "ended":
                raise WorkerLostError
            if kind == "failed":
                raise RuntimeError(f"in a worker process:\n{value}")
        except BaseException:
            process.stop()
            raise
        if ticket.is_large:
            process.stop()  # Python keeps much of the memory that it once needed
        else:
            self._idle.append(process)
        return value

    def _hand_over(self, order: Order, has_left: HasLeft) -> _Process | None:
        """The worker that has started on the order; None if there can be no worker."""
        while True:
            try:
                process, is_new = self._idle.pop(), False
            except IndexError:
                try:
                    process, is_new = _Process(), True
                except OSError as error:
                    _log.warning("No worker process can be started (%s), so the server does the work.", error)
                    return None
            try:
                if not is_new or self._is_fit(process, has_left):
                    process.send(order)
                    if process.receive(has_left)[0] == "started":
                        return process
            except BaseException:
                process.stop()
                raise
            # An old worker may have ended while it was idle, and then another is tried.
            process.stop()
            if is_new:
                _log.warning("A worker process cannot answer for this atlas, so the server does the work.")
                return None

    def _is_fit(self, process: _Process, has_left: HasLeft) -> bool:
        """A code that was registered while this program ran is unknown to a new process."""
        process.send(self._atlas)
        return process.receive(has_left) == ("ready", list(snapshot_of(self._atlas).codes))


def answer_here(atlas: Atlas, order: Order, ticket: Ticket, has_left: HasLeft) -> Reply:
    """Heavy work in the request's own thread, which can stop only where the work tells its progress."""

    def show_progress(fraction: float, rows: int | None) -> None:
        if has_left():
            raise ClientLeftError
        ticket.show_progress(fraction, rows)

    return answer(atlas, order, show_progress)
