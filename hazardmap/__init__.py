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
    from hazardmap.api import (
        Atlas,
        component,
        folium_map,
        forces,
        hazard,
        lookup,
        lookup_many,
        screen,
        spectrum,
        write_map,
        write_report,
        zoning,
    )
    from hazardmap.assess.site.answer import Answer, CodeAnswer, Curve, Hazard, NearbyFault, Site, Spectrum
    from hazardmap.assess.site.component import Component
    from hazardmap.assess.site.forces import Forces, StoreyForce
    from hazardmap.codes.base import Provision
    from hazardmap.exports.forces import write_forces
    from hazardmap.exports.spectrum import write_spectrum
    from hazardmap.keywords import (
        ComponentOptions,
        DesignOptions,
        FoliumOptions,
        ForceOptions,
        ListOptions,
        MapOptions,
        ReportOptions,
        ScreenOptions,
        SiteOptions,
        ZoningOptions,
    )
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
    "Component",
    "ComponentOptions",
    "Curve",
    "DesignOptions",
    "FoliumOptions",
    "ForceOptions",
    "Forces",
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
    "Provision",
    "ReportOptions",
    "ScreenOptions",
    "Site",
    "SiteOptions",
    "Spectrum",
    "StoreyForce",
    "Text",
    "Value",
    "ZoningOptions",
    "component",
    "folium_map",
    "forces",
    "hazard",
    "lookup",
    "lookup_many",
    "screen",
    "spectrum",
    "write_forces",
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
        [
            "DesignOptions",
            "FoliumOptions",
            "ListOptions",
            "MapOptions",
            "SiteOptions",
            "ZoningOptions",
            "ComponentOptions",
            "ForceOptions",
            "ReportOptions",
            "ScreenOptions",
        ],
        "keywords",
    ),
    "LayerInfo": "layers.manifest",
    "Text": "text",
    **dict.fromkeys(["Basis", "HazardWarning", "Value"], "values"),
    **dict.fromkeys(["Forces", "StoreyForce"], "assess.site.forces"),
    "Component": "assess.site.component",
    "write_forces": "exports.forces",
    "Provision": "codes.base",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'hazardmap' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"hazardmap.{_MODULES.get(name, 'api')}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
