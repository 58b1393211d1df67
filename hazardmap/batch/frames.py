"""Screens a DataFrame, a GeoDataFrame or a file, and gives a frame back."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely

from hazardmap.assess.columns import Column, Labels
from hazardmap.assess.snapshot import Snapshot
from hazardmap.batch.run import Batch, Summary, free_names
from hazardmap.batch.sinks import typed_columns
from hazardmap.batch.site_reader import SiteReader
from hazardmap.batch.sources import COLUMN_ROLES, Chunk, Reading, SiteList, bind_list, open_sites, shape_chunks
from hazardmap.errors import InputError
from hazardmap.files import existing_file
from hazardmap.location.systems import crs_named
from hazardmap.reading.columns import SAMPLE_ROWS
from hazardmap.text import Text, default_language
from hazardmap.values import plain

NAME = "DataFrame"  # in messages


def screen(snapshot: Snapshot, sites: Any, options: Mapping[str, Any], lang: str | None = None) -> pd.DataFrame:
    """The sites of a file or a frame, with the columns of `batch` added.

    A frame keeps its columns, its index and its type. The columns added, and their types, depend on the headings
    alone, so an empty frame gives the same ones. `attrs` holds `columns`, those that were read, and `warnings`, the
    meaning of each id. A warning about the list as a whole is raised as a UserWarning too.
    """
    given = dict(options)
    chosen = {role: str(name) for role in COLUMN_ROLES if (name := given.pop(f"{role}_column", None)) is not None}
    crs = given.pop("crs", None)
    reading = Reading(None if crs is None else str(crs), given.pop("layer", None), chosen)
    job, summary = Batch(snapshot, reading, given, lang or default_language()), Summary()
    if isinstance(sites, pd.DataFrame):
        source = _frame_source(snapshot, sites, reading)
        screened = list(job.screened(source, summary, allow_empty=True))
        frame = sites
    elif isinstance(sites, str | os.PathLike):
        with open_sites(snapshot, existing_file(sites), reading) as source:
            screened = list(job.screened(source, summary))
        frame = _file_frame(source, [chunk for chunk, _ in screened])
    else:
        raise InputError(
            Text(
                "The sites must be a file, a DataFrame or a GeoDataFrame.",
                "Los sitios deben ser un archivo, un DataFrame o un GeoDataFrame.",
            )
        )
    layout = job.layout(source)
    names = free_names([str(name) for name in frame.columns], layout)
    added = {
        names[key]: _series([columns[key] for _, columns in screened], is_text=is_text)
        for key, is_text in layout.items()
    }
    # Joined by position, since an index may repeat.
    result = pd.concat([frame.reset_index(drop=True), pd.DataFrame(added, copy=False)], axis=1)
    result.index = frame.index
    meanings = {warning.id: warning.message.say(job.lang) for warning in summary.all_warnings()}
    result.attrs = {**frame.attrs, "columns": plain(summary.columns, job.lang), "warnings": meanings}
    for warning in summary.file_warnings if len(frame) else ():
        warnings.warn(warning.message.say(job.lang), UserWarning, stacklevel=4)
    return result


def _series(parts: Sequence[Column], *, is_text: bool) -> pd.Series:
    dtype = object if is_text else float
    arrays = [part.objects() if isinstance(part, Labels) else part for part in parts]
    return pd.Series(np.concatenate([np.empty(0, dtype=dtype), *arrays]), dtype=dtype, copy=False)


def _cells(column: pd.Series) -> Any:
    """A column's cells, with None for each of pandas's missing values."""
    return column.astype(object).where(column.notna(), None).tolist()


def _shapes(frame: Any, crs: str | None) -> Any:
    """A GeoDataFrame's geometries in WGS 84; None for any other frame."""
    geopandas = sys.modules.get("geopandas")
    if geopandas is None or not isinstance(frame, geopandas.GeoDataFrame) or frame.active_geometry_name not in frame:
        return None
    geometry = frame.geometry.set_crs(crs_named(crs), allow_override=True) if crs else frame.geometry
    if geometry.crs is None and len(frame):
        raise InputError(
            Text(
                "The GeoDataFrame has no coordinate system. Set it with set_crs, or give crs=.",
                "El GeoDataFrame no tiene sistema de coordenadas. Asígnelo con set_crs, o indique crs=.",
            )
        )
    shapes = shapely.force_2d((geometry.to_crs(4326) if len(frame) else geometry).to_numpy())
    shapes[shapely.is_empty(shapes) | ~np.isfinite(shapely.bounds(shapes)).all(axis=1)] = None
    return shapes


def _frame_source(snapshot: Snapshot, frame: pd.DataFrame, reading: Reading) -> SiteList:
    header = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns]
    shapes = _shapes(frame, reading.crs)
    sample = list(zip(*(_cells(frame.iloc[:SAMPLE_ROWS, at]) for at in range(len(header))), strict=True))
    columns = bind_list(snapshot, header, sample, reading, NAME, has_geometry=shapes is not None)
    if len(frame) or (shapes is None and not columns.pair and not columns.has_names):
        columns.binding.checked()
    cells: list[Sequence[Any]] = [()] * len(header)
    for column in columns.binding.used():
        series = frame.iloc[:, column.position]
        is_number = column.role.name in (columns.pair or ()) and series.dtype.kind == "f"
        cells[column.position] = series.to_numpy(float, na_value=np.nan) if is_number else _cells(series)
    reader = SiteReader(snapshot, columns, reading.crs)
    source = SiteList.of(header, columns, iter(()), lambda: 0.0)
    if shapes is not None:
        return replace(source, chunks=shape_chunks(reader, shapes, cells))
    by_headings = bind_list(snapshot, header, (), reading, NAME)
    chunks = [Chunk(cells, reader.read(cells, len(frame)))] if len(frame) else []
    return replace(source, chunks=iter(chunks), has_degrees=by_headings.gives_degrees and not reading.crs)


def _file_frame(source: SiteList, chunks: Sequence[Chunk]) -> pd.DataFrame:
    cells = [[cell for chunk in chunks for cell in chunk.cells[at]] for at in range(len(source.header))]
    size = sum(len(chunk.sites.lat) for chunk in chunks)
    typed = ([None if cell == "" else cell for cell in column] for column in typed_columns(source, cells))
    frame = pd.DataFrame(dict(enumerate(typed)), index=pd.RangeIndex(size)).set_axis(source.header, axis=1)
    if chunks[0].geometries is None:
        return frame
    import geopandas

    name = free_names(source.header, {"geometry": False})["geometry"]
    frame[name] = geopandas.GeoSeries(np.concatenate([chunk.geometries for chunk in chunks]), crs=4326)
    return geopandas.GeoDataFrame(frame, geometry=name)
