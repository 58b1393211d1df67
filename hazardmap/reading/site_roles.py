"""What the columns of a list of sites may hold, and how each is named."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from hazardmap.numerals import readings
from hazardmap.reading.cells import text_of
from hazardmap.reading.coordinate_roles import COORDINATE_ROLES
from hazardmap.reading.headings import words_of
from hazardmap.reading.roles import Role
from hazardmap.reading.units import VELOCITY
from hazardmap.text import Text, fold

LEVELS = ("country", "province", "department", "canton", "municipality", "district")
COLUMN_ROLES = ("lat", "lon", "location", "vs30", "soil", "utm_zone", *LEVELS)  # that a user can choose
NEEDED = Text(
    "the sites' location: lat and lon, x and y, Este and Norte, one column of coordinates or places, or the "
    "administrative units (name others with --lat-column and --lon-column, or --location-column)",
    "la ubicación de los sitios: lat y lon, x e y, Este y Norte, una columna de coordenadas o lugares, o las unidades "
    "administrativas (nombre otras con --lat-column y --lon-column, o --location-column)",
)
_COORDINATES = re.compile(
    r"\d[.,]\d+\D+\d+[.,]\d|\d ?[°º].*\d|\d{5}\D+\d{5}|\d{3}\.\d{3}|^https?:|\w{4}\+\w{2}|^\d\d[A-Z] ?[A-Z]{2} ?\d{4}"
)
_NOT_A_PLACE = re.compile(
    r"^\W*\d+\W*$|^(?:urban[oa]?|rural)\b|^(?:av|avda|avenida|calle|ruta)\b|\s\d{3,5}$|\bs/n\b", re.IGNORECASE
)
_UTM_ZONE = re.compile(r"(?:[a-z]+ )*(?:1[5-9]|2[0-2])(?: 0)?(?: [a-z]| sur| norte| south| north)?")
_CLASS_WORD = re.compile(r"^(?:(?:clase|class|tipo|type|suelo|soil|sitio|site|de)\s+)+", re.IGNORECASE)
USCS = re.compile(r"s[mpw]|g[wpmc]|[cmo][lh]|pt")  # but SC, which is a class too
_CODES = "id|cod|codigo|code|cue|cp|postal"
OUR_OWN = "hazardmap|basis|candidates|alt|uncertainty"


def looks_like_coordinates(cell: Any) -> bool:
    return bool(_COORDINATES.search(text_of(cell)[:200]))


def soil_class_in(cell: Any) -> str:
    """A class without the words before it: "Tipo SD" is SD."""
    return _CLASS_WORD.sub("", text_of(cell))


def _is_name(cell: Any) -> bool:
    return not readings(cell) and not looks_like_coordinates(cell) and not _NOT_A_PLACE.search(text_of(cell)[:200])


def _level(name: str, label: Text, names: Sequence[str], weak: Sequence[str] = ()) -> Role:
    against = [_CODES, OUR_OWN, "escolar|educativo|electoral|judicial|sanitario|school|origen|nacimiento|capital"]
    return Role(name, label, names, weak, against=against, accepts=lambda cell: not readings(cell))


_OWN_ROLES = (
    Role(
        "coordinates",
        Text("coordinates", "coordenadas"),
        [
            "coordenadas?|coordinates?|coords|latlon[g]?|latlng|wkt|geometry|geom|geopoint|geolocalizacion|georreferencia\\w*",
            "lat(?:itude?)? (?:y |and )?(?:long?(?:itude?)?|lng)",
            "plus code|mgrs",
        ],
        weak=["gps|utm|link|enlace|url|mapa?|maps|google maps|posicion|position|ubicacion|location|localizacion"],
        against=[OUR_OWN],
        accepts=looks_like_coordinates,
        option="--location-column",
    ),
    Role(
        "location",
        Text("place", "lugar"),
        ["localidad|locality"],
        weak=["ciudad|city|town|pueblo|poblado|comunidad|paraje|village|caserio"],
        best=["location|ubicacion|localizacion|place|lugar"],
        against=[_CODES, "nacimiento|birth|origen|fecha"],
        accepts=_is_name,
    ),
    _level("country", Text("country", "país"), ["pais|country"]),
    _level("province", Text("province", "provincia"), ["provincia|province"], ["prov|pcia|jurisdiccion"]),
    _level(
        "department",
        Text("department", "departamento"),
        ["departamento|department"],
        ["depto|dpto|dto|dept|partido|comuna"],
    ),
    _level("canton", Text("canton", "cantón"), ["canton"]),
    _level("municipality", Text("municipality", "municipio"), ["municipio|municipality"], ["municipalidad|mun|mpio"]),
    _level("district", Text("district", "distrito"), ["distrito|district"]),
    Role(
        "utm_zone",
        Text("UTM zone", "huso UTM"),
        ["huso|(?:zona|zone) utm|utm (?:zona|zone)"],
        weak=["zona|zone|utm"],
        accepts=lambda cell: bool(_UTM_ZONE.fullmatch(words_of(text_of(cell)))),
    ),
    Role(
        "vs30",
        Text("Vs30", "Vs30"),
        ["vs 30|v s 30|vs 30 m|avs 30"],
        against=[OUR_OWN, "std|sigma|error|desv\\w*|fuente|source|metodo|method|tipo|type"],
        resembles=["vs|v s|velocidad de (?:onda|corte)|shear wave|n ?spt|spt|n 60"],
        units=VELOCITY,
        bounds=(30, 4000),
    ),
    Role(
        "soil",
        Text("soil class", "clase de suelo"),
        ["soil|suelo", "(?:tipo|perfil) (?:de )?suelo|soil type"],
        weak=["tipo (?:de )?sitio|site type|nehrp"],
        best=["(?:soil|site) class|clas(?:e|ificacion) (?:de |del )?(?:suelo|sitio)"],
        against=[OUR_OWN, "uso|use|valor|precio|sucs|uscs"],
        accepts=lambda cell: bool(re.fullmatch(r"[a-z]{1,2} ?\d?|i{1,3}", fold(soil_class_in(cell)))),
    ),
)
_FLAGS = {"east": "lon", "x": "lon", "north": "lat", "y": "lat"}
ROLES = tuple(
    replace(role, option=role.option or f"--{_FLAGS.get(role.name, role.name).replace('_', '-')}-column")
    for role in (*COORDINATE_ROLES, *_OWN_ROLES)
)
ROLE = {role.name: role for role in ROLES}
SYSTEM = Role(
    "crs",
    Text("coordinate system", "sistema de coordenadas"),
    [],
    resembles=["^(?:epsg|crs|srid|datum|faja|proyeccion)$"],
    option="--crs",
)
POSITION_ROLES = [role.name for role in COORDINATE_ROLES]
NAME_ROLES = ("coordinates", "location", *LEVELS)
