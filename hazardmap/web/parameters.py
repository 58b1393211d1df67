"""The parameters that only HTTP has, and the check of a request's parameters against its route."""

from __future__ import annotations

from collections.abc import Iterable

from hazardmap.codes.option import Option
from hazardmap.errors import InputError
from hazardmap.exports.wording import language
from hazardmap.location.systems import NAMES_HELP, names_no_file
from hazardmap.text import Text, listed, quoted, verbatim
from hazardmap.web.call import Route


def text_parameter(name: str, help: str) -> Option:
    return Option(name, verbatim(help), "text")


# Every route takes these two.
LANG = text_parameter("lang", "Of messages; else by Accept-Language")
AUDIENCE = text_parameter("audience", "With page, messages name a form's fields, and no flag or command")
COMMON = {LANG.name: LANG, AUDIENCE.name: AUDIENCE}
AUDIENCES = ("terminal", "page")

FORMAT = text_parameter("format", "The format of the answer")
BBOX = Option("bbox", verbatim("West, south, east, north in degrees"), "numbers", -360, 360, count=4)
LOCATION = (
    text_parameter("q", "A location in any spelling, or a place's name. Give either q, or both lat and lon"),
    Option("lat", verbatim("Latitude, with lon, in place of q"), low=-90, high=90, unit="°"),
    Option("lon", verbatim("Longitude"), low=-180, high=180, unit="°"),
)


def checked_query(route: Route, given: Iterable[tuple[str, str]]) -> dict[str, str]:
    """The route's own parameters that are not blank.

    A misspelt parameter is refused: dropped in silence, it would change a design.
    """
    query: dict[str, str] = {}
    for name, value in given:
        if name not in route.parameters and name not in COMMON:
            raise _unknown(route, name)
        if name in query:
            raise InputError(Text(f"{name} is given more than once.", f"{name} se indicó más de una vez."))
        query[name] = value
    if lang := query.pop("lang", None):
        language(lang)
    if (audience := query.pop("audience", None)) and audience not in AUDIENCES:
        raise AUDIENCE.refusal(audience, verbatim(listed(AUDIENCES)))
    query = {name: value for name, value in query.items() if value.strip()}
    if "crs" in query and not names_no_file(query["crs"]):
        raise InputError(
            Text(
                f"Over HTTP, crs must be an EPSG code, a PROJ string of numbers only, or a name such as {NAMES_HELP}.",
                "Por HTTP, crs debe ser un código EPSG, una cadena PROJ solo con números, o un nombre como "
                f"{NAMES_HELP}.",
            )
        )
    return query


def _unknown(route: Route, name: str) -> InputError:
    if name in route.files:
        return InputError(
            Text(
                f"{name} is a file, not its name. Send it with POST, as the form field {name}.",
                f"{name} es un archivo, no su nombre. Envíelo con POST, en el campo {name} del formulario.",
            )
        )
    valid = listed([*route.parameters, *COMMON], most=60)
    return InputError(
        Text(
            f"There is no parameter {quoted(name)} here. Valid: {valid}.",
            f"Aquí no existe el parámetro {quoted(name)}. Válido: {valid}.",
        )
    )
