"""What a lookup, a spectrum and a hazard calculation return."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from hazardmap.layers.manifest import LayerInfo
from hazardmap.text import Text
from hazardmap.values import Array, Basis, HazardWarning, Value, plain

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

SCHEMA = 1


class Displayed:
    """A result with an `answer` to show: one line as its repr, and a table in a notebook."""

    def __repr__(self) -> str:
        from hazardmap.exports.notebook import one_line_summary

        return one_line_summary(self)

    def _repr_html_(self) -> str:
        from hazardmap.exports.notebook import as_html

        return as_html(self)


@dataclass(frozen=True)
class Site:
    """Where a site is. `lat` and `lon` are None for a town that a code lists but whose position is unknown."""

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
    """One of the mapped faults nearest to a site."""

    name: str
    distance_km: float  # to the surface projection where the dip is known, else to the trace
    slip_mm_yr: float | None
    magnitude: float  # estimated from the length, unless the layer states it
    source: str

    def to_dict(self, lang: str | None = None) -> dict[str, Any]:
        return dict(vars(self))


@dataclass(frozen=True)
class CodeAnswer:
    """One code's values at a site, by key: `zone`, `soil_class`, `ca`…"""

    id: str
    title: str
    status: str
    values: dict[str, Value]

    def __repr__(self) -> str:
        return f"<CodeAnswer {self.id}: {', '.join(self.values)}>"

    def to_dict(self, lang: str | None = None) -> dict[str, Any]:
        return dict(plain(vars(self), lang))


@dataclass(frozen=True, repr=False)
class Answer(Displayed):
    """A site's values under each code of its country. `to_dict` gives the document of `lookup --json`."""

    site: Site
    vs30: Value
    near_fault: Value
    faults: tuple[NearbyFault, ...]
    codes: tuple[CodeAnswer, ...]
    warnings: tuple[HazardWarning, ...]
    layers: tuple[LayerInfo, ...]  # those that the answer drew on
    pga: Value | None = None  # on rock, by an installed hazard map or by our own estimate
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
    ordinates: dict[str, Array] = field(repr=False)

    def to_dict(self, lang: str | None = None) -> dict[str, Any]:
        return {"zone": self.zone, "soil_class": self.soil_class, **plain(self.ordinates, lang)}


@dataclass(frozen=True, repr=False)
class Spectrum(Displayed):
    """One code's spectra at a site: the envelope of `curves`.

    `to_dict` gives the document of `spectrum --format json`.
    """

    answer: Answer  # with the one code, and its design values
    periods: Array
    ordinates: dict[str, Value]  # `elastic`, `design`, `displacement` and the code's others; each value is an array
    curves: tuple[Curve, ...]
    governing: tuple[dict[str, Any], ...]  # ranges of period, each with the curves that the design envelope follows
    missing: Text | None = None  # why there is no spectrum; only reports see this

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

    def to_frame(self) -> pd.DataFrame:
        """A row for each period, and a column for each ordinate. `attrs` holds their units and bases."""
        import pandas as pd

        columns = {key: ordinate.value for key, ordinate in self.ordinates.items()}
        frame = pd.DataFrame(columns, index=pd.Index(self.periods, name="period"))
        frame.attrs["units"] = {key: ordinate.unit for key, ordinate in self.ordinates.items()}
        frame.attrs["basis"] = {key: str(ordinate.basis) for key, ordinate in self.ordinates.items()}
        return frame

    def plot(self, ax: Axes | None = None, *, lang: str | None = None) -> Axes:
        """Draws the spectra on `ax`, or on a new figure, and returns the axes to build on."""
        from hazardmap.exports.plot import draw_spectrum, on_users_axes

        return on_users_axes(draw_spectrum, self, ax, lang)


@dataclass(frozen=True, repr=False)
class Hazard(Displayed):
    """The uniform hazard spectrum on rock, in g. `to_dict` gives the document of `hazard --json`."""

    answer: Answer  # with the one code
    return_period: float  # years
    periods: Array
    ordinates: Array
    basis: Basis
    source: Text | None
    curve_pga: Array  # the hazard curve: each PGA is exceeded at the rate beside it
    curve_annual_rate: Array
    error_factors: Array | None  # by period, for our own estimate: the true value may be so many times more or less
    code_spectrum: Spectrum | None  # on rock, where the code gives one

    def to_dict(self, lang: str | None = None) -> dict[str, Any]:
        hazard = {
            "return_period": self.return_period,
            "periods": self.periods,
            "ordinates": self.ordinates,
            "unit": "g",
            "basis": self.basis,
            "source": self.source,
            "error_factor": self.error_factors,
            "curve": {"pga": self.curve_pga, "annual_rate": self.curve_annual_rate},
            "code_spectrum": None,
        }
        if code := self.code_spectrum:
            hazard["code_spectrum"] = {
                "soil_class": code.curves[0].soil_class,
                "periods": code.periods,
                "elastic": code.elastic,
                "basis": code.ordinates["elastic"].basis,
                "warnings": [
                    each
                    for each in code.answer.warnings
                    if each not in self.answer.warnings and not each.id.startswith("default-")
                ],
            }
        return {**self.answer.to_dict(lang), "hazard": plain(hazard, lang)}

    def to_frame(self) -> pd.DataFrame:
        """A row for each period, with the ordinate in g, its basis and its error factor."""
        import pandas as pd

        columns = {"hazard": self.ordinates, "basis": str(self.basis), "error_factor": self.error_factors}
        return pd.DataFrame(columns, index=pd.Index(self.periods, name="period"))

    def plot(self, ax: Axes | None = None, *, lang: str | None = None) -> Axes:
        """Draws the hazard beside the code's spectrum on `ax`, or on a new figure, and returns the axes."""
        from hazardmap.exports.hazard_plot import draw_hazard
        from hazardmap.exports.plot import on_users_axes

        return on_users_axes(draw_hazard, self, ax, lang)
