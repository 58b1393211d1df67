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
    from hazardmap.api import Atlas, folium_map, hazard, lookup, lookup_many, spectrum, write_map, write_report, zoning
    from hazardmap.assess.site.answer import Answer, CodeAnswer, Curve, Hazard, NearbyFault, Site, Spectrum
    from hazardmap.exports.spectrum import write_spectrum
    from hazardmap.keywords import DesignOptions, FoliumOptions, ListOptions, MapOptions, SiteOptions, ZoningOptions
    from hazardmap.layers.manifest import LayerInfo
    from hazardmap.text import Text
    from hazardmap.values import Basis, HazardWarning, Value

__version__ = "0.2.0"
__all__ = [
    "AmbiguousPlaceError",
    "Answer",
    "Atlas",
    "Basis",
    "CodeAnswer",
    "Curve",
    "DesignOptions",
    "FoliumOptions",
    "Hazard",
    "HazardMapError",
    "HazardWarning",
    "InputError",
    "LayerInfo",
    "LimitError",
    "ListOptions",
    "MapOptions",
    "MissingDataError",
    "NearbyFault",
    "OutsideCoverageError",
    "Site",
    "SiteOptions",
    "Spectrum",
    "Text",
    "Value",
    "ZoningOptions",
    "folium_map",
    "hazard",
    "lookup",
    "lookup_many",
    "spectrum",
    "write_map",
    "write_report",
    "write_spectrum",
    "zoning",
]

# Imported when first used, so that a lookup does not pay for plots and maps. The names not listed here are in `api`.
_MODULES = {
    **dict.fromkeys(
        ["Answer", "CodeAnswer", "Curve", "Hazard", "NearbyFault", "Site", "Spectrum"], "assess.site.answer"
    ),
    "write_spectrum": "exports.spectrum",
    **dict.fromkeys(
        ["DesignOptions", "FoliumOptions", "ListOptions", "MapOptions", "SiteOptions", "ZoningOptions"], "keywords"
    ),
    "LayerInfo": "layers.manifest",
    "Text": "text",
    **dict.fromkeys(["Basis", "HazardWarning", "Value"], "values"),
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'hazardmap' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"hazardmap.{_MODULES.get(name, 'api')}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
