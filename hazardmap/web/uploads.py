"""Saves a request's files in its own folder, under the names that the user knows them by."""

from __future__ import annotations

import re
import shutil
import zipfile
from pathlib import Path
from typing import IO

from flask import Request

from hazardmap import limits
from hazardmap.errors import InputError
from hazardmap.files import opened_zip
from hazardmap.reading.formats import sniff
from hazardmap.text import Text, listed, one_line, quoted
from hazardmap.web.call import Route

LIST_FIELD, UNNAMED_LIST = "file", "upload"
TABLE_EXTENSIONS = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".xlsb", ".ods")
LIST_EXTENSIONS = (*TABLE_EXTENSIONS, ".geojson", ".json", ".gpx")
LONGEST_NAME_BYTES = 150
# The formats of a list that are read without a GIS driver, which could follow a reference to another file or host.
# Each has the extension that leads to its reader.
_LIST_READERS = {"text": ".csv", "xlsx": ".xlsx", "xls": ".xls", "xlsb": ".xlsb", "ods": ".ods", "gpx": ".gpx"}
_GEOJSON_EXTENSIONS = (".geojson", ".json")
_SAVE_AS = Text(
    "Save the list as CSV, Excel, ods, GPX or GeoJSON. `hazardmap batch` also reads GeoPackage, KML and shapefiles.",
    "Guarde la lista como CSV, Excel, ods, GPX o GeoJSON. `hazardmap batch` también lee GeoPackage, KML y shapefiles.",
)
_FORM = "multipart/form-data"
_NOT_IN_NAMES = re.compile(r'[<>:"|?*]')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]|conin\$|conout\$) *(\.|$)", re.IGNORECASE)


def form_parameters(request: Request, route: Route) -> list[tuple[str, str]]:
    """A form's text fields, which count as parameters. A list's form is searched only for its file."""
    if request.mimetype != _FORM or LIST_FIELD in route.files:
        return []
    return [(name, value) for name, value in request.form.items(multi=True) if name not in route.files]


def receive(request: Request, route: Route, folder: Path) -> dict[str, Path]:
    """The saved files by their form field. A body that is no form is the route's first file."""
    if request.mimetype != _FORM:
        field = route.files[0]
        saved = {field: _save(request.stream, folder / field, _plain_name(field))}
        if not saved[field].stat().st_size:
            raise _no_file(field)
    elif LIST_FIELD in route.files:
        # Clients of /batch may call the field anything.
        part = request.files.get(LIST_FIELD) or next(iter(request.files.values()), None)
        name = safe_name(part.filename or "") if part else ""
        saved = {LIST_FIELD: _save(part.stream, folder / LIST_FIELD, name or _plain_name(LIST_FIELD))} if part else {}
    else:
        saved = _receive_form(request, route, folder)
    for field in route.files:
        if field in route.required and field not in saved:
            raise _no_file(field)
    if LIST_FIELD in saved:
        saved[LIST_FIELD] = _named_for_its_reader(saved[LIST_FIELD])
    return saved


def _named_for_its_reader(path: Path) -> Path:
    """Content decides how a list is read. An extension that would lead to another reader gets ours after it."""
    from hazardmap.reading.vectors import EXTENSIONS

    format, suffix = sniff(path), path.suffix.lower()
    if format.id == "json":
        return path if suffix in _GEOJSON_EXTENSIONS else path.rename(f"{path}.geojson")
    if format.id in ("protected", "zip") and suffix in TABLE_EXTENSIONS:
        return path  # a workbook with a password, or cut short: its reader says which
    if format.id not in _LIST_READERS:
        raise format.refusal(path.name, _SAVE_AS)
    return path.rename(f"{path}{_LIST_READERS[format.id]}") if suffix in EXTENSIONS else path


def _receive_form(request: Request, route: Route, folder: Path) -> dict[str, Path]:
    parts: list[tuple[str, str, IO[bytes] | bytes]] = [
        (field, part.filename or "", part.stream) for field, part in request.files.items(multi=True)
    ]
    # A table pasted into a text area comes as a text field.
    parts += [(field, "", text.encode()) for field, text in request.form.items(multi=True) if field in route.files]
    saved: dict[str, Path] = {}
    for number, (field, name, content) in enumerate(parts):
        if field not in route.files:
            valid = listed(route.files)
            raise InputError(
                Text(
                    f"There is no file field {quoted(field)} here. Valid: {valid}.",
                    f"Aquí no existe el campo de archivo {quoted(field)}. Válido: {valid}.",
                )
            )
        path = _save(content, folder / f"{field}-{number}", safe_name(name) or _plain_name(field))
        if not name and not path.stat().st_size:
            continue  # what a browser sends for a field that was left empty
        if field in saved:
            raise InputError(Text(f"{field} is given more than once.", f"{field} se indicó más de una vez."))
        saved[field] = path
    return saved


def _plain_name(field: str) -> str:
    return UNNAMED_LIST if field == LIST_FIELD else field


def _no_file(field: str) -> InputError:
    return InputError(
        Text(
            f"No file came with the request. Send it as the form field {field}, or as the body.",
            f"La solicitud no trae ningún archivo. Envíelo en el campo {field} del formulario, o como cuerpo.",
        )
    )


def safe_name(name: str) -> str:
    """The user's name for a file, changed only where it would leave its folder or Windows would refuse it."""
    name = _NOT_IN_NAMES.sub("_", re.split(r"[/\\]", one_line(name))[-1]).strip(" ").rstrip(". ")
    if len(name.encode()) > LONGEST_NAME_BYTES:
        name = name.encode()[: LONGEST_NAME_BYTES - 50].decode(errors="ignore") + "…" + name[-10:]
    return f"_{name}" if _WINDOWS_DEVICE.match(name) else name


def _save(content: IO[bytes] | bytes, folder: Path, name: str) -> Path:
    folder.mkdir()
    path = folder / name
    try:
        path.touch()
    except UnicodeError:  # a server whose locale cannot spell the name
        path = folder / name.encode("ascii", "replace").decode().replace("?", "_")
    with path.open("wb") as file:
        if isinstance(content, bytes):
            file.write(content)
        else:
            shutil.copyfileobj(content, file, 1 << 20)
    limits.UPLOAD_BYTES.check(path.stat().st_size)
    return path


def unzipped_size(path: Path) -> int:
    """How many bytes a reader has to go through. Raises `LimitError` for an archive that swells over the limit."""
    if not zipfile.is_zipfile(path):
        return path.stat().st_size
    with opened_zip(path, limits.UPLOAD_UNZIPPED_BYTES) as archive:
        return max(sum(member.file_size for member in archive.infolist()), path.stat().st_size)
