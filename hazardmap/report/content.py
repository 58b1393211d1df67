"""What the report says, section by section."""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterator

from hazardmap import __version__
from hazardmap.assess.snapshot import Snapshot
from hazardmap.audience import without_flags
from hazardmap.codes.base import STATUS_NAMES
from hazardmap.exports import wording
from hazardmap.exports.estimates import estimate_note
from hazardmap.report.calculation import Calculation
from hazardmap.report.document import Body, Cell, Report
from hazardmap.report.forces_section import add_forces_section
from hazardmap.report.inputs_section import add_inputs_section, add_sources_section
from hazardmap.report.request import Request, report_options, reproducing_command
from hazardmap.report.soil_section import add_soil_section
from hazardmap.report.spectrum_section import add_spectrum_section
from hazardmap.report.steps import StepTables, label_of, printed
from hazardmap.text import Text, one_line, rewording
from hazardmap.values import BASIS_NAMES, Basis

_HEADLINE = ("zone", "s0", "soil_class", "design_category", "seismic_coefficient", "base_shear")
_UNSURE = (Basis.SCREENING, Basis.UNVERIFIED)
# The values that size a building, beside the design spectrum.
_DESIGN_VALUES = ("seismic_coefficient", "base_shear", "storey_force", "drift_limit", "redundancy")
# The coefficient's own step shows whether its minimum governs.
_SHOWN_BY_OTHERS = ("minimum_governs",)

_SENTENCE_END = re.compile(r"(?<=[.?])\s+(?=[A-ZÁÉÍÓÚ¿`])")
_ADVICE = re.compile(
    r"\b(?:give|set it|choose|add|indique|cámbiel[ao]|elíjal[ao]|agregue)\b[^“]*(?<![\w-])--[a-z]", re.IGNORECASE
)


def for_the_authority(words: str, lang: str) -> str:
    """A message without the sentences that tell the user which option to give, and without commands or flags."""
    if "--" in words:
        words = " ".join(sentence for sentence in _SENTENCE_END.split(words) if not _ADVICE.search(sentence))
    return without_flags(words, lang)


def compose(snapshot: Snapshot, calculation: Calculation, request: Request, format: str, lang: str) -> Report:
    """The report of a calculation. `format` only names the file in the command that reproduces it."""
    options, code, body = report_options(snapshot.codes.values()), calculation.code, Body(lang)
    with rewording(for_the_authority):
        tables = StepTables(body, calculation)
        add_inputs_section(body, snapshot, calculation, request, options)
        add_soil_section(body, calculation, tables)
        _add_site_values(body, calculation, tables)
        _add_design_values(body, calculation, tables)
        add_spectrum_section(body, calculation, tables)
        add_forces_section(body, calculation, tables)
        add_sources_section(body, calculation, reproducing_command(request, options, code.id, format, lang))
        reason = _why_preliminary(body, calculation)
        mark = body.say("PRELIMINARY: not for final design", "PRELIMINAR: no apto para el diseño definitivo")
        return Report(
            lang=lang,
            title=body.say("Seismic action: calculation report", "Acción sísmica: memoria de cálculo"),
            project=one_line(request.project or wording.site_name(calculation.answer.site))[:200],
            subtitle=f"{code.title} ({STATUS_NAMES[code.status].say(lang)}) · {datetime.date.today().isoformat()}",
            footer=f"hazardmap {__version__} · {wording.PREVAIL.say(lang)}",
            preliminary=mark if reason else "",
            preliminary_reason=reason,
            headline=list(_headline(calculation, tables)),
            warnings_title=body.say("Warnings", "Advertencias"),
            warnings=_warnings(calculation, lang),
            signatures=[
                body.say("Engineer of record", "Profesional responsable"),
                body.say("Registration no.", "Matrícula o registro"),
                body.say("Signature and date", "Firma y fecha"),
            ],
            blocks=body.blocks,
        )


def _site_keys(calculation: Calculation) -> list[str]:
    code = calculation.code
    mapped = [quantity.key for quantity in code.motion.quantities.values()] if code.motion else []
    return ["zone", "soil_class", *mapped, *(quantity.key for quantity in code.site_quantities)]


