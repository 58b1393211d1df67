"""The colours of every map.

The classes of a theme differ in lightness, in even steps, so that their order survives colour blindness and a grey
print. No fill is so dark that black lines and letters are lost on it.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hazardmap.values import Array

WATER, ABROAD, HOME, COAST = "#d9e8f1", "#ecebe7", "#f7f6f2", "#aab6be"
NO_DATA_COLOUR = "#c9ccd1"
FAULT, CASING = "#111111", "#ffffff"  # a fault is a black line inside a white one
BORDER, SUBDIVISION, NEIGHBOUR = "#59626b", "#3b434b", "#b3b7bb"
LABEL, DISTANT_LABEL, SITE_LABEL = "#1d2b36", "#5b6570", "#00394d"
CONTOUR = "#7a3b2e"
SITE, WINDOW, CAUTION = "#00d0ff", "#c2410c", "#8a3b00"
HATCH_SHADE = 0.3  # of a fill's own colour, in the lines that hatch it

# Ramps from light to dark. None ends in green, which reads as safe, or in blue, which reads as water.
# One hue to a code, since the zones of different codes are not the same scale.
ZONE_RAMPS = (
    ("#fffbd6", "#fdd878", "#f9a45a", "#ea7550", "#cf4f55"),
    ("#f7eaf5", "#cfaddb", "#9670bb"),
    ("#fbf1d4", "#c99645"),
    ("#fbe3e8", "#cf6590"),
)
ACCELERATION_RAMP = ("#fffbdc", "#fddc9a", "#fbab7e", "#ea7f80", "#b763a0")
CLOSE_BANDS_RAMP = ("#fff8d9", "#fdd884", "#eba24e", "#b8703c")
# Greyer than the others, since the soil is the least known of what a map shows.
SOIL_RAMP = ("#f9f2da", "#e0d3b0", "#b8a382", "#8f7c6c")
FAULT_BAND_RAMP = ("#f9f5e6", "#fbbd7c", "#dc6a40")


def _channels(colour: str) -> Array:
    return np.frombuffer(bytes.fromhex(colour[1:]), dtype=np.uint8) / 255


def _hex(channels: Array) -> str:
    return "#" + np.round(255 * channels).astype(np.uint8).tobytes().hex()


def _lightness(channels: Array) -> Array:
    """CIE L* of sRGB colours, to within a constant."""
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    return np.asarray(np.cbrt(linear @ (0.2126, 0.7152, 0.0722)))


def ramp(stops: Sequence[str], count: int) -> list[str]:
    """`count` colours from the first stop to the last, in even steps of lightness."""
    known = np.array([_channels(stop) for stop in stops])
    along = np.linspace(0, len(stops) - 1, 512)
    blend = np.column_stack([np.interp(along, np.arange(len(stops)), channel) for channel in known.T])
    lightness = _lightness(blend)
    wanted = np.linspace(lightness[0], lightness[-1], count) if count > 1 else [lightness.mean()]
    return [_hex(blend[np.abs(lightness - each).argmin()]) for each in wanted]


def shaded(colour: str) -> str:
    """The colour of the hatch lines over a fill."""
    return _hex(_channels(colour) * HATCH_SHADE)
