"""Finding and opening stored runs."""

import json
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

import polars as pl

from ..errors import InputError, suggestion
from ..schema import UNREAD, input_tables, result_tables
from .checksums import SEAL, DamagedRunError, Stamp, checksum, decodes, for_each_file, sealed, stamp_of
from .folder import Folder

# Raised only when an older release would misread a run, or copy it unverified. From 2, every file has a checksum.
FORMAT_VERSION = 2

LATEST = "LATEST"
MANIFEST = "manifest.json"
RUNS = "runs"

# The UTC time to the microsecond, so that ids sort in time order.
ID_FORMAT = "%Y%m%dT%H%M%S-%fZ"
_ID = re.compile(r"[0-9]{8}T[0-9]{6}-[0-9]{6}Z")
_NEEDED = {"as_of", "files", "held", "input_hashes", "previous_run", "row_counts", "rule_sets", "settings"}

Place = str | os.PathLike[str]


@dataclass(frozen=True)
class StoredRun:
    """One run's folder and its manifest. Each file is verified before it is read, or raises DamagedRunError."""

    id: str
    folder: Folder
    manifest: dict[str, Any]
    # The local files that are known to match their checksums.
    passed: set[Stamp] = field(default_factory=set, compare=False, repr=False, kw_only=True)

    @property
    def url(self) -> str:
        return self.folder.url

    @property
    def table_names(self) -> list[str]:
        """Every table that `scan` opens: those that this release declares, then any others that the run holds."""
        return list(dict.fromkeys([*result_tables(), *input_tables(), *self.manifest["row_counts"]]))

    @property
    def as_of(self) -> date:
        return date.fromisoformat(self.manifest["as_of"])

    @property
    def has_checksums(self) -> bool:
        return "checksums" in self.manifest

    def rows_in(self, table: str) -> int:
        return int(self.manifest["row_counts"].get(table, 0))

    def scan(self, table: str) -> pl.LazyFrame:
        """A table. A column that the run is too old to have is null, and such a table is empty."""
        return _completed(self._scan(self._files(table)), table)

    def scan_parts(self, table: str, only: int | None = None) -> Iterator[pl.LazyFrame]:
        """As `scan`, a file at a time, so that memory does not grow with the network. There is always one frame.

        A bridge's rows have the same part number in every table but `changes`; `only` picks one number.
        """
        files = [name for name in self._files(table) if only is None or name.endswith(f"/part-{only:05d}.parquet")]
        for names in [[name] for name in files] or [[]]:
            yield _completed(self._scan(names), table)

    def columns_of(self, table: str) -> list[str]:
        """The columns that the run stored, without those that `scan` adds because it is too old to have them."""
        return self._scan(self._files(table)[:1]).collect_schema().names()

    def files_of(self, table: str) -> list[str]:
        """The relative paths of a table's files."""
        return [name for name in self.manifest["files"] if name.partition("/")[0] == f"{table}.parquet"]

    def faults(self, names: Iterable[str] | None = None) -> list[str]:
        """A sentence for each damaged file, among these or among all that the run wrote."""

        def fault(name: str) -> str | None:
            try:
                self._verified(name)
            except DamagedRunError as error:
                return error.fault
            return None

        every = self.manifest["checksums" if self.has_checksums else "files"]
        return [found for found in for_each_file(fault, every if names is None else names).values() if found]

    def _scan(self, names: list[str]) -> pl.LazyFrame:
        parts: Any = [self._verified(name) for name in names]
        return pl.scan_parquet(parts, glob=False, hive_partitioning=False) if parts else pl.LazyFrame()

    def _verified(self, name: str) -> bytes | Path:
        try:
            contents = self.folder.fetch(name)
            if isinstance(contents, bytes):
                if self._is_intact(name, contents, len(contents)):
                    return contents
            else:
                stamp = stamp_of(contents)
                if stamp in self.passed or self._is_intact(name, contents, contents.stat().st_size):
                    self.passed.add(stamp)
                    return contents
        except OSError as error:
            # A store that does not answer says nothing about the file.
            if not (self.folder.is_local or isinstance(error, FileNotFoundError)):
                raise
            if not isinstance(error, FileNotFoundError):
                raise DamagedRunError(f"{self.folder}/{name}: cannot be read ({error.strerror}).") from error
        raise _changed(self.folder, name)

    def _is_intact(self, name: str, contents: bytes | Path, size: int) -> bool:
        if self.has_checksums:
            return bool(checksum(contents) == self.manifest["checksums"][name])
        return size == self.manifest["files"][name] and decodes(contents)

    def _files(self, table: str) -> list[str]:
        if table not in self.table_names:
            known = self.table_names
            raise InputError(f"There is no table {table!r}.{suggestion(table, known)} The tables: {', '.join(known)}.")
        return self.files_of(table)


