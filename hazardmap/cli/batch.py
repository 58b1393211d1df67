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

_ROLES = ("lat", "lon", "location", "vs30", "soil")
_FOR_EVERY_ROW = ("code", "vs30", "soil", "sn_includes_site")


def batch(
    console: Console, input: str, output: str, csv_style: str | None, crs: str | None, layer: str | None, **options: Any
) -> None:
    from hazardmap.batch.run import Batch
    from hazardmap.batch.sources import Reading

    columns = {role: name for role in _ROLES if (name := options.pop(f"{role}_column"))}
    job = Batch(snapshot_of(None), Reading(crs, layer, columns), options, console.lang)
    with console.progress(console.say("Screening", "Evaluando")) as show:
        summary = job.run(Path(input), Path(output), csv_style, lambda rows, fraction: show(fraction, f"({rows})"))

    def tally(name: str) -> str:
        return ", ".join(f"{label} {count}" for label, count in summary.counts[name].most_common()) or "-"

    answered = summary.rows - summary.failed
    console.note(
        console.say(
            f"{summary.rows} rows: {answered} answered, {summary.failed} failed.",
            f"{summary.rows} filas: {answered} respondidas, {summary.failed} con error.",
        )
    )
    console.note(
        f"  {console.say('Read', 'Leído')}: {summary.understood}\n  {console.say('Countries', 'Países')}: "
        f"{tally('country')}\n  near_fault: {tally('near_fault')}"
    )
    for warning_id, count in summary.counts["warnings"].most_common():
        console.warn(f"{warning_id} ({count}): {summary.legend[warning_id].message.say(console.lang)}")
    for message, count in summary.counts["error"].most_common(5):
        console.warn(f"error ({count}): {message}")
    for warning in summary.warnings:
        console.warn(warning.say(console.lang))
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
                f"--{role}-column",
                f"The column of {role}, if its name is unusual",
                f"La columna de {role}, si su nombre no es habitual",
            )
            for role in _ROLES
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
