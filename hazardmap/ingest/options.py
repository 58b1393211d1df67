"""The kinds of layer that users install, and the options of `hazardmap data add` and `Atlas.add_layer`."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, Literal, TypedDict

from hazardmap.errors import InputError
from hazardmap.text import Text, listed, quoted
from hazardmap.values import typed_number

LayerKind = Literal["pga", "sn", "vs30", "dem", "soil", "zones", "faults", "boundaries", "places", "fn", "fed"]
MEASURED_FACTOR = 1.2  # how far a map of measurements may be off between its points

_ANY = {"name", "source", "licence", "replace", "layer"}
_SURFACE = _ANY | {"unit", "crs", "column", "band", "nodata"}
_MOTION = _SURFACE | {"code", "return_period", "nearest"}
_FAULT_COLUMNS = {"name_column", "slip_column", "dip_column", "dip_direction_column", "magnitude_column"}
# For each kind, the importer's module and the options that it takes.
KINDS = {
    "pga": ("surfaces", _MOTION),
    "sn": ("surfaces", _MOTION),
    "vs30": ("surfaces", _SURFACE | {"nearest", "uncertainty", "measured", "no_water", "code", "accuracy"}),
    "dem": ("surfaces", _SURFACE | {"setting", "uncertainty"}),
    "soil": ("soil_classes", _ANY | {"crs", "column", "code", "unit", "accuracy"}),
    "zones": ("zones", _ANY | {"crs", "code", "column", "band", "nodata", "accuracy", "microzones", "skip_unmatched"}),
    "faults": ("faults", _ANY | _FAULT_COLUMNS | {"crs", "unit"}),
    "boundaries": ("boundaries", _ANY | {"crs", "column", "name_column", "level", "country", "accuracy"}),
    "places": ("places", _ANY | {"crs", "column", "name_column"}),
    "fn": ("coefficients", _ANY | {"code"}),
    "fed": ("coefficients", _ANY | {"code", "zone", "soil"}),
}
_BOUNDS = {"band": (1, 1e4), "level": (1, 6), "return_period": (1, 1e6), "accuracy": (0, 1e5), "uncertainty": (1, 5)}
_WHOLE_RANGE = re.compile(r"(-?[0-9]{1,9}) ?(?:-|–|\.\.|:) ?(-?[0-9]{1,9})")
LONGEST_RANGE = 100


class LayerOptions(TypedDict, total=False):
    """The options of `Atlas.add_layer`. They are those of `hazardmap data add`, with underscores."""

    name: str
    replace: bool
    source: str
    licence: str
    layer: str
    column: str
    band: int
    unit: str
    crs: str
    code: str
    return_period: float
    nodata: float | Sequence[float]
    nearest: bool
    uncertainty: float
    measured: bool
    no_water: bool
    setting: Literal["active", "craton"]
    accuracy: float
    microzones: bool
    skip_unmatched: bool
    level: int
    country: str
    name_column: str
    slip_column: str
    dip_column: str
    dip_direction_column: str
    magnitude_column: str
    zone: str
    soil: str


@dataclass
class Settings:
    """The options of one installation, checked. `settings_for` makes them from what a user gives."""

    name: str | None = None
    unit: str | None = None
    crs: str | None = None
    code: str | None = None
    layer: str | None = None
    column: str | None = None
    band: int | None = None
    return_period: float | None = None
    nodata: tuple[float, ...] = ()
    nearest: bool = False
    uncertainty: float | None = None
    measured: bool = False
    no_water: bool = False
    setting: str | None = None
    accuracy: float | None = None
    microzones: bool = False
    skip_unmatched: bool = False
    level: int | None = None
    country: str | None = None
    name_column: str | None = None
    slip_column: str | None = None
    dip_column: str | None = None
    dip_direction_column: str | None = None
    magnitude_column: str | None = None
    zone: str | None = None
    soil: str | None = None
    source: str | None = None
    licence: str | None = None
    replace: bool = False


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _nodata_values(given: Any) -> tuple[float, ...]:
    """Numbers, or texts that list them: `600`, `600,603` or `600-603`."""
    values: list[float] = []
    for item in given if isinstance(given, Iterable) and not isinstance(given, str) else [given]:
        for word in re.sub(r" ?(\.\.|:|–) ?| - ", "..", str(item)).replace(",", " ").replace(";", " ").split() or [""]:
            span = _WHOLE_RANGE.fullmatch(word)
            if span and 0 <= int(span[2]) - int(span[1]) <= LONGEST_RANGE:
                values += map(float, range(int(span[1]), int(span[2]) + 1))
                continue
            try:
                values.append(float(word))
            except ValueError:
                raise InputError(
                    Text(
                        f"--nodata cannot be {quoted(word)}. Valid: numbers, such as -9999, 600,603 or 600-603.",
                        f"--nodata no puede ser {quoted(word)}. Válido: números, como -9999, 600,603 o 600-603.",
                    )
                ) from None
    return tuple(values)


def _number(name: str, given: Any) -> float:
    number, (low, high) = typed_number(given), _BOUNDS[name]
    whole = name in ("band", "level")
    if math.isfinite(number) and low <= number <= high and not (whole and number % 1):
        return int(number) if whole else number
    message = Text(
        f"{_flag(name)} cannot be {quoted(given)}. Valid: a finite number from {low:g} to {high:.0f}.",
        f"{_flag(name)} no puede ser {quoted(given)}. Válido: un número finito de {low:g} a {high:.0f}.",
    )
    if name == "uncertainty":
        message += Text("It is a factor: 1.3 means 30 % either way.", "Es un factor: 1.3 significa 30 % a cada lado.")
    raise InputError(message)


def settings_for(kind: str, options: Mapping[str, Any]) -> Settings:
    """Check the options for a kind of layer. An option of None, False or an empty tuple is not given."""
    if kind not in KINDS:
        raise InputError(
            Text(
                f"There is no kind {quoted(kind)}. Valid: {listed(KINDS)}.",
                f"No existe el tipo {quoted(kind)}. Válido: {listed(KINDS)}.",
            )
        )
    defaults = {entry.name: entry.default for entry in fields(Settings)}
    checked: dict[str, Any] = {}
    for name, given in options.items():
        if name not in defaults:
            valid = listed(sorted(KINDS[kind][1]))
            raise InputError(
                Text(
                    f"There is no option {quoted(name)}. Valid: {valid}.",
                    f"No existe la opción {quoted(name)}. Válido: {valid}.",
                )
            )
        if given is None or given is False or (isinstance(given, tuple) and not given):
            continue
        if name not in KINDS[kind][1]:
            raise InputError(
                Text(
                    f"{_flag(name)} does not apply to a layer of kind {kind}.",
                    f"{_flag(name)} no se aplica a una capa de tipo {kind}.",
                )
            )
        if name == "nodata":
            checked[name] = _nodata_values(given)
        elif name in _BOUNDS:
            checked[name] = _number(name, given)
        else:
            checked[name] = bool(given) if defaults[name] is False else str(given)
    if checked.get("measured"):
        checked.setdefault("uncertainty", MEASURED_FACTOR)
    return Settings(**checked)
