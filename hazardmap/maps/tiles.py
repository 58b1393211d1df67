"""XYZ tiles of the themes, in Web Mercator."""

from __future__ import annotations

import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from PIL import Image

from hazardmap.assess.snapshot import Snapshot
from hazardmap.errors import MissingDataError
from hazardmap.layers.points import Points
from hazardmap.maps.colours import NO_DATA_COLOUR, shaded
from hazardmap.maps.themes import standard
from hazardmap.maps.themes.theme import Theme
from hazardmap.text import Text, verbatim
from hazardmap.values import Array

__all__ = ["DEEPEST_ZOOM", "FIRST_CLASS", "TileLayer", "render_tile", "shaded", "tile_layers"]

SIZE = 256
DEEPEST_ZOOM = 22
CLEAR, NO_DATA, NO_DATA_DOT, FIRST_CLASS = 0, 1, 2, 3
_ROW, _COLUMN = np.divmod(np.arange(SIZE * SIZE), SIZE)
_ON_HATCH = (_ROW + _COLUMN) % 8 == 0
_STIPPLE = np.where((_ROW % 4 == 1) & (_COLUMN % 4 == 1), NO_DATA_DOT, NO_DATA).astype(np.uint8)
_TITLES = {"hazard": Text("Code hazard", "Amenaza según la norma"), **standard.TITLES}


@dataclass(frozen=True)
class TileLayer:
    """One theme in each country that has data for it."""

    id: str
    title: Text
    themes: Sequence[Theme]
    missing: Text | None = None  # what to install, when no country has data


def tile_layers(snapshot: Snapshot) -> dict[str, TileLayer]:
    """The layers that can be served, by id: the standard themes, and each installed surface alone."""

    def build() -> dict[str, TileLayer]:
        layers = {}
        for name, make in {"hazard": standard.default_theme, **standard.THEMES}.items():
            made, missing = [], None
            for country in snapshot.covered:
                try:
                    made.append(make(snapshot, country, snapshot.codes_of(country)))
                except MissingDataError as error:
                    missing = error.text
            layers[name] = TileLayer(name, _TITLES[name], made, None if made else missing)
        for layer in snapshot.catalogue.layers:
            if layer.installed and "bands" in layer.details:
                made = [
                    standard.layer_theme(snapshot, country, layer)
                    for country in snapshot.covered
                    if country.id in layer.countries
                ]
                layers[layer.address] = TileLayer(layer.address, verbatim(layer.name), made)
        return layers

    return snapshot.catalogue.once("tile layers", build)


def with_hatch_colours(fills: Iterable[str]) -> list[str]:
    """Each fill, followed by the colour of the hatch lines over it."""
    return [colour for fill in fills for colour in (fill, shaded(fill))]


def mercator_latitude(y: Array) -> Array:
    """Degrees for a height on the world's square, from 0 at the top to 1."""
    return np.degrees(np.arctan(np.sinh(np.pi * (1 - 2 * y))))


def render_tile(snapshot: Snapshot, layer: TileLayer, zoom: int, x: int, y: int) -> bytes:
    """A PNG of 256 pixels a side: clear outside the coverage, stippled where there is no data."""
    centres = (np.arange(SIZE) + 0.5) / SIZE
    points = Points(
        np.tile((x + centres) / 2**zoom * 360 - 180, SIZE), np.repeat(mercator_latitude((y + centres) / 2**zoom), SIZE)
    )
    pixels = np.zeros(SIZE * SIZE, dtype=np.uint8)
    palette = ["#000000", *with_hatch_colours([NO_DATA_COLOUR])]
    by_country = {theme.country.id: theme for theme in layer.themes}
    for country, rows in snapshot.by_country(points):
        inside = slice(None) if len(rows) == len(pixels) else rows
        theme = by_country.get(country.id)
        if theme is None:
            pixels[inside] = _STIPPLE[inside]
            continue
        survey = theme.survey(snapshot, points.take(rows))
        classes = theme.classes(survey)
        colours = classes.astype(np.uint8) * 2 + len(palette) + (theme.hatching(survey) & _ON_HATCH[inside])
        pixels[inside] = np.where(classes < 0, _STIPPLE[inside], colours)
        palette += with_hatch_colours(swatch.colour for swatch in theme.swatches)
    return palette_png(pixels.reshape(SIZE, SIZE), palette)


def palette_png(pixels: Array, palette: Sequence[str]) -> bytes:
    """A picture whose colour 0 is transparent."""
    image = Image.frombytes("P", pixels.shape[::-1], pixels.astype(np.uint8).tobytes())
    image.putpalette(b"".join(bytes.fromhex(colour[1:]) for colour in palette))
    buffer = io.BytesIO()
    image.save(buffer, "png", transparency=CLEAR, compress_level=1, bits=8)
    return buffer.getvalue()
