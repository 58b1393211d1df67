"""The model's own Python environment. OpenQuake lives there, so it is never a dependency of hazardmap."""

from __future__ import annotations

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
REQUIREMENTS = ROOT / "data" / "hazard" / "requirements.txt"
FOLDER = ROOT / ".cache" / "hazard-env"


def is_active() -> bool:
    return Path(sys.prefix).resolve() == FOLDER.resolve()


def prepare() -> Path:
    """Install the pinned packages unless they are already there, and return the environment's Python."""
    python = FOLDER / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    installed = FOLDER / REQUIREMENTS.name
    if not installed.exists() or installed.read_bytes() != REQUIREMENTS.read_bytes():
        print(f"Installing OpenQuake in {FOLDER}. Its first import compiles for about two minutes.", flush=True)
        venv.create(FOLDER, with_pip=True)
        pip = [str(python), "-m", "pip", "install", "--quiet", "--no-deps", "--no-compile"]
        subprocess.run([*pip, "--requirement", str(REQUIREMENTS)], check=True)
        installed.write_bytes(REQUIREMENTS.read_bytes())
    return python


def run(arguments: list[str]) -> int:
    """Run the environment's Python from the project's root, and return its exit status."""
    one_thread = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    return subprocess.run([str(prepare()), *arguments], cwd=ROOT, env=os.environ | one_thread).returncode
