"""Joins a site, the layers and the codes into an answer."""

from __future__ import annotations

import threading
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hazardmap.assess.answer import Answer, Spectrum
from hazardmap.assess.code_values import CodeValues
from hazardmap.assess.describe import describe, survey_site
from hazardmap.assess.engine import Engine
from hazardmap.assess.locate import Spot, read_location, settle
from hazardmap.assess.options import check_options
from hazardmap.assess.spectra import assess_spectrum
from hazardmap.codes import registry
from hazardmap.errors import InputError, MissingDataError
from hazardmap.files import PathLike
from hazardmap.layers.store import Store, default_home
from hazardmap.location.position import checked_position
from hazardmap.location.systems import is_projected, position_in
from hazardmap.text import Text

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike


class Atlas:
    """The bundled layers under those installed in `home`. Safe across threads; it notices layers added or removed.

    `options` are the command line's, with underscores: `vs30=400`, `code="sv-marn"`, `water_table=2`.
    """

    def __init__(self, home: PathLike | None = None) -> None:
        self._store = Store(default_home() if home is None else Path(home))
        self._codes = list(registry.CODES)
        self._current: tuple[tuple[int, ...], Engine] | None = None
        self._lock = threading.Lock()

    def lookup(
        self, location: str | None = None, *, lat: float | None = None, lon: float | None = None, **options: Any
    ) -> Answer:
        """A site's values under every code of its country. Give a location in any spelling, or `lat` and `lon`."""
        engine = engine_of(self)
        given = check_options(options, engine.site_options)
        spot = _spot(engine, location, lat, lon, given.get("crs"))
        survey, codes = survey_site(engine, spot, given)
        return describe(survey, spot, [CodeValues(survey, code) for code in codes])

    def spectrum(
        self, location: str | None = None, *, lat: float | None = None, lon: float | None = None, **options: Any
    ) -> Spectrum:
        """A site's spectra and design values, under the code in force unless `code` names another."""
        spectrum = calculate(engine_of(self), location, lat, lon, options)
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
        from hazardmap.assess.frames import screen_arrays

        return screen_arrays(engine_of(self), {"lat": lat, "lon": lon, "vs30": vs30, "soil": soil}, options)


def engine_of(atlas: Atlas | None) -> Engine:
    """The codes and the layers of an atlas as they are now."""
    atlas = atlas or default_atlas()
    stamp, current = atlas._store.stamp(), atlas._current
    if current is None or current[0] != stamp:
        with atlas._lock:
            current = atlas._current
            if current is None or current[0] != stamp:
                current = atlas._current = stamp, Engine(atlas._codes, atlas._store.home, atlas._store.layers())
    return current[1]


def calculate(
    engine: Engine, location: str | None, lat: float | None, lon: float | None, options: dict[str, Any]
) -> Spectrum:
    """As `Atlas.spectrum`, but a site with no spectrum is a result too, which a report can explain."""
    given = check_options(options, engine.options)
    spot = _spot(engine, location, lat, lon, given.get("crs"))
    survey, codes = survey_site(engine, spot, given, first_code_only=True)
    return assess_spectrum(survey, spot, codes[0])


def _spot(engine: Engine, location: str | None, lat: float | None, lon: float | None, crs: str | None) -> Spot:
    if isinstance(location, str) and lat is None and lon is None:
        return read_location(engine, location, crs)
    if location is not None or lat is None or lon is None:
        raise InputError(
            Text(
                "Give either a location as text, or both lat and lon.",
                "Indique una ubicación como texto, o bien lat y lon.",
            )
        )
    if crs and is_projected(crs):
        raise InputError(
            Text(
                "lat and lon are degrees. Give projected coordinates as the location.",
                "lat y lon son grados. Indique las coordenadas proyectadas como ubicación.",
            )
        )
    position = checked_position(lat, lon)
    return settle(engine, position_in(crs, position.lat, position.lon) if crs else position)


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
