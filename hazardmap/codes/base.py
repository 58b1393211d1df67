"""What a building code must say about itself for the rest of hazardmap to use it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from hazardmap.codes import liquefaction
from hazardmap.codes.near_fault import BORROWED, FaultRule
from hazardmap.codes.option import Option
from hazardmap.codes.profile import Findings, Profile
from hazardmap.codes.soil import SoilTable
from hazardmap.codes.special_soils import borrowed_findings
from hazardmap.text import Text
from hazardmap.values import Array, Basis, HazardWarning

if TYPE_CHECKING:
    from hazardmap.codes.components import ComponentRule
    from hazardmap.codes.forces import ForceRule
    from hazardmap.codes.worksheet import Step

Given = Mapping[str, Any]  # the options of a request, checked

IN_FORCE, PROPOSAL = "in force", "proposal"
STATUS_NAMES = {IN_FORCE: Text("in force", "vigente"), PROPOSAL: Text("proposal", "propuesta")}


@dataclass(frozen=True)
class Country:
    """A country that has a code: its administrative levels, its maps' projections and its rule for faults."""

    id: str  # ISO 3166-1 alpha-2
    name: str
    levels: tuple[Text, ...]  # what its administrative units are called, from the largest down
    # The projection of its printed maps: EPSG codes, each with the eastern limit of its use. Last, the whole country's.
    projections: tuple[tuple[int, float], ...]
    whole_projection: str
    fault_rule: FaultRule = BORROWED


@dataclass(frozen=True)
class Quantity:
    """A value that a code defines. Its basis is the weakest of its own and those of what it `needs`."""

    key: str
    symbol: str
    label: Text
    clause: str
    formula: str = ""
    unit: str = ""
    needs: tuple[str, ...] = ()
    basis: Basis = Basis.CODE
    # Among candidates the largest value governs, unless this one belongs to the case with the largest of another.
    follows: str | None = None
    column: bool = False  # is a column of batch output
    words: Mapping[Any, Text] = field(default_factory=dict)  # how to say a value that is no number
    least_governs: bool = False  # is a limit, so the least of its candidates is the most severe


@dataclass(frozen=True)
class Provision:
    """A rule that is quoted rather than computed, such as the load combinations."""

    title: Text
    clause: str
    text: Text

    def to_dict(self, lang: str | None = None) -> dict[str, str]:
        return {"title": self.title.say(lang), "clause": self.clause, "text": self.text.say(lang)}


@dataclass(frozen=True)
class NotedValue:
    """A result with a note. A value of None is missing, and the note says why."""

    value: Any
    note: Text
    basis: Basis = Basis.CODE
    warning: HazardWarning | None = None
    candidates: tuple[Any, ...] = ()  # when the result is one of several; `value` is the one that governs
    clause: str = ""  # where it is not the quantity's own


@dataclass(frozen=True)
class Motion:
    """A code's mapped ground motion, read from layers of one kind."""

    kind: str
    quantities: Mapping[int, Quantity]  # by return period in years; the first one drives the design
    missing: Text
    periods: tuple[float, ...] = (0.0,)
    limits: tuple[float, ...] = ()  # of the bands in which maps show the first ordinate
    listed_clause: str = ""  # of the code's table of towns, if it has one

    @property
    def main(self) -> Quantity:
        return next(iter(self.quantities.values()))

    def bands(self, years: int) -> list[str]:
        """The names under which a layer stores the ordinates."""
        return [f"{years} SA({period:g})" if period else str(years) for period in self.periods]


@dataclass(frozen=True)
class StandIn:
    """Our substitute for a table of the code's that is not public."""

    symbol: str  # of what the table gives
    warning_id: str  # of the warning that an answer carries when it uses the stand-in
    error_factor: float  # by which ordinates made with it may be off


@dataclass(frozen=True)
class System:
    """A row of a code's table of structural systems."""

    id: str
    name: Text
    r: float | None
    family: str = "other"  # selects the formula for the approximate period
    factors: Mapping[str, float] = field(default_factory=dict)
    # By design category, or "*" for all: the greatest height in m; 0 where the system is not permitted.
    height_limits: Mapping[str, float] = field(default_factory=dict)
    note: Text | None = None


@dataclass(frozen=True)
class Case:
    """One zone, one soil class and one structure. `motion` and `vs30` may be arrays with a row a site."""

    zone: str | None = None
    soil: str | None = None
    motion: Any = None
    vs30: Any = None
    given: Given = field(default_factory=dict)
    table: Any = None  # the rows of the code's tables: the installed ones, newest first, then any stand-in
    # The factor by which an estimated motion may be off, alone or by period like `motion`. None if it is no estimate.
    motion_error: Any = None


