"""A borehole drawn as a column of its materials, beside each measure against depth."""

from __future__ import annotations

from itertools import groupby
from typing import Any

from matplotlib.patches import Patch

from hazardmap.codes.profile import DEPTH_M, MEASURES, Profile
from hazardmap.exports.drawing import ACCENT, INK, MUTED, new_figure, picture, styled
from hazardmap.text import Text

_WATER = "#0072B2"
_UNSTABLE = ("#e9b3ad", "xx")
# Each material's name, colour and hatch. The hatch tells them apart in a photocopy.
_MATERIALS: dict[str | None, tuple[Text, str, str]] = {
    "fill": (Text("Fill", "Relleno"), "#d9d2c5", "xxx"),
    "gravel": (Text("Gravel", "Grava"), "#e8c590", "oo"),
    "sand": (Text("Sand", "Arena"), "#f6e8a6", "...."),
    "silt": (Text("Silt", "Limo"), "#cfdcb4", "|||"),
    "clay": (Text("Clay", "Arcilla"), "#d3b39b", "----"),
    "peat": (Text("Peat or organic soil", "Turba o suelo orgánico"), "#a08c78", "\\\\\\"),
    "rock": (Text("Rock", "Roca"), "#bcc5cc", "///"),
    "liquefiable": (Text("Liquefiable soil", "Suelo licuable"), *_UNSTABLE),
    "collapsible": (Text("Collapsible soil", "Suelo colapsable"), *_UNSTABLE),
    "sensitive": (Text("Sensitive clay", "Arcilla sensitiva"), *_UNSTABLE),
    None: (Text("Not stated", "No indicado"), "white", ""),
}
_SPECIAL = (Text("Special soil", "Suelo especial"), *_UNSTABLE)


def material_name(material: str | None) -> Text:
    return _MATERIALS.get(material, _SPECIAL)[0]


def borehole_figure(profile: Profile, lang: str) -> bytes:
    """A PNG. A log that goes far below the 30 m that count is cut at twice that depth."""
    measures = [measure for measure in MEASURES if profile.measured_m(measure)]
    depth = min(max(profile.depth, DEPTH_M), 2 * DEPTH_M)
    with styled():
        figure = new_figure(7.4, 2.9, layout="constrained")
        ratios = [0.9, *[4.4 / len(measures)] * len(measures)] if measures else [1]
        column, *plots = figure.subplots(1, len(ratios), sharey=True, width_ratios=ratios, squeeze=False)[0]
        entries = _draw_column(column, profile, lang)
        column.set(ylim=(depth, 0), xlim=(0, 1), xticks=[], ylabel=Text("Depth (m)", "Profundidad (m)").say(lang))
        for axes, measure in zip(plots, measures, strict=True):
            lines = _draw_measure(axes, profile, measure, lang)
            entries += lines if axes is plots[0] else []
        if profile.water_table_m is not None:
            name = Text("Water table", "Nivel freático").say(lang) + f", {profile.water_table_m:g} m"
            levels = [
                axes.axhline(profile.water_table_m, color=_WATER, lw=1, ls="-.", label=name) for axes in figure.axes
            ]
            column.plot(0.5, profile.water_table_m - depth / 55, "v", color=_WATER, ms=6)
            entries.append(levels[0])
        figure.legend(handles=entries, loc="outside right upper", frameon=False, fontsize=7.5, handleheight=1.6)
        return picture(figure, "png")


def _draw_column(axes: Any, profile: Profile, lang: str) -> list[Any]:
    """Draws the beds, and returns their entries for the legend."""
    entries = {}
    for material, strata in groupby(profile.strata, key=lambda stratum: stratum.material):
        bed = list(strata)
        name, colour, hatch = _MATERIALS.get(material, _SPECIAL)
        style: dict[str, Any] = {"facecolor": colour, "hatch": hatch, "edgecolor": MUTED, "linewidth": 0.6}
        axes.axhspan(bed[0].top, bed[-1].bottom, **style)
        entries[name] = Patch(label=name.say(lang), **style)
    axes.set_title("Material", fontsize=8)
    return list(entries.values())


def _draw_measure(axes: Any, profile: Profile, measure: str, lang: str) -> list[Any]:
    """Draws the measure and its average, and returns their entries for the legend."""
    depths = [depth for stratum in profile.strata for depth in (stratum.top, stratum.bottom)]
    found = [getattr(stratum, measure) for stratum in profile.strata for _ in range(2)]
    numbers = [float("nan") if number is None else number for number in found]
    lines = axes.plot(numbers, depths, color=ACCENT, lw=1.6, label=Text("Measured", "Medido").say(lang))
    axes.fill_betweenx(depths, numbers, color=ACCENT, alpha=0.08, lw=0)
    average = Text("Mean over 30 m", "Media en 30 m").say(lang)
    lines += axes.plot([profile.average(measure)] * 2, [0, DEPTH_M], color=INK, lw=0.9, ls="--", label=average)
    name, unit = MEASURES[measure]
    axes.set_title(f"{name} ({unit or Text('blows', 'golpes').say(lang)})", fontsize=8)
    axes.set_xlim(0, axes.get_xlim()[1] * 1.05)
    axes.grid(color="#e1e6ea", lw=0.6)
    return list(lines)
