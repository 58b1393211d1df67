"""The table of the API's routes. No parameter names a file or an address, and none changes a layer."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from hazardmap import report
from hazardmap.assess.options import WITH_PROFILE_ONLY
from hazardmap.assess.site.component import component_options
from hazardmap.assess.site.forces import STOREY_COLUMNS, STOREY_SHEET, force_options, own_options
from hazardmap.assess.site.hazard import hazard_options
from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.option import Option
from hazardmap.exports import forces as force_exports
from hazardmap.exports import hazard as hazard_exports
from hazardmap.exports import spectrum as spectrum_exports
from hazardmap.exports.programs import PROGRAMS
from hazardmap.exports.spectrum import CSV_STYLE
from hazardmap.maps.options import LEVEL, MAP_FORMATS, map_options
from hazardmap.reading.site_columns import COLUMN_ROLES
from hazardmap.text import verbatim
from hazardmap.web import layers, lists, reference, sites, tables
from hazardmap.web.call import Route, json_reply
from hazardmap.web.openapi import openapi_document
from hazardmap.web.parameters import BBOX, FORMAT, LOCATION, text_parameter
from hazardmap.web.uploads import LIST_FIELD
from hazardmap.web.waiting import Queue

MOST_PLACES = 200
PLOTS = ("png", "svg")


def routes(snapshot: Snapshot, queue: Queue) -> list[Route]:
    """Every route, with the options of the snapshot's codes."""
    table = [*_site_routes(snapshot), *_file_routes(snapshot), *_map_routes(snapshot), *_reference_routes()]
    table += [
        Route(
            "getProgress",
            "/progress/<id>",
            "How far the request with this Progress-Id header has come",
            lambda call, id: json_reply(queue.progress(id)),
            schema="Progress",
            cached=False,
        ),
        Route(
            "getOpenApi",
            "/openapi.json",
            "This document",
            lambda call: json_reply(openapi_document(table, call.client.root)),
        ),
    ]
    return table


def _for_site(own: Iterable[Option], options: Iterable[Option]) -> dict[str, Any]:
    """A site route's parameters and files. An option that names a file elsewhere is an upload here."""
    declared = {option.name: option for option in (*LOCATION, *own, *options)}.values()
    return {
        "options": [option for option in declared if option.kind != "file"],
        "files": [option.name for option in declared if option.kind == "file"],
    }


def _site_routes(snapshot: Snapshot) -> list[Route]:
    design, codes = snapshot.options.values(), snapshot.codes.values()
    program = Option("format", verbatim("The program"), "text", choices={name: verbatim(name) for name in PROGRAMS})
    exporting = [
        text_parameter("ordinate", "The spectrum that a program's file holds"),
        text_parameter("units", "Of a program's file"),
        CSV_STYLE,
    ]
    spectrum_formats = {name: media_type for name, (_, media_type) in spectrum_exports.FORMATS.items()}
    return [
        Route(
            "lookup",
            "/lookup",
            "A site's values under each code of its country",
            sites.lookup,
            **_for_site([], snapshot.site_options.values()),
            schema="Answer",
            brief=True,
        ),
        Route(
            "spectrum",
            "/spectrum",
            "A site's spectra and design values",
            sites.spectrum,
            **_for_site([FORMAT, *exporting], design),
            formats=spectrum_formats,
            heavy_formats=PLOTS,
            schema="Spectrum",
        ),
        Route(
            "spectrumNotes",
            "/spectrum/notes",
            "The units and warnings of the file that /spectrum gives for a program",
            sites.spectrum_notes,
            **_for_site([program, *exporting], design),
            required=["format"],
            schema="SpectrumNotes",
        ),
        Route(
            "forces",
            "/forces",
            "A building's storey forces, shears and overturning moments",
            sites.forces,
            **_for_site([FORMAT, CSV_STYLE], force_options(codes).values()),
            formats={name: media_type for name, (_, media_type) in force_exports.FORMATS.items()},
            required=["storeys"],
            schema="Forces",
        ),
        Route(
            "component",
            "/component",
            "The force on a parapet, façade, tank or machine",
            sites.component,
            **_for_site([], component_options(codes).values()),
            required=["elevation", "height"],
            schema="Component",
        ),
        Route(
            "hazard",
            "/hazard",
            "A site's uniform hazard spectrum on rock",
            sites.hazard,
            **_for_site([FORMAT, CSV_STYLE], hazard_options(snapshot).values()),
            formats=hazard_exports.FORMATS,
            heavy_formats=PLOTS,
            schema="Hazard",
        ),
        Route(
            "report",
            "/report",
            "A site's calculation report",
            sites.calculation_report,
            **_for_site(
                [FORMAT, text_parameter("project", "The project's name")], [*design, *own_options(codes).values()]
            ),
            formats=report.FORMATS,
            heavy_formats=report.FORMATS,
        ),
    ]


