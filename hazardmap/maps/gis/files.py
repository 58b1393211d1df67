"""GeoPackage, GeoJSON and Cloud Optimized GeoTIFF."""

from __future__ import annotations

import io
import tempfile
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np
import shapely

from hazardmap.assess.columns import constant
from hazardmap.assess.snapshot import Snapshot
from hazardmap.errors import InputError
from hazardmap.exports.geojson import FeatureWriter
from hazardmap.layers.points import Points
from hazardmap.maps.area import Area
from hazardmap.maps.gis.linework import lattice_over
from hazardmap.maps.gis.zoning import Overlay
from hazardmap.maps.progress import Progress, counted
from hazardmap.maps.themes.theme import NO_DATA, NO_DATA_COLOUR, Swatch, Theme
from hazardmap.text import Text

LAYER = "zoning"
MOST_PIXELS = 12_000_000
NO_CLASS = 255


def _swatches(theme: Theme) -> list[Swatch]:
    return [*theme.swatches, Swatch("no data", NO_DATA, NO_DATA_COLOUR)]


def polygon_fields(overlay: Overlay, theme: Theme) -> dict[str, Any]:
    """The attribute columns of the polygons, with the class that the theme gives each."""
    names = np.array([swatch.id for swatch in _swatches(theme)], dtype=object)
    return overlay.columns | {"map_class": names[overlay.swatches], "uncertain": overlay.hatched}


def geojson(overlay: Overlay, theme: Theme, about: str) -> bytes:
    """With the `fill` and `stroke` of the simplestyle convention, which web viewers follow."""
    count = len(overlay.polygons)
    style: dict[str, Any] = {
        "fill": np.array([swatch.colour for swatch in _swatches(theme)], dtype=object)[overlay.swatches],
        "fill-opacity": np.full(count, 0.8),
        "stroke": constant("#555555", count),
        "stroke-width": np.full(count, 0.3),
    }
    text = io.StringIO()
    writer = FeatureWriter(text, {"name": LAYER, "description": about})
    writer.write(overlay.polygons, polygon_fields(overlay, theme) | style)
    writer.finish()
    return text.getvalue().encode(errors="replace")


def _qgis_style(theme: Theme, present: Sequence[int], lang: str) -> str:
    root = Element("qgis", version="3.22.0", styleCategories="Symbology")
    renderer = SubElement(root, "renderer-v2", type="RuleRenderer")
    rules, symbols = SubElement(renderer, "rules", key="root"), SubElement(renderer, "symbols")
    entries = [
        (f"\"map_class\" = '{swatch.id}'", swatch.label, swatch.colour, "solid")
        for swatch in (_swatches(theme)[number] for number in present)
    ]
    entries += [('"uncertain"', theme.hatch_label, "#333333", "b_diagonal")] if theme.hatch_label else []
    for number, (condition, label, colour, pattern) in enumerate(entries):
        SubElement(rules, "rule", key=f"rule{number}", filter=condition, label=label.say(lang), symbol=str(number))
        layer = SubElement(
            SubElement(symbols, "symbol", name=str(number), type="fill", alpha="1"), "layer", {"class": "SimpleFill"}
        )
        options = SubElement(layer, "Option", type="Map")
        rgba = ",".join(map(str, [*bytes.fromhex(colour[1:]), 255]))
        for name, value in {
            "color": rgba,
            "style": pattern,
            "outline_color": "90,90,90,110",
            "outline_width": "0.05",
        }.items():
            SubElement(options, "Option", name=name, type="QString", value=value)
    return tostring(root, encoding="unicode")


def geopackage(overlay: Overlay, theme: Theme, about: str, lang: str) -> bytes:
    """QGIS applies the default style that it finds in the table `layer_styles`."""
    from pyogrio import raw

    fields = polygon_fields(overlay, theme)
    style = {
        "f_table_catalog": "",
        "f_table_schema": "",
        "f_table_name": LAYER,
        "f_geometry_column": "geom",
        "styleName": "hazardmap",
        "styleQML": _qgis_style(theme, np.unique(overlay.swatches).tolist(), lang),
        "styleSLD": "",
        "useAsDefault": True,
        "description": theme.title.say(lang),
        "owner": "",
        "ui": "",
        "update_time": "",
    }
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        path = Path(folder) / "zoning.gpkg"
        placed = {
            "geometry_type": "Polygon",
            "crs": "EPSG:4326",
            "layer_options": {"DESCRIPTION": about},
            "dataset_options": {"VERSION": "1.2"},
        }
        raw.write(
            str(path),
            shapely.to_wkb(overlay.polygons),
            list(fields.values()),
            list(fields),
            driver="GPKG",
            layer=LAYER,
            **placed,
        )
        cells = [np.array([cell], dtype=object if isinstance(cell, str) else bool) for cell in style.values()]
        raw.write(str(path), None, cells, list(style), driver="GPKG", layer="layer_styles", layer_options={"FID": "id"})
        return path.read_bytes()


def geotiff(snapshot: Snapshot, area: Area, theme: Theme, about: str, progress: Progress) -> bytes:
    """One band: the theme's numbers, or the indices of its classes."""
    from rasterio import Affine, MemoryFile

    if theme.drawing == "polygons" and theme.numbers is None:
        raise InputError(
            Text(
                f"The theme {theme.id} is no raster. Write .gpkg or .geojson.",
                f"El tema {theme.id} no es un ráster. Escriba .gpkg o .geojson.",
            )
        )
    lon, lat, _ = lattice_over(snapshot, area, theme.layers, MOST_PIXELS, finest=1)
    lat, outline = lat[::-1], shapely.force_2d(area.geometry)
    cells = np.full(
        (len(lat), len(lon)), np.nan if theme.numbers else NO_CLASS, dtype=np.float32 if theme.numbers else np.uint8
    )
    for start in counted(range(0, len(lat), 256), progress):
        x, y = np.meshgrid(lon, lat[start : start + 256])
        inside = shapely.contains_xy(outline, x, y)
        if inside.any():
            survey = theme.survey(snapshot, Points(x[inside], y[inside]))
            cells[start : start + 256][inside] = (
                theme.numbers(survey) if theme.numbers else theme.classes(survey).astype(np.uint8)
            )
    dx, dy = lon[1] - lon[0], lat[1] - lat[0]
    placed = {
        "crs": "EPSG:4326",
        "transform": Affine(dx, 0, lon[0] - dx / 2, 0, dy, lat[0] - dy / 2),
        "height": len(lat),
        "width": len(lon),
    }
    with MemoryFile() as memory:
        with memory.open(
            driver="COG",
            count=1,
            dtype=cells.dtype,
            nodata=np.nan if theme.numbers else NO_CLASS,
            compress="deflate",
            resampling="nearest",
            **placed,
        ) as raster:
            raster.write(cells, 1)
            raster.set_band_description(1, theme.title.en)
            raster.set_band_unit(1, theme.unit)
            raster.update_tags(TIFFTAG_IMAGEDESCRIPTION=about, basis=str(theme.basis))
            if theme.numbers is None:
                raster.write_colormap(
                    1,
                    {number: (*bytes.fromhex(swatch.colour[1:]), 255) for number, swatch in enumerate(theme.swatches)},
                )
                raster.update_tags(
                    classes=",".join(f"{number}={swatch.id}" for number, swatch in enumerate(theme.swatches))
                )
        return bytes(memory.read())
