"""The lines along which a lookup's soil class, or its candidates, change."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import VS30_DIGITS, Survey
from hazardmap.codes.soil import SoilTable
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.points import Points
from hazardmap.maps.area import Area
from hazardmap.maps.gis import linework

MOST_NODES = 3_500_000
LEAST_NODES_TO_A_CELL = 3  # with fewer, the drawn limits of soil classes would stray from the lookup's
NODES_TO_A_CELL = 6


def _levels(soils: SoilTable, factor: float) -> list[float]:
    """Every Vs30 of a map with this factor at which the class or its candidates change."""
    step = 10.0**-VS30_DIGITS
    vs30 = np.round(np.arange(step, factor * soils.limits["vs"][0] + 1, step), VS30_DIGITS)
    changes = (np.diff(soils.classify("vs", vs30)) != 0) | (np.diff(soils.classes_within(vs30, factor)) != 0)
    return list((vs30[:-1][changes] + step / 2).tolist())


def soil_lines(snapshot: Snapshot, area: Area, soils: SoilTable, layers: Sequence[LayerInfo]) -> list[Any] | None:
    """None when the area is too large. A distant island is drawn apart, so that the sea between costs nothing."""
    lines = []
    boxes = shapely.buffer(shapely.envelope(shapely.get_parts(area.geometry)), 0.02, join_style="mitre")
    for cluster in shapely.get_parts(shapely.union_all(boxes)):
        part = replace(area, geometry=shapely.intersection(cluster, area.geometry))
        lon, lat, nodes = linework.lattice_over(snapshot, part, layers, MOST_NODES, finest=NODES_TO_A_CELL)
        if nodes < LEAST_NODES_TO_A_CELL:
            return None
        survey = Survey(snapshot, area.country, Points(*np.meshgrid(lon, lat)))
        vs30 = survey.vs30()
        # Each layer is drawn alone, since Vs30 and its factor both jump where one layer gives way to the next.
        for origin in np.unique(vs30.origin):
            if layer := vs30.origins[origin].layer:
                values = np.where(vs30.origin == origin, vs30.values, np.nan).reshape(len(lat), len(lon))
                lines += linework.contour_lines(lon, lat, values, _levels(soils, layer.vs30_factor))
    return lines