def _add_site_values(body: Body, calculation: Calculation, tables: StepTables) -> None:
    body.heading("Parameters of the site", "Parámetros del sitio")
    if len(calculation.candidates) > 1:
        en, es = (label_of(calculation.candidates, calculation.candidates, lang) for lang in ("en", "es"))
        body.paragraph(
            Text(
                f"The calculation covers these candidates: {en}. Each is worked through with its own numbers, and at "
                "each step the shaded line gives the value that governs.",
                f"El cálculo abarca estos candidatos: {es}. Cada uno se calcula con sus propios números, y en cada "
                "paso la línea sombreada da el valor que rige.",
            )
        )
    values = calculation.values
    # With no spectrum, one reason stands for all the coefficients that are missing.
    known = [key for key in _site_keys(calculation) if key in values and values[key].value is not None]
    tables.add(dict.fromkeys(["zone", "soil_class", *known]))
    if calculation.spectrum.missing:
        body.paragraph(calculation.spectrum.missing)
    body.subheading("Other data on the site", "Otros datos del sitio")
    general = wording.site_values(calculation.answer)
    tables.table([row for quantity, value in general for row in tables.rows_of(quantity, value)])


def _add_design_values(body: Body, calculation: Calculation, tables: StepTables) -> None:
    # With storeys, ρ stands beside the combinations that it enters.
    elsewhere = (*_SHOWN_BY_OTHERS, *(["redundancy"] if calculation.forces else []))
    keys = [each.key for each in calculation.code.design_quantities if each.key in calculation.values]
    if not keys:
        return
    body.heading("Seismic coefficient and base shear", "Coeficiente sísmico y corte basal")
    tables.add(key for key in keys if key not in elsewhere)
    body.small(
        body.say(
            "Results are rounded only to print them. A number carries more decimals into a formula where the printed "
            "result needs them.",
            "Los resultados se redondean solo al imprimirlos. Un número entra en una fórmula con más decimales cuando "
            "el resultado impreso los necesita.",
        )
    )


def _why_preliminary(body: Body, calculation: Calculation) -> str:
    """Which unsure values govern the design; empty if none does. One that only informs does not count."""
    values, code = calculation.values, calculation.code
    governing = [values.get(key) for key in _DESIGN_VALUES] + [calculation.spectrum.ordinates.get("design")]
    if not any(value and value.basis in _UNSURE for value in governing):
        return ""
    named = wording.quantities_of(code)
    unsure = [key for key in _site_keys(calculation) if key in values and values[key].basis in _UNSURE]
    needs_soil = all(code.needs_soil(each.outcome.case.given) for each in calculation.candidates)
    if not needs_soil:
        unsure = [key for key in unsure if key != "soil_class"]
    elif values["soil_class"].value is None:
        unsure.insert(0, "soil_class")
    # The causes are those that do not merely take their basis from another.
    causes = [key for key in unsure if named[key].basis in _UNSURE or set(unsure).isdisjoint(named[key].needs)]
    names = {key: named[key].symbol or named[key].label.say(body.lang).lower() for key in causes}
    listing = "; ".join(f"{name} ({BASIS_NAMES[values[key].basis].say(body.lang)})" for key, name in names.items())
    reason = body.say(
        "Values that must be confirmed govern the design", "Rigen el diseño valores que deben confirmarse"
    )
    estimate = estimate_note(calculation.answer)
    return f"{reason}{f': {listing}' if listing else ''}. {estimate.say(body.lang) if estimate else ''}".strip()


def _headline(calculation: Calculation, tables: StepTables) -> Iterator[Cell]:
    shown = [(tables.named[key], calculation.values[key]) for key in _HEADLINE if key in calculation.values]
    for quantity, value in (*shown, wording.site_values(calculation.answer)[-1]):
        text = wording.value_text(quantity, value, tables.lang)
        if quantity.key in ("seismic_coefficient", "base_shear") and value.value is not None:
            text = f"{printed(value.value)} {calculation.weight_unit if quantity.key == 'base_shear' else ''}".strip()
        yield Cell(text, quantity.label.say(tables.lang).split(",")[0], wording.is_uncertain(value))


def _warnings(calculation: Calculation, lang: str) -> list[str]:
    """The lack of a spectrum first, and the defaults last."""
    ordered = sorted(calculation.answer.warnings, key=lambda warning: warning.id.startswith("default-"))
    messages = [warning.message for warning in ordered]
    if missing := calculation.spectrum.missing:
        others = [message for message in messages if message.en not in missing.en]
        messages = [Text("NO SPECTRUM.", "SIN ESPECTRO.") + missing, *others]
    return list(dict.fromkeys(filter(None, (message.say(lang) for message in messages))))
