"""The user's folder of installed layers.

A layer's files are complete on disk before the manifest names them, and the manifest is replaced in one step. So a
kill or a full disk at any moment leaves the earlier layers whole. Writers take turns under a lock; readers need none.
"""

from __future__ import annotations

import os
import re
import secrets
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache
from itertools import count
from pathlib import Path

from hazardmap.errors import HazardMapError, InputError
from hazardmap.files import flush_to_disk, unwritable
from hazardmap.layers.manifest import MANIFEST, LayerInfo, checksum, read_manifest, write_manifest
from hazardmap.text import Text, listed, quoted, slug

_KEEP = "keep"
_OUR_FOLDER = re.compile(r"[a-z0-9-]*-[0-9a-f]{8}")


def default_home() -> Path:
    """The folder of installed layers: `HAZARDMAP_HOME`, or the system's place for a user's data."""
    named = os.environ.get("HAZARDMAP_HOME")
    return Path(named).expanduser() if named else _user_data_folder()


@cache
def _user_data_folder() -> Path:
    from platformdirs import user_data_path

    return user_data_path("hazardmap", appauthor=False)


class Store:
    """Adds and removes the layers in the folder `home`."""

    def __init__(self, home: Path) -> None:
        self.home = home
        self._manifest = str(home / MANIFEST)

    def stamp(self) -> tuple[int, ...]:
        """Changes whenever the list of layers does."""
        try:
            status = os.stat(self._manifest)  # noqa: PTH116 - every lookup asks, and pathlib doubles the cost
        except OSError:
            return ()
        return status.st_ino, status.st_mtime_ns, status.st_size

    def layers(self) -> list[LayerInfo]:
        """The installed layers, oldest first."""
        return read_manifest(self.home, installed=True)

    @contextmanager
    def workspace(self, purpose: str) -> Iterator[Path]:
        """An empty folder, held against other processes. What a killed process left in it is cleared first."""
        from filelock import FileLock

        folder = self.home / f"{purpose}.partial"
        try:
            self.home.mkdir(parents=True, exist_ok=True)
            with FileLock(self.home / f"{purpose}.lock"):
                shutil.rmtree(folder, ignore_errors=True)
                folder.mkdir()
                try:
                    yield folder
                finally:
                    shutil.rmtree(folder, ignore_errors=True)
        except OSError as error:
            raise unwritable(self.home, error) from error

    @contextmanager
    def downloads(self, name: str) -> Iterator[Path]:
        """The folder for one data set's download, held against other processes. It outlasts a failure or a kill."""
        from filelock import FileLock

        folder = self.home / "downloads" / name
        try:
            self.home.mkdir(parents=True, exist_ok=True)
            with FileLock(self.home / "download.lock"):
                folder.mkdir(parents=True, exist_ok=True)
                try:
                    yield folder
                finally:
                    for empty in (folder, folder.parent):
                        with suppress(OSError):
                            empty.rmdir()
        except OSError as error:
            raise unwritable(self.home, error) from error

    def add(self, name: str, build: Callable[[Path], LayerInfo], *, if_taken: str) -> LayerInfo:
        """Install what `build` writes into the folder that it is given. `if_taken` is refuse, number or replace."""
        with self.workspace("layer") as scratch:
            earlier = self.layers()
            names = {layer.name for layer in earlier}
            if name in names and if_taken == "refuse":
                raise InputError(
                    Text(
                        f"A layer named {quoted(name)} is installed. Choose another --name, or add --replace.",
                        f"Ya hay una capa llamada {quoted(name)}. Elija otro --name o agregue --replace.",
                    )
                )
            if name in names and if_taken == "number":
                name = next(f"{name}-{number}" for number in count(2) if f"{name}-{number}" not in names)
            built = build(scratch)
            if not self.stamp():
                # If a manifest was lost, the user may yet restore it, so its layers must outlive the new one's sweeps.
                for orphan in filter(Path.is_dir, self.home.glob("layers/*")):
                    (orphan / _KEEP).touch()
            folder = f"layers/{slug(name)}-{secrets.token_hex(4)}"
            layer = replace(
                built,
                name=name,
                installed=True,
                files={role: f"{folder}/{file}" for role, file in built.files.items()},
                sha256={role: checksum(scratch / file) for role, file in built.files.items()},
            )
            try:
                (self.home / folder).mkdir(parents=True)
                for role, file in built.files.items():
                    flush_to_disk(scratch / file)
                    (scratch / file).replace(self.home / layer.files[role])
                write_manifest(self.home, [*(other for other in earlier if other.name != name), layer])
            except (OSError, InputError):
                self._delete_files(layer)
                raise
            self._delete_leftovers()
        return layer

    def remove(self, name: str) -> LayerInfo:
        """Uninstall a layer, and return what it was."""
        with self.workspace("layer"):
            layers = self.layers()
            for layer in layers:
                if layer.name == name:
                    write_manifest(self.home, [other for other in layers if other is not layer])
                    self._delete_files(layer)
                    self._delete_leftovers()
                    return layer
        names = listed(layer.name for layer in layers) or "-"
        raise InputError(
            Text(
                f"No installed layer is named {quoted(name)}. Installed: {names}.",
                f"Ninguna capa instalada se llama {quoted(name)}. Instaladas: {names}.",
            )
        )

    def sweep(self) -> None:
        """Delete the folders of layers that were removed while another process had them open, as Windows requires.

        It never waits and never fails: what is still held goes the next time.
        """
        if not self._leftovers():
            return
        from filelock import FileLock

        # A writer's new folder is in no manifest yet, so only whoever holds the writers' lock may delete.
        with suppress(OSError), FileLock(self.home / "layer.lock", timeout=0):
            self._delete_leftovers()

    def _leftovers(self) -> list[Path]:
        """The folders that we made and that the manifest does not name. None, if there is no manifest to trust."""
        try:
            folders = [folder for folder in (self.home / "layers").iterdir() if _OUR_FOLDER.fullmatch(folder.name)]
            if not folders or not self.stamp():
                return []
            in_use = {(self.home / file).parent.name for layer in self.layers() for file in layer.files.values()}
        except (OSError, HazardMapError):
            return []
        return [folder for folder in folders if folder.name not in in_use and not (folder / _KEEP).exists()]

    def _delete_leftovers(self) -> None:
        for folder in self._leftovers():
            shutil.rmtree(folder, ignore_errors=True)

    def _delete_files(self, layer: LayerInfo) -> None:
        for folder in {(self.home / file).resolve().parent for file in layer.files.values()}:
            # A manifest edited by hand must not lead the deletion anywhere else.
            if folder.parent == (self.home / "layers").resolve():
                shutil.rmtree(folder, ignore_errors=True)
