"""A code described for those who must choose among its classes, or label its values."""

from __future__ import annotations

from typing import Any

from hazardmap.codes.base import Code
from hazardmap.exports.wording import SITE_QUANTITIES, quantities_of
from hazardmap.values import plain


def describe_code(code: Code, lang: str) -> dict[str, Any]:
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
            {"id": name, "factor": factor, "default": name == code.ordinary_category}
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
        "options": [
            {
                "name": option.name,
                "kind": option.kind,
                "unit": option.unit,
                "help": option.help,
                "design": option.design,
            }
            for option in code.options
        ],
        "quantities": quantities,
        "spectrum_needs": [quantity.key for quantity in code.spectrum_inputs],
    }
    return dict(plain(described, lang))
