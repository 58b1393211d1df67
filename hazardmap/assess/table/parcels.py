"""The worst case that a polygon or a line touches."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from hazardmap.assess.origins import FROM_COARSE_MAP, PointData
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import SiteInputs, Survey, remembered
from hazardmap.codes.base import Code, Country
from hazardmap.layers.points import Points, widened
from hazardmap.layers.units import Unit
from hazardmap.values import Array

OUTLINE_STEPS = 48
MOST_NODES = 40_000  # of one raster in one parcel
FAULT_SEARCH_KM = 45


class _Probes:
    """Chooses the points of a parcel at which a layer can be at its worst."""

    def __init__(self, snapshot: Snapshot, country: Country) -> None:
        catalogue = snapshot.catalogue
        codes = [code for code in snapshot.codes_of(country) if code.zones]
        self._zones = [layer for code in codes for _, layer in catalogue.zone_layers(code.id, code.zones)]
        for code in snapshot.codes_of(country):
            self._zones += [layer for _, layer in catalogue.soil_layers(country.id, code.id, code.soils.names)]
        surfaces = [layer for layer in catalogue.layers if "bands" in layer.details and country.id in layer.countries]
        self._lattices = [catalogue.surface(layer, (0,)).lattice() for layer in surfaces]
        faults = [fault.footprint for fault in catalogue.faults().mapped]
        self._faults = np.array([*faults, *(where for fault in catalogue.faults().faults for where, _ in fault.doubts)])
        self._fault_tree = shapely.STRtree(self._faults)

    def of(self, parcel: Any) -> Array:
        """Longitudes and latitudes; the first is the point that stands for the parcel."""
        west, south, east, north = parcel.bounds
        cell = min((min(lattice[2:]) for lattice in self._lattices), default=np.inf)
        step = max(min(parcel.length / OUTLINE_STEPS, cell / 2), parcel.length / 4000, 1e-4)
        probes = [shapely.point_on_surface(parcel), shapely.segmentize(parcel, step)]
        for layer in self._zones:
            touched = layer.index.touching(parcel)
            if len(touched) > 1 or (len(touched) and not layer.fills):
                probes += [
                    shapely.point_on_surface(shapely.intersection(parcel, layer.polygons[index])) for index in touched
                ]
        near = self._faults[self._fault_tree.query(shapely.box(*widened(parcel.bounds, FAULT_SEARCH_KM)))]
        probes += list(shapely.get_point(shapely.shortest_line(parcel, near), 0))
        found = [shapely.get_coordinates(probes)]
        # Between nodes a surface is linear, so its extremes lie at the nodes inside or on the outline.
        for x0, y0, dx, dy in self._lattices:
            stride = max(1, int(np.ceil(np.sqrt((east - west) / dx * (north - south) / dy / MOST_NODES))))
            lon = x0 + dx * np.arange(np.ceil((west - x0) / dx), (east - x0) / dx, stride)
            lat = y0 + dy * np.arange(np.ceil((south - y0) / dy), (north - y0) / dy, stride)
            if len(lon) and len(lat):
                nodes = np.stack(np.meshgrid(lon, lat), axis=-1).reshape(-1, 2)
                found.append(nodes[shapely.contains_xy(parcel, nodes)])
        return np.vstack(found)


class ParcelSurvey(Survey):
    """A survey with a row for each parcel, holding the worst of the points probed in it."""

    def __init__(
        self, snapshot: Snapshot, country: Country, points: Points, inputs: SiteInputs, parcels: Sequence[Any]
    ) -> None:
        """A site whose parcel is None is its point alone."""
        super().__init__(snapshot, country, points, inputs)
        probes = _Probes(snapshot, country)
        clouds = [
            np.array([[lon, lat]]) if parcel is None else probes.of(parcel)
            for parcel, lon, lat in zip(parcels, points.lon, points.lat, strict=True)
        ]
        counts = np.array([len(cloud) for cloud in clouds])
        self._starts, self._owner = np.cumsum(counts) - counts, np.repeat(np.arange(self.size), counts)
        spread = replace(
            inputs,
            vs30=None if inputs.vs30 is None else inputs.vs30[self._owner],
            soils={code: named[self._owner] for code, named in inputs.soils.items()},
            places=[inputs.places[owner] for owner in self._owner.tolist()] if inputs.places else (),
        )
        self._probed = Survey(snapshot, country, Points(*np.vstack(clouds).T), spread)

    def _worst_rows(self, severity: Array) -> Array:
        order = np.lexsort((-np.nan_to_num(severity.astype(float), nan=-np.inf), self._owner))
        return order[self._starts]

    def _worst(self, found: PointData, severity: Array) -> PointData:
        rows = self._worst_rows(severity)
        masks = np.bitwise_or.reduceat(found.candidates, self._starts) if len(found.candidates) else found.candidates
        uncertainty = None if found.uncertainty is None else found.uncertainty[rows]
        return PointData(found.values[rows], found.origin[rows], found.origins, masks, uncertainty)

    @remembered
    def units(self) -> tuple[Array, Sequence[Unit], Array]:
        numbers, units, outside = self._probed.units()
        return numbers[self._starts], units, outside[self._starts]

    @remembered
    def vs30(self) -> PointData:
        return self._worst(self._probed.vs30(), -self._probed.vs30().values)

    @remembered
    def pga(self) -> PointData:
        return self._worst(self._probed.pga(), self._probed.pga().values)

    @remembered
    def mapped_zones(self, code: Code) -> PointData:
        return self._worst(self._probed.mapped_zones(code), self._probed.mapped_zones(code).candidates)

    @remembered
    def mapped_motion(self, code: Code, years: int) -> PointData:
        found = self._probed.mapped_motion(code, years)
        worst = self._worst(found, found.values.reshape(len(found.origin), -1)[:, 0])
        return replace(worst, values=np.fmax.reduceat(found.values, self._starts))

    @remembered
    def measured_soil(self, code: Code) -> PointData:
        soil = self._probed.measured_soil(code)
        # Where any part has only the coarse map, no class is ruled out, which is the worst case.
        return self._worst(soil, soil.values + len(code.soils.names) * (soil.origin == FROM_COARSE_MAP))

    @remembered
    def fault_level(self) -> Array:
        return np.maximum.reduceat(self._probed.fault_level(), self._starts)

    @remembered
    def nearest_fault(self) -> tuple[Array, Array]:
        nearest, km = self._probed.nearest_fault()
        rows = self._worst_rows(-km)
        return nearest[rows], km[rows]
