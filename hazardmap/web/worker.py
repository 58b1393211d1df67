"""A worker process: it answers orders from the server, one at a time, and ends when the server does.

The two exchange pickles over the worker's standard input and output. The server sends the atlas and then orders. The
worker sends pairs of a kind and a value: `ready` once, and for each order `started`, any number of `progress`, and
`reply` or `failed`.
"""

from __future__ import annotations

import os
import pickle
import queue
import shutil
import signal
import sys
import tempfile
import threading
import traceback
from contextlib import suppress
from pathlib import Path
from typing import Any

IDLE_S = 600  # an idle worker ends after this long, and gives its memory back


class _Link:
    """The worker's ends of the two pipes."""

    def __init__(self) -> None:
        # The pipes move off the standard streams. Then nothing that a library prints can spoil a message, and on
        # Windows a DLL that looks at standard input while it loads does not wait for our pending read.
        self._input, self._output = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        nowhere = os.open(os.devnull, os.O_RDWR)
        os.dup2(nowhere, 0)
        os.dup2(nowhere, 1)
        self._received: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self.folder: Path | None = None  # of the order in hand
        threading.Thread(target=self._listen, daemon=True).start()

    def receive(self) -> Any:
        try:
            return pickle.loads(self._received.get(timeout=IDLE_S))
        except queue.Empty:
            os._exit(0)

    def send(self, kind: str, value: Any = None) -> None:
        message = pickle.dumps((kind, value))
        try:
            self._output.write(message)
            self._output.flush()
        except OSError:
            self._end()

    def _listen(self) -> None:
        # The system closes the pipe however the server ends, even if it is killed.
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self._received.put(pickle.load(self._input))
        self._end()

    def _end(self) -> None:
        if self.folder:
            shutil.rmtree(self.folder, ignore_errors=True)
        os._exit(0)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C in the terminal is for the server
    link = _Link()

    from hazardmap.api import snapshot_of
    from hazardmap.web.answering import answer

    atlas = link.receive()
    link.send("ready", list(snapshot_of(atlas).codes))
    while True:
        order = link.receive()
        link.folder = order.folder
        # The server deletes this folder, so a worker that is stopped leaves no scratch file behind.
        tempfile.tempdir = str(link.folder)
        link.send("started")
        try:
            outcome: tuple[str, Any] = "reply", answer(atlas, order, lambda *done: link.send("progress", done))
        except Exception:
            outcome = "failed", traceback.format_exc()
        link.folder = None
        link.send(*outcome)
        del outcome, order


def command() -> list[str]:
    """What starts a worker. It never imports the server's main script, so that script needs no `__main__` guard."""
    return [_python(), "-P", "-c", f"from {__name__} import main; main()"]


def _python() -> str:
    """Under mod_wsgi, uWSGI or QGIS, `sys.executable` is the host's own program."""
    if Path(sys.executable or "").name.lower().startswith(("python", "pypy")):
        return sys.executable
    version = "{}.{}".format(*sys.version_info)
    for name in (f"bin/python{version}", "Scripts/python.exe", "python.exe"):
        if Path(sys.prefix, name).is_file():
            return str(Path(sys.prefix, name))
    raise FileNotFoundError(f"no Python interpreter under {sys.prefix}")
