"""Screens an uploaded list of sites. Only CSV, xlsx and GeoJSON are read, and none of them by a GIS driver."""

from __future__ import annotations

import shutil
import tempfile
from pathlib import Path
from typing import Any

from flask import Response, request

from hazardmap import limits
from hazardmap.errors import InputError
from hazardmap.exports.spectrum import XLSX
from hazardmap.files import existing_file, opened_zip
from hazardmap.reading.decoding import encoding_of
from hazardmap.text import Text
from hazardmap.web.call import Call, json_response

FORMATS = {
    "csv": "text/csv",
    "xlsx": XLSX,
    "geojson": "application/geo+json",
    "gpkg": "application/geopackage+sqlite3",
    "json": "application/json",
}
SPARE_LINES = 100  # for titles and the header
_NOT_LISTED = Text(
    "Send a CSV, xlsx or GeoJSON file, as the form field `file` or as the body. "
    "For other formats use `hazardmap batch`.",
    "Envíe un archivo CSV, xlsx o GeoJSON, en el campo `file` o como cuerpo. "
    "Para otros formatos use `hazardmap batch`.",
)


def _receive(folder: Path) -> tuple[Path, str]:
    """The upload under a name of ours, whose extension its content decides; and the name that it came with."""
    is_form = request.mimetype == "multipart/form-data"
    part = next(iter(request.files.values()), None) if is_form else None
    if is_form and part is None:
        raise InputError(_NOT_LISTED)
    path = folder / "upload"
    with path.open("wb") as file:
        shutil.copyfileobj(part.stream if part else request.stream, file)
    limits.UPLOAD_BYTES.check(path.stat().st_size)
    with existing_file(path).open("rb") as file:
        start = file.read(400)
    text = start.decode(encoding_of(path), "ignore").lstrip()
    if text.startswith(("<", "SQLite format")):
        raise InputError(_NOT_LISTED)
    extension = ".xlsx" if start.startswith(b"PK\x03\x04") else ".geojson" if text.startswith("{") else ".csv"
    return path.rename(path.with_suffix(extension)), Path(part.filename or "").stem if part else ""


def _refuse_long_lists(path: Path) -> None:
    """A quick count, so that a list far over the limit is not screened up to it first."""
    rows = 0
    if path.suffix == ".xlsx":
        with opened_zip(path, limits.UPLOAD_UNZIPPED_BYTES) as archive:
            if not any(name.startswith("xl/") for name in archive.namelist()):
                raise InputError(_NOT_LISTED)
            rows = max(archive.read(name).count(b"</row>") for name in archive.namelist())
    elif path.suffix == ".csv":
        with path.open(encoding=encoding_of(path), errors="replace") as file:
            rows = sum(1 for line in file if line.strip(",; \t\r\n"))
    else:
        rows = path.read_bytes().count(b'"Feature"')
    limits.UPLOAD_ROWS.check(rows - SPARE_LINES)


def batch(call: Call) -> Response:
    from hazardmap.batch.run import Batch
    from hazardmap.batch.sources import Reading

    format, style, fields = call.take_format(), call.take("csv_style"), call.take("fields")
    reading = Reading(
        call.take("crs"), call.take("layer"), rows=limits.UPLOAD_ROWS, unzipped=limits.UPLOAD_UNZIPPED_BYTES
    )
    job = Batch(call.snapshot, reading, call.query, call.lang)
    with tempfile.TemporaryDirectory() as folder:
        path, name = _receive(Path(folder))
        _refuse_long_lists(path)
        if format == "json":
            return json_response(_as_json(job, path, fields.split(",") if fields else None))
        output = Path(folder) / f"screened.{format}"
        job.run(path, output, style)
        return call.file(output.read_bytes(), format, f"{name} hazardmap")


def _as_json(job: Any, path: Path, fields: list[str] | None) -> dict[str, Any]:
    """Rows of the input's cells followed by the results."""
    from hazardmap.batch.run import Summary
    from hazardmap.batch.sinks import cells_of, finite
    from hazardmap.batch.sources import open_sites

    summary, rows, names = Summary(), [], []
    with open_sites(job.snapshot, path, job.reading) as source:
        for chunk, columns in job.screened(source, summary):
            names = [name for name in columns if fields is None or name in fields]
            rows += list(zip(*map(finite, chunk.cells), *(cells_of(columns[name]) for name in names), strict=True))
    warnings = {id: warning.message.say(job.lang) for id, warning in summary.legend.items()}
    about_the_file = [warning.say(job.lang) for warning in summary.warnings]
    return {
        "input_columns": source.header,
        "result_columns": names,
        "rows": rows,
        "failed": summary.failed,
        "warnings": warnings,
        "remarks": about_the_file,
    }
