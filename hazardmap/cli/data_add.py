"""The options of `hazardmap data add`."""

from __future__ import annotations

import re

import click

from hazardmap.cli.console import Command, Console


class AddCommand(Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """`--nodata 600 601` gives two values, though an option of click's takes a fixed number of words."""
        words: list[str] = []
        for word in args:
            if words[-2:-1] == ["--nodata"] and re.fullmatch(r"-?[0-9][0-9.,]*", word):
                words[-1] += f" {word}"
            else:
                words.append(word)
        return super().parse_args(ctx, words)


def add_options(console: Console) -> list[click.Parameter]:
    option, units = console.option, "g, %g, gal, m/s2; m/s, km/s, ft/s; m, ft; mm/yr, cm/yr"
    return [
        click.Argument(["kind"], metavar="pga|sn|vs30|dem|soil|zones|faults|boundaries|places|fn|fed"),
        click.Argument(["file"], metavar=console.say("FILE", "ARCHIVO")),
        option("--name", "The layer's name; the file's by default", "Nombre de la capa; por omisión, el del archivo"),
        option("--replace", "Replace the layer of that name", "Reemplazar la capa de ese nombre", is_flag=True),
        option("--unit", units, units),
        option(
            "--crs", "Coordinate system, if the file does not say", "Sistema de coordenadas, si el archivo no lo indica"
        ),
        option("--code", "The code whose map or table this is", "La norma a la que pertenece el mapa o la tabla"),
        option(
            "--layer",
            "Layer, sheet, variable or zipped file to read",
            "Capa, hoja, variable o archivo comprimido que leer",
        ),
        option("--column", "Column of the values or zones", "Columna de los valores o las zonas"),
        option("--band", "Band of a raster, from 1", "Banda de un ráster, desde 1", type=click.IntRange(1)),
        option(
            "--return-period", "Return period in years", "Período de retorno en años", type=click.FloatRange(1, 1e6)
        ),
        option(
            "--nodata",
            "Values that mean no data: -9999, or 600,603, or 600-603",
            "Valores que significan sin datos: -9999, o 600,603, o 600-603",
            multiple=True,
            metavar=console.say("VALUES", "VALORES"),
        ),
        option(
            "--uncertainty",
            "vs30, dem: the factor by which a site may differ from the map; 1.8 by default",
            "vs30, dem: factor en que un sitio puede diferir del mapa; 1.8 por omisión",
            metavar="FACTOR",
        ),
        option(
            "--measured",
            "vs30: the map comes from measurements; the same as --uncertainty 1.2",
            "vs30: el mapa proviene de mediciones; equivale a --uncertainty 1.2",
            is_flag=True,
        ),
        option(
            "--no-water",
            "vs30: 600 to 603 are velocities, not marks for water",
            "vs30: de 600 a 603 son velocidades, no marcas de agua",
            is_flag=True,
        ),
        option(
            "--nearest",
            "The cells are classes: do not interpolate",
            "Las celdas son clases: no interpolar",
            is_flag=True,
        ),
        option("--setting", "dem: active (the default) or craton", "dem: active (por omisión) o craton"),
        option(
            "--accuracy",
            "zones, soil, boundaries: accuracy of the lines in m",
            "zones, soil, boundaries: exactitud de las líneas en m",
            type=click.FloatRange(0, 100_000),
        ),
        option(
            "--microzones",
            "zones: a municipality's own zones, not the code's",
            "zones: zonas propias de un municipio, no las de la norma",
            is_flag=True,
        ),
        option(
            "--skip-unmatched",
            "zones: leave out rows that name no known unit",
            "zones: omitir las filas que no nombran una unidad conocida",
            is_flag=True,
        ),
        option(
            "--level",
            "boundaries: 1 for provinces, 2 for the next, and so on",
            "boundaries: 1 para provincias, 2 para el siguiente nivel, etc.",
            type=click.IntRange(1, 6),
        ),
        option("--country", "boundaries: the country's two letters", "boundaries: las dos letras del país"),
        option(
            "--name-column",
            "faults, boundaries, places: column of names",
            "faults, boundaries, places: columna de nombres",
        ),
        option("--slip-column", "faults: slip rate", "faults: tasa de deslizamiento"),
        option("--dip-column", "faults: dip in degrees", "faults: buzamiento en grados"),
        option("--dip-direction-column", "faults: direction of the dip", "faults: dirección del buzamiento"),
        option("--magnitude-column", "faults: greatest magnitude", "faults: magnitud máxima"),
        option("--zone", "fed: the table's zone", "fed: la zona de la tabla"),
        option("--soil", "fed: the table's soil", "fed: el sitio de la tabla"),
        option("--source", "Whom answers and maps should credit", "A quién deben citar las respuestas y los mapas"),
        option("--licence", "The data's licence", "Licencia de los datos"),
    ]
