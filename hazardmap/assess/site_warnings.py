"""The warnings that follow from a survey, for one site and for a million alike."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from hazardmap.assess.origins import FROM_COARSE_MAP, FROM_MAP, FROM_OWN_VS30, FROM_SOIL_LAYER, GIVEN, NAMED, PointData
from hazardmap.assess.survey import Survey, remembered
from hazardmap.codes.base import IN_FORCE, Code
from hazardmap.codes.overrides import ROUNDING, below_code
from hazardmap.codes.soil import several
from hazardmap.text import Text, joined
from hazardmap.values import Array, HazardWarning

Flags = Iterator[tuple[HazardWarning, Array | bool]]  # warnings, each with the sites to which it applies


def _warning(id: str, en: str, es: str) -> HazardWarning:
    return HazardWarning(id, Text(en, es))


NEAREST_UNIT = _warning(
    "nearest-unit",
    "The site lies in no mapped unit (a coast, lake or border), so the nearest one is used. "
    "Check that it is the right one.",
    "El sitio no cae en ninguna unidad cartografiada (costa, lago o frontera): se usa la más cercana. "
    "Verifique que sea la correcta.",
)
NO_POSITION = _warning(
    "no-position",
    "The code lists this town but its position is not known, so faults and maps were not consulted. "
    "Give coordinates for those.",
    "La norma lista esta localidad pero no se conoce su posición: no se consultaron fallas ni mapas. "
    "Para eso indique coordenadas.",
)
SPLIT_UNIT = _warning(
    "split-unit",
    "This unit is split between zones, and we cannot tell in which one the site lies, so the most severe governs. "
    "Check the code's own map and give --zone.",
    "Esta unidad se reparte entre zonas y no sabemos en cuál está el sitio: rige la más severa. "
    "Consulte el mapa de la norma e indique --zone.",
)
NEAR_BOUNDARY = _warning(
    "near-zone-boundary",
    "Another zone lies nearer than the accuracy of the zone map, so the most severe governs. "
    "Confirm the zone and give --zone.",
    "Hay otra zona a menor distancia que la exactitud del mapa: rige la más severa. Confirme la zona e indique --zone.",
)
ZONE_DIFFERS = _warning(
    "zone-differs",
    "The zone given is not the one that the map has here.",
    "La zona dada no es la que el mapa tiene aquí.",
)
ABOVE_MAP = _warning(
    "above-map-range",
    "The published map says only “this value or above” here: the true hazard may be higher. "
    "Get the value from its authors and give it.",
    "Aquí el mapa publicado solo dice “este valor o más”: la amenaza real puede ser mayor. "
    "Obtenga el valor de sus autores e indíquelo.",
)
SOIL_SCREENING = _warning(
    "soil-from-map",
    "The soil class is read from a Vs30 map and is for screening only. Design needs a measured class.",
    "La clase de suelo se leyó de un mapa de Vs30 y es solo preliminar. El diseño requiere una clase medida.",
)
SOIL_COARSE = _warning(
    "soil-from-coarse-map",
    "The soil class is a rough guess from the slope of the land, and design values cover every class. "
    "Give --vs30, --soil or --profile.",
    "La clase de suelo es una estimación gruesa por la pendiente del terreno, y los valores de diseño cubren todas las "
    "clases. Indique --vs30, --soil o --profile.",
)
ESTIMATED_SN = _warning(
    "sn-estimate",
    "Sn is hazardmap's own estimate, not MARN's: it may be off by a factor of 1.5, or 2 near faults and from 2 s on. "
    "All that follows from it is for screening only.",
    "Sn es una estimación propia de hazardmap, no del MARN: puede errar en un factor de 1.5, o de 2 cerca de fallas y "
    "desde 2 s. Todo lo que resulta de ella es solo preliminar.",
)
ESTIMATED_PGA = _warning(
    "pga-estimate",
    "PGA is hazardmap's own estimate, not an official value: it may be off by a factor of 1.5, or 2 near faults. "
    "It changes no value of the code in force.",
    "La PGA es una estimación propia de hazardmap, no un valor oficial: puede errar en un factor de 1.5, o de 2 cerca "
    "de fallas. No cambia ningún valor de la norma vigente.",
)
SOIL_NEAR_LIMIT = _warning(
    "soil-near-limit",
    "The site may lie in more than one soil class. All of them are candidates, and the more severe value governs.",
    "El sitio puede caer en más de una clase de suelo. Todas ellas son candidatas y rige el valor más severo.",
)
SOIL_CONFLICT = _warning(
    "soil-conflict",
    "The soil class given is not the one that the Vs30, the log or the soil layer gives. The class given is used.",
    "La clase de suelo dada no es la que resulta del Vs30, del perfil o de la capa de suelos. Se usa la clase dada.",
)
SITE_STUDY = _warning(
    "site-study-required",
    "Site study required: the code gives this soil no coefficients and no spectrum.",
    "Se requiere un estudio de sitio: la norma no da coeficientes ni espectro para este suelo.",
)
NEAR_FAULT = _warning(
    "near-fault", "The site is near a mapped active fault.", "El sitio está cerca de una falla activa cartografiada."
)
MAYBE_NEAR_FAULT = _warning(
    "near-fault-possible",
    "The site may be near an active fault: the fault's size, rate or position is uncertain.",
    "El sitio puede estar cerca de una falla activa: su tamaño, tasa o posición son inciertos.",
)
FAULTS_POORLY_MAPPED = _warning(
    "faults-poorly-mapped",
    "Faults are poorly mapped here: the hazard is high, yet the nearest mapped fault is far away. "
    "There may be active faults nearby.",
    "Aquí las fallas están poco cartografiadas: la amenaza es alta, pero la falla cartografiada más cercana está "
    "lejos. Puede haber fallas activas cerca.",
)

FAR_FAULT_KM = 50
HIGH_PGA = 0.15  # g; Argentina's zone 2, the mildest of the zones that count as high


def poorly_mapped_faults(survey: Survey) -> Array:
    """Where the code in force says that the hazard is high, yet no mapped fault is near enough to explain it."""
    far = survey.nearest_fault()[1] > FAR_FAULT_KM
    if not np.count_nonzero(far):
        return far
    code = survey.snapshot.codes_of(survey.country)[0]
    if motion := survey.design_motion(code):
        return far & (motion.values.reshape(survey.size, -1)[:, 0] >= HIGH_PGA)
    # The upper half of a code's zones are its high ones.
    return far & (survey.mapped_zones(code).candidates >> len(code.zones) // 2 != 0)


def at_ceiling(motion: PointData) -> Array:
    """Where a layer's value is only a lower bound."""
    return (motion.values if motion.values.ndim == 1 else motion.values[:, 0]) >= motion.origins.ceilings[motion.origin]


