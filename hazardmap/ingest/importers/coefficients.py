"""Installs the tables that users copy from a printed code: site coefficients Fn and spectral factors FED."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from hazardmap.errors import InputError
from hazardmap.ingest.importers.job import CodeFacts, Job
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.zones import zone_named
from hazardmap.reading.cells import is_blank, number, number_within, text_of
from hazardmap.reading.columns import Binding, BoundColumn, Role, filled_cells, match_columns
from hazardmap.reading.tables import HeaderRule, Row, Table, open_table
from hazardmap.reading.units import ACCELERATION, PERIOD
from hazardmap.text import Text, fold, listed, quoted

FILE = "table.json"
_PERIOD = Role("period", Text("period", "período"), ["periodos?|periods?"], ["t", "tn"], units=PERIOD, bounds=(0, 20))
_SOIL = Role(
    "soil",
    Text("soil class", "clase de suelo"),
    ["soil|suelo", "tipo de sitio"],
    ["clase|class|site|sitio"],
    against=["periodo?|factor|fn"],
)
_ROCK = Role(
    "rock", Text("rock ordinate", "ordenada en roca"), ["rock|roca", "sn"], ["sa"], units=ACCELERATION, bounds=(0, 8)
)
FN_ROLES = (
    _PERIOD,
    _SOIL,
    _ROCK,
    Role("fn", Text("Fn", "Fn"), ["fn"], ["f", "factor"], bounds=(0.1, 10)),
)
FED_ROLES = (_PERIOD, _SOIL, Role("zone", Text("zone", "zona"), ["zone|zona"]))
_FACTOR = Role("factor", Text("factors", "factores"), [])
BLANK_ROWS = 5
PLATEAU = 2.5
NO_ROCK = -1.0  # stands for the rock ordinate of a factor that does not depend on it


def template(kind: str, code: CodeFacts) -> list[list[Any]]:
    """A blank table. Rows left empty are ignored, and more can be added."""
    if kind == "fn":
        return [["period_s", "rock_g", *code.soils], *([period] for period in code.periods for _ in range(BLANK_ROWS))]
    header = ["zone", "soil", "period_s", *(f"mu={mu:g}" for mu in code.ductilities)]
    return [header, *([zone, soil] for zone in code.zones for soil in code.soils for _ in range(BLANK_ROWS))]


def import_layer(job: Job) -> LayerInfo:
    code = job.one_code()
    rows = _read_fn(job, code) if job.kind == "fn" else _read_fed(job, code)
    if not rows:
        raise job.refuse(
            "the table is blank. Fill it in from the printed code.",
            "la tabla está en blanco. Llénela con los valores de la norma impresa.",
        )
    (job.folder / FILE).write_text(json.dumps(rows), encoding="utf-8")
    return job.layer([code.country], job.areas()[code.country].bounds, {"data": FILE}, code=code.id)


def _soil_named(code: CodeFacts, cell: Any) -> str | None:
    words = re.sub(r"^((clase|class|suelo|soil|sitio|site|tipo|de|fn) )+", "", fold(text_of(cell)))
    return next((soil for soil in code.soils if fold(soil) == words), None)


def _checked(found: str | None, cell: Any, valid: Sequence[str], where: str) -> str:
    if found is None:
        word, known = quoted(text_of(cell)), listed(valid)
        raise InputError(
            Text(f"{where} cannot be {word}. Valid: {known}.", f"{where} no puede ser {word}. Válido: {known}.")
        )
    return found


def _filled(job: Job, table: Table, repeating: Sequence[int], values: Sequence[int]) -> Iterator[tuple[int, Row]]:
    """The rows that hold values. A blank key repeats the one above, as under a merged cell."""
    if table.other_sheets:
        sheets = listed(table.other_sheets)
        raise job.refuse(
            f"more sheets hold such a table ({sheets}). Add each with --layer, or put them on one.",
            f"más hojas tienen una tabla así ({sheets}). Agregue cada una con --layer o reúnalas en una.",
        )
    above: dict[int, Any] = {}
    for line, row in table.fitted_rows():
        above |= {column: row[column] for column in repeating if not is_blank(row[column])}
        if any(not is_blank(row[column]) for column in values):
            yield line, [above.get(column, cell) for column, cell in enumerate(row)]


def _bind(job: Job, table: Table, roles: Sequence[Role], factors: Collection[int]) -> Binding:
    """The table's columns, beside those of `factors`. Says what was read, and warns of numbers that were not."""
    rows = table.sample()
    binding = match_columns(table.header, roles, rows, skipped=factors, file=table.name).checked()
    binding.extras += [BoundColumn(position, binding.header[position], _FACTOR) for position in factors]
    for position in range(len(table.header)):
        if any(number(cell) % 1 > 0 for cell in filled_cells(rows, position)):
            binding.suspects.setdefault(position, _FACTOR)
    job.read_columns(binding.used())
    for warning in binding.warnings():
        job.warn(warning.message.en, warning.message.es)
    return binding


