"""The plot of a uniform hazard spectrum beside the code's spectrum, with the hazard curve of PGA."""

from __future__ import annotations

from typing import Any

from matplotlib.ticker import NullFormatter, ScalarFormatter

from hazardmap.assess.site.answer import Hazard
from hazardmap.exports import wording
from hazardmap.exports.drawing import INK, LINE_COLOURS, MUTED, new_figure, picture, styled
from hazardmap.exports.plot import USUAL_END_S, add_titles, finish_axes
from hazardmap.text import Text
from hazardmap.values import BASIS_NAMES

COLOUR = LINE_COLOURS[1]
_ON_THE_PLOT = ("hazard-estimate", "pga-only", "layer-assumption")
_ABOUT_THE_CODE = ("working-stress", "unverified-coefficients", "sn-estimate", "fn-stand-in", "proposal")


def plot_hazard(hazard: Hazard, format: str, lang: str) -> bytes:
    """The picture as PNG or SVG."""
    with styled():
        figure = new_figure(8.6, 5.0, layout="constrained")
        if len(hazard.curve_pga) > 1:
            axes, curve_axes = figure.subplots(1, 2, width_ratios=(2.4, 1))
            _draw_curve(curve_axes, hazard, lang)
        else:
            axes = figure.subplots()
        draw_hazard(axes, hazard, lang)
        answer, code = hazard.answer, hazard.code_spectrum
        notes = [warning.message.say(lang) for warning in answer.warnings if warning.id in _ON_THE_PLOT]
        notes += wording.first_sentences(code.answer.warnings if code else (), _ABOUT_THE_CODE, lang)
        source = hazard.source.say(lang) if hazard.source else ""
        notes.append(f"{Text('Source', 'Fuente').say(lang)}: {source}. {wording.PREVAIL.say(lang)}")
        subtitle = f"{wording.hazard_title(hazard).say(lang)} · {wording.coordinates(answer.site, lang)}"
        add_titles(figure, axes, wording.site_name(answer.site), subtitle, notes)
        return picture(figure, format)


def draw_hazard(axes: Any, hazard: Hazard, lang: str) -> None:
    """Draws the hazard, its error and the code's spectrum on matplotlib axes."""
    label = Text(f"Uniform hazard, {hazard.return_period:g} years", f"Amenaza uniforme, {hazard.return_period:g} años")
    label_text = f"{label.say(lang)} [{BASIS_NAMES[hazard.basis].say(lang)}]"
    axes.plot(hazard.periods, hazard.ordinates, "o-", color=COLOUR, lw=1.8, ms=3.5, label=label_text, clip_on=False)
    if hazard.error_factors is not None:
        low, high = hazard.ordinates / hazard.error_factors, hazard.ordinates * hazard.error_factors
        error = Text("Likely range of the estimate", "Rango probable de la estimación").say(lang)
        axes.fill_between(hazard.periods, low, high, color=COLOUR, alpha=0.13, lw=0, label=error)
    if code := hazard.code_spectrum:
        label = Text("elastic on rock", "elástico en roca")
        soil, basis = code.curves[0].soil_class, BASIS_NAMES[code.ordinates["elastic"].basis].say(lang)
        name = wording.code_named(code.answer.codes[0].id).source.say(lang)
        axes.plot(code.periods, code.elastic, color=INK, lw=1.8, label=f"{name}, {label.say(lang)} ({soil}) [{basis}]")
    finish_axes(axes, max(USUAL_END_S, hazard.periods[-1]), "Sa (g)", lang)


def _draw_curve(axes: Any, hazard: Hazard, lang: str) -> None:
    years = 1 / hazard.curve_annual_rate
    axes.loglog(hazard.curve_pga, years, "o-", color=COLOUR, lw=1.4, ms=2.5)
    axes.axhline(hazard.return_period, color=MUTED, lw=0.8, ls="-.")
    axes.set(xlabel="PGA (g)", ylabel=Text("Return period (years)", "Período de retorno (años)").say(lang))
    axes.set_title(Text("Hazard curve", "Curva de amenaza").say(lang), loc="left", fontsize=8.5, color=MUTED)
    low, high = axes.get_xlim()
    ticks = [tick for tick in (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5) if low <= tick <= high]
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.yaxis.set_major_formatter(ScalarFormatter())
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_minor_formatter(NullFormatter())
    axes.grid(color="#e1e6ea", lw=0.6)
    axes.spines[["top", "right"]].set_visible(False)
