"""The stored form of a vector layer: gzipped JSON with geometries as WKB, which opens with no GIS driver."""

from __future__ import annotations

import base64
import gzip
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import shapely

Feature = dict[str, Any]


def _encode(item: Any) -> dict[str, str]:
    return {"$wkb": base64.b64encode(shapely.to_wkb(item, byte_order=1)).decode()}


def _decode(item: dict[str, Any]) -> Any:
    return shapely.from_wkb(base64.b64decode(item["$wkb"])) if "$wkb" in item else item


def write_features(path: Path, features: Iterable[Feature]) -> None:
    """Store features, whose values may be geometries, as gzipped JSON."""
    text = json.dumps(list(features), default=_encode, separators=(",", ":"), allow_nan=False)
    path.write_bytes(gzip.compress(text.encode(), mtime=0))


def read_features(path: Path) -> list[Feature]:
    return list(json.loads(gzip.decompress(path.read_bytes()), object_hook=_decode))
