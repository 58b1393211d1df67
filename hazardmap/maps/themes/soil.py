"""The themes of Vs30 and of soil classes. A map says little about one site's soil, and they must show it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import Survey
from hazardmap.codes.base import Code, Country
from hazardmap.codes.soil import SoilTable, members, several
from hazardmap.errors import MissingDataError
from hazardmap.layers.manifest import LayerInfo
from hazardmap.maps.colours import SOIL_RAMP, ramp
from hazardmap.maps.themes.theme import Swatch, Theme, bands, layers_in_use, weakest_basis
from hazardmap.text import Text, joined, verbatim
from hazardmap.values import Array, Basis

TITLE = Text("Soil classes", "Clases de suelo")
VS30_LIMITS = (180, 240, 300, 360, 490, 620, 760)
_INSTALL_VS30 = Text(
    "No Vs30 map covers this area. "
    "Run `hazardmap data fetch usgs-vs30`, `hazardmap data add vs30 FILE` or `hazardmap data add dem FILE`.",
    "Ningún mapa de Vs30 cubre esta área. "
    "Ejecute `hazardmap data fetch usgs-vs30`, `hazardmap data add vs30 ARCHIVO` o `hazardmap data add dem ARCHIVO`.",
)
_SEVERAL_CLASSES = Text("Uncertain: several classes are possible", "Incierto: hay varias clases posibles")
_COARSE = Text("Uncertain: a rough guess from the slope", "Incierto: estimación gruesa por la pendiente")


def soil_code(codes: Sequence[Code]) -> Code | None:
    """The first code whose soil classes follow from Vs30."""
    return next((code for code in codes if "vs" in code.soils.limits), None)


def soil_layers(snapshot: Snapshot, code: Code) -> list[LayerInfo]:
    """The layers that give a code's soil class."""
    return snapshot.catalogue.vs30_layers(code.country.id) if "vs" in code.soils.limits else []


def class_range(names: Sequence[str]) -> Text:
    """Such as "SB to SD"."""
    return Text(f"{names[0]} to {names[-1]}", f"{names[0]} a {names[-1]}") if len(names) > 1 else verbatim(names[0])


def soil_caveat(layers: Sequence[LayerInfo]) -> Text:
    """How far the Vs30 of these layers can be trusted."""
    factor = max(layer.vs30_factor for layer in layers)
    parts = []
    if coarse := next((layer for layer in layers if not layer.installed), None):
        km = f"{coarse.details['cell_km']:g}"
        guess = Text(
            f"a rough guess from the slope, in cells of {km} km.",
            f"estimación gruesa por la pendiente, en celdas de {km} km.",
        )
        where = Text("Outside the installed map:", "Fuera del mapa instalado:")
        parts.append((where if len(layers) > 1 else Text("Screening only:", "Solo preliminar:")) + guess)
    if factor > 1:
        parts.append(
            Text(f"Vs30 may be off by a factor of {factor:g}.", f"El Vs30 puede errar en un factor de {factor:g}.")
        )
    return joined([*parts, Text("It does not replace a soil study.", "No reemplaza un estudio de suelos.")], " ")


def _is_coarse(survey: Survey) -> Array:
    found = survey.vs30()
    bundled = [origin.layer is not None and not origin.layer.installed for origin in found.origins]
    return np.array(bundled).take(found.origin)


def vs30_theme(snapshot: Snapshot, country: Country, codes: Sequence[Code], sample: Survey | None = None) -> Theme:
    layers = layers_in_use(snapshot.catalogue.vs30_layers(country.id), sample, Survey.vs30)
    if not layers:
        raise MissingDataError(_INSTALL_VS30)
    has_coarse = not layers[-1].installed
    return Theme(
        "vs30",
        verbatim("Vs30"),
        Text("Shear-wave velocity of the top 30 m", "Velocidad de onda de corte de los primeros 30 m"),
        country,
        bands(VS30_LIMITS, "m/s", ramp(SOIL_RAMP, len(VS30_LIMITS) + 1)[::-1]),
        layers,
        weakest_basis(layers),
        numbers=lambda survey: survey.vs30().values,
        limits=VS30_LIMITS,
        unit="m/s",
        hatched=_is_coarse if has_coarse else None,
        hatch_label=_COARSE if has_coarse else None,
        drawing="cells",
        caveat=soil_caveat(layers),
    )


def _class_label(soils: SoilTable, name: str, factor: float) -> Text:
    """The classes that a site may be in where the map reads `name`."""
    position, edges = soils.classes.index(name), [np.inf, *soils.limits["vs"], 0]
    ends = np.array([edges[position] - 0.1, edges[position + 1] + 0.1])
    possible = members(int(np.bitwise_or.reduce(soils.classes_within(ends, factor))), soils.classes)
    if factor == 1:
        return joined([verbatim(name), soils.range_of(name) or verbatim("")], ": ")
    return class_range(possible) + Text(f"(map: {name})", f"(mapa: {name})")


def soil_theme(snapshot: Snapshot, country: Country, codes: Sequence[Code], sample: Survey | None = None) -> Theme:
    code = soil_code(codes)
    if code is None:
        raise MissingDataError(
            Text(
                f"The soil types of {codes[0].id} do not follow from Vs30.",
                f"Los tipos de suelo de {codes[0].id} no resultan del Vs30.",
            )
        )
    layers = layers_in_use(soil_layers(snapshot, code), sample, Survey.vs30)
    if not layers:
        raise MissingDataError(_INSTALL_VS30)
    factor, names = max(layer.vs30_factor for layer in layers), code.soils.classes
    swatches = [
        Swatch(name, _class_label(code.soils, name, factor), colour)
        for name, colour in zip(names, ramp(SOIL_RAMP, len(names)), strict=True)
    ]
    origin = Text("from a Vs30 map, for screening only", "según un mapa de Vs30, solo preliminar")
    return Theme(
        "soil",
        TITLE,
        joined([verbatim(code.title), origin], " · "),
        country,
        swatches,
        layers,
        Basis.SCREENING,
        categories=lambda survey: survey.soil(code).values,
        hatched=lambda survey: several(survey.soil(code).candidates),
        hatch_label=_SEVERAL_CLASSES,
        drawing="cells",
        caveat=soil_caveat(layers),
        code=code,
    )
