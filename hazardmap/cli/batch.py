"""`hazardmap batch`: screens a file of sites."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

import click

from hazardmap.api import snapshot_of
from hazardmap.assess.options import options_of
from hazardmap.cli.console import Command, Console
from hazardmap.codes import registry
from hazardmap.exports.spectrum import CSV_STYLE
from hazardmap.text import Text

# Those of `reading.site_roles.COLUMN_ROLES`, which is not imported here so that other commands start quickly.
_ROLES = {
    "lat": Text("the latitude or northing", "la latitud o el norte"),
    "lon": Text("the longitude or easting", "la longitud o el este"),
    "location": Text("the place or coordinates", "el lugar o las coordenadas"),
    "vs30": Text("Vs30", "el Vs30"),
    "soil": Text("the soil class", "la clase de suelo"),
    "utm_zone": Text("the UTM zone", "el huso UTM"),
    "country": Text("the country", "el país"),
    "province": Text("the province", "la provincia"),
    "department": Text("the department", "el departamento"),
    "canton": Text("the canton", "el cantón"),
    "municipality": Text("the municipality", "el municipio"),
    "district": Text("the district", "el distrito"),
}
_FOR_EVERY_ROW = ("code", "vs30", "soil", "sn_includes_site")


def batch(
    console: Console, input: str, output: str, csv_style: str | None, crs: str | None, layer: str | None, **options: Any
) -> None:
    from hazardmap.batch.run import Batch
    from hazardmap.batch.sources import Reading
    from hazardmap.reading.columns import describe_columns

    columns = {role: name for role in _ROLES if (name := options.pop(f"{role}_column")) is not None}
    job = Batch(snapshot_of(None), Reading(crs, layer, columns), options, console.lang)
    with console.progress(console.say("Screening", "Evaluando")) as show:
        summary = job.run(Path(input), Path(output), csv_style, lambda rows, fraction: show(fraction, f"({rows})"))

    def tally(name: str) -> str:
        return ", ".join(f"{label} {count}" for label, count in summary.counts[name].most_common()) or "-"

    read = "; ".join(filter(None, [summary.system, describe_columns(summary.columns).say(console.lang)]))
    answered = summary.rows - summary.failed
    console.note(
        console.say(
            f"{summary.rows} rows: {answered} answered, {summary.failed} failed.",
            f"{summary.rows} filas: {answered} respondidas, {summary.failed} con error.",
        )
    )
    console.note(
        f"  {console.say('Read', 'Leído')}: {read}\n  {console.say('Countries', 'Países')}: "
        f"{tally('country')}\n  near_fault: {tally('near_fault')}"
    )
    for warning_id, count in summary.counts["warnings"].most_common():
        console.warn(f"{warning_id} ({count}): {summary.legend[warning_id].message.say(console.lang)}")
    for message, count in summary.counts["error"].most_common(5):
        console.warn(f"error ({count}): {message}")
    for warning in summary.file_warnings:
        console.warn(f"{warning.id}: {warning.message.say(console.lang)}")
    console.wrote(output)


def command(console: Console) -> Command:
    known, option = options_of(registry.CODES), console.option
    screening = [
        click.Argument(["input"], metavar=console.say("INPUT", "ENTRADA")),
        console.output(".csv, .xlsx, .geojson, .gpkg", ".csv, .xlsx, .geojson, .gpkg", required=True),
        *console.declared(known[name] for name in ("crs", *_FOR_EVERY_ROW) if name in known),
        console.layer(),
        *(
            option(
                f"--{role.replace('_', '-')}-column",
                f"The column with {what.en}",
                f"La columna con {what.es}",
            )
            for role, what in _ROLES.items()
        ),
        *console.declared([CSV_STYLE]),
    ]
    return Command(
        console,
        "batch",
        Text("Screen a file of sites or parcels.", "Evaluar un archivo de sitios o parcelas."),
        partial(batch, console),
        screening,
        ["batch escuelas.xlsx -o resultado.xlsx"],
    )
