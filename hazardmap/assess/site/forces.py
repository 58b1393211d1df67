"""A building's storey forces, shears and overturning moments at one site."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hazardmap.assess.evaluator import Outcome
from hazardmap.assess.options import check_options, options_of
from hazardmap.assess.site.actions import assess_site
from hazardmap.assess.site.answer import Answer, Displayed
from hazardmap.assess.site.code_values import CodeValues
from hazardmap.assess.site.describe import describe
from hazardmap.assess.site.spectra import assess_design, why_no_spectrum
from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.base import Code, Given, NotedValue, Provision
from hazardmap.codes.forces import ForceRule, overturning_moments, storey_shears
from hazardmap.codes.option import Option
from hazardmap.codes.storeys import Building
from hazardmap.codes.structure import STOREY_COUNT
from hazardmap.errors import InputError, MissingDataError
from hazardmap.reading.storeys import read_storeys
from hazardmap.text import Text
from hazardmap.values import Array, HazardWarning, plain, rounded

STOREYS = Option(
    "storeys",
    Text(
        "Storeys, CSV or xlsx: a row a level, with its weight and its elevation or own height",
        "Pisos, CSV o xlsx: una fila por nivel, con su peso y su cota o su altura propia",
    ),
    "file",
    design=True,
)
STOREY_COLUMNS = Option(
    "storey_columns",
    Text(
        'Columns of the storeys\' file, as in "weight=W; elevation=Cota"',
        'Columnas del archivo de pisos, como en "weight=W; elevation=Cota"',
    ),
    "text",
    design=True,
)
STOREY_SHEET = Option(
    "storey_sheet",
    Text("Sheet of the storeys' file, if several hold storeys", "Hoja del archivo de pisos, si varias tienen pisos"),
    "text",
    design=True,
)
AGREEMENT = 0.005  # a height or weight given beside the storeys may differ from theirs by this share

_MIXED_CASES = HazardWarning(
    "forces-enveloped",
    Text(
        "No one candidate zone and soil governs every storey. Each storey shear is the greatest of the candidates', "
        "and the forces are the differences between those shears.",
        "Ninguna zona y suelo candidatos rigen en todos los pisos. Cada corte de piso es el mayor de los candidatos, "
        "y las fuerzas son las diferencias entre esos cortes.",
    ),
)


@dataclass(frozen=True)
class StoreyForce:
    """One level. Forces are in the weight's unit, and the moment in that unit times metres."""

    elevation: float  # in m above the base
    weight: float
    force: float
    shear: float  # in the storey beneath the level
    overturning: float  # at the foot of that storey

    def to_dict(self, lang: str | None = None) -> dict[str, float]:
        return dict(vars(self))


@dataclass(frozen=True, repr=False)
class Forces(Displayed):
    """The static method's forces under one code. `to_dict` gives the document of `forces --json`."""

    answer: Answer  # with the one code: its design values, `base_shear`, `minimum_modal_shear`, `drift_limit`…
    storeys: tuple[StoreyForce, ...]  # from the bottom up
    provisions: tuple[Provision, ...]  # the seismic weight and the combinations, as text
    building: Building
    outcomes: Sequence[Outcome]  # each candidate zone and soil, with its steps

    @property
    def base_shear(self) -> float:
        return self.storeys[0].shear

    @property
    def weight_unit(self) -> str | None:
        """As the storeys' file writes it, if it does."""
        return next((column.get("unit") for column in self.building.columns if column["role"] == "weight"), None)

    def to_frame(self) -> Any:
        """The storeys as a pandas DataFrame, from the bottom up."""
        import pandas as pd

        return pd.DataFrame([storey.to_dict() for storey in self.storeys])

    def to_dict(self, lang: str | None = None) -> dict[str, Any]:
        own = {
            "storeys": self.storeys,
            "building": {
                "name": self.building.name,
                "height": rounded(self.building.height),
                "weight": rounded(self.building.weight),
                "weight_unit": self.weight_unit,
            },
            "columns": self.building.columns,
            "provisions": self.provisions,
        }
        return {**self.answer.to_dict(lang), **plain(own, lang)}


def own_options(codes: Iterable[Code]) -> dict[str, Option]:
    """The options that forces take and a spectrum does not."""
    of_rules = [option for code in codes if code.forces for option in code.forces.options]
    return {option.name: option for option in (STOREYS, STOREY_COLUMNS, STOREY_SHEET, *of_rules)}


def force_options(codes: Iterable[Code]) -> dict[str, Option]:
    """Every option of a request for forces."""
    codes = list(codes)
    return own_options(codes) | {name: option for name, option in options_of(codes).items() if name != "periods"}


