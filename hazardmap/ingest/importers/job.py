"""One file to install: what the user asked for, what the importers may consult, and what they found."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from hazardmap.codes.soil import SoilTable
from hazardmap.errors import InputError, OutsideCoverageError
from hazardmap.ingest.options import Settings
from hazardmap.layers.catalogue import Catalogue
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.points import Bounds
from hazardmap.reading.columns import BoundColumn
from hazardmap.text import Text, listed, one_line
from hazardmap.values import Basis


@dataclass(frozen=True)
class CodeFacts:
    """What a layer must fit in order to serve a code."""

    id: str
    country: str
    levels: Sequence[Text]
    zones: Sequence[str]
    soils: Sequence[str]
    kinds: Sequence[str]  # of the layers and tables that it reads
    periods: Sequence[float]
    bands: Mapping[int, Sequence[str]]  # by return period
    ductilities: Sequence[float]
    fault_depth_km: float | None  # to which faults are projected, where the country's rule asks for it
    soil_table: SoilTable


@dataclass
class Job:
    """An importer reads `path`, writes the layer's files into `folder`, and says here what it understood."""

    kind: str
    path: Path
    settings: Settings
    catalogue: Catalogue
    codes: Sequence[CodeFacts]
    folder: Path = Path()  # where the layer's files go
    basis: Basis = Basis.USER
    progress: Callable[[float], None] = lambda fraction: None
    understood: list[Text] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    assumptions: list[Text] = field(default_factory=list)
    columns: list[dict[str, Any]] = field(default_factory=list)
    archive: str | None = None  # the name of the zip that `path` came out of

    @property
    def file_names(self) -> list[str]:
        return [self.path.name, self.archive] if self.archive else [self.path.name]

    def read_columns(self, columns: Iterable[BoundColumn]) -> None:
        """Record columns that were read, with their roles and units."""
        self.columns += [{key: item for key, item in each.report().items() if key != "position"} for each in columns]

    def assume(self, en: str, es: str, *, warn: bool = True) -> None:
        """Record something that the file left open. It is stored with the layer, and shown in its answers."""
        self.assumptions.append(Text(en, es))
        if warn:
            self.warn(en, es)

    def tell(self, en: str, es: str) -> None:
        """Add a line to what was understood."""
        self.understood.append(Text(en, es))

    def warn(self, en: str, es: str) -> None:
        self.warnings.append(Text(en, es))

    def refuse(self, en: str, es: str) -> InputError:
        """The error to raise for this file. The reason follows the file's name."""
        return InputError(Text(f"{self.path.name}: {en}", f"{self.path.name}: {es}"))

    def possible_codes(self) -> list[CodeFacts]:
        """The codes that read this kind of layer, narrowed by --code."""
        reading = [code for code in self.codes if self.kind in code.kinds]
        chosen = [code for code in reading if self.settings.code in (None, code.id)]
        if not chosen:
            valid = listed(code.id for code in reading) or "-"
            raise InputError(
                Text(
                    f"--code does not fit a layer of kind {self.kind}. Valid: {valid}.",
                    f"--code no corresponde a una capa de tipo {self.kind}. Válido: {valid}.",
                )
            )
        return chosen

    def one_code(self) -> CodeFacts:
        first, *others = self.possible_codes()
        if others:
            valid = listed(code.id for code in (first, *others))
            raise self.refuse(
                f"say which code it is for with --code. Valid: {valid}.",
                f"indique con --code para qué norma es. Válido: {valid}.",
            )
        return first

    def areas(self, country: str | None = None) -> dict[str, Any]:
        """The outline of each covered country, or of one."""
        return {
            area["country"]: area["geometry"]
            for area in self.catalogue.coverage()[0]
            if country in (None, area["country"])
        }

    def outside(self, bounds: Bounds, country: str | None = None) -> OutsideCoverageError:
        covered, extent = listed(self.catalogue.countries[each] for each in self.areas(country)), _extent(bounds)
        return OutsideCoverageError(
            Text(
                f"{self.path.name} was read, but its data lie outside the coverage ({covered}): {extent.en}. "
                "If that is not where it should be, check --crs and the order of its columns.",
                f"Se leyó {self.path.name}, pero sus datos quedan fuera de la cobertura ({covered}): {extent.es}. "
                "Si no debería estar ahí, revise --crs y el orden de sus columnas.",
            )
        )

    def layer(
        self, countries: Iterable[str], bounds: Iterable[float], files: dict[str, str], **fields: Any
    ) -> LayerInfo:
        """The manifest's entry for the files that the importer wrote, by role. `fields` are `LayerInfo`'s."""
        west, south, east, north = (round(float(edge), 5) for edge in bounds)
        countries, extent = tuple(sorted(set(countries))), _extent((west, south, east, north))
        self.tell(f"Extent: {extent.en} ({', '.join(countries)})", f"Extensión: {extent.es} ({', '.join(countries)})")
        source, licence = one_line(self.settings.source or self.path.name), one_line(self.settings.licence or "")
        today = datetime.date.today().isoformat()
        return LayerInfo(
            "",
            fields.pop("kind", self.kind),
            source,
            licence,
            today,
            self.basis,
            countries,
            (west, south, east, north),
            files,
            **fields,
        )


def _extent(bounds: Bounds) -> Text:
    west, south, east, north = (f"{edge:.5g}" for edge in bounds)
    return Text(
        f"longitude {west} to {east}, latitude {south} to {north}",
        f"longitud {west} a {east}, latitud {south} a {north}",
    )
