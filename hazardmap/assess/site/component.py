"""The force Fp on a component that is not structural, at one site."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hazardmap.assess.evaluator import Outcome
from hazardmap.assess.options import check_options, options_of
from hazardmap.assess.site.actions import assess_site
from hazardmap.assess.site.answer import Answer, Displayed
from hazardmap.assess.site.describe import describe
from hazardmap.assess.site.spectra import UNKNOWN_SOIL, why_no_spectrum
from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.base import Code, Given, Provision
from hazardmap.codes.components import BOUNDS, ComponentRule, ComponentType
from hazardmap.codes.option import Option
from hazardmap.errors import InputError, MissingDataError
from hazardmap.text import Text, listed
from hazardmap.values import HazardWarning, plain, rounded

TYPE = Option(
    "type",
    Text(
        "Type of component; `hazardmap codes CODE` lists them", "Tipo de componente; `hazardmap codes NORMA` los lista"
    ),
    "text",
    design=True,
)
COMPONENT_OPTIONS = (
    TYPE,
    Option(
        "ap",
        Text("Amplification factor ap; Xp in Costa Rica", "Factor de amplificación ap; Xp en Costa Rica"),
        low=1,
        high=5,
        design=True,
    ),
    Option("rp", Text("Response factor Rp", "Factor de respuesta Rp"), low=1, high=12, design=True),
    Option(
        "ip",
        Text("Importance factor Ip of the component", "Factor de importancia Ip del componente"),
        low=1,
        high=3,
        design=True,
    ),
    Option(
        "elevation",
        Text("Elevation of the component above the building's base", "Cota del componente sobre la base del edificio"),
        low=-100,
        high=1000,
        unit="m",
        design=True,
    ),
    Option("height", Text("Height of the building", "Altura del edificio"), low=0.5, high=1000, unit="m", design=True),
    Option(
        "weight",
        Text("Weight of the component, in any unit; gives Fp", "Peso del componente, en cualquier unidad; da Fp"),
        low=0.001,
        high=1e12,
        design=True,
    ),
)
HEIGHT_STEPS = 10


@dataclass(frozen=True, repr=False)
class Component(Displayed):
    """The force on one component under one code. `to_dict` gives the document of `component --json`."""

    answer: Answer  # with the one code: `fp_ratio`, `fp`, `fp_bound` and the factors behind them
    type: ComponentType | None
    elevation: float  # in m
    height: float  # the building's
    weight: float | None
    elevations: tuple[float, ...]  # from the base to the roof
    ratios: tuple[float, ...]  # Fp / Wp at each of those
    provisions: tuple[Provision, ...]
    outcomes: Sequence[Outcome]  # each candidate zone and soil, with its steps

    @property
    def fp_ratio(self) -> float:
        """Fp / Wp."""
        return float(self.answer.codes[0].values["fp_ratio"].value)

    @property
    def fp(self) -> float | None:
        """In the weight's unit; None without a weight."""
        return None if self.weight is None else float(self.answer.codes[0].values["fp"].value)

    def to_dict(self, lang: str | None = None) -> dict[str, Any]:
        own = {
            "component": {
                "type": self.type.id if self.type else None,
                "name": self.type.name if self.type else None,
                "elevation": self.elevation,
                "height": self.height,
                "weight": self.weight,
                "over_height": {"elevations": self.elevations, "fp_ratio": self.ratios},
            },
            "provisions": self.provisions,
        }
        return {**self.answer.to_dict(lang), **plain(own, lang)}


def component_options(codes: Iterable[Code]) -> dict[str, Option]:
    """Every option of a request for a component: its own, the building's category, and those of the site."""
    of_site = options_of(code for code in codes if code.components)
    shared = {name: option for name, option in of_site.items() if not option.design or name == "category"}
    return {option.name: option for option in COMPONENT_OPTIONS} | shared


