"""The routes outside the API: the page, its files, and its search for street addresses."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from flask import Flask, Response, render_template, request, send_from_directory, url_for

from hazardmap import limits
from hazardmap.errors import InputError
from hazardmap.maps.leaflet import LEAFLET
from hazardmap.text import LANGUAGES, Text
from hazardmap.web import uploads
from hazardmap.web.call import JSON, encode_json
from hazardmap.web.clients import request_client
from hazardmap.web.geocoder import CREDIT, CREDIT_URL, Geocoder
from hazardmap.web.parameters import BBOX

STATIC = Path(__file__).parent / "static"
# Never asked of the system: a Windows registry may call .js plain text, and browsers then refuse to run it.
MEDIA_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".ico": "image/x-icon",
    ".js": "text/javascript",
    ".json": JSON,
    ".map": JSON,
    ".mjs": "text/javascript",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".woff2": "font/woff2",
}
LONGEST_ADDRESS, LONGEST_SEARCH_BYTES = 200, 4_000
_NO_ADDRESS = Text(
    f"Give an address of up to {LONGEST_ADDRESS} characters.",
    f"Indique una dirección de hasta {LONGEST_ADDRESS} caracteres.",
)


def _send(folder: Path, name: str, max_age: int | None = None) -> Response:
    media_type = MEDIA_TYPES.get(PurePosixPath(name).suffix.lower(), "application/octet-stream")
    return send_from_directory(folder, name, mimetype=media_type, max_age=max_age)


def register(app: Flask, street_tiles: str, geocoder: Geocoder | None, countries: Sequence[str]) -> None:
    """Add the page's routes. With no `geocoder` the page offers no address search."""

    @app.get("/")
    def page() -> Response:
        html = render_template(
            "index.html",
            lang=request_client().lang,
            streets=street_tiles,
            upload_limit=limits.UPLOAD_BYTES.most,
            list_formats=",".join(uploads.LIST_EXTENSIONS),
            table_formats=",".join(uploads.TABLE_EXTENSIONS),
            address_search=url_for("address_search") if geocoder else "",
        )
        return Response(html, headers={"Vary": "Accept-Language"})

    @app.get("/static/<path:filename>")
    def static(filename: str) -> Response:
        return _send(STATIC, filename)

    @app.get("/leaflet/<path:name>")
    def leaflet(name: str) -> Response:
        return _send(LEAFLET, name, max_age=86_400)

    if geocoder is None:
        return

    # A POST of JSON, with no CORS: no crawler, link or page of another site can make us search.
    @app.post("/address-search")
    def address_search() -> Response:
        request.max_content_length = LONGEST_SEARCH_BYTES
        asked = request.get_json()
        words = asked.get("q") if isinstance(asked, dict) else None
        if not isinstance(words, str) or not 0 < len(words.strip()) <= LONGEST_ADDRESS:
            raise InputError(_NO_ADDRESS)
        lang = asked["lang"] if asked.get("lang") in LANGUAGES else request_client().lang
        box = BBOX.read(asked["bbox"]) if asked.get("bbox") else None
        document = {
            "addresses": geocoder.search(words, countries, lang, box),
            "credit": {"text": CREDIT.say(lang), "url": CREDIT_URL},
        }
        return Response(encode_json(document), mimetype=JSON, headers={"Cache-Control": "no-store"})
