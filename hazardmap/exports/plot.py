"""The plot of a spectrum."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from hazardmap.assess.site.answer import Spectrum
from hazardmap.exports import wording
from hazardmap.exports.drawing import ACCENT, INK, LINE_COLOURS, MUTED, new_figure, picture, styled
from hazardmap.text import Text
from hazardmap.values import BASIS_MEANINGS, BASIS_NAMES, Basis

USUAL_END_S = 4.0
# Warnings that change what the curve is, and so belong on a picture that travels alone.
_ON_THE_PLOT = (
    "sn-estimate",
    "fn-stand-in",
    "working-stress",
    "soil-unknown",
    "above-map-range",
    "unverified-coefficients",
    "proposal",
    "soil-from-map",
)


def plot_spectrum(spectrum: Spectrum, format: str, lang: str, *, titled: bool = True, key: str = "design") -> bytes:
    """The picture of the spectra that share the unit of the ordinate `key`, as PNG or SVG."""
    with styled():
        figure = new_figure(7.4, 4.9 if titled else 3.1, layout="constrained")
        axes = figure.subplots()
        draw_spectrum(axes, spectrum, lang, key)
        if titled:
            name = wording.site_name(spectrum.answer.site)
            add_titles(figure, axes, name, _subtitle(spectrum, lang), _notes(spectrum, lang, key))
        return picture(figure, format)


def on_users_axes(draw: Callable[[Any, Any, str], None], result: Any, axes: Axes | None, lang: str | None) -> Axes:
    """Draws a result in the user's own matplotlib style. New axes come from pyplot, so that a notebook shows them."""
    if axes is None:
        from matplotlib import pyplot

        axes = pyplot.subplots(layout="constrained")[1]
    draw(axes, result, wording.language(lang))
    if not axes.get_title():
        axes.set_title(wording.site_name(result.answer.site), parse_math=False)
    return axes


def add_titles(figure: Any, axes: Any, title: str, subtitle: str, notes: Sequence[str]) -> None:
    """The title and subtitle above a plot, and its notes below."""
    figure.suptitle(textwrap.shorten(title, 75, placeholder="…"), x=0.012, ha="left", fontsize=12, weight="bold")
    axes.set_title(subtitle, loc="left", fontsize=8.5, color=MUTED)
    footnote = "\n".join(textwrap.fill(note, int(18.5 * figure.get_figwidth())) for note in notes)
    figure.supxlabel(footnote, x=0.012, ha="left", fontsize=7, color=MUTED)


def finish_axes(axes: Any, longest_period: float, label: str, lang: str) -> None:
    """The limits, labels, grid and legend of axes that show ordinates against period."""
    axes.set(xlim=(0, longest_period), xlabel=wording.PERIOD_AXIS.say(lang), ylabel=label)
    axes.set_ylim(0, axes.get_ylim()[1] * 1.05)
    axes.grid(color="#e1e6ea", lw=0.6)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(fontsize=7, frameon=True, edgecolor="none", framealpha=0.9, loc="best")


def _subtitle(spectrum: Spectrum, lang: str) -> str:
    code = spectrum.answer.codes[0]
    named = wording.quantities_of(wording.code_named(code.id))
    facts = " · ".join(
        f"{wording.short_name(named[key], lang)} {wording.value_text(named[key], code.values[key], lang)}"
        for key in ("zone", "s0", "soil_class", "importance", "r", "mu", "overstrength")
        if key in code.values and code.values[key].value is not None
    )
    return f"{code.title} · {wording.coordinates(spectrum.answer.site, lang)}\n{facts}"


def _notes(spectrum: Spectrum, lang: str, key: str) -> list[str]:
    basis = spectrum.ordinates[key].basis
    meaning = f"{BASIS_NAMES[basis].say(lang)} ({BASIS_MEANINGS[basis].say(lang)})"
    return [
        f"{Text('Basis', 'Base').say(lang)}: {meaning}. {wording.PREVAIL.say(lang)}",
        *wording.first_sentences(spectrum.answer.warnings, _ON_THE_PLOT, lang),
    ]


def draw_spectrum(axes: Any, spectrum: Spectrum, lang: str, key: str = "design") -> None:
    """Draws the envelopes, and each candidate's curve, on matplotlib axes."""
    named = wording.quantities_of(wording.code_named(spectrum.answer.codes[0].id))
    order = np.argsort(spectrum.periods)
    periods = spectrum.periods[order]
    marker = "o" if len(periods) < 20 else None
    member_key = key if spectrum.ordinates[key].unit != "g" else "elastic"
    members = wording.distinct_curves(spectrum.curves, member_key)
    for number, (case, curve) in enumerate(members if len(members) > 1 else []):
        dashes = ("-", "--", ":")[number // len(LINE_COLOURS) % 3]
        axes.plot(
            periods,
            curve.ordinates[member_key][order],
            dashes,
            color=LINE_COLOURS[number % len(LINE_COLOURS)],
            lw=1,
            label=case.say(lang),
            zorder=4,
        )

    others = [name for name, ordinate in spectrum.ordinates.items() if ordinate.unit == spectrum.ordinates[key].unit]
    if "design" in others and np.array_equal(spectrum.design, spectrum.elastic):
        others.remove("design")
    for number, name in enumerate(others):
        ordinate, label = spectrum.ordinates[name], named[name].label.say(lang)
        if name == "elastic" and "design" not in others:
            label += Text(" = design", " = diseño").say(lang)
        if len(members) > 1:
            label += f" ({wording.ENVELOPE.say(lang).lower()})"
        if ordinate.basis in (Basis.SCREENING, Basis.UNVERIFIED):
            label += f" [{BASIS_NAMES[ordinate.basis].say(lang)}]"
        style = {
            "elastic": {"color": "#aab5bd", "lw": 4} if len(members) > 1 else {"color": INK, "lw": 2},
            "design": {"color": INK if len(members) > 1 else ACCENT, "lw": 2},
        }.get(name, {"color": MUTED, "lw": 1.1, "ls": ("--", ":")[number % 2]})
        axes.plot(periods, ordinate.value[order], label=label, marker=marker, ms=3.5, **style)
        if name == "design":
            axes.fill_between(periods, ordinate.value[order], color=ACCENT, alpha=0.08, lw=0)

    # A long tail would squeeze the part that matters, so it is cut unless it was asked for or the structure is there.
    period = spectrum.answer.codes[0].values.get("period")
    used = period.value if period and period.value else 0
    end = periods[-1] if marker or member_key != "elastic" else min(periods[-1], max(USUAL_END_S, 1.2 * used))
    if used:
        axes.axvline(used, color=MUTED, lw=0.8, ls="-.", label=f"T = {used:.3g} s")
    unit = spectrum.ordinates[key].unit
    finish_axes(axes, end or 1, f"{'Sa' if unit == 'g' else 'Sd'} ({unit})", lang)
