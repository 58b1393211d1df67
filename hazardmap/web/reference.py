"""The handlers that say what the service knows: places, codes and coordinate systems."""

from __future__ import annotations

from functools import cache

from hazardmap import __version__
from hazardmap.codes.base import STATUS_NAMES
from hazardmap.errors import InputError
from hazardmap.exports.descriptions import describe_code
from hazardmap.location.systems import NAMED, crs_named
from hazardmap.text import Text
from hazardmap.values import BASIS_MEANINGS, BASIS_NAMES, plain
from hazardmap.web.call import Call, Reply, json_reply


def places(call: Call) -> Reply:
    text, box, count = call.take("q"), call.take("bbox"), int(call.take("limit") or 10)
    gazetteer = call.snapshot.catalogue.gazetteer()
    if text is not None and box is None:
        found = gazetteer.suggest(text[:200], count, units_only=bool(call.take("units")))
    elif box is not None and text is None:
        found = gazetteer.towns_within(box)[:count]
    else:
        raise InputError(Text("Give either q or bbox.", "Indique q o bbox."))
    return json_reply({"places": plain(found, call.lang)})


@cache
def _systems_of_coordinates() -> list[dict[str, str]]:
    """Each system that has a plain name, once, as the EPSG calls it."""
    ids = [f"EPSG:{code}" for code in dict.fromkeys(NAMED.values())]
    return [{"id": id, "name": crs_named(id).name} for id in ids]


def codes(call: Call) -> Reply:
    snapshot = call.snapshot
    names = {
        "bases": {str(basis): {"name": name, "meaning": BASIS_MEANINGS[basis]} for basis, name in BASIS_NAMES.items()},
        "statuses": STATUS_NAMES,
        "countries": {country.id: country.name for country in snapshot.countries.values()},
        "systems_of_coordinates": _systems_of_coordinates(),
    }
    described = [describe_code(code, call.lang) for code in snapshot.codes.values()]
    return json_reply({"codes": described, **plain(names, call.lang)})


def health(call: Call) -> Reply:
    return json_reply({"status": "ok", "version": __version__, "layers": len(call.snapshot.catalogue.layers)})
