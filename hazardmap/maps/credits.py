"""What every map says of its sources, their accuracy and its date."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence

from hazardmap import __version__
from hazardmap.assess.site_warnings import FAULTS_POORLY_MAPPED, poorly_mapped_faults
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import Survey
from hazardmap.codes.base import Code
from hazardmap.exports.wording import PREVAIL
from hazardmap.layers.manifest import LayerInfo
from hazardmap.maps.area import Area, area_weights
from hazardmap.maps.themes.theme import Theme
from hazardmap.text import Text, one_line, verbatim
from hazardmap.values import BASIS_MEANINGS, BASIS_NAMES, Basis

_BETWEEN_NAMES = re.compile(r"; (?![^(]*\))")  # but not inside brackets
_KINDS = {
    "boundaries": Text("Boundaries", "Límites"),
    "faults": Text("Faults", "Fallas"),
    "zones": Text("Zones", "Zonas"),
    "hazard": verbatim("PGA"),
    "vs30": verbatim("Vs30"),
}


def poorly_mapped_percent(sample: Survey) -> int:
    """In how much of an area the hazard is high and yet no fault is mapped nearby."""
    return round(100 * float(area_weights(sample.points)[poorly_mapped_faults(sample)].sum()))


def poorly_mapped_caveat(sample: Survey) -> Text | None:
    percent = poorly_mapped_percent(sample)
    if percent == 100:
        return FAULTS_POORLY_MAPPED.message
    partly = Text(
        f"Faults are poorly mapped in {percent} % of the area: the hazard is high there, "
        "yet the nearest mapped fault is far away.",
        f"Las fallas están poco cartografiadas en el {percent} % del área: allí la amenaza es alta, "
        "pero la falla cartografiada más cercana está lejos.",
    )
    return partly if percent else None


def caveats(snapshot: Snapshot, area: Area, theme: Theme) -> list[Text]:
    """What no reader of a map may miss."""
    faults = poorly_mapped_caveat(Survey(snapshot, area.country, area.sample(4000)))
    return [caveat for caveat in (theme.caveat, faults) if caveat]


def layers_shown(snapshot: Snapshot, area: Area, themes: Sequence[Theme]) -> list[LayerInfo]:
    select, country = snapshot.catalogue.select, area.country.id
    towns = [layer for layer in select("places") if not layer.installed]  # installed places are not drawn
    setting = [*select("boundaries", country), *select("faults", country), *towns, *select("land")]
    layers = [*(layer for theme in themes for layer in theme.layers), *setting]
    return list({layer.name: layer for layer in layers}.values())


def source_lines(layers: Sequence[LayerInfo], lang: str) -> list[str]:
    """The layers' credits, then their licences."""
    sources, licences = (
        one_line("; ".join(dict.fromkeys(part for text in texts for part in _BETWEEN_NAMES.split(text) if part)))
        for texts in ([layer.credit_text.say(lang) for layer in layers], [layer.licence for layer in layers])
    )
    return [f"{sources}.", f"{Text('Licences', 'Licencias').say(lang)}: {licences}."]


def accuracy_line(layer: LayerInfo, lang: str) -> str:
    stated = layer.accuracy or Text("accuracy not stated", "exactitud no indicada")
    name = verbatim(layer.name) if layer.installed else _KINDS.get(layer.kind, verbatim(layer.kind.upper()))
    assumed = "".join(f" {assumption.say(lang)}" for assumption in layer.assumptions)
    return f"{name.say(lang)}: {stated.say(lang).rstrip('.')}.{assumed}"


def acronym(code: Code) -> str:
    """Such as NTDS: enough to tell apart the codes of one country."""
    return code.id.split("-", 1)[-1].upper()


def sentence(words: Text) -> Text:
    """A phrase with a capital and a full stop."""
    return Text(*(f"{each[0].upper()}{each[1:].rstrip('.')}." for each in (words.en, words.es)))


def basis_meaning(basis: Basis, lang: str) -> str:
    return f"{BASIS_NAMES[basis].say(lang)} ({BASIS_MEANINGS[basis].say(lang)})"


def imprint() -> str:
    return f"hazardmap {__version__} · {datetime.date.today().isoformat()}"


def map_notes(snapshot: Snapshot, area: Area, themes: Sequence[Theme], lang: str) -> dict[str, list[str]]:
    """Paragraphs by heading. The basis is that of the first theme; the others add their layers."""
    layers = layers_shown(snapshot, area, themes)
    accuracy = [
        f"{Text('Basis', 'Base').say(lang)}: {basis_meaning(themes[0].basis, lang)}.",
        *dict.fromkeys(accuracy_line(layer, lang) for layer in layers if layer.kind not in ("places", "land")),
        *(warning.say(lang) for warning in area.warnings),
    ]
    return {
        Text("Accuracy", "Exactitud").say(lang): accuracy,
        Text("Sources", "Fuentes").say(lang): source_lines(layers, lang),
        imprint(): [PREVAIL.say(lang)],
    }
