"""Zoning maps: printed sheets, an interactive page, GIS files and tables."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from hazardmap.atlas import Atlas, engine_of
from hazardmap.files import PathLike, format_of, refuse_overwriting, replacing
from hazardmap.layers.vectors import EXTENSIONS
from hazardmap.render.map_options import MAP_FORMATS
from hazardmap.render.maps.area import find_area, read_area
from hazardmap.render.maps.order import MapOrder, read_markers
from hazardmap.render.wording import language


def write_map(
    area: PathLike | Sequence[float],
    output: PathLike,
    *,
    atlas: Atlas | None = None,
    progress: Callable[[int, int], None] | None = None,
    **options: Any,
) -> list[str]:
    """Write the map of an area in the format that the output's extension names, and return any remarks on it.

    `area` is a name, a box (west, south, east, north) or a boundary file. `options` are those of `hazardmap map`,
    with underscores; `--atlas` is `per_unit`. `progress` is told the pages done and their total.
    """
    engine, path = engine_of(atlas), Path(output)
    format = format_of(path, MAP_FORMATS)
    level, layer, crs, sites = (options.pop(name, None) for name in ("level", "layer", "crs", "sites"))
    lang = language(options.pop("lang", None))
    text = str(area) if isinstance(area, str | Path) or not isinstance(area, Sequence) else ",".join(map(str, area))
    is_file = Path(text).suffix.lower() in EXTENSIONS
    refuse_overwriting(path, text if is_file else None, sites)
    with replacing(path) as scratch:
        place = (
            read_area(engine, Path(text), layer, crs)
            if is_file
            else find_area(engine, text, None if level is None else str(level))
        )
        order = MapOrder(engine, place, lang, options)
        if sites is not None:
            order.markers = read_markers(order, Path(sites), None if is_file else crs)
        scratch.write_bytes(order.render(format, progress))
    return [remark.say(lang) for remark in order.remarks]
