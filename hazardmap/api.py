"""The public functions, and the `Atlas` that they run on."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hazardmap.assess.site.answer import Answer, Spectrum
from hazardmap.assess.site.request import calculate, look_up
from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes import registry
from hazardmap.errors import MissingDataError
from hazardmap.files import PathLike
from hazardmap.layers.store import Store, default_home

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike


class Atlas:
    """The bundled layers under those installed in `home`. Safe across threads; it warnings layers added or removed.

    `options` are the command line's, with underscores: `vs30=400`, `code="sv-marn"`, `water_table=2`.
    """

    def __init__(self, home: PathLike | None = None) -> None:
        self._store = Store(default_home() if home is None else Path(home))
        self._codes = list(registry.CODES)
        self._current: tuple[tuple[int, ...], Snapshot] | None = None
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        # Only the folder travels to another process, which opens the layers for itself, once.
        return _atlas_at, (self._store.home.absolute(),)

    def lookup(
        self, location: str | None = None, *, lat: float | None = None, lon: float | None = None, **options: Any
    ) -> Answer:
        """A site's values under every code of its country. Give a location in any spelling, or `lat` and `lon`."""
        return look_up(snapshot_of(self), location, lat, lon, options)

    def spectrum(
        self, location: str | None = None, *, lat: float | None = None, lon: float | None = None, **options: Any
    ) -> Spectrum:
        """A site's spectra and design values, under the code in force unless `code` names another."""
        spectrum = calculate(snapshot_of(self), location, lat, lon, options)
        if spectrum.missing:
            raise MissingDataError(spectrum.missing)
        return spectrum

    def lookup_many(
        self,
        *,
        lat: ArrayLike,
        lon: ArrayLike,
        vs30: ArrayLike | None = None,
        soil: ArrayLike | None = None,
        **options: Any,
    ) -> pd.DataFrame:
        """A row for each site, with the columns of `hazardmap batch`.

        A row that fails has `error`; the rest are answered.

        `vs30` and `soil` are one value for all, or one for each site.
        """
        from hazardmap.assess.table.frames import screen_arrays

        return screen_arrays(snapshot_of(self), {"lat": lat, "lon": lon, "vs30": vs30, "soil": soil}, options)


def snapshot_of(atlas: Atlas | None) -> Snapshot:
    """The codes and the layers of an atlas as they are now."""
    atlas = atlas or default_atlas()
    stamp, current = atlas._store.stamp(), atlas._current
    if current is None or current[0] != stamp:
        with atlas._lock:
            current = atlas._current
            if current is None or current[0] != stamp:
                current = atlas._current = stamp, Snapshot(atlas._codes, atlas._store.home, atlas._store.layers())
    return current[1]


@lru_cache(maxsize=4)
def _atlas_at(home: Path) -> Atlas:
    return Atlas(home)


def default_atlas() -> Atlas:
    return _atlas_at(default_home())


def lookup(
    location: str | None = None, *, lat: float | None = None, lon: float | None = None, **options: Any
) -> Answer:
    """`Atlas.lookup` on the user's own layers."""
    return default_atlas().lookup(location, lat=lat, lon=lon, **options)


def spectrum(
    location: str | None = None, *, lat: float | None = None, lon: float | None = None, **options: Any
) -> Spectrum:
    """`Atlas.spectrum` on the user's own layers."""
    return default_atlas().spectrum(location, lat=lat, lon=lon, **options)


def lookup_many(
    *, lat: ArrayLike, lon: ArrayLike, vs30: ArrayLike | None = None, soil: ArrayLike | None = None, **options: Any
) -> pd.DataFrame:
    """`Atlas.lookup_many` on the user's own layers."""
    return default_atlas().lookup_many(lat=lat, lon=lon, vs30=vs30, soil=soil, **options)


def write_report(
    location: str | None = None,
    output: PathLike = "report.pdf",
    *,
    lat: float | None = None,
    lon: float | None = None,
    project: str | None = None,
    lang: str | None = None,
    atlas: Atlas | None = None,
    **options: Any,
) -> list[str]:
    """Write a site's calculation report as PDF or HTML, and return any warnings on it.

    `options` are those of `spectrum`.

    A site with no spectrum still gets its report, which says why.
    """
    from hazardmap import report

    return report.write_report(snapshot_of(atlas), report.Request(location, lat, lon, options, project), output, lang)


def write_map(
    area: PathLike | Sequence[float],
    output: PathLike,
    *,
    atlas: Atlas | None = None,
    progress: Callable[[int, int], None] | None = None,
    **options: Any,
) -> list[str]:
    """Write the map of an area in the format that the output's extension names, and return any warnings on it.

    `area` is a name, a box (west, south, east, north) or a boundary file. `options` are those of `hazardmap map`,
    with underscores; `--atlas` is `per_unit`. `progress` is told the pages done and their total.
    """
    from hazardmap.maps import write

    return write.write_map(snapshot_of(atlas), area, output, progress, options)
