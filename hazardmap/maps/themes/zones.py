"""The theme of a code's seismic zones."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hazardmap.assess.origins import NOWHERE
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import Survey
from hazardmap.codes.base import Code, Country
from hazardmap.codes.soil import several
from hazardmap.errors import MissingDataError
from hazardmap.layers.manifest import LayerInfo
from hazardmap.maps.colours import ZONE_RAMPS, ramp
from hazardmap.maps.themes.theme import Swatch, Theme, weakest_basis
from hazardmap.text import Text, joined, verbatim
from hazardmap.values import Array, Basis, weakest

TITLE = Text("Seismic zones", "Zonificación sísmica")
SEVERAL_ZONES = Text(
    "Uncertain: several zones are possible; the most severe is shown",
    "Incierto: hay varias zonas posibles; se muestra la más severa",
)


def zone_layers(snapshot: Snapshot, code: Code) -> list[LayerInfo]:
    return [info for info, _ in snapshot.catalogue.zone_layers(code.id, code.zones)] if code.zones else []


def several_zones(survey: Survey, code: Code) -> Array:
    return several(survey.zones(code).candidates)


def governing_zones(survey: Survey, code: Code) -> Array:
    """The most severe candidate at each point, as an index into the code's zones; -1 where there is none."""
    severest = np.array([mask.bit_length() - 1 for mask in range(1 << len(code.zones))], dtype=np.int8)
    return severest.take(survey.zones(code).candidates)


def zone_label(code: Code, zone: str) -> Text:
    name = Text(f"Zone {zone}", f"Zona {zone}")
    return joined([name, code.zone_names[zone]], ": ") if zone in code.zone_names else name


def zone_basis(snapshot: Snapshot, code: Code, sample: Survey | None) -> Basis:
    """The weakest basis of a zone in a sample of the mapped area, or anywhere in the country."""
    if sample is not None:
        found = sample.zones(code)
        if bases := [found.origins[origin].basis for origin in np.unique(found.origin) if origin != NOWHERE]:
            return weakest(*bases)
    has_cuts = any(layer.strips for _, layer in snapshot.catalogue.zone_layers(code.id, code.zones))
    return weakest(weakest_basis(zone_layers(snapshot, code)), Basis.SECONDARY if has_cuts else Basis.CODE)


def zone_theme(snapshot: Snapshot, country: Country, codes: Sequence[Code], sample: Survey | None = None) -> Theme:
    code = next((code for code in codes if code.zones), None)
    if code is None or not zone_layers(snapshot, code):
        raise MissingDataError(
            Text(
                f"There are no zones for {codes[0].id}. "
                "Use --theme pga. Or install zones with `hazardmap data add zones FILE`.",
                f"No hay zonas para {codes[0].id}. "
                "Use --theme pga. O instale zonas con `hazardmap data add zones ARCHIVO`.",
            )
        )
    place = [other for other in snapshot.codes.values() if other.zones].index(code)
    colours = ramp(ZONE_RAMPS[place % len(ZONE_RAMPS)], len(code.zones))
    return Theme(
        "zone",
        TITLE,
        verbatim(code.title),
        country,
        [Swatch(zone, zone_label(code, zone), colour) for zone, colour in zip(code.zones, colours, strict=True)],
        zone_layers(snapshot, code),
        zone_basis(snapshot, code, sample),
        categories=lambda survey: governing_zones(survey, code),
        hatched=lambda survey: several_zones(survey, code),
        hatch_label=SEVERAL_ZONES,
        code=code,
    )
