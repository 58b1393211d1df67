"""The report's first and last sections: what it was given, and where its data come from."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from hazardmap.assess.snapshot import Snapshot
from hazardmap.audience import field_name
from hazardmap.codes.base import Code
from hazardmap.codes.option import Option
from hazardmap.exports import wording
from hazardmap.reading.columns import describe_columns
from hazardmap.report.calculation import Calculation
from hazardmap.report.document import Block, Body, Cell
from hazardmap.report.location_map import location_map
from hazardmap.report.request import Request, as_typed, stated_options
from hazardmap.report.steps import in_full
from hazardmap.text import Text, one_line
from hazardmap.values import BASES, BASIS_MEANINGS, BASIS_NAMES, Basis

# The files' own rows tell of these, and the subtitle of the code.
_STATED_ELSEWHERE = ("code", "profile", "profile_columns", "storeys", "storey_columns")
_LONGEST_INPUT = 120


def add_inputs_section(
    body: Body, snapshot: Snapshot, calculation: Calculation, request: Request, options: dict[str, Option]
) -> None:
    body.heading("Site and inputs", "Sitio y datos de entrada")
    answer, lang = calculation.answer, body.lang
    position = wording.coordinates(answer.site, lang) + ("" if answer.site.lat is None else " (WGS 84)")
    rows: list[list[Cell | str]] = [
        [body.say("Location", "Ubicación"), f"{wording.site_name(answer.site)} · {position}"]
    ]
    rows += [list(row) for row in _inputs(calculation, stated_options(request, options), options, lang)]
    if profile := calculation.profile:
        depth = body.say(f"to a depth of {profile.depth:g} m", f"hasta {profile.depth:g} m de profundidad")
        rows.append([body.say("Borehole", "Sondeo"), _file_cell(body, profile.name, depth, profile.columns)])
    if building := calculation.building:
        size = f"N = {len(building.storeys)}, H = {in_full(building.height)} m, W = {in_full(building.weight)}"
        unit = calculation.weight_unit
        rows.append([body.say("Storeys", "Pisos"), _file_cell(body, building.name, f"{size} {unit}", building.columns)])
    if answer.faults:
        faults = "; ".join(f"{one_line(fault.name)}, {fault.distance_km:.1f} km" for fault in answer.faults)
        rows.append([body.say("Nearest mapped faults", "Fallas cartografiadas más cercanas"), faults])
    body.table([], rows, (4.3, 13.7))
    if drawn := location_map(snapshot, answer, lang):
        png, theme = drawn
        body.picture(png, f"Location of the site. {theme.en}.", f"Ubicación del sitio. {theme.es}.")


def _inputs(
    calculation: Calculation, given: Mapping[str, Any], options: Mapping[str, Option], lang: str
) -> Iterator[tuple[str, str]]:
    for name, item in given.items():
        if name not in _STATED_ELSEWHERE:
            title = field_name(name.replace("_", "-"), lang)
            words = _input_words(calculation.code, options[name], item, lang)
            yield title if len(title) < 3 else title[0].upper() + title[1:], words


def _input_words(code: Code, option: Option, item: Any, lang: str) -> str:
    if item is True:
        return Text("yes", "sí").say(lang)
    if option.choices:
        return option.choices[item].say(lang)
    if isinstance(item, tuple):
        return f"{'; '.join(map(as_typed, item[:30]))}{'…' if item[30:] else ''} {option.unit}".strip()
    names = {"system": {system.id: system.name for system in code.systems}, "category": code.category_names}
    meanings = {key.lower(): name for key, name in names.get(option.name, {}).items()}
    meaning = meanings.get(str(item).lower())
    words = f"{as_typed(item)[:_LONGEST_INPUT]} {option.unit}".strip()
    return f"{words} ({meaning.say(lang)})" if meaning and meaning.say(lang).lower() != words.lower() else words


def _file_cell(body: Body, name: str, summary: str, columns: Sequence[Mapping[str, Any]]) -> Cell:
    described = describe_columns(columns)
    # Headings are the user's own words, so they are not reworded as messages are.
    read = body.say(f"Columns read: {described.en}.", f"Columnas leídas: {described.es}.") if columns else ""
    return Cell(f"{one_line(name)}: {summary}".strip(), read)


def add_sources_section(body: Body, calculation: Calculation, command: str) -> None:
    body.heading("Data and reproduction", "Datos y reproducción")
    answer, lang = calculation.answer, body.lang
    rows: list[list[Cell | str]] = [
        [
            layer.name,
            Cell(layer.source_text.say(lang), layer.accuracy.say(lang) if layer.accuracy else ""),
            layer.licence or "—",
            Cell(str(layer.date), layer.sha256.get("data", "")[:8]),
        ]
        for layer in answer.layers
    ]
    header = body.say(
        "Layer|Source and accuracy|Licence|Date, SHA-256", "Capa|Fuente y exactitud|Licencia|Fecha, SHA-256"
    )
    body.table(header.split("|"), rows, (1.4, 6, 1.9, 1.5))
    general = [value for _, value in wording.site_values(answer)]
    used = {value.basis for value in (*calculation.values.values(), *calculation.spectrum.ordinates.values(), *general)}
    meanings = "; ".join(
        f"{BASIS_NAMES[basis].say(lang)}: {BASIS_MEANINGS[basis].say(lang)}"
        for basis in BASES
        if basis in used and basis is not Basis.UNAVAILABLE
    )
    source = calculation.code.source.say(lang)
    body.small(
        body.say(
            f"Basis. {meanings}. Code: {source}. Map: © OpenStreetMap contributors, geoBoundaries, GeoNames, GEM.",
            f"Base. {meanings}. Norma: {source}. Mapa: © colaboradores de OpenStreetMap, geoBoundaries, GeoNames, GEM.",
        )
    )
    body.blocks.append(Block("command", command))
