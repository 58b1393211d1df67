"""The public functions, and the `Atlas` that they run on.

What only some of them need (pandas, plots, maps, importers) is imported on first use, so that a lookup starts quickly.
"""

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from hazardmap.assess.site.answer import Answer, Hazard, Spectrum
from hazardmap.assess.site.request import calculate, look_up
from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes import registry
from hazardmap.errors import MissingDataError
from hazardmap.files import PathLike
from hazardmap.keywords import (
    ComponentOptions,
    DesignOptions,
    FoliumOptions,
    ForceOptions,
    ListOptions,
    MapOptions,
    ReportOptions,
    ScreenOptions,
    SiteOptions,
    ZoningOptions,
)
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.store import Store, default_home

if TYPE_CHECKING:
    import folium
    import geopandas
    import pandas as pd
    from numpy.typing import ArrayLike

    from hazardmap.assess.site.component import Component
    from hazardmap.assess.site.forces import Forces
    from hazardmap.ingest.install import Installed
    from hazardmap.ingest.options import LayerKind, LayerOptions
    from hazardmap.maps.outline import AreaLike


class Atlas:
    """The bundled layers, under those that are installed in the folder `home`.

    It sees layers as they are added or removed. It is safe across threads, and can be pickled for other processes.
    Each method that takes a site takes a `location` in any spelling, or else `lat` and `lon`.
    """

    def __init__(self, home: PathLike | None = None) -> None:
        self._store = Store(default_home() if home is None else Path(home))
        self._codes = list(registry.CODES)
        self._current: tuple[tuple[int, ...], Snapshot] | None = None
        self._lock = threading.Lock()

    def __repr__(self) -> str:
        return f"Atlas({str(self._store.home)!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        # Only the folder travels to another process, which opens the layers for itself, once.
        return _atlas_at, (self._store.home.absolute(),)

    def lookup(
        self,
        location: str | None = None,
        *,
        lat: float | None = None,
        lon: float | None = None,
        **options: Unpack[SiteOptions],
    ) -> Answer:
        """A site's zone, ground motion, soil and faults, under every code of its country."""
        return look_up(snapshot_of(self), location, lat, lon, dict(options))

    def spectrum(
        self,
        location: str | None = None,
        *,
        lat: float | None = None,
        lon: float | None = None,
        **options: Unpack[DesignOptions],
    ) -> Spectrum:
        """A site's spectra and design values, under the code in force unless `code` names another."""
        spectrum = calculate(snapshot_of(self), location, lat, lon, dict(options))
        if spectrum.missing:
            raise MissingDataError(spectrum.missing)
        return spectrum

    def hazard(
        self,
        location: str | None = None,
        *,
        lat: float | None = None,
        lon: float | None = None,
        return_period: float | None = None,
        **options: Unpack[SiteOptions],
    ) -> Hazard:
        """A site's uniform hazard spectrum on rock, for a return period of 50 to 5,000 years; 475 by default."""
        from hazardmap.assess.site.hazard import calculate_hazard

        return calculate_hazard(snapshot_of(self), location, lat, lon, {**options, "return_period": return_period})

    def forces(
        self,
        location: str | None = None,
        *,
        lat: float | None = None,
        lon: float | None = None,
        storeys: PathLike | pd.DataFrame,
        **options: Unpack[ForceOptions],
    ) -> Forces:
        """The storey forces, shears and overturning moments of the static method.

        `storeys` is a file or a DataFrame with a row for each level: its `weight` and its `elevation`.
        """
        from hazardmap.assess.site.forces import calculate_forces

        return calculate_forces(snapshot_of(self), location, lat, lon, {**options, "storeys": storeys})

    def component(
        self,
        location: str | None = None,
        *,
        lat: float | None = None,
        lon: float | None = None,
        elevation: float,
        height: float,
        **options: Unpack[ComponentOptions],
    ) -> Component:
        """The force Fp on a part at `elevation` in a building of `height`, both in metres above the base."""
        from hazardmap.assess.site.component import calculate_component

        return calculate_component(
            snapshot_of(self), location, lat, lon, {**options, "elevation": elevation, "height": height}
        )

    def lookup_many(
        self,
        *,
        lat: ArrayLike,
        lon: ArrayLike,
        vs30: ArrayLike | None = None,
        soil: ArrayLike | None = None,
        **options: Unpack[ListOptions],
    ) -> pd.DataFrame:
        """A row for each pair of `lat` and `lon`, with the columns of `hazardmap batch`.

        `vs30` and `soil` are one value for all, or one for each site. A row that fails has its reason in `error`.
        """
        from hazardmap.assess.table.frames import screen_arrays

        return screen_arrays(snapshot_of(self), {"lat": lat, "lon": lon, "vs30": vs30, "soil": soil}, dict(options))

    def screen(
        self, sites: PathLike | pd.DataFrame, *, lang: str | None = None, **options: Unpack[ScreenOptions]
    ) -> pd.DataFrame:
        """The sites of a file or a frame, with the columns of `hazardmap batch` added.

        A frame keeps its columns and its index, and a GeoDataFrame, in any coordinate system, stays one.
        """
        from hazardmap.batch.frames import screen

        return screen(snapshot_of(self), sites, dict(options), lang)

    def zoning(self, area: AreaLike, **options: Unpack[ZoningOptions]) -> geopandas.GeoDataFrame:
        """The polygons that `hazardmap map -o x.gpkg` writes, in WGS 84.

        `area` is a name, a box (west, south, east, north), a boundary file, a geometry or a GeoDataFrame.
        """
        from hazardmap.maps import objects

        return objects.zoning(snapshot_of(self), area, dict(options))

    def folium_map(self, area: AreaLike, **options: Unpack[FoliumOptions]) -> folium.Map:
        """The interactive map of an area, to show in a notebook or to add layers to. `area` is as in `zoning`."""
        from hazardmap.maps import objects

        return objects.folium_map(snapshot_of(self), area, dict(options))

    def add_layer(self, kind: LayerKind, path: PathLike, **options: Unpack[LayerOptions]) -> Installed:
        """Install a file as `hazardmap data add` does. The result has the `layer`, what was read, and any warnings."""
        from hazardmap.ingest.install import install_layer

        return install_layer(snapshot_of(self), kind, path, **options)

    def layers(self) -> list[LayerInfo]:
        """The layers in the order in which they answer: those `installed`, newest first, then the bundled ones."""
        return list(snapshot_of(self).catalogue.layers)

    def remove_layer(self, name: str) -> LayerInfo:
        """Delete an installed layer by its name, and return its description."""
        from hazardmap.ingest.install import remove_layer

        return remove_layer(snapshot_of(self), name)


