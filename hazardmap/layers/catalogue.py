"""The layers in use at one moment: installed ones, newest first, over the bundled ones.

Each opens when first needed.
"""

from __future__ import annotations

import json
import struct
import threading
import zlib
from collections.abc import Callable, Hashable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import shapely

from hazardmap.errors import HazardMapError, MissingDataError
from hazardmap.layers.faults import Fault, FaultLayer
from hazardmap.layers.features import Feature, read_features
from hazardmap.layers.manifest import LayerInfo, read_manifest
from hazardmap.layers.place_layers import build_gazetteer
from hazardmap.layers.places import Gazetteer, Place
from hazardmap.layers.points import Points
from hazardmap.layers.polygon_surface import PolygonSurface
from hazardmap.layers.polygons import PolygonIndex
from hazardmap.layers.raster import Raster, Surface
from hazardmap.layers.scatter import Scatter
from hazardmap.layers.units import UnitLayer
from hazardmap.layers.zone_cuts import cut_zones, cuts_on, strips_of
from hazardmap.layers.zones import ZoneLayer
from hazardmap.text import Text
from hazardmap.values import Array

BUNDLED = Path(__file__).parent.parent / "bundled"
_DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    KeyError,
    TypeError,
    IndexError,
    struct.error,
    zlib.error,
    shapely.errors.ShapelyError,
)
PGA_BAND = "475"  # the band of a hazard model that stands for a general map of PGA
T = TypeVar("T")


class LayerRemovedError(MissingDataError):
    """A layer was removed or replaced while a request was reading it. The same request can be made again."""


def damaged(layer: LayerInfo, error: object) -> MissingDataError:
    """The error for a layer whose files cannot be read, with the way to mend it."""
    reason = type(error).__name__ if isinstance(error, BaseException) else error
    return MissingDataError(
        Text(
            f"The layer {layer.name} is damaged ({reason}). Run `hazardmap data remove {layer.name}` and add it again.",
            f"La capa {layer.name} está dañada ({reason}). "
            f"Ejecute `hazardmap data remove {layer.name}` y agréguela de nuevo.",
        )
    )


