"""The uniform hazard spectrum of a site for one return period, and the code's spectrum on rock beside it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from hazardmap.assess.locate import SiteLocation
from hazardmap.assess.options import WITH_PROFILE_ONLY, check_options
from hazardmap.assess.origins import GIVEN, Origin
from hazardmap.assess.site.answer import Hazard, Spectrum
from hazardmap.assess.site.code_values import CodeValues
from hazardmap.assess.site.describe import describe, survey_site
from hazardmap.assess.site.request import site_location_of
from hazardmap.assess.site.spectra import assess_spectrum
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import Survey
from hazardmap.codes.base import Code, Given
from hazardmap.codes.option import Option
from hazardmap.errors import MissingDataError
from hazardmap.layers.manifest import LayerInfo
from hazardmap.text import Text, joined
from hazardmap.values import Array, Basis, HazardWarning, rounded, weakest

USUAL_RETURN_PERIOD = 475.0
RETURN_PERIOD = Option(
    "return_period",
    Text("Return period in years; 475 by default", "Período de retorno en años; 475 por omisión"),
    low=50,
    high=5000,
)
ROCK_VS30 = 761.0  # m/s; just on the stiff side of the codes' limit for rock
SAME_RETURN_PERIOD = 0.005  # 10 % in 50 years is 474.6 years, which people call 475
_BAND = re.compile(r"([\d.]+)(?: SA\(([\d.]+)\))?")

ESTIMATE = HazardWarning(
    "hazard-estimate",
    Text(
        "This hazard is hazardmap's own estimate, for screening only; it is no official value, nor MARN's. It may be "
        "off by a factor of 1.5, or 2 near faults and from 2 s on. Design with the code's spectrum.",
        "Esta amenaza es una estimación propia de hazardmap, solo preliminar; no es un valor oficial ni del MARN. "
        "Puede errar en un factor de 1.5, o de 2 cerca de fallas y desde 2 s. Diseñe con el espectro de la norma.",
    ),
)
_PGA_ONLY = HazardWarning(
    "pga-only",
    Text(
        "The installed layer has only PGA for this return period, so the spectrum is one point.",
        "La capa instalada solo tiene la PGA para este período de retorno: el espectro es un solo punto.",
    ),
)


@dataclass(frozen=True)
class HazardCurves:
    """What one source says of a site: by period, the acceleration in g at each return period in years."""

    origin: Origin
    by_period: Mapping[float, Mapping[float, float]]

    def spectrum(self, years: float) -> tuple[dict[float, float], bool]:
        """The ordinates by period, and whether any is interpolated. Nothing is extrapolated."""
        ordinates, interpolated = {}, False
        for period, curve in sorted(self.by_period.items()):
            known = sorted(curve)
            same = [each for each in known if abs(each / years - 1) <= SAME_RETURN_PERIOD]
            if same:
                ordinates[period] = curve[same[0]]
            elif known[0] < years < known[-1]:
                logarithm = np.interp(np.log(years), np.log(known), np.log([curve[each] for each in known]))
                ordinates[period], interpolated = float(np.exp(logarithm)), True
        return ordinates, interpolated


def hazard_options(snapshot: Snapshot) -> dict[str, Option]:
    """The options of `hazard`: a lookup's, and the return period."""
    return {RETURN_PERIOD.name: RETURN_PERIOD, **snapshot.site_options}


def calculate_hazard(
    snapshot: Snapshot, location: str | None, lat: float | None, lon: float | None, options: dict[str, Any]
) -> Hazard:
    """The hazard on rock at a site. Raises `MissingDataError` where no layer has it for that return period."""
    given = check_options(options, hazard_options(snapshot))
    years = given.pop(RETURN_PERIOD.name, USUAL_RETURN_PERIOD)
    site_location = site_location_of(snapshot, location, lat, lon, given.get("crs"))
    survey, (code,) = survey_site(snapshot, site_location, given, first_code_only=True)

    sources = _sources(survey, code)
    spectra = [(source, *source.spectrum(years)) for source in sources]
    # A map of PGA alone does not hide a whole spectrum beneath it; the answer's `pga` still shows that map.
    usable = [each for each in spectra if len(each[1]) > 1] or [each for each in spectra if each[1]]
    if not usable:
        raise MissingDataError(_what_is_missing(survey, sources, years))
    source, ordinates, interpolated = usable[0]
    origin, periods = source.origin, np.array(list(ordinates))

    warnings = [ESTIMATE] if origin.is_estimate else []
    warnings += [_PGA_ONLY] if list(ordinates) == [0] else []
    layers = [origin.layer.name] if origin.layer else []
    factors = (
        np.array(survey.error_factors(origin.layer, list(ordinates))) if origin.layer and origin.is_estimate else None
    )
    pga_curve = sorted(source.by_period.get(0.0, {}).items())
    return Hazard(
        answer=describe(survey, site_location, [CodeValues(survey, code)], warnings, layers),
        return_period=years,
        periods=periods,
        ordinates=rounded(np.array(list(ordinates.values()))),
        basis=weakest(origin.basis, Basis.INTERPOLATED) if interpolated else origin.basis,
        source=origin.source,
        curve_pga=rounded(np.array([pga for _, pga in pga_curve])),
        curve_annual_rate=rounded(1 / np.array([each for each, _ in pga_curve], dtype=float), 8),
        error_factors=factors,
        code_spectrum=_code_spectrum_on_rock(snapshot, site_location, code, given),
    )


