"""What is uncertain on a summary, in the order in which it matters to a planning office."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from hazardmap.assess.survey import Survey
from hazardmap.layers.manifest import LayerInfo
from hazardmap.maps.area import Area
from hazardmap.maps.credits import accuracy_line, acronym, basis_meaning, poorly_mapped_caveat, sentence
from hazardmap.maps.summary.code_cases import CodeCase
from hazardmap.maps.summary.findings import Finding, percent
from hazardmap.text import Text, joined, verbatim
from hazardmap.values import Basis

_OTHER_HAZARDS = Text(
    "The sheet does not assess liquefaction, landslides, surface rupture or tsunamis.",
    "La lámina no evalúa licuación, deslizamientos, ruptura en superficie ni tsunamis.",
)


def doubts(
    area: Area, sample: Survey, found: Sequence[Finding], cases: Sequence[CodeCase], lang: str
) -> list[tuple[Text, str]]:
    """Paragraphs, each with its subject."""
    zone, acceleration, soil, faults = found
    boundaries = sample.catalogue.select("boundaries", area.country.id)
    subjects = {
        Text("Zone", "Zona"): _zone(zone, sample, lang),
        Text("Acceleration", "Aceleración"): _acceleration(acceleration, lang),
        Text("Soil", "Suelo"): _soil(soil, lang),
        Text("Faults", "Fallas"): _faults(faults, sample, lang),
        Text("Spectra", "Espectros"): _spectra(cases, lang),
        Text("Boundaries", "Límites"): [*(_accuracy(layer, lang) for layer in boundaries), *area.warnings],
        Text("Other hazards", "Otras amenazas"): [_OTHER_HAZARDS],
    }
    said = {subject: joined(dict.fromkeys(sentences), " ").say(lang) for subject, sentences in subjects.items()}
    return [(subject, words) for subject, words in said.items() if words]


def _accuracy(layer: LayerInfo, lang: str) -> Text:
    """A layer's accuracy as a sentence. Only an installed one needs its name."""
    line = accuracy_line(layer, lang)
    return verbatim(line) if layer.installed else sentence(verbatim(line.partition(": ")[2]))


def _zone(finding: Finding, sample: Survey, lang: str) -> Iterator[Text]:
    theme = finding.theme
    if theme is None or theme.code is None or theme.id != "zone":
        return
    zones = sample.zones(theme.code)
    origins = [zones.origins[origin] for origin in np.unique(zones.origin)]
    if finding.uncertain:
        share = percent(finding.uncertain)
        yield Text(
            f"In {share} of the area (hatched) more than one zone is possible, and the most severe is shown. "
            "Confirm it on the code's own map.",
            f"En el {share} del área (rayado) hay más de una zona posible y se muestra la más severa. "
            "Confírmela en el mapa de la norma.",
        )
    else:
        yield Text(
            "No limit between zones runs through the area or near it.",
            "Ningún límite de zonas cruza el área ni pasa cerca.",
        )
    # A note speaks of one unit, so it is said only if it holds for the whole area.
    notes = {origin.note for origin in origins}
    if len(notes) == 1 and (note := notes.pop()):
        yield note
        return
    for layer in filter(None, (origin.layer for origin in origins)):
        if layer.installed or finding.uncertain:
            yield _accuracy(layer, lang)
    if theme.basis not in (Basis.CODE, Basis.USER):
        yield _basis(theme.basis, lang)


def _basis(basis: Basis, lang: str) -> Text:
    return Text("Basis:", "Base:") + verbatim(f"{basis_meaning(basis, lang)}.")


def _acceleration(finding: Finding, lang: str) -> Iterator[Text]:
    theme = finding.theme
    if theme is None:
        return
    if theme.drawing == "polygons":
        yield Text(
            "It is the code's one value for a whole zone. The real hazard varies within the zone.",
            "Es el valor único de la norma para toda una zona. La amenaza real varía dentro de ella.",
        )
        return
    if theme.caveat:
        yield theme.caveat + Text(
            "It changes no value of the code in force.", "No cambia ningún valor de la norma vigente."
        )
    yield from (_accuracy(layer, lang) for layer in theme.layers if layer.kind != "hazard")
    if finding.uncertain and theme.hatch_label:
        yield joined([theme.hatch_label, verbatim(f"({percent(finding.uncertain)}).")], " ")


def _soil(finding: Finding, lang: str) -> Iterator[Text]:
    layers = finding.theme.layers if finding.theme else []
    yield from (_accuracy(layer, lang) for layer in layers if layer.installed)
    if not all(layer.installed for layer in layers):
        yield Text(
            "The slope of the land says little about one lot, and often gives a stiffer soil than the real one.",
            "La pendiente del terreno dice poco de un lote y a menudo da un suelo más firme que el real.",
        )
    yield Text(
        "Until a study gives a site's class, use the most severe of the spectra at each period.",
        "Mientras un estudio no dé la clase de un sitio, use en cada período el más severo de los espectros.",
    )


def _faults(finding: Finding, sample: Survey, lang: str) -> Iterator[Text]:
    if caveat := poorly_mapped_caveat(sample):
        yield caveat
    yield sample.country.fault_rule.note
    yield from (_accuracy(layer, lang) for layer in (finding.theme.layers if finding.theme else ()) if layer.installed)


def _spectra(cases: Sequence[CodeCase], lang: str) -> Iterator[Text]:
    for case in cases:
        if case.rows and case.basis not in (Basis.CODE, Basis.USER):
            meaning = case.basis_note or sentence(verbatim(basis_meaning(case.basis, lang)))
            has_several_codes = len({each.code.id for each in cases}) > 1
            yield verbatim(f"{acronym(case.code)}:") + meaning if has_several_codes else meaning
