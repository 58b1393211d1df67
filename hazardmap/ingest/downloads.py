"""Downloads a file, going on from what has arrived, in this run or an earlier one.

Two versions of a file are never joined. The server is asked with If-Range, and its answer is checked as well. Where
it gives no ETag or date, the last bytes that we have are fetched again and compared.
"""

from __future__ import annotations

import json
import re
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from email.utils import parsedate_to_datetime
from pathlib import Path
from typing import Any

from hazardmap import limits
from hazardmap.errors import InputError, LimitError, MissingDataError
from hazardmap.text import Text, one_line

ATTEMPTS = 4  # in a row that bring nothing new
FIRST_WAIT_S = 0.5
LONGEST_WAIT_S = 300
TIMEOUT_S = 60
OVERLAP_BYTES = 16_384
Progress = Callable[[int, int | None], None]  # bytes that have arrived, and their total if it is known


class DownloadError(MissingDataError):
    """A download that was given up. `status` is the last HTTP status, if that was the cause."""

    status: int | None = None


class _Failed(Exception):
    """One try did not finish."""

    def __init__(self, reason: str, status: int | None = None, wait_s: float = 0) -> None:
        self.reason, self.status, self.wait_s = reason, status, wait_s

    @property
    def is_final(self) -> bool:
        return self.status is not None and self.status < 500 and self.status not in (408, 416, 425, 429)


@dataclass(frozen=True)
class _Version:
    """What tells one version of a file from another."""

    url: str
    etag: str | None = None
    modified: str | None = None
    size: int | None = None

    @property
    def validator(self) -> str | None:
        """For If-Range, which takes no weak ETag."""
        return self.etag if self.etag and not self.etag.startswith("W/") else self.modified

    def contradicts(self, other: _Version) -> bool:
        pairs = ((self.etag, other.etag), (self.modified, other.modified), (self.size, other.size))
        return any(None not in pair and pair[0] != pair[1] for pair in pairs)


def _note_of(target: Path) -> Path:
    return target.with_name(f"{target.name}.version")


def discard(target: Path) -> None:
    """Delete a download, whole or partial."""
    target.unlink(missing_ok=True)
    _note_of(target).unlink(missing_ok=True)


def _size(target: Path) -> int:
    return target.stat().st_size if target.exists() else 0


def _kept_version(url: str, target: Path) -> _Version | None:
    """The version of the part that has arrived, if it came from this address."""
    try:
        version = _Version(**json.loads(_note_of(target).read_bytes()))
    except (OSError, ValueError, TypeError):
        return None
    return version if version.url == url and _size(target) else None


def _retry_after(header: str) -> float:
    """The seconds that a Retry-After header asks for, as a number or a date."""
    try:
        return float(header) if header.strip().isdecimal() else parsedate_to_datetime(header).timestamp() - time.time()
    except (ValueError, OverflowError):
        return 0


def download(
    url: str, target: Path, size: int | None, progress: Progress, say: Callable[[Text], None] = lambda _: None
) -> None:
    """Fetch `url` into `target`, or raise `DownloadError` and keep what has arrived.

    `size` is the published size, if there is one. `say` is told of waits that the server asks for.
    """
    if not url.lower().startswith(("http://", "https://")):
        raise InputError(
            Text(
                "--url must begin with http:// or https://. For a file, use `data add`.",
                "--url debe empezar con http:// o https://. Para un archivo use `data add`.",
            )
        )
    if _kept_version(url, target) is None:
        discard(target)
    furthest, fruitless = _size(target), 0
    while True:
        before = _kept_version(url, target)
        try:
            _transfer(url, target, progress)
            break
        except LimitError:
            discard(target)
            raise
        except _Failed as failure:
            after = _kept_version(url, target)
            changed = bool(before and after and before.contradicts(after))
            # Starting again is no progress, or a server that always cuts at one point would be tried for ever.
            fruitless = 0 if _size(target) > furthest and not changed else fruitless + 1
            furthest = _size(target) if changed else max(furthest, _size(target))
            if failure.is_final or fruitless >= ATTEMPTS or failure.wait_s > LONGEST_WAIT_S:
                raise _given_up(url, target, failure) from None
            if failure.wait_s > 0:
                seconds = f"{failure.wait_s:.0f}"
                say(Text(f"The server asks us to wait {seconds} s.", f"El servidor pide esperar {seconds} s."))
            time.sleep(max(failure.wait_s, FIRST_WAIT_S * (2**fruitless - 1)))
    if size not in (None, arrived := _size(target)):
        discard(target)
        raise _given_up(url, target, _Failed(f"{arrived} ≠ {size} bytes"))


