"""What requests for storey forces and for a component share: the site, its one code, and options of their own."""

from __future__ import annotations

from hazardmap.assess.locate import SiteLocation
from hazardmap.assess.site.code_values import CodeValues
from hazardmap.assess.site.describe import survey_site
from hazardmap.assess.site.request import site_location_of
from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.base import Given


def assess_site(
    snapshot: Snapshot, location: str | None, lat: float | None, lon: float | None, given: Given, own: Given
) -> tuple[SiteLocation, CodeValues]:
    """The site's values under its first or its chosen code, enveloped over the candidate zones and soils.

    `given` are options that a spectrum takes too. `own` are the request's own, which reach the code as they are.
    """
    site_location = site_location_of(snapshot, location, lat, lon, given.get("crs"))
    survey, (code,) = survey_site(snapshot, site_location, given, first_code_only=True)
    survey.inputs.given = {code.id: {**survey.given(code), **own}}
    return site_location, CodeValues(survey, code, envelope=True)
