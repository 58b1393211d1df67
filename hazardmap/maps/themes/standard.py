"""The themes of zones, PGA, Vs30, soil classes and near-fault bands."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from hazardmap.assess.site_warnings import at_ceiling
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import ACCELERATION_DIGITS, VS30_DIGITS, Survey
from hazardmap.codes.base import Code, Country
from hazardmap.codes.soil import several
from hazardmap.errors import InputError, MissingDataError
from hazardmap.layers.manifest import LayerInfo
from hazardmap.maps.themes.theme import Swatch, Theme, bands, blend, ramp
from hazardmap.text import Text, joined, listed, quoted, verbatim
from hazardmap.values import Array, Basis, rounded, weakest

# One hue to a code: the zones of different codes are not the same scale.
# None is green, which reads as safe, or blue, which reads as water.
ZONE_HUES = (
    ("#fff9c9", "#fee39a", "#feb973", "#fd7e60", "#df4b58"),
    ("#f3e1f0", "#cfaddb", "#9a72be"),
    ("#faf0d2", "#d9ab62"),
    ("#fbe3e8", "#d9739b"),
)
GENERAL_PGA_LIMITS = (0.025, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.6)
VS30_LIMITS = (180, 240, 300, 360, 490, 620, 760)
CLOSER_STEPS = (0.04, 0.02, 0.01, 0.005)  # g; the last is about the error of an interpolated map
SEVERAL_ZONES = Text(
    "Uncertain: several zones are possible; the most severe is shown",
    "Incierto: hay varias zonas posibles; se muestra la más severa",
)
_INSTALL_VS30 = Text(
    "No Vs30 map is installed here. "
    "Run `hazardmap data fetch usgs-vs30`, `hazardmap data add vs30 FILE` or `hazardmap data add dem FILE`.",
    "No hay un mapa de Vs30 instalado aquí. "
    "Ejecute `hazardmap data fetch usgs-vs30`, `hazardmap data add vs30 ARCHIVO` o `hazardmap data add dem ARCHIVO`.",
)


def _weakest(layers: Sequence[LayerInfo]) -> Basis:
    return weakest(*(layer.basis for layer in layers))


def zone_theme(snapshot: Snapshot, country: Country, codes: Sequence[Code]) -> Theme:
    code = next((code for code in codes if code.zones), None)
    layers = [info for info, _ in snapshot.catalogue.zone_layers(code.id, code.zones)] if code else []
    if code is None or not layers:
        raise MissingDataError(
            Text(
                f"There are no zones for {codes[0].id}. "
                "Use --theme pga, or install zones with `hazardmap data add zones FILE`.",
                f"No hay zonas para {codes[0].id}. "
                "Use --theme pga o instale zonas con `hazardmap data add zones ARCHIVO`.",
            )
        )
    place = [other for other in snapshot.codes.values() if other.zones].index(code)
    colours = blend(ZONE_HUES[place % len(ZONE_HUES)], len(code.zones))
    swatches = [
        Swatch(
            zone,
            joined(
                [Text(f"Zone {zone}", f"Zona {zone}"), *([code.zone_names[zone]] if zone in code.zone_names else [])],
                ": ",
            ),
            colour,
        )
        for zone, colour in zip(code.zones, colours, strict=True)
    ]
    severest = np.array([mask.bit_length() - 1 for mask in range(1 << len(code.zones))], dtype=np.int8)
    return Theme(
        "zone",
        Text("Seismic zones", "Zonificación sísmica"),
        verbatim(code.title),
        country,
        swatches,
        layers,
        _weakest(layers),
        categories=lambda survey: severest.take(survey.zones(code).candidates),
        hatched=lambda survey: several_zones(survey, code),
        hatch_label=SEVERAL_ZONES,
        code=code,
    )


def several_zones(survey: Survey, code: Code) -> Array:
    return several(survey.zones(code).candidates)


def _acceleration_theme(
    country: Country,
    layers: Sequence[LayerInfo],
    subtitle: Text,
    limits: Sequence[float],
    numbers: Callable[[Survey], Array],
) -> Theme:
    swatches = bands(limits, "g", ramp("magma_r", len(limits) + 1, 0.02, 0.72))
    title = Text("Peak ground acceleration", "Aceleración máxima del suelo")
    return Theme(
        "pga",
        title,
        subtitle,
        country,
        swatches,
        layers,
        _weakest(layers),
        numbers=numbers,
        limits=limits,
        unit="g",
        drawing="contours",
    )


def _general_pga_label(layers: Sequence[LayerInfo]) -> Text:
    years = listed(
        dict.fromkeys(
            f"{layer.details['return_period']:g}" if "return_period" in layer.details else "?" for layer in layers
        )
    )
    return Text(f"General map, {years} years; not a code value", f"Mapa general, {years} años; no es un valor de norma")


def pga_theme(snapshot: Snapshot, country: Country, codes: Sequence[Code]) -> Theme:
    """A code's own map where there is one, else the installed general maps."""
    for code in codes:
        if code.motion and (layers := snapshot.catalogue.select(code.motion.kind, country.id, code.id)):
            return _code_motion_theme(country, code, layers)
    layers = snapshot.catalogue.select("pga", country.id)
    if not layers:
        raise MissingDataError(
            Text(
                f"No PGA map is installed for {country.name}. "
                "Run `hazardmap data fetch gem-pga` or `hazardmap data add pga FILE`.",
                f"No hay un mapa de PGA instalado para {country.name}. "
                "Ejecute `hazardmap data fetch gem-pga` o `hazardmap data add pga ARCHIVO`.",
            )
        )
    return _acceleration_theme(
        country, layers, _general_pga_label(layers), GENERAL_PGA_LIMITS, lambda survey: survey.pga().values
    )


