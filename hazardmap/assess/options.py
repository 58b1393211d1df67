"""The options that every code takes, and how a request's options reach each code."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from hazardmap import limits
from hazardmap.codes.base import Code, Given
from hazardmap.codes.option import Option
from hazardmap.errors import InputError
from hazardmap.layers.zones import zone_named
from hazardmap.text import Text, fold, listed, quoted

LEAST_VS30, GREATEST_VS30 = 30, 4000
WITH_PROFILE_ONLY = ("water_table", "borehole", "profile_columns")

COMMON_OPTIONS = (
    Option(
        "crs",
        Text(
            "Coordinate system of the location: EPSG:5344, crtm05, utm19s…",
            "Sistema de coordenadas de la ubicación: EPSG:5344, crtm05, utm19s…",
        ),
        "text",
    ),
    Option("code", Text("Building code; `hazardmap codes` lists them", "Norma; `hazardmap codes` las lista"), "text"),
    Option("zone", Text("Seismic zone, if you know it", "Zona sísmica, si la conoce"), "text"),
    Option(
        "vs30",
        Text("Mean shear-wave velocity of the top 30 m", "Velocidad media de onda de corte en los primeros 30 m"),
        low=LEAST_VS30,
        high=GREATEST_VS30,
        unit="m/s",
    ),
    Option(
        "soil",
        Text("Soil class, by the code's name for it", "Clase de suelo, con el nombre que le da la norma"),
        "text",
    ),
    Option("profile", Text("Borehole log, CSV or xlsx", "Perfil de suelo, CSV o xlsx"), "file"),
    Option(
        "water_table",
        Text("Depth of the water table, with --profile", "Profundidad del nivel freático, con --profile"),
        low=0,
        high=1000,
        unit="m",
    ),
    Option(
        "borehole",
        Text(
            "Which log of --profile, if it holds several: its name, sheet or heading",
            "Cuál sondeo de --profile, si tiene varios: su nombre, hoja o encabezado",
        ),
        "text",
    ),
    Option(
        "profile_columns",
        Text(
            'Columns of --profile, as in "vs=Vs 2; bottom=Prof"',
            'Columnas de --profile, como en "vs=Vs 2; bottom=Prof"',
        ),
        "text",
    ),
    Option(
        "category",
        Text("Importance category; ordinary by default", "Categoría de importancia; ordinaria por omisión"),
        "text",
        design=True,
    ),
    Option(
        "importance",
        Text("Importance factor, in place of the category's", "Factor de importancia, en lugar del de la categoría"),
        low=0.1,
        high=3,
        design=True,
    ),
    Option(
        "r",
        Text("Response reduction factor R; 1 by default", "Factor de reducción R; 1 por omisión"),
        low=1,
        high=12,
        design=True,
    ),
    Option(
        "system",
        Text(
            "Structural system; `hazardmap codes CODE` lists them",
            "Sistema estructural; `hazardmap codes NORMA` los lista",
        ),
        "text",
        design=True,
    ),
    Option("height", Text("Height of the building", "Altura del edificio"), low=0.5, high=1000, unit="m", design=True),
    Option(
        "period",
        Text("Fundamental period of the structure", "Período fundamental de la estructura"),
        low=0.001,
        high=30,
        unit="s",
        design=True,
    ),
    Option(
        "weight",
        Text(
            "Seismic weight, in any unit; gives the base shear", "Peso sísmico, en cualquier unidad; da el corte basal"
        ),
        low=0.001,
        high=1e12,
        design=True,
    ),
    Option(
        "periods",
        Text("Periods of the spectrum, separated by commas", "Períodos del espectro, separados por comas"),
        "numbers",
        0,
        100,
        "s",
        limit=limits.PERIODS,
        design=True,
    ),
)
_COMMON = {option.name: option for option in COMMON_OPTIONS}


def options_of(codes: Iterable[Code]) -> dict[str, Option]:
    """The common options and those of these codes, by name."""
    return _COMMON | {option.name: option for code in codes for option in code.options}


def check_options(raw: Mapping[str, Any], allowed: Mapping[str, Option]) -> dict[str, Any]:
    """The options that were given, each read and checked. None, False and an empty text mean not given."""
    given = {}
    for name, item in raw.items():
        if name not in allowed:
            known = listed(allowed)
            raise InputError(
                Text(
                    f"There is no option {quoted(name)} here. Valid: {known}.",
                    f"Aquí no existe la opción {quoted(name)}. Válido: {known}.",
                )
            )
        if item is not None and not (isinstance(item, str) and not item.strip()):
            given[name] = allowed[name].read(item)
    if "profile" in given and "vs30" in given:
        raise InputError(Text("Give --profile or --vs30, not both.", "Indique --profile o --vs30, no ambos."))
    for name in WITH_PROFILE_ONLY:
        if name in given and "profile" not in given:
            flag = allowed[name].flag
            raise InputError(Text(f"{flag} needs --profile.", f"{flag} requiere --profile."))
    return {name: item for name, item in given.items() if item is not False}


def _pick(word: str, names: Iterable[str]) -> str | None:
    key = fold(word).replace(" ", "")
    return next((name for name in names if fold(name).replace(" ", "") == key), None)


def soil_named(code: Code, word: str) -> str | None:
    """The code's own spelling of a soil class; None if it has no such class."""
    return _pick(word, code.soils.names)


def _choice(code: Code, name: str, word: str) -> tuple[str | None, Sequence[str]]:
    """The code's own spelling of a word, if the code has it, and all that it has."""
    if name == "zone":
        return zone_named(word, code.zones), code.zones
    names = {
        "soil": code.soils.names,
        "category": tuple(code.categories),
        "system": [system.id for system in code.systems],
    }[name]
    return _pick(code.category_aliases.get(fold(word), word) if name == "category" else word, names), names


def _for_code(code: Code, name: str, item: Any) -> Any:
    """An option as one code takes it; None when it does not."""
    if name in ("zone", "soil", "category", "system"):
        return _choice(code, name, item)[0]
    return item if name in _COMMON or any(option.name == name for option in code.options) else None


def share_options(given: Given, codes: Sequence[Code], siblings: Sequence[Code]) -> dict[str, dict[str, Any]]:
    """The options of each code. One that none of them takes is an error; `siblings` are the country's codes."""
    shares: dict[str, dict[str, Any]] = {code.id: {} for code in codes}
    for name, item in given.items():
        taken = {code.id: own for code in codes if (own := _for_code(code, name, item)) is not None}
        if not taken:
            raise refusal(name, item, codes, siblings)
        for code_id, own in taken.items():
            shares[code_id][name] = own
    return shares


def refusal(name: str, item: Any, codes: Sequence[Code], siblings: Sequence[Code] = ()) -> InputError:
    """The error for an option that none of `codes` takes. It lists what is valid, and any sibling that takes it."""
    flag, ids = "--" + name.replace("_", "-"), listed(code.id for code in codes)
    valid = "; ".join(
        f"{listed(names)} ({code.id})" for code in codes if name in _COMMON and (names := _choice(code, name, item)[1])
    )
    if valid:
        message = _COMMON[name].refusal(item, Text(valid, valid)).text
    else:
        message = Text(f"{flag} does not apply to {ids}.", f"{flag} no se aplica a {ids}.")
    for other in siblings:
        if _for_code(other, name, item) is not None:
            message += Text(
                f"It belongs to {other.id}: add --code {other.id}.",
                f"Corresponde a {other.id}: agregue --code {other.id}.",
            )
    return InputError(message)
