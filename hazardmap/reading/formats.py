"""Tells a file's format by its content, so that one which we do not read is refused by its name."""

from __future__ import annotations

import re
import zipfile
from dataclasses import dataclass
from pathlib import Path

from hazardmap.errors import InputError
from hazardmap.files import ZIP_ERRORS
from hazardmap.reading.decoding import encoding_of_start
from hazardmap.text import Text, verbatim

START_BYTES = 8192
_NAMES = {
    "text": Text("plain text", "texto"),
    "binary": Text("binary data of an unknown format", "datos binarios de formato desconocido"),
    "xlsx": verbatim("Excel (xlsx)"),
    "xlsb": verbatim("Excel (xlsb)"),
    "xls": verbatim("Excel 97-2003 (xls)"),
    "protected": Text("Office, protected by a password", "Office, protegido con contraseña"),
    "office": Text("Office 97-2003, other than Excel", "Office 97-2003, distinto de Excel"),
    "broken-zip": Text("ZIP or xlsx, damaged or cut short", "ZIP o xlsx, dañado o incompleto"),
    "ods": verbatim("OpenDocument (ods)"),
    "odt": verbatim("OpenDocument (odt, odp)"),
    "docx": verbatim("Word"),
    "pptx": verbatim("PowerPoint"),
    "numbers": verbatim("Apple Numbers"),
    "excel-xml": verbatim("Excel 2003 XML"),
    "html": Text("HTML (a web page)", "HTML (una página web)"),
    "dxf": verbatim("AutoCAD DXF"),
    "dwg": verbatim("AutoCAD DWG"),
    "ags": Text("AGS (geotechnical data)", "AGS (datos geotécnicos)"),
    "gef": Text("GEF (geotechnical data)", "GEF (datos geotécnicos)"),
    "sqlite": verbatim("GeoPackage / SQLite"),
    "shp": verbatim("shapefile"),
    "dbf": verbatim("dBASE (dbf)"),
    "access": verbatim("Microsoft Access"),
    "tiff": verbatim("TIFF"),
    "netcdf": verbatim("NetCDF"),
    "hdf5": verbatim("HDF5 / NetCDF-4"),
    "parquet": verbatim("Parquet"),
    "flatgeobuf": verbatim("FlatGeobuf"),
    "las": verbatim("LAS"),
    "gzip": verbatim("gzip"),
    "7z": verbatim("7-Zip"),
    "json": verbatim("JSON"),
}
_SIGNATURES = {
    b"%PDF": "pdf",
    b"SQLite format 3": "sqlite",
    b"\x00\x00\x27\x0a": "shp",
    b"II*\x00": "tiff",
    b"MM\x00*": "tiff",
    b"II+\x00": "tiff",
    b"MM\x00+": "tiff",
    b"\x89PNG": "png",
    b"\xff\xd8\xff": "jpeg",
    b"GIF87a": "gif",
    b"GIF89a": "gif",
    b"\x89HDF": "hdf5",
    b"CDF\x01": "netcdf",
    b"CDF\x02": "netcdf",
    b"PAR1\x15": "parquet",
    b"fgb\x03": "flatgeobuf",
    b"LASF\x00": "las",
    b"\x1f\x8b": "gzip",
    b"Rar!\x1a": "rar",
    b"7z\xbc\xaf": "7z",
    b"{\\rtf": "rtf",
    b"AutoCAD Binary DXF": "dxf",
    b"\x00\x01\x00\x00Standard ": "access",
}
_ZIP_MEMBERS = {
    "xl/workbook.bin": "xlsb",
    "xl/": "xlsx",
    "word/": "docx",
    "ppt/": "pptx",
    "Index/Document.iwa": "numbers",
    "doc.kml": "kmz",
}
_TEXTS = {
    r"<.*?<gpx\b|<gpx\b": "gpx",
    r"<.*?<kml\b|<kml\b": "kml",
    r"<.*?urn:schemas-microsoft-com:office:spreadsheet.*?<Worksheet\b|<\?xml.*?<Workbook\b": "excel-xml",
    r"(<.*?)?<(!doctype html|html|table|body|meta)\b|MIME-Version:": "html",
    r"<.*?opengis\.net/gml": "gml",
    r"<\?xml": "xml",
    r"(999\s*\n.*?\n\s*)?0\s*\n\s*SECTION\s": "dxf",
    r'"GROUP"\s*,\s*"[A-Z]{4}"|"\*\*[A-Z]{4}"': "ags",
    r"#GEFID": "gef",
    r'\{\s*"|\[\s*\{': "json",
}
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


@dataclass(frozen=True)
class Format:
    id: str  # "text", "binary", or a known format: "xlsx", "gpx", "dxf", "pdf"…

    @property
    def name(self) -> Text:
        return _NAMES.get(self.id) or verbatim(self.id.upper())

    def refusal(self, file: str, advice: Text) -> InputError:
        """The error for a file of this format where it is not read. `advice` says what to give instead."""
        message = Text(
            f"{file} cannot be read here: its format is {self.name.en}.",
            f"{file} no se puede leer aquí: su formato es {self.name.es}.",
        )
        return InputError(message + advice)


def _zip_format(path: Path) -> str:
    try:
        with zipfile.ZipFile(path) as archive:
            names = archive.namelist()
            if "mimetype" in names:
                with archive.open("mimetype") as member:
                    return "ods" if b"spreadsheet" in member.read(100) else "odt"
    except (*ZIP_ERRORS, ValueError):
        return "broken-zip"
    found = (kind for start, kind in _ZIP_MEMBERS.items() if any(name.startswith(start) for name in names))
    return next(found, "zip")


def _office_format(path: Path) -> str:
    """Old Office files share one container, whose directory names the streams in it."""
    streams = {"EncryptedPackage": "protected", "WordDocument": "office", "Workbook": "xls", "Book": "xls"}
    with path.open("rb") as file:
        while block := file.read(1 << 22):  # a multiple of a directory entry's size, so none is cut
            for stream, kind in streams.items():
                if f"{stream}\0".encode("utf-16-le") in block:
                    return kind
    return "office"


def sniff(path: Path) -> Format:
    """A file's format, whatever its extension says. Raises OSError if the file cannot be opened."""
    with path.open("rb") as file:
        start = file.read(START_BYTES)
    if start.startswith(b"PK\x03\x04"):
        return Format(_zip_format(path))
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        return Format(_office_format(path))
    if known := next((kind for signature, kind in _SIGNATURES.items() if start.startswith(signature)), None):
        return Format(known)
    if re.match(rb"AC10\d\d\x00", start):
        return Format("dwg")
    if re.match(rb"(?s)[\x03\x30\x83\x8b].[\x01-\x0c][\x01-\x1f].{8}\x00\x00", start):
        return Format("dbf")
    text = start.decode(encoding_of_start(start) or "latin-1", "ignore").lstrip("\ufeff \t\r\n")
    # Only the first lines decide: a text file that was cut short may be padded with zeros.
    if len(_CONTROL_CHARACTERS.findall(text[:400])) > max(3, len(text[:400]) / 40):
        return Format("binary")
    found = (kind for pattern, kind in _TEXTS.items() if re.match(pattern, text, re.IGNORECASE | re.DOTALL))
    return Format(next(found, "text"))
