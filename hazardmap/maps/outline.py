"""The area that a user names or draws: a name, a box, a boundary file, a geometry or a GeoDataFrame."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import shapely

from hazardmap.assess.snapshot import Snapshot
from hazardmap.errors import InputError
from hazardmap.files import existing_file
from hazardmap.ingest.importers.boundaries import NAME_COLUMNS
from hazardmap.layers.geometry import areas_of
from hazardmap.layers.units import Unit
from hazardmap.location.systems import Projection
from hazardmap.maps.area import Area, covered_part, find_area
from hazardmap.reading.cells import label_column, text_of
from hazardmap.reading.vectors import EXTENSIONS, read_vector
from hazardmap.text import Text, one_line

if TYPE_CHECKING:
    import geopandas

AreaLike: TypeAlias = (
    "str | os.PathLike[str] | Sequence[float] | shapely.Geometry | geopandas.GeoSeries | geopandas.GeoDataFrame"
)
_OWN_AREA = Text("Study area", "Área de estudio")


def boundary_file(area: AreaLike) -> Path | None:
    """The file that `area` names, if it names one."""
    is_file = isinstance(area, str | os.PathLike) and Path(area).suffix.lower() in EXTENSIONS
    return Path(str(area)) if is_file else None


def takes_crs(area: AreaLike) -> bool:
    """Whether the option `crs` describes this area. Otherwise it describes the list of sites."""
    return bool(boundary_file(area)) or isinstance(area, shapely.Geometry) or getattr(area, "crs", "") is None


def resolve_area(
    snapshot: Snapshot, area: AreaLike, lang: str, level: str | int | None, layer: str | None, crs: Any
) -> Area:
    """The ground to map, in WGS 84 and within one country."""
    crs = None if crs is None else str(crs)
    if file := boundary_file(area):
        return _from_file(snapshot, file, layer, crs)
    if isinstance(area, shapely.Geometry):
        return _from_geometries(snapshot, [area], [""], crs or "EPSG:4326", lang)
    if hasattr(area, "to_crs"):
        return _from_frame(snapshot, area, crs, lang)
    if isinstance(area, str | os.PathLike):
        return find_area(snapshot, str(area), None if level is None else str(level))
    if isinstance(area, Sequence | np.ndarray):
        return find_area(snapshot, ",".join(map(str, area)))
    kind = type(area).__name__
    raise InputError(
        Text(
            f"An area is a name, a box, a boundary file, a geometry or a GeoDataFrame, not {kind}.",
            f"Un área es un nombre, un recuadro, un archivo de límites, una geometría o un GeoDataFrame, no {kind}.",
        )
    )


def _from_file(snapshot: Snapshot, file: Path, layer: str | None, crs: str | None) -> Area:
    vector = read_vector(existing_file(file), layer=layer, crs=crs, shape="Polygon")
    column = vector.column(None, NAME_COLUMNS)
    polygons = vector.shapes(areas_of)
    if not polygons:
        raise InputError(Text(f"{file.name} has no polygons.", f"{file.name} no tiene polígonos."))
    names = vector.columns[column] if column else [""] * len(vector.geometries)
    return _from_polygons(snapshot, polygons, names, one_line(file.stem))


def _from_frame(snapshot: Snapshot, frame: Any, crs: str | None, lang: str) -> Area:
    system = crs if frame.crs is None else frame.crs.to_wkt()
    if system is None:
        raise InputError(
            Text(
                "The area does not say its coordinate system. Give it with --crs, such as --crs EPSG:4326.",
                "El área no indica su sistema de coordenadas. Indíquelo con --crs, como --crs EPSG:4326.",
            )
        )
    column = label_column([str(name) for name in getattr(frame, "columns", ())], NAME_COLUMNS)
    names = [""] * len(frame) if column is None else frame.iloc[:, column].astype(object).fillna("").tolist()
    return _from_geometries(snapshot, list(frame.geometry), names, system, lang)


def _from_geometries(snapshot: Snapshot, shapes: Sequence[Any], names: Sequence[Any], crs: str, lang: str) -> Area:
    projection = Projection.of(crs)
    polygons = {
        row: _in_degrees(shapely.force_2d(shape), projection)
        for row, shape in enumerate(shapes)
        if shape is not None and shapely.get_dimensions(shape) == 2
    }
    polygons = {row: polygon for row, polygon in polygons.items() if not polygon.is_empty}
    if not polygons:
        raise InputError(
            Text(
                "The area has no polygons. For the ground around a point or a line, give its buffer.",
                "El área no tiene polígonos. Para el entorno de un punto o una línea, indique su buffer.",
            )
        )
    return _from_polygons(snapshot, polygons, names, _OWN_AREA.say(lang))


def _in_degrees(polygon: Any, projection: Projection) -> Any:
    if projection.crs.is_projected and polygon.length < 1e8:
        polygon = shapely.segmentize(polygon, 1000)  # a straight edge on the map bends in degrees
    moved = shapely.transform(polygon, projection.to_degrees, interleaved=False)
    if not (np.abs(shapely.get_coordinates(moved)) <= (180, 90)).all():
        name = projection.crs.name
        raise InputError(
            Text(
                f"The area's coordinates do not fit {name}. Give their system with --crs.",
                f"Las coordenadas del área no corresponden a {name}. Indique su sistema con --crs.",
            )
        )
    return areas_of(moved)


def _from_polygons(snapshot: Snapshot, polygons: Mapping[int, Any], names: Sequence[Any], title: str) -> Area:
    """`polygons` and `names` are by row. Several polygons become the area's sub-units."""
    named = {row: one_line(text_of(names[row])) for row in polygons}
    only_name = next(iter(named.values())) if len(polygons) == 1 else ""
    grounds = [(snapshot.countries[area["country"]], area["geometry"]) for area in snapshot.catalogue.coverage()[0]]
    area = covered_part(snapshot, only_name or title, shapely.union_all(list(polygons.values())), grounds)
    features = [Unit(area.country.id, (named[row] or f"#{row + 1}",), title, shape) for row, shape in polygons.items()]
    return replace(area, features=features if len(features) > 1 else ())
