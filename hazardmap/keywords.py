"""The keyword options of the public functions, typed so that an editor completes them and mypy checks them.

Each is the command line's flag with underscores. `None` means "not given". A test holds these to the declared options.
"""

from __future__ import annotations

from os import PathLike
from typing import TYPE_CHECKING, TypedDict

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike


class ListOptions(TypedDict, total=False):
    """Options of `lookup_many`, which hold for all its sites."""

    code: str | None
    zone: str | int | None
    na: float | None
    nv: float | None
    s0: float | None
    co: float | None
    to: float | None
    sn: ArrayLike | None
    fn: ArrayLike | None
    sn_includes_site: bool | None


class SiteOptions(ListOptions, total=False):
    """Options of `lookup`: what the user knows of the site."""

    crs: str | int | None
    vs30: float | None
    soil: str | None
    profile: str | PathLike[str] | None
    water_table: float | None
    borehole: str | None
    profile_columns: str | None


class DesignOptions(SiteOptions, total=False):
    """Options of `spectrum` and `write_report`: the site and the structure."""

    category: str | None
    importance: float | None
    r: float | None
    system: str | int | None
    height: float | None
    period: float | None
    weight: float | None
    periods: ArrayLike | None
    damping: float | None
    tau: float | None
    slope_height: float | None
    slope_down: float | None
    slope_up: float | None
    crest_distance: float | None
    mu: float | None
    overstrength: float | None
    fed: float | None


class ZoningOptions(TypedDict, total=False):
    """Options of `zoning`: which area is meant, and what is shown of it."""

    theme: str | None
    level: str | int | None
    layer: str | None
    crs: str | int | None
    lang: str | None
    code: str | None
    period: float | None
    soil: str | None
    vs30: float | None
    category: str | None
    r: float | None
    mu: float | None
    system: str | int | None
    sn_includes_site: bool | None


class _TitledOptions(ZoningOptions, total=False):
    title: str | None
    by: str | int | None
    sites: str | PathLike[str] | pd.DataFrame | None


class FoliumOptions(_TitledOptions, total=False):
    """Options of `folium_map`. `tiles` names a background of folium's, such as "OpenStreetMap"."""

    tiles: str | None


class MapOptions(_TitledOptions, total=False):
    """Options of `write_map`. `per_unit` is the command line's `--atlas`."""

    paper: str | None
    per_unit: bool | None
    csv_style: str | None
