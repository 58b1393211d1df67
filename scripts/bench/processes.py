"""Whole processes: start-up and batch."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np

from hazardmap.files import count_lines
from hazardmap.values import Array
from scripts.bench.stage import Stage, seconds

BATCH_ROUNDS, WORKBOOK_ROWS = 3, 20_000
HAZARDMAP = [sys.executable, "-m", "hazardmap"]
# A child's peak memory starts from its parent's, so a small launcher stands between.
LAUNCHER = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def start(stage: Stage) -> Iterator[str]:
    bare = {**stage.environment, "HAZARDMAP_HOME": str(stage.folder / "empty")}
    commands = {"import geopandas, rasterio": ([sys.executable, "-c", "import geopandas, rasterio"], bare)}
    for location in ("-32.89 -68.84", "-17.5 -66", "9.93 -84.08", "San Salvador"):
        commands[f"lookup {location}"] = ([*HAZARDMAP, "lookup", location], bare)
        commands[f"lookup {location}, with Vs30 installed"] = ([*HAZARDMAP, "lookup", location], stage.environment)
    times: dict[str, list[float]] = {name: [] for name in commands}
    for _ in range(9):
        for name, (command, environment) in commands.items():
            times[name].append(
                seconds(partial(subprocess.run, command, env=environment, check=True, capture_output=True))[0]
            )
    imports = median(times["import geopandas, rasterio"])
    yield from (f"{name}: {median(each):.2f} s ({median(each) / imports:.2f})" for name, each in times.items())


def _mixed_sites(stage: Stage, count: int) -> Array:
    """Rows of longitude and latitude, from all the countries alike, in no order."""
    countries = stage.snapshot.countries
    sites = np.hstack([stage.sites(country, count // len(countries)) for country in countries]).T
    return np.random.default_rng(0).permutation(sites)


def _write_sites(path: Path, sites: Array, repeats: int = 1) -> None:
    with path.open("w") as file:
        file.write("id,lat,lon\n")
        for repeat in range(repeats):
            shifted = (sites + repeat * 1e-5).tolist()
            file.writelines(f"site {repeat}-{row},{lat:.6f},{lon:.6f}\n" for row, (lon, lat) in enumerate(shifted))


def _run_batch(stage: Stage, source: Path, output: Path) -> tuple[float, float]:
    """The seconds that the whole command takes, and its peak memory in MB."""
    command = [sys.executable, "-c", LAUNCHER, *HAZARDMAP, "batch", str(source), "-o", str(output)]
    elapsed, peak = seconds(partial(subprocess.check_output, command, env=stage.environment))
    return elapsed, int(peak) * 1024 / 1e6


def _check_rows(output: Path, expected: int) -> None:
    if (rows := count_lines(output) - 1) != expected:
        raise SystemExit(f"batch wrote {rows} rows of {expected}")


def batch(stage: Stage) -> Iterator[str]:
    source, output, sites = stage.folder / "sites.csv", stage.folder / "screened.csv", _mixed_sites(stage, stage.points)
    in_memory = partial(stage.atlas.lookup_many, lon=sites[:, 0].copy(), lat=sites[:, 1].copy())
    in_memory()
    _write_sites(source, sites)
    rounds = [(seconds(in_memory)[0], *_run_batch(stage, source, output)) for _ in range(BATCH_ROUNDS)]
    _check_rows(output, len(sites))
    quick, slow, peak = np.median(rounds, axis=0)
    yield f"{len(sites)} rows: {slow:.1f} s, {peak:.0f} MB; lookup_many {quick:.2f} s ({slow / quick:.1f}×)"

    _write_sites(source, sites[:WORKBOOK_ROWS])
    outputs = (output, output.with_suffix(".xlsx"))
    pairs = [[_run_batch(stage, source, each)[0] for each in outputs] for _ in range(BATCH_ROUNDS)]
    as_csv, as_xlsx = np.median(pairs, axis=0)
    yield f"{WORKBOOK_ROWS} rows: CSV {as_csv:.2f} s; xlsx {as_xlsx:.2f} s ({as_xlsx / as_csv:.1f}×)"

    _write_sites(source, sites, repeats=10)
    elapsed, peak = _run_batch(stage, source, output)
    _check_rows(output, 10 * len(sites))
    yield f"{10 * len(sites)} rows: {elapsed:.1f} s ({elapsed / slow:.1f}× the first), {peak:.0f} MB"
