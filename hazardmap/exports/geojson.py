"""Writes GeoJSON as RFC 7946 asks: WGS 84, outer rings anticlockwise, holes clockwise, and no NaN."""

from __future__ import annotations

import io
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import repeat
from typing import Any, TextIO

import numpy as np
import shapely

from hazardmap.assess.columns import Labels
from hazardmap.layers.geometry import areas_of
from hazardmap.values import Array

DIGITS = 7  # decimals of a degree: about a centimetre
_ROWS_AT_ONCE = 20_000

Cells = Sequence[Any] | Array | Labels
_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ":"), default=str).encode
_encode_text = json.encoder.encode_basestring


def conforming(geometries: Sequence[Any] | Array, digits: int | None = DIGITS) -> Array:
    """Shapely geometries rounded to `digits` decimals, valid, and wound by the right-hand rule.

    A shape so small that rounding would erase it keeps all its digits. One that is empty, or has a coordinate that
    is no number, becomes None.
    """
    exact = _as_array(geometries).copy()
    coordinates, owner = shapely.get_coordinates(exact, return_index=True)
    exact[owner[~np.isfinite(coordinates).all(axis=1)]] = None
    exact[shapely.is_empty(exact)] = None
    shapes = exact.copy()
    if digits is not None:
        has_height = shapely.has_z(exact)
        for rows, include_z in ((has_height, True), (~has_height, False)):
            shapes[rows] = shapely.transform(exact[rows], lambda xy: xy.round(digits), include_z=include_z)
    for row in np.flatnonzero(~shapely.is_valid(shapes) & ~shapely.is_missing(shapes)):
        shapes[row] = _repaired(exact[row], digits)
    return np.asarray(shapely.orient_polygons(shapes))


def _repaired(exact: Any, digits: int | None) -> Any:
    """Snaps a shape to the grid of `digits`, joining the edges that plain rounding would cross."""
    valid = areas_of(exact) if exact.geom_type.endswith("Polygon") else shapely.make_valid(exact)
    if valid.is_empty:
        valid = shapely.make_valid(exact)
    snapped = valid if digits is None else shapely.set_precision(valid, 10.0**-digits)
    return valid if snapped.is_empty else snapped


def _as_array(geometries: Sequence[Any] | Array) -> Array:
    return geometries if isinstance(geometries, np.ndarray) else np.fromiter(geometries, dtype=object)


def _geometry_texts(geometries: Array, digits: int | None) -> list[str]:
    kinds = shapely.get_type_id(geometries)
    if (kinds > shapely.GeometryType.POINT).any() or shapely.has_z(geometries).any():
        return [text or "null" for text in shapely.to_geojson(conforming(geometries, digits))]
    # Points need no repair, and Python writes them several times faster than GEOS does.
    coordinates, owner = shapely.get_coordinates(geometries, return_index=True)
    placed = np.isfinite(coordinates).all(axis=1)
    lon, lat = (coordinates if digits is None else coordinates.round(digits))[placed].T.tolist()
    texts = np.full(len(geometries), "null", dtype=object)
    texts[owner[placed]] = [f'{{"type":"Point","coordinates":[{x},{y}]}}' for x, y in zip(lon, lat, strict=True)]
    return list(texts.tolist())


def _without_nan(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: _without_nan(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_nan(item) for item in value]
    return value


def _json(value: Any) -> str:
    kind = type(value)
    if kind is str:
        return _encode_text(value)
    if kind is int or (kind is float and math.isfinite(value)):
        return repr(value)
    return "null" if value is None else _encode(_without_nan(value))


def _member_texts(prefix: str, cells: Cells, rows: slice) -> list[str]:
    """Each row's cell after `prefix`. A value that repeats is encoded once."""
    if isinstance(cells, Labels):
        distinct, numbers = [*cells.names, None], cells.numbers[rows]
    elif isinstance(cells, np.ndarray) and cells.dtype.kind in "biuf":
        values, numbers = np.unique(cells[rows], return_inverse=True)
        distinct = values.tolist()
    else:
        return [prefix + _json(cell) for cell in cells[rows]]
    return list(np.array([prefix + _json(value) for value in distinct], dtype=object).take(numbers).tolist())


class FeatureWriter:
    """Writes a FeatureCollection to an open text file, a part at a time, with one feature to a line.

    `members` are other keys of the collection, such as `name`. `digits` is the number of decimals of a coordinate;
    None keeps them all. Call `finish` after the last part. The file stays open.
    """

    def __init__(self, file: TextIO, members: Mapping[str, Any] | None = None, digits: int | None = DIGITS) -> None:
        self._file, self._digits, self._separator = file, digits, "\n"
        file.write(f'{{"type":"FeatureCollection"{self._members(members)},"features":[')

    def write(self, geometries: Sequence[Any] | Array, columns: Mapping[str, Cells]) -> None:
        """Add a feature for each geometry (or None), with its cell of each column as its properties."""
        shapes = _as_array(geometries)
        for start in range(0, len(shapes), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            members = [_member_texts(f"{_encode_text(name)}:", cells, rows) for name, cells in columns.items()]
            properties = map(",".join, zip(*members, strict=True)) if members else repeat("", len(shapes[rows]))
            self._write_features(shapes[rows], properties)

    def write_records(self, features: Iterable[tuple[Any, Mapping[str, Any]]]) -> None:
        """Add features given as pairs of a geometry and its properties, whose keys may differ from one to the next."""
        if pairs := list(features):
            shapes = _as_array([geometry for geometry, _ in pairs])
            self._write_features(shapes, (_json(properties)[1:-1] for _, properties in pairs))

    def finish(self, members: Mapping[str, Any] | None = None) -> None:
        """End the collection, with the keys that are known only at the end, such as `warnings`."""
        self._file.write(f"\n]{self._members(members)}}}\n")

    def _write_features(self, shapes: Array, properties: Iterable[str]) -> None:
        lines = [
            f'{{"type":"Feature","geometry":{geometry},"properties":{{{own}}}}}'
            for geometry, own in zip(_geometry_texts(shapes, self._digits), properties, strict=True)
        ]
        self._file.write(self._separator + ",\n".join(lines))
        self._separator = ",\n"

    @staticmethod
    def _members(members: Mapping[str, Any] | None) -> str:
        return "".join(f",{_encode_text(name)}:{_json(value)}" for name, value in (members or {}).items())


def feature_collection(
    features: Iterable[tuple[Any, Mapping[str, Any]]],
    members: Mapping[str, Any] | None = None,
    digits: int | None = DIGITS,
) -> bytes:
    """A whole FeatureCollection in UTF-8, from pairs of a shapely geometry and its properties."""
    text = io.StringIO()
    writer = FeatureWriter(text, members, digits)
    writer.write_records(features)
    writer.finish()
    return text.getvalue().encode(errors="replace")
