"""From a file of sites to a screened file."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from hazardmap.assess.columns import Column, Labels
from hazardmap.assess.options import check_options
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.table.screening import Screening
from hazardmap.assess.table.tabulate import SEPARATOR, column_layout
from hazardmap.batch.sinks import SINKS, Target
from hazardmap.batch.sources import Chunk, Reading, SiteList, open_sites
from hazardmap.errors import InputError
from hazardmap.exports.tables import csv_style
from hazardmap.files import count_lines, existing_file, format_of, refuse_overwriting, replacing
from hazardmap.reading.tables import HEADER_WITHIN
from hazardmap.text import Text, listed
from hazardmap.values import HazardWarning, rounded

TALLIED = ("country", "near_fault", "warnings", "error")
MOST_ERRORS_TALLIED = 1000


@dataclass
class Summary:
    """What a screening read and found. `legend` explains the ids in the rows' warnings."""

    rows: int = 0
    failed: int = 0
    columns: list[dict[str, Any]] = field(default_factory=list)  # that were read, as `Binding.report` gives them
    system: str | None = None  # of a vector file
    counts: dict[str, Counter[str]] = field(default_factory=lambda: {name: Counter() for name in TALLIED})
    legend: dict[str, HazardWarning] = field(default_factory=dict)
    file_warnings: list[HazardWarning] = field(default_factory=list)  # about the list as a whole

    @property
    def warnings(self) -> list[Text]:
        """The messages of `file_warnings`."""
        return [warning.message for warning in self.file_warnings]

    def all_warnings(self) -> list[HazardWarning]:
        return [*self.legend.values(), *self.file_warnings]

    def count(self, columns: Mapping[str, Column], size: int) -> None:
        self.rows += size
        for name, counter in self.counts.items():
            column = columns[name]
            assert isinstance(column, Labels)
            counts = np.bincount(column.numbers[column.numbers >= 0], minlength=len(column.names)).tolist()
            for label, count in zip(column.names, counts, strict=True):
                self.failed += count if name == "error" else 0
                if label and count and len(counter) < MOST_ERRORS_TALLIED:
                    counter.update(dict.fromkeys(label.split(SEPARATOR) if name == "warnings" else [label], count))


@dataclass(frozen=True)
class Batch:
    """A screening of a list: with which layers, how to read the list, and in which language to answer."""

    snapshot: Snapshot
    reading: Reading
    options: Mapping[str, Any]  # site options for the rows that give none of their own
    lang: str

    def screened(
        self, source: SiteList, summary: Summary, *, allow_empty: bool = False
    ) -> Iterator[tuple[Chunk, dict[str, Column]]]:
        """Each chunk of a list with its results by column. `summary` is kept up to date."""
        given = check_options(self.options, self.snapshot.list_options)
        vs30, soil = given.pop("vs30", None), given.pop("soil", None)
        summary.columns, summary.system = source.columns, source.system
        summary.file_warnings += source.warnings
        for chunk in source.chunks:
            sites = chunk.sites
            own_vs30 = np.zeros(len(sites.lat), dtype=bool) if sites.vs30 is None else ~np.isnan(sites.vs30)
            own_soil = sites.soil or Labels(np.full(len(sites.lat), -1), [])
            lacks_soil = ~own_vs30 & (own_soil.numbers < 0)
            if vs30 is not None:
                sites.vs30 = np.where(lacks_soil, vs30, np.nan if sites.vs30 is None else sites.vs30)
            if soil is not None:
                sites.soil = Labels(
                    np.where(lacks_soil, len(own_soil.names), own_soil.numbers), [*own_soil.names, soil]
                )
            result = Screening(self.snapshot, sites, given, self.lang).run()
            summary.count(result.columns, len(sites.lat))
            summary.legend |= result.legend
            with np.errstate(all="ignore"):
                position = {"site_lat": rounded(sites.lat, 7), "site_lon": rounded(sites.lon, 7)}
            yield chunk, position | result.columns
        if not summary.rows and not allow_empty:
            raise InputError(Text("The file has no sites.", "El archivo no tiene sitios."))

    def layout(self, source: SiteList) -> dict[str, bool]:
        """The columns that are added to a list, and whether each holds text."""
        position = {} if source.has_degrees else {"site_lat": False, "site_lon": False}
        return position | column_layout(self.snapshot.codes.values())

    def run(
        self,
        input_file: Path,
        output: Path,
        style: str | None = None,
        progress: Callable[[int, float], None] = lambda *_: None,
        usual_style: str | None = None,
    ) -> Summary:
        """Screen a file into `output`, whose extension gives the format. A failure leaves an earlier output whole.

        A CSV takes `style`; else semicolons if the input has them; else `usual_style`; else that of the language.
        `progress` is called with the rows done and the share of the file.
        """
        sink_type, path, summary = SINKS[format_of(output, SINKS)], existing_file(input_file), Summary()
        refuse_overwriting(output, path)
        with replacing(output) as scratch, open_sites(self.snapshot, path, self.reading) as source:
            if source.delimiter and sink_type.most_rows:
                sink_type.most_rows.check(count_lines(path) - HEADER_WITHIN)
            layout = self.layout(source)
            names = free_names(source.header, layout)
            if renamed := listed(name for key, name in names.items() if key != name):
                message = Text(
                    f"Named so as not to overwrite your columns: {renamed}.",
                    f"Nombradas así para no pisar sus columnas: {renamed}.",
                )
                source.warnings.append(HazardWarning("columns-renamed", message))
            chosen = csv_style(style or ("semicolon" if source.delimiter == ";" else usual_style), self.lang)
            added = {names[key]: is_text for key, is_text in layout.items()}
            with closing(sink_type(Target(scratch, source, added, chosen, self.lang))) as sink:
                for chunk, columns in self.screened(source, summary):
                    sink.write(chunk, [columns[key] for key in layout])
                    progress(summary.rows, source.progress())
                sink.finish(summary.all_warnings())
        return summary


def free_names(header: Sequence[str], keys: Mapping[str, bool]) -> dict[str, str]:
    """Names for the new columns. GeoPackage and Excel ignore case, so the comparison does."""
    taken, names = {name.lower() for name in header}, {}
    for key in keys:
        names[key] = key
        while names[key] in taken:
            names[key] = f"hazardmap_{names[key]}"
    return names
