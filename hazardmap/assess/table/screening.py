"""Many sites at once: sorts them by country, and sets aside the rows that fail."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hazardmap.assess.columns import Column, Labels, labelled, merged
from hazardmap.assess.locate import SLIPS, likely_slips, outside_message
from hazardmap.assess.options import GREATEST_VS30, LEAST_VS30, refusal, share_options, soil_named
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import SiteInputs, Survey
from hazardmap.assess.table.parcels import ParcelSurvey
from hazardmap.assess.table.tabulate import column_layout, tabulate, warning_column
from hazardmap.codes.base import Code, Country, Given
from hazardmap.errors import InputError
from hazardmap.layers.places import Place
from hazardmap.layers.points import Points
from hazardmap.text import Text
from hazardmap.values import Array, HazardWarning

BAD_COORDINATES = Text(
    "The coordinates are missing, not numbers, or no position on the Earth.",
    "Las coordenadas faltan, no son números o no son una posición en la Tierra.",
)
_BAD_VS30 = Text(
    f"Vs30 must be a number from {LEAST_VS30} to {GREATEST_VS30} m/s.",
    f"Vs30 debe ser un número de {LEAST_VS30} a {GREATEST_VS30} m/s.",
)
PARCEL = HazardWarning(
    "parcel-worst-case",
    Text(
        "The values are the worst that the shape touches; they need not occur at one point.",
        "Los valores son los peores que toca la figura; pueden no darse en un mismo punto.",
    ),
)


@dataclass
class Sites:
    """The sites to screen, as arrays with one entry for each row of the user's list."""

    lat: Array
    lon: Array
    vs30: Array | None = None  # NaN where a row has none
    soil: Labels | None = None
    # The rest are by row, for the rows that have one.
    places: dict[int, Place] = field(default_factory=dict)
    parcels: dict[int, Any] = field(default_factory=dict)
    warnings: dict[int, Sequence[HazardWarning]] = field(default_factory=dict)
    errors: dict[int, Text] = field(default_factory=dict)

    @property
    def placed(self) -> Array:
        """Which rows have coordinates that lie on the Earth."""
        return (np.abs(self.lat) <= 90) & (np.abs(self.lon) <= 180)


@dataclass
class Screened:
    columns: dict[str, Column]
    legend: dict[str, HazardWarning]  # the warnings that occur, by id


class Screening:
    """Takes sites and checked options; `run` returns the columns of `batch` for them."""

    def __init__(self, snapshot: Snapshot, sites: Sites, given: Given, lang: str | None) -> None:
        self.snapshot, self.sites, self.given, self.lang = snapshot, sites, given, lang
        self.size = len(sites.lat)
        self._code = snapshot.code(given["code"]) if "code" in given else None
        self._parts: dict[str, list[tuple[Array, Column]]] = {}
        self._failed = np.zeros(self.size, dtype=bool)
        self._legend: dict[str, HazardWarning] = {}

    def run(self) -> Screened:
        sites = self.sites
        if sites.errors:
            self._fail(np.array(list(sites.errors)), labelled(text.say(self.lang) for text in sites.errors.values()))
        if sites.vs30 is not None:
            self._fail_all(
                np.flatnonzero(((sites.vs30 < LEAST_VS30) | (sites.vs30 > GREATEST_VS30)) & ~self._failed), _BAD_VS30
            )
        placed = sites.placed
        waiting = ~self._failed
        for country in self.snapshot.countries.values():
            listed = [
                row
                for row, place in sites.places.items()
                if place.lat is None and place.country == country.id and waiting[row]
            ]
            if listed:
                self._answer(country, np.array(sorted(listed)), located=False)
                waiting[listed] = False
        self._fail_all(np.flatnonzero(waiting & ~placed), BAD_COORDINATES)

        rows = np.flatnonzero(waiting & placed)
        outside = np.ones(len(rows), dtype=bool)
        points = Points(sites.lon, sites.lat).take(rows)
        for country, inside in self.snapshot.by_country(points):
            self._answer(country, rows[inside], located=True)
            outside[inside] = False
        if outside.any():
            slips = likely_slips(self.snapshot, points.take(np.flatnonzero(outside)))
            self._fail(
                rows[outside],
                Labels(
                    slips + 1, [outside_message(self.snapshot, slip).say(self.lang) for slip in range(-1, len(SLIPS))]
                ),
            )

        layout = column_layout(self.snapshot.codes.values())
        return Screened(
            {name: merged(self.size, self._parts.get(name, []), text=text) for name, text in layout.items()},
            self._legend,
        )

    def _fail(self, rows: Array, messages: Labels) -> None:
        order = np.argsort(rows, kind="stable")
        self._parts.setdefault("error", []).append((rows[order], Labels(messages.numbers[order], messages.names)))
        self._failed[rows] = True

    def _fail_all(self, rows: Array, message: Text) -> None:
        if len(rows):
            self._fail(rows, Labels(np.zeros(len(rows), dtype=np.int8), [message.say(self.lang)]))

    def _answer(self, country: Country, rows: Array, *, located: bool) -> None:
        siblings = self.snapshot.codes_of(country)
        # A list may span countries, so --code decides only for the rows of its own.
        codes = [self._code] if self._code is not None and self._code in siblings else siblings
        try:
            inputs = SiteInputs(
                share_options({name: item for name, item in self.given.items() if name != "code"}, codes, siblings),
                located=located,
            )
        except InputError as error:
            self._fail_all(rows, error.text)
            return
        rows, inputs.soils = self._own_soils(rows, codes, siblings)
        if not len(rows):
            return
        sites = self.sites
        inputs.vs30 = None if sites.vs30 is None else sites.vs30[rows]
        inputs.places = [sites.places.get(row) for row in rows.tolist()] if sites.places else ()
        points = Points(sites.lon, sites.lat).take(rows)
        parcels = [sites.parcels.get(row) for row in rows.tolist()] if sites.parcels else []
        survey = (
            ParcelSurvey(self.snapshot, country, points, inputs, parcels)
            if parcels
            else Survey(self.snapshot, country, points, inputs)
        )

        columns, flags = tabulate(survey, codes)
        by_id: dict[str, tuple[HazardWarning, Array]] = {}
        for row, warnings in (*sites.warnings.items(), *((row, [PARCEL]) for row in sites.parcels)):
            for warning in warnings:
                if warning.id not in by_id:
                    by_id[warning.id] = (warning, np.zeros(self.size, dtype=bool))
                by_id[warning.id][1][row] = True
        flags[:0] = [(warning, applies[rows]) for warning, applies in by_id.values()]
        columns["warnings"] = warning_column(flags, len(rows), self._legend)
        for name, column in columns.items():
            self._parts.setdefault(name, []).append((rows, column))

    def _own_soils(
        self, rows: Array, codes: Sequence[Code], siblings: Sequence[Code]
    ) -> tuple[Array, dict[str, Array]]:
        """The rows whose soil class some code knows, and each code's index of it."""
        soil = self.sites.soil
        if soil is None:
            return rows, {}
        numbers, indices = soil.numbers[rows], {}
        for code in codes:
            names = [soil_named(code, word or "") for word in soil.names]
            indices[code.id] = np.array(
                [*(code.soils.names.index(name) if name else -1 for name in names), -1], dtype=np.int8
            )[numbers]
        refused = (numbers >= 0) & (np.max(list(indices.values()), axis=0) < 0)
        if refused.any():
            messages = [refusal("soil", word, codes, siblings).text.say(self.lang) for word in soil.names]
            self._fail(rows[refused], Labels(numbers[refused], messages))
        return rows[~refused], {code: index[~refused] for code, index in indices.items()}
