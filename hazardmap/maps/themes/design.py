"""The theme of the design acceleration at one period."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from matplotlib.ticker import MaxNLocator

from hazardmap.assess.evaluator import alike_rows
from hazardmap.assess.locate import SiteLocation
from hazardmap.assess.site.spectra import assess_spectrum, design_acceleration
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import Survey, inputs_everywhere
from hazardmap.codes.base import Code, Given
from hazardmap.errors import InputError, MissingDataError
from hazardmap.layers.points import Points
from hazardmap.maps.colours import ACCELERATION_RAMP, ramp
from hazardmap.maps.themes.acceleration import estimate_caveat, hatched_at_ceiling, motion_layers
from hazardmap.maps.themes.soil import soil_layers
from hazardmap.maps.themes.theme import Swatch, Theme, bands
from hazardmap.maps.themes.zones import SEVERAL_ZONES, several_zones, zone_layers
from hazardmap.text import Text, joined, verbatim
from hazardmap.values import Basis, weakest

MOST_CLASSES = 9


def design_theme(snapshot: Snapshot, code: Code, given: Given, sample: Points) -> Theme:
    """The design ordinate at `period`. Its classes are fitted to a sample that has a point in every zone."""
    period, country = given.get("period"), code.country
    if period is None:
        raise InputError(
            Text(
                "--theme design needs --period, such as --period 0.5.",
                "--theme design requiere --period, como --period 0.5.",
            )
        )
    survey = Survey(snapshot, country, sample, inputs_everywhere({code.id: given}, [code], len(sample)))
    # The coarse bundled map rules out no class, so only an installed one changes the ordinate.
    soil_maps = [] if {"soil", "vs30"} & set(given) else soil_layers(snapshot, code, survey)
    soil_maps = [layer for layer in soil_maps if layer.installed]
    hazard = [*zone_layers(snapshot, code), *motion_layers(snapshot, code, survey)]
    drawing = "contours" if code.motion else "polygons"
    theme = Theme(
        "design",
        Text(f"Design acceleration at T = {period:g} s", f"Aceleración de diseño en T = {period:g} s"),
        joined([verbatim(code.title), Text("soil:", "suelo:") + _soil_label(given, bool(soil_maps))], " · "),
        country,
        [],
        [*hazard, *soil_maps, *snapshot.catalogue.select(code.table_kind or "", code=code.id)],
        Basis.CODE,
        numbers=lambda survey: design_acceleration(survey, code, period),
        unit="g",
        code=code,
        given={code.id: given},
        drawing="cells" if soil_maps else drawing,
        caveat=estimate_caveat(hazard),
        hatched=(lambda survey: several_zones(survey, code)) if code.zones else None,
        hatch_label=SEVERAL_ZONES if code.zones else None,
    )
    return _fitted(theme if code.zones else hatched_at_ceiling(theme, code), snapshot, sample)


def _soil_label(given: Given, is_mapped: bool) -> Text:
    if "soil" in given:
        return verbatim(given["soil"])
    if "vs30" in given:
        return verbatim(f"Vs30 {given['vs30']:g} m/s")
    if is_mapped:
        return Text(
            "envelope of the classes that the installed map allows",
            "envolvente de las clases que admite el mapa instalado",
        )
    return Text("envelope of all classes", "envolvente de todas las clases")


def _fitted(theme: Theme, snapshot: Snapshot, sample: Points) -> Theme:
    """Classes from the values that occur; basis and warnings from a whole spectrum in each kind of place."""
    assert theme.numbers is not None and theme.code is not None
    survey = theme.survey(snapshot, sample)
    numbers = theme.numbers(survey)
    points = [sample.take(rows[:1]) for rows in alike_rows(survey, theme.code)]
    spectra = [
        assess_spectrum(theme.survey(snapshot, point), SiteLocation(point.lat.item(), point.lon.item()), theme.code)
        for point in points
    ]
    drawn = [spectrum for spectrum in spectra if not spectrum.missing]
    if not drawn:
        assert spectra[0].missing is not None
        raise MissingDataError(spectra[0].missing)
    designs, values = [spectrum.ordinates["design"] for spectrum in drawn], drawn[0].answer.codes[0].values
    factors = [
        f"{quantity.symbol} = {values[quantity.key].value:g}"
        for quantity in theme.code.design_quantities
        if quantity.key in theme.code.ordinates[1].needs
    ]
    notes = dict.fromkeys(design.note for design in designs if design.note)
    subtitle = joined([theme.subtitle, verbatim(", ".join(factors)), *notes], " · ")
    theme = replace(theme, subtitle=subtitle, basis=weakest(*(design.basis for design in designs)))

    distinct = np.unique(numbers[np.isfinite(numbers)])
    if len(distinct) <= MOST_CLASSES and theme.drawing == "polygons":
        swatches = [
            Swatch(f"{value:.4g}", verbatim(f"{value:.3f} g"), colour)
            for value, colour in zip(distinct, ramp(ACCELERATION_RAMP, len(distinct)), strict=True)
        ]
        return replace(theme, swatches=swatches, limits=(distinct[:-1] + 1e-7).tolist())
    ticks = np.round(
        MaxNLocator(MOST_CLASSES - 1, steps=[1, 2, 2.5, 5, 10]).tick_values(distinct[0], distinct[-1] + 1e-3), 6
    )
    limits = ticks[1:-1].tolist() or ticks[:1].tolist()
    return replace(theme, swatches=bands(limits, "g", ramp(ACCELERATION_RAMP, len(limits) + 1)), limits=limits)
