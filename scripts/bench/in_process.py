"""Lookups and tiles against their baselines."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from statistics import median
from typing import Any

import geopandas
import numpy as np
import rasterio
from PIL import Image

import hazardmap
from hazardmap.maps.themes.standard import VS30_LIMITS
from hazardmap.maps.tiles import FIRST_CLASS, render_tile, tile_layers
from hazardmap.values import Array
from scripts.bench.stage import CELL_SPREAD, Stage, seconds

SINGLE_SITES, SINGLE_ROUNDS = 300, 7


class Baseline:
    """sjoin, rasterio's sample and sjoin_nearest, with the layers loaded and their indexes kept."""

    def __init__(self, stage: Stage, country: str) -> None:
        units, catalogue = stage.units(country), stage.snapshot.catalogue
        code = stage.snapshot.codes_of(stage.snapshot.countries[country])[0]
        self.units = geopandas.GeoDataFrame(
            {"unit": [unit.path[1] for unit in units]}, geometry=[unit.geometry for unit in units], crs=4326
        )
        zones = [row for layer in catalogue.select("zones", country, code.id) for row in catalogue.features(layer)]
        self.zones = geopandas.GeoDataFrame(
            {"zones": [row["zones"] for row in zones]}, geometry=[row["geometry"] for row in zones], crs=4326
        )
        self.projection = stage.snapshot.countries[country].whole_projection
        faults = geopandas.GeoDataFrame(geometry=[fault.footprint for fault in catalogue.faults().mapped], crs=4326)
        west, south, east, north = self.units.total_bounds
        self.faults = (
            faults.cx[west - 3 : east + 3, south - 3 : north + 3]
            .segmentize(0.1)
            .to_frame("geometry")
            .to_crs(self.projection)
        )
        self.raster = rasterio.open(stage.raster)

    def run(self, lon: Array, lat: Array) -> Any:
        points = geopandas.GeoDataFrame(geometry=geopandas.points_from_xy(lon, lat), crs=4326)
        found = geopandas.sjoin(points, self.units, how="left", predicate="within")
        found["vs30"] = [cell[0] for cell in self.raster.sample(zip(lon, lat, strict=True))]
        nearest = geopandas.sjoin_nearest(points.to_crs(self.projection), self.faults, distance_col="metres")
        found["fault_km"] = nearest.metres[~nearest.index.duplicated()] / 1000
        return found

    def check(self, theirs: Any, ours: Any) -> None:
        """Not timed.

        The baseline reads the nearest cell, and measures in a projection, which stretches by up to 1.5 %.
        """
        zoned = geopandas.sjoin(theirs[["geometry"]], self.zones, predicate="within")
        candidates = ours.zone_candidates.to_numpy()[zoned.index]
        agreements = {
            # A point exactly on a shared edge is "within" neither unit.
            "units": (theirs.unit.isna() | (theirs.unit.to_numpy() == ours.admin2.to_numpy())).all()
            and theirs.unit.isna().mean() < 1e-4,
            "zones": all(
                set(zones) <= set(listed.split("|")) for zones, listed in zip(zoned.zones, candidates, strict=True)
            ),
            "Vs30": np.abs(theirs.vs30.to_numpy() - ours.vs30.to_numpy()).max() <= CELL_SPREAD,
            "fault distances": np.allclose(theirs.fault_km, ours.fault_km, rtol=0.015, atol=0.02),
        }
        if differing := [name for name, agrees in agreements.items() if not agrees]:
            raise SystemExit(f"The baseline and hazardmap disagree on: {', '.join(differing)}")


def many(stage: Stage) -> Iterator[str]:
    for country in stage.snapshot.countries:
        (lon, lat), baseline = stage.sites(country, stage.points), Baseline(stage, country)
        work = partial(hazardmap.Atlas(stage.folder / "home").lookup_many, lat=lat, lon=lon)
        cold, ours = seconds(work)
        warm = median(seconds(work)[0] for _ in range(3))
        slow, theirs = seconds(partial(baseline.run, lon, lat))
        baseline.check(theirs, ours)
        yield (
            f"{country}: {len(lon)} points, baseline {slow:.1f} s; "
            f"ours {warm:.2f} s ({slow / warm:.0f}×), first call {cold:.2f} s ({slow / cold:.0f}×)"
        )