def is_run_id(name: str) -> bool:
    return _ID.fullmatch(name) is not None


def run_ids(out: Folder) -> list[str]:
    """The complete runs, oldest first. A run is complete once it has its manifest."""
    runs = out / RUNS
    return [name for name in runs.names() if is_run_id(name) and (runs / name).holds(MANIFEST)]


def existing_run_ids(out: Folder) -> list[str]:
    """As `run_ids`, but a folder with no run is refused."""
    if known := run_ids(out):
        return known
    raise InputError(f"{out}: holds no run. Give the folder that `bridgescreen run` was given as --out.")


def complete(run: StoredRun) -> StoredRun:
    """`run`, unless a table's file is lost or of another size. This reads no file, so it is quick."""
    sizes = run.folder.sizes()
    for name, size in run.manifest["files"].items():
        if sizes.get(name) != size:
            raise _changed(run.folder, name)
    return run


def latest_id(out: Folder) -> str | None:
    """What LATEST says, or None before the first run."""
    text = out.read(LATEST)
    return None if text is None else text.decode("utf-8-sig", errors="replace").strip()


def id_in_force(out: Folder) -> str | None:
    """The id of the run that LATEST names, or None before the first run."""
    run_id = latest_id(out)
    if run_id is None:
        return None
    if not (is_run_id(run_id) and (out / RUNS / run_id).holds(MANIFEST)):
        raise InputError(
            f"{out}/{LATEST}: names {run_id[:60]!r}, which is not a run in {out / RUNS}. "
            f"Name one with `bridgescreen accept {out} RUN`, or delete {LATEST} to start afresh."
        )
    return run_id


def open_run(out: Place, run_id: str | None = None) -> StoredRun:
    """The run with this id in an output folder, or the one that LATEST names."""
    folder = Folder.at(out)
    named = named_run_id(folder, LATEST if run_id is None else run_id)
    return complete(read_run(folder / RUNS / named, named))


def named_run_id(out: Folder, name: str) -> str:
    """The id of the run that a user means by an id or by LATEST."""
    if name == LATEST:
        if run_id := id_in_force(out):
            return run_id
        newest = existing_run_ids(out)[-1]
        raise InputError(f"{out}: has no {LATEST}. Name the newest run with `bridgescreen accept {out} {newest}`.")
    if is_run_id(name) and (out / RUNS / name).holds(MANIFEST):
        return name
    newest = ", ".join(reversed(existing_run_ids(out)[-3:]))
    raise InputError(f"{out}: has no run {name!r}. Its newest: {newest}.")


def read_run(folder: Folder, run_id: str) -> StoredRun:
    """The run in a folder, unless its manifest is damaged or from a newer format."""
    damaged = DamagedRunError(f"{folder}/{MANIFEST}: is damaged or missing.")
    try:
        manifest = json.loads(folder.read(MANIFEST) or b"")
        newer = manifest["format_version"] > FORMAT_VERSION
    except (ValueError, KeyError, TypeError) as error:
        raise damaged from error
    if newer:
        raise InputError(
            f"{folder}: is in format version {manifest['format_version']}, from a newer bridgescreen "
            f"({manifest.get('product_version', 'unknown')}); this one reads up to format version {FORMAT_VERSION}. "
            "Upgrade bridgescreen to open it."
        )
    if _NEEDED - manifest.keys() or (manifest["format_version"] != 1 and sealed(manifest)[SEAL] != manifest.get(SEAL)):
        raise damaged
    return StoredRun(run_id, folder, manifest)


def _changed(folder: Folder, name: str) -> DamagedRunError:
    return DamagedRunError(f"{folder}/{name}: is missing or has been changed.")


def _completed(rows: pl.LazyFrame, table: str) -> pl.LazyFrame:
    if table in input_tables():
        declared = {**input_tables()[table].dtypes, **UNREAD}
    elif table in result_tables():
        declared = dict(result_tables()[table].dtypes)
    else:
        return rows
    present = rows.collect_schema()
    if not present:
        return pl.LazyFrame(schema=declared)
    missing = [pl.lit(None, dtype).alias(name) for name, dtype in declared.items() if name not in present]
    if not missing:
        return rows
    return rows.with_columns(missing).select(*declared, *(name for name in present if name not in declared))
