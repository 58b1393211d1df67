"""A spectrum as a file."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import numpy as np

from hazardmap.assess.site.answer import Spectrum
from hazardmap.codes.option import Option
from hazardmap.errors import InputError
from hazardmap.exports import tables as writer
from hazardmap.exports import wording
from hazardmap.exports.answer_sheets import add_answer_sheets
from hazardmap.exports.estimates import error_factors, estimate_note
from hazardmap.exports.programs import PROGRAMS, ordinate_key, program_text
from hazardmap.files import PathLike, format_of, write_file
from hazardmap.text import Text, listed, quoted

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# Each format's usual extension and media type.
FORMATS = {
    "json": ("json", "application/json"),
    "csv": ("csv", "text/csv"),
    "xlsx": ("xlsx", XLSX),
    "png": ("png", "image/png"),
    "svg": ("svg", "image/svg+xml"),
    "etabs": ("txt", "text/plain"),
    "sap2000": ("txt", "text/plain"),
    "robot": ("txt", "text/plain"),
    "opensees": ("tcl", "text/plain"),
    "openseespy": ("py", "text/plain"),
}
BY_EXTENSION = {extension: name for name, (extension, _) in FORMATS.items() if extension != "txt"}

CSV_STYLE = Option(
    "csv_style",
    Text(
        "comma or semicolon; by default what your Excel expects",
        "comma o semicolon; por omisión, lo que espera su Excel",
    ),
    "text",
)


def json_bytes(document: Any) -> bytes:
    """A document of plain types as indented JSON in UTF-8."""
    return (json.dumps(document, ensure_ascii=False, indent=1, allow_nan=False) + "\n").encode(errors="replace")


def _ordinate_rows(spectrum: Spectrum) -> list[list[Any]]:
    columns: dict[str, Any] = {"period_s": spectrum.periods}
    columns |= {f"{key}_{ordinate.unit}": ordinate.value for key, ordinate in spectrum.ordinates.items()}
    for curve in spectrum.curves if len(spectrum.curves) > 1 else ():
        case = "_".join(filter(None, (curve.zone and f"zone{curve.zone}", curve.soil_class)))
        columns |= {f"{key}_{case}_g": curve.ordinates[key] for key in ("elastic", "design")}
    columns["basis"] = np.full(len(spectrum.periods), str(spectrum.ordinates["design"].basis))
    if (factors := error_factors(spectrum.answer, spectrum.periods)) is not None:
        columns["error_factor"] = factors
    return [list(columns), *map(list, zip(*(column.tolist() for column in columns.values()), strict=True))]


def _workbook(spectrum: Spectrum, lang: str) -> bytes:
    book = writer.Workbook()
    header, *rows = _ordinate_rows(spectrum)
    book.start_sheet(Text("Spectrum", "Espectro").say(lang), header)
    book.add_rows(rows)
    estimate = estimate_note(spectrum.answer)
    closing = [estimate.say(lang) if estimate else "", wording.governing_text(spectrum, lang)]
    add_answer_sheets(book, spectrum.answer, lang, filter(None, closing))
    return book.to_bytes()


def export_spectrum(
    spectrum: Spectrum,
    format: str,
    lang: str,
    *,
    ordinate: str | None = None,
    units: str | None = None,
    csv_style: str | None = None,
) -> bytes:
    """The content of a file in one of `FORMATS`. The options are those of `write_spectrum`."""
    if format not in FORMATS:
        raise InputError(
            Text(
                f"There is no format {quoted(format)}. Valid: {listed(FORMATS)}.",
                f"No existe el formato {quoted(format)}. Válido: {listed(FORMATS)}.",
            )
        )
    key = ordinate_key(spectrum, ordinate)
    if format in PROGRAMS:
        return program_text(spectrum, format, key, units, lang)
    if units not in (None, "g"):
        raise InputError(
            Text(f"--units applies only to {listed(PROGRAMS)}.", f"--units solo se aplica a {listed(PROGRAMS)}.")
        )
    if format == "json":
        return json_bytes(spectrum.to_dict(lang))
    if format == "csv":
        return writer.csv_style(csv_style, lang).document(_ordinate_rows(spectrum))
    if format == "xlsx":
        return _workbook(spectrum, lang)
    from hazardmap.exports.plot import plot_spectrum

    return plot_spectrum(spectrum, format, lang, key=key)


def write_spectrum(
    spectrum: Spectrum,
    output: PathLike,
    *,
    format: str | None = None,
    ordinate: str | None = None,
    units: str | None = None,
    csv_style: str | None = None,
    lang: str | None = None,
) -> None:
    """Write a spectrum in the format that `format` or the extension names.

    The files for analysis programs hold one `ordinate`, by default `design`, in `units`. Robot's has no room for
    its units (m/s² by default) or for warnings: read those in `spectrum.answer.warnings`.
    """
    path = Path(output)
    format = format or BY_EXTENSION[format_of(path, BY_EXTENSION)]
    write_file(
        path,
        export_spectrum(spectrum, format, wording.language(lang), ordinate=ordinate, units=units, csv_style=csv_style),
    )