def _sources(survey: Survey, code: Code) -> list[HazardCurves]:
    """The user's own rock ordinates, then installed layers, then the bundled model."""
    sources, catalogue = [], survey.catalogue
    motion = survey.design_motion(code)
    is_rock = not survey.given(code).get("sn_includes_site")
    if code.motion and motion and motion.origin.item() == GIVEN and is_rock:
        years = next(iter(code.motion.quantities))
        pairs = zip(code.motion.periods, motion.values.ravel().tolist(), strict=True)
        sources.append(HazardCurves(motion.origins[GIVEN], {period: {years: value} for period, value in pairs}))
    kinds = ("pga", "sn") if is_rock else ("pga",)
    for layer in catalogue.layers if survey.inputs.located else ():
        holds_hazard = layer.kind == "hazard" or (layer.installed and layer.kind in kinds)
        if holds_hazard and survey.country.id in layer.countries:
            sources.append(_curves_of(survey, layer))
    return [source for source in sources if source.by_period]


def _curves_of(survey: Survey, layer: LayerInfo) -> HazardCurves:
    bands, by_period = layer.details["bands"], dict[float, dict[float, float]]()
    for band, value in zip(bands, survey.catalogue.bands_at(layer, survey.points, bands)[0].tolist(), strict=True):
        # A general map names its main band "pga", and may not state its return period.
        named = _BAND.fullmatch(str(layer.details.get("return_period")) if band == "pga" else band)
        if named and value > 0:
            by_period.setdefault(float(named[2] or 0), {})[float(named[1])] = value
    return HazardCurves(Origin(layer.basis, layer.credit_text, layer), by_period)


def _what_is_missing(survey: Survey, sources: list[HazardCurves], years: float) -> Text:
    country = survey.country.name
    if sources:
        known = sorted({each for source in sources for curve in source.by_period.values() for each in curve})
        listing = ", ".join(f"{each:.0f}" for each in known)
        reason = Text(
            f"The hazard here is known for {listing} years, and is not extrapolated to {years:g}.",
            f"Aquí la amenaza se conoce para {listing} años, y no se extrapola a {years:g}.",
        )
    else:
        reason = Text(
            f"No layer of hazard with a stated return period covers this site in {country}.",
            f"Ninguna capa de amenaza con período de retorno indicado cubre este sitio de {country}.",
        )
    remedy = Text(
        "Install hazard curves or a map with `hazardmap data add pga FILE`. The code's own values need no such layer.",
        "Instale curvas de amenaza o un mapa con `hazardmap data add pga ARCHIVO`. Los valores de la norma no "
        "requieren esa capa.",
    )
    return joined([reason, remedy], " ")


def _code_spectrum_on_rock(
    snapshot: Snapshot, site_location: SiteLocation, code: Code, given: Given
) -> Spectrum | None:
    """The hazard is for rock, so the code's spectrum beside it is too, whatever the site's soil."""
    stiffness: Array = (
        code.soils.classify("vs", np.array([ROCK_VS30])) if "vs" in code.soils.limits else np.zeros(1, int)
    )
    on_rock = {name: given[name] for name in given if name not in ("vs30", "profile", *WITH_PROFILE_ONLY)}
    on_rock |= {"code": code.id, "soil": code.soils.classes[stiffness.item()]}
    spectrum = assess_spectrum(survey_site(snapshot, site_location, on_rock)[0], site_location, code)
    return None if spectrum.missing else spectrum
