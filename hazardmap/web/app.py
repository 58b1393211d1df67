"""Puts the WSGI application together, and sets the headers that protect it."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from urllib.parse import urlsplit

from flask import Flask, Response, request

from hazardmap import limits
from hazardmap.api import Atlas, snapshot_of
from hazardmap.web import geocoder as geocoding
from hazardmap.web import page
from hazardmap.web.call import PREFIX
from hazardmap.web.dispatch import Dispatcher, register_errors
from hazardmap.web.routes import routes
from hazardmap.web.waiting import Queue

OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
MULTIPART_OVERHEAD = 10_000
WORKERS, QUEUE = 2, 8


def create_app(
    atlas: Atlas | None = None,
    *,
    cors: Sequence[str] | str = (),
    street_tiles: str | None = None,
    geocoder: str | bool | None = None,
    workers: int = WORKERS,
    queue: int = QUEUE,
) -> Flask:
    """A WSGI application, which works below any path prefix.

    `cors` lists the origins whose pages may read the API, or is `*`. `street_tiles` is the XYZ address of the street
    background. `geocoder` is the address of a Nominatim-compatible service for the page's address search; `"off"` or
    False turns the search off.

    Uploads, maps, reports and plots run in at most `workers` processes, which start when they are first needed. With
    0 they run in this process, one at a time. `queue` more such requests may wait, and the rest get 503.
    """
    if workers < 0 or queue < 0:
        raise ValueError("workers and queue cannot be negative")
    atlas = atlas or Atlas()
    streets, search_url = street_tiles or OPENSTREETMAP, geocoding.service_address(geocoder)
    heavy = Queue(max(workers, 1), queue)
    snapshot = snapshot_of(atlas)

    app = Flask("hazardmap.web", template_folder=Path(__file__).parent, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = limits.UPLOAD_BYTES.most + MULTIPART_OVERHEAD
    app.config["MOST_WAITING_REQUESTS"] = heavy.capacity + (geocoding.MOST_AT_ONCE if search_url else 0)
    app.url_map.merge_slashes = False
    Dispatcher(atlas, heavy, in_workers=workers > 0).register(app, routes(snapshot, heavy))
    register_errors(app)
    search = geocoding.Geocoder(search_url, snapshot.catalogue.home) if search_url else None
    page.register(app, streets, search, list(snapshot.countries))
    _protect(app, {cors} if isinstance(cors, str) else set(cors), streets)
    return app


def _protect(app: Flask, origins: set[str], street_tiles: str) -> None:
    streets = urlsplit(street_tiles)
    for_all = [
        (
            "Content-Security-Policy",
            f"default-src 'self'; img-src 'self' data: blob: {streets.scheme}://{streets.netloc.replace('{s}', '*')}; "
            "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'",
        ),
        ("X-Content-Type-Options", "nosniff"),
        # OpenStreetMap refuses tiles to a page that sends no referrer. The origin alone tells it no site.
        ("Referrer-Policy", "strict-origin-when-cross-origin"),
        ("Permissions-Policy", "geolocation=(self)"),
    ]

    @app.after_request
    def protect(response: Response) -> Response:
        for name, value in for_all:
            response.headers.add(name, value)
        if origins and request.path.startswith(PREFIX):
            response.vary.add("Origin")
            if "*" in origins or request.origin in origins:
                response.headers["Access-Control-Allow-Origin"] = "*" if "*" in origins else str(request.origin)
                response.headers["Access-Control-Allow-Headers"] = "Content-Type, If-None-Match, Progress-Id"
                response.headers["Access-Control-Expose-Headers"] = "Content-Disposition, ETag, Retry-After"
        return response
