"""Collects the bundled layers' files and their entries of the manifest."""

from __future__ import annotations

import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import shapely

from hazardmap.layers.features import Feature, write_features
from hazardmap.layers.manifest import LayerInfo, checksum
from hazardmap.values import Basis

DATE = "2026-12-20"


class Bundle:
    """The layers that have been built into `folder`. `areas` holds each country's coverage."""

    def __init__(self, folder: Path, coverage: list[Feature]) -> None:
        self.folder = folder
        self.layers: list[LayerInfo] = []
        self.areas = {area["country"]: area["geometry"] for area in coverage}

    def add(
        self,
        name: str,
        kind: str,
        credit: tuple[str, str],
        accuracy: tuple[str, str],
        content: Mapping[str, Sequence[Feature] | Path],
        **fields: Any,
    ) -> None:
        """Store a layer's files and list it.

        `credit` is its source and licence, and `accuracy` a line in English and Spanish. `content` holds features or
        a finished file for each role. `fields` are those of `LayerInfo`; by default the layer is for all the countries.
        """
        files = {role: self._store(name, role, item) for role, item in content.items()}
        countries = tuple(fields.pop("countries", self.areas))
        bounds = shapely.total_bounds([self.areas[country] for country in countries]).round(4)
        self.layers.append(
            LayerInfo(
                name,
                kind,
                *credit,
                date=DATE,
                basis=fields.pop("basis", Basis.SECONDARY),
                countries=countries,
                bounds=tuple(bounds.tolist()),
                files=files,
                sha256={role: checksum(self.folder / file) for role, file in files.items()},
                details={"accuracy": {"en": accuracy[0], "es": accuracy[1]}, **fields.pop("details", {})},
                **fields,
            )
        )

    def _store(self, layer: str, role: str, item: Sequence[Feature] | Path) -> str:
        """Put one file in the folder, and return its name."""
        if isinstance(item, Path):
            if item.parent.resolve() != self.folder.resolve():
                shutil.copyfile(item, self.folder / item.name)
            return item.name
        name = f"{layer}.json.gz" if role == "data" else f"{layer}-{role}.json.gz"
        write_features(self.folder / name, item)
        return name
