"""The handlers that preview and screen an uploaded list of sites."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from hazardmap import limits
from hazardmap.errors import InputError, LimitError
from hazardmap.exports.spectrum import XLSX
from hazardmap.files import existing_file, opened_zip
from hazardmap.reading.decoding import encoding_of
from hazardmap.reading.formats import sniff
from hazardmap.reading.site_columns import COLUMN_ROLES
from hazardmap.values import plain
from hazardmap.web.call import JSON, Call, Reply, encode_json, json_reply
from hazardmap.web.problems import problem_member
from hazardmap.web.uploads import LIST_FIELD, UNNAMED_LIST

if TYPE_CHECKING:
    from hazardmap.batch.run import Batch
    from hazardmap.batch.sources import Reading

FORMATS = {
    "csv": "text/csv",
    "xlsx": XLSX,
    "geojson": "application/geo+json",
    "gpkg": "application/geopackage+sqlite3",
    "json": JSON,
}
NO_COLUMN = "-"  # as the value of `soil_column` and the like: leave that role unread
SPARE_LINES = 100  # for titles and the header
ROWS_AT_ONCE = 20_000  # few enough for the progress to move
PREVIEW_ROWS, MOST_PREVIEW_ROWS, PREVIEW_SITES = 10, 100, 500
Start = tuple[list[str], Sequence[Sequence[Any]], Sequence[str]]  # a list's header, first rows and other sheets


def _take_reading(call: Call) -> Reading:
    from hazardmap.batch.sources import Reading

    chosen = {role: name for role in COLUMN_ROLES if (name := call.take(f"{role}_column"))}
    return Reading(
        call.take("crs"),
        call.take("layer"),
        {role: "" if name == NO_COLUMN else name for role, name in chosen.items()},
        rows=limits.UPLOAD_ROWS,
        unzipped=limits.UPLOAD_UNZIPPED_BYTES,
        chunk_rows=ROWS_AT_ONCE,
    )


def _checked_list(call: Call) -> Path:
    """The uploaded list, after a quick count, so that one far over the limit is not screened up to it first."""
    path = existing_file(call.files[LIST_FIELD])
    format, rows = sniff(path).id, 0
    if format == "xlsx":
        with opened_zip(path, limits.UPLOAD_UNZIPPED_BYTES) as archive:
            rows = max(archive.read(name).count(b"</row>") for name in archive.namelist())
    elif format == "text":
        with path.open(encoding=encoding_of(path), errors="replace") as file:
            rows = sum(1 for line in file if line.strip(",; \t\r\n"))
    elif format == "json":
        rows = path.read_bytes().count(b'"Feature"')
    limits.UPLOAD_ROWS.check(rows - SPARE_LINES)
    return path


def batch(call: Call) -> Reply:
    from hazardmap.batch.run import Batch

    format, style, fields = call.take_format(), call.take("csv_style"), call.take("fields")
    job, path = Batch(call.snapshot, _take_reading(call), call.query, call.lang), _checked_list(call)
    assert call.folder is not None
    output = call.folder / f"screened.{format}"
    if format == "json":
        with output.open("wb") as file:
            _write_json(call, job, path, fields.split(",") if fields else None, file)
        return Reply(output)
    job.run(path, output, style, lambda rows, fraction: call.show_progress(fraction, rows), call.client.csv_style)
    return call.download(output, format, f"{'' if path.stem == UNNAMED_LIST else path.stem} hazardmap")


def _write_json(call: Call, job: Batch, path: Path, fields: Sequence[str] | None, file: IO[bytes]) -> None:
    """Rows of the input's cells followed by the results. Each chunk is written before the next is read."""
    from hazardmap.batch.run import Summary
    from hazardmap.batch.sinks import cells_of, finite
    from hazardmap.batch.sources import open_sites

    summary, names, separator = Summary(), [], b""
    file.write(b'{"rows":[')
    with open_sites(job.snapshot, path, job.reading) as source:
        for chunk, results in job.screened(source, summary):
            names = [name for name in results if fields is None or name in fields]
            columns = [*map(finite, chunk.cells), *(cells_of(results[name]) for name in names)]
            if rows := list(zip(*columns, strict=True)):
                file.write(separator + encode_json(rows)[1:-1])
                separator = b","
            call.show_progress(source.progress(), summary.rows)
    the_rest = {
        "input_columns": source.header,
        "result_columns": names,
        "columns": summary.columns,
        "failed": summary.failed,
        "warnings": {id: warning.message for id, warning in summary.legend.items()},
        "remarks": summary.warnings,
    }
    file.write(b"]," + encode_json(plain(the_rest, call.lang))[1:])


def preview(call: Call) -> Reply:
    """How a list would be read. If its columns cannot be told, its first rows are still shown, with the problem."""
    from hazardmap.batch.sinks import finite

    count, path = int(call.take("rows") or PREVIEW_ROWS), _checked_list(call)
    reading = replace(_take_reading(call), chunk_rows=PREVIEW_SITES + 1)
    found: dict[str, Any] = {"columns": [], "warnings": [], "sites": [], "more": False}
    problem = None
    try:
        header, rows, sheets = _read_start(call, path, reading, count, found)
    except LimitError:
        raise
    except InputError as error:
        problem = error
        header, rows, sheets = _unbound_start(path, reading, count)
    document = {
        "name": path.name,
        "header": header,
        "rows": [finite(row) for row in rows],
        "sheets": list(sheets),
        "roles": list(COLUMN_ROLES),
        **plain(found, call.lang),
        "needs_crs": problem is not None and "--crs" in problem.text.en,
        "problem": problem_member(problem, call.lang),
    }
    return json_reply(document)


def _read_start(call: Call, path: Path, reading: Reading, count: int, found: dict[str, Any]) -> Start:
    """The start of a list. `found` keeps what was learnt of its columns and sites, even if an error follows."""
    from hazardmap.batch.run import Batch, Summary
    from hazardmap.batch.sources import open_sites

    rows: list[Sequence[Any]] = []
    sites: list[dict[str, Any]] = []
    with open_sites(call.snapshot, path, reading) as source:
        found |= {"columns": source.columns, "warnings": source.warnings}
        for chunk, results in Batch(call.snapshot, reading, {}, call.lang).screened(source, Summary()):
            rows += islice(zip(*chunk.cells, strict=True), count - len(rows))
            sites += _sites(results)
            if len(sites) > PREVIEW_SITES:
                break
    found |= {"sites": sites[:PREVIEW_SITES], "more": len(sites) > PREVIEW_SITES}
    return source.header, rows, source.other_sheets


def _unbound_start(path: Path, reading: Reading, count: int) -> Start:
    """The same for a list whose columns or coordinate system could not be told."""
    from hazardmap.batch.sources import first_rows
    from hazardmap.reading.geojson import read_geojson

    if sniff(path).id != "json":
        return first_rows(path, reading, count)
    _, columns, _ = read_geojson(path)
    return list(columns), list(islice(zip(*columns.values(), strict=True), count)), []


def _sites(results: dict[str, Any]) -> list[dict[str, Any]]:
    from hazardmap.batch.sinks import cells_of

    sites = []
    for lat, lon, error in zip(*(cells_of(results[name]) for name in ("site_lat", "site_lon", "error")), strict=True):
        is_placed = lat is not None and lon is not None and abs(lat) <= 90 and abs(lon) <= 180
        sites.append({"lat": lat if is_placed else None, "lon": lon if is_placed else None, "error": error or None})
    return sites