def _number(table: Table, line: int, row: Row, column: BoundColumn) -> float:
    """A cell that may not be blank, in our unit."""
    found = column.number(row[column.position], table.where(line, column.position))
    if found is None:
        raise table.error(line, Text(f"the {column.role.label.en} is missing.", f"falta: {column.role.label.es}."))
    return found


def _put(job: Job, curve: dict[float, float], at: float, value: float, line: int) -> None:
    if curve.setdefault(at, value) != value:
        raise job.refuse(
            f"line {line} repeats an earlier row with another value.",
            f"la línea {line} repite una fila anterior con otro valor.",
        )


def _fn_curves(job: Job, code: CodeFacts) -> dict[str, dict[float, dict[float, float]]]:
    """Fn by class, period and rock ordinate, from a column for each class, or one of classes and one of Fn."""

    def class_columns(header: Row) -> list[int]:
        return [position for position, cell in enumerate(header) if _soil_named(code, cell)]

    def is_long_form(header: Row) -> bool:
        return {"soil", "fn"} <= set(match_columns(header, FN_ROLES).columns) and len(class_columns(header)) < 2

    def is_header(row: Row) -> bool:
        return "period" in match_columns(row, FN_ROLES) and (is_long_form(row) or bool(class_columns(row)))

    description = Text(
        "period_s, rock_g and a column for each soil class (see `hazardmap data template fn`)",
        "period_s, rock_g y una columna por clase de suelo (vea `hazardmap data template fn`)",
    )
    curves: dict[str, dict[float, dict[float, float]]] = {}
    with open_table(job.path, HeaderRule(is_header, description, job.settings.layer, roles=FN_ROLES)) as table:
        long_form = is_long_form(table.header)
        columns = [] if long_form else class_columns(table.header)
        binding = _bind(job, table, FN_ROLES if long_form else [_PERIOD, _ROCK], columns)
        if any(role not in binding for role in (("period", "soil", "fn") if long_form else ("period",))):
            raise job.refuse(f"it needs {description.en}.", f"requiere {description.es}.")
        columns = columns or [binding["fn"].position]
        keys = [binding[role].position for role in ("period", "soil") if role in binding]
        for line, row in _filled(job, table, keys, columns):
            period = round(_number(table, line, row, binding["period"]), 4)
            periods, where = [f"{each:g}" for each in code.periods], table.where(line, keys[0])
            _checked("" if period in code.periods else None, row[keys[0]], periods, where)
            rock = NO_ROCK if is_blank(binding.cell(row, "rock")) else _number(table, line, row, binding["rock"])
            for column in columns:
                if is_blank(row[column]):
                    continue
                cell = binding.cell(row, "soil") if long_form else table.header[column]
                soil = _checked(_soil_named(code, cell), cell, code.soils, table.where(line))
                curve = curves.setdefault(soil, {}).setdefault(period, {})
                _put(job, curve, rock, number_within(row[column], 0.1, 10, table.where(line, column)), line)
                if NO_ROCK in curve and len(curve) > 1:
                    raise job.refuse(
                        f"line {line}: each of a period's rows needs its rock ordinate.",
                        f"línea {line}: cada fila de un período requiere su ordenada en roca.",
                    )
    return curves


def _read_fn(job: Job, code: CodeFacts) -> list[dict[str, Any]]:
    curves = _fn_curves(job, code)
    rows: list[dict[str, Any]] = []
    for soil, by_period in curves.items():
        if missing := listed(f"{period:g}" for period in code.periods if period not in by_period):
            raise job.refuse(f"class {soil} has no Fn at {missing} s.", f"la clase {soil} no tiene Fn en {missing} s.")
        ordered = [sorted(by_period[period].items()) for period in code.periods]
        rows.append(
            {
                "soil": soil,
                "rock": [[rock for rock, _ in curve] for curve in ordered],
                "fn": [[fn for _, fn in curve] for curve in ordered],
            }
        )
    factors = [fn for row in rows for curve in row["fn"] for fn in curve]
    if rows:
        job.tell(
            f"Fn of {code.id} for classes {listed(curves)}: {min(factors):g} to {max(factors):g}",
            f"Fn de {code.id} para las clases {listed(curves)}: {min(factors):g} a {max(factors):g}",
        )
    return rows


