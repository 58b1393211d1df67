"""How requests take turns: who runs, who waits, who is turned away, and how far each has come."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from hazardmap.web.problems import BusyError, ClientLeftError

POLL_S = 0.1  # how often a waiting request looks whether its client is still there
LONGEST_RETRY_S = 60
BRIEF_S = 0.05
T = TypeVar("T")


@dataclass(eq=False)
class Ticket:
    """One heavy request's place in the queue."""

    progress_id: str | None  # chosen by the client, to ask how far it has come
    is_large: bool  # it needs so much memory that only one such runs at a time
    running: bool = False
    fraction: float | None = None
    rows: int | None = None

    def show_progress(self, fraction: float, rows: int | None) -> None:
        self.fraction, self.rows = min(max(fraction, 0.0), 1.0), rows


class Queue:
    """Lets `running` heavy requests run at once and `waiting` more wait, in the order of their arrival."""

    def __init__(self, running: int, waiting: int) -> None:
        self.capacity = running + waiting
        self._most_running = running
        self._tickets: list[Ticket] = []
        self._changed = threading.Condition()
        self._usual_seconds = 5.0

    def refuse_if_full(self, most: int) -> None:
        """`most` is a further bound, from the number of threads that the host has."""
        if len(self._tickets) >= min(self.capacity, most):
            raise BusyError(min(math.ceil(self._usual_seconds), LONGEST_RETRY_S))

    @contextmanager
    def turn(self, ticket: Ticket, most: int, has_left: Callable[[], bool]) -> Iterator[None]:
        """Wait until the ticket may run, and hold its place during the block."""
        with self._changed:
            self.refuse_if_full(most)
            self._tickets.append(ticket)
        try:
            self._wait(ticket, has_left)
            began = time.monotonic()
            yield
            self._usual_seconds = (self._usual_seconds + time.monotonic() - began) / 2
        finally:
            with self._changed:
                self._tickets.remove(ticket)
                self._changed.notify_all()

    def progress(self, progress_id: str) -> dict[str, Any]:
        """The document of `/progress`."""
        with self._changed:
            ticket = next((each for each in self._tickets if each.progress_id == progress_id), None)
            if ticket is None:
                return {"state": "unknown", "ahead": None, "fraction": None, "rows": None}
            if ticket.running:
                return {"state": "running", "ahead": None, "fraction": ticket.fraction, "rows": ticket.rows}
            return {"state": "waiting", "ahead": self._tickets.index(ticket), "fraction": None, "rows": None}

    def _wait(self, ticket: Ticket, has_left: Callable[[], bool]) -> None:
        with self._changed:
            while not has_left():
                if self._next_to_run() is ticket:
                    ticket.running = True
                    self._changed.notify_all()
                    return
                self._changed.wait(POLL_S)
        raise ClientLeftError

    def _next_to_run(self) -> Ticket | None:
        running = [ticket for ticket in self._tickets if ticket.running]
        if len(running) >= self._most_running:
            return None
        large_runs = any(ticket.is_large for ticket in running)
        return next((each for each in self._tickets if not each.running and not (each.is_large and large_runs)), None)


class OneAtATime:
    """Runs brief requests one after another. Side by side they are slower, as their threads compete for Python's lock.

    One that turns out slow, as when it first opens a layer, is not waited for.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._taken_at = 0.0

    def run(self, work: Callable[..., T], *arguments: Any) -> T:
        while not self._lock.acquire(timeout=BRIEF_S):
            if time.monotonic() - self._taken_at > BRIEF_S:
                return work(*arguments)
        self._taken_at = time.monotonic()
        try:
            return work(*arguments)
        finally:
            self._lock.release()
