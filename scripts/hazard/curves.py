"""Hazard curves on rock, computed by OpenQuake in parts that are saved, so that a stopped run resumes."""

from __future__ import annotations

import hashlib
import json
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from openquake.hazardlib.calc.filters import magdepdist
from openquake.hazardlib.contexts import ContextMaker
from openquake.hazardlib.gsim.base import registry
from openquake.hazardlib.site import SiteCollection
from scipy.interpolate import PchipInterpolator
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from scripts.hazard import sources as source_model
from scripts.hazard.model import PERIODS, Floats, choices, to_km
from scripts.hazard.sources import Source

IMTS = [f"SA({period})" if period else "PGA" for period in PERIODS]
# The curves' accelerations in g, shaped (periods, levels): one range, scaled by a rough spectral shape.
_SHAPE = np.interp(PERIODS, [0, 0.1, 0.2, 0.5, 1, 2, 4], [1, 2.2, 2.2, 1.2, 0.6, 0.25, 0.09])
LEVELS = np.outer(_SHAPE, np.geomspace(0.015, 5, 18))
POINTS_IN_A_PART = 100
# Half the length of the longest plane rupture, which reaches that much nearer than its cell.
RUPTURE_REACH_KM = 60
LENGTH_STEP = 0.02
HANGING_WALL_KM = 30
NEVER = 1e-12


def model_weights(setting: str) -> Floats:
    weights = np.array([model["weight"] for model in choices()[setting]["models"]])
    return weights / weights.sum()


def context_maker(setting: str) -> Any:
    """OpenQuake's calculator for a setting, with its ground-motion models."""
    rules, common = choices()[setting], choices()["calculation"]
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Kuehn.* is experimental")
        models = [
            registry[model["name"]](**{key: model[key] for key in model.keys() - {"name", "weight"}})
            for model in rules["models"]
        ]
    # OpenQuake tells models apart by this text, which only its own file reader sets.
    for model, written in zip(models, rules["models"], strict=True):
        model._toml = json.dumps(written)
    parameters = {
        "imtls": dict(zip(IMTS, LEVELS, strict=True)),
        "truncation_level": common["truncation_sigmas"],
        "investigation_time": 1.0,
        "maximum_distance": magdepdist(rules["max_distance_km"]),
        "pointsource_distance": {"default": common["point_source_km"]},
        # A few sites are then computed just as a whole grid is.
        "max_sites_disagg": 0,
    }
    return ContextMaker(setting, models, parameters)


def rock_sites(lon: Floats, lat: Floats, maker: Any) -> Any:
    sites = SiteCollection.from_points(lon, lat, req_site_params=maker.REQUIRES_SITES_PARAMETERS)
    for name, value in choices()["calculation"]["rock"].items():
        if name in sites.array.dtype.names:
            sites.array[name] = value
    return sites


def _collapse(pairs: Any, maker: Any) -> tuple[Any, Floats]:
    """The distinct pairs of rupture and site, in order of magnitude, and each pair's row among them.

    All sites are on the same rock, so most pairs are alike once their lengths are rounded to LENGTH_STEP.
    """
    names = sorted(maker.REQUIRES_RUPTURE_PARAMETERS | maker.REQUIRES_DISTANCES)
    if "rx" in names:
        # The site's side of the fault matters only over a hanging wall.
        elsewhere = (pairs.rx < 0) | (pairs.dip == 90) | (pairs.rjb > HANGING_WALL_KM)
        pairs.rx[elsewhere], pairs.ry0[elsewhere] = -1, 0
    for name in set(names) - {"mag", "dip", "rake"}:
        steps = np.round(np.log1p(abs(pairs[name])) / LENGTH_STEP)
        pairs[name] = np.sign(pairs[name]) * np.expm1(steps * LENGTH_STEP)
    table = pd.DataFrame({name: pairs[name] for name in names})
    rows = table.groupby(["mag", *(name for name in names if name != "mag")]).ngroup().to_numpy()
    examples = np.empty(rows.max() + 1, dtype=int)
    examples[rows] = np.arange(len(rows))
    return pairs[examples], rows