def _ductility_columns(code: CodeFacts, header: Row) -> dict[int, float]:
    columns = {}
    for column, cell in enumerate(header):
        text = text_of(cell).lower().removesuffix(" (g)")
        match = re.search(r"([0-9]+(?:[.,_][0-9]+)?)\)?$", text)
        elastic = 1.0 if fold(text).endswith(("elastico", "elastic")) and "inel" not in fold(text) else None
        mu = number(match[1].replace("_", ".")) if match else elastic
        if mu is not None and mu in code.ductilities:
            columns[column] = mu
    return columns


def _read_fed(job: Job, code: CodeFacts) -> list[dict[str, Any]]:
    description = Text(
        "period_s and a column for each ductility (see `hazardmap data template fed`)",
        "period_s y una columna por ductilidad (vea `hazardmap data template fed`)",
    )
    wanted = HeaderRule(
        lambda row: "period" in match_columns(row, FED_ROLES) and bool(_ductility_columns(code, row)),
        description,
        job.settings.layer,
        roles=FED_ROLES,
    )
    curves: dict[tuple[str | None, str | None, float], dict[float, float]] = {}
    with open_table(job.path, wanted) as table:
        columns = _ductility_columns(code, table.header)
        binding = _bind(job, table, FED_ROLES, columns)
        at = {role: column.position for role, column in binding.columns.items()}
        if "period" not in binding:
            raise job.refuse(f"it needs {description.en}.", f"requiere {description.es}.")
        for line, row in _filled(job, table, [at[role] for role in ("zone", "soil") if role in at], list(columns)):
            zone, soil = (row[at[role]] if role in at else getattr(job.settings, role) for role in ("zone", "soil"))
            zone = (
                None
                if is_blank(zone)
                else _checked(zone_named(text_of(zone), code.zones), zone, code.zones, f"{table.where(line)}, zone")
            )
            soil = (
                None
                if is_blank(soil)
                else _checked(_soil_named(code, soil), soil, code.soils, f"{table.where(line)}, soil")
            )
            period = _number(table, line, row, binding["period"])
            for column, mu in columns.items():
                if not is_blank(row[column]):
                    _put(
                        job,
                        curves.setdefault((zone, soil, mu), {}),
                        period,
                        number_within(row[column], 0.0001, 3, table.where(line, column)),
                        line,
                    )

    sites = list(dict.fromkeys((zone, soil) for zone, soil, _ in curves))
    if any((zone, soil, 1.0) not in curves for zone, soil in sites) or any(len(curve) < 2 for curve in curves.values()):
        raise job.refuse(
            "each table needs the column of μ = 1, and two periods or more.",
            "cada tabla requiere la columna de μ = 1 y dos períodos o más.",
        )
    for (zone, soil, mu), curve in curves.items():
        peak, expected = max(curve.values()), max(1.0, PLATEAU / (2 * mu - 1) ** 0.5)
        if peak > 1.05 * expected:
            name = f"{zone or '*'}/{soil or '*'}, μ = {mu:g}"
            job.warn(
                f"{name}: FED reaches {peak:g}, above the code's plateau of {expected:.2f}. Check the copy.",
                f"{name}: el FED llega a {peak:g}, sobre la meseta de {expected:.2f} del código. Revise la copia.",
            )
    if any(None in site for site in sites):
        job.warn(
            "The table names no zone or no soil, so it will serve them all. The code has one for each: "
            "say which with --zone and --soil.",
            "La tabla no indica zona o sitio y servirá para todos. El código tiene una para cada caso: "
            "indique cuál con --zone y --soil.",
        )
    names = listed(f"{zone or '*'}/{soil or '*'}" for zone, soil in sites)
    job.tell(
        f"FED of {code.id} for {names}; μ = {listed(f'{mu:g}' for mu in columns.values())}",
        f"FED de {code.id} para {names}; μ = {listed(f'{mu:g}' for mu in columns.values())}",
    )
    return [
        {
            "zone": zone,
            "soil": soil,
            "mu": mu,
            "periods": sorted(curve),
            "fed": [curve[period] for period in sorted(curve)],
        }
        for (zone, soil, mu), curve in curves.items()
    ]
