"""Downloads a public data set and installs it."""

from __future__ import annotations

import shutil
import zipfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from hazardmap.assess.snapshot import Snapshot
from hazardmap.errors import InputError, MissingDataError
from hazardmap.files import opened_zip
from hazardmap.ingest.downloads import DownloadError, Progress, discard, download
from hazardmap.ingest.install import Installed, add_layer
from hazardmap.ingest.public_sets import public_set
from hazardmap.layers.store import Store
from hazardmap.reading.formats import sniff
from hazardmap.text import Text, one_line

_UNUSABLE = Text(
    "The download is corrupt or not the expected file. Nothing was installed.",
    "La descarga está dañada o no es el archivo esperado. No se instaló nada.",
)
Say = Callable[[Text], None]


def fetch_layer(
    snapshot: Snapshot, name: str, url: str | None, progress: Progress, say: Say = lambda _: None
) -> Installed:
    """Install the public set `name` from its own address or from `url`, in place of an earlier copy."""
    public = public_set(name)
    with Store(snapshot.catalogue.home).downloads(name) as folder:
        try:
            if "{country}" in public.url:
                parts = _download_countries(url or public.url, list(snapshot.countries), folder, progress, say, url)
                file = _joined(parts, folder / f"{name}.txt")
            else:
                file = folder / public.filename
                download(url or public.url, file, None if url else public.size, progress, say)
            settings = replace(public.settings, name=name, replace=True)
            installed = add_layer(snapshot, public.kind, file, settings, basis=public.basis)
        except InputError as error:
            # A full disk is no fault of the download, which stays for the next try.
            if (isinstance(error.__cause__, OSError) and error.__cause__.errno) or not any(folder.iterdir()):
                raise
            shutil.rmtree(folder, ignore_errors=True)
            raise MissingDataError(_UNUSABLE + error.text) from error
        shutil.rmtree(folder, ignore_errors=True)
    return installed


def _download_countries(
    address: str, countries: list[str], folder: Path, progress: Progress, say: Say, own_address: str | None
) -> list[Path]:
    """A set that has a file for each country. A user's own address may be one such file, or their folder."""
    if "{country}" not in address:
        if not address.endswith("/") and _download_one(address, folder / "one", progress, say):
            return [folder / "one"]
        address = address.rstrip("/") + "/{country}.zip"
    files = []
    for country in countries:
        url, file = address.replace("{country}", country), folder / f"{country}.zip"
        try:
            download(url, file, None, progress, say)
            files.append(file)
        except DownloadError as error:
            if not own_address or error.status != 404 or (country == countries[-1] and not files):
                raise
            say(Text(f"There is no {one_line(url)}; it is left out.", f"No existe {one_line(url)}; se omite."))
    return files


def _download_one(url: str, file: Path, progress: Progress, say: Say) -> bool:
    """False if the address turns out to be a folder's."""
    names_a_file = url.lower().split("?")[0].endswith((".zip", ".txt"))
    try:
        download(url, file, None, progress, say)
    except DownloadError as error:
        if names_a_file or error.status not in (403, 404):
            raise
        return False
    if not names_a_file and sniff(file).id == "html":
        discard(file)
    return file.exists()


def _joined(parts: list[Path], target: Path) -> Path:
    """The text files, zipped or not, one after the other."""
    with target.open("wb") as whole:
        for part in parts:
            if not zipfile.is_zipfile(part) and sniff(part).id == "text":
                whole.write(part.read_bytes() + b"\n")
                continue
            with opened_zip(part) as archive:
                for member in archive.namelist():
                    if member.lower().endswith(".txt") and "readme" not in member.lower():
                        with archive.open(member) as text:
                            shutil.copyfileobj(text, whole)
                        whole.write(b"\n")
    return target
