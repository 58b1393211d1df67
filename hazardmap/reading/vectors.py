"""Reads shapefiles, GeoPackages, GeoJSON, KML and KMZ into WGS 84."""

from __future__ import annotations

import tempfile
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from hazardmap import limits
from hazardmap.errors import InputError
from hazardmap.files import unreadable, unzip
from hazardmap.location.systems import Projection
from hazardmap.reading.cells import no_column
from hazardmap.reading.decoding import is_utf8
from hazardmap.reading.formats import Format, sniff
from hazardmap.reading.geojson import read_geojson
from hazardmap.text import Text, fold, listed
from hazardmap.values import Array

EXTENSIONS = (".shp", ".zip", ".gpkg", ".geojson", ".json", ".kml", ".kmz")
_SIGNATURES = {".shp": b"\x00\x00\x27\x0a", ".gpkg": b"SQLite format 3", ".kml": b"<kml"}
# What a file with each extension may turn out to hold. Text is left to its reader, which says where it is broken.
_CONTENTS = {
    ".shp": ("shp",),
    ".gpkg": ("sqlite",),
    ".kml": ("kml", "xml", "html", "text"),
    ".geojson": ("json", "text"),
    ".json": ("json", "text"),
}
_FOREIGN = {
    **dict.fromkeys((".tab", ".mif"), "mapinfo"),
    **dict.fromkeys((".gdb", ".gdbtable"), "esri file geodatabase"),
    **dict.fromkeys((".qgs", ".qgz"), "qgis (qgs, qgz)"),
    **dict.fromkeys((".mxd", ".aprx", ".lyr", ".lyrx", ".lpk", ".mpk"), "arcgis (mxd, aprx, lyr)"),
    **{extension: extension[1:] for extension in (".dgn", ".vrt", ".ecw", ".jp2", ".topojson", ".e00", ".mbtiles")},
    ".adf": "arcinfo grid",
    ".sid": "mrsid",
}
_KML_DISPLAY_FIELDS = {
    "timestamp",
    "begin",
    "end",
    "altitudeMode",
    "tessellate",
    "extrude",
    "visibility",
    "drawOrder",
    "icon",
}


@dataclass
class Vector:
    """The features of a file: their geometries, and their attributes by column."""

    name: str
    geometries: Array  # flat, in WGS 84; None where a feature has none
    columns: dict[str, list[Any]]
    system: str  # the name of the system that the file was in

    @property
    def dimension(self) -> int:
        """2 if any feature is a polygon; else 1 if any is a line; else 0."""
        return max(int(shapely.get_dimensions(self.geometries).max(initial=0)), 0)

    def sample(self, count: int = 300) -> list[tuple[Any, ...]]:
        """The attributes of the first features as rows, for `bind`."""
        return list(islice(zip(*self.columns.values(), strict=True), count))

    def column(self, chosen: str | None, usual: Iterable[str]) -> str | None:
        """The column that the user named, or else the first with one of the usual names."""
        names = list(self.columns)
        if chosen is None:
            by_key = {fold(name.split("(")[0]): name for name in reversed(names)}
            return next((by_key[key] for key in usual if key in by_key), None)
        match = chosen if chosen in names else next((name for name in names if fold(name) == fold(chosen)), None)
        if match is None:
            raise no_column(self.name, chosen, names)
        return match

    def shapes(self, part_of: Callable[[Any], Any]) -> dict[int, Any]:
        """By row, the part that `areas_of` or `lines_of` takes, for the features that have one."""
        return {
            row: part
            for row, shape in enumerate(self.geometries)
            if shape is not None and not (part := part_of(shape)).is_empty
        }

    def ask_for_column(self, flag: str) -> InputError:
        names = listed(self.columns) or "-"
        return InputError(
            Text(
                f"Say which column of {self.name} to use with {flag}. Valid: {names}.",
                f"Indique con {flag} qué columna de {self.name} usar. Válido: {names}.",
            )
        )


