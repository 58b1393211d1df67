"""Writes screened sites as CSV, xlsx, GeoJSON or GeoPackage."""

from __future__ import annotations

import math
import re
import warnings
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from hazardmap import limits
from hazardmap.assess.columns import Column, Labels
from hazardmap.batch.rows import RowWriter
from hazardmap.batch.sources import Chunk, SiteList
from hazardmap.exports.geojson import FeatureWriter
from hazardmap.exports.long_sheet import ROW_END, LongSheet
from hazardmap.exports.tables import CsvStyle
from hazardmap.text import Text
from hazardmap.values import HazardWarning, plain

_DECIMAL = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:[.,][0-9]+)?")
# Not 007, 1.10, 1.500 or a long code, whose digits a number would lose or whose meaning is open.
_UNMISTAKABLE = re.compile(r"-?(?:0|[1-9][0-9]{0,8})(?:[.,](?![0-9]{3}$)[0-9]{0,5}[1-9])?")


@dataclass(frozen=True)
class Target:
    path: Path
    source: SiteList
    added: dict[str, bool]  # the new columns by their names in the output, and whether each holds text
    style: CsvStyle
    lang: str


def cells_of(column: Column) -> list[Any]:
    """A column of results as plain values, with None for a blank."""
    return list(column.objects()) if isinstance(column, Labels) else finite(column.tolist())


def finite(cells: Sequence[Any]) -> list[Any]:
    """JSON has no NaN."""
    return [None if isinstance(cell, float) and not math.isfinite(cell) else cell for cell in cells]


def _unique_names(names: Sequence[str], reserved: Sequence[str] = ()) -> list[str]:
    """Names fit for attributes, which may not be empty or repeat."""
    taken, unique = set(reserved), []
    for position, name in enumerate(names, start=1):
        name = name or f"column_{position}"
        while name.lower() in taken:
            name = f"{name}_{position}"
        taken.add(name.lower())
        unique.append(name)
    return unique


def typed_columns(source: SiteList, columns: Sequence[Sequence[Any]]) -> list[Sequence[Any]]:
    """The input's columns. A CSV's text becomes numbers in the columns where that changes no digit."""

    def as_number(cell: Any) -> Any:
        return float(cell.replace(",", ".")) if isinstance(cell, str) and _DECIMAL.fullmatch(cell.strip()) else cell

    def converted(position: int, cells: Sequence[Any]) -> Sequence[Any]:
        if position in source.numeric:
            return [as_number(cell) for cell in cells]
        if source.delimiter and all(not cell or _UNMISTAKABLE.fullmatch(cell) for cell in cells):
            return [int(cell) if cell and cell.lstrip("-").isdigit() else as_number(cell) for cell in cells]
        return cells

    return [converted(position, cells) for position, cells in enumerate(columns)]


class Sink(ABC):
    most_rows: limits.Limit | None = None

    def __init__(self, target: Target) -> None:
        self.target = target
        self.header = [*target.source.header, *target.added]

    @abstractmethod
    def write(self, chunk: Chunk, columns: Sequence[Column]) -> None: ...

    @abstractmethod
    def finish(self, legend: Sequence[HazardWarning]) -> None: ...

    def close(self) -> None:  # noqa: B027 - most sinks hold nothing open
        """Let go of the file, whether or not it was finished."""

    @staticmethod
    def geometries(chunk: Chunk) -> Any:
        if chunk.geometries is not None:
            return chunk.geometries
        placed = chunk.sites.placed
        points = np.full(len(placed), None)
        points[placed] = shapely.points(chunk.sites.lon[placed], chunk.sites.lat[placed])
        return points


class CsvSink(Sink):
    def __init__(self, target: Target) -> None:
        super().__init__(target)
        style = target.style
        self._rows = RowWriter(lambda item: style.delimiter + style.cell(item), "\r\n")
        self._file = target.path.open("wb")
        self._file.write(style.document([self.header]))

    def write(self, chunk: Chunk, columns: Sequence[Column]) -> None:
        own: list[Sequence[str] | str] = []
        for position, cells in enumerate(chunk.cells):
            own += [self.target.style.delimiter, self._own(position, cells)]
        if not own:  # a vector file may have no attributes
            first, *columns = columns
            own = ["", list(map(self.target.style.cell, cells_of(first)))]
        for text in self._rows.text(own[1:], columns, len(chunk.sites.lat)):
            self._file.write(text.encode(errors="replace"))

    def _own(self, position: int, cells: Sequence[Any]) -> Sequence[str]:
        """One of the input's columns as text. Most need no change, which a look at the whole column shows."""
        style = self.target.style
        try:
            joined = "\x1f".join(cells)
        except TypeError:
            joined = None
        if position in self.target.source.numeric:
            # The other decimal mark would be read by Excel as a thousands separator.
            other = "." if style.decimal == "," else ","
            if joined is not None and _are_plain_numbers(joined):
                return joined.replace(other, style.decimal).split("\x1f") if other in joined else cells
            cells = [
                cell.replace(other, style.decimal)
                if isinstance(cell, str) and _DECIMAL.fullmatch(cell.strip())
                else cell
                for cell in cells
            ]
        elif joined is not None and not _needs_care(joined):
            return cells
        return list(map(style.cell, cells))

    def finish(self, legend: Sequence[HazardWarning]) -> None:
        self._file.close()

    def close(self) -> None:
        self._file.close()


