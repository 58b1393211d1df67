"""The list of layers in a folder. The bundled layers and the installed ones share this format (docs/layers.md)."""

from __future__ import annotations

import hashlib
import json
import re
import zlib
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, fields
from functools import cached_property
from pathlib import Path
from typing import Any

from hazardmap.errors import MissingDataError
from hazardmap.files import write_file
from hazardmap.text import Text, slug
from hazardmap.values import Basis

FORMAT_VERSION = 1
MANIFEST = "manifest.json"
# With this factor either way, the class of a real station is among those of a Vs30 map five times in six.
USUAL_VS30_FACTOR = 1.8


@dataclass(frozen=True)
class LayerInfo:
    """What is known of a layer without opening it."""

    name: str
    kind: str
    source: str
    licence: str
    date: str
    basis: Basis
    countries: tuple[str, ...]
    bounds: tuple[float, float, float, float]  # west, south, east, north
    files: dict[str, str]  # by role, relative to the manifest
    sha256: dict[str, str] = field(default_factory=dict)
    code: str | None = None
    accuracy_km: float = 0.0
    details: dict[str, Any] = field(default_factory=dict)
    installed: bool = False

    @property
    def credit(self) -> str:
        return (
            f"{self.name} ({self.source})" if self.installed and not self.source.startswith(self.name) else self.source
        )

    @property
    def source_text(self) -> Text:
        """The source in both languages. Most are names alone, and read the same in both."""
        return Text(self.source, self.details.get("source_es", self.source))

    @cached_property
    def credit_text(self) -> Text:
        """As `source_text`, with the name of an installed layer."""
        return Text(self.credit, self.details.get("source_es", self.credit))

    @property
    def address(self) -> str:
        """Its name in a URL, which stays the same when the layer is replaced."""
        is_plain = re.fullmatch(r"[\w-]+", self.name, re.ASCII)
        return "installed-" + (self.name if is_plain else f"{slug(self.name)}-{zlib.crc32(self.name.encode()):x}")

    @cached_property
    def accuracy(self) -> Text | None:
        return Text(**self.details["accuracy"]) if "accuracy" in self.details else None

    @property
    def vs30_factor(self) -> float:
        """The true Vs30 may be this many times smaller or larger than the layer's."""
        return float(self.details.get("uncertainty_factor", USUAL_VS30_FACTOR))

    @property
    def assumptions(self) -> list[Text]:
        """What was assumed, for want of a statement, when the layer was added."""
        return [Text(**words) for words in self.details.get("assumptions", ())]

    def to_dict(self, lang: str | None = None) -> dict[str, Any]:
        keys = ("name", "kind", "source", "licence", "date", "countries", "code", "installed")
        document = {key: list(self.countries) if key == "countries" else getattr(self, key) for key in keys}
        if "source_es" in self.details:
            document["source"] = self.source_text.say(lang)
        return {**document, "basis": str(self.basis), "accuracy": self.accuracy.say(lang) if self.accuracy else None}


def checksum(path: Path) -> str:
    """A file's SHA-256, in hexadecimal."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _layer(entry: dict[str, Any], installed: bool) -> LayerInfo:
    known = {each.name: entry[each.name] for each in fields(LayerInfo) if each.name in entry}
    known |= {"basis": Basis(entry["basis"]), "countries": tuple(entry["countries"]), "bounds": tuple(entry["bounds"])}
    return LayerInfo(**known, installed=installed)


def read_manifest(folder: Path, *, installed: bool) -> list[LayerInfo]:
    """The folder's layers, oldest first."""
    path = folder / MANIFEST
    try:
        document = json.loads(path.read_text(encoding="utf-8"))
        if document["format"] > FORMAT_VERSION:
            raise MissingDataError(
                Text(
                    f"{path} has format {document['format']}, from a newer hazardmap. Upgrade hazardmap to use it.",
                    f"{path} tiene el formato {document['format']}, de un hazardmap más nuevo. Actualice hazardmap.",
                )
            )
        return [_layer(entry, installed) for entry in document["layers"]]
    except FileNotFoundError:
        return []
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise MissingDataError(
            Text(
                f"The list of installed layers, {path}, is damaged ({error}). Restore it, or move its folder away.",
                f"La lista de capas instaladas, {path}, está dañada ({error}). Restáurela o aparte su carpeta.",
            )
        ) from error


def write_manifest(folder: Path, layers: Sequence[LayerInfo]) -> None:
    entries = [{key: item for key, item in asdict(layer).items() if key != "installed"} for layer in layers]
    text = json.dumps({"format": FORMAT_VERSION, "layers": entries}, indent=1, ensure_ascii=False)
    write_file(folder / MANIFEST, f"{text}\n".encode(errors="replace"))
