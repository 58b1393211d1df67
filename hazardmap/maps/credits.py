"""What every map says of its sources, their accuracy and its date."""

from __future__ import annotations

import datetime

from hazardmap import __version__
from hazardmap.assess.snapshot import Snapshot
from hazardmap.exports.wording import PREVAIL
from hazardmap.maps.area import Area
from hazardmap.maps.themes.theme import Theme
from hazardmap.text import Text, one_line
from hazardmap.values import BASIS_MEANINGS, BASIS_NAMES

_KINDS = {
    "boundaries": Text("Boundaries", "Límites"),
    "faults": Text("Faults", "Fallas"),
    "zones": Text("Zones", "Zonas"),
}


def map_notes(snapshot: Snapshot, area: Area, theme: Theme, lang: str) -> dict[str, list[str]]:
    """Paragraphs by heading."""
    catalogue, country = snapshot.catalogue, area.country.id
    layers = [
        *theme.layers,
        *catalogue.select("boundaries", country),
        *catalogue.select("faults", country),
        *catalogue.select("places"),
        *catalogue.select("land"),
    ]
    layers = list({layer.name: layer for layer in layers}.values())
    sources, licences = (
        one_line("; ".join(dict.fromkeys(part for text in texts for part in text.split("; ") if part)))
        for texts in ([layer.credit for layer in layers], [layer.licence for layer in layers])
    )
    accuracy = [
        f"{Text('Basis', 'Base').say(lang)}: "
        f"{BASIS_NAMES[theme.basis].say(lang)} ({BASIS_MEANINGS[theme.basis].say(lang)})."
    ]
    for layer in layers:
        if layer.kind not in ("places", "land"):
            stated = layer.accuracy or Text("accuracy not stated", "exactitud no indicada")
            name = (
                layer.name
                if layer.installed
                else _KINDS.get(layer.kind, Text(layer.kind.upper(), layer.kind.upper())).say(lang)
            )
            accuracy.append(f"{name}: {stated.say(lang).rstrip('.')}.")
    made = f"hazardmap {__version__} · {datetime.date.today().isoformat()}"
    return {
        Text("Accuracy", "Exactitud").say(lang): [*accuracy, *(warning.say(lang) for warning in area.warnings)],
        Text("Sources", "Fuentes").say(lang): [
            f"{sources}.",
            f"{Text('Licences', 'Licencias').say(lang)}: {licences}.",
        ],
        made: [PREVAIL.say(lang)],
    }


def about(notes: dict[str, list[str]]) -> str:
    return " ".join(f"{heading}: {' '.join(lines)}" for heading, lines in notes.items())
