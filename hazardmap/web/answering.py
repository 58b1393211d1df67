"""Runs a route's handler. The server's threads and the worker processes both answer through here."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext, suppress
from typing import Any

from hazardmap.api import Atlas, snapshot_of
from hazardmap.assess.snapshot import Snapshot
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
    """The reply to an order, which is a problem document if it cannot be met.

    If a layer is removed meanwhile, the work starts again without it.
    """
    with wording_for(order.client):
        try:
            snapshot = snapshot_of(atlas)
            with suppress(LayerRemovedError):
                reply = _try(snapshot, order, show_progress)
                # Maps and lists go on when data is missing, so the loss of a layer may have passed with no error.
                if not _has_lost_a_layer(snapshot, snapshot_of(atlas)):
                    return reply
            for _ in range(MOST_TRIES - 2):
                with suppress(LayerRemovedError):
                    return _try(snapshot_of(atlas), order, show_progress)
            return _try(snapshot_of(atlas), order, show_progress)
        except HazardMapError as error:
            return problem_reply(error, order.client.lang)


def _try(snapshot: Snapshot, order: Order, show_progress: ShowProgress) -> Reply:
    call = Call(snapshot, order.route, order.client, dict(order.query), order.files, order.folder, show_progress)
    return order.route.handler(call, **order.path_parts)


def _has_lost_a_layer(earlier: Snapshot, later: Snapshot) -> bool:
    return later is not earlier and any(layer not in later.catalogue.layers for layer in earlier.catalogue.layers)
