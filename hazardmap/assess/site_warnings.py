"""The warnings that follow from a survey, for one site and for a million alike."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from hazardmap.assess.survey import FROM_MAP, FROM_OWN_VS30, GIVEN, NAMED, PointData, Survey
from hazardmap.codes.base import IN_FORCE, Code
from hazardmap.codes.soil import several
from hazardmap.text import Text
from hazardmap.values import Array, HazardWarning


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
    "This unit is split between zones along a line that we do not have, so the most severe governs. "
    "Check the code's own map and give --zone.",
    "Esta unidad se reparte entre zonas por una línea que no tenemos: rige la más severa. "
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
SOIL_NEAR_LIMIT = _warning(
    "soil-near-limit",
    "Vs30 is near the limit between two soil classes. Both are candidates, and the more severe value governs.",
    "Vs30 está cerca del límite entre dos clases de suelo. Ambas son candidatas y rige el valor más severo.",
)
SOIL_CONFLICT = _warning(
    "soil-conflict",
    "The soil class given is not the one that the Vs30 or the log gives. The class given is used.",
    "La clase de suelo dada no es la que resulta del Vs30 o del perfil. Se usa la clase dada.",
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


def at_ceiling(motion: PointData) -> Array:
    """Where a layer's value is only a lower bound."""
    ceilings = [origin.layer.details.get("ceiling", np.inf) if origin.layer else np.inf for origin in motion.origins]
    return (motion.values if motion.values.ndim == 1 else motion.values[:, 0]) >= np.array(ceilings)[motion.origin]


def survey_warnings(survey: Survey, codes: Sequence[Code]) -> Iterator[tuple[HazardWarning, Array | bool]]:
    """Each warning, with the sites to which it applies."""
    yield NO_POSITION, not survey.inputs.located
    yield NEAREST_UNIT, survey.units()[2]
    for code in codes:
        if code.zones:
            zones = survey.zones(code)
            yield SPLIT_UNIT, several(zones.values)
            yield NEAR_BOUNDARY, zones.candidates != zones.values
            if "zone" in survey.given(code):
                mapped = survey.mapped_zones(code).candidates
                yield ZONE_DIFFERS, (zones.origin == GIVEN) & (mapped != 0) & (mapped & zones.values == 0)
        motion = survey.design_motion(code)
        if motion is not None:
            yield ABOVE_MAP, at_ceiling(motion)
        soil = survey.soil(code)
        if soil.candidates.any():
            measured = survey.measured_soil(code)
            yield SITE_STUDY, soil.values == len(code.soils.classes)
            yield SOIL_SCREENING, soil.origin == FROM_MAP
            yield SOIL_NEAR_LIMIT, several(soil.candidates)
            yield (
                SOIL_CONFLICT,
                (soil.origin == NAMED)
                & (measured.origin == FROM_OWN_VS30)
                & (measured.candidates & soil.candidates == 0),
            )
        if code.status != IN_FORCE:
            yield (
                HazardWarning(
                    "proposal",
                    Text(
                        f"{code.id} is a proposal; it is not in force.", f"{code.id} es una propuesta; no está vigente."
                    ),
                ),
                True,
            )
    level = survey.fault_level()
    yield NEAR_FAULT, level == 2
    yield MAYBE_NEAR_FAULT, level == 1
