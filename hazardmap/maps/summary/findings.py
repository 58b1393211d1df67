"""What each of the four small maps shows, and what it comes to in one line."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from hazardmap.assess.survey import Survey
from hazardmap.codes.base import Code
from hazardmap.codes.near_fault import FAR_KM, NEAR_KM
from hazardmap.codes.soil import members
from hazardmap.errors import MissingDataError
from hazardmap.layers.points import widened
from hazardmap.maps.area import Area, area_weights
from hazardmap.maps.credits import acronym, poorly_mapped_percent
from hazardmap.maps.gis.unit_table import acceleration_range, is_lower_bound
from hazardmap.maps.themes import acceleration, soil
from hazardmap.maps.themes.standard import fault_theme
from hazardmap.maps.themes.theme import Theme
from hazardmap.maps.themes.zones import zone_theme
from hazardmap.text import Text, joined, one_line, verbatim

FARTHEST_FAULT_IN_VIEW_KM = 40
REGION_KM = 90  # around an area, on the map that stands for zones where a code has none


@dataclass(frozen=True)
class Finding:
    """One small map. With no `theme` there is nothing to draw, and `headline` says why."""

    title: Text
    headline: Text
    theme: Theme | None = None
    shares: Sequence[tuple[int, float]] = ()  # the classes in the legend, each with its share of the area
    uncertain: float = 0.0  # the share that is hatched
    note: Text | None = None
    caveat: Text | None = None
    beyond: Any = None  # a shape outside the area that the map takes in
    veil: float = 1.0  # the opacity of the white that covers the theme outside the area


def percent(share: float) -> str:
    """Never 0 % or 100 % unless it is exactly that."""
    if 0 < share < 0.005:
        return "<1 %"
    return ">99 %" if 0.995 <= share < 1 - 1e-9 else f"{100 * share:.0f} %"


def findings(area: Area, sample: Survey, codes: Sequence[Code]) -> list[Finding]:
    """Zone, acceleration, soil and faults."""
    found = []
    for title, find in (
        (Text("Seismic zone", "Zona sísmica"), _zone),
        (Text("Ground acceleration", "Aceleración del terreno"), _acceleration),
        (Text("Soil", "Suelo"), _soil),
        (Text("Active faults", "Fallas activas"), _faults),
    ):
        try:
            found.append(find(title, area, sample, codes))
        except MissingDataError:
            found.append(Finding(title, Text("No map of it covers the area.", "Ningún mapa cubre el área.")))
    return found


def _measured(title: Text, headline: Text, theme: Theme, sample: Survey) -> Finding:
    weights, classes = area_weights(sample.points), theme.classes(sample)
    if (classes < 0).all():
        raise MissingDataError(title)
    whole_scale = theme.id in ("zone", "faults")
    shares = [
        (number, float(weights[classes == number].sum()))
        for number in [*(number for number, _ in theme.legend_order()), -1]
        if (classes == number).any() or (whole_scale and number >= 0)
    ]
    return Finding(title, headline, theme, shares, float(weights[theme.hatching(sample)].sum()), caveat=theme.caveat)


def _zone(title: Text, area: Area, sample: Survey, codes: Sequence[Code]) -> Finding:
    if not any(code.zones for code in codes):
        return _region(area, sample, codes)
    theme = zone_theme(sample.snapshot, area.country, codes, sample)
    assert theme.code is not None
    zones = [theme.code.zones[number] for number in np.unique(theme.classes(sample)) if number >= 0]
    headline = Text("Zones", "Zonas") + _and(sorted(zones))
    if len(zones) == 1:
        everywhere = Text("governs the whole area", "rige en toda el área")
        headline = Text(f"Zone {zones[0]}", f"La zona {zones[0]}") + everywhere
    finding = _measured(title, headline, theme, sample)
    return replace(finding, note=joined([verbatim(theme.code.title), verbatim(theme.code.zone_clause)]))


def _and(names: Sequence[str]) -> Text:
    first = ", ".join(names[:-1])
    return Text(f"{first} and {names[-1]}", f"{first} y {names[-1]}") if first else verbatim("".join(names))


def _region(area: Area, sample: Survey, codes: Sequence[Code]) -> Finding:
    """Where a code has no zones: the area among the bands of the code's own map."""
    theme = acceleration.pga_theme(sample.snapshot, area.country, codes, sample)
    headline = Text("The code has a map, and no zones", "La norma tiene un mapa, no zonas")
    finding = _measured(Text("Place on the code's map", "Lugar en el mapa de la norma"), headline, theme, sample)
    if area.path == ():
        return replace(finding, note=theme.subtitle)
    # The bands of the surroundings are in the legend too.
    shares = dict(finding.shares)
    every = [(number, shares.get(number, 0.0)) for number, _ in theme.legend_order()]
    return replace(
        finding,
        shares=every,
        note=theme.subtitle,
        beyond=shapely.box(*widened(area.geometry.bounds, REGION_KM)),
        veil=0.3,
    )


