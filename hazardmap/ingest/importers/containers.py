"""What a file holds: a raster, vector features or a table; also inside a zip."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from hazardmap.files import unzip
from hazardmap.ingest.importers.job import Job
from hazardmap.reading.formats import sniff
from hazardmap.reading.vectors import EXTENSIONS, foreign_format
from hazardmap.text import Text, fold, listed

_MARKS = b"\xef\xbb\xbf\xff\xfe"  # the bytes of byte-order marks
_DRIVERS_BY_START = {
    b"II*\0": "GTiff",
    b"MM\0*": "GTiff",
    b"II+\0": "GTiff",
    b"MM\0+": "GTiff",
    b"CDF": "netCDF",
    b"\x89HDF": "netCDF",
    b"DSAA": "GSAG",
    b"DSBB": "GSBG",
    b"DSRB": "GS7BG",
    b"EHFA": "HFA",
    b"ncols": "AAIGrid",
    b"nrows": "AAIGrid",
}
# These hold bare numbers. The driver, and the file beside them that says what the numbers are.
_RAW_RASTERS = {
    **dict.fromkeys((".bil", ".bip", ".bsq", ".flt"), ("EHdr", ".hdr")),
    ".hgt": ("SRTMHGT", None),
    ".sdat": ("SAGA", ".sgrd"),
    ".rst": ("RST", ".rdc"),
}
_RASTERS = (".tif", ".tiff", ".grd", ".nc", ".asc", ".img", *_RAW_RASTERS)
_TABLES = (".xyz", ".dat", ".csv", ".tsv", ".xlsx", ".xls", ".ods")
_TABLE_FORMATS = ("text", "xlsx", "xls", "ods", "html", "excel-xml", "gpx")
_ADVICE = Text(
    "Export it from QGIS as GeoTIFF, GeoPackage or CSV.", "Expórtelo desde QGIS como GeoTIFF, GeoPackage o CSV."
)


def driver_of(job: Job) -> str | None:
    """The GDAL driver for a raster; None for any other file. Only these drivers are used, so none follows a link."""
    path = job.path
    if path.suffix.lower() in _RAW_RASTERS:
        driver, extension = _RAW_RASTERS[path.suffix.lower()]
        if extension is None:
            return driver
        headers = [path.with_suffix(extension), path.with_suffix(extension.upper()), Path(f"{path}{extension}")]
        header = next((file for file in headers if file.is_file()), None)
        if header is None:
            raise job.refuse(
                f"a raster of this format ({path.suffix[1:].upper()}) needs its {headers[0].name} beside it.",
                f"un ráster de este formato ({path.suffix[1:].upper()}) requiere su {headers[0].name} al lado.",
            )
        with header.open("rb") as file:
            return "ENVI" if file.read(4) == b"ENVI" else driver
    with path.open("rb") as file:
        start = file.read(64)
    text = start.replace(b"\0", b"").lstrip(_MARKS + b" \t\r\n").lower()
    starts = _DRIVERS_BY_START.items()
    return next((driver for magic, driver in starts if start.startswith(magic) or text.startswith(magic)), None)


def is_vector(job: Job) -> bool:
    return job.path.suffix.lower() in EXTENSIONS


def check_is_table(job: Job) -> None:
    """Refuse, by its format's name, a file that is no raster, no vector file and no table."""
    found = foreign_format(job.path) or sniff(job.path)
    if found.id not in _TABLE_FORMATS:
        raise found.refusal(job.path.name, _ADVICE)


def unpack(job: Job) -> None:
    """If the job's file is a zip of rasters or tables, go on with the one in it to read. Vectors stay zipped."""
    if job.path.suffix.lower() != ".zip":
        return
    (job.folder / "unzipped").mkdir()
    files = unzip(job.path, job.folder / "unzipped")

    def ending(extensions: tuple[str, ...]) -> list[Path]:
        return [file for file in files if file.suffix.lower() in extensions]

    wanted = fold(job.settings.layer or "")
    named = [file for file in ending((*_RASTERS, *_TABLES, ".txt")) if wanted in (fold(file.name), fold(file.stem))]
    vectors = ending(EXTENSIONS)
    if vectors and not named and (not ending(_RASTERS) or job.kind in ("zones", "places")):
        return
    texts = [file for file in ending((".txt",)) if not fold(file.stem).startswith(("readme", "leame", "licen"))]
    members = named or ending((*_RASTERS, *_TABLES)) or texts
    if not members and files:
        largest = max(files, key=lambda file: file.stat().st_size)
        found = next(filter(None, map(foreign_format, files)), None) or sniff(largest)
        raise found.refusal(f"{job.path.name} ({largest.name})", _ADVICE)
    if len(members) != 1:
        valid = listed(file.name for file in members) or "-"
        raise job.refuse(
            f"say which file in it to use with --layer. Valid: {valid}.",
            f"indique con --layer qué archivo usar. Válido: {valid}.",
        )
    job.archive = job.path.name
    job.settings = replace(job.settings, layer=None, source=job.settings.source or job.path.name)
    job.path = members[0]
