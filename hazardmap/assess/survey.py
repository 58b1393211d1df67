"""What the layers and the user say about some points of one country, as arrays.

Each part is worked out when asked for.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

from hazardmap.assess.origins import (
    BY_THE_USER,
    FROM_OWN_VS30,
    FROM_SOIL_LAYER,
    GIVEN,
    LISTED,
    NAMED,
    NO_LAYERS,
    NO_ORIGIN,
    NOWHERE,
    LayerStack,
    Origin,
    Origins,
    PointData,
)
from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.base import Code, Country, Given
from hazardmap.codes.profile import Profile
from hazardmap.codes.profile_class import ProfileClass, classify_profile
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.places import Place
from hazardmap.layers.points import Points
from hazardmap.layers.units import Unit, UnitLayer
from hazardmap.layers.zones import ZoneLayer
from hazardmap.text import Text, verbatim
from hazardmap.values import Array, Basis, weakest

VS30_DIGITS, ACCELERATION_DIGITS = 1, 4
NEAREST_FAULTS = 3
WIDE_ERROR_FROM_S = 2.0  # from this period on, and near a fault, a hazard model's wider error applies


@dataclass
class SiteInputs:
    """What the user says of the sites."""

    given: Mapping[str, Given] = field(default_factory=dict)  # by code
    vs30: Array | None = None  # NaN where a site has none
    soils: Mapping[str, Array] = field(default_factory=dict)  # by code: indices of soil names, or -1
    places: Sequence[Place | None] = ()  # where sites were asked for by name
    profile: Profile | None = None
    located: bool = True  # False for towns that a code lists but whose position is unknown


def inputs_everywhere(given: Mapping[str, Given], codes: Sequence[Code], size: int) -> SiteInputs:
    """Options that hold at every site, a soil class and a Vs30 among them."""
    soils = {
        code.id: np.full(size, code.soils.names.index(given[code.id]["soil"]))
        for code in codes
        if "soil" in given[code.id]
    }
    vs30 = next((own["vs30"] for own in given.values() if "vs30" in own), None)
    return SiteInputs(given, None if vs30 is None else np.full(size, vs30), soils)


F = TypeVar("F", bound=Callable[..., Any])


_NOT_YET = object()


def remembered(method: F) -> F:
    """Works out a part of a survey once, when it is first asked for."""

    @wraps(method)
    def wrapper(self: Survey, *arguments: Any) -> Any:
        key = (method, arguments) if arguments else method
        if (known := self.memory.get(key, _NOT_YET)) is _NOT_YET:
            known = self.memory[key] = method(self, *arguments)
        return known

    return cast(F, wrapper)


class Survey:
    """Takes points of one country and what the user says of them; each method returns a value for every point."""

    def __init__(self, snapshot: Snapshot, country: Country, points: Points, inputs: SiteInputs | None = None) -> None:
        self.snapshot, self.catalogue, self.country, self.points = snapshot, snapshot.catalogue, country, points
        self.inputs = inputs or SiteInputs()
        self.size = len(points)
        self.memory: dict[Any, Any] = {}

    def given(self, code: Code) -> Given:
        return self.inputs.given.get(code.id, {})

    def _layers(self, kind: str, code: str | None = None) -> list[LayerInfo]:
        return self.catalogue.select(kind, self.country.id, code) if self.inputs.located else []

    def _stack(self, name: Hashable, make: Callable[[], LayerStack]) -> LayerStack:
        return self.catalogue.once((name, self.country.id, self.inputs.located), make)

    @remembered
    def units(self) -> tuple[Array, Sequence[Unit], Array]:
        """Each point's unit as an index, the units, and whether the point lies outside its unit."""
        if not self.inputs.located:
            units = [Unit(self.country.id, place.admin if place else (), "places") for place in self.inputs.places]
            return np.arange(self.size), units, np.zeros(self.size, dtype=bool)
        bundled = self.catalogue.bundled_units(self.country.id)
        units = bundled.units if bundled else [Unit(self.country.id, (), "coverage")]
        found, outside = (
            bundled.find_or_nearest(self.points)
            if bundled
            else (np.zeros(self.size, np.intp), np.zeros(self.size, bool))
        )
        for info in reversed(self._layers("boundaries")):
            if info.installed:
                layer = self.catalogue.units(info)
                own = layer.index.find(self.points)
                pairs, found = np.unique(found * (len(layer.units) + 1) + own + 1, return_inverse=True)
                beneath, above = np.divmod(pairs, len(layer.units) + 1)
                units = [
                    _overlaid(units[low], layer.units[high - 1], bundled) if high else units[low]
                    for low, high in zip(beneath, above, strict=True)
                ]
                outside = outside & (own < 0)
        return found, units, outside

    @remembered
    def vs30(self) -> PointData:
        """The user's own Vs30, or else that of the first map that has one."""

        def stack() -> LayerStack:
            layers = self.catalogue.vs30_layers(self.country.id) if self.inputs.located else []
            return LayerStack(self.catalogue, layers, ["vs30"], VS30_DIGITS)

        maps = self._stack("vs30", stack)
        values, origin = maps.sample(self.points)
        found = PointData(values[:, 0], origin, maps.origins)
        if self.inputs.vs30 is not None:
            own = ~np.isnan(self.inputs.vs30)
            found.values[own], origin[own] = self.inputs.vs30[own], GIVEN
        return found

    @remembered
    def vs30_factor(self) -> Array:
        """How many times smaller or larger than each Vs30 the true one may be; 1 for the user's own figure."""
        vs30 = self.vs30()
        return vs30.origins.vs30_factors[vs30.origin]

    def error_factors(self, layer: LayerInfo, periods: Sequence[float], row: int = 0) -> tuple[float, ...]:
        """The factors by which a hazard model may be off at one of the points, for these periods."""
        wide_from_s = 0 if self.fault_level()[row] > 0 else WIDE_ERROR_FROM_S
        usual, wide = layer.details["error_factor"], layer.details["wide_error_factor"]
        return tuple([wide if period >= wide_from_s else usual for period in periods])

    @remembered
    def pga(self) -> PointData:
        """PGA by a general hazard map or by our own model. It is shown beside a code's value and replaces none."""

        def stack() -> LayerStack:
            layers = self.catalogue.pga_layers(self.country.id) if self.inputs.located else []
            return LayerStack(self.catalogue, layers, ["pga"], ACCELERATION_DIGITS)

        maps = self._stack("pga", stack)
        values, origin = maps.sample(self.points)
        return PointData(values[:, 0], origin, maps.origins)

    @remembered
    def mapped_zones(self, code: Code) -> PointData:
        """Masks of each point's own zones, and of its candidates, by the layers alone."""
        if not code.zones or not self.inputs.located:
            nothing = np.zeros(self.size, dtype=np.uint16)
            return PointData(nothing, np.full(self.size, NOWHERE), NO_LAYERS, nothing)
        layers = self.catalogue.zone_layers(code.id, code.zones)
        origins = self.catalogue.once(("zone origins", code.id), lambda: self._zone_origins(code, layers))
        own, candidates = np.zeros((2, self.size), dtype=np.uint16)
        origin, rows = np.full(self.size, NOWHERE, dtype=np.int16), np.arange(self.size)
        for position, (_, layer) in enumerate(layers):
            found, nearby, cut = layer.read(self.points.take(rows))
            if position == 0 and np.count_nonzero(found) == self.size:
                return PointData(found, cut * np.int16(len(layers)), origins, nearby)
            own[rows], origin[rows] = found, position + cut * len(layers)
            candidates[rows] |= nearby
            rows = rows[found == 0]
            origin[rows] = NOWHERE
            if not len(rows):
                break
        candidates[rows] = 0
        return PointData(own, origin, origins, candidates)

    def _zone_origins(self, code: Code, layers: Sequence[tuple[LayerInfo, Any]]) -> Origins:
        """An origin for each layer; then another for each, for its units that we cut."""
        whole = [Origin.of(info) for info, _ in layers]
        for position, (info, _) in enumerate(layers):
            if info.kind == "boundaries":
                source = verbatim(f"{code.source.es}, {code.zone_clause}; {info.credit}")
                whole[position] = Origin(weakest(info.basis, layers[-1][0].basis), source, info)
        note = next((Text(**info.details["cut_note"]) for info, _ in layers if "cut_note" in info.details), None)
        cut = [replace(origin, basis=weakest(origin.basis, Basis.SECONDARY), note=note) for origin in whole]
        return Origins.ending(*whole, *cut)

    @remembered
    def zones(self, code: Code) -> PointData:
        """The user's own zone, or else the mapped ones."""
        mapped = self.mapped_zones(code)
        if "zone" not in self.given(code):
            return self._with_whole_units(code, mapped) if any(self.inputs.places) else mapped
        mask = np.full(self.size, 1 << code.zones.index(self.given(code)["zone"]), dtype=np.uint16)
        return PointData(mask, np.full(self.size, GIVEN), mapped.origins, mask)

    def _with_whole_units(self, code: Code, mapped: PointData) -> PointData:
        """A site known only by its unit may lie anywhere in it, so it takes all the unit's zones."""
        by_unit = self.catalogue.zones_by_unit(code.id)
        for row, place in enumerate(self.inputs.places):
            names = by_unit.get(place.admin, ()) if place and place.is_unit else ()
            layer = mapped.origins[mapped.origin[row]].layer
            if len(names) > 1 and layer and not (layer.installed and layer.kind == "zones"):
                mask = sum(1 << code.zones.index(name) for name in names)
                mapped.values[row] |= mask
                mapped.candidates[row] |= mask
        return mapped

    @remembered
    def motion(self, code: Code, years: int) -> PointData:
        """The code's ground motion for a return period: the user's own figure, or else the mapped one."""
        assert code.motion is not None
        mapped, key = self.mapped_motion(code, years), code.motion.quantities[years].key
        if key not in self.given(code):
            return mapped
        values = np.full(mapped.values.shape, self.given(code)[key], dtype=float)
        return PointData(values, np.full(self.size, GIVEN), mapped.origins, uncertainty=np.full(self.size, np.nan))

    @remembered
    def mapped_motion(self, code: Code, years: int) -> PointData:
        """The ground motion by the layers and the code's towns: one number a point, or a row of them for a spectrum."""
        assert code.motion is not None
        key, periods = code.motion.quantities[years].key, code.motion.periods
        # The model's ordinates are for rock, so they cannot stand for ordinates that are said to include the soil.
        with_model = not self.given(code).get("sn_includes_site")
        maps = self._stack((code.id, years, with_model), lambda: self._motion_stack(code, years, with_model))
        sampled, origin = maps.sample(self.points)
        if len(periods) > 1:
            return PointData(sampled, origin, maps.origins)
        for row, place in enumerate(self.inputs.places):
            from_user = origin[row] >= 0 and maps.layers[origin[row]].installed
            if place and key in place.listed.get(code.id, ()) and not from_user:
                sampled[row], origin[row] = (place.listed[code.id][key], np.nan), LISTED
        return PointData(sampled[:, 0], origin, maps.origins, uncertainty=sampled[:, 1])

    def _motion_stack(self, code: Code, years: int, with_model: bool) -> LayerStack:
        assert code.motion is not None
        bands, models = code.motion.bands(years), self._layers("hazard") if with_model else []
        layers = [*self._layers(code.motion.kind, code.id), *models]
        table = Origin(Basis.CODE, code.source + Text("(table of towns)", "(tabla de localidades)"))
        return LayerStack(
            self.catalogue,
            [layer for layer in layers if bands[0] in layer.details["bands"]],
            bands if len(bands) > 1 else [*bands, f"{years} uncertainty"],
            ACCELERATION_DIGITS,
            table,
        )

    def design_motion(self, code: Code) -> PointData | None:
        return self.motion(code, next(iter(code.motion.quantities))) if code.motion else None

    @remembered
    def profile_class(self, code: Code) -> ProfileClass | None:
        if self.inputs.profile is None:
            return None
        mask = int(self.zones(code).candidates[0])
        zone, motion = code.zones[mask.bit_length() - 1] if mask else None, self.design_motion(code)
        known_motion = motion.values[0] if motion and motion.origin[0] != NOWHERE else None
        return classify_profile(code, self.inputs.profile, zone, known_motion)

    @remembered
    def measured_soil(self, code: Code) -> PointData:
        """The class by a log, the user's Vs30, a layer of classes or a map of Vs30, whatever class the user names."""
        layers, origins = self.catalogue.once(("soil", code.id, self.inputs.located), lambda: self._soil_layers(code))
        index, masks, origin = self._soil_by_vs30(code)
        for position, layer in enumerate(layers, FROM_SOIL_LAYER):
            own, candidates = layer.zones(self.points)
            rows = np.flatnonzero((own != 0) & (origin != FROM_OWN_VS30) & (origin < FROM_SOIL_LAYER))
            index[rows], masks[rows], origin[rows] = np.log2(own[rows]).astype(np.int8), candidates[rows], position
        logged = self.profile_class(code)
        if logged and logged.index is not None:
            index[:], masks[:], origin[:] = logged.index, logged.mask, FROM_OWN_VS30
        return PointData(index, origin, origins, masks)

    def _soil_layers(self, code: Code) -> tuple[list[ZoneLayer], Origins]:
        """The installed layers of soil classes, and the origins that a class may have."""
        layers = self.catalogue.soil_layers(self.country.id, code.id, code.soils.names) if self.inputs.located else []
        measured, mapped = (
            Origin(weakest(Basis.USER, code.soils.basis), code.source),
            Origin(Basis.SCREENING, code.source),
        )
        origins = (BY_THE_USER, measured, mapped, mapped, *(Origin.of(info) for info, _ in layers), NO_ORIGIN)
        return [layer for _, layer in layers], Origins(origins)

    def _soil_by_vs30(self, code: Code) -> tuple[Array, Array, Array]:
        """The index of each point's class, the mask of its candidates, and its origin."""
        if "vs" not in code.soils.limits:
            nothing = np.full(self.size, NOWHERE, dtype=np.int8)
            return nothing, np.zeros(self.size, dtype=np.uint16), nothing.copy()
        vs30, factor = self.vs30(), self.vs30_factor()
        origin = vs30.origins.of_soil[vs30.origin]
        if self.size == 1 and origin[0] != NOWHERE:
            index, mask = code.soils.class_and_candidates(vs30.values.item(), factor.item())
            return np.array([index], dtype=np.int8), np.array([mask], dtype=np.uint16), origin
        known = origin != NOWHERE
        classes = np.where(known, code.soils.classify("vs", vs30.values), np.int8(NOWHERE))
        return classes, code.soils.classes_within(vs30.values, factor) * known, origin

    @remembered
    def soil(self, code: Code) -> PointData:
        measured, named = self.measured_soil(code), self.inputs.soils.get(code.id)
        if named is None:
            return measured
        has_name = named >= 0
        masks = np.where(has_name, 1 << np.maximum(named, 0).astype(np.uint16), measured.candidates)
        return PointData(
            np.where(has_name, named, measured.values),
            np.where(has_name, NAMED, measured.origin),
            measured.origins,
            masks,
        )

    @remembered
    def fault_level(self) -> Array:
        """An index into the near-fault levels; -1 for a site with no position."""
        if not self.inputs.located:
            return np.full(self.size, -1)
        if self.size == 1:
            return np.array([self.near_faults()[0]], dtype=np.int8)
        return self.snapshot.fault_bands(self.country).levels(self.points)

    @remembered
    def near_faults(self) -> tuple[int, list[str]]:
        """For a survey of one site: its near-fault level, and the names of the faults that cause it."""
        return self.snapshot.fault_bands(self.country).level_and_causes(self.points)

    @remembered
    def ranked_faults(self) -> list[tuple[int, float]]:
        """For a survey of one site: the nearest mapped faults by number, with their distances in km."""
        return self.catalogue.faults().ranked(self.points, NEAREST_FAULTS * len(self.catalogue.select("faults")))

    @remembered
    def nearest_fault(self) -> tuple[Array, Array]:
        """Each point's nearest fault, as an index into the mapped ones, and its distance in km."""
        if not self.inputs.located:
            return np.full(self.size, -1), np.full(self.size, np.nan)
        if self.size == 1:
            number, km = self.ranked_faults()[0]
            return np.array([number]), np.array([km])
        return self.catalogue.faults().nearest(self.points)

    @remembered
    def microzones(self) -> PointData:
        """Indices into the features of the layer that `origin` names."""
        layers = self._layers("microzones")
        feature, origin = np.full((2, self.size), NOWHERE)
        for position in reversed(range(len(layers))):
            found = self.catalogue.polygons(layers[position]).find(self.points)
            feature, origin = np.where(found >= 0, found, feature), np.where(found >= 0, position, origin)
        return PointData(feature, origin, Origins.ending(*map(Origin.of, layers)))

    def findings(self, codes: Sequence[Code]) -> list[PointData]:
        """Everything that is read from a stack of layers for these codes."""
        findings = [self.vs30()]
        findings += [self.pga()] if self.catalogue.pga_layers(self.country.id) else []
        findings += [self.microzones()] if self._layers("microzones") else []
        for code in codes:
            findings += [self.zones(code)] if code.zones else []
            findings += [self.soil(code)] if self._layers("soil") else []
            findings += [self.motion(code, years) for years in code.motion.quantities] if code.motion else []
        return findings

    def table_layers(self, codes: Sequence[Code]) -> list[str]:
        """The names of the tables of coefficients that these codes may read."""
        names = []
        for code in codes:
            tables = self.catalogue.select(code.table_kind or "", code=code.id)
            # A bundled stand-in serves only while the user has no table and gives no coefficients.
            stand_ins = tables if code.needs_soil(self.given(code)) else []
            names += [layer.name for layer in [table for table in tables if table.installed] or stand_ins]
        return names

    def uses(self, layer: LayerInfo, codes: Sequence[Code]) -> Array:
        """Which points have an answer that draws on a layer."""
        used = np.full(self.size, layer.name in self.table_layers(codes))
        for found in self.findings(codes):
            used |= np.array([origin.layer is layer for origin in found.origins]).take(found.origin)
        numbers, units, _ = self.units()
        used |= np.array([unit.layer == layer.name for unit in units]).take(numbers)
        faults = [fault.layer == layer.name for fault in self.catalogue.faults().mapped]
        return used | np.array([*faults, False]).take(self.nearest_fault()[0])


def _overlaid(beneath: Unit, above: Unit, bundled: UnitLayer | None) -> Unit:
    """An installed unit, with the finer levels of the unit beneath it if that lies in it."""
    depth = len(above.path)
    finer = beneath.path[depth:] if beneath.path[:depth] in (above.path, above.redraws) else ()
    redrawn = bundled.municipality_of(above.redraws) if bundled else ""
    return Unit(above.country, above.path + finer, above.layer, municipality=redrawn or beneath.municipality)
