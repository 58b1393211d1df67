"""Contrast as WCAG 2 defines it, with colour blindness simulated by colorspacious (Machado and others, 2009)."""

import io
from itertools import pairwise

import numpy as np
import pytest
from colorspacious import cspace_convert
from matplotlib.colors import to_rgb
from PIL import Image

from hazardmap.api import snapshot_of
from hazardmap.exports.drawing import new_figure, styled
from hazardmap.maps import colours, tiles
from hazardmap.maps.area import find_area
from hazardmap.maps.request import MapRequest
from hazardmap.maps.sheets.canvas import Canvas, national_projection
from hazardmap.maps.sheets.painter import Painter

SIGHTS = ("normal", "deuteranomaly", "protanomaly", "tritanomaly", "grey")


def seen(rgb, sight):
    rgb = np.asarray(rgb, dtype=float)
    if sight == "grey":
        return np.repeat((rgb @ (0.299, 0.587, 0.114))[..., None], 3, axis=-1)  # as printers and Pillow convert
    if sight == "normal":
        return rgb
    return cspace_convert(rgb, {"name": "sRGB1+CVD", "cvd_type": sight, "severity": 100}, "sRGB1").clip(0, 1)


def luminance(rgb, sight):
    return cspace_convert(seen(rgb, sight), "sRGB1", "XYZ1")[..., 1]


def contrast(first, second, sight):
    dark, light = sorted(luminance(to_rgb(colour), sight) for colour in (first, second))
    return (light + 0.05) / (dark + 0.05)


def lightness(colour, sight):
    return cspace_convert(seen(to_rgb(colour), sight), "sRGB1", "CIELab")[0]


@pytest.fixture(scope="module")
def themes():
    snapshot = snapshot_of(None)
    served = [theme for layer in tiles.tile_layers(snapshot).values() for theme in layer.themes]
    requests = [("Sacaba", {}), ("Mendoza", {"period": 1}), ("Tarija", {"period": 0.5})]
    return served + [MapRequest(snapshot, find_area(snapshot, name), "en", given).theme for name, given in requests]


def test_the_measure_fails_dark_red_on_red():
    assert contrast("#000000", "#ffffff", "normal") == pytest.approx(21, abs=0.01)
    assert contrast("#6e0018", "#df4b58", "protanomaly") < 3.1


@pytest.mark.parametrize("sight", SIGHTS)
def test_faults_labels_and_hatching_stand_out_on_every_fill(themes, sight):
    fills = {swatch.colour for theme in themes for swatch in theme.swatches} | {colours.NO_DATA_COLOUR, colours.WATER}
    assert len(fills) > 40
    # Even with no casing or halo: 3 is WCAG's least for a line, and 4.5 for small text.
    assert min(contrast(colours.FAULT, fill, sight) for fill in fills) >= 3
    assert min(contrast(colours.shaded(fill), fill, sight) for fill in fills) >= 2.5
    assert contrast(colours.FAULT, colours.CASING, sight) >= 15
    for label in (colours.LABEL, colours.DISTANT_LABEL, colours.SITE_LABEL, colours.FAULT, colours.CAUTION):
        assert min(contrast(label, halo, sight) for halo in ("white", colours.HOME, colours.ABROAD)) >= 4.5


@pytest.mark.parametrize("sight", SIGHTS)
def test_the_classes_of_a_theme_keep_their_order_in_lightness(themes, sight):
    for theme in themes:
        fills = [swatch.colour for swatch in theme.swatches][:: -1 if theme.id == "vs30" else 1]
        steps = [lightness(milder, sight) - lightness(worse, sight) for milder, worse in pairwise(fills)]
        assert min(steps) >= (8 if theme.id in ("zone", "faults") else 3), (theme.id, theme.country.id)


@pytest.mark.parametrize(("name", "fault"), [("Mendoza", "Falla Cerro La Cal"), ("San Juan, AR", "Falla La Cantera")])
def test_a_fault_drawn_on_the_highest_zone_is_seen_by_all(name, fault):
    snapshot = snapshot_of(None)
    request = MapRequest(snapshot, find_area(snapshot, name), "en", {})
    trace = next(each.trace for each in snapshot.catalogue.faults().mapped if each.name == fault)
    on_trace = (trace & request.area.geometry).interpolate(0.5, normalized=True)
    projection = national_projection(request.area.country, on_trace.bounds)
    with styled():
        figure, picture = new_figure(1, 1), io.BytesIO()
        canvas = Canvas(figure.add_axes((0, 0, 1, 1)), projection, projection.from_degrees(*on_trace.coords[0]), 10_000)
        painter = Painter(snapshot, canvas, request.area, "en")
        painter.theme(request.theme)
        painter.faults()
        figure.savefig(picture, dpi=200)
    around = np.asarray(Image.open(picture).convert("RGB"))[92:108, 92:108] / 255
    assert (np.abs(around - to_rgb(request.theme.swatches[-1].colour)).max(axis=-1) < 0.01).any()
    for sight in SIGHTS:
        light = luminance(around, sight)
        assert (light.max() + 0.05) / (light.min() + 0.05) >= 15