class Catalogue:
    """Finds the layers by kind, country and code, and opens each as an index. Safe across threads."""

    def __init__(self, home: Path, installed: Sequence[LayerInfo], countries: Mapping[str, str]) -> None:
        """`countries` gives the name of each country that has a code, by its id."""
        self.home = home
        self.countries = countries
        self.layers = [*reversed(installed), *read_manifest(BUNDLED, installed=False)]
        self._by_name = {layer.name: layer for layer in self.layers}
        self._kept: dict[Hashable, Any] = {}
        self._lock = threading.RLock()

    def once(self, key: Hashable, make: Callable[[], T]) -> T:
        """Work something out the first time that any thread asks, and keep it as long as these layers last."""
        if (kept := self._kept.get(key)) is None:
            with self._lock:
                if key not in self._kept:
                    self._kept[key] = make()
                kept = self._kept[key]
        return kept

    def named(self, name: str) -> LayerInfo:
        return self._by_name[name]

    def select(self, kind: str, country: str | None = None, code: str | None = None) -> list[LayerInfo]:
        """The layers of a kind that belong to `code`, or to no code, in the order in which they answer."""
        return self.once(
            (kind, country, code),
            lambda: [
                layer
                for layer in self.layers
                if layer.kind == kind and layer.code == code and (country is None or country in layer.countries)
            ],
        )

    def vs30_layers(self, country: str) -> list[LayerInfo]:
        """Vs30 maps and DEMs together, in the order in which they answer."""
        return self.once(
            ("vs30 layers", country),
            lambda: sorted(self.select("vs30", country) + self.select("dem", country), key=self.layers.index),
        )

    def pga_layers(self, country: str) -> list[LayerInfo]:
        """Installed general maps of PGA, then the bundled hazard model."""
        return self.once(("pga layers", country), lambda: self.select("pga", country) + self.select("hazard", country))

    def path(self, layer: LayerInfo, role: str = "data") -> Path:
        return (self.home if layer.installed else BUNDLED) / layer.files[role]

    def _open(self, layer: LayerInfo, role: str, read: Callable[[Path], T], purpose: str = "") -> T:
        def guarded() -> T:
            try:
                return read(self.path(layer, role))
            except HazardMapError:
                raise
            except _DAMAGE as error:
                raise self._unreadable(layer, error) from error

        return self.once((layer.name, role, purpose), guarded)

    def _unreadable(self, layer: LayerInfo, error: BaseException) -> MissingDataError:
        if layer.installed and layer not in read_manifest(self.home, installed=True):
            return LayerRemovedError(
                Text(
                    f"The layer {layer.name} was removed while it was being read. Try again.",
                    f"La capa {layer.name} se quitó mientras se leía. Vuelva a intentarlo.",
                )
            )
        return damaged(layer, error)

    def features(self, layer: LayerInfo, role: str = "data") -> list[Feature]:
        return self._open(layer, role, read_features)

    def surface(self, layer: LayerInfo, bands: tuple[int, ...] | None = None) -> Surface:
        """A layer of numbers. `bands` are the positions of those to read from a raster; all by default."""
        sampling = layer.details.get("sampling", "bilinear")
        if sampling == "triangles":
            return self._open(layer, "data", Scatter)
        if sampling == "polygons":
            return self._open(layer, "data", PolygonSurface)
        return self._open(layer, "data", lambda path: Raster(path, sampling, bands), str(bands))

    def _band_reader(self, layer: LayerInfo, bands: tuple[str, ...]) -> Callable[[Points], Array]:
        """A function that samples these bands of a layer, with NaN for a band that it lacks."""
        stored = layer.details["bands"]
        if layer.kind == "hazard":
            bands = tuple(PGA_BAND if band == "pga" else band for band in bands)
        columns = [column for column, band in enumerate(bands) if band in stored]
        positions = [stored.index(bands[column]) for column in columns]
        surface = self.surface(layer, tuple(positions))

        def read(points: Points) -> Array:
            try:
                sampled = surface.sample(points)
            except _DAMAGE as error:
                raise self._unreadable(layer, error) from error
            if not isinstance(surface, Raster):
                sampled = sampled[:, positions]
            if len(columns) == len(bands):
                return sampled
            values = np.full((len(points), len(bands)), np.nan)
            values[:, columns] = sampled
            return values

        return read

    def bands_at(self, layer: LayerInfo, points: Points, bands: Sequence[str]) -> Array:
        """One layer's values, shaped (points, bands); NaN where it has no data, and for a band that it lacks."""
        names = tuple(bands)
        return self.once((layer.name, names), lambda: self._band_reader(layer, names))(points)

    def sample(self, layers: Sequence[LayerInfo], points: Points, bands: Sequence[str]) -> tuple[Array, Array]:
        """Each point's values from the first layer that has data there, and that layer's position, or -1."""
        if not layers:
            return np.full((len(points), len(bands)), np.nan), np.full(len(points), -1, dtype=np.int16)
        values, source = self.bands_at(layers[0], points, bands), np.zeros(len(points), dtype=np.int16)
        gaps = np.isnan(values[:, 0]).nonzero()[0]
        if len(gaps):
            values[gaps], beneath = self.sample(layers[1:], points.take(gaps), bands)
            source[gaps] = np.where(beneath < 0, -1, beneath + 1)
        return values, source

    def zone_layers(self, code: str, zones: Sequence[str]) -> list[tuple[LayerInfo, ZoneLayer]]:
        """Installed zones; then the bundled zones redrawn on installed boundaries; then the bundled zones."""

        def opened(layer: LayerInfo, role: str) -> tuple[LayerInfo, ZoneLayer]:
            def read(path: Path) -> ZoneLayer:
                features, cuts = read_features(path), self._zone_cuts(code, layer)
                if cuts and layer.kind == "boundaries":
                    # They store the zones of the code's table, with the split units uncut.
                    cuts = cuts_on(self.units(layer).units, cuts)
                    features = cut_zones(features, cuts)
                return ZoneLayer(features, zones, layer.accuracy_km, fills=not layer.installed, strips=strips_of(cuts))

            return layer, self._open(layer, role, read, "index")

        def stack() -> list[tuple[LayerInfo, ZoneLayer]]:
            own = [opened(layer, "data") for layer in self.select("zones", code=code)]
            redrawn = [opened(layer, code) for layer in self.select("boundaries") if code in layer.files]
            return (
                [entry for entry in own if entry[0].installed]
                + redrawn
                + [entry for entry in own if not entry[0].installed]
            )

        return self.once(("zone layers", code), stack)

    def zones_by_unit(self, code: str) -> dict[tuple[str, ...], list[str]]:
        """The zones that a code's own table gives each unit, by the unit's path."""

        def read() -> dict[tuple[str, ...], list[str]]:
            tables = [layer for layer in self.select("zones", code=code) if "by-unit" in layer.files]
            return {tuple(row["path"]): row["zones"] for table in tables for row in self.features(table, "by-unit")}

        return self.once(("zones by unit", code), read)

    def _zone_cuts(self, code: str, layer: LayerInfo) -> list[Feature]:
        """How the units that the code's table splits are cut. The user's own zones need no cuts."""
        if layer.installed and layer.kind == "zones":
            return []
        tables = [table for table in self.select("zones", code=code) if "cuts" in table.files]
        return [cut for table in tables for cut in self.features(table, "cuts")]

    def soil_layers(self, country: str, code: str, classes: Sequence[str]) -> list[tuple[LayerInfo, ZoneLayer]]:
        """The installed polygons of a code's soil classes, newest first."""

        def opened(layer: LayerInfo) -> ZoneLayer:
            return self._open(
                layer,
                code,
                lambda path: ZoneLayer(read_features(path), classes, layer.accuracy_km, fills=False),
                "index",
            )

        return [(layer, opened(layer)) for layer in self.select("soil", country) if code in layer.files]

    def polygons(self, layer: LayerInfo) -> PolygonIndex:
        return self._open(
            layer, "data", lambda _: PolygonIndex([row["geometry"] for row in self.features(layer)]), "index"
        )

    def units(self, layer: LayerInfo) -> UnitLayer:
        return self._open(layer, "data", lambda path: UnitLayer(layer.name, read_features(path)), "units")

    def bundled_units(self, country: str) -> UnitLayer | None:
        layers = self.select("boundaries", country)
        return self.units(layers[-1]) if layers and not layers[-1].installed else None

    def coverage(self) -> tuple[list[Feature], PolygonIndex]:
        """The ground on which each country answers. Installed boundaries add the countries that are not bundled."""

        def build() -> tuple[list[Feature], PolygonIndex]:
            areas = [area for area in self.features(self.select("coverage")[0]) if area["country"] in self.countries]
            for country in sorted(set(self.countries) - {area["country"] for area in areas}):
                layers = self.select("boundaries", country)
                parts = [
                    unit.geometry for layer in layers for unit in self.units(layer).units if unit.country == country
                ]
                if parts:
                    areas.append({"country": country, "geometry": shapely.union_all(parts)})
            return areas, PolygonIndex([area["geometry"] for area in areas])

        return self.once("coverage", build)

    def faults(self) -> FaultLayer:
        """Every layer's faults together: a user's file adds to the bundled faults, and hides none."""
        return self.once(
            "faults",
            lambda: FaultLayer(
                [
                    Fault(layer=layer.name, installed=layer.installed, **feature)
                    for layer in self.select("faults")
                    for feature in self.features(layer)
                ]
            ),
        )

    def table(self, kind: str | None, code: str) -> list[dict[str, Any]]:
        """The rows of a code's tables, installed ones first, each with the name and the basis of its layer."""

        def rows(layer: LayerInfo) -> list[dict[str, Any]]:
            marks = {"layer": layer.name, "basis": layer.basis}
            return self._open(layer, "data", lambda path: [row | marks for row in json.loads(path.read_bytes())])

        return self.once(
            ("table", kind, code), lambda: [row for layer in self.select(kind or "", code=code) for row in rows(layer)]
        )

    def places(self) -> list[Place]:
        return self.gazetteer().places

    def gazetteer(self) -> Gazetteer:
        """The places of every layer, and the installed units, by name."""

        def build() -> Gazetteer:
            installed = [layer for layer in reversed(self.select("boundaries")) if layer.installed]
            units = [unit for layer in installed for unit in self.units(layer).units]
            return build_gazetteer(self.select("places"), self.features, units, self.countries)

        return self.once("gazetteer", build)
