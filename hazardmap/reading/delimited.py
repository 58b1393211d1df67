"""Reads CSV and other delimited text: row by row, or whole blocks at once where no quoting is in the way."""

from __future__ import annotations

import csv
import io
import os
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import IO, Any

from hazardmap import limits
from hazardmap.files import unreadable
from hazardmap.reading.headers import HEADER_WITHIN, Header, HeaderRule, Row, first_header, header_at

DELIMITERS = (";", "\t", ",", "|", " ")
BLOCK_CHARACTERS = 250_000
_SEPARATOR_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_NUMBERS = re.compile(r"(?:^|[;,\t| \"])-?[0-9][0-9.]*(?=[;,\t| \"]|\s*$)")


def split(lines: Iterable[str], delimiter: str) -> Any:
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=False)


def _is_filled(row: Row) -> bool:
    return bool((row and row[0].strip(" \x1a")) or "".join(row).strip().strip("\x1a"))


def _swallows_rows(row: Row, width: int, delimiter: str) -> bool:
    """Whether a cell of several lines is really a stray quote that has taken in the rows below it."""
    for cell in row:
        later = cell.splitlines()[1:]
        if width > 1 and later and all(line.count(delimiter) >= width - 1 for line in later[:3]):
            return True
    return False


class DelimitedText:
    """An open text file. `find_header` comes first, and `start` then says how to cut it."""

    def __init__(self, path: Path, file: IO[str]) -> None:
        self._path, self._file = path, file
        self._waiting: deque[str] = deque()  # lines that were read from the file, but not yet as rows
        self.line = 0  # the number of the last line that was read as a row
        self.head = [line.lstrip("\ufeff") for line in islice(iter(self._next_line, ""), HEADER_WITHIN + 8)]
        self.delimiter, self.width = ";", 0

    def _next_line(self) -> str:
        line = self._file.readline(limits.LINE_LENGTH.most + 1)
        limits.LINE_LENGTH.check(len(line))
        return line

    def progress(self) -> float:
        """The share of the file that has been read."""
        descriptor = self._file.fileno()
        return os.lseek(descriptor, 0, os.SEEK_CUR) / max(1, os.fstat(descriptor).st_size)

    @property
    def waiting_lines(self) -> int:
        return len(self._waiting)

    def delimiters(self) -> Sequence[str]:
        """Those that the file may use."""
        hint = _SEPARATOR_HINT.fullmatch(self.head[0]) if self.head else None
        if hint and hint[1] in DELIMITERS:
            return [hint[1]]
        return [mark for mark in DELIMITERS if mark == ";" or any(mark in line for line in self.head)]

    def find_header(self, rule: HeaderRule) -> Header | None:
        delimiters = self.delimiters()

        def headers_at(start: int) -> list[Header]:
            headers = []
            for delimiter in delimiters:
                try:
                    rows = list(split(self.head[start : start + 12], delimiter))
                except csv.Error:
                    rows = []
                if not rows or not _is_filled(rows[0]):
                    continue
                rows = list(filter(_is_filled, rows))[:7]
                # Words of a title may look like headings; spaces count only over a row with as many cells.
                if delimiter == " " and (len(rows[0]) != len(rows[:2][-1]) or re.search("[;|,]", self.head[start])):
                    continue
                header = header_at(start, rows, rule, delimiter)
                # Commas stand inside headings and numbers too, so they do not count against a semicolon or a tab.
                if header and delimiter in ";\t" and len(rows[0]) > 1 and len(rows[:2][-1]) > 1:
                    return [header]
                headers += [header] if header else []
            return headers

        return first_header(
            min(len(self.head), HEADER_WITHIN), headers_at, lambda at: len(_NUMBERS.findall(self.head[at])) >= 2
        )

    def start(self, line: int, delimiter: str, width: int) -> Iterator[tuple[int, Row]]:
        """The rows that are not blank, from the line at position `line`, each with its number."""
        self._waiting.extend(self.head[line:])
        self.line, self.delimiter, self.width = line, delimiter, width
        return self._rows()

    def _lines(self) -> Iterator[str]:
        waiting, readline, most = self._waiting, self._file.readline, limits.LINE_LENGTH.most
        while line := waiting.popleft() if waiting else readline(most + 1):
            if len(line) > most:
                raise limits.LINE_LENGTH.error()
            yield line

    def _rows(self) -> Iterator[tuple[int, Row]]:
        reader, counted = split(self._lines(), self.delimiter), 0
        try:
            for row in reader:
                lines, counted = reader.line_num - counted, reader.line_num
                if lines > 1 and _swallows_rows(row, self.width, self.delimiter):
                    raise csv.Error(f'" without its pair, line {self.line + 1}')
                self.line += lines
                if (row and row[0].strip(" \x1a")) or _is_filled(row):
                    yield self.line, row
        except (csv.Error, OSError, UnicodeError) as error:
            raise unreadable(self._path, error) from error

    def plain_block(self) -> list[list[str]] | None:
        """The next lines by column, when cutting at each delimiter reads them rightly. Else None: read rows."""
        if self._waiting or self.delimiter == " ":
            return None
        try:
            text = self._file.read(BLOCK_CHARACTERS) + self._next_line()
        except (OSError, UnicodeError) as error:
            raise unreadable(self._path, error) from error
        columns = _cut(text, self.delimiter, self.width)
        if columns is None:
            self._waiting.extend(io.StringIO(text, newline=""))
        else:
            self.line += len(columns[0])
        return columns


def _cut(text: str, delimiter: str, width: int) -> list[list[str]] | None:
    text = text.replace("\r\n", "\n")
    if not text.endswith("\n") or any(map(text.__contains__, ('"', "\r", "\0", "\x1a"))):
        return None
    # Each line break becomes a cell of its own, which shows whether every row is as wide as the header.
    marked = delimiter + text.replace("\n", f"{delimiter}\n{delimiter}")
    if f"{delimiter} " in marked or f"{delimiter * (width + 1)}\n" in marked:
        return None
    cells, count = marked.split(delimiter), text.count("\n")
    if len(cells) != count * (width + 1) + 2 or cells[width + 1 :: width + 1].count("\n") != count:
        return None
    return [cells[column : -1 : width + 1] for column in range(1, width + 1)]
