"""The plot of a spectrum."""

from __future__ import annotations

import textwrap
from typing import Any

import numpy as np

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
    with styled():
        figure = new_figure(7.4, 4.9 if titled else 3.1, layout="constrained")
        axes = figure.subplots()
        _draw(axes, spectrum, lang, key)
        if titled:
            answer = spectrum.answer
            figure.suptitle(
                textwrap.shorten(wording.site_name(answer.site), 75, placeholder="…"),
                x=0.012,
                ha="left",
                fontsize=12,
                weight="bold",
            )
            values, named = answer.codes[0].values, wording.quantities_of(wording.code_named(answer.codes[0].id))
            shown = [
                name
                for name in ("zone", "s0", "soil_class", "importance", "r", "mu", "overstrength")
                if name in values and values[name].value is not None
            ]
            facts = " · ".join(
                f"{wording.short_name(named[name], lang)} {wording.value_text(named[name], values[name], lang)}"
                for name in shown
            )
            axes.set_title(
                f"{answer.codes[0].title} · {wording.coordinates(answer.site, lang)}\n{facts}",
                loc="left",
                fontsize=8.5,
                color=MUTED,
            )
            figure.supxlabel(_footnote(spectrum, lang, key), x=0.012, ha="left", fontsize=7, color=MUTED)
        return picture(figure, format)


def _footnote(spectrum: Spectrum, lang: str, key: str) -> str:
    basis = spectrum.ordinates[key].basis
    lines = [
        f"{Text('Basis', 'Base').say(lang)}: {BASIS_NAMES[basis].say(lang)} ({BASIS_MEANINGS[basis].say(lang)}). "
        f"{wording.PREVAIL.say(lang)}"
    ]
    lines += [
        warning.message.say(lang).split(". ")[0].rstrip(".") + "."
        for warning in spectrum.answer.warnings
        if warning.id in _ON_THE_PLOT
    ]
    return "\n".join(textwrap.fill(line, 140) for line in lines)


def _draw(axes: Any, spectrum: Spectrum, lang: str, key: str) -> None:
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
        if ordinate.basis is Basis.SCREENING:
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
    axes.set(
        xlim=(0, end or 1),
        ylim=(0, None),
        xlabel=wording.PERIOD_AXIS.say(lang),
        ylabel=f"{'Sa' if unit == 'g' else 'Sd'} ({unit})",
    )
    axes.set_ylim(0, axes.get_ylim()[1] * 1.05)
    axes.grid(color="#e1e6ea", lw=0.6)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(fontsize=7, frameon=True, edgecolor="none", framealpha=0.9, loc="best")
