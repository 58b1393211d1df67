"""Reading and writing files so that a failure names its cause and loses nothing."""

from __future__ import annotations

import os
import secrets
import shutil
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from hazardmap import limits
from hazardmap.errors import InputError
from hazardmap.text import Text, listed, one_line, quoted

PathLike = str | os.PathLike[str]
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError)


def existing_file(name: PathLike) -> Path:
    """The path of a file that can be read and is not empty; otherwise an error that says which is wrong."""
    path = Path(name).expanduser()
    try:
        with path.open("rb") as file:
            empty = not file.read(1)
    except FileNotFoundError:
        raise InputError(Text(f"There is no file {path}.", f"No existe el archivo {path}.")) from None
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from error
    if empty:
        raise InputError(Text(f"{path.name} is empty.", f"{path.name} está vacío."))
    return path


def unreadable(path: Path, error: BaseException) -> InputError:
    """The error for a file that cannot be read, with the reason but not its folder."""
    reason = one_line(getattr(error, "strerror", None) or error).replace(f"{path.parent}{os.sep}", "")[:300]
    return InputError(Text(f"{path.name} cannot be read: {reason}", f"No se puede leer {path.name}: {reason}"))


def unwritable(path: Path, error: BaseException) -> InputError:
    """The error for a file that cannot be written, with the system's reason."""
    reason = one_line(getattr(error, "strerror", None) or error)[:300]
    message = Text(f"{path} cannot be written: {reason}.", f"No se puede escribir {path}: {reason}.")
    if isinstance(error, PermissionError) and path.is_file():
        message += Text(
            "If it is open in Excel or another program, close it and try again.",
            "Si está abierto en Excel u otro programa, ciérrelo y vuelva a intentarlo.",
        )
    return InputError(message)


def format_of(path: Path, formats: Collection[str]) -> str:
    """The output format that a file's extension names."""
    extension = path.suffix.lower().lstrip(".")
    if extension not in formats:
        name, known = quoted(path.name), listed(f".{known}" for known in formats)
        raise InputError(
            Text(f"The output {name} must end in one of: {known}.", f"La salida {name} debe terminar en: {known}.")
        )
    return extension


def check_writable(path: Path) -> None:
    """Refuse an output that cannot be replaced, so that the user hears of it before the work and not after."""
    if not path.is_file():
        return
    try:
        # Windows refuses this while Excel or a PDF reader has the file open. Opening it changes nothing.
        path.open("r+b").close()
    except OSError as error:
        raise unwritable(path, error) from error


def refuse_overwriting(output: Path, *inputs: PathLike | None) -> None:
    """Refuse an output that is one of the inputs, or that is open in another program."""
    for source in inputs:
        if source is not None and output.exists() and Path(source).exists() and output.samefile(source):
            raise InputError(
                Text(
                    f"The output {output.name} is also an input. Choose another name.",
                    f"La salida {output.name} también es una entrada. Elija otro nombre.",
                )
            )
    check_writable(output)


def count_lines(path: Path) -> int:
    """Quickly, to refuse a text that is far too long before reading it row by row."""
    with path.open("rb") as file:
        return sum(chunk.count(b"\n") for chunk in iter(lambda: file.read(1 << 22), b""))


def flush_to_disk(path: Path) -> None:
    """Wait until the file's content is on the disk, so that a power cut cannot leave it half written."""
    with path.open("r+b") as file:
        os.fsync(file.fileno())


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file that becomes `path` only when the block succeeds."""
    scratch = path.with_name(f".{path.stem[:80]}-{secrets.token_hex(4)}{path.suffix}")
    try:
        # Fail before the work, not after it, when the file or its folder cannot be written.
        check_writable(path)
        scratch.touch()
        scratch.unlink()
        yield scratch
        flush_to_disk(scratch)
        scratch.replace(path)
    except OSError as error:
        raise unwritable(path, error) from error
    finally:
        if os.path.lexists(scratch):
            scratch.unlink()


def write_file(path: Path, content: bytes) -> None:
    """Write the whole file, or leave the earlier one as it was."""
    with replacing(path) as scratch:
        scratch.write_bytes(content)


@contextmanager
def opened_zip(path: Path, limit: limits.Limit = limits.UNZIPPED_BYTES) -> Iterator[zipfile.ZipFile]:
    """The open archive, unless it is damaged or would unzip to more than the limit."""
    try:
        with zipfile.ZipFile(path) as archive:
            # zipfile never yields more than a member's declared size, so the declared sum is a real bound.
            limit.check(sum(member.file_size for member in archive.infolist()))
            yield archive
    except ZIP_ERRORS as error:
        raise unreadable(path, error) from error


def unzip(path: Path, folder: Path) -> list[Path]:
    """Unpack an archive's files side by side in `folder`, whatever folders the archive names."""
    unpacked: list[Path] = []
    with opened_zip(path) as archive:
        for member in archive.infolist():
            name = member.filename.replace("\\", "/").rsplit("/", 1)[-1].replace(":", "_")
            if not name or name.startswith("."):
                continue
            if (folder / name).exists():
                raise InputError(
                    Text(
                        f"{path.name} holds several files named {quoted(name)}. Unzip it and name the one to read.",
                        f"{path.name} tiene varios archivos {quoted(name)}. Descomprímalo e indique cuál leer.",
                    )
                )
            with archive.open(member) as source, (folder / name).open("wb") as target:
                shutil.copyfileobj(source, target)
            unpacked.append(folder / name)
    return unpacked
