"""The web map and its HTTP API."""

from __future__ import annotations

import mimetypes
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import urlsplit

from flask import Flask, Response, render_template, request, send_from_directory

from hazardmap import limits
from hazardmap.api import Atlas
from hazardmap.maps.leaflet import LEAFLET
from hazardmap.web import problems
from hazardmap.web.call import request_language
from hazardmap.web.dispatch import PREFIX, register
from hazardmap.web.routes import routes

__all__ = ["create_app"]

OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
MULTIPART_OVERHEAD = 10_000


def create_app(atlas: Atlas | None = None, *, cors: Sequence[str] | str = (), street_tiles: str | None = None) -> Flask:
    """A WSGI application. It keeps nothing between requests, and works below any path prefix.

    `cors` lists the origins whose pages may read the API, or is `*`. `street_tiles` is the XYZ address of the
    background that users may switch on.
    """
    origins = {cors} if isinstance(cors, str) else set(cors)
    streets = urlsplit(street_tiles or OPENSTREETMAP)
    policy = (
        f"default-src 'self'; img-src 'self' data: {streets.scheme}://{streets.netloc.replace('{s}', '*')}; "
        "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"
    )
    # Some Windows registries call .js plain text, which browsers refuse as a module.
    mimetypes.add_type("text/javascript", ".js")
    app = Flask(__name__, template_folder=Path(__file__).parent)
    app.config["MAX_CONTENT_LENGTH"] = limits.UPLOAD_BYTES.most + MULTIPART_OVERHEAD
    app.url_map.merge_slashes = False
    atlas = atlas or Atlas()
    register(app, atlas, routes(atlas))
    problems.register(app)

    @app.get("/")
    def page() -> Response:
        settings = {"lang": request_language(), "streets": streets.geturl(), "upload_limit": limits.UPLOAD_BYTES.most}
        return Response(render_template("index.html", **settings), headers={"Vary": "Accept-Language"})

    @app.get("/leaflet/<path:name>")
    def leaflet(name: str) -> Response:
        return send_from_directory(LEAFLET, name, max_age=86_400)

    @app.after_request
    def protect(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = policy
        response.headers["X-Content-Type-Options"] = "nosniff"
        # OpenStreetMap refuses tiles to a page that sends no referrer.
        response.headers["Referrer-Policy"] = "strict-origin-when-cross-origin"
        if origins and request.path.startswith(PREFIX):
            response.vary.add("Origin")
            if "*" in origins or request.origin in origins:
                response.headers["Access-Control-Allow-Origin"] = "*" if "*" in origins else str(request.origin)
                response.headers["Access-Control-Allow-Headers"] = "Content-Type, If-None-Match"
                response.headers["Access-Control-Expose-Headers"] = "Content-Disposition, ETag"
        return response

    return app
