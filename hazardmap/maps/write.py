"""The map of an area, written to a file."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from hazardmap.assess.snapshot import Snapshot
from hazardmap.exports.wording import language
from hazardmap.files import PathLike, format_of, refuse_overwriting, replacing
from hazardmap.maps.area import find_area, read_area
from hazardmap.maps.options import MAP_FORMATS
from hazardmap.maps.request import MapRequest, read_markers
from hazardmap.reading.vectors import EXTENSIONS


def write_map(
    snapshot: Snapshot,
    area: PathLike | Sequence[float],
    output: PathLike,
    progress: Callable[[int, int], None] | None,
    options: dict[str, Any],
) -> list[str]:
    """Write the map in the format that the output's extension names, and return its warnings."""
    path = Path(output)
    format = format_of(path, MAP_FORMATS)
    level, layer, crs, sites = (options.pop(name, None) for name in ("level", "layer", "crs", "sites"))
    lang = language(options.pop("lang", None))
    text = str(area) if isinstance(area, str | Path) or not isinstance(area, Sequence) else ",".join(map(str, area))
    is_file = Path(text).suffix.lower() in EXTENSIONS
    refuse_overwriting(path, text if is_file else None, sites)
    with replacing(path) as scratch:
        place = (
            read_area(snapshot, Path(text), layer, crs)
            if is_file
            else find_area(snapshot, text, None if level is None else str(level))
        )
        order = MapRequest(snapshot, place, lang, options)
        if sites is not None:
            order.markers = read_markers(order, Path(sites), None if is_file else crs)
        scratch.write_bytes(order.render(format, progress))
    return [warning.say(lang) for warning in order.warnings]
