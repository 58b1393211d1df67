"""The answer for one site."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely

from hazardmap.assess.locate import SiteLocation, country_of
from hazardmap.assess.options import share_options
from hazardmap.assess.origins import NOWHERE
from hazardmap.assess.site.answer import Answer, CodeAnswer, NearbyFault, Site
from hazardmap.assess.site.code_values import CodeValues
from hazardmap.assess.site_warnings import ESTIMATED_PGA, NO_POSITION, survey_warnings
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import NEAREST_FAULTS, Survey, inputs_everywhere
from hazardmap.codes.base import Code, Country, Given
from hazardmap.codes.near_fault import LEVELS, magnitude
from hazardmap.codes.profile import MEASURES, Profile
from hazardmap.errors import InputError
from hazardmap.layers.catalogue import PGA_BAND
from hazardmap.layers.faults import Fault
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.points import Points
from hazardmap.text import Text, listed, verbatim
from hazardmap.values import Basis, HazardWarning, Value, rounded, unavailable

KM_DIGITS = 2
_NO_VS30 = Text(
    "No Vs30 is known here. Give --vs30 or --profile.",
    "No se conoce el Vs30 aquí. Indique --vs30 o --profile.",
)
_GENERAL_PGA = Text(
    "A general hazard map, for comparison; not a code value.",
    "Mapa general de amenaza, para comparar; no es un valor de norma.",
)


def chosen_codes(snapshot: Snapshot, country: Country, given: Given) -> list[Code]:
    """The code that the options name, or else all the country's codes. A code of another country is an error."""
    codes = snapshot.codes_of(country)
    if "code" not in given:
        return codes
    code = snapshot.code(given["code"])
    if code not in codes:
        valid = listed(other.id for other in codes)
        raise InputError(
            Text(
                f"{code.id} does not apply in {country.name}. Valid: {valid}.",
                f"{code.id} no rige en {country.name}. Válido: {valid}.",
            )
        )
    return [code]


def survey_site(
    snapshot: Snapshot, site_location: SiteLocation, given: Given, *, first_code_only: bool = False
) -> tuple[Survey, list[Code]]:
    """The survey of one site with the user's options, and the codes that answer there."""
    point = Points([site_location.lon or 0.0], [site_location.lat or 0.0])
    country = country_of(snapshot, site_location, point)
    codes = chosen_codes(snapshot, country, given)[: 1 if first_code_only else None]
    inputs = inputs_everywhere(share_options(given, codes, snapshot.codes_of(country)), codes, size=1)
    inputs.places, inputs.located = [site_location.place], site_location.lat is not None
    if "profile" in given:
        from hazardmap.reading.boreholes import read_profile

        inputs.profile = read_profile(
            given["profile"],
            given.get("water_table"),
            borehole=given.get("borehole"),
            columns=given.get("profile_columns"),
        )
        if inputs.profile.is_complete("vs"):
            inputs.vs30 = np.array([inputs.profile.average("vs")])
    return Survey(snapshot, country, point, inputs), codes


def describe(
    survey: Survey,
    site_location: SiteLocation,
    assessed: Sequence[CodeValues],
    warnings: Iterable[HazardWarning] = (),
    layers: Iterable[str] = (),
) -> Answer:
    """The answer for the one site of a survey, under the assessed codes, with the caller's `warnings` and `layers`."""
    numbers, units, _ = survey.units()
    unit, profile = units[numbers.item()], survey.inputs.profile
    lat, lon = (None if degrees is None else round(degrees, 7) for degrees in (site_location.lat, site_location.lon))
    leading = [warning for each in assessed for warning in each.leading_warnings]
    warnings = [*warnings, *leading, *site_location.warnings, *(profile.warnings if profile else ())]
    flags = survey_warnings(survey, [each.code for each in assessed])
    warnings += [warning for warning, applies in flags if applies]
    warnings += [warning for each in assessed for warning in each.warnings]
    place = site_location.place
    faults, fault_layers = _nearest_faults(survey)
    return Answer(
        Site(
            lat,
            lon,
            survey.country.id,
            unit.path,
            place.name if place else None,
            unit.municipality or None,
        ),
        _vs30(survey),
        _near_fault(survey),
        faults,
        tuple(CodeAnswer(each.code.id, each.code.title, each.code.status, each.values) for each in assessed),
        tuple({(warning.id, warning.message.en): warning for warning in warnings}.values()),
        _layers_used(
            survey, assessed, [*layers, unit.layer, *fault_layers, *([place.layer or "places"] if place else [])]
        ),
        _general_pga(survey),
        _microzone(survey),
        profile_summary(profile) if profile else None,
    )


