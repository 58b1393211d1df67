"""Reads a borehole log from a table."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hazardmap.codes.profile import DEPTH_M, MEASURES, Profile, Stratum
from hazardmap.errors import InputError
from hazardmap.files import PathLike, existing_file
from hazardmap.reading.blow_counts import MOST_BLOWS, REFUSAL_BLOWS, from_counts, read_blows
from hazardmap.reading.borehole_columns import bind_log, header_rule
from hazardmap.reading.borehole_depths import Depths
from hazardmap.reading.borehole_roles import COUNTS, DEPTH_ROLES, DRY, LOG_OPTION, WET
from hazardmap.reading.cells import is_blank, out_of_bounds, text_of
from hazardmap.reading.columns import Binding
from hazardmap.reading.headings import words_of
from hazardmap.reading.materials import SEVERE, Material, combined, read_material
from hazardmap.reading.remarks import Line, check_title_units, is_remark, is_total, skipped_rows
from hazardmap.reading.roles import Fit, match_name
from hazardmap.reading.tables import Row, Table, open_table
from hazardmap.text import Text, fold, listed, quoted
from hazardmap.values import HazardWarning

ROCK_VS = 760  # m/s
_LOG_TITLE = re.compile(
    r"(sondeo|sondaje|pozo|perforacion|calicata|perfil|linea|borehole|boring|log|line|bh|spt|"
    r"[sp]) (nro )?(\w{1,3} )?(\d+|[a-z])\b"
)
_DITTO = ("idem", "id", "ditto", "same", "igual", '"', "”", "“", "''")


def read_profile(
    name: PathLike, water_table_m: float | None = None, *, borehole: str | None = None, columns: str | None = None
) -> Profile:
    """The log in a CSV file or workbook, with the columns that were read and warnings of what was assumed.

    `borehole` chooses among several logs, by name, sheet or heading. `columns` names columns, as in `vs=Vs 2; top=#1`.
    Raises InputError, naming the row, for a log that cannot be read in one way only.
    """
    path = existing_file(name)
    wanted = [part.strip() for part in (borehole or "").split(";") if part.strip()]
    table, lines, wanted = _chosen_sheet(path, wanted, columns)
    header = [text_of(cell) for cell in table.header]
    remarks = [(line, row) for line, row in lines if is_remark(row)]
    data = [row for _, row in lines if not (is_remark(row) or is_total(row) or table.repeats_header(row))]
    if not data:
        raise InputError(
            Text(f"{path.name} has a header but no strata.", f"{path.name} tiene encabezado pero ningún estrato.")
        )
    # The name of a log that stands below another, such as "1", could be part of a heading too.
    logs = _logs_down_the_rows(table, bind_log(header, data, path.name, columns, ())[0], lines)
    named = {part: key for part in wanted for key in logs if _is_named(key, part)}
    binding, unmatched = bind_log(header, data, path.name, columns, [part for part in wanted if part not in named])
    if unmatched or (len(logs) > 1 and not named):
        measures = [header[at] for at, role in binding.suspects.items() if role.name in MEASURES]
        raise _choose_a_log(path.name, list(logs) if len(logs) > 1 else measures, unmatched)
    own_rows = logs[next(iter(named.values() or logs))]

    # Beside a longer log, or above it, a row may hold nothing of this one.
    read = [column.position for column in binding.used() if column.role.name in (*DEPTH_ROLES, *MEASURES, "blows_1")]
    empty = {line for line, row in own_rows if all(is_blank(row[position]) for position in read)}
    remarks += [(line, row) for line, row in own_rows if line in empty and not wanted]
    log = _Log(table, binding, [each for each in own_rows if each[0] not in empty] or own_rows)
    strata = log.strata()
    log.warnings += skipped_rows([each for each in remarks if not _log_title(each[1])])
    profile = Profile(path.name, strata, water_table_m, [*log.warnings, *binding.warnings()], binding.report())
    if not profile.usable_measures():
        raise _not_covered(profile)
    return profile


def _is_named(log: str, wanted: str) -> bool:
    return bool(words_of(wanted)) and words_of(wanted) in (words_of(log), words_of(log).partition(" ")[2])


def _choose_a_log(file: str, logs: Sequence[str], unmatched: Sequence[str] = ()) -> InputError:
    names = listed(map(quoted, logs)) or "-"
    if unmatched:
        name = quoted(unmatched[0])
        return InputError(
            Text(f"{file} has no log {name}. Valid: {names}.", f"{file} no tiene el sondeo {name}. Válido: {names}.")
        )
    return InputError(
        Text(
            f"{file} holds more logs than one: {names}. Choose one with {LOG_OPTION}.",
            f"{file} tiene más de un sondeo: {names}. Elija uno con {LOG_OPTION}.",
        )
    )


def _chosen_sheet(
    path: Path, wanted: list[str], columns: str | None, sheet: str | None = None
) -> tuple[Table, list[Line], list[str]]:
    """The table to read and its rows, and what is left of `wanted` to choose within it."""
    with open_table(path, header_rule(columns, sheet)) as table:
        sheets = [table.sheet, *table.other_sheets] if table.sheet else []
        named = {part: title for part in wanted for title in sheets if _is_named(title, part)}
        if not table.other_sheets:
            table.widen()
            return table, list(table.fitted_rows(keep_headers=True)), [part for part in wanted if part not in named]
    if not named:
        raise _choose_a_log(path.name, sheets, wanted)
    return _chosen_sheet(path, wanted, columns, next(iter(named.values())))


def _log_title(row: Row) -> str | None:
    """The name in a row such as "Sondeo 2", which starts another log."""
    text = " ".join(filter(None, map(text_of, row))).strip(';,|\t "')
    return text if sum(not is_blank(cell) for cell in row) <= 2 and _LOG_TITLE.match(words_of(text)) else None


def _logs_down_the_rows(table: Table, binding: Binding, lines: Sequence[Line]) -> dict[str, list[Line]]:
    """The rows of each log, by the name in its own column or in a title above it."""
    logs: dict[str, list[Line]] = {}
    name = next(filter(None, map(_log_title, reversed(table.preamble))), "1")
    for line, row in lines:
        if is_remark(row) or (_log_title(row) and not any(_has(binding, row, role) for role in MEASURES)):
            name = _log_title(row) or name
        elif not is_total(row) and not table.repeats_header(row):
            name = text_of(binding.cell(row, "borehole")) or name
            logs.setdefault(name, []).append((line, row))
    return logs


def _has(binding: Binding, row: Row, role: str) -> bool:
    return not is_blank(binding.cell(row, role))


def _not_covered(profile: Profile) -> InputError:
    measure = max(MEASURES, key=profile.measured_m)
    lacking = [stratum for stratum in profile.top_strata if getattr(stratum, measure) is None]
    name, depths = MEASURES[measure][0], listed(f"{stratum.top:g}–{stratum.bottom:g} m" for stratum in lacking)
    message = Text(
        f"{profile.name}: no measure covers the top 30 m (no {name} at {depths}). Valid: "
        "Vs in every stratum, or N or Su in every stratum.",
        f"{profile.name}: ninguna medida cubre los primeros 30 m (falta {name} a {depths}). Válido: "
        "Vs en todos los estratos, o N o Su en todos.",
    )
    unused = [warning.message for warning in profile.warnings if warning.id == "unused-column"]
    return InputError(message + unused[0] if unused else message)


class _Log:
    """The rows of one log. It gathers a warning for each thing that it assumes."""

    def __init__(self, table: Table, binding: Binding, rows: Sequence[Line]) -> None:
        self.table, self.binding, self.rows = table, binding, rows
        self.warnings: list[HazardWarning] = []
        self._in_feet = any(column.unit == "ft" for column in binding.used())

    def _warn(self, id: str, en: str, es: str) -> None:
        if all(warning.id != id for warning in self.warnings):
            self.warnings.append(HazardWarning(id, Text(en, es)))

    def strata(self) -> list[Stratum]:
        self._drop_false_thickness()
        check_title_units(self.table, self.binding.checked())
        depths = Depths(self.table, self.binding, self.rows)
        bottoms = depths.bottoms()
        self.warnings += depths.warnings
        strata: list[Stratum] = []
        for (line, row), bottom in zip(self.rows, bottoms, strict=False):
            strata.append(self._stratum(line, row, strata[-1] if strata else None, bottom))
        if (depth := strata[-1].bottom) < DEPTH_M - 1e-6:
            self._warn(
                "short-profile",
                f"The log ends at {depth:g} m. Its last stratum was extended to 30 m, which no measurement supports.",
                f"El perfil termina en {depth:g} m. Su último estrato se extendió a 30 m, "
                "sin medición que lo respalde.",
            )
        if self._in_feet and (
            assumed := [
                each["heading"]
                for each in self.binding.report()
                if each["unit_assumed"] and each["role"] in (*DEPTH_ROLES, "vs", "su")
            ]
        ):
            self._warn(
                "unit-assumed",
                f"The log has depths in feet, but these give no unit and were read as metric: {listed(assumed)}.",
                "El perfil tiene profundidades en pies, pero estas no indican unidad y se leyeron como métricas: "
                f"{listed(assumed)}.",
            )
        return strata if Profile("", strata).usable_measures() else self._with_rock_as_refusal(strata)

    def _drop_false_thickness(self) -> None:
        """Beside depths, an H or e that does not fit them is the moisture or the void ratio."""
        column = self.binding.get("thickness")
        match = match_name(column.role, column.heading) if column else None
        if match and match.fit <= Fit.WEAK and not match.unit and ("bottom" in self.binding or "depth" in self.binding):
            try:
                agrees = Depths(self.table, self.binding, self.rows).thickness_agrees()
            except InputError:
                agrees = False
            if not agrees:
                self.binding.drop("thickness")

    def _number(self, line: int, row: Row, role: str) -> float | None:
        column, cell = self.binding.get(role), self.binding.cell(row, role)
        if column is None or (role == "plasticity_index" and fold(text_of(cell)) in ("np", "n p")):
            return None
        return column.number(cell, self.table.where(line, column.position))

    def _blows(self, line: int, row: Row) -> float | None:
        counts = [self.binding.cell(row, role.name) for role in COUNTS]
        if _has(self.binding, row, "n"):
            cell, position = self.binding.cell(row, "n"), self.binding["n"].position
            blows = read_blows(cell, in_inches=self._in_feet)
        elif not all(map(is_blank, counts)):
            cell, position = " ".join(text_of(count) or "-" for count in counts), self.binding[COUNTS[0].name].position
            blows = from_counts(counts, in_inches=self._in_feet)
            self._warn(
                "blow-counts-added",
                "N was taken as the sum of the second and third counts of 15 cm.",
                "N se tomó como la suma del segundo y el tercer tramo de 15 cm.",
            )
        else:
            return None
        if blows is None:
            raise out_of_bounds(cell, 0, MOST_BLOWS, self.table.where(line, position))
        if blows.is_refusal:
            self._warn(
                "refusal-counted",
                f"Refusals in the log count as N = {REFUSAL_BLOWS}.",
                f"Los rechazos del perfil cuentan como N = {REFUSAL_BLOWS}.",
            )
        return blows.n

    def _saturated(self, line: int, row: Row) -> bool | None:
        word = text_of(self.binding.cell(row, "saturated")).lower()
        if is_blank(word):
            return None
        if word not in (*WET, *DRY):
            reason = Text(
                f"saturated cannot be {quoted(word)}. Valid: yes, no.",
                f"saturado no puede ser {quoted(word)}. Válido: sí, no.",
            )
            raise self.table.error(line, reason)
        return word in WET

    def _material(self, row: Row, above: Stratum | None) -> tuple[Material, str | None]:
        columns = [*filter(None, [self.binding.get("material")]), *self.binding.extras]
        cells = [text_of(row[column.position]) for column in columns if not is_blank(row[column.position])]
        is_ditto = any(cell.lower().rstrip(".") in _DITTO for cell in cells)
        # Laboratories describe a stratum once, beside the first of its tests.
        is_under_merged_cell = not cells and "thickness" not in self.binding
        if above and (is_ditto or (is_under_merged_cell and above.material in (*SEVERE, "sand"))):
            if not is_ditto:
                self._warn(
                    "material-repeated",
                    "Rows with no material under a sand or a special soil were taken as the same soil.",
                    "Las filas sin material bajo una arena o un suelo especial se tomaron como el mismo suelo.",
                )
            return Material(above.material, bool(above.sand_lenses)), above.description
        material = combined([read_material(cell) for cell in cells])
        if material.mentions_peat:
            self._warn(
                "peat-mentioned",
                "A stratum of another soil mentions peat or organic soil. It was not counted as peat: check it.",
                "Un estrato de otro suelo menciona turba o suelo orgánico. No se contó como turba: revíselo.",
            )
        return material, "; ".join(dict.fromkeys(cells))[:300] or None

    def _stratum(self, line: int, row: Row, above: Stratum | None, bottom: float) -> Stratum:
        material, description = self._material(row, above)
        return Stratum(
            above.bottom if above else 0.0,
            bottom,
            vs=self._number(line, row, "vs"),
            n=self._blows(line, row),
            su=self._number(line, row, "su"),
            material=material.name,
            plasticity_index=self._number(line, row, "plasticity_index"),
            d50_mm=self._number(line, row, "d50_mm"),
            saturated=self._saturated(line, row),
            description=description,
            sand_lenses=material.sand_lenses or None,
        )

    def _with_rock_as_refusal(self, strata: list[Stratum]) -> list[Stratum]:
        """Soil tested by blows over rock that cannot be: the rock counts as a refusal, which is on the safe side."""

        def is_untested_rock(stratum: Stratum) -> bool:
            is_rock = (stratum.vs or 0) >= ROCK_VS or (stratum.material == "rock" and (stratum.vs or ROCK_VS) >= 360)
            return is_rock and stratum.n is None and stratum.su is None

        counted = [replace(stratum, n=REFUSAL_BLOWS) if is_untested_rock(stratum) else stratum for stratum in strata]
        if all(map(is_untested_rock, strata)) or not Profile("", counted).usable_measures():
            return strata
        self._warn(
            "rock-as-refusal",
            f"No one measure covers both the soil and the rock. The rock counts as a refusal, N = {REFUSAL_BLOWS}, "
            "which is on the safe side. Vs measured in the soil too would settle the class.",
            f"Ninguna medida cubre a la vez el suelo y la roca. La roca cuenta como rechazo, N = {REFUSAL_BLOWS}, "
            "del lado de la seguridad. Medir Vs también en el suelo definiría la clase.",
        )
        return counted