def single(stage: Stage) -> Iterator[str]:
    for country in stage.snapshot.countries:
        (lon, lat), baseline = stage.sites(country, SINGLE_SITES), Baseline(stage, country)
        lookups = [partial(stage.atlas.lookup, lat=y, lon=x) for x, y in zip(lon.tolist(), lat.tolist(), strict=True)]
        answers = [lookup() for lookup in lookups]
        theirs = baseline.run(lon, lat)
        if [answer.site.admin[1] for answer in answers] != theirs.unit.tolist() or not np.allclose(
            [answer.faults[0].distance_km for answer in answers], theirs.fault_km, rtol=0.015, atol=0.02
        ):
            raise SystemExit("The baseline and hazardmap disagree on single sites")
        joins = [partial(baseline.run, lon[row : row + 1], lat[row : row + 1]) for row in range(len(lon))]
        # The two sides take turns, so that a busy spell on the machine falls on both.
        rounds = np.array([(_typical(joins), _typical(lookups)) for _ in range(SINGLE_ROUNDS)])
        (slow, quick), ratios = 1000 * np.median(rounds, axis=0), rounds[:, 0] / rounds[:, 1]
        yield (
            f"{country}: baseline {slow:.1f} ms; ours {quick:.2f} ms "
            f"({np.median(ratios):.1f}×; rounds from {ratios.min():.1f} to {ratios.max():.1f})"
        )


def _typical(calls: Sequence[Callable[[], Any]]) -> float:
    return median(seconds(call)[0] for call in calls)


def tile(stage: Stage) -> Iterator[str]:
    from rio_tiler.io import Reader

    layer = tile_layers(stage.snapshot)["vs30"]
    edges = [0, *VS30_LIMITS, 9999]
    colours = [
        ((edges[band], edges[band + 1]), (*bytes.fromhex(swatch.colour[1:]), 255))
        for band, swatch in enumerate(layer.themes[0].swatches)
    ]
    lon, lat = stage.sites("AR", 150)
    with Reader(str(stage.raster)) as reader:

        def theirs(zoom: int, x: int, y: int) -> bytes:
            return bytes(
                reader.tile(x, y, zoom, reproject_method="bilinear").render(img_format="PNG", colormap=colours)
            )

        for zoom in (5, 8, 11, 14):
            rows = (0.5 - np.arcsinh(np.tan(np.radians(lat))) / (2 * np.pi)) * 2**zoom
            tiles = sorted({(zoom, int(x), int(y)) for x, y in zip((lon + 180) / 360 * 2**zoom, rows, strict=True)})
            ours = [seconds(partial(render_tile, stage.snapshot, layer, *address)) for address in tiles]
            others = [seconds(partial(theirs, *address)) for address in tiles]
            same = np.mean(
                np.concatenate([_same_pixels(mine, other) for (_, mine), (_, other) in zip(ours, others, strict=True)])
            )
            # From afar rio-tiler averages an overview, where we sample each pixel's own point.
            if same < (0.97 if zoom > 5 else 0.75):
                raise SystemExit(f"Only {same:.1%} of the pixels agree at zoom {zoom}")
            slow, quick = (1000 * median(time for time, _ in timed) for timed in (others, ours))
            yield (
                f"zoom {zoom}: {len(tiles)} tiles, rio-tiler {slow:.1f} ms; ours {quick:.1f} ms; "
                f"{same:.1%} of the pixels agree"
            )


def _same_pixels(ours: bytes, theirs: bytes) -> Array:
    mine, other = (Image.open(io.BytesIO(png)) for png in (ours, theirs))
    return np.asarray(
        (np.asarray(mine.convert("RGBA")) == np.asarray(other.convert("RGBA"))).all(axis=2)[
            np.asarray(mine) >= FIRST_CLASS
        ]
    )
