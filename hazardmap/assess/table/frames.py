"""From arrays of sites to a DataFrame."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from hazardmap.assess.columns import Column, Labels
from hazardmap.assess.options import check_options
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.table.screening import Screening, Sites
from hazardmap.errors import InputError
from hazardmap.reading.cells import is_blank, number, text_of
from hazardmap.text import Text
from hazardmap.values import Array


def _numbers(cells: Array) -> Array:
    """Blank cells are NaN. Words are infinite, so that they fail their row's range check."""
    if cells.dtype.kind in "fiu":
        return cells.astype(float, copy=False)
    return np.array(
        [
            np.nan if cell is pd.NA or is_blank(cell) else np.nan_to_num(number(cell), nan=np.inf)
            for cell in cells.tolist()
        ]
    )


def _per_site(name: str, given: Any, size: int) -> Array:
    cells = np.asarray(given)
    if cells.ndim == 0 and name not in ("lat", "lon"):
        return np.broadcast_to(cells, size)
    if cells.ndim > 1 or cells.size != size:
        raise InputError(
            Text(
                f"{name} has the shape {cells.shape}; it must list {size} sites.",
                f"{name} tiene la forma {cells.shape}; debe listar {size} sitios.",
            )
        )
    return cells.reshape(size)


def to_frame(columns: dict[str, Column], index: Any = None) -> pd.DataFrame:
    # Built from Series, since a frame made from bare arrays would copy its text into another type.
    series = {
        name: pd.Series(column.objects(), index, dtype=object, copy=False)
        if isinstance(column, Labels)
        else pd.Series(column, index, copy=False)
        for name, column in columns.items()
    }
    return pd.DataFrame(series, copy=False)


def screen_arrays(snapshot: Snapshot, arrays: dict[str, Any], options: dict[str, Any]) -> pd.DataFrame:
    """A DataFrame with a row for each site of `arrays`, which holds `lat`, `lon`, `vs30` and `soil`."""
    given = check_options(options, snapshot.list_options)
    size = np.size(arrays["lat"])
    cells = {
        name: _per_site(name, array, size)
        for name, array in arrays.items()
        if array is not None or name in ("lat", "lon")
    }
    sites = Sites(_numbers(cells["lat"]), _numbers(cells["lon"]), _numbers(cells["vs30"]) if "vs30" in cells else None)
    if "soil" in cells:
        numbers, words = pd.factorize(cells["soil"].astype(object))
        blank = np.array([*map(is_blank, words), True])
        sites.soil = Labels(np.where(blank[numbers], -1, numbers), [text_of(word) for word in words])
    columns = Screening(snapshot, sites, given, None).run().columns
    index = arrays["lat"].index if isinstance(arrays["lat"], pd.Series) else None
    return to_frame({"lat": sites.lat.copy(), "lon": sites.lon.copy(), **columns}, index)
