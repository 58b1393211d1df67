"""GeoJSON, read as plain JSON: no GIS driver is involved, so nothing in a file can point elsewhere."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any

import shapely

from hazardmap import limits
from hazardmap.errors import InputError
from hazardmap.files import unreadable
from hazardmap.reading.decoding import STRAY_BYTES, encoding_of
from hazardmap.reading.formats import Format
from hazardmap.text import Text


def _geometry(member: Any) -> Any:
    try:
        return shapely.geometry.shape(member) if member else None
    except (ValueError, TypeError, KeyError, AttributeError, IndexError, OverflowError, shapely.errors.ShapelyError):
        return None


def read_geojson(path: Path) -> tuple[list[Any], dict[str, list[Any]], str | None]:
    """Geometries (None for a missing or broken one), attributes by column, and the system if the file names one."""
    limits.GEOJSON_BYTES.check(path.stat().st_size)
    try:
        text = path.read_text(encoding=encoding_of(path), errors=STRAY_BYTES)
        # Counted before parsing, since parsed vertices take twenty times their size in the file.
        limits.VERTICES.check(text.count("["))
        limits.FEATURES.check(text.count("{") / 3)
        document = json.loads(text)
        if document.get("type") == "Topology" or "geometryType" in document:
            advice = Text("Export it from QGIS as GeoPackage.", "Expórtelo desde QGIS como GeoPackage.")
            raise Format("esri json" if "geometryType" in document else "topojson").refusal(path.name, advice)
        kind = document["type"]
        lone = document if kind == "Feature" else {"geometry": document}
        features = document["features"] if kind == "FeatureCollection" else [lone]
        rows = [
            ({"id": feature["id"]} if "id" in feature else {}) | (feature.get("properties") or {})
            for feature in features
        ]
        names = list(dict.fromkeys(name for row in rows for name in row))
        limits.COLUMNS.check(len(names))
        limits.CELLS.check(len(names) * len(rows))
        named = str(((document.get("crs") or {}).get("properties") or {}).get("name", ""))
        geometries = [_geometry(feature.get("geometry")) for feature in features]
    except InputError:
        raise
    except (OSError, ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
        raise unreadable(path, ValueError(f"GeoJSON: {error}")) from error
    epsg = re.search(r"EPSG\D+(?:[\d.]+:)?(\d+)$", named)
    columns = {
        name: [
            json.dumps(cell, ensure_ascii=False) if isinstance(cell := row.get(name), list | dict) else cell
            for row in rows
        ]
        for name in names
    }
    return geometries, columns, f"EPSG:{epsg[1]}" if epsg else None
