"""The API's routes. No parameter names a file or an address, and none changes a layer."""

from __future__ import annotations

from functools import partial
from typing import Any

from flask import Response, request

from hazardmap import __version__, report
from hazardmap.api import Atlas, snapshot_of
from hazardmap.codes.base import STATUS_NAMES
from hazardmap.codes.option import Option
from hazardmap.errors import InputError
from hazardmap.exports import spectrum as exports
from hazardmap.exports.descriptions import describe_code
from hazardmap.exports.wording import site_name
from hazardmap.maps.options import LEVEL, MAP_FORMATS, map_options
from hazardmap.text import Text, verbatim
from hazardmap.values import BASIS_MEANINGS, BASIS_NAMES, plain
from hazardmap.web import layers, uploads
from hazardmap.web.call import Call, Route, json_response
from hazardmap.web.openapi import openapi_document

MOST_PLACES = 200


def _text(name: str, help: str) -> Option:
    return Option(name, verbatim(help), "text")


FORMAT = _text("format", "The format of the answer")
BBOX = Option("bbox", verbatim("West, south, east, north in degrees"), "numbers", -360, 360, count=4)
LOCATION = (
    _text("q", "A location in any spelling, or a place's name"),
    Option("lat", verbatim("Latitude, with lon, in place of q"), low=-90, high=90, unit="°"),
    Option("lon", verbatim("Longitude"), low=-180, high=180, unit="°"),
)


def _location(call: Call) -> dict[str, Any]:
    where = {
        "location": call.query.pop("q", None),
        "lat": call.query.pop("lat", None),
        "lon": call.query.pop("lon", None),
    }
    if (where["location"] is None) == (where["lat"] is None) or (where["lat"] is None) != (where["lon"] is None):
        raise InputError(Text("Give either q, or both lat and lon.", "Indique q, o bien lat y lon."))
    return where


def lookup(atlas: Atlas, call: Call) -> Response:
    arguments: dict[str, Any] = _location(call) | call.query
    return json_response(atlas.lookup(**arguments).to_dict(call.lang))


def spectrum(atlas: Atlas, call: Call) -> Response:
    format, export = call.take_format(), {name: call.take(name) for name in ("ordinate", "units", "csv_style")}
    arguments: dict[str, Any] = _location(call) | call.query
    result = atlas.spectrum(**arguments)
    content = exports.export_spectrum(result, format, call.lang, **export)
    if format == "json":
        return Response(content, mimetype="application/json")
    name = (
        f"{Text('spectrum', 'espectro').say(call.lang)} {format if format in exports.PROGRAMS else ''} "
        f"{site_name(result.answer.site).split(',')[0]}"
    )
    return call.file(content, format, name, exports.FORMATS[format][0])


def calculation_report(call: Call) -> Response:
    format, project, where = call.take_format(), call.take("project"), _location(call)
    content, _ = report.report_bytes(
        call.snapshot, report.Request(**where, options=call.query, project=project), format, call.lang
    )
    return call.file(content, format, f"{Text('report', 'memoria').say(call.lang)} {project or ''}")


def zoning_map(call: Call) -> Response:
    from hazardmap.maps.area import find_area
    from hazardmap.maps.request import MapRequest

    format, name = call.take_format(), call.take("area")
    if name is None:
        raise InputError(Text("Give area: a name or a box.", "Indique area: un nombre o un recuadro."))
    order = MapRequest(call.snapshot, find_area(call.snapshot, name[:300], call.take("level")), call.lang, call.query)
    return call.file(order.render(format), format, f"{order.area.name} {order.theme.id}")


def places(call: Call) -> Response:
    text, box, count = call.take("q"), call.take("bbox"), int(call.take("limit") or 10)
    gazetteer = call.snapshot.catalogue.gazetteer()
    if text is not None and box is None:
        found = gazetteer.suggest(text[:200], count, units_only=bool(call.take("units")))
    elif box is not None and text is None:
        found = gazetteer.towns_within(box)[:count]
    else:
        raise InputError(Text("Give either q or bbox.", "Indique q o bbox."))
    return json_response({"places": plain(found, call.lang)})


