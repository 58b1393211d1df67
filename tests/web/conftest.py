"""For the page's tests: one server below a path prefix, stand-ins for other services, and a watched browser page."""

import io
import json
import re
from http.server import BaseHTTPRequestHandler
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit

import pytest
from PIL import Image

from tests.support import AWKWARD, local_server, serving
from tests.web.pages import BACKGROUND, SIZES, opened_page

ADDRESSES = [
    {"display_name": "1200, Avenida San Martín, Mendoza", "lat": "-32.89012", "lon": "-68.83934"},
    {"display_name": AWKWARD, "lat": "-31.53", "lon": "-68.52"},
]


@pytest.fixture(scope="session")
def services():
    """A stand-in for both the street tiles and the geocoder, with what each was asked."""
    asked = SimpleNamespace(referrers=[], searches=[])
    tile = io.BytesIO()
    Image.new("RGB", (256, 256), "white").save(tile, "png")

    class StandIn(BaseHTTPRequestHandler):
        def do_GET(self):
            address = urlsplit(self.path)
            if address.path == "/search":
                [words] = parse_qs(address.query)["q"]
                asked.searches.append(words)
                status = 500 if "avería" in words else 200
                body = json.dumps(ADDRESSES if re.search(r"\d", words) else []).encode()
            else:
                asked.referrers.append(self.headers["Referer"])
                status, body = 200, tile.getvalue()
            self.send_response(status)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with local_server(StandIn) as asked.address:
        yield asked


@pytest.fixture(scope="session")
def page_server(isolated_environment, services):
    tiles = services.address + "/{z}/{x}/{y}.png"
    with serving("--prefix", "/sismo", "--street-tiles", tiles, "--geocoder", services.address) as address:
        yield address


@pytest.fixture(params=SIZES)
def page(request, browser, page_server, services):
    """The page in Spanish, at each size."""
    with opened_page(browser, page_server, services.address, **SIZES[request.param]) as page:
        page.route(BACKGROUND, lambda route: route.abort())
        yield page


@pytest.fixture
def desktop(browser, page_server, services):
    """For what the size of the screen does not touch."""
    with opened_page(browser, page_server, services.address, **SIZES["desktop"]) as page:
        page.route(BACKGROUND, lambda route: route.abort())
        yield page
