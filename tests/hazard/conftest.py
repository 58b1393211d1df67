"""`python -m scripts.hazard test` runs this folder alone in the model's environment, without the other fixtures."""

import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def reference():
    folder = Path(os.environ.get("HAZARDMAP_REFERENCE", "missing")).resolve()
    if not folder.is_dir():
        pytest.skip("HAZARDMAP_REFERENCE does not name the folder of reference data")
    return folder
