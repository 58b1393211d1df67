"""The material that a log's words or USCS symbols name."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from hazardmap.text import fold

_FINE_SOIL = r"(?:arcillas?|limos?|suelos?|fangos?|lodos?|arcillos[oa]s?)"
_NAMED = {
    "peat": (
        rf"turbas?|turberas?|turbal(?:es)?|peats?|muck|(?:{_FINE_SOIL} (?:(?!con |sin |materia )\w+ ){{0,2}})"
        r"(?:organic[oa]s?|turbos[oa]s?)|^(?:muy |altamente )?organic[oa]s?|^materia organica"
        r"|(?:organic|peaty) (?:\w+ )?(?:clays?|silts?|soils?)|^organic$|(?:clays?|silts?) (?:highly |very )?organic$"
    ),
    "sand": r"arenas?|arenillas?|sands?",
    "silt": r"limos?|silts?|loess|loes",
    "clay": r"arcillas?|clays?",
    "gravel": r"gravas?|gravillas?|gravels?|ripios?|cantos? rodados?|bolones|cobbles",
    "rock": (
        r"rocas?|rocos[oa]|rocks?|bedrock|basamento|areniscas?|lutitas?|calizas?|granitos?|basaltos?|andesitas?"
        r"|sandstones?|siltstones?|mudstones?|limestones?|shales?|granites?|basalts?"
    ),
}
_SYMBOLS = {"peat": r"pt|o[hl]", "sand": r"s[wpmc]", "silt": r"m[lh]", "clay": r"c[lh]", "gravel": r"g[wpmc]"}
# These describe a soil, so they count wherever they stand: "loess colapsable".
_BEHAVIOURS = {
    "special": r"suelos? especial(?:es)?|special soils?|^e?special$",
    "liquefiable": r"licu(?:ables?|efactibles?|efactables?)|liquefiable",
    "collapsible": r"colapsables?|colapsibles?|collapsible|collapsing|debilmente cementad[oa]s?|weakly cemented",
    "sensitive": r"(?:extra)?sensitiv[oae]s?|sensibles?|quick clays?|arcillas? rapidas?|alta sensi[bt]i[lv]idad",
}
_SPECIAL_CLASS = re.compile(r"\b(?:sf|s5)\b|^(?:\w+ )?f$")
_DENIED = re.compile(
    r"\b(?:sin|no|non|not|without|poco|baja|low|slightly|libre de|free of)"
    r"(?: (?:presencia|contenido|indicios|rastros|signos|de|materia|es))* \w+"
)
_FILL = re.compile(r"\b(?:rellenos?|fill|made ground|escombros?)\b")
_THIN_BEDS = r"(?:lentes?|intercalaci\w+|intercalad\w+|laminas?|vetas?|capas?|lens(?:es)?|seams?|interbed\w*|layers?)"
_GRANULAR = r"(?:arenas?|arenos[oa]s?|limos?|limos[oa]s?|sandy?|sands|silty?|silts)"
_SAND_LENSES = re.compile(rf"\b(?:{_THIN_BEDS} (?:\w+ ){{0,2}}{_GRANULAR}|{_GRANULAR} {_THIN_BEDS})\b")
SEVERE = ("special", "liquefiable", "collapsible", "sensitive", "peat")


@dataclass(frozen=True)
class Material:
    name: str | None = None
    sand_lenses: bool = False
    mentions_peat: bool = False  # as a lesser part: "arena con turba"


def read_material(description: str, *, symbols: bool = True) -> Material:
    """The first soil that a description names: "arcilla con arena" is clay. `symbols` allows USCS symbols."""
    words = _DENIED.sub(" ", fold(description[:2000])).strip()
    found = {}
    for name, pattern in _NAMED.items():
        pattern += f"|{_SYMBOLS[name]}" if symbols and name in _SYMBOLS else ""
        if match := re.search(rf"\b(?:{pattern})\b", words):
            found[name] = match.start()
    first = min(found, key=found.__getitem__, default="fill" if _FILL.search(words) else None)
    if symbols and re.search(r"\b(?:pt|oh)\b", words):
        first = "peat"
    behaviours = [name for name, pattern in _BEHAVIOURS.items() if re.search(rf"\b(?:{pattern})\b", words)]
    if symbols and _SPECIAL_CLASS.search(words) and (first is None or not words.endswith(" f")):
        behaviours.insert(0, "special")
    return Material(
        behaviours[0] if behaviours else first,
        first != "sand" and bool(_SAND_LENSES.search(words)),
        "peat" in found and first != "peat",
    )


def combined(materials: Sequence[Material]) -> Material:
    """What several columns say of one stratum: a soil that needs a study if any names one, or else the first."""
    names = [material.name for material in materials if material.name]
    names.sort(key=lambda name: (name not in SEVERE, name == "fill"))
    name = names[0] if names else None
    return Material(
        name,
        name != "sand" and any(material.sand_lenses for material in materials),
        name != "peat" and any(material.mentions_peat for material in materials),
    )