def _given_up(url: str, target: Path, failure: _Failed) -> DownloadError:
    message = Text(
        f"The download of {one_line(url)} failed ({failure.reason}). Nothing was installed.",
        f"Falló la descarga de {one_line(url)} ({failure.reason}). No se instaló nada.",
    )
    if failure.wait_s > LONGEST_WAIT_S:
        minutes = f"{failure.wait_s / 60:.0f}"
        message += Text(f"The server asks us to wait {minutes} min.", f"El servidor pide esperar {minutes} min.")
    if _kept_version(url, target):
        kept = f"{_size(target) / limits.MB:.3g} MB"
        message += Text(
            f"The {kept} that arrived are kept in {target.parent}, and the next try goes on from there.",
            f"Los {kept} recibidos quedan en {target.parent}, y el próximo intento sigue desde ahí.",
        )
    error = DownloadError(
        message
        + Text("Try again, or give another address with --url.", "Reintente o indique otra dirección con --url.")
    )
    error.status = failure.status
    return error


def _transfer(url: str, target: Path, progress: Progress) -> None:
    """One request. Raises `_Failed` unless the file is then whole."""
    import requests
    from urllib3.exceptions import HTTPError

    kept, headers, start = _kept_version(url, target), {"Accept-Encoding": "identity"}, 0
    if kept:
        have = _size(target)
        # At least one byte is asked for, so that even a whole file is checked against the server's.
        start = have - (have == kept.size) if kept.validator else have - min(OVERLAP_BYTES, have // 8 + 1)
        headers |= {"Range": f"bytes={start}-"} | ({"If-Range": kept.validator} if kept.validator else {})
    try:
        with requests.get(url, headers=headers, stream=True, timeout=TIMEOUT_S) as response:
            status = response.status_code
            if status == 416:
                discard(target)
            if status not in (200, 206):
                raise _Failed(f"HTTP {status}", status, _retry_after(response.headers.get("Retry-After", "")))
            start, version = _offered(url, response, start)
            if status == 200 or kept is None:
                discard(target)
            elif kept.contradicts(version):
                raise _changed(target)
            else:
                version = replace(kept, size=kept.size or version.size)
            if start > _size(target):
                raise _changed(target)
            _receive(response, target, start, version, progress)
    except (requests.RequestException, HTTPError) as error:
        raise _Failed(type(error).__name__) from error


def _changed(target: Path) -> _Failed:
    discard(target)
    return _Failed("≠ ETag")


def _offered(url: str, response: Any, asked: int) -> tuple[int, _Version]:
    """Where in the file a response starts, and the version that it is of."""
    headers = response.headers
    start = asked if response.status_code == 206 else 0
    length = headers.get("Content-Length", "")
    size = start + int(length) if length.isdecimal() and not _is_encoded(response) else None
    span = re.fullmatch(r"bytes ([0-9]+)-[0-9]+/([0-9]+|\*)", headers.get("Content-Range", "").strip())
    if span and response.status_code == 206:
        start, size = int(span[1]), None if span[2] == "*" else int(span[2])
    return start, _Version(url, headers.get("ETag"), headers.get("Last-Modified"), size)


def _is_encoded(response: Any) -> bool:
    return response.headers.get("Content-Encoding", "identity") != "identity"


def _receive(response: Any, target: Path, start: int, version: _Version, progress: Progress) -> None:
    limits.DOWNLOAD_BYTES.check(version.size or 0)
    encoded = _is_encoded(response)
    if not encoded:  # the ranges of a compressed answer are not the file's
        _note_of(target).write_text(json.dumps(asdict(version)), encoding="utf-8")
    target.touch()
    # `read1` hands over what has arrived; `read` would lose it when the connection breaks.
    read = getattr(response.raw, "read1", response.raw.read)
    with target.open("r+b") as file:
        file.seek(start)
        repeated = file.read(OVERLAP_BYTES)
        file.seek(start)
        while chunk := read(1 << 16, decode_content=encoded):
            if chunk[: len(repeated)] != repeated[: len(chunk)]:
                break
            repeated = repeated[len(chunk) :]
            file.write(chunk)
            file.flush()
            limits.DOWNLOAD_BYTES.check(file.tell())
            progress(file.tell(), version.size)
    if chunk or (version.size is not None and _size(target) > version.size):
        raise _changed(target)
    if repeated or version.size not in (None, _size(target)):
        raise _Failed(f"{_size(target)} < {version.size} bytes")
