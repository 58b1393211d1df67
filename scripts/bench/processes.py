"""Whole processes: start-up and batch."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from statistics import median

import numpy as np

from scripts.bench.stage import Stage, seconds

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
    yield from (f"{name}: {median(each):.2f} s" for name, each in times.items())


def batch(stage: Stage) -> Iterator[str]:
    source, output, first = stage.folder / "sites.csv", stage.folder / "screened.csv", 0.0
    sites = np.hstack(
        [stage.sites(country, stage.points // len(stage.snapshot.countries)) for country in stage.snapshot.countries]
    ).T
    for repeats in (1, 10):
        with source.open("w") as file:
            file.write("id,lat,lon\n")
            for repeat in range(repeats):
                shuffled = np.random.default_rng(repeat).permutation(sites) + repeat * 1e-5
                file.writelines(
                    f"site {repeat}-{row},{lat:.6f},{lon:.6f}\n" for row, (lon, lat) in enumerate(shuffled.tolist())
                )
        command = [sys.executable, "-c", LAUNCHER, *HAZARDMAP, "batch", str(source), "-o", str(output)]
        elapsed, peak = seconds(partial(subprocess.check_output, command, env=stage.environment))
        with output.open("rb") as written:
            rows = sum(1 for _ in written) - 1
        if rows != repeats * len(sites):
            raise SystemExit(f"batch wrote {rows} rows")
        first = first or elapsed
        yield (
            f"{rows} rows: {elapsed:.1f} s ({elapsed / first:.1f}× the first), peak memory "
            f"{int(peak) * 1024 / 1e6:.0f} MB"
        )
