"""The theme of peak ground acceleration: a code's map, a general map, our estimate, or a code's value by zone."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from hazardmap.assess.site_warnings import at_ceiling
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import Survey
from hazardmap.codes.base import Case, Code, Country
from hazardmap.codes.structure import without_notes
from hazardmap.errors import MissingDataError
from hazardmap.layers.manifest import LayerInfo
from hazardmap.maps.colours import ACCELERATION_RAMP, CLOSE_BANDS_RAMP, ramp
from hazardmap.maps.themes.theme import Swatch, Theme, bands, layers_in_use, weakest_basis
from hazardmap.maps.themes.zones import governing_zones, zone_theme
from hazardmap.text import Text, joined, listed, verbatim
from hazardmap.values import Array

TITLE = Text("Peak ground acceleration", "Aceleración máxima del suelo")
GENERAL_LIMITS = (0.025, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.6)
ESTIMATE_LIMITS = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1.0)
CLOSER_STEPS = (0.04, 0.02, 0.01, 0.005)  # g; the last is about the error of an interpolated map
CLOSER_STEPS_OF_AN_ESTIMATE = (0.1, 0.05, 0.02)
ZONE_ACCELERATION = "as"  # the key of a code's acceleration on rock, where it gives one for each zone

_ESTIMATED_TITLE = Text("Estimated peak ground acceleration", "Aceleración máxima del suelo, estimada")
_PARTLY_ESTIMATED = Text(
    "Uncertain: outside the installed map, hazardmap's own estimate",
    "Incierto: fuera del mapa instalado, estimación propia de hazardmap",
)
_WITHIN_THE_ERROR = Text(
    "The differences within the area are smaller than that error.",
    "Las diferencias dentro del área son menores que ese error.",
)
_AT_CEILING = Text("Uncertain: the published map says only “or above”", "Incierto: el mapa publicado solo dice “o más”")


def _estimate_among(layers: Sequence[LayerInfo]) -> LayerInfo | None:
    return next((layer for layer in layers if layer.kind == "hazard"), None)


def estimate_caveat(layers: Sequence[LayerInfo]) -> Text | None:
    """What a map must say if it draws on hazardmap's own hazard model."""
    if (model := _estimate_among(layers)) is None:
        return None
    usual, wide = model.details["error_factor"], model.details["wide_error_factor"]
    return Text(
        f"Screening estimate by hazardmap, not an official map. It may be off by a factor of {usual:g} to {wide:g}.",
        f"Estimación preliminar de hazardmap, no un mapa oficial. Puede errar en un factor de {usual:g} a {wide:g}.",
    )


def motion_layers(snapshot: Snapshot, code: Code, sample: Survey | None) -> list[LayerInfo]:
    """The layers that give a code's mapped ground motion."""
    if code.motion is None:
        return []
    years, select = next(iter(code.motion.quantities)), snapshot.catalogue.select
    layers = [*select(code.motion.kind, code.country.id, code.id), *select("hazard", code.country.id)]
    return layers_in_use(layers, sample, lambda survey: survey.motion(code, years))


def pga_theme(snapshot: Snapshot, country: Country, codes: Sequence[Code], sample: Survey | None = None) -> Theme:
    """A code's own map where there is one; else a general map or our estimate; else the code's value by zone."""
    for code in codes:
        layers = motion_layers(snapshot, code, sample)
        if any(layer.kind != "hazard" or code is codes[0] for layer in layers):
            return _code_map_theme(country, code, layers)
    if layers := layers_in_use(snapshot.catalogue.pga_layers(country.id), sample, Survey.pga):
        limits = ESTIMATE_LIMITS if _estimate_among(layers) else GENERAL_LIMITS
        theme = surface_theme(country, layers, general_label(layers), limits, lambda survey: survey.pga().values)
        return _marked_if_estimated(theme, lambda survey: survey.pga().estimated())
    for code in codes:
        if code.zones and any(quantity.key == ZONE_ACCELERATION for quantity in code.site_quantities):
            return _by_zone_theme(zone_theme(snapshot, country, [code], sample), code)
    raise MissingDataError(
        Text(
            f"No PGA map covers this part of {country.name}. "
            "Run `hazardmap data fetch gem-pga` or `hazardmap data add pga FILE`.",
            f"Ningún mapa de PGA cubre esta parte de {country.name}. "
            "Ejecute `hazardmap data fetch gem-pga` o `hazardmap data add pga ARCHIVO`.",
        )
    )


def surface_theme(
    country: Country,
    layers: Sequence[LayerInfo],
    subtitle: Text,
    limits: Sequence[float],
    numbers: Callable[[Survey], Array],
) -> Theme:
    """A smooth surface of accelerations in g, cut into bands at `limits`."""
    swatches = bands(limits, "g", ramp(ACCELERATION_RAMP, len(limits) + 1))
    theme = Theme("pga", TITLE, subtitle, country, swatches, layers, weakest_basis(layers))
    return replace(theme, numbers=numbers, limits=limits, unit="g", drawing="contours")


