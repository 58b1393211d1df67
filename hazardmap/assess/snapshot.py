"""The codes and the layers that answer a request."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from hazardmap.assess.options import WITH_PROFILE_ONLY, options_of
from hazardmap.codes.base import Code, Country
from hazardmap.errors import InputError
from hazardmap.layers.catalogue import Catalogue
from hazardmap.layers.faults import FaultBands
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.points import Points
from hazardmap.text import Text, listed, quoted
from hazardmap.values import Array, Basis, weakest

ONE_SITE_ONLY = ("profile", *WITH_PROFILE_ONLY, "crs")


class Snapshot:
    """The codes and the layers at one moment. A request keeps one throughout, whatever is installed meanwhile."""

    def __init__(self, codes: Sequence[Code], home: Path, installed: Sequence[LayerInfo]) -> None:
        self.codes = {code.id: code for code in codes}
        self.countries = {code.country.id: code.country for code in codes}
        self._codes_by_country = {id: [code for code in codes if code.country.id == id] for id in self.countries}
        self.catalogue = Catalogue(home, installed, {country.id: country.name for country in self.countries.values()})
        self.options = options_of(codes)
        self.site_options = {name: option for name, option in self.options.items() if not option.design}
        self.list_options = {name: option for name, option in self.site_options.items() if name not in ONE_SITE_ONLY}

    @property
    def country_names(self) -> str:
        return ", ".join(country.name for country in self.countries.values())

    def code(self, name: str) -> Code:
        if name.lower() not in self.codes:
            known = listed(self.codes)
            raise InputError(
                Text(
                    f"There is no code {quoted(name)}. Valid: {known}.",
                    f"No existe la norma {quoted(name)}. Válido: {known}.",
                )
            )
        return self.codes[name.lower()]

    def codes_of(self, country: Country) -> list[Code]:
        """The country's codes, the one in force first."""
        return self._codes_by_country[country.id]

    def country_numbers(self, points: Points) -> Array:
        """An index into `covered` for each point, or -1."""
        return self.catalogue.coverage()[1].find(points)

    @property
    def covered(self) -> list[Country]:
        """The countries in the order of the coverage's areas."""
        # No cached_property: in Python 3.11 it takes a lock of its own, which can deadlock with the catalogue's.
        return self.catalogue.once(
            "covered", lambda: [self.countries[area["country"]] for area in self.catalogue.coverage()[0]]
        )

    def by_country(self, points: Points) -> Iterator[tuple[Country, Array]]:
        """The rows of the points that lie in each country."""
        numbers = self.country_numbers(points)
        for number, country in enumerate(self.covered):
            rows = np.flatnonzero(numbers == number)
            if len(rows):
                yield country, rows

    def near_fault_basis(self, country: Country) -> Basis:
        """The weakest of the rule and of the maps of faults that it is applied to."""
        layers = self.catalogue.select("faults", country.id)
        return weakest(country.fault_rule.basis, *(layer.basis for layer in layers))

    def fault_bands(self, country: Country) -> FaultBands:
        rule = country.fault_rule
        return self.catalogue.once(
            ("bands", rule.clause), lambda: FaultBands(self.catalogue.faults().faults, rule.distances)
        )
