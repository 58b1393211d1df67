"""A code described for those who must choose among its classes, or label its values."""

from __future__ import annotations

from typing import Any

from hazardmap.assess.site.component import COMPONENT_OPTIONS
from hazardmap.codes.base import Code
from hazardmap.codes.components import ComponentType
from hazardmap.codes.option import Option
from hazardmap.exports.wording import SITE_QUANTITIES, quantities_of
from hazardmap.values import plain


def describe_code(code: Code, lang: str) -> dict[str, Any]:
    """The code's entry in `codes --json`: its choices, options and quantities, in one language."""
    quantities = {
        key: {
            "symbol": quantity.symbol,
            "label": quantity.label,
            "formula": quantity.formula,
            "words": {str(word).lower(): text for word, text in quantity.words.items()},
        }
        for key, quantity in (SITE_QUANTITIES | quantities_of(code)).items()
    }
    described = {
        "id": code.id,
        "title": code.title,
        "country": code.country.id,
        "status": code.status,
        "zones": code.zones,
        "soils": [
            {"id": name, "vs30": code.soils.range_of(name), "needs_study": name == code.soils.special}
            for name in code.soils.names
        ],
        "categories": [
            {
                "id": name,
                "name": code.category_names.get(name),
                "factor": factor,
                "default": name == code.ordinary_category,
            }
            for name, factor in code.categories.items()
        ],
        "systems": [
            {
                "id": system.id,
                "name": system.name,
                "r": system.r,
                "factors": system.factors,
                "height_limits_m": system.height_limits,
            }
            for system in code.systems
        ],
        "ductilities": code.ductilities,
        "options": [_describe_option(option) for option in code.options],
        "has_forces": code.forces is not None,
        "force_options": [_describe_option(option) for option in (code.forces.options if code.forces else ())],
        "has_components": code.components is not None,
        "components": [_describe_type(kind) for kind in (code.components.types if code.components else ())],
        "component_options": [_describe_option(option) for option in (COMPONENT_OPTIONS if code.components else ())],
        "quantities": quantities,
        "spectrum_needs": [quantity.key for quantity in code.spectrum_inputs],
    }
    return dict(plain(described, lang))


def _describe_option(option: Option) -> dict[str, Any]:
    return {
        "name": option.name,
        "kind": option.kind,
        "unit": option.unit,
        "help": option.help,
        "design": option.design,
        "choices": [{"id": choice, "name": name} for choice, name in option.choices.items()],
    }


def _describe_type(kind: ComponentType) -> dict[str, Any]:
    return {
        "id": kind.id,
        "spanish_id": kind.spanish_id,
        "row": kind.row,
        "name": kind.name,
        "ap": kind.ap,
        "rp": kind.rp,
        "rp_is_limit": kind.rp_is_limit,
    }
