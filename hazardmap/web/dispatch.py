"""From a Flask request to a handler and back: checks, uploads, the ETag, and where the work runs."""

from __future__ import annotations

import datetime
import hashlib
import io
import sys
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

from flask import Flask, Request, Response, request
from werkzeug.exceptions import HTTPException
from werkzeug.wsgi import wrap_file

from hazardmap import __version__, limits
from hazardmap.api import Atlas, snapshot_of
from hazardmap.errors import HazardMapError
from hazardmap.web import host, uploads
from hazardmap.web.answering import answer, wording_for
from hazardmap.web.call import PREFIX, Client, Order, Reply, Route
from hazardmap.web.clients import client_of, request_client
from hazardmap.web.parameters import checked_query
from hazardmap.web.problems import MEDIA_TYPE, problem_body, problem_reply
from hazardmap.web.waiting import OneAtATime, Queue, Ticket
from hazardmap.web.workers import Workers, answer_here

# Sizes of uploads, after unzipping.
QUICK_BYTES = 200_000  # a borehole or storeys up to this are read at once, without waiting behind maps
LARGE_BYTES = 10 * limits.MB  # lists over this run one at a time
STREAMED_BYTES = 4 * limits.MB  # a reply over this is sent from its file


class Dispatcher:
    """Serves the API's routes: quick work in the request's thread, and heavy work through the queue."""

    def __init__(self, atlas: Atlas, queue: Queue, *, in_workers: bool) -> None:
        self._atlas, self._queue = atlas, queue
        self._workers = Workers(atlas) if in_workers else None
        self._brief = OneAtATime()

    def register(self, app: Flask, routes: Sequence[Route]) -> None:
        for route in routes:
            app.add_url_rule(PREFIX + route.path, route.id, partial(self._serve, route), methods=route.methods)

    def _serve(self, route: Route, /, **path_parts: Any) -> Response:
        incoming: Request = request._get_current_object()  # type: ignore[attr-defined]
        # Werkzeug's `args` would parse the same, and then build a MultiDict that nothing here needs.
        given = parse_qsl(incoming.query_string.decode(errors="replace"), keep_blank_values=True)
        if incoming.method == "POST":
            return self._serve_upload(incoming, route, given, path_parts)
        order = Order(route, _client(incoming, given), checked_query(route, given), path_parts)
        if not route.cached:
            return _response(answer(self._atlas, order), [("Cache-Control", "no-store")])
        tag = self._tag(incoming, order.client)
        caching = [("ETag", f'W/"{tag}"'), ("Cache-Control", "no-cache"), ("Vary", "Accept-Language")]
        if "HTTP_IF_NONE_MATCH" in incoming.environ:
            known = incoming.if_none_match
            if known.contains_weak(tag) and not known.star_tag:
                return Response(status=304, headers=caching)
        if route.brief:
            reply = self._brief.run(answer, self._atlas, order)
        elif order.query.get("format", route.default_format).strip() not in route.heavy_formats:
            reply = answer(self._atlas, order)
        else:
            with _new_folder() as folder:
                reply = self._answer_in_turn(incoming, replace(order, folder=Path(folder)), size=0)
        return _response(reply, caching if reply.status == 200 else [])

    def _serve_upload(
        self, incoming: Request, route: Route, given: list[tuple[str, str]], path_parts: dict[str, Any]
    ) -> Response:
        if set(route.formats) <= set(route.heavy_formats):
            checked_query(route, given)
            self._queue.refuse_if_full(_most_heavy(incoming))  # before up to 50 MB are copied
        with ExitStack() as cleanup:
            folder = Path(cleanup.enter_context(_new_folder()))
            given += uploads.form_parameters(incoming, route)
            query, client = checked_query(route, given), _client(incoming, given)
            try:
                files = uploads.receive(incoming, route, folder)
                size = sum(map(uploads.unzipped_size, files.values()))
            except HazardMapError as error:
                with wording_for(client):
                    return _response(problem_reply(error, client.lang))
            order = Order(route, client, query, path_parts, files, folder)
            if size > QUICK_BYTES or query.get("format", route.default_format).strip() in route.heavy_formats:
                reply = self._answer_in_turn(incoming, order, size)
            else:
                reply = answer(self._atlas, order)
            headers = [("Cache-Control", "no-store")]
            if isinstance(reply.content, Path) and reply.content.stat().st_size > STREAMED_BYTES:
                return _streamed(incoming, reply, reply.content, headers, cleanup)
            return _response(reply, headers)

    def _answer_in_turn(self, incoming: Request, order: Order, size: int) -> Reply:
        ticket = Ticket(incoming.headers.get("Progress-Id"), is_large=size > LARGE_BYTES)
        has_left = partial(host.client_has_left, incoming.environ)
        with self._queue.turn(ticket, _most_heavy(incoming), has_left):
            if self._workers is None:
                return answer_here(self._atlas, order, ticket, has_left)
            return self._workers.answer(order, ticket, has_left)

    def _tag(self, incoming: Request, client: Client) -> str:
        """An answer follows from the address, the layers and the day, so its tag is known before the work is done."""
        catalogue = snapshot_of(self._atlas).catalogue
        layers = catalogue.once("fingerprint", lambda: hashlib.sha256(repr(catalogue.layers).encode()).hexdigest())
        facts = f"{__version__} {layers} {datetime.date.today()} {client.lang} {client.csv_style} {incoming.path} "
        return hashlib.sha256(facts.encode(errors="replace") + incoming.query_string).hexdigest()[:32]


