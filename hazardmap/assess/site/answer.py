"""What a lookup returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from hazardmap.layers.manifest import LayerInfo
from hazardmap.text import Text
from hazardmap.values import Array, HazardWarning, Value, plain

SCHEMA = 1


@dataclass(frozen=True)
class Site:
    """`lat` and `lon` are None for a town that a code lists but whose position is unknown."""

    lat: float | None
    lon: float | None
    country: str
    admin: tuple[str, ...]
    place: str | None = None  # the name that it was found by
    municipality: str | None = None  # in El Salvador, that of 2024; `admin` keeps the earlier ones

    def to_dict(self, lang: str | None = None) -> dict[str, Any]:
        named = {key: name for key in ("place", "municipality") if (name := getattr(self, key))}
        return {"lat": self.lat, "lon": self.lon, "country": self.country, "admin": list(self.admin), **named}


@dataclass(frozen=True)
class NearbyFault:
    name: str
    distance_km: float  # to the surface projection where the dip is known, else to the trace
    slip_mm_yr: float | None
    magnitude: float  # estimated from the length, unless the layer states it
    source: str

    def to_dict(self, lang: str | None = None) -> dict[str, Any]:
        return dict(vars(self))


@dataclass(frozen=True)
class CodeAnswer:
    id: str
    title: str
    status: str
    values: dict[str, Value]

    def to_dict(self, lang: str | None = None) -> dict[str, Any]:
        return dict(plain(vars(self), lang))


@dataclass(frozen=True)
class Answer:
    """A site's values under each code of its country. `to_dict` gives the document of `lookup --json`."""

    site: Site
    vs30: Value
    near_fault: Value
    faults: tuple[NearbyFault, ...]
    codes: tuple[CodeAnswer, ...]
    warnings: tuple[HazardWarning, ...]
    layers: tuple[LayerInfo, ...] = field(repr=False)  # those that the answer drew on
    pga: Value | None = None  # from an installed general hazard map
    microzone: Value | None = None
    profile: dict[str, Any] | None = None

    def to_dict(self, lang: str | None = None) -> dict[str, Any]:
        parts = {key: part for key, part in vars(self).items() if part is not None and key != "layers"}
        return {"schema": SCHEMA, **plain(parts, lang), "layers": plain(self.layers, lang)}


@dataclass(frozen=True)
class Curve:
    """The spectrum of one candidate zone and soil class."""

    zone: str | None
    soil_class: str | None
    ordinates: dict[str, Array]

    def to_dict(self, lang: str | None = None) -> dict[str, Any]:
        return {"zone": self.zone, "soil_class": self.soil_class, **plain(self.ordinates, lang)}


@dataclass(frozen=True)
class Spectrum:
    """One code's spectra at a site: the envelope of `curves`.

    `to_dict` gives the document of `spectrum --format json`.
    """

    answer: Answer  # with the one code, and its design values
    periods: Array
    ordinates: dict[str, Value]  # `elastic`, `design`, `displacement` and the code's others; each value is an array
    curves: tuple[Curve, ...]
    governing: tuple[dict[str, Any], ...]  # ranges of period, each with the curves that the design envelope follows
    missing: Text | None = field(default=None, repr=False)  # why there is no spectrum; only reports see this

    @property
    def elastic(self) -> Array:
        """In g, before importance and reduction."""
        return self.ordinates["elastic"].value

    @property
    def design(self) -> Array:
        """In g, with importance and reduction applied."""
        return self.ordinates["design"].value

    def to_dict(self, lang: str | None = None) -> dict[str, Any]:
        described = {key: ordinate.to_dict(lang) for key, ordinate in self.ordinates.items()}
        arrays = {key: description.pop("value") for key, description in described.items()}
        rest = {"ordinates": described, "curves": self.curves, "governing": self.governing}
        return {**self.answer.to_dict(lang), "periods": self.periods.tolist(), **arrays, **plain(rest, lang)}