def foreign_format(path: Path) -> Format | None:
    """A GIS format that we do not read and that only its extension tells."""
    name = _FOREIGN.get(path.suffix.lower())
    if name == "mapinfo" and path.suffix.lower() == ".tab":  # also the extension of tab-separated text
        with path.open("rb") as file:
            name = name if file.read(6).lower() == b"!table" else None
    return Format(name) if name else None


def _refusal(path: Path, name: str) -> InputError:
    known = listed(EXTENSIONS)
    advice = Text(
        f"It is no vector file that we read. Export it from QGIS as GeoPackage. Valid: {known}.",
        f"No es un archivo vectorial que podamos leer. Expórtelo desde QGIS como GeoPackage. Válido: {known}.",
    )
    return (foreign_format(path) or sniff(path)).refusal(name, advice)


def read_vector(path: Path, *, layer: str | None = None, crs: str | None = None, shape: str = "") -> Vector:
    """Read one layer of a file. `crs` overrides the file's own system.

    `shape`, such as "Polygon", picks among a file's layers when only one is of that type.
    """
    if path.suffix.lower() in (".zip", ".kmz"):
        with tempfile.TemporaryDirectory() as folder:
            files = unzip(path, Path(folder))
            by_stem = {file.stem: file for file in files if file.suffix.lower() in (*_SIGNATURES, ".geojson")}
            by_stem = by_stem or {file.stem: file for file in files if file.suffix.lower() in (".json", ".kmz")}
            if files and not by_stem:
                other = max(files, key=lambda file: (foreign_format(file) is not None, file.stat().st_size))
                raise _refusal(other, f"{path.name} ({other.name})")
            member = by_stem[_choose(path, list(by_stem), layer if len(by_stem) > 1 else None)]
            return read_vector(
                member,
                layer=layer if len(by_stem) == 1 and member.suffix.lower() != ".shp" else None,
                crs=crs,
                shape=shape,
            )
    is_geojson = path.suffix.lower() in (".geojson", ".json")
    (limits.GEOJSON_BYTES if is_geojson else limits.VECTOR_BYTES).check(path.stat().st_size)
    if sniff(path).id not in _CONTENTS.get(path.suffix.lower(), ()):
        raise _refusal(path, path.name)
    if is_geojson:
        shapes, columns, declared = read_geojson(path)
        geometries, declared = np.array([*shapes, None], dtype=object)[:-1], declared or "EPSG:4326"
    else:
        geometries, columns, declared = _read_with_gdal(path, layer, shape)
    limits.VERTICES.check(shapely.get_num_coordinates(geometries).sum())
    system = crs or declared
    if system is None:
        raise InputError(
            Text(
                f"{path.name} does not say its coordinate system (it has no .prj). "
                "Give it with --crs, such as --crs EPSG:4326.",
                f"{path.name} no indica su sistema de coordenadas (no tiene .prj). "
                "Indíquelo con --crs, como --crs EPSG:4326.",
            )
        )
    return Vector(
        path.name, _in_degrees(path, geometries, Projection.of(system)), columns, Projection.of(system).crs.name
    )


def _in_degrees(path: Path, geometries: Array, projection: Projection) -> Array:
    coordinates = shapely.get_coordinates(geometries)
    if not np.isfinite(coordinates).all():
        raise unreadable(path, ValueError("NaN"))
    if projection.crs.is_geographic and np.abs(coordinates).max(initial=0) > 1000:
        raise InputError(
            Text(
                f"{path.name} has projected coordinates. Give their system with --crs.",
                f"{path.name} tiene coordenadas proyectadas. Indique su sistema con --crs.",
            )
        )
    if projection.crs.is_projected and len(coordinates):
        # A straight edge on the map bends in degrees.
        long = (shapely.length(geometries) > 2000) & (shapely.length(geometries) < 1e8)
        geometries[long] = shapely.segmentize(geometries[long], 1000)
    moved = shapely.transform(geometries, lambda xy: np.column_stack(projection.to_degrees(xy[:, 0], xy[:, 1])))
    if not np.isfinite(shapely.get_coordinates(moved)).all():
        raise InputError(
            Text(
                f"{path.name} has coordinates that do not fit {projection.crs.name}.",
                f"{path.name} tiene coordenadas que no caben en {projection.crs.name}.",
            )
        )
    moved[shapely.is_empty(moved)] = None
    return np.asarray(moved)