def _client(incoming: Request, given: list[tuple[str, str]]) -> Client:
    return client_of(dict(given), incoming.environ.get("HTTP_ACCEPT_LANGUAGE", ""), incoming.root_path)


def _new_folder() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="hazardmap-", ignore_cleanup_errors=True)


def _most_heavy(incoming: Request) -> int:
    """Under a host with few threads, one is kept for lookups."""
    threads = host.thread_count(incoming.environ)
    return sys.maxsize if threads is None else max(threads - 1, 1)


def _response(reply: Reply, headers: Sequence[tuple[str, str]] = ()) -> Response:
    content = reply.content.read_bytes() if isinstance(reply.content, Path) else reply.content
    return Response(content, reply.status, [*reply.headers.items(), *headers], mimetype=reply.media_type)


class _SentFile(io.FileIO):
    """A reply's file. The host closes it once it is sent, and that deletes the request's folder."""

    def __init__(self, path: Path, cleanup: ExitStack) -> None:
        self._cleanup = ExitStack()
        super().__init__(path)
        self._cleanup = cleanup.pop_all()

    def close(self) -> None:
        super().close()
        self._cleanup.close()


def _streamed(
    incoming: Request, reply: Reply, path: Path, headers: Sequence[tuple[str, str]], cleanup: ExitStack
) -> Response:
    all_headers = [*reply.headers.items(), *headers, ("Content-Length", str(path.stat().st_size))]
    body = wrap_file(incoming.environ, _SentFile(path, cleanup), 1 << 16)
    return Response(body, headers=all_headers, mimetype=reply.media_type, direct_passthrough=True)


def register_errors(app: Flask) -> None:
    """Answer every error that is raised outside a handler with a problem document too."""

    @app.errorhandler(HazardMapError)
    def our_error(error: HazardMapError) -> Response:
        client = request_client()
        with wording_for(client):
            return _response(problem_reply(error, client.lang))

    @app.errorhandler(HTTPException)
    def http_error(error: HTTPException) -> Response:
        if error.code == 413:
            return our_error(limits.UPLOAD_BYTES.error())
        status = error.code or 500
        headers = [(name, value) for name, value in error.get_headers() if name == "Allow"]
        return _response(
            Reply(problem_body(status, "http-error", error.description or ""), MEDIA_TYPE, status), headers
        )
