"""Finds from a request how its client wants to be answered. The server's own locale is the last resort."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

from flask import request
from werkzeug.datastructures import LanguageAccept
from werkzeug.http import parse_accept_header

from hazardmap.exports.tables import style_name_for
from hazardmap.text import LANGUAGES, default_language, locale_name
from hazardmap.web.call import Client


@lru_cache(maxsize=256)
def _preferences(accept_language: str) -> tuple[str | None, str | None]:
    """The language of ours that the header prefers, and the locale that the user's computer most likely has."""
    accepted = parse_accept_header(accept_language, LanguageAccept)
    tags = [tag.replace("_", "-") for tag, quality in accepted if quality and tag != "*"]
    if not tags:
        return accepted.best_match(LANGUAGES), None
    # `es-419, es, es-SV` names its country last, and the country decides the decimal mark.
    language = tags[0].split("-")[0].lower()
    with_country = (tag for tag in tags if tag.lower().startswith(f"{language}-") and tag[-2:].isalpha())
    return accepted.best_match(LANGUAGES), next(with_country, language)


def client_of(parameters: Mapping[str, str], accept_language: str, root: str) -> Client:
    """`parameters` may be unchecked: an error about them needs a language too."""
    preferred, locale = _preferences(accept_language)
    asked = parameters.get("lang")
    lang = asked if asked in LANGUAGES else preferred or default_language()
    if locale is None:
        # A program that names no locale gets the server's country, as the command line would.
        locale = f"{lang} {locale_name()}"
    return Client(lang, parameters.get("audience") == "page", style_name_for(locale), root)


def request_client() -> Client:
    return client_of(request.args, request.headers.get("Accept-Language", ""), request.script_root)