def _file_routes(snapshot: Snapshot) -> list[Route]:
    reading = [
        snapshot.options["crs"],
        text_parameter("layer", "The sheet to read"),
        *(
            text_parameter(f"{role}_column", f"The column of {role}: its heading, #3 for the third, or - for none")
            for role in COLUMN_ROLES
        ),
    ]
    screening = [
        FORMAT,
        *(snapshot.options[name] for name in ("code", "vs30", "soil", "sn_includes_site") if name in snapshot.options),
        text_parameter("fields", "With format json: the result columns wanted, separated by commas"),
        CSV_STYLE,
    ]
    upload: dict[str, Any] = {"files": [LIST_FIELD], "required": [LIST_FIELD], "cached": False}
    return [
        Route(
            "batch",
            "/batch",
            "Screen a file of sites",
            lists.batch,
            [*screening, *reading],
            lists.FORMATS,
            "ScreenedList",
            heavy_formats=lists.FORMATS,
            **upload,
        ),
        Route(
            "previewBatch",
            "/batch/preview",
            "A list's first rows and sites, and how its columns are read",
            lists.preview,
            [Option("rows", verbatim("How many to show"), low=1, high=lists.MOST_PREVIEW_ROWS, whole=True), *reading],
            schema="ListPreview",
            heavy_formats=["json"],
            **upload,
        ),
        Route(
            "readProfile",
            "/profile",
            "A borehole's cells and strata, with no site",
            tables.profile,
            [snapshot.options[name] for name in WITH_PROFILE_ONLY],
            schema="ProfileTable",
            files=["profile"],
            required=["profile"],
        ),
        Route(
            "readStoreys",
            "/storeys",
            "A table of storeys' cells and levels, with no site",
            tables.storeys,
            [STOREY_COLUMNS, STOREY_SHEET],
            schema="StoreyTable",
            files=["storeys"],
            required=["storeys"],
        ),
    ]


def _map_routes(snapshot: Snapshot) -> list[Route]:
    mapping = [option for name, option in map_options(snapshot.options).items() if name != "per_unit"]
    outlining = [
        BBOX,
        Option("level", verbatim("Of boundaries"), low=0, high=6),
        Option("tolerance", verbatim("Of simplification"), low=0, high=1, unit="°"),
    ]
    return [
        Route(
            "map",
            "/map",
            "The zoning map of an area",
            layers.zoning_map,
            [text_parameter("area", "A name, or west,south,east,north"), FORMAT, LEVEL, *mapping],
            MAP_FORMATS,
            required=["area"],
            heavy_formats=MAP_FORMATS,
        ),
        Route("listLayers", "/layers", "The layers in use, with legends and credits", layers.listing),
        Route(
            "getFeatures",
            "/layers/<name>.geojson",
            "A vector layer",
            layers.features,
            outlining,
            {"geojson": "application/geo+json"},
        ),
        Route(
            "getTile",
            "/tiles/<name>/<int:z>/<int:x>/<int:y>.png",
            "An XYZ tile",
            layers.tile,
            formats={"png": "image/png"},
        ),
    ]


def _reference_routes() -> list[Route]:
    searching = [
        text_parameter("q", "The start of a name. Give either q or bbox"),
        BBOX,
        Option("limit", verbatim("How many"), low=1, high=MOST_PLACES),
        Option("units", verbatim("Administrative units only"), "switch"),
    ]
    return [
        Route(
            "findPlaces",
            "/places",
            "Places by the start of their name, or the towns in a box",
            reference.places,
            searching,
            schema="Places",
        ),
        Route("listCodes", "/codes", "The codes with their classes, categories and systems", reference.codes),
        Route("getHealth", "/health", "Whether the service answers", reference.health, cached=False),
    ]
