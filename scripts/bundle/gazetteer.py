"""Towns from GeoNames, the units' names, and the towns that Bolivia's code lists."""

from __future__ import annotations

import re
from dataclasses import asdict
from typing import Any

from hazardmap.layers.features import Feature
from hazardmap.layers.place_layers import unit_place
from hazardmap.layers.places import name_key
from hazardmap.layers.points import Points
from hazardmap.layers.polygons import PolygonIndex
from hazardmap.layers.units import Unit, UnitLayer
from scripts.bundle.sources import BuildError, country_names, table, towns

LARGE_ABROAD = 500_000


def _aliases(town: dict[str, Any]) -> list[str]:
    """Other names in the Latin alphabet, without airport codes and lower-case transliterations."""
    names = [name for name in town["alternatenames"] if name[:1].isupper() and len(name) > 3 and not name.isupper()]
    return sorted({key for name in names if (key := name_key(name)).isascii()} - {name_key(town["name"])})


def _title(name: str) -> str:
    words = re.sub(r"\b(De|Del)\b", lambda word: word[0].lower(), name.title())
    return words.replace("(Otb)", "(OTB)").replace(" Xx", " XX")


def _listed_town(row: dict[str, str], municipality: str, position: dict[str, str] | None, units: UnitLayer) -> Feature:
    """A town of Bolivia's code that GeoNames lacks. It stays in the department that the code gives it."""
    place: Feature = {"name": _title(row["locality"]), "country": "BO"}
    departments = {name_key(unit.path[0]): unit.path[:1] for unit in units.units}
    admin = departments[name_key(row["department"])]
    if position:
        place |= {"lat": float(position["lat"]), "lon": float(position["lon"])}
        path = _unit_at(place["lon"], place["lat"], units).path
        admin = path if path[:1] == admin else admin
    if municipality:
        admin = municipality_of(municipality, admin[0], units).path
    return place | {"admin": admin}


def _unit_at(lon: float, lat: float, units: UnitLayer) -> Unit:
    return units.units[units.find_or_nearest(Points(lon, lat))[0].item()]


def _list_bolivian_towns(places: dict[str, Feature], units: UnitLayer) -> None:
    matches = {row["n"]: row for row in table("bo-town-matches.csv")}
    positions = {row["n"]: row for row in table("code-tables/bo-town-positions.csv")}
    for row in table("code-tables/bo-localities-pga.csv"):
        match = matches.get(row["n"], {})
        if match.get("geonameid"):
            place = places[match["geonameid"]]
        else:
            place = _listed_town(row, match.get("municipality", ""), positions.get(row["n"]), units)
            places[f"listed {row['n']}"] = place
        spellings = {name_key(row["locality"]), name_key(row["locality"].split("(")[0])}
        place["aliases"] = sorted({*place.get("aliases", ()), *spellings} - {name_key(place["name"])})
        values = {"s0": row["pga_475_pct_g"], "pga_2475": row["pga_2475_pct_g"]}
        place["listed"] = {"bo-nbds": {key: round(float(percent) / 100, 4) for key, percent in values.items()}}


def municipality_of(name: str, department: str, units: UnitLayer) -> Unit:
    """The one Bolivian municipality of that name in a department."""
    matches = [unit for unit in units.units if (name_key(unit.path[0]), unit.path[-1]) == (name_key(department), name)]
    if len(matches) != 1:
        raise BuildError(f"{len(matches)} municipalities named {name} in {department}")
    return matches[0]


def _unit_row(unit: Unit, **fields: str) -> Feature:
    return {key: item for key, item in (asdict(unit_place(unit)) | fields).items() if item}


def build_places(units: dict[str, UnitLayer], coverage: list[Feature]) -> list[Feature]:
    covered = PolygonIndex([area["geometry"] for area in coverage])
    places = {}
    for geonameid, town in towns().items():
        if town["countrycode"] in units:
            point = Points(town["longitude"], town["latitude"])
            area = covered.find(point).item()
            if area < 0 or coverage[area]["country"] != town["countrycode"]:
                raise BuildError(f"{town['name']} ({geonameid}) lies outside its country's coverage")
            layer = units[town["countrycode"]]
            places[geonameid] = {
                "name": town["name"],
                "country": town["countrycode"],
                "admin": _unit_at(town["longitude"], town["latitude"], layer).path,
                "lat": town["latitude"],
                "lon": town["longitude"],
                "population": town["population"],
                "aliases": _aliases(town),
            }
            if layer.municipalities:
                places[geonameid]["municipality"] = layer.municipality_of(places[geonameid]["admin"])
    _list_bolivian_towns(places, units["BO"])
    named_units = {
        (unit.country, unit.path): _unit_row(unit, municipality=unit.municipality)
        for layer in units.values()
        for depth in range(1, layer.depth + 1)
        for unit in layer.level(depth)
    }
    municipalities = [_unit_row(unit, level="municipality", municipality="") for unit in units["SV"].municipalities]
    return [*places.values(), *named_units.values(), *municipalities]


def build_abroad(covered: set[str]) -> list[Feature]:
    """Names that mean "outside the coverage" rather than "misspelt"."""
    names = {name_key(name) for iso, name in country_names().items() if iso not in covered}
    names |= {name_key(row["es"]) for row in table("neighbours.csv") if row["es"]}
    for town in towns().values():
        if town["countrycode"] not in covered and town["population"] >= LARGE_ABROAD:
            names |= {name_key(town["name"]), *(_aliases(town) if town["timezone"].startswith("America/") else ())}
    return [{"names": sorted(names)}]
