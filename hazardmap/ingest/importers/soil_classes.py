"""Installs polygons of soil classes, which is how microzonations come. A class is never turned into a Vs30."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from hazardmap.codes.soil import SoilTable
from hazardmap.ingest.importers.job import CodeFacts, Job
from hazardmap.ingest.importers.measures import MEASURES, VS30, column_unit
from hazardmap.ingest.importers.shapes import countries_touched, overlaps, polygons_of, read_features_of
from hazardmap.layers.features import write_features
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.zones import dissolve_zones
from hazardmap.numerals import readings
from hazardmap.reading.cells import is_blank, text_of
from hazardmap.reading.columns import BoundColumn, match_columns
from hazardmap.reading.roles import Role
from hazardmap.reading.vectors import Vector
from hazardmap.text import Text, fold, listed, quoted

Span = tuple[float, float]  # of Vs30
# The NEHRP site classes of 1997 to 2015, which studies use in every country.
NEHRP: dict[str, Span] = {"A": (1500, math.inf), "B": (760, 1500), "C": (360, 760), "D": (180, 360), "E": (0, 180)}
_FILLER_WORDS = re.compile(r"\b(suelos?|tipo|clase|sitio|perfil|soil|type|class|site|nehrp|de)\b")
_CLASS = re.compile(r"S[A-F0-5]|[A-F]|BC|CD|DE")
_NO_GROUND = re.compile(
    r"agua|lagos?|lagunas?|rios?|mar|embalse|water|lake|river|sin (datos?|estudio|clasificar)|no data"
)
_NUMBER = r"([0-9][0-9.,]*)"
_BETWEEN = re.compile(rf"(?:de |entre )?{_NUMBER} ?(?:-|a|to|y|<=? ?vs ?(?:30)? ?<=?) ?{_NUMBER}")
_BEYOND = re.compile(rf"(?:vs ?(?:30)? ?)?(<|menor|>|mayor)(?:=| a| de| que)? ?{_NUMBER}")


def _class_words(cell: Any) -> list[str] | None:
    """The classes that a label names, as in `SD`, `Suelo tipo C/D` or `S3 (blando)`; None if it is no such label."""
    text = re.sub(r"\(.*\)|:.*| - [^\W\d]{4}.*", "", text_of(cell))
    if text.strip().upper() == "DE":
        return ["DE"]
    words = re.sub(r"\bs (?=[a-f0-5]\b)", "s", _FILLER_WORDS.sub(" ", fold(text))).upper().split()
    words = [word for word in words if word not in ("Y", "O", "OR", "AND")]
    return words if words and all(map(_CLASS.fullmatch, words)) else None


def _span(cell: Any) -> Span | None:
    """The Vs30 range in a cell such as `180-360`, `> 760 m/s` or `180 < Vs30 < 360`."""
    text = text_of(cell).lower().translate(str.maketrans({"–": "-", "≤": "<", "≥": ">"}))
    text = re.sub(r" ?\(?m/s(eg)?\)?", "", text).strip()
    match = _BETWEEN.fullmatch(text) or _BEYOND.fullmatch(text)
    # 1.500 m/s has a thousands mark.
    numbers = [found[-1] for part in (match.groups() if match else ()) if (found := readings(part))]
    if match is None or len(numbers) != (2 if match.re is _BETWEEN else 1):
        return None
    if match.re is _BETWEEN:
        return min(numbers), max(numbers)
    return (0, numbers[0]) if match[1] in ("<", "menor") else (numbers[0], math.inf)


def _is_label(cell: Any) -> bool:
    return bool(_class_words(cell) or _span(cell))


SOIL = Role(
    "soil",
    Text("soil class", "clase de suelo"),
    ["clase", "class", "suelo", "soil", "nehrp", "clasificacion", "tiposuelo", "siteclass", "rango", "range"],
    ["tipo", "type", "sitio", "site", "perfil"],
    qualifiers=["tipo|type|sitio|site|vs|30|sismic[oa]|cirsoc|cscr|nbds|marn|ntds|asce|su|sue|suel"],
    accepts=_is_label,
    option="--column",
)
_LEAST, _GREATEST = (
    replace(
        VS30, name=name, label=label, names=[rf"v ?s(?: 30)? (?:{word})|(?:{word}) v ?s(?: 30)?"], weak=[], against=[]
    )
    for name, label, word in (
        ("vs30_min", Text("least Vs30", "Vs30 mínima"), r"min\w*|desde|inf\w*|low"),
        ("vs30_max", Text("greatest Vs30", "Vs30 máxima"), r"max\w*|hasta|sup\w*|high"),
    )
)


def _mostly_labels(cells: Sequence[Any]) -> bool:
    filled = [cell for cell in cells if not is_blank(cell)]
    return 2 * sum(map(_is_label, filled)) >= len(filled) > 0


def _class_columns(job: Job, vector: Vector) -> list[BoundColumn]:
    """The column of classes or of ranges; or the two columns of a range's ends; or none."""
    headings = list(vector.columns)
    if job.settings.column:
        heading = vector.column(job.settings.column, ()) or ""
        has_labels = job.kind == "soil" or any(map(_is_label, vector.columns[heading]))
        return [BoundColumn(headings.index(heading), heading, SOIL)] if has_labels else []
    binding = match_columns(headings, [VS30, _LEAST, _GREATEST, SOIL], vector.sample(), file=vector.name)
    velocity, soil = binding.get(VS30.name), binding.get(SOIL.name)
    has_classes = soil is not None and _mostly_labels(vector.columns[soil.heading])
    ranges = [velocity] if velocity and any(map(_is_label, vector.columns[velocity.heading])) else []
    if velocity and not ranges and job.kind == "vs30":
        if soil and has_classes:
            job.warn(
                f"The classes in {quoted(soil.heading)} are not used. To use them, add the file as kind `soil`.",
                f"No se usan las clases de {quoted(soil.heading)}. Para usarlas, agregue el archivo como tipo `soil`.",
            )
        return []
    if soil and has_classes:
        binding.drop(VS30.name, _LEAST.name, _GREATEST.name)
        return [binding.checked()[SOIL.name]]
    if not ranges and _LEAST.name in binding and _GREATEST.name in binding:
        return [binding[_LEAST.name], binding[_GREATEST.name]]
    labelled = [heading for heading in headings if _mostly_labels(vector.columns[heading])]
    # Under another heading, letters may just name the zones: only a code's own names are taken unasked.
    sure = [heading for heading in labelled if any(len(text_of(cell)) > 1 for cell in vector.columns[heading])]
    return ranges or ([BoundColumn(headings.index(sure[0]), sure[0], SOIL)] if len(sure) == 1 else [])


