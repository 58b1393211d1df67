"""Recompute the screening hazard of El Salvador and Costa Rica: `python -m scripts.hazard`."""

from __future__ import annotations

import argparse
import os
import sys

from scripts.hazard import environment

STEPS = {
    "sources": "fit the catalogues, and write data/hazard/derived",
    "grids": "compute the two bundled grids; a stopped run resumes",
    "fn": "write the stand-in for Fn",
    "checks": "print the table of checks; needs HAZARDMAP_REFERENCE",
    "test": "run tests/hazard with OpenQuake",
}
DEFAULT_STEPS = ["sources", "grids", "fn"]


def _run_step(step: str, jobs: int) -> None:
    from scripts.hazard import catalogue, checks, derive, grids, site_factors

    if step == "sources":
        derive.write_tables(catalogue.load())
    elif step == "grids":
        grids.write_grids(jobs)
    elif step == "fn":
        site_factors.write_fn()
    elif step == "checks":
        checks.print_table()
    elif status := environment.run(["-m", "pytest", "--confcutdir=tests/hazard", "tests/hazard"]):
        sys.exit(status)


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m scripts.hazard",
        description=__doc__,
        epilog="steps:\n" + "\n".join(f"  {step:8} {what}" for step, what in STEPS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("steps", nargs="*", metavar="STEP", help=f"default: {' '.join(DEFAULT_STEPS)}")
    parser.add_argument("--jobs", type=int, default=min(os.cpu_count() or 1, 4), help="processes for the grids")
    arguments = parser.parse_args()
    if unknown := [step for step in arguments.steps if step not in STEPS]:
        parser.error(f"no step {unknown[0]!r}; the steps are {', '.join(STEPS)}")
    if arguments.jobs < 1:
        parser.error("--jobs must be 1 or more")
    if not environment.is_active():
        sys.exit(environment.run(["-m", "scripts.hazard", *sys.argv[1:]]))
    for step in arguments.steps or DEFAULT_STEPS:
        print(f"== {step}", flush=True)
        _run_step(step, arguments.jobs)


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
