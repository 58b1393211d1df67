"""How values are named and written for people. The terminal, the report, workbooks and the web page share it."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from hazardmap.assess.site.answer import Answer, Curve, Hazard, Site, Spectrum
from hazardmap.assess.site.spectra import DISPLACEMENT
from hazardmap.codes import registry
from hazardmap.codes.base import Code, Quantity
from hazardmap.codes.near_fault import LEVEL_NAMES
from hazardmap.errors import InputError
from hazardmap.text import LANGUAGES, Text, default_language, joined, listed, one_line, quoted
from hazardmap.values import BASIS_NAMES, Basis, HazardWarning, Value

ZONE = Quantity("zone", "", Text("Seismic zone", "Zona sísmica"), "")
SOIL = Quantity("soil_class", "", Text("Soil class", "Clase de suelo"), "")
SITE_QUANTITIES = {
    "vs30": Quantity("vs30", "Vs30", Text("Shear-wave velocity", "Velocidad de onda de corte"), ""),
    "pga": Quantity("pga", "PGA", Text("Peak acceleration on rock", "Aceleración pico en roca"), ""),
    "microzone": Quantity("microzone", "", Text("Microzone", "Microzona"), ""),
    "near_fault": Quantity("near_fault", "", Text("Near a fault", "Cerca de una falla"), "", words=LEVEL_NAMES),
}
PREVAIL = Text(
    "The official code and the engineer of record prevail.",
    "Prevalecen la norma oficial y el criterio del profesional responsable.",
)
PERIOD_AXIS = Text("Period T (s)", "Período T (s)")
ENVELOPE = Text("Envelope", "Envolvente")


def language(lang: str | None) -> str:
    """The language asked for, checked; the locale's if none is."""
    if lang is not None and lang not in LANGUAGES:
        raise InputError(
            Text(
                f"There is no language {quoted(lang)}. Valid: es, en.",
                f"No existe el idioma {quoted(lang)}. Válido: es, en.",
            )
        )
    return lang or default_language()


def code_named(code_id: str) -> Code:
    return next(code for code in registry.CODES if code.id == code_id)


def quantities_of(code: Code) -> dict[str, Quantity]:
    mapped = code.motion.quantities.values() if code.motion else ()
    every = (
        ZONE,
        *mapped,
        SOIL,
        *code.profile_quantities,
        *code.site_quantities,
        *code.design_quantities,
        *code.action_quantities,
        *code.ordinates,
        DISPLACEMENT,
    )
    return {quantity.key: quantity for quantity in every}


def site_values(answer: Answer) -> list[tuple[Quantity, Value]]:
    """The values that belong to no code."""
    return [
        (quantity, value) for key, quantity in SITE_QUANTITIES.items() if (value := getattr(answer, key)) is not None
    ]


def short_name(quantity: Quantity, lang: str) -> str:
    return quantity.symbol or quantity.label.say(lang)


def figure(number: Any) -> str:
    if isinstance(number, tuple):
        return " ".join(figure(part) for part in number)
    if isinstance(number, str):
        return one_line(number)
    return f"{number:.4g}" if abs(number) < 1000 else f"{number:.1f}".removesuffix(".0")


def value_text(quantity: Quantity, value: Value, lang: str) -> str:
    """A value with its unit, its uncertainty and its other candidates."""
    if is_undecided(value):
        return Text(" or ", " o ").say(lang).join(map(figure, value.candidates))
    if value.value is None:
        return "—"
    if quantity.words:
        return quantity.words[value.value].say(lang)
    if value.details.get("from_map") and len(value.candidates) > 1:
        # One class would look surer than a map of Vs30 is.
        return Text(" to ", " a ").say(lang).join((value.candidates[0], value.candidates[-1]))
    if "range" in value.details:
        low, high = value.details["range"]
        return f"{float(f'{value.value:.2g}'):g} {value.unit} ({low:g}–{high:g})"
    text = figure(value.value)
    if "error_factor" in value.details:
        # More digits would look surer than an estimate is.
        text = " ".join(f"{ordinate:.2f}" for ordinate in np.atleast_1d(value.value))
    if value.details.get("lower_bound"):
        text = f"≥ {value.value:.2f}"
    elif value.uncertainty:
        text = f"{value.value:.3f} ± {math.ceil(value.uncertainty * 1000 - 1e-6) / 1000:.3f}"
    text = f"{text} {value.unit}".strip()
    if len(value.candidates) > 1:
        first, *_, last = value.candidates
        alternatives = Text(" or ", " o ").say(lang).join(map(figure, value.candidates))
        text += f" ({alternatives})" if isinstance(first, str) else f" ({figure(first)}–{figure(last)})"
    return text


