"""The code's values and elastic spectra on each soil, for each zone of an area."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hazardmap.assess.locate import SiteLocation
from hazardmap.assess.site.answer import Spectrum
from hazardmap.assess.site.spectra import assess_spectrum
from hazardmap.assess.site_warnings import at_ceiling
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import Survey, inputs_everywhere
from hazardmap.codes.base import IN_FORCE, Code, Given, Quantity
from hazardmap.codes.soil import members
from hazardmap.layers.points import Points
from hazardmap.maps.area import Area
from hazardmap.maps.credits import acronym, sentence
from hazardmap.maps.gis.linework import points_in_every_zone
from hazardmap.maps.themes.zones import governing_zones, zone_label
from hazardmap.text import Text, joined, verbatim
from hazardmap.values import Array, Basis, weakest

DISTINCT_RATIO = 1.15  # the area's lowest acceleration gets a case of its own if the highest is this many times it
_PROPOSAL = Text("Not in force.", "No vigente.")
_ON_ESTIMATE = Text("Sn is our estimate, not MARN's.", "Sn es una estimación, no del MARN.")


@dataclass(frozen=True)
class SoilRow:
    """Soil classes that have the same values and the same spectrum."""

    soils: tuple[str, ...]
    values: dict[str, float]
    periods: Array
    elastic: Array


@dataclass(frozen=True)
class CodeCase:
    """A code in one zone, or at one acceleration of its map. With no `rows`, `remark` says why."""

    code: Code
    title: Text
    rows: Sequence[SoilRow] = ()
    basis: Basis = Basis.UNAVAILABLE
    basis_note: Text | None = None
    remark: Text | None = None

    @property
    def _quantities(self) -> list[Quantity]:
        return [each for each in self.code.site_quantities if all(each.key in row.values for row in self.rows)]

    @property
    def by_soil(self) -> list[Quantity]:
        """The quantities that differ from one soil to another."""
        return [each for each in self._quantities if len({row.values[each.key] for row in self.rows}) > 1]

    @property
    def constants(self) -> list[Quantity]:
        return [each for each in self._quantities if each not in self.by_soil]


def code_cases(snapshot: Snapshot, area: Area, codes: Sequence[Code]) -> list[CodeCase]:
    """From the most severe down, and the code in force first."""
    cases: list[CodeCase] = []
    for code in codes:
        survey = Survey(snapshot, area.country, points_in_every_zone(snapshot, area, code, 5000))
        if code.zones:
            cases += _by_zone(survey, area, code)
        elif code.motion:
            cases += _by_motion(survey, area, code, with_lowest=code is codes[0])
    return cases


def _by_zone(survey: Survey, area: Area, code: Code) -> Iterator[CodeCase]:
    """Each zone that governs anywhere, and each that covers more than a sliver along the area's edge."""
    grid = Survey(survey.snapshot, area.country, area.sample(5000))
    own = members(int(np.bitwise_or.reduce(grid.zones(code).values)), code.zones)
    governing = governing_zones(survey, code)
    for number, zone in reversed(list(enumerate(code.zones))):
        if zone in own or (governing == number).any():
            point = survey.points.take(np.array([(governing == number).argmax()]))
            yield _case(survey.snapshot, code, zone_label(code, zone), point, {"zone": zone})


def _by_motion(inside: Survey, area: Area, code: Code, *, with_lowest: bool) -> Iterator[CodeCase]:
    edge = area.outline_points(500)
    points = Points(np.append(inside.points.lon, edge.lon), np.append(inside.points.lat, edge.lat))
    motion = Survey(inside.snapshot, area.country, points).design_motion(code)
    assert code.motion is not None and motion is not None
    peaks = motion.values.reshape(len(points), -1)[:, 0]
    if np.isnan(peaks).all():
        return
    ends = [(int(np.nanargmax(peaks)), Text("Highest", "Máximo"))]
    if with_lowest and np.nanmax(peaks) >= DISTINCT_RATIO * np.nanmin(peaks):
        ends.append((int(np.nanargmin(peaks)), Text("Lowest", "Mínimo")))
    symbol = code.motion.main.symbol + ("(0)" if len(code.motion.periods) > 1 else "")
    years = next(iter(code.motion.quantities))
    for row, end in ends:
        value = (
            f"{symbol} {'≥' if at_ceiling(motion)[row] else '='} {peaks[row]:.{2 if motion.estimated()[row] else 3}f} g"
        )
        title = Text(f"{end.en} in the area: {value} ({years} years)", f"{end.es} del área: {value} ({years} años)")
        case = _case(inside.snapshot, code, title, points.take(np.array([row])), {})
        remarks = [_PROPOSAL] * (code.status != IN_FORCE) + [_ON_ESTIMATE] * bool(motion.estimated()[row])
        yield replace(case, remark=joined(remarks, " ")) if remarks and case.rows else case


def _case(snapshot: Snapshot, code: Code, title: Text, point: Points, given: Given) -> CodeCase:
    if len(snapshot.codes_of(code.country)) > 1:
        title = joined([verbatim(acronym(code)), title], " · ")
    spectra = {soil: _spectrum(snapshot, code, point, {**given, "soil": soil}) for soil in code.soils.classes}
    drawn = {soil: spectrum for soil, spectrum in spectra.items() if not spectrum.missing}
    if not drawn:
        return CodeCase(code, title, remark=next(iter(spectra.values())).missing)
    rows: list[SoilRow] = []
    for soil, spectrum in drawn.items():
        values = {
            key: value.value
            for key, value in spectrum.answer.codes[0].values.items()
            if isinstance(value.value, float | int) and not isinstance(value.value, bool)
        }
        if rows and rows[-1].values == values and np.array_equal(rows[-1].elastic, spectrum.elastic):
            rows[-1] = replace(rows[-1], soils=(*rows[-1].soils, soil))
        else:
            rows.append(SoilRow((soil,), values, spectrum.periods, spectrum.elastic))
    ordinates = [spectrum.ordinates["elastic"] for spectrum in drawn.values()]
    basis = weakest(*(ordinate.basis for ordinate in ordinates))
    note = next(ordinate.note for ordinate in ordinates if ordinate.basis is basis)
    if note is None and code.motion and code.table_kind:
        # The notes of the mapped motion and of the table of site factors say what the spectrum rests on.
        inputs = next(iter(drawn.values())).answer.codes[0].values
        weak = [inputs.get(key) for key in (code.motion.main.key, code.table_kind)]
        notes = [sentence(value.note) for value in weak if value and value.note and value.basis is basis]
        note = joined(notes, " ") if notes else None
    # The zone and the soil were given here, not by the user.
    layers = [layer for spectrum in drawn.values() for layer in spectrum.answer.layers if layer.code == code.id]
    if basis is Basis.USER and not any(layer.installed for layer in layers):
        basis = Basis.CODE
    return CodeCase(code, title, rows, basis, note)


def _spectrum(snapshot: Snapshot, code: Code, point: Points, given: Given) -> Spectrum:
    survey = Survey(snapshot, code.country, point, inputs_everywhere({code.id: given}, [code], 1))
    return assess_spectrum(survey, SiteLocation(point.lat.item(), point.lon.item()), code)
