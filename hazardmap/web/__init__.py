"""The web map and its HTTP API."""

from hazardmap.web.app import create_app

__all__ = ["create_app"]
