"""The page's search for street addresses, relayed to a Nominatim-compatible service.

Nominatim's usage policy asks that an application name itself, keep its answers, and make one request a second at
most, for all its users together. Only a relay can promise that.
"""

from __future__ import annotations

import json
import math
import os
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from hazardmap import __version__
from hazardmap.errors import InputError
from hazardmap.text import Text, one_line, quoted
from hazardmap.web.problems import BusyError, ServiceError

NOMINATIM = "https://nominatim.openstreetmap.org/"
USER_AGENT = f"hazardmap/{__version__} (seismic hazard map; address search on a user's click)"
CREDIT = Text("© OpenStreetMap contributors", "© colaboradores de OpenStreetMap")
CREDIT_URL = "https://www.openstreetmap.org/copyright"
INTERVAL_S = 1.0  # from the end of one request to the start of the next
TIMEOUT_S = 10
PAUSE_S = 60  # after the service says that it is asked too often, unless it says how long
MOST_AT_ONCE = 3  # searches in hand; each holds one of the server's threads
MOST_ADDRESSES, MOST_KEPT, MOST_BYTES = 8, 2_000, 1_000_000
_FAILED = Text(
    "The address search does not answer. Search for a town, give coordinates or click on the map.",
    "La búsqueda de direcciones no responde. Busque una localidad, indique coordenadas o haga clic en el mapa.",
)

Address = dict[str, Any]


def service_address(setting: str | bool | None) -> str | None:
    """The search's URL from the operator's setting, else from HAZARDMAP_GEOCODER; None if it is turned off."""
    if setting is None or setting is True:
        setting = os.environ.get("HAZARDMAP_GEOCODER", NOMINATIM)
    if not setting or setting.lower() in ("off", "no", "none"):
        return None
    try:
        parts = urlsplit(setting)
    except ValueError:
        parts = urlsplit("")
    if parts.scheme not in ("http", "https") or not parts.hostname:
        raise InputError(
            Text(
                f"--geocoder cannot be {quoted(setting)}. Valid: an address that starts with http, or off.",
                f"--geocoder no puede ser {quoted(setting)}. Válido: una dirección que empiece con http, u off.",
            )
        )
    path = parts.path.rstrip("/")
    return parts._replace(path=path if path.endswith(("/search", "/search.php")) else f"{path}/search").geturl()


class Geocoder:
    """Searches at `url`. Servers that share the folder `home` share the limit of one request a second."""

    def __init__(self, url: str, home: Path) -> None:
        self._url, self._lock_file = url, home / "geocoder.lock"
        self._kept: dict[tuple[Any, ...], list[Address]] = {}
        self._in_hand = threading.BoundedSemaphore(MOST_AT_ONCE)
        self._one_at_a_time = threading.Lock()
        self._paused_until = 0.0

    def search(self, words: str, countries: Sequence[str], lang: str, box: Sequence[float] | None) -> list[Address]:
        """The addresses in these countries that fit. Those in `box` (west, south, east, north) are preferred."""
        query = {
            "q": " ".join(words.split()),
            "format": "jsonv2",
            "limit": str(MOST_ADDRESSES),
            "countrycodes": ",".join(countries).lower(),
            "accept-language": lang,
        }
        if box:
            # Whole degrees, so that the same search after a small move of the map is not asked again.
            west, south, east, north = box
            edges = math.floor(west), math.floor(south), math.floor(east) + 1, math.floor(north) + 1
            query["viewbox"] = ",".join(map(str, edges))
        key = tuple(value.casefold() for value in query.values())
        if (kept := self._kept.get(key)) is not None:
            return kept
        with self._turn():
            # The same search may have been answered while this one waited.
            if key not in self._kept:
                if len(self._kept) >= MOST_KEPT:
                    del self._kept[next(iter(self._kept))]
                self._kept[key] = self._ask(query)
            return self._kept[key]

    @contextmanager
    def _turn(self) -> Iterator[None]:
        """Wait until no other request is under way, and the interval after the last has passed."""
        with ExitStack() as in_hand, ExitStack() as locks:
            if not self._in_hand.acquire(blocking=False):
                raise BusyError(math.ceil(MOST_AT_ONCE * INTERVAL_S))
            in_hand.callback(self._in_hand.release)
            if not self._one_at_a_time.acquire(timeout=TIMEOUT_S):
                raise BusyError(TIMEOUT_S)
            locks.callback(self._one_at_a_time.release)
            self._lock_out_other_servers(locks)
            try:
                yield
            finally:
                # The user has the answer at once, and the locks stay held for the interval.
                timer = threading.Timer(INTERVAL_S, locks.pop_all().close)
                timer.daemon = True
                timer.start()

    def _lock_out_other_servers(self, locks: ExitStack) -> None:
        from filelock import FileLock, Timeout

        try:
            self._lock_file.parent.mkdir(parents=True, exist_ok=True)
            locks.enter_context(FileLock(self._lock_file, timeout=TIMEOUT_S, thread_local=False))
        except Timeout:
            raise BusyError(TIMEOUT_S) from None
        except OSError:
            pass  # the folder cannot be written, so this server counts only its own requests

    def _ask(self, query: dict[str, str]) -> list[Address]:
        import requests

        if (pause := self._paused_until - time.monotonic()) > 0:
            raise BusyError(math.ceil(pause))
        try:
            with requests.get(
                self._url, params=query, headers={"User-Agent": USER_AGENT}, timeout=TIMEOUT_S, stream=True
            ) as response:
                if response.status_code == 429:
                    asked = response.headers.get("Retry-After", "")
                    pause = max(int(asked), 1) if asked.isdecimal() else PAUSE_S
                    self._paused_until = time.monotonic() + pause
                    raise BusyError(pause)
                response.raise_for_status()
                body = b""
                for chunk in response.iter_content(1 << 16):
                    if len(body := body + chunk) > MOST_BYTES:
                        raise ServiceError(_FAILED)
            places = json.loads(body)
            if not isinstance(places, list):
                raise ServiceError(_FAILED)
            return [_address(place) for place in places[:MOST_ADDRESSES]]
        except (requests.RequestException, ValueError, KeyError, TypeError) as error:
            raise ServiceError(_FAILED) from error


def _address(place: dict[str, Any]) -> Address:
    lat, lon, box = float(place["lat"]), float(place["lon"]), None
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        raise ValueError("not a position")
    if place.get("boundingbox"):
        south, north, west, east = map(float, place["boundingbox"])
        box = [west, south, east, north]
    return {"label": one_line(place["display_name"])[:300], "lat": lat, "lon": lon, "bbox": box}
