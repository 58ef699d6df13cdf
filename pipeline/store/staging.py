"""Where a run is built, and how it becomes visible all at once. Everything here needs `locking.writing`."""

import json
import os
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from ..errors import InputError
from .checksums import Stamp, checksums_in, sealed
from .folder import Folder
from .runs import ID_FORMAT, LATEST, MANIFEST, RUNS, StoredRun, is_run_id, read_run

STAGING = ".staging"
_PRUNED = ".pruned"

# A stage that waits between the tasks of a scheduler is marked, and is debris only after this long.
_RESERVED = "RESERVED"
RESERVATION = timedelta(hours=20)


@dataclass(frozen=True)
class Stage:
    """A run that is being built."""

    out: Folder
    id: str
    _passed: set[Stamp] = field(default_factory=set, compare=False, repr=False)

    @classmethod
    def begin(cls, out: Folder) -> "Stage":
        clear_debris(out)
        stage = cls(out, _next_id(out))
        stage.folder.create()
        return stage

    @classmethod
    def resume(cls, out: Folder, run_id: str) -> "Stage":
        if not is_run_id(run_id):
            raise InputError(f"{run_id!r} is not the id of a run.")
        return cls(out, run_id)

    @property
    def is_reserved(self) -> bool:
        expired = (datetime.now(UTC) - RESERVATION).strftime(ID_FORMAT)
        return self.id > expired and self._home.holds(_RESERVED)

    @property
    def is_stored(self) -> bool:
        return (self.out / RUNS / self.id).holds(MANIFEST)

    @property
    def folder(self) -> Folder:
        """What becomes `runs/<id>`."""
        return self._home / "run"

    @property
    def scratch(self) -> Folder:
        return self._home / "scratch"

    @property
    def _home(self) -> Folder:
        return self.out / STAGING / self.id

    def reserve(self) -> None:
        """Keep it from being cleared as debris while no process holds the lock."""
        self._home.remove("scratch")
        self._home.write(_RESERVED, "")

    def with_files(self, manifest: dict[str, Any]) -> StoredRun:
        """The run as it stands, its manifest listing the tables' files that are there now.

        A file that has a checksum keeps it, so that damage since it was taken is never made to look right.
        """
        sizes = self.folder.sizes()
        known = manifest.get("checksums", {})
        checksums = known | checksums_in(self.folder, sorted(sizes.keys() - known.keys() - {MANIFEST}), self._passed)
        files = {name: sizes.get(name, 0) for name in sorted(checksums) if name.endswith(".parquet")}
        return StoredRun(
            self.id, self.folder, {**manifest, "files": files, "checksums": checksums}, passed=self._passed
        )

    def without(self, run: StoredRun, *names: str) -> StoredRun:
        """The run without these files or folders, which an earlier try may have left, so that they can be made anew."""
        for name in names:
            self.folder.remove(name)
        kept = {file: sha for file, sha in run.manifest["checksums"].items() if file.partition("/")[0] not in names}
        files = {file: size for file, size in run.manifest["files"].items() if file in kept}
        return replace(run, manifest=run.manifest | {"files": files, "checksums": kept})

    def save(self, run: StoredRun) -> None:
        _replace(self.folder, MANIFEST, json.dumps(sealed(run.manifest), indent=1) + "\n", via=self._home)

    def load(self) -> StoredRun:
        if not self.folder.holds(MANIFEST):
            raise InputError(f"{self.out}: run {self.id} is no longer waiting to be published. Rate again.")
        return replace(read_run(self.folder, self.id), passed=self._passed)

    def store(self) -> StoredRun:
        """Move it to `runs/<id>`. On a disk that is one rename; elsewhere it is a copy with the manifest last."""
        run, target = self.load(), self.out / RUNS / self.id
        if faults := run.faults():
            raise OSError(f"{faults[0]} That happened while the run was being built. Run again.")
        (self.out / RUNS).create()
        names = sorted(self.folder.sizes(), key=lambda name: name == MANIFEST)
        if self.out.is_local:
            files = [Path(self.folder.path_of(name)) for name in names]
            _sync(*files, *{file.parent for file in files})
            os.rename(self.folder.path, target.path)
            _sync(Path(target.path).parent)
        else:
            for name in names:
                target.copy_from(self.folder, name)
        return replace(run, folder=target)

    def discard(self) -> None:
        """Remove it, and any half-made copy in `runs`. What cannot be removed now is the next run's to clear."""
        with suppress(OSError):
            if not self.is_stored:
                (self.out / RUNS).remove(self.id)
            (self.out / STAGING).remove(self.id)
        _remove_if_empty(self.out / STAGING)


def point_latest(out: Folder, run_id: str) -> None:
    _replace(out, LATEST, run_id + "\n", via=out / STAGING)
    _remove_if_empty(out / STAGING)


def remove_run(out: Folder, run_id: str) -> None:
    """Remove a run so that, if this is cut short, what remains is debris and not a damaged run."""
    runs = out / RUNS
    if out.is_local:  # A rename needs no room, and pruning is what a full disk calls for.
        os.rename(runs.path_of(run_id), runs.path_of(run_id + _PRUNED))
    else:
        mark = out / STAGING / run_id
        mark.create()
        mark.write(_PRUNED, "")
        (runs / run_id).remove(MANIFEST)
    clear_debris(out)


def clear_debris(out: Folder) -> None:
    """Remove what killed or failed commands left. Files that are not ours are left alone."""
    staging = out / STAGING
    for name in staging.names():
        if is_run_id(name) and not Stage(out, name).is_reserved:
            Stage(out, name).discard()
    staging.remove(f"{LATEST}.new")
    for name in (out / RUNS).names():
        if name.endswith(_PRUNED) and is_run_id(name.removesuffix(_PRUNED)):
            (out / RUNS).remove(name)


def _next_id(out: Folder) -> str:
    """The time now, or just after the newest id if the clock has been put back."""
    taken = [name for name in (out / RUNS).names() + (out / STAGING).names() if is_run_id(name)]
    moment = datetime.now(UTC).replace(tzinfo=None)
    if taken:
        moment = max(moment, datetime.strptime(max(taken), ID_FORMAT) + timedelta(microseconds=1))
    return moment.strftime(ID_FORMAT)


def _replace(folder: Folder, name: str, text: str, *, via: Folder) -> None:
    """Write a file so that a reader sees all of the old one or all of the new. An object store's put does that."""
    if not folder.is_local:
        folder.write(name, text)
        return
    via.create()
    via.write(f"{name}.new", text)
    _sync(Path(via.path_of(f"{name}.new")))
    os.replace(via.path_of(f"{name}.new"), folder.path_of(name))
    _sync(Path(folder.path))


def _sync(*paths: Path) -> None:
    """Put files and folders on the disk, so that after a power cut LATEST is not ahead of its run."""
    for path in paths:
        if path.is_dir():
            with suppress(OSError):  # Windows and some network disks cannot sync a folder.
                _fsync(path, os.O_RDONLY)
        else:
            _fsync(path, os.O_RDWR if os.name == "nt" else os.O_RDONLY)


def _fsync(path: Path, mode: int) -> None:
    descriptor = os.open(path, mode)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _remove_if_empty(folder: Folder) -> None:
    if not folder.names():
        with suppress(OSError, ValueError):  # A bucket has no folders, and its driver may say so either way.
            folder.fs.rmdir(folder.path)
