"""The themes by name, and those of the near-fault bands and of one installed layer.

Each maker takes a snapshot, a country and its codes. Given a `sample` of the mapped area, it names only the layers
and the basis that hold there. It raises `MissingDataError` when there is nothing to show.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import ACCELERATION_DIGITS, VS30_DIGITS, Survey
from hazardmap.codes.base import Code, Country
from hazardmap.codes.near_fault import LEVELS
from hazardmap.errors import InputError
from hazardmap.layers.manifest import LayerInfo
from hazardmap.maps.colours import FAULT_BAND_RAMP, ramp
from hazardmap.maps.themes import acceleration, soil, zones
from hazardmap.maps.themes.soil import VS30_LIMITS
from hazardmap.maps.themes.theme import Swatch, Theme
from hazardmap.text import Text, listed, quoted, verbatim
from hazardmap.values import Array, rounded

__all__ = ["THEMES", "TITLES", "VS30_LIMITS", "default_theme", "fault_theme", "layer_theme", "theme_name"]

SUMMARY = "summary"
TITLES = {
    "zone": zones.TITLE,
    "pga": acceleration.TITLE,
    "vs30": verbatim("Vs30"),
    "soil": soil.TITLE,
    "faults": Text("Near-fault bands", "Franjas de falla cercana"),
}
_FAULT_LEVELS = (
    Text("None mapped that qualifies", "Ninguna cartografiada que califique"),
    Text("Possibly near a fault", "Posiblemente cerca de una falla"),
    Text("Near a fault", "Cerca de una falla"),
)


def fault_theme(snapshot: Snapshot, country: Country, codes: Sequence[Code], sample: Survey | None = None) -> Theme:
    clause = country.fault_rule.clause
    return Theme(
        "faults",
        TITLES["faults"],
        Text(
            f"Distances of {clause}; many faults are not mapped",
            f"Distancias de {clause}; muchas fallas no están cartografiadas",
        ),
        country,
        [Swatch(*swatch) for swatch in zip(LEVELS, _FAULT_LEVELS, ramp(FAULT_BAND_RAMP, len(LEVELS)), strict=True)],
        snapshot.catalogue.select("faults", country.id),
        snapshot.near_fault_basis(country),
        categories=lambda survey: survey.fault_level(),
    )


def layer_theme(snapshot: Snapshot, country: Country, layer: LayerInfo) -> Theme:
    """One installed surface alone, whatever lies over it."""
    is_vs30, band = layer.kind in ("vs30", "dem"), layer.details["bands"][0]

    def numbers(survey: Survey) -> Array:
        values = snapshot.catalogue.sample([layer], survey.points, [band])[0][:, 0]
        return rounded(values, VS30_DIGITS if is_vs30 else ACCELERATION_DIGITS)

    if is_vs30:
        return replace(
            soil.vs30_theme(snapshot, country, ()),
            subtitle=layer.credit_text,
            layers=[layer],
            basis=layer.basis,
            numbers=numbers,
            hatched=None,
            hatch_label=None,
            caveat=soil.soil_caveat([layer]),
        )
    motion = snapshot.codes[layer.code].motion if layer.code in snapshot.codes else None
    subtitle = verbatim(f"{layer.code}, {band}") if motion else acceleration.general_label([layer])
    limits = motion.limits if motion and motion.limits else acceleration.GENERAL_LIMITS
    return acceleration.surface_theme(country, [layer], subtitle, limits, numbers)


def default_theme(snapshot: Snapshot, country: Country, codes: Sequence[Code], sample: Survey | None = None) -> Theme:
    """The first code's zones, or its map of accelerations if it has no zones."""
    return THEMES["zone" if codes[0].zones else "pga"](snapshot, country, codes, sample)


THEMES: dict[str, Callable[..., Theme]] = {
    "zone": zones.zone_theme,
    "pga": acceleration.pga_theme,
    "vs30": soil.vs30_theme,
    "soil": soil.soil_theme,
    "faults": fault_theme,
}
THEME_NAMES = (*THEMES, "design", SUMMARY)
_SPELLINGS = {
    **dict.fromkeys(("zones", "zona", "zonas"), "zone"),
    **dict.fromkeys(("fault", "near-fault", "near_fault", "fallas"), "faults"),
    "suelo": "soil",
    "diseño": "design",
    "resumen": SUMMARY,
}


def theme_name(name: Any) -> str:
    """The name of a theme as the user wrote it, checked."""
    known = _SPELLINGS.get(str(name).lower(), str(name).lower())
    if known not in THEME_NAMES:
        raise InputError(
            Text(
                f"There is no theme {quoted(name)}. Valid: {listed(THEME_NAMES)}.",
                f"No existe el tema {quoted(name)}. Válido: {listed(THEME_NAMES)}.",
            )
        )
    return known