# By quantity: a number, a word, an array, or one of those as NotedValue.
# A key that is no quantity's holds a step of the calculation, which only reports show.
Results = dict[str, Any]

LIQUEFACTION = Quantity(
    "liquefaction",
    "",
    Text("Liquefaction", "Licuación"),
    liquefaction.CLAUSE,
    "N > B1 + B2 · zs; N < A1 + A2 · zs",
    words=liquefaction.VERDICTS,
)


class Code(ABC):
    """A building code. Its methods take one `Case` and return `Results`; they read no file and no layer."""

    id: str
    title: str
    country: Country
    status = IN_FORCE
    source: Text

    zones: tuple[str, ...] = ()  # from mild to severe
    zone_clause = ""
    zone_names: Mapping[str, Text] = {}
    motion: Motion | None = None
    soils: SoilTable
    table_kind: str | None = None  # the kind of table that users install for it
    stand_in: StandIn | None = None  # what answers while no such table is installed
    ductilities: tuple[float, ...] = ()

    categories: Mapping[str, float | None]  # the importance factor of each
    ordinary_category: str
    category_names: Mapping[str, Text] = {}  # a few words on what each holds
    category_aliases: Mapping[str, str] = {}  # by folded spelling
    systems: tuple[System, ...] = ()
    options: tuple[Option, ...] = ()  # beyond those that every code takes

    site_quantities: tuple[Quantity, ...]
    design_quantities: tuple[Quantity, ...]
    ordinates: tuple[Quantity, ...]  # `elastic`, `design`, and any other spectrum
    profile_quantities: tuple[Quantity, ...] = (LIQUEFACTION,)  # what `check_profile` may find
    forces: ForceRule | None = None  # None where the code has no such rule, or we do not know it
    components: ComponentRule | None = None

    @property
    def action_quantities(self) -> tuple[Quantity, ...]:
        """The quantities of storey forces and of components."""
        of_forces = (self.forces.storey_force, *self.forces.quantities) if self.forces else ()
        return (*of_forces, *(self.components.quantities if self.components else ()))

    @property
    def spectrum_inputs(self) -> list[Quantity]:
        """The site quantities without which there is no spectrum."""
        return [quantity for quantity in self.site_quantities if quantity.key in self.ordinates[0].needs]

    def symbol_of(self, key: str) -> str:
        """How the code writes one of its design quantities."""
        return next((quantity.symbol for quantity in self.design_quantities if quantity.key == key), key)

    @abstractmethod
    def site_values(self, case: Case) -> Results:
        """The site's quantities that follow from what the case knows. Its soil, zone or motion may be None."""

    @abstractmethod
    def design_values(self, case: Case, site: Results) -> Results:
        """The structure's quantities. `site` holds the plain site values."""

    @abstractmethod
    def spectra(self, case: Case, values: Results, periods: Array) -> Results:
        """Each of `ordinates` in g. `values` holds the plain site and design values.

        For a map, the case and the site values are arrays with a row a site, and there is one period.
        """

    @abstractmethod
    def corner_periods(self, case: Case, values: Results) -> Iterable[float]:
        """Where the spectrum changes its formula."""

    def steps(self, case: Case, values: Results) -> list[Step]:
        """How `values` follow from the case, for a report. Without steps, a report lists the values alone."""
        return []

    def no_spectrum(self, case: Case) -> Text | None:
        """Why the code gives this case no spectrum, if that takes more words than a missing value's note."""
        return None

    def longest_period(self, case: Case) -> float | None:
        """Where what is known of the spectrum ends, if it does."""
        return None

    def enveloped_columns(self, cases: Sequence[Case]) -> Results | None:
        """For arrays of sites: the most severe value of each `column` quantity, if there is a quicker way to it.

        None means that `site_values` is applied to each case.
        """
        return None

    def needs_soil(self, given: Given) -> bool:
        """False when the user gives the coefficients that the soil class would select."""
        return True

    def site_warnings(self, case: Case) -> Iterable[tuple[HazardWarning, Any]]:
        """Warnings, each with whether it applies: a bool, or an array of them for arrays of sites."""
        return ()

    def design_warnings(self, case: Case, values: Results) -> Iterable[HazardWarning]:
        """Limits on the method or the system. `values` holds the plain site and design values."""
        return ()

    def rock_acceleration(self, zone: str | None, motion: Any) -> float | None:
        """The code's peak acceleration on rock, in g, for screening liquefaction. None takes the most severe case."""
        return None

    def check_profile(self, profile: Profile, zone: str | None, motion: Any = None) -> Findings:
        """Special soils and liquefaction. A code without criteria of its own is screened with those of others."""
        findings = borrowed_findings(profile, has_special_class=self.soils.special is not None)
        liquefaction.screen(profile, self.rock_acceleration(zone, motion), self.soils.special, findings)
        return findings
