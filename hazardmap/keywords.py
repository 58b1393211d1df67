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


class _StructureOptions(SiteOptions, total=False):
    category: str | None
    importance: float | None
    r: float | None
    system: str | int | None
    height: float | None
    period: float | None
    weight: float | None
    storey_count: int | None
    redundancy: float | None
    damping: float | None
    tau: float | None
    slope_height: float | None
    slope_down: float | None
    slope_up: float | None
    crest_distance: float | None
    mu: float | None
    overstrength: float | None
    fed: float | None


class DesignOptions(_StructureOptions, total=False):
    """Options of `spectrum`: the site, the structure, and the periods of the ordinates."""

    periods: ArrayLike | None


class ForceOptions(_StructureOptions, total=False):
    """Options of `forces`: the site, the structure, how to read its storeys, and what sets its drift limit."""

    storey_columns: str | None
    storey_sheet: str | None
    nonstructural: str | None
    fit: float | None
    masonry_walls: str | None


class ReportOptions(DesignOptions, ForceOptions, total=False):
    """Options of `write_report`. With `storeys`, the report has their forces."""

    storeys: str | PathLike[str] | pd.DataFrame | None


class ComponentOptions(SiteOptions, total=False):
    """Options of `component`. Give its `type`, or else `ap` and `rp`."""

    type: str | int | None
    ap: float | None
    rp: float | None
    ip: float | None
    weight: float | None
    category: str | None


class ScreenOptions(TypedDict, total=False):
    """Options of `screen`. A `…_column` names the column of that role, where its heading does not tell."""

    crs: str | int | None
    layer: str | None
    code: str | None
    vs30: float | None
    soil: str | None
    sn_includes_site: bool | None
    lat_column: str | None
    lon_column: str | None
    location_column: str | None
    vs30_column: str | None
    soil_column: str | None
    utm_zone_column: str | None
    country_column: str | None
    province_column: str | None
    department_column: str | None
    canton_column: str | None
    municipality_column: str | None
    district_column: str | None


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