def calculate_forces(
    snapshot: Snapshot, location: str | None, lat: float | None, lon: float | None, options: dict[str, Any]
) -> Forces:
    """The forces at a site. `options` are `force_options`; `storeys` is a file's name, a DataFrame or a Building.

    Raises MissingDataError where the code has no rule that we know, or gives the site no seismic coefficient.
    """
    codes = list(snapshot.codes.values())
    given = check_options({name: item for name, item in options.items() if name != "storeys"}, force_options(codes))
    building = _building(options.get("storeys"), given.pop("storey_columns", None), given.pop("storey_sheet", None))
    of_rules = {name: given.pop(name) for name in own_options(codes) if name in given}
    size = _size(building, given)
    shared = {name: item for name, item in given.items() if name not in size}
    site_location, assessed = assess_site(snapshot, location, lat, lon, shared, of_rules | size)
    rule = _rule(assessed.code, snapshot, of_rules)

    outcomes = _add_forces(assessed, rule, building)
    shears, is_mixed = _greatest_shears(outcomes)
    forces = shears - np.append(shears[1:], 0.0)
    assessed.values["storey_force"].value = tuple(rounded(forces).tolist())
    warnings = [*building.warnings, *([_MIXED_CASES] if is_mixed else [])]
    columns = (rounded(column).tolist() for column in (forces, shears, overturning_moments(shears, building)))
    storeys = tuple(
        StoreyForce(storey.elevation, storey.weight, *actions)
        for storey, *actions in zip(building.storeys, *columns, strict=True)
    )
    answer = describe(assessed.survey, site_location, [assessed], warnings)
    return Forces(answer, storeys, rule.provisions, building, outcomes)


def _building(storeys: Any, columns: str | None, sheet: str | None) -> Building:
    if isinstance(storeys, Building):
        return storeys
    if storeys is None or (isinstance(storeys, str) and not storeys.strip()):
        raise InputError(
            Text(
                "The forces need a table with the weight and the elevation of each level. Give --storeys.",
                "Las fuerzas requieren una tabla con el peso y la cota de cada nivel. Indique --storeys.",
            )
        )
    return read_storeys(storeys if hasattr(storeys, "columns") else STOREYS.read(storeys), columns=columns, sheet=sheet)


def _size(building: Building, given: Given) -> dict[str, float]:
    """The building's height, weight and number of storeys. The user may repeat them, but not contradict them."""
    size = {"height": building.height, "weight": building.weight, STOREY_COUNT.name: float(len(building.storeys))}
    for name, of_storeys in size.items():
        if not math.isclose(given.get(name, of_storeys), of_storeys, rel_tol=AGREEMENT):
            flag = "--" + name.replace("_", "-")
            raise InputError(
                Text(
                    f"{flag} is {given[name]:g}, but the storeys give {of_storeys:g}. Leave it out, or correct them.",
                    f"{flag} es {given[name]:g}, pero los pisos dan {of_storeys:g}. Omítalo o corrija los pisos.",
                )
            )
    return size


def _rule(code: Code, snapshot: Snapshot, of_rules: Given) -> ForceRule:
    if code.forces is None:
        message = Text(
            f"We do not know how {code.title} spreads the base shear over the storeys, and borrow no other code's "
            "rule. Its spectrum gives the base shear, from the weight.",
            f"No se conoce cómo reparte la {code.title} el corte basal entre los pisos, y no se toma la regla de otra "
            "norma. Su espectro da el corte basal, a partir del peso.",
        )
        for other in snapshot.codes_of(code.country):
            if other.forces:
                message += Text(
                    f"{other.id} has a rule of its own; choose it with --code.",
                    f"{other.id} tiene su propia regla; elíjala con --code.",
                )
        raise MissingDataError(message)
    for name in of_rules.keys() - {option.name for option in code.forces.options}:
        flag = "--" + name.replace("_", "-")
        raise InputError(Text(f"{flag} does not apply to {code.id}.", f"{flag} no se aplica a {code.id}."))
    return code.forces


def _add_forces(assessed: CodeValues, rule: ForceRule, building: Building) -> list[Outcome]:
    """Add the design values and the rule's to the site's, and return the outcomes that have forces."""
    code = assessed.code
    outcomes = assess_design(assessed)
    for outcome in outcomes:
        outcome.add(rule.values(code, outcome.case, outcome.values, building))

    prescribed = []
    for outcome in () if assessed.evaluator.needs_study else assessed.outcomes:
        if results := rule.without_spectrum(code, outcome.case, building):
            outcome.add(results)
            prescribed.append(outcome)
    if not outcomes and not prescribed:
        raise MissingDataError(why_no_spectrum(assessed))
    outcomes = [*prescribed, *outcomes]
    if prescribed:
        shear_steps = [each for each in code.design_quantities if each.key in prescribed[0].values]
        assessed.add([replace(each, needs=(*each.needs, "zone")) for each in shear_steps], outcomes)

    assessed.add((*rule.quantities, rule.storey_force), outcomes)
    for key, result in max(outcomes, key=lambda outcome: outcome.values["base_shear"]).results.items():
        if isinstance(result, NotedValue) and result.clause:
            assessed.values[key].clause = result.clause
    assessed.warnings += [warning for each in outcomes for warning in rule.warnings(code, each.case, building)]
    return outcomes


def _greatest_shears(outcomes: Sequence[Outcome]) -> tuple[Array, bool]:
    """The envelope of the storey shears, and whether it follows more than one outcome."""
    each = np.array([storey_shears(outcome.values["storey_force"]) for outcome in outcomes])
    shears = each.max(axis=0)
    return shears, not np.isclose(each, shears, rtol=1e-9, atol=0).all(axis=1).any()