def _code_motion_theme(country: Country, code: Code, layers: Sequence[LayerInfo]) -> Theme:
    assert code.motion is not None
    main, years = code.motion.main, next(iter(code.motion.quantities))
    subtitle = joined(
        [verbatim(code.title), Text(f"{main.symbol} on rock, {years} years", f"{main.symbol} en roca, {years} años")],
        " · ",
    )
    theme = _acceleration_theme(
        country,
        layers,
        subtitle,
        code.motion.limits or GENERAL_PGA_LIMITS,
        lambda survey: survey.motion(code, years).values.reshape(survey.size, -1)[:, 0],
    )
    return hatched_at_ceiling(replace(theme, code=code), code)


def hatched_at_ceiling(theme: Theme, code: Code) -> Theme:
    """Marks where the code's map, and so all that follows from it, is only a lower bound."""
    if code.motion is None or not any("ceiling" in layer.details for layer in theme.layers):
        return theme
    years = next(iter(code.motion.quantities))
    label = Text("Uncertain: the published map says only “or above”", "Incierto: el mapa publicado solo dice “o más”")
    return replace(theme, hatched=lambda survey: at_ceiling(survey.motion(code, years)), hatch_label=label)


def closer_bands(theme: Theme, numbers: Array) -> Theme:
    """A PGA theme with narrower bands, for a small area that the national ones would paint in one colour."""
    low, high = np.nanmin(numbers), np.nanmax(numbers)
    for limits in (theme.limits, *(np.round(np.arange(step, 4, step), 3).tolist() for step in CLOSER_STEPS)):
        crossed = [limit for limit in limits if low < limit <= high]
        if len(crossed) >= 3:
            break
    if limits is theme.limits or not crossed or crossed[0] == limits[0] or crossed[-1] == limits[-1]:
        return theme
    # One band beyond each end, so that every band in the area has both its limits.
    limits = limits[limits.index(crossed[0]) - 1 : limits.index(crossed[-1]) + 2]
    return replace(theme, limits=limits, swatches=bands(limits, "g", ramp("YlOrBr", len(limits) + 1, 0.05, 0.8)))


def vs30_theme(snapshot: Snapshot, country: Country, codes: Sequence[Code]) -> Theme:
    layers = snapshot.catalogue.vs30_layers(country.id)
    if not layers:
        raise MissingDataError(_INSTALL_VS30)
    swatches = bands(VS30_LIMITS, "m/s", ramp("viridis", len(VS30_LIMITS) + 1, 0.98, 0.25))
    subtitle = Text("Shear-wave velocity of the top 30 m", "Velocidad de onda de corte de los primeros 30 m")
    return Theme(
        "vs30",
        verbatim("Vs30"),
        subtitle,
        country,
        swatches,
        layers,
        _weakest(layers),
        numbers=lambda survey: survey.vs30().values,
        limits=VS30_LIMITS,
        unit="m/s",
        drawing="cells",
    )


