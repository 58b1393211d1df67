"""Runs a route's handler. The server's threads and the worker processes both answer through here."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext
from typing import Any

from hazardmap.api import Atlas, snapshot_of
from hazardmap.audience import without_flags
from hazardmap.errors import HazardMapError
from hazardmap.layers.catalogue import LayerRemovedError
from hazardmap.text import rewording
from hazardmap.web.call import Call, Client, Order, Reply, ShowProgress
from hazardmap.web.problems import problem_reply

MOST_TRIES = 4


def wording_for(client: Client) -> AbstractContextManager[Any]:
    """Within this block, every message is worded for the client."""
    return rewording(without_flags) if client.is_page else nullcontext()


def answer(atlas: Atlas, order: Order, show_progress: ShowProgress = lambda fraction, rows: None) -> Reply:
    """The reply to an order, which is a problem document if it cannot be met."""
    with wording_for(order.client):
        try:
            for _ in range(MOST_TRIES - 1):
                try:
                    return _try(atlas, order, show_progress)
                except LayerRemovedError:
                    continue  # the next try takes a new snapshot, which lacks that layer
            return _try(atlas, order, show_progress)
        except HazardMapError as error:
            return problem_reply(error, order.client.lang)


def _try(atlas: Atlas, order: Order, show_progress: ShowProgress) -> Reply:
    snapshot, query = snapshot_of(atlas), dict(order.query)
    call = Call(snapshot, order.route, order.client, query, order.files, order.folder, show_progress)
    return order.route.handler(call, **order.path_parts)