def general_label(layers: Sequence[LayerInfo]) -> Text:
    periods = [layer.details.get("return_period") for layer in layers if layer.kind != "hazard"]
    years = listed(dict.fromkeys("?" if period is None else f"{period:g}" for period in periods))
    general = Text(
        f"General map, {years} years; not a code value", f"Mapa general, {years} años; no es un valor de norma"
    )
    estimate = Text("PGA on rock, 475 years; not a code value", "PGA en roca, 475 años; no es un valor de norma")
    return joined([*([general] if periods else []), *([estimate] if _estimate_among(layers) else [])], " · ")


def _marked_if_estimated(theme: Theme, estimated: Callable[[Survey], Array]) -> Theme:
    if _estimate_among(theme.layers) is None:
        return theme
    theme = replace(theme, caveat=estimate_caveat(theme.layers))
    if any(layer.kind != "hazard" for layer in theme.layers):
        return replace(theme, hatched=estimated, hatch_label=_PARTLY_ESTIMATED)
    return replace(theme, title=_ESTIMATED_TITLE)


def _code_map_theme(country: Country, code: Code, layers: Sequence[LayerInfo]) -> Theme:
    assert code.motion is not None
    symbol, years = code.motion.main.symbol, next(iter(code.motion.quantities))
    source = verbatim(code.title)
    if _estimate_among(layers):
        source = Text(f"For trying out {code.id}", f"Para ensayar {code.id}")
    theme = surface_theme(
        country,
        layers,
        joined([source, Text(f"{symbol} on rock, {years} years", f"{symbol} en roca, {years} años")], " · "),
        code.motion.limits or GENERAL_LIMITS,
        lambda survey: survey.motion(code, years).values.reshape(survey.size, -1)[:, 0],
    )
    theme = _marked_if_estimated(replace(theme, code=code), lambda survey: survey.motion(code, years).estimated())
    return hatched_at_ceiling(theme, code)


def _by_zone_theme(zones: Theme, code: Code) -> Theme:
    values = [without_notes(code.site_values(Case(zone))).get(ZONE_ACCELERATION, np.nan) for zone in code.zones]
    clause = next(quantity.clause for quantity in code.site_quantities if quantity.key == ZONE_ACCELERATION)
    swatches = list(map(_zone_swatch, code.zones, values, ramp(ACCELERATION_RAMP, len(values))))
    meaning = Text(
        f"the code's as for each zone ({clause}), not a hazard map",
        f"as de la norma para cada zona ({clause}), no un mapa de amenaza",
    )
    return replace(
        zones,
        id="pga",
        title=Text("Effective ground acceleration", "Aceleración efectiva del suelo"),
        subtitle=joined([zones.subtitle, meaning], " · "),
        swatches=swatches,
        numbers=lambda survey: np.array([*values, np.nan]).take(governing_zones(survey, code)),
        unit="g",
    )


def _zone_swatch(zone: str, value: float, colour: str) -> Swatch:
    if np.isnan(value):
        return Swatch("none", Text(f"The code gives no as (zone {zone})", f"La norma no da as (zona {zone})"), colour)
    return Swatch(f"{value:g}", Text(f"{value:g} g (zone {zone})", f"{value:g} g (zona {zone})"), colour)


def hatched_at_ceiling(theme: Theme, code: Code) -> Theme:
    """Marks where the code's map, and so all that follows from it, is only a lower bound."""
    if code.motion is None or not any("ceiling" in layer.details for layer in theme.layers):
        return theme
    years = next(iter(code.motion.quantities))
    return replace(theme, hatched=lambda survey: at_ceiling(survey.motion(code, years)), hatch_label=_AT_CEILING)


def closer_bands(theme: Theme, sample: Survey) -> Theme:
    """A PGA theme with narrower bands, for a small area that the national ones would paint in one colour."""
    if theme.numbers is None or theme.drawing != "contours":
        return theme
    numbers = theme.numbers(sample)
    low, high = np.nanmin(numbers), np.nanmax(numbers)
    model = _estimate_among(theme.layers)
    if model and theme.caveat and high < low * model.details["error_factor"]:
        theme = replace(theme, caveat=theme.caveat + _WITHIN_THE_ERROR)
    steps, enough = (CLOSER_STEPS_OF_AN_ESTIMATE, 2) if model else (CLOSER_STEPS, 3)
    for limits in (theme.limits, *(np.round(np.arange(step, 4, step), 3).tolist() for step in steps)):
        crossed = [limit for limit in limits if low < limit <= high]
        if len(crossed) >= enough:
            break
    if limits is theme.limits or low < limits[0] or high >= limits[-1]:
        return theme
    # One band beyond each end, so that every band in the area has both its limits.
    first = int(np.searchsorted(limits, low, side="right")) - 1
    limits = limits[first : first + len(crossed) + 2]
    return replace(theme, limits=limits, swatches=bands(limits, "g", ramp(CLOSE_BANDS_RAMP, len(limits) + 1)))