def soil_theme(snapshot: Snapshot, country: Country, codes: Sequence[Code]) -> Theme:
    layers, code = (
        snapshot.catalogue.vs30_layers(country.id),
        next((code for code in codes if "vs" in code.soils.limits), None),
    )
    if code is None:
        raise MissingDataError(
            Text(
                f"The soil types of {codes[0].id} do not follow from Vs30.",
                f"Los tipos de suelo de {codes[0].id} no resultan del Vs30.",
            )
        )
    if not layers:
        raise MissingDataError(_INSTALL_VS30)
    colours = ramp("YlGnBu_r", len(code.soils.classes) // 2, 0.2, 0.68) + ramp(
        "YlOrBr", (len(code.soils.classes) + 1) // 2, 0.2, 0.95
    )
    swatches = [
        Swatch(name, joined(filter(None, (verbatim(name), code.soils.range_of(name))), ": "), colour)
        for name, colour in zip(code.soils.classes, colours, strict=True)
    ]
    subtitle = joined(
        [verbatim(code.title), Text("from a Vs30 map, for screening only", "según un mapa de Vs30, solo preliminar")],
        " · ",
    )
    title = Text("Soil classes", "Clases de suelo")
    return Theme(
        "soil",
        title,
        subtitle,
        country,
        swatches,
        layers,
        Basis.SCREENING,
        categories=lambda survey: survey.soil(code).values,
        drawing="cells",
        code=code,
    )


def fault_theme(snapshot: Snapshot, country: Country, codes: Sequence[Code]) -> Theme:
    swatches = [
        Swatch(
            "no", Text("No qualifying mapped fault nearby", "Sin falla cartografiada cercana que califique"), "#f6f1df"
        ),
        Swatch("possible", Text("Possibly near a fault", "Posiblemente cerca de una falla"), "#fdc58a"),
        Swatch("yes", Text("Near a fault", "Cerca de una falla"), "#e0693e"),
    ]
    rule, layers = country.fault_rule, snapshot.catalogue.select("faults", country.id)
    subtitle = Text(
        f"Distances of {rule.clause}; many faults are not mapped",
        f"Distancias de {rule.clause}; muchas fallas no están cartografiadas",
    )
    return Theme(
        "faults",
        Text("Near-fault bands", "Franjas de falla cercana"),
        subtitle,
        country,
        swatches,
        layers,
        snapshot.near_fault_basis(country),
        categories=lambda survey: survey.fault_level(),
    )


def layer_theme(snapshot: Snapshot, country: Country, layer: LayerInfo) -> Theme:
    """One installed surface alone, whatever lies over it."""
    is_speed = layer.kind in ("vs30", "dem")

    def numbers(survey: Survey) -> Array:
        return rounded(
            snapshot.catalogue.sample([layer], survey.points, layer.details["bands"][:1])[0][:, 0],
            VS30_DIGITS if is_speed else ACCELERATION_DIGITS,
        )

    if is_speed:
        return replace(
            vs30_theme(snapshot, country, ()),
            layers=[layer],
            basis=layer.basis,
            numbers=numbers,
            subtitle=verbatim(layer.credit),
        )
    motion = snapshot.codes[layer.code].motion if layer.code in snapshot.codes else None
    subtitle = verbatim(f"{layer.code}, {layer.details['bands'][0]}") if motion else _general_pga_label([layer])
    return _acceleration_theme(
        country, [layer], subtitle, motion.limits if motion and motion.limits else GENERAL_PGA_LIMITS, numbers
    )


def default_theme(snapshot: Snapshot, country: Country, codes: Sequence[Code]) -> Theme:
    return (zone_theme if codes[0].zones else pga_theme)(snapshot, country, codes)


THEMES: dict[str, Callable[[Snapshot, Country, Sequence[Code]], Theme]] = {
    "zone": zone_theme,
    "pga": pga_theme,
    "vs30": vs30_theme,
    "soil": soil_theme,
    "faults": fault_theme,
}
THEME_NAMES = (*THEMES, "design")
_SPELLINGS = {"zones": "zone", "fault": "faults", "near-fault": "faults", "near_fault": "faults"}


def theme_name(name: Any) -> str:
    known = _SPELLINGS.get(str(name).lower(), str(name).lower())
    if known not in THEME_NAMES:
        raise InputError(
            Text(
                f"There is no theme {quoted(name)}. Valid: {listed(THEME_NAMES)}.",
                f"No existe el tema {quoted(name)}. Válido: {listed(THEME_NAMES)}.",
            )
        )
    return known