def snapshot_of(atlas: Atlas | None) -> Snapshot:
    """The codes and the layers of an atlas as they are now. `None` is the user's own atlas."""
    atlas = atlas or default_atlas()
    stamp, current = atlas._store.stamp(), atlas._current
    if current is None or current[0] != stamp:
        with atlas._lock:
            current = atlas._current
            if current is None or current[0] != stamp:
                current = atlas._current = stamp, Snapshot(atlas._codes, atlas._store.home, atlas._store.layers())
                atlas._store.sweep()
    return current[1]


@lru_cache(maxsize=4)
def _atlas_at(home: Path) -> Atlas:
    return Atlas(home)


def default_atlas() -> Atlas:
    """The atlas of the user's own folder of layers, which `HAZARDMAP_HOME` may name."""
    return _atlas_at(default_home())


def lookup(
    location: str | None = None, *, lat: float | None = None, lon: float | None = None, **options: Unpack[SiteOptions]
) -> Answer:
    """A site's zone, ground motion, soil and faults. Give a `location` in any spelling, or `lat` and `lon`."""
    return default_atlas().lookup(location, lat=lat, lon=lon, **options)


def spectrum(
    location: str | None = None, *, lat: float | None = None, lon: float | None = None, **options: Unpack[DesignOptions]
) -> Spectrum:
    """A site's spectra and design values, under the code in force unless `code` names another."""
    return default_atlas().spectrum(location, lat=lat, lon=lon, **options)


