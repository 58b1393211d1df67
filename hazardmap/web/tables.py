"""The handlers that read a borehole or storeys with no site, so that the page can show them and let them be mended."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from hazardmap import limits
from hazardmap.errors import InputError, LimitError
from hazardmap.files import existing_file
from hazardmap.reading.cells import text_of
from hazardmap.reading.tables import raw_rows
from hazardmap.values import plain
from hazardmap.web.call import Call, Reply, json_reply
from hazardmap.web.problems import problem_member

MOST_ROWS, MOST_COLUMNS = 300, 40  # of the cells that are sent back


def profile(call: Call) -> Reply:
    from hazardmap.assess.site.describe import profile_summary as profile_summary
    from hazardmap.reading.boreholes import read_profile

    path, borehole = existing_file(call.files["profile"]), call.take("borehole")
    water_table, columns = call.take("water_table"), call.take("profile_columns")

    def read() -> dict[str, Any]:
        log = read_profile(path, water_table, borehole=borehole, columns=columns)
        return profile_summary(log) | {"warnings": log.warnings}

    return _reply(call, path, borehole, read, {"depth_m": None, "water_table_m": water_table, "strata": None})


def storeys(call: Call) -> Reply:
    from hazardmap.reading.storeys import read_storeys

    path, sheet, columns = existing_file(call.files["storeys"]), call.take("storey_sheet"), call.take("storey_columns")

    def read() -> dict[str, Any]:
        building = read_storeys(path, columns=columns, sheet=sheet)
        levels = [{"elevation": storey.elevation, "weight": storey.weight} for storey in building.storeys]
        return {"storeys": levels, "columns": building.columns, "warnings": building.warnings}

    return _reply(call, path, sheet, read, {"storeys": None})


def _reply(
    call: Call, path: Path, sheet: str | None, read: Callable[[], dict[str, Any]], if_refused: dict[str, Any]
) -> Reply:
    """What was read, or else the problem; and either way the file's own cells. A file that is no table is an error."""
    rows, sheets = raw_rows(path, MOST_ROWS + 1, None, limits.UPLOAD_UNZIPPED_BYTES)
    if sheet in sheets:
        rows, _ = raw_rows(path, MOST_ROWS + 1, sheet, limits.UPLOAD_UNZIPPED_BYTES)
    problem = None
    try:
        found = read()
    except LimitError:
        raise
    except InputError as error:
        found, problem = if_refused | {"columns": [], "warnings": []}, error
    document = {
        "name": path.name,
        **plain(found, call.lang),
        "cells": [[text_of(cell) for cell in row[:MOST_COLUMNS]] for row in rows[:MOST_ROWS]],
        # A table that was cut must not be edited and sent back as if it were whole.
        "more": len(rows) > MOST_ROWS or any(text_of(cell) for row in rows for cell in row[MOST_COLUMNS:]),
        "sheets": sheets,
        "problem": problem_member(problem, call.lang),
    }
    return json_reply(document)
