"""Every error that hazardmap raises on purpose."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from hazardmap.text import Text


class HazardMapError(Exception):
    """The root error. `str()` gives the message in the language of the locale."""

    id = "error"
    exit_status = 2
    http_status = 400

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text

    def __str__(self) -> str:
        return self.text.say()


class InputError(HazardMapError, ValueError):
    """A location, option or file cannot be used as given."""

    id = "bad-input"


class AmbiguousPlaceError(InputError):
    """A name fits several places. `candidates` describes each, with a `label` that names it alone."""

    id = "ambiguous-place"

    def __init__(self, text: Text, candidates: Sequence[dict[str, Any]] = ()) -> None:
        super().__init__(text)
        self.candidates = list(candidates)


class LimitError(InputError):
    """An input is larger than a stated limit."""

    id = "over-limit"
    http_status = 413


class OutsideCoverageError(HazardMapError):
    """The site or the file lies outside the countries that are covered."""

    id = "outside-coverage"
    exit_status = 3
    http_status = 404


class MissingDataError(HazardMapError):
    """The data that the request needs is not installed, not readable, or not given by the code."""

    id = "missing-data"
    exit_status = 3
    http_status = 404
