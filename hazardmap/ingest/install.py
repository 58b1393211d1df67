"""Adds, lists, removes and checks the user's layers."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from importlib import import_module
from pathlib import Path
from typing import Any, Unpack

from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.base import Code
from hazardmap.codes.near_fault import PROJECTED_DEPTH_KM
from hazardmap.errors import HazardMapError
from hazardmap.files import PathLike, existing_file
from hazardmap.ingest.importers.job import CodeFacts, Job
from hazardmap.ingest.options import KINDS, LayerKind, LayerOptions, Settings, settings_for
from hazardmap.layers.catalogue import damaged
from hazardmap.layers.manifest import LayerInfo, checksum
from hazardmap.layers.store import Store
from hazardmap.reading.columns import describe_columns
from hazardmap.text import Text, one_line
from hazardmap.values import Basis

COLUMNS_SHOWN = 5  # a spectrum's other columns are told as its periods
Progress = Callable[[float], None]


@dataclass(frozen=True)
class Installed:
    """A new layer, what was understood of its file, and the columns that were read, with their roles and units."""

    layer: LayerInfo
    understood: list[Text]
    warnings: list[Text]
    columns: list[dict[str, Any]] = field(default_factory=list)


def code_facts(code: Code) -> CodeFacts:
    """What the importers need to know of a code."""
    motion = code.motion
    kinds = [
        kind for kind in ("zones" if code.zones else None, motion.kind if motion else None, code.table_kind) if kind
    ]
    bands = {years: motion.bands(years) for years in motion.quantities} if motion else {}
    depth_km = PROJECTED_DEPTH_KM if code.country.fault_rule.prescribed else None
    periods = motion.periods if motion else ()
    return CodeFacts(
        code.id,
        code.country.id,
        code.country.levels,
        code.zones,
        code.soils.classes,
        kinds,
        periods,
        bands,
        code.ductilities,
        depth_km,
        code.soils,
    )


def add_layer(
    snapshot: Snapshot,
    kind: str,
    file: PathLike,
    settings: Settings,
    progress: Progress = lambda _: None,
    basis: Basis = Basis.USER,
) -> Installed:
    """Install a file with options that `settings_for` has checked. `progress` is told the share that is done."""
    path = existing_file(file)
    name = one_line(settings.name or path.stem)[:80].strip() or kind
    if any(layer.name == name and not layer.installed for layer in snapshot.catalogue.layers):
        name = f"my-{name}"
    job = Job(
        kind,
        path,
        settings,
        snapshot.catalogue,
        [code_facts(code) for code in snapshot.codes.values()],
        basis=basis,
        progress=progress,
    )

    def build(folder: Path) -> LayerInfo:
        job.folder = folder
        layer: LayerInfo = import_module(f"hazardmap.ingest.importers.{KINDS[kind][0]}").import_layer(job)
        assumed = [{"en": text.en, "es": text.es} for text in dict.fromkeys(job.assumptions)]
        return replace(layer, details=layer.details | {"assumptions": assumed}) if assumed else layer

    if_taken = "refuse" if settings.name else "number"
    layer = Store(snapshot.catalogue.home).add(name, build, if_taken="replace" if settings.replace else if_taken)
    if job.columns:
        job.understood.insert(0, Text("Columns:", "Columnas:") + describe_columns(job.columns[:COLUMNS_SHOWN]))
    return Installed(layer, job.understood, list(dict.fromkeys(job.warnings)), job.columns)


def install_layer(snapshot: Snapshot, kind: LayerKind, path: PathLike, **options: Unpack[LayerOptions]) -> Installed:
    """Install a file as a layer, as `hazardmap data add` does. Raises `InputError` if it cannot be used."""
    return add_layer(snapshot, kind, path, settings_for(kind, options))


def list_layers(snapshot: Snapshot) -> list[LayerInfo]:
    """The layers in use, in the order in which they answer: installed ones, newest first, then the bundled ones."""
    Store(snapshot.catalogue.home).sweep()
    return list(snapshot.catalogue.layers)


def remove_layer(snapshot: Snapshot, name: str) -> LayerInfo:
    """Uninstall a layer and return what it was. Raises `InputError` if no installed layer has the name."""
    return Store(snapshot.catalogue.home).remove(name)


def check_layers(snapshot: Snapshot) -> Iterator[tuple[LayerInfo, HazardMapError | None]]:
    """Each layer, with what is wrong with its files, if anything."""
    for layer in list_layers(snapshot):
        problem = None
        for role in layer.files:
            try:
                if checksum(snapshot.catalogue.path(layer, role)) != layer.sha256.get(role):
                    problem = damaged(layer, "SHA-256")
            except OSError as error:
                problem = damaged(layer, error)
        yield layer, problem
