"""Screens an uploaded list of sites."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from hazardmap import limits
from hazardmap.errors import InputError
from hazardmap.exports.spectrum import XLSX
from hazardmap.files import existing_file, opened_zip
from hazardmap.reading.decoding import encoding_of
from hazardmap.text import Text
from hazardmap.web.call import JSON, Call, Reply, encode_json
from hazardmap.web.uploads import LIST_FIELD

FORMATS = {
    "csv": "text/csv",
    "xlsx": XLSX,
    "geojson": "application/geo+json",
    "gpkg": "application/geopackage+sqlite3",
    "json": JSON,
}
COLUMN_ROLES = ("lat", "lon", "location", "vs30", "soil")
SPARE_LINES = 100  # for titles and the header
_NOT_LISTED = Text(
    "Send a CSV, xlsx or GeoJSON file. For other formats use `hazardmap batch`.",
    "Envíe un archivo CSV, xlsx o GeoJSON. Para otros formatos use `hazardmap batch`.",
)


def _list_file(call: Call) -> Path:
    path = existing_file(call.files[LIST_FIELD])
    with path.open("rb") as file:
        start = file.read(400)
    text = start.decode(encoding_of(path), "ignore").lstrip()
    if text.startswith(("<", "SQLite format")):
        raise InputError(_NOT_LISTED)
    extension = ".xlsx" if start.startswith(b"PK\x03\x04") else ".geojson" if text.startswith("{") else ".csv"
    if path.suffix == extension:
        return path
    named = path.with_name(path.name + extension)
    named.write_bytes(path.read_bytes())
    return named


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


def batch(call: Call) -> Reply:
    from hazardmap.batch.run import Batch
    from hazardmap.batch.sources import Reading

    format, style, fields = call.take_format(), call.take("csv_style"), call.take("fields")
    columns = {role: name for role in COLUMN_ROLES if (name := call.take(f"{role}_column"))}
    reading = Reading(
        call.take("crs"), call.take("layer"), columns, rows=limits.UPLOAD_ROWS, unzipped=limits.UPLOAD_UNZIPPED_BYTES
    )
    job, path = Batch(call.snapshot, reading, call.query, call.lang), _list_file(call)
    _refuse_long_lists(path)
    if format == "json":
        return Reply(encode_json(_as_json(job, path, fields.split(",") if fields else None)))
    assert call.folder is not None
    output = call.folder / f"screened.{format}"
    job.run(path, output, style, lambda rows, fraction: call.show_progress(fraction, rows))
    return call.download(output, format, f"{call.files[LIST_FIELD].stem} hazardmap")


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
