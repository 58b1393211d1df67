"""The errors for a name that is not found, with the nearest names and what to do."""

from __future__ import annotations

from collections.abc import Sequence

from hazardmap.errors import HazardMapError, InputError, OutsideCoverageError
from hazardmap.layers.place_names import name_key
from hazardmap.layers.place_text import parts_of
from hazardmap.layers.places import Gazetteer, Place, distinct
from hazardmap.text import Text, one_line, quoted

_WHAT_TO_DO = Text(
    "Give its coordinates, or add its department or canton to get an answer for that unit. "
    "To know more towns, run `hazardmap data fetch geonames` or `hazardmap data add places FILE`.",
    "Indique sus coordenadas, o agregue su departamento o cantón para obtener la respuesta de esa unidad. "
    "Para conocer más localidades, ejecute `hazardmap data fetch geonames` o `hazardmap data add places ARCHIVO`.",
)


def outside(gazetteer: Gazetteer, text: str) -> HazardMapError:
    covered = ", ".join(gazetteer.countries.values())
    return OutsideCoverageError(
        Text(
            f"{quoted(text)} is outside the coverage: {covered}.",
            f"{quoted(text)} está fuera de la cobertura: {covered}.",
        )
    )


def not_found(
    gazetteer: Gazetteer, text: str, units: Sequence[Place], where: str, *, advice: bool = True
) -> InputError:
    """For a name that is not in `units`, which `where` describes; or, with neither, in any covered country."""
    if where:
        where = one_line(where)
        message = Text(f"{quoted(text)} was not found in {where}.", f"No se encontró {quoted(text)} en {where}.")
    else:
        covered = ", ".join(gazetteer.countries.values())
        message = Text(
            f"No place is named {quoted(text)} in {covered}.", f"Ningún lugar se llama {quoted(text)} en {covered}."
        )
    if similar := _near_names(gazetteer, name_key(parts_of(text)[0])[:60], units if advice else ()):
        labels = "; ".join(one_line(place.label) for place in similar)
        message += Text(f"Nearest names: {labels}.", f"Nombres parecidos: {labels}.")
    return InputError(message + _WHAT_TO_DO if advice else message)


def _near_names(gazetteer: Gazetteer, key: str, units: Sequence[Place]) -> list[Place]:
    import difflib

    provinces = {(unit.country, unit.admin[0]) for unit in units}
    pool = {known for unit in units for known in gazetteer.keys_in(unit)} if units else gazetteer.keys_in(None)
    similar = []
    for near in difflib.get_close_matches(key, pool, n=3, cutoff=0.4 if units else 0.75):
        places = gazetteer.named(near)
        places = [place for place in places if not units or (place.country, *place.admin[:1]) in provinces]
        similar += sorted(distinct(places), key=lambda place: -place.population)[: 1 if units else 3]
    return similar