def _choose(path: Path, names: list[str], chosen: str | None) -> str:
    if chosen is None and len(names) == 1:
        return names[0]
    match = next((name for name in names if chosen is not None and fold(name) == fold(chosen)), None)
    if match is None and not names:
        raise InputError(
            Text(f"{path.name} holds no vector layer.", f"{path.name} no contiene ninguna capa vectorial.")
        )
    if match is None:
        raise InputError(
            Text(
                f"Say which layer of {path.name} to use with --layer. Valid: {listed(names)}.",
                f"Indique con --layer qué capa de {path.name} usar. Válido: {listed(names)}.",
            )
        )
    return match


def _sidecar(path: Path, extension: str) -> Path | None:
    return next((file for case in (extension, extension.upper()) if (file := path.with_suffix(case)).exists()), None)


def _shapefile_encoding(path: Path) -> str | None:
    """The bytes decide, since a .cpg is often missing or wrong; it is trusted only for a legacy code page."""
    table, declared = _sidecar(path, ".dbf"), _sidecar(path, ".cpg")
    if table is None:
        return None
    limits.VECTOR_BYTES.check(table.stat().st_size)
    with table.open("rb") as file:
        file.seek(int.from_bytes(file.read(10)[8:], "little"))
        if is_utf8(iter(partial(file.read, 1 << 20), b"")):
            return "UTF-8"
    return None if declared and b"utf" not in declared.read_bytes().lower() else "CP1252"


def _read_with_gdal(path: Path, layer: str | None, shape: str) -> tuple[Array, dict[str, list[Any]], str | None]:
    import pyogrio
    from pyogrio.errors import DataLayerError, DataSourceError

    extension = path.suffix.lower()
    with path.open("rb") as file:
        # GDAL picks its driver by content, and some drivers follow references to other files and hosts.
        start = file.read(4096)
        if _SIGNATURES[extension] not in start or b"<OGRVRT" in start:
            raise unreadable(path, ValueError(f"≠ {extension}"))
    try:
        with warnings.catch_warnings(action="ignore"):
            spatial = {str(name): str(kind) for name, kind in pyogrio.list_layers(path) if kind}
            fitting = [
                name for name, kind in spatial.items() if shape in kind or kind.startswith(("Unknown", "Geometry"))
            ]
            names = list(spatial)
            if layer:
                names = [_choose(path, names, layer)]
            elif extension != ".kml":  # a KML's layers are only its folders, and are read together
                names = [_choose(path, fitting or names, None)]
            encoding = _shapefile_encoding(path) if extension == ".shp" else None
            parts = [
                pyogrio.raw.read(
                    path,
                    layer=name,
                    encoding=encoding,
                    force_2d=True,
                    max_features=limits.FEATURES.most + 1,
                    datetime_as_string=True,
                )
                for name in names
            ]
    except (DataSourceError, DataLayerError, UnicodeError) as error:
        raise unreadable(path, error) from error
    columns: dict[str, list[Any]] = {}
    wkb: list[Any] = []
    for meta, _, shapes, fields in parts:
        for name, cells in zip(meta["fields"], fields, strict=True):
            column = columns.setdefault(str(name), [])
            column += [None] * (len(wkb) - len(column)) + cells.tolist()
        wkb += list(shapes)
    limits.FEATURES.check(len(wkb))
    limits.VERTICES.check(sum(len(shape or b"") for shape in wkb) / 24)
    columns = {name: cells + [None] * (len(wkb) - len(cells)) for name, cells in columns.items()}
    if extension == ".kml":
        columns = {
            name: cells
            for name, cells in columns.items()
            if name not in _KML_DISPLAY_FIELDS and any(cell not in (None, "") for cell in cells)
        }
    declared = parts[0][0]["crs"] if parts else "EPSG:4326"
    geometries = shapely.from_wkb(np.array([*wkb, None], dtype=object), on_invalid="fix")[:-1]
    return geometries, columns, None if not declared or "Undefined" in declared else declared
