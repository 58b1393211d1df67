"""Storey forces as a file."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from hazardmap.assess.site.forces import Forces
from hazardmap.errors import InputError
from hazardmap.exports import spectrum, tables, wording
from hazardmap.exports.answer_sheets import add_answer_sheets
from hazardmap.files import PathLike, format_of, write_file
from hazardmap.text import Text, listed, quoted

# Each format's extension and media type.
FORMATS = {name: spectrum.FORMATS[name] for name in ("json", "csv", "xlsx")}
HEADINGS = {
    "elevation": Text("Elevation", "Cota"),
    "weight": Text("Weight", "Peso"),
    "force": Text("Force", "Fuerza"),
    "shear": Text("Shear", "Corte"),
    "overturning": Text("Overturning", "Vuelco"),
}


def column_units(forces: Forces) -> dict[str, str]:
    """The unit of each of `HEADINGS`; empty where the storeys' file names none for its weights."""
    unit = forces.weight_unit or ""
    return {"elevation": "m", "weight": unit, "force": unit, "shear": unit, "overturning": unit and f"{unit}·m"}


def _storey_rows(forces: Forces) -> list[list[Any]]:
    """A header, and the storeys from the bottom up."""
    basis = str(forces.answer.codes[0].values["storey_force"].basis)
    rows = [
        [level, *storey.to_dict().values(), forces.weight_unit, basis]
        for level, storey in enumerate(forces.storeys, start=1)
    ]
    return [["level", *HEADINGS, "weight_unit", "basis"], *rows]


def _workbook(forces: Forces, lang: str) -> bytes:
    book = tables.Workbook()
    header, *rows = _storey_rows(forces)
    book.start_sheet(Text("Storeys", "Pisos").say(lang), header)
    book.add_rows(rows)
    add_answer_sheets(book, forces.answer, lang)
    book.start_sheet(Text("Provisions", "Disposiciones").say(lang), ["title", "clause", "text"], (30, 24, 200))
    book.add_rows(list(provision.to_dict(lang).values()) for provision in forces.provisions)
    return book.to_bytes()


def export_forces(forces: Forces, format: str, lang: str, *, csv_style: str | None = None) -> bytes:
    """The content of a file in one of `FORMATS`."""
    if format not in FORMATS:
        raise InputError(
            Text(
                f"Forces have no format {quoted(format)}. Valid: {listed(FORMATS)}.",
                f"Las fuerzas no tienen el formato {quoted(format)}. Válido: {listed(FORMATS)}.",
            )
        )
    if format == "json":
        return spectrum.json_bytes(forces.to_dict(lang))
    if format == "csv":
        return tables.csv_style(csv_style, lang).document(_storey_rows(forces))
    return _workbook(forces, lang)


def write_forces(
    forces: Forces,
    output: PathLike,
    *,
    format: str | None = None,
    csv_style: str | None = None,
    lang: str | None = None,
) -> None:
    """Write storey forces as JSON, CSV or xlsx: the format that `format` or the extension names."""
    path = Path(output)
    format = format or format_of(path, FORMATS)
    write_file(path, export_forces(forces, format, wording.language(lang), csv_style=csv_style))