def codes(call: Call) -> Response:
    bases = {str(basis): {"name": name, "meaning": BASIS_MEANINGS[basis]} for basis, name in BASIS_NAMES.items()}
    countries = {country.id: country.name for country in call.snapshot.countries.values()}
    described = [describe_code(code, call.lang) for code in call.snapshot.codes.values()]
    return json_response(
        {"codes": described, **plain({"bases": bases, "statuses": STATUS_NAMES, "countries": countries}, call.lang)}
    )


def health(call: Call) -> Response:
    return json_response({"status": "ok", "version": __version__, "layers": len(call.snapshot.catalogue.layers)})


def routes(atlas: Atlas) -> list[Route]:
    known = snapshot_of(atlas).options
    options = [option for option in known.values() if option.kind != "file" and option.name != "water_table"]
    site = [option for option in options if not option.design]
    mapping = map_options(known)
    exporting = [
        FORMAT,
        _text("ordinate", "The spectrum that a program's file holds"),
        _text("units", "Of a program's file"),
        exports.CSV_STYLE,
    ]
    searching = [
        _text("q", "The start of a name"),
        BBOX,
        Option("limit", verbatim("How many"), low=1, high=MOST_PLACES),
        Option("units", verbatim("Administrative units only"), "switch"),
    ]
    outlining = [
        BBOX,
        Option("level", verbatim("Of boundaries"), low=0, high=6),
        Option("tolerance", verbatim("Of simplification"), low=0, high=1, unit="°"),
    ]
    screening = [
        FORMAT,
        *(known[name] for name in ("crs", "code", "vs30", "soil")),
        _text("layer", "The sheet to read"),
        _text("fields", "With format json: the result columns wanted, separated by commas"),
        exports.CSV_STYLE,
    ]
    table = [
        Route(
            "/lookup",
            "A site's values under each code of its country",
            partial(lookup, atlas),
            [*LOCATION, *site],
            schema="Answer",
        ),
        Route(
            "/spectrum",
            "A site's spectra and design values",
            partial(spectrum, atlas),
            [*LOCATION, *exporting, *options],
            {name: kind for name, (_, kind) in exports.FORMATS.items()},
            "Spectrum",
        ),
        Route(
            "/report",
            "A site's calculation report",
            calculation_report,
            [*LOCATION, FORMAT, _text("project", "The project's name"), *options],
            report.FORMATS,
        ),
        Route(
            "/batch",
            "Screen a CSV, xlsx or GeoJSON file of sites",
            uploads.batch,
            screening,
            uploads.FORMATS,
            method="POST",
            cached=False,
        ),
        Route(
            "/map",
            "The zoning map of an area",
            zoning_map,
            [
                _text("area", "A name, or west,south,east,north"),
                FORMAT,
                LEVEL,
                *(option for name, option in mapping.items() if name != "per_unit"),
            ],
            MAP_FORMATS,
        ),
        Route(
            "/places", "Places by the start of their name, or the towns in a box", places, searching, schema="Places"
        ),
        Route("/codes", "The codes with their classes, categories and systems", codes),
        Route("/layers", "The layers in use, with legends and credits", layers.listing),
        Route(
            "/layers/<name>.geojson", "A vector layer", layers.features, outlining, {"geojson": "application/geo+json"}
        ),
        Route("/tiles/<name>/<int:z>/<int:x>/<int:y>.png", "An XYZ tile", layers.tile, formats={"png": "image/png"}),
        Route("/health", "Whether the service answers", health, cached=False),
    ]
    table.append(
        Route(
            "/openapi.json", "This document", lambda call: json_response(openapi_document(table, request.script_root))
        )
    )
    return table
