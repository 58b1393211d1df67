"""A spectrum as a file."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from hazardmap.assess.site.answer import Spectrum
from hazardmap.codes.option import Option
from hazardmap.errors import InputError
from hazardmap.exports import tables as writer
from hazardmap.exports import wording
from hazardmap.exports.programs import PROGRAMS, program_text
from hazardmap.files import PathLike, format_of, write_file
from hazardmap.text import Text, listed, quoted
from hazardmap.values import BASIS_NAMES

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
    return (json.dumps(document, ensure_ascii=False, indent=1, allow_nan=False) + "\n").encode(errors="replace")


def _ordinate_rows(spectrum: Spectrum) -> list[list[Any]]:
    columns: dict[str, Any] = {"period_s": spectrum.periods}
    columns |= {f"{key}_{ordinate.unit}": ordinate.value for key, ordinate in spectrum.ordinates.items()}
    for curve in spectrum.curves if len(spectrum.curves) > 1 else ():
        case = "_".join(filter(None, (curve.zone and f"zone{curve.zone}", curve.soil_class)))
        columns |= {f"{key}_{case}_g": curve.ordinates[key] for key in ("elastic", "design")}
    basis = str(spectrum.ordinates["design"].basis)
    return [
        [*columns, "basis"],
        *([*row, basis] for row in zip(*(column.tolist() for column in columns.values()), strict=True)),
    ]


def _workbook(spectrum: Spectrum, lang: str) -> bytes:
    answer, book = spectrum.answer, writer.Workbook()
    header, *rows = _ordinate_rows(spectrum)
    book.start_sheet(Text("Spectrum", "Espectro").say(lang), header)
    book.add_rows(rows)

    named = wording.quantities_of(wording.code_named(answer.codes[0].id))
    book.start_sheet(
        Text("Values", "Valores").say(lang),
        ["key", "name", "value", "unit", "candidates", "basis", "clause", "source", "note"],
        (24, 44, 22, 7, 16, 14, 22, 40, 70),
    )
    book.add_rows(
        [
            ["site", wording.site_name(answer.site)],
            ["lat", None, answer.site.lat],
            ["lon", None, answer.site.lon],
            ["code", answer.codes[0].title, answer.codes[0].id],
        ]
    )
    for quantity, value in (
        *wording.site_values(answer),
        *((named[key], value) for key, value in answer.codes[0].values.items()),
    ):
        cell = wording.figure(value.value) if isinstance(value.value, tuple) else value.value
        texts = [text.say(lang) if text else None for text in (value.source, value.note)]
        candidates = "|".join(map(wording.figure, value.candidates))
        book.add_rows(
            [
                [
                    quantity.key,
                    quantity.label.say(lang),
                    cell,
                    value.unit,
                    candidates,
                    BASIS_NAMES[value.basis].say(lang),
                    value.clause,
                    *texts,
                ]
            ]
        )

    book.start_sheet(Text("Warnings", "Advertencias").say(lang), ["id", "message"], (28, 150))
    book.add_rows(
        [
            *((warning.id, warning.message.say(lang)) for warning in answer.warnings),
            (None, wording.governing_text(spectrum, lang)),
            (None, wording.PREVAIL.say(lang)),
        ]
    )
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
    if format not in FORMATS:
        raise InputError(
            Text(
                f"There is no format {quoted(format)}. Valid: {listed(FORMATS)}.",
                f"No existe el formato {quoted(format)}. Válido: {listed(FORMATS)}.",
            )
        )
    key = (ordinate or "design").replace("-", "_")
    if key not in spectrum.ordinates:
        valid = listed(spectrum.ordinates)
        raise InputError(
            Text(
                f"--ordinate cannot be {quoted(ordinate)}. Valid: {valid}.",
                f"--ordinate no puede ser {quoted(ordinate)}. Válido: {valid}.",
            )
        )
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

    The files for analysis programs hold one `ordinate`, by default `design`, in `units`.
    """
    path = Path(output)
    format = format or BY_EXTENSION[format_of(path, BY_EXTENSION)]
    write_file(
        path,
        export_spectrum(spectrum, format, wording.language(lang), ordinate=ordinate, units=units, csv_style=csv_style),
    )