def calculate_component(
    snapshot: Snapshot, location: str | None, lat: float | None, lon: float | None, options: dict[str, Any]
) -> Component:
    """Fp at a site. `options` are `component_options`.

    Raises MissingDataError where the code has no rule that we know, or gives the site no acceleration.
    """
    given = check_options(options, component_options(snapshot.codes.values()))
    own = {option.name: given.pop(option.name) for option in COMPONENT_OPTIONS if option.name in given}
    site_location, assessed = assess_site(snapshot, location, lat, lon, given, own)
    code = assessed.code
    rule = _rule(code, snapshot)
    _check_request(rule, own)

    outcomes = [each for each in assessed.outcomes if all(need.key in each.values for need in code.spectrum_inputs)]
    if assessed.evaluator.needs_study or not outcomes:
        raise MissingDataError(why_no_spectrum(assessed))
    for outcome in outcomes:
        outcome.add(rule.values(code, outcome.case, outcome.values))
    # Such as the design category, where Ip depends on it.
    own_keys = {quantity.key for quantity in rule.quantities}
    assessed.add([*(each for each in code.design_quantities if each.key not in own_keys), *rule.quantities], outcomes)

    warnings = [UNKNOWN_SOIL] if assessed.evaluator.soil_is_open else []
    assessed.warnings += _warnings(own, assessed.values["fp_bound"].value)
    bends = [bend for outcome in outcomes for bend in rule.bends(outcome.values) if 0 < bend < 1]
    elevations = np.unique(rounded(own["height"] * np.array([*np.linspace(0, 1, HEIGHT_STEPS + 1), *bends])))
    ratios = np.max([rule.ratios_at(outcome.values, elevations / own["height"]) for outcome in outcomes], axis=0)
    return Component(
        describe(assessed.survey, site_location, [assessed], warnings),
        rule.chosen_type(own),
        own["elevation"],
        own["height"],
        own.get("weight"),
        tuple(elevations.tolist()),
        tuple(rounded(ratios).tolist()),
        rule.provisions,
        outcomes,
    )


def _rule(code: Code, snapshot: Snapshot) -> ComponentRule:
    if code.components is None:
        having = listed(other.id for other in snapshot.codes.values() if other.components)
        raise MissingDataError(
            Text(
                f"Our sources give {code.title} no rule for the force on a component, and we borrow no other code's. "
                f"These have one: {having}.",
                f"Nuestras fuentes no dan para {code.title} una regla de la fuerza sobre un componente, y no se toma "
                f"la de otra norma. La tienen: {having}.",
            )
        )
    return code.components


def _check_request(rule: ComponentRule, own: Given) -> None:
    if "type" in own and rule.type_named(own["type"]) is None:
        valid = Text(listed(kind.id for kind in rule.types), listed(kind.spanish_id for kind in rule.types))
        raise TYPE.refusal(own["type"], valid)
    if "type" not in own and not ("ap" in own and "rp" in own):
        raise InputError(Text("Give --type, or both --ap and --rp.", "Indique --type, o bien --ap y --rp."))
    if "elevation" not in own or "height" not in own:
        raise InputError(
            Text(
                "Fp depends on where the component is in the building. Give --elevation and --height.",
                "Fp depende de dónde está el componente en el edificio. Indique --elevation y --height.",
            )
        )


def _warnings(own: Given, bound: str) -> list[HazardWarning]:
    warnings = []
    if bound != "none":
        name = BOUNDS[bound]
        message = Text(
            f"A bound governs: Fp is {name.en} that the code sets.",
            f"Rige un límite: Fp es {name.es} que fija la norma.",
        )
        warnings.append(HazardWarning("fp-bound-governs", message))
    if own["elevation"] > own["height"]:
        message = Text(
            "The component is above the building's height. The formula is extended to it; check both figures.",
            "El componente está sobre la altura del edificio. La fórmula se extiende hasta él; revise ambos datos.",
        )
        warnings.append(HazardWarning("component-above-roof", message))
    if own["elevation"] < 0:
        message = Text("A component below the base is taken at 0 m.", "Un componente bajo la base se toma a 0 m.")
        warnings.append(HazardWarning("component-below-base", message))
    return warnings