def hazard(
    location: str | None = None,
    *,
    lat: float | None = None,
    lon: float | None = None,
    return_period: float | None = None,
    **options: Unpack[SiteOptions],
) -> Hazard:
    """A site's uniform hazard spectrum on rock, for a return period of 50 to 5,000 years; 475 by default."""
    return default_atlas().hazard(location, lat=lat, lon=lon, return_period=return_period, **options)


def forces(
    location: str | None = None,
    *,
    lat: float | None = None,
    lon: float | None = None,
    storeys: PathLike | pd.DataFrame,
    **options: Unpack[ForceOptions],
) -> Forces:
    """The static method's forces. `storeys` is a file or a DataFrame with each level's `weight` and `elevation`."""
    return default_atlas().forces(location, lat=lat, lon=lon, storeys=storeys, **options)


def component(
    location: str | None = None,
    *,
    lat: float | None = None,
    lon: float | None = None,
    elevation: float,
    height: float,
    **options: Unpack[ComponentOptions],
) -> Component:
    """The force Fp on a part at `elevation` in a building of `height`, both in metres above the base."""
    return default_atlas().component(location, lat=lat, lon=lon, elevation=elevation, height=height, **options)


def screen(
    sites: PathLike | pd.DataFrame,
    *,
    lang: str | None = None,
    atlas: Atlas | None = None,
    **options: Unpack[ScreenOptions],
) -> pd.DataFrame:
    """The sites of a file, a DataFrame or a GeoDataFrame, with the columns of `hazardmap batch` added."""
    return (atlas or default_atlas()).screen(sites, lang=lang, **options)


def lookup_many(
    *,
    lat: ArrayLike,
    lon: ArrayLike,
    vs30: ArrayLike | None = None,
    soil: ArrayLike | None = None,
    **options: Unpack[ListOptions],
) -> pd.DataFrame:
    """A row for each pair of `lat` and `lon`; see `Atlas.lookup_many`."""
    return default_atlas().lookup_many(lat=lat, lon=lon, vs30=vs30, soil=soil, **options)


def zoning(area: AreaLike, *, atlas: Atlas | None = None, **options: Unpack[ZoningOptions]) -> geopandas.GeoDataFrame:
    """The zoning polygons of an area, which is a name, a box, a boundary file, a geometry or a GeoDataFrame."""
    return (atlas or default_atlas()).zoning(area, **options)


def folium_map(area: AreaLike, *, atlas: Atlas | None = None, **options: Unpack[FoliumOptions]) -> folium.Map:
    """The interactive map of an area, to show in a notebook or to add layers to. `area` is as in `zoning`."""
    return (atlas or default_atlas()).folium_map(area, **options)


def write_report(
    location: str | None = None,
    output: PathLike = "report.pdf",
    *,
    lat: float | None = None,
    lon: float | None = None,
    project: str | None = None,
    lang: str | None = None,
    atlas: Atlas | None = None,
    **options: Unpack[ReportOptions],
) -> list[str]:
    """Write a site's calculation report as PDF or HTML, and return any warnings on it.

    A site with no spectrum still gets its report, which says why.
    """
    from hazardmap import report

    request = report.Request(location, lat, lon, dict(options), project)
    return report.write_report(snapshot_of(atlas), request, output, lang)


def write_map(
    area: AreaLike,
    output: PathLike,
    *,
    atlas: Atlas | None = None,
    progress: Callable[[int, int], None] | None = None,
    **options: Unpack[MapOptions],
) -> list[str]:
    """Write the map of an area in the format that the output's extension names, and return any warnings on it.

    `area` is as in `zoning`. `progress` is told the steps done and their total.
    """
    from hazardmap.maps import write

    return write.write_map(snapshot_of(atlas), area, output, progress, dict(options))
