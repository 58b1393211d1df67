"""Measure hazardmap beside what a GIS analyst would write: `python -m scripts.benchmark [PART…]`.

The parts are many, single, start, tile, batch, http, maps and uploads; all run by default. It needs the `bench` extra.
It stops with an error if the two sides disagree on an answer.
"""

from __future__ import annotations

import argparse
import os
import platform
import tempfile
from pathlib import Path

from scripts.bench import in_process, processes, server
from scripts.bench.stage import Stage

PARTS = {
    "many": in_process.many,
    "single": in_process.single,
    "start": processes.start,
    "tile": in_process.tile,
    "batch": processes.batch,
    "http": server.http,
    "maps": server.beside_maps,
    "uploads": server.uploads,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART")
    parser.add_argument("--points", type=int, default=1_000_000, help="batch also runs ten times as many")
    parser.add_argument("--seconds", type=float, default=15, help="of each HTTP load")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as folder:
        stage = Stage(Path(folder), arguments.points, arguments.seconds)
        for name in arguments.parts or PARTS:
            for line in PARTS[name](stage):
                print(f"{name:8}{line}", flush=True)


if __name__ == "__main__":
    main()