def rates_from(sources: list[Source], lon: Floats, lat: Floats) -> Floats:
    """Mean yearly rates of exceeding LEVELS, shaped (sites, periods, levels), from sources of one setting."""
    setting = sources[0]["setting"]
    maker = context_maker(setting)
    sites = rock_sites(lon, lat, maker)
    contexts = [context for source in sources for context in maker.get_ctxs(source_model.to_openquake(source), sites)]
    if not contexts:
        return np.zeros((len(lon), *LEVELS.shape))
    pairs = np.concatenate(contexts).view(np.recarray)
    distinct, rows = _collapse(pairs, maker)
    weights = model_weights(setting)
    chances = np.concatenate([poes @ weights for poes, *_ in maker.gen_poes(distinct)])
    occurrence = csr_array((pairs.occurrence_rate, (pairs.sids, rows)), shape=(len(lon), len(distinct)))
    return (occurrence @ chances).reshape(len(lon), *LEVELS.shape)


def _saved_rates(sources: list[Source], lon: Floats, lat: Floats, folder: Path | None) -> Floats:
    """A part's file is named after all that it depends on, so a changed model never reuses it."""
    if folder is None:
        return rates_from(sources, lon, lat)
    code = [Path(str(file)).read_text(encoding="utf-8") for file in (__file__, source_model.__file__)]
    rules = [choices()[sources[0]["setting"]], choices()["calculation"]]
    inputs = [sources, lon.tolist(), lat.tolist(), rules, PERIODS, code, version("openquake.engine")]
    path = folder / f"{hashlib.sha256(json.dumps(inputs).encode()).hexdigest()[:24]}.npy"
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(".part.npy")
        np.save(unfinished, rates_from(sources, lon, lat).astype(np.float32))
        unfinished.replace(path)
    return np.load(path)


def _parts(setting: str, lon: Floats, lat: Floats) -> list[list[Source]]:
    """The point sources within reach of the sites, in blocks, and then each fault alone."""
    sources = source_model.read_sources(setting)
    points = [source for source in sources if source["kind"] == "point"]
    places = to_km([point["lon"] for point in points], [point["lat"] for point in points])
    distances = KDTree(to_km(lon, lat)).query(places)[0] - RUPTURE_REACH_KM
    reach = np.interp(
        [point["magnitudes"][-1] for point in points], *np.transpose(choices()[setting]["max_distance_km"])
    )
    points = [point for point, near in zip(points, distances <= reach, strict=True) if near]
    blocks = [points[start : start + POINTS_IN_A_PART] for start in range(0, len(points), POINTS_IN_A_PART)]
    return blocks + [[source] for source in sources if source["kind"] != "point"]


def hazard_curves(setting: str, lon: Floats, lat: Floats, folder: Path | None = None, jobs: int = 1) -> Floats:
    """The rates of `rates_from` for all of a setting's sources. With a folder, parts are kept and progress shown."""
    parts = _parts(setting, lon, lat)
    compute = partial(_saved_rates, lon=lon, lat=lat, folder=folder)
    total = np.zeros((len(lon), *LEVELS.shape))
    pool = ProcessPoolExecutor(jobs)
    try:
        for done, rates in enumerate(pool.map(compute, parts) if jobs > 1 else map(compute, parts), 1):
            total += rates
            if folder:
                end = "\n" if done == len(parts) else ""
                print(f"\r  {setting}, {len(lon)} sites: part {done} of {len(parts)}", end=end, flush=True)
    finally:
        pool.shutdown(cancel_futures=True)
    return total


def accelerations(rates: Floats, return_periods: Any) -> Floats:
    """The acceleration in g at each return period, shaped (sites, return periods, periods)."""
    wanted = -np.log(return_periods)
    fine = np.linspace(0, LEVELS.shape[1] - 1, 200)
    curves = PchipInterpolator(np.arange(LEVELS.shape[1]), np.log(np.maximum(rates, NEVER)), axis=-1)(fine)
    if (curves[..., 0] < wanted.max()).any() or (curves[..., -1] > wanted.min()).any():
        raise ValueError("a hazard curve does not span the return periods: widen LEVELS")
    steps = np.apply_along_axis(lambda curve: np.interp(-wanted, -curve, fine), -1, curves)
    return (LEVELS[:, :1] * (LEVELS[0, 1] / LEVELS[0, 0]) ** steps).transpose(0, 2, 1)
