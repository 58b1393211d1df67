"""The themes of Vs30 and of soil classes. A map says little about one site's soil, and they must show it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hazardmap.assess.origins import FROM_SOIL_LAYER, NOWHERE
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import Survey
from hazardmap.codes.base import Code, Country
from hazardmap.codes.soil import members, several
from hazardmap.errors import MissingDataError
from hazardmap.layers.manifest import LayerInfo
from hazardmap.maps.colours import SOIL_RAMP, ramp
from hazardmap.maps.themes.theme import Swatch, Theme, bands, layers_in_use, weakest_basis
from hazardmap.text import Text, joined, verbatim
from hazardmap.values import Array, Basis, weakest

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


def class_layers(snapshot: Snapshot, code: Code) -> list[LayerInfo]:
    """The installed polygons of a code's soil classes."""
    return [info for info, _ in snapshot.catalogue.soil_layers(code.country.id, code.id, code.soils.names)]


def soil_code(snapshot: Snapshot, codes: Sequence[Code]) -> Code | None:
    """The first code whose soil classes are installed as polygons, or else the first that classes by Vs30."""
    with_polygons = [code for code in codes if class_layers(snapshot, code)]
    return next(iter(with_polygons or [code for code in codes if "vs" in code.soils.limits]), None)


def soil_layers(snapshot: Snapshot, code: Code, sample: Survey | None) -> list[LayerInfo]:
    """The layers that give a code's soil class: polygons of classes, over maps of Vs30."""
    polygons = layers_in_use(class_layers(snapshot, code), sample, lambda survey: survey.soil(code))
    if "vs" not in code.soils.limits or (sample and (sample.soil(code).origin >= FROM_SOIL_LAYER).all()):
        return polygons
    return polygons + layers_in_use(snapshot.catalogue.vs30_layers(code.country.id), sample, Survey.vs30)


def soil_basis(sample: Survey, code: Code) -> Basis:
    """The weakest basis of a soil class in a sample."""
    soil = sample.soil(code)
    bases = [soil.origins[origin].basis for origin in np.unique(soil.origin) if origin != NOWHERE]
    return weakest(*bases) if bases else Basis.UNAVAILABLE


def class_range(names: Sequence[str]) -> Text:
    """Such as "SB to SD"."""
    return Text(f"{names[0]} to {names[-1]}", f"{names[0]} a {names[-1]}") if len(names) > 1 else verbatim(names[0])


def _widest_factor(layers: Sequence[LayerInfo]) -> float:
    return max((layer.vs30_factor for layer in layers if layer.kind != "soil"), default=1.0)


def soil_caveat(layers: Sequence[LayerInfo]) -> Text:
    """How far these layers can be trusted."""
    factor = _widest_factor(layers)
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


def _candidates(code: Code, name: str, factor: float, sample: Survey | None) -> tuple[str, ...]:
    """The classes that a site may really be in where the map reads `name`: in the sample, or else anywhere."""
    position, edges = code.soils.classes.index(name), [np.inf, *code.soils.limits["vs"], 0]
    masks = code.soils.classes_within(np.array([edges[position] - 0.1, edges[position + 1] + 0.1]), factor)
    if sample and (rows := sample.soil(code).values == position).any():
        masks = sample.soil(code).candidates[rows]
    return members(int(np.bitwise_or.reduce(masks)), code.soils.names)


def _class_label(code: Code, name: str, layers: Sequence[LayerInfo], sample: Survey | None) -> Text:
    soils = code.soils
    if name == soils.special:
        return Text(f"{name}: site study", f"{name}: estudio de sitio")
    factor = _widest_factor(layers)
    if factor == 1:
        return joined(filter(None, [verbatim(name), soils.range_of(name)]), ": ")
    possible = _candidates(code, name, factor, sample)
    if len(possible) == 1:
        return verbatim(name)
    if any(layer.kind == "soil" or layer.vs30_factor == 1 for layer in layers):
        return Text(f"{name}; if hatched,", f"{name}; con rayado,") + class_range(possible)
    return class_range(possible) + Text(f"(map: {name})", f"(mapa: {name})")


def soil_theme(snapshot: Snapshot, country: Country, codes: Sequence[Code], sample: Survey | None = None) -> Theme:
    code = soil_code(snapshot, codes)
    if code is None:
        raise MissingDataError(
            Text(
                f"The soil types of {codes[0].id} do not follow from Vs30.",
                f"Los tipos de suelo de {codes[0].id} no resultan del Vs30.",
            )
        )
    layers = soil_layers(snapshot, code, sample)
    if not layers:
        raise MissingDataError(_INSTALL_VS30)
    has_polygons, has_vs30 = layers[0].kind == "soil", layers[-1].kind != "soil"
    names = code.soils.names if has_polygons else code.soils.classes
    swatches = [
        Swatch(name, _class_label(code, name, layers, sample), colour)
        for name, colour in zip(names, ramp(SOIL_RAMP, len(names)), strict=True)
    ]
    subtitle = [verbatim(code.title)]
    subtitle += [Text("installed soil classes", "clases de suelo instaladas")] if has_polygons else []
    subtitle += [Text("from a Vs30 map, for screening only", "según un mapa de Vs30, solo preliminar")] * has_vs30
    return Theme(
        "soil",
        TITLE,
        joined(subtitle, " · "),
        country,
        swatches,
        layers,
        Basis.SCREENING if has_vs30 else weakest_basis(layers),
        categories=lambda survey: survey.soil(code).values,
        hatched=lambda survey: several(survey.soil(code).candidates),
        hatch_label=_SEVERAL_CLASSES,
        drawing="cells" if has_vs30 else "polygons",
        caveat=soil_caveat(layers),
        code=code,
    )
