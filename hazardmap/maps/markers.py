"""The user's sites, to be drawn on a map."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from hazardmap.assess.snapshot import Snapshot
from hazardmap.batch.sources import Reading, open_sites
from hazardmap.errors import InputError
from hazardmap.files import existing_file
from hazardmap.layers.points import Bounds
from hazardmap.reading.cells import label_column, text_of
from hazardmap.text import Text, one_line

_NAME_HEADINGS = ("name", "nombre", "sitio", "site", "obra", "proyecto", "id")


@dataclass(frozen=True)
class Marker:
    """A site in WGS 84. One with no position has NaN."""

    name: str
    lon: float
    lat: float


def read_markers(snapshot: Snapshot, sites: Any, crs: str | None) -> list[Marker]:
    """The sites of a file that `batch` reads, or of a GeoDataFrame."""
    if not isinstance(sites, str | os.PathLike):
        return _from_frame(sites)
    markers = []
    with open_sites(snapshot, existing_file(Path(sites)), Reading(crs)) as source:
        column = _name_column(source.header)
        for chunk in source.chunks:
            lon = np.where(chunk.sites.placed, chunk.sites.lon, np.nan)
            markers += _markers(None if column is None else chunk.cells[column], lon, chunk.sites.lat)
    return markers


def _from_frame(frame: Any) -> list[Marker]:
    if getattr(frame, "crs", None) is None:
        raise InputError(
            Text(
                "The sites must be a file, or a GeoDataFrame that has a coordinate system.",
                "Los sitios deben ser un archivo o un GeoDataFrame con sistema de coordenadas.",
            )
        )
    points = shapely.point_on_surface(frame.geometry.to_crs(4326).to_numpy())
    points[shapely.is_empty(points)] = None
    column = _name_column(getattr(frame, "columns", ()))
    names = None if column is None else frame.iloc[:, column].astype(object).fillna("").tolist()
    return _markers(names, shapely.get_x(points), shapely.get_y(points))


def _name_column(header: Sequence[Any]) -> int | None:
    return label_column([str(heading) for heading in header], _NAME_HEADINGS)


def _markers(names: Sequence[Any] | None, lon: Any, lat: Any) -> list[Marker]:
    labels = [""] * len(lon) if names is None else [one_line(text_of(name)) for name in names]
    return [Marker(*site) for site in zip(labels, lon.tolist(), lat.tolist(), strict=True)]


def left_out(markers: Sequence[Marker], bounds: Bounds) -> list[Text]:
    """A warning if some sites cannot be drawn."""
    west, south, east, north = bounds
    count = sum(not (west <= marker.lon <= east and south <= marker.lat <= north) for marker in markers)
    warning = Text(
        f"Sites with no position, or outside the area: {count}.", f"Sitios sin posición o fuera del área: {count}."
    )
    return [warning] if count else []
