import json
import os
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from hazardmap.cli import run

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.register_profile(
    "long", settings.get_profile("quick"), derandomize=False, max_examples=int(os.environ.get("FUZZ_EXAMPLES", 1))
)
settings.load_profile("long" if "FUZZ_EXAMPLES" in os.environ else "quick")


@pytest.fixture(scope="session", autouse=True)
def isolated_environment(tmp_path_factory):
    """No test sees the developer's own layers, language or proxy."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HAZARDMAP_HOME", str(tmp_path_factory.mktemp("no-layers")))
        patch.setenv("LC_ALL", "C.UTF-8")
        patch.setenv("HAZARDMAP_GEOCODER", "off")
        patch.setenv("COLUMNS", "100")
        patch.setenv("NO_PROXY", "127.0.0.1")
        for name in ("LANGUAGE", "HAZARDMAP_LANG"):
            patch.delenv(name, raising=False)
        yield


@pytest.fixture
def home(tmp_path, monkeypatch):
    """An empty folder of installed layers, and a scratch working directory."""
    monkeypatch.setenv("HAZARDMAP_HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    return tmp_path / "home"


@pytest.fixture(scope="session")
def reference():
    folder = Path(os.environ.get("HAZARDMAP_REFERENCE", "missing")).resolve()
    if not folder.is_dir():
        pytest.skip("HAZARDMAP_REFERENCE does not name the folder of reference data")
    return folder


@dataclass
class Result:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    @property
    def said(self):
        """Both streams, with wrapped lines joined."""
        return " ".join(f"{self.out} {self.err}".split())


@pytest.fixture
def cli(capsys):
    def call(*arguments):
        status = run([str(argument) for argument in arguments])
        return Result(status, *capsys.readouterr())

    return call


@pytest.fixture
def install(home, cli):
    def add(*arguments):
        result = cli("data", "add", *arguments)
        assert result.status == 0, result.err
        return result

    return add


@pytest.fixture(scope="module")
def browser():
    executable = os.environ.get("HAZARDMAP_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    if not executable:
        pytest.skip("no chromium on PATH, and HAZARDMAP_CHROMIUM is not set")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=executable, args=["--disable-background-networking"])
        yield launched
        launched.close()