def _are_plain_numbers(joined: str) -> bool:
    """Whether some cells, joined by \\x1f, each hold only digits, a sign and one decimal mark at most."""
    marks = joined.encode(errors="replace").translate(None, b"-0123456789").replace(b",", b".")
    return not marks.translate(None, b".\x1f") and b".." not in marks


def _needs_care(joined: str) -> bool:
    """Whether any of some cells, joined by \\x1f, needs quotes or starts as a formula does."""
    starts = (start for start in "-=+@\t" if start in joined)
    return any(mark in joined for mark in '",;\r\n') or any(f"\x1f{start}" in f"\x1f{joined}" for start in starts)


class WorkbookSink(Sink):
    most_rows = limits.SHEET_ROWS

    def __init__(self, target: Target) -> None:
        super().__init__(target)
        self._sheet = LongSheet(Text("Sites", "Sitios").say(target.lang), self.header)
        self._rows = RowWriter(self._sheet.cell, ROW_END)

    def write(self, chunk: Chunk, columns: Sequence[Column]) -> None:
        size = len(chunk.sites.lat)
        own = [list(map(self._sheet.cell, cells)) for cells in typed_columns(self.target.source, chunk.cells)]
        for text in self._rows.text([self._sheet.row_starts(size), *own], columns, size):
            self._sheet.write(text)

    def finish(self, legend: Sequence[HazardWarning]) -> None:
        lang, book = self.target.lang, self._sheet.book
        header = ["id", Text("meaning", "significado").say(lang)]
        book.start_sheet(Text("Warnings", "Advertencias").say(lang), header, (28, 150))
        book.add_rows((warning.id, warning.message.say(lang)) for warning in legend)
        with self.target.path.open("wb") as file:
            self._sheet.save(file)

    def close(self) -> None:
        self._sheet.close()


class GeoJsonSink(Sink):
    def __init__(self, target: Target) -> None:
        super().__init__(target)
        self._names = _unique_names(self.header)
        self._file = target.path.open("w", encoding="utf-8", errors="replace")
        self._writer = FeatureWriter(self._file, digits=None)

    def write(self, chunk: Chunk, columns: Sequence[Column]) -> None:
        cells = [*typed_columns(self.target.source, chunk.cells), *columns]
        self._writer.write(self.geometries(chunk), dict(zip(self._names, cells, strict=True)))

    def finish(self, legend: Sequence[HazardWarning]) -> None:
        lang = self.target.lang
        meanings = {warning.id: warning.message.say(lang) for warning in legend}
        self._writer.finish({"warnings": meanings, "columns": plain(self.target.source.columns, lang)})
        self._file.close()

    def close(self) -> None:
        self._file.close()


class GeoPackageSink(Sink):
    """A column's type must hold for every row, so the chunks are gathered and written at the end."""

    most_rows = limits.FEATURES

    def __init__(self, target: Target) -> None:
        super().__init__(target)
        self._own: list[list[Any]] = [[] for _ in target.source.header]
        self._added: list[list[Any]] = [
            [np.empty(0, dtype=object if text else float)] for text in target.added.values()
        ]
        self._geometries: list[Any] = []

    def write(self, chunk: Chunk, columns: Sequence[Column]) -> None:
        self._geometries += list(self.geometries(chunk))
        limits.FEATURES.check(len(self._geometries))
        for gathered, cells in zip(self._own, typed_columns(self.target.source, chunk.cells), strict=True):
            gathered += cells
        for parts, column in zip(self._added, columns, strict=True):
            parts.append(column.objects() if isinstance(column, Labels) else column)

    @staticmethod
    def _field(cells: list[Any]) -> Any:
        kinds = {type(cell) for cell in cells if cell not in (None, "") and cell == cell}
        if kinds and kinds <= {int, bool} and not {None, ""} & set(cells) and all(abs(cell) < 2**63 for cell in cells):
            return np.array(cells, dtype=bool if kinds == {bool} else np.int64)
        if kinds and kinds <= {int, float} and all(abs(cell) < 2**53 for cell in cells if type(cell) is int):
            return np.array([None if cell == "" else cell for cell in cells], dtype=float)
        return np.array([None if cell is None or cell != cell else str(cell) for cell in cells], dtype=object)

    def finish(self, legend: Sequence[HazardWarning]) -> None:
        from pyogrio import errors, raw

        fields = [*map(self._field, self._own), *map(np.concatenate, self._added)]
        kinds = {shape.geom_type for shape in self._geometries if shape is not None}
        names, wkb = (
            _unique_names(self.header, ["hazardmap_fid", "hazardmap_geom"]),
            shapely.to_wkb(np.array(self._geometries, dtype=object)),
        )
        try:
            with warnings.catch_warnings(action="ignore"):
                raw.write(
                    str(self.target.path),
                    wkb,
                    fields,
                    names,
                    driver="GPKG",
                    layer="sites",
                    crs="EPSG:4326",
                    geometry_type=kinds.pop() if len(kinds) == 1 else "Unknown",
                    layer_options={"FID": "hazardmap_fid", "GEOMETRY_NAME": "hazardmap_geom"},
                    dataset_options={"VERSION": "1.2"},
                )
        except (errors.DataSourceError, errors.DataLayerError) as error:
            raise OSError(str(error)) from error


SINKS: dict[str, type[Sink]] = {"csv": CsvSink, "xlsx": WorkbookSink, "geojson": GeoJsonSink, "gpkg": GeoPackageSink}
