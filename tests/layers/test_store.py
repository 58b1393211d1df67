"""Whatever happens to an `add`, the earlier layers stay whole."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest

from hazardmap.layers.store import Store
from tests.support import vs30_at, write_raster

posix_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")
ADD = ["data", "add", "vs30"]
# Dies without any cleaning up at the n-th file operation in the folder of layers.
KILLED_AT = """
import os, sys
from hazardmap.cli import run
left = int(sys.argv.pop(1))
def die(event, arguments):
    global left
    is_file_event = event in ("open", "os.rename", "os.mkdir", "os.remove", "os.rmdir")
    if is_file_event and os.environ["HAZARDMAP_HOME"] in str(arguments[0]):
        left -= 1
        if left == 0:
            os._exit(9)
sys.addaudithook(die)
sys.exit(run(sys.argv[1:]))
"""
SMALL_DISK = (
    "import resource, signal, sys; signal.signal(signal.SIGXFSZ, signal.SIG_IGN); "
    "resource.setrlimit(resource.RLIMIT_FSIZE, (int(sys.argv.pop(1)),) * 2); from hazardmap.cli import main; main()"
)


def installed(cli):
    return [layer["name"] for layer in cli("data", "list", "--json").json["layers"] if layer["installed"]]


@pytest.fixture
def first(install):
    install("vs30", write_raster("first.tif", np.full((2, 2), 500)))


def test_a_kill_at_any_step_leaves_the_old_layer_or_the_new(first, cli):
    second, seen = write_raster("second.tif", np.full((2, 2), 200)), set()
    for step in range(1, 60, 2):
        status = subprocess.run(
            [sys.executable, "-c", KILLED_AT, str(step), *ADD, second, "--name", "first", "--replace"],
            capture_output=True,
        ).returncode
        assert (cli("data", "check").status, installed(cli)) == (0, ["first"])
        seen.add(vs30_at(-31, -69))
        if status == 0:
            break
    assert (status, step > 5, seen) == (0, True, {500, 200})


@posix_only
@pytest.mark.parametrize(("room", "side"), [(20_000, 300), (900, 2)], ids=["for the raster", "for the manifest"])
def test_a_full_disk(first, cli, home, room, side):
    noisy = write_raster("second.tif", np.random.default_rng(0).uniform(200, 400, (side, side)), size=2 / side)
    result = subprocess.run([sys.executable, "-c", SMALL_DISK, str(room), *ADD, noisy], capture_output=True, text=True)
    assert (result.returncode, "cannot be written" in result.stderr, "Traceback" in result.stderr) == (
        2,
        True,
        False,
    ), result.stderr
    assert (installed(cli), vs30_at(-31, -69), len(list((home / "layers").iterdir()))) == (["first"], 500, 1)


def test_several_at_once_all_arrive(first, cli):
    grid = write_raster("same.tif", np.full((2, 2), 200))
    processes = [
        subprocess.Popen([sys.executable, "-m", "hazardmap", *ADD, grid], stdout=subprocess.DEVNULL) for _ in range(3)
    ]
    assert [process.wait() for process in processes] == [0, 0, 0]
    assert (sorted(installed(cli)), cli("data", "check").status) == (["first", "same", "same-2", "same-3"], 0)


def test_a_name_is_not_taken_over_unasked(first, cli):
    assert "--replace" in cli(*ADD, "first.tif", "--name", "first").err
    assert "Installed: first" in cli("data", "remove", "ar-zones").err


def test_a_damaged_layer_is_named_and_can_be_removed(first, cli, home):
    next(home.glob("layers/*/*.tif")).write_bytes(b"II*\0")
    for command in (("data", "check"), ("lookup", "-31", "-69")):
        result = cli(*command)
        assert (result.status, "data remove first" in result.err) == (3, True)
    assert (cli("data", "remove", "first").status, vs30_at(-31, -69)) == (0, None)


@pytest.mark.parametrize(
    ("text", "cause"), [("{", "damaged"), (json.dumps({"format": 2, "layers": []}), "newer hazardmap")]
)
def test_a_manifest_that_cannot_be_read_is_left_alone(first, cli, home, text, cause):
    (home / "manifest.json").write_text(text)
    result = cli(*ADD, "first.tif")
    assert (result.status, cause in result.err, (home / "manifest.json").read_text()) == (3, True, text)


@pytest.fixture
def held_open(monkeypatch):
    """While the list holds anything, a raster cannot be deleted, as on Windows when a server has it open."""
    holders, unlink = ["server"], os.unlink

    def refusing(path, **options):
        if holders and str(path).endswith(".tif"):
            raise PermissionError(13, "The process cannot access the file because it is being used by another process")
        unlink(path, **options)

    monkeypatch.setattr(os, "unlink", refusing)
    return holders


@pytest.mark.parametrize("afterwards", [["data", "list"], ["data", "check"], ["lookup", "-31", "-69"]])
def test_a_layer_that_was_held_open_is_swept_later(first, install, cli, home, held_open, afterwards):
    install("vs30", write_raster("second.tif", np.full((2, 2), 200)))
    assert vs30_at(-31, -69) == 200
    (home / "layers" / "notes").mkdir()
    assert cli("data", "remove", "second").status == 0
    assert len(list(home.glob("layers/second-*"))) == 1
    held_open.clear()
    assert cli(*afterwards).status == 0
    assert sorted(folder.name.split("-")[0] for folder in home.glob("layers/*")) == ["first", "notes"]
    assert vs30_at(-31, -69) == 500


def test_a_sweep_spares_a_layer_that_is_being_added(first, home):
    store, arriving = Store(home), home / "layers" / "new-0123abcd"
    with store.workspace("layer"):
        arriving.mkdir()
        store.sweep()
        assert arriving.exists()
    store.sweep()
    assert not arriving.exists()


def test_a_sweep_deletes_nothing_when_the_manifest_is_lost(first, install, home):
    (home / "manifest.json").unlink()
    Store(home).sweep()
    install("vs30", write_raster("second.tif", np.full((2, 2), 200)))
    assert len(list(home.glob("layers/first-*"))) == 1
