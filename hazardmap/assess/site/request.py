"""From a location and its options, as a user gives them, to an answer or a spectrum."""

from __future__ import annotations

from typing import Any

from hazardmap.assess.locate import SiteLocation, locate_position, read_location
from hazardmap.assess.options import check_options
from hazardmap.assess.site.answer import Answer, Spectrum
from hazardmap.assess.site.code_values import CodeValues
from hazardmap.assess.site.describe import describe, survey_site
from hazardmap.assess.site.spectra import assess_spectrum
from hazardmap.assess.snapshot import Snapshot
from hazardmap.errors import InputError
from hazardmap.location.position import checked_position
from hazardmap.location.systems import is_projected, position_in
from hazardmap.text import Text


def look_up(
    snapshot: Snapshot, location: str | None, lat: float | None, lon: float | None, options: dict[str, Any]
) -> Answer:
    """A site's values under every code of its country."""
    given = check_options(options, snapshot.site_options)
    site_location = site_location_of(snapshot, location, lat, lon, given.get("crs"))
    survey, codes = survey_site(snapshot, site_location, given)
    return describe(survey, site_location, [CodeValues(survey, code) for code in codes])


def calculate(
    snapshot: Snapshot, location: str | None, lat: float | None, lon: float | None, options: dict[str, Any]
) -> Spectrum:
    """As `Atlas.spectrum`, but a site with no spectrum is a result too, which a report can explain."""
    given = check_options(options, snapshot.options)
    site_location = site_location_of(snapshot, location, lat, lon, given.get("crs"))
    survey, codes = survey_site(snapshot, site_location, given, first_code_only=True)
    return assess_spectrum(survey, site_location, codes[0])


def site_location_of(
    snapshot: Snapshot, location: str | None, lat: float | None, lon: float | None, crs: str | None
) -> SiteLocation:
    """Reads a location given as text, or as `lat` and `lon`."""
    if isinstance(location, str) and lat is None and lon is None:
        return read_location(snapshot, location, crs)
    if location is not None or lat is None or lon is None:
        raise InputError(
            Text(
                "Give either a location as text, or both lat and lon.",
                "Indique una ubicación como texto, o bien lat y lon.",
            )
        )
    if crs and is_projected(crs):
        raise InputError(
            Text(
                "lat and lon are degrees. Give projected coordinates as the location.",
                "lat y lon son grados. Indique las coordenadas proyectadas como ubicación.",
            )
        )
    position = checked_position(lat, lon)
    return locate_position(snapshot, position_in(crs, position.lat, position.lon) if crs else position)
