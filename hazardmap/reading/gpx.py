"""The points of a GPX file as sheets: its waypoints, its routes and its tracks."""

from __future__ import annotations

import re
from functools import partial
from pathlib import Path
from typing import Any

from hazardmap import limits
from hazardmap.files import unreadable
from hazardmap.reading.decoding import STRAY_BYTES, encoding_of
from hazardmap.reading.workbooks import Sheet

_ATTRIBUTES = {"name": "name", "lat": "latitude", "lon": "longitude", "ele": "elevation", "time": "time"}
_ATTRIBUTES |= {"desc": "description", "cmt": "comment"}


def _sheet(title: str, points: list[Any]) -> Sheet:
    columns = {name: [getattr(point, attribute) for point in points] for name, attribute in _ATTRIBUTES.items()}
    columns["time"] = [time and time.isoformat() for time in columns["time"]]
    filled = {name: cells for name, cells in columns.items() if any(cell is not None for cell in cells)}
    rows = [list(filled), *map(list, zip(*filled.values(), strict=True))]
    return Sheet(title, True, enumerate(rows, start=1), partial(len, rows))


def gpx_sheets(path: Path) -> list[Sheet]:
    import gpxpy

    limits.GPX_BYTES.check(path.stat().st_size)
    text = path.read_text(encoding_of(path), STRAY_BYTES)
    if "<!DOCTYPE" in text:
        raise unreadable(path, ValueError("DOCTYPE"))
    try:
        gpx = gpxpy.parse(re.sub(r"^\s*<\?xml.*?\?>", "", text))
    except Exception as error:  # gpxpy lets out whatever its XML parser raises
        raise unreadable(path, error) from error
    groups: dict[str, list[Any]] = {
        "waypoints": gpx.waypoints,
        "routes": [point for route in gpx.routes for point in route.points],
        "tracks": [point for track in gpx.tracks for segment in track.segments for point in segment.points],
    }
    return [_sheet(title, points) for title, points in groups.items() if points]