def is_undecided(value: Value) -> bool:
    """Whether there are only candidates, as for a design category that rests on an estimate."""
    return "candidates_basis" in value.details


def basis_name(value: Value, lang: str) -> str:
    return BASIS_NAMES[value.details.get("candidates_basis", value.basis)].say(lang)


def is_uncertain(value: Value) -> bool:
    if is_undecided(value):
        return True
    return value.value is not None and (
        len(value.candidates) > 1 or value.basis not in (Basis.CODE, Basis.USER) or "range" in value.details
    )


def note_on(value: Value, lang: str) -> str:
    """What stands beside a value: the next zone, the nearest listed town, the faults that cause a flag."""
    if zone := value.details.get("next_zone"):
        zones, km = Text(" or ", " o ").say(lang).join(zone["zones"]), f"{zone['distance_km']:g} km"
        return Text(f"next zone ({zones}) at {km}", f"zona vecina ({zones}) a {km}").say(lang)
    if town := value.details.get("nearest_town"):
        facts = f"{town['name']}, {town['distance_km']:g} km: {town['value']:g} g"
        return Text(f"listed town {facts}", f"localidad listada {facts}").say(lang)
    notes = []
    if years := value.details.get("return_period"):
        notes.append(Text(f"{years:g} years", f"{years:g} años"))
    if factors := value.details.get("error_factor"):
        span = "–".join(f"{factor:g}" for factor in np.unique(factors))
        notes.append(Text(f"estimate, error factor {span}", f"estimación, factor de error {span}"))
    if cell := value.details.get("cell_km"):
        notes.append(Text(f"from slope, cells of {cell:g} km", f"por pendiente, celdas de {cell:g} km"))
    if "by_soil" in value.details and value.value is not None:
        notes.append(Text("envelope of all soils", "envolvente de todos los suelos"))
    return joined(notes, "; ").say(lang) or listed(value.details.get("caused_by", ()), most=2)


def site_name(site: Site) -> str:
    """The site's place, its units from the smallest up, and its country."""
    country = next((code.country.name for code in registry.CODES if code.country.id == site.country), site.country)
    units = [*site.admin[:1], site.municipality, *site.admin[1:]]
    names = [name for name in (site.place, *reversed(units), country) if name]
    return one_line(", ".join(name for name, _ in groupby(names)))


def coordinates(site: Site, lang: str) -> str:
    return (
        Text("position unknown", "posición desconocida").say(lang)
        if site.lat is None
        else f"{site.lat:.5f}, {site.lon:.5f}"
    )


def cases_label(cases: Iterable[tuple[str | None, str | None]]) -> Text:
    """Such as "zone 3, SA/SB/SC"."""
    soils: dict[str | None, list[str]] = {}
    for zone, soil in cases:
        soils.setdefault(zone, []).extend([soil] if soil else [])
    labels = []
    for zone, names in soils.items():
        parts = [Text(f"zone {zone}", f"zona {zone}")] if zone else []
        parts += [Text(f"soil {'/'.join(names)}", f"suelo {'/'.join(names)}")] if names else []
        labels.append(joined(parts))
    return joined(labels, "; ")


def distinct_curves(curves: Sequence[Curve], key: str) -> list[tuple[Text, Curve]]:
    """The curves with their labels, those that coincide counted once."""
    alike: dict[bytes, list[Curve]] = {}
    for curve in curves:
        alike.setdefault(curve.ordinates[key].tobytes(), []).append(curve)
    return [(cases_label((curve.zone, curve.soil_class) for curve in group), group[0]) for group in alike.values()]


def governing_text(spectrum: Spectrum, lang: str) -> str:
    """Which curve the envelope follows where; empty when there is only one."""
    if len(distinct_curves(spectrum.curves, "design")) < 2:
        return ""
    ranges = [
        f"{span['from_s']:g}" + (f"–{span['to_s']:g}" if span["to_s"] > span["from_s"] else "") + " s: "
        + cases_label((case["zone"], case["soil_class"]) for case in span["curves"]).say(lang)
        for span in spectrum.governing
    ]  # fmt: skip
    return Text("Governs: ", "Rige: ").say(lang) + " · ".join(ranges)


def hazard_title(hazard: Hazard) -> Text:
    years, percent = f"{hazard.return_period:g}", f"{100 * -math.expm1(-50 / hazard.return_period):.2g}"
    return Text(
        f"Uniform hazard on rock, {years} years ({percent} % in 50 years)",
        f"Amenaza uniforme en roca, {years} años ({percent} % en 50 años)",
    )


def first_sentences(warnings: Iterable[HazardWarning], ids: Collection[str], lang: str) -> list[str]:
    """The gist of the warnings with these ids, for a caption."""
    return [warning.message.say(lang).split(". ")[0].rstrip(".") + "." for warning in warnings if warning.id in ids]