def gives_classes(job: Job, vector: Vector) -> bool:
    """Whether polygons offered as Vs30 hold classes or ranges rather than one velocity each."""
    return bool(_class_columns(job, vector))


def import_layer(job: Job) -> LayerInfo:
    return store_classes(job, read_features_of(job, "Polygon"))


def _classes_in_span(soils: SoilTable, span: Span) -> list[str] | None:
    """A range that ends on a class's limit does not reach into the next class."""
    if "vs" not in soils.limits:
        return None
    low, high = span if span[0] == span[1] else (span[0] + 1.01, span[1] - 1.01)
    softest, stiffest = soils.classify("vs", np.array([min(low, high), max(low, high)])).tolist()
    return list(soils.classes[stiffest : softest + 1])


def _classes(soils: SoilTable, label: Span | Sequence[str]) -> list[str] | None:
    """A code's classes for a range or for the words of a label; None if the code has no way to read it."""
    if isinstance(label, tuple):
        return _classes_in_span(soils, label)
    found: list[str] = []
    for word in label:
        if word in soils.names:
            found.append(word)
        elif word == "F" and soils.special:
            found.append(soils.special)
        elif set(word) <= set(NEHRP) and "vs" in soils.limits:
            found += [name for letter in word for name in _classes_in_span(soils, NEHRP[letter]) or ()]
        else:
            return None
    return found


def _label(job: Job, cells: Sequence[Any], factor: float) -> Span | list[str] | None:
    """One polygon's classes or range in m/s; None if it gives none."""
    if all(is_blank(cell) or _NO_GROUND.fullmatch(fold(text_of(cell))) for cell in cells):
        return None
    if len(cells) == 1 and (words := _class_words(cells[0])):
        return words
    numbers = [next(reversed(readings(cell)), None) for cell in cells]
    span = _span(cells[0])
    if len(cells) == 2 and all(found is not None or is_blank(cell) for found, cell in zip(numbers, cells, strict=True)):
        span = (numbers[0] or 0, numbers[1] or math.inf)
    elif len(cells) == 1 and numbers[0]:
        span = (numbers[0], numbers[0])
    least, most = MEASURES["vs30"].possible
    if span and span[0] <= span[1] and span[1] * factor >= least and span[0] * factor <= most:
        return span[0] * factor, span[1] * factor
    shown = quoted(" – ".join(map(text_of, cells)))
    raise job.refuse(
        f"{shown} is no soil class and no range of Vs30. Correct it, or choose another --column. "
        "To show a study's own zones under their names, add the file as `zones` with --microzones.",
        f"{shown} no es una clase de suelo ni un rango de Vs30. Corríjalo o elija otra --column. "
        "Para mostrar las zonas propias de un estudio, agregue el archivo como `zones` con --microzones.",
    )


