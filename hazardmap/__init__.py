"""Seismic zones, design spectra and zoning maps for Argentina, Bolivia, Costa Rica and El Salvador.

The names in `__all__` are the public interface, with `hazardmap.web.create_app`. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hazardmap.errors import (
    AmbiguousPlaceError,
    HazardMapError,
    InputError,
    LimitError,
    MissingDataError,
    OutsideCoverageError,
)

if TYPE_CHECKING:
    from hazardmap.api import Atlas, lookup, lookup_many, spectrum, write_map, write_report
    from hazardmap.assess.site.answer import Answer, Spectrum
    from hazardmap.exports.spectrum import write_spectrum
    from hazardmap.values import Basis, Value

__version__ = "0.1.0"
__all__ = [
    "AmbiguousPlaceError",
    "Answer",
    "Atlas",
    "Basis",
    "HazardMapError",
    "InputError",
    "LimitError",
    "MissingDataError",
    "OutsideCoverageError",
    "Spectrum",
    "Value",
    "lookup",
    "lookup_many",
    "spectrum",
    "write_map",
    "write_report",
    "write_spectrum",
]

# Imported when first used, so that a lookup does not pay for plots and maps.
_MODULES = {
    **dict.fromkeys(["Answer", "Spectrum"], "assess.site.answer"),
    **dict.fromkeys(["Atlas", "lookup", "lookup_many", "spectrum"], "api"),
    **dict.fromkeys(["Basis", "Value"], "values"),
    "write_map": "api",
    "write_report": "api",
    "write_spectrum": "exports.spectrum",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'hazardmap' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"hazardmap.{_MODULES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