def _acceleration(title: Text, area: Area, sample: Survey, codes: Sequence[Code]) -> Finding:
    theme = acceleration.pga_theme(sample.snapshot, area.country, codes, sample)
    assert theme.numbers is not None
    if np.isnan(theme.numbers(sample)).all():
        nothing = _measured(title, Text("The code gives none here", "La norma no la da aquí"), theme, sample)
        return replace(nothing, note=theme.subtitle)
    low, high = acceleration_range(theme, area, sample)
    span = soil.class_range(list(dict.fromkeys(f"{end:.2f}" for end in (low, high)))) + verbatim("g")
    if is_lower_bound(theme, sample):
        span += Text("or above", "o más")
    symbol = "PGA"
    if theme.code:
        symbol = theme.code.motion.main.symbol if theme.code.motion else acceleration.ZONE_ACCELERATION
    lead = verbatim(f"{symbol}:")
    if theme.caveat:
        lead = Text(f"Estimated {symbol}:", f"{symbol} estimada:")
    elif theme.code:
        lead = Text(f"The code's {symbol}:", f"{symbol} de la norma:")
    finding = _measured(title, lead + span, acceleration.closer_bands(theme, sample), sample)
    return replace(finding, note=theme.subtitle)


def _soil(title: Text, area: Area, sample: Survey, codes: Sequence[Code]) -> Finding:
    theme = soil.soil_theme(sample.snapshot, area.country, codes, sample)
    assert theme.code is not None
    possible = members(int(np.bitwise_or.reduce(sample.soil(theme.code).candidates)), theme.code.soils.names)
    if not possible:
        raise MissingDataError(title)
    headline = Text("Possible classes:", "Clases posibles:") + soil.class_range(possible)
    if not any(layer.installed for layer in theme.layers):
        headline = Text("Not measured; roughly", "Sin medir; aproximadamente") + soil.class_range(possible)
    finding = _measured(title, headline, theme, sample)
    if theme.code is codes[0]:
        return finding
    own, other = acronym(theme.code), acronym(codes[0])
    note = Text(
        f"Classes of {own}; the soil types of {other} do not follow from this map.",
        f"Clases de {own}; los tipos de suelo de {other} no resultan de este mapa.",
    )
    return replace(finding, note=note)


def _band_note(area: Area) -> Text:
    near, far, clause = f"{NEAR_KM:g}", f"{FAR_KM:g}", area.country.fault_rule.clause
    return Text(
        f"Near: within {near} km, or {far} km of the largest faults, by {clause}. Possibly: the fault's size, rate or "
        "position is in doubt.",
        f"Cerca: a menos de {near} km, o {far} km de las fallas mayores, según {clause}. Posiblemente: hay dudas sobre "
        "su tamaño, tasa o posición.",
    )


def _faults(title: Text, area: Area, sample: Survey, codes: Sequence[Code]) -> Finding:
    theme, faults = fault_theme(sample.snapshot, area.country, codes), sample.catalogue.faults()
    crossing = [fault for fault in faults.mapped if area.geometry.intersects(fault.trace)]
    beyond = None
    if len(crossing) == 1:
        headline = Text("Crosses the area:", "Cruza el área:") + verbatim(one_line(crossing[0].name))
    elif crossing:
        count = len(crossing)
        headline = Text(f"{count} mapped fault traces cross the area", f"La cruzan {count} trazas cartografiadas")
    else:
        numbers, distances = faults.nearest(area.outline_points(500))
        fault, km = faults.mapped[numbers[distances.argmin()]], float(distances.min())
        away = f"{km:.1f}" if km < 10 else f"{km:.0f}"
        headline = Text(f"Nearest mapped: {away} km away", f"La más cercana cartografiada: a {away} km")
        if km <= FARTHEST_FAULT_IN_VIEW_KM:
            nearest_point = shapely.get_point(shapely.shortest_line(area.geometry, fault.trace), 1)
            beyond = shapely.box(*widened(nearest_point.bounds, 2 + km / 3))
    finding = _measured(title, headline, theme, sample)
    if share := poorly_mapped_percent(sample):
        where = (
            Text("here.", "aquí.") if share == 100 else Text(f"in {share} % of the area.", f"en el {share} % del área.")
        )
        finding = replace(finding, caveat=Text("Faults are poorly mapped", "Fallas poco cartografiadas") + where)
    return replace(finding, note=_band_note(area), beyond=beyond, veil=0.55)