@remembered
def motion_at_ceiling(survey: Survey, code: Code) -> Array:
    motion = survey.design_motion(code)
    assert motion is not None
    return at_ceiling(motion)


def survey_warnings(survey: Survey, codes: Sequence[Code]) -> Flags:
    """Each warning, with the sites to which it applies."""
    yield NO_POSITION, not survey.inputs.located
    yield NEAREST_UNIT, survey.units()[2]
    for code in codes:
        yield from _hazard_warnings(survey, code)
        yield from _soil_warnings(survey, code)
        if code.status != IN_FORCE:
            yield _proposal(code.title), True
    if survey.catalogue.select("hazard", survey.country.id):
        yield ESTIMATED_PGA, survey.pga().estimated()
    level = survey.fault_level()
    yield NEAR_FAULT, level == 2
    yield MAYBE_NEAR_FAULT, level == 1
    yield FAULTS_POORLY_MAPPED, poorly_mapped_faults(survey)
    yield from _assumptions(survey, codes)


@cache
def _proposal(title: str) -> HazardWarning:
    return _warning("proposal", f"{title}: a proposal, not in force.", f"{title}: es una propuesta; no está vigente.")


def _hazard_warnings(survey: Survey, code: Code) -> Flags:
    if code.zones:
        zones = survey.zones(code)
        yield SPLIT_UNIT, several(zones.values)
        yield NEAR_BOUNDARY, zones.candidates != zones.values
        if "zone" in survey.given(code):
            mapped = survey.mapped_zones(code).candidates
            yield ZONE_DIFFERS, (zones.origin == GIVEN) & (mapped != 0) & (mapped & zones.values == 0)
    if motion := survey.design_motion(code):
        yield ABOVE_MAP, motion_at_ceiling(survey, code)
        yield ESTIMATED_SN, motion.estimated()
        yield from _motion_below_map(survey, code, motion)


def _motion_below_map(survey: Survey, code: Code, motion: PointData) -> Flags:
    """The user's own ground motion wins, but not in silence where it is below the code's map or table."""
    assert code.motion is not None
    if code.motion.main.key not in survey.given(code):
        return
    mapped, symbol = survey.mapped_motion(code, next(iter(code.motion.quantities))), code.motion.main.symbol
    below = (motion.values < mapped.values * (1 - ROUNDING)).reshape(survey.size, -1).any(axis=1) & ~mapped.estimated()
    if mapped.values.size == 1:
        yield below_code(symbol, motion.values.item(), mapped.values.item()), below
    else:
        yield (
            _warning(
                "override-below-code",
                f"The {symbol} given is below the map's.",
                f"El {symbol} dado es menor que el del mapa.",
            ),
            below,
        )


def _soil_warnings(survey: Survey, code: Code) -> Flags:
    soil = survey.soil(code)
    if not np.count_nonzero(soil.candidates):
        return
    coarse = soil.origin == FROM_COARSE_MAP
    yield SITE_STUDY, soil.values == len(code.soils.classes)
    yield SOIL_SCREENING, soil.origin == FROM_MAP
    yield SOIL_COARSE, coarse
    yield SOIL_NEAR_LIMIT, several(soil.candidates) & ~coarse
    if code.id in survey.inputs.soils:
        measured = survey.measured_soil(code)
        is_firm = (measured.origin == FROM_OWN_VS30) | (measured.origin >= FROM_SOIL_LAYER)
        differs = is_firm & (measured.candidates & soil.candidates == 0)
        yield SOIL_CONFLICT, (soil.origin == NAMED) & differs


def _assumptions(survey: Survey, codes: Sequence[Code]) -> Flags:
    """What was assumed when a layer was added, at the sites that use the layer."""
    catalogue = survey.catalogue
    for layer in catalogue.once("assumptions", lambda: [each for each in catalogue.layers if each.assumptions]):
        if survey.country.id in layer.countries:
            heading = Text(f"Layer {layer.name}:", f"Capa {layer.name}:")
            message = heading + joined(layer.assumptions, " ")
            yield HazardWarning("layer-assumption", message), survey.uses(layer, codes)
