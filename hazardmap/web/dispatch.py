"""What every API route does before and after its own work: check the parameters, and tag the answer."""

from __future__ import annotations

import datetime
import hashlib
from collections.abc import Callable, Sequence
from typing import Any

from flask import Flask, Response, request

from hazardmap import __version__
from hazardmap.api import Atlas, snapshot_of
from hazardmap.assess.snapshot import Snapshot
from hazardmap.errors import InputError
from hazardmap.exports.wording import language
from hazardmap.location.systems import NAMES_HELP, names_no_file
from hazardmap.text import Text, listed, quoted
from hazardmap.web.call import Call, Route, request_language

PREFIX = "/api/v1"


def _checked_query(known: Sequence[str]) -> dict[str, str]:
    """A misspelt parameter is refused: dropped in silence, it would change a design."""
    for name, values in request.args.lists():
        if name not in known and name != "lang":
            valid = listed([*known, "lang"], most=60)
            raise InputError(
                Text(
                    f"There is no parameter {quoted(name)} here. Valid: {valid}.",
                    f"Aquí no existe el parámetro {quoted(name)}. Válido: {valid}.",
                )
            )
        if len(values) > 1:
            raise InputError(Text(f"{name} is given more than once.", f"{name} se indicó más de una vez."))
    language(request.args.get("lang") or None)
    query = {name: value for name, value in request.args.items() if value.strip() and name != "lang"}
    if "crs" in query and not names_no_file(query["crs"]):
        raise InputError(
            Text(
                f"Over HTTP, crs must be an EPSG code, a PROJ string of numbers only, or a name such as {NAMES_HELP}.",
                "Por HTTP, crs debe ser un código EPSG, una cadena PROJ solo con números, o un nombre como "
                f"{NAMES_HELP}.",
            )
        )
    return query


def _tag(snapshot: Snapshot, lang: str) -> str:
    """An answer follows from the address, the layers and the day, so its tag is known before the work is done."""
    layers = snapshot.catalogue.once(
        "fingerprint", lambda: hashlib.sha256(repr(snapshot.catalogue.layers).encode()).hexdigest()
    )
    facts = (
        f"{__version__} {layers} {datetime.date.today()} {lang} {request.path} ".encode(errors="replace")
        + request.query_string
    )
    return hashlib.sha256(facts).hexdigest()[:32]


def _view(atlas: Atlas, route: Route) -> Callable[..., Response]:
    known = list(route.parameters)

    def view(**path: Any) -> Response:
        call = Call(snapshot_of(atlas), request_language(), _checked_query(known), route)
        if not route.cached:
            response = route.handler(call, **path)
            response.headers["Cache-Control"] = "no-store"
            return response
        tag = _tag(call.snapshot, call.lang)
        is_fresh = request.if_none_match.contains_weak(tag) and not request.if_none_match.star_tag
        response = Response(status=304) if is_fresh else route.handler(call, **path)
        response.headers.update({"ETag": f'W/"{tag}"', "Cache-Control": "no-cache", "Vary": "Accept-Language"})
        return response

    return view


def register(app: Flask, atlas: Atlas, routes: Sequence[Route]) -> None:
    for route in routes:
        app.add_url_rule(PREFIX + route.path, route.path.replace(".", "_"), _view(atlas, route), methods=[route.method])
