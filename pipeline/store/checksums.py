"""How a stored file is known to be the one that was written."""

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

import polars as pl

from ..errors import InputError
from .folder import Folder

# The key under which a manifest holds the checksum of the rest of itself.
SEAL = "manifest_checksum"
_FILES_AT_ONCE = 4

Found = TypeVar("Found")
# A local file, with the times at which it was last changed.
Stamp = tuple[Path, int, int]


class DamagedRunError(InputError):
    """A stored run's file is not as it was written. `fault` names it, without the cure."""

    def __init__(self, fault: str) -> None:
        super().__init__(fault)
        self.fault = fault

    def __str__(self) -> str:
        return (
            f"{self.fault} Restore it from a backup, or use another run. The next `bridgescreen run` does without it."
        )


def checksum(contents: bytes | Path) -> str:
    """SHA-256, as `sha256sum` prints it."""
    if isinstance(contents, bytes):
        return hashlib.sha256(contents).hexdigest()
    with contents.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def stamp_of(file: Path) -> Stamp:
    state = file.stat()
    return file, state.st_mtime_ns, state.st_ctime_ns


def checksums_in(folder: Folder, names: Iterable[str], passed: set[Stamp]) -> dict[str, str]:
    """Each file's checksum. Local files are added to `passed`, so that they are read again only if they change."""

    def take(name: str) -> str:
        contents = folder.fetch(name)
        if isinstance(contents, Path):
            passed.add(stamp_of(contents))
        return checksum(contents)

    return for_each_file(take, names)


def for_each_file(look: Callable[[str], Found], names: Iterable[str]) -> dict[str, Found]:
    listed = list(names)
    with ThreadPoolExecutor(_FILES_AT_ONCE) as pool:
        return dict(zip(listed, pool.map(look, listed), strict=True))


def sealed(manifest: Mapping[str, Any]) -> dict[str, Any]:
    """A manifest as it reads back from JSON, with its own checksum."""
    rest = json.loads(json.dumps({key: value for key, value in manifest.items() if key != SEAL}, default=str))
    return {**rest, SEAL: checksum(json.dumps(rest).encode())}


def decodes(contents: bytes | Path) -> bool:
    """Whether Parquet can be read to its end, which is all that can be asked of a file with no checksum."""
    try:
        pl.scan_parquet(contents, glob=False, hive_partitioning=False).collect()
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError, ValueError):
        return False
    return True
