"""Which encoding a text file is in."""

from __future__ import annotations

import codecs
from collections.abc import Iterable
from functools import partial
from pathlib import Path

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEGACY = ("cp1252", "mac_roman", "cp850")  # what Excel's three kinds of CSV use for Spanish
_SPANISH = "áéíóúñüÁÉÍÓÚÑ°º"


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


# Rows pasted in from another program leave a UTF-8 file with a few bytes of Windows-1252.
STRAY_BYTES = "hazardmap-stray-bytes"
codecs.register_error(STRAY_BYTES, _as_windows)


def is_utf8(chunks: Iterable[bytes]) -> bool:
    """Whether the bytes beyond ASCII mostly make UTF-8, which a legacy code page next to never does by chance."""
    decoder, sound, stray = codecs.getincrementaldecoder("utf-8")("replace"), 0, 0
    for chunk in chunks:
        if not (text := decoder.decode(chunk)).isascii():
            stray += text.count("\ufffd")
            sound += len(text) - len(text.encode("ascii", "ignore")) - text.count("\ufffd")
    return stray <= sound


def encoding_of_start(start: bytes) -> str | None:
    """The encoding that a file's first bytes show, by a byte-order mark or by the zeros of UTF-16."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        zeros, others = start[offset:400:2].count(0), start[1 - offset : 400 : 2].count(0)
        if zeros > len(start[:400]) / 4 and others < zeros / 4:
            return encoding
    return None


def encoding_of(path: Path) -> str:
    """The name of a text file's encoding, as `open` takes it."""
    with path.open("rb") as file:
        start = file.read(1 << 20)
        if marked := encoding_of_start(start):
            return marked
        # The first accent may come after a million rows, so the whole file decides.
        file.seek(0)
        if is_utf8(iter(partial(file.read, 1 << 20), b"")):
            return "utf-8"
    return max(_LEGACY, key=lambda encoding: sum(map(start.decode(encoding, "ignore").count, _SPANISH)))