def _codes_for(job: Job, shapes: Sequence[Any]) -> list[CodeFacts]:
    """The code that the user names, or else the codes of the country that holds most of the polygons."""
    if job.settings.code:
        code = next((code for code in job.codes if code.id == job.settings.code), None)
        if code is None:
            valid = listed(code.id for code in job.codes)
            raise job.refuse(f"--code is not known. Valid: {valid}.", f"--code no es conocida. Válido: {valid}.")
        countries_touched(job, shapes, code.country)
        return [code]
    countries = countries_touched(job, shapes)
    shares = [overlaps(job, shape) for shape in shapes] if len(countries) > 1 else []
    country = max(sorted(countries), key=lambda each: sum(share.get(each, 0) for share in shares))
    return [code for code in job.codes if code.country == country]


def store_classes(job: Job, vector: Vector) -> LayerInfo:
    """Store a file of polygons, one for each code whose classes it can give."""
    polygons = polygons_of(job, vector)
    columns = _class_columns(job, vector)
    if not columns:
        raise vector.ask_for_column("--column")
    cells = {row: [vector.columns[column.heading][row] for column in columns] for row in polygons}
    has_words = any(_class_words(own[0]) for own in cells.values())
    unit = None if has_words else column_unit(job, VS30, [column.heading for column in columns])
    job.read_columns(replace(column, unit=unit) if column.role.units else column for column in columns)
    factor = MEASURES["vs30"].units.factors[unit or "m/s"]
    labels = {row: label for row, own in cells.items() if (label := _label(job, own, factor))}
    if not labels:
        raise vector.ask_for_column("--column")
    if blank := len(polygons) - len(labels):
        job.warn(f"Polygons left out for lack of a class: {blank}.", f"Polígonos omitidos por falta de clase: {blank}.")
    shapes = [polygons[row] for row in labels]
    codes, files = _codes_for(job, shapes), {}
    for code in codes:
        classes = [_classes(code.soil_table, label) for label in labels.values()]
        if all(classes):
            files[code.id] = f"{code.id}.json.gz"
            features = [{"zones": names, "geometry": shape} for names, shape in zip(classes, shapes, strict=True)]
            write_features(job.folder / files[code.id], dissolve_zones(features))
            _tell_classes(job, code, list(labels.values()), {name for names in classes for name in names or ()})
    if not files:
        names = listed(sorted({text_of(cells[row][0]) for row in labels}), most=12)
        valid = "; ".join(f"{code.id}: {listed(code.soil_table.names)}" for code in codes)
        raise job.refuse(
            f"its classes ({names}) are not all of one code. Valid: {valid}.",
            f"sus clases ({names}) no son todas de una misma norma. Válido: {valid}.",
        )
    if unserved := listed(code.id for code in codes if code.id not in files):
        job.tell(f"It gives no class of {unserved}", f"No da ninguna clase de {unserved}")
    if job.settings.uncertainty:
        job.warn(
            "Each polygon gives its own class, so --uncertainty and --measured change nothing.",
            "Cada polígono da su propia clase; --uncertainty y --measured no cambian nada.",
        )
    accuracy_km = (job.settings.accuracy or 0) / 1000
    return job.layer([codes[0].country], shapely.total_bounds(shapes), files, kind="soil", accuracy_km=accuracy_km)


def _tell_classes(job: Job, code: CodeFacts, labels: Sequence[Span | list[str]], found: set[str]) -> None:
    names = listed(name for name in code.soil_table.names if name in found)
    job.tell(
        f"Soil classes of {code.id}: {names}. They give no Vs30", f"Clases de suelo de {code.id}: {names}. No dan Vs30"
    )
    if any(word not in code.soil_table.names for label in labels if isinstance(label, list) for word in label):
        job.assume(
            f"The letters are taken as NEHRP site classes, and matched by Vs30 to the classes of {code.id}.",
            f"Las letras se toman como clases NEHRP y se asignan por Vs30 a las clases de {code.id}.",
        )