def _vs30(survey: Survey) -> Value:
    found, profile = survey.vs30(), survey.inputs.profile
    origin = found.origins[found.origin.item()]
    if found.origin.item() == NOWHERE:
        return unavailable(_NO_VS30, "m/s")
    vs30, layer = found.values.item(), origin.layer
    if layer is None:
        return Value(vs30, origin.basis, "m/s", source=verbatim(profile.name) if profile else origin.source)
    details = {"uncertainty_factor": layer.vs30_factor, "range": _range(vs30, layer.vs30_factor, 0)}
    details |= {key: layer.details[key] for key in ("cell_km",) if key in layer.details}
    return Value(vs30, origin.basis, "m/s", source=origin.source, note=layer.accuracy, details=details)


def _range(value: float, factor: float, digits: int) -> tuple[float, float]:
    return rounded(value / factor, digits), rounded(value * factor, digits)


def _general_pga(survey: Survey) -> Value | None:
    if not survey.catalogue.pga_layers(survey.country.id):
        return None
    found = survey.pga()
    origin, pga = found.origins[found.origin.item()], found.values.item()
    if origin.layer is None:
        return unavailable(Text("No PGA map covers the site.", "Ningún mapa de PGA cubre el sitio."), "g")
    if not origin.is_estimate:
        details = {"return_period": origin.layer.details.get("return_period")}
        return Value(pga, origin.basis, "g", source=origin.source, note=_GENERAL_PGA, details=details)
    factor = survey.error_factors(origin.layer, [0.0])[0]
    rare = rounded(survey.catalogue.bands_at(origin.layer, survey.points, ["2475"]).item())
    details = {
        "return_period": int(PGA_BAND),
        "error_factor": factor,
        "range": _range(pga, factor, 2),
        "by_return_period": {PGA_BAND: pga, "2475": rare},
    }
    return Value(pga, origin.basis, "g", source=origin.source, note=ESTIMATED_PGA.message, details=details)


def _microzone(survey: Survey) -> Value | None:
    if not survey.catalogue.select("microzones", survey.country.id):
        return None
    found = survey.microzones()
    origin = found.origins[found.origin.item()]
    if origin.layer is None:
        return None
    features = survey.catalogue.features(origin.layer)
    touched = survey.catalogue.polygons(origin.layer).touching(shapely.Point(survey.points.bounds[:2]))
    labels = tuple(dict.fromkeys(features[index]["label"] for index in touched))
    return Value(features[found.values.item()]["label"], origin.basis, source=origin.source, candidates=labels)


def _near_fault(survey: Survey) -> Value:
    rule, level = survey.country.fault_rule, survey.fault_level().item()
    if level < 0:
        return unavailable(NO_POSITION.message, clause=rule.clause)
    source = verbatim("; ".join(layer.credit for layer in survey.catalogue.select("faults", survey.country.id)))
    details = {"caused_by": survey.near_faults()[1]} if level else {}
    return Value(
        LEVELS[level],
        survey.snapshot.near_fault_basis(survey.country),
        "",
        rule.clause,
        source,
        rule.note,
        details=details,
    )


def _nearest_faults(survey: Survey) -> tuple[tuple[NearbyFault, ...], list[str]]:
    if not survey.inputs.located:
        return (), []
    layer = survey.catalogue.faults()
    # A user's file often holds the very faults that are bundled.
    named: dict[str, tuple[Fault, float]] = {}
    for number, km in survey.ranked_faults():
        named.setdefault(layer.mapped[number].name, (layer.mapped[number], km))
    ranking = list(named.values())[:NEAREST_FAULTS]
    nearby = tuple(
        NearbyFault(
            fault.name,
            rounded(km, KM_DIGITS),
            fault.slip_mm_yr,
            rounded(magnitude(fault), 1),
            survey.catalogue.named(fault.layer).credit,
        )
        for fault, km in ranking
    )
    return nearby, [fault.layer for fault, _ in ranking]


def _layers_used(survey: Survey, assessed: Sequence[CodeValues], names: list[str]) -> tuple[LayerInfo, ...]:
    codes = [each.code for each in assessed]
    origins = [found.origins[found.origin.item()] for found in survey.findings(codes)]
    names += [*(origin.layer.name for origin in origins if origin.layer), *survey.table_layers(codes)]
    return tuple(survey.catalogue.named(name) for name in dict.fromkeys(names))


def profile_summary(profile: Profile) -> dict[str, Any]:
    """A borehole as an answer holds it: its averages, its strata and the columns that were read."""
    averages = {
        measure: Value(
            profile.average(measure),
            Basis.USER,
            unit,
            source=verbatim(profile.name),
            details={"measured_m": rounded(profile.measured_m(measure), 2)},
        )
        for measure, (_, unit) in MEASURES.items()
        if profile.measured_m(measure)
    }
    strata = [{key: item for key, item in vars(stratum).items() if item is not None} for stratum in profile.strata]
    return {
        "depth_m": profile.depth,
        "water_table_m": profile.water_table_m,
        "averages": averages,
        "strata": strata,
        "columns": list(profile.columns),
    }
