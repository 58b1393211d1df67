"""Adds, fetches and checks the user's layers."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, replace
from importlib import import_module
from pathlib import Path

from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.base import Code
from hazardmap.codes.near_fault import PROJECTED_DEPTH_KM
from hazardmap.errors import HazardMapError, InputError, MissingDataError
from hazardmap.files import PathLike, existing_file
from hazardmap.ingest.downloads import PublicSet, download
from hazardmap.ingest.importers.job import CodeFacts, Job, Settings
from hazardmap.layers.catalogue import damaged
from hazardmap.layers.manifest import LayerInfo, checksum
from hazardmap.layers.store import Store
from hazardmap.text import Text, listed, one_line, quoted
from hazardmap.values import Basis

_ANY = {"name", "source", "licence", "replace", "layer"}
_SURFACE = _ANY | {"unit", "crs", "column", "band", "nodata"}
_MOTION = _SURFACE | {"code", "return_period", "nearest"}
# For each kind, the importer's module and the options that it takes.
KINDS = {
    "pga": ("surfaces", _MOTION),
    "sn": ("surfaces", _MOTION),
    "vs30": ("surfaces", _SURFACE | {"nearest"}),
    "dem": ("surfaces", _SURFACE | {"setting"}),
    "zones": ("zones", _ANY | {"crs", "code", "column", "band", "nodata", "accuracy", "microzones", "skip_unmatched"}),
    "faults": (
        "faults",
        _ANY | {"crs", "name_column", "slip_column", "dip_column", "dip_direction_column", "magnitude_column"},
    ),
    "boundaries": ("boundaries", _ANY | {"crs", "column", "name_column", "level", "country", "accuracy"}),
    "fn": ("coefficients", _ANY | {"code"}),
    "fed": ("coefficients", _ANY | {"code", "zone", "soil"}),
}
Progress = Callable[[float], None]


@dataclass(frozen=True)
class Installed:
    layer: LayerInfo
    understood: list[Text]
    warnings: list[Text]


def code_facts(code: Code) -> CodeFacts:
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
    )


def _check_settings(kind: str, settings: Settings) -> None:
    if kind not in KINDS:
        raise InputError(
            Text(
                f"There is no kind {quoted(kind)}. Valid: {listed(KINDS)}.",
                f"No existe el tipo {quoted(kind)}. Válido: {listed(KINDS)}.",
            )
        )
    for entry in fields(settings):
        given, flag = getattr(settings, entry.name), "--" + entry.name.replace("_", "-")
        if given is not entry.default and entry.name not in KINDS[kind][1]:
            raise InputError(
                Text(
                    f"{flag} does not apply to a layer of kind {kind}.",
                    f"{flag} no se aplica a una capa de tipo {kind}.",
                )
            )
        if isinstance(given, float) and entry.name != "nodata" and not math.isfinite(given):
            raise InputError(Text(f"{flag} must be a finite number.", f"{flag} debe ser un número finito."))


def add_layer(
    snapshot: Snapshot,
    kind: str,
    file: PathLike,
    settings: Settings,
    progress: Progress = lambda _: None,
    basis: Basis = Basis.USER,
) -> Installed:
    _check_settings(kind, settings)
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
        return layer

    if_taken = "replace" if settings.replace else "refuse" if settings.name else "number"
    return Installed(Store(snapshot.catalogue.home).add(name, build, if_taken=if_taken), job.understood, job.warnings)


def fetch_layer(
    snapshot: Snapshot, name: str, public: PublicSet, url: str | None, progress: Callable[[int, int | None], None]
) -> Installed:
    with Store(snapshot.catalogue.home).workspace("download") as folder:
        download(url or public.url, folder / public.filename, None if url else public.size, progress)
        try:
            return add_layer(
                snapshot,
                public.kind,
                folder / public.filename,
                replace(public.settings, name=name, replace=True),
                basis=public.basis,
            )
        except InputError as error:
            unusable = Text(
                "The download is corrupt or not the expected file. Nothing was installed.",
                "La descarga está dañada o no es el archivo esperado. No se instaló nada.",
            )
            raise (
                error
                if isinstance(error.__cause__, OSError) and error.__cause__.errno
                else MissingDataError(unusable + error.text)
            ) from error


def check_layers(snapshot: Snapshot) -> Iterator[tuple[LayerInfo, HazardMapError | None]]:
    """Each layer, with what is wrong with its files, if anything."""
    for layer in snapshot.catalogue.layers:
        problem = None
        for role in layer.files:
            try:
                if checksum(snapshot.catalogue.path(layer, role)) != layer.sha256.get(role):
                    problem = damaged(layer, "SHA-256")
            except OSError as error:
                problem = damaged(layer, error)
        yield layer, problem
