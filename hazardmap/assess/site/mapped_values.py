"""The zone, the ground motion and the soil class of one site: the values that are read, not computed."""

from __future__ import annotations

from typing import Any

import numpy as np

from hazardmap.assess import site_warnings
from hazardmap.assess.origins import FROM_COARSE_MAP, FROM_MAP, LISTED, NAMED, NOWHERE
from hazardmap.assess.survey import Survey, remembered
from hazardmap.codes.base import Code
from hazardmap.codes.soil import members
from hazardmap.layers.points import Points, arc_km
from hazardmap.text import Text
from hazardmap.values import Basis, Value, rounded, unavailable

_NO_ZONE = Text("No zone map covers the site. Give --zone.", "Ningún mapa de zonas cubre el sitio. Indique --zone.")
NO_SOIL = Text(
    "The soil is not known. Give --vs30, --soil or --profile.",
    "No se conoce el suelo. Indique --vs30, --soil o --profile.",
)
_NAME_THE_SOIL = Text(
    "This code's soil type does not follow from Vs30. Give --soil.",
    "El tipo de suelo de esta norma no resulta del Vs30. Indique --soil.",
)
_LOWER_BOUND = Text("A lower bound: the map's scale ends here.", "Cota inferior: la escala del mapa termina aquí.")


def zone_value(survey: Survey, code: Code) -> Value:
    """The most severe of the site's candidate zones, with the distance to the next one."""
    found = survey.zones(code)
    position = found.origin.item()
    if position == NOWHERE:
        return unavailable(_NO_ZONE, clause=code.zone_clause)
    details: dict[str, Any] = {}
    if position >= 0:
        layers = survey.catalogue.zone_layers(code.id, code.zones)
        is_cut, number = divmod(position, len(layers))
        info, layer = layers[number]
        masks, km = layer.next_zone(survey.points, found.values)
        if mask := masks.item():
            details["next_zone"] = {"zones": sorted(members(mask, code.zones)), "distance_km": rounded(km.item(), 1)}
        details["accuracy_km"] = info.accuracy_km
        if is_cut:
            details["accuracy_km"] = layer.accuracy_at(survey.points, found.values, np.array([True])).item()
    origin, zones = found.origins[position], members(found.candidates.item(), code.zones)
    return Value(
        zones[-1], origin.basis, "", code.zone_clause, origin.source, origin.note, tuple(sorted(zones)), details=details
    )


def motion_value(survey: Survey, code: Code, years: int) -> Value:
    """The code's ground motion for a return period, with its uncertainty or its error where it is an estimate."""
    assert code.motion is not None
    found, quantity, periods = survey.motion(code, years), code.motion.quantities[years], code.motion.periods
    position = found.origin.item()
    if position == NOWHERE:
        return unavailable(code.motion.missing, quantity.unit, quantity.clause)
    origin, details = found.origins[position], dict[str, Any]()
    value = Value(None, origin.basis, quantity.unit, quantity.clause, origin.source, details=details)
    if len(periods) > 1:
        value.value, details["periods"] = tuple(found.values[0].tolist()), periods
    else:
        value.value = found.values.item()
    if position == LISTED and quantity is code.motion.main:
        value.clause = code.motion.listed_clause or value.clause
    if origin.layer and origin.is_estimate:
        value.note, details["error_factor"] = origin.layer.accuracy, survey.error_factors(origin.layer, periods)
    if origin.basis is Basis.INTERPOLATED and found.uncertainty is not None:
        value.uncertainty = found.uncertainty.item()
        if nearest := _nearest_listed_town(survey, code):
            town, km = nearest
            details["nearest_town"] = {
                "name": town["name"],
                "distance_km": km,
                "value": town["listed"][code.id][quantity.key],
            }
        if site_warnings.motion_at_ceiling(survey, code).item():
            value.note, details["lower_bound"] = _LOWER_BOUND, True
    return value


@remembered
def _nearest_listed_town(survey: Survey, code: Code) -> tuple[dict[str, Any], float] | None:
    catalogue = survey.catalogue

    def gather() -> tuple[list[dict[str, Any]], Any]:
        places = catalogue.features(catalogue.select("places")[-1])
        towns = [place for place in places if code.id in place.get("listed", ()) and place.get("lat") is not None]
        return towns, Points([town["lon"] for town in towns], [town["lat"] for town in towns]).xyz

    towns, xyz = catalogue.once(("listed towns", code.id), gather)
    if not towns:
        return None
    squares = np.add.reduce(np.square(xyz - survey.points.xyz))
    nearest = squares.argmin()
    return towns[nearest], rounded(arc_km(squares.item(nearest) ** 0.5), 1)


def soil_value(survey: Survey, code: Code) -> Value:
    """The site's soil class and its candidates; or, where none is known, all the classes as candidates."""
    soils, found, logged = code.soils, survey.soil(code), survey.profile_class(code)
    position = found.origin.item()
    if position == NOWHERE:
        reason = logged.note if logged else NO_SOIL
        note = reason if soils.limits else _NAME_THE_SOIL
        return Value(None, Basis.UNAVAILABLE, "", soils.clause, note=note, candidates=soils.classes)
    origin, candidates = found.origins[position], members(found.candidates.item(), soils.names)
    value = Value(soils.names[found.values.item()], origin.basis, "", soils.clause, origin.source, None, candidates)
    if position in (FROM_MAP, FROM_COARSE_MAP):
        weakness = (site_warnings.SOIL_SCREENING if position == FROM_MAP else site_warnings.SOIL_COARSE).message
        value.note = logged.note + weakness if logged and logged.note else weakness
        value.details = {"from_map": True}
    if logged and logged.index is not None:
        value.details = {"by_measure": logged.by_measure}
        value.note = logged.note if position != NAMED else None
    if soils.special in candidates:
        study = site_warnings.SITE_STUDY.message
        value.note = value.note + study if value.note else study
    return value
