"""The map of an area, written to a file."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hazardmap.assess.snapshot import Snapshot
from hazardmap.files import PathLike, format_of, refuse_overwriting, replacing
from hazardmap.maps.options import MAP_FORMATS
from hazardmap.maps.outline import AreaLike, boundary_file
from hazardmap.maps.progress import Progress
from hazardmap.maps.request import request_for


def write_map(
    snapshot: Snapshot, area: AreaLike, output: PathLike, progress: Progress | None, options: Mapping[str, Any]
) -> list[str]:
    """Write the map in the format that the output's extension names, and return its warnings."""
    path, sites = Path(output), options.get("sites")
    format = format_of(path, MAP_FORMATS)
    refuse_overwriting(path, boundary_file(area), sites if isinstance(sites, str | os.PathLike) else None)
    with replacing(path) as scratch:
        request = request_for(snapshot, area, options)
        scratch.write_bytes(request.render(format, progress))
    return request.said_warnings()
